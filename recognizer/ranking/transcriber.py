"""The speech that is being ranked, and the larger transcriber that may be asked about it."""

from typing import NamedTuple, Protocol

import numpy as np

from recognizer.languages.language import SpokenLanguage
from recognizer.networks.decoder import Decoding
from recognizer.networks.phone_model import PhoneScores


class Transcriber(Protocol):
    """A second model that writes speech down, such as Whisper. Threads share it."""

    def listen(self, samples: np.ndarray, language: str, prompt: str) -> Decoding:
        """Begin an utterance at 16 kHz. `prompt` is text of the kind that is expected."""


class SecondOpinion:
    """A transcriber's view of one utterance. It costs nothing until it is asked for."""

    def __init__(self, transcriber: Transcriber, samples: np.ndarray, language: str) -> None:
        self._transcriber, self._samples, self._language = transcriber, samples, language
        self.decoding: Decoding | None = None
        self.prompt = ""

    def ask(self, prompt: str) -> Decoding:
        """Return its decoder. Only the first prompt counts."""
        if self.decoding is None:
            self.prompt = prompt
            self.decoding = self._transcriber.listen(self._samples, self._language, prompt)
        return self.decoding


class HeardSpeech(NamedTuple):
    """One form of an utterance's audio, and what the networks have made of it."""

    phones: PhoneScores
    decoding: Decoding
    language: SpokenLanguage
    second: SecondOpinion | None = None
