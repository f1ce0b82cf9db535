"""A compact index of a long list: its pronunciations as a prefix tree, and its spellings."""

import zlib
from array import array
from collections.abc import Iterable, Sequence
from functools import cache, partial
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from recognizer import tuning
from recognizer.languages.language import SpokenLanguage
from recognizer.languages.phones import Pronunciation
from recognizer.languages.words import key_of
from recognizer.support.loops import loop

_KEYS_PER_TEXT = 24
_grow_tree = loop("grow_name_tree", np.uint8, np.int32, int, *[np.int32] * 3, counts=True)


class Name(NamedTuple):
    texts: Sequence[str]
    phones: Sequence[Pronunciation] = ()
    cost: float = 0.0


class NameIndex(NamedTuple):
    """A form is one pronunciation of one name. Forms are sorted, so a tree node is a range."""

    phones: np.ndarray
    form_start: np.ndarray
    form_name: np.ndarray
    name_cost: np.ndarray
    node_form: np.ndarray
    """A node's first form. Below a node with only one form, the tree is not stored."""
    node_child: np.ndarray
    """A node's first child. Nodes are in breadth-first order."""
    key_hash: np.ndarray
    key_name: np.ndarray

    def spelt(self, key: str) -> list[int]:
        """The names that may have this key. Hashes can collide, so the caller must check."""
        wanted = np.uint32(zlib.crc32(key.encode()))
        low, high = self.key_hash.searchsorted(wanted), self.key_hash.searchsorted(wanted, "right")
        return self.key_name[low:high].tolist()


def _token_variants(
    language: SpokenLanguage, token: str
) -> tuple[list[str], Pronunciation, list[tuple[float, Pronunciation]]]:
    """A token's keys, its likeliest pronunciation, and the others with their costs."""
    spoken = language.readings(token)
    sounds: dict[Pronunciation, float] = {}
    for rank, words in enumerate(spoken[: tuning.FORMS_PER_NAME]):
        for parts in islice(product(*map(language.pronounce, words)), tuning.FORMS_PER_NAME):
            cost = tuning.LATER_READING_COST * rank + sum(cost for _, cost in parts)
            sounds.setdefault(b"".join(phones for phones, _ in parts), cost)
    keys = list(dict.fromkeys(map(key_of, [language.normalise(token), *spoken])))
    if not sounds and keys[0]:  # Such as "&", which is a word but not a name.
        sounds[b"".join(language.pronounce(word)[0][0] for word in language.normalise(token))] = 0.0
    best, *others = sounds or [b""]
    return keys, best, [(sounds[phones], phones) for phones in others]


def build_index(names: Iterable[Name], language: SpokenLanguage) -> NameIndex:
    """Index names by their sounds and their spellings. A name's number is its position."""
    variants_of = cache(partial(_token_variants, language))
    forms: list[bytes] = []
    hashes, key_names, costs = array("I"), array("i"), array("f")
    for number, name in enumerate(names):
        sounds, keys = set(name.phones), set[str]()
        for text in name.texts:
            tokens = [variants_of(token) for token in text.split()]
            keys.update(
                map("".join, islice(product(*[token[0] for token in tokens]), _KEYS_PER_TEXT))
            )
            best = [token[1] for token in tokens]
            sounds.add(b"".join(best))
            # Other forms differ in one token only. Later stages try every combination.
            others = [
                (cost, at, other) for at, token in enumerate(tokens) for cost, other in token[2]
            ]
            for _, at, other in sorted(others)[: tuning.FORMS_PER_NAME - 1]:
                sounds.add(b"".join([*best[:at], other, *best[at + 1 :]]))
        # The name's number rides behind a zero byte, which sorts before every phone.
        tail = b"\0" + number.to_bytes(4, "little")
        forms += [phones + tail for phones in sounds if phones]
        hashes.extend([zlib.crc32(key.encode()) for key in keys])
        key_names.extend([number] * len(keys))
        costs.append(name.cost)
    forms.sort()
    form_name = np.frombuffer(b"".join([form[-4:] for form in forms]), "<i4")
    phones = np.frombuffer(b"".join([form[:-5] for form in forms]), np.uint8)
    form_start = np.cumsum([0, *(len(form) - 5 for form in forms)], dtype=np.int32)
    order = np.argsort(hashes)
    node_form, node_end, node_child = np.empty((3, len(phones) + 2), np.int32)
    nodes = _grow_tree(phones, form_start, len(forms), node_form, node_end, node_child)
    return NameIndex(
        phones, form_start, form_name, np.array(costs, np.float32),
        node_form[:nodes].copy(), node_child[: nodes + 1].copy(),
        np.array(hashes, np.uint32)[order], np.array(key_names, np.int32)[order],
    )  # fmt: skip
