"""Saves the frames of the stack, and restores them in a model that may have been edited since."""

from dataclasses import dataclass, fields, replace
from typing import Any

from dialog.flow.patterns.browse import Browse
from dialog.flow.patterns.clarify import Clarify
from dialog.flow.patterns.collect import Collect
from dialog.flow.patterns.confirm import Confirm
from dialog.flow.patterns.correct import Correct
from dialog.flow.patterns.decline import Declined
from dialog.flow.patterns.digit_groups import DigitGroups
from dialog.flow.patterns.interrupt import Interruption
from dialog.flow.patterns.offer import Offer
from dialog.flow.patterns.order import question_about
from dialog.flow.patterns.resume import Queued, SetAside
from dialog.flow.patterns.spell import Spell
from dialog.flow.patterns.which_command import WhichCommand
from dialog.flow.patterns.which_slot import SlotQuestion
from dialog.flow.saving.commands import GoneError, command_of, still_takes
from dialog.flow.saving.shape import SavedCheckBack, SavedForm, SavedFrame, SavedSession, SavedSlot
from dialog.flow.saving.values import decode, encode
from dialog.flow.state.form import Form, Request
from dialog.flow.state.frame import Frame
from dialog.flow.state.question import Question
from dialog.flow.state.stack import Stack
from dialog.model.shapes.slot_keys import nested, path_of
from dialog.model.talk_model import TalkModel
from dialog.policy.check_back import CheckBack, when_out_of_context
from dialog.understanding.acts import FilledSlot
from dialog.values.entries import Entry

PATTERNS: dict[str, type[Frame]] = {
    kind.name: kind
    for kind in (
        Collect,
        Confirm,
        Clarify,
        Correct,
        Offer,
        Browse,
        WhichCommand,
        SlotQuestion,
        Spell,
        DigitGroups,
        Declined,
        SetAside,
        Queued,
        Interruption,
    )
}
"""Every kind of frame, by the name that it is saved under."""


def saved_frame(frame: Frame, model: TalkModel) -> SavedFrame:
    """Return a frame without its secrets. They will be asked for again."""

    def saved(value: Any) -> Any:
        if isinstance(value, Form):
            return saved_form(value, model)
        if isinstance(value, Frame):
            return saved_frame(value, model)
        if isinstance(value, Entry):
            return encode(value)
        return [*map(saved, value)] if isinstance(value, tuple) else value

    frame = frame.as_saved()
    parts = {one.name: saved(getattr(frame, one.name)) for one in fields(frame)}
    return SavedFrame(pattern=frame.name, **parts)


def saved_form(form: Form, model: TalkModel) -> SavedForm:
    """Return a form without its secrets."""
    secrets = [name for name in form.slots if name in form.command.secrets]
    return SavedForm(
        command=model.all_commands().index(form.command),
        intent=form.command.shape.intent,
        fixed=encode(form.command.fixed),
        **form.request._asdict(),
        slots={
            name: SavedSlot(
                value=encode(slot.value),
                confidence=slot.confidence,
                choices=encode([*slot.choices]),
            )
            for name, slot in form.slots.items()
            if name not in secrets
        },
        check_back=SavedCheckBack(**vars(form.check_back)) if form.check_back else None,
        is_confirmed=form.is_confirmed,
        reopened=tuple(dict.fromkeys([*form.reopened, *secrets])),
        defaulted=form.defaulted,
        excused=form.excused,
        before=saved_frame(form.before, model) if form.before else None,
    )


def restored_stack(saved: SavedSession, model: TalkModel, is_edited: bool) -> Stack:
    """Return the stack. Raises GoneError, or another ValueError if the frames are damaged."""
    talk, frames = saved.talk, []
    for one in reversed(saved.stack):
        talk = one.talk or talk
        if talk not in model.talks:
            raise GoneError(f"there is no talk {talk!r}")
        try:
            frames.append(_Restorer(model, talk, is_edited).frame(one))
        except GoneError:
            if one.pattern != Declined.name:  # Nobody waits for what was declined.
                raise
    stack = Stack()
    for frame in reversed(frames):
        stack.push(frame)
    return stack


def restored_form(saved: SavedForm, model: TalkModel, talk: str) -> Form:
    """Return a form of a model that has not been edited. Raises ValueError if it is damaged."""
    return _Restorer(model, talk, False).form(saved)


@dataclass(frozen=True)
class _Restorer:
    model: TalkModel
    talk: str
    is_edited: bool

    def frame(self, saved: SavedFrame) -> Frame:
        kind = PATTERNS.get(saved.pattern)
        parts = {name: value for name, value in saved if name != "pattern" and value is not None}
        if kind is None or parts.keys() != {one.name for one in fields(kind)}:
            raise ValueError(f"{saved.pattern!r:.60} with these keys is no frame")
        if saved.form:
            parts["form"] = self.form(saved.form)
        if saved.question:
            parts["question"] = self._question(saved.question)
        if saved.rivals is not None:
            parts["rivals"] = tuple(map(self.form, saved.rivals))
        if saved.entries is not None:
            parts["entries"] = _entries_of(saved)
        if saved.visited:
            parts["visited"] = tuple(talk for talk in saved.visited if talk in self.model.talks)
        frame = kind(**parts)
        return _still_asking(frame) if isinstance(frame, Question) else frame

    def _question(self, saved: SavedFrame) -> Question:
        if not isinstance(frame := self.frame(saved), Question):
            raise ValueError(f"{saved.pattern!r} is no question")
        return frame

    def form(self, saved: SavedForm) -> Form:
        command = command_of(saved, self.model, self.talk, self.is_edited)
        nested(saved.slots, command.shape.slots)  # It raises for an index that is no number.
        slots = {
            name: FilledSlot(decode(slot.value), slot.confidence, tuple(decode(slot.choices)))
            for name, slot in saved.slots.items()
        }
        edited = (key for key in slots if self.is_edited and path_of(key) in command.slots)
        unfit = [key for key in edited if not still_takes(command.slot(key), slots[key].value)]
        check_back = saved.check_back
        return Form(
            command,
            Request(saved.utterance, saved.n_best, saved.is_further),
            {key: slot for key, slot in slots.items() if key not in unfit},
            CheckBack(check_back.heard, check_back.leftover) if check_back else None,
            is_confirmed=saved.is_confirmed,
            reopened=tuple(dict.fromkeys([*saved.reopened, *unfit])),
            defaulted=saved.defaulted,
            excused=saved.excused,
            before=self._question(saved.before) if saved.before else None,
        )


def _entries_of(saved: SavedFrame) -> tuple[Entry, ...]:
    entries, kept = tuple(decode(saved.entries)), saved.kept or ()
    are_places = all(place < len(entries) for place in (*kept, *(saved.focus or ())))
    if not (are_places and kept[saved.start :] and all(isinstance(one, Entry) for one in entries)):
        raise ValueError(f"{saved.pattern!r} with these entries is no frame")
    return entries


def _still_asking(saved: Question) -> Question:
    """Return the question that is due now. If an edit has removed it, the form is checked back."""
    form = saved.form
    unasked = replace(form, check_back=when_out_of_context(form.check_back))
    return question_about(form, saved) or Clarify(unasked)
