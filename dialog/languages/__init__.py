"""One folder for each language, named by its code. No word of any language stands elsewhere."""

import re
from copy import copy
from functools import cache
from importlib import import_module
from importlib.util import find_spec

from dialog.languages.language import Language

DEFAULT_LANGUAGE = "en"


@cache
def language_for(code: str = DEFAULT_LANGUAGE) -> Language:
    """Return the language that a talk model names, such as "en" or "en-US".

    One with no folder gets the default language's words. Nothing is then taken for a typo, since
    that dictionary cannot tell a typo from another word.
    """
    folder = re.split("[^a-z]", code.lower())[0]
    if folder and (found := find_spec(f"{__name__}.{folder}")) and found.submodule_search_locations:
        return import_module(found.name).LANGUAGE
    stand_in = copy(language_for(DEFAULT_LANGUAGE))
    stand_in.can_judge_spelling = folder.startswith(DEFAULT_LANGUAGE)  # Such as "english".
    return stand_in
