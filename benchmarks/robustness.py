"""Noise, the front end, speakers, rooms and disfluencies.

python -m benchmarks.robustness --data DATA [SECTION ...]
"""

import argparse
import json
import os
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from itertools import islice, product
from multiprocessing import Pool
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
from matplotlib.figure import Figure

from benchmarks.conditions import disfluencies, rooms
from benchmarks.sets.material import car_noise, work_file
from benchmarks.sets.parts import Selection, add_part_argument
from benchmarks.sets.tasks import barista, barista_in_noise, real
from evaluation_ui.driver import evaluate, samples_of
from evaluation_ui.rates import summarise, summarise_by_group
from evaluation_ui.scoring import Scored

_RHINO_IN_KITCHEN = dict(zip(range(6, 25, 3), (96, 97, 98, 99, 99, 99, 99), strict=True))
_STEP_CONDITIONS = {"kitchen": 6, "babble": 9, "car": 3}
_SOFT = 0.02
_VOICE = "recognizer.sound.voice_activity"
_STEPS: dict[str, tuple[dict[str, bool], Callable[[], AbstractContextManager[Any]]]] = {
    "default": ({}, nullcontext),
    "no spectral subtraction": ({"spectralSubtraction": False}, nullcontext),
    "no crowd trimming": ({"crowdTrimming": False}, nullcontext),
    "no further hearing of close calls": ({}, lambda: patch("recognizer.tuning.CLOSE_CALL", 0)),
    "no level normalisation": ({}, lambda: patch(f"{_VOICE}._levelled", lambda audio: audio)),
    "SNR normalisation": ({"snrNormalisation": True}, nullcontext),
}
_ACTS_ON_CLEAN = ("no level normalisation", "SNR normalisation")


def _exact(rows: Sequence[Scored]) -> float:
    return 100 * float(np.mean([not row.failed for row in rows]))


def noise(data: Path, part: Selection, every: int, jobs: int) -> None:
    figure = Figure((6.4, 3.8), layout="constrained")
    axes = figure.subplots(subplot_kw={"xlabel": "SNR, dB", "ylabel": "all slots right, %"})
    clean = next(barista(data, part))
    rows = list(evaluate(clean.setup, clean.items[::every], (), jobs))
    print(f"clean (n={len(rows)}): exact {_exact(rows):.1f}", flush=True)
    for task in barista_in_noise(data, part):
        rows = list(evaluate(task.setup, task.items[::every], task.snrs, jobs))
        exact = [_exact([row for row in rows if row.groups["snr"] == f"{s:g}"]) for s in task.snrs]
        figures = ", ".join(
            f"{s} dB {value:.1f}" for s, value in zip(task.snrs, exact, strict=True)
        )
        print(
            f"{task.name} (n={len(rows)}): {figures}; "
            f"mean {np.mean(exact):.2f}, rejected {summarise(rows).rejected}",
            flush=True,
        )
        axes.plot(task.snrs, exact, marker="o", label=task.name)
    axes.plot(
        *zip(*_RHINO_IN_KITCHEN.items(), strict=True), "k:", label="Rhino, kitchen, as published"
    )
    axes.set_xticks(range(0, 25, 3))
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(plot := work_file("snr.png"), dpi=110)
    print(f"Wrote {plot}")


def _with_step(data: Path, part: Selection, every: int, step: str, condition: str) -> float | None:
    settings, patched = _STEPS[step]
    noisy = {task.name: task for task in barista_in_noise(data, part)}
    task = noisy.get(condition) or next(barista(data, part))
    # Mixing sets the level and lowers the SNR, which leaves some steps nothing to do.
    if step != "default" and (condition in noisy) == (step in _ACTS_ON_CLEAN):
        return None
    text = f"{task.setup.model.read_text()}\nsettings: {json.dumps(settings)}\n"
    setup = replace(task.setup, model=work_file(f"steps/{step}-{condition}.yaml", text))
    softly = patch("evaluation_ui.driver.samples_of", lambda *given: _SOFT * samples_of(*given))
    snrs = [_STEP_CONDITIONS[condition]] if condition in noisy else []
    with patched(), softly if condition == "soft" else nullcontext():
        return _exact(list(evaluate(setup, task.items[:: 2 * every], snrs)))


def steps(data: Path, part: Selection, every: int, jobs: int) -> None:
    conditions = [*_STEP_CONDITIONS, "clean", "soft"]
    with Pool(jobs) as pool:
        cells = [(data, part, every, *cell) for cell in product(_STEPS, conditions)]
        results = iter(pool.starmap(_with_step, cells, chunksize=1))
    print(f"exact, on every second recording, in: {conditions}, at {_STEP_CONDITIONS} dB")
    for step in _STEPS:
        row = (
            "" if value is None else f"{value:.1f}" for value in islice(results, len(conditions))
        )
        print(f"| {step} | {' | '.join(row)} |", flush=True)


def speakers(data: Path, part: Selection, every: int, jobs: int) -> None:
    for task, snrs in product(islice(real(data, part), 2), ([], [6])):
        setup = replace(task.setup, noise=car_noise())
        rows = list(evaluate(setup, task.items[::every], snrs, jobs))
        print(f"{task.name}, {'car-like noise at 6 dB' if snrs else 'clean'}: errors by")
        for group in ("gender", "speaker"):
            counts = [
                f"{summary.value} {rate.errors}/{rate.total}"
                for summary in summarise_by_group(rows)
                if summary.group == group and (rate := summary.rates["SDER"])
            ]
            print(f"    {group}: {', '.join(counts)}", flush=True)


def main() -> None:
    sections = {f.__name__: f for f in (noise, steps, speakers)}
    sections |= {"rooms": rooms.run, "disfluencies": disfluencies.run}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"of: {' '.join(sections)}")
    parser.add_argument("--data", type=Path, required=True, help="the corpora of docs/training.md")
    parser.add_argument("--every", type=int, default=1, help="use only every n-th recording")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    add_part_argument(parser)
    arguments = parser.parse_args()
    for name in arguments.sections or sections:
        sections[name](arguments.data, arguments.part, arguments.every, arguments.jobs)


if __name__ == "__main__":
    main()
