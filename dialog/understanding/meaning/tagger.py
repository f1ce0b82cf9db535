"""Chooses among the candidate mentions: the likeliest set in which none overlap."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dialog import tuning
from dialog.understanding.meaning.candidates import FOUND, SlotCandidates
from dialog.understanding.meaning.intents import softmax
from dialog.understanding.meaning.wording import Wording
from dialog.values.mentions import Mention

_BEAM = 16
_OPEN_KEPT = 8
"""Of the unlisted or dictated stretches for one slot."""
_HOPELESS = -7.0


class Tag(NamedTuple):
    """One mention as the value of one slot, with its score."""

    slot: str
    mention: Mention
    kind: int
    evidence: np.ndarray
    score: float


class Tagging(NamedTuple):
    """The values of a command's slots in an utterance."""

    slots: list[tuple[str, Mention]]
    """In the order said. A list's mention without values is a name that the list lacks."""
    probability: float
    """That these slots and values are all right, and that none is missing."""


def pair_evidence(earlier: Sequence[Tag], tag: Tag, wording: Wording) -> list[str]:
    """The names in `tuning.PAIR_WEIGHTS` that apply when `tag` follows the earlier ones."""
    names = []
    for other in earlier:
        pair = other.slot, tag.slot
        if pair in wording.in_order:
            names.append("order seen")
        elif other.slot == tag.slot:
            names.append("slot again")
        elif pair[::-1] in wording.in_order:
            names.append("order reversed")
        if other.mention.end == tag.mention.start:
            names.append("touching, seen" if pair in wording.side_by_side else "touching")
            names += ["touching, open"] if other.kind != FOUND or tag.kind != FOUND else []
    return names


def best_sets(candidates: list[SlotCandidates], wording: Wording) -> list[tuple[float, list[Tag]]]:
    """A beam search from left to right. The sets come with their scores, best first."""
    weights = np.array(list(tuning.SPAN_WEIGHTS.values()))
    ending: dict[int, list[Tag]] = defaultdict(list)
    for slot, kind, mentions, evidence in candidates:
        scores = evidence @ weights[:, kind]
        if kind == FOUND:
            misspelt = np.array([1 - mention.similarity for mention in mentions])
            scores += tuning.FOUND_BONUS - tuning.MISSPELLING_COST * misspelt
        for row in np.argsort(-scores)[: None if kind == FOUND else _OPEN_KEPT]:
            if scores[row] > _HOPELESS:
                tag = Tag(slot, mentions[row], kind, evidence[row], float(scores[row]))
                ending[tag.mention.end].append(tag)
    beams: list[list[tuple[float, list[Tag]]]] = [[(0.0, [])]]
    for end in range(1, max(ending, default=0) + 1):
        beam = list(beams[-1])
        for tag in sorted(ending[end], key=lambda tag: -tag.score)[:_BEAM]:
            for score, earlier in beams[tag.mention.start]:
                pairs = sum(tuning.PAIR_WEIGHTS[n] for n in pair_evidence(earlier, tag, wording))
                beam.append((score + tag.score + pairs, [*earlier, tag]))
        beam.sort(key=lambda entry: -entry[0])
        beams.append([entry for entry in beam[:_BEAM] if entry[0] > beam[0][0] + 2 * _HOPELESS])
    return beams[-1]


def best_tagging(candidates: list[SlotCandidates], wording: Wording) -> Tagging:
    """Return the likeliest set of values, and the chance that it is right."""

    def outcome(tags: list[Tag]) -> list[tuple[str, object]]:
        return [(t.slot, t.mention.values if t.kind == FOUND else t.mention[:2]) for t in tags]

    sets = best_sets(candidates, wording)
    best = sets[0][1]
    # "at nine" and "nine" are one time, so their chances add up.
    same = [outcome(tags) == outcome(best) for _, tags in sets]
    chances = softmax(tuning.SLOT_SHARPNESS * np.array([score for score, _ in sets]))
    return Tagging([(tag.slot, tag.mention) for tag in best], float(chances[same].sum()))
