"""Reads a saved session of version 1, which has flags on each command in place of frames."""

from typing import Any

from pydantic import NonNegativeInt

from dialog.flow.saving.shape import (
    Saved,
    SavedCheckBack,
    SavedForm,
    SavedFrame,
    SavedSession,
    SavedSlot,
    SavedState,
)


class _Command(Saved):
    command: NonNegativeInt
    """Its position among all of the model's spidgets."""
    slots: dict[str, SavedSlot]
    utterance: str
    n_best: tuple[str, ...]
    doubt: SavedCheckBack | None
    confirmed: bool
    correcting: bool
    reopened: tuple[str, ...]
    defaulted: tuple[str, ...]
    excused: tuple[str, ...]
    rivals: list["_Command"]
    before: "_Command | None"
    is_further: bool = False
    groups: tuple[str, ...] = ()
    spelling: bool = False
    intent: str | None = None
    fixed: Any = None
    """With the intent, these fixed values tell the command again after the model is edited."""


class _Talk(Saved):
    talk: str
    pending: _Command | None
    interrupted: list[_Command]
    declined: _Command | None
    visited: list[str]


class _Session(SavedState):
    current: _Talk
    suspended: list[_Talk]


def migrated(content: Any) -> SavedSession:
    """Return a session of version 1 in today's shape. Raises ValidationError."""
    old, stack = _Session.model_validate(content), []
    for talk in old.suspended:
        stack += _frames(talk)
        stack.append(
            SavedFrame(pattern="interruption", talk=talk.talk, visited=tuple(talk.visited))
        )
    common = {name: getattr(old, name) for name in SavedState.model_fields}
    return SavedSession(
        **common,
        talk=old.current.talk,
        visited=old.current.visited,
        stack=stack + _frames(old.current),
    )


def _frames(talk: _Talk) -> list[SavedFrame]:
    frames = [
        SavedFrame(pattern="queued", form=_form(waiting))
        if waiting.is_further
        else SavedFrame(pattern="setAside", question=_question(waiting))
        for waiting in talk.interrupted
    ]
    if talk.pending:
        frames.append(_question(talk.pending))
    elif talk.declined:
        frames.append(SavedFrame(pattern="declined", question=_question(talk.declined)))
    return frames


def _question(old: _Command) -> SavedFrame:
    form = _form(old)
    if old.rivals:
        return SavedFrame(pattern="whichCommand", form=form, rivals=[*map(_form, old.rivals)])
    if old.correcting:
        return SavedFrame(pattern="correct", form=form)
    if old.groups:
        return SavedFrame(pattern="digitGroups", form=form, groups=old.groups)
    # Which of the other questions is due follows from the form, when the frame is restored.
    return SavedFrame(pattern="spell" if old.spelling else "collect", form=form)


def _form(old: _Command) -> SavedForm:
    same = {
        name: getattr(old, name) for name in SavedForm.model_fields if name in _Command.model_fields
    }
    same["before"] = _question(old.before) if old.before else None
    return SavedForm(**same, check_back=old.doubt, is_confirmed=old.confirmed)
