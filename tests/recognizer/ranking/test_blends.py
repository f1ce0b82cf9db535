import random

import pytest

from recognizer.ranking.blends import Difference, blended, differences
from recognizer.search.grammar import UNKNOWN_WORDS
from recognizer.search.word_graph import Call, Segment, words_of
from tests.support import command, speech

COUNT, TOPPING = Call("count", "<number>"), Call("topping", "toppings")
HEARD = (
    Segment(None, ("order",)),
    Segment(COUNT, ("four",)),
    Segment(COUNT, ("two",)),
    Segment(None, ("pizzas", "with")),
    Segment(TOPPING, ("green", "olives")),
)


def test_one_stretch_is_taken_and_the_other_values_stay():
    first, second = differences(HEARD, tuple("order for two pieces with green olives".split()))
    assert (first, second) == (Difference(1, 2, ("for",)), Difference(3, 4, ("pieces",)))
    assert blended(HEARD, [first]) == (HEARD[0], Segment(UNKNOWN_WORDS, ("for",)), *HEARD[2:])


def test_half_a_value_is_no_value():
    path = blended(HEARD, [Difference(5, 6, ("clean",))])
    assert path[-2:] == (Segment(UNKNOWN_WORDS, ("clean",)), Segment(None, ("olives",)))


@pytest.mark.parametrize("seed", range(30))
def test_all_stretches_together_give_the_transcript(seed):
    chance = random.Random(seed)
    transcript = tuple(chance.choices([*words_of(HEARD), "for"], k=chance.randint(1, 9)))
    assert words_of(blended(HEARD, differences(HEARD, transcript))) == transcript


@pytest.mark.parametrize("voice", ["rms", "slt", "awb"])
@pytest.mark.parametrize(("said", "count"), [("two", 2), ("four", 4)])
def test_a_number_that_sounds_like_a_small_word_is_kept(talk, voice, said, count):
    slots = {"count": {"type": "number", "min": 1, "max": 12}}
    samples = ["I need a table for {count}", "can you seat {count} of us", "reserve me a table"]
    session = talk(command(["book a table [for {count}]"], slots=slots, samples=samples))
    turn = session.hear(
        speech(f"we were hoping to get a table for {said} if possible", voice), 16000
    )
    assert turn.slots == {"count": count}
