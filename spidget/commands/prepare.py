"""spidget prepare: does now what the first start would, and keeps it where it can be read."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from dialog.understanding.meaning.model import meaning_of
from recognizer.engines.neural import shared_recognizer
from recognizer.errors import SpidgetError
from recognizer.support.caches import PREPARED, PREPARING
from recognizer.support.loops import library
from recognizer.whisper.installing import shared_whisper
from spidget.commands.arguments import open_model, parse_list_files
from spidget.shipped import find_model


def prepare(models: list[str], lists: list[str], folder: Path | None) -> None:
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
    worker = [sys.executable, "-m", __name__, json.dumps([paths, lists])]
    if subprocess.run(worker, env=environment, check=False).returncode:
        raise SpidgetError(f"{target} is not complete")
    print(f"Prepared {target}" + (". Set SPIDGET_CACHE to it." if folder else ""))


def _work(paths: list[str], lists: list[str]) -> None:
    library()
    shared_recognizer(None).warm_up()
    for path in paths:
        model = open_model(path, lists)  # This builds the indexes of its long lists.
        for typed in model.types.values():
            shared_recognizer(None).prepare(typed.graph, model.language)
        if model.settings.transcriber:
            shared_whisper(model.settings.transcriber)
        if model.reads_meaning:
            meaning_of(model, model.rejected)


if __name__ == "__main__":
    try:
        _work(*json.loads(sys.argv[1]))
    except SpidgetError as fault:
        sys.exit("\n".join(f"error: {line}" for line in str(fault).splitlines()))
