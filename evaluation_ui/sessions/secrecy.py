"""Keeps secret slots out of evaluation sessions, which store all that is said."""

from dialog.model.datapool import Datapool
from dialog.model.talk_model import TalkModel
from evaluation_ui.manifest import Reference
from evaluation_ui.sentences import draw_sentences
from recognizer.errors import ModelError

_OVERDRAW = 20


def _secret_slots(model: TalkModel) -> set[tuple[str, str]]:
    return {(c.shape.intent, name) for c in model.all_commands() for name in c.secrets}


def draw_open_sentences(
    model: TalkModel, datapool: Datapool, count: int, seed: int
) -> list[Reference]:
    """Nobody is asked to say a secret, not even a made-up one."""
    secrets = _secret_slots(model)
    drawn = draw_sentences(model, datapool, count * (_OVERDRAW if secrets else 1), seed)
    kept = [s for s in drawn if not any((s.intent, name) in secrets for name in s.slots or ())]
    if len(kept) < count:
        raise ModelError(f"{model.path}: too few sentences have no secret slot. Add `sentences`")
    return kept[:count]
