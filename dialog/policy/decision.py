"""The decision on a whole utterance, and what the rest of the dialog may read off it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from dialog.model.shapes.slot_keys import nested
from dialog.model.talk_model import Command
from dialog.policy.verdict import Verdict, as_far_as_it_matters, verdict_on
from dialog.understanding.acts import Act, CommandAct, FilledSlot
from dialog.understanding.doubts import Unheard, Unlisted
from dialog.understanding.result import Understanding
from recognizer.languages.words import Words

Rejection = Literal["noInput", "noMatch", "unlisted"]


def decide(understood: Understanding) -> "Decision":
    """Return whether to act on an utterance, to ask about it, or to reject it."""
    if not understood.acts:
        return Decision(understood, Verdict.REJECT)
    act, further = as_far_as_it_matters(understood.acts[0]), understood.acts[1:]
    if (verdict := verdict_on(act)) is Verdict.REJECT:
        return Decision(understood, verdict)
    following = tuple(decide(replace(understood, acts=(one,))) for one in further)
    return Decision(understood, verdict, act, following)


@dataclass(frozen=True)
class Decision:
    """Get one from `decide`."""

    understood: Understanding
    _verdict: Verdict
    act: Act | None = None
    """What is taken up. None if the utterance is rejected."""
    following: tuple["Decision", ...] = ()
    """On the further commands of the same utterance."""

    @property
    def is_sure(self) -> bool:
        """Whether the utterance is one act, to be carried out with no question."""
        return self._verdict is Verdict.ACT and not self.following

    @property
    def parts(self) -> list["Decision"]:
        """The decision on each of the utterance's commands by itself."""
        return [replace(self, following=()), *self.following]

    @property
    def rejection(self) -> Rejection | None:
        """Why the utterance is rejected, if it is."""
        if self.act:
            return None
        if not self.understood.n_best:
            return "noInput"
        return "unlisted" if self.refused and self.refused.has(Unlisted) else "noMatch"

    @property
    def refused(self) -> CommandAct | None:
        """A command that is rejected only for a name or value. The rest of it may be kept."""
        act = self.understood.likely_act
        return act if not self.act and isinstance(act, CommandAct) else None

    @property
    def best_guess(self) -> Act | None:
        """The act, or the phrase that a lower rejection threshold would have let through."""
        unheard = (one for one in self.understood.acts if one.has(Unheard))
        return self.act or next((one for one in unheard if one.match.matcher == "phrases"), None)

    @property
    def leftover(self) -> Words:
        """The words heard that the result does not account for."""
        return self.act.leftover if self.act else self.understood.untaken

    @property
    def command(self) -> Command | None:
        """The command that is taken up, if the act is about one."""
        return self.act.command if isinstance(self.act, CommandAct) else None

    @property
    def slots(self) -> Mapping[str, FilledSlot]:
        """The slots that are taken up, by their keys."""
        return self.act.slots if isinstance(self.act, CommandAct) else {}

    @property
    def values(self) -> dict[str, Any]:
        """The slots' values, with lists for repeated slots and mappings for groups."""
        flat = {key: slot.value for key, slot in self.slots.items()}
        return nested(flat, self.command.shape.slots) if self.command else {}
