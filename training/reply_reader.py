"""Trains the reader of replies on a frozen sentence encoder. See docs/reply-reader.md.

python -m training.reply_reader DATA WORK [--encoder FOLDER]
"""

import argparse
import pickle
import zlib
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import Any

import numpy as np
import torch
from torch.nn.functional import cross_entropy

from dialog import tuning
from dialog.languages.en import SHIPPED_ENCODER
from dialog.understanding.meaning.encoder import SentenceEncoder, as_bytes, unit
from dialog.understanding.replies.labels import ReplyKind, WordRole
from dialog.understanding.replies.network import REPLY_NETWORK
from recognizer.languages.words import Words
from training.replies.composing import composed, with_false_hints
from training.replies.corpora import real_replies
from training.replies.example import UNKNOWN_LABEL, LabelledReply
from training.replies.network import ReplyReader, export
from training.replies.templates import Template, read_templates

_BATCH = 48
_MOST_REAL = 3000
"""Of each corpus. Their labels are rougher than those of the written replies."""
_HELD_OUT_EVERY = 16
Vectors = dict[Words, np.ndarray]


def _replies(data: Path, count: int) -> tuple[list[LabelledReply], list[LabelledReply]]:
    """Return the replies to train on, and those of the held-out templates."""
    parts: tuple[list[Template], list[Template]] = [], []
    for template in read_templates():
        is_basic = len(template.text.split()) <= 3  # Without "hang on", nothing can be learnt.
        parts[not is_basic and zlib.crc32(template.text.encode()) % _HELD_OUT_EVERY == 0].append(
            template
        )
    print(f"{len(parts[0])} templates, and {len(parts[1])} held out")
    training = [*composed(parts[0], count, Random(0))]
    for name, replies in real_replies(data).items():
        training += (taken := Random(0).sample(replies, min(len(replies), _MOST_REAL)))
        print(f"{name}: {len(taken)} of {len(replies)}", flush=True)
    return training, [*composed(parts[1], 2500, Random(1))]


def _encoded(replies: Sequence[LabelledReply], encoder: SentenceEncoder, kept: Path) -> Vectors:
    """Return the word vectors as bytes. They are kept in a file, since they take long to make."""
    known: Vectors = pickle.loads(kept.read_bytes()) if kept.exists() else {}
    vectors = {
        text: known[text] if text in known else as_bytes(encoder.encode(text).words)
        for text in {reply.text for reply in replies}
    }
    kept.write_bytes(pickle.dumps(vectors))
    return vectors


def _batches(replies: Sequence[LabelledReply], chance: Random) -> list[list[LabelledReply]]:
    """Return batches of replies that have one length, so that nothing is padded."""
    by_length = defaultdict(list)
    for reply in chance.sample(replies, len(replies)):
        by_length[len(reply.words)].append(reply)
    batches = [
        same[at : at + _BATCH] for same in by_length.values() for at in range(0, len(same), _BATCH)
    ]
    return chance.sample(batches, len(batches))


def _run(
    reader: ReplyReader, batch: list[LabelledReply], vectors: Vectors, chance: Random
) -> tuple[torch.Tensor, dict[str, float]]:
    """Return the summed loss of a batch, and its counts of errors."""
    kinds, roles, directions = reader(
        torch.from_numpy(unit(np.stack([vectors[reply.text] for reply in batch]))),
        torch.tensor([with_false_hints(reply, chance) for reply in batch]),
        torch.tensor([int(reply.question) for reply in batch]),
    )
    allowed = torch.tensor([[kind in reply.kinds for kind in ReplyKind] for reply in batch])
    wanted = torch.tensor([[word[1:3] for word in reply.words] for reply in batch])
    wanted_roles, wanted_directions = wanted.unbind(-1)
    is_value = (wanted_roles >= WordRole.GIVEN) & (wanted_roles <= WordRole.REFUSED)
    wanted_directions = wanted_directions.masked_fill(~is_value, UNKNOWN_LABEL)
    chances = kinds.log_softmax(-1)
    # A little of the loss is spread over all kinds, which keeps the network from being too sure.
    loss = (
        -0.98 * chances.masked_fill(~allowed, -1e4).logsumexp(-1).sum()
        - 0.02 * chances.mean(-1).sum()
    )
    by_word = cross_entropy(roles.mT, wanted_roles, reduction="none") * (0.2 + 0.4 * is_value)
    loss = (
        loss
        + by_word.sum()
        + 0.4 * cross_entropy(directions.mT, wanted_directions, reduction="sum")
    )
    is_taken = roles[..., WordRole.GIVEN : WordRole.REFUSED].amax(-1) >= roles.amax(-1)
    is_refused = wanted_roles == WordRole.REFUSED
    is_yes = allowed[:, ReplyKind.YES]
    taken_for_yes = chances[:, ReplyKind.YES].exp() >= tuning.SURELY_YES
    counts = {
        "replies": len(batch),
        "kind wrong": (~allowed.gather(1, kinds.argmax(-1, keepdim=True))).sum(),
        "yeses": is_yes.sum(),
        "yes missed": (is_yes & ~taken_for_yes).sum(),
        "false yes": (~is_yes & taken_for_yes).sum(),
        "refused words": is_refused.sum(),
        "refused but taken": (is_refused & is_taken).sum(),
        "given words": (is_value & ~is_refused).sum(),
        "given but missed": (is_value & ~is_refused & ~is_taken).sum(),
        "direction wrong": (is_value & (directions.argmax(-1) != wanted_directions)).sum(),
    }
    return loss, {name: int(count) for name, count in counts.items()}


def _train(
    training: list[LabelledReply],
    held_out: list[LabelledReply],
    vectors: Vectors,
    epochs: int,
    work: Path,
) -> ReplyReader:
    """Return the trained network. It goes on from the checkpoint in `work`, if there is one."""
    torch.manual_seed(0)
    reader = ReplyReader(next(iter(vectors.values())).shape[1])
    optimiser = torch.optim.AdamW(reader.parameters(), weight_decay=0.05)
    steps = epochs * len(_batches(training, Random(0)))
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 2e-3, steps, pct_start=0.1)
    parts: list[Any] = [reader, optimiser, schedule]
    checkpoint, done = work / "reply-reader.pt", 0
    if checkpoint.exists():
        done, states = torch.load(checkpoint)
        for part, state in zip(parts, states, strict=True):
            part.load_state_dict(state)
    for epoch in range(done, epochs):
        chance, counts = Random(epoch), Counter[str]()
        reader.train()
        for batch in _batches(training, chance):
            optimiser.zero_grad()
            (_run(reader, batch, vectors, chance)[0] / _BATCH).backward()
            torch.nn.utils.clip_grad_norm_(reader.parameters(), 2.0)
            optimiser.step()
            schedule.step()
        torch.save((epoch + 1, [part.state_dict() for part in parts]), checkpoint)
        reader.eval()
        with torch.no_grad():
            for batch in _batches(held_out, Random(0)):
                counts.update(_run(reader, batch, vectors, Random(0))[1])
        print(f"epoch {epoch + 1}, held out: {dict(counts)}", flush=True)
    return reader


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument(
        "--encoder",
        type=Path,
        default=SHIPPED_ENCODER.folder,
        help="the network is written beside this encoder",
    )
    parser.add_argument("--replies", type=int, default=130_000, help="drawn from the templates")
    parser.add_argument("--epochs", type=int, default=6)
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    encoder = SentenceEncoder(SHIPPED_ENCODER._replace(folder=arguments.encoder))
    training, held_out = _replies(arguments.data, arguments.replies)
    vectors = _encoded(training + held_out, encoder, arguments.work / "reply-vectors.pickle")
    reader = _train(training, held_out, vectors, arguments.epochs, arguments.work)
    export(reader, arguments.encoder / REPLY_NETWORK)


if __name__ == "__main__":
    main()
