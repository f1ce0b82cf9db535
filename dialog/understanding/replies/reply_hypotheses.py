"""Chooses the hypotheses of an utterance that are read as a reply in people's own words."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from dialog import tuning
from dialog.languages.language import Language
from dialog.understanding.words.dropped_words import score_by_audio
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis

MAX_REPLY_WORDS = 100
_MOST_READ = 6


def with_more_refund(heard: Hypothesis) -> Hypothesis:
    """Return it with a smaller charge for words that no phrase has, as a reply is full of those."""
    refund = tuning.REPLY_REFUND - tuning.WORDING_REFUND
    return replace(heard, score=heard.score + refund * heard.wording_cost)


def worth_reading(n_best: Sequence[Hypothesis], language: Language) -> list[Hypothesis]:
    """Return a few with different words. Those that fit the audio best come first."""
    usable = [h for h in n_best if not h.is_unlisted and 0 < len(h.words) <= MAX_REPLY_WORDS]
    twins = (_with_prepositions(heard, language) for heard in usable if not heard.is_typed)
    by_words: dict[Words, Hypothesis] = {}
    for heard in sorted([*usable, *twins], key=score_by_audio, reverse=True):
        by_words.setdefault(heard.words, heard)
    return list(by_words.values())[:_MOST_READ]


def _with_prepositions(heard: Hypothesis, language: Language) -> Hypothesis:
    """Return "for one person" for "four one person". They sound the same, so the sense decides."""
    words, classes = list(heard.words), language.words
    for at, (word, following) in enumerate(pairwise(heard.words)):
        is_first_number = not at or heard.words[at - 1] not in classes.numbers
        if is_first_number and {word, following} <= classes.numbers - classes.scales:
            twins = (one for one in classes.like_digits if language.sound_alike([one], [word]))
            words[at] = next(twins, word)
    if tuple(words) == heard.words:
        return heard
    return replace(heard, text=" ".join(words), words=tuple(words), spans=(), score=heard.score - 1)


def close_to_the_best(
    n_best: Sequence[Hypothesis], margin: float, most_words: int, language: Language
) -> list[Hypothesis]:
    """Return those that are worth reading and within a margin of the best, unless they are long."""
    hypotheses = worth_reading([*map(with_more_refund, n_best)], language)
    least = max(map(score_by_audio, hypotheses), default=0.0) - margin
    return [h for h in hypotheses if score_by_audio(h) >= least and len(h.words) <= most_words]
