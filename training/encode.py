"""Makes augmented examples and stores their encoder output: python -m training.encode DATA WORK

Each shard holds half an hour and has its own seed. Finished shards are kept on a restart.
"""

import argparse
import pickle
from functools import cache
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soxr

from recognizer.language.dictionary import look_up
from recognizer.language.phones import BLANK
from recognizer.networks.encoder import FRAME_WIDTH, SAMPLES_PER_FRAME, Encoder, default_folder
from recognizer.sound.front_end import is_noisy, subtract_noise
from training import splice
from training.align import load_alignments, read_pcm
from training.augment import RATE, Augmenter, Random
from training.corpora import ONE_WORD_CORPORA, Recording, Split
from training.spelling import Speller

_SHARD_SECONDS = 1800
_SHARES = {
    "librispeech": 0.42, "speechocean": 0.14, "common voice": 0.07, "an4": 0.15, "commands": 0.1,
    "words": 0.12,
}  # fmt: skip
_SPELT_SHARE = 0.2


class Example(NamedTuple):
    features: np.ndarray
    symbols: bytes
    frame_classes: np.ndarray


_pcm = cache(read_pcm)


def _read(path: Path) -> np.ndarray:
    return _pcm(path) / np.float32(32768)


class ExampleMaker:
    def __init__(self, data: Path, work: Path, split: Split) -> None:
        self.words = load_alignments(data, work)
        self.recordings: dict[str, list[Recording]] = {corpus: [] for corpus in _SHARES}
        for recording, words in self.words.items():
            if recording.split == split and (words or recording.corpus in ONE_WORD_CORPORA):
                self.recordings[recording.corpus].append(recording)
        # "On" and "off" would otherwise crowd out the digits.
        words_alone = self.recordings["words"]
        words_alone += 3 * [r for r in words_alone if r.text not in ("on", "off")]
        self._speller = Speller({r: w for r, w in self.words.items() if r.split == split}, _read)
        talkers = [recording.path for recording in self.recordings["librispeech"][::6]]
        self.augmenter = Augmenter(data, talkers)

    def _speech(self, random: Random) -> splice.Piece:
        if random.random() < _SPELT_SHARE:
            return self._speller.string(random)
        corpus = random.choice(list(_SHARES), p=list(_SHARES.values()))
        recordings = self.recordings[corpus]
        while True:
            recording = recordings[random.integers(len(recordings))]
            words = self.words[recording]
            # Long recordings are drawn more often, so that every word is seen about as much.
            if corpus != "librispeech" or random.random() < len(words) / 25:
                break
        samples = _read(recording.path)
        if not words:
            if recording.text == "up" and random.random() < 0.5:
                return self._after_a_filler(splice.filler_from_up(samples, random), random)
            loud = np.flatnonzero(np.abs(samples) >= 0.08 * np.abs(samples).max())
            before, after = random.integers((2400, 3200))
            samples = samples[max(loud[0] - before, 0) : loud[-1] + after + 1]
            return splice.uniform(samples, look_up(recording.text)[0], splice.UNKNOWN_CLASS)
        count = int(random.integers(1, 4) if random.random() < 0.2 else random.integers(4, 17))
        first = int(random.integers(max(len(words) - count, 0) + 1))
        end = min(first + int(count), len(words))
        if random.random() < 0.2:
            return splice.disfluent(samples, words, first, end, random)
        return splice.cut(samples, words, first, end)

    def _after_a_filler(self, filler: splice.Piece, random: Random) -> splice.Piece:
        if random.random() < 0.3:
            return filler
        speech = self._speech(random)
        level = random.uniform(0.4, 1) * np.abs(speech.samples).max() / np.abs(filler.samples).max()
        filler = splice.Piece(level * filler.samples, filler.symbols, filler.classes)
        return splice.join([filler, splice.pause(random.uniform(0, 0.25)), speech])

    def make(self, random: Random) -> splice.Piece:
        if random.random() < 0.025:
            noise = self.augmenter.noise(int(random.uniform(0.5, 3) * RATE), random)[0]
            return splice.uniform(0.5 * noise / (np.abs(noise).max() + 1e-9), b"", BLANK)
        speech = self._speech(random)
        if random.random() < 0.12:
            speech = splice.drawled(speech, random.uniform(0.8, 1.4))
        # A crowd is not always trimmed off, and some recorders leave no margin at all.
        widest = random.choice([0, 0.25, 1.6], p=[0.15, 0.73, 0.12])
        before, after = map(splice.pause, random.uniform(0, widest, 2))
        piece = splice.join([before, speech, after])
        speed = random.choice([0.85, 0.9, 0.95, 1.0, 1.0, 1.05, 1.1, 1.15])
        samples = soxr.resample(piece.samples, RATE * speed, RATE, "MQ")
        samples = self.augmenter.degrade(samples, random, 0.9 if widest > 1 else 0.6)
        if is_noisy(samples) and random.random() < 0.6:  # As the front end will.
            samples = subtract_noise(samples)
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
