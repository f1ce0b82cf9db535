"""What a command's phrases and samples show about its words and its slots."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from functools import lru_cache

from dialog import tuning
from dialog.languages.language import Language
from dialog.model.phrases.examples import sentence_with
from dialog.model.talk_model import Command
from dialog.understanding.meaning.examples import examples_of
from dialog.understanding.words.cautions import SLOT, cautions_in, denied_words, is_no_order
from dialog.understanding.words.courtesy import said_places
from recognizer.languages.words import Words
from recognizer.search.word_graph import Call


class SampleFacts:
    """Worked out once for each command. Get them through `facts_of`."""

    def __init__(self, command: Command) -> None:
        language = self.language = command.language
        examples = examples_of([command])
        self.sentences = {
            example.text: tuple(
                SLOT if slot else word
                for word, slot in zip(example.words, example.slots, strict=True)
            )
            for example in examples
        }
        self.uses = Counter(word for words in self.sentences.values() for word in set(words))
        graphs = filter(None, (command.expectation.phrases, command.expectation.samples))
        self.words = {label for graph in graphs for label in graph.labels()} | set(self.uses)
        self.phrase_words = command.expectation.words if command.shape.phrases else frozenset()
        cautions = [list(cautions_in(words, language)) for words in self.sentences.values()]
        self.kinds = {caution.kind for found in cautions for caution in found}
        self.question_share = sum(any(c.is_question for c in found) for found in cautions) / max(
            len(cautions), 1
        )
        self.wanted_deeds = _wanted_deeds(self.sentences.values(), language)
        self.leading = {
            (slot, word_before(example.words, place, language))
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
        no_orders = sum(is_no_order(words, language) for words in self.sentences.values())
        self.is_a_topic = self.is_open and no_orders >= tuning.TOPIC_SHARE * len(cautions)
        """Whether its samples ask or tell about something, as "my card has not come" does."""


def _wanted_deeds(sentences: Collection[Words], language: Language) -> set[str]:
    """Return the first telling word of each request, if no sample has it after a "not"."""
    denials = ("negation", "refusal", "prohibition")
    denied = {word for words in sentences for word in denied_words(words, language, denials)}
    requests = (
        [words[at] for at in said_places(words, language)]
        for words in sentences
        if not is_no_order(words, language)
    )
    is_telling = language.words.could_be_name
    return {next(filter(is_telling, words), SLOT) for words in requests} - denied - {SLOT}


facts_of = lru_cache(maxsize=512)(SampleFacts)


def word_before(words: Words, place: int, language: Language) -> str:
    """Return the word before a place, passing over articles. It is "" at the start."""
    articles = language.words.articles
    return next((word for word in reversed(words[:place]) if word not in articles), "")


def is_about_something_else(command: Command, slot: str, words: Words) -> bool:
    """Whether a date or time in these words is hardly meant for the slot.

    In "cancel my visit on Monday", it is not the date of birth. That is so if no phrase or sample
    has the slot, and its question asks for something of which nobody has spoken.
    """
    shape, facts, language = command.slots[slot], facts_of(command), command.language
    if shape.type not in ("date", "time", "dateTime") or any(slot in s for s in facts.slot_sets):
        return False

    def telling_words(*texts: str) -> set[str]:
        said = language.normalise(re.sub("{.*?}", " ", " ".join(texts)))
        return set(filter(language.words.could_be_name, said))

    general = telling_words("date", "time", *language.replies.type_names.values())
    subject = telling_words(*shape.ask) - general - facts.words
    cues = subject | telling_words(language.say_name(slot), *shape.phrases) - general
    return bool(subject) and cues.isdisjoint(words)


def missing_slots(command: Command, said: Mapping[str, object]) -> tuple[str, ...]:
    """Return the slots that every phrase and sample has, and that the author never asks for."""
    sets = facts_of(command).slot_sets
    needed = frozenset.intersection(*sets) if said else min(sets, key=lambda s: (len(s), sorted(s)))
    if not command.shape.samples:  # Of "{area}" and "{floor}", neither is needed, but one is.
        labels = (
            arc.label for arc in sentence_with(command.expectation.phrases, said, command.language)
        )
        needed |= {str(label.slot) for label in labels if isinstance(label, Call)}
    slots = command.shape.slots
    return tuple(s for s in slots if s in needed and s not in said and not _is_provided(s, command))


def _is_provided(name: str, command: Command) -> bool:
    slot = command.shape.slots[name]
    return bool(slot.ask) or slot.default is not None or name in command.fixed
