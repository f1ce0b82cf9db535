"""Synthetic speech by Piper's neural voices, which come from their publisher at first use."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import soxr

from recognizer.sound.audio import RATE
from recognizer.support.runtime import open_network

PIPER = ("en_US-ljspeech-medium", "en_US-john-medium", "en_GB-cori-high")


@cache
def _voice(name: str) -> Any:
    from huggingface_hub import hf_hub_download
    from piper import PiperVoice

    locale, speaker, quality = name.split("-")
    path = f"{locale[:2]}/{locale}/{speaker}/{quality}/{name}.onnx"
    files = [hf_hub_download("rhasspy/piper-voices", path + ending) for ending in ("", ".json")]
    voice = PiperVoice.load(*files)
    voice.session = open_network(Path(files[0]))  # Its own would spin on every core.
    return voice


def piper_speech(text: str, voice: str) -> np.ndarray:
    """Return samples at 16 kHz, with a fifth of a second of silence at each end."""
    chunks = list(_voice(voice).synthesize(text))
    samples = np.concatenate([chunk.audio_float_array for chunk in chunks])
    return np.pad(0.7 * soxr.resample(samples, chunks[0].sample_rate, RATE), RATE // 5)
