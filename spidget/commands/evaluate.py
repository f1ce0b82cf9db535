"""spidget evaluate: scores the recordings or typed sentences of a manifest."""

from collections.abc import Sequence
from pathlib import Path

from rich.progress import track
from rich.table import Table

from evaluation_ui.driver import evaluate, samples_of
from evaluation_ui.export import CsvStyle, summary_row, utterance_rows, write_files
from evaluation_ui.journal import Journal
from evaluation_ui.kaldi_folder import read_kaldi_folder
from evaluation_ui.manifest import read_manifest
from evaluation_ui.rates import RESULTS, Rate, Summary, summarise_by_group
from evaluation_ui.reports.comparison import compare_runs
from evaluation_ui.reports.page import render_report
from evaluation_ui.setup import Setup, load_setup
from recognizer.errors import SpidgetError
from spidget.commands.arguments import printable
from spidget.commands.terminal import err, out

_ROWS_SHOWN = 25


def run(
    setup: Setup,
    manifest: Path,
    folder: Path,
    snrs: Sequence[float],
    jobs: int,
    scheduler: str | None,
    style: CsvStyle,
) -> bool:
    """Return whether every recording could be read."""
    model = load_setup(setup)[0]
    items = read_kaldi_folder(manifest) if manifest.is_dir() else read_manifest(manifest, model)
    if snrs and any(item.is_typed for item in items):
        raise SpidgetError(f"{manifest}: noise cannot be mixed into typed rows")
    write_files(folder, {})  # A folder that cannot be made should fail now, not after the work.
    total = len(items) * max(len(snrs), 1)
    journal = Journal(folder / ".progress.jsonl", setup)
    progress = track(
        evaluate(setup, items, snrs, jobs, scheduler, journal),
        "Recognizing",
        total=total,
        console=err,
    )
    scored = list(progress)
    summaries = summarise_by_group(scored)
    files = {
        "utterances.csv": style.render(utterance_rows(scored)),
        "summary.csv": style.render([summary_row(summary) for summary in summaries]),
    }
    paths = {item.name: item.audio for item in items}
    files["report.html"] = render_report(
        f"{model.name} on {manifest.name}",
        scored,
        model.settings.reject_below,
        lambda row: samples_of(setup, paths[row.audio], float(row.groups["snr"]) if snrs else None),
    ).encode(errors="replace")
    write_files(folder, files)
    journal.discard()
    faults = dict.fromkeys(row.outcome.error for row in scored if row.outcome.error)
    for fault in faults:
        err.print(printable(f"error: {fault}"))
    print_rates(summaries)
    err.print(f"Wrote {', '.join(files)} to {folder}")
    return not faults


def _print_table(summaries: Sequence[Summary], rates: list[dict[str, Rate | None]]) -> None:
    if not (names := [name for name, rate in rates[0].items() if rate]):
        return
    table = Table("", "sentences", *(f"{RESULTS.get(name, name)} %" for name in names), box=None)
    for summary, own in zip(summaries[:_ROWS_SHOWN], rates, strict=False):
        cells = [
            f"{rate.value:.1f} ({rate.low:.0f}-{rate.high:.0f})" if (rate := own[name]) else ""
            for name in names
        ]
        table.add_row(printable(f"{summary.group} {summary.value}"), str(summary.sentences), *cells)
    out.print(table)


def print_rates(summaries: Sequence[Summary]) -> None:
    _print_table(summaries, [summary.rates for summary in summaries])
    _print_table(summaries, [summary.results for summary in summaries])
    if rightly := summaries[0].rejected_rightly:
        out.print(f"Of the {summaries[0].rejected} rejected, {rightly} were meant to be.")
    if len(summaries) > _ROWS_SHOWN:
        out.print(f"summary.csv has {len(summaries) - _ROWS_SHOWN} more rows.")


def compare(first: Path, second: Path) -> None:
    comparison = compare_runs(first, second)
    out.print(f"A: {first}\nB: {second}\n{comparison.pairs} utterances are in both.")
    if comparison.unpaired:
        err.print(f"warning: left out {comparison.unpaired} that are in only one run")
    table = Table("", "A %", "B %", "only A wrong", "only B wrong", "p", "", box=None)
    for name, test in comparison.tests.items():
        better = "B" if test.only_first > test.only_second else "A"
        verdict = f"{better} is better" if test.p_value < 0.05 else "could be chance"
        figures = (f"{test.first:.1f}", f"{test.second:.1f}", test.only_first, test.only_second)
        table.add_row(name, *map(str, figures), f"{test.p_value:.3g}", verdict)
    out.print(table)
    out.print("p is from McNemar's exact test, two-sided.")
