from pathlib import Path

import numpy as np
import pytest

from recognizer.languages.en.dictionary import look_up
from recognizer.languages.phones import BLANK, parse_phones

pytest.importorskip("pocketsphinx", reason="needs the extra [train]")

from training.align import AlignedWord
from training.speech.augment import RATE
from training.speech.corpora import Recording
from training.speech.lone_words import LoneWords

PHONE_LENGTH = RATE // 8


def pitch_of(phone):
    return 200 + 80 * phone


def in_tones(text):
    """Each phone is a tone of its own, so the sound tells whether a label is right."""
    parts, words = [np.zeros(RATE // 4)], []
    for word in text.split():
        phones, start = look_up(word)[0], sum(map(len, parts))
        edges = [start + at * PHONE_LENGTH for at in range(len(phones) + 1)]
        words.append(AlignedWord(word, phones, edges))
        parts += [np.sin(2 * np.pi * pitch_of(p) * np.arange(PHONE_LENGTH) / RATE) for p in phones]
        parts.append(np.zeros(RATE // 4))
    return np.concatenate(parts).astype(np.float32), words


@pytest.fixture(scope="module")
def pieces():
    sounds, aligned = {}, {}
    for corpus, text in [("commands", "down"), ("commands", "yes"), ("read", "get out tower")]:
        recording = Recording(corpus, Path(text), text, text, "train")
        sounds[recording.path], aligned[recording] = in_tones(text)
    lone_words, random = LoneWords(aligned, sounds.get), np.random.default_rng(0)
    return [lone_words.word(random) for _ in range(80)]


def test_a_word_said_alone_gets_other_consonants_at_either_end(pieces):
    made = {piece.symbols for piece in pieces}
    assert {parse_phones(word) for word in ("T AW N", "G EH S", "D AW T", "Y EH T")} <= made


def test_the_labels_stay_with_their_sounds(pieces):
    for piece in pieces:
        assert len(piece.classes) == len(piece.samples)
        assert (
            bytes(p for p in dict.fromkeys(piece.classes.tolist()) if p != BLANK) == piece.symbols
        )
        for phone in piece.symbols:
            spectrum = np.abs(np.fft.rfft(piece.samples[piece.classes == phone], RATE))
            assert spectrum.argmax() == pytest.approx(pitch_of(phone), abs=30)
