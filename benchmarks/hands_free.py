"""How soon a hands-free turn ends, and how often too soon.

python -m benchmarks.hands_free [orders] [numbers] [commands] [own_words] [--every N] [--snr DB]
"""

import argparse
import csv
import json
import time
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

import spidget
from benchmarks.sets.material import FLITE, SHARED, lines_of, spoken, work_file
from benchmarks.sets.parts import Selection, add_part_argument, in_part
from benchmarks.sets.tasks import barista
from benchmarks.sets.text_sets import intent_set
from dialog import tuning
from dialog.flow.conversation import Conversation
from dialog.live.turn_taker import Pause
from dialog.model.loading.loader import load_model
from dialog.model.talk_model import TalkModel
from evaluation_ui.noise import mix
from evaluation_ui.sentences import draw_sentences
from recognizer.sound.audio import RATE, read_audio
from recognizer.sound.silero import CHUNK
from spidget.shipped import find_model

_WAYS: dict[str, Pause] = {"a pause of 0.7 s": 0.7, "by the words": "auto", "talk button": None}
_RELEASE_SECONDS = 0.3
_FRAME = 160


class Said(NamedTuple):
    model: str | Path
    audio: Path
    values: set[str] | None
    """The slots' values, where they are known."""


def orders(part: Selection) -> Iterator[Said]:
    for item in next(barista(Path(), part)).items:
        yield Said("barista", item.audio, {*map(str, (item.reference.slots or {}).values())})


def numbers(part: Selection) -> Iterator[Said]:
    slots = {"number": {"type": "digits", "min": 10, "max": 10}}
    command = {"type": "OsrCommand", "intent": "dial", "phrases": ["{number}"], "slots": slots}
    content = {"version": 1, "talks": {"main": {"spidgets": [command]}}}
    model = work_file("ten-digits.yaml", json.dumps(content))
    for row in in_part(csv.DictReader(lines_of("callers/labels.csv")), part, lambda r: r["audio"]):
        if row["audio"].startswith("digits"):
            yield Said(model, SHARED / "data/callers" / row["audio"], {row["value"]})


def commands(part: Selection) -> Iterator[Said]:
    """Synthetic speech."""
    model = load_model(find_model("car"))
    texts = [str(drawn.text) for drawn in draw_sentences(model, model.new_datapool(), 120, 0)]
    for number, text in enumerate(in_part(texts, part)):
        yield Said("car", spoken(text, FLITE[number % len(FLITE)]), None)


def own_words(part: Selection) -> Iterator[Said]:
    """Synthetic speech of real requests to a home assistant, which the phrases do not cover."""
    requests = intent_set("hwu64")
    model = requests.write_model(work_file("any").parent)
    for number, case in enumerate(requests.cases(part)[::8]):
        yield Said(model, spoken(case.sentence, FLITE[number % len(FLITE)]), None)


def _end_of_speech(said: Said, samples: np.ndarray) -> float:
    """Where the level has fallen by 30 dB, or to the noise, after the last word's last phone."""
    turn = _session(said.model).hear(samples, RATE)
    levels = samples[: len(samples) // _FRAME * _FRAME].reshape(-1, _FRAME).var(axis=1)
    loud = levels > max(levels.max() / 1000, 4 * np.quantile(levels, 0.2))
    if not turn.n_best or not turn.n_best[0].words:
        return (np.flatnonzero(loud)[-1] + 1) * _FRAME / RATE
    last = int(turn.n_best[0].words[-1].end * RATE / _FRAME)
    return (last + int(np.append(loud[last : last + 30], False).argmin())) * _FRAME / RATE


def _session(model: str | Path) -> spidget.Session:
    """A new one of a model that is loaded once, so that its graphs are ready as in real use."""
    return spidget.Session(Conversation(_model(model)))


@cache
def _model(model: str | Path) -> TalkModel:
    return load_model(find_model(model))


def _with_pause_after(samples: np.ndarray) -> np.ndarray:
    """The recording's own quietest quarter second goes on, as a room's noise would."""
    quarters = samples[: len(samples) // 4000 * 4000].reshape(-1, 4000)
    return np.concatenate([samples, np.tile(quarters[quarters.var(axis=1).argmin()], 10)])


class Result(NamedTuple):
    delay: float
    """From the end of speech, or from the button's release."""
    is_cut: bool
    is_exact: bool
    cpu: float


def _stream(said: Said, samples: np.ndarray, end: float, pause: Pause) -> Result:
    """On a clock that runs as if the audio came live, and counts CPU time for the work."""
    stream, clock, turn = _session(said.model).stream(pause=pause), 0.0, None
    release = int((end + _RELEASE_SECONDS) * RATE) if pause is None else len(samples)
    began = time.process_time()
    for at in range(0, release, CHUNK):
        fed, before = min(at + CHUNK, release), time.process_time()
        turn = stream.feed(samples[at:fed])
        if fed == release:
            turn = turn or stream.finish()
        clock = max(clock, fed / RATE) + time.process_time() - before
        if turn and (turn.rejection != "noInput" or fed == release):
            break
    assert turn
    is_exact = not turn.needs_confirmation and turn.intent is not None
    is_exact &= said.values in (None, {*map(str, turn.slots.values())})
    delay = clock - (release / RATE if pause is None else end)
    return Result(delay, fed / RATE < end, is_exact, time.process_time() - began)


def main() -> None:
    sets = {one.__name__: one for one in (orders, numbers, commands, own_words)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", help=f"of: {' '.join(sets)}")
    parser.add_argument("--every", type=int, default=1, help="use every Nth recording")
    parser.add_argument("--snr", type=float, help="mix in kitchen noise")
    parser.add_argument("--extensible", type=float, help="try this wait after such a command")
    add_part_argument(parser)
    arguments = parser.parse_args()
    tuning.PAUSE_AFTER_EXTENSIBLE = arguments.extensible or tuning.PAUSE_AFTER_EXTENSIBLE
    noise = read_audio(SHARED / "data/noise/kitchen.flac")
    for name in arguments.sets or sets:
        results: dict[str, list[Result]] = {way: [] for way in _WAYS}
        for number, said in enumerate([*sets[name](arguments.part)][:: arguments.every]):
            samples = _with_pause_after(
                np.pad(read_audio(said.audio), 4000 * (said.values is None))
            )
            end = _end_of_speech(said, samples)
            if arguments.snr is not None:
                samples = mix(samples, noise, arguments.snr, np.random.default_rng(number))
            for way, pause in _WAYS.items():
                results[way].append(_stream(said, samples, end, pause))
        for way, rows in results.items():
            delays = np.quantile([1000 * row.delay for row in rows if not row.is_cut], [0.5, 0.95])
            print(
                f"{name}, {way}: median {delays[0]:.0f} ms, p95 {delays[1]:.0f} ms, "
                f"{sum(row.is_cut for row in rows)} of {len(rows)} cut short, "
                f"{sum(row.is_exact for row in rows)} exact, "
                f"{1000 * np.mean([row.cpu for row in rows]):.0f} ms of CPU each",
                flush=True,
            )


if __name__ == "__main__":
    main()
