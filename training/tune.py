"""Fits the numbers of every tuning.py in recognizer/ and dialog/ on the benchmarks' tuning parts.

python -m training.tune --data DATA [NAME or GROUP ...]
"""

import argparse
import hashlib
import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from training.fitting.constants import ROOT, Constant, Values, chosen, find_constants, write_values
from training.fitting.sets import SETS, TuningSet
from training.fitting.trial import Tally, run_trial

COSTS = {
    "right": 0.0,
    "question": 1.0,
    "wrong question": 2.0,
    "rejected": 3.0,
    "wrong action": 30.0,
    "CPU seconds": 0.2,
}
"""In needless questions."""
_TIMING_NOISE = 0.15
_MAX_STEPS = 6
_N_BESTS_KEPT = 12


def loss(tally: Tally) -> float:
    return sum(COSTS[name] * amount for name, amount in tally.items())


def improves(new: Tally, old: Tally) -> bool:
    """By more than one utterance's luck, and more than timing varies by itself."""
    noise = _TIMING_NOISE * COSTS["CPU seconds"] * old.get("CPU seconds", 0)
    return loss(new) < loss(old) - COSTS["question"] - noise


def coordinate_search(
    constants: Sequence[Constant], trial: Callable[[Values], Tally], rounds: int
) -> Values:
    """Move one number at a time for as long as that helps. Return those that moved."""
    moved: Values = {}
    best = trial(moved)
    for _ in range(rounds):
        before = moved
        for constant in constants:
            name = constant.full_name
            start = moved.get(name, constant.value)
            for up in (True, False):
                for _ in range(_MAX_STEPS):
                    value = moved.get(name, constant.value)
                    tried = {**moved, name: constant.step(value, up)}
                    if tried[name] == value or not improves(tally := trial(tried), best):
                        break
                    moved, best = tried, tally
                if moved.get(name, constant.value) != start:
                    break
        if moved == before:
            break
    return moved


def _hash(content: object) -> str:
    return hashlib.sha256(repr(content).encode()).hexdigest()[:16]


def _hash_of_files(*folders: str) -> str:
    files = sorted(file for folder in folders for file in (ROOT / folder).rglob("*.*"))
    kept = (file for file in files if file.is_file() and "__pycache__" not in file.parts)
    return _hash([hashlib.sha256(file.read_bytes()).digest() for file in kept])


class Trials:
    """Each result is kept in `work`, so a search that was stopped catches up at once."""

    def __init__(self, sets: Sequence[TuningSet], work: Path) -> None:
        work.mkdir(parents=True, exist_ok=True)
        self._sets, self._work, self._recognizer = sets, work, _hash_of_files("recognizer")
        code = _hash_of_files("dialog", "evaluation_ui", "training", "models")
        material = [(s.setup.model.read_bytes(), s.setup.noise, s.snr, s.cases) for s in sets]
        self._file = work / f"trials-{_hash((self._recognizer, code, material))}.json"
        self._known = json.loads(self._file.read_text()) if self._file.exists() else {}

    def __call__(self, values: Values) -> Tally:
        if (key := json.dumps(values, sort_keys=True)) not in self._known:
            self._known[key] = run_trial(values, self._sets, self._n_bests(values))
            draft = self._file.with_suffix(".part")
            draft.write_text(json.dumps(self._known, indent=1))
            draft.replace(self._file)
        tally = self._known[key]
        counts = ", ".join(f"{name} {tally[name]:g}" for name in COSTS if name in tally)
        print(f"loss {loss(tally):.1f} ({counts}) with {key}", flush=True)
        return tally

    def _n_bests(self, values: Values) -> Path:
        files = sorted(self._work.glob("n-bests-*.pickle"), key=lambda file: file.stat().st_mtime)
        for old in files[:-_N_BESTS_KEPT]:
            old.unlink()
        own = sorted(item for item in values.items() if item[0].startswith("recognizer."))
        return self._work / f"n-bests-{_hash((self._recognizer, own))}.pickle"


def _positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", help="constants, groups or packages (default: all)")
    add("--list", action="store_true", help="show the groups and their constants, and stop")
    add("--data", type=Path, default=Path("DATA"), help="the corpora of docs/training.md")
    add("--sets", nargs="+", choices=SETS, default=list(SETS), help="default: all")
    add("--every", type=_positive, default=1, help="use only every n-th utterance")
    add("--rounds", type=_positive, default=2, help="passes over the constants (default: 2)")
    add("--work", type=Path, default=ROOT / "results" / "tuning", help="for the checkpoints")
    add("--write", action="store_true", help="put the fitted values into their files")
    return parser.parse_args()


def main() -> None:
    arguments = _arguments()
    constants = chosen(find_constants(), arguments.names)
    if arguments.list:
        for (package, group), members in groupby(constants, lambda c: (c.package, c.group)):
            print(f"{package}, {group}: {' '.join(c.name for c in members)}")
        return
    sets = [
        replace(one, cases=one.cases[:: arguments.every])
        for name in arguments.sets
        for one in SETS[name](arguments.data)
    ]
    print(f"{len(constants)} constants, {sum(len(one.cases) for one in sets)} utterances")
    moved = coordinate_search(constants, Trials(sets, arguments.work), arguments.rounds)
    for constant in (c for c in constants if c.full_name in moved):
        print(f"{constant.full_name}: {constant.value} -> {moved[constant.full_name]}")
    if not moved:
        print("No step improves on the present values.")
    elif arguments.write:
        write_values(moved)
        print("The values are written.")
    else:
        print("Run it again with --write to keep them.")


if __name__ == "__main__":
    main()
