"""Speech as text for a client that will act on it, and so must never get a doubtful command."""

import threading
import time
from dataclasses import replace
from datetime import datetime
from itertools import count

import numpy as np

from dialog.flow.alone import understand_alone
from dialog.flow.concealment import concealed
from dialog.listening.listen import Utterance, understand
from dialog.matching.understanding import Understanding
from dialog.model.datapool import Datapool
from dialog.model.secret import MASK
from dialog.model.talk_model import TalkModel
from recognizer.language.lexicon import UNKNOWN
from spidget.servers.wyoming_conversations import Conversations, Kept

_QUESTIONS_TRIED = 2
_RECORDINGS_KEPT = 16
_RECORDING_SECONDS = 30


class Transcriber:
    """Audio carries no conversation id. Only its transcript, when that comes back, tells whose it
    was. So wherever the conversation could make more of it, the audio is kept under that text."""

    def __init__(self, model: TalkModel, conversations: Conversations, for_a_home: bool) -> None:
        self._model, self._conversations, self._for_a_home = model, conversations, for_a_home
        self._recordings: list[tuple[str, float, np.ndarray]] = []
        self._numbers, self._lock = count(1), threading.Lock()

    def transcribe(self, samples: np.ndarray, datapool: Datapool) -> tuple[str, Understanding]:
        asking = self._conversations.expecting_answers()[:_QUESTIONS_TRIED]
        for kept in asking:
            if text := _sure_text(understood := _as_answer(samples, kept)):
                return self._kept_as(text, samples), understood
        understood = understand_alone(samples, self._model, datapool)
        if text := _sure_text(understood):
            return self._kept_as(text, samples) if asking else text, understood
        worth_asking = understood.listener or understood.meant
        if understood.n_best and (asking or (self._for_a_home and worth_asking)):
            # No other agent can act on this, and our own hears the audio and asks back.
            return self._kept_as(f"(unclear {next(self._numbers)})", samples), understood
        return _with_leftover(understood), understood

    def utterance_for(self, text: str) -> Utterance:
        """The audio, if this is a transcript of ours that has been kept."""
        with self._lock:
            self._drop_old()
            for index, (kept_as, _, _) in reversed(list(enumerate(self._recordings))):
                if kept_as == text.strip():
                    return self._recordings.pop(index)[2]
        return text

    def _kept_as(self, text: str, samples: np.ndarray) -> str:
        with self._lock:
            self._recordings.append((text, time.monotonic(), samples))
            self._drop_old()
        return text

    def _drop_old(self) -> None:
        oldest = time.monotonic() - _RECORDING_SECONDS
        self._recordings = [one for one in self._recordings[-_RECORDINGS_KEPT:] if one[1] > oldest]


def _as_answer(samples: np.ndarray, kept: Kept) -> Understanding:
    with kept.lock:
        conversation = kept.conversation
        listeners, asks_secret = conversation.listeners(), conversation.asks_secret
    heard = understand(
        samples, listeners, conversation.model, conversation.datapool, datetime.now()
    )
    return concealed(heard, listeners, asks_secret)


def _sure_text(understood: Understanding) -> str:
    parts = [replace(understood, following=()), *understood.following]
    is_sure = all(part.is_sure and part.utterance != MASK for part in parts)
    return " and ".join(part.said for part in parts) if is_sure else ""


def _with_leftover(understood: Understanding) -> str:
    """All that was said, where that is clearly more than a command. The bare one would be wrong."""
    if not understood.listener or not understood.leftover or understood.following:
        return ""
    heard = understood.n_best[0]
    is_whole = set(understood.leftover) <= set(heard.words) and UNKNOWN not in heard.words
    return heard.text if is_whole else ""
