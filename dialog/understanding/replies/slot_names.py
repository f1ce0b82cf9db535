"""What a command's slots may be called, and the reply that names one: "no, the amount"."""

from collections import Counter
from functools import lru_cache

from dialog.languages.language import Language
from dialog.languages.phrasing import one_of, optional
from dialog.model.phrases.templates import compile_templates
from dialog.model.shapes.slot_keys import path_of
from dialog.model.talk_model import Command, Expectation
from recognizer.languages.words import Words


def spoken_name(slot: str, language: Language) -> str:
    """Return a slot's name as words: "coffee drink" for coffeeDrink, "size" for pizzas.0.size."""
    return language.say_name(path_of(slot).rpartition(".")[2])


def slot_label(command: Command, key: str) -> str:
    """Return what prompts call a slot: its `label`, or else its name if that is a word to say.

    A slot named "to" or "x" is called after its list or type.
    """
    slot, language = command.slot(key), command.language
    name = spoken_name(key, language)
    is_telling = any(len(word) > 2 and language.words.could_be_name(word) for word in name.split())
    if slot.label or is_telling:
        return slot.label or name
    if slot.slot_list:
        return language.inflection.singular(spoken_name(slot.slot_list, language))
    return language.replies.type_names.get(str(slot.type)) or spoken_name(str(slot.type), language)


def objection(language: Language) -> str:
    """Return the template of the words that object to a question of ours."""
    return one_of(language.corrections.objecting, language.corrections.reserving)


def names_of_slots(command: Command) -> dict[str, str]:
    """Return a template for each slot's name. Its list or type names it too, unless shared."""
    language, own, others = command.language, {}, {}
    for name, slot in command.shape.slots.items():
        if not slot.repeat:
            own[name] = spoken_name(name, language)
            source = language.inflection.singular(
                spoken_name(slot.slot_list or slot.type or "", language)
            )
            kind = language.replies.type_names.get("list" if slot.slot_list else str(slot.type), "")
            others[name] = {
                source,
                kind,
                own[name].split()[-1],
                " ".join(language.normalise(slot.label or "")),
            } - {""}
    uses = Counter(word for name in own for word in others[name] | {own[name]})
    return {
        name: one_of(*sorted({own[name], *(word for word in words if uses[word] == 1)}))
        for name, words in others.items()
    }


def names_slot(words: Words, command: Command, slot: str) -> bool:
    """Whether one of a slot's names stands anywhere among the words."""
    names = compile_templates([names_of_slots(command)[slot]], command.language)
    return any(length for at in range(len(words)) for length, _ in names.prefixes(words[at:]))


@lru_cache(maxsize=256)
def slot_namings(command: Command) -> list[Expectation]:
    """Return an expectation for each slot, whose intent is that slot."""
    language = command.language
    opening, naming = optional(objection(language)), language.replies.naming_a_slot
    return [
        Expectation(
            "slot", slot, compile_templates([f"{opening} {naming.format(name=name)}"], language)
        )
        for slot, name in names_of_slots(command).items()
    ]
