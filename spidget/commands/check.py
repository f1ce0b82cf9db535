"""spidget check."""

import sys
from itertools import chain

from dialog.authoring.confusions import confusion_warnings
from dialog.authoring.lint import lint
from dialog.model.talk_model import TalkModel
from spidget.commands.arguments import printable


def check(model: TalkModel) -> None:
    for warning in chain(lint(model), confusion_warnings(model)):
        print(printable(f"warning: {warning}"), file=sys.stderr)
    counts = {
        "talk": len(model.talks),
        "spidget": len({id(command.shape) for command in model.all_commands()}),
        "list entry": sum(len(compiled.items) for compiled in model.lists.values()),
    }
    parts = [
        f"{n} {what if n == 1 else what.replace('y', 'ie') + 's'}" for what, n in counts.items()
    ]
    print(f"{model.path}: OK, {', '.join(parts)}")
