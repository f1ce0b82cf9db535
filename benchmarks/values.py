"""Reads the typed numbers, dates, times and durations of values.csv, with default settings."""

import argparse
import csv
import json
import math
from collections import Counter
from datetime import date, datetime, time, timedelta
from typing import Any

import spidget
from benchmarks.sets.material import lines_of, work_file
from benchmarks.sets.parts import Part, part_of
from dialog.values.grammar import MAX_NUMBER

OUTCOMES = ("right", "asked", "rejected", "acted on wrongly")
_ANY_NUMBER = {"min": -MAX_NUMBER, "max": MAX_NUMBER, "decimals": 6}


def _is_expected(found: Any, written: str) -> bool:
    if isinstance(found, date | time):
        return found == type(found).fromisoformat(written)
    number = found.total_seconds() if isinstance(found, timedelta) else found
    # The slot keeps six decimals.
    return number is not None and math.isclose(number, float(written), rel_tol=1e-12, abs_tol=5e-7)


def outcome_of(row: dict[str, str]) -> tuple[str, Any]:
    slot = {"type": row["type"]} | (_ANY_NUMBER if row["type"] == "number" else {})
    command = {"type": "OsrCommand", "intent": "take", "phrases": ["{x}"], "slots": {"x": slot}}
    model = {"version": 1, "talks": {"main": {"spidgets": [command]}}}
    now = datetime.fromisoformat(row["now"])
    session = spidget.load(work_file("values.yaml", json.dumps(model)), clock=lambda: now)
    turn = session.read(row["said"])
    found = turn.slots.get("x")
    if turn.complete:
        return ("right" if _is_expected(found, row["value"]) else "acted on wrongly"), found
    return ("asked" if turn.intent else "rejected"), found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--misses", action="store_true", help="list those of the tuning half")
    arguments = parser.parse_args()
    counts: dict[Part, Counter[str]] = {"tuning": Counter(), "reporting": Counter()}
    for row in csv.DictReader(lines_of("text/values.csv")):
        part, (outcome, found) = part_of(row["said"]), outcome_of(row)
        counts[part][outcome] += 1
        if arguments.misses and part == "tuning" and outcome != "right":
            print(f"  {outcome}: {row['said']!r} gave {found}, not {row['value']}")
    for part, count in counts.items():
        shares = (f"{name} {count[name]} ({count[name] / count.total():.1%})" for name in OUTCOMES)
        print(f"{part}, {count.total()} rows: {', '.join(shares)}")


if __name__ == "__main__":
    main()
