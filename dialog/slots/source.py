"""What lists and built-in types have in common."""

from collections.abc import Iterator
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING, Any, Protocol

from dialog.languages.language import Language
from dialog.values.mentions import Mention
from dialog.values.plain import plain
from recognizer.languages.words import Words
from recognizer.search.word_graph import WordGraph

if TYPE_CHECKING:
    from recognizer.index.shortlist import LongList


class SlotSource(Protocol):
    """Where a slot's values come from: a list or a built-in type."""

    language: Language

    @property
    def graph(self) -> "WordGraph | LongList":
        """What the recognizer listens for."""

    def mentions(self, words: Words, now: datetime, fuzzy: bool) -> Iterator[Mention]:
        """Yield each stretch that names a value. With `fuzzy`, it may be misspelt."""


def read_whole(source: SlotSource, text: str, now: datetime) -> Any:
    """Return the value that a user would give by typing this text and nothing else, or None."""
    words = source.language.normalise(text)
    whole = (m for m in source.mentions(words, now, False) if (m.start, m.end) == (0, len(words)))
    return next((mention.values[0] for mention in whole if mention.values), None)


def same_value(expected: Any, found: Any, language: Language) -> bool:
    """Whether two values differ at most in letter case, punctuation or digits for words."""
    is_same = partial(same_value, language=language)
    if expected is None or found is None:
        return expected is found
    if isinstance(expected, list) and isinstance(found, list):
        return len(expected) == len(found) and all(map(is_same, expected, found))
    if isinstance(expected, dict) and isinstance(found, dict):
        return expected.keys() == found.keys() and all(
            is_same(value, found[key]) for key, value in expected.items()
        )
    first, second = str(plain(expected)), str(plain(found))
    return first == second or language.normalise(first) == language.normalise(second) != ()
