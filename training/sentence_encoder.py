"""Fine-tunes the sentence encoder on requests. See docs/sentence-encoder.md.

python -m training.sentence_encoder DATA PUBLISHED BENCHMARK_TEXT WORK
"""

import argparse
import json
import random
from collections.abc import Iterator
from pathlib import Path

import torch

from dialog.languages.en import SHIPPED_ENCODER
from dialog.understanding.meaning.word_pieces import WordPieces
from training.sentences.opposites import contrasts, reversed_request
from training.sentences.request_corpora import (
    Request,
    benchmark_sentences,
    by_label,
    read_requests,
    without_copies,
)
from training.sentences.sentence_network import SentenceNetwork

STEPS = 1000
RATE = 6e-5
SHARPNESS = 14.0
KEEPING = 12.0
"""The weight of keeping the published network's similarities, against forgetting."""
SHARES = {"home": 8, "skills": 3, "chat": 2, "vehicle": 1, "house": 1, "hotel": 1.5}
SHARES |= {"insurance": 1.5, "errands": 1}
LABELS_A_BATCH = 15
CONTRASTS_A_BATCH = 3
OPPOSITES_BELOW = 0.4
"""The cosine under which opposites are pushed."""
Topic = list[list[str]]
"""Groups of sentences that mean the same. The groups of one topic are opposites."""


def prepared(data: Path, benchmarks: Path, work: Path) -> list[Request]:
    path = work / "requests.json"
    if not path.exists():
        requests = read_requests(data)
        kept = without_copies(requests, benchmark_sentences(benchmarks))
        print(f"{len(requests)} requests, {len(requests) - len(kept)} dropped as near copies")
        path.write_text(json.dumps(kept))
    return [Request(*row) for row in json.loads(path.read_text())]


def batches(requests: list[Request], chance: random.Random) -> Iterator[list[Topic]]:
    """Labels that sort together make hard rivals."""
    corpora = by_label(requests)
    unlabelled = [request.text for request in requests if not request.label]
    while True:
        labels = corpora[chance.choices(list(SHARES), list(SHARES.values()))[0]]
        names, chosen = sorted(labels), dict[str, None]()
        while len(chosen) < min(LABELS_A_BATCH, len(names)):
            first = chance.randrange(len(names))
            chosen |= dict.fromkeys(names[first : first + 3])
        topics = [[chance.sample(labels[name], 2)] for name in chosen]
        for topic in topics[:8]:
            topic += [[turned]] if (turned := reversed_request(topic[0][0])) else []
        topics += [[[text]] for text in chance.sample(unlabelled, 4)]
        yield topics + [contrasts(chance) for _ in range(CONTRASTS_A_BATCH)]


def loss_of(vectors: torch.Tensor, published: torch.Tensor, places: torch.Tensor) -> torch.Tensor:
    """`places` has the topic and the group of each sentence."""
    topics, groups = places.T
    same_topic, same_group = topics[:, None] == topics, groups[:, None] == groups
    opposite = same_topic & ~same_group
    itself = torch.eye(len(groups), dtype=torch.bool)
    alike = vectors @ vectors.T
    chances = (SHARPNESS * alike).masked_fill(itself, -1e4).log_softmax(1)
    together = -chances[same_topic & same_group & ~itself].mean()
    apart = (alike[opposite] - OPPOSITES_BELOW).relu().mean()
    drift = (alike - published @ published.T)[~opposite].square().mean()
    return together + 2 * apart + KEEPING * drift + (1 - (vectors * published).sum(1)).mean()


def train(requests: list[Request], published: Path, checkpoint: Path) -> None:
    torch.manual_seed(0)
    pieces = WordPieces(published / "vocab.txt", SHIPPED_ENCODER.commonest_word)
    network, teacher = SentenceNetwork(published), SentenceNetwork(published)
    teacher.layers.bfloat16()
    for module in teacher.modules():
        if isinstance(module, torch.nn.LayerNorm):
            module.float()
    # Embeddings stay as they are, so that words which the requests lack keep their places.
    network.requires_grad_(False).layers.requires_grad_(True)
    optimiser = torch.optim.AdamW(network.layers.parameters(), RATE, weight_decay=0, fused=True)
    taught: dict[str, torch.Tensor] = {}
    losses = []
    for step, topics in zip(range(STEPS), batches(requests, random.Random(0)), strict=False):
        place_of = {
            text: (topic, group)
            for topic, groups in enumerate(topics)
            for group, texts in enumerate(groups)
            for text in texts
        }
        cut = {text: pieces.cut(tuple(text.split()))[0] for text in place_of}
        if new := [text for text in cut if text not in taught]:
            with torch.no_grad():
                taught.update(zip(new, teacher.sentences([cut[t] for t in new]), strict=True))
        loss = loss_of(
            network.sentences(list(cut.values())),
            torch.stack([taught[text] for text in cut]),
            torch.tensor(list(place_of.values())),
        )
        optimiser.param_groups[0]["lr"] = RATE * min((step + 1) / 30, 1 - step / STEPS)
        optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.layers.parameters(), 1.0)
        optimiser.step()
        losses.append(loss.item())
        if (step + 1) % 25 == 0:
            print(f"step {step + 1}: loss {sum(losses[-25:]) / 25:.3f}", flush=True)
        if (step + 1) % 100 == 0:
            torch.save(network.layers.state_dict(), checkpoint)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("data", "published", "benchmarks", "work"):
        parser.add_argument(name, type=Path)
    args = parser.parse_args()
    torch.set_num_threads(1)
    args.work.mkdir(parents=True, exist_ok=True)
    requests = prepared(args.data, args.benchmarks, args.work)
    train(requests, args.published, args.work / "layers.pt")


if __name__ == "__main__":
    main()
