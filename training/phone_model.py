"""Trains the LSTM-CTC phone model and exports it: python -m training.phone_model WORK

With --start it goes on from an exported model. A checkpoint is written after every epoch, and a
restart goes on from it.
"""

import argparse
import time
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx.numpy_helper import to_array
from rapidfuzz.distance import Levenshtein
from torch import nn
from torch.nn import functional

from recognizer.languages.phones import BLANK, FILLER, SYMBOLS
from recognizer.networks.ctc import best_symbols
from recognizer.support.assets import DATA
from training.encode import Example, load_examples
from training.speech.splice import UNKNOWN_CLASS

_ROUNDS = ((2, 3), (3, 4))
"""Layers and epochs. The shallow network learns the basics sooner, and then gains a layer."""
_PEAK_RATE, _PEAK_RATE_GOING_ON = 4e-3, 6e-4
_BATCH_FRAMES = 4000
_FEATURES, _WIDTH, _CELLS = 288, 256, 128
_FRAME_LOSS_WEIGHT = 0.3


def fastest_precision() -> torch.autocast:
    """Most CPUs only emulate bfloat16."""
    return torch.autocast("cpu", enabled=torch.cpu._is_avx512_bf16_supported())


class PhoneNetwork(nn.Module):
    """Beside CTC, a second head labels every frame. It speeds learning and gives true edges."""

    def __init__(self, depth: int) -> None:
        super().__init__()
        self.convolution = nn.Conv1d(_FEATURES, _WIDTH, 3, padding=1)
        self.norms = nn.ModuleList(nn.LayerNorm(_WIDTH) for _ in range(depth + 1))
        self.layers = nn.ModuleList(
            nn.LSTM(_WIDTH, _CELLS, bidirectional=True) for _ in range(depth)
        )
        self.ctc_head = nn.Linear(_WIDTH, len(SYMBOLS))
        self.frame_head = nn.Linear(_WIDTH, len(SYMBOLS))

    @torch.no_grad()
    def deepen(self) -> None:
        """Add a layer whose cell inputs are near zero, so that nothing learnt is upset."""
        self.norms.insert(len(self.layers), nn.LayerNorm(_WIDTH))
        self.layers.append(nn.LSTM(_WIDTH, _CELLS, bidirectional=True))
        for parameter in self.layers[-1].parameters():
            parameter[2 * _CELLS : 3 * _CELLS] *= 0.1

    def forward(self, features: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        """(batch, time, features) in; two sets of (time, batch, symbol) log-probabilities out."""
        hidden = functional.gelu(self.convolution(features.transpose(1, 2))).permute(2, 0, 1)
        for norm, layer in zip(self.norms, self.layers, strict=False):
            hidden = hidden + layer(norm(hidden))[0]
        hidden = self.norms[-1](hidden)
        symbols, frames = self.ctc_head(hidden).float(), self.frame_head(hidden).float()
        return symbols.log_softmax(-1), frames.log_softmax(-1)


class Muon(torch.optim.Optimizer):
    """Orthogonalised momentum. torch's own always works in bfloat16."""

    def __init__(self, parameters: list[torch.Tensor], rate: float, decay: float = 0.08) -> None:
        super().__init__(parameters, {"lr": rate})
        self._decay = decay

    @torch.no_grad()
    def step(self) -> None:  # type: ignore[override]
        rate = self.param_groups[0]["lr"]
        for weight in self.param_groups[0]["params"]:
            momentum = self.state[weight].setdefault("momentum", torch.zeros_like(weight))
            update = weight.grad.lerp(momentum.lerp_(weight.grad, 0.07), 0.93).flatten(1)
            tall = update.shape[0] > update.shape[1]
            update = (update.T if tall else update) / (update.norm() + 1e-7)
            with fastest_precision():
                for _ in range(4):
                    gram = update @ update.T
                    update = 3.4445 * update + (-4.775 * gram + 2.0315 * gram @ gram) @ update
            scale = 0.2 * update.shape[1] ** 0.5
            weight.mul_(1 - self._decay * rate)
            weight.sub_((update.T if tall else update).reshape(weight.shape), alpha=rate * scale)


def _batches(examples: list[Example], random: np.random.Generator) -> list[list[Example]]:
    """Examples of one length go together, so that the backward LSTM hardly sees padding."""
    batches: list[list[Example]] = [[]]
    for example in sorted(examples, key=lambda e: len(e.features) + 2 * random.random()):
        if (len(batches[-1]) + 1) * len(example.features) > _BATCH_FRAMES:
            batches.append([])
        batches[-1].append(example)
    return [batches[index] for index in random.permutation(len(batches))]


def phone_loss(
    network: PhoneNetwork,
    features: torch.Tensor,
    batch: list[Example],
    random: np.random.Generator,
) -> torch.Tensor:
    """Summed over the frames. `features` are those of the batch, padded to one length."""
    rows, length = features.shape[:2]
    lengths = [len(example.frame_classes) for example in batch]
    classes = np.full((length, rows), UNKNOWN_CLASS, np.int64)
    for row, example in enumerate(batch):
        classes[: lengths[row], row] = example.frame_classes
    kept = (random.random((rows, 1, _FEATURES)) > 0.05) / np.float32(0.95)
    kept = kept * (random.random((rows, length, 1)) > 0.03)
    with fastest_precision():
        symbols, frames = network(features * torch.from_numpy(kept))
    targets = torch.tensor([symbol for example in batch for symbol in example.symbols]).long()
    target_lengths = [len(example.symbols) for example in batch]
    ctc = functional.ctc_loss(symbols, targets, lengths, target_lengths, BLANK, "sum", True)
    frame = functional.nll_loss(
        frames.flatten(0, 1), torch.from_numpy(classes).flatten(),
        ignore_index=UNKNOWN_CLASS, reduction="sum",
    )  # fmt: skip
    return ctc + _FRAME_LOSS_WEIGHT * frame


@torch.no_grad()
def phone_error_rate(network: PhoneNetwork, examples: list[Example]) -> float:
    errors = total = 0
    for example in examples:
        scores = network(torch.from_numpy(example.features[None]).float())[0][:, 0]
        heard = [s for s in best_symbols(scores.numpy()) if s < FILLER]
        said = [s for s in example.symbols if s < FILLER]
        errors, total = errors + Levenshtein.distance(heard, said), total + len(said)
    return errors / total


def export(network: PhoneNetwork, path: Path) -> None:
    torch.onnx.export(
        network, (torch.zeros(1, 50, _FEATURES),), path.with_suffix(".part"), dynamo=False,
        input_names=["features"], output_names=["symbols", "frames"],
        dynamic_axes={"features": {1: "time"}, "symbols": {0: "time"}, "frames": {0: "time"}},
    )  # fmt: skip
    path.with_suffix(".part").replace(path)


@torch.no_grad()
def read_back(path: Path) -> PhoneNetwork:
    """The inverse of `export`."""
    graph = onnx.load(path).graph
    stored = {item.name: torch.tensor(to_array(item)) for item in graph.initializer}
    layers = [node.input[1:4] for node in graph.node if node.op_type == "LSTM"]
    heads = [node.input[1] for node in graph.node if node.op_type == "MatMul"]
    state = {name: tensor for name, tensor in stored.items() if not name.startswith("onnx::")}
    state["ctc_head.weight"], state["frame_head.weight"] = (stored[name].T for name in heads)
    for number, names in enumerate(layers):
        inputs, recurrent, biases = (stored[name] for name in names)
        parts = (inputs, recurrent, *biases.chunk(2, dim=1))
        for kind, part in zip(("weight_ih", "weight_hh", "bias_ih", "bias_hh"), parts, strict=True):
            for suffix, tensor in zip(("", "_reverse"), part, strict=True):
                enter, output, forget, cell = tensor.chunk(4)  # ONNX's order of the gates.
                state[f"layers.{number}.{kind}_l0{suffix}"] = torch.cat(
                    [enter, forget, cell, output]
                )
    network = PhoneNetwork(len(layers))
    network.load_state_dict(state)
    return network


def optimisers_of(network: PhoneNetwork) -> list[torch.optim.Optimizer]:
    named = dict(network.named_parameters())
    matrices = {name: p for name, p in named.items() if p.ndim > 1 and "head" not in name}
    return [
        Muon(list(matrices.values()), 1.0),
        torch.optim.AdamW([p for name, p in named.items() if name not in matrices]),
    ]


def _train_epoch(
    network: PhoneNetwork,
    optimisers: list[torch.optim.Optimizer],
    examples: list[Example],
    seed: int,
    progress: tuple[float, float],
    peak_rate: float,
) -> None:
    """`progress` is how far the round has come before and after this epoch."""
    random, started = np.random.default_rng(seed), time.monotonic()
    batches = _batches(examples, random)
    for step, done in enumerate(np.linspace(*progress, len(batches), endpoint=False).tolist()):
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = peak_rate * min(done * 80 + 0.02, 1.01 - done)
        network.zero_grad()
        rows = [torch.from_numpy(example.features).float() for example in batches[step]]
        features = nn.utils.rnn.pad_sequence(rows, batch_first=True)
        loss = phone_loss(network, features, batches[step], random) / _BATCH_FRAMES
        loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        for optimiser in optimisers:
            optimiser.step()
        if step % 50 == 0:
            elapsed = time.monotonic() - started
            print(f"{step}/{len(batches)} loss {loss.item():.3f} {elapsed:.0f} s", flush=True)


def main(work: Path, out: Path, start: Path | None, epochs: int) -> None:
    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    train, dev = load_examples(work, "train"), load_examples(work, "dev")
    begun = read_back(start) if start else None
    rounds = [(len(begun.layers), epochs)] if begun else _ROUNDS
    peak_rate = _PEAK_RATE_GOING_ON if begun else _PEAK_RATE
    plan = [(depth, epoch, count) for depth, count in rounds for epoch in range(count)]
    checkpoint = work / "checkpoint.pt"
    done, states = torch.load(checkpoint) if checkpoint.exists() else (0, [])
    network = begun or PhoneNetwork(plan[max(done - 1, 0)][0])
    optimisers = optimisers_of(network)
    for part, state in zip([network, *optimisers], states, strict=False):
        part.load_state_dict(state)
    for number, (depth, epoch, count) in list(enumerate(plan))[done:]:
        if depth > len(network.layers):
            network.deepen()
            optimisers = optimisers_of(network)
        progress = epoch / count, (epoch + 1) / count
        _train_epoch(network, optimisers, train, number, progress, peak_rate)
        torch.save((number + 1, [part.state_dict() for part in (network, *optimisers)]), checkpoint)
        errors = phone_error_rate(network, dev)
        print(f"epoch {number + 1}: dev phone errors {errors:.1%}", flush=True)
        export(network, out)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    parser.add_argument("--out", type=Path, default=DATA / "phones.onnx")
    parser.add_argument("--start", type=Path, help="an exported model to go on from")
    parser.add_argument("--epochs", type=int, default=4, help="with --start")
    main(**vars(parser.parse_args()))
