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
from dialog.understanding.acts import StartCommand, entries_in
from dialog.understanding.doubts import BadValue
from dialog.understanding.phrases.dictation import may_hold_a_command
from dialog.understanding.reader import ActReader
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
    """Return the utterance's acts. It is cut up only if it is no single command, and each part is.

    `recent` has, by source, the entries that a pronoun can stand for.
    """
    splitter = _Splitter(model, expectations, sources, now)
    whole = splitter.reader(recent).understand(n_best)
    act = whole.likely_act
    is_one_phrase = (
        act and act.match.matcher == "phrases" and not (act.leftover or act.has(BadValue))
    )
    swallows = isinstance(act, StartCommand) and may_hold_a_command(act, model.language)
    if not n_best or (is_one_phrase and not swallows):
        return whole
    splitter.is_lenient = not swallows  # Or "play Simon and Garfunkel" would play two things.
    least = score_by_audio(n_best[0]) - tuning.AS_LIKELY
    close = (h for h in n_best[:_HYPOTHESES] if score_by_audio(h) >= least and not h.is_unlisted)
    parts = next(filter(None, (splitter.parts_of(heard, recent) for heard in close)), [])
    # A command with repeated slots takes all its items at once.
    with_items = [part.command for part in parts if part.command.is_nested]
    if len(parts) < 2 or len(set(with_items)) < len(with_items):
        return whole
    return replace(whole, acts=tuple(parts))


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
        self.is_lenient = True
        """Whether a part may borrow words from the one before, or be in free wording."""

    def reader(self, recent: Mapping[str, Entry]) -> ActReader:
        known = self._sources
        pronouns = {key: WithPronouns(known[key], recent[key]) for key in recent if key in known}
        return ActReader(self._model, self._expectations, {**known, **pronouns}, self._now)

    def parts_of(self, heard: Hypothesis, recent: Mapping[str, Entry]) -> list[StartCommand]:
        if self._classes.joiners.isdisjoint(heard.words) or len(heard.words) > _LONGEST_UTTERANCE:
            return []
        sentences = self._sentences(heard)
        if not 1 < len(sentences) <= MAX_COMMANDS:
            return []
        parts: list[StartCommand] = []
        before: Places = []
        for places in sentences:
            found = self._command(heard, places, before, self.reader(recent))
            if found is None:
                return []
            act, before = found
            parts.append(act)
            recent = {**recent, **entries_in(act.command, act.slots)}
        return parts

    def _command(
        self, heard: Hypothesis, places: Places, before: Places, reader: ActReader
    ) -> tuple[StartCommand, Places] | None:
        """Return one part as a command, with the places of its words.

        It may borrow from the part `before`, as in "dim the hall light and the porch light".
        """
        for shared in range(min(len(before), _LONGEST_SHARED) * self.is_lenient + 1):
            sentence = with_words_at(heard, before[:shared] + places, self._language)
            if not self._classes.bundling.isdisjoint(sentence.words[:shared]):
                continue
            reading = reader.phrases.read(sentence)
            if reading and reading.account.is_settled and reading.expectation.role == "command":
                act = _as_command(reader.understand([sentence]))
                return (act, before[:shared] + places) if act else None
        if not self.is_lenient:
            return None
        # In free wording, a part must be beyond doubt.
        act = _as_command(reader.understand([with_words_at(heard, places, self._language)]))
        return (act, places) if act and act.is_clear else None

    def _sentences(self, heard: Hypothesis) -> list[Places]:
        """Cut at each "and" that is not inside a name, a value or a row of targets."""
        words = heard.words
        slots = self.reader({}).phrases.slots_in(words)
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


def _as_command(understood: Understanding) -> StartCommand | None:
    act = understood.likely_act
    return act if isinstance(act, StartCommand) and not act.has(BadValue) else None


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
