"""The Moonshine text decoder: given the audio and some tokens, how likely is each next one?"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from recognizer.acoustic.encoder import FRAME_WIDTH, SAMPLES_PER_FRAME, network_file
from recognizer.acoustic.runtime import open_network
from recognizer.acoustic.tokens import START, Tokens

Prefix = tuple[int, ...]


class Decoder:
    def __init__(self, folder: Path) -> None:
        self.network = open_network(network_file(folder, "decoder_model_merged"))
        self.tokens = Tokens(folder / "tokenizer.bin")
        self.input_shapes = {item.name: item.shape for item in self.network.get_inputs()}
        caches = [name for name in self.input_shapes if name.startswith("past_key_values")]
        self.own_caches = [name for name in caches if ".decoder." in name]
        self.audio_caches = [name for name in caches if ".encoder." in name]


class Decoding:
    """The decoder at work on one utterance. It computes each prefix once for all searches."""

    def __init__(self, decoder: Decoder, features: np.ndarray) -> None:
        self.tokens, self.frames = decoder.tokens, len(features)
        self._decoder = decoder
        self._feed = {
            "encoder_hidden_states": features[None],
            "use_cache_branch": np.array([False]),
        }
        if "encoder_attention_mask" in decoder.input_shapes:
            samples = (len(features) - 1) * SAMPLES_PER_FRAME + FRAME_WIDTH
            self._feed["encoder_attention_mask"] = np.ones((1, samples), np.int64)
        caches = decoder.own_caches + decoder.audio_caches
        _, heads, _, width = decoder.input_shapes[caches[0]]
        empty = dict.fromkeys(caches, np.zeros((0, heads, 1, width), np.float32))
        logits, *values = self._run(caches, {"input_ids": np.array([[START]]), **empty})
        own = len(decoder.own_caches)
        # Only this first step yields the audio's keys and values. They keep a batch size of
        # one, and the network broadcasts them over all hypotheses.
        self._feed |= dict(zip(decoder.audio_caches, values[own:], strict=True))
        self._feed["use_cache_branch"] = np.array([True])
        self._scores: dict[Prefix, np.ndarray] = {(): self._log_softmax(logits)[0]}
        self._last_columns: dict[Prefix, np.ndarray] = {(): np.stack(values[:own])[:, 0]}
        self._latest: dict[Prefix, np.ndarray] = {}

    def next_scores(self, prefixes: Sequence[Prefix]) -> list[np.ndarray]:
        """Log-probabilities after prefixes of one length, each one token past a known prefix."""
        if new := [prefix for prefix in dict.fromkeys(prefixes) if prefix not in self._scores]:
            names = self._decoder.own_caches
            past = np.stack([self._cache(prefix[:-1]) for prefix in new], axis=1)
            feed = {"input_ids": np.array([prefix[-1:] for prefix in new])}
            logits, *values = self._run(names, feed | dict(zip(names, past, strict=True)))
            self._scores.update(zip(new, self._log_softmax(logits), strict=True))
            self._latest = dict(zip(new, np.stack(values, axis=1), strict=True))
            for prefix, cache in self._latest.items():
                self._last_columns[prefix] = cache[:, :, -1:].copy()
        return [self._scores[prefix] for prefix in prefixes]

    def token_scores(self, tokens: Prefix) -> np.ndarray:
        """Each token's log-probability, in a sequence that a search has been through."""
        return np.array([self._scores[tokens[:index]][token] for index, token in enumerate(tokens)])

    def _cache(self, prefix: Prefix) -> np.ndarray:
        """Whole caches are kept for the latest step only; all of them would be quadratic."""
        if prefix in self._latest:
            return self._latest[prefix]
        return np.concatenate([self._last_columns[prefix[:n]] for n in range(len(prefix) + 1)], 2)

    def _run(self, caches: list[str], feed: dict[str, np.ndarray]) -> Any:
        wanted = ["logits", *(name.replace("past_key_values", "present") for name in caches)]
        return self._decoder.network.run(wanted, self._feed | feed)

    @staticmethod
    def _log_softmax(logits: np.ndarray) -> np.ndarray:
        shifted: np.ndarray = logits[:, -1] - logits[:, -1].max(axis=1, keepdims=True)
        # The floor keeps exp away from denormal numbers, which are very slow.
        shifted -= np.log(np.exp(np.maximum(shifted, -50)).sum(axis=1, keepdims=True))
        return shifted
