"""Whether a result changes when its recording begins a few milliseconds later.

python -m benchmarks.offsets --data DATA
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.sets import tasks
from benchmarks.sets.parts import Selection, add_part_argument
from dialog.flow.alone import decide_alone
from evaluation_ui.manifest import read_manifest
from evaluation_ui.setup import Setup, load_setup
from recognizer.sound.audio import RATE, read_audio
from spidget.shipped import MODELS, find_model

_MILLISECONDS = (0, 3, 8, 13, 21, 29)
_MOST = 40


def _tasks(data: Path, part: Selection) -> Iterator[tasks.Task]:
    car = Setup(find_model("car"))
    clips = read_manifest(MODELS / "demo" / "manifest.csv", load_setup(car)[0])
    yield tasks.Task("the demo's clips, synthetic", car, clips)
    yield from tasks.barista(data, part)
    yield from tasks.real(data, part)


def _result(samples: np.ndarray, setup: Setup) -> str:
    decision = decide_alone(samples, *load_setup(setup)[:2])
    return repr(
        (decision.is_sure, decision.command and decision.command.shape.intent, decision.values)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the corpora of docs/training.md")
    add_part_argument(parser)
    arguments = parser.parse_args()
    for task in _tasks(arguments.data, arguments.part):
        items, changed = task.items[:: len(task.items) // _MOST + 1], 0
        for item in items:
            samples = read_audio(item.audio)
            delayed = (np.pad(samples, (ms * RATE // 1000, 0)) for ms in _MILLISECONDS)
            changed += len({_result(one, task.setup) for one in delayed}) > 1
        print(f"{task.name}: {changed} of {len(items)} change", flush=True)


if __name__ == "__main__":
    main()
