"""Guesses the letters of a name that was said whole, where its spelling was wanted."""

from dataclasses import replace

from dialog.languages.language import Language
from dialog.understanding.acts import CommandAct
from dialog.understanding.doubts import BadValue, Guess, Misfit
from dialog.understanding.phrases.reader import PhraseReader
from dialog.understanding.replies.greetings import Reread
from dialog.understanding.replies.labels import QuestionKind, ReplyKind
from dialog.understanding.replies.open_question import OpenQuestion
from dialog.understanding.result import Understanding
from dialog.understanding.words.dropped_words import score_by_audio
from recognizer.ranking.results import Hypothesis

_MOST_WORDS = 3


def as_said_name(usual: Understanding, phrases: PhraseReader, reread: Reread) -> Understanding:
    """Return the name as a spelling, if nothing better was understood. It is always read back."""
    commands = (one.command for one in phrases.expectations if one.command)
    takes_letters = any(s.type == "spelling" for one in commands for s in one.slots.values())
    if not takes_letters or (usual.likely_act and not _is_poor_spelling(usual)):
        return usual
    names = [heard for heard in usual.n_best if _is_name(heard, phrases.model.language)]
    others = [score_by_audio(heard) for heard in usual.n_best if not heard.wording_cost]
    best = max(names, key=score_by_audio, default=None)
    if not best or any(score > score_by_audio(best) for score in others):
        return usual
    if _is_talk(best, phrases):
        return usual
    letters = tuple(letter for letter in "".join(best.words) if letter.isalpha())
    spelt = replace(best, text=" ".join(letters), words=letters, spans=(), times=(), wording_cost=0)
    act = reread([spelt]).likely_act
    if not isinstance(act, CommandAct) or act.leftover or act.has(Misfit, BadValue):
        return usual
    is_secret = not act.command.secrets.isdisjoint(act.slots)
    return usual if is_secret else Understanding(usual.n_best, (act.doubted(Guess()),))


def _is_poor_spelling(usual: Understanding) -> bool:
    """Whether letters were made of the name's sounds, as "n g g" of "Benji"."""
    act = usual.likely_act
    if not isinstance(act, CommandAct) or act.is_clear:
        return False
    return bool(act.slots) and all(act.command.slot(key).type == "spelling" for key in act.slots)


def _is_name(heard: Hypothesis, language: Language) -> bool:
    """Whether it is a few words that are all written with a capital."""
    written = heard.text.split()
    has_capitals = all(word[0].isupper() for word in written)
    is_name = all(word[1:] and language.words.could_be_name(word) for word in heard.words)
    return has_capitals and is_name and 0 < len(written) <= _MOST_WORDS and not heard.is_unlisted


def _is_talk(heard: Hypothesis, phrases: PhraseReader) -> bool:
    """Whether it is rather a reply such as "Sure". Without the reader of replies, it may be."""
    if not phrases.model.language.sentence_encoder:
        return True
    from dialog.understanding.replies.free_replies import FreeReplyReader  # It loads a network.

    reader = FreeReplyReader([heard], OpenQuestion(QuestionKind.YES_OR_NO), phrases)
    return reader.kind not in (ReplyKind.VALUES, ReplyKind.OTHER)
