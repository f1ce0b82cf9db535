"""Fillers and word fragments.

Spliced events are made as in training, but from speakers whom training has not heard.
"""

import json
import re
from collections import Counter
from collections.abc import Iterator
from multiprocessing import Pool
from pathlib import Path

import numpy as np

import spidget
from benchmarks.sets.parts import Selection, in_part
from benchmarks.sets.tasks import barista, small_model, unseen
from dialog.flow.alone import decide_alone
from evaluation_ui.scoring import Outcome, Scored
from evaluation_ui.setup import load_setup
from recognizer.languages.phones import FILLER, FRAGMENT
from recognizer.sound.audio import RATE, read_audio
from training.align import AlignedWord, align_recording, parse_words
from training.speech import splice
from training.speech.corpora import Recording, librispeech

_SYMBOLS = {"filler": FILLER, "fragment": FRAGMENT}
_TOLERANCE = {"filler": 0.7, "fragment": 0.9}
"""The paper's limits on (union - overlap) / overlap."""


def _words(recording: Recording) -> list[AlignedWord]:
    return parse_words(json.loads(align_recording(recording))[2])


def _with_event(
    samples: np.ndarray, words: list[AlignedWord], kind: str, seed: int
) -> splice.Piece | None:
    chance = np.random.default_rng(seed)
    for _ in range(20 if words else 0):
        piece = splice.disfluent(samples, words, 0, len(words), chance)
        if _SYMBOLS[kind] in piece.symbols:
            return splice.join([splice.pause(0.3), piece, splice.pause(0.3)])
    return None


def _dictation() -> spidget.Session:
    return spidget.load(small_model("any-words", {"dictate": "{text}"}).model)


def _spliced(data: Path, part: Selection, every: int) -> None:
    session = _dictation()
    counts = Counter[tuple[str, str]]()
    short = (recording for recording in librispeech(data) if 6 <= len(recording.text.split()) <= 14)
    for seed, recording in enumerate(unseen(short, 140 // every, part)):
        kind = list(_SYMBOLS)[seed % 2]
        if piece := _with_event(read_audio(recording.path), _words(recording), kind, seed):
            start, end = np.flatnonzero(piece.classes == _SYMBOLS[kind])[[0, -1]] / RATE
            counts[kind, "true"] += 1
            for found in session.hear(piece.samples, RATE).disfluencies:
                overlap = min(end, found.end) - max(start, found.start)
                union = max(end, found.end) - min(start, found.start)
                counts[found.kind, "found"] += 1
                counts[kind, "hit"] += (
                    found.kind == kind and union - overlap < _TOLERANCE[kind] * overlap
                )
    for kind in _SYMBOLS:
        hit, total, true = (counts[kind, key] for key in ("hit", "found", "true"))
        print(
            f"spliced {kind}s: {hit} hits, {total} found, {true} true, "
            f"F {2 * hit / max(total + true, 1):.2f}"
        )


def _real_turns(data: Path) -> Iterator[tuple[Path, float, float, str]]:
    calls = data / "BPO-Demo/demo-data/harper-valley"
    for path in sorted(calls.glob("transcript/*.json")):
        for turn in json.loads(path.read_text()):
            audio, start = (
                calls / "audio" / turn["speaker_role"] / f"{path.stem}.wav",
                turn["offset_ms"] / 1000,
            )
            yield audio, start, start + turn["duration_ms"] / 1000, turn["human_transcript"]
    for path in data.glob("meeting-transcriber/**/four_speakers_en_ami_truth.json"):
        for turn in json.loads(path.read_text())["turns"]:
            yield (
                path.with_name("four_speakers_en_ami.wav"),
                turn["start"],
                turn["end"],
                turn["text"],
            )


def real_fillers(data: Path, part: Selection, every: int = 1) -> None:
    """The transcripts give no times for fillers, so they are counted turn by turn."""
    session, true, hit, false, minutes = _dictation(), 0, 0, 0, 0.0
    turns = in_part(_real_turns(data), part, lambda turn: turn[0].stem)
    for index, (audio, start, end, text) in enumerate(turns):
        count = len(re.findall(r"\b(uh|um)\b", text.lower()))
        if count or index % every == 0:
            samples = read_audio(audio)[max(int((start - 0.2) * RATE), 0) : int((end + 0.2) * RATE)]
            events = session.hear(samples, RATE).disfluencies
            found = sum(event.kind == "filler" for event in events)
            true, hit, false = true + count, hit + min(found, count), false + max(found - count, 0)
            minutes += len(samples) / RATE / 60
    print(f"real fillers: {hit} found of {true}, and {false} false in {minutes:.1f} minutes")


def _in_commands(data: Path, part: Selection, every: int) -> None:
    task = next(barista(data, part))
    model, datapool, _ = load_setup(task.setup)
    wrong: dict[str, list[bool]] = {"nothing": [], "filler": [], "fragment": []}
    for seed, item in enumerate(task.items[:150:every]):
        samples = read_audio(item.audio)
        heard = decide_alone(samples, model, datapool).understood.n_best[0]
        words = _words(Recording("barista", item.audio, "", " ".join(heard.words), "test"))
        pieces = {kind: _with_event(samples, words, kind, seed) for kind in _SYMBOLS}
        for kind, audio in [
            ("nothing", samples),
            *((k, p.samples) for k, p in pieces.items() if p),
        ]:
            outcome = Outcome.of(decide_alone(audio, model, datapool), audio)
            wrong[kind].append(Scored("", item.reference, outcome).failed)
    for kind, results in wrong.items():
        print(f"barista with {kind} inserted: SDER {100 * np.mean(results):.1f} (n={len(results)})")


def run(data: Path, part: Selection, every: int, jobs: int) -> None:
    with Pool(jobs) as pool:
        sections = (_in_commands, _spliced, real_fillers)
        for result in [pool.apply_async(section, (data, part, every)) for section in sections]:
            result.get()
