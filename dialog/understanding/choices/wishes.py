"""Finds what a reply says of the things on offer: places, periods, amounts, words, comparisons."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import cached_property
from itertools import product
from typing import Any

from rapidfuzz import fuzz

from dialog import tuning
from dialog.languages.language import Language
from dialog.languages.phrasing import Comparison, Measure
from dialog.model.shapes.slot import SlotShape
from dialog.slots.typed_slot import typed_slot
from dialog.understanding.acts import FilledSlot
from dialog.understanding.choices.options import OpenOffer, Option, key_for, size_of
from dialog.understanding.times.rereading import SaidTime
from dialog.understanding.words.cautions import SLOT
from dialog.understanding.words.courtesy import said_places
from dialog.understanding.words.templates import places_of
from dialog.values.grammar import MAX_NUMBER
from dialog.values.mentions import Mention
from dialog.values.periods import Period
from recognizer.languages.words import Words

_WEEKS_AHEAD = 9


@dataclass(frozen=True)
class Wish:
    """A stretch of a reply that tells some options from others."""

    start: int
    end: int
    fitting: frozenset[int] = frozenset()
    """The options that it fits by their keys."""
    position: int | None = None
    """Counted from 1. The last is -1, and the middle 0."""
    comparison: Comparison | None = None
    is_name: bool = False


class WishFinder:
    """The wishes in the words of one reply."""

    def __init__(
        self,
        words: Words,
        options: Sequence[Option],
        offer: OpenOffer,
        language: Language,
        now: datetime,
    ) -> None:
        self._words, self._options, self._offer = words, options, offer
        self._language, self._now = language, now

    def wishes(self) -> list[Wish]:
        """Return them in the order said. Of overlapping ones the longest counts."""
        found = [*self._comparisons(), *self._limits(), *self._positions(), *self._periods()]
        found += [*self._times(), *self._amounts(), *self._names()]
        by_place: dict[tuple[int, int], Wish] = {}
        for wish in found:  # "The third" may be a place in the row and a day of the month.
            same = by_place.get((wish.start, wish.end), wish)
            by_place[wish.start, wish.end] = replace(same, fitting=same.fitting | wish.fitting)
        kept: list[Wish] = []
        for wish in sorted(
            by_place.values(), key=lambda one: (one.start - one.end, not one.fitting)
        ):
            if all(wish.end <= other.start or other.end <= wish.start for other in kept):
                kept.append(wish)
        return sorted(kept, key=lambda wish: wish.start)

    def _in_periods(self, periods: Sequence[Period]) -> frozenset[int]:
        return _places_where(
            any(_lies_in(one, period) for period in periods) for one in self._options
        )

    def _places(self, template: str) -> Iterator[tuple[int, int]]:
        return places_of(template, self._words, self._language)

    def _mentions(self, kind: str, *limits: Any) -> list[Mention]:
        if kind not in self._language.value_grammars:
            return []
        source = typed_slot(self._language, kind, *limits)
        return [
            one for one in source.mentions(self._without_stand_ins, self._now, False) if one.values
        ]

    @cached_property
    def _without_stand_ins(self) -> Words:
        """The words with a blank for the "one" of "the Tuesday one", which is no day or hour."""
        words = self._words
        return tuple(SLOT if self._is_stand_in(at) else word for at, word in enumerate(words))

    def _is_stand_in(self, at: int) -> bool:
        """Whether a word is the "one" of "the one in Ohio", and not that of "one o'clock"."""
        choosing, words = self._language.choosing, self._words
        if words[at] not in choosing.stand_ins or said_places(words, self._language) == [at]:
            return False
        if "time" not in self._language.value_grammars:
            return True
        times = typed_slot(self._language, "time").mentions(words[at:], self._now, False)
        begins_a_time = any(one.start == 0 and one.end > 1 for one in times)
        before = "".join(words[:at][-1:])
        is_counted = before in self._language.words.prepositions | self._language.words.numbers
        return not begins_a_time and not is_counted

    def _comparisons(self) -> Iterator[Wish]:
        for template, comparison in self._language.choosing.comparisons.items():
            yield from (Wish(*place, comparison=comparison) for place in self._places(template))

    def _positions(self) -> Iterator[Wish]:
        language = self._language
        templates = {**language.choosing.positions, language.replies.pick_last: -1}
        for n in range(1, len(self._offer.shown) + 1):
            numbers = {"cardinal": language.cardinal(n), "ordinal": language.ordinal(n)}
            templates[language.replies.pick.format(**numbers)] = n
        for template, position in templates.items():
            places = (
                p for p in self._places(template) if p[1] - p[0] > 1 or not self._is_stand_in(p[0])
            )
            yield from (Wish(*place, position=position) for place in places)

    def _periods(self) -> Iterator[Wish]:
        has_moments = any(option.day or option.clock for option in self._options)
        for found in self._mentions("period") if has_moments else ():
            fitting = self._in_periods(found.values)
            # "Friday" may as well be that of a later week, if only that one is on offer.
            if not fitting and self._names_a_weekday(found):
                weeks = (timedelta(weeks=count) for count in range(1, _WEEKS_AHEAD))
                fitting = self._in_periods([_shifted(found.values[0], by) for by in weeks])
            yield Wish(found.start, found.end, fitting)

    def _names_a_weekday(self, found: Mention) -> bool:
        """Whether it is one day whose words mean the same weekday whenever they are said."""
        words, source = self._words[found.start : found.end], typed_slot(self._language, "period")
        days = [
            one.values[0].first_day
            for shift in (0, 8)
            for one in source.mentions(words, self._now + timedelta(shift), False)
            if one.values
            and one[:2] == (0, len(words))
            and one.values[0].first_day == one.values[0].last_day
        ]
        return len(days) == 2 and all(days) and days[1] - days[0] in (timedelta(7), timedelta(14))

    def _times(self) -> Iterator[Wish]:
        """A bare "nine" fits nine in the morning and in the evening."""
        shape = SlotShape(type="time")
        for found in self._mentions("time") if any(one.clock for one in self._options) else ():
            slot = FilledSlot(found.values[0], 1.0, words=self._words[found.start : found.end])
            clocks = SaidTime(slot, shape, self._language, self._now).readings
            yield Wish(
                found.start, found.end, _places_where(one.clock in clocks for one in self._options)
            )

    def _sizes(self) -> Iterator[tuple[Mention, Measure]]:
        yield from ((found, "any") for found in self._mentions("number", 0, MAX_NUMBER, 2))
        yield from ((found, "length") for found in self._mentions("duration"))
        for found in self._mentions("money"):
            if not self._language.words.numbers.issuperset(self._words[found.start : found.end]):
                yield found, "money"

    def _amounts(self) -> Iterator[Wish]:
        for found, measure in self._sizes():
            keys = self._keys_for(measure)
            sizes = {size_of(value) for value in found.values}
            fitting = _places_where(
                any(one.size_of(key) in sizes for key in keys) for one in self._options
            )
            if fitting or (keys and measure != "any"):
                yield Wish(found.start, found.end, fitting)

    def _limits(self) -> Iterator[Wish]:
        """Such as "under fifty dollars"."""
        limits = self._language.choosing.limits
        signs = {
            place: sign for template, sign in limits.items() for place in self._places(template)
        }
        for ((start, end), sign), (found, measure) in product(
            signs.items(), self._sizes() if signs else ()
        ):
            keys = (
                self._keys_for(measure)
                if measure != "any"
                else self._keys_for("money") or self._keys_for("any")
            )
            if end == found.start and len(keys) == 1:
                sizes = [option.size_of(keys[0]) for option in self._options]
                limit = size_of(found.values[0])
                fits = (size is not None and sign * (size - limit) >= 0 for size in sizes)
                yield Wish(start, found.end, _places_where(fits))

    def _keys_for(self, measure: Measure) -> list[str]:
        if measure != "any":
            key = key_for(measure, self._options, (), self._language)
            return [] if key is None else [key]
        typed = (item for option in self._options for item in option.typed.items())
        return list(
            dict.fromkeys(key for key, value in typed if not isinstance(value, date | time))
        )

    def _names(self) -> Iterator[Wish]:
        """Yield each word that some options have in their names or keys, and others have not."""
        classes, known = self._language.words, {word for one in self._options for word in one.words}
        for at, word in enumerate(self._words):
            if not classes.could_be_name(word) or word in classes.titles or self._is_stand_in(at):
                continue
            alike = {word} & known or {own for own in known if self._is_alike(word, own)}
            fitting = _places_where(one.words & alike for one in self._options)
            if fitting and (len(fitting) < len(self._options) or len(self._options) == 1):
                yield Wish(at, at + 1, fitting, is_name=True)

    def _is_alike(self, heard: str, own: str) -> bool:
        language = self._language
        if min(len(heard), len(own)) < 3 or own in language.words.numbers:
            return False
        is_typo = not language.is_word(heard) and fuzz.ratio(heard, own) >= tuning.MIN_SIMILARITY
        is_other_form = heard.partition("'")[0] == own or language.inflection.differ_in_number(
            heard, own
        )
        return (
            is_typo
            or is_other_form
            or (heard[0] == own[0] and language.sound_alike([heard], [own]))
        )


def _places_where(tests: Iterable[object]) -> frozenset[int]:
    return frozenset(at for at, holds in enumerate(tests) if holds)


def _lies_in(option: Option, period: Period) -> bool:
    """Whether an option's day and time do, as far as it has them and the period asks for them."""
    asked = [*[option.day] * period.has_days, *[option.clock] * period.has_hours]
    known = [moment for moment in asked if moment is not None]
    return bool(known) and all(moment in period for moment in known)


def _shifted(period: Period, by: timedelta) -> Period:
    assert period.first_day and period.last_day
    return replace(period, first_day=period.first_day + by, last_day=period.last_day + by)
