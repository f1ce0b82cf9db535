import json
import random

import jsonschema
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import spidget
from dialog.authoring.json_schema import json_schema
from dialog.model.phrases.examples import as_template, random_sentence
from dialog.model.phrases.templates import TemplateError, compile_templates
from recognizer.languages.en.normalise import normalise
from tests.support import ENGLISH, FIXTURES, ROOT, command, shared

MODEL = """\
version: 1
datapool:
  names: [José, Bob]
  callee: null
rules:
  ring: (call|ring)
talks:
  main:
    spidgets:
      - type: OsrCommand
        intent: call
        phrases:
          - <ring> {name}
        slots:
          name: {slotList: names, recognizedSlot: callee}
        next: calling
  calling:
    prompt: Calling {callee}.
"""


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("next: calling", "next: caling", 16, "no talk 'caling'. Did you mean 'calling'?"),
        ("slotList: names", "slotList: name", 15, "no list 'name'. Did you mean 'names'?"),
        ("slotList: names", "type: number, min: 1", 15, "no upper end. Add `max:`"),
        ("Slot: callee", "Slot: calee", 15, "Did you mean 'callee'?"),
        ("<ring> {", "<rng> {", 13, "no rule 'rng'"),
        ("> {name}", "> {nam}", 13, "no slot 'nam'"),
        ("> {name}", "> ({name}", 13, "brackets"),
        ("<ring> {name}", "{name}", 13, "Put quotes"),
        ("(call|ring)", "call <ring>", 13, "uses itself"),
        ("phrases:", "phrase:", 12, "Did you mean 'phrases'?"),
        ("  callee: null", "\tcallee: null", 4, "a tab is used as indent"),
        ("  callee: null", "  names: []", 4, "already on line 3"),
        ("Calling {callee}", "Calling {who}", 18, "no datapool item 'who'"),
        ("version: 1", "version: 2", 1, "reads version 1, not 2"),
        ("[José, Bob]", "{file: gone.txt}", 3, "gone.txt: No such file"),
        ("[José, Bob]", "[{value: Al, phones: [A L]}]", 3, "'A' is not an ARPAbet phone"),
        ("next: calling", "when: __import__('os')", 16, "not a condition"),
        ("prompt: Calling {callee}.", "next: calling", 18, "in a circle"),
    ],
)
def test_faults_name_file_line_and_cause(write, old, new, line, message):
    path = write(MODEL.replace(old, new))
    with pytest.raises(spidget.ModelError) as caught:
        spidget.load(path)
    assert any(
        f.startswith(f"{path}:{line}: ") and message in f for f in str(caught.value).split("\n")
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_models_as_windows_saves_them(write, encoding):
    session = spidget.load(write(MODEL.replace("\n", "\r\n").encode(encoding)))
    assert session.read("ring jose").prompt == "Calling José."


def test_yaml_scalars_stay_as_typed(write):
    text = MODEL.replace("[José, Bob]", "[007, 1.10, 12:30, no, null, {value: 1.50, hz: 107.7}]")
    text = text.replace("- <ring> {name}", "- <ring> {name}\n          - off")
    for said in ("007", "1.10", "12:30", "no", "null", "1.50"):
        turn = spidget.load(write(text)).read(f"call {said}")
        assert turn.slots == {"name": said}
    assert turn.details == {"name": {"hz": 107.7}}
    assert spidget.load(write(text)).read("off").utterance == "off"


def test_input_past_the_limits_is_refused(write, talk):
    bomb = "a0: &a0 [x, x]\n" + "".join(
        f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 40)
    )
    for content, cause in ((bomb, "aliases expanded"), ("[\n" * 100_000, "nested deeper")):
        with pytest.raises(spidget.ModelError, match=cause):
            spidget.load(write(content))
    with pytest.raises(spidget.ModelError, match="nested deeper"):
        talk(command(["(a " * 300 + ")" * 300]))
    rules = {"r0": "a"} | {f"r{n}": f"<r{n - 1}> <r{n - 1}>" for n in range(1, 25)}
    with pytest.raises(spidget.ModelError, match="limit of 100,000 states"):
        talk(command(["<r24>"]), rules=rules)


PIECES = [
    "",
    " ",
    "\n",
    "\t",
    ": ",
    "- ",
    "[",
    "]",
    "{",
    "}",
    "(",
    "|",
    "<",
    "*a",
    "&a ",
    '"',
    "null",
    "\\",
]


@given(
    st.lists(
        st.tuples(st.integers(0, len(MODEL)), st.integers(0, 12), st.sampled_from(PIECES)),
        max_size=3,
    )
)
def test_a_mangled_model_loads_or_gives_our_error(write, edits):
    text = MODEL
    for place, length, piece in edits:
        text = text[:place] + piece + text[place + length :]
    path = write(text.encode())
    try:
        assert spidget.load(path).read("call bob").n_best
    except spidget.ModelError as error:
        assert str(error).startswith(f"{path}:")


TEMPLATES = st.recursive(
    st.sampled_from(["red", "green", "light[s]", "(un|re)do"]),
    lambda inner: st.builds(
        str.format, st.sampled_from(["{} {}", "({}|{})", "[{}] {}", "({}; {})"]), inner, inner
    ),
    max_leaves=5,
)


@given(TEMPLATES)
def test_the_graph_has_the_sentences_that_hassil_lists(template):
    from hassil import parse_sentence
    from hassil.sample import sample_expression

    expected = {normalise(s) for s in sample_expression(parse_sentence(template).expression)}
    graph, chance = compile_templates([template], ENGLISH, {}, {}), random.Random(0)
    assert all(len(words) in dict(graph.prefixes(words)) for words in expected)
    assert {normalise(as_template(random_sentence(graph, chance))) for _ in range(20)} <= expected


@given(st.text("ab ()[]{}<>|;\\", max_size=12))
def test_any_template_compiles_or_is_refused(template):
    try:
        assert compile_templates([template], ENGLISH, {}, {}).finals
    except TemplateError as error:
        assert str(error)


def test_shipped_models_fit_the_published_schema():
    schema = json.loads((ROOT / "docs" / "talk-model.schema.json").read_text())
    assert schema == json.loads(json_schema()), "run: spidget schema > docs/talk-model.schema.json"
    for name in ("barista", "car", "contacts", "kiosk", "lights", "radio"):
        jsonschema.validate(yaml.safe_load((ROOT / "models" / f"{name}.yaml").read_text()), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"version": 1, "talks": {"main": {"promt": "x"}}}, schema)


def test_the_shipped_barista_is_the_shared_one():
    assert (ROOT / "models/barista.yaml").read_bytes() == shared("models/barista.yaml").read_bytes()


def test_a_version_1_model_opens_whole():
    session = spidget.load(FIXTURES / "v1" / "model.yaml")
    assert session.read("play the end").details == {"station": {"frequency": 107.7}}
    turn = session.read("ring alisa mcgee please")
    assert (turn.intent, turn.prompt) == ("call", "Calling Alisa McGee.")
    assert session.datapool["heard"] == "ring Alisa McGee please"
    assert session.datapool["best"] == ["ring alisa mcgee please"]
    assert session.talk == "calling"
