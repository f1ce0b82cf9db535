"""What the rest of an n-best does to the verdict on its best reading."""

from datetime import datetime

import pytest

from dialog.listening.listen import sources_of, talk_expectations
from dialog.model.loading.loader import load_model
from dialog.policy.check_back import check_back_for
from dialog.policy.decision import decide
from dialog.understanding.reader import ActReader
from recognizer.languages.en.normalise import normalise
from recognizer.ranking.results import Hypothesis
from tests.support import FIXTURES, ROOT


def heard(text, score, confidence=0.95, wording_cost=0.0):
    return Hypothesis(text, normalise(text), score, confidence, wording_cost=wording_cost)


def verdict(path, *n_best):
    model = load_model(path)
    datapool = model.new_datapool()
    expectations = talk_expectations(model, model.first_listening_talk(), datapool)
    sources = sources_of(expectations, model, datapool)
    decision = decide(
        ActReader(model, expectations, sources, datetime(2030, 1, 1)).understand(n_best)
    )
    if not decision.act:
        return "reject"
    check_back = check_back_for(decision.act)
    return "act" if decision.is_sure else "ask if heard" if check_back.heard else "ask if meant"


@pytest.mark.parametrize(("rival", "behind", "expected"), [
    ("I want a latte with cream", 3.0, "ask if heard"),
    ("I want a large latte", 3.0, "ask if heard"),
    ("I want a mocha", 3.0, "ask if heard"),
    ("I want a latte with cream", 6.0, "act"),
    ("give me a latte", 0.1, "act"),
])  # fmt: skip
def test_a_close_rival_draws_a_question_if_it_would_do_something_else(rival, behind, expected):
    n_best = heard("I want a latte", 0.0), heard(rival, -behind)
    assert verdict(ROOT / "models/barista.yaml", *n_best) == expected


def test_a_faint_phrase_is_rejected_behind_other_words_that_were_clear():
    faint = heard("call Bob Smith", -20.0, confidence=0.15)
    other = heard("she turned to face the man", -18.0, wording_cost=25.0)
    assert verdict(FIXTURES / "house.yaml", faint) == "ask if heard"
    assert verdict(FIXTURES / "house.yaml", other, faint) == "reject"


def test_a_lone_stray_word_is_not_read_with_the_words_of_a_rival():
    rival = heard("turn it up", -12.0, wording_cost=5.0, confidence=0.05)
    more = heard("a bit up", -9.0, wording_cost=16.0, confidence=0.8)
    n_best = heard("up", -7.0, wording_cost=8.0), more, rival
    assert verdict(ROOT / "models/car.yaml", *n_best) == "reject"
