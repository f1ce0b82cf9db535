"""Seeded random replies against every shipped model, and against one that has ranges."""

import re
from random import Random

import pytest

from benchmarks.conversations import NOW
from dialog.files.yaml_files import YamlFile
from dialog.flow.conversation import Conversation
from dialog.flow.patterns.confirm import Confirm
from dialog.model.loading.loader import load_model
from dialog.model.phrases.examples import as_template, random_sentence
from dialog.model.ranges import range_starts, runs_overnight
from dialog.understanding.acts import Yes
from spidget.shipped import MODELS
from tests.support import FIXTURES

PATHS = [path for path in sorted(MODELS.glob("*.yaml")) if "." not in path.stem]
REPLIES = """yes; yes; yes; no; go back; undo; the second one; the earliest; not that one; what else; hold on; why; skip;
    yes if it is free; no, Friday; tomorrow; next week; March 3 1985; five; 2468; seven pm; and savings; again; a bit more;
    how much is the first; turn it off; sorry I meant six; anyone but Dana; Monday or Tuesday; thanks; blah; ;
    A B twelve thirty four; 40 dollars; Ohio; neither; the later one; from Friday to Monday""".split(
    ";"
)
WHEN = [
    "Monday",
    "Friday",
    "tomorrow",
    "June 3",
    "the 20th",
    "five",
    "9 am",
    "7 pm",
    "noon",
    "Friday at 2",
    "2",
    "60",
]


def sentences_of(model, chance):
    """Return a random sentence of each command, with some value in each slot."""
    entries = [str(entry) for one in model.lists.values() for entry in one.entries[:3]]

    def value(command, slot):
        source = model.lists.get(command.slot(slot).slot_list)
        return str(chance.choice(source.entries[:5] or entries)) if source else chance.choice(WHEN)

    for command in model.all_commands():
        template = as_template(random_sentence(command.expectation.phrases, chance))
        yield re.sub(
            "{(.*?)}",
            lambda mark, own=command: value(own, mark[1]),
            " ".join(template.split()[:40]),
        )


@pytest.mark.parametrize("path", [*PATHS, FIXTURES / "desk.yaml"], ids=lambda path: path.stem)
def test_no_run_of_replies_breaks_a_promise(path):
    model, chance, completed = load_model(path), Random(path.stem), 0
    scripts = path.with_suffix(".test.yaml")
    scripted = YamlFile(scripts).content["scripts"] if scripts.exists() else []
    openings = [[step["say"] for step in one["steps"] if "say" in step] for one in scripted] or [[]]
    for _ in range(25):
        conversation, sentences = (
            Conversation(model, model.idle_actions(), lambda: NOW),
            [*sentences_of(model, chance)],
        )
        texts = chance.choice(openings)[: chance.randrange(4)]
        texts += [chance.choice(sentences if chance.random() < 0.35 else REPLIES) for _ in range(8)]
        for text in texts:
            if chance.random() < 0.1:
                conversation = Conversation(
                    model, model.idle_actions(), lambda: NOW, conversation.save()
                )
            question, understood = conversation.question, conversation.understand(text)
            turn = conversation.take(understood)
            assert not turn.error, texts
            for done in (one for one in (turn, *turn.following) if one.complete):
                completed += 1
                for command in (
                    one for one in model.all_commands() if one.shape.intent == done.intent
                ):
                    if command.shape.confirm:
                        assert isinstance(question, Confirm) and isinstance(
                            understood.acts[0], Yes
                        ), texts
                    for end, start in range_starts(command).items():
                        first, last = done.slots.get(start), done.slots.get(end)
                        assert (
                            None in (first, last) or first <= last or runs_overnight(first, last)
                        ), texts
        if "cancel" in model.shape.commands and not conversation.finished:
            assert conversation.take("cancel").intent == "cancel" and not conversation.question, (
                texts
            )
    assert completed > 5
