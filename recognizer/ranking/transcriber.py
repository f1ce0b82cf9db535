"""The free transcript: what was said, written down with no grammar. Any model may give it."""

from typing import NamedTuple, Protocol

import numpy as np

from recognizer import tuning
from recognizer.languages.language import SpokenLanguage
from recognizer.networks.decoder import Decoding
from recognizer.networks.phone_model import PhoneScores
from recognizer.networks.tokens import END, Prefix
from recognizer.search.text_search import FreeSearch, run_searches


class HeardSpeech(NamedTuple):
    """One form of an utterance's audio, and what the networks have made of it."""

    samples: np.ndarray
    """At 16 kHz."""
    phones: PhoneScores
    decoding: Decoding
    language: SpokenLanguage


class Transcript(NamedTuple):
    """A transcriber's text."""

    text: str
    is_clear: bool
    """Whether the transcriber is sure of it. Only then may it spare us the wide search."""
    tokens: Prefix | None = None
    """The text decoder's own tokens, if it is the one that wrote the text."""


class Transcriber(Protocol):
    """It may be asked several times about one utterance, and from several threads."""

    def transcribe(self, speech: HeardSpeech) -> Transcript:
        """Write down any speech, as a person would: with digits, capitals and punctuation."""


class DecoderTranscriber:
    """The default: the text decoder's likeliest token at every step."""

    def transcribe(self, speech: HeardSpeech) -> Transcript:
        search = free_search(speech)
        run_searches(speech.decoding, [search])
        is_clear = search.score >= -tuning.CLEAR_TOKEN_COST * len(search.tokens)
        return Transcript(speech.decoding.tokens.text(search.tokens), is_clear, search.tokens)


def free_search(speech: HeardSpeech) -> FreeSearch:
    """Return a search with no grammar, with room for as many tokens as the audio has phones."""
    return FreeSearch(max_tokens=len(speech.phones.best_phones()) + tuning.SPARE_TOKENS)


def tokens_of(transcript: Transcript, decoding: Decoding) -> Prefix:
    """Return a transcript in the text decoder's tokens, so that it is scored like its rivals."""
    if transcript.tokens is not None:
        return transcript.tokens
    words = transcript.text.split()
    tokens = tuple(token for word in words for token in decoding.tokens.usual(f" {word}"))
    decoding.compute([tokens := tokens[: decoding.max_tokens]])
    return (*tokens, END)
