"""A command that has been heard but not yet carried out, with its slots so far."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from dialog.model.datapool import Datapool
from dialog.model.defaults import scope_of
from dialog.model.formulas.scope import LayeredScope, Scope
from dialog.model.shapes.slot_keys import is_within, nested, places_in, siblings_of
from dialog.model.talk_model import Command
from dialog.policy.check_back import CheckBack, check_back_for, secrets_to_repeat
from dialog.understanding.acts import CommandAct, FilledSlot
from dialog.understanding.doubts import Missing
from recognizer.ranking.results import Hypothesis

if TYPE_CHECKING:
    from dialog.flow.state.question import Question


class Request(NamedTuple):
    """The words that began a command."""

    utterance: str
    n_best: tuple[str, ...]
    is_further: bool = False
    """Whether they came after another command of the same utterance."""


@dataclass(frozen=True)
class Form:
    """It never changes. Each answer gives a new form, which remembers the question before it."""

    command: Command
    request: Request
    slots: Mapping[str, FilledSlot]
    check_back: CheckBack | None = None
    """What the policy wants asked before the command is carried out."""
    is_confirmed: bool = False
    """Whether the author's `confirm` has been answered with yes."""
    reopened: tuple[str, ...] = ()
    """Slots to ask for, though they may have a value or be optional."""
    defaulted: tuple[str, ...] = ()
    """Slots whose value was not said."""
    excused: tuple[str, ...] = ()
    """Slots whose `requiredWhen` does not hold."""
    vouched: tuple[str, ...] = ()
    """Slots that the host has accepted, with the values as they are now."""
    before: "Question | None" = field(default=None, repr=False)
    """The question that the last answer was given to. "Back" returns to it."""

    @classmethod
    def begun_by(
        cls, act: CommandAct, n_best: Sequence[Hypothesis], is_further: bool = False
    ) -> "Form":
        """Return the form of a command that has just been said."""
        request = Request(act.match.utterance, tuple(heard.text for heard in n_best), is_further)
        missing = tuple(slot for doubt in act.doubts_of(Missing) for slot in doubt.slots)
        reopened = missing + secrets_to_repeat(act, {})
        return cls(act.command, request, act.slots, check_back_for(act), reopened=reopened)

    @property
    def by_key(self) -> dict[str, Any]:
        """The values by keys such as "pizzas.0.size"."""
        return {key: slot.value for key, slot in self.slots.items()}

    @property
    def values(self) -> dict[str, Any]:
        """The values with lists for repeated slots, and mappings for groups."""
        return nested(self.by_key, self.command.shape.slots)

    @property
    def said_slots(self) -> dict[str, FilledSlot]:
        """The slots without those that only have their default."""
        return {key: slot for key, slot in self.slots.items() if key not in self.defaulted}

    @property
    def latest(self) -> list[str]:
        """The keys of the slots that the last utterance has filled or changed."""
        earlier = self.before.form.slots if self.before else {}
        return [key for key, slot in self.said_slots.items() if slot != earlier.get(key)]

    @property
    def to_ask(self) -> list[str]:
        """The keys of the slots that are still to be asked for, in order."""
        places = places_in(self.slots, self.command.shape.slots)
        required = (key for key, slot in places if slot.may_be_required and key not in self.excused)
        return [*self.reopened, *(key for key in required if not self.has(key))]

    @property
    def has_choices(self) -> bool:
        """Whether some slot could have any of several values."""
        return any(slot.choices for slot in self.slots.values())

    @property
    def is_worth_resuming(self) -> bool:
        """Whether to come back to it after another command.

        One that was only ever doubted has most likely been put in other words, or given up.
        """
        if self.check_back and not self.before:
            return False
        return self.command.is_form or bool(self.command.shape.confirm)

    def has(self, key: str) -> bool:
        """Whether a slot has been answered. For one that repeats, "no onions" is an answer too."""
        exclusions = self.command.slot(key).exclusions
        keys = [key, key[: key.rfind(".") + 1] + exclusions] if exclusions else [key]
        return any(is_within(own, outer) for own in self.slots for outer in keys)

    def scope(self, datapool: Datapool, key: str | None = None) -> Scope:
        """Return what a formula can name. Given a slot within an item, that item's slots too."""
        command, language = self.command, self.command.language
        siblings = siblings_of(key, self.by_key, command.slots, language) if key else {}
        return LayeredScope(language, siblings, scope_of(command, self.values, datapool))

    def reopening(self, *slots: str) -> "Form":
        """Return the form with these slots to be asked for first."""
        return replace(self, reopened=tuple(dict.fromkeys([*slots, *self.reopened])))
