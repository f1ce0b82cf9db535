"""Typed values from real speech, and memory over a long run: python -m benchmarks.dialogs"""

import argparse
import gc
import json
import re
from datetime import date
from pathlib import Path
from typing import Any

import spidget
from benchmarks.sets.material import FLITE, SHARED, census_names, spoken, work_file
from benchmarks.sets.parts import Selection, add_part_argument
from benchmarks.sets.tasks import rows_of
from dialog.values.plain import plain

_TURNS, _SPOKEN_EVERY, _CHANGE_EVERY = 10_000, 50, 10
_UNITS = (
    "oh one two three four five six seven eight nine ten "
    "eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen"
)
_VALUES = {word: n for n, word in enumerate(_UNITS.split())} | {"zero": 0}
_VALUES |= {
    w: 20 + 10 * n
    for n, w in enumerate("twenty thirty forty fifty sixty seventy eighty ninety".split())
}
# Model-labelled from the transcripts. The cen8 recordings are dates of birth.
_DATES = {
    "eleven twenty seven fifty seven": date(1957, 11, 27),
    "twelve twenty nine fifty nine": date(1959, 12, 29),
    "ten twenty seven sixty two": date(1962, 10, 27),
    "may second nineteen sixty five": date(1965, 5, 2),
    "march seven nineteen sixty seven": date(1967, 3, 7),
    "five twenty seven sixty six": date(1966, 5, 27),
    "january seventh nineteen sixty seven": date(1967, 1, 7),
    "november ninth sixty five": date(1965, 11, 9),
    "june eighteenth nineteen sixty eight": date(1968, 6, 18),
    "october twenty four nineteen seventy": date(1970, 10, 24),
}


def _expected(text: str) -> tuple[str, Any] | None:
    """The type and value of a transcript, worked out apart from the product's own readers."""
    words = text.removeprefix("enter ").split()
    if text in _DATES:
        return "date", _DATES[text]
    if not set(words) <= _VALUES.keys():
        return None
    digits = re.sub(
        r"([2-9])0 ([1-9])\b", r"\1\2", " ".join(str(_VALUES[w]) for w in words)
    ).replace(" ", "")
    return ("number", int(digits)) if len(digits) <= 4 else ("digits", digits)


def typed_values(part: Selection) -> None:
    """Each recording is heard by a talk that asks for its type, as a form would."""
    right: dict[str, list[bool]] = {"number": [], "digits": [], "date": []}
    for row in rows_of("spelled", part):
        if expected := _expected(row["text"]):
            kind, value = expected
            slots = {"x": {"type": kind} | ({"max": 9999} if kind == "number" else {})}
            command = {
                "type": "OsrCommand",
                "intent": kind,
                "phrases": ["[enter] {x}"],
                "slots": slots,
            }
            model = work_file(
                "typed.yaml", json.dumps({"version": 1, "talks": {"main": {"spidgets": [command]}}})
            )
            turn = spidget.load(model).hear(SHARED / "data/spelled" / row["audio"])
            right[kind].append(turn.slots.get("x") == value)
            if not right[kind][-1]:
                print(
                    f"  {row['text']!r} gave {plain(turn.slots.get('x'))}: "
                    f"{[h.text for h in turn.n_best[:2]]}"
                )
    right["all"] = [result for results in right.values() for result in results]
    print(
        "typed values right:",
        ", ".join(f"{kind} {sum(r)} of {len(r)}" for kind, r in right.items()),
    )


def _resident_mb() -> float:
    gc.collect()
    return int(Path("/proc/self/status").read_text().split("VmRSS:")[1].split()[0]) / 1024


def memory() -> None:
    """Four sessions take turns. Every list change brings 20 names that were not there before."""
    sessions = [spidget.load("car") for _ in range(4)]
    names = census_names(20 * _TURNS // _CHANGE_EVERY, seed=4)
    clips = [spoken("call Alisa McGee", voice) for voice in FLITE]
    wrong = 0
    for turn in range(_TURNS):
        change = turn // _CHANGE_EVERY
        session = sessions[change % len(sessions)]
        if turn % _CHANGE_EVERY == 0:
            session.datapool["contacts"] = ["Alisa McGee", *names[20 * change : 20 * change + 20]]
        if turn % _SPOKEN_EVERY == 0:
            wrong += session.hear(clips[change % len(clips)]).slots != {"contact": "Alisa McGee"}
        else:
            name = session.datapool["contacts"][turn % 21]
            wrong += session.read(f"call {name}").slots != {"contact": name}
        if (turn + 1) % 1000 == 0:
            print(f"after {turn + 1} turns: {_resident_mb():.0f} MB, {wrong} wrong", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    add_part_argument(parser)
    typed_values(parser.parse_args().part)
    memory()
