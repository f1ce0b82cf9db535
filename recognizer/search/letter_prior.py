"""How likely a letter is after the last three, in a language's words and names."""

from functools import cache

import numpy as np

from recognizer.languages.language import SpokenLanguage

ORDER = 4
_LETTERS = 26
_PRIOR_COUNT = 12.0
"""A context must be seen about this often to count as much as the shorter one."""


@cache
def letter_costs(language: SpokenLanguage) -> np.ndarray:
    """In nats, with an axis for each letter. Index 26 stands before the first.

    Words are run together, since nobody spells the space between two names.
    """
    heads = language.dictionary_words()
    words = np.array([head for head in heads if head.isalpha() and head.isascii()], object)
    np.random.default_rng(0).shuffle(words)
    edge = "{" * (ORDER - 1)  # The character after "z".
    text = edge.join(["", *(words[:-1:2] + words[1::2])])
    signs = np.frombuffer(text.encode(), np.uint8).astype(np.int32) - ord("a")
    places = np.flatnonzero(signs < _LETTERS)
    codes, chances = signs[places], np.full(_LETTERS, 1 / _LETTERS)
    for known in range(ORDER):
        shape = (_LETTERS + 1,) * known + (_LETTERS,)
        counts = np.bincount(codes, minlength=np.prod(shape)).reshape(shape)
        chances = (counts + _PRIOR_COUNT * chances) / (counts.sum(-1, keepdims=True) + _PRIOR_COUNT)
        codes = codes + signs[places - known - 1] * np.prod(shape)
    return -np.log(chances).astype(np.float32)
