"""Accounts for the words of free wording, by what a command's phrases and samples show."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache

from rapidfuzz.distance import Indel

from dialog import tuning
from dialog.matching.account import Account, leftover_at
from dialog.matching.cautions import SLOT, cautions_in
from dialog.matching.courtesy import empty_places
from dialog.matching.meaning.examples import examples_of
from dialog.matching.opposites import are_alike, are_opposites, has_opposite
from dialog.model.examples import sentence_with
from dialog.model.talk_model import Command
from dialog.slots.common_words import ARTICLES, PREPOSITIONS
from dialog.slots.source import Mention
from recognizer.language.dictionary import look_up
from recognizer.language.normalise import Words
from recognizer.search.word_graph import Call

_GLUE = ARTICLES | frozenset(
    "i i'm i'd i'll i've me we us you it it's this that is are am be some of for to do".split()
)
"""In a sentence of someone's own making, these hold the other words together."""
_DEGREES = frozenset("too so very really quite".split())
_PARTICLES = frozenset("on off up down".split())


class SampleFacts:
    def __init__(self, command: Command) -> None:
        examples = examples_of([command])
        self.sentences = {
            example.text: tuple(
                SLOT if slot else word
                for word, slot in zip(example.words, example.slots, strict=True)
            )
            for example in examples
        }
        self.uses = Counter(word for words in self.sentences.values() for word in set(words))
        graphs = filter(None, (command.listener.phrases, command.listener.samples))
        self.words = {label for graph in graphs for label in graph.labels()} | set(self.uses)
        cautions = [list(cautions_in(words)) for words in self.sentences.values()]
        self.kinds = {caution.kind for found in cautions for caution in found}
        self.question_share = sum(any(c.is_question for c in found) for found in cautions) / max(
            len(cautions), 1
        )
        self.leading = {
            (slot, _word_before(example.words, place))
            for example in examples
            for place, slot in enumerate(example.slots)
        }
        self.slot_sets = {frozenset(filter(None, example.slots)) for example in examples}
        templates: dict[int, set[str]] = {}
        for example in examples:
            templates.setdefault(example.template, set()).update(example.words)
        spread = Counter(word for words in templates.values() for word in words)
        novel = sum(any(spread[word] == 1 for word in words) for words in templates.values())
        self.is_open = not command.calls and novel >= tuning.OPEN_SAMPLES
        """Whether sample after sample brings new words, so that one more is no surprise.

        With slots it never is: there a new word may be a value that no slot takes.
        """


facts_of = lru_cache(maxsize=512)(SampleFacts)


def _word_before(words: Words, place: int) -> str:
    return next((word for word in reversed(words[:place]) if word not in ARTICLES), "")


def missing_slots(command: Command, said: Mapping[str, object]) -> tuple[str, ...]:
    """Those that no phrase or sample does without, and for which the author has no question."""
    sets = facts_of(command).slot_sets
    needed = frozenset.intersection(*sets) if said else min(sets, key=lambda s: (len(s), sorted(s)))
    if not command.shape.samples:  # Of "{area}" and "{floor}", neither is needed, but one is.
        labels = (arc.label for arc in sentence_with(command.listener.phrases, said))
        needed |= {str(label.slot) for label in labels if isinstance(label, Call)}
    slots = command.shape.slots
    return tuple(s for s in slots if s in needed and s not in said and not _is_provided(s, command))


def _is_provided(name: str, command: Command) -> bool:
    slot = command.shape.slots[name]
    return bool(slot.ask) or slot.default is not None or name in command.fixed


def account_by_samples(
    command: Command,
    words: Words,
    mentions: Mapping[str, Mention],
    explained: Sequence[float],
    nearest: str,
    around_a_phrase: bool,
) -> Account:
    """`explained` is each word's likeness to the samples' words, and `nearest` their closest.

    Words `around_a_phrase` that was said whole are additions, and are looked at more strictly.
    """
    facts = facts_of(command)
    taken = {place for found in mentions.values() for place in range(found.start, found.end)}
    plain = tuple(SLOT if place in taken else word for place, word in enumerate(words))
    free = [at for at in range(len(words)) if at not in taken and at not in empty_places(plain)]
    new = [place for place in free if words[place] not in facts.words]
    strict = around_a_phrase or not facts.is_open
    glue = ARTICLES | ({"us"} if "me" in facts.words else set()) if around_a_phrase else _GLUE
    least = tuning.LIKE_A_SAMPLE_WORD if strict else tuning.LIKE_AN_OPEN_SAMPLE_WORD
    strays = {at for at in new if explained[at] < least and words[at] not in glue}
    strays |= {at for at in new if _is_unjudged_typo(words[at], facts)}
    if strict:  # "Unlocked" is very like "unlock", and so is "by" like "to".
        strays |= {
            at for at in new if _is_past(words[at], facts) or _points_elsewhere(words[at], facts)
        }
        strays |= _unseen_prepositions(words, mentions, facts) - taken
    strays |= {at for at in new if at + 1 in strays}  # So that they read as they were said.
    forbids = False
    asks_anyway = facts.question_share >= tuning.QUESTION_SHARE
    for caution in cautions_in(plain):
        if caution.kind not in facts.kinds and not (caution.is_question and asks_anyway):
            strays.update(caution.places)
            forbids |= caution.kind == "prohibition" or (caution.kind == "refusal" and strict)
    heard, closest = [words[place] for place in free], facts.sentences.get(nearest, ())
    strays |= _denials(plain, closest, facts) | _other_particles(words, free, facts)
    # Of "on" and "off", the one that the nearest sample has must be said in some way.
    poles = [word for word in closest if has_opposite(word)]
    unsaid = [pole for pole in poles if not any(are_alike(pole, word) for word in heard)]
    against = [at for at in free if any(are_opposites(words[at], pole) for pole in unsaid)]
    usual = [word for word, count in facts.uses.items() if 2 * count > len(facts.sentences)]
    reverses = any(are_opposites(words[at], word) for at in new for word in usual + unsaid * strict)
    if not strict or len(unsaid) < len(poles):
        unsaid = []
    if not any(word not in _GLUE for word in heard):  # A bare name asks for nothing.
        unsaid += [word for word in closest if word != SLOT and word not in heard]
    return Account(leftover_at(words, strays | {*against}), tuple(unsaid), forbids or reverses)


def _denials(words: Words, closest: Words, facts: SampleFacts) -> set[int]:
    """Another sample may have a "not". That does not make "it's not too loud" a complaint."""

    def negations(sentence: Words) -> list[list[int]]:
        return [found.places for found in cautions_in(sentence) if found.kind == "negation"]

    def denied(end: int) -> str:
        return next((word for word in words[end + 1 :] if word not in _GLUE | _DEGREES), "")

    denies_too = bool(negations(closest))
    return {
        at
        for places in negations(words)
        if (denied(places[-1]) in closest and not denies_too)
        or words[: places[0]] + words[places[-1] + 1 :] in facts.sentences.values()
        for at in places
    }


def _other_particles(words: Words, free: Sequence[int], facts: SampleFacts) -> set[int]:
    """With "turn on" and "fire up" among the samples, "turn up" is still something else."""
    said = {at for at in free if words[at] in _PARTICLES}
    verb = words[free[0]] if said else ""
    usual = {w for one in facts.sentences.values() if one[0] == verb for w in one} & _PARTICLES
    return said if usual and usual.isdisjoint(words[at] for at in said) else set()


def _points_elsewhere(word: str, facts: SampleFacts) -> bool:
    return has_opposite(word) and not any(are_alike(word, other) for other in facts.uses)


def _is_unjudged_typo(word: str, facts: SampleFacts) -> bool:
    """Whether it is spelt much like a word of the samples, and the dictionary knows neither."""
    if look_up(word):
        return False
    alike = (own for own in facts.uses if Indel.normalized_similarity(own, word) >= 0.6)
    return not all(map(look_up, alike))


def _is_past(word: str, facts: SampleFacts) -> bool:
    return word.endswith("ed") and not facts.words.isdisjoint([word[:-1], word[:-2], word[:-3]])


def _unseen_prepositions(
    words: Words, mentions: Mapping[str, Mention], facts: SampleFacts
) -> set[int]:
    """The word before a value gives its part: "to three" and "by three" are not one command."""
    places = set()
    for slot, found in mentions.items():
        word = _word_before(words, found.start)
        if word in PREPOSITIONS and (slot, word) not in facts.leading:
            places.add(max(at for at in range(found.start) if words[at] == word))
    return places
