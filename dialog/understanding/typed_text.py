"""Typed text goes the same way as speech, as an n-best of one."""

from dialog.languages.language import Language
from recognizer.errors import SpidgetError
from recognizer.ranking.results import Hypothesis

MAX_TEXT_LENGTH = 2000

MAX_TEXT_WORDS = 200


def typed_hypothesis(text: str, language: Language) -> list[Hypothesis]:
    """Return typed text as an n-best. Raises SpidgetError for text past the limits."""
    if len(text) > MAX_TEXT_LENGTH or len(words := language.normalise(text)) > MAX_TEXT_WORDS:
        raise SpidgetError(
            f"text is limited to {MAX_TEXT_LENGTH} characters and {MAX_TEXT_WORDS} words"
        )
    return [Hypothesis(text.strip(), words, 0.0, 1.0, origin="typed")] if text.strip() else []
