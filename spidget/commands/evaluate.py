"""spidget evaluate: scores the recordings of a manifest."""

from collections.abc import Sequence
from pathlib import Path

from rich.progress import track
from rich.table import Table

from evaluation_ui.driver import evaluate
from evaluation_ui.export import CsvStyle, summary_row, utterance_rows, write_files
from evaluation_ui.manifest import read_manifest
from evaluation_ui.rates import Summary, summarise_by_group
from evaluation_ui.setup import Setup, load_setup
from spidget.commands.terminal import err, out, printable

_ROWS_SHOWN = 25


def run(
    setup: Setup, manifest: Path, folder: Path, snrs: Sequence[float], jobs: int, style: CsvStyle
) -> bool:
    """Return whether every recording could be read."""
    items = read_manifest(manifest, load_setup(setup)[0])
    write_files(folder, {})  # A folder that cannot be made should fail now, not after the work.
    total = len(items) * max(len(snrs), 1)
    progress = track(evaluate(setup, items, snrs, jobs), "Recognizing", total=total, console=err)
    scored = list(progress)
    summaries = summarise_by_group(scored)
    files = {
        "utterances.csv": style.render(utterance_rows(scored)),
        "summary.csv": style.render([summary_row(summary) for summary in summaries]),
    }
    write_files(folder, files)
    faults = dict.fromkeys(row.outcome.error for row in scored if row.outcome.error)
    for fault in faults:
        err.print(printable(f"error: {fault}"))
    print_rates(summaries)
    err.print(f"Wrote {', '.join(files)} to {folder}")
    return not faults


def print_rates(summaries: Sequence[Summary]) -> None:
    names = [name for name, rate in summaries[0].rates.items() if rate]
    table = Table("", "sentences", *(f"{name} %" for name in names), box=None)
    for summary in summaries[:_ROWS_SHOWN]:
        rates = [summary.rates[name] for name in names]
        cells = [
            f"{rate.value:.1f} ({rate.low:.0f}-{rate.high:.0f})" if rate else "" for rate in rates
        ]
        table.add_row(printable(f"{summary.group} {summary.value}"), str(summary.sentences), *cells)
    out.print(table)
    if len(summaries) > _ROWS_SHOWN:
        out.print(f"summary.csv has {len(summaries) - _ROWS_SHOWN} more rows.")
