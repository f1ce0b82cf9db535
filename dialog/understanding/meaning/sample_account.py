"""Accounts for the words of free wording, by what a command's phrases and samples show."""

from collections.abc import Mapping, Sequence
from itertools import product

from rapidfuzz.distance import Indel

from dialog import tuning
from dialog.model.talk_model import Command
from dialog.understanding.meaning.sample_facts import SampleFacts, facts_of, word_before
from dialog.understanding.words.account import Account, is_unjudged_typo, leftover_at
from dialog.understanding.words.cautions import (
    SLOT,
    Caution,
    cautions_in,
    denied_words,
    is_no_order,
)
from dialog.understanding.words.courtesy import asks_for_a_thing, said_places, wish_at_start
from dialog.values.mentions import Mention
from recognizer.languages.words import Words


def account_by_samples(
    command: Command,
    words: Words,
    mentions: Mapping[str, Mention],
    explained: Sequence[float],
    nearest: str,
    around_a_phrase: bool,
) -> Account:
    """Return the account of words that were read as this command by their meaning.

    `explained` is each word's likeness to the samples' words, and `nearest` the closest sample.
    Words `around_a_phrase` that was said whole are additions, and are looked at more strictly.
    """
    check = _WordCheck(facts_of(command), words, mentions, nearest, around_a_phrase)
    strays = check.unexplained(explained)
    if check.is_strict:
        strays |= check.misleading_likenesses()
    strays |= {at for at in check.new if at + 1 in strays}  # So that they read as they were said.
    cautions = check.unseen_cautions()
    strays |= {at for caution in cautions for at in caution.places}
    unwanted = check.unwanted() or check.is_about_another_time()
    strays |= check.denials() | check.other_particles() | check.against_the_nearest()
    forbidding = {"prohibition", "refusal"} if check.is_strict else {"prohibition"}
    is_forbidden = any(caution.kind in forbidding for caution in cautions)
    leftover = leftover_at(words, strays, command.language)
    return Account(leftover, check.unsaid(), is_forbidden or unwanted or check.is_reversed())


class _WordCheck:
    """Each method finds one way in which an utterance's words depart from the samples."""

    def __init__(
        self,
        facts: SampleFacts,
        words: Words,
        mentions: Mapping[str, Mention],
        nearest: str,
        around_a_phrase: bool,
    ) -> None:
        self._facts, self._words, self._mentions = facts, words, mentions
        self._language, self._around_a_phrase = facts.language, around_a_phrase
        self._opposites = facts.language.opposites
        self.is_strict = around_a_phrase or not facts.is_open
        self._in_slots = {at for one in mentions.values() for at in range(one.start, one.end)}
        self._masked = tuple(SLOT if at in self._in_slots else w for at, w in enumerate(words))
        said = said_places(self._masked, facts.language)
        self._outside_slots = [at for at in said if at not in self._in_slots]
        self._heard = [words[at] for at in self._outside_slots]
        self.new = [at for at in self._outside_slots if words[at] not in facts.words]
        """The places of the words that no phrase or sample has."""
        self._closest = facts.sentences.get(nearest, ())
        # Of "on" and "off", the one that the nearest sample has must be said in some way.
        self._poles = [*filter(self._opposites.has_opposite, self._closest)]
        # With "may I have a table", the "book" of a sample is said too.
        is_wish = asks_for_a_thing(self._masked, facts.language)
        implied = wish_at_start(self._closest, facts.language) if is_wish else ()
        self._unsaid_poles = [
            pole
            for pole in self._poles
            if pole not in implied
            and not any(self._opposites.are_alike(pole, word) for word in self._heard)
        ]

    def unexplained(self, explained: Sequence[float]) -> set[int]:
        """Return the places of new words that are like none in the samples."""
        classes, words = self._language.words, self._words
        glue = classes.glue
        if self._around_a_phrase:
            stand_ins = {
                word for word, own in classes.stand_ins.items() if own in self._facts.words
            }
            glue = classes.articles | stand_ins
        least = tuning.LIKE_A_SAMPLE_WORD if self.is_strict else tuning.LIKE_AN_OPEN_SAMPLE_WORD
        unlike = {at for at in self.new if explained[at] < least and words[at] not in glue}
        return unlike | {at for at in self.new if self._is_unjudged_typo(words[at])}

    def _is_unjudged_typo(self, word: str) -> bool:
        alike = (own for own in self._facts.uses if Indel.normalized_similarity(own, word) >= 0.6)
        return any(is_unjudged_typo(word, own, self._language) for own in alike)

    def misleading_likenesses(self) -> set[int]:
        """Return the places of words that the encoder finds close, though they mean otherwise.

        "Unlocked" is very like "unlock", and "by three" is very like "to three".
        """
        facts, words, language = self._facts, self._words, self._language
        places = set()
        for at in self.new:
            is_past = not facts.words.isdisjoint(language.inflection.verbs_of_past(words[at]))
            points_elsewhere = self._opposites.has_opposite(words[at]) and not any(
                self._opposites.are_alike(words[at], own) for own in facts.uses
            )
            if is_past or points_elsewhere:
                places.add(at)
        for slot, found in self._mentions.items():
            word = word_before(words, found.start, language)
            if word in language.words.prepositions and (slot, word) not in facts.leading:
                places.add(max(at for at in range(found.start) if words[at] == word))
        return places - self._in_slots

    def unseen_cautions(self) -> list[Caution]:
        """Return the cautions of kinds that the command's own samples do not have."""
        facts, cautions = self._facts, list(cautions_in(self._masked, self._language))
        takes_any_question = facts.question_share >= tuning.QUESTION_SHARE
        unseen = [
            caution
            for caution in cautions
            if caution.kind not in facts.kinds and not (caution.is_question and takes_any_question)
        ]
        # An "if" or a "yesterday" can spoil an order, but is only part of a question or a story.
        is_topic = facts.is_a_topic and not self._around_a_phrase
        if is_topic and is_no_order(self._masked, self._language):
            return [caution for caution in unseen if caution.turns_down]
        return unseen

    def denials(self) -> set[int]:
        """Return the places of a "not" that denies just what a sample says: "it's not too loud"."""
        words, classes = self._masked, self._language.words
        closest_denies_too = bool(self._negations_in(self._closest))
        found = set()
        for places in self._negations_in(words):
            before, after = words[: places[0]], words[places[-1] + 1 :]
            denied = next(
                (word for word in after if word not in classes.glue | classes.degrees), ""
            )
            denies_closest = denied in self._closest and not closest_denies_too
            if denies_closest or before + after in self._facts.sentences.values():
                found.update(places)
        return found

    def unwanted(self) -> bool:
        """Whether it turns down what the samples only ever ask for: "I don't want to unsubscribe".

        That holds even where other samples have "I don't want your letters".
        """
        refused = denied_words(self._masked, self._language, ("refusal", "prohibition"))
        deed = next(filter(self._language.words.could_be_name, refused), "")
        return deed in self._facts.wanted_deeds

    def is_about_another_time(self) -> bool:
        """Whether it has "tomorrow" for the command's "today". The encoder finds them alike."""
        if self._facts.is_a_topic:
            return False
        own = self._facts.phrase_words.union(self._closest)
        new = (self._words[at] for at in self.new)
        return any(self._opposites.are_neighbours(*pair) for pair in product(new, own))

    def _negations_in(self, words: Words) -> list[list[int]]:
        return [one.places for one in cautions_in(words, self._language) if one.kind == "negation"]

    def other_particles(self) -> set[int]:
        """Return the place of "up" in "turn up", if the samples have "turn on" and "fire up"."""
        # "Out" and "back" point neither way, so "take out" may well mean "take off".
        particles = {*filter(self._opposites.foils_of, self._language.words.particles)}
        words = self._words
        said = {at for at in self._outside_slots if words[at] in particles}
        verb = self._heard[0] if said else ""
        with_verb = (one for one in self._facts.sentences.values() if one[0] == verb)
        usual = {word for sentence in with_verb for word in sentence} & particles
        return said if usual and usual.isdisjoint(words[at] for at in said) else set()

    def against_the_nearest(self) -> set[int]:
        """Return the places of opposites of a word that only the nearest sample has."""
        return {at for at in self._outside_slots if self._opposes(at, self._unsaid_poles)}

    def is_reversed(self) -> bool:
        """Whether a new word is the opposite of one that most of the samples have."""
        facts = self._facts
        usual = [word for word, count in facts.uses.items() if 2 * count > len(facts.sentences)]
        usual += self._unsaid_poles if self.is_strict else []
        return any(self._opposes(at, usual) for at in self.new)

    def _opposes(self, place: int, others: Sequence[str]) -> bool:
        return any(self._opposites.are_opposites(self._words[place], other) for other in others)

    def unsaid(self) -> Words:
        """Return the words of the nearest sample that the utterance cannot do without."""
        lacks_all_poles = self.is_strict and len(self._unsaid_poles) == len(self._poles)
        unsaid = [*self._unsaid_poles] if lacks_all_poles else []
        if self._language.words.glue.issuperset(self._heard):  # A bare name asks for nothing.
            unsaid += [word for word in self._closest if word != SLOT and word not in self._heard]
        return tuple(unsaid)
