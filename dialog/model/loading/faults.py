"""Collects the faults of a talk model, so that one run reports them all."""

from collections.abc import Iterator
from contextlib import contextmanager

from dialog.files.yaml_files import Place, YamlFile
from dialog.slots.slot_list import EntryError
from recognizer.errors import ModelError

_MOST_SHOWN = 20


class Faults:
    """The faults found so far."""

    def __init__(self, file: YamlFile) -> None:
        self._file = file
        self._found: dict[str, None] = {}

    def note(self, place: Place, fault: str) -> None:
        """Note a fault, with the file and line of its place."""
        self._found[f"{self._file.locate(place)}: {fault}"] = None

    @contextmanager
    def at(self, *place: str | int, what: str = "") -> Iterator[None]:
        """Note what is raised inside, and go on."""
        try:
            yield
        except (ValueError, ModelError) as error:
            within = (error.index,) if isinstance(error, EntryError) else ()
            self.note(place + within, f"{what and what + ': '}{error}")

    def raise_any(self) -> None:
        """Raise one ModelError that lists the faults, if there are any."""
        if self._found:
            raise ModelError("\n".join(list(self._found)[:_MOST_SHOWN]))
