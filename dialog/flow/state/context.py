"""The part of a conversation that its patterns may see."""

from dataclasses import dataclass

from dialog.flow.state.memory import Memory
from dialog.model.datapool import Datapool
from dialog.model.formulas.expressions import fill
from dialog.model.formulas.scope import LayeredScope
from dialog.model.shapes.settings import MessagesShape
from dialog.model.talk_model import TalkModel


@dataclass
class Context:
    """What a question needs in order to word itself and to read its answer."""

    model: TalkModel
    datapool: Datapool
    memory: Memory

    @property
    def messages(self) -> MessagesShape:
        """The dialog's own messages, as the author or else the language words them."""
        return self.model.messages

    def fill(self, message: str, **parts: str) -> str:
        """Return one of the messages with its parts filled in."""
        return fill(message, LayeredScope(self.model.language, parts))
