"""Keeps dictation within a phrase from swallowing a repair, or the slot that follows it."""

from collections.abc import Callable
from dataclasses import replace

from dialog.languages.language import Language
from dialog.understanding.acts import CommandAct
from dialog.understanding.phrases.repairs import editing_term_in
from dialog.understanding.reading import Reading
from dialog.understanding.words.reordering import with_words_at
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis
from recognizer.search.word_graph import DICTATION

Span = tuple[int, int]
ReadPlain = Callable[[Hypothesis, Span | None], Reading | None]
_MOST_REPAIRS = 3


def with_less_dictation(reading: Reading, read_plain: ReadPlain) -> Reading | None:
    """Return a better reading of a phrase that has dictation, if there is one."""
    best = _with_further_slot(reading, read_plain) or reading
    for _ in range(_MOST_REPAIRS):
        if not (repaired := _repaired(best, read_plain)):
            break
        best = _with_further_slot(repaired, read_plain) or repaired
    return None if best is reading else best


def _repaired(reading: Reading, read_plain: ReadPlain) -> Reading | None:
    """Return "add eggs to the list" for "add milk I mean eggs to the list"."""
    heard, language = reading.hypothesis, reading.language
    for start, end, *_ in reading.dictated:
        term = editing_term_in(heard.words[start:end], language)
        if not term or not term[0]:
            continue
        stops, resumes = start + term[0], start + term[1]
        # In "tell Bob I mean it", nothing worth saying follows.
        if not any(map(language.words.could_be_name, heard.words[resumes:])):
            continue
        is_sentence = start > 0 and heard.words[start - 1] in language.words.reporting
        kept, is_sure = _words_kept(heard.words[start:stops], heard.words[resumes:end], is_sentence)
        places = [*range(start + kept), *range(resumes, len(heard.words))]
        if other := read_plain(with_words_at(heard, places, language), None):
            is_guess = reading.is_guess or other.is_guess or not is_sure
            return replace(other, before_repair=reading.as_heard, is_guess=is_guess)
    return None


def _words_kept(old: Words, new: Words, is_sentence: bool) -> tuple[int, bool]:
    """Return how many of the old words stay before the new ones, and whether that is sure."""
    if new and new[0] in old:  # "Buy oat milk, I mean oat flakes" begins again at "oat".
        return old.index(new[0]), True
    if not new or len(new) >= len(old):
        return 0, True
    # Of "buy milk, I mean eggs" the verb stays. Of the title "Blue Hours", nothing is likely to.
    return (len(old) - len(new) if is_sentence else 0), False


def _with_further_slot(reading: Reading, read_plain: ReadPlain) -> Reading | None:
    """Return "{album} by {artist}" for words that were all taken as the album."""
    command = reading.expectation.command
    if not command or command.calls.keys() <= reading.mentions.keys():
        return None
    for start, end, *_ in reading.dictated:
        if reading.expectation.words.isdisjoint(reading.hypothesis.words[start + 1 : end - 1]):
            continue
        other = read_plain(reading.hypothesis, (start, end))
        if (
            other
            and other.expectation is reading.expectation
            and other.mentions.keys() > reading.mentions.keys()
        ):
            return replace(other, before_repair=reading.before_repair, is_guess=reading.is_guess)
    return None


def may_hold_a_command(act: CommandAct, language: Language) -> bool:
    """Whether an act's dictation is a title or the like, with an "and" that may begin a command.

    After "that" or "to", or after the name of its receiver, it is a message and stays whole.
    """
    spoken = language.normalise(act.match.utterance)
    for key, slot in act.slots.items():
        if key in act.command.calls and act.command.calls[key].source == DICTATION:
            words = language.normalise(str(slot.value))
            starts = (at for at in range(len(spoken)) if spoken[at : at + len(words)] == words)
            before = spoken[: next(starts, 0)][-1:]
            is_phrases_own = before and before[0] in act.match.expectation.words
            is_title = is_phrases_own and before[0] not in language.words.reporting
            if is_title and not language.words.joiners.isdisjoint(words):
                return True
    return False
