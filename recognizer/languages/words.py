"""Spoken words, and what can be done with them in any language."""

import re
import unicodedata
from collections.abc import Sequence

from anyascii import anyascii

from recognizer.languages.phones import Pronunciation, format_phones

Words = tuple[str, ...]
"""Lower-case words, as they are spoken."""
UNKNOWN = "<unk>"
"""How a word is written that was heard only as phones."""


class Numeral(str):
    """The first word of a typed numeral. It remembers the digits, and so where they end."""

    written: str
    words: Words
    follows_dash: bool
    """As in "- 5", where the dash may be a minus sign or mere punctuation."""

    @classmethod
    def of(cls, written: str, words: Words, follows_dash: bool = False) -> "Numeral":
        """Return the first of the words in which these digits are read."""
        first = cls(words[0])
        first.written, first.words, first.follows_dash = written, words, follows_dash
        return first


def to_ascii(text: str) -> str:
    """Transliterate letters and punctuation, and drop emoji and other pictures."""
    if text.isascii():
        return text
    text = text.replace("\N{MINUS SIGN}", "-")
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞²³])", " ", text)  # "2½" is not 21/2.
    text = text.replace("\N{FRACTION SLASH}", "/")
    composed = unicodedata.normalize("NFC", text.replace("´", "'"))
    return anyascii(
        "".join(" " if unicodedata.category(c)[0] == "S" and c != "+" else c for c in composed)
    )


def letters_of(text: str) -> str:
    """Only the letters and digits, so that "K.N.C.T." equals "k n c t"."""
    return re.sub("[^a-z0-9]", "", to_ascii(text).lower())


def word_with_phones(spelling: str, phones: Pronunciation) -> str:
    """A word that carries its own pronunciation, such as "kaff/K AE F"."""
    return f"{spelling}/{format_phones(phones)}"


def spelling_of(word: str) -> str:
    """Return a word without the pronunciation that it may carry."""
    return word.partition("/")[0]


def key_of(words: Sequence[str]) -> str:
    """The letters alone, since typed text may split or join a name differently."""
    return "".join(map(spelling_of, words)).replace("'", "")
