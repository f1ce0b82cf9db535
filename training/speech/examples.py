"""Draws pieces of speech to train on, clean and as a microphone would get them."""

from functools import cache
from pathlib import Path

import numpy as np
import soxr

from recognizer import tuning
from recognizer.languages.en.dictionary import look_up
from recognizer.languages.phones import BLANK
from recognizer.networks.encoder import FRAME_WIDTH, SAMPLES_PER_FRAME
from recognizer.sound.front_end import is_noisy, subtract_noise
from recognizer.sound.silero import CHUNK
from training.align import load_alignments, read_pcm
from training.speech import splice
from training.speech.augment import RATE, Augmenter, Random
from training.speech.corpora import ONE_WORD_CORPORA, Recording, Split, voices_without_text
from training.speech.lone_words import LoneWords
from training.speech.spelling import Speller

_SHARES = {
    "librispeech": 0.42, "speechocean": 0.15, "common voice": 0.05, "an4": 0.13, "commands": 0.1,
    "words": 0.1, "digits": 0.05,
}  # fmt: skip
_SPELT_SHARE, _LONE_SHARE = 0.2, 0.36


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
        own = {r: words for r, words in self.words.items() if r.split == split}
        self._speller = Speller({r: own[r] for r in own if r.corpus not in ONE_WORD_CORPORA}, _read)
        self._lone_words = LoneWords(own, _read)
        self._voices = voices_without_text(data)
        talkers = [recording.path for recording in self.recordings["librispeech"][::6]]
        talkers += self._voices[0] + self._voices[1][::30]
        self.augmenter = Augmenter(data, talkers)

    def _speech(self, random: Random) -> splice.Piece:
        if random.random() < _LONE_SHARE:
            return self._lone_words.word(random)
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
        if corpus in ONE_WORD_CORPORA:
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

    def clean(self, random: Random) -> splice.Piece:
        if random.random() < 0.025:
            return splice.pause(random.uniform(0.5, 3))
        speech = self._speech(random)
        if random.random() < 0.12:
            speech = splice.drawled(speech, random.uniform(0.8, 1.4))
        # A crowd is not always trimmed off, and some recorders leave no margin at all.
        widest = random.choice([0, 0.3, 1.6], p=[0.15, 0.75, 0.1])
        before, after = map(splice.pause, random.uniform(0, widest, 2))
        piece = splice.join([before, speech, after])
        if len(piece.samples) < tuning.SHORT_SPEECH * RATE:
            margin = splice.pause(tuning.SHORT_SPEECH_MARGIN * CHUNK / RATE)
            piece = splice.join([margin, piece, margin])
        speed = random.choice([0.85, 0.9, 0.95, 1.0, 1.0, 1.05, 1.1, 1.15])
        samples = soxr.resample(piece.samples, RATE * speed, RATE, "MQ")
        classes = piece.classes.take((np.arange(len(samples)) * speed).astype(int), mode="clip")
        return splice.Piece(samples, piece.symbols, classes)

    def unlabelled(self, length: int, random: Random) -> splice.Piece:
        """A stretch of any language, for the sake of the many voices and microphones."""
        paths = self._voices[random.integers(2)]
        samples = _read(paths[random.integers(len(paths))])
        start = random.integers(max(len(samples) - length, 0) + 1)
        return splice.uniform(samples[start : start + length], b"", splice.UNKNOWN_CLASS)

    def heard(self, piece: splice.Piece, random: Random) -> np.ndarray:
        """The samples keep their places."""
        length = len(piece.samples)
        if not piece.samples.any():
            noise = self.augmenter.noise(length, random)[0]
            return (0.5 * noise / (np.abs(noise).max() + 1e-9)).astype(np.float32)
        has_wide_margins = (piece.classes == BLANK).sum() > RATE + length / 4
        samples = self.augmenter.degrade(piece.samples, random, 0.85 if has_wide_margins else 0.62)
        if is_noisy(samples) and random.random() < 0.5:  # As the front end will.
            samples = subtract_noise(samples)
        samples = np.pad(samples, (0, max(length - len(samples), 0)))[:length]
        margin = tuning.SHORT_SPEECH_MARGIN * CHUNK
        if length < tuning.SHORT_SPEECH * RATE + 2 * margin and random.random() < 0.8:
            spoken = np.flatnonzero(piece.samples)  # The front end's margins hold no noise.
            samples[: min(spoken[0], margin)] = samples[max(spoken[-1], length - margin) :] = 0
        return samples


def frame_classes(piece: splice.Piece, frames: int) -> np.ndarray:
    centres = np.arange(frames) * SAMPLES_PER_FRAME + FRAME_WIDTH // 2
    return piece.classes.take(centres, mode="clip")
