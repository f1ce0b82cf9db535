"""What the recognizer listens for after an offer, beside numbers and whole entries."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import islice
from typing import Any

from dialog.languages.language import Language
from dialog.languages.phrasing import one_of
from dialog.model.phrases.templates import compile_templates
from dialog.model.talk_model import Expectation
from dialog.understanding.choices.options import Option

_MOST_WORDINGS = 80


def choice_expectation(values: Sequence[Any], language: Language) -> Expectation:
    """Return the expectation of a choice among these values by their words, or by a comparison."""
    texts = [text for value in values for text in Option(value, language).texts]
    words = (word for text in texts for word in text if word.isalpha() and word[2:])
    wordings = [
        *(" ".join(text) for text in texts if text),
        *filter(language.words.could_be_name, words),
    ]
    plain = (one for one in dict.fromkeys(wordings) if re.fullmatch(r"[\w' ]+", one))
    return choice_phrases(tuple(islice(plain, _MOST_WORDINGS)), language)


@lru_cache(maxsize=64)
def choice_phrases(wordings: tuple[str, ...], language: Language) -> Expectation:
    """Return that expectation for some wordings, which must be plain words."""
    choosing = language.choosing
    words = one_of(
        *wordings, *(text for text, one in choosing.comparisons.items() if one.form != "too")
    )
    templates = [choosing.by_words.format(words=words)] if words else []
    return Expectation("choice", "choice", compile_templates(templates, language))
