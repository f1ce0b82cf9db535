"""The front end, the choice of microphone, barge-in, and fragments."""

import numpy as np
import pytest

import spidget
from evaluation_ui.noise import mix
from recognizer.acoustic.audio import read_audio
from recognizer.acoustic.front_end import normalise_snr, subtract_noise
from recognizer.acoustic.levels import best_channel, estimate_snr
from tests.support import DEMO

CALL = np.pad(read_audio(DEMO / "call.flac"), 16000)
HISS = np.random.default_rng(0).normal(size=200_000).astype("f4")


def noisy(snr):
    return mix(CALL, HISS, snr, np.random.default_rng(0))


def test_the_snr_estimate_and_the_steps_that_change_it():
    assert estimate_snr(noisy(15)) == pytest.approx(15, abs=1.5)
    assert estimate_snr(subtract_noise(noisy(15))) > 22
    assert estimate_snr(normalise_snr(noisy(50))) == pytest.approx(25, abs=1.5)
    assert subtract_noise(CALL) is CALL


def test_the_clearest_microphone_wins_over_the_loudest():
    assert best_channel(np.stack([2 * noisy(8), 0.5 * noisy(20), noisy(14)], axis=1)) == 1


def test_barge_in_over_an_echo():
    prompt = np.concatenate(
        [read_audio(DEMO / f"{name}.flac") for name in ("email", "save", "radio")]
    )
    room = np.pad(HISS[:2000] * 0.05 * np.exp(-np.arange(2000) / 300), (400, 0))
    start = 5 * 16000
    user = np.pad(CALL[16000:], (start, 16000))
    played = np.pad(prompt, (0, len(user)))[: len(user)]
    echo, stream, onset = np.convolve(played, room), spidget.load("car").stream(), None
    for at in range(0, len(user) - 512, 512):
        chunk = slice(at, at + 512)
        if turn := stream.feed(user[chunk] + echo[chunk], played[chunk]):
            break
        if stream.speaking and onset is None:
            onset, played[at + 512 :] = at, 0
            echo = np.convolve(played, room)
    assert start < onset < start + 8000
    assert turn.slots == {"contact": "Alisa McGee"}


def test_a_broken_off_word_does_not_change_the_command():
    alisa = spidget.load("car").hear(CALL, 16000).n_best[0].words[1]
    start, cut = (
        int(alisa.start * 16000),
        int((alisa.start + 0.6 * (alisa.end - alisa.start)) * 16000),
    )
    turn = spidget.load("car").hear(
        np.concatenate([CALL[:cut], np.zeros(3000), CALL[start:]]), 16000
    )
    assert (turn.slots, turn.utterance) == ({"contact": "Alisa McGee"}, "call Alisa McGee")
