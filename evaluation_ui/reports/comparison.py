"""Compares two runs over the same recordings."""

import math
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from dialog.files.tables import read_table
from recognizer.errors import SpidgetError

_COLUMNS = {"SER": "sentenceError", "SDER": "slotError", "IDER": "intentError"}
_READ = ("audio", "text", "snr", "result", *_COLUMNS.values())


@dataclass(frozen=True)
class PairedTest:
    first: float
    second: float
    only_first: int
    only_second: int
    p_value: float


@dataclass(frozen=True)
class Comparison:
    pairs: int
    unpaired: int
    tests: dict[str, PairedTest]


def mcnemar(only_first: int, only_second: int) -> float:
    """The two-sided chance of so uneven a split of the disagreements, if the runs are as good."""
    total = only_first + only_second
    tail = sum(math.comb(total, n) for n in range(min(only_first, only_second) + 1))
    return min(2 * tail / 2**total, 1.0)


def _read_run(run: Path) -> dict[tuple[str, str, int], dict[str, str]]:
    path = run / "utterances.csv" if run.is_dir() else run
    table = read_table(path, ["audio"])
    if any(table.column(name) is None for name in _COLUMNS.values()):
        raise SpidgetError(f"{path}: not the utterances.csv of an evaluation")
    columns = {name: table.column(name) for name in _READ}
    rows, seen = {}, Counter[tuple[str, str]]()
    for line, cells in table.rows:
        row = {name: "" if index is None else cells[index] for name, index in columns.items()}
        for name in _COLUMNS.values():
            if row[name] not in ("", "0", "1"):
                raise SpidgetError(
                    f"{path}:{line}: {name} must be 0, 1 or empty, not {row[name]!r}"
                )
        row["doneWrongly"] = row["result"] and str(int(row["result"] == "doneWrongly"))
        if row["audio"] or row["result"]:
            key = row["audio"] or row["text"], row["snr"]
            seen[key] += 1
            rows[(*key, seen[key])] = row
    return rows


def compare_runs(first: Path, second: Path) -> Comparison:
    runs = _read_run(first), _read_run(second)
    shared = runs[0].keys() & runs[1].keys()
    if not shared:
        raise SpidgetError(f"{first} and {second} have no recording at the same SNR in common")
    tests = {}
    for name, column in (_COLUMNS | {"done wrongly": "doneWrongly"}).items():
        counts = Counter(runs[0][key][column] + runs[1][key][column] for key in shared)
        both, only_first, only_second = counts["11"], counts["10"], counts["01"]
        if judged := counts["00"] + both + only_first + only_second:
            rates = 100 * (both + only_first) / judged, 100 * (both + only_second) / judged
            tests[name] = PairedTest(
                *rates, only_first, only_second, mcnemar(only_first, only_second)
            )
    return Comparison(len(shared), len(runs[0].keys() ^ runs[1].keys()), tests)
