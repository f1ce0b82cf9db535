"""What may be said in answer to the dialog's own yes-or-no questions and pick lists."""

from collections.abc import Sequence
from functools import cache

from dialog.languages.language import Language
from dialog.languages.phrasing import NEVER
from dialog.model.phrases.templates import compile_templates
from dialog.model.talk_model import Expectation, Role


def _reply(language: Language, role: Role, intent: str, *templates: str) -> Expectation:
    return Expectation(role, intent, compile_templates(filter(None, templates), language))


@cache
def yes_reply(language: Language) -> Expectation:
    """Return the ways to agree."""
    return _reply(language, "yes", "yes", language.replies.yes)


@cache
def no_reply(language: Language) -> Expectation:
    """Return the ways to disagree."""
    return _reply(language, "no", "no", language.replies.no)


@cache
def no_change(language: Language) -> list[Expectation]:
    """Return the ways to say "nothing" to "What should I change?", if the language has any."""
    template = language.replies.no_change
    return [_reply(language, "back", "back", template)] if template else []


@cache
def picks(count: int, language: Language) -> list[Expectation]:
    """Return an expectation for each choice, whose intent is its number, and one for none."""
    replies, expectations = language.replies, []
    for n in range(1, count + 1):
        by_number = replies.pick.format(cardinal=language.cardinal(n), ordinal=language.ordinal(n))
        as_last = replies.pick_last if n == count else NEVER
        expectations.append(_reply(language, "pick", str(n), by_number, as_last))
    return [*expectations, _reply(language, "no", "no", replies.pick_none or replies.no)]


@cache
def built_in_reply(role: Role, language: Language) -> Expectation:
    """Return the expectation of a "wait" or the like, for a model that does not list it."""
    return _reply(language, role, role, language.replies.built_in.get(role, NEVER))


def listens_for_yes(expectations: Sequence[Expectation], language: Language) -> bool:
    """Whether a plain yes is one of the phrases."""
    word = language.normalise(language.prompt_words.yes)
    return any(length for one in expectations for length, _ in one.phrases.prefixes(word))


@cache
def undo_reply(language: Language) -> Expectation:
    """Return the ways to take back a command that is done."""
    return _reply(language, "back", "back", language.replies.undo)
