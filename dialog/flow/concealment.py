"""Takes secrets out of what was heard, before anything can say, show or store it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from dialog.matching.decision import Verdict
from dialog.matching.understanding import FilledSlot, Understanding
from dialog.model.secret import MASK, Secret
from dialog.model.talk_model import Listener
from recognizer.language.normalise import Words

_NUMBER_WORD = re.compile(
    r"zero|oh|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\w+teen|"
    r"(twen|thir|for|fif|six|seven|eigh|nine)ty|hundred|thousand|double|triple"
)


def concealed(
    understood: Understanding, listeners: Sequence[Listener], asked: bool = False
) -> Understanding:
    """`asked` is whether the dialog has just asked for a secret."""
    kinds = {
        listener.command.shape.slots[name].type
        for listener in listeners
        if listener.command
        for name in listener.command.secrets
    }
    if not kinds:
        return understood
    readings = [understood, understood.meant, understood.doubted, *understood.rivals]
    stray = [*(understood.meant or understood).leftover, *understood.unlisted.values()]
    # Words that nothing accounts for may be a secret that was said out of turn.
    unexplained = bool(stray) and (asked or kinds != {"digits"} or _has_number(tuple(stray)))
    if unexplained or any(one and holds_secret(one) for one in readings):
        return _without_words(understood)
    return understood


def holds_secret(understood: Understanding) -> bool:
    command = understood.listener and understood.listener.command
    return bool(command and command.secrets & {*understood.slots, *understood.refusals})


def _has_number(words: Words) -> bool:
    parts = " ".join(words).split()
    digits = sum(character.isdigit() for part in parts for character in part)
    return digits + sum(bool(_NUMBER_WORD.fullmatch(part)) for part in parts) > 1


def _without_words(understood: Understanding) -> Understanding:
    meant = understood.meant and _without_words(understood.meant)
    listener = (meant or understood).listener
    secrets = listener.command.secrets if listener and listener.command else frozenset()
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
        alignment=(),
        leftover=(MASK,) if understood.leftover else (),
        unlisted={
            name: MASK if _has_number((heard,)) else heard
            for name, heard in understood.unlisted.items()
        },
        refusals={
            name: refusal._replace(said="That") if name in secrets else refusal
            for name, refusal in understood.refusals.items()
        },
        meant=meant,
        doubted=understood.doubted and _without_words(understood.doubted),
        rivals=tuple(map(_without_words, understood.rivals)),
    )
