"""Barge-in and the choice of microphone, in simulated rooms.

Users are the real barista recordings. Prompts are synthetic speech.
"""

from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyroomacoustics
from scipy.signal import fftconvolve

from benchmarks.sets.material import car_noise, spoken
from benchmarks.sets.parts import Selection, in_part
from benchmarks.sets.tasks import barista
from dialog.flow.alone import decide_alone
from evaluation_ui.manifest import Item
from evaluation_ui.scoring import Outcome, Scored
from evaluation_ui.setup import Setup, load_setup
from recognizer.sound.audio import RATE, read_audio
from recognizer.sound.endpointing import Endpointer
from recognizer.sound.levels import best_channel
from recognizer.sound.silero import CHUNK
from recognizer.sound.voice_activity import find_speech

_PROMPTS = [
    "Welcome to the coffee bar. You can interrupt me at any time. What would you like?",
    "We have espresso, cappuccino, latte and mocha, in three sizes, with milk or cream, and sugar.",
    "Sorry, I did not catch that. Please name a drink, and tell me how large it should be.",
    "Your order will be ready at the second counter in about five minutes. Anything else today?",
]
_ROOMS, _LEVEL = 100, 0.05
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


def _barge_in(number: int, room: Room, item: Item, setup: Setup) -> dict[str, bool]:
    chance, results = np.random.default_rng([number, 1]), {}
    model, datapool, _ = load_setup(setup)
    prompts = [read_audio(spoken(text, voice)) for voice in ("slt", "rms") for text in _PROMPTS]
    greeting, prompt, other = (prompts[i] for i in chance.permutation(len(prompts))[:3])
    delay, hum = int(chance.uniform(0.5, 3) * RATE), read_audio(car_noise())
    user = _through(np.pad(_from_onset(read_audio(item.audio)), (delay, 3 * RATE)), room.user[1])
    user *= _LEVEL / _level(user)
    response = room.loudspeaker[1] * _LEVEL / _level(_through(prompt, room.loudspeaker[1]))
    noise = hum * _LEVEL / hum.std() / 10 ** (_NOISE_BELOW_USER_DB / 20)
    endpointer = Endpointer(RATE, 1.0, None)
    for name, alone in (("the first prompt", greeting), ("a later prompt", other)):
        onset, _ = _converse(endpointer, alone, response, noise[: len(alone) + RATE // 2])
        results[f"{name} triggers it alone"] = onset is not None
    near = user + noise[: len(user)]
    onset, utterance = _converse(endpointer, prompt, response, near)
    late = np.inf if onset is None else onset - (delay + 800) / RATE
    results["barge-in found within 250 ms"] = -0.05 <= late <= _DEADLINE
    quiet = _converse(Endpointer(RATE, 1.0, None), prompt[:0], response, near)[1]
    for name, heard in (("over the prompt", utterance), ("with no prompt", quiet)):
        outcome = Outcome.of(decide_alone(heard, model, datapool), heard)
        results[f"exact {name}"] = not Scored("", item.reference, outcome).failed
    return results


def _choice_of_microphone(number: int, room: Room, item: Item) -> dict[str, bool]:
    chance, said = np.random.default_rng([number, 2]), _from_onset(read_audio(item.audio))
    voices = np.stack([_through(np.pad(said, RATE), r) for r in room.user], axis=1)
    hum = read_audio(car_noise())[: len(voices)]
    noises = np.stack([_through(hum, response) for response in room.noise], axis=1)
    noises *= voices.std() / noises.std() / 10 ** (chance.uniform(10, 20) / 20)
    chosen = best_channel((voices + noises) * chance.uniform(0.5, 2, 3))
    best = (voices.std(axis=0) / noises.std(axis=0)).argmax()
    return {"the best microphone is chosen": bool(chosen == best)}


def _case(number: int, item: Item, setup: Setup) -> dict[str, bool]:
    room = _room(np.random.default_rng(number))
    return _barge_in(number, room, item, setup) | _choice_of_microphone(number, room, item)


def run(data: Path, part: Selection, every: int, jobs: int) -> None:
    task = next(barista(data, "all"))
    # Each recording has a room of its own, so the parts share no room.
    cases = [(number, item, task.setup) for number, item in enumerate(task.items)]
    cases = in_part(cases, part, lambda case: case[1].name)[:_ROOMS]
    with Pool(jobs) as pool:
        results = pool.starmap(_case, cases[::every])
    for name in results[0]:
        print(f"{name}: {sum(result[name] for result in results)} of {len(results)}", flush=True)
