"""Speech as text for a client that will act on it, and so must never get a doubtful command."""

import threading
import time
from datetime import datetime
from itertools import count

import numpy as np

from dialog.listening.listen import Utterance, understand
from dialog.model.datapool import Datapool
from dialog.model.secret import MASK
from dialog.model.talk_model import TalkModel
from dialog.policy.decision import Decision, decide
from dialog.understanding.acts import Match
from dialog.understanding.secrets.concealment import concealed
from recognizer.languages.words import UNKNOWN
from spidget.servers.home_assistant.follower import Follower
from spidget.servers.home_assistant.triggers import decide_with_triggers, is_trigger
from spidget.servers.wyoming_conversations import Conversations
from spidget.servers.wyoming_dialog import WyomingDialog
from spidget.servers.wyoming_safeguards import Safeguards, is_guarded

_QUESTIONS_TRIED = 2
_RECORDINGS_KEPT = 16
_RECORDING_SECONDS = 30


class SafeTranscriber:
    """Audio carries no conversation id. Only its transcript, when that comes back, tells whose it
    was. So wherever the conversation could make more of it, the audio is kept under that text."""

    def __init__(
        self, model: TalkModel, conversations: Conversations, follower: Follower | None
    ) -> None:
        self._model, self._conversations, self._follower = model, conversations, follower
        self._recordings: list[tuple[str, float, np.ndarray]] = []
        self._numbers, self._lock = count(1), threading.Lock()

    def transcribe(self, samples: np.ndarray, datapool: Datapool) -> tuple[str, Decision]:
        triggers = self._follower.home.triggers if self._follower else ()
        safeguards = Safeguards(self._model, datapool, triggers)
        asking = self._conversations.expecting_answers()[:_QUESTIONS_TRIED]
        answer = self._sure_answer(samples, asking)
        if answer and (not triggers or _match_of(answer).utterance == MASK):
            return self._kept_as(safeguards.transcript_of(answer), samples), answer
        decision = decide_with_triggers(samples, triggers, self._model, datapool)
        text = safeguards.transcript_of(decision)
        # Among the answers to a question, "good night" can pass for "good, right". So the audio
        # of a trigger is not kept for a conversation to hear again.
        if text and is_trigger(decision) and _is_clearer(decision, answer):
            return text, decision
        if answer:
            return self._kept_as(safeguards.transcript_of(answer), samples), answer
        if text:
            return self._kept_as(text, samples) if asking else text, decision
        if not decision.understood.n_best:
            return "", decision
        if not asking and any(map(is_trigger, decision.parts)):
            return "", decision  # The dialog does not know triggers, so it cannot ask about one.
        with_leftover = _with_leftover(decision)
        is_held_back = _is_sure(decision) or (with_leftover and safeguards.has_guarded_commands)
        is_guarded_command = any(x.command and is_guarded(x.command) for x in decision.parts)
        is_doubtful_command = self._follower and (decision.act or decision.refused)
        is_worth_asking = is_guarded_command or is_doubtful_command
        if asking or is_held_back or is_worth_asking:
            return self._kept_as(None, samples), decision
        return with_leftover, decision

    def utterance_for(self, text: str) -> Utterance:
        """The audio, if this is a transcript of ours that has been kept."""
        with self._lock:
            self._drop_old()
            for index, (kept_as, _, _) in reversed(list(enumerate(self._recordings))):
                if kept_as == text.strip():
                    return self._recordings.pop(index)[2]
        return text

    def _sure_answer(self, samples: np.ndarray, asking: list[WyomingDialog]) -> Decision | None:
        """A command of the first talk is none: it is heard better without the answers beside it."""
        opening = [
            x.expectation for x in self._model.commands_in(self._model.first_listening_talk())
        ]
        heard = (_as_answer(samples, dialog) for dialog in asking)
        sure = filter(_is_sure, heard)
        return next((one for one in sure if _match_of(one).expectation not in opening), None)

    def _kept_as(self, text: str | None, samples: np.ndarray) -> str:
        """With no text it gives a placeholder, on which no other agent can act."""
        with self._lock:
            text = text or f"(unclear {next(self._numbers)})"
            self._recordings.append((text, time.monotonic(), samples))
            self._drop_old()
        return text

    def _drop_old(self) -> None:
        oldest = time.monotonic() - _RECORDING_SECONDS
        self._recordings = [one for one in self._recordings[-_RECORDINGS_KEPT:] if one[1] > oldest]


def _as_answer(samples: np.ndarray, dialog: WyomingDialog) -> Decision:
    with dialog.lock:
        conversation = dialog.conversation
        expectations, asks_secret = conversation.expectations(), conversation.asks_secret
        question = conversation.open_question()
    model, datapool = conversation.model, conversation.datapool
    heard = understand(samples, expectations, model, datapool, datetime.now(), question=question)
    return decide(concealed(heard, expectations, model.language, asks_secret))


def _match_of(accepted: Decision) -> Match:
    assert accepted.act
    return accepted.act.match


def _is_clearer(decision: Decision, answer: Decision | None) -> bool:
    return not answer or _match_of(decision).confidence > _match_of(answer).confidence


def _is_sure(decision: Decision) -> bool:
    return all(part.is_sure for part in decision.parts)


def _with_leftover(decision: Decision) -> str:
    """All that was said, where that is clearly more than a command. The bare one would be wrong."""
    if not decision.act or not decision.leftover or decision.following:
        return ""
    heard = decision.understood.n_best[0]
    is_whole = set(decision.leftover) <= set(heard.words) and UNKNOWN not in heard.words
    return heard.text if is_whole else ""
