"""Goes through the n-best for a reading, and has it judged."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from dialog import tuning
from dialog.matching.account import leftover_at
from dialog.matching.decision import Verdict, decide
from dialog.matching.phrase_reader import PhraseReader
from dialog.matching.reading import Reading
from dialog.matching.rivals import weigh
from dialog.matching.understanding import FilledSlot, Understanding
from dialog.model.settings_shape import SettingsShape
from dialog.model.talk_model import Listener
from dialog.slots.source import SlotSource
from recognizer.errors import SpidgetError
from recognizer.language.lexicon import UNKNOWN, sound_alike
from recognizer.language.normalise import normalise
from recognizer.ranking.results import Hypothesis

MAX_TEXT_LENGTH = 2000
MAX_TEXT_WORDS = 200
_CLOSELY_READ = 3
"""Only so many hypotheses are searched for misspelt and unlisted names, which is slow."""


def typed_hypothesis(text: str) -> list[Hypothesis]:
    """Typed text as an n-best of one."""
    if len(text) > MAX_TEXT_LENGTH or len(words := normalise(text)) > MAX_TEXT_WORDS:
        raise SpidgetError(
            f"text is limited to {MAX_TEXT_LENGTH} characters and {MAX_TEXT_WORDS} words"
        )
    return [Hypothesis(text.strip(), words, 0.0, 1.0, origin="typed")] if text.strip() else []


class Matcher:
    def __init__(
        self,
        listeners: Sequence[Listener],
        sources: Mapping[str, SlotSource],
        settings: SettingsShape,
        now: datetime,
    ) -> None:
        self._reader = PhraseReader(listeners, sources, settings.max_intent_distance, now)
        self._settings = settings

    def understand(self, n_best: Sequence[Hypothesis]) -> Understanding:
        if not n_best:
            return Understanding(n_best, rejection="noInput")
        searched = n_best[:1] if self._settings.slot_matching == "firstBest" else n_best
        best = self._by_phrases(n_best, searched)
        if best and (best.refusals or best.verdict is not Verdict.REJECT):
            return best
        unheard = best if best and best.acceptance < self._settings.reject_below else None
        words = n_best[0].words
        leftover = leftover_at(words, [at for at, word in enumerate(words) if word != UNKNOWN])
        rejected = Understanding(n_best, rejection="noMatch", leftover=leftover, doubted=unheard)
        return self._with_unlisted(rejected, searched)

    def _by_phrases(
        self, n_best: Sequence[Hypothesis], searched: Sequence[Hypothesis]
    ) -> Understanding | None:
        best = self._judge(n_best, self._readings(searched, fuzzy=False))
        typed_loosely = best and n_best[0].is_typed and best.acceptance < tuning.SURELY_TYPED
        if not best or typed_loosely or best.acceptance < self._settings.reject_below:
            near = self._judge(n_best, self._readings(searched[:_CLOSELY_READ], fuzzy=True))
            if near and (not best or typed_loosely or near.acceptance > best.acceptance):
                return near
        return best

    def _with_unlisted(
        self, rejected: Understanding, searched: Sequence[Hypothesis]
    ) -> Understanding:
        # Words that were heard clearly, or else the recognizer's own report of an unlisted name.
        clear = [h for h in searched[:_CLOSELY_READ] if h.confidence > tuning.CLEARLY_HEARD]
        for hypothesis in clear + [h for h in searched if h.is_unlisted]:
            if reading := self._reader.read_unlisted(hypothesis):
                values = {slot: reading.value(slot) for slot in reading.mentions}
                known = {s: FilledSlot(v, 1.0) for s, v in values.items() if v is not None}
                verdict = Verdict.ACT if reading.account.is_settled else Verdict.ASK_IF_MEANT
                meant = Understanding(
                    rejected.n_best, reading.listener, known, verdict=verdict,
                    leftover=reading.account.leftover,
                )  # fmt: skip
                return replace(
                    rejected, rejection="unlisted", unlisted=reading.unlisted, meant=meant,
                    leftover=meant.leftover + normalise(" ".join(reading.unlisted.values())),
                )  # fmt: skip
        return rejected

    def _readings(self, hypotheses: Sequence[Hypothesis], fuzzy: bool) -> list[Reading]:
        readings: list[Reading] = []
        for hypothesis in (h for h in hypotheses if not h.is_unlisted):
            if readings and hypothesis.score < max(r.score for r in readings) - tuning.RIVAL_MARGIN:
                break
            if reading := self._reader.read(hypothesis, fuzzy):
                readings.append(reading)
        # "Volume two ten" is out of range, but sounds just like "volume to ten".
        allowed = [r.hypothesis.words for r in readings if not r.refusals]
        readings = [
            r
            for r in readings
            if not r.refusals or not any(sound_alike(r.hypothesis.words, w) for w in allowed)
        ]
        return sorted(readings, key=lambda reading: -reading.score)

    def _judge(self, n_best: Sequence[Hypothesis], readings: list[Reading]) -> Understanding | None:
        if not readings:
            return None
        best = readings[0]
        slots, evidence = weigh(readings, n_best, self._settings.confirm_below)
        refused = tuple(word for slot in best.refusals for word in best.words(slot))
        leftover = tuple(word for word in evidence.account.leftover if word != UNKNOWN)
        understood = Understanding(
            n_best, best.listener, slots, best.utterance({n: s.value for n, s in slots.items()}),
            evidence.confidence, evidence.acceptance, best.alignment,
            decide(evidence, self._settings), leftover,
        )  # fmt: skip
        if not refused or understood.verdict is Verdict.REJECT:
            return understood
        return Understanding(
            n_best, acceptance=evidence.acceptance, rejection="noMatch", refusals=best.refusals,
            leftover=leftover + refused, meant=understood,
        )  # fmt: skip
