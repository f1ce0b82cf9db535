"""Awkward conversations with the shipped models, each with a goal. They are model-written.

python -m benchmarks.goals [FILE]
"""

import argparse
from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, Literal, get_args

import yaml

from dialog.flow.conversation import Conversation
from dialog.flow.patterns.clarify import Clarify
from dialog.flow.patterns.which_command import WhichCommand
from dialog.flow.reporting import turn_about
from dialog.flow.state.form import Form
from dialog.flow.turn import Turn
from dialog.model.loading.loader import load_model
from dialog.model.shapes.model import GlobalCommand
from dialog.model.talk_model import TalkModel
from dialog.understanding.replies.labels import QuestionKind
from dialog.values.plain import plain
from spidget.shipped import find_model

CONVERSATIONS = Path(__file__).parent / "sets" / "goals.yaml"
NOW = datetime(2030, 5, 5, 8)
_CHANGE_NOTHING = {
    *get_args(GlobalCommand), "hours", "address", "parking", "insurance", "readLine", "progress",
    "where", "howMany", "keepOpen", "balance", "accountNumber", "payments", "showContact",
    "stationInfo", "arrivalTime",
}  # fmt: skip
"""The intents that only inform. One of these that was not wanted is no wrong action."""

Result = Literal["reached", "not reached", "wrong action"]
Wanted = tuple[str, dict[str, Any]]


def _is(turn: Turn, wanted: Wanted) -> bool:
    """A wanted value may have one of its entry's keys in brackets: "Portland (Maine)"."""
    intent, slots = wanted

    def wordings(key: str) -> list[str]:
        value = str(plain(turn.slots.get(key))).rstrip(".")
        return [value, *(f"{value} ({one})" for one in turn.details.get(key, {}).values())]

    return turn.intent == intent and all(
        str(value).lower() in map(str.lower, wordings(key)) for key, value in slots.items()
    )


def _still_wanted(
    goal: Sequence[Wanted], turns: Sequence[Turn]
) -> tuple[list[Wanted], Turn | None]:
    """Return what is left of the goal, and the first command that was done against it."""
    left = list(goal)
    for turn in (turn for turn in turns if turn.complete):
        if found := next((wanted for wanted in left if _is(turn, wanted)), None):
            left.remove(found)
        elif turn.intent not in _CHANGE_NOTHING:
            return left, turn
    return left, None


def play(
    model: TalkModel, lines: Sequence[str], goal: Sequence[Wanted]
) -> tuple[Result, list[str]]:
    """Return how it ends, and all that was said.

    The caller keeps to their lines, but answers a "Did you mean ...?" truthfully. At the end they
    say yes to up to two more questions, if those are about what they want.
    """
    conversation = Conversation(model, model.idle_actions(), lambda: NOW, host_acts=True)
    turns, said = list[Turn](), list[str]()

    def say(text: str) -> None:
        turn = conversation.take(text)
        turns.extend([turn, *turn.following])
        said.append(f"> {text}\n    {turn.prompt}")

    def is_wanted(form: Form) -> bool:
        """Whether it is the next command of the goal, as far as its slots are settled."""
        settled = {key: slot for key, slot in form.slots.items() if not slot.choices}
        turn = turn_about(form.command, settled, Turn())
        return any(
            _is(turn, (intent, {key: slots[key] for key in slots.keys() & turn.slots.keys()}))
            for intent, slots in _still_wanted(goal, turns)[0][:1]
        )

    def answer_to(forms: Sequence[Form]) -> int | None:
        informing = (
            at for at, one in enumerate(forms) if one.command.shape.intent in _CHANGE_NOTHING
        )
        return next((at for at, one in enumerate(forms) if is_wanted(one)), next(informing, None))

    for line in lines:
        say(line)
        if isinstance(question := conversation.question, WhichCommand):
            place = answer_to([question.form, *question.rivals])
            say("no" if place is None else str(place + 1))
        elif isinstance(question, Clarify):
            say("no" if answer_to([question.form]) is None else "yes")
    for _ in range(2):
        question = conversation.question
        if question and question.kind is QuestionKind.YES_OR_NO and is_wanted(question.form):
            say("yes")
    left, wrong = _still_wanted(goal, turns)
    if wrong:
        return "wrong action", [*said, f"did {wrong.intent} {plain(wrong.slots)}"]
    return "not reached" if left else "reached", [*said, f"wanted {left}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, nargs="?", default=CONVERSATIONS)
    counts = Counter[Result]()
    for name, cases in yaml.safe_load(parser.parse_args().file.read_text("utf-8")).items():
        model = load_model(find_model(name))
        for case in cases:
            result, said = play(model, case["say"], case["goal"])
            counts[result] += 1
            if result != "reached":
                print(f"{name}, {result}:", *said, sep="\n  ")
    print(f"{counts.total()} conversations: {dict(counts)}")


if __name__ == "__main__":
    main()
