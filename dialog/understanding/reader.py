"""Goes through the n-best for a reading, and has it judged."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from dialog import tuning
from dialog.languages.language import Language
from dialog.model.talk_model import Expectation, TalkModel
from dialog.slots.source import SlotSource
from dialog.slots.typed_slot import TypedSlot
from dialog.understanding.decision import Verdict
from dialog.understanding.phrases.reader import PhraseReader
from dialog.understanding.reading import Reading
from dialog.understanding.result import Understanding
from dialog.understanding.slot_matcher import SlotMatcher
from dialog.understanding.weighing import judge
from dialog.understanding.words.account import leftover_at
from dialog.understanding.words.dropped_words import score_by_audio
from recognizer.errors import SpidgetError
from recognizer.languages.words import UNKNOWN, Words
from recognizer.ranking.results import Hypothesis

MAX_TEXT_LENGTH = 2000
MAX_TEXT_WORDS = 200
_CLOSELY_READ = 3
"""Only so many hypotheses are searched for misspelt names or read by meaning, which is slow."""


def typed_hypothesis(text: str, language: Language) -> list[Hypothesis]:
    """Return typed text as an n-best of one."""
    if len(text) > MAX_TEXT_LENGTH or len(words := language.normalise(text)) > MAX_TEXT_WORDS:
        raise SpidgetError(
            f"text is limited to {MAX_TEXT_LENGTH} characters and {MAX_TEXT_WORDS} words"
        )
    return [Hypothesis(text.strip(), words, 0.0, 1.0, origin="typed")] if text.strip() else []


class Matcher:
    def __init__(
        self,
        model: TalkModel,
        expectations: Sequence[Expectation],
        sources: Mapping[str, SlotSource],
        now: datetime,
    ) -> None:
        self._model, self._settings = model, model.settings
        self._reader = PhraseReader(expectations, sources, model, now)
        self._has_lists = not all(isinstance(source, TypedSlot) for source in sources.values())

    def understand(self, n_best: Sequence[Hypothesis]) -> Understanding:
        if not n_best:
            return Understanding(n_best, rejection="noInput")
        searched = n_best[:1] if self._settings.slot_matching == "firstBest" else n_best
        reading, phrased = self._by_phrases(n_best, searched)
        if phrased and phrased.verdict is Verdict.ACT:
            return phrased.judged()
        unlisted = (
            None if _holds(phrased) or not self._has_lists else self._unlisted(n_best, searched)
        )
        meant = self._by_meaning(n_best, searched, reading, phrased)
        # "Play something else" is no unlisted station, if the model has a command for it.
        whole = meant and _holds(meant) and not (meant.unlisted or meant.missing or meant.leftover)
        best = unlisted if unlisted and not whole else _preferred(reading, phrased, meant)
        if best and _holds(best):
            return best.judged()
        words = n_best[0].words
        leftover = leftover_at(
            words, [at for at, word in enumerate(words) if word != UNKNOWN], self._model.language
        )
        unheard = phrased if phrased and phrased.acceptance < self._settings.reject_below else None
        return Understanding(
            n_best, rejection="noMatch", leftover=leftover, doubted=unheard,
            matcher=meant.matcher if meant else "phrases", nearest=meant.nearest if meant else (),
        )  # fmt: skip

    def slots_in(self, words: Words) -> SlotMatcher:
        return self._reader.slots_in(words)

    def is_a_command(self, hypothesis: Hypothesis) -> bool:
        """Whether a phrase accounts for every word."""
        reading = self._reader.read(hypothesis)
        return bool(
            reading and reading.account.is_settled and reading.expectation.role == "command"
        )

    def _by_phrases(
        self, n_best: Sequence[Hypothesis], searched: Sequence[Hypothesis]
    ) -> tuple[Reading, Understanding] | tuple[None, None]:
        exact = self._readings(searched, fuzzy=False)
        best = judge(exact, n_best, self._settings) if exact else None
        typed_loosely = best and n_best[0].is_typed and best.acceptance < tuning.SURELY_TYPED
        in_doubt = not best or typed_loosely or best.acceptance < self._settings.reject_below
        if (
            in_doubt
            and self._has_lists
            and (loose := self._readings(searched[:_CLOSELY_READ], True))
        ):
            near = judge(loose, n_best, self._settings)
            if (
                not best
                or (typed_loosely and not exact[0].before_repair)
                or (near.acceptance > best.acceptance)
            ):
                return loose[0], near
        return (exact[0], best) if best else (None, None)

    def _readings(self, hypotheses: Sequence[Hypothesis], fuzzy: bool) -> list[Reading]:
        readings: list[Reading] = []
        for hypothesis in (h for h in hypotheses if not h.is_unlisted):
            if readings and hypothesis.score < max(r.score for r in readings) - tuning.RIVAL_MARGIN:
                break
            if reading := self._reader.read(hypothesis, fuzzy):
                readings.append(self._for_language(reading))
        # "Volume two ten" is out of range, but sounds just like "volume to ten".
        allowed = [r.hypothesis.words for r in readings if not r.refusals]
        readings = [
            r
            for r in readings
            if not r.refusals
            or not any(self._model.language.sound_alike(r.hypothesis.words, w) for w in allowed)
        ]
        return sorted(readings, key=lambda reading: -reading.score)

    def _for_language(self, reading: Reading) -> Reading:
        """Only English spelling can be judged. In other languages, all but a phrase is a guess."""
        if self._model.language.can_judge_spelling:
            return reading
        is_misspelt = any(mention.similarity < 1 for mention in reading.mentions.values())
        is_exact = not (reading.distance or reading.likelihood or is_misspelt)
        return reading if is_exact else replace(reading, is_guess=True)

    def _unlisted(
        self, n_best: Sequence[Hypothesis], searched: Sequence[Hypothesis]
    ) -> Understanding | None:
        # Words that were heard clearly, or else the recognizer's own report of an unlisted name.
        clear = [h for h in searched[:_CLOSELY_READ] if h.confidence > tuning.CLEARLY_HEARD]
        for hypothesis in clear + [h for h in searched if h.is_unlisted]:
            if reading := self._reader.read_unlisted(hypothesis):
                sure = replace(reading, hypothesis=replace(hypothesis, confidence=1.0, spans=()))
                return judge([sure], n_best, self._settings)
        return None

    def _by_meaning(
        self,
        n_best: Sequence[Hypothesis],
        searched: Sequence[Hypothesis],
        phrased: Reading | None,
        judged: Understanding | None,
    ) -> Understanding | None:
        reader = self._reader
        active = [x.command for x in reader.expectations if x.command and x.role == "command"]
        free = self._model.reads_meaning and any(c.shape.free_wording for c in active)
        # A phrase that was merely hard to hear would mean the same, however it is read.
        only_unclear = judged and judged.verdict is Verdict.ASK_IF_HEARD
        hypotheses = [h for h in searched if not h.is_unlisted and UNKNOWN not in h.words]
        if not free or not hypotheses or (only_unclear and not any(h.wording_cost for h in n_best)):
            return None
        from dialog.understanding.meaning.reader import MeaningReader  # Late: it loads a network.

        meanings = MeaningReader(self._model, active)
        whole = [phrased.expectation.command] if phrased and not phrased.account.unsaid else []
        if _is_one_word(
            hypotheses[0], self._model.language
        ):  # Further words would be its rivals' own invention.
            hypotheses = [h for h in hypotheses if _is_one_word(h, self._model.language)]
        likeliest = sorted(hypotheses, key=score_by_audio, reverse=True)[:_CLOSELY_READ]
        found = [meanings.read(h, reader.slots_in(h.words, fuzzy=True), whole) for h in likeliest]
        found = [[*map(self._for_language, readings)] for readings in found]
        # A bare name is too little to go on, where other words were more likely said.
        found[1:] = [
            readings for readings in found[1:] if readings and not readings[0].is_bare_name
        ]
        found = sorted(filter(None, found), key=lambda readings: -readings[0].score)
        if not found:
            return None
        best = judge([readings[0] for readings in found], n_best, self._settings)
        others = (judge([reading], n_best, self._settings) for reading in found[0][1:])
        rivals = [one for one in others if _holds(one) and one.judged().expectation]
        if best.verdict is Verdict.REJECT and rivals:  # It was the opposite of what was said.
            return rivals[0]
        rivals = [
            one for one in rivals if one.utterance != best.utterance and _deed(one) != _deed(best)
        ]
        return replace(best, rivals=tuple(rivals[:1])) if best.verdict is not Verdict.ACT else best


def _is_one_word(hypothesis: Hypothesis, language: Language) -> bool:
    return sum(word not in language.words.hesitations for word in hypothesis.words) == 1


def _deed(understood: Understanding) -> object:
    """Two spidgets may word the same command."""
    return understood.expectation and understood.expectation.intent, understood.values


def _holds(understood: Understanding | None) -> bool:
    return understood is not None and understood.verdict is not Verdict.REJECT


def _preferred(
    reading: Reading | None, phrased: Understanding | None, meant: Understanding | None
) -> Understanding | None:
    """Between the two matchers, where the phrases left a doubt."""
    if not reading or not phrased or not _holds(phrased):
        return meant
    if meant is None or reading.expectation.role != "command":
        return phrased
    if meant.verdict is Verdict.ACT and not meant.unlisted:
        # Words that the phrases heard only faintly are no surer for being read by meaning.
        unclear = (
            phrased.verdict is Verdict.ASK_IF_HEARD and meant.expectation is phrased.expectation
        )
        return phrased if unclear and meant.slots.keys() == phrased.slots.keys() else meant
    faint = (
        phrased.acceptance < tuning.CLEARLY_HEARD and meant.expectation is not phrased.expectation
    )
    return meant if reading.account.unsaid or (faint and _holds(meant)) else phrased
