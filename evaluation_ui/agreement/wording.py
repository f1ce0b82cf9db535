"""Counts word errors, where another way to say the same thing is none."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence

from dialog.slots.currencies import CURRENCIES
from dialog.slots.source import SlotSource
from evaluation_ui.agreement.spans import Span, may_agree, spans_of
from recognizer.language.normalise import Numeral, Words, normalise

_CODED_SUM = re.compile(rf"(\d) ?({'|'.join(CURRENCIES)})\b")
_MOST_WORDS_READ = 400
"""Longer texts are compared word by word, since they are no single utterance."""


def word_errors(
    reference: str, hypothesis: str, lists: Sequence[SlotSource] = (), day_first: bool = False
) -> int:
    """The fewest words to change, add or drop. `lists` tell the other names of their entries."""
    reference, hypothesis = (_with_currency_names(text) for text in (reference, hypothesis))
    said, heard = normalise(reference), normalise(hypothesis)
    errors = _distance(said, heard, {})
    if not errors or max(len(said), len(heard)) > _MOST_WORDS_READ:
        return errors
    by_meaning: dict[tuple[str, Hashable], list[Span]] = defaultdict(list)
    for span in spans_of(hypothesis, lists, day_first):
        by_meaning[span.kind, span.meaning].append(span)
    leaps: dict[tuple[int, int], set[tuple[int, int]]] = defaultdict(set)
    for span in spans_of(reference, lists, day_first):
        for other in by_meaning.get((span.kind, span.meaning), ()):
            if may_agree(span, other):
                leaps[span.end, other.end].add((span.start, other.start))
    return _distance(said, heard, leaps)


def _with_currency_names(text: str) -> str:
    return _CODED_SUM.sub(lambda found: f"{found[1]} {CURRENCIES[found[2]].names[1]}", text)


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
