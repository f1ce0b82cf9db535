import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.languages.en import SPOKEN_ENGLISH
from recognizer.languages.en.g2p import guess
from recognizer.languages.en.normalise import MAX_READINGS, normalise, readings
from recognizer.languages.phones import format_phones
from recognizer.search.letter_automaton import LetterAutomaton
from recognizer.search.word_graph import WordGraph
from tests.support import ENGLISH


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("1984", "nineteen eighty four"), ("007", "double oh seven"), ("3rd Ave", "third avenue"),
        ("12:05", "twelve oh five"), ("1,200", "twelve hundred"), ("KROQ", "k roq"),
        ("JOHN SMITH", "john smith"), ("Elm Dr", "elm drive"), ("-5", "minus five"),
        ("B-52", "b fifty two"), ("Henry VIII", "henry the eighth"), ("$5", "five dollars"),
    ],
)  # fmt: skip
def test_readings(written, said):
    assert tuple(said.split()) in readings(written)


@given(st.text(max_size=30) | st.text("019.,:-$ stAB'", max_size=30))
def test_any_text_gives_plain_words_that_can_be_pronounced(text):
    found = readings(text)
    assert len(found) <= MAX_READINGS
    for word in {word for words in [*found, normalise(text)] for word in words}:
        assert re.fullmatch("[a-z']+", word)
        assert all(
            phones for phones, _ in SPOKEN_ENGLISH.pronounce(word)
        ) and SPOKEN_ENGLISH.pronounce(word)
    assert normalise(" ".join(normalise(text))) == normalise(text)


def test_a_made_up_word_is_guessed():
    assert SPOKEN_ENGLISH.is_guessed("snibbleton")
    assert "S N IH B AH L T AH N" in [
        format_phones(phones) for phones, _ in guess(["snibbleton"])[0]
    ]


@pytest.mark.parametrize(
    ("word", "usual", "other"), [("palmer", "P AA M ER", "P AA L M ER"), ("fence", "F EH N S", "F EH N T S")]
)  # fmt: skip
def test_everyday_variants_come_after_the_listed_ones(word, usual, other):
    costs = {format_phones(phones): cost for phones, cost in SPOKEN_ENGLISH.pronounce(word)}
    assert costs[usual] == 0 <= costs[other] and next(iter(costs)) == usual
    assert len(SPOKEN_ENGLISH.pronounce("mom")) == 1


def test_sound_alike():
    assert SPOKEN_ENGLISH.sound_alike(("jon", "reed"), ("john", "read"))
    assert not SPOKEN_ENGLISH.sound_alike(("jon", "reed"), ("joan", "reed"))


@pytest.mark.parametrize(
    ("said", "letters", "accepted"),
    [
        ("twelve ounce", "12oz", True), ("twenty one", "21", True), ("twenty", "2", False),
        ("one hundred two point seven", "1027", True), ("two hundred", "2", False),
        ("k double q l", "kqql", True), ("mister day", "mrday", True), ("tea", "team", False),
    ],
)  # fmt: skip
def test_written_forms_in_the_text_search(said, letters, accepted):
    automaton = LetterAutomaton(WordGraph.of_words(tuple(said.split())), {}, ENGLISH)
    cursors = automaton.start()
    for letter in letters:
        cursors = automaton.advance(cursors, letter)
    assert bool(automaton.complete_paths(cursors)) == accepted
