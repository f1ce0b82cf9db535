"""One hypothesis as a reply to an offer: its wishes, which are refused, and what else it says."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from dialog import tuning
from dialog.understanding.choices.options import OpenOffer, Option
from dialog.understanding.choices.wishes import Wish, WishFinder
from dialog.understanding.phrases.reader import PhraseReader
from dialog.understanding.replies.labels import QuestionKind, WordHint, WordRole
from dialog.understanding.words.account import leftover_at
from dialog.understanding.words.cautions import SLOT, cautions_in
from dialog.understanding.words.templates import places_of
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis

_POLITE_QUESTIONS = ("question can", "question should")
"""Kinds of caution. "Can I take the first" asks for no information."""


class ChoiceReply:
    """The words of a reply, held against the things on offer."""

    def __init__(
        self, heard: Hypothesis, options: Sequence[Option], offer: OpenOffer, phrases: PhraseReader
    ) -> None:
        self.heard, self.words, self.options, self.offer = heard, heard.words, options, offer
        self._model, self.language = phrases.model, phrases.model.language
        self.wishes = WishFinder(heard.words, options, offer, self.language, phrases.now).wishes()
        in_wishes = {at for wish in self.wishes for at in range(wish.start, wish.end)}
        self._other_places = set(range(len(self.words))) - in_wishes
        self._rest = tuple(SLOT if at in in_wishes else word for at, word in enumerate(self.words))
        self._cautions = list(cautions_in(self._rest, self.language))
        self.refused = [wish for wish in self.wishes if self._is_refused(wish)]
        self.wanted = [wish for wish in self.wishes if wish not in self.refused]

    def has(self, template: str) -> bool:
        """Whether a sentence of the template stands among the words that are no wish."""
        return any(places_of(template, self._rest, self.language))

    def has_caution(self, *kinds: str) -> bool:
        """Whether those words hold a caution of one of these kinds."""
        return any(one.kind in kinds for one in self._cautions)

    @cached_property
    def is_question(self) -> bool:
        """Whether it asks what there is, or what something is like."""
        kinds = (one.kind for one in self._cautions if one.is_question)
        return any(kind not in _POLITE_QUESTIONS for kind in kinds) and not self._is_suggestion

    @cached_property
    def named_keys(self) -> list[str]:
        """The keys whose names are said, such as "price"."""
        singular, say_name = self.language.inflection.singular, self.language.say_name
        said = set(map(singular, self._rest))
        keys = dict.fromkeys(key for option in self.options for key in option.keys)
        return [key for key in keys if said.issuperset(map(singular, say_name(key).split()))]

    @property
    def only_asks_for_others(self) -> bool:
        """Whether it says no more than "no, keep going"."""
        found = places_of(self.language.choosing.others, self.words, self.language)
        asking = {at for start, end in found for at in range(start, end)}
        rest = set(leftover_at(self.words, self._other_places - asking, self.language))
        return bool(asking) and rest <= self.language.words.excluding

    @property
    def has_loose_denial(self) -> bool:
        """Whether a "not" denies something that no key tells: "Friday, but not at dawn"."""
        objections = self.language.words.excluding
        places = (one.places[-1] for one in self._cautions if one.kind == "negation")
        is_denial = any(self.words[at] not in objections for at in places)
        return is_denial and not self.refused and not self._is_suggestion

    def leftover_beside(self, option: Option) -> Words:
        """Return the words that matter, and that a pick of this option would pass over."""
        classes, roles = self.language.words, self._roles
        known = (
            option.words | self.language.choosing.stand_ins | classes.glue | classes.prepositions
        )
        strays = {at for at in self._other_places if self.words[at] not in known}
        if roles is not None:
            # A word that the dictionary lacks is a name, and one that this option does not have.
            names = {
                at
                for at in strays
                if not self.language.is_word(self.words[at]) or self.words[at - 1] in classes.titles
            }
            strays = names | {
                at for at in strays if roles[at, WordRole.FILLER] < tuning.WORD_MATTERS
            }
            hedges = (one for one in self._cautions if one.kind in ("condition", "possibility"))
            strays.update(at for one in hedges for at in one.places)
        return leftover_at(self.words, strays, self.language)

    @property
    def _is_suggestion(self) -> bool:
        """Whether it is "why not Friday"."""
        return self.has_caution("question why") and self.has_caution("negation")

    @cached_property
    def _roles(self) -> np.ndarray | None:
        """What the network makes of each word. Mere wishes need none."""
        says_more = leftover_at(self.words, self._other_places, self.language)
        if not says_more or not self._model.reads_meaning:
            return None
        from dialog.understanding.replies.network import reply_network_of  # Late: it loads one.

        hints = [WordHint.NONE] * len(self.words)
        for wish in self.wishes:
            hint = WordHint.ENTRY if wish.is_name else WordHint.TYPED
            hints[wish.start : wish.end] = [hint] * (wish.end - wish.start)
        return reply_network_of(self.language).read(self.words, hints, QuestionKind.VALUE).roles

    def _is_refused(self, wish: Wish) -> bool:
        denial = self._denial_before(wish)
        # In "not the first, the third", the second is what is wanted.
        before = (one for one in self.wishes if one.end == self._start_of_run(wish))
        if any(map(self._denial_before, before)):
            return False
        if self._roles is None:
            return denial is not None
        chance = float(self._roles[wish.start : wish.end, WordRole.REFUSED].max())
        if denial is None:
            return chance >= tuning.MAY_BE_REFUSED
        # "Yes, but the later one" has a "but" too, so there the network must agree.
        return denial not in self.language.words.conjunctions or chance >= tuning.HARDLY_REFUSED

    def _denial_before(self, wish: Wish) -> str | None:
        """Return the "not" or "except" that comes before a wish, with only small words between."""
        classes, start = self.language.words, self._start_of_run(wish)
        small = classes.glue | classes.prepositions | self.language.choosing.stand_ins
        places = (one.places[-1] for one in self._cautions if one.kind in ("negation", "exception"))
        near = (at for at in places if at < start and small.issuperset(self.words[at + 1 : start]))
        denials = (self.words[at] for at in near if self.words[at] not in classes.excluding)
        return (
            None
            if self._is_suggestion
            else max(denials, key=lambda word: word not in classes.conjunctions, default=None)
        )

    def _start_of_run(self, wish: Wish) -> int:
        """Return where "Dana Whitlock" begins, given its last word."""
        before = next((one for one in self.wishes if one.end == wish.start), None)
        return (
            self._start_of_run(before) if before and before.fitting & wish.fitting else wish.start
        )
