"""Reads what carries on from the last command: "and savings?", "a bit more", "turn them off"."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from dialog import tuning
from dialog.languages.language import Language
from dialog.model.phrases.examples import sentence_with
from dialog.slots.slot_list import entry_of
from dialog.understanding.acts import Act, FilledSlot, GiveValues, Match, StartCommand
from dialog.understanding.doubts import BadValue, Guess, PoorlyHeard, Unlisted
from dialog.understanding.phrases.reader import PhraseReader
from dialog.understanding.replies.labels import QuestionKind
from dialog.understanding.replies.open_question import LastCommand, OpenQuestion
from dialog.understanding.replies.reply_hypotheses import (
    close_to_the_best,
)
from dialog.understanding.replies.slot_answers import slot_answers
from dialog.understanding.replies.slot_names import slot_label
from dialog.understanding.result import Understanding
from dialog.understanding.weighing import act_of
from dialog.understanding.words.courtesy import empty_places
from dialog.understanding.words.reordering import with_words_at
from dialog.understanding.words.templates import graph_of_template, places_of
from dialog.values.entries import Entry
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis
from recognizer.search.word_graph import Call

_VALUE = "{value}"
_LONGEST = 16
"""In words."""


def as_follow_up(
    usual: Understanding, last: LastCommand | None, phrases: PhraseReader
) -> Understanding:
    """Return a follow-up, unless there is none or the utterance is a whole phrase by itself."""
    act = usual.likely_act
    is_whole_phrase = (
        act and act.match.matcher == "phrases" and act.is_clear and not act.has(Unlisted)
    )
    if not last or is_whole_phrase or usual.acts[1:]:
        return usual
    close = close_to_the_best(
        usual.n_best, tuning.FOLLOW_UP_MARGIN, _LONGEST, phrases.model.language
    )
    reader = _FollowUpReader(last, phrases)
    found = next(filter(None, map(reader.read, close)), None)
    if not found and close and not (act and act.is_clear):
        found = reader.in_own_words(close[0])
    return replace(usual, acts=(found,)) if found else usual


@dataclass(frozen=True)
class _FollowUpReader:
    last: LastCommand
    phrases: PhraseReader

    @property
    def _language(self) -> Language:
        return self.phrases.model.language

    @property
    def _last_words(self) -> Words:
        """The last command as a phrase. After a sample, that is its shortest one."""
        is_sample = self.last.command.expectation.samples is not None
        phrase = self._phrase_with(self.last.slots) if is_sample else self.last.utterance
        return self._language.normalise(phrase)

    def read(self, heard: Hypothesis) -> Act | None:
        if other := self._with_pronoun_replaced(heard):
            return other
        if self.last.command.expectation not in self.phrases.expectations:
            return None
        return (
            self._repeated(heard) or self._with_the_other(heard) or self._with_other_values(heard)
        )

    def in_own_words(self, heard: Hypothesis) -> Act | None:
        """Return the command with the values of "and the same amount to Bob", to be asked about."""
        command, model = self.last.command, self.phrases.model
        is_marked = any(places_of(self._language.follow_ups.same, heard.words, self._language))
        if (
            not is_marked
            or not model.reads_meaning
            or command.expectation not in self.phrases.expectations
        ):
            return None
        from dialog.understanding.replies.free_replies import FreeReplyReader  # Loads a network.

        question = OpenQuestion(QuestionKind.VALUE, command, None, self.last.slots)
        act = FreeReplyReader([heard], question, self.phrases).values()
        if not act or not act.slots or act.has(BadValue):
            return None
        return self._same_command(heard, act.slots).doubted(Guess())

    def _with_the_other(self, heard: Hypothesis) -> Act | None:
        """Return the command for "and the other account", if its list has just two entries."""
        named = [
            (key, slot.value)
            for key, slot in self.last.slots.items()
            if isinstance(slot.value, Entry)
        ]
        if len(named) != 1 or named[0][0] not in self.last.command.calls:
            return None
        (key, entry), command = named[0], self.last.command
        template = self._language.follow_ups.the_other.format(name=slot_label(command, key))
        items = getattr(self.phrases.sources[command.calls[key].source], "items", ())
        if (
            len(items) != 2
            or not re.fullmatch(r"[\w ]+", slot_label(command, key))
            or not self._is_one_of(heard, template)
        ):
            return None
        others = [one for one in map(entry_of, items) if one != entry]
        return (
            self._same_command(heard, {key: FilledSlot(others[0], 1.0)})
            if len(others) == 1
            else None
        )

    def _repeated(self, heard: Hypothesis) -> Act | None:
        """Return the same command again, or its opposite after "a bit less"."""
        wordings, shape = self._language.follow_ups, self.last.command.shape
        said = self._last_words
        is_a_step = not wordings.steps.keys().isdisjoint(said)
        if self._is_one_of(heard, wordings.do_again) or (
            is_a_step and self._is_one_of(heard, wordings.more)
        ):
            return self._same_command(heard, {})
        if is_a_step and self._is_one_of(heard, wordings.less):
            return self._opposite_step(heard, said)
        if not self._is_one_of(heard, wordings.again):
            return None
        if is_a_step or shape.harmless:
            return self._same_command(heard, {})
        # After a command that has led to a new prompt, "again" asks to hear that.
        can_repeat = any(one.role == "repeat" for one in self.phrases.expectations)
        return None if can_repeat and shape.next else self._same_command(heard, {}).doubted(Guess())

    def _opposite_step(self, heard: Hypothesis, said: Words) -> Act | None:
        steps = self._language.follow_ups.steps
        found = self._command_in(heard, tuple(steps.get(word, word) for word in said))
        return found.doubted(Guess()) if found else None

    def _with_other_values(self, heard: Hypothesis) -> Act | None:
        command = self.last.command
        if command.is_nested:
            return None
        answers = replace(
            self.phrases, expectations=[slot_answers(self.phrases.model, command, None)]
        )
        for places in _places_of_values(heard.words, self._language):
            reading = answers.read_plain(with_words_at(heard, places, self._language))
            act = (
                act_of([reading], [reading.hypothesis], self.phrases.model.settings)
                if reading
                else None
            )
            if isinstance(act, GiveValues) and not act.is_correction:
                return self._same_command(heard, act.slots).doubted(*act.doubts)
        return None

    def _same_command(self, heard: Hypothesis, changes: Mapping[str, FilledSlot]) -> StartCommand:
        command, slots = self.last.command, {**self.last.slots, **changes}
        utterance = self._phrase_with(slots) if changes else self.last.utterance
        match = Match(
            command.expectation, utterance, heard.confidence, heard.confidence, said=utterance
        )
        is_faint = heard.confidence < self.phrases.model.settings.confirm_below
        doubts = (PoorlyHeard(heard.confidence),) if is_faint else ()
        return StartCommand(match, doubts, command=command, slots=slots)

    def _phrase_with(self, slots: Mapping[str, FilledSlot]) -> str:
        parts = []
        for arc in sentence_with(self.last.command.expectation.phrases, slots, self._language):
            if not isinstance(arc.label, Call):
                parts.append(arc.written)
            elif filled := slots.get(str(arc.label.slot)):
                parts.append(self._language.say(filled.value))
        return " ".join(filter(None, parts))

    def _with_pronoun_replaced(self, heard: Hypothesis) -> Act | None:
        """Return "turn the kitchen lights off" for "turn them off". No list has that whole name."""
        classes = self._language.words
        places = [at for at, word in enumerate(heard.words) if word in classes.pronouns]
        if len(places) != 1:
            return None
        thing = list(self._last_words[1:])
        for edge in (0, -1):
            while thing and thing[edge] in classes.particles | classes.prepositions:
                thing.pop(edge)
        words = (*heard.words[: places[0]], *thing, *heard.words[places[0] + 1 :])
        return self._command_in(heard, words) if any(map(classes.could_be_name, thing)) else None

    def _command_in(self, heard: Hypothesis, words: Words) -> Act | None:
        """Return the command that other words would be, if they are one of its phrases."""
        meant = replace(heard, text=" ".join(words), words=words, spans=(), times=())
        reading = self.phrases.read_plain(meant)
        if not reading or reading.expectation.role != "command" or reading.dictated:
            return None
        return act_of([reading], [meant], self.phrases.model.settings)

    def _is_one_of(self, heard: Hypothesis, template: str) -> bool:
        """Whether the words are a sentence of the template, apart from those that say nothing."""
        words, empty = heard.words, empty_places(heard.words, self._language)
        return any(
            empty.issuperset([*range(start), *range(end, len(words))])
            for start, end in places_of(template, words, self._language)
        )


def _places_of_values(words: Words, language: Language) -> Iterator[range]:
    """Yield the stretches that stand where the language's follow-ups have their values."""
    skipped = language.words.hesitations | language.words.softeners
    first = next((at for at, word in enumerate(words) if word not in skipped), 0)

    def lengths(template: str, at: int) -> list[int]:
        graph = graph_of_template(template, language)
        may_be_absent = not template or not graph.finals.keys().isdisjoint(graph.closure(0))
        return [0] * may_be_absent + [length for length, _ in graph.prefixes(words[at:])]

    for template in language.follow_ups.other_value:
        before, after = template.split(_VALUE)
        ends = [at for at in range(len(words) + 1) if len(words) - at in lengths(after, at)]
        for length in sorted(lengths(before, first), reverse=True):
            yield from (range(first + length, end) for end in ends if first + length < end)
