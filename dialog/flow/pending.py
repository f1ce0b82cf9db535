"""A command that has been heard but not yet carried out, and the question that it waits on."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from dialog.flow.answers import picks, slot_answers, yes_and_no
from dialog.matching.understanding import Understanding
from dialog.model.talk_model import Command, Listener, TalkModel
from dialog.slots.source import Entry, spoken
from recognizer.search.word_graph import DICTATION

Question = Literal["pick", "doubt", "ask", "confirm", "correct"]


@dataclass(frozen=True)
class Pending:
    command: Command
    understood: Understanding
    """The utterance that began the command, with the slots of all answers since."""
    doubted: str = ""
    """Words that were heard with middling confidence, and are not confirmed yet."""
    confirmed: bool = False
    correcting: bool = False
    before: "Pending | None" = field(default=None, repr=False)
    """How things stood before the last answer."""

    @property
    def values(self) -> dict[str, Any]:
        return {name: slot.value for name, slot in self.understood.slots.items()}

    @property
    def choices(self) -> tuple[Entry, ...]:
        return next((slot.choices for slot in self.understood.slots.values() if slot.choices), ())

    @property
    def missing(self) -> str | None:
        slots = self.command.shape.slots
        return next((n for n, slot in slots.items() if slot.ask and n not in self.values), None)

    @property
    def question(self) -> Question | None:
        """None when the command can be carried out."""
        to_confirm = self.command.shape.confirm and not self.confirmed
        if self.correcting:
            return "correct"
        if self.choices:
            return "pick"
        # The author's own closing question makes one about doubtful words needless.
        if self.doubted and (self.missing or not to_confirm):
            return "doubt"
        return "ask" if self.missing else "confirm" if to_confirm else None

    @property
    def takes_dictation(self) -> bool:
        asked = self.missing if self.question == "ask" else None
        return asked is not None and self.command.calls[asked].source == DICTATION

    def listeners(self, model: TalkModel) -> list[Listener]:
        question = self.question
        answers = slot_answers(model, self.command, self.missing if question == "ask" else None)
        if question == "pick":
            return [*picks(len(self.choices)), answers]
        return [*yes_and_no(), answers] if question in ("doubt", "confirm") else [answers]

    def with_slots(self, slots: Mapping[str, Any], **changes: Any) -> "Pending":
        understood = replace(self.understood, slots={**self.understood.slots, **slots})
        # Only a few steps back are kept, so that endless corrections hold no memory.
        return replace(self, understood=understood, before=self._recent(8), **changes)

    def without(self, names: Collection[str]) -> "Pending | None":
        """Forget some slots. None if there is then nothing to ask."""
        slots = {name: slot for name, slot in self.understood.slots.items() if name not in names}
        rest = replace(self, understood=replace(self.understood, slots=slots))
        return rest if rest.question else None

    def _recent(self, depth: int) -> "Pending":
        return replace(
            self, before=self.before._recent(depth - 1) if self.before and depth else None
        )

    def picked(self, number: int) -> "Pending":
        name, slot = next(item for item in self.understood.slots.items() if item[1].choices)
        chosen = slot.choices[number - 1]
        after = self.with_slots({name: replace(slot, value=chosen, confidence=1.0, choices=())})
        utterance = after.understood.utterance.replace(slot.value, chosen)
        understood = replace(after.understood, utterance=utterance)
        return replace(
            after, understood=understood, doubted=self.doubted.replace(slot.value, chosen)
        )


def describe_choices(choices: tuple[Entry, ...]) -> list[str]:
    """Entries with one name are told apart by the first key in which they differ."""
    labels = []
    for entry in choices:
        namesakes = [other for other in choices if other == entry and other is not entry]
        telling = (
            spoken(value)
            for key, value in entry.details.items()
            if any(other.details.get(key) != value for other in namesakes)
        )
        detail = next(telling, "")
        labels.append(f"{entry} ({detail})" if detail else str(entry))
    return labels
