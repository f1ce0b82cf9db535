"""Settles a close call by hearing the audio again, slower, quicker or with its noise left in.

The networks err otherwise on each form, so the mean of their scores is right more often.
"""

from collections.abc import Callable, Iterator

import numpy as np
import soxr

from recognizer import tuning
from recognizer.ranking.candidates import Candidate, CandidatePool
from recognizer.search.word_graph import DICTATION, Segment
from recognizer.sound.audio import RATE
from recognizer.sound.voice_activity import Speech


def other_hearings(
    speech: Speech, hear: Callable[[np.ndarray], CandidatePool]
) -> Iterator[CandidatePool]:
    """An empty pool for each other form, for as long as the time allows."""
    seconds = tuning.REHEARD_IN_QUIET if speech.raw is None else tuning.REHEARD_IN_NOISE
    slow, quick = RATE * tuning.SLOWED, RATE / tuning.SLOWED
    forms = [(speech.samples, slow), (speech.raw, RATE), (speech.samples, quick)]
    for samples, rate in forms:
        if samples is not None and (seconds := seconds - len(samples) / RATE) >= 0:
            yield hear(soxr.resample(samples, rate, RATE))


def has_real_rival(close: list[Candidate]) -> bool:
    """Whether a phrase leads, and has a rival that is not just another way to say it."""

    def slots(candidate: Candidate) -> list[Segment]:
        return [s for s in candidate.path if s.call and s.call.slot and s.call.source != DICTATION]

    best, *rivals = close
    is_phrase = all(not call or call.source != DICTATION for call, _ in best.path)
    return is_phrase and any(slots(rival) != slots(best) or not slots(best) for rival in rivals)


def settle_close_call(
    pool: CandidatePool, hearings: Iterator[CandidatePool], noisy: bool = False
) -> None:
    """In noise, any close call gets one more hearing."""
    paths = [candidate.path for candidate in pool.near_the_best(tuning.CLOSE_CALL)]
    heard = 1
    while len(close := pool.near_the_best(tuning.CLOSE_CALL)) > 1:
        wanted = (noisy and heard == 1) or has_real_rival(close)
        if not wanted or (other := next(hearings, None)) is None:
            break
        heard += 1
        pool.weigh_against(other, paths, 1 / heard)
