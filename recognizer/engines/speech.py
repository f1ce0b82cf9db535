"""The front end: takes a recording to the speech that the networks hear."""

import math
from dataclasses import replace

import numpy as np

from recognizer import tuning
from recognizer.networks.encoder import SAMPLES_PER_FRAME
from recognizer.search.settings import SearchSettings
from recognizer.sound.audio import RATE
from recognizer.sound.front_end import is_noisy, normalise_snr, subtract_noise
from recognizer.sound.silero import CHUNK
from recognizer.sound.voice_activity import Speech, find_speech

_GRID = math.lcm(CHUNK, SAMPLES_PER_FRAME)


def speech_in(samples: np.ndarray, settings: SearchSettings) -> Speech | None:
    """Return the speech alone, at the usual level and with less noise. None if there is none."""
    delay = _delay_to_grid(samples)
    is_bare_word = 3 * CHUNK <= len(samples) < tuning.BARE_WORD * RATE
    if is_bare_word:  # With no pause in it, the word itself would be taken for the noise.
        margin = tuning.SPEECH_LEAD_IN * CHUNK
        speech = find_speech(np.pad(samples, (delay := delay + margin, margin)))
    else:
        speech = _cut_out(samples, delay, settings) if len(samples) >= 3 * CHUNK else None
    speech = speech and replace(speech, delay=delay)
    is_short = speech and len(speech.samples) < tuning.SHORT_SPEECH * RATE
    # The networks miss the first and last sound of a word that fills its recording.
    return speech.with_margins(tuning.SHORT_SPEECH_MARGIN) if speech and is_short else speech


def _cut_out(samples: np.ndarray, delay: int, settings: SearchSettings) -> Speech | None:
    # A moment of silence before a crowd would make its murmur look like one voice.
    samples = np.pad(samples, (delay, 0), "reflect" if is_noisy(samples) else "constant")
    if settings.snr_normalisation:
        samples = normalise_snr(samples)
    subtracting = settings.spectral_subtraction and is_noisy(samples)
    enhanced = subtract_noise(samples) if subtracting else None
    return find_speech(samples, enhanced, settings.crowd_trimming)


def _delay_to_grid(samples: np.ndarray) -> int:
    """Return how many samples to put in front, so that the loudest begins a chunk and a frame.

    The networks' scores move with where their frames fall. This way the frames fall on the same
    places of the speech, whenever the recording began.
    """
    return -int(np.abs(samples).argmax()) % _GRID if len(samples) else 0
