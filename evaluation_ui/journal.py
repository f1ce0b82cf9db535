"""Notes each result as it comes, so that an interrupted evaluation goes on where it stopped."""

import hashlib
import json
from contextlib import suppress
from dataclasses import asdict
from importlib import metadata
from pathlib import Path

import dialog
import evaluation_ui
import recognizer
from evaluation_ui.manifest import Item
from evaluation_ui.scoring import Outcome
from evaluation_ui.setup import Setup, load_setup
from recognizer.errors import SpidgetError
from recognizer.whisper.published import identity_of

_RESULT_PACKAGES = ("dtaidistance", "numpy", "onnxruntime", "rapidfuzz", "soundfile", "soxr")


def _stamp(path: Path) -> str:
    try:
        return f"{path.resolve()} {path.stat().st_size} {path.stat().st_mtime_ns}"
    except (OSError, ValueError):
        return str(path)


def _files_in(folder: Path) -> list[Path]:
    found = (path for path in folder.rglob("*") if path.is_file())
    return sorted(path for path in found if "__pycache__" not in path.parts)


def _all_that_results_depend_on(setup: Setup) -> object:
    """The model with its includes and lists, the noise, and all code and networks."""
    model = load_setup(setup)[0]
    folders = [Path(package.__path__[0]) for package in (recognizer, dialog, evaluation_ui)]
    folders += map(Path, filter(None, [model.settings.moonshine, model.settings.kaldi]))
    files = [*filter(None, [setup.noise]), *(f for folder in folders for f in _files_in(folder))]
    # The compiled loops are left out, since a first run may build them.
    stamps = [_stamp(path) for path in files if not path.name.startswith("loops-")]
    versions = [metadata.version(package) for package in _RESULT_PACKAGES]
    versions += map(identity_of, filter(None, [model.settings.transcriber]))
    return model.fingerprint, model.items, model.settings, stamps, versions


class Journal:
    """A result is reused only for the same model, lists, noise, recognizer and recording."""

    def __init__(self, path: Path, setup: Setup) -> None:
        self._path = path
        content = repr(_all_that_results_depend_on(setup))
        self._run = hashlib.sha256(content.encode(errors="replace")).hexdigest()
        self._outcomes: dict[str, Outcome] = {}
        for line in path.read_bytes().splitlines() if path.exists() else ():
            with suppress(ValueError, TypeError):  # The last line may be cut off.
                key, fields = json.loads(line)
                self._outcomes[key] = Outcome(**fields)

    def _key(self, item: Item, snr: float | None) -> str:
        case = self._run, _stamp(item.audio), snr, item.clock, item.reference
        return hashlib.sha256(repr(case).encode()).hexdigest()[:24]

    def find(self, item: Item, snr: float | None) -> Outcome | None:
        return self._outcomes.get(self._key(item, snr))

    def note(self, item: Item, snr: float | None, outcome: Outcome) -> None:
        try:
            with self._path.open("a") as file:
                file.write("\n" + json.dumps([self._key(item, snr), asdict(outcome)]))
        except OSError as error:
            raise SpidgetError(f"{self._path}: {error.strerror}") from error

    def discard(self) -> None:
        self._path.unlink(missing_ok=True)
