"""Requests in people's own words, typed or as synthetic speech, with default settings.

python -m benchmarks.meaning [--spoken [--transcriber NAME]] [--every N] [SET ...]
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import spidget
from benchmarks.sets.material import FLITE, spoken, work_file
from benchmarks.sets.parts import Selection, add_part_argument
from benchmarks.sets.text_sets import (
    Case,
    TextSet,
    as_plain_template,
    intent_set,
    out_of_scope,
    snips_set,
    talk_model,
)
from benchmarks.sets.transcribers import add_transcriber_argument, with_transcriber
from dialog.flow.conversation import Conversation
from dialog.languages import language_for
from dialog.listening.listen import prepare_meaning, warm_up
from dialog.model.loading.loader import load_model
from dialog.slots.source import same_value
from recognizer.sound.audio import read_audio
from spidget.shipped import find_model

SETS = ("hwu64", "banking77", "snips70", "snips10", "stray-banking77", "stray-car")


def model_and_cases(name: str, part: Selection) -> tuple[Path, list[Case]]:
    if name == "stray-car":
        return find_model("car"), out_of_scope(part)
    base = name.removeprefix("stray-")
    text_set = snips_set(int(base[5:])) if base.startswith("snips") else intent_set(base)
    path = text_set.write_model(work_file("any").parent)
    return path, text_set.cases(part) if base == name else out_of_scope(part)


def outcome_of(case: Case, turn: spidget.Turn) -> str:
    """Of "this or that?", only the first choice counts as right."""
    if turn.intent is None:
        return "rejected"
    right = (
        turn.intent == case.intent
        and sorted(slot for slot, _ in case.slots) == sorted(turn.slots)
        and all(same_value(value, turn.slots[slot], language_for()) for slot, value in case.slots)
    )
    return f"{'done' if turn.complete else 'asked'} {'rightly' if right else 'wrongly'}"


def run(name: str, path: Path, cases: Sequence[Case], speak: bool, transcriber: str | None) -> None:
    started = time.perf_counter()
    model = load_model(with_transcriber(path, transcriber))
    (warm_up if speak else prepare_meaning)(model)
    loading, counts, times = time.perf_counter() - started, Counter[str](), []
    for index, case in enumerate(cases):
        said = read_audio(spoken(case.sentence, FLITE[index % 4])) if speak else case.sentence
        conversation = Conversation(model, model.idle_actions())
        started = time.process_time()
        counts[outcome_of(case, conversation.take(said))] += 1
        times.append(1000 * (time.process_time() - started))
    counts["right"] = counts["done rightly"] + counts["asked rightly"]
    kinds = ("right", "done rightly", "done wrongly", "asked wrongly", "rejected")
    rates = ", ".join(f"{kind} {100 * counts[kind] / len(cases):.1f}" for kind in kinds)
    print(
        f"{name} (n={len(cases)}): {rates}; CPU a turn: median {statistics.median(times):.0f} ms, "
        f"p95 {statistics.quantiles(times, n=20)[-1]:.0f} ms; loaded in {loading:.1f} s",
        flush=True,
    )


def loading() -> None:
    """A model of 150 intents with 10 samples each, with an empty cache and then a filled one."""
    sets = [intent_set(name) for name in ("hwu64", "banking77")]
    templates = {
        own["intent"]: own["phrases"] + own["samples"]
        for one in sets
        for own in one.model["talks"]["main"]["spidgets"]
    }
    spare = [as_plain_template(case.sentence) for case in sets[1].all_cases[::30]]
    for number in range(150 - len(templates)):
        templates[f"further{number}"] = spare[10 * number : 10 * number + 10]
    path = TextSet("many", talk_model("many", templates), []).write_model(work_file("any").parent)
    program = (
        "import sys, time, spidget.session as s; "
        "from dialog.model.loading.loader import load_model; "
        "a = time.perf_counter(); m = load_model(s.find_model(sys.argv[1])); "
        "b = time.perf_counter(); s.prepare_meaning(m); "
        "print(f'the model {b - a:.2f} s, the meaning matcher {time.perf_counter() - b:.2f} s')"
    )
    with tempfile.TemporaryDirectory() as cache:
        for start in ("first", "next"):
            print(f"{len(templates)} intents, {start} load: ", end="", flush=True)
            variables = os.environ | {"SPIDGET_CACHE": cache}
            subprocess.run([sys.executable, "-c", program, path], env=variables, check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", help=f"of: {' '.join(SETS)} loading")
    parser.add_argument("--spoken", action="store_true", help="by four synthetic voices in turn")
    parser.add_argument("--every", type=int, default=1, help="use only every n-th sentence")
    add_part_argument(parser)
    add_transcriber_argument(parser)
    arguments = parser.parse_args()
    for name in arguments.sets or SETS:
        if name == "loading":
            loading()
            continue
        path, cases = model_and_cases(name, arguments.part)
        run(name, path, cases[:: arguments.every], arguments.spoken, arguments.transcriber)


if __name__ == "__main__":
    main()
