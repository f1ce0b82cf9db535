"""Speed beside PocketSphinx and Moonshine's transcriber: python -m benchmarks.speed

Each runs as a user would run it: unpinned, with no thread settings. Linux only, on an idle machine.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Callable, Iterable, Sequence
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import numpy as np
from packaging.requirements import Requirement

from benchmarks.contestants import CONTESTANTS
from benchmarks.sets.material import ROOT, SHARED, work_file
from benchmarks.sets.parts import Selection, add_part_argument
from benchmarks.sets.tasks import barista
from dialog.flow.alone import decide_alone
from dialog.model.talk_model import TalkModel
from evaluation_ui.manifest import Item
from evaluation_ui.setup import load_setup
from recognizer.languages.en import SPOKEN_ENGLISH
from recognizer.languages.phones import format_phones
from recognizer.networks.encoder import Encoder
from recognizer.sound.audio import RATE, read_audio
from recognizer.sound.voice_activity import find_speech

_COMMAND_SECONDS = (2.5, 3.5)
_PACKAGES = ("recognizer", "dialog", "evaluation_ui", "spidget", "models")


class Run(NamedTuple):
    output: str
    seconds: float
    cpu_seconds: float


def _run(*arguments: object, **variables: str) -> Run:
    environment = {
        name: value
        for name, value in os.environ.items()
        if name != "PYTHONDONTWRITEBYTECODE" and not name.endswith("_NUM_THREADS")
    }
    started, before = time.perf_counter(), os.times()
    output = subprocess.run(
        [sys.executable, *map(str, arguments)],
        env=environment | variables, cwd=ROOT, capture_output=True, text=True, check=True,
    ).stdout  # fmt: skip
    return Run(output, time.perf_counter() - started, sum(os.times()[2:4]) - sum(before[2:4]))


def _jsgf_grammar(model: TalkModel) -> Path:
    """The barista model for PocketSphinx, with our guesses for words outside its dictionary."""
    slots = model.all_commands()[0].shape.slots
    rules = {name: " | ".join(model.items[str(slot.slot_list)]) for name, slot in slots.items()}
    rules |= {name: re.sub(r"{(\w+)}", r"<\1>", rule) for name, rule in model.rules.items()}
    first, second, third = "<size>", "<roast>", "<numberOfShots>"
    any_order = " | ".join(
        f"{a} [{b} [{c}] | {c} [{b}]]"
        for a, b, c in ((first, second, third), (second, first, third), (third, first, second))
    )
    lines = [
        f"public <all> = <order> (a | an) [{any_order}] <coffeeDrink> [with <extras>];",
        *(f"<{name}> = {rule};" for name, rule in rules.items()),
    ]
    text = "\n".join(lines).lower()
    words = filter(
        SPOKEN_ENGLISH.is_guessed, set(re.findall("[a-z']+", re.sub(r"<\w+>|public", "", text)))
    )
    grammar = {
        "jsgf": f"#JSGF V1.0;\ngrammar orders;\n{text}\n",
        "new_words": {word: format_phones(SPOKEN_ENGLISH.pronounce(word)[0][0]) for word in words},
    }
    return work_file("barista-jsgf.json", json.dumps(grammar))


def _floor(items: Sequence[Item]) -> tuple[np.ndarray, float]:
    """Each recording's seconds of speech, and the mean CPU time of an encoder pass over them."""
    found = [find_speech(read_audio(item.audio)) for item in items]
    trimmed = [speech.samples for speech in found if speech]
    encoder = Encoder()
    encoder.encode(trimmed[0])
    started = time.process_time()
    for samples in trimmed:
        encoder.encode(samples)
    each = (time.process_time() - started) / len(trimmed)
    return np.array([len(speech.samples) / RATE if speech else 0 for speech in found]), each


def race(part: Selection, every: int) -> None:
    task = next(barista(SHARED, part))
    model, datapool, _ = load_setup(task.setup)
    items, grammar = task.items[::every], _jsgf_grammar(model)
    lengths, floor = _floor(items)
    timed = (_COMMAND_SECONDS[0] <= lengths) & (lengths <= _COMMAND_SECONDS[1])
    timed[0] = False  # The first result belongs to the start-up.
    print(f"{len(items)} recordings, {timed.sum()} with 3 s of speech. Floor {1000 * floor:.0f} ms")
    ours = None
    for name in CONTESTANTS:
        command = ("-m", "benchmarks.contestants", name, task.setup.model, grammar)
        _run(*command, items[0].audio)
        run = _run(*command, *(item.audio for item in items))
        heard, wall, cpu = zip(*map(json.loads, run.output.splitlines()), strict=True)
        right = 0
        for slots, item in zip(heard, items, strict=True):
            if isinstance(slots, str):  # A peer's transcript goes through our matchers.
                found = decide_alone(slots, model, datapool).slots
                slots = {slot: filled.value for slot, filled in found.items()}
            right += slots == {k: v for k, v in (item.reference.slots or {}).items() if v}
        median, p95 = np.quantile(np.array(wall)[timed], [0.5, 0.95])
        steady, figures = np.mean(cpu[1:]), np.array([run.cpu_seconds, median, p95])
        ours = figures if ours is None else ours
        print(
            f"{name}: {right / len(items):.1%} exact, CPU {run.cpu_seconds:.1f} s with start-up, "
            f"steady {1000 * steady:.0f} ms or {steady / floor:.2f} floors, "
            f"latency median {1000 * median:.0f} ms, p95 {1000 * p95:.0f} ms. "
            f"Ours over this, for CPU, median and p95: {(ours / figures).round(2).tolist()}",
            flush=True,
        )


def starts() -> None:
    clips = sorted((ROOT / "models" / "demo").glob("*.flac"))
    recognize = ("recognize", "car", ROOT / "models" / "demo" / "call.flac")
    with tempfile.TemporaryDirectory() as empty:
        first = _run("-m", "spidget", *recognize, SPIDGET_CACHE=empty)
    print(f"the very first start, to a result: {first.seconds:.1f} s")
    for arguments in (recognize, ("--help",), ("check", "car"), ("check", "barista")):
        seconds = [_run("-m", "spidget", *arguments).seconds for _ in range(6)][1:]
        print(f"spidget {' '.join(map(str, arguments[:2]))}, warm: {np.median(seconds):.2f} s")
    program = (
        "import spidget, sys; session = spidget.load('car'); [*map(session.hear, sys.argv[1:])]; "
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    stray = sorted((SHARED / "data" / "non-native" / "audio").iterdir())[:20]
    peak = int(_run("-c", program, *clips, *stray).output) / 1024
    print(f"peak memory of the car model, over commands and stray speech: {peak:.0f} MB")


def installed_size() -> None:
    def size(files: Iterable[Path]) -> int:
        return sum(file.stat().st_size for file in files if file.is_file())

    sizes = {"spidget": size(file for folder in _PACKAGES for file in (ROOT / folder).rglob("*"))}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    wanted = [Requirement(line).name for line in project["dependencies"]]
    for name in wanted:
        package = metadata.distribution(name)
        sizes[package.name] = size(Path(str(file.locate())) for file in package.files or ())
        for needed in map(Requirement, package.requires or ()):
            if needed.name not in wanted and (not needed.marker or needed.marker.evaluate()):
                wanted.append(needed.name)
    largest = sorted(sizes, key=lambda name: -sizes[name])[:5]
    parts = ", ".join(f"{name} {sizes[name] / 1e6:.0f}" for name in [*largest, "spidget"])
    print(f"installed: {sum(sizes.values()) / 1e6:.0f} MB in {len(sizes)} packages ({parts})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help="of: race starts size")
    parser.add_argument("--every", type=int, default=1, help="use only every n-th recording")
    add_part_argument(parser)
    arguments = parser.parse_args()
    sections: dict[str, Callable[[], None]] = {
        "race": lambda: race(arguments.part, arguments.every),
        "starts": starts,
        "size": installed_size,
    }
    for name in arguments.sections or sections:
        sections[name]()


if __name__ == "__main__":
    main()
