"""Why an act may not be what the person did. Each doubt has a name, and holds its evidence."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from dialog.values.mentions import Refusal
from recognizer.languages.words import Words

if TYPE_CHECKING:
    from dialog.understanding.acts import CommandAct


@dataclass(frozen=True)
class Doubt:
    """Every doubt belongs to one of the four families below. The policy goes by those."""


@dataclass(frozen=True)
class Misfit(Doubt):
    """The words can hardly be this act at all."""


@dataclass(frozen=True)
class BadValue(Doubt):
    """The act is clear, but one of its slots cannot take what was said as it stands."""

    slot: str


@dataclass(frozen=True)
class MeaningDoubt(Doubt):
    """The words may mean something else, or something more."""


@dataclass(frozen=True)
class HearingDoubt(Doubt):
    """The words may have been others."""


@dataclass(frozen=True)
class Unheard(Misfit):
    """The chance that the sentence was said is below the setting `rejectBelow`."""

    acceptance: float


@dataclass(frozen=True)
class OtherWordsHeard(Misfit):
    """Words that are no command were heard clearly, and fit the audio much better."""

    acceptance: float


@dataclass(frozen=True)
class Opposite(Misfit):
    """The words forbid the command, or ask for its opposite."""


@dataclass(frozen=True)
class OutOfScope(Misfit):
    """The request is most likely for something that the model does not do."""

    in_scope: float


@dataclass(frozen=True)
class Senseless(Misfit):
    """Speech that makes only the little sense that one of several hypotheses always does."""

    sense: float


@dataclass(frozen=True)
class NoSuchItem(Misfit):
    """An edit names an item that is not there, or would make more items than are allowed."""


@dataclass(frozen=True)
class Unlisted(BadValue):
    """A name that the slot's list does not have."""

    said: str


@dataclass(frozen=True)
class TooManyFit(Unlisted):
    """A part of a name that more entries have than can be read out."""


@dataclass(frozen=True)
class OutOfRange(BadValue):
    """A value that the slot does not allow."""

    refusal: Refusal


@dataclass(frozen=True)
class Unfinished(BadValue):
    """The first digits or letters of a longer string."""

    signs: str = field(repr=False)


@dataclass(frozen=True)
class WhichSlot(BadValue):
    """A value that another slot could take as well."""

    rival_slot: str
    said: str
    rival: "CommandAct"
    """The same act with the value in that slot."""


@dataclass(frozen=True)
class Reservation(MeaningDoubt):
    """A yes that is not plain: it has a condition, a question or an afterthought."""


@dataclass(frozen=True)
class LeftOver(MeaningDoubt):
    """Words that the act does not account for. One that was heard only as sounds is not listed."""

    words: Words


@dataclass(frozen=True)
class Unsaid(MeaningDoubt):
    """Words of the phrase that carry meaning, and were not heard."""

    words: Words


@dataclass(frozen=True)
class Guess(MeaningDoubt):
    """The same words can be read in another way as well."""


@dataclass(frozen=True)
class Missing(MeaningDoubt):
    """Free wording has left out slots that the command cannot do without."""

    slots: tuple[str, ...]


class Likelihood(NamedTuple):
    """How sure the meaning matcher is. Each is a chance, given those before it."""

    in_scope: float
    intent: float
    slots: float


@dataclass(frozen=True)
class UnsureMeaning(MeaningDoubt):
    """The meaning matcher is not sure of the command or of its slots."""

    likelihood: Likelihood


@dataclass(frozen=True)
class RivalCommand(MeaningDoubt):
    """Another command may as well be meant."""

    act: "CommandAct"


@dataclass(frozen=True)
class WhichItem(MeaningDoubt):
    """An edit fits several items, and was applied to the last."""


@dataclass(frozen=True)
class PoorlyHeard(HearingDoubt):
    """The confidence is below the setting `confirmBelow`."""

    confidence: float


@dataclass(frozen=True)
class CloseRival(HearingDoubt):
    """Other words, which would do something else, were heard almost as well."""


@dataclass(frozen=True)
class TranscribersDisagree(CloseRival):
    """One of the two transcribers heard words that would do something else."""
