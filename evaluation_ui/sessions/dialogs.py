"""The conversations of task sessions. Each task has a new one, and it outlives a restart."""

import time
from collections import OrderedDict
from datetime import datetime

from dialog.files.text_files import log
from dialog.flow.conversation import Conversation
from dialog.model.secret import MASK, masked
from evaluation_ui.agreement.judge import Judge, as_cell
from evaluation_ui.manifest import Reference
from evaluation_ui.scoring import Outcome
from evaluation_ui.sessions.records import EvaluationSession, Take
from evaluation_ui.sessions.sound import ERASED, as_wav, level_warning
from evaluation_ui.sessions.store import OutOfStepError, Store
from evaluation_ui.trial import without_secrets
from recognizer.errors import SpidgetError
from recognizer.sound.audio import RATE, read_audio

_KEPT_IN_MEMORY = 32


class Dialogs:
    def __init__(self, judge: Judge, store: Store) -> None:
        self._judge, self._store = judge, store
        # A saved conversation has no secrets, and would ask for them again at every turn.
        self._open: OrderedDict[tuple[str, int], Conversation] = OrderedDict()
        self._intents = {command.shape.intent for command in judge.model.all_commands()}
        self.greeting = self._conversation(None).prompt

    def _conversation(self, saved: str | None) -> Conversation:
        model = self._judge.model
        try:
            return Conversation(model, model.idle_actions(), saved=saved, host_acts=True)
        except SpidgetError as error:
            if saved is None:
                raise
            log.warning("a task begins again, because %s", error)
            return self._conversation(None)

    def forget(self, key: str, position: int) -> None:
        self._open.pop((key, position), None)
        self._store.forget_conversation(key, position)

    def take(self, session: EvaluationSession, wav: bytes) -> None:
        """Nothing is stored before the answer is known, so no secret ever reaches the disk."""
        place, samples = (session.id, session.position), read_audio(wav)
        if session.task(session.position).is_over:
            raise OutOfStepError("This task is over.")
        # It is put back only when the turn is stored, so that memory never runs ahead.
        conversation = self._open.pop(place, None) or self._conversation(
            self._store.saved_conversation(*place)
        )
        arrived, started = datetime.now().astimezone(), time.monotonic()
        answers = any(
            x.role in ("answer", "yes", "pick", "slot") for x in conversation.expectations()
        )
        turn = conversation.take(samples)
        commands = [one for one in (turn, *turn.following) if one.intent]
        outcome = Outcome.of_turn(
            turn,
            samples,
            needs_confirmation=any(one.needs_confirmation for one in commands),
            acceptance=None,
            clock=arrived.replace(tzinfo=None, microsecond=0).isoformat(),
        )
        outcome = without_secrets(Reference(), outcome, self._judge)[1]
        is_secret = outcome.hypothesis == MASK
        details = {
            "prompt": turn.prompt,
            "talk": turn.talk,
            "answers": answers,
            "leftWords": bool(turn.leftover),
            "done": [
                (one.intent, {name: as_cell(value) for name, value in masked(one.slots).items()})
                for one in commands
                if one.complete and not one.error and one.intent in self._intents
            ],
            "seconds": round(len(samples) / RATE, 3),
            "waited": round(time.monotonic() - started, 3),
            "warning": ERASED if is_secret else level_warning(samples),
        }
        take = Take(session.position, 0, "", outcome, details, arrived)
        sound = as_wav(samples * 0) if is_secret else wav
        self._store.add_turn(*place, sound, take, conversation.save())
        self._open[place] = conversation
        if len(self._open) > _KEPT_IN_MEMORY:
            self._open.popitem(last=False)
