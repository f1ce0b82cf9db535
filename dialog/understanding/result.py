"""What the readers make of one utterance."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from dialog.understanding.acts import Act, CommandAct
from dialog.understanding.doubts import Misfit
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis


@dataclass(frozen=True)
class Understanding:
    """The acts of an utterance. Whether any is taken up is for the policy to say."""

    n_best: Sequence[Hypothesis]
    acts: tuple[Act, ...] = ()
    """In the order said. The first may be a mere best guess, with a doubt that says so."""
    untaken: Words = ()
    """The words that are left over if the utterance is rejected."""
    nearest: tuple[str, ...] = ()
    """The samples that came nearest, if the meaning matcher found any."""
    had_secret: bool = False
    """Whether words that may be a secret were set aside. The n-best still holds them."""

    @property
    def likely_act(self) -> Act | None:
        """The first act, unless the words hardly fit it."""
        return self.acts[0] if self.acts and not self.acts[0].has(Misfit) else None

    @property
    def leftover(self) -> Words:
        """The words that the likely act does not account for. With none, that is all of them."""
        return self.likely_act.leftover if self.likely_act else self.untaken

    @property
    def is_clear(self) -> bool:
        """Whether it is one act with no doubt, and with one value for each slot."""
        if len(self.acts) != 1 or self.acts[0].doubts:
            return False
        return not (isinstance(self.acts[0], CommandAct) and self.acts[0].has_choices)

    def with_first_act(self, act: Act) -> "Understanding":
        """Return it with another act in place of the first."""
        return replace(self, acts=(act, *self.acts[1:]))
