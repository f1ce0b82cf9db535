"""Moonshine tiny-en in torch: the encoder to train, and the text decoder to judge it by."""

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from recognizer.networks.encoder import MAX_FRAMES
from recognizer.networks.tokens import END, START
from recognizer.networks.tree_decoder import LAYERS, WIDTH
from tools.moonshine_graph import HEADS, rotation_angles
from tools.published import Weights

_ANGLES = torch.from_numpy(rotation_angles(MAX_FRAMES)).float()
_TURNS = torch.polar(
    torch.ones(()), functional.pad(_ANGLES, (0, WIDTH // HEADS // 2 - _ANGLES.shape[1]))
)
_Memory = list[tuple[Tensor, Tensor]]
"""Each layer's keys and values."""


def _rotated(heads: Tensor, first: int = 0) -> Tensor:
    pairs = torch.view_as_complex(heads.unflatten(-1, (-1, 2)))
    turned = pairs * _TURNS[first : first + heads.shape[2]]
    return torch.view_as_real(turned).flatten(-2)


class _Network:
    def __init__(self, weights: Weights, trained: bool = False) -> None:
        self.weights = {
            name: torch.tensor(np.ascontiguousarray(values), requires_grad=trained)
            for name, values in weights.items()
        }

    def to_bfloat16(self) -> None:
        """It spares a frozen network the conversion at each call."""
        for name, values in self.weights.items():
            if values.ndim > 1 and name != "conv1.weight":
                self.weights[name] = values.bfloat16()

    def _linear(self, rows: Tensor, name: str) -> Tensor:
        matrix = self.weights[f"{name}.weight"].flatten(1)
        return functional.linear(rows, matrix, self.weights.get(f"{name}.bias"))

    def _normalised(self, rows: Tensor, name: str) -> Tensor:
        return functional.layer_norm(rows.float(), (WIDTH,), self.weights[f"{name}.weight"])

    def _heads(self, rows: Tensor, name: str) -> Tensor:
        heads = self._linear(rows, name).unflatten(-1, (HEADS, -1)).transpose(1, 2)
        return heads.to(torch.float32, memory_format=torch.contiguous_format)

    def _attended(
        self, name: str, query: Tensor, key: Tensor, value: Tensor, causal: bool = False
    ) -> Tensor:
        """For such short sequences, this is several times quicker than torch's own attention."""
        with torch.autocast("cpu", enabled=False):
            scores = (query * query.shape[-1] ** -0.5) @ key.mT
            if causal:
                scores = scores + torch.full(scores.shape[-2:], -1e9).triu(1)
            mixed = scores.softmax(-1) @ value
        return self._linear(mixed.transpose(1, 2).flatten(2), f"{name}.o_proj")


class SpeechEncoder(_Network):
    def _convolved(self, rows: Tensor, name: str, stride: int) -> Tensor:
        kernel = self.weights[f"{name}.weight"][:, :, None]
        bands = rows[:, None].permute(0, 3, 1, 2)  # Channels last, which needs no copy.
        bands = functional.conv2d(bands, kernel, self.weights[f"{name}.bias"], (1, stride))
        return functional.gelu(bands[:, :, 0].transpose(1, 2))

    def __call__(self, samples: Tensor) -> Tensor:
        with torch.autocast("cpu", enabled=False):  # Eight bits would be heard as noise.
            rows = self._linear(samples.unfold(1, 127, 64), "conv1").tanh()
            rows = functional.layer_norm(rows, rows.shape[1:])
            rows = rows.mul(self.weights["groupnorm.weight"]).add(self.weights["groupnorm.bias"])
        hidden = self._convolved(self._convolved(rows, "conv2", 3), "conv3", 2).float()
        for layer in (f"layers.{number}" for number in range(LAYERS)):
            rows = self._normalised(hidden, f"{layer}.input_layernorm")
            query, key, value = (self._heads(rows, f"{layer}.self_attn.{p}_proj") for p in "qkv")
            hidden = hidden + self._attended(
                f"{layer}.self_attn", _rotated(query), _rotated(key), value
            )
            rows = self._normalised(hidden, f"{layer}.post_attention_layernorm")
            wide = functional.gelu(self._linear(rows, f"{layer}.mlp.fc1"))
            hidden = hidden + self._linear(wide, f"{layer}.mlp.fc2")
        return self._normalised(hidden, "layer_norm")


class TextDecoder(_Network):
    def _listen(self, features: Tensor) -> _Memory:
        names = (f"layers.{number}.encoder_attn" for number in range(LAYERS))
        return [
            (self._heads(features, f"{name}.k_proj"), self._heads(features, f"{name}.v_proj"))
            for name in names
        ]

    def _states(self, tokens: Tensor, audio: _Memory, past: _Memory) -> Tensor:
        """Either all tokens at once, or the one after those in `past`, which grows."""
        hidden = self.weights["proj_out.weight"][tokens].float()
        first = past[0][0].shape[2] if past else 0
        for number in range(LAYERS):
            layer = f"layers.{number}"
            rows = self._normalised(hidden, f"{layer}.input_layernorm")
            query, key, value = (self._heads(rows, f"{layer}.self_attn.{p}_proj") for p in "qkv")
            key = _rotated(key, first)
            if first:
                key, value = map(torch.cat, zip(past[number], (key, value), strict=True), (2, 2))
            past[number : number + 1] = [(key, value)]
            hidden = hidden + self._attended(
                f"{layer}.self_attn", _rotated(query, first), key, value, causal=not first
            )
            rows = self._normalised(hidden, f"{layer}.post_attention_layernorm")
            query = self._heads(rows, f"{layer}.encoder_attn.q_proj")
            hidden = hidden + self._attended(f"{layer}.encoder_attn", query, *audio[number])
            rows = self._normalised(hidden, f"{layer}.final_layernorm")
            wide, gate = self._linear(rows, f"{layer}.mlp.fc1").chunk(2, -1)
            hidden = hidden + self._linear(wide * functional.silu(gate), f"{layer}.mlp.fc2")
        return self._normalised(hidden, "norm")

    def __call__(self, features: Tensor, tokens: Tensor, wanted: Tensor) -> Tensor:
        """The logits of the token after each of those that `wanted` marks."""
        return self._linear(self._states(tokens, self._listen(features), [])[wanted], "proj_out")

    def transcribe(self, features: Tensor, most_tokens: int) -> tuple[Tensor, Tensor]:
        """The best tokens one by one, from START and filled up with END, and their logits."""
        audio, tokens = self._listen(features), [torch.full((len(features), 1), START)]
        logits: list[Tensor] = []
        past: _Memory = []
        while len(logits) < most_tokens and (tokens[-1] != END).any():
            logits.append(self._linear(self._states(tokens[-1], audio, past), "proj_out"))
            best = torch.from_numpy(logits[-1].float().numpy().argmax(-1))
            tokens.append(best.masked_fill(tokens[-1] == END, END))
        return torch.cat(tokens[:-1], 1), torch.cat(logits, 1)
