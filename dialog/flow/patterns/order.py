"""The order in which a form's needs are met."""

from dataclasses import replace

from dialog.flow.patterns.clarify import Clarify
from dialog.flow.patterns.collect import Collect
from dialog.flow.patterns.confirm import Confirm
from dialog.flow.patterns.offer import Offer
from dialog.flow.state.form import Form
from dialog.flow.state.question import Question

_IN_ORDER: tuple[type[Question], ...] = (Offer, Clarify, Collect, Confirm)
"""These follow from the form alone. Any other question is chosen by a pattern, for one turn."""


def form_of(step: Form | Question) -> Form:
    """Return the form that a step is about."""
    return step.form if isinstance(step, Question) else step


def question_about(form: Form, chosen: Form | Question | None = None) -> Question | None:
    """Return what to ask about a form, or None if its command can be carried out.

    A question that a pattern has `chosen` stands, for as long as it suits the form.
    """
    if isinstance(chosen, Question) and type(chosen) not in _IN_ORDER and chosen.is_due(form):
        return replace(chosen, form=form)
    return next((kind(form) for kind in _IN_ORDER if kind.is_due(form)), None)
