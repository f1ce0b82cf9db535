"""Reads the public requests that the sentence encoder learns from. See docs/sentence-encoder.md."""

import csv
import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import yaml
from rapidfuzz import fuzz, process

from recognizer.languages.en.normalise import normalise

NEARLY_EQUAL = 85
"""Percent of alike letters, with the words sorted, from which a sentence counts as a copy."""
_LONGEST = 28
Labelled = Iterator[tuple[str, str]]
"""Pairs of a label and a sentence. The label is empty where the corpus has none."""


class Request(NamedTuple):
    corpus: str
    label: str
    text: str


def home_rows(data: Path) -> Iterator[tuple[str, dict[str, str]]]:
    for path in sorted((data / "NLU-Evaluation-Data").glob("*/auto*/*/*/KFold_1/**/*.csv")):
        for row in csv.DictReader(path.read_text().splitlines(), delimiter=";"):
            yield path.stem, row


def _home(data: Path) -> Labelled:
    for intent, row in home_rows(data):
        yield "" if intent == "general_quirky" else intent, row["answer_from_anno"]


def marked_lines(path: Path) -> Labelled:
    """The sentences under each heading of a .lu or .qna file."""
    heading = ""
    for line in path.read_text("utf-8-sig").splitlines():
        if line.startswith(("#", "@", "$")):
            heading = line.strip("#? ") if line.startswith("#") else ""
        elif heading and line.startswith("- ") and "[" not in line:
            yield heading, line[2:]


def _unmarked(line: str) -> str:
    return re.sub(r"\{[^={}]*=|\}", "", line)


def skill_requests(data: Path) -> Labelled:
    """Yield the requests to the Bot Framework's skills, such as its calendar."""
    names = "Calendar Email MusicSkill News Hospitality phone WeatherSkill Event Restaurant ToDo"
    for name in [*names.split(), "People.en-us"]:
        for path in sorted((data / "botframework-components/skills").glob(f"**/en-us/{name}.lu")):
            for heading, line in marked_lines(path):
                if heading != "None" and not re.search(r"\{[^=]*\}", line):
                    yield f"{name} {heading}", _unmarked(line)


def _vehicle(data: Path) -> Labelled:
    path = next((data / "botframework-components").glob("**/automotiveskill/**/en-us/Settings.lu"))
    for heading, line in marked_lines(path):
        marks = sorted(re.findall(r"\{((?:SETTING|VALUE)=[^}]*)\}", line))
        yield " ".join([*marks, heading]) if marks else "", _unmarked(line)


def _chat(data: Path) -> Labelled:
    return marked_lines(next(data.glob("botframework-cli/**/english/*_professional.qna")))


def _house(data: Path) -> Labelled:
    for path in sorted((data / "intents/tests/en").glob("*/*.yaml")):
        for test in yaml.safe_load(path.read_text()).get("tests", []):
            slots = test.get("slots", {})
            kinds = [slots.get(key) for key in ("name", "domain", "device_class", "volume_step")]
            yield from ((f"{path.parent.name} {kinds}", text) for text in test["sentences"])


def _hotel(data: Path) -> Labelled:
    for path in sorted((data / "task-specific-datasets/nlupp/data/hotels").glob("*.json")):
        for row in json.loads(path.read_text()):
            yield " ".join(sorted(row.get("intents", []))), row["text"]


def _insurance(data: Path) -> Labelled:
    path = data / "dstc11-track2-intent-induction/dstc11/development/test-utterances.jsonl"
    for row in map(json.loads, path.read_text().splitlines()):
        yield row["intent"], row["utterance"]


def _errands(data: Path) -> Labelled:
    """The first full sentence of each dialog that has one task."""
    for path in sorted((data / "STAR/dialogues").glob("*.json")):
        dialog = json.loads(path.read_text())
        tasks = [task["Task"] for task in dialog["Scenario"]["WizardCapabilities"]]
        said = [
            e["Text"] for e in dialog["Events"] if (e["Agent"], e["Action"]) == ("User", "utter")
        ]
        full = [text for text in said[:2] if len(text.split()) > 4]
        if len(tasks) == 1 and full and not tasks[0].startswith("bank"):
            yield tasks[0], full[0]


def _facts(data: Path) -> Labelled:
    for path in sorted((data / "dataset-factoid-webquestions/main").glob("*.json")):
        yield from (("", row["qText"]) for row in json.loads(path.read_text()))


_CORPORA: dict[str, Callable[[Path], Labelled]] = {
    "home": _home,
    "skills": skill_requests,
    "vehicle": _vehicle,
    "chat": _chat,
    "house": _house,
    "hotel": _hotel,
    "insurance": _insurance,
    "errands": _errands,
    "facts": _facts,
}


def spoken(text: str) -> str:
    return " ".join(normalise(text))


def benchmark_sentences(folder: Path) -> list[str]:
    """Every sentence of the text benchmarks, samples and tests alike."""
    texts = (folder / "out-of-scope.txt").read_text().splitlines()
    for name in ("hwu64.csv", "banking77.csv"):
        with (folder / name).open(newline="") as file:
            texts += [row["sentence"] for row in csv.DictReader(file)]
    for parts in json.loads((folder / "snips.json").read_text()).values():
        texts += ["".join(p["text"] for p in row) for rows in parts.values() for row in rows]
    return [spoken(text) for text in texts]


def without_copies(requests: list[Request], held_out: list[str]) -> list[Request]:
    def in_order(text: str) -> str:
        return " ".join(sorted(text.split()))

    kept, ordered = [], [in_order(text) for text in held_out]
    for first in range(0, len(requests), 2000):
        some = requests[first : first + 2000]
        texts = [request.text for request in some]
        alike: np.ndarray = sum(  # type: ignore[assignment]
            process.cdist(ours, theirs, scorer=fuzz.ratio, score_cutoff=NEARLY_EQUAL).max(axis=1)
            for ours, theirs in ((texts, held_out), ([in_order(text) for text in texts], ordered))
        )
        kept += [request for request, score in zip(some, alike, strict=True) if not score]
    return kept


def read_requests(data: Path) -> list[Request]:
    found: dict[str, Request] = {}
    for corpus, read in _CORPORA.items():
        for label, written in read(data):
            if 0 < len((text := spoken(written)).split()) <= _LONGEST:
                found.setdefault(text, Request(corpus, label, text))
    return list(found.values())


def by_label(requests: list[Request]) -> dict[str, dict[str, list[str]]]:
    """For each corpus, the sentences of each label that has at least two."""
    groups: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for corpus, label, text in requests:
        groups[corpus][label].append(text)
    return {
        corpus: {label: texts for label, texts in labels.items() if label and len(texts) > 1}
        for corpus, labels in groups.items()
    }
