"""The results page: one HTML file that needs no script and nothing beside it."""

import base64
import io
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import soundfile

from dialog.model.secret import MASK
from evaluation_ui.rates import RESULTS, summarise_by_group
from evaluation_ui.rendering import render
from evaluation_ui.reports import analysis
from evaluation_ui.scoring import Scored
from recognizer.errors import AudioError
from recognizer.sound.audio import RATE

_FAILURES_SHOWN = 100
_GROUP_ROWS_SHOWN = 200


def _data_url(row: Scored, samples_of: Callable[[Scored], np.ndarray]) -> str | None:
    if row.is_typed or row.outcome.hypothesis == MASK:
        return None
    try:
        samples = samples_of(row)
    except AudioError:
        return None
    if not len(samples):
        return None
    packed = io.BytesIO()
    soundfile.write(packed, np.clip(samples, -1, 1), RATE, format="MP3")
    return f"data:audio/mpeg;base64,{base64.b64encode(packed.getvalue()).decode()}"


def render_report(
    title: str,
    rows: Sequence[Scored],
    threshold: float,
    samples_of: Callable[[Scored], np.ndarray],
    **served: Any,
) -> str:
    """`served` holds what only the live page shows: its navigation, exports and retries."""
    total, *groups = summarise_by_group(rows)
    failures = [row for row in rows if row.failed]
    failures += [row for row in rows if row.sentence_error and not row.failed]
    return render(
        "report.html",
        title=title,
        total=total,
        results=RESULTS,
        groups=groups[:_GROUP_ROWS_SHOWN],
        more_groups=len(groups[_GROUP_ROWS_SHOWN:]),
        intent_confusions=analysis.intent_confusions(rows)[:30],
        slot_confusions=analysis.slot_confusions(rows)[:30],
        by_snr=analysis.errors_by_snr(rows),
        trade_off=analysis.rejection_trade_off(rows, threshold),
        failure_count=len(failures),
        failures=[(row, _data_url(row, samples_of)) for row in failures[:_FAILURES_SHOWN]],
        **served,
    )
