"""Writes a conversation as JSON, and reads it back."""

import json
from contextlib import suppress
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from dialog.files.text_files import log
from dialog.flow.pending import Doubt, Pending
from dialog.flow.saved_commands import GoneError, command_of, still_takes
from dialog.flow.saved_shape import (
    SAVED_VERSION,
    SavedCommand,
    SavedDoubt,
    SavedSession,
    SavedSlot,
    SavedTalk,
)
from dialog.flow.saved_values import decode, encode
from dialog.flow.state import RECENT_TURNS, Agenda, State
from dialog.flow.voice import Voice
from dialog.model.datapool import Datapool
from dialog.model.shapes.slot_keys import nested, path_of
from dialog.model.talk_model import TalkModel
from dialog.slots.lists import LONG_LIST
from dialog.understanding.result import FilledSlot
from dialog.values.entries import Entry
from recognizer.errors import ModelError, SpidgetError

MAX_SAVED_BYTES = 200_000_000
_AS_THEY_ARE = (
    "utterance",
    "n_best",
    "confirmed",
    "correcting",
    "defaulted",
    "excused",
    "is_further",
    "spelling",
)


def write(model: TalkModel, datapool: Datapool, talk: str, state: State) -> str:
    pending = state.agenda.pending
    # Its secret will be asked for again, so the last prompt no longer holds.
    stale = pending and (
        pending.command.secrets & pending.slots.keys() or (pending.asks_secret and pending.groups)
    )
    saved = SavedSession(
        version=SAVED_VERSION,
        model=model.name,
        fingerprint=model.fingerprint,
        datapool=_changed_items(model, datapool),
        current=_saved_talk(model, talk, state.agenda),
        suspended=[_saved_talk(model, *one) for one in state.suspended],
        failures=state.failures,
        name_failures=state.name_failures,
        refusals=state.refusals,
        secret_is_due=state.secret_is_due,
        wordings=state.voice.positions,
        prompt="" if stale else state.prompt,
        last_answer=state.last_answer,
        recent=[{source: encode(entry) for source, entry in one.items()} for one in state.recent],
    )
    # In ASCII, so that it survives any encoding that the host stores it in.
    return json.dumps(saved.model_dump(by_alias=True), separators=(",", ":"))


def _changed_items(model: TalkModel, datapool: Datapool) -> dict[str, Any]:
    changed = {}
    for key, value in datapool.items():
        if isinstance(value, list) and len(value) > LONG_LIST and value == model.items[key]:
            continue
        try:
            # As text, since Python takes 1 and true for equal.
            if json.dumps(encoded := encode(value)) != json.dumps(encode(model.items[key])):
                changed[key] = encoded
        except ValueError as error:
            raise SpidgetError(f"the datapool item {key!r} cannot be saved: {error}") from None
    return changed


def _saved_talk(model: TalkModel, talk: str, agenda: Agenda) -> SavedTalk:
    return SavedTalk(
        talk=talk,
        pending=_saved_command(model, agenda.pending) if agenda.pending else None,
        interrupted=[_saved_command(model, one) for one in agenda.interrupted],
        declined=_saved_command(model, agenda.declined) if agenda.declined else None,
        visited=list(agenda.visited),
    )


def _saved_command(model: TalkModel, pending: Pending) -> SavedCommand:
    secrets = [name for name in pending.slots if name in pending.command.secrets]
    return SavedCommand(
        command=model.all_commands().index(pending.command),
        intent=pending.command.shape.intent,
        fixed=encode(pending.command.fixed),
        slots={
            name: SavedSlot(
                value=encode(slot.value),
                confidence=slot.confidence,
                choices=encode([*slot.choices]),
            )
            for name, slot in pending.slots.items()
            if name not in secrets
        },
        doubt=SavedDoubt(**vars(pending.doubt)) if pending.doubt else None,
        reopened=tuple(dict.fromkeys([*pending.reopened, *secrets])),
        groups=() if pending.asks_secret else pending.groups,
        rivals=[_saved_command(model, rival) for rival in pending.rivals],
        before=_saved_command(model, pending.before) if pending.before else None,
        **{key: getattr(pending, key) for key in _AS_THEY_ARE},
    )


def read(text: str | bytes, model: TalkModel, datapool: Datapool) -> tuple[str, State]:
    """Fill the datapool, and return the talk and the rest."""
    if len(text) > MAX_SAVED_BYTES:
        raise SpidgetError(f"the saved session is past the limit of {MAX_SAVED_BYTES / 1e6:g} MB")
    try:
        content = json.loads(text.lstrip("\ufeff") if isinstance(text, str) else text)
        version = content.get("version") if isinstance(content, dict) else None
        if isinstance(version, int) and version != SAVED_VERSION:
            raise SpidgetError(f"this release reads saved sessions of version 1, not {version}")
        saved = SavedSession.model_validate(content)
        return saved.current.talk, _Restorer(saved, model).state(datapool)
    except GoneError as error:
        raise SpidgetError(
            f"{model.path}: the saved session does not fit this model: {error}. Start a new session"
        ) from None
    except ValidationError as error:
        fault = error.errors()[0]
        cause = f"{'.'.join(map(str, fault['loc'])) or 'its top'}: {fault['msg']}"
    except (ValueError, RecursionError, ModelError) as error:
        cause = str(error)
    raise SpidgetError(f"the saved session is damaged: {cause}")


class _Restorer:
    def __init__(self, saved: SavedSession, model: TalkModel) -> None:
        self._saved, self._model = saved, model
        self._is_edited = saved.fingerprint != model.fingerprint
        if self._is_edited and model.shape.name not in (None, saved.model):
            raise GoneError(f"it was saved with another model, {saved.model!r}")

    def state(self, datapool: Datapool) -> State:
        saved = self._saved
        for key, value in saved.datapool.items():
            if key in datapool or not self._is_edited:
                datapool[key] = decode(value)
            else:
                log.warning("%s: the saved item %r is no longer used", self._model.path, key)
        state = State(
            self._agenda(saved.current),
            failures=saved.failures,
            name_failures=saved.name_failures,
            refusals=saved.refusals,
            secret_is_due=saved.secret_is_due,
            voice=Voice(saved.wordings),
            # The question is put anew, since a yes must answer what the model would do now.
            prompt="" if self._is_edited and saved.current.pending else saved.prompt,
            last_answer=saved.last_answer,
        )
        for named in saved.recent[-RECENT_TURNS:]:
            entries = {source: decode(entry) for source, entry in named.items()}
            state.recent.append({k: v for k, v in entries.items() if isinstance(v, Entry)})
        state.suspended.extend((one.talk, self._agenda(one)) for one in saved.suspended)
        return state

    def _agenda(self, saved: SavedTalk) -> Agenda:
        talk, talks = saved.talk, self._model.talks
        if talk not in talks:
            raise GoneError(f"there is no talk {talk!r}")
        agenda = Agenda(pending=self._pending(saved.pending, talk) if saved.pending else None)
        agenda.interrupted.extend(self._pending(one, talk) for one in saved.interrupted)
        agenda.visited.extend(name for name in saved.visited if name in talks)
        with suppress(GoneError):  # Nobody waits for what was declined.
            agenda.declined = self._pending(saved.declined, talk) if saved.declined else None
        return agenda

    def _pending(self, saved: SavedCommand, talk: str) -> Pending:
        command = command_of(saved, self._model, talk, self._is_edited)
        nested(saved.slots, command.shape.slots)  # It raises for an index that is no number.
        slots = {
            name: FilledSlot(decode(slot.value), slot.confidence, tuple(decode(slot.choices)))
            for name, slot in saved.slots.items()
        }
        unfit = [
            key
            for key, slot in slots.items()
            if self._is_edited
            and path_of(key) in command.slots
            and not still_takes(command.slot(key), slot.value)
        ]
        pending = Pending(
            command=command,
            slots={key: slot for key, slot in slots.items() if key not in unfit},
            doubt=Doubt(saved.doubt.heard, saved.doubt.leftover) if saved.doubt else None,
            reopened=tuple(dict.fromkeys([*saved.reopened, *unfit])),
            groups=saved.groups,
            rivals=tuple(self._pending(rival, talk) for rival in saved.rivals),
            before=self._pending(saved.before, talk) if saved.before else None,
            **{key: getattr(saved, key) for key in _AS_THEY_ARE},
        )
        # If the edit has removed its question, the command must not simply go ahead.
        is_unasked = not pending.question and not pending.is_further
        return replace(pending, doubt=Doubt()) if self._is_edited and is_unasked else pending
