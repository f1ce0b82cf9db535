"""A talk model that is split into files, read as one, with each part's own file and line."""

from pathlib import Path
from typing import Any

from dialog.files.text_files import resolve_path
from dialog.files.yaml_files import MAX_VALUES, MAX_YAML_BYTES, Place, YamlFile
from dialog.model.shapes.base import listed
from recognizer.errors import ModelError

MAX_FILES = 100
MAX_INCLUDE_DEPTH = 10
_ADDED_UP = ("spidgets", "rejectSamples")


class ModelFiles(YamlFile):
    """A file's own parts come before those that it includes. No file is read twice."""

    def __init__(self, path: Path) -> None:
        self._origins: dict[Place, tuple[YamlFile, Place]] = {}
        super().__init__(path)
        self._files: dict[Path, YamlFile] = {path.resolve(): self}
        if isinstance(self.content, dict):
            self._include_from(self, [path])

    def locate(self, place: Place) -> str:
        """Return the file and the line that a part of the merged model came from."""
        file, own_place = self._origin(place)
        return YamlFile.locate(file, own_place)

    def folder_of(self, place: Place) -> Path:
        """What a path that is written at this place is relative to."""
        return self._origin(place)[0].path.parent

    def _origin(self, place: Place) -> tuple[YamlFile, Place]:
        for length in (2, 1):
            if origin := self._origins.get(place[:length]):
                return origin[0], origin[1] + place[length:]
        return self, place

    def _include_from(self, file: YamlFile, chain: list[Path]) -> None:
        for index, written in enumerate(listed(file.content.get("include") or [])):
            where = YamlFile.locate(file, ("include", index))
            if not isinstance(written, str) or "\0" in written:
                raise ModelError(f"{where}: include must be a file, or a list of files")
            path = resolve_path(written, file.path.parent)
            if not path.is_file():
                raise ModelError(f"{where}: there is no file {path}")
            if any(map(path.samefile, chain)):
                circle = " -> ".join(one.name for one in [*chain, path])
                raise ModelError(f"{where}: the includes form a cycle: {circle}")
            if path.resolve() not in self._files:
                included = self._read(path, where, len(chain))
                self._merge(included)
                self._include_from(included, [*chain, path])

    def _read(self, path: Path, where: str, depth: int) -> YamlFile:
        if depth > MAX_INCLUDE_DEPTH:
            raise ModelError(f"{where}: includes are nested deeper than {MAX_INCLUDE_DEPTH} levels")
        if len(self._files) >= MAX_FILES:
            raise ModelError(f"{where}: more than the limit of {MAX_FILES} files")
        file = self._files[path.resolve()] = YamlFile(path)
        files = self._files.values()
        if sum(f.length for f in files) > MAX_YAML_BYTES or sum(f.size for f in files) > MAX_VALUES:
            limit = f"{MAX_YAML_BYTES / 1e6:g} MB or {MAX_VALUES:,} values"
            raise ModelError(f"{where}: together the files are past the limit of {limit}")
        file.content = {} if file.content is None else file.content
        if not isinstance(file.content, dict):
            raise ModelError(f"{file.locate(())}: the file must hold keys and values")
        return file

    def _merge(self, file: YamlFile) -> None:
        for key, value in file.content.items():
            own = self.content.get(key)
            if key == "include" or value is None or (key == "version" and value == own):
                continue
            if key in _ADDED_UP:
                own = [] if own is None else listed(own)
                for index in range(len(listed(value))):
                    self._origins[key, len(own) + index] = file, (key, index)
                self.content[key] = own + listed(value)
            elif isinstance(own, dict) and isinstance(value, dict):
                for name, part in value.items():
                    self._add(own, (key, name), part, file)
            else:
                if own is None:
                    self.content.pop(key, None)
                self._add(self.content, (key,), value, file)

    def _add(self, into: dict[Any, Any], place: Place, value: Any, file: YamlFile) -> None:
        if place[-1] in into:
            raise ModelError(
                f"{file.locate(place)}: {place[-1]!r} is already at {self.locate(place)}. "
                "Rename or remove one"
            )
        into[place[-1]], self._origins[place] = value, (file, place)
