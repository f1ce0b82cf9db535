"""Hears a string that is spelt out, one sign at a time.

A string has too many near rivals for an n-best of sentences to hold the right one. So the phones,
the text decoder and the letter prior are all asked at every step of one beam search.
"""

import math
from collections.abc import Sequence
from functools import cache
from string import ascii_lowercase, digits
from typing import NamedTuple

import numpy as np

from recognizer import tuning
from recognizer.languages.language import SpokenLanguage
from recognizer.languages.words import Words
from recognizer.networks.decoder import Decoding
from recognizer.networks.tokens import Prefix
from recognizer.search.letter_prior import ORDER, letter_costs
from recognizer.search.sentence_scoring import softened
from recognizer.support.loops import loop

_CHARACTERS = ascii_lowercase + digits
_NO_LETTER = len(ascii_lowercase)
_extend = loop("extend_by_phones", np.float32, int, np.uint8, int, np.float32, int, int)


class _Sign(NamedTuple):
    words: Words
    written: str
    phones: np.ndarray
    cost: float


class _Partial(NamedTuple):
    words: Words
    written: str
    tokens: tuple[Prefix, ...]
    """For each reader."""
    forward: np.ndarray
    """By frame, the best phone score that ends there: on a blank, and on the last phone."""
    last_phone: int
    as_name: float
    as_code: float
    """The string's prior cost, as either."""
    evidence: float
    """From the decoder, less the costs of accents."""


@cache
def _signs(language: SpokenLanguage) -> list[_Sign]:
    return [
        _Sign(words, written, np.frombuffer(phones, np.uint8), cost)
        for words, written, phones, cost in language.spelt_signs()
    ]


@cache
def sign_words(language: SpokenLanguage) -> frozenset[str]:
    """Return the words that a spelt string is made of."""
    return frozenset(word for sign in _signs(language) for word in sign.words)


def is_mostly_signs(words: Words, language: SpokenLanguage) -> bool:
    """Whether these words are rather a string of letters or digits than a sentence."""
    return len(words) > 2 and 2 * sum(word in sign_words(language) for word in words) > len(words)


def _extended(
    forward: np.ndarray, last_phone: int, phones: np.ndarray, scores: np.ndarray
) -> np.ndarray:
    forward = forward.copy()
    _extend(forward, last_phone, phones, len(phones), scores, *scores.shape)
    return forward


def _name_cost(before: str, written: str, costs: np.ndarray) -> float:
    if not (before + written).isalpha():
        return math.inf
    codes = [_NO_LETTER] * ORDER + [*map(ascii_lowercase.index, before[-ORDER:] + written)]
    ends = range(len(codes) - len(written) + 1, len(codes) + 1)
    return sum(float(costs[tuple(codes[end - ORDER : end])]) for end in ends)


def _score(partial: _Partial, phone_score: float) -> float:
    prior = min(partial.as_name, partial.as_code + tuning.CODE_COST)
    reward = tuning.SIGN_REWARD * len(partial.written)
    return phone_score + partial.evidence + reward - tuning.LETTER_PRIOR_WEIGHT * prior


class LetterReader:
    """A text decoder that is held to "S-m-i-t-h", and asked only which character comes next."""

    def __init__(self, decoding: Decoding, before: Prefix, weight: float) -> None:
        """`before` is what was said up to the string."""
        self.decoding, self.before, self._weight = decoding, before, weight
        usual = decoding.tokens.usual
        self._dash = usual("-")[0]
        self._forms = np.array([
            [usual(text)[-1] for text in (sign, sign.upper(), f" {sign}", f" {sign.upper()}")]
            for sign in _CHARACTERS
        ])  # fmt: skip

    def next_characters(self, tokens: Prefix) -> list[tuple[float, Prefix]]:
        """Return each character's weighted score, and the tokens that write it."""
        by_form = self.decoding.scores[tokens][self._forms]
        scores = np.logaddexp.reduce(by_form, axis=1)
        likeliest = self._forms[np.arange(len(scores)), by_form.argmax(axis=1)]
        return [
            (self._weight * softened(score), (token, self._dash))
            for score, token in zip(
                (scores - scores.max()).tolist(), likeliest.tolist(), strict=True
            )
        ]


class LetterSearch:
    def __init__(
        self, readers: Sequence[LetterReader], scores: np.ndarray, language: SpokenLanguage
    ) -> None:
        """`scores` are the phone scores of the string's frames."""
        self._readers = readers
        self._signs, self._letter_costs = _signs(language), letter_costs(language)
        self._scores = np.ascontiguousarray(scores - scores.max(axis=1, keepdims=True), np.float32)

    def best(self, count: int) -> list[tuple[Words, float]]:
        """The likeliest strings and their scores, best first."""
        forward = np.full((2, len(self._scores) + 1), -np.inf, np.float32)
        forward[0] = np.concatenate([[0], self._scores[:, 0].cumsum()])
        beam = [
            _Partial((), "", tuple(one.before for one in self._readers), forward, 0, 0.0, 0.0, 0.0)
        ]
        whole: dict[str, tuple[Words, float]] = {}
        while beam:
            for at, reader in enumerate(self._readers):
                reader.decoding.compute(partial.tokens[at] for partial in beam)
            options = sorted(
                (option for partial in beam for option in self._steps(partial)),
                key=lambda option: -option[0],
            )
            floor = max([options[0][0], *(s for _, s in whole.values())]) if options else 0.0
            kept: dict[str, _Partial] = {}
            for hope, partial in options:
                if hope < floor - tuning.LETTER_MARGIN or len(kept) == tuning.LETTER_BEAM:
                    break
                kept.setdefault(partial.written, partial)
            beam = [one for one in kept.values() if self._has_room(one)]
            for partial in kept.values():
                score = _score(partial, float(partial.forward[:, -1].max()))
                if score > whole.get(partial.written, ((), -math.inf))[1]:
                    whole[partial.written] = partial.words, score
        return sorted(whole.values(), key=lambda found: -found[1])[:count]

    def _has_room(self, partial: _Partial) -> bool:
        lengths = zip(map(len, partial.tokens), self._readers, strict=True)
        return all(length < reader.decoding.max_tokens for length, reader in lengths)

    def _steps(self, partial: _Partial) -> list[tuple[float, _Partial]]:
        """Each next sign that the phones allow, with the score that it can hope for."""
        opinions = [*map(LetterReader.next_characters, self._readers, partial.tokens)]
        floor, steps = float(partial.forward.max()) - tuning.LETTER_MARGIN, []
        for words, written, phones, cost in self._signs:
            forward = _extended(partial.forward, partial.last_phone, phones, self._scores)
            if (phone_score := float(forward.max())) > floor:
                read = [opinion[_CHARACTERS.index(written[0])] for opinion in opinions]
                text_score = sum(score for score, _ in read)
                tokens = tuple(
                    before + added * len(written)
                    for before, (_, added) in zip(partial.tokens, read, strict=True)
                )
                longer = _Partial(
                    partial.words + words, partial.written + written,
                    tokens, forward, int(phones[-1]),
                    partial.as_name + _name_cost(partial.written, written, self._letter_costs),
                    partial.as_code + math.log(len(_CHARACTERS)) * len(written),
                    partial.evidence + text_score - cost,
                )  # fmt: skip
                steps.append((_score(longer, phone_score), longer))
        return steps
