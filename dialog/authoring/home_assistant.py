"""Turns Home Assistant sentence files into a talk model, and names what it leaves behind."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from hassil.sample import sample_expression
from pydantic import BaseModel, ConfigDict, Field

from dialog.files.yaml_files import Place, YamlFile
from dialog.model.schema import FORMAT_VERSION
from dialog.model.templates import TemplateError, compile_templates, parse_template
from recognizer.errors import ModelError
from recognizer.search.word_graph import Call

_REFERENCE = re.compile(r"(?<!\\)\{([^{}]*)\}")
_RULE = re.compile(r"(?<!\\)<([^<>]*)>")
_ALIASES_KEPT = 50


class _Open(BaseModel):
    """Keys that are not declared are the ones that get reported."""

    model_config = ConfigDict(extra="allow")


class _Value(_Open):
    spoken: str = Field(alias="in")
    out: Any = None


class _Range(_Open):
    low: float = Field(alias="from")
    to: float
    fractions: str | None = None


class _List(_Open):
    values: list[str | _Value] | None = None
    range: _Range | None = None
    wildcard: bool = False


class _Definitions(_Open):
    lists: dict[str, _List] = {}
    expansion_rules: dict[str, str] = {}


class _Block(_Definitions):
    sentences: list[str]


class _Intent(_Open):
    data: list[_Block]


class _File(_Definitions):
    language: str = "en"
    intents: dict[str, _Intent] = {}


class Importer:
    def __init__(self, paths: Sequence[Path]) -> None:
        self.left_behind: list[str] = []
        self._files = [(file, file.validate(_File)) for file in map(YamlFile, paths)]
        self._rules = {k: v for _, shape in self._files for k, v in shape.expansion_rules.items()}
        self._lists = {k: (v, file) for file, shape in self._files for k, v in shape.lists.items()}
        self._datapool: dict[str, list[Any]] = {}

    def model(self, name: str) -> dict[str, Any]:
        spidgets: list[dict[str, Any]] = []
        for file, shape in self._files:
            self._note_extras(file, (), shape)
            for intent, content in shape.intents.items():
                for index, block in enumerate(content.data):
                    place = ("intents", intent, "data", index)
                    self._note_extras(file, place, block)
                    spidgets += self._spidgets(file, place, intent, block)
        if not spidgets:
            raise ModelError("\n".join([*self.left_behind, "no sentence could be imported"]))
        return {
            "version": FORMAT_VERSION,
            "name": name,
            "language": self._files[0][1].language,
            "datapool": self._datapool,
            "talks": {"main": {"spidgets": spidgets}},
        }

    def _note(self, file: YamlFile, place: Place, what: str) -> None:
        if (note := f"{file.locate(place)}: {what}") not in self.left_behind:
            self.left_behind.append(note)

    def _note_extras(self, file: YamlFile, place: Place, shape: _Open) -> None:
        for key in shape.model_extra or ():
            self._note(file, (*place, key), f"`{key}` is not carried over")

    def _spidgets(
        self, file: YamlFile, place: Place, intent: str, block: _Block
    ) -> Iterator[dict[str, Any]]:
        """Sentences share a spidget as long as they agree on what each slot holds."""
        groups: list[tuple[list[str], dict[str, Any]]] = []
        for index, sentence in enumerate(block.sentences):
            try:
                phrase, slots = self._translate(sentence, file, place, block)
                compile_templates([phrase], {}, {name: Call(name, "") for name in slots})
            except TemplateError as error:
                self._note(file, (*place, "sentences", index), f"left out {sentence!r}: {error}")
                continue
            fitting = (
                g for g in groups if all(g[1].get(n, slot) == slot for n, slot in slots.items())
            )
            if (group := next(fitting, None)) is None:
                groups.append(group := ([], {}))
            group[0].append(phrase)
            group[1].update(slots)
        for phrases, slots in groups:
            yield {"type": "OsrCommand", "intent": intent, "phrases": phrases} | (
                {"slots": slots} if slots else {}
            )

    def _translate(
        self, sentence: str, file: YamlFile, place: Place, block: _Block
    ) -> tuple[str, dict[str, Any]]:
        slots: dict[str, Any] = {}

        def rename(match: re.Match[str]) -> str:
            source, _, name = match[1].partition(":")
            source, name = source.lstrip("@"), (name or source).lstrip("@")
            slot = self._slot(source, file, place, block)
            if slots.setdefault(name, slot) != slot:
                raise TemplateError(f"the slot {name!r} is filled from two lists")
            return f"{{{name}}}"

        return _REFERENCE.sub(rename, self._inlined(sentence, block.expansion_rules)), slots

    def _inlined(self, template: str, local_rules: dict[str, str]) -> str:
        """Rules are written out, since one rule can mean different slots in different intents."""
        rules = self._rules | local_rules
        for _ in range(40):
            if missing := set(_RULE.findall(template)) - rules.keys():
                raise TemplateError(f"there is no rule {min(missing)!r}")
            template, count = _RULE.subn(lambda match: f"({rules[match[1]]})", template)
            if not count:
                return str(template)
            if len(template) > 100_000:
                break
        raise TemplateError("its rules use themselves, or grow too large")

    def _slot(
        self, source: str, file: YamlFile, block_place: Place, block: _Block
    ) -> dict[str, Any]:
        if inline := re.fullmatch(r"(-?\d+)\.\.(-?\d+)(,\d+)?", source):
            if inline[3]:
                self._note(file, block_place, f"the step of {source} is not carried over")
            return {"type": "number", "min": int(inline[1]), "max": int(inline[2])}
        key, place = source, ("lists", source)
        if source in block.lists:
            key, found = f"{block_place[1]}{block_place[3]}_{source}", block.lists[source]
        elif source in self._lists:
            (found, file), block_place = self._lists[source], ()
        else:
            if key not in self._datapool:
                self._note(
                    file, block_place, f"Home Assistant fills the list {source!r}. Here it is empty"
                )
            self._datapool[key] = []
            return {"slotList": key}
        if found.wildcard:
            return {"type": "dictation"}
        if span := found.range:
            self._note_extras(file, (*block_place, *place, "range"), span)
            limits = {
                k: int(v) if v.is_integer() else v for k, v in (("min", span.low), ("max", span.to))
            }
            return {"type": "number", **limits} | ({"decimals": 1} if span.fractions else {})
        if key not in self._datapool:
            values = enumerate(found.values or ())
            self._datapool[key] = [
                self._entry(v, file, (*block_place, *place, "values", i)) for i, v in values
            ]
        return {"slotList": key}

    def _entry(self, value: str | _Value, file: YamlFile, place: Place) -> Any:
        if isinstance(value, _Value):
            self._note_extras(file, place, value)
        template = value if isinstance(value, str) else value.spoken
        try:
            expression = parse_template(_REFERENCE.sub("", self._inlined(template, {})))
            forms = [
                " ".join(text.split())
                for text in islice(sample_expression(expression), _ALIASES_KEPT + 1)
            ]
        except TemplateError as error:
            self._note(file, place, f"{template!r} is kept as plain text: {error}")
            forms = [str(template)]
        if len(forms) > _ALIASES_KEPT:
            self._note(file, place, f"only {_ALIASES_KEPT} wordings of {template!r} are kept")
        text = forms[0] if isinstance(value, str) or value.out is None else str(value.out)
        say = [form for form in dict.fromkeys(forms[:_ALIASES_KEPT]) if form and form != text]
        return {"value": text, "say": say} if say else text
