"""Writes a conversation as JSON, and reads it back."""

import json
from typing import Any

from pydantic import ValidationError

from dialog.files.text_files import log
from dialog.flow.dialog import Dialog
from dialog.flow.prompts.voice import Voice
from dialog.flow.saving.commands import GoneError
from dialog.flow.saving.frames import restored_form, restored_stack, saved_form, saved_frame
from dialog.flow.saving.shape import SAVED_VERSION, SavedSession
from dialog.flow.saving.values import decode, encode
from dialog.flow.saving.version_1 import migrated
from dialog.flow.state.memory import MAX_VISITED, Memory
from dialog.flow.state.question import Question
from dialog.flow.state.stack import Stack
from dialog.model.datapool import Datapool
from dialog.model.talk_model import TalkModel
from dialog.slots.lists import LONG_LIST
from dialog.values.entries import Entry
from recognizer.errors import ModelError, SpidgetError

MAX_SAVED_BYTES = 200_000_000


def write_session(dialog: Dialog) -> str:
    """Return the conversation as JSON. Raises SpidgetError for an item that cannot be saved."""
    model, memory, question = dialog.model, dialog.memory, dialog.stack.question
    saved = SavedSession(
        version=SAVED_VERSION,
        model=model.name,
        fingerprint=model.fingerprint,
        datapool=_changed_items(model, dialog.datapool),
        talk=dialog.talk,
        visited=memory.visited,
        stack=[saved_frame(frame, model) for frame in dialog.stack.frames],
        failures=memory.failures,
        name_failures=memory.name_failures,
        refusals=memory.refusals,
        secret_is_due=memory.secret_is_due,
        patience=memory.patience,
        wordings=memory.voice.positions,
        # A secret will be asked for again, so the last prompt no longer holds.
        prompt="" if question and _loses_a_secret(question) else memory.prompt,
        last_answer=memory.last_answer,
        recent=[{source: encode(entry) for source, entry in memory.named_last.items()}],
        last_done=saved_form(memory.last_done, model) if memory.last_done else None,
        undoable=[saved_form(form, model) for form in memory.undoable],
    )
    # In ASCII, so that it survives any encoding that the host stores it in.
    return json.dumps(saved.model_dump(by_alias=True, exclude_unset=True), separators=(",", ":"))


def _loses_a_secret(question: Question) -> bool:
    form = question.form
    return bool(form.command.secrets & form.slots.keys()) or question.as_saved() is not question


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


def read_session(
    text: str | bytes, model: TalkModel, datapool: Datapool
) -> tuple[str, Stack, Memory]:
    """Fill the datapool, and return the talk, the stack and the memory. Raises SpidgetError."""
    if len(text) > MAX_SAVED_BYTES:
        raise SpidgetError(f"the saved session is past the limit of {MAX_SAVED_BYTES / 1e6:g} MB")
    try:
        content = json.loads(text.lstrip("\ufeff") if isinstance(text, str) else text)
        return _restored(_in_todays_shape(content), model, datapool)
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


def _in_todays_shape(content: Any) -> SavedSession:
    version = content.get("version") if isinstance(content, dict) else None
    if isinstance(version, int) and not 1 <= version <= SAVED_VERSION:
        raise SpidgetError(
            f"this release reads saved sessions up to version {SAVED_VERSION}, not {version}"
        )
    return migrated(content) if version in (1, "1") else SavedSession.model_validate(content)


def _restored(
    saved: SavedSession, model: TalkModel, datapool: Datapool
) -> tuple[str, Stack, Memory]:
    is_edited = saved.fingerprint != model.fingerprint
    if is_edited and model.shape.name not in (None, saved.model):
        raise GoneError(f"it was saved with another model, {saved.model!r}")
    if saved.talk not in model.talks:
        raise GoneError(f"there is no talk {saved.talk!r}")
    for key, value in saved.datapool.items():
        if key in datapool or not is_edited:
            datapool[key] = decode(value)
        else:
            log.warning("%s: the saved item %r is no longer used", model.path, key)
    stack = restored_stack(saved, model, is_edited)
    memory = Memory(
        visited=[talk for talk in saved.visited if talk in model.talks][-MAX_VISITED:],
        failures=saved.failures,
        name_failures=saved.name_failures,
        refusals=saved.refusals,
        secret_is_due=saved.secret_is_due,
        patience=saved.patience,
        voice=Voice(saved.wordings),
        # The question is put anew, since a yes must answer what the model would do now.
        prompt="" if is_edited and stack.question else saved.prompt,
        last_answer=saved.last_answer,
    )
    for named in saved.recent[-1:]:
        entries = {source: decode(entry) for source, entry in named.items()}
        memory.named_last = {key: one for key, one in entries.items() if isinstance(one, Entry)}
    if not is_edited:  # After an edit, the same command may do something else.
        done = restored_form(saved.last_done, model, saved.talk) if saved.last_done else None
        forms = (restored_form(form, model, saved.talk) for form in saved.undoable)
        memory.last_done, memory.undoable = done, [one for one in forms if one.command.shape.undo]
    return saved.talk, stack, memory
