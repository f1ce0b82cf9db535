"""Narrows a long list to a few names, which are then searched like any short list.

1. The grammar is searched with a free phone loop in the slot, to find where the name lies.
2. Lexical access finds some hundreds of forms near the phones heard there.
3. Their CTC scores pick the names for the full phone and text searches.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from recognizer import tuning
from recognizer.index.lexical_access import ctc_costs, nearest_forms
from recognizer.index.name_index import NameIndex
from recognizer.languages.phones import BLANK, FILLER, Pronunciation
from recognizer.networks.ctc import sound_frames
from recognizer.search.grammar import Grammar
from recognizer.search.phone_graph import ANY_PHONES
from recognizer.search.phone_search import search_phones
from recognizer.search.settings import SearchSettings
from recognizer.search.word_graph import WordGraph
from recognizer.support.assets import DATA

EDIT_COSTS_FILE = DATA / "edit_costs.npy"
_FAR = 1e6


class Part(NamedTuple):
    names: NameIndex
    first_name: int
    """The number of the index's first name in the whole list."""


@dataclass(frozen=True)
class LongList:
    parts: Sequence[Part]
    removed: frozenset[int]
    graph_of: Callable[[Sequence[int]], WordGraph]


class Span(NamedTuple):
    """By frame, the costs of a name beginning and ending there."""

    begin: np.ndarray
    finish: np.ndarray


@cache
def _confusions() -> np.ndarray:
    """[said, heard] chances, with the blank for no phone. training/edit_costs.py counts them."""
    return np.exp(-np.load(EDIT_COSTS_FILE))


def sounds_in(scores: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Collapse frames to sounds: each one's frame and phone chances. Faint ones are kept."""
    chances = np.exp(scores)
    strength, likeliest = 1 - chances[:, BLANK], chances[:, 1:].argmax(axis=1) + 1
    frames = sound_frames(np.where(strength > tuning.FAINTEST_SOUND, likeliest, BLANK), strength)
    return frames, chances[frames]


def _near_forms(
    index: NameIndex, sounds: np.ndarray, begin: np.ndarray, finish: np.ndarray, width: int
) -> tuple[np.ndarray, np.ndarray]:
    confusions = _confusions()
    change = -np.log(confusions[:, 1:] @ sounds[:, 1:].T + 1e-6)
    insert = -np.log(sounds[:, BLANK] + sounds[:, 1:] @ confusions[BLANK, 1:])
    least = np.minimum(change[1:].min(axis=0, initial=_FAR), insert)
    change, insert, delete, begin, finish = (
        np.ascontiguousarray(table, np.float32)
        for table in (change - least, insert - least, -np.log(confusions[:, BLANK]), begin, finish)
    )
    band = tuning.ACCESS_BAND + int(tuning.ACCESS_BAND_PER_SOUND * len(sounds))
    forms, distances = nearest_forms(
        index.phones, index.form_start, index.node_form, index.node_child,
        change, insert, delete, begin, finish, width, tuning.ACCESS_BEAM, band, tuning.COST_AHEAD,
    )  # fmt: skip
    distances += index.name_cost[index.form_name[forms]]
    best = np.argsort(distances)[: tuning.ACCESS_CANDIDATES]
    return forms[best], distances[best]


def candidate_forms(index: NameIndex, scores: np.ndarray, span: Span) -> np.ndarray:
    frames, sounds = sounds_in(scores)
    edges = np.concatenate([[0], frames + 1])
    begin, finish = (np.minimum.reduceat(costs, edges) for costs in span)
    return _near_forms(index, sounds, begin, finish, tuning.ACCESS_WIDTH)[0]


def _best_names(
    names: LongList, ranked: list[tuple[np.ndarray, np.ndarray]], count: int
) -> list[int]:
    numbers, costs = map(np.concatenate, zip(*ranked, strict=True))
    ordered = dict.fromkeys(numbers[np.argsort(costs)[: 4 * tuning.ACCESS_CANDIDATES]].tolist())
    return [number for number in ordered if number not in names.removed][:count]


def names_sounding_like(names: LongList, phones: Pronunciation) -> list[int]:
    """For typed text, whose pronunciation is known."""
    sounds = np.eye(FILLER)[list(phones)]
    begin = np.array([0.0] + [_FAR] * len(phones))
    ranked = []
    for index, first in names.parts:
        forms, distances = _near_forms(index, sounds, begin, begin[::-1], tuning.TYPED_ACCESS_WIDTH)
        ranked.append((index.form_name[forms] + first, distances))
    return _best_names(names, ranked, tuning.FINALISTS)


def _names_in(names: LongList, scores: np.ndarray, span: Span) -> list[int]:
    first_frame, last_frame = (
        np.flatnonzero(span.begin < _FAR)[0],
        np.flatnonzero(span.finish < _FAR)[-1],
    )
    scores = scores[first_frame:last_frame]
    span = Span(*(costs[first_frame : last_frame + 1] for costs in span))
    frame_costs = scores.max(axis=1, keepdims=True) - scores
    ranked = []
    for index, first in names.parts:
        forms = candidate_forms(index, scores, span)
        numbers = index.form_name[forms]
        costs = ctc_costs(index.phones, index.form_start, forms, frame_costs, *span)
        ranked.append((numbers + first, costs + index.name_cost[numbers]))
    return _best_names(names, ranked, tuning.FINALISTS)


def shortlisted(
    scores: np.ndarray,
    grammar: Grammar,
    sources: Mapping[str, WordGraph | LongList],
    settings: SearchSettings,
) -> dict[str, WordGraph]:
    """The sources, with each long list replaced by the names that this utterance may hold."""
    long_lists = {key: source for key, source in sources.items() if isinstance(source, LongList)}
    graphs = {key: ANY_PHONES if isinstance(s, LongList) else s for key, s in sources.items()}
    if not long_lists:
        return graphs
    matches = search_phones(
        scores,
        grammar.phrases,
        graphs,
        grammar.language,
        beam=settings.phone_beam,
        max_active=settings.max_active // tuning.SPAN_SEARCH_DIVISOR,
        n_best=tuning.SPAN_CANDIDATES,
    )
    frames = np.arange(len(scores) + 1)
    spans: dict[tuple[str, str | None], Span] = defaultdict(
        lambda: Span(*np.full((2, len(frames)), _FAR, np.float32))
    )
    for match in matches:
        behind, position = matches[0].score - match.score, 0
        for call, words in match.path if behind < tuning.SPAN_MARGIN else ():
            if call and call.source in long_lists:
                start = match.spans[position - 1].end if position else 0
                end = (
                    match.spans[position + 1].start if match.spans[position + 1 :] else len(scores)
                )
                for costs, edge in zip(spans[call.source, call.slot], (start, end), strict=True):
                    away = np.abs(frames - edge)
                    offer = np.where(
                        away <= tuning.SPAN_SLACK,
                        tuning.SPAN_WEIGHT * behind + tuning.SPAN_SLACK_COST * away,
                        math.inf,
                    )
                    np.minimum(costs, offer, out=costs)
            position += len(words)
    for key, names in long_lists.items():
        found = [
            n
            for (source, _), span in spans.items()
            if source == key
            for n in _names_in(names, scores, span)
        ]
        graphs[key] = names.graph_of(list(dict.fromkeys(found)))
    return graphs
