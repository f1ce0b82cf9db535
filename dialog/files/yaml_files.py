"""Reads YAML so that every scalar stays the text that was typed, and remembers its line."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar, get_args

import yaml
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from dialog.files.text_files import did_you_mean, read_text
from recognizer.errors import ModelError

MAX_YAML_BYTES = 20_000_000
MAX_VALUES = 1_000_000
"""Counted with aliases expanded."""
MAX_DEPTH = 60
_TOO_DEEP = f"nested deeper than {MAX_DEPTH} levels"

Place = tuple[str | int, ...]
Shape = TypeVar("Shape", bound=BaseModel)
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class Unquoted(str):
    """A scalar without quotes, which may stand for a number or a truth value."""


def typed(value: Any) -> Any:
    """Where any value may stand, make a number or a bool of text that loses nothing by it."""
    if isinstance(value, dict):
        return {key: typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [typed(item) for item in value]
    if isinstance(value, Unquoted):
        if value in ("true", "false"):
            return value == "true"
        if re.fullmatch(r"-?\d{1,15}(\.\d{1,15})?", value):
            number = float(value) if "." in value else int(value)
            if str(number) == value:
                return number
        return str(value)
    return value


class YamlFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._lines: dict[Place, int] = {}
        text = read_text(path, MAX_YAML_BYTES)
        self.length = len(text)
        try:
            self.size = self._checked_size(text)
            root = yaml.compose(text, _Loader)
        except yaml.YAMLError as error:
            raise ModelError(self._explain_syntax(error, text)) from None
        self.content: Any = self._convert(root, ()) if root else None

    def locate(self, place: Place) -> str:
        """The file and line of a place, or of the nearest thing around it."""
        known: Place = ()
        for key in place:
            if (*known, key) in self._lines:
                known = (*known, key)
        return f"{self.path}:{self._lines.get(known, 1)}"

    def validate(self, shape: type[Shape]) -> Shape:
        if self.content is None:
            raise ModelError(f"{self.path}:1: the file is empty")
        try:
            return shape.model_validate(self.content)
        except ValidationError as error:
            faults = [
                f"{self.locate(e['loc'])}: {_explain_shape(e, shape)}" for e in error.errors()
            ]
            raise ModelError("\n".join(list(dict.fromkeys(faults))[:20])) from None

    def _checked_size(self, text: str) -> int:
        """Counts the values before any is built: composing recurses in C, and aliases multiply."""
        opened: list[tuple[str | None, int]] = []
        anchors: dict[str | None, int] = {}
        values = 0
        for event in yaml.parse(text, _Loader):
            if isinstance(event, yaml.CollectionEndEvent):
                anchor, before = opened.pop()
                anchors[anchor] = values - before
            elif isinstance(event, yaml.AliasEvent):
                values += anchors.get(event.anchor, 1)
            elif isinstance(event, yaml.NodeEvent):
                if isinstance(event, yaml.CollectionStartEvent):
                    opened.append((event.anchor, values))
                values += 1
            if len(opened) > MAX_DEPTH or values > MAX_VALUES:
                place = f"{self.path}:{getattr(event.start_mark, 'line', 0) + 1}"
                too_many = f"more than {MAX_VALUES:,} values, with aliases expanded"
                raise ModelError(f"{place}: {too_many if values > MAX_VALUES else _TOO_DEEP}")
        return values

    def _convert(self, node: yaml.Node, place: Place) -> Any:
        self._lines.setdefault(place, node.start_mark.line + 1)
        if len(place) > MAX_DEPTH:  # An alias may stand inside its own anchor.
            raise ModelError(f"{self.locate(place[:2])}: {_TOO_DEEP}")
        if isinstance(node, yaml.SequenceNode):
            return [self._convert(item, (*place, index)) for index, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            return self._convert_mapping(node, place)
        if getattr(node, "style", None):
            return node.value
        in_mapping = bool(place) and isinstance(place[-1], str)
        return None if in_mapping and node.value in ("", "~", "null") else Unquoted(node.value)

    def _convert_mapping(self, node: yaml.MappingNode, place: Place) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for key_node, value in node.value:
            key, line = key_node.value, key_node.start_mark.line + 1
            if not isinstance(key, str):
                raise ModelError(f"{self.path}:{line}: a key must be text. Are quotes missing?")
            if key in mapping:
                raise ModelError(
                    f"{self.path}:{line}: the key {key!r} is already on line "
                    f"{self._lines[(*place, key)]}. Rename or remove one"
                )
            self._lines[(*place, key)] = line
            mapping[key] = self._convert(value, (*place, key))
        merged = mapping.pop("<<", [])
        for defaults in merged if isinstance(merged, list) else [merged]:
            if not isinstance(defaults, dict):
                raise ModelError(f"{self.locate((*place, '<<'))}: only mappings can be merged")
            mapping = defaults | mapping
        return mapping

    def _explain_syntax(self, error: yaml.YAMLError, text: str) -> str:
        mark = getattr(error, "problem_mark", None)
        line = mark.line + 1 if mark else text.count("\n", 0, getattr(error, "position", 0)) + 1
        source = "".join(text.split("\n")[line - 1 : line])
        if re.match(r" *\t", source):
            return f"{self.path}:{line}: a tab is used as indent. Use spaces"
        if source.startswith("```"):
            return f"{self.path}:{line}: this is a fence from Markdown. Remove it, and the last one"
        # The parser notices a key without its space only on the next line.
        for number in (line - 1, line):
            if re.search(r"^\s*\xa0|[:-]\xa0", "".join(text.split("\n")[number - 1 : number])):
                return f"{self.path}:{number}: a no-break space is used. Type a plain space"
        cause = getattr(error, "problem", None) or getattr(error, "reason", "not valid YAML")
        mend = "Check the indent, and put quotes around text that holds [ ] { } or a colon"
        return f"{self.path}:{line}: {cause}. {mend}"


def _known_keys(annotation: Any, seen: set[Any]) -> Iterable[str]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        if annotation not in seen:
            seen.add(annotation)
            for name, field in annotation.model_fields.items():
                yield field.alias or name
                yield from _known_keys(field.annotation, seen)
    else:
        for argument in get_args(annotation):
            yield from _known_keys(argument, seen)


def _explain_shape(error: ErrorDetails, shape: type[BaseModel]) -> str:
    key = next((part for part in reversed(error["loc"]) if isinstance(part, str)), "the file")
    if error["type"] == "extra_forbidden":
        known = dict.fromkeys(name for name in _known_keys(shape, set()) if name != key)
        hint = did_you_mean(key, known)
        return f"{key!r} is not known here.{hint if hint.endswith('?') else ''}"
    if error["type"] == "missing":
        return f"{key!r} is missing"
    if error["type"] in ("model_type", "dict_type"):
        return f"{key} must hold keys and values"
    if error["type"] == "string_type" and isinstance(error["input"], dict | list):
        return f"{key} must be text. Put quotes around text that holds [ ] {{ }} or a colon"
    return f"{key}: {error['msg'].removeprefix('Value error, ')}"
