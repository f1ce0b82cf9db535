"""The one audio reader: any usual file or array becomes mono float samples at 16 kHz."""

import io
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
import soxr

from recognizer.errors import AudioError
from recognizer.sound.levels import best_channel

RATE = 16000
MAX_SECONDS = 600
_MAX_SAMPLES = 120_000_000
"""Over all channels: ten minutes of stereo at 96 kHz."""
_RATES = range(4000, 384_001)
_MAX_CHANNELS = 32
_FFMPEG_CONTAINERS = {b"ftyp": "mov", b"\x1a\x45\xdf\xa3": "matroska"}


def read_audio(source: str | os.PathLike[str] | bytes, name: str | None = None) -> np.ndarray:
    """Read a file, given by its path or its content."""
    name = name or ("audio" if isinstance(source, bytes) else os.fspath(source))
    try:
        with io.BytesIO(source) if isinstance(source, bytes) else Path(source).open("rb") as file:
            head = file.read(12)
            if not head:
                raise AudioError(f"{name}: the file is empty")
            if container := _FFMPEG_CONTAINERS.get(head[4:8]) or _FFMPEG_CONTAINERS.get(head[:4]):
                return _read_with_ffmpeg(source, container, name)
            file.seek(0)
            with soundfile.SoundFile(file) as sound:
                check_size(sound.frames, sound.channels, sound.samplerate, name)
                samples = sound.read(sound.frames, dtype="float32", always_2d=True)
                return to_samples(samples, sound.samplerate, name)
    except soundfile.LibsndfileError as error:
        raise AudioError(
            f"{name}: not audio, or damaged ({error.error_string.rstrip('. ')}). "
            "Use WAV, FLAC, Ogg, MP3 or M4A"
        ) from error
    except (OSError, ValueError) as error:
        raise AudioError(f"{name}: {getattr(error, 'strerror', None) or error}") from error


def _read_with_ffmpeg(
    source: str | os.PathLike[str] | bytes, container: str, name: str
) -> np.ndarray:
    if not shutil.which("ffmpeg"):
        raise AudioError(f"{name}: reading M4A or WebM needs ffmpeg. Install it, or convert to WAV")
    content = source if isinstance(source, bytes) else b""
    location = "cache:pipe:0" if isinstance(source, bytes) else f"file:{os.fspath(source)}"
    # Naming the container keeps ffmpeg from following a playlist to other files or hosts.
    command = ["ffmpeg", "-v", "error", "-f", container, "-i", location, "-vn", "-ac", "2"]
    command += ["-t", str(MAX_SECONDS + 1), "-ar", str(RATE), "-f", "f32le", "pipe:1"]
    done = subprocess.run(command, input=content, capture_output=True, check=False)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise AudioError(f"{name}: ffmpeg cannot read it ({cause})")
    return to_samples(np.frombuffer(done.stdout, "<f4").reshape(-1, 2), RATE, name)


def check_size(frames: int, channels: int, rate: int, name: str) -> None:
    if rate not in _RATES:
        raise AudioError(f"{name}: a rate of {rate} Hz is outside {_RATES[0]} to {_RATES[-1]}")
    if not 1 <= channels <= _MAX_CHANNELS:
        raise AudioError(f"{name}: {channels} channels, and the limit is {_MAX_CHANNELS}")
    if frames > MAX_SECONDS * rate or frames * channels > _MAX_SAMPLES:
        limit = min(MAX_SECONDS, _MAX_SAMPLES // (rate * channels))
        raise AudioError(f"{name}: {frames / rate:.0f} s long, and the limit is {limit} s")


def to_samples(array: Any, rate: int, name: str = "audio") -> np.ndarray:
    """Convert integer or float samples, with a column or a row for each channel."""
    samples = np.asarray(array)
    if samples.dtype.kind not in "iuf" or samples.ndim not in (1, 2):
        raise AudioError(f"{name}: expected numbers in one or two dimensions")
    if not samples.size:
        return np.zeros(0, np.float32)
    channels = samples.reshape(len(samples), -1)
    if channels.shape[1] > _MAX_CHANNELS >= len(channels):
        channels = channels.T
    check_size(len(channels), channels.shape[1], rate, name)
    if not np.isfinite(channels).all():
        raise AudioError(f"{name}: some samples are NaN or infinite")
    peak = max(abs(float(channels.max())), abs(float(channels.min())))
    if samples.dtype.kind != "f" or peak > 16:
        channels = channels / max(peak, 32768 if samples.dtype.itemsize > 1 else 256)
    mono = np.ascontiguousarray(channels[:, best_channel(channels)], np.float32)
    mono = mono - mono.mean()
    return mono if rate == RATE else soxr.resample(mono, rate, RATE)
