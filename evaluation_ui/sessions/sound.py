"""The sound of a take."""

import io

import numpy as np
import soundfile

from recognizer.sound.audio import RATE

ERASED = "This take may hold a secret, so its sound was erased."
_CLIPPED_SHARE = 0.001
_QUIET_PEAK = 0.01


def level_warning(samples: np.ndarray) -> str:
    magnitudes = np.abs(samples)
    if magnitudes.max(initial=0) < _QUIET_PEAK:
        return "Almost silent. Is the right microphone on?"
    if np.mean(magnitudes > 0.98) > _CLIPPED_SHARE:
        return "Clipped. Lower the gain, or move away from the microphone."
    return ""


def as_wav(samples: np.ndarray) -> bytes:
    wav = io.BytesIO()
    soundfile.write(wav, np.clip(samples, -1, 1), RATE, "PCM_16", format="WAV")
    return wav.getvalue()
