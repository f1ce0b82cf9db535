"""Reads real replies from public corpora. docs/reply-reader.md lists them.

None has our labels. Each reader takes only the replies whose kind follows from the corpus's own
annotations, or from what the other side did next.
"""

import csv
import json
import re
from collections.abc import Iterator
from datetime import datetime
from itertools import pairwise
from pathlib import Path

from dialog.languages import language_for
from dialog.slots.typed_slot import typed_slot
from dialog.understanding.replies.labels import QuestionKind, WordHint, WordRole
from dialog.understanding.replies.labels import ReplyKind as Kind
from dialog.understanding.words.cautions import SLOT, cautions_in
from training.replies.example import UNKNOWN_LABEL, LabelledReply, LabelledWord, labelled
from training.sentences.request_corpora import skill_requests

_LONGEST, _LONGEST_YES = 30, 8
"""In words. A longer yes often goes on to order something."""
_MULTIDOGO_KINDS = {
    "confirmation": {Kind.YES, Kind.THANKS},
    "rejection": {Kind.NO, Kind.CANCEL, Kind.GOODBYE, Kind.THANKS},
    "thankyou": {Kind.THANKS, Kind.GOODBYE, Kind.YES, Kind.NO},
    "closinggreeting": {Kind.GOODBYE, Kind.THANKS},
    "openinggreeting": {Kind.HELLO},
}
_ABOUT_THE_DIALOG = "(?i)back|next|previous|confirm|reject|cancel|select|finish|read ?aloud|addmore"
_STAR_QUESTIONS = {
    "date": ("ask_day", "ask_date", "ask_date_from", "ask_date_to"),
    "time": ("ask_time", "ask_starting_time", "ask_arrival_time", "ask_start_time"),
    "number": ("ask_size", "ask_number_of_guests"),
}


def _unlabelled(text: str, kinds: set[Kind], question: QuestionKind) -> LabelledReply:
    role = WordRole.FILLER if kinds == {Kind.YES} else UNKNOWN_LABEL
    return LabelledReply(tuple(labelled(text, role)), frozenset(kinds), question)


def _coffee_orders(data: Path) -> Iterator[LabelledReply]:
    """Yield the replies to "Is this right?". The barista's next call shows which were a yes."""
    for path in sorted((data / "Taskmaster/TM-4-2024/data").glob("data_*.json")):
        for dialog in json.loads(path.read_text()):
            calls_before: set[str] = set()
            for turn in (turn for turn in dialog["utterances"] if turn["speaker"] == "user"):
                calls = {a["value"] for a in turn.get("annotations", ()) if a["name"] == "api_call"}
                if "get_order_details" in calls_before and calls == {"finish_order"}:
                    yield _unlabelled(turn["text"], {Kind.YES}, QuestionKind.YES_OR_NO)
                elif "get_order_details" in calls_before and calls & {
                    "update_order",
                    "add_order_item",
                    "update_order_item",
                }:
                    changes = {Kind.UNSURE, Kind.VALUES, Kind.NO, Kind.OTHER}
                    yield _unlabelled(turn["text"], changes, QuestionKind.YES_OR_NO)
                calls_before = calls


def _service_chats(data: Path) -> Iterator[LabelledReply]:
    """Yield short replies and requests. The bank's are left out, since BANKING77 is a test."""
    folder = data / "multi-domain-goal-oriented-dialogues-dataset/data/paper_splits"
    for path in sorted(folder.glob("*turn_level/*/train.tsv")):
        with path.open(newline="") as file:
            rows = [*csv.DictReader(file, delimiter="\t")] if path.parent.name != "finance" else []
        for row in rows:
            text, kinds = row["utterance"], _MULTIDOGO_KINDS.get(row["intent"])
            if kinds and len(text.split()) <= 4 and set(row["slot-labels"].split()) == {"O"}:
                is_greeting = Kind.HELLO in kinds
                yield _unlabelled(
                    text, kinds, QuestionKind.NOTHING if is_greeting else QuestionKind.YES_OR_NO
                )
            elif (
                not kinds
                and row["intent"] not in ("contentonly", "outofdomain")
                and len(text.split()) > 5
            ):
                yield _unlabelled(text, {Kind.OTHER}, QuestionKind.NOTHING)


def _errands(data: Path) -> Iterator[LabelledReply]:
    """Yield opening requests, and plain answers to a question for a day, a time or a number."""
    for path in sorted((data / "STAR/dialogues").glob("*.json")):
        dialog = json.loads(path.read_text())
        if any(
            task["Task"].startswith("bank") for task in dialog["Scenario"]["WizardCapabilities"]
        ):
            continue
        spoken = [e for e in dialog["Events"] if e["Action"] in ("utter", "pick_suggestion")]
        for question, reply in pairwise(spoken):
            label = question.get("ActionLabel") or ""
            if reply["Agent"] != "User":
                continue
            if label == "hello" and len(reply["Text"].split()) > 5:
                yield _unlabelled(reply["Text"], {Kind.OTHER}, QuestionKind.NOTHING)
            for kind, endings in _STAR_QUESTIONS.items():
                if label.endswith(endings):
                    yield from _with_one_value(reply["Text"], kind)


def _with_one_value(text: str, kind: str) -> Iterator[LabelledReply]:
    """Yield the reply if our own grammar finds one value in it, and no word casts doubt on that."""
    language = language_for()
    words, limits = language.normalise(text), (0, 1000) if kind == "number" else ()
    mentions = typed_slot(language, kind, *limits).mentions(words, datetime(2030, 1, 1), False)
    places = sorted({at for found in mentions if found.values for at in range(*found[:2])})
    is_one_run = places and places[-1] - places[0] == len(places) - 1
    rest = tuple(SLOT if at in places else word for at, word in enumerate(words))
    if is_one_run and len(words) <= 14 and not any(cautions_in(rest, language)):
        value = WordRole.GIVEN, UNKNOWN_LABEL, WordHint.TYPED
        marked = (
            LabelledWord(str(w), *value) if at in places else LabelledWord(str(w), UNKNOWN_LABEL)
            for at, w in enumerate(words)
        )
        yield LabelledReply(tuple(marked), frozenset([Kind.VALUES]), QuestionKind.VALUE)


def _short_requests(data: Path) -> Iterator[LabelledReply]:
    """Yield requests for a task. Without short ones, any brief question would pass for "help"."""
    for index, (label, text) in enumerate(skill_requests(data)):
        if 3 <= len(text.split()) <= 9 and not re.search(_ABOUT_THE_DIALOG, label):
            question = QuestionKind.NOTHING if index % 4 else QuestionKind.TEXT
            yield _unlabelled(text, {Kind.OTHER}, question)


CORPORA = {
    "Bot Framework": _short_requests,
    "Taskmaster-4": _coffee_orders,
    "MultiDoGO": _service_chats,
    "STAR": _errands,
}


def _is_usable(reply: LabelledReply) -> bool:
    """Whether it is short, and if it may be a yes, is well spelt and has nothing to spoil that."""
    language = language_for()
    if not 0 < len(reply.words) <= _LONGEST:
        return False
    is_plain = all(map(language.is_word, reply.text)) and not any(cautions_in(reply.text, language))
    return Kind.YES not in reply.kinds or (is_plain and len(reply.words) <= _LONGEST_YES)


def real_replies(data: Path) -> dict[str, list[LabelledReply]]:
    """Return the different replies of each corpus."""
    return {
        name: list({reply.text: reply for reply in read(data) if _is_usable(reply)}.values())
        for name, read in CORPORA.items()
    }
