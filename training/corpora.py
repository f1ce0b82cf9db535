"""Lists the real speech to train on, and the speakers who are kept out of training."""

import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

Split = Literal["train", "dev", "test"]
"""Weights are fitted on train, confidence is calibrated on dev, benchmarks read test."""

_LIBRISPEECH_TEST = set("1089 121 1284 1995 237 2830 3570 4077 5105 6829".split())
_LIBRISPEECH_DEV = set("61 4446 7127 8555".split())


@dataclass(frozen=True)
class Recording:
    corpus: str
    path: Path
    speaker: str
    text: str
    split: Split


def _one_in(parts: int, speaker: str) -> int:
    return zlib.crc32(speaker.encode()) % parts


def librispeech(data: Path) -> Iterator[Recording]:
    for folder in ("GenderClassification", "compressor_project"):
        for transcript in sorted((data / folder / "LibriSpeech").glob("*/*/*/*.trans.txt")):
            for line in transcript.read_text().lower().splitlines():
                name, text = line.split(" ", 1)
                speaker = name.split("-")[0]
                split: Split = "dev" if speaker in _LIBRISPEECH_DEV else "train"
                split = "test" if speaker in _LIBRISPEECH_TEST else split
                path = transcript.with_name(f"{name}.flac")
                yield Recording("librispeech", path, speaker, text, split)


def speechocean(data: Path) -> Iterator[Recording]:
    root = data / "speechocean762"
    paths = dict(line.split() for line in (root / "train/wav.scp").read_text().splitlines())
    for line in (root / "train/text").read_text().lower().splitlines():
        name, text = line.split(maxsplit=1)
        speaker = name[1:5]
        split: Split = "train" if _one_in(16, speaker) else "dev"
        yield Recording("speechocean", root / paths[name], speaker, text, split)


def an4(data: Path) -> Iterator[Recording]:
    root = data / "an4"
    names = (root / "etc/an4_train.fileids").read_text().split()
    lines = (root / "etc/an4_train.transcription").read_text().lower().splitlines()
    for name, line in zip(names, lines, strict=True):
        speaker = name.split("/")[1]
        text = re.sub(r"</?s>|\(.*\)", "", line).strip()
        split: Split = "train" if _one_in(16, speaker) else "dev"
        yield Recording("an4", root / "wav" / f"{name}.wav", speaker, text, split)


def speech_commands(data: Path) -> Iterator[Recording]:
    held_out: dict[int, Split] = {0: "test", 1: "dev"}
    for path in sorted((data / "speech_command/mini_speech_commands").glob("*/*.wav")):
        speaker = path.name.split("_")[0]
        split = held_out.get(_one_in(10, speaker), "train")
        yield Recording("commands", path, speaker, path.parent.name, split)


def all_recordings(data: Path) -> list[Recording]:
    return [*an4(data), *speechocean(data), *librispeech(data), *speech_commands(data)]
