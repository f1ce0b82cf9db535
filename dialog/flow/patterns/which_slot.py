"""Which slot: asks about a value that two slots could take."""

from dataclasses import dataclass
from functools import lru_cache

from dialog.flow.patterns.answers import with_values
from dialog.flow.patterns.choosing import picked_number
from dialog.flow.patterns.decline import taken_back
from dialog.flow.prompts.describing import numbered
from dialog.flow.state.context import Context
from dialog.flow.state.form import Form
from dialog.flow.state.question import Question, Step
from dialog.model.talk_model import Command, Expectation, TalkModel
from dialog.understanding.acts import Act, CommandAct, No
from dialog.understanding.doubts import WhichSlot
from dialog.understanding.replies.short_replies import picks
from dialog.understanding.replies.slot_names import slot_label, slot_namings


@dataclass(frozen=True)
class SlotQuestion(Question):
    """Such as "Is five for 1, the number of guests; or 2, the time?"."""

    name = "whichSlot"
    needs_confirmation = True
    doubts_its_form = True
    rivals: tuple[Form, ...]
    slots: tuple[str, ...]
    """The slot that has the value in the form, and then in each rival."""
    heard: str

    @classmethod
    def is_due(cls, form: Form) -> bool:
        return form.before is not None

    def choices(self) -> list[str]:
        command = self.form.command
        choice = command.language.prompt_words.slot_choice
        return [choice.format(slot=slot_label(command, slot)) for slot in self.slots]

    def wording(self, context: Context) -> str:
        choices = f"; {context.model.language.prompt_words.or_} ".join(numbered(self.choices()))
        return context.fill(context.messages.which_slot, heard=self.heard, choices=choices)

    def expectations(self, model: TalkModel) -> list[Expectation]:
        return [
            *picks(len(self.slots), model.language),
            *_picks_by_name(self.form.command, self.slots),
        ]

    def answer(self, act: Act, context: Context) -> Step:
        if number := picked_number(act):
            return (self.form, *self.rivals)[number - 1]
        return taken_back(self) if isinstance(act, No) else self


@lru_cache(maxsize=256)
def _picks_by_name(command: Command, slots: tuple[str, ...]) -> list[Expectation]:
    namings = {naming.intent: naming.phrases for naming in slot_namings(command)}
    return [
        Expectation("pick", str(number), namings[slot])
        for number, slot in enumerate(slots, 1)
        if slot in namings
    ]


def asking_which_slot(form: Form, act: CommandAct, question: Question) -> SlotQuestion:
    """Return the question about the act's doubtful value, which it gave in reply to `question`."""
    (doubt,) = act.doubts_of(WhichSlot)
    rival = with_values(question, doubt.rival)
    return SlotQuestion(form, (rival,), (doubt.slot, doubt.rival_slot), doubt.said)
