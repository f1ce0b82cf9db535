"""Replies that people wrote to a dialog's questions, typed or as synthetic speech.

python -m benchmarks.replies [--spoken] [--part tuning] [--show]
"""

import argparse
import json
import re
import statistics
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import Any, Literal, NamedTuple

from benchmarks.sets.material import FLITE, SHARED, spoken
from benchmarks.sets.parts import Selection, add_part_argument
from benchmarks.sets.piper import PIPER
from dialog.flow.conversation import Conversation
from dialog.flow.turn import Turn
from dialog.listening.listen import Utterance
from dialog.model.loading.loader import load_model
from dialog.model.talk_model import TalkModel
from recognizer.sound.audio import read_audio

TUNING_SERVICES = ("Banks_2", "Buses_1", "Events_1")
NOW = datetime(2019, 3, 1, 8)
CLOSING_QUESTION = "Shall I go ahead?"

Outcome = Literal["right at once", "right after a question", "not right"]


class Case(NamedTuple):
    """A form with the values `given`, which must hold `slots` after the reply."""

    kind: Literal["yes", "answer", "correction"]
    given: dict[str, str]
    say: str
    slots: dict[str, str]


def services(part: Selection) -> Iterator[tuple[Path, list[Case]]]:
    """Yield each talk model of a part, with its cases."""
    for path in sorted((SHARED / "data" / "replies").glob("*.jsonl")):
        if part == "all" or (path.stem in TUNING_SERVICES) == (part == "tuning"):
            lines = path.read_text("utf-8").splitlines()
            yield path.with_suffix(".yaml"), [Case(**json.loads(line)) for line in lines]


def opened(model: TalkModel, given: dict[str, str]) -> Conversation:
    """Return a conversation in which the model's one phrase was typed with the given values."""

    def with_value(part: re.Match[str]) -> str:
        value = given.get(part["slot"], "")
        if re.fullmatch(r"\d\d:\d\d", value):
            value = datetime.strptime(value, "%H:%M").strftime("%I:%M %p").lstrip("0")
        return part["words"] + value if value else ""

    phrase = model.all_commands()[0].shape.phrases[0].say
    conversation = Conversation(model, clock=lambda: NOW)
    conversation.take(re.sub(r"\[(?P<words>[^{]*)\{(?P<slot>\w+)\}\]", with_value, phrase))
    return conversation


def _as_label(value: Any) -> str:
    text = f"{value:%H:%M}" if hasattr(value, "minute") else str(value)
    return text.lower().removesuffix(".0").removesuffix(".00")


def _labels(slots: dict[str, Any]) -> set[tuple[str, str]]:
    return {(slot, _as_label(value)) for slot, value in slots.items()}


def _is_right(case: Case, turn: Turn) -> bool:
    is_there = turn.complete if case.kind == "yes" else turn.prompt.endswith(CLOSING_QUESTION)
    return is_there and _labels(turn.slots) == _labels(case.slots)


def play(case: Case, conversation: Conversation, said: Utterance) -> tuple[Outcome, Turn, float]:
    """Return the outcome, the reply's own turn, and the CPU seconds that it took.

    A question about the reply gets one answer: a yes, or the first of its choices.
    """
    started = time.process_time()
    turn = conversation.take(said)
    seconds = time.process_time() - started
    if _is_right(case, turn):
        return "right at once", turn, seconds
    is_asked = turn.needs_confirmation and not turn.prompt.endswith(CLOSING_QUESTION)
    if is_asked and _is_right(case, conversation.take("the first" if turn.choices else "yes")):
        return "right after a question", turn, seconds
    return "not right", turn, seconds


def run(part: Selection, voices: tuple[str, ...], show: bool) -> None:
    """Print the rates for each kind of reply. With no voices, the replies are typed."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    times = []
    for path, cases in services(part):
        model = load_model(path)
        for index, case in enumerate(cases):
            said = read_audio(spoken(case.say, voices[index % len(voices)])) if voices else case.say
            conversation = opened(model, case.given)
            question = conversation.prompt
            outcome, turn, seconds = play(case, conversation, said)
            held = conversation.question.form.values if conversation.question else turn.slots
            events = ["cases", outcome]
            if _labels(held) - _labels(case.given) - _labels(case.slots):
                events.append("wrong value")
            if (
                turn.complete
                and turn.intent not in model.shape.commands
                and outcome != "right at once"
            ):
                events.append("wrong action")
            for kind in (case.kind, "all"):
                counts[kind].update(events)
            times.append(1000 * seconds)
            if show and outcome != "right at once":
                missed, extra = (
                    _labels(case.slots) - _labels(held),
                    _labels(held) - _labels(case.slots),
                )
                heard = f" heard as {turn.n_best[0].text!r}" if voices and turn.n_best else ""
                print(f"{events[1:]} {question} > {case.say!r}{heard} > {turn.prompt}")
                print(f"    missing {sorted(missed)}, extra {sorted(extra)}")
    for kind, count in sorted(counts.items()):
        names = ("right at once", "right after a question", "wrong value", "wrong action")
        rates = ", ".join(f"{name} {100 * count[name] / count['cases']:.1f}" for name in names)
        print(f"{kind} (n={count['cases']}): {rates}")
    print(f"CPU a reply: median {statistics.median(times):.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--spoken", action="store_true", help="by seven synthetic voices in turn")
    parser.add_argument("--show", action="store_true", help="print the failures")
    add_part_argument(parser)
    arguments = parser.parse_args()
    run(arguments.part, (*FLITE, *PIPER) if arguments.spoken else (), arguments.show)


if __name__ == "__main__":
    main()
