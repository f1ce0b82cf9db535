"""Which command: asks about free wording that may mean either of two commands."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from dialog.flow.patterns.choosing import picked_number
from dialog.flow.patterns.decline import Declined
from dialog.flow.prompts.describing import describe, numbered
from dialog.flow.state.context import Context
from dialog.flow.state.form import Form
from dialog.flow.state.question import Question, Step
from dialog.model.talk_model import Expectation, TalkModel
from dialog.understanding.acts import Act, AskAbout, CommandAct, NarrowOffer, Pick, Yes
from dialog.understanding.doubts import RivalCommand
from dialog.understanding.replies.short_replies import no_reply, picks, yes_reply
from recognizer.ranking.results import Hypothesis


@dataclass(frozen=True)
class WhichCommand(Question):
    """Such as "Did you mean: 1, open the door; or 2, open the window?"."""

    name = "whichCommand"
    needs_confirmation = True
    rivals: tuple[Form, ...]

    def choices(self) -> list[str]:
        return [describe(form.command, form.values) for form in (self.form, *self.rivals)]

    def wording(self, context: Context) -> str:
        return either_of(self.choices(), context)

    def expectations(self, model: TalkModel) -> list[Expectation]:
        language = model.language
        return [*picks(1 + len(self.rivals), language), yes_reply(language), no_reply(language)]

    def answer(self, act: Act, context: Context) -> Step:
        if number := picked_number(act):
            chosen = (self.form, *self.rivals)[number - 1]
            return replace(chosen, check_back=None) if isinstance(act, Pick) else chosen
        if isinstance(act, AskAbout) or (isinstance(act, NarrowOffer) and act.kept):
            return self
        # A yes does not say which, so the first is asked about alone.
        return self.form if isinstance(act, Yes) else Declined(self)


def either_of(commands: Sequence[str], context: Context) -> str:
    """Return the question which of these commands was meant."""
    between = f"; {context.model.language.prompt_words.or_} "
    return context.fill(context.messages.either, choices=between.join(numbered(commands)))


def with_rivals(form: Form, act: CommandAct, n_best: Sequence[Hypothesis]) -> Form | WhichCommand:
    """Return the question which command was meant, if the act has a rival."""
    rivals = tuple(Form.begun_by(doubt.act, n_best) for doubt in act.doubts_of(RivalCommand))
    return WhichCommand(form, rivals) if rivals else form
