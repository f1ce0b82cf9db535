"""Runs the network on one hypothesis, with its names masked, and finds the values that it gives."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from dialog import tuning
from dialog.model.talk_model import Command
from dialog.understanding.meaning.sample_facts import facts_of
from dialog.understanding.replies.labels import ReplyKind, WordHint, WordRole
from dialog.understanding.replies.network import reply_network_of
from dialog.understanding.replies.open_question import OpenQuestion
from dialog.understanding.replies.time_units import with_lengths_of_time
from dialog.understanding.slot_matcher import SlotMatcher
from dialog.understanding.words.cautions import cautions_in
from dialog.values.mentions import Mention
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis

_VALUE_ROLES = [WordRole.GIVEN, WordRole.CHANGED, WordRole.REFUSED]


class SaidValue(NamedTuple):
    """A stretch of a reply that is meant as a value, before it is known for which slot."""

    start: int
    end: int
    mentions: dict[str, Mention]
    """How each slot that could take it reads it. None can if the name is in no list."""
    roles: np.ndarray
    """Its chances by WordRole."""
    directions: np.ndarray
    """Its chances by Direction."""

    @property
    def is_refused(self) -> bool:
        """Whether it may be refused. Taking a refused value is the worse error, so less will do."""
        return bool(self.roles[WordRole.REFUSED] >= tuning.MAY_BE_REFUSED)

    @property
    def change(self) -> float:
        """The chance that it replaces an earlier value, given that it is not refused."""
        given, changed = self.roles[WordRole.GIVEN], self.roles[WordRole.CHANGED]
        return float(changed / max(given + changed, 1e-9))


class TaggedReply:
    """One hypothesis, with its kind and with a role for each word."""

    def __init__(self, hypothesis: Hypothesis, question: OpenQuestion, slots: SlotMatcher) -> None:
        self.hypothesis, self.words, self.language = hypothesis, hypothesis.words, slots.language
        self._question, command = question, question.command
        mentions = [
            (key, mention)
            for key in question.open_slots
            if command
            for mention in slots.mentions(command.call(key).source)
        ]
        self._mentions = with_lengths_of_time(mentions, question, slots)
        masked, hints, sources = self._masked()
        kinds, roles, directions = reply_network_of(self.language).read(
            masked, hints, question.kind
        )
        self.kinds, self.roles, self._directions = kinds, roles[sources], directions[sources]
        self.kind = ReplyKind(int(kinds.argmax()))

    def _masked(self) -> tuple[Words, list[WordHint], list[int]]:
        """Return the words for the network, their hints, and where each heard word is among them.

        A name may hold any words, as "No Name Cafe" does. So all but a single word of the
        dictionary become one stand-in. A single word stays, since it may not be the name at all.
        """
        hints, name_ends = self._hints(), self._name_ends()
        masked: list[str] = []
        kept_hints: list[WordHint] = []
        sources: list[int] = []
        while (at := len(sources)) < len(self.words):
            sources += [len(masked)] * (name_ends.get(at, at + 1) - at)
            is_name = at in name_ends
            masked.append(self.language.typical_values["entry"] if is_name else self.words[at])
            kept_hints.append(hints[at])
        return tuple(masked), kept_hints, sources

    def _hints(self) -> list[WordHint]:
        """Return what is known of each word. Of several hints, the most telling counts."""
        command = self._question.command
        own = _own_words(command) if command else frozenset()
        hints = [WordHint.OWN if word in own else WordHint.NONE for word in self.words]
        for hint in (WordHint.TYPED, WordHint.ENTRY, WordHint.HELD):
            for key, found in self._mentions:
                if self._hint_for(key, found) is hint:
                    hints[found.start : found.end] = [hint] * (found.end - found.start)
        return hints

    def _hint_for(self, key: str, found: Mention) -> WordHint:
        if self._question.holds(key, found.values):
            return WordHint.HELD
        return WordHint.ENTRY if self._is_list(key) else WordHint.TYPED

    def _is_list(self, key: str) -> bool:
        return bool(self._question.command and self._question.command.slot(key).slot_list)

    def _name_ends(self) -> dict[int, int]:
        """Return the end of the longest name to mask, by its start."""
        ends: dict[int, int] = {}
        for key, (start, end, *_) in self._mentions:
            is_one_plain_word = end == start + 1 and self.language.is_word(self.words[start])
            if self._is_list(key) and not is_one_plain_word:
                ends[start] = max(end, ends.get(start, 0))
        return ends

    def values(self, least: float) -> list[SaidValue]:
        """Return the stretches that are a value with at least this chance, in the order said."""
        is_value = self.roles[:, _VALUE_ROLES].sum(axis=1)
        # "At five" as a time and "five" as a number are one stretch, with two readings.
        by_core: dict[tuple[int, ...], dict[str, Mention]] = defaultdict(dict)
        for key, found in sorted(
            self._mentions, key=lambda pair: (pair[1].similarity, pair[1].end - pair[1].start)
        ):
            by_core[self._core_of(found)][key] = found
        likely = [core for core in by_core if is_value[list(core)].mean() >= least]
        values, taken = [], set[int]()
        # "Not four, five" holds no 45, since one of its words is refused and the other is not.
        is_refused = self.roles[:, WordRole.REFUSED]
        sides = np.stack([is_refused, is_value - is_refused]) - least
        for core in sorted(likely, key=lambda core: -sides[:, list(core)].sum(axis=1).max()):
            if taken.isdisjoint(core):
                taken.update(core)
                values.append(self._value_at(list(core), by_core[core]))
        return self._with_alternatives_joined(sorted(values, key=lambda value: value.start))

    def _with_alternatives_joined(self, values: Sequence[SaidValue]) -> list[SaidValue]:
        """Return "Monday or Tuesday" as one value with two readings, from which to pick."""
        cautions = cautions_in(self.words, self.language)
        ors = {at for one in cautions if one.kind == "alternative" for at in one.places}
        joined: list[SaidValue] = []
        for value in values:
            last = joined[-1] if joined else None
            slots = last.mentions.keys() & value.mentions.keys() if last else set()
            if last and slots and last.end in ors and last.is_refused == value.is_refused:
                both = {key: _either(last.mentions[key], value.mentions[key]) for key in slots}
                joined[-1] = last._replace(end=value.end, mentions=both)
            elif last and slots and last.end == value.start and last.is_refused:
                # In "not Tuesday, Wednesday", the second is what is wanted.
                joined.append(value._replace(roles=np.eye(len(WordRole))[WordRole.CHANGED]))
            else:
                joined.append(value)
        return joined

    def unlisted_names(self, values: Sequence[SaidValue]) -> list[SaidValue]:
        """Return the runs of words that stand where a value would, and that no slot can read."""
        is_name = self.roles[:, _VALUE_ROLES].sum(axis=1) >= tuning.LIKELY_A_VALUE
        is_name &= [*map(self.language.words.could_be_name, self.words)]
        for value in values:
            is_name[value.start : value.end] = False
            for found in value.mentions.values():
                is_name[found.start : found.end] = False
        runs = groupby(range(len(self.words)), key=is_name.__getitem__)
        return [self._value_at(list(places), {}) for is_run, places in runs if is_run]

    def places_that_matter(self) -> set[int]:
        """Return the places of the words that may not be passed over."""
        return set(np.flatnonzero(self.roles[:, WordRole.MATTERS] >= tuning.WORD_MATTERS).tolist())

    def _core_of(self, mention: Mention) -> tuple[int, ...]:
        classes, places = self.language.words, range(mention.start, mention.end)
        loose = classes.articles | classes.prepositions
        is_count = mention.values and type(mention.values[0]) is int
        if is_count and (digits := [at for at in places if self.words[at] in classes.numbers]):
            return tuple(range(digits[0], digits[-1] + 1))  # Without the "weeks" of "two weeks".
        return tuple(at for at in places if self.words[at] not in loose) or tuple(places)

    def _value_at(self, core: list[int], mentions: dict[str, Mention]) -> SaidValue:
        roles, directions = self.roles[core].mean(axis=0), self._directions[core].mean(axis=0)
        return SaidValue(core[0], core[-1] + 1, mentions, roles, directions)


def _either(first: Mention, second: Mention) -> Mention:
    others = tuple(value for value in second.values if value not in first.values)
    values = first.values + others
    return first._replace(end=second.end, values=values, refusal=None if values else first.refusal)


@lru_cache(maxsize=256)
def _own_words(command: Command) -> frozenset[str]:
    """Return the words by which the command and its closing question say what is to be done."""
    language, shape = command.language, command.shape
    texts = [language.say_name(shape.intent), shape.label or "", *shape.confirm]
    words = {*language.normalise(re.sub("{.*?}", " ", " ".join(texts)))}
    words |= {label for label in command.expectation.phrases.labels() if isinstance(label, str)}
    words |= facts_of(command).wanted_deeds  # Such as "drop", of the sample "drop my booking".
    classes = language.words
    is_verb = classes.reversals - {*language.negations}  # "Cancel" may be the command's own word.
    return frozenset(
        word
        for word in words
        if classes.could_be_name(word) or word in is_verb & {*texts[0].split()}
    )
