"""Warns of wake words that will work badly."""

from collections.abc import Iterator

from dialog.model.talk_model import TalkModel
from recognizer.languages.phones import format_phones

FEWEST_PHONES = 6


def wake_word_warnings(model: TalkModel) -> Iterator[str]:
    """Yield a warning for each wake word that is too short, or whose sound is guessed."""
    for index, text in enumerate(model.shape.wake_word):
        place, words = model.locate(("wakeWord", index)), model.language.readings(text)[0]
        sounds = [model.language.pronounce(word)[0][0] for word in words]
        if (count := sum(map(len, sounds))) < FEWEST_PHONES:
            yield (
                f"{place}: the wake word {text!r} is too short to be told from other speech. "
                f"It has {count} sounds, and needs {FEWEST_PHONES} or more"
            )
        elif any(map(model.language.is_guessed, words)):
            yield (
                f"{place}: guessed pronunciation: {text} ({format_phones(b''.join(sounds))}). "
                "If that is wrong, spell the wake word as it sounds"
            )
