"""Turns the public sets of typed requests into ordinary talk models and test cases."""

import csv
import json
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from benchmarks.sets.material import SHARED
from benchmarks.sets.parts import Selection, in_part
from recognizer.languages.en.normalise import normalise

TEXT = SHARED / "data" / "text"
Marked = Sequence[Mapping[str, str]]
"""A sentence in pieces. Each has a `text`, and an `entity` if it fills a slot."""


class Case(NamedTuple):
    sentence: str
    intent: str | None
    """None for a request that must be rejected."""
    slots: list[tuple[str, str]]
    """In the order said. Compare values with `same_value`."""


class TextSet(NamedTuple):
    name: str
    model: dict[str, Any]
    """A talk model with default settings, as its YAML file holds it."""
    all_cases: list[Case]

    def cases(self, part: Selection) -> list[Case]:
        return in_part(self.all_cases, part, lambda case: case.sentence)

    def write_model(self, folder: Path) -> Path:
        path = folder / f"{self.name}.yaml"
        path.write_text(yaml.safe_dump(self.model, sort_keys=False, allow_unicode=True), "utf-8")
        return path


def as_plain_template(text: str) -> str:
    """Signs that a template would take for syntax are not spoken, so they become spaces."""
    return re.sub(r"[\s()\[\]{}<>|;\\]+", " ", text)


def talk_model(
    name: str,
    templates: Mapping[str, Sequence[str]],
    slots: Mapping[str, Mapping[str, Any]] | None = None,
    lists: Mapping[str, Sequence[str]] | None = None,
) -> dict[str, Any]:
    """A spidget needs a phrase, so each intent's first sample is that."""
    spidgets = [
        {"type": "OsrCommand", "intent": intent, "phrases": [first], "samples": others}
        | ({"slots": slots[intent]} if slots else {})
        for intent, (first, *others) in templates.items()
    ]
    datapool = {key: list(entries) for key, entries in (lists or {}).items()}
    return {
        "version": 1,
        "name": name,
        "datapool": datapool,
        "talks": {"main": {"spidgets": spidgets}},
    }


def intent_set(name: str, samples: int = 10) -> TextSet:
    """`name` is hwu64 or banking77."""
    templates: dict[str, list[str]] = {}
    cases = []
    with (TEXT / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            if row["part"] == "test":
                cases.append(Case(row["sentence"], row["intent"], []))
            elif len(known := templates.setdefault(row["intent"], [])) < samples:
                known.append(as_plain_template(row["sentence"]).strip())
    return TextSet(name, talk_model(name, templates), cases)


def marked_case(intent: str, pieces: Marked) -> Case:
    slots = [(piece["entity"], piece["text"].strip()) for piece in pieces if "entity" in piece]
    return Case("".join(piece["text"] for piece in pieces), intent, slots)


def marked_template(pieces: Marked) -> str:
    parts = (
        f" {{{p['entity']}}} " if "entity" in p else as_plain_template(p["text"]) for p in pieces
    )
    return " ".join("".join(parts).split())


def snips_set(samples: int) -> TextSet:
    """Each intent's first samples. A slot's list has every value that the file gives it."""
    intents = json.loads((TEXT / "snips.json").read_text("utf-8"))
    lists: dict[str, dict[object, str]] = {}
    slots: dict[str, dict[str, Any]] = {intent: {} for intent in intents}
    for intent, parts in intents.items():
        for pieces in parts["samples"] + parts["test"]:
            for slot, value in marked_case(intent, pieces).slots:
                lists.setdefault(slot, {}).setdefault(normalise(value), value)
                slots[intent][slot] = {"slotList": slot}
    templates = {
        intent: [marked_template(pieces) for pieces in parts["samples"][:samples]]
        for intent, parts in intents.items()
    }
    entries = {slot: list(values.values()) for slot, values in lists.items()}
    cases = [marked_case(i, pieces) for i, parts in intents.items() for pieces in parts["test"]]
    name = f"snips{samples}"
    return TextSet(name, talk_model(name, templates, slots, entries), cases)


def out_of_scope(part: Selection) -> list[Case]:
    sentences = (TEXT / "out-of-scope.txt").read_text("utf-8").splitlines()
    return [Case(sentence, None, []) for sentence in in_part(sentences, part)]
