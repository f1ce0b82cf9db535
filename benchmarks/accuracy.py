"""Accuracy, rejection and list changes, beside Tables 2 to 4 of Ranzenberger et al.

python -m benchmarks.accuracy --data DATA [SECTION ...]
"""

import argparse
import os
import re
import statistics
import time
from collections.abc import Sequence
from pathlib import Path

import spidget
from benchmarks.sets.material import census_names, spoken, work_file
from benchmarks.sets.parts import add_part_argument
from benchmarks.sets.tasks import SECTIONS, Task
from evaluation_ui.driver import evaluate
from evaluation_ui.export import CsvStyle, utterance_rows
from evaluation_ui.rates import summarise, summarise_by_group
from evaluation_ui.scoring import Scored
from recognizer.languages.en import SPOKEN_ENGLISH

_PAPER = {
    "contacts": "Table 4, human speakers: SER 52.0, SDER 34.8, IDER 11.6",
    "radio": "Table 4, human speakers: SER 20.4, SDER 8.0, IDER 1.6",
    "dictation, 0 names": "Table 3, test-clean: WER 5.91",
    "dictation, 120 names": "Table 3, test-clean: WER 5.93",
}
_PAPER_SECONDS = {25: 7, 40: 12, 80: 12, 120: 14, 10_000: None}


def list_changes() -> None:
    """From the assignment until the list is compiled for the search."""
    session = spidget.load("car")
    session.hear(spoken("call Alisa McGee", "slt"))
    session.datapool["contacts"] = ["Zhivorad Quenneville"]  # Loads the G2P model.
    for size, seconds in _PAPER_SECONDS.items():
        times = []
        for seed in range(5):
            names = census_names(size, seed=size + seed)
            SPOKEN_ENGLISH.pronounce.cache_clear()
            started = time.perf_counter()
            session.datapool["contacts"] = names
            times.append(1000 * (time.perf_counter() - started))
        paper = f"   | paper, Table 2: {seconds} s" if seconds else ""
        print(
            f"swap in {size} names: median {statistics.median(times):.0f} ms, "
            f"worst {max(times):.0f} ms{paper}"
        )


def _line(label: str, rows: Sequence[Scored]) -> str:
    def percent(count: int) -> str:
        return f"{100 * count / len(rows):.1f}"

    summary = summarise(rows)
    if all(row.reference.intent == "" for row in rows):
        accepted = [row.outcome for row in rows if row.outcome.intent]
        figures = (
            f"accepted {percent(len(accepted))}, "
            f"without a question {percent(sum(not o.needs_confirmation for o in accepted))}, "
            f"reported as unlisted {percent(sum(r.outcome.rejection == 'unlisted' for r in rows))}"
        )
    else:
        rates = [f"{name} {rate.value:.2f}" for name, rate in summary.rates.items() if rate]
        asked = sum(row.outcome.needs_confirmation for row in rows)
        figures = ", ".join(
            [*rates, f"rejected {percent(summary.rejected)}", f"asked {percent(asked)}"]
        )
    return f"{label} (n={len(rows)}): {figures}"


def run(task: Task, every: int, jobs: int) -> None:
    rows = list(evaluate(task.setup, task.items[::every], task.snrs, jobs))
    name = re.sub(r"\W+", "-", task.name)
    work_file(f"{name}.csv").write_bytes(CsvStyle().render(utterance_rows(rows)))
    paper = next(
        (f"   | paper, {text}" for key, text in _PAPER.items() if task.name.startswith(key)), ""
    )
    print(_line(task.name, rows) + paper, flush=True)
    for group in summarise_by_group(rows)[1:]:
        if group.sentences < len(rows) and group.group != "speaker":
            members = [row for row in rows if row.groups[group.group] == group.value]
            print(_line(f"    {group.group} {group.value}", members), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"of: changes {' '.join(SECTIONS)}")
    parser.add_argument(
        "--data", type=Path, required=True, help="the corpora, for their test speakers"
    )
    parser.add_argument("--every", type=int, default=1, help="use only every n-th recording")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    add_part_argument(parser)
    arguments = parser.parse_args()
    print("Rates are in percent. Sections paper, espeak, names and unlisted use synthetic speech.")
    for section in arguments.sections or ["changes", *SECTIONS]:
        if section == "changes":
            list_changes()
            continue
        for task in SECTIONS[section](arguments.data, arguments.part):
            run(task, arguments.every, arguments.jobs)


if __name__ == "__main__":
    main()
