"""Notes each result as it comes, so that an interrupted evaluation goes on where it stopped."""

import hashlib
import json
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from evaluation_ui.manifest import Item
from evaluation_ui.scoring import Outcome
from evaluation_ui.setup import Setup, load_setup
from recognizer.errors import SpidgetError
from recognizer.support.assets import DATA


def _stamp(path: Path) -> str:
    try:
        return f"{path.resolve()} {path.stat().st_size} {path.stat().st_mtime_ns}"
    except (OSError, ValueError):
        return str(path)


class Journal:
    """A result is reused only for the same model, lists, noise, recognizer and recording."""

    def __init__(self, path: Path, setup: Setup) -> None:
        self._path = path
        model = load_setup(setup)[0]
        files = [*filter(None, [setup.noise]), *sorted(DATA.iterdir())]
        content = model.path.read_bytes(), model.items, model.settings, [*map(_stamp, files)]
        self._run = hashlib.sha256(repr(content).encode(errors="replace")).hexdigest()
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
