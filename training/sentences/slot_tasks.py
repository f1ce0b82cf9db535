"""Makes small talk models with test sentences, from requests whose slots are marked."""

import json
import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.sets.text_sets import Marked, marked_template, talk_model
from training.sentences.request_corpora import home_rows, marked_lines, spoken

Domain = dict[str, list[Marked]]
"""The sentences of each intent."""
_DICTATED = {"Message", "EmailSubject", "TaskContent", "Subject", "definition_word", "event_name"}
_SHARED_LISTS = r"^(From|To|Move(?:Earlier|Later))(?=[A-Z])|_(from|to)$"
_UNLISTED_SHARE = 0.1
_TOWNS = (
    "Leeds|Santa Fe|Oslo|Cork|Port Said|Lyon|Reading|Mobile|Nice|Salt Lake City|Graz|Bath|Tulsa"
)
_JOURNEYS = (
    "from A to B|to B from A|A to B|i need to get to B|i am leaving from A|go from A to B|"
    "get me to B from A|i am in A and want to go to B|a ticket to B leaving A|"
    "what leaves A for B|is there anything from A going to B|i want to reach B starting in A|"
    "departing A arriving in B|how do i get from A over to B|book me a seat out of A into B|"
    "i'm heading to B|we start at A and end at B|find connections between A and B|"
    "when can i travel to B from A|take me to B|show departures from A|"
    "i'd like to go to B and i'm coming from A|one way from A to B please|to B please|"
    "leaving from A and going to B|the next one towards B from A|i have to be in B tonight"
)
_ERRANDS = {
    "message": "tell P that T|text P T|send P a message saying T|let P know T|let P know that T|"
    "message P that T|write to P that T|say to P T|could you tell P T|send a text to P|"
    "i want to message P|please inform P that T|drop P a line saying T|send T to P",
    "note": "note that T|make a note T|write down T|remember that T|add a note saying T|"
    "take a note that T|put T in my notes|please record that T|save a memo T|start a new note|"
    "new note T|can you note down T|i want to make a note|keep in mind that T",
}
_PEOPLE = "mum|Ana Ruiz|Tom|the office|Priya|Mr Chen|Will"


def _pieces(text: str, pattern: str) -> Marked:
    parts = re.split(pattern, text)
    pieces = [{"text": parts[0]}]
    for slot, value, after in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        pieces += [{"text": value, "entity": slot.split(".")[0]}, {"text": after}]
    return pieces


def _fully_marked(sentences: list[Marked]) -> list[Marked]:
    """Without those that leave a value unmarked which is marked in a third of its uses or more."""
    marked = Counter(p["text"].lower() for pieces in sentences for p in pieces if "entity" in p)
    rests = [" ".join(p["text"].lower() for p in s if "entity" not in p) for s in sentences]
    left = {v: [n for n, rest in enumerate(rests) if f" {v} " in f" {rest} "] for v in marked}
    careless = {n for value, rows in left.items() if len(rows) <= 2 * marked[value] for n in rows}
    return [pieces for n, pieces in enumerate(sentences) if n not in careless]


def domains(data: Path, allowed: set[str]) -> dict[str, Domain]:
    """`allowed` has the spoken forms of the sentences that are no copy of a benchmark's."""
    found: dict[str, Domain] = defaultdict(lambda: defaultdict(list))

    def add(domain: str, intent: str, pieces: Marked) -> None:
        if spoken("".join(piece["text"] for piece in pieces)) in allowed:
            found[domain][intent].append(pieces)

    for intent, row in home_rows(data):
        if not intent.startswith(("general", "audio")):
            pieces = _pieces(row["answer_annotation"], r"\[(\w+) : ([^]]+)\]")
            add(intent.split("_")[0], intent, pieces)
    for name in ("Calendar", "Email", "ToDo", "WeatherSkill", "Hospitality", "phone"):
        for path in sorted((data / "botframework-components").glob(f"**/en-us/{name}.lu")):
            for intent, line in marked_lines(path):
                pieces = _pieces(line, r"\{@?([\w.]+)=([^{}]+)\}")
                if not any("{" in piece["text"] for piece in pieces):
                    add(f"skill {name}", intent, pieces)
    for path in sorted((data / "task-specific-datasets/nlupp/data/hotels").glob("*.json")):
        for row in json.loads(path.read_text()):
            text = row["text"]
            spans = sorted((mark["span"], slot) for slot, mark in row.get("slots", {}).items())
            for (start, end), slot in reversed(spans):
                text = f"{text[:start]}[{slot} : {text[start:end]}]{text[end:]}"
            if spans and not re.search(r"\[[^]]*\[", text):
                add("hotel", "book", _pieces(text, r"\[(\w+) : ([^]]+)\]"))
    for domain in found.values():
        domain.update({intent: _fully_marked(sentences) for intent, sentences in domain.items()})
    chance = random.Random(0)
    for copy in range(16):
        for wording in _JOURNEYS.split("|"):
            start, end = chance.sample(_TOWNS.split("|"), 2)
            text = re.sub("A|B", r"<\g<0>>", wording).replace("<A>", f"[town_from : {start}]")
            text = text.replace("<B>", f"[town_to : {end}]")
            found[f"journey {copy}"]["travel"].append(_pieces(text, r"\[(\w+) : ([^]]+)\]"))
    # The corpora's dictation is mostly a few words, so whole sentences stand in as messages.
    texts = sorted(text for text in allowed if text.startswith(("i ", "we ", "the ", "it's ")))
    for copy in range(10):
        for intent, wordings in _ERRANDS.items():
            for wording in wordings.split("|") * 2:
                text = wording.replace("T", f"[Message : {chance.choice(texts)}]")
                text = text.replace("P", f"[person : {chance.choice(_PEOPLE.split('|'))}]")
                found[f"dictation {copy}"][intent].append(_pieces(text, r"\[(\w+) : ([^]]+)\]"))
    return found


def _list_of(slot: str) -> str:
    return "people" if slot in ("adults", "kids", "rooms") else re.sub(_SHARED_LISTS, "", slot)


def tasks(
    domain: Domain, chance: random.Random, tests: int
) -> Iterator[tuple[dict[str, Any], list[tuple[str, Marked]]]]:
    """Models of few and of many samples, whose lists lack some values and hold some plain words."""
    for samples in (3, 10, 40):
        lists: dict[str, dict[str, None]] = defaultdict(dict)
        slots: dict[str, dict[str, Any]] = {}
        templates, cases = {}, []
        for intent, sentences in domain.items():
            marks = [piece for pieces in sentences for piece in pieces if "entity" in piece]
            if len(sentences) < samples + 10 or len(marks) < len(sentences) / 3:
                continue
            shuffled = chance.sample(sentences, len(sentences))
            templates[intent] = [marked_template(pieces) for pieces in shuffled[:samples]]
            cases += [(intent, pieces) for pieces in shuffled[samples : samples + tests]]
            slots[intent] = {}
            for slot, value in ((mark["entity"], spoken(mark["text"])) for mark in marks):
                if slot in _DICTATED:
                    slots[intent][slot] = {"type": "dictation"}
                else:
                    slots[intent][slot] = {"slotList": _list_of(slot)}
                    lists[_list_of(slot)][value] = None
        entries = {
            name: [v for v in values if v and chance.random() > _UNLISTED_SHARE * (len(values) > 9)]
            for name, values in lists.items()
        }
        plain = [word for texts in templates.values() for text in texts for word in text.split()]
        for values in entries.values():
            if len(values) > 20:
                extra = {spoken(word) for word in chance.sample(plain, 2) if "{" not in word}
                values += sorted(extra - {"", *values})
        if templates:
            yield talk_model("task", templates, slots, entries), cases
