"""What we say ourselves about the commands that go to Home Assistant."""

from dialog.languages import language_for
from dialog.languages.language import Language


def home_reply(language: Language, key: str, **parts: object) -> str:
    """Return a reply with its parts filled in. One that a language lacks is the default's."""
    return (language.home_replies.get(key) or language_for().home_replies[key]).format_map(parts)
