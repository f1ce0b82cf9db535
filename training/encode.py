"""Makes augmented examples and stores their encoder output: python -m training.encode DATA WORK

Each shard holds half an hour and has its own seed. Finished shards are kept on a restart.
"""

import pickle
import sys
from functools import cache
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
import soxr

from recognizer.language.dictionary import look_up
from recognizer.language.phones import BLANK
from recognizer.networks.encoder import FRAME_WIDTH, SAMPLES_PER_FRAME, Encoder, default_folder
from training import splice
from training.align import load_alignments
from training.augment import RATE, Augmenter, Random
from training.corpora import Recording, Split

SHARDS = 56
_SHARD_SECONDS = 1800
_SHARES = {"librispeech": 0.56, "speechocean": 0.16, "an4": 0.13, "commands": 0.15}


class Example(NamedTuple):
    features: np.ndarray
    symbols: bytes
    frame_classes: np.ndarray


@cache
def _read(path: Path) -> np.ndarray:
    return soundfile.read(path, dtype="int16")[0]


class ExampleMaker:
    def __init__(self, data: Path, work: Path, split: Split) -> None:
        self.words = load_alignments(data, work)
        self.recordings: dict[str, list[Recording]] = {corpus: [] for corpus in _SHARES}
        for recording, words in self.words.items():
            if recording.split == split and (words or recording.corpus == "commands"):
                self.recordings[recording.corpus].append(recording)
        talkers = [recording.path for recording in self.recordings["librispeech"][::12]]
        self.augmenter = Augmenter(data, talkers)

    def _speech(self, random: Random) -> splice.Piece:
        corpus = random.choice(list(_SHARES), p=list(_SHARES.values()))
        recordings = self.recordings[corpus]
        while True:
            recording = recordings[random.integers(len(recordings))]
            words = self.words[recording]
            # Long recordings are drawn more often, so that every word is seen about as much.
            if corpus != "librispeech" or random.random() < len(words) / 50:
                break
        samples = _read(recording.path) / np.float32(32768)
        if not words:
            loud = np.flatnonzero(np.abs(samples) >= 0.08 * np.abs(samples).max())
            samples = samples[max(loud[0] - 2400, 0) : loud[-1] + 3200]
            return splice.uniform(samples, look_up(recording.text)[0], splice.UNKNOWN_CLASS)
        count = int(random.integers(1, 4) if random.random() < 0.2 else random.integers(4, 17))
        first = int(random.integers(max(len(words) - count, 0) + 1))
        end = min(first + int(count), len(words))
        if random.random() < 0.16:
            return splice.disfluent(samples, words, first, end, random)
        return splice.cut(samples, words, first, end)

    def make(self, random: Random) -> splice.Piece:
        if random.random() < 0.025:
            noise = self.augmenter.noise(int(random.uniform(0.5, 3) * RATE), random)[0]
            return splice.uniform(0.5 * noise / (np.abs(noise).max() + 1e-9), b"", BLANK)
        margins = random.uniform(0, 0.9 if random.random() < 0.12 else 0.2, 2)
        piece = splice.join(
            [splice.pause(margins[0]), self._speech(random), splice.pause(margins[1])]
        )
        speed = random.choice([0.85, 0.9, 0.95, 1.0, 1.0, 1.05, 1.1, 1.15])
        samples = soxr.resample(piece.samples, RATE * speed, RATE, "MQ")
        samples = self.augmenter.degrade(samples, random)
        classes = piece.classes.take((np.arange(len(samples)) * speed).astype(int), mode="clip")
        return splice.Piece(samples, piece.symbols, classes)


def _write_shards(data: Path, work: Path, split: Split, numbers: range) -> None:
    maker, encoder = ExampleMaker(data, work, split), Encoder(default_folder())
    for number in numbers:
        path = work / f"{split}-{number:03}.pickle"
        if path.exists():
            continue
        random = np.random.default_rng([number, split == "dev"])
        examples, seconds = [], 0.0
        while seconds < _SHARD_SECONDS:
            piece = maker.make(random)
            features = encoder.encode(piece.samples).astype(np.float16)
            centres = np.arange(len(features)) * SAMPLES_PER_FRAME + FRAME_WIDTH // 2
            examples.append((features, piece.symbols, piece.classes.take(centres, mode="clip")))
            seconds += len(piece.samples) / RATE
        path.with_suffix(".part").write_bytes(pickle.dumps(examples))
        path.with_suffix(".part").rename(path)


def load_examples(work: Path, split: Split) -> list[Example]:
    shards = sorted(work.glob(f"{split}-*.pickle"))
    return [Example(*row) for path in shards for row in pickle.loads(path.read_bytes())]


def main(data: Path, work: Path) -> None:
    jobs = [("dev", range(1)), ("train", range(0, SHARDS, 2)), ("train", range(1, SHARDS, 2))]
    with Pool(2) as pool:
        pool.starmap(_write_shards, [(data, work, *job) for job in jobs], chunksize=1)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
