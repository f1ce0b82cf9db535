"""Applies a reply's wishes to the things on offer."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from dialog.languages.phrasing import Comparison
from dialog.understanding.choices.choice_reply import ChoiceReply
from dialog.understanding.choices.options import key_for
from dialog.understanding.choices.wishes import Wish


class Selection(NamedTuple):
    """The options that a reply leaves."""

    kept: list[int]
    ruled_out: frozenset[int]
    is_a_pick: bool
    """Whether the user has asked for these, and not only turned others down or asked for more."""


class Selector:
    """Selects among one offer's options for one reply."""

    def __init__(self, reply: ChoiceReply, is_enquiry: bool) -> None:
        """An enquiry asks what there is, and so means more than the options that were read out."""
        self._reply, self._is_enquiry = reply, is_enquiry
        self._words, self._offer, self._language = reply.words, reply.offer, reply.language

    def select(self, wanted: Sequence[Wish], refused: Sequence[Wish]) -> Selection:
        """Return what fits all wanted wishes, and none of the refused ones."""
        too = next(
            (
                w.comparison
                for w in [*wanted, *refused]
                if w.comparison and w.comparison.form == "too"
            ),
            None,
        )
        if too:  # In "nine is too early", nine is turned down.
            named = self._fitting_all([one for one in [*wanted, *refused] if not one.comparison])
            beyond = self._beyond(too, self._offer.in_play, named or self._talked_about)
            return Selection(beyond, frozenset(), False)
        of_all = Selector(self._reply, True)  # "Not Friday" holds for the Fridays to come, too.
        ruled_out = frozenset(at for run in _runs_of(refused) for at in of_all._meant_by(run))
        if not wanted:
            return Selection(
                [at for at in self._offer.in_play if at not in ruled_out], ruled_out, False
            )
        wants_more = any(self._asks_for_unheard(wish) for wish in wanted)
        kept = [at for at in self._meant_by(wanted, ruled_out) if at not in ruled_out]
        return Selection(kept, ruled_out, not wants_more)

    @property
    def _talked_about(self) -> Sequence[int]:
        return self._offer.shown if self._offer.focus is None else [self._offer.focus]

    def _meant_by(self, wishes: Sequence[Wish], ruled_out: Collection[int] = ()) -> list[int]:
        by_keys = [wish for wish in wishes if not wish.comparison and not self._is_a_place(wish)]
        fitting = (
            [at for at in self._fitting_all(by_keys) if at not in ruled_out] if by_keys else None
        )
        pool = (
            [at for at in self._offer.in_play if at not in ruled_out]
            if fitting is None
            else fitting
        )
        pool = [at for at in pool if at in self._offer.in_play] or pool
        heard = [at for at in pool if at in self._offer.shown]
        for wish in wishes:
            if wish.comparison:
                pool = self._compared(wish, pool, heard)
                heard = [at for at in pool if at in self._offer.shown]
            elif self._is_a_place(wish):
                assert wish.position is not None
                row = list(self._offer.shown) if fitting is None else heard or pool
                return _at_position(wish.position, row)
        is_the_one_heard = (
            len(heard) == 1 and not self._is_enquiry and not any(w.comparison for w in wishes)
        )
        return heard if is_the_one_heard else pool

    def _is_a_place(self, wish: Wish) -> bool:
        """Whether "two" is the second option. With no numbers read out, 2 o'clock goes first."""
        return wish.position is not None and (self._offer.is_numbered or not wish.fitting)

    def _fitting_all(self, wishes: Sequence[Wish]) -> list[int]:
        """Return the options that fit all wishes, or any of them if an "or" stands between."""
        if not wishes:
            return []
        sets = [self._fitting(wish) for wish in wishes]
        has_or = self._reply.has_caution("alternative")
        return sorted(frozenset.union(*sets) if has_or else frozenset.intersection(*sets))

    def _fitting(self, wish: Wish) -> frozenset[int]:
        if wish.position is None:
            return wish.fitting
        by_place = frozenset(_at_position(wish.position, self._offer.shown))
        is_bare_number = self._language.words.numbers.issuperset(self._words[wish.start : wish.end])
        return wish.fitting if is_bare_number and wish.fitting else wish.fitting | by_place

    def _asks_for_unheard(self, wish: Wish) -> bool:
        """Whether it is "anything later", and not "the later one"."""
        is_definite = not self._language.choosing.definite.isdisjoint(
            self._words[: wish.start][-1:]
        )
        return bool(wish.comparison and wish.comparison.form == "more" and not is_definite)

    def _compared(self, wish: Wish, pool: list[int], heard: list[int]) -> list[int]:
        assert wish.comparison
        if self._asks_for_unheard(wish):
            return self._beyond(
                wish.comparison, pool, [*filter(pool.__contains__, self._talked_about)]
            )
        among = heard if wish.comparison.form == "more" and heard[1:] else pool
        sizes = self._sizes(wish.comparison, among)
        pick = max if wish.comparison.sign > 0 else min
        return [at for at in sizes if sizes[at] == pick(sizes.values())]

    def _beyond(
        self, comparison: Comparison, pool: Sequence[int], others: Sequence[int]
    ) -> list[int]:
        """Return the options that have more of a measure than the `others`, the nearest first."""
        sizes, is_rising = (
            self._sizes(comparison, range(len(self._reply.options))),
            comparison.sign > 0,
        )
        passed = [sizes[at] for at in others if at in sizes]
        ordered = sorted(sizes, key=sizes.__getitem__, reverse=not is_rising)
        if not passed:
            return [at for at in reversed(ordered) if at in pool]
        edge = max(passed) if is_rising else min(passed)
        beyond = [at for at in ordered if sizes[at] != edge and (sizes[at] > edge) == is_rising]
        return [at for at in beyond if at in pool] or beyond

    def _sizes(self, comparison: Comparison, places: Iterable[int]) -> dict[int, Any]:
        key = key_for(
            comparison.measure, self._reply.options, self._reply.named_keys, self._language
        )
        sizes = {at: self._reply.options[at].size_of(key) for at in places if key is not None}
        known = {at: size for at, size in sizes.items() if size is not None}
        return known if len({type(size) for size in known.values()}) == 1 else {}


def _at_position(position: int, row: Sequence[int]) -> list[int]:
    if position == 0:
        return [row[len(row) // 2]] if len(row) % 2 else []
    return list(row[-1:] if position < 0 else row[position - 1 : position])


def _runs_of(refused: Sequence[Wish]) -> list[list[Wish]]:
    """Return the wishes that stand side by side: "not Dana Whitlock or Friday" has two runs."""
    runs: list[list[Wish]] = []
    for wish in refused:
        if runs and runs[-1][-1].end == wish.start and runs[-1][-1].fitting & wish.fitting:
            runs[-1].append(wish)
        else:
            runs.append([wish])
    return runs
