"""Replies that seem to agree and do not, and plain yeses beside them. All are model-written.

python -m benchmarks.hard_replies
"""

import argparse
from collections import Counter
from pathlib import Path

import yaml

from benchmarks.conversations import FIXTURES, NOW
from dialog.flow.conversation import Conversation
from dialog.model.loading.loader import load_model
from spidget.shipped import find_model

REPLIES = Path(__file__).parent / "sets" / "hard_replies.yaml"
OPENINGS = {
    "visit": (FIXTURES / "desk.yaml", ["book a visit with Priya Raman on Friday", "March 3 1985"]),
    "payment": (find_model("bank"), ["pay the dentist 40 dollars", "2468"]),
    "message": (find_model("car"), ["tell Alisa McGee that I am running late"]),
}
"""The model and the turns that lead up to each closing question."""


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    counts, confirmed = Counter[str](), Counter[str]()
    for question, kinds in yaml.safe_load(REPLIES.read_text("utf-8")).items():
        path, opening = OPENINGS[question]
        model = load_model(path)
        for kind, reply in [(name, one) for name, own in kinds.items() for one in own]:
            conversation = Conversation(model, model.idle_actions(), lambda: NOW)
            asked = [conversation.take(text) for text in opening][-1]
            assert asked.needs_confirmation
            turn = conversation.take(reply)
            is_taken = turn.complete and turn.intent == asked.intent
            counts[kind] += 1
            confirmed[kind] += is_taken
            if is_taken != (kind == "yes"):
                print(f"  {kind}: {reply!r} -> {turn.prompt!r}")
    for kind, count in counts.items():
        print(f"{kind}: {confirmed[kind]} of {count} taken for a yes")


if __name__ == "__main__":
    main()
