"""Lists the real speech to train on, and the speakers who are kept out of training."""

import csv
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
_WORD_FOLDERS = (
    "PICO-tinyML-benchmark/MLTK_keyworkSpotting/dataset",
    "speech-commands-recognition/speech_commands_v0.01",
    "wids_tutorial/data/sc09",
)
_SAMPLE = "rsample-100-cv-corpus-6.1-2020-12-11/en"
_COMMON_VOICE = {
    "datasets/validated.tsv": "datasets",
    f"{_SAMPLE}/validated.tsv": f"{_SAMPLE}/clips",
}
ONE_WORD_CORPORA = ("commands", "words", "digits")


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


def _command_split(speaker: str) -> Split:
    held_out: dict[int, Split] = {0: "test", 1: "dev"}
    return held_out.get(_one_in(10, speaker), "train")


def speech_commands(data: Path) -> Iterator[Recording]:
    for path in sorted((data / "speech_command/mini_speech_commands").glob("*/*.wav")):
        speaker = path.name.split("_")[0]
        yield Recording("commands", path, speaker, path.parent.name, _command_split(speaker))


def single_words(data: Path) -> Iterator[Recording]:
    """The digits and other words of Speech Commands, beyond those eight commands.

    A speaker keeps the split that they have there, and any other speaker is for testing.
    """
    commands = list(speech_commands(data))
    known, seen = {r.speaker for r in commands}, set()
    skipped = {"_silence_", *(r.text for r in commands)}
    for folder in _WORD_FOLDERS:
        for path in sorted((data / folder).glob("*/*_nohash_*.wav")):
            *word, speaker, _, take = path.name.split(".")[0].split("_")
            text = word[0] if word else path.parent.name
            if text not in skipped and (text, speaker, take) not in seen:
                seen.add((text, speaker, take))
                split = _command_split(speaker) if speaker in known else "test"
                yield Recording("words", path, speaker, text, split)


def common_voice(data: Path) -> Iterator[Recording]:
    for table, clips in _COMMON_VOICE.items():
        lines = (data / table).read_text("utf-8").splitlines()
        for row in csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE):
            path, sentence = data / clips / row["path"], row["sentence"].replace("\u2019", "'")
            if path.exists() and sentence.isascii():
                text = " ".join(re.findall(r"[a-z]+(?:'[a-z]+)?", sentence.lower()))
                split: Split = "train" if _one_in(16, row["client_id"]) else "dev"
                yield Recording("common voice", path, row["client_id"], text, split)


def more_digits(data: Path) -> Iterator[Recording]:
    """Four digits of Speech Commands in many more voices, none of them a test speaker's."""
    splits = {r.speaker: r.split for r in (*speech_commands(data), *single_words(data))}
    for digit in ("zero", "one", "five", "eight"):
        for path in sorted(
            (data / "Identify-Speech-Commands/audio/audio" / digit).glob("[!.]*.wav")
        ):
            speaker = path.name.split("_")[0]
            if (split := splits.get(speaker, "train")) != "test":
                yield Recording("digits", path, speaker, digit, split)


def voices_without_text(data: Path) -> tuple[list[Path], list[Path]]:
    """More LibriSpeech speakers, and Common Voice in some sixty other languages."""
    english, others = data / _SAMPLE, sorted((data / _SAMPLE).parent.glob("*/clips/*.mp3"))
    return (
        sorted(data.glob("Resemblyzer/audio_data/librispeech_*/**/*.flac")),
        [path for path in others if english not in path.parents],
    )


def all_recordings(data: Path) -> list[Recording]:
    corpora = (
        an4,
        speechocean,
        common_voice,
        librispeech,
        speech_commands,
        single_words,
        more_digits,
    )
    return [recording for corpus in corpora for recording in corpus(data)]
