"""Takes secrets out of what was heard, before anything can say, show or store it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from dialog.languages.language import Language
from dialog.model.secret import MASK, Secret
from dialog.model.shapes.slot import SlotShape
from dialog.model.talk_model import Expectation
from dialog.understanding.acts import Act, CommandAct, FilledSlot
from dialog.understanding.doubts import (
    BadValue,
    CloseRival,
    Doubt,
    LeftOver,
    Misfit,
    OutOfRange,
    RivalCommand,
    Unfinished,
    Unheard,
    Unlisted,
    WhichSlot,
)
from dialog.understanding.result import Understanding
from recognizer.languages.words import Words

SomeAct = TypeVar("SomeAct", bound=Act)


def concealed(
    understood: Understanding,
    expectations: Sequence[Expectation],
    language: Language,
    asked: bool = False,
) -> Understanding:
    """Return it with all its words masked, if any of them may be a secret.

    `asked` is whether the dialog has just asked for one.
    """
    commands = (one.command for one in expectations if one.command)
    secrets = [command.shape.slots[name] for command in commands for name in command.secrets]
    if understood.had_secret and not asked:
        return _without_words(understood, secrets, language)
    if not secrets or not understood.n_best:
        return understood
    if asked and not holds_secret(understood.likely_act):
        if _is_other_command(understood, language) and not understood.had_secret:
            return understood
        failed_try = Understanding(understood.n_best, untaken=(MASK,))
        return _without_words(failed_try, secrets, language)
    if _may_hold_secret(understood, secrets, language):
        return _without_words(understood, secrets, language)
    return understood


def may_be_a_late_secret(
    understood: Understanding, secrets: Sequence[SlotShape], language: Language
) -> bool:
    """Whether it may answer a question for a secret, from which the dialog has moved on."""
    if not understood.n_best:
        return False
    said = understood.n_best[0].words, understood.leftover
    has_number = any(_has_number(words, language) for words in said)
    return has_number or (_can_be_text(secrets) and not understood.is_clear)


def holds_secret(act: Act | None) -> bool:
    """Whether the act gives a value for a secret slot."""
    return isinstance(act, CommandAct) and bool(act.named_secrets)


def _may_hold_secret(
    understood: Understanding, secrets: Sequence[SlotShape], language: Language
) -> bool:
    # An act that was merely too faint is kept for evaluations, so it counts too.
    acts = [act for act in understood.acts if act.has(Unheard) or not act.has(Misfit)]
    rivals = (doubt.act for act in acts for doubt in act.doubts_of(RivalCommand))
    if any(map(holds_secret, [*acts, *rivals])):
        return True
    # Words that nothing accounts for may be a secret that was said out of turn.
    stray = understood.leftover
    if act := understood.likely_act:
        refused = [doubt.refusal.said for doubt in act.doubts_of(OutOfRange)]
        if any(
            _is_as_long_as(said, secrets)
            for said in refused + [d.signs for d in act.doubts_of(Unfinished)]
        ):
            return True
        stray += tuple(doubt.said for doubt in act.doubts_of(Unlisted))
    return bool(stray) and (_can_be_text(secrets) or _has_number(stray, language))


def _is_other_command(understood: Understanding, language: Language) -> bool:
    """Whether it is plainly something else than a try at the secret that was asked for."""
    act, words = understood.likely_act, understood.n_best[0].words
    if not act or act.has(BadValue) or act.leftover:
        return False
    if language.words.in_digit_strings.issuperset(words):
        return False
    is_clear_phrase = act.match.matcher == "phrases" and understood.is_clear
    return is_clear_phrase or not _has_number(words, language)


def _can_be_text(secrets: Sequence[SlotShape]) -> bool:
    return any(slot.type != "digits" for slot in secrets)


def _is_as_long_as(said: str, secrets: Sequence[SlotShape]) -> bool:
    """Whether a value that another slot has refused has as many digits as a secret."""
    length = sum(map(str.isdigit, said))
    return any((slot.min or 3) <= length <= (slot.max or length) for slot in secrets)


def _has_number(words: Words, language: Language) -> bool:
    parts = " ".join(words).split()
    digits = sum(character.isdigit() for part in parts for character in part)
    return digits + sum(part in language.words.in_digit_strings for part in parts) > 1


def _without_words(
    understood: Understanding, secrets: Sequence[SlotShape], language: Language
) -> Understanding:
    n_best = [replace(h, text=MASK, words=(), spans=(), times=()) for h in understood.n_best[:1]]
    acts = tuple(_masked_act(act, secrets, language) for act in understood.acts)
    return replace(
        understood, n_best=n_best, acts=acts, untaken=(MASK,) if understood.untaken else ()
    )


def _masked_act(act: SomeAct, secrets: Sequence[SlotShape], language: Language) -> SomeAct:
    own = act.command.secrets if isinstance(act, CommandAct) else frozenset()

    def masked(doubt: Doubt) -> Doubt:
        match doubt:
            case LeftOver(words) if words:
                return LeftOver((MASK,))
            case Unlisted(slot, said) if _has_number((said,), language):
                return Unlisted(slot, MASK)
            case OutOfRange(slot, refusal) if slot in own or _is_as_long_as(refusal.said, secrets):
                return OutOfRange(slot, refusal._replace(said=language.prompt_words.hidden))
            case WhichSlot(slot, rival_slot, _, rival):
                hidden = language.prompt_words.hidden
                return WhichSlot(slot, rival_slot, hidden, _masked_act(rival, secrets, language))
            case RivalCommand(rival):
                return RivalCommand(_masked_act(rival, secrets, language))
        return doubt

    match = act.match
    match = replace(
        match, utterance=match.utterance and MASK, said=match.said and MASK, alignment=()
    )
    act = replace(act, match=match, doubts=tuple(map(masked, act.doubts)))
    if not isinstance(act, CommandAct):
        return act
    said = {name: slot for name, slot in act.slots.items() if name in own}
    marked = {name: FilledSlot(Secret(slot.value), slot.confidence) for name, slot in said.items()}
    act = replace(act, slots={**act.slots, **marked})
    # The choices for a secret cannot be read out. That there were some remains as a doubt.
    return act.doubted(CloseRival()) if any(slot.choices for slot in said.values()) else act
