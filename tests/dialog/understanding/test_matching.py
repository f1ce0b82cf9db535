from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spidget
from benchmarks.sets.parts import in_part
from dialog.flow.alone import decide_alone
from dialog.flow.reporting import turn_of
from dialog.listening.listen import sources_of, talk_expectations
from dialog.model.loading.loader import load_model
from dialog.model.phrases.templates import compile_templates
from dialog.policy.decision import decide
from dialog.understanding.phrases.nearest_sentence import nearest_sentence
from dialog.understanding.phrases.vocabulary import Vocabulary
from dialog.understanding.phrases.word_costs import change_cost, weight
from dialog.understanding.reader import ActReader
from dialog.understanding.slot_matcher import SlotMatcher
from recognizer.languages.en.normalise import normalise
from recognizer.ranking.results import Hypothesis
from spidget.shipped import find_model
from tests.support import ENGLISH, command, shared

CAR = load_model(find_model("car"))
NOW = datetime(2030, 5, 6, 8, 15)  # A Monday.


def typed(text):
    return decide_alone(text, CAR, CAR.new_datapool())


@pytest.mark.parametrize(
    ("text", "intent", "slots"),
    [
        ("switch on digital radio station KNCT", "tune", {"station": "KNCT"}),
        ("um could you call alisa mcgee for me", "call", {"contact": "Alisa McGee"}),
        ("call call Alisa Mc Gee", "call", {"contact": "Alisa McGee"}),
        ("phone alisa mcgea", "call", {"contact": "Alisa McGee"}),
        ("e-mail jacquelyn obrien", "email", {"contact": "Jacquelyn O'Brien"}),
        ("play the end", "tune", {"station": "KNDD"}),
        (
            "tell Dylan Zavala that I'm 5 min late!",
            "message",
            {"contact": "Dylan Zavala", "message": "I'm 5 min late!"},
        ),
        ("don't call Alisa McGee", None, {}),
        ("volume twenty five", None, {}),
    ],
)
def test_typed_text(text, intent, slots):
    turn = spidget.load("car").read(text)
    assert (turn.intent, turn.slots) == (intent, slots)


@pytest.mark.parametrize("text", ["I met Alisa McGee", "switch off radio station KNCT"])
def test_a_listed_name_alone_is_no_reason_to_act(text):
    assert not spidget.load("car").read(text).complete


def test_dtw_aligns_a_stray_word_with_a_gap():
    decision = typed("switch on digital radio station KNCT")
    assert decision.act.match.utterance == "switch on radio station KNCT"
    assert [pair for pair in decision.act.match.alignment if pair[0] != pair[1]] == [
        ("digital", "")
    ]


def test_an_unlisted_name_is_reported_as_such():
    turn = spidget.load("car").read("call Bob Smith")
    assert (turn.intent, turn.rejection, turn.unlisted) == (
        None,
        "unlisted",
        {"contact": "Bob Smith"},
    )


def test_out_of_scope_requests_are_seldom_asked_about_and_never_done():
    requests = in_part(shared("data/text/out-of-scope.txt").read_text().splitlines(), "tuning")
    decisions = [typed(text) for text in requests]
    assert sum(one.act is not None for one in decisions) <= 0.05 * len(requests)
    assert not any(one.is_sure for one in decisions)


def understand(path, *texts):
    model = load_model(path)
    expectations = talk_expectations(model, "main", datapool := model.new_datapool())
    sources = sources_of(expectations, model, datapool)
    n_best = [
        Hypothesis(text, normalise(text), -5.0 * rank, 1.0) for rank, text in enumerate(texts)
    ]
    slots = decide(ActReader(model, expectations, sources, NOW).understand(n_best)).slots
    return {name: slot.value for name, slot in slots.items()}


def test_the_whole_n_best_is_matched_unless_the_model_says_first_best(calling, tmp_path):
    for rule, slots in (("nBest", {"name": "WABC"}), ("firstBest", {})):
        calling(["WABC"], settings={"slotMatching": rule})
        assert understand(tmp_path / "model.yaml", "call WABZ", "call WABC") == slots


def test_a_later_hypothesis_does_not_change_a_number(talk, tmp_path):
    talk(command(["{n} minutes"], slots={"n": {"type": "number", "max": 2000}}))
    assert understand(tmp_path / "model.yaml", "fifteen minutes", "fifteen two minutes") == {
        "n": 15
    }


def test_a_short_intent_is_not_swamped_by_a_million_sentences(talk):
    session = talk(command(["(stop|a|b|c|d|e|f|g|h|i) " * 7], "many"), command(["stop"], "stop"))
    assert session.read("stop").intent == "stop"
    assert session.read("b c d stop e f g").intent == "many"


def test_a_long_list_beside_a_wide_range(talk):
    slots = {"item": {"slotList": "items"}, "n": {"type": "number", "min": 1, "max": 2000}}
    session = talk(
        command(["{item} to {n}"], slots=slots),
        datapool={"items": [f"lamp {n}" for n in range(500)]},
    )
    assert session.read("lamp 417 to 1999").slots == {"item": "lamp 417", "n": 1999}
    assert session.read("one two three four " * 5).intent is None


def test_samples_widen_the_wording(talk):
    session = talk(command(["lights on"], samples=["it is too dark in here"]))
    assert session.read("it is far too dark here").intent == "go"


def edit_cost(heard, sentence):
    if not heard or not sentence:
        return sum(weight(word, ENGLISH) for word in heard + sentence)
    return min(
        change_cost(heard[0], sentence[0], ENGLISH) + edit_cost(heard[1:], sentence[1:]),
        weight(heard[0], ENGLISH) + edit_cost(heard[1:], sentence),
        weight(sentence[0], ENGLISH) + edit_cost(heard, sentence[1:]),
    )


SENTENCE = st.lists(
    st.sampled_from("the light lights on off red with".split()),
    min_size=1,
    max_size=4,
    unique=True,
)


@given(SENTENCE, st.lists(SENTENCE, min_size=1, max_size=3))
def test_the_shortlist_finds_the_nearest_sentence(heard, sentences):
    graph = compile_templates(map(" ".join, sentences), ENGLISH, {}, {})
    slots = SlotMatcher(tuple(heard), ENGLISH, {}, NOW)
    ((_, prospect),) = Vocabulary([graph], ENGLISH).prospects(slots, max_cost=99)
    nearest = nearest_sentence(graph, slots, prospect, max_cost=99)
    assert nearest.cost == pytest.approx(min(edit_cost(heard, s) for s in sentences))


WORDS = "call tell that play KNCT Alisa McGee volume 7 -3 to the not , 🙂 {x} İ".split()


@given(st.lists(st.sampled_from(WORDS) | st.text(max_size=5), max_size=8).map(" ".join))
def test_any_text_gives_an_intent_or_a_rejection(text):
    decision = typed(text)
    assert (decision.act is None) == (decision.rejection is not None)
    assert 0 <= turn_of(decision).confidence <= 1
