"""Short words, digits and letters from real people.

python -m benchmarks.callers --data DATA [SECTION ...]
"""

import argparse
import csv
import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import soxr
from rapidfuzz.distance import Levenshtein

from benchmarks.conditions.disfluencies import real_fillers
from benchmarks.sets.material import SHARED, lines_of, work_file
from benchmarks.sets.parts import Selection, add_part_argument, in_part
from benchmarks.sets.tasks import barista, barista_in_noise, rows_of, small_model, unseen
from benchmarks.sets.transcribers import add_transcriber_argument, with_transcriber
from dialog.flow.alone import decide_alone
from dialog.policy.decision import Decision
from evaluation_ui.driver import evaluate
from evaluation_ui.setup import Setup, load_setup
from recognizer.languages.en.numbers import cardinal
from recognizer.sound.audio import RATE, read_audio
from recognizer.sound.voice_activity import find_speech
from training.speech.corpora import single_words, speech_commands

_DIGITS = {cardinal(digit): str(digit) for digit in range(10)}
_COMMANDS = ("yes", "no", "up", "down")
_LEAST_SECONDS_A_LETTER = 0.25
"""With less speech, the name was said rather than spelt."""


def _asking_for(kind: str, transcriber: str | None, **limits: int) -> Setup:
    slots = {"x": {"type": kind, **limits}}
    command = {"type": "OsrCommand", "intent": kind, "phrases": ["{x}"], "slots": slots}
    model = {"version": 1, "talks": {"main": {"spidgets": [command]}}}
    path = work_file(f"{kind}-{limits.get('max', 'any')}.yaml", json.dumps(model))
    return Setup(with_transcriber(path, transcriber))


def _hear(setup: Setup, samples: np.ndarray) -> Decision:
    return decide_alone(samples, *load_setup(setup)[:2])


def _treatment(decision: Decision) -> str:
    return "act" if decision.is_sure else "ask" if decision.act else "reject"


def _value(decision: Decision) -> Any:
    """A rejected utterance gives nothing."""
    return decision.slots["x"].value if "x" in decision.slots else ""


def _calls(kind: str, part: Selection) -> Iterator[tuple[np.ndarray, str]]:
    """The set names no speakers, so it is cut by recording."""
    rows = csv.DictReader(lines_of("callers/labels.csv"))
    for row in in_part(rows, part, lambda row: row["audio"]):
        if row["audio"].startswith(kind):
            yield read_audio(SHARED / "data/callers" / row["audio"]), row["value"]


def _share(results: list[bool]) -> str:
    return f"{sum(results)} of {len(results)} ({np.mean(results):.1%})"


def numbers(_: Path, part: Selection, transcriber: str | None = None) -> None:
    setup, right, others = _asking_for("digits", transcriber, min=10, max=10), [], 0
    for samples, label in _calls("digits", part):
        if (heard := _value(_hear(setup, samples))) != label:
            print(f"    {label}: {heard}")
        if heard and Levenshtein.distance(heard, label) > len(label) / 2:
            others += 1
        else:
            right.append(heard == label)
    print(f"phone numbers exact: {_share(right)}, and {others} more that say another number")


def _letter_errors(name: str, pairs: list[tuple[str, str]]) -> None:
    errors, letters = (
        sum(Levenshtein.distance(*pair) for pair in pairs),
        sum(len(label) for _, label in pairs),
    )
    exact = _share([heard == label for heard, label in pairs])
    print(f"{name}: {errors} errors in {letters} letters ({errors / letters:.1%}), exact {exact}")


def spelling(_: Path, part: Selection, transcriber: str | None = None) -> None:
    setup, pairs, spelt = _asking_for("spelling", transcriber), [], []
    for samples, label in _calls("spelt", part):
        decision, speech = _hear(setup, samples), find_speech(samples)
        pairs.append((_value(decision), label))
        if is_spelt := speech and len(speech.samples) / RATE > _LEAST_SECONDS_A_LETTER * len(label):
            spelt.append(pairs[-1])
        remark = "" if is_spelt else ", too short to be spelt"
        print(f"    {label}: {pairs[-1][0]} ({_treatment(decision)}{remark})")
    _letter_errors("callers' names", pairs)
    _letter_errors("those long enough to be spelt", spelt)
    pairs = [
        (_value(_hear(setup, read_audio(SHARED / "data/spelled" / row["audio"]))), "".join(words))
        for row in rows_of("spelled", part)
        if max(map(len, words := row["text"].upper().split())) == 1
    ]
    _letter_errors("AN4 letters", pairs)


def _without_margins(samples: np.ndarray) -> np.ndarray:
    levels = np.convolve(samples**2, np.ones(320), "same")
    loud = np.flatnonzero(levels > levels.max() / 300)
    return samples[loud[0] : loud[-1]]


def digits(data: Path, part: Selection, transcriber: str | None = None) -> None:
    setup = _asking_for("digits", transcriber, min=1, max=1)
    said = unseen((r for r in single_words(data) if r.text in _DIGITS), 1000, part)
    narrow = [
        soxr.resample(soxr.resample(read_audio(r.path), RATE, 8000), 8000, RATE) for r in said
    ]
    for name, clips in (("", narrow), (", with no margins", [*map(_without_margins, narrow)])):
        heard = [_value(_hear(setup, clip)) for clip in clips]
        right = [value == _DIGITS[r.text] for value, r in zip(heard, said, strict=True)]
        print(f"single digits at 8 kHz{name}: {_share(right)}, {heard.count('')} rejected")


def strays(data: Path, part: Selection, transcriber: str | None = None) -> None:
    four = small_model("four", {word: word for word in _COMMANDS})
    setup = Setup(with_transcriber(four.model, transcriber))
    commands = unseen(speech_commands(data), 600, part)
    groups = {
        "the commands": [r for r in commands if r.text in _COMMANDS],
        "go, stop, left and right": [r for r in commands if r.text not in _COMMANDS],
        "27 more words": unseen(single_words(data), 300, part),
    }
    for name, recordings in groups.items():
        results = [_hear(setup, read_audio(recording.path)) for recording in recordings]
        taken = [result.act.match.matcher if result.act else "" for result in results]
        misheard, meant = (_share([by == kind for by in taken]) for kind in ("phrases", "meaning"))
        sure = _share([result.is_sure for result in results])
        print(
            f"{name}: heard as a command {misheard}, "
            f"read as meaning one {meant}, done with no question {sure}"
        )


def noise(data: Path, part: Selection) -> None:
    snrs = {"kitchen": [6], "babble": [6], "car": [0]}
    for task in (*barista(data, part), *barista_in_noise(data, part)):
        rows = list(evaluate(task.setup, task.items, snrs.get(task.name, [])))
        asked = [row.outcome.needs_confirmation for row in rows]
        print(
            f"{task.name} {snrs.get(task.name, '')}: "
            f"exact {_share([not row.failed for row in rows])}, asked {_share(asked)}",
            flush=True,
        )


def main() -> None:
    every = (numbers, spelling, digits, strays, noise, real_fillers)
    sections: dict[str, Callable[..., None]] = {f.__name__: f for f in every}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"of: {' '.join(sections)}")
    parser.add_argument("--data", type=Path, required=True, help="the corpora of docs/training.md")
    add_part_argument(parser)
    add_transcriber_argument(parser)
    arguments = parser.parse_args()
    heard_by = {"transcriber": arguments.transcriber} if arguments.transcriber else {}
    for name in arguments.sections or sections:
        if heard_by and sections[name] in (noise, real_fillers):
            raise SystemExit(f"{name} takes no --transcriber")
        sections[name](arguments.data, arguments.part, **heard_by)


if __name__ == "__main__":
    main()
