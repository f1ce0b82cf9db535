"""The beam of free transcripts, and the author's sentences that bias them."""

from hypothesis import given
from hypothesis import strategies as st

from dialog.model.phrases.templates import compile_templates
from recognizer.engines.neural import shared_recognizer
from recognizer.networks.decoder import Decoding
from recognizer.search.examples import Examples
from recognizer.search.free_search import FreeBeam
from recognizer.search.text_search import run_searches
from recognizer.search.word_graph import Call, WordGraph
from tests.support import ENGLISH, speech


def beam_of(text, most_letters):
    encoder, _, decoder = shared_recognizer().networks
    decoding = Decoding(decoder, encoder.encode(speech(text)))
    run_searches(decoding, [beam := FreeBeam(decoding, 5, 4.0, most_letters)])
    return [ENGLISH.normalise(decoding.tokens.text(one.tokens)) for one in beam.best()]


def test_the_beam_holds_different_words_and_among_them_the_right_ones():
    said = "we walked along the river until it got dark"
    found = beam_of(said, 200)
    assert tuple(said.split()) in found and len(set(found)) == len(found) > 1


def test_the_beam_ends_at_its_limit():
    assert beam_of("we walked along the river until it got dark", 12)[0] == (
        "we",
        "walked",
        "along",
    )


def test_a_slot_holds_the_entry_that_was_nearly_heard():
    graph = WordGraph()
    graph.finals[graph.add_arc(graph.add_words(0, ("call",)), Call("who", "names"))] = 0.0
    names = WordGraph.of_names({ENGLISH.normalise(n): n for n in ("Alisa McGee", "Tom Baker")})
    examples = Examples([graph])
    assert examples.like([("call", "elisa", "mcgee")], {"names": names}) == ["Call Alisa McGee."]
    assert examples.like([("call", "the", "plumber")], {"names": names}) == ["Call."]


WORDS = st.sampled_from(["open", "shut", "window", "garage", "kitchen", "slowly", "music", "phone"])


@given(st.lists(st.lists(WORDS, min_size=1, max_size=4).map(" ".join), min_size=1, max_size=6))
def test_examples_are_sentences_of_the_graph(sentences):
    examples = Examples([compile_templates(sentences, ENGLISH)])
    found = examples.like([tuple(sentences[0].split())], {})
    assert found and {text.lower().rstrip(".") for text in found} <= set(sentences)
