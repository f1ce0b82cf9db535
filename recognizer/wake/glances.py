"""Finds a wake word just as it ends, for a listener who loses the audio before the report.

The regular windows come at a pause, or else nearly a second apart. A glance is a short window
between them. Glances are rare until one holds the first half of a wake word, and then frequent.
"""

from collections.abc import Sequence

from recognizer.networks.phone_model import PhoneScores
from recognizer.wake import tuning
from recognizer.wake.evidence import WakeCandidate, WakeJudge, WakeWord
from recognizer.wake.spotting import spot
from recognizer.wake.windows import SpeechWindows


class Glances:
    def __init__(self, judge: WakeJudge, words: Sequence[WakeWord], windows: SpeechWindows) -> None:
        self._judge, self._words, self._windows = judge, words, windows
        self._begun: list[WakeWord] = []
        """The words that were under way at the last glance."""

    def candidates(self) -> list[WakeCandidate]:
        """The wake words that may have just ended. Call it after each chunk."""
        count = self._windows.count
        if count % tuning.BATCH:
            return []
        words = self._begun if count % tuning.GLANCE_HOP else self._words
        self._begun = []
        if not words or not (window := self._windows.latest()):
            return []
        phones = self._judge.phones_of(window)
        self._begun = [word for word in words if _has_begun(word, phones)]
        found = (self._judge.just_ended(word, window, phones) for word in self._begun)
        return [candidate for candidate in found if candidate]


def _has_begun(word: WakeWord, phones: PhoneScores) -> bool:
    """Whether the first half of the word fits somewhere near the end of the window."""
    scores = phones.scores[-tuning.BEGUN_WITHIN :]
    halves = {said[: (len(said) + 1) // 2] for said in word.pronunciations}
    return any(
        spot(scores, half, tuning.FRAME_COST).cost <= tuning.MISFIT_BEGUN * len(half)
        for half in halves
    )
