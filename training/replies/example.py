"""One labelled reply."""

from typing import NamedTuple

from dialog.languages import language_for
from dialog.understanding.replies.labels import (
    Direction,
    QuestionKind,
    ReplyKind,
    WordHint,
    WordRole,
)
from recognizer.languages.words import Words

UNKNOWN_LABEL = -100
"""For a word whose corpus does not tell its role. torch leaves it out of the loss."""


class LabelledWord(NamedTuple):
    """A word with what the network is told of it, and what it should tell."""

    text: str
    role: int = WordRole.FILLER
    direction: int = Direction.NEITHER
    hint: WordHint = WordHint.NONE


class LabelledReply(NamedTuple):
    """A reply, the question that it answers, and what it may be."""

    words: tuple[LabelledWord, ...]
    kinds: frozenset[ReplyKind]
    """Several, where a corpus only tells that it is one of them."""
    question: QuestionKind

    @property
    def text(self) -> Words:
        """Its words alone."""
        return tuple(word.text for word in self.words)


def labelled(
    text: str,
    role: int = WordRole.FILLER,
    direction: int = Direction.NEITHER,
    hint: WordHint = WordHint.NONE,
) -> list[LabelledWord]:
    """Return the words of a text as they are spoken, all with the same labels."""
    return [
        LabelledWord(str(word), role, direction, hint) for word in language_for().normalise(text)
    ]
