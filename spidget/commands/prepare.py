"""spidget prepare: does now what the first start would, and keeps it where it can be read."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from dialog.matching.meaning.model import meaning_of
from recognizer.engines.neural import shared_recognizer
from recognizer.errors import SpidgetError
from recognizer.index.name_index import Name, build_index
from recognizer.index.shortlist import LongList, Part, shortlisted
from recognizer.language.g2p import guess
from recognizer.language.phones import FILLER
from recognizer.networks.decoder import Decoding
from recognizer.search.letter_search import LetterSearch
from recognizer.search.settings import SearchSettings
from recognizer.search.word_graph import Call, WordGraph
from recognizer.sound.audio import RATE
from recognizer.support.caches import PREPARED, PREPARING
from recognizer.support.compiled import PORTABLE
from spidget.commands.arguments import open_model, parse_list_files
from spidget.shipped import find_model


def prepare(models: list[str], lists: list[str], folder: Path | None) -> None:
    """An image seldom runs on the processor that built it, so there is portable code too.

    numba compiles for one processor in a process, hence the workers.
    """
    target = (folder or PREPARED).absolute()
    if parse_list_files(lists) and len(models) != 1:
        raise SpidgetError("--set needs exactly one talk model")
    paths = [str(find_model(model)) for model in models]
    try:
        target.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=target).close()
    except OSError as error:
        raise SpidgetError(
            f"{target} cannot be written ({error.strerror}). Run this as the user who installed "
            "Spidget, or name another folder with --to"
        ) from error
    environment = os.environ | {PREPARING: str(target)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    command = [sys.executable, "-m", __name__]
    workers = [
        subprocess.Popen([*command, json.dumps([paths, lists])], env=environment),
        subprocess.Popen([*command, json.dumps([[], []])], env=environment | PORTABLE),
    ]
    if {worker.wait() for worker in workers} != {0}:
        raise SpidgetError(f"{target} is not complete")
    print(f"Prepared {target}" + (". Set SPIDGET_CACHE to it." if folder else ""))


def compile_searches() -> None:
    """Run every compiled loop once: guess a pronunciation, search a long list, and spell."""
    guess(["spidget"])
    grammar = WordGraph()
    grammar.finals[grammar.add_arc(0, Call("name", "names"))] = 0.0
    names = LongList([Part(build_index([Name(["name"])]), 0)], frozenset(), lambda _: grammar)
    scores = np.log(np.eye(FILLER, dtype=np.float32)[:8] + np.float32(1e-3))
    shortlisted(scores, grammar, {"names": names}, SearchSettings())
    encoder, _, decoder = shared_recognizer(None).networks
    LetterSearch(Decoding(decoder, encoder.encode(np.zeros(RATE, np.float32))), scores, ()).best(1)


def _work(paths: list[str], lists: list[str]) -> None:
    compile_searches()
    for path in paths:
        model = open_model(path, lists)  # This builds the indexes of its long lists.
        for typed in model.types.values():
            shared_recognizer(None).prepare(typed.graph)
        if model.settings.free_wording:
            meaning_of(model, model.rejected)


if __name__ == "__main__":
    try:
        _work(*json.loads(sys.argv[1]))
    except SpidgetError as fault:
        sys.exit("\n".join(f"error: {line}" for line in str(fault).splitlines()))
