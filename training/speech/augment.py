"""Makes clean speech sound like a room, a car or a telephone."""

import io
from pathlib import Path

import numpy as np
import soundfile
import soxr
from scipy import fft
from scipy.signal import butter, fftconvolve, lfilter

from evaluation_ui.noise import mix

RATE = 16000
_ROOMS = (
    "Basement", "DomesticLivingRoom", "EmptyApartmentBedroom", "PurnodesRailroadTunnel",
    "SaintLawrenceChurchMolenbeekWersbeekBelgium",
)  # fmt: skip
"""The responses of Reverb.js that are in the public domain."""
_CODECS = ("PCM_16", "ULAW", "ULAW", "GSM610", "G721_32")
Random = np.random.Generator


def _read(path: Path) -> np.ndarray:
    samples, rate = soundfile.read(path, dtype="float32", always_2d=True)
    return soxr.resample(samples.mean(axis=1), rate, RATE)


def _unit(samples: np.ndarray) -> np.ndarray:
    return samples / (samples.std() + 1e-6)


def _recolour(samples: np.ndarray, spread_db: float, tilt_db: float, random: Random) -> np.ndarray:
    """Apply a smooth random equaliser, with a tilt from the lowest to the highest band."""
    size = fft.next_fast_len(len(samples), real=True)
    gains_db = random.normal(0, spread_db, 9) + np.linspace(0, tilt_db, 9)
    gain = np.interp(fft.rfftfreq(size, 1 / RATE), np.geomspace(30, 8000, 9), 10 ** (gains_db / 20))
    spectrum = fft.rfft(samples.astype(np.float32), size) * gain.astype(np.float32)
    return fft.irfft(spectrum, size)[: len(samples)]


def _reverberate(samples: np.ndarray, random: Random) -> np.ndarray:
    length = int(random.uniform(0.1, 0.7) * RATE)
    response = random.normal(size=length) * 10 ** (-3 * np.arange(length) / length)
    response[: random.integers(20, 200)] = 0
    response *= 10 ** (random.uniform(-14, 3) / 20) / np.linalg.norm(response)
    response[0] = 1
    return fftconvolve(samples.astype(np.float32), response.astype(np.float32))[: len(samples)]


def _telephone(samples: np.ndarray, random: Random) -> np.ndarray:
    narrow = soxr.resample(samples, RATE, 8000)
    if random.random() < 0.5:
        narrow = lfilter(*butter(2, (300, 3400), "bandpass", fs=8000), narrow)
    line, codec = io.BytesIO(), _CODECS[random.integers(len(_CODECS))]
    narrow = narrow * random.uniform(0.05, 0.8) / (np.abs(narrow).max() + 1e-9)
    soundfile.write(line, narrow, 8000, codec, format="WAV")
    line.seek(0)
    with soundfile.SoundFile(line) as coded:
        return soxr.resample(coded.read(len(narrow), "float32"), 8000, RATE)


class Augmenter:
    def __init__(self, data: Path, talkers: list[Path]) -> None:
        self._household = [_read(p) for p in sorted(data.glob("wids_tutorial/data/_back*/*.wav"))]
        events = [*sorted(data.glob("ESC-10/*/*.ogg")), *sorted(data.glob("sonic-pi/*.flac"))]
        self._events = [np.trim_zeros(_read(path)) for path in events]
        self._talkers = [_unit(_read(path)) for path in talkers]
        rooms = (_read(data / f"Reverb.js/Library/{name}.wav") for name in _ROOMS)
        self._rooms = [room[np.abs(room).argmax() :][:RATE] for room in rooms]

    def degrade(self, speech: np.ndarray, random: Random, noisy: float = 0.68) -> np.ndarray:
        """`noisy` is the chance of loud noise."""
        if random.random() < 0.5:
            speech = _recolour(speech, 4, random.uniform(-8, 8), random)
        if (room := random.random()) < 0.3:
            speech = (_reverberate if room < 0.12 else self._in_a_room)(speech, random)
        if random.random() < noisy:
            noise, lowest_snr = self.noise(len(speech), random)
            snr = random.triangular(lowest_snr, lowest_snr + 3, lowest_snr + 24)
            speech = mix(speech, noise, snr, random)
        elif random.random() < 0.8:
            speech = mix(speech, self._hum(len(speech), random), random.uniform(25, 60), random)
        if random.random() < 0.24:
            speech = _telephone(speech, random)
        speech = speech / (np.abs(speech).max() + 1e-9)
        if random.random() < 0.04:
            speech = np.clip(speech * random.uniform(1.5, 4), -1, 1)
        return (speech * random.uniform(0.3, 0.7)).astype(np.float32)

    def _in_a_room(self, speech: np.ndarray, random: Random) -> np.ndarray:
        """A real response, with the room's size, damping and distance varied."""
        room = self._rooms[random.integers(len(self._rooms))]
        room = soxr.resample(room, RATE * random.uniform(0.8, 1.25), RATE, "QQ")
        room = room * 10 ** (-3 * np.arange(len(room)) / (random.uniform(0.2, 1.2) * RATE))
        room[:40] = 0
        room *= 10 ** (random.uniform(-14, 3) / 20) / np.linalg.norm(room)
        room[0] = 1
        return fftconvolve(speech.astype(np.float32), room.astype(np.float32))[: len(speech)]

    def noise(self, length: int, random: Random) -> tuple[np.ndarray, float]:
        """Some noise, and the lowest SNR at which speech in it can still be followed."""
        kind = random.random()
        if kind < 0.3:
            count = random.integers(4, 14)
            talkers = (self._stretch(self._talkers, length, random) for _ in range(count))
            return sum(talkers, np.zeros(length)), 1
        if kind < 0.48:
            return self._rumble(length, random), -5
        if kind < 0.58:
            return self._hum(length, random), -3
        if kind < 0.7:
            noise = self._clatter(length, random)
        else:
            noise = self._stretch(self._household if kind < 0.85 else self._events, length, random)
        noise = _unit(_recolour(noise, 4, 0, random))
        if random.random() < 0.6:
            noise += random.uniform(0.1, 1) * self._hum(length, random)
        return noise, 0

    @staticmethod
    def _stretch(clips: list[np.ndarray], length: int, random: Random) -> np.ndarray:
        clip = clips[random.integers(len(clips))]
        speed = random.uniform(0.8, 1.25)
        indices = random.integers(len(clip)) + np.arange(int(length * speed) + 8)
        looped = clip.take(indices, mode="wrap")
        return soxr.resample(looped, RATE * speed, RATE, "QQ")[:length]

    @staticmethod
    def _hum(length: int, random: Random) -> np.ndarray:
        """Steady or slowly swelling noise, from hiss down to rumble."""
        noise = _recolour(random.normal(size=length), 5, random.uniform(-55, 0), random)
        swell = random.uniform(random.uniform(0.2, 1), 1, length // 6000 + 2)
        return _unit(noise * np.interp(np.arange(length) / 6000, range(len(swell)), swell))

    @staticmethod
    def _rumble(length: int, random: Random) -> np.ndarray:
        """Steady noise that falls off above a low pitch, as in a vehicle or beside a fan."""
        corner = random.uniform(60, 500)
        noise = lfilter(*butter(1, corner, fs=RATE), random.normal(size=length))
        noise = _unit(_recolour(noise, 3, random.uniform(-10, 5), random))
        if random.random() < 0.5:  # A motor.
            pitch = random.uniform(25, 130) * np.linspace(1, random.uniform(0.8, 1.25), length)
            phase = (2 * np.pi * np.cumsum(pitch) / RATE).astype(np.float32)
            overtones = (random.random() * np.sin(n * phase) / n for n in range(1, 9))
            noise += random.uniform(0, 1.2) * sum(overtones)
        return noise

    @staticmethod
    def _clatter(length: int, random: Random) -> np.ndarray:
        """Knocks and ringing impacts."""
        noise = np.zeros(length + RATE)
        for _ in range(1 + random.poisson(random.uniform(1, 8) * length / RATE)):
            time = np.arange(int(random.uniform(0.03, 0.4) * RATE), dtype=np.float32) / RATE
            hit = random.normal(size=len(time)) * np.exp(-time * random.uniform(30, 300))
            for pitch in random.uniform(300, 7500, random.integers(6)).tolist():
                hit += (
                    random.random()
                    * np.sin(2 * np.pi * pitch * time)
                    * np.exp(-5 * time / time[-1])
                )
            start = random.integers(length)
            noise[start : start + len(hit)] += hit * random.lognormal(0, 0.8)
        return _reverberate(noise[:length], random)
