"""Browse: asks for a slot that has `offer`, by reading out its list a few entries at a time."""

from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from dialog.flow.effects.offered_lists import entries_on_offer
from dialog.flow.patterns.choosing import remark_on_choice
from dialog.flow.patterns.collect import Collect
from dialog.flow.prompts.options import told_apart
from dialog.flow.prompts.voice import joined
from dialog.flow.state.context import Context
from dialog.flow.state.form import Form
from dialog.flow.state.question import Question, Step
from dialog.model.talk_model import Expectation, TalkModel
from dialog.understanding.acts import (
    Act,
    AskAbout,
    AskForOthers,
    FilledSlot,
    NarrowOffer,
    No,
    Pick,
    Yes,
)
from dialog.understanding.choices.options import OpenOffer
from dialog.understanding.choices.phrases import choice_expectation
from dialog.understanding.replies.labels import QuestionKind
from dialog.understanding.replies.short_replies import no_reply, picks, yes_reply
from dialog.values.entries import Entry

MAX_OFFERED = 500
"""Of a longer list, only the first entries are offered. Any can still be named."""


@dataclass(frozen=True)
class Browse(Collect):
    """Such as "I have: Friday at 9 AM; or Monday at 2 PM. Which would you like?"."""

    name = "browse"
    needs_confirmation = True
    entries: tuple[Entry, ...]
    """All that the user has not ruled out."""
    kept: tuple[int, ...]
    """The places of those that fit the user's wishes."""
    start: int
    """How many of those have been passed over."""
    focus: tuple[int, ...]
    """The place of the one that the user has just asked about, if there is one."""

    @classmethod
    def is_due(cls, form: Form) -> bool:
        return bool(form.to_ask and form.command.slot(form.to_ask[0]).offer)

    @property
    def _shown(self) -> tuple[int, ...]:
        return self.kept[self.start :][: self.form.command.slot(self.asked).offer]

    @property
    def _has_more(self) -> bool:
        return self.start + len(self._shown) < len(self.kept)

    @property
    def _proposed(self) -> int | None:
        """The one that a yes would take."""
        single = self.focus or self._shown
        return single[0] if len(single) == 1 else None

    @property
    def kind(self) -> QuestionKind:
        return QuestionKind.VALUE if self._proposed is None else QuestionKind.YES_OR_NO

    def choices(self) -> list[str]:
        language = self.form.command.language
        return [told_apart(self.entries[place], self.entries, language) for place in self._shown]

    def offer(self) -> OpenOffer:
        return OpenOffer(self.entries, self._shown, self.kept, self.asked, False, self._proposed)

    def wording(self, context: Context) -> str:
        messages, (*others, last) = context.messages, self.choices()
        if self.focus:
            return messages.offer_one
        either = f"{'; '.join(others)}; {context.model.language.prompt_words.or_} {last}"
        offer = context.fill(messages.offer, choices=either if others else last)
        more = messages.offer_more if self._has_more else ""
        return joined(offer, more, super().wording(context) if others else messages.offer_one)

    def expectations(self, model: TalkModel) -> list[Expectation]:
        language, shown = model.language, [self.entries[place] for place in self._shown]
        return [
            *self.value_answers(model),
            *picks(len(shown), language),
            yes_reply(language),
            no_reply(language),
            choice_expectation(shown, language),
        ]

    def remark_on(self, act: Act, context: Context) -> str:
        is_at_the_end = (
            self._wants_others(act) and not self._has_more and len(self.kept) == len(self.entries)
        )
        return (
            context.messages.no_others
            if is_at_the_end
            else remark_on_choice(act, self.entries, context)
        )

    def answer(self, act: Act, context: Context) -> Step:
        plain = replace(self, focus=())
        if isinstance(act, Pick):
            return self._taking(self._shown[act.number - 1])
        if isinstance(act, Yes) and self._proposed is not None:
            return self._taking(self._proposed)
        if isinstance(act, AskAbout):
            return replace(self, focus=act.places if len(act.places) == 1 else ())
        if isinstance(act, NarrowOffer):
            return plain._narrowed(act)
        if self._wants_others(act):
            return plain._next_page()
        return plain

    def place_of(self, value: Any) -> int | None:
        """Return where an entry stands among those on offer."""
        details = getattr(value, "details", None)
        return next(
            (at for at, one in enumerate(self.entries) if (one, one.details) == (value, details)),
            None,
        )

    def has_only_gained_its_slot(self, later: Form) -> bool:
        """Whether a later form differs by a pick alone, so that this offer still holds for it."""
        others = {key: value for key, value in later.by_key.items() if key != self.asked}
        earlier = {key: value for key, value in self.form.by_key.items() if key != self.asked}
        return self.asked in later.slots and others == earlier

    def _wants_others(self, act: Act) -> bool:
        return isinstance(act, AskForOthers) or (isinstance(act, No) and not self.focus)

    def _next_page(self) -> "Browse":
        """After the last that fit the user's wishes come the others, and then the first again."""
        if self._has_more:
            return replace(self, start=self.start + len(self._shown))
        others = tuple(place for place in range(len(self.entries)) if place not in self.kept)
        return replace(self, kept=self.kept + others, start=len(self.kept) if others else 0)

    def _taking(self, place: int) -> Form:
        form, chosen = self.form, {self.asked: FilledSlot(self.entries[place], 1.0)}
        reopened = tuple(key for key in form.reopened if key != self.asked)
        return self.next_form(slots={**form.slots, **chosen}, reopened=reopened, vouched=())

    def _narrowed(self, act: NarrowOffer) -> "Browse":
        """Return the offer without the entries that are ruled out, unless that leaves none."""
        left = [place for place in range(len(self.entries)) if place not in act.ruled_out]
        if not left or not (act.kept or act.ruled_out):
            return self
        kept = tuple(left.index(place) for place in act.kept if place in left)
        entries = tuple(self.entries[place] for place in left)
        return replace(self, entries=entries, kept=kept or tuple(range(len(left))), start=0)


def with_offer(question: Question, context: Context) -> Question:
    """Return the offer in place of a plain question for a slot that has `offer`."""
    if type(question) is not Collect or not Browse.is_due(question.form):
        return question
    entries = tuple(
        islice(entries_on_offer(question.form, question.asked, context.datapool), MAX_OFFERED)
    )
    return (
        Browse(question.form, entries, tuple(range(len(entries))), 0, ()) if entries else question
    )
