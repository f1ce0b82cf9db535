"""Tells from the words so far whether the user is likely to go on."""

from collections.abc import Mapping, Sequence
from enum import Enum, auto

from dialog import tuning
from dialog.languages.language import Language
from dialog.live.phrase_walk import PhraseWalk
from dialog.model.shapes.slot import STRING_TYPES
from dialog.model.talk_model import Expectation
from dialog.policy.decision import decide
from dialog.slots.source import SlotSource
from dialog.understanding.acts import Act, CommandAct
from dialog.understanding.result import Understanding
from dialog.understanding.words.courtesy import empty_places
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis
from recognizer.search.word_graph import Call


class Outlook(Enum):
    """How complete the words so far are."""

    WHOLE = auto()
    EXTENSIBLE = auto()
    UNKNOWN = auto()
    UNFINISHED = auto()

    @property
    def pause(self) -> float:
        """The seconds of silence to wait for before the turn ends."""
        return {
            Outlook.WHOLE: tuning.PAUSE_AFTER_WHOLE,
            Outlook.EXTENSIBLE: tuning.PAUSE_AFTER_EXTENSIBLE,
            Outlook.UNKNOWN: tuning.USUAL_PAUSE,
            Outlook.UNFINISHED: tuning.PAUSE_AFTER_UNFINISHED,
        }[self]


def outlook_of(
    understood: Understanding,
    expectations: Sequence[Expectation],
    sources: Mapping[str, SlotSource],
    language: Language,
) -> Outlook:
    """Return how likely the utterance is to go on, from where its words stand in the phrases."""
    if not understood.n_best:
        return Outlook.UNKNOWN
    heard, never_last = understood.n_best[0], language.words.never_last
    act, is_sure = understood.likely_act, decide(understood).is_sure
    wordings = _wordings(heard.words, language)
    if _ends_in_hesitation(heard, language):
        return Outlook.UNFINISHED
    walks = [
        (expectation, walk)
        for words in wordings
        for expectation in expectations
        if (walk := PhraseWalk(expectation.phrases, sources, words)).places
    ]
    # People read strings of digits in groups, with long pauses between.
    if any(_room_in_string(act, call) for _, walk in walks for call in walk.open_slots):
        return Outlook.UNFINISHED
    if not any(walk.is_whole for _, walk in walks):
        dangles = not heard.words or heard.words[-1] in never_last or not wordings
        begun = any(walk.goes_on for _, walk in walks) and not is_sure
        return Outlook.UNFINISHED if dangles or begun else Outlook.UNKNOWN
    if heard.words[-1] in never_last and any(walk.open_slots for _, walk in walks):
        return Outlook.UNFINISHED
    if not act or not is_sure or act.match.confidence < tuning.EARLY_CONFIDENCE:
        return Outlook.UNKNOWN
    extensible = any(_could_change(act, expectation, walk) for expectation, walk in walks)
    return Outlook.EXTENSIBLE if extensible else Outlook.WHOLE


def _wordings(words: Words, language: Language) -> set[Words]:
    """As said, and without politeness. There are none if it is all politeness, as "could you"."""
    empty = empty_places(words, language)
    bare = tuple(word for at, word in enumerate(words) if at not in empty)
    return {words, bare} if bare else {words} if len(words) == 1 else set()


def _ends_in_hesitation(heard: Hypothesis, language: Language) -> bool:
    last_start = heard.times[-1][0] if heard.times else 0.0
    return any(word in language.words.hesitations for word in heard.words[-1:]) or any(
        event.start > last_start for event in heard.disfluencies
    )


def _room_in_string(act: Act | None, call: Call) -> bool | None:
    """Whether a string of digits or letters could be longer. None for other slots."""
    if not isinstance(act, CommandAct) or call not in act.command.calls.values():
        return None
    shape = act.command.slot(str(call.slot))
    if shape.type not in STRING_TYPES:
        return None
    filled = act.slots.get(str(call.slot))
    return not filled or shape.max is None or len(str(filled.value)) < float(str(shape.max))


def _could_change(act: Act, expectation: Expectation, walk: PhraseWalk) -> bool:
    """Whether more words could change the result. A mere "please" after a phrase could not."""
    if expectation is not act.match.expectation:
        return walk.goes_on
    longer = (_room_in_string(act, call) is not False for call in walk.open_slots)
    return walk.has_slot_ahead or any(longer)
