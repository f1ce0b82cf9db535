"""Any Moonshine text decoder, run as published: one token of each hypothesis a call."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from recognizer.networks.encoder import FRAME_WIDTH, SAMPLES_PER_FRAME, network_file
from recognizer.networks.tokens import START, Prefix
from recognizer.support.runtime import open_network


class StepDecoder:
    def __init__(self, folder: Path) -> None:
        self.network = open_network(network_file(folder, "decoder_model_merged"))
        self.input_shapes = {item.name: item.shape for item in self.network.get_inputs()}
        caches = [name for name in self.input_shapes if name.startswith("past_key_values")]
        self.own_caches = [name for name in caches if ".decoder." in name]
        self.audio_caches = [name for name in caches if ".encoder." in name]

    def listen(self, features: np.ndarray) -> "_Steps":
        return _Steps(self, features)


class _Steps:
    def __init__(self, decoder: StepDecoder, features: np.ndarray) -> None:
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
        self._first, *values = self._run(caches, {"input_ids": np.array([[START]]), **empty})
        own = len(decoder.own_caches)
        # Only this first step yields the audio's keys and values. They keep a batch size of
        # one, and the network broadcasts them over all hypotheses.
        self._feed |= dict(zip(decoder.audio_caches, values[own:], strict=True))
        self._feed["use_cache_branch"] = np.array([True])
        self._last_columns: dict[Prefix, np.ndarray] = {(): np.stack(values[:own])[:, 0]}

    def __call__(self, prefixes: Sequence[Prefix]) -> np.ndarray:
        logits = np.concatenate([self._step(list(group)) for _, group in groupby(prefixes, len)])
        shifted = logits[:, -1] - logits[:, -1].max(axis=1, keepdims=True)
        # The floor keeps exp away from denormal numbers, which are very slow.
        return shifted - np.log(np.exp(np.maximum(shifted, -50)).sum(axis=1, keepdims=True))

    def _step(self, prefixes: list[Prefix]) -> np.ndarray:
        if prefixes == [()]:
            return self._first
        names = self._decoder.own_caches
        past = np.stack([self._past(prefix) for prefix in prefixes], axis=1)
        feed = {"input_ids": np.array([prefix[-1:] for prefix in prefixes])}
        logits, *values = self._run(names, feed | dict(zip(names, past, strict=True)))
        columns = np.stack([cache[:, :, -1:] for cache in values], axis=1)
        self._last_columns.update(zip(prefixes, columns, strict=True))
        return logits

    def _past(self, prefix: Prefix) -> np.ndarray:
        return np.concatenate([self._last_columns[prefix[:n]] for n in range(len(prefix))], 2)

    def _run(self, caches: list[str], feed: dict[str, np.ndarray]) -> Any:
        wanted = ["logits", *(name.replace("past_key_values", "present") for name in caches)]
        return self._decoder.network.run(wanted, self._feed | feed)
