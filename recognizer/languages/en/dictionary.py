"""The CMU Pronouncing Dictionary. tools/copy_dictionary.py packs it."""

import gzip
from bisect import bisect_right
from functools import cache

from recognizer.languages.phones import Pronunciation, parse_phones
from recognizer.support.assets import DATA

DICTIONARY = DATA / "cmudict.txt.gz"
"""Sorted lines of a headword and its phones, each between two line breaks."""
_PAGE_BYTES = 1024


@cache
def _pages() -> tuple[bytes, list[int], list[bytes]]:
    """The text, where its pages begin, and their first letters, as in a printed dictionary.

    One string takes a quarter of the memory that its lines would.
    """
    text = gzip.decompress(DICTIONARY.read_bytes())
    starts = [text.index(b"\n", at) for at in range(0, len(text) - _PAGE_BYTES, _PAGE_BYTES)]
    heads = [text[start : text.index(b" ", start) + 1] for start in starts]
    return text, [*starts, len(text)], heads


def dictionary_lines() -> list[str]:
    """Each is a headword and its phones. Further variants are headed "word(2)", "word(3)"."""
    return _pages()[0].decode().strip().splitlines()


def _phones_of(headword: str) -> str | None:
    text, starts, heads = _pages()
    head = f"\n{headword} ".encode(errors="replace")
    page = bisect_right(heads, head)
    at = text.find(head, starts[page - 1], starts[page]) if page else -1
    return None if at < 0 else text[at + len(head) : text.index(b"\n", at + 1)].decode()


def look_up(word: str) -> list[Pronunciation]:
    """Every listed variant of a lower-case word; none if it is not listed."""
    variants: list[Pronunciation] = []
    while phones := _phones_of(f"{word}({len(variants) + 1})" if variants else word):
        variants.append(parse_phones(phones))
    return variants
