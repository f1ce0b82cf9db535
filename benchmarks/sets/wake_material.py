"""Real wake words, and hours of real speech and noise that hold none."""

import hashlib
import zlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.sets.material import SHARED, work_file
from benchmarks.sets.parts import Selection, in_part
from evaluation_ui.noise import mix
from recognizer.networks.encoder import WEIGHTS, Encoder
from recognizer.sound.audio import RATE, read_audio
from training.speech.corpora import librispeech, speechocean

_OVOS = "ovos-ww-community-dataset"
WORDS = {
    "amelia": "Amelia", "athena": "Athena", "computer": "computer",
    "hey_chatterbox": "hey chatterbox", "hey_computer": "hey computer", "hey_floyd": "hey Floyd",
    "hey_k9": "hey K9", "hey_scout": "hey Scout", "hey_ziggy": "hey Ziggy",
}  # fmt: skip
"""By folder: every English wake word of that set with ten recordings or more."""
_NON_NATIVE_EVERY = 2


def _seed(path: Path) -> int:
    return zlib.crc32(path.name.encode())


def recordings_of(data: Path, folder: str, part: Selection, most: int) -> list[Path]:
    """The set names few speakers, so it is cut by recording. Its television clips are left out."""
    paths = (data / _OVOS / "wake-words/en" / folder).glob("*.wav")
    spoken = [path for path in paths if not path.name.startswith("tng-")]
    if not spoken:
        raise SystemExit(f"--data must hold the repository OpenVoiceOS/{_OVOS}")
    return sorted(in_part(spoken, part, lambda path: path.name), key=_seed)[:most]


def in_noise(path: Path, noise: np.ndarray, snr: float) -> np.ndarray:
    """With a second of noise on either side."""
    return mix(np.pad(read_audio(path), RATE), noise, snr, np.random.default_rng(_seed(path)))


def kitchen() -> np.ndarray:
    return read_audio(SHARED / "data/noise/kitchen.flac")


def backgrounds(data: Path, part: Selection) -> dict[str, list[Path]]:
    """The phone model was trained on none of them. Its dev speakers are the tuning part."""
    splits = {"tuning": ["dev"], "reporting": ["test"], "all": ["dev", "test"]}[part]
    non_native = [r.path for r in speechocean(data) if r.split in splits]
    if "test" in splits:
        listed = (data / "speechocean762/test/wav.scp").read_text().splitlines()
        paths = [data / "speechocean762" / line.split()[1] for line in listed]
        non_native += paths[::_NON_NATIVE_EVERY]
    household = sorted((data / _OVOS / "not-wake-words").rglob("*.wav"))
    return {
        "audiobooks": [r.path for r in librispeech(data) if r.split in splits],
        "non-native sentences": non_native,
        "household noise and words": in_part(household, part, lambda path: path.name),
    }


def played(paths: list[Path]) -> Iterator[tuple[Path, np.ndarray]]:
    return ((path, read_audio(path)) for path in paths)


class KeptEncoder(Encoder):
    """Keeps its results on disk, which spares a second run most of its time."""

    def encode(self, samples: np.ndarray) -> np.ndarray:
        folder = f"wake-features/{WEIGHTS.stat().st_mtime_ns}"
        path = work_file(f"{folder}/{hashlib.sha1(samples.tobytes()).hexdigest()}.npy")
        if not path.exists():
            with path.with_suffix(".part").open("wb") as file:
                np.save(file, super().encode(samples).astype(np.float16))
            path.with_suffix(".part").replace(path)
        return np.load(path).astype(np.float32)
