"""Finds how well the text decoder likes given sentences, each in the way it would write them.

One decoder call scores a sentence's usual tokens. Further calls try other tokens only where
those promise more, such as a comma or "12" for "twelve". Paths that agree on their last two
tokens and on all words to come are merged, also between sentences, so a detour costs few rows.
"""

import heapq
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from recognizer import tuning
from recognizer.networks.decoder import Decoding
from recognizer.networks.tokens import END, Prefix
from recognizer.search.text_search import MAX_PUNCTUATION_RUN
from recognizer.search.written_forms import Place, WrittenForms


def softened(score: float) -> float:
    """Token costs grow only logarithmically, as the decoder is too sure of its errors."""
    return -tuning.TOKEN_SOFTENING * math.log1p(-score / tuning.TOKEN_SOFTENING)


class TextScore(NamedTuple):
    score: float
    favourite: float
    """The score that the likeliest token at every step would have got."""
    whole: bool = True
    """If not, the sentence fell hopelessly behind and `score` is an estimate."""


def score_of_tokens(decoding: Decoding, tokens: Prefix) -> TextScore:
    rows = [decoding.scores[tokens[:index]] for index in range(len(tokens))]
    score = sum(softened(float(row[token])) for row, token in zip(rows, tokens, strict=True))
    return TextScore(score, sum(softened(float(row.max())) for row in rows))


class _Path(NamedTuple):
    score: float
    place: Place
    punctuation_run: int
    context: Prefix
    """Tokens that lead here. After a merge, they are those of the path that came first."""
    before: "_Path | None"


class _Step(NamedTuple):
    score: float
    token: int
    place: Place


class GivenSentence:
    def __init__(
        self, decoding: Decoding, forms: WrittenForms, head_start: float, is_hasty: bool = False
    ) -> None:
        """`head_start` is the sentence's score from other evidence.

        One that `is_hasty` tries no further spellings once it has a whole one.
        """
        self._detour_rounds = 0 if is_hasty else tuning.DETOUR_ROUNDS
        self._decoding, self._forms, self.head_start = decoding, forms, head_start
        self._steps: dict[tuple[Prefix, Place], list[_Step]] = {}
        self._best: _Path | None = None
        self._open: list[_Path] = []
        self._rounds = 0

    @property
    def score(self) -> float:
        return self._best.score if self._best else -math.inf

    @property
    def hope(self) -> float:
        """About the best score that more decoder calls could give."""
        return max([self.score, *(hope for hope, _ in self._hopes())])

    def result(self) -> TextScore:
        if not self._best:
            left = (
                (p.score, self._forms.length - self._forms.progress(p.place)) for p in self._open
            )
            estimates = (score - tuning.USUAL_LETTER_COST * letters for score, letters in left)
            return TextScore(max(estimates, default=-math.inf), 0.0, whole=False)
        rows = (self._decoding.scores[path.context[:-1]] for path in _trail(self._best)[1:])
        return TextScore(self.score, sum(softened(float(row.max())) for row in rows))

    def search(self) -> None:
        """Find the best path through the rows computed so far, and the paths that lack one."""
        start = _Path(0.0, Place(0), 0, (), None)
        queue, settled, self._open = [(0.0, 0, 0.0, 0, start)], set(), []
        count, arrivals = 0, Counter[tuple[Place, int]]()
        while queue:
            path = heapq.heappop(queue)[-1]
            if (key := self._key(path.context, path.place)) in settled:
                continue
            arrivals[path.place, path.punctuation_run] += 1
            if (
                arrivals[path.place, path.punctuation_run] > tuning.PATHS_PER_PLACE
                and path.context not in self._decoding.scores
            ):
                continue
            settled.add(key)
            context = (
                path.context
                if path.context in self._decoding.scores
                else self._decoding.merges.get(key)
            )
            if context is None:
                self._open.append(path)
                continue
            self._decoding.merges.setdefault(key, context)
            for score, token, place in self._steps_from(context, path):
                run = 0 if self._decoding.tokens.letters[token] else path.punctuation_run + 1
                longer = _Path(path.score + score, place, run, (*context, token), path)
                if token != END:
                    count += 1
                    heapq.heappush(
                        queue, (self._forms.progress(place), run, -longer.score, count, longer)
                    )
                elif longer.score > self.score:
                    self._best = longer

    def wanted(self) -> list[Prefix]:
        """The most hopeful open paths, each carried on by guesses until it meets a known one."""
        self._rounds += 1
        if self._rounds > (self._detour_rounds if self._best else tuning.UNFINISHED_ROUNDS):
            return []
        if not self._best:
            paths = heapq.nlargest(1, (path for _, path in self._hopes()), key=self._headway)
        else:
            bar = self.score + tuning.WORTHWHILE_GAIN
            hopes = [item for item in self._hopes() if item[0] > bar]
            best = heapq.nlargest(tuning.DETOURS, hopes, key=lambda item: item[0])
            paths = [path for _, path in best]
        return [self._carried_on(path) for path in paths]

    def _headway(self, path: _Path) -> float:
        return path.score + tuning.GREATEST_LETTER_COST * self._forms.progress(path.place)

    def _key(self, context: Prefix, place: Place) -> object:
        return context[-2:], place.rest, self._forms.words[place.begun :]

    def _carried_on(self, path: _Path) -> Prefix:
        context, place, run = path.context, path.place, path.punctuation_run
        while (guess := self._forms.guess(place, run > 0)) and len(
            context
        ) < self._decoding.max_tokens:
            token, place = guess
            if self._key((*context, token), place) in self._decoding.merges:
                break
            context, run = (*context, token), not self._decoding.tokens.letters[token]
        return context

    def _hopes(self) -> Iterator[tuple[float, _Path]]:
        """An open path hopes to reach the best path's next stop cheaply, and to follow it."""
        stops = [
            (self._forms.progress(path.place), self.score - path.score)
            for path in (_trail(self._best) if self._best else ())
        ]
        for path in self._open:
            here = self._forms.progress(path.place)
            there, onward = next((s for s in stops if s[0] > here), (self._forms.length, 0.0))
            if len(path.context) < self._decoding.max_tokens:
                yield path.score - tuning.LEAST_LETTER_COST * (there - here) + onward, path

    def _steps_from(self, context: Prefix, path: _Path) -> list[_Step]:
        if (context, path.place) not in self._steps:
            row, tokens, forms = self._decoding.scores[context], self._decoding.tokens, self._forms
            groups = list(forms.choices(path.place, tokens.root))
            if path.punctuation_run < MAX_PUNCTUATION_RUN:
                groups.append((tokens.root, path.place))
            moves = {
                (_likeliest(row, tokens.alphabetical[g.low : g.exact_end]), to) for g, to in groups
            }
            if guess := forms.guess(path.place, path.punctuation_run > 0):
                moves.add(guess)
            if forms.may_end(path.place):
                moves.add((END, path.place))
            self._steps[context, path.place] = [
                _Step(softened(float(row[token])), token, place) for token, place in sorted(moves)
            ]
        return self._steps[context, path.place]


def _likeliest(row: np.ndarray, tokens: np.ndarray) -> int:
    return int(tokens[row[tokens].argmax()])


def _trail(end: _Path) -> list[_Path]:
    paths = [end]
    while paths[-1].before:
        paths.append(paths[-1].before)
    return paths[::-1]


def score_sentences(
    decoding: Decoding, sentences: Sequence[GivenSentence], to_beat: float, margin: float
) -> None:
    """Score the first in full. Others stop when `margin` behind the best, or behind `to_beat`."""
    active = sentences[:1]
    later = sentences[1:]
    while active:
        for sentence in active:
            sentence.search()
            to_beat = max(to_beat, sentence.head_start + sentence.score)
        wanted = {
            sentence: prefixes
            for sentence in active
            if sentence.head_start + sentence.hope > to_beat - margin
            and (prefixes := sentence.wanted())
        }
        decoding.compute(prefix for prefixes in wanted.values() for prefix in prefixes)
        active, later = [*wanted, *later], []
