"""Writes the sentence encoder and its vocabulary.

python -m training.ship_sentence_encoder PUBLISHED WORK [--tuned-share 0] [--into FOLDER]
"""

import argparse
import shutil
from pathlib import Path

import torch

from dialog.languages.en import SHIPPED_ENCODER
from dialog.understanding.meaning.encoder import NETWORK, VOCABULARY
from training.sentences.sentence_network import SentenceNetwork, export

TUNED_SHARE = 1.0
"""The weights lie this far along the way from the published ones to the fine-tuned ones."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("published", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--tuned-share", type=float, default=TUNED_SHARE)
    parser.add_argument("--into", type=Path, default=SHIPPED_ENCODER.folder)
    args = parser.parse_args()
    network = SentenceNetwork(args.published)
    if args.tuned_share:
        tuned = torch.load(args.work / "layers.pt")
        for name, weights in network.layers.state_dict().items():
            weights.lerp_(tuned[name], args.tuned_share)
    args.into.mkdir(parents=True, exist_ok=True)
    export(network, args.into / NETWORK)
    shutil.copyfile(args.published / "vocab.txt", args.into / VOCABULARY)


if __name__ == "__main__":
    main()
