"""Weighs whether a wake word was said in a window.

The phone model proposes the place. The text decoder, which is much the better judge in noise,
then hears that place alone: with less noise, as recorded, and slowed down.
"""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import soxr

from recognizer.languages.language import SpokenLanguage
from recognizer.languages.phones import BLANK, Pronunciation
from recognizer.languages.words import Words
from recognizer.networks.decoder import Decoder, Decoding
from recognizer.networks.encoder import SAMPLES_PER_FRAME, Encoder
from recognizer.networks.phone_model import PhoneModel, PhoneScores
from recognizer.search.sentence_scoring import GivenSentence, score_sentences
from recognizer.search.written_forms import WrittenForms
from recognizer.sound.audio import RATE
from recognizer.sound.front_end import subtract_noise
from recognizer.wake import tuning
from recognizer.wake.spotting import Spot, spot
from recognizer.wake.windows import Window

_PRONUNCIATIONS = 6
_WORST_TEXT_SCORE = -60.0
_MOST_SPEECH = 1.5


class WakeWord(NamedTuple):
    text: str
    words: Words
    pronunciations: list[Pronunciation]
    language: SpokenLanguage

    @classmethod
    def of(cls, text: str, language: SpokenLanguage) -> "WakeWord":
        """Look up or guess how the text is said."""
        words = language.readings(text)[0]
        return cls(text, words, sorted(language.sounds_of(words))[:_PRONUNCIATIONS], language)


class WakeCandidate(NamedTuple):
    word: WakeWord
    start: int
    end: int
    """In samples since the stream began. Before a pause, it includes a margin of that."""
    spoken_until: int
    """The end with no margin, after which all sound belongs to the command."""
    evidence: Mapping[str, float]
    """By the names in `tuning.WEIGHTS`."""

    @property
    def odds(self) -> float:
        return _odds(self.evidence)

    @property
    def runs_on(self) -> bool:
        return self.evidence["speech after"] > tuning.NEIGHBOUR


def _odds(evidence: Mapping[str, float]) -> float:
    return sum(tuning.WEIGHTS[name] * value for name, value in evidence.items())


def levelled(samples: np.ndarray) -> np.ndarray:
    return samples * np.float32(0.5 / max(float(np.abs(samples).max()), 1e-4))


class WakeJudge:
    def __init__(self, encoder: Encoder, phone_model: PhoneModel, decoder: Decoder) -> None:
        self._encoder, self._phone_model, self._decoder = encoder, phone_model, decoder

    def phones_of(self, window: Window) -> PhoneScores:
        return self._phone_model.score(self._encoder.encode(levelled(window.samples)))

    def just_ended(
        self, word: WakeWord, window: Window, phones: PhoneScores
    ) -> WakeCandidate | None:
        """The word, if it ends shortly before the window does and its phones fit closely."""
        place, size = _best_spot(word, phones)
        is_fresh = len(phones.scores) - place.end <= tuning.ENDED_WITHIN
        fits = place.cost <= size * tuning.MISFIT_AFTER_PAUSE
        return self.candidate(word, window, phones) if is_fresh and fits else None

    def candidate(
        self, word: WakeWord, window: Window, phones: PhoneScores
    ) -> WakeCandidate | None:
        place, size = _best_spot(word, phones)
        early, late = place.start - tuning.OWN_BEFORE, place.end + tuning.OWN_AFTER
        if late >= len(phones.scores) and not window.is_paused:
            return None  # The next window will hold it whole.
        sounds, reach = 1 - np.exp(phones.symbols[:, BLANK]), tuning.SURROUNDINGS
        before = float(sounds[max(early - reach, 0) : max(early, 0)].sum())
        after = float(sounds[late : late + reach].sum())
        follows, runs_on = before > tuning.NEIGHBOUR, after > tuning.NEIGHBOUR
        after_pause = tuning.MISFIT_AFTER_PAUSE if runs_on else tuning.MISFIT_ALONE
        if place.cost > size * (tuning.MISFIT if follows else after_pause):
            return None
        first = early if follows else place.start - tuning.MARGIN
        last = late if runs_on else place.end + tuning.MARGIN
        stretch = slice(max(first, 0) * SAMPLES_PER_FRAME, last * SAMPLES_PER_FRAME)
        known = {
            "any": 1.0,
            "phones": size,
            "rarity": self._rarity(word),
            "speech before": min(before, _MOST_SPEECH),
            "speech after": min(after, _MOST_SPEECH),
        }
        misfits, texts = [place.cost], []
        for samples in _hearings(window.samples, stretch):
            features = self._encoder.encode(levelled(samples))
            misfits.append(_best_spot(word, self._phone_model.score(features))[0].cost)
            texts.append(self._text_score(word, features))
            evidence = known | {
                "misfit": float(np.median(misfits)),
                "mean text score": float(np.mean(texts)),
                "best text score": max(texts),
            }
            if _odds(evidence) < tuning.HOPELESS:
                return None
        end = _onset_after(place, sounds) if runs_on else last
        start, end, spoken_until = (
            window.start + min(SAMPLES_PER_FRAME * frame, len(window.samples))
            for frame in (place.start, end, min(end, late))
        )
        return WakeCandidate(word, start, end, spoken_until, evidence)

    def _rarity(self, word: WakeWord) -> float:
        """What the decoder charges for the words whatever it hears. Tokens rank by frequency."""
        tokens = self._decoder.tokens
        usual = [token for part in word.words for token in tokens.usual(f" {part.capitalize()}")]
        return sum(math.log(token) for token in usual if tokens.letters[token])

    def _text_score(self, word: WakeWord, features: np.ndarray) -> float:
        decoding = Decoding(self._decoder, features)
        forms = WrittenForms(word.words, set(word.words), decoding.tokens, word.language)
        sentence = GivenSentence(decoding, forms, 0.0)
        score_sentences(decoding, [sentence], -math.inf, math.inf)
        return max(sentence.result().score, _WORST_TEXT_SCORE)


def _best_spot(word: WakeWord, phones: PhoneScores) -> tuple[Spot, int]:
    """With the number of phones in the pronunciation that fits best."""
    return min(
        (spot(phones.scores, said, tuning.FRAME_COST), len(said)) for said in word.pronunciations
    )


def _onset_after(place: Spot, sounds: np.ndarray) -> int:
    """Where the next word begins: shortly before its first phone, but after our last."""
    following = place.end + 1 + int((sounds[place.end + 1 :].cumsum() > 0.5).argmax())
    return max(following - tuning.OWN_BEFORE, place.end + 1)


def _hearings(samples: np.ndarray, stretch: slice) -> Iterator[np.ndarray]:
    enhanced = subtract_noise(samples)[stretch]
    yield enhanced
    yield samples[stretch]
    yield soxr.resample(enhanced, RATE * tuning.SLOWED, RATE)
