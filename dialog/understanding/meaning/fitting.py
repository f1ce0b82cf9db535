"""Encodes a model's examples, and keeps the result on disk under a hash of what it came from."""

import hashlib
import json
import os
import secrets
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from dialog import tuning
from dialog.files.text_files import log
from dialog.model.talk_model import Command
from dialog.understanding.meaning.encoder import WIDTH, SentenceEncoder, as_bytes
from dialog.understanding.meaning.examples import Example, examples_of, graphs_of, stand_in
from dialog.understanding.meaning.intents import whitening
from recognizer.languages.words import Words
from recognizer.support.caches import cached_file

_FORMAT = "spidget meaning 1"
"""Raise the number when the layout, the drawing or the normaliser changes."""
_FILES_KEPT = 24


class Fitted(NamedTuple):
    """A model's examples, encoded."""

    examples: list[Example]
    sentences: np.ndarray
    """A vector for each example."""
    words: np.ndarray
    """A vector for each word of each example, as bytes."""
    whitening: np.ndarray
    rejected: np.ndarray
    """A vector for each sentence that the author wants rejected."""


def fit(commands: Sequence[Command], rejected: Sequence[Words], encoder: SentenceEncoder) -> Fitted:
    """Encode the examples of these commands, and the sentences to reject."""
    examples = examples_of(commands)
    sentences = np.zeros((len(examples), WIDTH), np.float32)
    words = [np.zeros((0, WIDTH), np.int8)]
    for index, example in enumerate(examples):
        sentences[index], vectors = encoder.encode(example.words)
        words.append(as_bytes(vectors))
    return Fitted(
        examples,
        sentences,
        np.concatenate(words),
        whitening(sentences, np.array([example.command for example in examples], int)),
        np.array([encoder.encode(said).sentence for said in rejected]).reshape(-1, WIDTH),
    )


def cached_fit(
    commands: Sequence[Command], rejected: Sequence[Words], encoder: SentenceEncoder
) -> Fitted:
    """A file that is missing, outdated or damaged is made anew."""
    path = cached_file(f"{_key(commands, rejected, encoder)}.meaning")
    with suppress(Exception):  # A damaged archive raises errors of many unrelated kinds.
        return _read(path)
    fitted = fit(commands, rejected, encoder)
    try:
        _write(path, fitted)
    except OSError as error:
        log.warning("%s: the fitted samples are not kept (%s)", path, error.strerror)
    return fitted


def _key(commands: Sequence[Command], rejected: Sequence[Words], encoder: SentenceEncoder) -> str:
    numbers = tuning.DRAWS_A_TEMPLATE, tuning.DRAWS_A_GRAPH, tuning.WHITENING
    digest = hashlib.sha256(repr((_FORMAT, numbers, list(rejected))).encode())
    # Any vector changes with the network, and is quicker to make than a hash of its file.
    digest.update(encoder.encode((encoder.files.commonest_word,)).sentence.tobytes())
    for command in commands:
        graphs = [(graph.arcs, graph.finals) for graph in graphs_of(command)]
        digest.update(json.dumps([graphs, [stand_in(command, s) for s in command.calls]]).encode())
    return digest.hexdigest()[:32]


def _write(path: Path, fitted: Fitted) -> None:
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    draft = path.with_suffix(f".{secrets.token_hex(4)}.part")
    examples = np.frombuffer(json.dumps(fitted.examples).encode(), np.uint8)
    try:
        with draft.open("wb") as file:
            np.savez(file, examples, *fitted[1:])
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    with suppress(OSError):
        for old in sorted(path.parent.glob("*.meaning"), key=os.path.getmtime)[:-_FILES_KEPT]:
            old.unlink()


def _read(path: Path) -> Fitted:
    with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
        text, *arrays = stored.values()
        examples = [
            Example(command, template, text, tuple(words), tuple(slots))
            for command, template, text, words, slots in json.loads(text.tobytes())
        ]
        fitted = Fitted(examples, *arrays)
    with suppress(OSError):
        os.utime(path)  # The least recently used files are the ones removed.
    return fitted
