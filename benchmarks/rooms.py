"""Barge-in and the choice of microphone, in simulated rooms: python -m benchmarks.rooms

Users are the real barista recordings. Prompts are synthetic speech.
"""

import argparse
from typing import Any, NamedTuple

import numpy as np
import pyroomacoustics
from scipy.signal import fftconvolve

from benchmarks.material import SHARED, car_noise, spoken
from benchmarks.tasks import barista
from dialog.listening import understand_alone
from evaluation_ui.scoring import Outcome, Scored
from evaluation_ui.setup import load_setup
from recognizer.acoustic.audio import RATE, read_audio
from recognizer.acoustic.endpointing import Endpointer
from recognizer.acoustic.levels import best_channel
from recognizer.acoustic.silero import CHUNK
from recognizer.acoustic.voice_activity import find_speech

_PROMPTS = [
    "Welcome to the coffee bar. You can interrupt me at any time. What would you like?",
    "We have espresso, cappuccino, latte and mocha, in three sizes, with milk or cream, and sugar.",
    "Sorry, I did not catch that. Please name a drink, and tell me how large it should be.",
    "Your order will be ready at the second counter in about five minutes. Anything else today?",
]
_DEADLINE = 0.25
_NOISE_BELOW_USER_DB = 30


class Room(NamedTuple):
    """Impulse responses to each of three microphones around a kiosk's screen."""

    user: list[np.ndarray]
    loudspeaker: list[np.ndarray]
    noise: list[np.ndarray]


def _room(chance: np.random.Generator) -> Room:
    size = chance.uniform([3.5, 3, 2.5], [7, 6, 3.2])
    absorption, order = pyroomacoustics.inverse_sabine(chance.uniform(0.2, 0.45), size)
    room = pyroomacoustics.ShoeBox(
        size, RATE, materials=pyroomacoustics.Material(absorption), max_order=min(order, 30)
    )
    screen = np.array([0.3, size[1] / 2, 1.4])
    room.add_microphone_array((screen + np.array([[0, -0.35, 0], [0, 0, 0.35], [0, 0.35, 0]])).T)
    room.add_source(screen + chance.uniform([0.25, -0.5, -0.1], [0.6, 0.5, 0.4]))
    room.add_source(screen + np.array([0, 0, -0.4]))
    room.add_source(chance.uniform([2, 0.3, 0.5], size - 0.3))
    room.compute_rir()
    return Room(*([room.rir[microphone][source] for microphone in range(3)] for source in range(3)))


def _through(samples: np.ndarray, response: np.ndarray) -> np.ndarray:
    return fftconvolve(samples, response)[: len(samples)].astype(np.float32)


def _level(samples: np.ndarray) -> float:
    """The RMS of the frames within 20 dB of the loudest."""
    energies = (samples[: len(samples) // CHUNK * CHUNK].reshape(-1, CHUNK) ** 2).mean(axis=1)
    return float(np.sqrt(energies[energies > energies.max() / 100].mean()))


def _from_onset(samples: np.ndarray) -> np.ndarray:
    """From the first frame within 20 dB of the loudest, less 50 ms."""
    speech = find_speech(samples)
    samples = speech.samples if speech else samples
    energies = np.convolve(samples**2, np.ones(160), "same")
    return samples[max(int((energies > energies.max() / 100).argmax()) - 800, 0) :]


def _converse(
    endpointer: Endpointer, prompt: np.ndarray, response: np.ndarray, near: np.ndarray
) -> tuple[float | None, np.ndarray]:
    """Play a prompt until the onset. Return the onset's time, and the utterance."""
    played = np.pad(prompt, (0, max(len(near) - len(prompt), 0)))[: len(near)]
    echo, onset = _through(played, response), None
    for start in range(0, len(near) - CHUNK, CHUNK):
        chunk = slice(start, start + CHUNK)
        if (utterance := endpointer.feed(near[chunk] + echo[chunk], played[chunk])) is not None:
            return onset, utterance[:, 0]
        if endpointer.speaking and onset is None:
            onset, played[start + 2 * CHUNK :] = (start + CHUNK) / RATE, 0
            echo = _through(played, response)
    return onset, endpointer.flush()[:, 0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=100)
    parser.add_argument("--no-recognition", action="store_true")
    arguments = parser.parse_args()
    task = next(barista(SHARED))
    model, datapool, _ = load_setup(task.setup)
    prompts = [read_audio(spoken(text, voice)) for voice in ("slt", "rms") for text in _PROMPTS]
    hum, results = read_audio(car_noise()), dict[str, list[Any]]()
    for number, item in enumerate(task.items[: arguments.cases]):
        chance = np.random.default_rng(number)
        room, said = _room(chance), _from_onset(read_audio(item.audio))
        greeting, prompt, other = (prompts[i] for i in chance.permutation(len(prompts))[:3])
        delay = int(chance.uniform(0.5, 3) * RATE)
        user = _through(np.pad(said, (delay, 3 * RATE)), room.user[1])
        user *= 0.05 / _level(user)
        response = room.loudspeaker[1] * 0.05 / _level(_through(prompt, room.loudspeaker[1]))
        noise = (
            np.resize(hum, len(user) + 8 * RATE)
            * 0.05
            / hum.std()
            / 10 ** (_NOISE_BELOW_USER_DB / 20)
        )
        endpointer = Endpointer(RATE, 1.0, None)
        for name, alone in (("the first prompt", greeting), ("a later prompt", other)):
            onset, _ = _converse(endpointer, alone, response, noise[: len(alone) + RATE // 2])
            results.setdefault(f"{name} triggers it alone", []).append(onset is not None)
        near = user + noise[: len(user)]
        onset, utterance = _converse(endpointer, prompt, response, near)
        late = np.inf if onset is None else onset - (delay + 800) / RATE
        results.setdefault("barge-in found within 250 ms", []).append(-0.05 <= late <= _DEADLINE)
        quiet = _converse(Endpointer(RATE, 1.0, None), prompt[:0], response, near)[1]
        for name, heard in (("over the prompt", utterance), ("with no prompt", quiet)):
            if not arguments.no_recognition:
                outcome = Outcome.of(understand_alone(heard, model, datapool), 0, heard)
                results.setdefault(f"exact {name}", []).append(
                    not Scored("", item.reference, outcome).failed
                )

        voices = np.stack([_through(np.pad(said, RATE), r) for r in room.user], axis=1)
        noises = np.stack([_through(hum[: len(voices)], r) for r in room.noise], axis=1)
        noises *= voices.std() / noises.std() / 10 ** (chance.uniform(10, 20) / 20)
        true_snr = 20 * np.log10(voices.std(axis=0) / noises.std(axis=0))
        loss = (
            true_snr.max() - true_snr[best_channel((voices + noises) * chance.uniform(0.5, 2, 3))]
        )
        results.setdefault("the best microphone is chosen", []).append(loss == 0)
        results.setdefault("one within 1 dB of the best is chosen", []).append(loss < 1)
    for name, outcomes in results.items():
        print(f"{name}: {sum(outcomes)} of {len(outcomes)}")


if __name__ == "__main__":
    main()
