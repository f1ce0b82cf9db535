"""What a command's slots may be called, and the reply that names one: "no, the amount"."""

from collections import Counter
from functools import lru_cache

from dialog.languages.language import Language
from dialog.languages.phrasing import one_of, optional
from dialog.model.phrases.templates import compile_templates
from dialog.model.shapes.slot_keys import path_of
from dialog.model.talk_model import Command, Expectation


def spoken_name(slot: str, language: Language) -> str:
    """Return a slot's name as words: "coffee drink" for coffeeDrink, "size" for pizzas.0.size."""
    return language.say_name(path_of(slot).rpartition(".")[2])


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
            others[name] = {source, kind, own[name].split()[-1]} - {""}
    uses = Counter(word for name in own for word in others[name] | {own[name]})
    return {
        name: one_of(*sorted({own[name], *(word for word in words if uses[word] == 1)}))
        for name, words in others.items()
    }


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
