"""Takes secrets out of what was heard, before anything can say, show or store it."""

from collections.abc import Sequence
from dataclasses import replace

from dialog.languages.language import Language
from dialog.model.secret import MASK, Secret
from dialog.model.shapes.slot import SlotShape
from dialog.model.talk_model import Expectation
from dialog.understanding.decision import Verdict
from dialog.understanding.result import FilledSlot, Understanding
from recognizer.languages.words import Words


def concealed(
    understood: Understanding,
    expectations: Sequence[Expectation],
    language: Language,
    asked: bool = False,
) -> Understanding:
    """`asked` is whether the dialog has just asked for a secret."""
    slots = [
        x.command.shape.slots[name] for x in expectations if x.command for name in x.command.secrets
    ]
    if understood.had_secret and not asked:
        return _without_words(understood, slots, language)
    if not slots or not understood.n_best:
        return understood
    readings = [understood, understood.meant, understood.doubted]
    readings += [*understood.rivals, *understood.following]
    if asked and not _holds_secret(understood.meant or understood):
        if _is_other_command(understood, language) and not understood.had_secret:
            return understood
        understood = Understanding(understood.n_best, rejection="noMatch", leftover=(MASK,))
        return _without_words(understood, slots, language)
    # Words that nothing accounts for may be a secret that was said out of turn.
    stray = (*(understood.meant or understood).leftover, *understood.unlisted.values())
    if (
        any(one and _holds_secret(one) for one in readings)
        or any(_could_be(refusal.said, slots) for refusal in understood.refusals.values())
        or (
            stray and (any(slot.type != "digits" for slot in slots) or _has_number(stray, language))
        )
    ):
        return _without_words(understood, slots, language)
    return understood


def may_be_a_late_secret(
    understood: Understanding, secrets: Sequence[SlotShape], language: Language
) -> bool:
    """Whether it may answer a question for a secret, from which the dialog has moved on."""
    if not understood.n_best:
        return False
    is_text = any(slot.type != "digits" for slot in secrets)
    has_number = _has_number(understood.n_best[0].words, language) or _has_number(
        understood.leftover, language
    )
    return has_number or (is_text and not understood.is_sure)


def _holds_secret(understood: Understanding) -> bool:
    command = understood.expectation and understood.expectation.command
    return bool(command and command.secrets & {*understood.slots, *understood.refusals})


def _is_other_command(understood: Understanding, language: Language) -> bool:
    """Whether it is plainly something else than a try at the secret that was asked for."""
    words = understood.n_best[0].words
    if (
        not understood.expectation
        or understood.leftover
        or language.words.in_digit_strings.issuperset(words)
    ):
        return False
    return not _has_number(words, language) or (
        understood.matcher == "phrases" and understood.is_sure
    )


def _could_be(said: str, secrets: Sequence[SlotShape]) -> bool:
    """Whether a value that another slot has refused is as long as a secret."""
    length = sum(map(str.isdigit, said))
    return any((slot.min or 3) <= length <= (slot.max or length) for slot in secrets)


def _has_number(words: Words, language: Language) -> bool:
    parts = " ".join(words).split()
    digits = sum(character.isdigit() for part in parts for character in part)
    return digits + sum(part in language.words.in_digit_strings for part in parts) > 1


def _without_words(
    understood: Understanding, listened: Sequence[SlotShape], language: Language
) -> Understanding:
    meant = understood.meant and _without_words(understood.meant, listened, language)
    expectation = (meant or understood).expectation
    secrets = expectation.command.secrets if expectation and expectation.command else frozenset()
    ambiguous = any(slot.choices for name, slot in understood.slots.items() if name in secrets)
    return replace(
        understood,
        n_best=[
            replace(heard, text=MASK, words=(), spans=(), times=())
            for heard in understood.n_best[:1]
        ],
        slots={
            name: FilledSlot(Secret(slot.value), slot.confidence) if name in secrets else slot
            for name, slot in understood.slots.items()
        },
        verdict=Verdict.ASK_IF_HEARD if ambiguous else understood.verdict,
        utterance=understood.utterance and MASK,
        said=understood.said and MASK,
        alignment=(),
        leftover=(MASK,) if understood.leftover else (),
        unlisted={
            name: MASK if _has_number((heard,), language) else heard
            for name, heard in understood.unlisted.items()
        },
        refusals={
            name: refusal._replace(said=language.prompt_words.hidden)
            if name in secrets or _could_be(refusal.said, listened)
            else refusal
            for name, refusal in understood.refusals.items()
        },
        meant=meant,
        doubted=understood.doubted and _without_words(understood.doubted, listened, language),
        rivals=tuple(_without_words(rival, listened, language) for rival in understood.rivals),
        following=tuple(
            _without_words(further, listened, language) for further in understood.following
        ),
    )
