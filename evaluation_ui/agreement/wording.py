"""Counts word errors, where another way to say the same thing is none."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from dialog.languages.language import Language
from dialog.slots.source import SlotSource
from dialog.values.spans import COMPARISON_CLOCKS, WordingSpan
from recognizer.languages.words import Numeral, Words

_MOST_WORDS_READ = 400
"""Longer texts are compared word by word, since they are no single utterance."""


def word_errors(
    reference: str,
    hypothesis: str,
    language: Language,
    lists: Sequence[SlotSource] = (),
    day_first: bool = False,
) -> int:
    """The fewest words to change, add or drop. `lists` tell the other names of their entries."""
    reference, hypothesis = (language.with_currency_names(text) for text in (reference, hypothesis))
    said, heard = language.normalise(reference), language.normalise(hypothesis)
    errors = _distance(said, heard, {})
    if not errors or max(len(said), len(heard)) > _MOST_WORDS_READ:
        return errors
    by_meaning: dict[tuple[str, Hashable], list[WordingSpan]] = defaultdict(list)
    for span in _spans_of(hypothesis, language, lists, day_first):
        by_meaning[span.kind, span.meaning].append(span)
    leaps: dict[tuple[int, int], set[tuple[int, int]]] = defaultdict(set)
    for span in _spans_of(reference, language, lists, day_first):
        for other in by_meaning.get((span.kind, span.meaning), ()):
            if _may_agree(span, other):
                leaps[span.end, other.end].add((span.start, other.start))
    return _distance(said, heard, leaps)


def _may_agree(first: WordingSpan, second: WordingSpan) -> bool:
    """For two spans of one kind and meaning."""
    if first.kind == "words" and first.is_typed and second.is_typed:
        return False  # 120 and 1:20 may be said alike, but they are written to tell them apart.
    ends_are_known = first.is_typed or second.is_typed or (first.is_whole and second.is_whole)
    return ends_are_known and not (first.is_bare and second.is_bare)


def _spans_of(
    text: str, language: Language, lists: Sequence[SlotSource], day_first: bool
) -> list[WordingSpan]:
    """Return the language's own spans, and one for each entry that the text names."""
    words = language.normalise(text)
    entries = [
        WordingSpan(mention.start, mention.end, "entry", (number, str(entry)))
        for number, source in enumerate(lists)
        for mention in source.mentions(words, COMPARISON_CLOCKS[0], False)
        for entry in mention.values
    ]
    return [*language.spans_of(text, day_first), *entries]


def _distance(said: Words, heard: Words, leaps: dict[tuple[int, int], set[tuple[int, int]]]) -> int:
    """Levenshtein's. `leaps` has, by their ends, the starts of stretches that agree."""
    rows = [[*range(len(heard) + 1)]]
    for i, word in enumerate(said, start=1):
        above, row = rows[-1], [i]
        for j, other in enumerate(heard, start=1):
            differs = word != other or _cut_differently(said, i - 1, heard, j - 1)
            edited = min(above[j - 1] + differs, above[j] + 1, row[-1] + 1)
            row.append(min([edited, *(rows[a][b] for a, b in leaps.get((i, j), ()))]))
        rows.append(row)
    return rows[-1][-1]


def _cut_differently(said: Words, i: int, heard: Words, j: int) -> bool:
    """Whether both have figures here that differ but are read alike, as "22" and "20 2" are."""
    first, second = said[i], heard[j]
    if not isinstance(first, Numeral) or not isinstance(second, Numeral):
        return False
    length = max(len(first.words), len(second.words))
    return first.words != second.words and said[i : i + length] == heard[j : j + length]
