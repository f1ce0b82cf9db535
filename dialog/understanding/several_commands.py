"""Reads several commands in one utterance: "turn off the fan and the heater, then call Bob"."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from dialog import tuning
from dialog.languages.word_classes import WordClasses
from dialog.model.talk_model import Expectation, TalkModel
from dialog.slots.pronouns import WithPronouns
from dialog.slots.source import SlotSource
from dialog.slots.typed_slot import TypedSlot
from dialog.understanding.decision import Verdict
from dialog.understanding.reader import Matcher
from dialog.understanding.result import Understanding
from dialog.understanding.words.account import leftover_at
from dialog.understanding.words.dropped_words import score_by_audio
from dialog.understanding.words.reordering import with_words_at
from dialog.values.entries import Entry
from recognizer.ranking.results import Hypothesis

MAX_COMMANDS = 6
_HYPOTHESES = 3
_LONGEST_UTTERANCE = 60
"""In words."""
_LONGEST_SHARED = 6
"""The words that a part may take over from the one before it."""

Places = list[int]


def understand_commands(
    n_best: Sequence[Hypothesis],
    model: TalkModel,
    expectations: Sequence[Expectation],
    sources: Mapping[str, SlotSource],
    now: datetime,
    recent: Mapping[str, Entry],
) -> Understanding:
    """An utterance is cut up only where it is no single command, and every part is one."""
    splitter = _Splitter(model, expectations, sources, now)
    whole = splitter.matcher(recent).understand(n_best)
    if not n_best or (whole.expectation and not whole.leftover and whole.matcher == "phrases"):
        return whole
    close = (
        h
        for h in n_best[:_HYPOTHESES]
        if score_by_audio(h) >= score_by_audio(n_best[0]) - tuning.AS_LIKELY
    )
    found = (splitter.parts_of(h, recent) for h in close if not h.is_unlisted)
    parts = next(filter(None, found), [])
    # A command with repeated slots takes all its items at once.
    repeats = [part.command for part in parts if part.command and part.command.is_nested]
    if len(parts) < 2 or len(set(repeats)) < len(repeats):
        return whole
    first, *following = (replace(part, n_best=n_best) for part in parts)
    return replace(first, following=tuple(following))


class _Splitter:
    def __init__(
        self,
        model: TalkModel,
        expectations: Sequence[Expectation],
        sources: Mapping[str, SlotSource],
        now: datetime,
    ) -> None:
        self._model, self._expectations, self._sources, self._now = (
            model,
            expectations,
            sources,
            now,
        )
        self._language, self._classes = model.language, model.language.words

    def matcher(self, recent: Mapping[str, Entry]) -> Matcher:
        known = self._sources
        pronouns = {key: WithPronouns(known[key], recent[key]) for key in recent if key in known}
        return Matcher(self._model, self._expectations, {**known, **pronouns}, self._now)

    def parts_of(self, heard: Hypothesis, recent: Mapping[str, Entry]) -> list[Understanding]:
        if self._classes.joiners.isdisjoint(heard.words) or len(heard.words) > _LONGEST_UTTERANCE:
            return []
        sentences = self._sentences(heard)
        if not 1 < len(sentences) <= MAX_COMMANDS:
            return []
        parts: list[Understanding] = []
        before: Places = []
        for places in sentences:
            found = self._command(heard, places, before, self.matcher(recent))
            if found is None:
                return []
            parts.append(found[0])
            before, recent = found[1], {**recent, **found[0].entries}
        return parts

    def _command(
        self, heard: Hypothesis, places: Places, before: Places, matcher: Matcher
    ) -> tuple[Understanding, Places] | None:
        """In "dim the hall light and the porch light", the second part borrows its verb."""
        for shared in range(min(len(before), _LONGEST_SHARED) + 1):
            sentence = with_words_at(heard, before[:shared] + places, self._language)
            if self._classes.bundling.isdisjoint(sentence.words[:shared]) and matcher.is_a_command(
                sentence
            ):
                found = matcher.understand([sentence])
                return (found, before[:shared] + places) if found.expectation else None
        found = matcher.understand([with_words_at(heard, places, self._language)])
        is_command = found.expectation and found.expectation.role == "command"
        return (found, places) if is_command and found.verdict is Verdict.ACT else None

    def _sentences(self, heard: Hypothesis) -> list[Places]:
        """Cut at each "and" that is not inside a name, a value or a row of targets."""
        words, matcher = heard.words, self.matcher({})
        slots = matcher.slots_in(words)
        spans = {key: {m[:2] for m in slots.mentions(key)} for key in self._sources}
        lists = [spans[key] for key in spans if not isinstance(self._sources[key], TypedSlot)]
        rows = [row for found in lists for row in _rows_of_targets(words, found, self._classes)]
        if any(word in self._classes.bundling for row in rows for word in words[: row[0][0]]):
            return []
        kept = [*(span for found in spans.values() for span in found)]
        kept += [(row[0][0], row[-1][1]) for row in rows]
        clauses: list[Places] = [[]]
        for place, word in enumerate(words):
            if word in self._classes.joiners and not any(
                start <= place < end for start, end in kept
            ):
                clauses.append([])
            else:
                clauses[-1].append(place)
        # "Go ahead and" leaves a clause that says nothing.
        said = [clause for clause in clauses if leftover_at(words, clause, self._language)]
        return [sentence for clause in said for sentence in _for_each_target(clause, rows)]


def _rows_of_targets(
    words: Sequence[str], spans: set[tuple[int, int]], classes: WordClasses
) -> Iterator[list[tuple[int, int]]]:
    """Entries of one list that follow each other, as in "the fan, the oven and the heater"."""
    rows: list[list[tuple[int, int]]] = []
    for start, end in sorted(spans, key=lambda span: (span[0], -span[1])):
        last = rows[-1][-1][1] if rows else 0
        if rows and start >= last and set(words[last:start]) <= classes.adding | classes.articles:
            rows[-1].append((start, end))
        elif start >= last:
            rows.append([(start, end)])
    return (row for row in rows if row[1:] and classes.adding & {*words[row[-2][1] : row[-1][0]]})


def _for_each_target(clause: Places, rows: Sequence[list[tuple[int, int]]]) -> list[Places]:
    row = next((row for row in rows if row[0][0] in clause), None)
    if row is None:
        return [clause]
    head = [place for place in clause if place < row[0][0]]
    tail = [place for place in clause if place >= row[-1][1]]
    return [[*head, *range(*target), *tail] for target in row]
