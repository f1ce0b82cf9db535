"""The front end, the choice of microphone, barge-in, fillers and fragments."""

import numpy as np
import pytest

import spidget
from dialog.model.shapes.settings import SettingsShape
from evaluation_ui.noise import mix
from recognizer.sound.audio import read_audio
from recognizer.sound.front_end import is_noisy, normalise_snr, subtract_noise
from recognizer.sound.levels import best_channel, estimate_snr
from recognizer.sound.voice_activity import find_speech
from tests.support import DEMO, speech

CALL = np.pad(read_audio(DEMO / "call.flac"), 16000)
HISS = np.random.default_rng(0).normal(size=200_000).astype("f4")


def noisy(snr):
    return mix(CALL, HISS, snr, np.random.default_rng(0))


def test_the_snr_estimate_and_the_steps_that_change_it():
    assert estimate_snr(noisy(15)) == pytest.approx(15, abs=1.5)
    assert estimate_snr(subtract_noise(noisy(15))) > 22
    assert estimate_snr(normalise_snr(noisy(50))) == pytest.approx(25, abs=1.5)
    assert is_noisy(noisy(15)) and not is_noisy(CALL)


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


@pytest.mark.parametrize("delay", [40, 250, 700, 1600])
def test_an_echo_that_comes_later_from_some_point_on_is_not_the_user(delay):
    played = np.concatenate([read_audio(DEMO / f"{n}.flac") for n in ("email", "radio", "save")])
    room = np.pad(HISS[:2000] * 0.05 * np.exp(-np.arange(2000) / 300), (400, 0))
    echo, stream = np.convolve(played, room), spidget.load("car").stream()
    heard = np.insert(echo, 4 * 16000, np.zeros(delay))
    for at in range(0, len(played) - 512, 512):
        stream.feed(heard[at : at + 512], played[at : at + 512])
        assert not stream.speaking, at / 16000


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


@pytest.mark.parametrize("voice", ["slt", "rms"])
@pytest.mark.parametrize("share", [0.5, 0.7, 0.85])
def test_most_of_a_name_and_then_all_of_it_is_a_fragment(voice, share):
    said = np.pad(speech("call Jeanine Avalos", voice), 8000)
    name = spidget.load("car").hear(said, 16000).n_best[0].words[1]
    start, cut = (
        int(name.start * 16000),
        int((name.start + share * (name.end - name.start)) * 16000),
    )
    turn = spidget.load("car").hear(np.r_[said[:cut], np.zeros(3000), said[start:]], 16000)
    assert turn.prompt == "Calling Jeanine Avalos."
    assert {event.kind for event in turn.disfluencies} == {"fragment"}


@pytest.mark.parametrize("voice", ["slt", "rms", "awb"])
def test_a_negation_is_not_the_beginning_of_a_name(calling, voice):
    turn = calling(["Nottingham", "Derby"]).hear(speech("call not Nottingham", voice), 16000)
    assert not turn.complete


def test_a_filler_is_reported_with_its_time_and_hidden_from_the_matchers():
    alisa = spidget.load("car").hear(CALL, 16000).n_best[0].words[1]
    cut, quiet = int(alisa.start * 16000), np.zeros(2400)
    audio = np.concatenate([CALL[:cut], quiet, hesitation(), quiet, CALL[cut:]])
    turn = spidget.load("car").hear(audio, 16000)
    assert (turn.slots, turn.n_best[0].text) == ({"contact": "Alisa McGee"}, "call Alisa McGee")
    (filler,) = turn.disfluencies
    assert filler.kind == "filler"
    assert (filler.start, filler.end) == pytest.approx(
        (alisa.start + 0.15, alisa.start + 0.65), abs=0.2
    )


def hesitation():
    """Half a second of "uh": one pitch period from the middle of a spoken one, repeated."""
    sound = speech("up", "slt")
    middle = int(np.convolve(sound**2, np.ones(400), "same").argmax())
    period = 60 + int(
        np.correlate(sound[middle + 60 : middle + 400], sound[middle : middle + 200]).argmax()
    )
    return np.resize(sound[middle : middle + period], 8000) * np.hanning(8000) ** 0.2 * 0.6


def crowd():
    voices = [read_audio(path) for path in sorted(DEMO.glob("*.flac"))]
    shifts = np.random.default_rng(0).integers(30_000, size=5)
    return sum(np.resize(np.roll(voices[s % len(voices)], s), 160_000) for s in shifts)


def test_a_crowd_is_cut_off_before_and_after_the_user():
    audio = mix(np.pad(CALL, 32_000), crowd(), 12, np.random.default_rng(0))
    assert len(find_speech(audio).samples) > 6 * 16000
    kept = find_speech(audio, trim_crowd=True)
    assert 2.4 < kept.seconds_at(0) < 3.3 and len(kept.samples) < 3 * 16000
    assert spidget.load("car").hear(audio, 16000).slots == {"contact": "Alisa McGee"}


def test_a_long_sentence_in_noise_is_not_taken_for_a_crowd():
    sentence = speech("please show the schedule for the regional station in the morning", "awb")
    audio = mix(sentence, HISS, 8, np.random.default_rng(0))
    assert len(find_speech(audio, subtract_noise(audio), True).samples) > 0.9 * len(sentence)


def test_a_preset_gives_defaults_that_other_settings_override():
    kiosk = SettingsShape.model_validate({"preset": "kiosk", "crowdTrimming": False})
    assert (kiosk.reject_below, kiosk.crowd_trimming) == (0.2, False)
    assert not SettingsShape.model_validate({"preset": "headset"}).spectral_subtraction


@pytest.mark.parametrize("voice", ["rms", "slt", "awb", "kal16"])
def test_unbroken_speech_is_not_taken_for_noise(voice):
    said = speech("please take me to the station at the end of the park", voice)
    assert not is_noisy(said)
    assert is_noisy(said + np.random.default_rng(0).normal(0, said.std() / 3, len(said)))
