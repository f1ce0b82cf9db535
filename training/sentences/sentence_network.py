"""MiniLM in plain torch, and its export as an int8 network."""

import tempfile
from pathlib import Path

import torch
from torch import nn
from torch.nn import functional

WIDTH, HEADS, LAYERS, PIECES, PLACES = 384, 12, 6, 30522, 512
_PUBLISHED_NAMES = {
    "embeddings.word_embeddings": "pieces",
    "embeddings.position_embeddings": "places",
    "embeddings.LayerNorm": "norm",
    "encoder.layer": "layers",
    "attention.self.": "",
    "attention.output.dense": "mix",
    "attention.output.LayerNorm": "first_norm",
    "intermediate.dense": "widen",
    "output.dense": "narrow",
    "output.LayerNorm": "second_norm",
}


class _Layer(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.query, self.key, self.value, self.mix = (nn.Linear(WIDTH, WIDTH) for _ in range(4))
        self.widen, self.narrow = nn.Linear(WIDTH, 4 * WIDTH), nn.Linear(4 * WIDTH, WIDTH)
        self.first_norm, self.second_norm = nn.LayerNorm(WIDTH, 1e-12), nn.LayerNorm(WIDTH, 1e-12)

    def forward(self, x: torch.Tensor, allowed: torch.Tensor | None) -> torch.Tensor:
        query, key, value = (
            part(x).reshape(x.shape[0], -1, HEADS, WIDTH // HEADS).transpose(1, 2)
            for part in (self.query, self.key, self.value)
        )
        scores = query @ key.transpose(2, 3) * (WIDTH // HEADS) ** -0.5
        if allowed is not None:
            scores = scores.masked_fill(~allowed[:, None], -1e4)
        heard = (scores.softmax(-1) @ value).transpose(1, 2).reshape(x.shape[0], -1, WIDTH)
        x = self.first_norm(x + self.mix(heard))
        return self.second_norm(x + self.narrow(functional.gelu(self.widen(x))))


class SentenceNetwork(nn.Module):
    def __init__(self, published: Path) -> None:
        from safetensors.torch import load_file

        super().__init__()
        self.pieces, self.places = nn.Embedding(PIECES, WIDTH), nn.Embedding(PLACES, WIDTH)
        self.norm = nn.LayerNorm(WIDTH, 1e-12)
        self.layers = nn.ModuleList(_Layer() for _ in range(LAYERS))
        weights = {}
        for name, tensor in load_file(published / "model.safetensors").items():
            for theirs, ours in _PUBLISHED_NAMES.items():
                name = name.replace(theirs, ours)
            weights[name] = tensor
        weights["places.weight"] += weights["embeddings.token_type_embeddings.weight"][0]
        self.load_state_dict({name: weights[name] for name in self.state_dict()})

    def run(
        self, pieces: torch.Tensor, places: torch.Tensor, allowed: torch.Tensor | None
    ) -> torch.Tensor:
        x = self.norm(self.pieces(pieces) + self.places(places))
        for layer in self.layers:
            x = layer(x, allowed)
        return x

    def forward(self, pieces: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        """Token vectors and sentence vectors, for sentences of one length."""
        tokens = self.run(pieces, torch.arange(pieces.shape[1]), None)
        return tokens, functional.normalize(tokens.mean(1), dim=-1)

    def sentences(self, cut: list[list[int]]) -> torch.Tensor:
        """Sentence vectors for any lengths. Sentences share rows, since padding wastes work."""
        width = max(32, *map(len, cut))
        rows: list[list[tuple[int, int, int]]] = []
        for index in sorted(range(len(cut)), key=lambda index: -len(cut[index])):
            row = next((row for row in rows if len(row) + len(cut[index]) <= width), None)
            if row is None:
                rows.append(row := [])
            row += [(piece, place, index) for place, piece in enumerate(cut[index])]
        packed = torch.tensor([row + [(0, 0, -1)] * (width - len(row)) for row in rows])
        pieces, places, owners = packed.unbind(-1)
        with torch.autocast("cpu", torch.bfloat16):
            tokens = self.run(pieces, places, owners[:, :, None] == owners[:, None, :])
        owned = torch.arange(len(cut))[:, None] == owners.flatten()
        return functional.normalize(owned.float() @ tokens.flatten(0, 1).float(), dim=-1)


def export(network: SentenceNetwork, path: Path) -> None:
    from onnxruntime.quantization import quantize_dynamic

    with tempfile.TemporaryDirectory() as folder:
        floats = Path(folder) / "floats.onnx"
        axes = {0: "sentences", 1: "length"}
        torch.onnx.export(
            network.eval(),
            (torch.ones((2, 5), dtype=torch.long),),
            floats,
            input_names=["pieces"],
            output_names=["tokens", "sentence"],
            dynamic_axes={"pieces": axes, "tokens": axes, "sentence": {0: "sentences"}},
            opset_version=17,
            dynamo=False,
        )
        # Seven bits of each weight, or sums overflow on processors without VNNI.
        quantize_dynamic(floats, path, per_channel=True, reduce_range=True)
