"""The safety net under the network's yes. It looks at the words themselves."""

from dialog import tuning
from dialog.understanding.replies.tagged_reply import TaggedReply
from dialog.understanding.words.cautions import cautions_in
from dialog.understanding.words.courtesy import said_places

_RISKY = ("condition", "exception", "alternative", "possibility", "negation", "time", "number")
"""Kinds of caution."""


def is_risky(reply: TaggedReply) -> bool:
    """Whether it has a word such as "if", "not" or "Friday". The network must then be certain."""
    return any(one.kind in _RISKY for one in cautions_in(reply.words, reply.language))


def says_more_than_yes(reply: TaggedReply) -> bool:
    """Whether it asks or adds something, however sure the network is of a yes."""
    heard, words, classes = reply.hypothesis, reply.words, reply.language.words
    if reply.places_that_matter() or (heard.is_typed and heard.text.endswith("?")):
        return True
    values = reply.values(tuning.MAY_BE_A_VALUE)
    in_values = {at for value in values for at in range(value.start, value.end)}
    others = [at for at in said_places(words, reply.language) if at not in in_values]
    # A number that no slot takes, as in "yes, at five thirty". A "one" is mostly no number.
    numbers = (one.places for one in cautions_in(words, reply.language) if one.kind == "number")
    has_stray_number = any(in_values.isdisjoint(places) for places in numbers)
    # An afterthought, as in "yes, for my son".
    first = words[others[0] : others[0] + 2] if len(others) > 2 and others[0] else ("", "")
    return has_stray_number or (
        first[0] in classes.role_prepositions and first[1] in classes.determiners
    )
