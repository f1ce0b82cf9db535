"""Missed wake words against false wakes, and what sleeping costs.

python -m benchmarks.wake_words --data DATA [errors] [breath] [cost]
python -m benchmarks.wake_words --data DATA --part tuning errors --fit
"""

import argparse
import json
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import yaml
from scipy.optimize import minimize
from scipy.special import expit

import spidget
from benchmarks.sets.material import ROOT, work_file
from benchmarks.sets.parts import add_part_argument
from benchmarks.sets.tasks import barista
from benchmarks.sets.wake_material import (
    WORDS,
    KeptEncoder,
    backgrounds,
    in_noise,
    kitchen,
    played,
    recordings_of,
)
from evaluation_ui.noise import mix
from recognizer.engines.neural import shared_recognizer
from recognizer.languages.en import SPOKEN_ENGLISH
from recognizer.sound.audio import RATE, read_audio
from recognizer.sound.intake import Chunk, Intake
from recognizer.sound.silero import CHUNK
from recognizer.wake import tuning
from recognizer.wake.evidence import WakeCandidate, WakeJudge, WakeWord
from recognizer.wake.glances import Glances
from recognizer.wake.spotter import threshold_of
from recognizer.wake.windows import SpeechWindows

_SENSITIVITIES = (0.3, 0.4, 0.5, 0.6, 0.7)


class Trial(NamedTuple):
    """A recording of a wake word, or a place elsewhere that was looked at for one."""

    word: str
    is_said: bool
    source: str
    looks: list[dict[str, float]]
    glances: list[dict[str, float]]
    """The further looks that the Wyoming service takes."""

    def odds(self, weights: dict[str, float], with_glances: bool) -> float:
        def best(looks: list[dict[str, float]]) -> float:
            scores = (sum(weights[name] * look[name] for name in weights) for look in looks)
            return max(scores, default=-np.inf)

        glanced = best(self.glances) - tuning.GLANCE_MARGIN if with_glances else -np.inf
        return max(best(self.looks), glanced)


def _looks(
    judge: WakeJudge, texts: Iterable[str], clips: Iterable[tuple[Path, np.ndarray]]
) -> Iterator[Trial]:
    """As the spotter does, but with each word on its own, and whatever the threshold."""
    words, intake = [WakeWord.of(text, SPOKEN_ENGLISH) for text in texts], Intake(RATE)
    windows = SpeechWindows(tuning.WINDOW)
    # Glances are too many to keep their features on disk.
    glances = Glances(WakeJudge(*shared_recognizer(None).networks), words, windows)

    def candidates(chunk: Chunk) -> Iterator[tuple[WakeCandidate, bool]]:
        """Each with whether it comes from a glance."""
        if window := windows.add(chunk):
            phones = judge.phones_of(window)
            regular = (judge.candidate(word, window, phones) for word in words)
            yield from ((found, False) for found in regular if found)
        yield from ((found, True) for found in glances.candidates())

    latest: dict[str, tuple[int, Trial]] = {}
    for path, samples in clips:
        intake.add(samples)
        for found, is_glance in chain.from_iterable(map(candidates, intake.chunks())):
            end, trial = latest.get(found.word.text, (0, None))
            if trial is None or found.start >= end:
                trial = Trial(found.word.text, False, f"{path.parent.name}/{path.name}", [], [])
                yield trial
            (trial.glances if is_glance else trial.looks).append(dict(found.evidence))
            latest[found.word.text] = found.end, trial


def _trials(arguments: argparse.Namespace) -> tuple[list[Trial], float]:
    judge = WakeJudge(KeptEncoder(), *shared_recognizer(None).networks[1:])
    trials, noise, hours = [], kitchen(), 0.0
    for folder, text in WORDS.items():
        for path in recordings_of(arguments.data, folder, arguments.part, arguments.most):
            places = [*_looks(judge, [text], [(path, in_noise(path, noise, arguments.snr))])]
            looks = [look for place in places for look in place.looks]
            glances = [look for place in places for look in place.glances]
            trials.append(Trial(text, True, path.name, looks, glances))
    for name, paths in backgrounds(arguments.data, arguments.part).items():
        trials += _looks(judge, WORDS.values(), played(paths))
        hours += (length := sum(len(samples) for _, samples in played(paths)) / RATE / 3600)
        print(f"{name}: {60 * length:.0f} minutes", flush=True)
    return trials, hours


def _fitted(trials: list[Trial]) -> dict[str, float]:
    """Logistic regression on each trial's best look."""
    names, weights = list(tuning.WEIGHTS), np.array([*tuning.WEIGHTS.values()])
    looked = [trial for trial in trials if trial.looks]
    tables = [np.array([[look[n] for n in names] for look in trial.looks]) for trial in looked]
    signs = np.array([1 if trial.is_said else -1 for trial in looked])[:, None]
    rows = signs * np.array([table[(table @ weights).argmax()] for table in tables])

    def loss(w: np.ndarray) -> tuple[float, np.ndarray]:
        return np.logaddexp(0, -rows @ w).sum() + w @ w / 2, w - expit(-rows @ w) @ rows

    return dict(zip(names, minimize(loss, weights, jac=True).x.round(2).tolist(), strict=True))


def errors(arguments: argparse.Namespace) -> None:
    kept = work_file(f"wake-trials-{arguments.part}.json")
    if not arguments.again:
        kept.write_text(json.dumps(_trials(arguments)))
    rows, hours = json.loads(kept.read_text())
    trials = [Trial(*row) for row in rows]
    weights = _fitted(trials) if arguments.fit else tuning.WEIGHTS
    if arguments.fit:
        print(f"WEIGHTS = {weights}")
    print(f"missed, and false wakes in {hours:.1f} hours, at a sensitivity of {_SENSITIVITIES}")
    for listener, with_glances in (("a stream", False), ("the Wyoming service", True)):
        print(listener)
        _report(trials, weights, with_glances)


def _report(trials: list[Trial], weights: dict[str, float], with_glances: bool) -> None:
    for text in (*WORDS.values(), "all"):
        own = [trial for trial in trials if text in (trial.word, "all")]
        said, other = (
            np.array(
                [trial.odds(weights, with_glances) for trial in own if trial.is_said == wanted]
            )
            for wanted in (True, False)
        )
        cells = (
            f"{(said <= bar).mean():6.1%} {(other > bar).sum():3}"
            for bar in map(threshold_of, _SENSITIVITIES)
        )
        print(f"{text:15}{len(said):4} |" + " |".join(cells))
    for trial in trials:
        if not trial.is_said and (odds := trial.odds(weights, with_glances)) > threshold_of(0.5):
            print(f"false wake: {trial.word} in {trial.source}, at {odds:.1f}")


def _sleeping(text: str) -> spidget.AudioStream:
    model = yaml.safe_load((ROOT / "models/barista.yaml").read_text()) | {"wakeWord": [text]}
    return spidget.load(work_file("asleep.yaml", json.dumps(model))).stream()


def _turns(stream: spidget.AudioStream, samples: np.ndarray) -> list[spidget.Turn]:
    turns = (stream.feed(samples[at : at + CHUNK]) for at in range(0, len(samples), CHUNK))
    return [turn for turn in turns if turn]


def _trimmed(samples: np.ndarray) -> np.ndarray:
    """From 20 dB below the loudest moment to there again, at the level of any other."""
    levels = np.convolve(samples**2, np.ones(320), "same")
    loud = np.flatnonzero(levels > levels.max() / 100)
    return samples[max(loud[0] - 800, 0) : loud[-1] + 400] / np.sqrt(levels.max())


def breath(arguments: argparse.Namespace) -> None:
    """One person's wake word, spliced to another's coffee order."""
    orders, noise = iter(next(barista(arguments.data, arguments.part)).items), kitchen()
    outcomes: dict[float, list[str]] = {0.0: [], 0.4: [], 1.5: []}
    for folder, text in WORDS.items():
        for number, path in enumerate(recordings_of(arguments.data, folder, arguments.part, 5)):
            item = next(orders)
            slots, order = item.reference.slots, _trimmed(read_audio(item.audio))
            for gap, results in outcomes.items():
                both = np.concatenate(
                    [_trimmed(read_audio(path)), np.zeros(int(gap * RATE)), order]
                )
                audio = mix(
                    np.pad(both, (RATE, 2 * RATE)), noise, 20, np.random.default_rng(number)
                )
                turns = _turns(_sleeping(text), audio)
                done = [turn.slots for turn in turns if turn.complete]
                failure = "wrong" if done else "asked or rejected" if turns else "slept"
                results.append("exact" if done == [slots] else failure)
    for gap, results in outcomes.items():
        print(f"an order {gap} s after the wake word: {dict(Counter(results))}")


def _resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * 4096 / 1e6


def cost(arguments: argparse.Namespace) -> None:
    books = backgrounds(arguments.data, arguments.part)["audiobooks"]
    size = int(arguments.minutes * 60 * RATE)
    sounds = {
        "quiet": np.random.default_rng(0).normal(0, 1e-3, size).astype(np.float32),
        "kitchen noise": np.resize(kitchen(), size),
        "unbroken speech": np.resize(np.concatenate([*map(read_audio, books[::7])]), size),
    }
    stream = _sleeping("hey Spidget")
    _turns(stream, sounds["unbroken speech"][: 30 * RATE])
    for name, samples in sounds.items():
        began, memory = time.process_time(), []
        for quarter in np.split(samples, 4):
            _turns(stream, quarter)
            memory.append(round(_resident_megabytes()))
        share = (time.process_time() - began) * RATE / size
        print(f"asleep in {name}: {share:.1%} of a core, and by quarter {memory} MB", flush=True)


def main() -> None:
    sections: dict[str, Any] = {one.__name__: one for one in (errors, breath, cost)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"of: {' '.join(sections)}")
    parser.add_argument("--data", type=Path, required=True, help="the corpora of docs/training.md")
    parser.add_argument("--snr", type=float, default=10, help="of the wake words in kitchen noise")
    parser.add_argument("--most", type=int, default=50, help="recordings of each wake word")
    parser.add_argument("--minutes", type=float, default=4, help="of each sound, for the cost")
    parser.add_argument("--fit", action="store_true", help="fit the weights, and print them")
    parser.add_argument("--again", action="store_true", help="use the last run's evidence")
    add_part_argument(parser)
    arguments = parser.parse_args()
    for name in arguments.sections or sections:
        sections[name](arguments)


if __name__ == "__main__":
    main()
