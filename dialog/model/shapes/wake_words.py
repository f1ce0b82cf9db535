"""The shape of a talk model's `wakeWord`."""

from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from dialog.languages.language import Language
from dialog.model.shapes.base import listed

MAX_WAKE_WORDS = 8
MAX_WORDS = 6
MAX_LETTERS = 40


_TOO_LONG = f"a wake word may have {MAX_WORDS} words and {MAX_LETTERS} letters"


def _plain_text(text: str) -> str:
    if any(sign in text for sign in "[](){}<>|"):
        raise ValueError("a wake word is plain text. List each way to say it on its own")
    if len(text) > MAX_LETTERS:
        raise ValueError(_TOO_LONG)
    return text


def check_sayable(text: str, language: Language) -> None:
    """Raise ValueError for a wake word that has no words when it is said, or too many."""
    ways = language.readings(text)
    if not any(ways):
        raise ValueError(f"the wake word {text!r} has nothing that can be said")
    if len(ways[0]) > MAX_WORDS:
        raise ValueError(_TOO_LONG)


WakeWords = Annotated[
    list[Annotated[str, AfterValidator(_plain_text)]],
    Field(max_length=MAX_WAKE_WORDS),
    BeforeValidator(listed, json_schema_input_type=str | list[str]),
]
