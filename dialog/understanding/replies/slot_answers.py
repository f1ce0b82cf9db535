"""What may be said to give a command's slots, or to correct them."""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from dialog.languages.phrasing import one_of, optional
from dialog.model.phrases.repeats import calls_of
from dialog.model.phrases.templates import TemplateCompiler
from dialog.model.shapes.slot import SlotShape
from dialog.model.talk_model import Command, Expectation, TalkModel
from dialog.understanding.acts import BARE, CORRECTION
from dialog.understanding.replies.slot_names import names_of_slots, objection
from recognizer.search.word_graph import DICTATION, Call


class _Neighbours(NamedTuple):
    """The words that stand beside a slot in its command's phrases."""

    prepositions: set[str]
    units: set[str]


@lru_cache(maxsize=256)
def slot_answers(
    model: TalkModel, command: Command, asked: str | None, alone: bool = False
) -> Expectation:
    """Return the expectation of any of the command's slots in any order, perhaps after a "no".

    A bare value is allowed for the slot that was asked for, and for any other slot whose
    list or type shows which one is meant. With `alone`, only the asked slot is taken.
    """
    answers = _AnswerGraph(model, command, asked)
    for name, slot in command.shape.slots.items():
        if not slot.repeat and (name == asked or not alone):
            answers.add_slot(name, slot)
    if asked and asked not in command.slots and not _is_row(command, asked):
        answers.add_detail_of_item(asked)
    return Expectation("answer", command.shape.intent, answers.graph, None, command)


class _AnswerGraph:
    """An answer has an opening, and then one or more values. A bare value must come first."""

    def __init__(self, model: TalkModel, command: Command, asked: str | None) -> None:
        self._command, self._asked, self._language = command, asked, model.language
        replies, corrections = model.language.replies, model.language.corrections
        calls = calls_of(command.shape.slots, command.calls)
        compiler = self._compiler = TemplateCompiler(model.language, model.rules, calls)
        graph = self.graph = compiler.graph
        self._first, self._next, self._end = (graph.add_state() for _ in range(3))
        correcting = one_of(corrections.restating, corrections.replacing)
        compiler.link(0, corrections.wishing, self._first)
        graph.add_arc(0, None, self._first)
        if one_of(objection(model.language), correcting):
            marked, announcing = (
                compiler.mark(0, CORRECTION),
                one_of(correcting, corrections.wishing),
            )
            compiler.link(marked, correcting, self._first)
            compiler.link(
                marked,
                objection(model.language) and f"{objection(model.language)} {optional(announcing)}",
                self._first,
            )
        graph.add_arc(self._first, None, self._next)
        graph.add_arc(
            compiler.add_optional(replies.between_values, self._end), None, self._next, 0.5
        )
        graph.finals[self._end] = 0.0
        if replies.after_values:
            graph.finals[compiler.add(replies.after_values, self._end)] = 0.0
        self._names, self._neighbours = names_of_slots(command), _neighbours_of(command)

    def add_slot(self, name: str, slot: SlotShape) -> None:
        """Add the slot's own phrases, and its value after its name, a preposition or nothing."""
        call, is_asked = self._command.calls[name], name == self._asked
        for phrase in slot.phrases:
            self._compiler.link(self._next, phrase, self._end)
        if call.source == DICTATION:
            if is_asked:
                self.graph.finals[self.graph.add_arc(0, call)] = 0.0
            elif self._is_only_use(call) and (anew := self._language.corrections.dictating_anew):
                before = (
                    f"{optional(objection(self._language))} {anew.format(name=self._names[name])}"
                )
                self.graph.finals[self.graph.add_arc(self._compiler.add(before, 0), call)] = 0.0
            return
        replies = self._language.replies
        self._add_value(
            call, self._next, replies.before_named_value.format(name=self._names[name]), 1.0
        )
        # Where a value could be for two slots, the one that was asked for is meant.
        cost = 0.0 if is_asked else 1.0
        if prepositions := one_of(*sorted(self._prepositions_for(name, slot))):
            article = optional(replies.article) if _takes_article(self._command, name) else ""
            self._add_value(call, self._next, f"{prepositions} {article}".strip(), cost + 1.0)
        if is_asked or (self._is_only_use(call) and not slot.secret):
            self._add_value(call, self._compiler.mark(self._first, BARE), "", cost)

    def _is_only_use(self, call: Call) -> bool:
        return sum(one.source == call.source for one in self._command.calls.values()) == 1

    def add_detail_of_item(self, key: str) -> None:
        """Add the bare value of a slot inside one item, such as pizzas.0.size."""
        given = self.graph.add_arc(self._first, Call(key, self._command.call(key).source))
        ending = self._language.replies.after_detail
        self.graph.finals[self._compiler.add_optional(ending, given)] = 0.0

    def _prepositions_for(self, name: str, slot: SlotShape) -> set[str]:
        """Return those that can only lead up to this slot."""
        words, own = self._language.words, self._neighbours[name].prepositions
        uses = Counter(word for one in self._neighbours.values() for word in one.prepositions)
        if name == self._asked:
            found = own | (words.answer_prepositions - uses.keys())
        else:
            found = {word for word in own if uses[word] == 1}
        # Before digits, "to" would be heard in place of a first 2.
        return found - words.like_digits if slot.type == "digits" else found

    def _add_value(self, call: Call, start: int, before: str, cost: float) -> None:
        compiler, units = self._compiler, self._neighbours[str(call.slot)].units
        given = self.graph.add_arc(
            compiler.add(before, start) if before else start, call, cost=cost
        )
        self.graph.add_arc(compiler.add_optional(one_of(*sorted(units)), given), None, self._end)


def _is_row(command: Command, key: str) -> bool:
    """Whether a key names a whole list of items, and not one of them."""
    return bool(command.slot(key).repeat) and not key.rpartition(".")[2].isdigit()


def _neighbours_of(command: Command) -> dict[str, _Neighbours]:
    graph, words = command.expectation.phrases, command.language.words
    found = {name: _Neighbours(set(), set()) for name in command.calls}

    def following(state: int) -> list[tuple[str | Call, int]]:
        arcs = (arc for at in graph.closure(state) for arc in graph.arcs[at])
        return [(arc.label, arc.target) for arc in arcs if arc.label]

    for label, state in {(arc.label, arc.target) for arcs in graph.arcs for arc in arcs}:
        if label in words.role_prepositions:
            onward = following(state)
            onward += [
                one for word, to in onward if word in words.articles for one in following(to)
            ]
            for call, _ in onward:
                if isinstance(call, Call) and call.slot in found:
                    found[call.slot].prepositions.add(str(label))
        elif isinstance(label, Call) and label.slot in found:
            after = (word for word, _ in following(state) if isinstance(word, str))
            found[label.slot].units.update(filter(words.could_be_name, after))
    return found


def _takes_article(command: Command, slot: str) -> bool:
    """Whether the slot has a type, or follows an article in some phrase.

    Other lists hold names. An article before those would let everyday words be heard as a name.
    """
    graph, articles = command.expectation.phrases, command.language.words.articles
    after = {arc.target for arcs in graph.arcs for arc in arcs if arc.label in articles}
    onward = (arc.label for state in after for at in graph.closure(state) for arc in graph.arcs[at])
    return not command.slots[slot].slot_list or command.calls[slot] in onward
