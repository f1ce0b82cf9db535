"""What the matchers make of one utterance."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from dialog.model.shapes.slot_keys import nested, path_of
from dialog.model.talk_model import Command, Expectation
from dialog.understanding.decision import Verdict
from dialog.understanding.phrases.intent_matcher import Alignment
from dialog.values.entries import Entry
from dialog.values.mentions import Refusal
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis

Rejection = Literal["noInput", "noMatch", "unlisted"]


@dataclass(frozen=True)
class FilledSlot:
    value: Any
    confidence: float
    choices: tuple[Any, ...] = ()
    """The value and its rivals, where the utterance cannot tell them apart."""


@dataclass(frozen=True)
class Understanding:
    n_best: Sequence[Hypothesis]
    expectation: Expectation | None = None
    """None if the utterance is rejected."""
    slots: Mapping[str, FilledSlot] = field(default_factory=dict)
    utterance: str = ""
    confidence: float = 0.0
    acceptance: float = 0.0
    """What is held against the rejection threshold: the confidence, before rivals share it."""
    alignment: Alignment = ()
    verdict: Verdict = Verdict.REJECT
    leftover: Words = ()
    """The words heard that the result does not account for."""
    rejection: Rejection | None = None
    unlisted: Mapping[str, str] = field(default_factory=dict)
    """The slot whose words are in no list, and those words."""
    refusals: Mapping[str, Refusal] = field(default_factory=dict)
    """The slots whose values lie outside their range."""
    meant: "Understanding | None" = None
    """With an unlisted name or a refused value, the command and its other slots."""
    missing: tuple[str, ...] = ()
    """Slots that must be asked for, though they have no question of their own."""
    rivals: tuple["Understanding", ...] = ()
    """Other commands that may as well be meant."""
    marks: frozenset[str] = frozenset()
    """What the matched phrase says beside its slots, such as that an item is to be removed."""
    following: tuple["Understanding", ...] = ()
    """Further commands of the same utterance."""
    said: str = ""
    """The utterance, with the words that were said for its entries, and numbers in digits."""
    matcher: Literal["phrases", "meaning"] = "phrases"
    nearest: tuple[str, ...] = ()
    """The samples that the meaning matcher went by."""
    doubted: "Understanding | None" = None
    """What would have been understood, but for the rejection threshold."""
    had_secret: bool = False
    """Whether words that may be a secret were set aside. The n-best still holds them."""

    @property
    def is_sure(self) -> bool:
        """Whether it may be acted on with no question."""
        open_choice = any(slot.choices for slot in self.slots.values())
        return self.verdict is Verdict.ACT and not open_choice and not self.following

    @property
    def command(self) -> Command | None:
        return self.expectation.command if self.expectation else None

    @property
    def values(self) -> dict[str, Any]:
        """The slots' values, with lists for repeated slots and mappings for groups."""
        command = self.command
        flat = {key: slot.value for key, slot in self.slots.items()}
        return nested(flat, command.shape.slots) if command else flat

    @property
    def entries(self) -> dict[str, Entry]:
        """The list entries that were named, by their source."""
        command = self.command
        return entries_in(command, self.slots) if command else {}

    def judged(self) -> "Understanding":
        """A command with a name or value that cannot be taken is rejected, and kept as `meant`."""
        if not self.unlisted and not self.refusals:
            return self
        assert self.command
        refused = [*self.unlisted.values(), *(refusal.said for refusal in self.refusals.values())]
        return Understanding(
            self.n_best,
            rejection="unlisted" if self.unlisted else "noMatch",
            meant=self,
            unlisted=self.unlisted,
            refusals=self.refusals,
            matcher=self.matcher,
            leftover=self.leftover + self.command.language.normalise(" ".join(refused)),
            nearest=self.nearest,
        )


def entries_in(command: Command, slots: Mapping[str, FilledSlot]) -> dict[str, Entry]:
    """By source. Where a command has two entries of one list, "it" could be either."""
    named = [
        (command.call(name).source, slot.value)
        for name, slot in slots.items()
        if isinstance(slot.value, Entry)
        and (name in command.calls or path_of(name) in command.calls)
    ]
    uses = Counter(source for source, _ in named)
    return {source: entry for source, entry in named if uses[source] == 1}
