"""The text decoder, and the scoring of given sentences."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from evaluation_ui.noise import mix
from recognizer.networks.decoder import Decoder, Decoding
from recognizer.networks.encoder import Encoder, PublishedEncoder
from recognizer.networks.graph_building import write_graph, write_weights
from recognizer.networks.tokens import END
from recognizer.search.sentence_scoring import GivenSentence, score_of_tokens, score_sentences
from recognizer.search.written_forms import WrittenForms
from recognizer.sound.audio import read_audio
from recognizer.support import runtime
from tests.support import DEMO, ENGLISH, published_moonshine, speech
from tools.make_encoder_graph import encoder_graph, in_bytes
from tools.published import encoder_weights, in_floats


@pytest.fixture(scope="module")
def encode():
    return Encoder().encode


@pytest.fixture(scope="module")
def features(encode):
    return encode(read_audio(DEMO / "call.flac"))


@pytest.fixture(scope="module")
def decoder():
    return Decoder(None)


def scored(decoding, *texts):
    forms = (WrittenForms(tuple(text.split()), set(), decoding.tokens, ENGLISH) for text in texts)
    sentences = [GivenSentence(decoding, form, 0.0) for form in forms]
    score_sentences(decoding, sentences, -math.inf, math.inf)
    return [sentence.result() for sentence in sentences]


def test_the_tree_decoder_agrees_with_the_published_one(decoder, features):
    ours, published = (
        Decoding(decoder, features),
        Decoding(Decoder(published_moonshine()), features),
    )
    texts = [" Call Alisa McGee.", " Call Lisa now", " Play the radio"]
    for decoding in (ours, published):
        decoding.compute([tuple(decoding.tokens.usual(texts[0])[:2])])
        decoding.compute(tuple(decoding.tokens.usual(text)) for text in texts)
    assert len(ours.scores) > 10
    for prefix, row in published.scores.items():
        assert np.abs(np.exp(ours.scores[prefix]) - np.exp(row)).max() < 0.15


def test_a_hypothesis_scores_the_same_whatever_is_beside_it(decoder, features):
    alone, crowded = Decoding(decoder, features), Decoding(decoder, features)
    prefix = tuple(decoder.tokens.usual(" Call Alisa"))
    alone.compute([prefix])
    crowded.compute([prefix, *((token, 300) for token in range(1000, 1100))])
    assert np.exp(crowded.scores[prefix]) == pytest.approx(np.exp(alone.scores[prefix]), abs=0.01)


def test_what_was_said_scores_best_however_the_decoder_writes_it(decoder, encode):
    decoding = Decoding(decoder, encode(speech("set the level to four hundred twenty five")))
    wrong, right = scored(
        decoding,
        "set the level to four hundred twenty nine",
        "set the level to four hundred twenty five",
    )
    assert right.score > -4 and right.score > wrong.score + 2


def test_a_hopeless_rival_is_not_scored_to_its_end(decoder, features):
    decoding = Decoding(decoder, features)
    best, rival = (
        GivenSentence(decoding, WrittenForms(words, set(), decoder.tokens, ENGLISH), head_start)
        for words, head_start in ((("call", "alisa"), 0.0), (("call", "me", "back"), -20.0))
    )
    score_sentences(decoding, [best, rival], -math.inf, 6.0)
    assert best.result().whole and not rival.result().whole


WORDS = "call alisa mcgee i'd twenty one hundred and double o'clock k <unk>/AH zhivorad".split()


@settings(max_examples=20)
@given(words=st.lists(st.sampled_from(WORDS), min_size=1, max_size=5))
def test_any_sentence_scores_at_least_as_its_usual_tokens(decoder, features, words):
    decoding = Decoding(decoder, features)
    decoding.max_tokens = 60
    (found,) = scored(decoding, " ".join(words))
    spelt = (
        word.capitalize() if not index or word == "i'd" else word
        for index, word in enumerate(words)
        if "/" not in word
    )
    usual = (
        *(t for word in spelt for t in decoder.tokens.usual(f" {word}")),
        *decoder.tokens.usual("."),
    )
    decoding.compute([usual])
    assert found.whole
    assert found.score >= score_of_tokens(decoding, (*usual, END)).score - 1e-3


def test_our_graph_gives_what_the_published_one_does_with_its_weights(monkeypatch, tmp_path):
    monkeypatch.setattr("recognizer.networks.encoder.GRAPH", graph := tmp_path / "a.onnx")
    monkeypatch.setattr("recognizer.networks.encoder.WEIGHTS", weights := tmp_path / "a.bin")
    stored = write_weights(weights, in_bytes(in_floats(encoder_weights())))
    write_graph(graph, encoder_graph(stored))
    samples = read_audio(DEMO / "call.flac")
    published = PublishedEncoder(published_moonshine()).encode(samples)
    assert np.linalg.norm(Encoder().encode(samples) - published) < 0.06 * np.linalg.norm(published)


def test_babble_moves_our_encoder_less_than_the_published_one(encode):
    said = read_audio(DEMO / "cards.flac")
    crowd = sum(np.resize(read_audio(clip), len(said)) for clip in sorted(DEMO.glob("*.flac")) if clip.stem != "cards")  # fmt: skip
    noisy = mix(said, crowd, 6, np.random.default_rng(0))
    published = PublishedEncoder(published_moonshine()).encode
    clean = published(said * np.float32(0.5 / np.abs(said).max()))
    assert np.linalg.norm(encode(noisy) - clean) < 0.97 * np.linalg.norm(published(noisy) - clean)


@pytest.mark.skipif(not runtime.multiplies_signed_bytes(), reason="this processor has no VNNI")
def test_signed_and_unsigned_weights_give_the_same(decoder, features, monkeypatch):
    signed, prefix = Decoding(decoder, features), tuple(decoder.tokens.usual(" Call Alisa"))
    signed.compute([prefix])
    monkeypatch.setattr(runtime, "multiplies_signed_bytes", lambda: False)
    assert Encoder().encode(read_audio(DEMO / "call.flac")) == pytest.approx(features, abs=1e-4)
    unsigned = Decoding(Decoder(None), features)
    unsigned.compute([prefix])
    assert unsigned.scores[prefix] == pytest.approx(signed.scores[prefix], abs=1e-3)
