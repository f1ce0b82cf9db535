"""Listens to a stream of chunks for wake words."""

from collections.abc import Sequence
from typing import NamedTuple

from recognizer.engines.neural import shared_recognizer
from recognizer.languages.language import SpokenLanguage
from recognizer.sound.audio import RATE
from recognizer.sound.intake import Chunk
from recognizer.sound.silero import CHUNK
from recognizer.wake import tuning
from recognizer.wake.evidence import WakeCandidate, WakeJudge, WakeWord
from recognizer.wake.glances import Glances
from recognizer.wake.windows import SpeechWindows, Window


class Detection(NamedTuple):
    text: str
    seconds: float
    """Where in the stream the wake word ended."""
    age: int
    """The chunks since it began."""
    following: list[Chunk]
    """What has been heard since."""
    is_sure: bool
    """If not, it counts only if what follows is surely a command."""


def threshold_of(sensitivity: float) -> float:
    return tuning.THRESHOLD + (0.5 - sensitivity) * tuning.SENSITIVITY_RANGE


def _may_begin_a_command(candidate: WakeCandidate, threshold: float) -> bool:
    """Speech after a word speaks against it, unless that speech is the command."""
    charge = tuning.WEIGHTS["speech after"] * candidate.evidence["speech after"]
    return candidate.runs_on and candidate.odds - charge > threshold - tuning.DOUBT


class Spotter:
    def __init__(
        self,
        texts: Sequence[str],
        language: SpokenLanguage,
        sensitivity: float,
        at_once: bool = False,
    ) -> None:
        """With `at_once`, a clear wake word is reported as it ends, for several times the CPU."""
        self._words = [WakeWord.of(text, language) for text in texts]
        self._threshold = threshold_of(sensitivity)
        self._judge = WakeJudge(*shared_recognizer(None).networks)
        longest = max(len(said) for word in self._words for said in word.pronunciations)
        self._windows = SpeechWindows(max(tuning.WINDOW, tuning.WINDOW_PER_PHONE * longest))
        self._glances = Glances(self._judge, self._words, self._windows) if at_once else None

    def add(self, chunk: Chunk) -> Detection | None:
        found = self._search(self._windows.add(chunk))
        return found if found and found.is_sure else self._glance() or found

    def flush(self) -> Detection | None:
        """Search what is left, when no more audio will come."""
        return self._search(self._windows.flush())

    def forget(self) -> None:
        """What has been heard so far is dealt with, and must not wake again."""
        self._windows.forget(before=self._windows.count * CHUNK)

    def _search(self, window: Window | None) -> Detection | None:
        if not window:
            return None
        phones = self._judge.phones_of(window)
        candidates = filter(None, (self._judge.candidate(w, window, phones) for w in self._words))
        if not (best := max(candidates, key=lambda candidate: candidate.odds, default=None)):
            return None
        is_sure = best.odds > self._threshold
        if not is_sure and not _may_begin_a_command(best, self._threshold):
            return None
        return self._detection(best, is_sure)

    def _glance(self) -> Detection | None:
        candidates = self._glances.candidates() if self._glances else []
        best = max(candidates, key=lambda candidate: candidate.odds, default=None)
        if not best or best.odds <= self._threshold + tuning.GLANCE_MARGIN:
            return None
        return self._detection(best, is_sure=True)

    def _detection(self, best: WakeCandidate, is_sure: bool) -> Detection:
        if is_sure:
            self._windows.forget(before=best.end)
        count, recent = self._windows.count, list(self._windows.recent)
        following = recent[max(round(best.end / CHUNK) - count + len(recent), 0) :]
        age = count - best.start // CHUNK
        return Detection(best.word.text, best.spoken_until / RATE, age, following, is_sure)
