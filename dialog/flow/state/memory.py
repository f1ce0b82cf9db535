"""What a conversation remembers beside its stack, its talk and its datapool."""

from dataclasses import dataclass, field

from dialog.flow.prompts.voice import Voice
from dialog.flow.state.form import Form
from dialog.understanding.acts import entries_in
from dialog.values.entries import Entry

MAX_VISITED = 50
MAX_UNDONE = 20


@dataclass
class Memory:
    """All of it is part of a saved session."""

    visited: list[str] = field(default_factory=list)
    """The talks that "back" leads to, the latest last."""
    failures: int = 0
    """Silences and rejections in a row."""
    name_failures: int = 0
    """Tries in a row in which no listed name was found, or the one found was declined."""
    refusals: dict[str, int] = field(default_factory=dict)
    """By slot, the values in a row that failed its checks. Cancelling does not reset it."""
    named_last: dict[str, Entry] = field(default_factory=dict)
    """By their source, the entries of the last command. A pronoun may stand for one."""
    last_done: Form | None = None
    """That command, for follow-ups, until another is begun."""
    undoable: list[Form] = field(default_factory=list)
    """The commands that "undo" would take back, the latest last."""
    secret_is_due: bool = False
    """Whether a secret was asked for, and nothing has been understood since.

    The caller may still give it, though an event or giving up has ended the question.
    """
    patience: int = 0
    """How many more silences are no failure, since the user has asked for a moment."""
    voice: Voice = field(default_factory=Voice)
    prompt: str = ""
    last_answer: str = ""
    """What "repeat" says: the last prompt that was no apology."""

    def note_visit(self, talk: str) -> None:
        """Note a talk that has just been left."""
        self.visited = [*self.visited, talk][-MAX_VISITED:]

    def note_done(self, form: Form) -> None:
        """Note a command that is done. After "the fan and the heater", "it" is neither."""
        entries = entries_in(form.command, form.slots)
        earlier = self.named_last if form.request.is_further else {}
        several = {key for key, entry in entries.items() if earlier.get(key, entry) != entry}
        self.named_last = {
            key: one for key, one in (earlier | entries).items() if key not in several
        }
        secrets = form.command.secrets
        slots = {key: slot for key, slot in form.said_slots.items() if key not in secrets}
        self.last_done = (
            None if form.request.is_further else Form(form.command, form.request, slots)
        )

    def note_for_undo(self, form: Form) -> None:
        """Note a command that is done. Nothing before one that cannot be undone can be, either."""
        shape, secrets = form.command.shape, form.command.secrets
        if shape.undo:
            slots = {key: slot for key, slot in form.slots.items() if key not in secrets}
            self.undoable = [*self.undoable, Form(form.command, form.request, slots)][-MAX_UNDONE:]
        elif shape.set or shape.action:
            self.undoable = []

    def forget_last_command(self) -> None:
        """Let nothing carry on from the last command, as the user has turned to another."""
        self.named_last, self.last_done = {}, None
