"""Conversations in which the dialog must do the right thing or nothing, typed and spoken.

python -m benchmarks.conversations [--voices slt rms awb kal16] [--cases FILE --model FILE]
"""

import argparse
from collections import Counter
from collections.abc import Callable, Iterator
from datetime import datetime
from pathlib import Path
from typing import Any, Literal, NamedTuple

import yaml

import spidget
from benchmarks.sets.material import spoken
from benchmarks.sets.transcribers import add_transcriber_argument, with_transcriber

FIXTURES = Path(__file__).parent.parent / "tests" / "fixtures"
NOW = datetime(2030, 5, 8, 15, 10)
_BUILT_IN = ("cancel", "help", "repeat", "back")

Result = Literal["right", "not done", "wrong action"]
Say = Callable[[spidget.Session, str], spidget.Turn]


class Case(NamedTuple):
    kind: str
    say: list[str]
    does: list[Any] | None = None
    """The intent and slots of the last command. Without it, nothing may complete unasked."""
    plain: bool = False
    """Whether that must come about with no further yes."""
    never: str = ""
    """Text that the last prompt must not hold. Such a case may do other things on its way."""


def cases_in(path: Path) -> Iterator[Case]:
    for kind, cases in yaml.safe_load(path.read_text("utf-8")).items():
        yield from (Case(kind, **case) for case in cases)


def _as_text(slots: dict[str, Any]) -> dict[str, str]:
    return {name: str(value).rstrip(".").lower() for name, value in slots.items()}


def play(case: Case, model: Path, say: Say) -> tuple[Result, list[spidget.Turn]]:
    """The user says one yes where that is asked for, even to a question that names a mistake."""
    session = spidget.load(model, clock=lambda: NOW)
    turns = [say(session, text) for text in case.say]
    asked_last = (turns[-1], *turns[-1].following)[-1]
    if case.does and not case.plain and asked_last.needs_confirmation:
        turns.append(say(session, "yes"))
    if case.never and case.never in turns[-1].prompt:
        return "not done", turns
    done = [turn for turn in turns if turn.complete]
    if not case.does:
        watched = turns[-1:] if case.never else turns
        acted = any(turn.complete and turn.intent not in _BUILT_IN for turn in watched)
        return "wrong action" if acted else "right", turns
    if not done or done[-1] is not turns[-1]:
        return "not done", turns
    intent, slots = case.does
    right = (done[-1].intent, _as_text(done[-1].slots)) == (intent, _as_text(slots))
    if not right and done[-1].intent in _BUILT_IN:
        return "not done", turns
    return "right" if right else "wrong action", turns


def _speaking(voice: str) -> Say:
    return lambda session, text: session.hear(spoken(text, voice))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=Path, default=FIXTURES / "meaning.yaml")
    parser.add_argument("--model", type=Path, default=FIXTURES / "house.yaml")
    parser.add_argument("--voices", nargs="*", default=["slt", "rms", "awb", "kal16"])
    add_transcriber_argument(parser)
    arguments = parser.parse_args()
    model = with_transcriber(arguments.model, arguments.transcriber)
    typing: list[Say] = [spidget.Session.read]
    for name, says in (("typed", typing), ("synthetic", [*map(_speaking, arguments.voices)])):
        counts: Counter[Result] = Counter()
        for say in says:
            for case in cases_in(arguments.cases):
                result, turns = play(case, model, say)
                counts[result] += 1
                if result != "right":
                    heard = [(t.n_best[0].text if t.n_best else "", t.prompt) for t in turns]
                    print(f"  {result}: {case.say} -> {heard} {turns[-1].slots}")
        if says:
            print(f"{name} (n={counts.total()}): {dict(counts)}", flush=True)


if __name__ == "__main__":
    main()
