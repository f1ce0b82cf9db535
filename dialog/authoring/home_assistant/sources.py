"""Gathers sentences, lists, rules and responses from the files of either layout."""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from dialog.authoring.home_assistant.shapes import (
    BlockShape,
    CombinationShape,
    DeclarationsShape,
    FileShape,
    ListShape,
    Open,
)
from dialog.files.yaml_files import YamlFile
from recognizer.errors import ModelError


class SourcePlace(NamedTuple):
    file: YamlFile
    place: tuple[str | int, ...] = ()

    def at(self, *keys: str | int) -> "SourcePlace":
        return SourcePlace(self.file, (*self.place, *keys))

    def __str__(self) -> str:
        return self.file.locate(self.place)


class Block(NamedTuple):
    """Sentences that share an intent. The newer layout's shorthands are written out."""

    intent: str
    shape: BlockShape
    spot: SourcePlace


Definition = list[tuple[ListShape, SourcePlace]]
"""A list. Several files may add to its values."""


class Notes(dict[str, None]):
    """What is left behind, each said once."""

    def add(self, spot: SourcePlace, what: str) -> None:
        self[f"{spot}: {what}"] = None

    def add_extras(self, spot: SourcePlace, shape: Open) -> None:
        for key in shape.model_extra or ():
            self.add(spot.at(key), f"`{key}` is not carried over")


class Sources:
    def __init__(self, given: Sequence[Path], notes: Notes) -> None:
        self.language: str | None = None
        self.blocks: list[Block] = []
        self.lists: dict[str, Definition] = {}
        self.rules: dict[str, str] = {}
        self.skip_words: list[str] = []
        self.responses: dict[tuple[str, str], str] = {}
        self._notes, self._declarations = notes, cache(_read_declarations)
        paths = [path for one in given for path in (_files_in(one) if one.is_dir() else [one])]
        folders = dict.fromkeys(filter(None, map(_language_folder, paths)))
        around = [path for folder in folders for path in _files_around(folder)]
        for path in {path.resolve(): path for path in [*around, *paths]}.values():
            self._read(path, overrides=path in around)

    def _read(self, path: Path, overrides: bool) -> None:
        spot = SourcePlace(file := YamlFile(path))
        shape = file.validate(FileShape)
        self.language = self.language or shape.language
        if shape.language and family_of(shape.language) != family_of(str(self.language)):
            self._notes.add(spot, f"left out, since its language is not {self.language!r}")
            return
        self._notes.add_extras(spot, shape)
        self._notes.add_extras(spot.at("responses"), shape.responses)
        self.rules |= shape.expansion_rules
        self.skip_words += shape.skip_words
        for name, found in shape.lists.items():
            earlier = self.lists.get(name, []) if found.values and not overrides else []
            self.lists[name] = [*earlier, (found, spot.at("lists", name))]
        for intent, texts in shape.responses.intents.items():
            self.responses |= {(intent, key): text or "" for key, text in (texts or {}).items()}
        # A user's own sentences come before a checkout's, so that they win a tie.
        own = [
            Block(intent, block, spot.at("intents", intent, "data", index))
            for intent, content in shape.intents.items()
            for index, block in enumerate(content.data)
        ]
        newer = [block for block in self.blocks if block.spot.place[0] == "data"]
        older = [block for block in self.blocks if block.spot.place[0] != "data"]
        self.blocks = [*older, *own, *newer, *self._combination(shape.data, spot)]

    def _combination(self, blocks: list[BlockShape], spot: SourcePlace) -> Iterator[Block]:
        if not blocks:
            return
        path = spot.file.path.resolve()
        intent, folder = path.parent.name, _language_folder(path)
        # Without the declarations, "turn on the lights" would be taken for the whole house.
        if not folder or not (declarations := folder.parent.parent / "intents.yaml").is_file():
            raise ModelError(
                f"{spot}: this layout needs the intents.yaml of its checkout. "
                "Import CHECKOUT/sentences/LANGUAGE where it is"
            )
        declared = self._declarations(declarations).get((intent, path.stem))
        if declared is None:
            self._notes.add(spot, f"left out, since {declarations.name} does not declare it")
            return
        # Beside other blocks, one for Speech-to-Phrase only repeats some of their sentences.
        has_own = not all(block.speech_to_phrase for block in blocks)
        for index, block in enumerate(blocks):
            if not (has_own and block.speech_to_phrase):
                here = spot.at("data", index)
                yield Block(intent, _written_out(block, declared, here), here)


def _written_out(block: BlockShape, declared: CombinationShape, spot: SourcePlace) -> BlockShape:
    slots, required = dict(block.slots), dict(block.requires_context)
    if isinstance(domains := block.name_domains, str):
        if domains not in declared.name_domain_groups:
            raise ModelError(f"{spot.at('name_domains')}: there is no group {domains!r}")
        domains = declared.name_domain_groups[domains]
    if domains:
        required["domain"] = domains
    elif block.inferred_domain:
        slots["domain"] = block.inferred_domain
    if declared.context_area:
        required["area"] = {"slot": True}
    return block.model_copy(update={"slots": slots, "requires_context": required})


def _read_declarations(path: Path) -> dict[tuple[str, str], CombinationShape]:
    intents: dict[str, Any] = YamlFile(path).validate(DeclarationsShape).model_extra or {}
    return {
        (intent, name): combination
        for intent, declared in intents.items()
        for name, combination in declared.slot_combinations.items()
    }


def family_of(language: str) -> str:
    return language.replace("_", "-").partition("-")[0].lower()


def _files_in(folder: Path, pattern: str = "**/*") -> list[Path]:
    """Names that begin with a dot are editors' and file systems' own."""
    found = (path for path in folder.glob(pattern) if path.suffix.lower() in (".yaml", ".yml"))
    return sorted(path for path in found if not path.name.startswith("."))


def _language_folder(path: Path) -> Path | None:
    """The folder CHECKOUT/sentences/LANGUAGE that a file lies in."""
    return next((f for f in path.resolve().parents[:2] if f.parent.name == "sentences"), None)


def _files_around(folder: Path) -> list[Path]:
    """What a checkout keeps apart from a language's sentences. Later files override earlier."""
    root = folder.parent.parent
    own = (root / kind / folder.name for kind in ("lists", "rules", "responses"))
    shared = [path for where in (root / "lists", *own) for path in _files_in(where, "*")]
    return shared + _files_in(folder, "_common.*")
