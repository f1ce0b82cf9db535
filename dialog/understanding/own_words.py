"""Reads an utterance once more as a reply in people's own words, and keeps the better reading.

The phrases are the fast path: what they read beyond doubt never gets here. Where free wording is
switched off, only a yes or a no is read.
"""

from dataclasses import replace
from typing import TYPE_CHECKING

from dialog import tuning
from dialog.languages.language import Language
from dialog.model.shapes.slot import STRING_TYPES
from dialog.model.talk_model import TalkModel
from dialog.understanding.acts import (
    Act,
    Cancel,
    CommandAct,
    EditItems,
    GiveValues,
    Goodbye,
    Hello,
    Match,
    Pick,
    StartCommand,
    Thanks,
    Wait,
    Yes,
)
from dialog.understanding.doubts import (
    BadValue,
    Guess,
    HearingDoubt,
    MeaningDoubt,
    Misfit,
    OutOfRange,
    PoorlyHeard,
    Reservation,
    Unlisted,
)
from dialog.understanding.phrases.reader import PhraseReader
from dialog.understanding.replies.greetings import Reread, without_greeting
from dialog.understanding.replies.labels import QuestionKind, ReplyKind
from dialog.understanding.replies.open_question import OpenQuestion
from dialog.understanding.replies.short_replies import built_in_reply
from dialog.understanding.result import Understanding
from dialog.values.entries import Entry

if TYPE_CHECKING:
    from dialog.understanding.replies.free_replies import FreeReplyReader

_LONGEST_CANCEL = 6
"""In words. With no form open, a longer remark is about something else than the dialog."""
_MAY_BE_DICTATED = (Thanks, Goodbye, Hello)
"""As the text of a message, these are as likely as they are as talk about the dialog."""


def in_own_words(
    usual: Understanding, question: OpenQuestion | None, phrases: PhraseReader, reread: Reread
) -> Understanding:
    """Return the `usual` understanding or a better one. `reread` understands other hypotheses."""
    model, asked = phrases.model, question or OpenQuestion()
    is_listening = usual.n_best and phrases.expectations
    if not is_listening or not model.language.sentence_encoder or _is_beyond_doubt(usual, asked):
        return usual
    is_free = model.reads_meaning and (not asked.command or asked.command.shape.free_wording)
    if not is_free and asked.kind is not QuestionKind.YES_OR_NO:
        return usual
    # Imported late, since it loads a network.
    from dialog.understanding.replies.free_replies import FreeReplyReader

    reader = FreeReplyReader(usual.n_best, question, phrases)
    if not reader.replies:
        return usual
    if not is_free:
        short = None if isinstance(usual.likely_act, CommandAct) else reader.yes_or_no()
        return replace(usual, acts=(short,)) if short else usual
    if asked.kind is QuestionKind.TEXT:
        return _during_dictation(usual, reader, model)
    if asked.command:
        return _as_answer(usual, reader, asked) or without_greeting(usual, reader, reread)
    act = _short_reply(usual, reader, has_form=False)
    return replace(usual, acts=(act,)) if act else without_greeting(usual, reader, reread)


def _is_beyond_doubt(usual: Understanding, question: OpenQuestion) -> bool:
    """Whether the usual readers have found what can only be meant."""
    if len(usual.acts) > 1:
        return True
    act = usual.likely_act
    if not act or act.has(MeaningDoubt):
        return False
    if not question.command:
        return not act.has(HearingDoubt, Unlisted) or act.match.matcher == "phrases"
    if act.match.matcher != "phrases" or act.has(PoorlyHeard, Misfit):
        return False
    if question.kind is QuestionKind.YES_OR_NO and _says_again(act, question):
        return False  # "Yes, book the visit" and "yes, on Friday" agree, and change nothing.
    if isinstance(act, Yes | Pick):  # "Yeah right" may be no yes, and "just a second" is no pick.
        return _added_words(act) <= _harmless_additions(question.command.language)
    if not isinstance(act, GiveValues) or isinstance(act, EditItems):
        return True
    # A string that is too short for its slot may be a group of it, as a mere "oh" is.
    is_string = question.asked and question.command.slot(question.asked).type in STRING_TYPES
    is_refused = act.has(Unlisted) or (act.has(OutOfRange) and not is_string)
    if question.kind is QuestionKind.TEXT or is_refused or act.has(HearingDoubt):
        return False
    # A bare value is for the slot that was asked for, unless it comes as a correction.
    is_for_asked_slot = {*act.slots, *(one.slot for one in act.doubts_of(BadValue))} == {
        question.asked
    }
    is_bare = act.is_bare or any(own and not heard for heard, own in act.match.alignment)
    return not is_bare or (is_for_asked_slot and not act.is_correction)


def _added_words(act: Act) -> set[str]:
    return {heard for heard, own in act.match.alignment if heard and not own}


def _harmless_additions(language: Language) -> frozenset[str]:
    endings = " ".join(language.courtesy.endings).split()
    return language.words.hesitations.union(language.words.softeners, endings)


def _names_an_entry(act: Act | None) -> bool:
    """Whether it is a command with a listed name in it, which mere talk would not have."""
    slots = act.slots.values() if isinstance(act, StartCommand) else ()
    return any(isinstance(slot.value, Entry) for slot in slots)


def _says_again(act: Act, question: OpenQuestion) -> bool:
    """Whether it is about the command that waits, with no value that the form does not have."""
    if not isinstance(act, CommandAct) or isinstance(act, EditItems) or act.has(BadValue):
        return False
    is_same = question.command is not None and act.command.shape is question.command.shape
    return is_same and all(question.holds(key, [slot.value]) for key, slot in act.slots.items())


def _short_reply(usual: Understanding, reader: "FreeReplyReader", has_form: bool) -> Act | None:
    """Return talk about the dialog, a yes or a no, unless the author has a command for it."""
    act = usual.likely_act
    talk = None if _names_an_entry(act) else reader.talk_about_dialog()
    # "I won't need it after all" cancels nothing of ours where no form is open.
    is_idle = isinstance(talk, Goodbye) or (isinstance(talk, Cancel) and not has_form)
    if is_idle and isinstance(act, StartCommand) and act.match.confidence >= tuning.LIKELY_CLAUSE:
        return None
    if isinstance(talk, Cancel) and not has_form and len(reader.replies[0].words) > _LONGEST_CANCEL:
        return None
    return talk or reader.yes_or_no()


def _as_answer(
    usual: Understanding, reader: "FreeReplyReader", question: OpenQuestion
) -> Understanding | None:
    """Return the reply's own act, or None if the utterance is rather a new command."""
    act = usual.likely_act
    is_other_command = (
        isinstance(act, StartCommand)
        and question.command
        and act.command.shape is not question.command.shape
    )
    is_clearly_other = act and is_other_command and not act.has(MeaningDoubt)
    is_repetition = isinstance(act, StartCommand) and _says_again(act, question)
    if (
        isinstance(act, Yes)
        and act.is_clear
        and reader.chance_of(ReplyKind.UNSURE, ReplyKind.NO) < 0.5
    ):
        return usual
    if short := _short_reply(usual, reader, has_form=True):
        is_weak = short.has(Reservation) or reader.chance_of(reader.kind) < tuning.SURELY_YES
        if not (is_weak and is_clearly_other):
            return replace(usual, acts=(short,))
    has_items = isinstance(act, CommandAct) and act.command.is_nested
    if is_clearly_other or (act and has_items and not act.has(Unlisted) and not act.leftover):
        return None
    values = reader.values()
    has_rival = has_items or (is_other_command and not (values and question.asked in values.slots))
    if values and not (values.has(MeaningDoubt) and has_rival):
        refused = (doubt.said for doubt in values.doubts_of(Unlisted))
        untaken = values.command.language.normalise(" ".join(refused)) or usual.untaken
        return Understanding(usual.n_best, (values,), untaken)
    if isinstance(act, GiveValues) and not has_items and not _may_stand(act, reader):
        return replace(usual, acts=())
    if act and is_repetition and act.has(MeaningDoubt):  # It would only cast doubt on the form.
        return replace(usual, acts=())
    return None


def _may_stand(act: GiveValues, reader: "FreeReplyReader") -> bool:
    """Whether to keep an answer of the phrases in which the network has found no value.

    "The quiet one" has a number in it and "sure" could be a name, but neither is meant so.
    """
    if act.has(Unlisted):  # The recognizer reports such a name even where it cannot write it.
        return reader.kind in (ReplyKind.VALUES, ReplyKind.OTHER) and not act.leftover
    return not act.has(MeaningDoubt)


def _during_dictation(
    usual: Understanding, reader: "FreeReplyReader", model: TalkModel
) -> Understanding:
    """Return talk about the dialog as that. Where it may as well be the text, that is asked."""
    text, words = usual.likely_act, reader.replies[0].words
    if model.language.words.hesitations.issuperset(words):
        match = Match(built_in_reply("wait", model.language), "", 1.0, 1.0)
        return replace(usual, acts=(Wait(match),))
    talk = reader.talk_about_dialog()
    if talk and (
        not isinstance(talk, _MAY_BE_DICTATED) or talk.match.expectation in model.built_in
    ):
        return replace(usual, acts=(talk,))
    may_be_talk = reader.chance_of_talk >= tuning.MAY_BE_TALK
    return usual.with_first_act(text.doubted(Guess())) if text and may_be_talk else usual
