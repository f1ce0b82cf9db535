"""Reads an utterance by its meaning: which command, with which slots, and whether any at all."""

import threading
from collections.abc import Collection, Sequence
from functools import cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from dialog import tuning
from dialog.model.talk_model import Command, TalkModel
from dialog.understanding.meaning.candidates import EncodedWords, candidates_of, found_mentions
from dialog.understanding.meaning.cross_validation import CrossValidation, cross_validate, rivals_in
from dialog.understanding.meaning.encoder import SentenceEncoder, encoder_of, unit
from dialog.understanding.meaning.examples import stand_in
from dialog.understanding.meaning.fitting import cached_fit
from dialog.understanding.meaning.intents import NO_SCORE, IntentScorer, chances_of, with_word_fits
from dialog.understanding.meaning.samples import Samples
from dialog.understanding.meaning.scope import chance_in_scope, word_evidence
from dialog.understanding.meaning.tagger import Tagging, best_tagging
from dialog.understanding.meaning.wording import likeness
from dialog.understanding.slot_matcher import SlotMatcher
from dialog.values.mentions import Mention
from recognizer.languages.words import Words
from recognizer.search.word_graph import DICTATION
from recognizer.support.threads import one_blas_thread

MAX_WORDS = 100
CHOICES = 3
_MOST_TAGGED = 6
_COMPARED_BY_WORDS = 5
_NEAREST_SHOWN = 3
_LEAST_WEIGHT = 0.05
"""Of the commonest word, where the rarest has 1."""


class Choice(NamedTuple):
    """One command that an utterance may mean, with its slots."""

    command: Command
    probability: float
    """Among the active commands, given that the model serves the request."""
    slots: list[tuple[str, Mention]]
    """In the order said. A list's mention without values is a name that the list lacks."""
    slot_probability: float
    """That the slots are all right and none is missing, given the command."""
    nearest: list[tuple[str, float]]
    """The command's nearest phrases and samples, each with its cosine."""
    explained: list[float]
    """For each word, its best cosine to a word of the command's samples. It is 1 in a slot."""


class Meaning(NamedTuple):
    """What an utterance may mean."""

    choices: list[Choice]
    """Up to three likely commands, best first. There are none past MAX_WORDS."""
    in_scope: float
    """The chance that an active command serves the request at all."""
    evidence: dict[str, float]
    """What `in_scope` rests on, by the names in `tuning.SCOPE_WEIGHTS`."""


class MeaningModel:
    """A talk model's examples, ready to be compared with. Get one from `meaning_of`."""

    @one_blas_thread()
    def __init__(
        self, model: TalkModel, rejected: Sequence[Words], encoder: SentenceEncoder
    ) -> None:
        commands = self._commands = model.all_commands()
        self._numbers = {command: number for number, command in enumerate(commands)}
        self._talks = [model.commands_in(talk) for talk in model.talks]
        self._encoder = encoder
        fitted = self._fitted = cached_fit(commands, rejected, encoder)
        owners = np.array([example.command for example in fitted.examples], int)
        self._scorer = IntentScorer(fitted.sentences, owners, fitted.whitening, len(commands))
        self.samples = Samples(commands, fitted)

    def cross_validate(self) -> CrossValidation:
        """Return how well each sample is recognized when it is held out."""
        return cross_validate(self._commands, rivals_in(self._talks, self._numbers), self._fitted)

    def hear(self, words: Words, slots: SlotMatcher) -> tuple[np.ndarray, EncodedWords]:
        """Return the vector of the whole sentence, and those of its words."""
        sentence, vectors = self._encoder.encode(words)
        rarity = np.array([self._encoder.pieces.rarity(word) for word in words])
        return sentence, EncodedWords(words, vectors, rarity, slots)

    @one_blas_thread()
    def read(self, words: Words, slots: SlotMatcher, active: Sequence[Command]) -> Meaning:
        """Of commands that score alike, the one that comes first in `active` wins."""
        if not active or not 0 < len(words) <= MAX_WORDS:
            return Meaning([], 0.0, {})
        said, heard = self.hear(words, slots)
        encode = cache(lambda view: said if view == words else self._encoder.encode(view).sentence)
        numbers = [self._numbers[command] for command in active]
        as_said = self._scorer.scores(said)
        # Names swamp a sentence's vector, so commands with slots get a first look without them.
        rough = self._scorer.scores(encode(_view(words, self._plain_finds(heard, active))))
        has_slots = [bool(command.calls) for command in self._commands]
        scores = np.where(has_slots, np.maximum(as_said, rough), as_said)
        tagged: dict[int, tuple[Tagging, np.ndarray]] = {}
        while len(tagged) < _MOST_TAGGED:
            leaders = sorted(numbers, key=lambda number: -scores[number])[:CHOICES]
            number = next((number for number in leaders if number not in tagged), None)
            if number is None or scores[number] < scores[leaders[0]] - tuning.TAGGED_WITHIN:
                break
            command = self._commands[number]
            tagging = self._tag(command, heard)
            vector = encode(_view(words, [(command, *tag) for tag in tagging.slots]))
            if any(_is_open(command, *tag) and not tag[1].values for tag in tagging.slots):
                vector = unit(vector + tuning.UNLISTED_WORDS_WEIGHT * said)
            score = self._scorer.scores(vector)[number]
            tagged[number] = tagging, vector if score > as_said[number] else said
            scores[number] = max(score, as_said[number])
        leaders = sorted(numbers, key=lambda number: -scores[number])[:_COMPARED_BY_WORDS]
        taggings = [tagging for tagging, _ in tagged.values()]
        fits = self._word_fits({*leaders, *tagged}, taggings, heard)
        mended = with_word_fits(scores, fits) if words[1:] else scores
        chances = dict(zip(numbers, chances_of(mended[numbers]), strict=True))
        best = sorted((n for n in numbers if n in tagged), key=lambda n: -mended[n])[:CHOICES]
        choices = [self._choice(n, float(chances[n]), *tagged[n], heard) for n in best]
        top, vector = choices[0], tagged[best[0]][1]
        if not top.nearest:
            return Meaning([], 0.0, {})
        open_tags = [tag[1] for tag in top.slots if _is_open(top.command, *tag)]
        dictated = any(mention.values for mention in open_tags)
        evidence = word_evidence(top.explained, heard.rarity, open_tags) | {
            "any": 1.0,
            "score": float(scores[best[0]]),
            "nearest sample": top.nearest[0][1],
            "changed by stand-ins": 0.0 if dictated else float(1 - vector @ said),
        }
        rejected = (self._fitted.rejected @ said).max(initial=NO_SCORE) - top.nearest[0][1]
        inactive = np.delete(scores, numbers).max(initial=NO_SCORE) - scores[best[0]]
        return Meaning(choices, chance_in_scope(evidence, rejected, inactive), evidence)

    def _word_fits(
        self, numbers: Collection[int], taggings: Sequence[Tagging], heard: EncodedWords
    ) -> dict[int, float]:
        """Return how like each command's own words the heard ones are. Rare words count most.

        A word that any tagging takes for a value is left out, since a slot could excuse anything.
        """
        weights = heard.rarity + _LEAST_WEIGHT
        for _, mention in (tag for tagging in taggings for tag in tagging.slots):
            weights[mention.start : mention.end] = 0
        fits = {}
        for number in numbers:
            own = self.samples.wording(self._commands[number]).plain_vectors
            fits[number] = float(likeness(heard.vectors, own) @ weights / max(weights.sum(), 1.0))
        return fits

    def _tag(self, command: Command, heard: EncodedWords) -> Tagging:
        if command.is_nested:  # The phrases will sort these into items.
            finds = self._plain_finds(heard, [command])
            return Tagging([(slot, mention) for _, slot, mention in finds], 1.0)
        if not command.calls:
            return Tagging([], 1.0)
        wording, around = self.samples.wording(command), self.samples.surroundings(command)
        return best_tagging(candidates_of(command, wording, around, heard), wording)

    def _choice(
        self, number: int, chance: float, tagging: Tagging, vector: np.ndarray, heard: EncodedWords
    ) -> Choice:
        command = self._commands[number]
        explained = likeness(heard.vectors, self.samples.wording(command).plain_vectors)
        for _, mention in tagging.slots:
            explained[mention.start : mention.end] = 1
        nearest = self.samples.nearest(command, vector)[:_NEAREST_SHOWN]
        return Choice(command, chance, *tagging, nearest, explained.clip(0, 1).tolist())

    @staticmethod
    def _plain_finds(
        heard: EncodedWords, active: Sequence[Command]
    ) -> list[tuple[Command, str, Mention]]:
        """The longest mentions of any active list or type that do not overlap."""
        users = {call.source: (c, slot) for c in active for slot, call in c.calls.items()}
        finds = [(*user, m) for user in users.values() for m in found_mentions(*user, heard)]
        kept: list[tuple[Command, str, Mention]] = []
        for command, slot, new in sorted(finds, key=lambda find: find[2].start - find[2].end):
            free = all(new.end <= old.start or old.end <= new.start for *_, old in kept)
            said = heard.words[new.start : new.end]
            if free and any(map(command.language.words.could_be_name, said)):
                kept.append((command, slot, new))
        return kept


def _is_open(command: Command, slot: str, mention: Mention) -> bool:
    """Whether any words at all could have stood there."""
    unlisted = command.slots[slot].slot_list and not mention.values
    return bool(unlisted) or command.calls[slot].source == DICTATION


def _view(words: Words, tags: list[tuple[Command, str, Mention]]) -> Words:
    """The words as the examples have them, with a stand-in for each value."""
    view = list(words)
    for command, slot, mention in sorted(tags, key=lambda tag: -tag[2].start):
        view[mention.start : mention.end] = [stand_in(command, slot)]
    return tuple(view)


_fitting = threading.Lock()
_fitted: WeakKeyDictionary[TalkModel, dict[tuple[Words, ...], MeaningModel]] = WeakKeyDictionary()


def meaning_of(model: TalkModel, rejected: Sequence[Words] = ()) -> MeaningModel:
    """Fitted or loaded once for each talk model. `rejected` are samples of what it must not do."""
    key = tuple(rejected)
    if known := _fitted.get(model, {}).get(key):
        return known
    with _fitting:
        models = _fitted.setdefault(model, {})
        if key not in models:
            models[key] = MeaningModel(model, key, encoder_of(model.language))
        return models[key]
