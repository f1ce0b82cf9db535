"""The recognition tasks of the accuracy benchmark. Each runs with default settings."""

import csv
import json
import random
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import soundfile
import soxr

from benchmarks.sets.material import (
    FESTIVAL,
    FLITE,
    SHARED,
    babble,
    car_noise,
    census_names,
    lines_of,
    spoken,
    work_file,
)
from benchmarks.sets.parts import Selection, in_part
from evaluation_ui.manifest import Item, Reference, read_manifest
from evaluation_ui.sentences import draw_sentences
from evaluation_ui.setup import Setup, load_setup
from recognizer.languages.en import SPOKEN_ENGLISH
from recognizer.languages.en.normalise import normalise
from recognizer.languages.words import letters_of
from spidget.shipped import find_model
from training.speech.corpora import Recording, librispeech, speech_commands

_OUTSIDE_WORDS = ("digital", "local", "regional", "popular", "classic")
_REJECT = Reference(intent="", slots={})


@dataclass(frozen=True)
class Task:
    name: str
    setup: Setup
    items: Sequence[Item]
    snrs: Sequence[float] = ()


def small_model(name: str, spidgets: dict[str, str], entries: Sequence[str] = ()) -> Setup:
    """A talk for these intents and phrases, where {entry} is from the list and {text} dictated."""
    work_file(f"{name}.txt", "\n".join(entries))
    slots = {"entry": {"slotList": "entries"}, "text": {"type": "dictation"}}
    slots = slots if "{" in "".join(spidgets.values()) else {}
    talk = [
        {"type": "OsrCommand", "intent": intent, "phrases": [phrase], "slots": slots}
        for intent, phrase in spidgets.items()
    ]
    model = {
        "version": 1,
        "datapool": {"entries": {"file": f"{name}.txt"}} if slots else {},
        "talks": {"main": {"spidgets": talk}},
    }
    return Setup(work_file(f"{name}.yaml", json.dumps(model)))


def _synthetic(
    references: Sequence[Reference], voices: Sequence[str], part: Selection
) -> list[Item]:
    items = []
    for index, reference in in_part(enumerate(references), part, lambda pair: pair[1].text or ""):
        voice = voices[index % len(voices)]
        text = re.sub(r"\b[KW][A-Z]{2,3}\b", lambda sign: " ".join(sign[0]), reference.text or "")
        items.append(Item(text, spoken(text, voice), reference, {"voice": voice}))
    return items


def rows_of(name: str, part: Selection) -> list[dict[str, str]]:
    """The manifest of a set of real speech that names its speakers."""
    rows = csv.DictReader(lines_of(f"{name}/manifest.csv"))
    return in_part(rows, part, lambda row: row["speaker"])


def _real(name: str, part: Selection) -> list[Item]:
    """Each recording is to be found as an entry of a list."""
    return [
        Item(
            row["audio"],
            SHARED / "data" / name / row["audio"],
            Reference(row["text"], "say", {"entry": row["text"]}),
            {"gender": row["gender"], "speaker": row["speaker"]},
        )
        for row in rows_of(name, part)
    ]


def unseen(recordings: Iterator[Recording], count: int, part: Selection) -> list[Recording]:
    """A part of `count` recordings by speakers whom neither training nor calibration has heard."""
    test = [recording for recording in recordings if recording.split == "test"]
    if not test:
        raise SystemExit("--data must hold the corpora that docs/training.md lists")
    drawn = random.Random(0).sample(test, min(count, len(test)))
    return in_part(drawn, part, lambda recording: recording.speaker)


def _scenario(name: str) -> tuple[Setup, list[Reference]]:
    setup = Setup(find_model(name))
    references = draw_sentences(*load_setup(setup)[:2], count=250, seed=1)
    for index, reference in enumerate(references if name == "radio" else ()):
        word = _OUTSIDE_WORDS[index % len(_OUTSIDE_WORDS)]
        text = re.sub(
            r"\b(?=radio|station|channel|[KW][A-Z]{2})", f"{word} ", reference.text or "", count=1
        )
        references[index] = replace(reference, text=text)
    return setup, references


def paper(_: Path, part: Selection) -> Iterator[Task]:
    for name in ("contacts", "radio"):
        setup, references = _scenario(name)
        items = _synthetic(references, FLITE + FESTIVAL, part)
        yield Task(f"{name}, clean", setup, items)
        yield Task(f"{name}, car noise 10 dB", replace(setup, noise=car_noise()), items, [10])


def espeak(_: Path, part: Selection) -> Iterator[Task]:
    for name in ("contacts", "radio"):
        setup, references = _scenario(name)
        yield Task(f"{name}, espeak-ng", setup, _synthetic(references[:50], ["espeak-ng"], part))


def names(_: Path, part: Selection) -> Iterator[Task]:
    listed = census_names(2000, seed=1)
    references = [Reference(f"call {name}", "call", {"entry": name}) for name in listed[:500]]
    items = [
        replace(
            item,
            groups={
                "dictionary": "no"
                if any(map(SPOKEN_ENGLISH.is_guessed, normalise(item.name)))
                else "yes"
            },
        )
        for item in _synthetic(references, FLITE, part)
    ]
    yield Task("2,000 census names", small_model("names", {"call": "call {entry}"}, listed), items)


def unlisted(_: Path, part: Selection) -> Iterator[Task]:
    references = [replace(_REJECT, text=f"call {name}") for name in census_names(150, seed=2)]
    items = _synthetic(references, FLITE, part)
    yield Task("unlisted names, 20 listed", Setup(find_model("car")), items)
    setup = small_model("names", {"call": "call {entry}"}, census_names(2000, seed=1))
    yield Task("unlisted names, 2,000 listed", setup, items)


def real(data: Path, part: Selection) -> Iterator[Task]:
    setup = small_model("sentences", {"say": "{entry}"}, lines_of("non-native/sentences.txt"))
    yield Task("non-native sentences", setup, _real("non-native", part))
    spelt = [
        i
        for i in _real("spelled", "all")
        if len(re.findall(r"\b[a-z]\b", i.reference.text or "")) > 2
    ]
    # The call sign WOOD and the string "w o o d" are one entry.
    texts = [*lines_of("lists/call-signs.txt"), *(item.reference.text or "" for item in spelt)]
    listed = list({letters_of(text): text for text in texts}.values())
    spelt = in_part(spelt, part, lambda item: item.groups["speaker"])
    yield Task("spelt strings", small_model("spelt", {"say": "{entry}"}, listed), spelt)
    wide = [
        Item(r.path.name, r.path, Reference(r.text, r.text, {}))
        for r in unseen(speech_commands(data), 400, part)
    ]
    words = small_model(
        "words", {word: word for word in sorted({i.reference.text or "" for i in wide})}
    )
    yield Task("one-word commands", words, wide)
    narrow = []
    for item in wide:
        path = work_file(f"8k/{item.reference.text}-{item.name}")
        soundfile.write(path, soxr.resample(soundfile.read(item.audio)[0], 16000, 8000), 8000)
        narrow.append(replace(item, audio=path))
    yield Task("one-word commands, 8 kHz", words, narrow)


def stray(data: Path, part: Selection) -> Iterator[Task]:
    def rejected(paths: Sequence[Path], kind: str) -> list[Item]:
        return [Item(path.name, path, _REJECT, {"kind": kind}) for path in paths]

    texts = in_part(lines_of("text/out-of-scope.txt")[:100], part)
    requests = [spoken(text, FLITE[i % 4]) for i, text in enumerate(texts)]
    words = unseen(speech_commands(data), 200, part)
    items = [
        *rejected([item.audio for item in _real("non-native", part)[::2]], "real sentences"),
        *rejected([recording.path for recording in words[: len(words) // 2]], "real single words"),
        *rejected(requests, "synthetic requests"),
    ]
    yield Task("stray speech, car", Setup(find_model("car")), items)
    yield Task("stray speech, barista", Setup(find_model("barista")), items[::3])
    known = ("yes", "no", "up", "down")
    others = rejected([r.path for r in words if r.text not in known], "real single words")
    yield Task(
        "stray words, four one-word commands", small_model("four", {w: w for w in known}), others
    )


def dictation(data: Path, part: Selection) -> Iterator[Task]:
    short = (r for r in librispeech(data) if len(r.text.split()) <= 20)
    items = [Item(r.path.name, r.path, Reference(r.text)) for r in unseen(short, 120, part)]
    for count in (0, 120):
        phrases = {"dictate": "{text}", "call": "call {entry}"}
        setup = small_model(f"dictation-{count}", phrases, census_names(count, seed=3))
        yield Task(f"dictation, {count} names", setup, items)


def barista(_: Path, part: Selection) -> Iterator[Task]:
    setup = Setup(SHARED / "models" / "barista.yaml")
    items = read_manifest(SHARED / "data" / "barista" / "manifest.csv", load_setup(setup)[0])
    yield Task("barista, clean", setup, in_part(items, part, lambda item: item.name))


def barista_in_noise(data: Path, part: Selection) -> Iterator[Task]:
    clean = next(barista(data, part))
    for name, path, snrs in (
        ("kitchen", SHARED / "data" / "noise" / "kitchen.flac", range(6, 25, 3)),
        ("babble", babble(data), range(6, 25, 3)),
        ("car", car_noise(), range(0, 7, 3)),
    ):
        yield Task(name, replace(clean.setup, noise=path), clean.items, snrs)


SECTIONS = {
    f.__name__: f for f in (paper, espeak, names, unlisted, real, stray, dictation, barista)
}
