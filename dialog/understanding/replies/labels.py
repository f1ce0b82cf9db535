"""What the network that reads replies is told, and what it tells. Training shares these."""

from enum import IntEnum


class QuestionKind(IntEnum):
    """What the dialog has just asked for."""

    NOTHING = 0
    YES_OR_NO = 1
    VALUE = 2
    CHOICE = 3
    TEXT = 4


class WordHint(IntEnum):
    """What is known of a word beforehand."""

    NONE = 0
    ENTRY = 1
    """A list of the open form has it."""
    TYPED = 2
    """A built-in type of the open form can read it."""
    OWN = 3
    """The open form's command or question has it, as "send" in "Shall I send it?"."""
    HELD = 4
    """It is part of a value that the form holds already."""


class ReplyKind(IntEnum):
    """What a reply does as a whole. training/replies/written/README.md defines each."""

    YES = 0
    NO = 1
    UNSURE = 2
    VALUES = 3
    WAIT = 4
    REPEAT = 5
    HELP = 6
    WHY = 7
    BACK = 8
    CANCEL = 9
    SKIP = 10
    THANKS = 11
    GOODBYE = 12
    HELLO = 13
    OTHER = 14


class WordRole(IntEnum):
    """What a word contributes."""

    FILLER = 0
    GIVEN = 1
    CHANGED = 2
    REFUSED = 3
    MATTERS = 4
    """It is no value, and the dialog must not go on as if it had not been said."""


class Direction(IntEnum):
    """Whether the words around a value make it a start or an end."""

    NEITHER = 0
    FROM = 1
    TO = 2
