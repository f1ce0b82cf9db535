"""Test data, synthetic speech and noise for the benchmarks."""

import hashlib
import os
import random
import subprocess
from pathlib import Path

import numpy as np
import soundfile

from benchmarks.sets.piper import PIPER, piper_speech
from recognizer.sound.audio import RATE, read_audio
from spidget.voices import FLITE_VOICES, synthesise
from training.speech.corpora import librispeech

ROOT = Path(__file__).parents[2]
SHARED = Path(os.environ.get("SPIDGET_SHARED", ROOT.parent / "shared"))
WORK = ROOT / "results" / "benchmarks"

FLITE = FLITE_VOICES[:4]
FESTIVAL = ("ked_diphone", "cmu_us_slt_arctic_hts")


def lines_of(relative: str) -> list[str]:
    return (SHARED / "data" / relative).read_text("utf-8").splitlines()


def census_names(count: int, seed: int) -> list[str]:
    """First names and surnames drawn evenly, so most surnames are rare."""
    chance, names = random.Random(seed), dict[str, None]()
    first, last = lines_of("lists/first-names.txt"), lines_of("lists/surnames.txt")
    while len(names) < count:
        names[f"{chance.choice(first)} {chance.choice(last)}"] = None
    return list(names)


def work_file(name: str, text: str | None = None) -> Path:
    path = WORK / name
    path.parent.mkdir(parents=True, exist_ok=True)
    if text is not None:
        path.write_text(text, "utf-8")
    return path


def spoken(text: str, voice: str) -> Path:
    """A file of synthetic speech. It is made once and kept."""
    path = work_file(f"speech/{voice}-{hashlib.sha1(text.encode()).hexdigest()[:16]}.wav")
    if not path.exists():
        draft = path.with_suffix(f".{os.getpid()}.part")
        if voice in FESTIVAL:
            command = ["text2wave", "-eval", f"(voice_{voice})", "-F", str(RATE), "-o", str(draft)]
            subprocess.run(command, input=text.encode(), check=True)
        else:
            samples = piper_speech(text, voice) if voice in PIPER else synthesise(text, voice)
            soundfile.write(draft, samples, RATE, format="WAV")
        draft.replace(path)
    return path


def babble(data: Path) -> Path:
    """The ten LibriSpeech speakers whom training has not heard, all at once and equally loud."""
    path = work_file("babble.wav")
    if not path.exists():
        talkers: dict[str, list[Path]] = {}
        for recording in librispeech(data):
            if recording.split == "test":
                talkers.setdefault(recording.speaker, []).append(recording.path)
        if not talkers:
            raise SystemExit("--data must hold the corpora that docs/training.md lists")
        voices = [np.concatenate([*map(read_audio, files[:30])]) for files in talkers.values()]
        noise = np.sum([np.resize(voice / voice.std(), 90 * RATE) for voice in voices], axis=0)
        soundfile.write(path, noise / np.abs(noise).max() * 0.8, RATE)
    return path


def car_noise() -> Path:
    """Synthetic: road rumble that falls 6 dB an octave above 150 Hz, and an engine's hum."""
    path = work_file("car-noise.wav")
    if not path.exists():
        chance, time = np.random.default_rng(0), np.arange(60 * RATE) / RATE
        pitch = np.fft.rfftfreq(len(time), 1 / RATE)
        road = np.fft.irfft(np.fft.rfft(chance.normal(size=len(time))) / np.hypot(1, pitch / 150))
        phase = 2 * np.pi * np.cumsum(70 + 15 * np.sin(time / 3)) / RATE
        engine = sum(np.sin(n * phase) / n for n in range(1, 7))
        noise = road / road.std() + 0.4 * engine
        soundfile.write(path, noise / np.abs(noise).max() * 0.8, RATE)
    return path
