"""Error rates with 95% intervals, in total and by group."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from evaluation_ui.scoring import Scored

_Z = 1.959964
ERROR_KINDS = {"SER": "sentence_error", "SDER": "slot_error", "IDER": "intent_error"}
RESULTS = {
    "doneRightly": "done rightly",
    "asked": "asked",
    "rejected": "rejected",
    "doneWrongly": "done wrongly",
}


class Rate(NamedTuple):
    """In percent, beside the counts behind it."""

    value: float
    low: float
    high: float
    errors: int
    total: int


@dataclass(frozen=True)
class Summary:
    group: str
    value: str
    sentences: int
    rates: dict[str, Rate | None]
    rejected: int
    unreadable: int
    results: dict[str, Rate | None]
    """The share of each of RESULTS. They add up to 100."""
    rejected_rightly: int
    """Of the rejected utterances, those that should be."""


def share(errors: int, total: int) -> Rate | None:
    """With Wilson's interval, which stays honest at 0 errors."""
    if not total:
        return None
    centre = (errors + _Z**2 / 2) / (total + _Z**2)
    spread = _Z * math.sqrt(errors * (total - errors) / total + _Z**2 / 4) / (total + _Z**2)
    low, high = max(centre - spread, 0), min(centre + spread, 1)
    return Rate(100 * errors / total, 100 * low, 100 * high, errors, total)


def word_error_rate(rows: Sequence[Scored]) -> Rate | None:
    """Errors come in bursts, so the interval is from a seeded bootstrap over utterances."""
    counts = np.array([counted for row in rows if (counted := row.word_errors)]).reshape(-1, 2)
    errors, total = counts.sum(axis=0).tolist()
    if not total:
        return None
    random = np.random.default_rng(0)
    draws = np.array([random.choice(counts, len(counts)).sum(axis=0) for _ in range(400)])
    low, high = np.percentile(100 * draws[:, 0] / np.maximum(draws[:, 1], 1), [2.5, 97.5])
    return Rate(100 * errors / total, float(low), float(high), errors, total)


def summarise(rows: Sequence[Scored], group: str = "total", value: str = "") -> Summary:
    rates = {}
    for name, kind in ERROR_KINDS.items():
        judged = [wrong for row in rows if (wrong := getattr(row, kind)) is not None]
        rates[name] = share(sum(judged), len(judged))
    rates["WER"] = word_error_rate(rows)
    unreadable = sum(bool(row.outcome.error) for row in rows)
    rejected = sum(not row.outcome.intent for row in rows) - unreadable
    ends = [result for row in rows if (result := row.result)]
    results = {name: share(sum(end == name for end in ends), len(ends)) for name in RESULTS}
    rightly = sum(row.result == "rejected" and row.reference.intent == "" for row in rows)
    return Summary(group, value, len(rows), rates, rejected, unreadable, results, rightly)


def summarise_by_group(rows: Sequence[Scored]) -> list[Summary]:
    """The total first, then each value of each group, in the order that they appear."""
    grouped: dict[str, dict[str, list[Scored]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        for group, value in row.groups.items():
            grouped[group][value].append(row)
    return [summarise(rows)] + [
        summarise(members, group, value)
        for group, values in grouped.items()
        for value, members in values.items()
    ]
