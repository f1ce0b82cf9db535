"""Digit groups: takes a string of digits or letters in parts, over several turns."""

from dataclasses import dataclass, field, replace

from dialog.flow.patterns.collect import Collect
from dialog.flow.state.context import Context
from dialog.flow.state.form import Form
from dialog.flow.state.frame import Frame
from dialog.flow.state.question import Question, Step
from dialog.model.shapes.slot import STRING_TYPES
from dialog.model.talk_model import Expectation, TalkModel
from dialog.understanding.acts import Act, CommandAct, FilledSlot
from dialog.understanding.doubts import Misfit, OutOfRange, Unfinished, Unlisted
from dialog.understanding.replies.short_replies import no_reply


@dataclass(frozen=True)
class DigitGroups(Collect):
    """Such as "I have 2 1 2, and need 10 digits. Go on."."""

    name = "digitGroups"
    groups: tuple[str, ...] = field(repr=False)

    def wording(self, context: Context) -> str:
        if self.asks_secret:
            return context.messages.go_on_secret
        source = context.model.types[self.form.command.call(self.asked).source]
        heard = ", ".join(" ".join(group) for group in self.groups)
        return context.fill(context.messages.go_on, heard=heard, range=source.grammar.allowed)

    def expectations(self, model: TalkModel) -> list[Expectation]:
        return [*self.value_answers(model), no_reply(model.language)]

    def answer(self, act: Act, context: Context) -> Step:
        """A "no" takes back the last group."""
        return replace(self, groups=self.groups[:-1]) if self.groups[:-1] else self.form

    def as_saved(self) -> Frame:
        return Collect(self.form) if self.asks_secret else self

    @classmethod
    def is_due(cls, form: Form) -> bool:
        return bool(form.to_ask) and form.command.slot(form.to_ask[0]).type in STRING_TYPES


def with_groups_joined(act: Act, question: Question | None) -> Act:
    """Read a string that is too short for its slot as its last group, or as unfinished."""
    if not isinstance(act, CommandAct) or not (short := _too_short(act)):
        return act
    slot, signs = short.slot, short.refusal.said.replace(" ", "")
    shape, rest = act.command.slot(slot), act.without(OutOfRange)
    earlier = "".join(_earlier_groups(question, act, slot))
    whole = earlier + signs
    if len(whole) > (shape.max or len(whole)):
        return rest.doubted(OutOfRange(slot, short.refusal._replace(said=" ".join(whole))))
    if len(whole) < (shape.min or 0):
        # A first group that lacks a single sign was more likely meant as the whole.
        is_slip = not earlier and len(signs) + 1 == shape.min
        return act if is_slip else rest.doubted(Unfinished(slot, signs))
    match = act.match if act.is_clear else replace(act.match, utterance=" ".join(whole))
    return replace(
        rest, match=match, slots={**act.slots, slot: FilledSlot(whole, match.confidence)}
    )


def asking_for_more(form: Form, act: CommandAct, question: Question | None) -> DigitGroups:
    """Return the question that follows an unfinished string. `question` is the one it answered."""
    (group,) = act.doubts_of(Unfinished)
    groups = (*_earlier_groups(question, act, group.slot), group.signs)
    return DigitGroups(form.reopening(group.slot), groups)


def _too_short(act: CommandAct) -> OutOfRange | None:
    refused = act.doubts_of(OutOfRange)
    if len(refused) != 1 or act.has(Misfit, Unlisted) or act.leftover:
        return None
    shape, signs = act.command.slot(refused[0].slot), refused[0].refusal.said.replace(" ", "")
    if shape.type not in STRING_TYPES or len(signs) >= (shape.min or 0):
        return None
    # A secret is not said back, so nobody could notice a mistake in it.
    return None if shape.secret and (not act.is_clear or act.has_choices) else refused[0]


def _earlier_groups(question: Question | None, act: CommandAct, slot: str) -> tuple[str, ...]:
    if not isinstance(question, DigitGroups):
        return ()
    return question.groups if (question.form.command, question.asked) == (act.command, slot) else ()
