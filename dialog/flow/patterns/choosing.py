"""What all questions that offer a choice have in common."""

from collections.abc import Sequence
from typing import Any

from dialog.flow.prompts.options import answer_about
from dialog.flow.state.context import Context
from dialog.understanding.acts import Act, AskAbout, NarrowOffer, Pick


def remark_on_choice(act: Act, values: Sequence[Any], context: Context) -> str:
    """Return the answer to a question about the values, or that nothing fits a wish."""
    messages, language = context.messages, context.model.language
    if isinstance(act, AskAbout):
        return answer_about(act, values, language, messages.about, messages.cannot_tell)
    return messages.nothing_fits if isinstance(act, NarrowOffer) and not act.kept else ""


def picked_number(act: Act) -> int | None:
    """Return the number of the one choice that an act takes or leaves."""
    if isinstance(act, NarrowOffer) and len(act.kept) == 1 and act.ruled_out:
        return act.kept[0] + 1
    return act.number if isinstance(act, Pick) else None
