"""Further hearings of a close call, on synthetic speech."""

import math

import numpy as np
import pytest

from recognizer.engines.neural import shared_recognizer
from recognizer.networks.decoder import Decoding
from recognizer.ranking.candidates import CandidatePool
from recognizer.ranking.close_calls import other_hearings, settle_close_call
from recognizer.ranking.transcriber import HeardSpeech
from recognizer.search.settings import SearchSettings
from recognizer.search.word_graph import Segment, words_of
from recognizer.sound.voice_activity import Speech
from tests.support import ENGLISH, speech


def hear(samples):
    encoder, phone_model, decoder = shared_recognizer(None).networks
    features = encoder.encode(samples)
    heard = HeardSpeech(phone_model.score(features), Decoding(decoder, features), ENGLISH)
    return CandidatePool(heard, {}, SearchSettings())


@pytest.mark.parametrize(
    ("seconds", "noisy", "count"), [(1, False, 2), (2, False, 1), (5, False, 0), (5, True, 3), (20, True, 0)]
)  # fmt: skip
def test_the_time_for_further_hearings_is_bounded(seconds, noisy, count):
    samples = np.zeros(seconds * 16000, np.float32)
    found = Speech(samples, np.arange(1), samples if noisy else None)
    assert len([*other_hearings(found, len)]) == count


def test_another_hearing_can_overturn_the_first(monkeypatch):
    monkeypatch.setattr("recognizer.tuning.CLOSE_CALL", 100.0)
    pool = hear(speech("window"))
    for word in ("window", "table"):
        pool.add((Segment(None, (word,)),), 0.0)
    pool.score_texts(math.inf)
    first = pool.ranked()[0]
    settle_close_call(pool, (hear(speech("table", voice)) for voice in ("rms", "slt", "awb")))
    best = pool.ranked()[0]
    assert (words_of(first.path), words_of(best.path)) == (("window",), ("table",))
    assert best.score == pytest.approx(first.score)
