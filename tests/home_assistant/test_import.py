import re

import pytest
from hassil.parse_expression import parse_sentence
from hassil.sample import sample_expression
from hypothesis import given
from hypothesis import strategies as st

import spidget
from dialog.authoring.home_assistant.templates import Rewriter
from recognizer.languages.en.normalise import normalise
from spidget.commands.authoring import import_sentences
from tests.support import ENGLISH, cli

NAMES = [
    {"value": "Lamp", "domain": "light"},
    {"value": "Den Light", "domain": "light"},
    {"value": "Gate", "domain": "lock"},
    {"value": "Hatch", "domain": "cover", "device_class": "garage"},
    {"value": "Drape", "domain": "cover", "device_class": "curtain"},
]


def opened(path):
    """Gives a command's slots, or None if it is not carried out. Each has a session of its own."""

    def slots_of(text, **items):
        session = spidget.load(path)
        session.datapool.update(name=NAMES, area=["Den", "Hall"], floor=["Upstairs"], **items)
        turn = session.read(text)
        return turn.slots if turn.complete else None

    with path.open("a") as file:
        file.write("settings: {freeWording: false}\n")
    return slots_of


@pytest.fixture
def imported(write, tmp_path):
    def imported(*blocks, **top):
        intents = {f"Intent{number}": {"data": [block]} for number, block in enumerate(blocks)}
        source = write({"language": "en", "intents": intents, **top}, "sentences.yaml")
        import_sentences([source], tmp_path / "model.yaml")
        return opened(tmp_path / "model.yaml")

    return imported


def test_the_layout_with_a_folder_for_each_intent(checkout, tmp_path, capsys):
    import_sentences([checkout / "sentences/en"], tmp_path / "model.yaml")
    read = opened(tmp_path / "model.yaml")
    assert read("turn on the lamp") == {"name": "Lamp"}
    assert read("lock the gate") == {"name": "Gate"}
    assert read("turn on the gate") is read("lock the lamp") is read("lean lamp") is None
    assert read("switch on the hall light") == {"area": "Hall", "domain": "light"}
    assert read("switch on the den light") == {"name": "Den Light"}
    assert read("dim the lamp to 40%") == {"name": "Lamp", "brightness": 40}
    assert read("dim the lamp to minimum") == {"name": "Lamp", "brightness": 1}
    assert read("dim the lamp to other") is None
    assert read("turn on if you would be a darling the lamp please") == {"name": "Lamp"}
    assert read("turn on the lights") == {"domain": "light"}
    assert read("turn on the lights", satellite={"area": "Den"})["area"] == "Den"
    assert read("turn on the lights", satellite={"area": None}) is None
    assert "`errors` is not carried over" in capsys.readouterr().err


def test_one_intent_of_a_checkout_beside_own_sentences(checkout, write, tmp_path):
    own = write(
        """
        lists: {level: {values: [{in: cosy, out: 30}]}}
        intents: {Party: {data: [{sentences: ["<switch> on the party"]}]}}
        """,
        "own.yaml",
    )
    import_sentences([checkout / "sentences/en/HassLightSet", own], tmp_path / "model.yaml")
    read = opened(tmp_path / "model.yaml")
    assert [read(f"dim lamp to {said}")["brightness"] for said in ("cosy", "lowest")] == [30, 1]
    assert (read("switch on the party"), read("switch on the lamp")) == ({}, None)


def test_that_layout_is_refused_without_its_declarations(checkout):
    (checkout / "intents.yaml").unlink()
    with pytest.raises(spidget.ModelError, match=r"by_name\.yaml:1: .*needs the intents\.yaml"):
        import_sentences([checkout / "sentences/en"], None)


def test_one_file_on_the_command_line_and_what_it_leaves_behind(write, tmp_path):
    source = write("""
        language: en
        settings: {ignore_whitespace: true}
        expansion_rules: {place: "[the] {area}", loop: "<loop>"}
        lists:
          level: {range: {from: 0, to: 100, words: false}}
          item: {wildcard: true}
          color: {values: [red, {in: "(light|pale) blue", out: azure}, {in: dark, out: off}]}
        intents:
          SetLight:
            data:
              - sentences:
                  - "set <place> to {level:brightness} percent"
                  - "make it {color}"
                  - "<missing> light"
                  - "<loop>"
                  - "{level:a} and {color:a}"
                  - "count {9..1:n}"
                  - "(unpaired"
                requires_context: {domain: light}
                response: absent
          AddItem:
            data:
              - sentences: ["add {item} to list {1..3:list}"]
    """, "home.yaml")  # fmt: skip
    notes = cli("import", source, "--out", tmp_path / "model.yaml").stderr
    assert re.findall(r":(\d+): left out", notes) == ["14", "15", "16", "17", "18"]
    for note in (":2: `settings`", ":5: `words`", ":19: `requires_c", ":20: there is no", "'area'"):
        assert note in notes
    read = opened(tmp_path / "model.yaml")
    assert read("set the den to 40 percent") == {"area": "Den", "brightness": 40}
    colors = [read(f"make it {said}")["color"] for said in ("red", "pale blue", "dark")]
    assert colors == ["red", "azure", "off"]
    assert read("make it off") is None
    assert read("add oat milk to list two") == {"item": "oat milk", "list": 2}


@pytest.mark.parametrize(
    ("span", "values"),
    [
        ({"from": 1000, "to": 2000, "step": 100}, {"1100": 1100, "1150": None, "900": None}),
        ({"from": -5, "to": 9, "step": 2}, {"minus 3": -3, "9": 9, "0": None}),
        ({"from": 0, "to": 30, "fractions": "halves"}, {"20 and a half": 20.5, "20.3": None}),
        ({"from": 0, "to": 30, "fractions": "tenths"}, {"20.3": 20.3, "20.35": None}),
        ({"from": 0, "to": 100, "multiplier": -1}, {"twenty": -20, "minus 20": None}),
        ({"from": 0, "to": 100, "multiplier": 0.01, "step": 5}, {"35": 0.35, "36": None}),
    ],
)
def test_ranges(imported, span, values):
    read = imported({"sentences": ["set it to {n}"]}, lists={"n": {"range": span}})
    assert {said: (read(f"set it to {said}") or {}).get("n") for said in values} == values


def test_contexts_and_fixed_slots(imported):
    drinks = [
        {"in": "tea", "out": ["pot", 2], "context": {"heat": "hot"}},
        {"in": "juice[s]", "context": {"heat": "cold"}},
    ]
    read = imported(
        {
            "sentences": ["roll {name}"],
            "requires_context": {"domain": "cover", "device_class": ["garage"]},
        },
        {"sentences": ["toggle {name}"], "excludes_context": {"domain": ["cover", "lock"]}},
        {"sentences": ["boil {drink}"], "requires_context": {"heat": "hot"}, "slots": {"cups": 2}},
        {"sentences": ["pour {drink}"], "excludes_context": {"heat": "hot"}},
        {"sentences": ["start cooking"], "requires_context": {"area": "Den"}},
        {"sentences": ["start singing"], "excludes_context": {"area": "Den"}},
        lists={"drink": {"values": drinks}},
    )
    assert (read("roll hatch"), read("roll drape")) == ({"name": "Hatch"}, None)
    assert (read("toggle lamp"), read("toggle gate")) == ({"name": "Lamp"}, None)
    assert (read("boil tea"), read("boil juice")) == ({"drink": ["pot", 2], "cups": 2}, None)
    assert (read("pour juices"), read("pour tea")) == ({"drink": "juices"}, None)
    for area, allowed in (("Den", "cooking"), ("Hall", "singing")):
        done = [
            x for x in ("cooking", "singing") if read(f"start {x}", satellite={"area": area}) == {}
        ]
        assert done == [allowed]


def test_a_block_keeps_its_own_rules_and_lists(imported):
    def block(verb, value):
        return {
            "sentences": ["<order> {thing}"],
            "expansion_rules": {"verb": verb},
            "lists": {"thing": {"values": [value]}},
        }

    read = imported(
        block("bake", "bread"), block("pour", "milk"), expansion_rules={"order": "<verb> the"}
    )
    assert [read(text) for text in ("bake the bread", "pour the milk", "bake the milk")] == [
        {"thing": "bread"}, {"thing": "milk"}, None,
    ]  # fmt: skip


TEMPLATES = st.recursive(
    st.sampled_from(
        ["go", "on ", " up", "s", "( |-)", "[%| percent] ", "(&|and)", r"\(", "<rule>"]
    ),
    lambda inner: st.builds(
        lambda form, parts: form[0] + form[1].join(parts) + form[2],
        st.sampled_from([("", "", ""), ("(", "|", ")"), ("[", "|", "]"), ("(", ";", ")")]),
        st.lists(inner, min_size=2, max_size=3),
    ),
    max_leaves=5,
)


@given(TEMPLATES)
def test_a_rewritten_template_has_the_same_sentences(template):
    def sentences(text, rules):
        parsed = {name: parse_sentence(rule) for name, rule in rules.items()}
        found = sample_expression(parse_sentence(text).expression, expansion_rules=parsed)
        return set(map(normalise, found))

    rewriter = Rewriter(rules := {"rule": "(a|the) fan[s]"}, ENGLISH)
    [(phrase, _)] = rewriter.phrases(f"do {template}", {})
    assert sentences(phrase, rewriter.rules) == sentences(f"do {template}", rules)


def test_a_fixed_word_and_a_number_for_one_slot_give_a_model_that_loads(imported, capsys):
    def block(sentence):
        return {"sentences": [sentence], "slots": {"step": "up"}}

    data = [block("más alto"), block("sube {step}"), block("aumenta [{step}]")]
    read = imported(
        language="es",
        intents={"Volume": {"data": [*data, {"sentences": ["cambia {step}"]}]}},
        lists={"step": {"range": {"from": 0, "to": 100}}},
    )
    assert [read(text) for text in ("más alto", "sube 5", "cambia 7")] == [
        {"step": "up"},
        {"step": 5},
        {"step": 7},
    ]
    warnings = capsys.readouterr().err
    assert re.search(r"sentences.yaml:\d+: left out 'aumenta \[\{step\}\]'.*'up'", warnings)
    assert "English only" in warnings
