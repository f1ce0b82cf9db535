"""Lists the stretches that could fill a command's slots, with the evidence for each."""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dialog import tuning
from dialog.model.talk_model import Command
from dialog.understanding.meaning.unmeant_values import is_no_number, without_bare_amounts
from dialog.understanding.meaning.wording import (
    EDGE,
    Neighbours,
    Surroundings,
    Wording,
    cue_before,
    likeness,
)
from dialog.understanding.slot_matcher import SlotMatcher, dictations_in
from dialog.values.mentions import Mention
from recognizer.languages.words import Words
from recognizer.search.word_graph import DICTATION

FOUND, UNLISTED, DICTATED = range(3)
"""The kinds of candidate. Each has its own column in `tuning.SPAN_WEIGHTS`."""
_LONGEST_UNLISTED = 5
_UNSEEN = Surroundings()


class EncodedWords(NamedTuple):
    """An utterance's words, with a vector and a rarity for each, and its mentions."""

    words: Words
    vectors: np.ndarray
    rarity: np.ndarray
    slots: SlotMatcher


class SlotCandidates(NamedTuple):
    """All the stretches of one kind for one slot."""

    slot: str
    kind: int
    mentions: list[Mention]
    evidence: np.ndarray
    """A row for each mention, in the order of `tuning.SPAN_WEIGHTS`."""


def found_mentions(command: Command, slot: str, heard: EncodedWords) -> list[Mention]:
    """Return the stretches in which a slot's own list or type finds a value."""
    source, typed = command.calls[slot].source, not command.slots[slot].slot_list
    if source == DICTATION:
        return []
    words, language = heard.words, command.language
    found = [
        mention
        for start in range(len(words))
        for mention in heard.slots.starting_at(source, start)
        if mention.values or typed
    ]
    if command.slots[slot].type == "money":
        return without_bare_amounts(found, words, language)
    return [one for one in found if not (typed and is_no_number(one, words, language))]


def candidates_of(
    command: Command, wording: Wording, shared: Mapping[str, Surroundings], heard: EncodedWords
) -> list[SlotCandidates]:
    """`shared` has each slot's surroundings in all the commands that have such a slot."""
    words, count = heard.words, len(heard.words)
    found = {slot: found_mentions(command, slot, heard) for slot in command.calls}
    evidence = _SpanFeatures(command, wording, shared, heard, found)
    nameable = [command.language.words.could_be_name(word) for word in words]
    names = [
        Mention(start, end, ())
        for start in range(count)
        for end in range(start + 1, min(start + _LONGEST_UNLISTED, count) + 1)
        if nameable[start] and nameable[end - 1]
    ]
    groups = []
    for slot, call in command.calls.items():
        groups.append((slot, FOUND, found[slot]))
        if slot not in shared:  # No wording calls for it, so only a listed value can.
            continue
        if call.source == DICTATION:
            groups.append((slot, DICTATED, dictations_in(words, command.language)))
        elif command.slots[slot].slot_list:
            listed = {mention[:2] for mention in found[slot]}
            groups.append((slot, UNLISTED, [name for name in names if name[:2] not in listed]))
    return [
        SlotCandidates(slot, kind, mentions, evidence.of(slot, mentions))
        for slot, kind, mentions in groups
        if mentions
    ]


class _SpanFeatures:
    def __init__(
        self,
        command: Command,
        wording: Wording,
        shared: Mapping[str, Surroundings],
        heard: EncodedWords,
        found: Mapping[str, list[Mention]],
    ) -> None:
        self._command, self._wording, self._heard = command, wording, heard
        words = heard.words
        self._cues = np.array(
            [cue_before(words, start, command.language) for start in range(len(words))]
        )
        self._plain = np.array([word in wording.plain_words for word in words], float)
        pairs = pairwise([EDGE, *words, EDGE])
        self._plain_pair = np.array([pair in wording.plain_pairs for pair in pairs], float)
        self._common = np.array(
            [not command.language.words.could_be_name(word) for word in words], float
        )
        self._explained = likeness(heard.vectors, wording.plain_vectors)
        spans = {mention[:2] for mentions in found.values() for mention in mentions}
        self._found = np.array(sorted(spans), int).reshape(-1, 2)
        covered = [any(a <= place < b for a, b in spans) for place in range(len(words))]
        self._covered = np.array(covered, float)
        # A word that neither the samples nor a list accounts for. The last place is the edge.
        self._strange = np.append((1 - self._plain) * (1 - self._common) * (1 - self._covered), 0)
        self._near = {slot: self._nearness(shared.get(slot, _UNSEEN)) for slot in command.calls}

    def _nearness(self, around: Surroundings) -> dict[str, np.ndarray]:
        def seen(neighbours: Neighbours) -> np.ndarray:
            return np.array([w in neighbours.words for w in (*self._heard.words, EDGE)], float)

        near = {"stand-in": likeness(self._heard.vectors, around.stand_ins)}
        words = self._heard.words
        lead_ins = (words[max(place - 2, 0) : place] for place in range(len(words)))
        near["lead-in"] = np.array([lead_in in around.lead_ins for lead_in in lead_ins], float)
        for name in ("before", "cue", "after"):
            neighbours = getattr(around, name)
            near[f"{name} seen"] = seen(neighbours)
            alike = likeness(self._heard.vectors, neighbours.vectors)
            near[f"{name} alike"] = np.append(alike, EDGE in neighbours.words)
        return near

    def of(self, slot: str, mentions: list[Mention]) -> np.ndarray:
        starts, ends = np.array([mention[:2] for mention in mentions]).T
        lengths, cues, calls = ends - starts, self._cues[starts], self._command.calls

        def total(values: np.ndarray) -> np.ndarray:
            sums = np.append(0, np.cumsum(values))
            return sums[ends] - sums[starts]

        def context(slot: str) -> dict[str, np.ndarray]:
            near = self._near[slot]
            places = {"before": starts - 1, "cue": cues, "after": ends}
            return {"stand-in alike": total(near["stand-in"]) / lengths} | {
                f"{name} {how}": near[f"{name} {how}"][at]
                for name, at in places.items()
                for how in ("seen", "alike")
            }

        own = context(slot)
        rivals = [context(s) for s in calls if s != slot and calls[s].source == calls[slot].source]
        first, last = self._found.T[:, :, None]
        columns: dict[str, np.ndarray | float] = {
            **own,
            **{
                f"rival's {name}": np.max([other[name] for other in (own, *rivals)], 0) - own[name]
                for name in ("cue seen", "cue alike", "after seen", "stand-in alike")
            },
            "lead-in seen": self._near[slot]["lead-in"][starts],
            "both seen": own["before seen"] * own["after seen"],
            "plain with before": self._plain_pair[starts],
            "plain with after": self._plain_pair[ends],
            "any": 1.0,
            "usage": self._wording.usage.get(slot, 0.0),
            "length": np.log(lengths),
            "words": lengths,
            "rarity": total(self._heard.rarity),
            "mean rarity": total(self._heard.rarity) / lengths,
            "only common words": total(self._common) == lengths,
            "plain words": total(self._plain),
            "only plain words": total(self._plain) == lengths,
            "explained": total(self._explained) / lengths,
            "first plain": self._plain[starts],
            "last plain": self._plain[ends - 1],
            "listed words": total(self._covered) / lengths,
            "inside another": ((first <= starts) & (ends <= last) & (last - first > lengths)).any(
                0
            ),
            "strange words": total(self._strange),
            "ends the sentence": ends == len(self._plain),
            "strange before": self._strange[starts - 1],
            "strange after": self._strange[ends],
        }
        table = np.empty((len(mentions), len(tuning.SPAN_WEIGHTS)))
        for index, name in enumerate(tuning.SPAN_WEIGHTS):
            table[:, index] = columns[name]
        return table
