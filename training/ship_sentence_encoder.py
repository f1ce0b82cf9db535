"""Writes the sentence encoder, its vocabulary and the background requests.

python -m training.ship_sentence_encoder PUBLISHED WORK [--tuned-share 0] [--into FOLDER]
"""

import argparse
import json
import random
import shutil
from pathlib import Path

import numpy as np
import torch

from dialog.matching.meaning.encoder import BACKGROUND, DATA, NETWORK, VOCABULARY, Encoder, as_bytes
from training.opposites import contrasts
from training.sentence_network import SentenceNetwork, export

TUNED_SHARE = 1.0
"""The weights lie this far along the way from the published ones to the fine-tuned ones."""
BACKGROUND_SHARES = {"home": 1500, "facts": 600, "chat": 400, "skills": 300, "errands": 200}
BACKGROUND_SHARES |= {"hotel": 150, "insurance": 100, "house": 100, "vehicle": 100}
CONTRASTS = 120


def background_requests(work: Path) -> list[str]:
    chance, requests = random.Random(0), json.loads((work / "requests.json").read_text())
    texts = [group[0] for _ in range(CONTRASTS) for group in contrasts(chance)]
    for corpus, count in BACKGROUND_SHARES.items():
        texts += chance.sample([text for name, _, text in requests if name == corpus], count)
    return texts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("published", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--tuned-share", type=float, default=TUNED_SHARE)
    parser.add_argument("--into", type=Path, default=DATA)
    args = parser.parse_args()
    network = SentenceNetwork(args.published)
    if args.tuned_share:
        tuned = torch.load(args.work / "layers.pt")
        for name, weights in network.layers.state_dict().items():
            weights.lerp_(tuned[name], args.tuned_share)
    args.into.mkdir(parents=True, exist_ok=True)
    export(network, args.into / NETWORK)
    shutil.copyfile(args.published / "vocab.txt", args.into / VOCABULARY)
    encoder = Encoder(args.into)
    vectors = [encoder.encode(tuple(t.split())).sentence for t in background_requests(args.work)]
    np.save(args.into / BACKGROUND, as_bytes(np.array(vectors)))


if __name__ == "__main__":
    main()
