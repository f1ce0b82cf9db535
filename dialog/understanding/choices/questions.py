"""Reads a question about the things on offer: "how much is the second?"."""

from dialog.languages.phrasing import Measure
from dialog.understanding.choices.choice_reply import ChoiceReply
from dialog.understanding.choices.options import key_for
from dialog.understanding.choices.selection import Selector


def asks_about_options(reply: ChoiceReply) -> bool:
    """Whether it asks what some options are like. "Is there one on Friday" asks which there are."""
    choosing, wishes = reply.language.choosing, reply.wishes
    by_place = any(wish.position is not None and not wish.fitting for wish in wishes)
    if reply.has(choosing.others) and not by_place:
        return False
    if not reply.is_question:
        return reply.has(choosing.tell_about) and bool(wishes or reply.offer.focus is not None)
    names_a_key = reply.named_keys and not any(wish.comparison for wish in wishes)
    return bool(by_place or names_a_key or _asked_measures(reply))


def options_asked_about(reply: ChoiceReply) -> list[int]:
    """Return their places. With no wish, those are the options that were talked about last."""
    offer = reply.offer
    if not reply.wanted:
        return list(offer.shown) if offer.focus is None else [offer.focus]
    by_place = [wish for wish in reply.wanted if wish.position is not None]
    return (
        Selector(reply, is_enquiry=False)
        .select(by_place or reply.wanted, [])
        .kept[: len(offer.shown)]
    )


def keys_asked_for(reply: ChoiceReply) -> tuple[str, ...] | None:
    """Return the keys that hold the answer, or None if the question is for all of them."""
    if reply.named_keys:
        return tuple(reply.named_keys)
    keys = [key_for(one, reply.options, (), reply.language) for one in _asked_measures(reply)]
    return tuple(key for key in keys if key is not None) if keys else None


def _asked_measures(reply: ChoiceReply) -> list[Measure]:
    questions = reply.language.choosing.questions
    return [measure for template, measure in questions.items() if reply.has(template)]
