"""The one audio reader: any usual file or array becomes mono float samples at 16 kHz."""

import io
import logging
import os
import re
import shutil
import subprocess
from typing import Any, BinaryIO

import numpy as np
import soundfile
import soxr

from recognizer.errors import AudioError
from recognizer.sound import mp3, wav
from recognizer.sound.levels import best_channel

RATE = 16000
MAX_SECONDS = 600
_MAX_SAMPLES = 120_000_000
"""Over all channels: ten minutes of stereo at 96 kHz."""
_RATES = range(4000, 384_001)
_MAX_CHANNELS = 32
_MAX_UNSEEKABLE_BYTES = 500_000_000
"""Of a pipe or an MP3, which are read whole before they are decoded."""
_UNKNOWN_LENGTH = 2**62
_FFMPEG_CONTAINERS = {
    rb"....ftyp": ("mov", "M4A"),
    rb"\x1a\x45\xdf\xa3": ("matroska", "WebM"),
    rb"\xff[\xf0\xf1\xf8\xf9]": ("aac", "AAC"),
    rb"\x30\x26\xb2\x75": ("asf", "WMA"),
    rb"#!AMR": ("amr", "AMR"),
}
_HEADERLESS = (".raw", ".pcm", ".sln", ".ulaw", ".alaw")


class _Stream(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        """soundfile would seek after each read, which fails in a file of unknown length."""
        return False


def read_audio(
    source: str | os.PathLike[str] | bytes, name: str | None = None, max_seconds: int = MAX_SECONDS
) -> np.ndarray:
    """Read a file, given by its path or its content. No more than the limit is ever decoded."""
    name = name or ("audio" if isinstance(source, bytes) else os.fspath(source))
    try:
        if isinstance(source, bytes):
            return _read(io.BytesIO(source), source, name, max_seconds)
        with io.FileIO(os.fspath(source)) as raw, io.BufferedReader(raw) as file:
            raw.name = ""  # Or soundfile would go by the suffix, and not by the content.
            if file.seekable():
                return _read(file, source, name, max_seconds)
            return read_audio(_whole(file), name, max_seconds)
    except soundfile.LibsndfileError as error:
        raise AudioError(
            f"{name}: not audio, or damaged ({error.error_string.rstrip('. ')}). "
            "Use WAV, FLAC, Ogg, MP3 or M4A"
        ) from error
    except (OSError, ValueError) as error:
        raise AudioError(f"{name}: {getattr(error, 'strerror', None) or error}") from error


def _whole(file: BinaryIO) -> bytes:
    content = bytearray()
    while block := file.read(2**20):
        content += block
        if len(content) > _MAX_UNSEEKABLE_BYTES:
            raise ValueError(f"larger than the limit of {_MAX_UNSEEKABLE_BYTES // 10**6} MB")
    return bytes(content)


def _read(
    file: BinaryIO, source: str | os.PathLike[str] | bytes, name: str, max_seconds: int
) -> np.ndarray:
    if not (head := file.read(12)):
        raise ValueError("the file is empty")
    # Bare samples can look like the start of an MP3, and would then be read as noise.
    if name.lower().endswith(_HEADERLESS) and not head.startswith((b"RIFF", b"fLaC", b"OggS")):
        raise ValueError("raw samples do not tell their rate and format. Convert them to WAV")
    if tag := mp3.tag_length(head):
        file.seek(tag)
        head = file.read(12)
    for signature, container in _FFMPEG_CONTAINERS.items():
        if re.match(signature, head, re.S):
            return _read_with_ffmpeg(source, *container, name, max_seconds)
    file.seek(0)
    if head.startswith(b"\xff") or (tag and not head.startswith((b"fLaC", b"RIFF"))):
        file = io.BytesIO(mp3.with_true_length(_whole(file)))
    elif mended := wav.with_true_length(file):
        message = "%s: its header gives too short a length, so it is read to its end"
        logging.getLogger("spidget").warning(message, name)
        file = mended
    with _Stream(file) as sound:
        rate, channels = sound.samplerate, sound.channels
        if sound.frames < _UNKNOWN_LENGTH:
            check_size(sound.frames, channels, rate, name, max_seconds)
            return to_samples(sound.read(sound.frames, "float32", always_2d=True), rate, name)
        check_size(0, channels, rate, name)
        blocks: list[np.ndarray] = []
        while not blocks or len(blocks[-1]) == rate:
            blocks.append(sound.read(rate, "float32", always_2d=True))
            _check_unfinished(sum(map(len, blocks)), channels, rate, name, max_seconds)
        return to_samples(np.concatenate(blocks), rate, name)


def _read_with_ffmpeg(
    source: str | os.PathLike[str] | bytes, container: str, kind: str, name: str, max_seconds: int
) -> np.ndarray:
    if not shutil.which("ffmpeg"):
        raise AudioError(f"{name}: reading {kind} needs ffmpeg. Install it, or convert to WAV")
    content = source if isinstance(source, bytes) else b""
    location = "cache:pipe:0" if isinstance(source, bytes) else f"file:{os.fspath(source)}"
    # Naming the container keeps ffmpeg from following a playlist to other files or hosts.
    command = ["ffmpeg", "-v", "error", "-f", container, "-i", location, "-vn", "-ac", "2"]
    command += ["-t", str(max_seconds + 1), "-ar", str(RATE), "-f", "f32le", "pipe:1"]
    done = subprocess.run(command, input=content, capture_output=True, check=False)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise AudioError(f"{name}: ffmpeg cannot read it ({cause})")
    samples = np.frombuffer(done.stdout, "<f4").reshape(-1, 2)
    _check_unfinished(len(samples), 2, RATE, name, max_seconds)
    return to_samples(samples, RATE, name)


def _longest(channels: int, rate: int, max_seconds: int) -> int:
    return min(max_seconds * rate, _MAX_SAMPLES // channels)


def _check_unfinished(frames: int, channels: int, rate: int, name: str, max_seconds: int) -> None:
    if frames > (longest := _longest(channels, rate, max_seconds)):
        raise AudioError(f"{name}: too long, as the limit is {longest // rate} s")


def check_size(
    frames: int, channels: int, rate: int, name: str, max_seconds: int = MAX_SECONDS
) -> None:
    if rate not in _RATES:
        raise AudioError(f"{name}: a rate of {rate} Hz is outside {_RATES[0]} to {_RATES[-1]}")
    if not 1 <= channels <= _MAX_CHANNELS:
        raise AudioError(f"{name}: {channels} channels, and the limit is {_MAX_CHANNELS}")
    if frames > (longest := _longest(channels, rate, max_seconds)):
        raise AudioError(
            f"{name}: {frames / rate:.0f} s long, and the limit is {longest // rate} s"
        )


def to_samples(array: Any, rate: int, name: str = "audio") -> np.ndarray:
    """Convert integer or float samples, with a column or a row for each channel."""
    try:
        samples = np.asarray(array)
    except ValueError:
        raise AudioError(f"{name}: its rows differ in length") from None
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
