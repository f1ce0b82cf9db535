"""spidget recognize: each input on its own."""

import json
from collections.abc import Sequence

from dialog.flow.alone import decide_alone
from dialog.flow.reporting import turn_of
from dialog.flow.turn import Turn
from dialog.flow.turn_json import as_json
from evaluation_ui.setup import Setup, load_setup
from recognizer.errors import AudioError, SpidgetError
from recognizer.sound.audio import read_audio
from spidget.commands.arguments import printable
from spidget.commands.terminal import describe, err, out


def recognize(setup: Setup, files: Sequence[str], texts: Sequence[str], json_lines: bool) -> bool:
    """Return whether every input could be read."""
    model, datapool, _ = load_setup(setup)
    all_read = True
    for given, typed in [(file, False) for file in files] + [(text, True) for text in texts]:
        fault = None
        try:
            decision = decide_alone(given if typed else read_audio(given), model, datapool)
            turn = turn_of(decision)
        except SpidgetError as error:
            if not typed and not isinstance(error, AudioError):
                raise
            turn, all_read = Turn(), False
            fault = str(error) if typed or str(error).startswith(given) else f"{given}: {error}"
        if json_lines:
            line = {"input": given, **as_json(turn)} | ({"error": fault} if fault else {})
            print(json.dumps(line), flush=True)
        elif fault:
            err.print(printable(f"error: {fault}"))
        else:
            out.print(f"{printable(given)}: {describe(turn)}")
    return all_read
