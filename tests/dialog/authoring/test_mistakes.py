"""What `spidget check` says of models that are valid, but not as they were meant."""

import pytest

from dialog.authoring.lint import lint
from dialog.model.loading.loader import load_model

MODEL = """\
version: 1
datapool:
  people: [{value: Ann, number: 1}, Bob]
  later: []
  balance: 5
  limit: 3
  callee: null
rules: {whom: "{p}"}
talks:
  main:
    spidgets:
      - type: OsrCommand
        intent: call
        samples: ["call {p} {n} {q}"]
        slots:
          p: {slotList: people, recognizedSlot: callee}
          q: {slotList: later}
          n: {type: digits, secret: true}
        """


def warnings(write, line):
    found = lint(load_model(write(MODEL + line)))
    return [warning for warning in found if "model.yaml:19: " in warning]


@pytest.mark.parametrize(("line", "mend"), [
    ("when: [balance == limit]", "Write 'balance == {limit}'"),
    ("when: ['callee == {limit} + 1']", "Write 'callee == {limit + 1}'"),
    ("when: balance > limt", "Did you mean 'limit'"), ("reply: '{5}'", "stays text"),
    ("when: balance > 1 && limit", "`and` or `or`"),
    ("next: [{talk: main, when: p.number == limit}]", "Write 'p.number == {limit}'"),
    ("set: {balance: '{balance} + {limit}'}", "write '{balance + limit}'"),
    ("set: {balance: balance - 1}", "write '{balance - 1}'"),
    ("set: {balance: count(people)}", "write '{count(people)}'"),
    ("set: {later: ['{p}']}", "one formula"),
    ("reply: '{p.numbr}'", "Did you mean 'number'?"), ("reply: '{digits(callee.numbr)}'", "'number'?"),
    ("when: callee.numbr", "'number'?"), ("reply: '{balance.cents}'", "always empty"),
    ("find: {list: people, where: {numbr: 1}, into: callee}", "'number'?"),
    ("reply: '{balance +}'", "a value is missing"), ("reply: '{mony(balance)}'", "'money'?"),
    ("reply: '{balanse + 1}'", "'balance'?"), ("reply: 'It is {balance'", "never closed"),
    ("phrases: ['from {p} to {p}']", "slot of its own"), ("phrases: ['{p} [and <whom>]']", "twice"),
    ("reply: 'It was {n}.'", "is secret"), ("timeout: 3", "here is none"), ("resume: true", "no `events`"),
])  # fmt: skip
def test_a_mistake_gets_its_line_and_mend(write, line, mend):
    (warning,) = warnings(write, line)
    assert mend in warning


@pytest.mark.parametrize("line", [
    "when: ['balance > {limit}', \"callee == 'limit'\", callee == Ann, balance > -1]",
    "set: {balance: '{balance + limit}', callee: '{p}', limit: '{balance}/{limit}'}",
    "when: [balance > limit, 'balance > {limit} + 1']", "set: {callee: limit}", "reply: '{p.number} {q.anything}, {balance} + {limit}'",
    "set: {callee: '{\"a\": 1}'}", "phrases: ['(call {p}|{p} please)']",
])  # fmt: skip
def test_what_is_right_gets_no_warning(write, line):
    assert not warnings(write, line)
