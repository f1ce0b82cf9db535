"""The network that reads replies, in torch, and its export."""

from pathlib import Path

import torch
from torch import nn

from dialog.understanding.replies.labels import (
    Direction,
    QuestionKind,
    ReplyKind,
    WordHint,
    WordRole,
)

_INNER, _MEMORY = 256, 160


class ReplyReader(nn.Module):
    """A two-way GRU over the encoder's word vectors, with one head for each task."""

    def __init__(self, width: int) -> None:
        """`width` is the length of the encoder's vectors."""
        super().__init__()
        self._scale = width**0.5  # The vectors have a length of 1, so their numbers are tiny.
        self.inward = nn.Linear(width, _INNER)
        self.hints = nn.Embedding(len(WordHint), _INNER)
        self.questions = nn.Embedding(len(QuestionKind), _INNER)
        self.dropout = nn.Dropout(0.2)
        self.memory = nn.GRU(_INNER, _MEMORY, 2, batch_first=True, bidirectional=True, dropout=0.2)
        self.kinds = nn.Linear(4 * _MEMORY + width, len(ReplyKind))
        self.roles = nn.Linear(2 * _MEMORY, len(WordRole))
        self.directions = nn.Linear(2 * _MEMORY, len(Direction))
        for embedding in (self.hints, self.questions):
            nn.init.normal_(embedding.weight, std=0.3)

    def forward(
        self, vectors: torch.Tensor, hints: torch.Tensor, question: torch.Tensor
    ) -> tuple[torch.Tensor, ...]:
        """Return the scores of kinds, roles and directions, for replies of one length."""
        vectors = self.dropout(vectors * self._scale)
        words = self.inward(vectors) + self.hints(hints) + self.questions(question)[:, None]
        states = self.dropout(self.memory(nn.functional.gelu(words))[0])
        # The maximum lets a single word, such as "if", decide the kind. The encoder's own mean
        # carries over best to wording that no template has.
        whole = torch.cat([states.mean(1), states.amax(1), vectors.mean(1)], dim=-1)
        return self.kinds(whole), self.roles(states), self.directions(states)


class _Chances(nn.Module):
    def __init__(self, reader: ReplyReader) -> None:
        super().__init__()
        self.reader = reader

    def forward(self, *inputs: torch.Tensor) -> tuple[torch.Tensor, ...]:
        return tuple(scores.softmax(-1) for scores in self.reader(*inputs))


def export(reader: ReplyReader, path: Path) -> None:
    """Write the network as ONNX, for one reply of any length. It gives chances, not scores."""
    vectors = torch.zeros((1, 5, reader.inward.in_features))
    example = vectors, torch.zeros((1, 5), dtype=torch.long), torch.zeros(1, dtype=torch.long)
    torch.onnx.export(
        _Chances(reader).eval(),
        example,
        path,
        input_names=["vectors", "hints", "question"],
        output_names=["kinds", "roles", "directions"],
        dynamic_axes={name: {1: "words"} for name in ("vectors", "hints", "roles", "directions")},
        opset_version=17,
        dynamo=False,
    )
