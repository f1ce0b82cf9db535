"""Stores the encoder's output for augmented examples: python -m training.encode DATA WORK

Each shard holds half an hour and has its own seed. Finished shards are kept on a restart.
"""

import argparse
import pickle
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

import numpy as np

from recognizer.networks.encoder import Encoder
from training.speech.augment import RATE
from training.speech.corpora import Split
from training.speech.examples import ExampleMaker, frame_classes

_SHARD_SECONDS = 1800


class Example(NamedTuple):
    features: np.ndarray
    symbols: bytes
    frame_classes: np.ndarray


def _write_shards(data: Path, work: Path, split: Split, numbers: range) -> None:
    maker, encoder = ExampleMaker(data, work, split), Encoder()
    for number in numbers:
        path = work / f"{split}-{number:03}.pickle"
        if path.exists():
            continue
        random = np.random.default_rng([number, split == "dev"])
        examples, seconds = [], 0.0
        while seconds < _SHARD_SECONDS:
            piece = maker.clean(random)
            features = encoder.encode(maker.heard(piece, random)).astype(np.float16)
            examples.append((features, piece.symbols, frame_classes(piece, len(features))))
            seconds += len(piece.samples) / RATE
        path.with_suffix(".part").write_bytes(pickle.dumps(examples))
        path.with_suffix(".part").rename(path)


def load_examples(work: Path, split: Split) -> list[Example]:
    shards = sorted(work.glob(f"{split}-*.pickle"))
    return [Example(*row) for path in shards for row in pickle.loads(path.read_bytes())]


def main(data: Path, work: Path, shards: int, jobs: int) -> None:
    tasks = [("dev", range(1)), *(("train", range(job, shards, jobs)) for job in range(jobs))]
    with Pool(jobs) as pool:
        pool.starmap(_write_shards, [(data, work, *task) for task in tasks], chunksize=1)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--shards", type=int, default=56)
    parser.add_argument("--jobs", type=int, default=2)
    main(**vars(parser.parse_args()))
