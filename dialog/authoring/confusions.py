"""Cross-validates a model's samples, and names the intents that get confused."""

from collections.abc import Iterator

from dialog.model.talk_model import TalkModel

_SHOWN = 8
_FEWEST_SAMPLES = 3
"""With fewer, holding one out leaves too little to learn from, and the result says nothing."""


def confusion_warnings(model: TalkModel) -> Iterator[str]:
    """Yield a warning for each pair of intents whose samples are taken for each other."""
    places = {
        command.shape.intent: command.place
        for command in model.all_commands()
        if command.shape.free_wording and len(command.shape.samples) >= _FEWEST_SAMPLES
    }
    if not places or not model.reads_meaning:
        return
    from dialog.understanding.meaning.model import meaning_of  # Late: it loads a network.

    found = meaning_of(model, model.rejected).cross_validate()
    # One sample that nothing else resembles is what samples are for. Two are a pattern.
    confusions = [c for c in found.confusions if c.intent in places and len(c.samples) > 1]
    for intent, taken_for, samples in confusions[:_SHOWN]:
        yield (
            f"{places[intent]}: {intent!r} gets confused with {taken_for!r}, as in "
            f"{' and '.join(map(repr, samples[:2]))} ({found.accuracy[intent]:.0%} of its samples "
            "are recognized when held out). Add samples that tell them apart"
        )
    if len(confusions) > _SHOWN:
        yield f"{model.path}: {len(confusions) - _SHOWN} more pairs of intents get confused"
