from datetime import datetime

import pytest

from dialog.model.loading.loader import load_model
from dialog.slots.slot_list import SlotList
from dialog.understanding.meaning.model import meaning_of
from dialog.understanding.slot_matcher import SlotMatcher
from recognizer.languages.en.normalise import normalise
from tests.support import ENGLISH

MODEL = """
version: 1
datapool:
  towns: [Boston, Albany, Reading, New York, York]
  contacts: []
talks:
  main:
    spidgets:
      - type: OsrCommand
        intent: travel
        phrases: ["[a train] from {origin} to {destination} [on {day}]"]
        samples: ["I need to get to {destination}", "what leaves from {origin}", "I am reading about trains to {destination}"]
        slots: {origin: {slotList: towns}, destination: {slotList: towns}, day: {type: date}}
      - type: OsrCommand
        intent: call
        phrases: ["(call|phone) {contact}"]
        samples: ["get {contact} on the phone", "I want to speak to {contact}"]
        slots: {contact: {slotList: contacts}}
      - type: OsrCommand
        intent: note
        phrases: ["(make a note|write down|note) that {text}"]
        slots: {text: {type: dictation}}
      - {type: OsrCommand, intent: lock, phrases: [lock the door], samples: [lock up, secure the door]}
      - {type: OsrCommand, intent: unlock, phrases: [unlock the door], samples: [unlock it, undo the lock]}
      - {type: OsrCommand, intent: isLocked, phrases: [is the door locked], samples: [did I lock the door]}
      - {type: OsrCommand, intent: louder, phrases: [volume up], samples: [make it louder, I can't hear it]}
      - {type: OsrCommand, intent: quieter, phrases: [volume down], samples: [make it quieter, it's too noisy]}
"""


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    def load(*changes):
        path, text = tmp_path_factory.mktemp("meaning") / "model.yaml", MODEL
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        path.write_text(text)
        return load_model(path)

    return load


@pytest.fixture(scope="module")
def read(load):
    """The contacts arrive only now, as they would at run time."""
    usual, contacts = load(), SlotList("contacts", ["Ada Okafor", "Zhivorad Quenneville"], ENGLISH)

    def read(text, model=usual, without="", rejected=()):
        words, sources = normalise(text), {**model.lists, **model.types, "contacts": contacts}
        active = [c for c in model.all_commands() if c.shape.intent != without]
        slots = SlotMatcher(words, ENGLISH, sources, datetime(2026, 1, 5))
        return meaning_of(model, [normalise(t) for t in rejected]).read(words, slots, active)

    return read
