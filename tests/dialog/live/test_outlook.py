from datetime import datetime

import pytest

from dialog.listening.listen import sources_of, talk_expectations, understand
from dialog.live.outlook import Outlook, outlook_of
from dialog.model.loading.loader import load_model
from tests.support import ENGLISH, command

NAME = {"name": {"slotList": "names"}}
SPIDGETS = [
    command(["call {name} [please]"], "call", slots=NAME),
    command(["turn on the light"], "light"),
    command(["turn on the light in the hall"], "hall"),
    command(["hang up"], "hangUp"),
    command(["order tea [for {name}]"], "tea", slots=NAME),
    command(["set the heat to {heat}"], "heat", slots={"heat": {"type": "number", "max": 90}}),
    command(["dial {n}"], "dial", slots={"n": {"type": "digits", "min": 4, "max": 4}}),
    command(["track {n}"], "track", slots={"n": {"type": "digits"}}),
    command(["write {note}"], "write", slots={"note": {"type": "dictation"}}),
]
CASES = {
    Outlook.WHOLE: ["hang up", "call Bob Stone", "could you call Ann Lee", "turn on the light in the hall", "order tea for Bob Stone", "dial one two three four", "hang up please"],
    Outlook.EXTENSIBLE: ["call Ann", "turn on the light", "order tea", "set the heat to seventy", "write buy milk"],
    Outlook.UNFINISHED: ["call", "turn on the", "turn on the light in", "order tea for", "set the heat to", "dial one two", "track one two three", "hang up um", "hang up and", "could you", "write go to the"],
    Outlook.UNKNOWN: ["what a lovely morning", ""],
}  # fmt: skip


@pytest.mark.parametrize("expected", CASES)
def test_what_the_words_so_far_promise(write, expected):
    content = {"datapool": {"names": ["Ann", "Ann Lee", "Bob Stone"]}, "talks": {"main": {"spidgets": SPIDGETS}}}  # fmt: skip
    model = load_model(write(content))
    datapool = model.new_datapool()
    expectations = talk_expectations(model, "main", datapool)
    sources = sources_of(expectations, model, datapool)
    found = {
        text: outlook_of(understand(text, expectations, model, datapool, datetime.now()), expectations, sources, ENGLISH)
        for text in CASES[expected]
    }  # fmt: skip
    assert found == dict.fromkeys(found, expected)
