"""The policy alone, on acts with each kind of doubt."""

from dataclasses import replace

import pytest

from dialog.model.loading.loader import load_model
from dialog.policy.check_back import CheckBack, after_answer, check_back_for
from dialog.policy.decision import decide
from dialog.understanding.acts import Cancel, GiveValues, Match, No, Pick, StartCommand, Yes
from dialog.understanding.doubts import (
    LeftOver,
    Likelihood,
    Opposite,
    PoorlyHeard,
    Unheard,
    Unlisted,
    UnsureMeaning,
)
from dialog.understanding.result import Understanding
from dialog.understanding.typed_text import typed_hypothesis
from tests.support import ENGLISH, FIXTURES

COMMAND = load_model(FIXTURES / "house.yaml").all_commands()[0]
MATCH = Match(COMMAND.expectation, "do it", 0.9)
START = StartCommand(MATCH, command=COMMAND)
HEARD = typed_hypothesis("do it", ENGLISH)
DOUBTS = [None, PoorlyHeard(0.3), LeftOver(("later",)), Opposite()]


def treatment(act):
    decision = decide(Understanding(HEARD, (act,)))
    return "act" if decision.is_sure else "ask" if decision.act else decision.rejection


@pytest.mark.parametrize(("act", "treatments"), [
    (START, "act ask ask noMatch"),
    (Yes(MATCH), "act noMatch noMatch noMatch"),
    (Pick(MATCH, number=1), "act noMatch noMatch noMatch"),
    (Cancel(MATCH), "act act noMatch noMatch"),
    (No(MATCH), "act act act noMatch"),
])  # fmt: skip
def test_the_more_an_act_sets_in_motion_the_surer_it_must_be(act, treatments):
    assert [
        treatment(act.doubted(doubt) if doubt else act) for doubt in DOUBTS
    ] == treatments.split()


def test_a_bad_value_rejects_the_utterance_and_keeps_its_command():
    unlisted = START.doubted(Unlisted("contact", "Zork"))
    decision = decide(Understanding(HEARD, (unlisted,)))
    assert (decision.act, decision.rejection, decision.refused) == (None, "unlisted", unlisted)
    misfit = decide(Understanding(HEARD, (unlisted.doubted(Unheard(0.01)),)))
    assert (misfit.rejection, misfit.refused) == ("noMatch", None)


def test_words_are_quoted_only_if_their_hearing_is_all_that_is_in_doubt():
    unclear = START.doubted(PoorlyHeard(0.3))
    assert check_back_for(START) is None
    assert check_back_for(unclear) == CheckBack(heard="do it")
    assert check_back_for(unclear.doubted(LeftOver(("later",)))) == CheckBack(leftover=("later",))


def test_a_correction_does_not_end_a_doubt():
    answer = GiveValues(MATCH, command=COMMAND)
    assert after_answer(CheckBack(heard="do it"), answer, was_offered=False) == CheckBack()
    assert after_answer(CheckBack(heard="do it"), answer, was_offered=True) is None
    later = CheckBack(leftover=("later",))
    assert after_answer(later, answer, was_offered=False) == later


@pytest.mark.parametrize(("doubt", "expected"), [
    (PoorlyHeard(0.3), "act"), (PoorlyHeard(0.1), "ask"), (LeftOver(("later",)), "ask"),
    (UnsureMeaning(Likelihood(0.7, 0.6, 1.0)), "act"), (UnsureMeaning(Likelihood(0.7, 0.4, 1.0)), "ask"),
    (Opposite(), "noMatch"),
])  # fmt: skip
def test_a_harmless_command_passes_over_slight_doubts_only(doubt, expected):
    harmless = replace(COMMAND, shape=COMMAND.shape.model_copy(update={"harmless": True}))
    assert treatment(replace(START, command=harmless).doubted(doubt)) == expected
    assert treatment(START.doubted(doubt)) != "act"
