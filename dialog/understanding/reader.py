"""Reads an n-best as one act: by the phrases if they will do, and else by its meaning."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from dialog import tuning
from dialog.model.talk_model import Expectation, TalkModel
from dialog.slots.source import SlotSource
from dialog.slots.typed_slot import TypedSlot
from dialog.understanding.acts import Act, CommandAct, FilledSlot, No, StartCommand
from dialog.understanding.doubts import (
    BadValue,
    HearingDoubt,
    MeaningDoubt,
    Misfit,
    Missing,
    OutOfRange,
    RivalCommand,
    Unheard,
    Unlisted,
    Unsaid,
)
from dialog.understanding.phrases.reader import PhraseReader
from dialog.understanding.reading import Reading
from dialog.understanding.result import Understanding
from dialog.understanding.weighing import act_of
from dialog.understanding.words.account import leftover_at
from dialog.understanding.words.dropped_words import score_by_audio
from recognizer.languages.words import UNKNOWN
from recognizer.ranking.results import Hypothesis

_CLOSELY_READ = 3
"""Only so many hypotheses are searched for misspelt names or read by meaning, which is slow."""


class ActReader:
    """Tries each way of reading in turn, and keeps the act that fits the words best."""

    def __init__(
        self,
        model: TalkModel,
        expectations: Sequence[Expectation],
        sources: Mapping[str, SlotSource],
        now: datetime,
    ) -> None:
        self._model, self._settings, self._language = model, model.settings, model.language
        self.phrases = PhraseReader(expectations, sources, model, now)
        self._has_lists = not all(isinstance(source, TypedSlot) for source in sources.values())

    def understand(self, n_best: Sequence[Hypothesis]) -> Understanding:
        """Return the likeliest act, or none if no command or reply comes near the words."""
        if not n_best:
            return Understanding(n_best)
        phrased = self._by_phrases(n_best)
        if phrased and _needs_no_other_reading(phrased):
            return self._understanding(n_best, phrased, None)
        unlisted = None if _fits(phrased) else self._with_unlisted_name(n_best)
        meant = self._by_meaning(n_best, phrased)
        # "Play something else" names no unlisted station, if the model has a command for it.
        is_whole = meant and _fits(meant) and not (meant.has(Unlisted, Missing) or meant.leftover)
        best = unlisted if unlisted and not is_whole else _preferred(phrased, meant)
        if not _fits(best) and phrased and not _fits(phrased):
            best = phrased  # Evaluations show what a lower threshold would have let through.
        return self._understanding(n_best, best, meant)

    def _understanding(
        self, n_best: Sequence[Hypothesis], act: Act | None, meant: Act | None
    ) -> Understanding:
        if act and _fits(act) and act.has(BadValue):
            refused = [doubt.said for doubt in act.doubts_of(Unlisted)]
            refused += [doubt.refusal.said for doubt in act.doubts_of(OutOfRange)]
            untaken = act.leftover + self._language.normalise(" ".join(refused))
            return Understanding(n_best, (act,), untaken, act.match.nearest)
        words = n_best[0].words
        known = [at for at, word in enumerate(words) if word != UNKNOWN]
        untaken = leftover_at(words, known, self._language)
        return Understanding(
            n_best, (act,) if act else (), untaken, meant.match.nearest if meant else ()
        )

    def _searched(self, n_best: Sequence[Hypothesis]) -> Sequence[Hypothesis]:
        return n_best[:1] if self._settings.slot_matching == "firstBest" else n_best

    def _by_phrases(self, n_best: Sequence[Hypothesis]) -> Act | None:
        """Return the nearest phrase. Misspelt names are sought only if exact ones leave a doubt."""
        searched = self._searched(n_best)
        exact = self._phrase_readings(searched, fuzzy=False)
        best = act_of(exact, n_best, self._settings) if exact else None
        is_typed_loosely = (
            best and n_best[0].is_typed and best.match.acceptance < tuning.SURELY_TYPED
        )
        is_in_doubt = not best or is_typed_loosely or best.has(Unheard)
        if not is_in_doubt or not self._has_lists:
            return best
        if not (loose := self._phrase_readings(searched[:_CLOSELY_READ], fuzzy=True)):
            return best
        near = act_of(loose, n_best, self._settings)
        if not best or (is_typed_loosely and not exact[0].before_repair):
            return near
        return near if near.match.acceptance > best.match.acceptance else best

    def _phrase_readings(self, hypotheses: Sequence[Hypothesis], fuzzy: bool) -> list[Reading]:
        readings: list[Reading] = []
        for hypothesis in (h for h in hypotheses if not h.is_unlisted):
            least = max((one.score for one in readings), default=-math.inf) - tuning.RIVAL_MARGIN
            if hypothesis.score < least and not hypothesis.dispute:
                continue
            if reading := self.phrases.read(hypothesis, fuzzy):
                readings.append(_as_far_as_spelling_is_known(reading))
        # "Volume two ten" is out of range, but sounds just like "volume to ten", which is not.
        allowed = [one.hypothesis.words for one in readings if not one.refusals]

        def is_mere_homophone(reading: Reading) -> bool:
            return any(self._language.sound_alike(reading.hypothesis.words, w) for w in allowed)

        kept = (one for one in readings if not (one.refusals and is_mere_homophone(one)))
        return sorted(kept, key=lambda reading: -reading.score)

    def _with_unlisted_name(self, n_best: Sequence[Hypothesis]) -> Act | None:
        """Return a phrase around a name that was heard clearly, or that the recognizer reports."""
        searched = self._searched(n_best) if self._has_lists else ()
        clear = [h for h in searched[:_CLOSELY_READ] if h.confidence > tuning.CLEARLY_HEARD]
        for hypothesis in clear + [h for h in searched if h.is_unlisted]:
            if reading := self.phrases.read_unlisted(hypothesis):
                sure = replace(reading, hypothesis=replace(hypothesis, confidence=1.0, spans=()))
                return act_of([sure], n_best, self._settings)
        return None

    def _by_meaning(self, n_best: Sequence[Hypothesis], phrased: Act | None) -> Act | None:
        """Return the command that the words are nearest to in meaning, with its closest rival."""
        # A phrase that was merely hard to hear would mean the same, however it is read.
        if phrased and _is_only_hard_to_hear(phrased) and not any(h.wording_cost for h in n_best):
            return None
        if not (found := self._meaning_readings(n_best, phrased)):
            return None
        best = act_of([readings[0] for readings in found], n_best, self._settings)
        others = (act_of([reading], n_best, self._settings) for reading in found[0][1:])
        rivals = [a for a in others if isinstance(a, CommandAct) and not a.has(Misfit, BadValue)]
        if best.has(Misfit) and rivals:  # The nearest command is the opposite of what was said.
            return rivals[0]
        if best.has(OutOfRange) and (taking := [one for one in rivals if one.slots]):
            return taking[0]  # "Put it on 74" is no volume, and may be a temperature.
        rival = next((one for one in rivals if _differ(one, best)), None)
        return best.doubted(RivalCommand(rival)) if rival and not best.is_clear else best

    def _meaning_readings(
        self, n_best: Sequence[Hypothesis], phrased: Act | None
    ) -> list[list[Reading]]:
        """Return the likely commands for each of a few hypotheses, the best hypothesis first."""
        active = [x.command for x in self.phrases.expectations if x.command and x.role == "command"]
        hypotheses = [
            h for h in self._searched(n_best) if not h.is_unlisted and UNKNOWN not in h.words
        ]
        is_free = self._model.reads_meaning and any(one.shape.free_wording for one in active)
        if not is_free or not hypotheses:
            return []
        from dialog.understanding.meaning.reader import MeaningReader  # Late: it loads a network.

        # If one word was said, drop longer hypotheses: the search made up their extra words.
        if self._is_one_word(hypotheses[0]):
            hypotheses = [*filter(self._is_one_word, hypotheses)]
        reader, found = MeaningReader(self._model, active), list[list[Reading]]()
        whole = [phrased.match.expectation.command] if phrased and not phrased.has(Unsaid) else []
        for rank, heard in enumerate(sorted(hypotheses, key=score_by_audio, reverse=True)):
            if rank >= _CLOSELY_READ and not heard.dispute:
                continue
            readings = reader.read(heard, self.phrases.slots_in(heard.words, fuzzy=True), whole)
            # A bare name is too little to go on, where other words were more likely said.
            if readings and not (rank and readings[0].is_bare_name):
                found.append([*map(_as_far_as_spelling_is_known, readings)])
        return sorted(found, key=lambda readings: -readings[0].score)

    def _is_one_word(self, hypothesis: Hypothesis) -> bool:
        return sum(word not in self._language.words.hesitations for word in hypothesis.words) == 1


def _as_far_as_spelling_is_known(reading: Reading) -> Reading:
    """In a language with no dictionary, mark all but an exact phrase as a guess."""
    is_misspelt = any(mention.similarity < 1 for mention in reading.mentions.values())
    is_exact = not (reading.distance or reading.likelihood or is_misspelt)
    return (
        reading
        if is_exact or reading.language.can_judge_spelling
        else replace(reading, is_guess=True)
    )


def _fits(act: Act | None) -> bool:
    """Whether the words can be this act. "Yes, if it is free" cannot be a plain yes."""
    if act is None or act.has(Misfit):
        return False
    return isinstance(act, CommandAct | No) or not act.has(MeaningDoubt)


def _needs_no_other_reading(phrased: Act) -> bool:
    return phrased.is_clear if isinstance(phrased, CommandAct) else _fits(phrased)


def _is_only_hard_to_hear(act: Act) -> bool:
    return act.has(HearingDoubt) and not act.has(Misfit, MeaningDoubt)


def _slots_of(act: Act) -> Mapping[str, FilledSlot]:
    return act.slots if isinstance(act, CommandAct) else {}


def _differ(first: Act, second: Act) -> bool:
    """Whether two acts would sound different and do different things. Two spidgets may do one."""

    def effect(act: Act) -> object:
        return act.match.expectation.intent, {k: slot.value for k, slot in _slots_of(act).items()}

    return first.match.utterance != second.match.utterance and effect(first) != effect(second)


def _preferred(phrased: Act | None, meant: Act | None) -> Act | None:
    """Choose between the reading by phrases, which has a doubt, and the one by meaning."""
    if not phrased or not _fits(phrased):
        return meant
    if meant is None or not isinstance(phrased, StartCommand):
        return phrased
    is_same_command = meant.match.expectation is phrased.match.expectation
    if meant.is_clear and not meant.has(Unlisted):
        # Words that the phrases heard only faintly are no surer for being read by meaning.
        says_the_same = is_same_command and _slots_of(meant).keys() == phrased.slots.keys()
        return phrased if says_the_same and _is_only_hard_to_hear(phrased) else meant
    is_faint = phrased.match.acceptance < tuning.CLEARLY_HEARD and not is_same_command
    return meant if phrased.has(Unsaid) or (is_faint and _fits(meant)) else phrased
