"""What a report shows beyond the rates: confusions, errors by SNR, and the cost of rejecting."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from evaluation_ui.rates import ERROR_KINDS, summarise
from evaluation_ui.scoring import Scored, intents_of

_SNR_BIN_DB = 10


@dataclass(frozen=True)
class Chart:
    x_label: str
    lines: dict[str, list[tuple[float, float]]]
    marker: float | None = None


def intent_confusions(rows: Sequence[Scored]) -> list[tuple[tuple[str, ...], int]]:
    pairs = (
        (
            ", ".join(intents_of(row.reference)) or "(reject)",
            ", ".join(intents_of(row.outcome)) or "(rejected)",
        )
        for row in rows
        if row.intent_error and not row.outcome.error
    )
    return Counter[tuple[str, ...]](pairs).most_common()


def slot_confusions(rows: Sequence[Scored]) -> list[tuple[tuple[str, ...], int]]:
    counts = Counter[tuple[str, ...]]()
    for row in rows:
        if row.slot_error and row.outcome.intent:
            for name, expected, found in row.slot_differences:
                counts[name, expected or "(absent)", found or "(missing)"] += 1
    return counts.most_common()


def errors_by_snr(rows: Sequence[Scored]) -> Chart | None:
    """By the SNR that noise was mixed in at, or else by each recording's estimate."""
    bins: dict[float, list[Scored]] = defaultdict(list)
    try:
        for row in rows:
            bins[float(row.groups["snr"])].append(row)
        label = "SNR, dB"
    except (KeyError, ValueError):
        bins.clear()
        for row in rows:
            if row.outcome.estimated_snr is not None:
                bins[round(row.outcome.estimated_snr / _SNR_BIN_DB) * _SNR_BIN_DB].append(row)
        label = "estimated SNR, dB"
    summaries = [(snr, summarise(members)) for snr, members in sorted(bins.items())]
    lines = {
        name: points
        for name in ERROR_KINDS
        if (points := [(snr, rate.value) for snr, s in summaries if (rate := s.rates[name])])
    }
    return Chart(label, lines) if lines else None


def rejection_trade_off(rows: Sequence[Scored], threshold: float) -> Chart | None:
    """What other values of rejectBelow would have given on these recordings."""
    alone = [row for row in rows if row.outcome.acceptance is not None]
    judged = [row for row in alone if row.reference.intent is not None and not row.outcome.error]
    guesses = []
    for row in judged:
        intent, slots = row.outcome.best_guess
        wrong = replace(row, outcome=replace(row.outcome, intent=intent, slots=slots)).failed
        guesses.append(
            ((row.outcome.acceptance or 0.0) if intent else -1.0, wrong, bool(row.reference.intent))
        )
    commands = sum(is_command for _, _, is_command in guesses)
    lines: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for level in (step / 20 for step in range(21) if guesses):
        accepted_wrongly = sum(wrong and score >= level for score, wrong, _ in guesses)
        lines["wrong results accepted"].append((level, 100 * accepted_wrongly / len(guesses)))
        if commands:
            lost = sum(is_command and score < level for score, _, is_command in guesses)
            lines["commands rejected"].append((level, 100 * lost / commands))
    return Chart("rejectBelow", dict(lines), threshold) if lines else None
