"""Counts which phones the model mistakes, drops and adds: python -m training.edit_costs WORK"""

import sys
from pathlib import Path

import numpy as np
from rapidfuzz.distance import Levenshtein

from recognizer.index.shortlist import EDIT_COSTS_FILE
from recognizer.languages.phones import BLANK, FILLER
from recognizer.networks.phone_model import PhoneModel
from training.encode import load_examples

_SMOOTHING = 0.5


def main(work: Path) -> None:
    model = PhoneModel()
    counts = np.full((FILLER, FILLER), _SMOOTHING)
    for example in load_examples(work, "dev"):
        heard = list(model.score(example.features.astype(np.float32)).best_phones())
        said = [symbol for symbol in example.symbols if symbol < FILLER]
        for block in Levenshtein.opcodes(said, heard):
            length = max(block.src_end - block.src_start, block.dest_end - block.dest_start)
            rows = said[block.src_start : block.src_end] or [BLANK] * length
            np.add.at(
                counts, (rows, heard[block.dest_start : block.dest_end] or [BLANK] * length), 1
            )
    chances = counts / counts.sum(axis=1, keepdims=True)
    chances[BLANK] = counts[BLANK] / counts.sum(axis=0)  # Of each heard phone, the stray share.
    np.save(EDIT_COSTS_FILE, -np.log(chances).astype(np.float32))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
