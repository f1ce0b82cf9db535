"""Real recordings of people who read out everyday complaints, and a talk model for them.

They are from mwaters166/Medical_Speech_Transcription, which states no licence. So they are only
measured on, and only five of its speakers are used.
"""

import csv
import random
from pathlib import Path
from typing import NamedTuple

from benchmarks.sets.parts import Selection, in_part
from benchmarks.sets.text_sets import Case, TextSet, as_plain_template, talk_model
from recognizer.languages.en.normalise import normalise

_SPEAKERS = ("44160489", "44176037", "44194084", "44220382", "44246595")
_SAMPLES = 10


class Complaint(NamedTuple):
    audio: Path
    case: Case
    speaker: str


def complaint_set(data: Path, part: Selection, seed: int = 0) -> tuple[TextSet, list[Complaint]]:
    """The seed draws each intent's samples, from the sentences that no recording says."""
    folder = data / "Medical_Speech_Transcription"
    with (folder / "overview-of-recordings.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    recorded = [row for row in rows if (folder / "train" / row["file_name"]).exists()]
    said = {normalise(row["phrase"]) for row in recorded}
    unsaid: dict[str, set[str]] = {}
    for row in (row for row in rows if normalise(row["phrase"]) not in said):
        unsaid.setdefault(row["prompt"], set()).add(as_plain_template(row["phrase"]).strip())
    chance = random.Random(seed)
    templates = {
        intent: chance.sample(sorted(sentences), min(_SAMPLES, len(sentences)))
        for intent, sentences in sorted(unsaid.items())
    }
    complaints = [
        Complaint(folder / "train" / row["file_name"], Case(row["phrase"], row["prompt"], []), who)
        for row in recorded
        if (who := row["speaker_id"]) in _SPEAKERS
    ]
    name = f"complaints{seed}"
    model = TextSet(name, talk_model(name, templates), [one.case for one in complaints])
    return model, in_part(complaints, part, lambda one: one.speaker)
