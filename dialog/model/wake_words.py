"""The shape of a talk model's `wakeWord`."""

from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from dialog.model.shape import listed
from recognizer.language.normalise import readings

MAX_WAKE_WORDS = 8
MAX_WORDS = 6
MAX_LETTERS = 40


def _speakable(text: str) -> str:
    if any(sign in text for sign in "[](){}<>|"):
        raise ValueError("a wake word is plain text. List each way to say it on its own")
    if len(text) > MAX_LETTERS or any(len(words) > MAX_WORDS for words in readings(text)[:1]):
        raise ValueError(f"a wake word may have {MAX_WORDS} words and {MAX_LETTERS} letters")
    if not any(readings(text)):
        raise ValueError(f"the wake word {text!r} has nothing that can be said")
    return text


WakeWords = Annotated[
    list[Annotated[str, AfterValidator(_speakable)]],
    Field(max_length=MAX_WAKE_WORDS),
    BeforeValidator(listed, json_schema_input_type=str | list[str]),
]
