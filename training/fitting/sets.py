"""The utterances that training.tune fits on: the tuning parts of the benchmark sets.

To add a set, write a function that yields TuningSets, and put it into SETS.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmarks.destinations import place_names
from benchmarks.sets import tasks
from benchmarks.sets.material import FLITE, lines_of, spoken
from benchmarks.sets.parts import Selection, in_part
from evaluation_ui.manifest import Reference
from evaluation_ui.setup import Setup
from spidget.shipped import find_model

_SNRS = {"kitchen": 9, "babble": 12, "car": 3}
_INDEXED_PLACES, _SAID_PLACES = 30_000, 200


@dataclass(frozen=True)
class TuningSet:
    name: str
    setup: Setup
    cases: list[tuple[str | Path, Reference]]
    """Typed text or a recording, and what it should give."""
    snr: float | None = None


Source = Callable[[Path], Iterator[TuningSet]]
"""It is given the folder of the training corpora."""


def _of_task(task: tasks.Task, snr: float | None) -> TuningSet:
    return TuningSet(task.name, task.setup, [(i.audio, i.reference) for i in task.items], snr)


def _benchmark(section: Callable[[Path, Selection], Iterator[tasks.Task]]) -> Source:
    def sets(data: Path) -> Iterator[TuningSet]:
        for task in section(data, "tuning"):
            yield from [_of_task(task, snr) for snr in task.snrs] or [_of_task(task, None)]

    return sets


def _noise(data: Path) -> Iterator[TuningSet]:
    for task in tasks.barista_in_noise(data, "tuning"):
        yield _of_task(task, _SNRS[task.name])


def _places(_: Path) -> Iterator[TuningSet]:
    names = place_names(_INDEXED_PLACES)
    setup = tasks.small_model("places-tuning", {"go": "take me to {entry} [please]"}, names)
    heard, typed = TuningSet("places", setup, []), TuningSet("mistyped places", setup, [])
    for index, name in enumerate(in_part(names[:_SAID_PLACES], "tuning")):
        reference = Reference(intent="go", slots={"entry": name})
        heard.cases.append((spoken(f"take me to {name}", FLITE[index % len(FLITE)]), reference))
        typed.cases.append((f"take me to {name[:3]}{name[2:]}", reference))
    yield from (heard, typed)


def _stray_text(_: Path) -> Iterator[TuningSet]:
    texts = in_part(lines_of("text/out-of-scope.txt"), "tuning")
    rejected = Reference(intent="", slots={})
    yield TuningSet("stray text", Setup(find_model("car")), [(text, rejected) for text in texts])


SETS: dict[str, Source] = {
    "barista": _benchmark(tasks.barista),
    "noise": _noise,
    "paper": _benchmark(tasks.paper),
    "names": _benchmark(tasks.names),
    "unlisted": _benchmark(tasks.unlisted),
    "real": _benchmark(tasks.real),
    "stray": _benchmark(tasks.stray),
    "places": _places,
    "stray-text": _stray_text,
}
