"""Reads a reply in people's own words as one act, for all hypotheses of an utterance together."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dialog import tuning
from dialog.model.phrases.examples import shortest_sentence
from dialog.model.shapes.model import ALWAYS_UNDERSTOOD
from dialog.model.talk_model import Expectation, Role
from dialog.understanding.acts import Act, GiveValues
from dialog.understanding.doubts import BadValue, Guess, Likelihood, Misfit, Reservation, WhichSlot
from dialog.understanding.meaning.intents import softmax
from dialog.understanding.phrases.reader import PhraseReader
from dialog.understanding.reading import Reading
from dialog.understanding.replies.labels import QuestionKind, ReplyKind, WordHint
from dialog.understanding.replies.network import reply_network_of
from dialog.understanding.replies.open_question import OpenQuestion
from dialog.understanding.replies.reply_hypotheses import with_more_refund, worth_reading
from dialog.understanding.replies.short_replies import built_in_reply
from dialog.understanding.replies.slot_choice import choose_slots
from dialog.understanding.replies.slot_names import names_slot, slot_namings
from dialog.understanding.replies.tagged_reply import TaggedReply
from dialog.understanding.replies.value_replies import read_values
from dialog.understanding.replies.yes_guards import is_risky, says_more_than_yes
from dialog.understanding.weighing import act_of
from dialog.understanding.words.account import Account
from dialog.understanding.words.dropped_words import score_by_audio
from dialog.understanding.words.written_values import written
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis

_TALK: dict[ReplyKind, Role] = {
    ReplyKind.WAIT: "wait",
    ReplyKind.REPEAT: "repeat",
    ReplyKind.HELP: "help",
    ReplyKind.WHY: "why",
    ReplyKind.BACK: "back",
    ReplyKind.CANCEL: "cancel",
    ReplyKind.SKIP: "skip",
    ReplyKind.THANKS: "thanks",
    ReplyKind.GOODBYE: "goodbye",
    ReplyKind.HELLO: "hello",
}
_DROPS_THE_FORM = ("cancel", "goodbye")
_NEEDS_A_QUESTION = ("why", "skip")


class FreeReplyReader:
    """The network's view of one utterance."""

    def __init__(
        self, n_best: Sequence[Hypothesis], question: OpenQuestion | None, phrases: PhraseReader
    ) -> None:
        """With no `question` there is no conversation, and only the model's own commands count."""
        n_best = [with_more_refund(heard) for heard in n_best]
        self._n_best, self._phrases, self._model = n_best, phrases, phrases.model
        self.language = phrases.model.language
        self._is_conversation, self._question = question is not None, question or OpenQuestion()
        self.replies = [
            TaggedReply(heard, self._question, phrases.slots_in(heard.words, fuzzy=True))
            for heard in worth_reading(n_best, self.language)
        ]
        """The hypotheses that fit the audio best, the best first."""

    def chance_of(self, *kinds: ReplyKind) -> float:
        """Return the chance that the utterance is of one of these kinds, over all hypotheses."""
        scores = np.array([score_by_audio(reply.hypothesis) for reply in self.replies])
        shares = softmax(scores / tuning.TEMPERATURE)
        return float(shares @ [reply.kinds[list(kinds)].sum() for reply in self.replies])

    @property
    def kind(self) -> ReplyKind:
        """The likeliest kind."""
        return max(ReplyKind, key=self.chance_of)

    @property
    def chance_of_talk(self) -> float:
        """The chance that the utterance is any talk about the dialog."""
        return self.chance_of(*_TALK)

    def chance_of_greeting(self, words: Words) -> float:
        """Return the chance that some words only greet, or introduce the speaker."""
        network, hints = reply_network_of(self.language), [WordHint.NONE] * len(words)
        return float(network.read(words, hints, QuestionKind.NOTHING).kinds[ReplyKind.HELLO])

    def talk_about_dialog(self) -> Act | None:
        """Return a "wait", a "why" or the like, if that is what was said and it has a response."""
        role = _TALK.get(self.kind)
        allows_anything = self._question.kind in (QuestionKind.TEXT, QuestionKind.NOTHING)
        is_risky = allows_anything or role in _DROPS_THE_FORM
        needed = tuning.CERTAINLY_TALK if is_risky else tuning.SURELY_TALK
        # Torn between "thanks" and "goodbye", the network is still sure that it is only talk.
        own = tuning.TALK_AT_NO_QUESTION if self._question.kind is QuestionKind.NOTHING else 0.5
        if not role or self.chance_of_talk < needed or self.chance_of(self.kind) < own:
            return None
        if role in _NEEDS_A_QUESTION and not self._question.command:
            return None
        if expectation := self._expected(role):
            return self._short_act(expectation, self.kind)
        if role in ALWAYS_UNDERSTOOD and self._is_conversation:
            return self._short_act(built_in_reply(role, self.language), self.kind)
        # Where the model has no "cancel", "forget it" is still a no.
        refusing = self._expected("no") if role == "cancel" else None
        return self._short_act(refusing, self.kind) if refusing else None

    def yes_or_no(self) -> Act | None:
        """Return a yes or a no, where one is expected. A yes that is not plain has a doubt."""
        kind = self.kind
        if self._question.kind is QuestionKind.NOTHING:
            return None
        if kind is ReplyKind.NO:
            if naming := self._named_slot():
                return self._short_act(naming, kind)
            is_sure = self.chance_of(ReplyKind.NO) >= tuning.LIKELY_NO
            return self._answered("no", ReplyKind.NO) if is_sure else None
        if kind not in (ReplyKind.YES, ReplyKind.UNSURE):
            return None
        if self._is_plain_yes():
            return self._answered("yes", ReplyKind.YES)
        if kind is ReplyKind.YES and not self._only_repeats_values(self.replies[0]):
            return None  # It changes a value.
        if expectation := self._expected("yes"):
            return self._short_act(expectation, kind).doubted(Reservation())
        # A slot or a command of the author's can be asked about, where the dialog's own yes cannot.
        likely = self._answered("yes", kind) if kind is ReplyKind.YES else None
        return likely.doubted(Guess()) if likely else None

    def values(self) -> GiveValues | None:
        """Return the values that are given or refused for the open form."""
        if not self._question.open_slots:
            return None
        found = filter(
            None, (read_values(one, self._question, self._model) for one in self.replies)
        )
        if not (ranked := sorted(found, key=lambda one: -one.reading.score)):
            return None
        settings, (reading, refused, rival) = self._model.settings, ranked[0]
        act = act_of([one.reading for one in ranked], self._n_best, settings)
        assert isinstance(act, GiveValues)
        act = replace(act, refused=refused)
        if rival and isinstance(other := act_of([rival], self._n_best, settings), GiveValues):
            slot = next(
                key for key in reading.mentions if rival.mentions.get(key) != reading.mentions[key]
            )
            start = reading.mentions[slot].start
            other_slot = min(rival.mentions, key=lambda key: abs(rival.mentions[key].start - start))
            if not other.has(Misfit, BadValue):
                said = written(reading.hypothesis, reading.mentions[slot], reading.language).strip(
                    ".?!"
                )
                return act.doubted(
                    WhichSlot(slot, other_slot, said, replace(other, refused=refused))
                )
        return act

    def _is_plain_yes(self) -> bool:
        best = self.replies[0]
        needed = tuning.CERTAINLY_YES if is_risky(best) else tuning.SURELY_YES
        if self.chance_of(ReplyKind.YES) < needed or says_more_than_yes(best):
            return False
        return self._only_repeats_values(best)

    def _only_repeats_values(self, reply: TaggedReply) -> bool:
        """Whether each value of the reply is for a slot that has just that value already."""
        values = reply.values(tuning.MAY_BE_A_VALUE)
        slots, rival = choose_slots(reply, values, self._question, self._model)
        return not rival and all(
            slot
            and not value.is_refused
            and self._question.holds(slot, value.mentions[slot].values)
            for value, slot in zip(values, slots, strict=True)
        )

    def _answered(self, role: Role, kind: ReplyKind) -> Act | None:
        """Return a yes or a no. Where the model has its own phrase or slot for one, it is that."""
        if expectation := self._expected(role):
            return self._short_act(expectation, kind)
        word = self.language.say(role == "yes")
        heard = self.replies[0].hypothesis
        plain = replace(heard, text=word, words=self.language.normalise(word), spans=(), times=())
        reading = self._phrases.read_plain(plain)
        if not reading or self._question.kind is QuestionKind.TEXT:
            return None
        return act_of([reading], [plain], self._model.settings)

    def _named_slot(self) -> Expectation | None:
        """Return the naming of the one slot that a "no" names, as in "you got the day wrong"."""
        command, words = self._question.command, self.replies[0].words
        namings = slot_namings(command) if command else []
        named = [one for one in namings if command and names_slot(words, command, one.intent)]
        return named[0] if len(named) == 1 else None

    def _expected(self, role: Role) -> Expectation | None:
        return next((one for one in self._phrases.expectations if one.role == role), None)

    def _short_act(self, expectation: Expectation, kind: ReplyKind) -> Act:
        """Return an act that has no values. Only its hearing can be in doubt."""
        heard = max((one for one in self.replies), key=lambda one: one.kind is kind).hypothesis
        # Turns and transcripts get the plain form, such as "yes".
        phrase = tuple(shortest_sentence(expectation.phrases))
        likelihood = Likelihood(1.0, 1.0, 1.0)
        reading = Reading(
            heard, expectation, self.language, {}, Account(), phrase, likelihood=likelihood
        )
        act = act_of([reading], [heard], self._model.settings)
        confidence = act.match.confidence * self.chance_of(kind)
        return replace(act, match=replace(act.match, confidence=confidence))
