"""Destination entry among 1,000 to 1,000,000 names: python -m benchmarks.destinations [SIZE ...]

Speech is synthetic, except for the non-native sentences.
"""

import argparse
import csv
import gzip
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np

import spidget
from benchmarks.sets.material import FLITE, SHARED, car_noise, lines_of, spoken, work_file
from benchmarks.sets.parts import add_part_argument, in_part
from benchmarks.sets.tasks import rows_of, small_model
from dialog.flow.alone import decide_alone
from dialog.model.datapool import slot_list
from dialog.understanding.acts import CommandAct
from evaluation_ui.noise import mix
from evaluation_ui.setup import Setup, load_setup
from recognizer.languages.en import SPOKEN_ENGLISH
from recognizer.languages.en.normalise import readings
from recognizer.languages.words import letters_of
from recognizer.sound.audio import RATE, read_audio

_SIZES = (1000, 10_000, 100_000, 1_000_000)
_KINDS = "Street Avenue Road Park Drive Lane Plaza School Market Farm Center Court".split()


def place_names(count: int = _SIZES[-1]) -> list[str]:
    """Real places in a seeded order, then made-up ones. Each size is a prefix of this list."""
    with gzip.open(SHARED / "data/lists/places.tsv.gz", "rt", encoding="utf-8") as file:
        real = [row["name"] for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)]
    chance = random.Random(0)
    chance.shuffle(real)
    names = {letters_of(name): name for name in real}
    first, last = lines_of("lists/first-names.txt"), lines_of("lists/surnames.txt")
    while len(names) < count:
        parts = [chance.choice(first), chance.choice(last), chance.choice(_KINDS)]
        name = " ".join(chance.choice([parts[1:], parts[:2], parts]))
        names.setdefault(letters_of(name), name)
    return list(names.values())[:count]


def _measure(
    label: str, setup: Setup, cases: Sequence[tuple[np.ndarray, str]], every_entry: bool = False
) -> list[bool]:
    model, datapool, _ = load_setup(setup)
    decide_alone(cases[0][0], model, datapool)
    first, in_ten, alike, rejected, seconds = [], 0, 0, 0, 0.0
    everything = patch(
        "recognizer.index.shortlist.candidate_forms",
        lambda index, *_: np.arange(len(index.form_name)),
    )
    with everything if every_entry else nullcontext():
        for samples, name in cases:
            started = time.process_time()
            decision = decide_alone(samples, model, datapool)
            seconds += time.process_time() - started
            guess = decision.best_guess
            chosen = (
                [s.value for s in guess.slots.values()] if isinstance(guess, CommandAct) else []
            )
            listed = [
                span.text
                for h in decision.understood.n_best
                if not h.is_unlisted
                for span in h.spans
            ]
            found = list(dict.fromkeys(chosen + listed)) or [""]
            first.append(found[0] == name)
            in_ten += name in found[:10]
            pairs = ((a, b) for a in readings(found[0]) for b in readings(name))
            alike += not first[-1] and any(SPOKEN_ENGLISH.sound_alike(*pair) for pair in pairs)
            rejected += decision.act is None
    count, audio = len(cases), sum(len(samples) for samples, _ in cases) / RATE
    print(
        f"{label} (n={count}): first {sum(first) / count:.1%}, "
        f"a homophone first {alike / count:.1%}, "
        f"10-best {in_ten / count:.1%}, rejected {rejected / count:.1%}, "
        f"{1000 * seconds / count:.0f} ms each, {seconds / audio:.3f} of the duration",
        flush=True,
    )
    return first


def _in_new_process(model: Path, cache: str, clip: Path) -> str:
    command = [
        sys.executable,
        "-c",
        f"from {__spec__.name} import start; start(*{[str(model), str(clip)]})",
    ]
    return subprocess.check_output(
        command, env=os.environ | {"SPIDGET_CACHE": cache}, text=True
    ).strip()


def start(model: str, clip: str) -> None:
    started = time.perf_counter()
    session: Any = spidget.load(model)
    loaded = time.perf_counter() - started
    session.hear(clip)
    heard = time.perf_counter() - started
    adding = []
    for name in ("Zhivorad Plaza", "Quenneville Hill", "Okafor Bend"):
        started = time.perf_counter()
        session.datapool["entries"].append(name)
        slot_list(session.datapool, "entries")
        adding.append(1000 * (time.perf_counter() - started))
    peak = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
    print(
        f"load {loaded:.1f} s, first result {heard:.1f} s, "
        f"adding an entry {np.median(adding):.0f} ms, {peak:.0f} MB"
    )


def _typed(setup: Setup, names: Sequence[str]) -> None:
    model, datapool, _ = load_setup(setup)
    for kind, texts in (("exact", names), ("one letter doubled", [n[:3] + n[2:] for n in names])):
        started = time.process_time()
        found = [
            decide_alone(f"take me to {text}", model, datapool).slots.get("entry") for text in texts
        ]
        each = 1000 * (time.process_time() - started) / len(names)
        right = np.mean(
            [bool(slot and slot.value == name) for slot, name in zip(found, names, strict=True)]
        )
        print(f"  typed, {kind} (n={len(names)}): {right:.1%} right, {each:.0f} ms each")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=_SIZES)
    parser.add_argument(
        "--utterances", type=int, default=500, help="at a million; a fifth elsewhere"
    )
    parser.add_argument(
        "--times-only", action="store_true", help="a short run, for an idle machine"
    )
    add_part_argument(parser)
    arguments = parser.parse_args()
    names, noise = place_names(), read_audio(car_noise())
    said = in_part(names, arguments.part)[: arguments.utterances]
    clips = [spoken(f"take me to {name}", FLITE[i % len(FLITE)]) for i, name in enumerate(said)]
    cases = [(read_audio(clip), name) for clip, name in zip(clips, said, strict=True)]
    few = cases[: len(cases) // 5]
    with tempfile.TemporaryDirectory(dir=work_file("cache").parent) as cache:
        os.environ["SPIDGET_CACHE"] = cache
        for size in arguments.sizes:
            setup = small_model(
                f"places-{size}", {"go": "take me to {entry} [please]"}, names[:size]
            )
            print(f"{size:,} entries, first start: {_in_new_process(setup.model, cache, clips[0])}")
            print(f"{size:,} entries, next start: {_in_new_process(setup.model, cache, clips[0])}")
            brief = arguments.times_only or size != _SIZES[-1]
            right = _measure("  clean", setup, few if brief else cases)
            if size == _SIZES[-1]:
                _typed(setup, said[: len(few)])
            if brief:
                continue
            slow = cases[: len(cases) // 12]
            print(f"  clean, the first {len(slow)}: first {np.mean(right[: len(slow)]):.1%}")
            _measure("  scoring every entry", setup, slow, every_entry=True)
            noisy = [
                (mix(samples, noise, 12, np.random.default_rng(0)), name) for samples, name in few
            ]
            _measure("  car-like noise at 12 dB", setup, noisy)
            sentences = lines_of("non-native/sentences.txt")
            setup = small_model(
                "hidden", {"go": "{entry}"}, names[: size - len(sentences)] + sentences
            )
            rows = rows_of("non-native", arguments.part)
            real = [
                (read_audio(SHARED / "data/non-native" / row["audio"]), row["text"]) for row in rows
            ]
            _measure("  real non-native sentences", setup, real)


if __name__ == "__main__":
    main()
