"""spidget check."""

import sys

from dialog.authoring.lint import lint
from dialog.model.talk_model import TalkModel
from spidget.commands.arguments import printable


def check(model: TalkModel) -> None:
    for warning in lint(model):
        print(printable(f"warning: {warning}"), file=sys.stderr)
    counts = {
        "talk": len(model.talks),
        "spidget": len(model.all_commands()),
        "list entry": sum(len(compiled.items) for compiled in model.lists.values()),
    }
    parts = [
        f"{n} {what if n == 1 else what.replace('y', 'ie') + 's'}" for what, n in counts.items()
    ]
    print(f"{model.path}: OK, {', '.join(parts)}")
