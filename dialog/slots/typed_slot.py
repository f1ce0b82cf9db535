"""A built-in type with a slot's limits: it finds whole values, and then holds them to those."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property, lru_cache
from itertools import pairwise

from dialog.languages.language import Language
from dialog.values.calendar import Calendar, Looks
from dialog.values.grammar import MAX_NUMBER, Range, TypeOptions, ValueGrammar
from dialog.values.graphs import graph_of
from dialog.values.mentions import Mention, Refusal
from dialog.values.money import CURRENCY_DECIMALS
from dialog.values.patterns import choices_of, rare, table
from dialog.values.reader import IMPOSSIBLE, PatternReader, ValueReading, whole
from recognizer.languages.words import Words
from recognizer.search.word_graph import WordGraph

_KINDS_BY_OPTION = {
    "`min` or `max`": ("number", "ordinal", "digits", "spelling", "money"),
    "`dayFirst`": ("date", "dateTime", "period"),
    "`looks`": ("date", "time", "dateTime", "period"),
    "`currency`": ("money",),
    "`pattern`": ("code",),
}


@dataclass(eq=False)
class TypedSlot:
    """The source of a slot that has a built-in type."""

    grammar: ValueGrammar
    language: Language
    key: str
    """The name that it goes by among a model's sources."""
    units: frozenset[str] = frozenset()
    """The words that follow a number in its phrases, in the singular. Before one, "a" is 1."""

    @cached_property
    def graph(self) -> WordGraph:
        """What the recognizer listens for."""
        # Sorted, or the graph's name in the cache would differ from one process to the next.
        ones = dict.fromkeys(sorted(self.language.words.indefinite_articles), 1)
        return graph_of(
            self.grammar.pattern | rare(table(ones)) if self.units else self.grammar.pattern
        )

    def mentions(self, words: Words, now: datetime, fuzzy: bool) -> Iterator[Mention]:
        """Yield each whole value. One that the slot does not allow has a refusal instead."""
        simplified = self.grammar.simplify(words)
        reader = PatternReader(simplified, now)
        for at, (word, following) in enumerate(pairwise(words)):
            if following in self.units and word in self.language.words.indefinite_articles:
                yield self._mention(ValueReading(at, at + 1, 1, False), words)
        if readings := reader.readings(self.grammar.pattern):
            for reading in whole(readings, reader.readings(self.language.plain_numbers())):
                mention = self._mention(reading, simplified)
                yield mention
                yield from self.grammar.other_extents(mention, words)

    def _mention(self, reading: ValueReading, words: Words) -> Mention:
        start, end, read = reading[:3]
        values, allowed = self.grammar.values_of(read)
        if values:
            return Mention(start, end, tuple(values))
        if self.grammar.say and read is not IMPOSSIBLE and (meant := choices_of(read)):
            said = self.grammar.say(meant[0])
        else:
            said = self.language.as_written(words[start:end])
        return Mention(start, end, (), refusal=Refusal(said, allowed))


@lru_cache(maxsize=256)
def typed_slot(
    language: Language,
    kind: str,
    lowest: float | None = None,
    highest: float | None = None,
    decimals: int = 0,
    *,
    day_first: bool = False,
    looks: Looks = None,
    currency: str | None = None,
    claimed: frozenset[str] = frozenset(),
    units: frozenset[str] = frozenset(),
    patterns: tuple[str, ...] = (),
) -> TypedSlot:
    """Return the source for a type. Raises ValueError if the options do not suit the type."""
    given = (lowest, highest) != (None, None), day_first, looks, currency, patterns
    for is_given, (option, kinds) in zip(given, _KINDS_BY_OPTION.items(), strict=True):
        if is_given and kind not in kinds:
            raise ValueError(f"the type {kind} takes no {option}")
    if kind == "code" and not patterns:
        raise ValueError("a code needs a `pattern`, such as AA9999 for two letters and four digits")
    if currency and currency not in CURRENCY_DECIMALS:
        known = ", ".join(CURRENCY_DECIMALS)
        raise ValueError(f"the currency {currency!r} is not known. Use {known}")
    if kind not in language.value_grammars:
        raise ValueError(f"the language {language.code!r} has no words for the type {kind}")
    limits, calendar = _range(kind, lowest, highest), Calendar(day_first, looks)
    grammar = language.value_grammars[kind](
        TypeOptions(limits, decimals, calendar, currency, claimed, patterns)
    )
    more = filter(
        None, ["dayFirst" * day_first, looks, currency, *sorted(claimed | units), *patterns]
    )
    key = f"<{' '.join(map(str, [kind, lowest, highest, decimals, *more]))}>"
    return TypedSlot(grammar, language, key, units)


def _range(kind: str, lowest: float | None, highest: float | None) -> Range:
    if kind in ("number", "ordinal") and highest is None:
        raise ValueError("the range has no upper end. Add `max:`")
    low, high = lowest or 0, math.inf if highest is None else highest
    if low > high:
        raise ValueError(f"min {low:g} is above max {high:g}")
    if max(abs(low), abs(highest or 0)) > MAX_NUMBER:
        raise ValueError(f"numbers reach {MAX_NUMBER:,}. For longer ones use `type: digits`")
    return Range(low, high)
