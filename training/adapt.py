"""Trains the encoder and the phone model together: python -m training.adapt DATA WORK

The encoder hears degraded speech, and learns to give what the published encoder gives for the
clean speech. So the text decoder, which is left as published, hears through noise too.
It is drawn back towards the published weights all the while, or it would forget the many voices
that it once heard for the few that it hears here.

A checkpoint is written after every round, and a restart goes on from it.
"""

import argparse
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from recognizer.networks.tokens import END
from recognizer.support.assets import DATA
from tools.published import decoder_weights, encoder_weights, in_floats
from training.encode import Example
from training.phone_model import (
    Muon,
    export,
    fastest_precision,
    optimisers_of,
    phone_error_rate,
    phone_loss,
    read_back,
)
from training.speech import splice
from training.speech.augment import RATE, Random
from training.speech.examples import ExampleMaker, frame_classes
from training.speech.moonshine import SpeechEncoder, TextDecoder

_BATCH_SECONDS, _ROUND_SECONDS, _DEV_SECONDS = 60, 1000, 600
_HEARINGS = 2
"""Of each clean piece, in other noise. The teacher's work is then done once for both."""
_UNLABELLED_BATCHES = 11
_ENCODER_RATE, _PHONE_RATE = 2.2e-4, 3e-4
_PULL = 1 / 500
"""Of the way back to the published weights, at each step at the full rate."""
_PHONE_SAY = 0.4
"""The share of the phone model's gradient that reaches the encoder."""
_FEATURE_WEIGHT, _TEXT_WEIGHT = 5.0, 2.0
_PAUSE_WEIGHT = 0.3


@dataclass(frozen=True)
class _Lesson:
    """Clean pieces of one length, and what the published networks make of them."""

    pieces: list[splice.Piece]
    labelled: bool
    features: Tensor
    tokens: Tensor
    scores: Tensor


def _batches(maker: ExampleMaker, seconds: float, random: Random) -> Iterator[list[splice.Piece]]:
    pieces = []
    while seconds > 0:
        pieces.append(maker.clean(random))
        seconds -= len(pieces[-1].samples) / RATE
    pieces.sort(key=lambda piece: len(piece.samples))
    while pieces:
        count = _BATCH_SECONDS * RATE // _rounded_length(pieces[-1:])
        batch, pieces = pieces[-count:], pieces[:-count]
        yield batch


def _rounded_length(pieces: list[splice.Piece]) -> int:
    """Each new shape costs torch a compilation."""
    longest = max(len(piece.samples) for piece in pieces)
    step = RATE // 8 if longest < 2 * RATE else RATE // 4
    return max(longest + -longest % step, RATE // 4)


def _padded(piece: splice.Piece, length: int) -> splice.Piece:
    margin = (0, length - len(piece.samples))
    return splice.Piece(np.pad(piece.samples, margin), piece.symbols, np.pad(piece.classes, margin))


class _Course:
    def __init__(self, phones: Path, encoder: Path | None) -> None:
        published = in_floats(encoder_weights())
        self.encoder = SpeechEncoder(np.load(encoder) if encoder else published, trained=True)
        self.phones, self._teacher = read_back(phones), SpeechEncoder(published)
        self._published = dict(self._teacher.weights)
        self._decoder = TextDecoder(in_floats(decoder_weights()))
        if torch.cpu._is_avx512_bf16_supported():
            self._teacher.to_bfloat16()
            self._decoder.to_bfloat16()
        weights = self.encoder.weights
        matrices = [name for name in weights if weights[name].ndim > 1 and "conv1" not in name]
        others = [weights[name] for name in weights if name not in matrices]
        self.optimisers = [
            Muon([weights[name] for name in matrices], 1.0, decay=0.0),
            torch.optim.Adam(others),
            *optimisers_of(self.phones),
        ]

    @torch.no_grad()
    def lesson(self, pieces: list[splice.Piece], labelled: bool, random: Random) -> _Lesson:
        length = _rounded_length(pieces)
        pieces = [_padded(piece, length) for piece in pieces]
        clean = np.stack([piece.samples for piece in pieces]).astype(np.float32)
        clean *= 0.5 / (np.abs(clean).max(axis=1, keepdims=True) + 1e-9)
        clean += 2e-4 * random.standard_normal(clean.shape, np.float32)  # Nothing is that silent.
        with fastest_precision():
            features = self._teacher(torch.from_numpy(clean))
            tokens, logits = self._decoder.transcribe(features, 4 + 4 * length // RATE)
        return _Lesson(pieces, labelled, features, tokens, logits)

    def losses(
        self, lesson: _Lesson, heard: np.ndarray, random: Random
    ) -> tuple[Tensor, list[Example]]:
        """For a frame: the error of the features, of the decoder's tokens, and of the phones."""
        with fastest_precision():
            features = self.encoder(torch.from_numpy(heard))
            written = lesson.tokens != END
            logits = self._decoder(features, lesson.tokens, written)
        batch = [
            Example(rows, piece.symbols, frame_classes(piece, len(rows)))
            for rows, piece in zip(features.detach().numpy(), lesson.pieces, strict=True)
        ]
        in_speech = torch.from_numpy(np.stack([example.frame_classes for example in batch]) > 0)
        errors = (features - lesson.features).square().mean(-1)
        apart = (errors * torch.where(in_speech, 1.0, _PAUSE_WEIGHT)).sum()
        wanted = lesson.scores[written].float().softmax(-1)
        text = nn.functional.cross_entropy(logits.float(), wanted, reduction="sum")
        damped = torch.lerp(features.detach(), features, _PHONE_SAY)
        phones = phone_loss(self.phones, damped, batch, random) if lesson.labelled else 0 * text
        return torch.stack([apart, text, phones]) / errors.numel(), batch

    def step(self, lesson: _Lesson, heard: np.ndarray, done: float, random: Random) -> Tensor:
        share = min(done * 60 + 0.05, 1.01 - done)
        rates = (_ENCODER_RATE, _ENCODER_RATE / 4, _PHONE_RATE, _PHONE_RATE)
        losses = self.losses(lesson, heard, random)[0]
        (losses @ torch.tensor([_FEATURE_WEIGHT, _TEXT_WEIGHT, 1.0])).backward()
        for optimiser, rate in zip(self.optimisers, rates, strict=True):
            parameters = optimiser.param_groups[0]["params"]
            if parameters[0].grad is not None:
                optimiser.param_groups[0]["lr"] = rate * share
                nn.utils.clip_grad_norm_(parameters, 1.0)
                optimiser.step()
                optimiser.zero_grad()
        for name, weight in self.encoder.weights.items():
            weight.data.lerp_(self._published[name], _PULL * share)
        return losses.detach()

    def save(self, work: Path, rounds: int) -> None:
        states = [part.state_dict() for part in (self.phones, *self.optimisers)]
        torch.save((rounds, self.encoder.weights, states), work / "adapt.part")
        (work / "adapt.part").replace(work / "adapt.pt")
        weights = {name: values.detach().numpy() for name, values in self.encoder.weights.items()}
        np.savez(work / "encoder.npz", **weights)  # type: ignore[arg-type]

    @torch.no_grad()
    def restore(self, work: Path) -> int:
        """The rounds done so far."""
        if not (work / "adapt.pt").exists():
            return 0
        rounds, weights, states = torch.load(work / "adapt.pt")
        for name, values in weights.items():
            self.encoder.weights[name].copy_(values)
        for part, state in zip([self.phones, *self.optimisers], states, strict=True):
            part.load_state_dict(state)
        return rounds


def _heard(maker: ExampleMaker, lesson: _Lesson, random: Random) -> np.ndarray:
    return np.stack([maker.heard(piece, random) for piece in lesson.pieces]).astype(np.float32)


@torch.no_grad()
def _report(course: _Course, dev: list[tuple[_Lesson, np.ndarray]]) -> None:
    results = [course.losses(*pair, np.random.default_rng(0)) for pair in dev]
    losses = torch.stack([result[0] for result in results]).mean(0).numpy().round(4)
    errors = phone_error_rate(course.phones, [one for result in results for one in result[1]])
    print(f"dev: losses {losses}, phone errors {errors:.1%}", flush=True)


def main(data: Path, work: Path, phones: Path, encoder: Path | None, rounds: int) -> None:
    torch.set_flush_denormal(True)
    course, random = _Course(phones, encoder), np.random.default_rng(0)
    maker = ExampleMaker(data, work, "dev")
    lessons = [course.lesson(b, True, random) for b in _batches(maker, _DEV_SECONDS, random)]
    dev = [(lesson, _heard(maker, lesson, random)) for lesson in lessons]
    maker, first = ExampleMaker(data, work, "train"), course.restore(work)
    _report(course, dev)
    for number in range(first, rounds):
        random, started = np.random.default_rng([3, number]), time.monotonic()
        lessons = [course.lesson(b, True, random) for b in _batches(maker, _ROUND_SECONDS, random)]
        for seconds in random.integers(2, 7, _UNLABELLED_BATCHES).tolist():
            rows = range(_BATCH_SECONDS // seconds)
            pieces = [maker.unlabelled(seconds * RATE, random) for _ in rows]
            lessons.append(course.lesson(pieces, False, random))
        order = np.concatenate([random.permutation(len(lessons)) for _ in range(_HEARINGS)])
        losses = [
            course.step(lessons[at], _heard(maker, lessons[at], random), done / rounds, random)
            for at, done in zip(order, np.linspace(number, number + 1, len(order)), strict=True)
        ]
        course.save(work, number + 1)
        export(course.phones, work / "phones.onnx")
        mean, seconds = torch.stack(losses).mean(0).numpy(), time.monotonic() - started
        print(f"round {number + 1}: losses {mean.round(4)}, {seconds:.0f} s", flush=True)
        if (rounds - 1 - number) % 4 == 0:
            _report(course, dev)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--phones", type=Path, default=DATA / "phones.onnx", help="to go on from")
    parser.add_argument("--encoder", type=Path, help="an encoder.npz; by default the published one")
    parser.add_argument("--rounds", type=int, default=12, help="of about an hour of sound")
    main(**vars(parser.parse_args()))
