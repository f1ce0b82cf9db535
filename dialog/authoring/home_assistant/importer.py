"""Makes spidgets of Home Assistant's sentences, and names what it leaves behind."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from dialog.authoring.home_assistant.contexts import InContext, in_context
from dialog.authoring.home_assistant.lists import Lists
from dialog.authoring.home_assistant.names import RESPONSE, SATELLITE
from dialog.authoring.home_assistant.sources import Block, Notes, Sources, family_of
from dialog.authoring.home_assistant.templates import Rewriter, always_fills, escaped
from dialog.files.yaml_files import typed
from dialog.languages import DEFAULT_LANGUAGE, language_for
from dialog.languages.language import Language
from dialog.model.phrases.templates import compile_templates
from dialog.model.shapes.model import FORMAT_VERSION
from dialog.slots.typed_slot import typed_slot
from dialog.understanding.words.courtesy import empty_places
from recognizer.errors import ModelError
from recognizer.search.word_graph import Call

_SKIPPED = "skipped_words"
_ENGLISH_ONLY = (
    "numbers in words, and answers such as yes and no, are understood in English only. "
    "Speech in another language needs a model under `settings: {kaldi: FOLDER}`"
)


class Imported(NamedTuple):
    model: dict[str, Any]
    left_behind: list[str]


def import_model(sources: Sequence[Path], name: str) -> Imported:
    notes = Notes()
    model = _Importer(Sources(sources, notes), notes).model(name)
    is_english = family_of(model["language"]) == "en"
    return Imported(model, [*notes] if is_english else [*notes, _ENGLISH_ONLY])


class _Importer:
    def __init__(self, sources: Sources, notes: Notes) -> None:
        self._sources, self._notes = sources, notes
        self._language = language_for(self._sources.language or DEFAULT_LANGUAGE)
        self._rewriter = Rewriter(sources.rules, self._language)
        self._lists = Lists(sources, self._rewriter, notes)
        self._gap = ""
        if skipped := [
            words for words in sources.skip_words if not _is_courtesy(words, self._language)
        ]:
            self._rewriter.rules[_SKIPPED] = f"[{'|'.join(map(escaped, skipped))}]"
            self._gap = f"<{_SKIPPED}>"

    def model(self, name: str) -> dict[str, Any]:
        spidgets = _merged(one for block in self._sources.blocks for one in self._spidgets(block))
        if not spidgets:
            raise ModelError("\n".join([*self._notes, "no sentence could be imported"]))
        # The first wins a tie, and a device named "kitchen light" is meant before the kitchen's.
        spidgets.sort(key=_names_a_device, reverse=True)
        spidgets = [{key: part for key, part in one.items() if part} for one in spidgets]
        return {
            "version": FORMAT_VERSION,
            "name": name,
            "language": self._sources.language or DEFAULT_LANGUAGE,
            "datapool": {SATELLITE: None, **self._lists.datapool},
            "rules": self._rewriter.rules,
            "talks": {"main": {"spidgets": spidgets}},
        }

    def _spidgets(self, block: Block) -> Iterator[dict[str, Any]]:
        """One for each phrase."""
        shape = block.shape
        self._notes.add_extras(block.spot, shape)
        fixed = {name: value for name, value in typed(shape.slots).items() if value is not None}
        response = self._sources.responses.get((block.intent, shape.response), "").strip()
        if (
            shape.response != "default"
            and (block.intent, shape.response) not in self._sources.responses
        ):
            self._notes.add(block.spot.at("response"), f"there is no response {shape.response!r}")
        metadata = typed(shape.metadata) | ({RESPONSE: response} if response else {})
        for index, sentence in enumerate(shape.sentences):
            try:
                translated = [
                    (_with_fixed_values(phrase, fixed, context.slots), context)
                    for phrase, context in self._translate(sentence, block)
                ]
            except ValueError as error:
                spot = block.spot.at("sentences", index)
                self._notes.add(spot, f"left out {sentence!r}: {error}")
                continue
            for phrase, (slots, when) in translated:
                yield {
                    "type": "OsrCommand", "intent": block.intent,
                    "phrases": [phrase], "slots": slots, "when": when, "metadata": metadata,
                }  # fmt: skip

    def _translate(self, sentence: str, block: Block) -> Iterator[tuple[str, InContext]]:
        """Raises ValueError for whatever the talk model would not load."""
        rules = self._rewriter.rules
        for phrase, lists in self._rewriter.phrases(
            sentence, block.shape.expansion_rules, self._gap
        ):
            graph = compile_templates(
                [phrase], self._language, rules, {name: Call(name, "") for name in lists}
            )
            if not any(graph.labels()):
                raise ValueError("it has nothing that can be said")
            fillings = {slot: self._lists.filling(slot, key, block) for slot, key in lists.items()}
            for filling in fillings.values():
                if filling.slot.get("type") == "number":
                    typed_slot(self._language, "number", filling.slot["min"], filling.slot["max"])
            yield phrase, in_context(fillings, block, self._notes)


def _with_fixed_values(
    phrase: str, fixed: dict[str, Any], slots: dict[str, dict[str, Any]]
) -> str | dict[str, Any]:
    """A value that is said goes before a fixed one. A number slot can only be fixed at a number."""
    kept = dict(fixed)
    for name, value in fixed.items():
        slot = slots.get(name, {})
        if slot.get("type") != "number":
            continue
        if always_fills(phrase, name):
            del kept[name]
        elif not isinstance(value, int | float) or not slot["min"] <= value <= slot["max"]:
            raise ValueError(f"{name!r} is a number in it, and so cannot default to {value!r}")
    return {"say": phrase, "slots": kept} if kept else phrase


def _merged(spidgets: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """Phrases that do the same share a spidget, or they would be offered as rivals."""
    kinds: dict[str, list[dict[str, Any]]] = {}
    for one in spidgets:
        slots = one["slots"]
        # A default would reach the other phrases too, such as those for the whole house.
        defaulted = [name for name, slot in slots.items() if "default" in slot]
        kind = one["intent"], one["when"], one["metadata"], defaulted, _names_a_device(one)
        alike = kinds.setdefault(repr(kind), [])
        for other in alike:
            agree = all(other["slots"].get(name, slot) == slot for name, slot in slots.items())
            if agree and not _fixes_a_number(one, other) and not _fixes_a_number(other, one):
                other["phrases"] += [x for x in one["phrases"] if x not in other["phrases"]]
                other["slots"] |= slots
                break
        else:
            alike.append(one)
    return [one for alike in kinds.values() for one in alike]


def _fixes_a_number(spidget: dict[str, Any], other: dict[str, Any]) -> bool:
    """Whether it has a fixed value, such as "up", for a slot that takes a number in the other."""
    numbers = {name for name, slot in other["slots"].items() if slot.get("type") == "number"}
    fixed = (phrase["slots"] for phrase in spidget["phrases"] if isinstance(phrase, dict))
    return any(not numbers.isdisjoint(values) for values in fixed)


def _names_a_device(spidget: dict[str, Any]) -> bool:
    return any(slot.get("slotList") == "name" for slot in spidget["slots"].values())


def _is_courtesy(skipped: str, language: Language) -> bool:
    """Whether every talk model already takes these words as empty, before or after a command."""
    words, command = language.normalise(skipped), ("command",)
    return any(
        len(empty_places(said, language)) == len(words)
        for said in (words + command, command + words)
    )
