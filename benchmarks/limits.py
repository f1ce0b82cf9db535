"""Refusals under a memory cap, and cost against size: python -m benchmarks.limits"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import soundfile

import spidget
from benchmarks.sets.material import ROOT, census_names
from dialog.files.list_files import read_list
from recognizer.sound.audio import RATE, read_audio

_CAP_BYTES = 1_500_000_000


def _model(phrases: list[str], **more: Any) -> str:
    slots = {
        "item": {"slotList": "items"},
        "n": {"type": "number", "max": 2000},
        "d": {"type": "digits"},
    }
    command = {"type": "OsrCommand", "intent": "go", "phrases": phrases, "slots": slots}
    return json.dumps(
        {"version": 1, "datapool": {"items": []}, "talks": {"main": {"spidgets": [command]}}} | more
    )


def _refuse(label: str, *arguments: object) -> None:
    started = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-m", "spidget", *map(str, arguments)], capture_output=True, text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (_CAP_BYTES, _CAP_BYTES)),
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"}, check=False,
    )  # fmt: skip
    cause = done.stderr.strip().rpartition(": ")[2][:80]
    print(f"{label}: exit {done.returncode} after {time.perf_counter() - started:.1f} s: {cause}")


def refusals(folder: Path) -> None:
    rules = {"r0": "a"} | {f"r{n}": f"<r{n - 1}> <r{n - 1}>" for n in range(1, 25)}
    models = {
        "YAML aliases": "a0: &a0 [x, x]\n"
        + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 40)),
        "YAML nesting": "[\n" * 1_000_000,
        "template nesting": _model(["(a " * 5000 + ")" * 5000]),
        "rule expansion": _model(["<r24>"], rules=rules),
    }
    for label, text in models.items():
        (folder / "model.yaml").write_text(text)
        _refuse(label, "check", folder / "model.yaml")
    (folder / "list.txt").write_text("ab\n" * 3_000_000)
    _refuse("3 million entries", "check", "car", "--set", f"contacts={folder / 'list.txt'}")
    os.truncate(folder / "list.txt", 5_000_000_000)
    _refuse("a 5 GB list", "check", "car", "--set", f"contacts={folder / 'list.txt'}")
    soundfile.write(folder / "long.flac", np.zeros(3600 * RATE, np.int16), RATE)
    _refuse("an hour of audio", "recognize", "car", folder / "long.flac")


def _scaling(label: str, size: int, prepare: Callable[[int], Callable[[], object]]) -> None:
    seconds = []
    for count in (size, size, 10 * size):  # The first run only warms up.
        work, started = prepare(count), time.process_time()
        work()
        seconds.append(time.process_time() - started)
    print(
        f"{label}, {size} to {10 * size}: {seconds[2] / seconds[1]:.1f} times, {seconds[2]:.2f} s"
    )


def scaling(folder: Path) -> None:
    def written(name: str, text: str) -> Path:
        (folder / name).write_text(text)
        return folder / name

    def cards(count: int) -> Callable[[], object]:
        path = written(
            "a.vcf", "".join(f"BEGIN:VCARD\nFN:{n}\nEND:VCARD\n" for n in census_names(count, 0))
        )
        return lambda: read_list(path)

    def table(count: int) -> Callable[[], object]:
        path = written("a.csv", "name,n\n" + "".join(f"{n},1\n" for n in census_names(count, 0)))
        return lambda: read_list(path)

    def phrases(count: int) -> Callable[[], object]:
        path = written(
            "a.yaml", _model([f"call {name} [now]" for name in census_names(count, count)])
        )
        return lambda: spidget.load(path).read("call somebody")

    def entries(count: int) -> Callable[[], object]:
        session = spidget.load(written("a.yaml", _model(["{item} to {n}"])))
        names = census_names(count, count)
        return lambda: (session.datapool.update(items=names), session.read(f"{names[0]} to 1999"))

    def digits(count: int) -> Callable[[], object]:
        session = spidget.load(written("a.yaml", _model(["dial {d}"])))
        return lambda: session.read("dial " + "one two " * (count // 2))

    def audio(count: int) -> Callable[[], object]:
        session, clip = spidget.load("car"), read_audio(ROOT / "models/demo/call.flac")
        samples = np.pad(clip, (0, count * RATE - len(clip)))
        return lambda: session.hear(samples, RATE)

    _scaling("vCards", 2000, cards)
    _scaling("CSV rows", 10_000, table)
    _scaling("phrases", 300, phrases)
    _scaling("entries beside a range", 500, entries)
    _scaling("number words in a row", 2, digits)
    _scaling("seconds of recording", 30, audio)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        refusals(Path(scratch))
        scaling(Path(scratch))
