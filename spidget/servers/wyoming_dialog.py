"""One conversation of a Wyoming client, and the commands that each turn of it completes.

"Unlock the door in two seconds" is a timer whose slot holds the words of a command, and Home
Assistant's own agent will run those with no question. So the inner command goes through the
conversation first, like any other, and only then into the timer.
"""

import threading
import time
from collections import deque
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple, NoReturn

from dialog.authoring.home_assistant.names import DELAYED_COMMAND, SATELLITE
from dialog.flow.conversation import Conversation
from dialog.flow.turn import Turn
from dialog.listening.listen import Utterance
from dialog.model.talk_model import TalkModel
from dialog.understanding.acts import StartCommand
from recognizer.errors import SpidgetError
from spidget.servers.home_assistant.home import Home
from spidget.servers.home_assistant.intents import LISTS_AND_TEMPLATES, UndeliverableError
from spidget.servers.home_assistant.replies import home_reply
from spidget.servers.home_assistant.wording import sentence_for
from spidget.servers.wyoming_safeguards import Safeguards

_PHRASES_KEPT = 12


class Order(NamedTuple):
    """A command that is complete, and confirmed if it needs that."""

    turn: Turn
    words: str
    """What to call it in a reply about several commands."""
    inner: Turn | None = None
    """Of a delayed command, what is to be done when the time is up."""


class TurnWithOrders(NamedTuple):
    turn: Turn
    """It has the prompt, or the reason why nothing is done."""
    orders: list[Order]


def _no_host(*_: object) -> NoReturn:
    raise SpidgetError("a slot is checked by a host function, which Wyoming cannot call")


class WyomingDialog:
    def __init__(self, model: TalkModel) -> None:
        self.conversation, self.lock = _new_conversation(model), threading.Lock()
        self.last_used, self.expects_answer, self.is_new = time.monotonic(), False, True
        self._model, self._first_talk = model, self.conversation.talk
        self._items: dict[str, Any] = {}
        """What the client has put into the datapool."""
        self._home = Home()
        self._timer: Turn | None = None
        """The delay of the command that is being asked about."""
        self._phrases: deque[str] = deque(maxlen=_PHRASES_KEPT)
        """What was said lately, the latest first."""

    @property
    def has_own_lists(self) -> bool:
        return bool(self._items.keys() - {SATELLITE})

    def take(
        self, utterance: Utterance, lists: Mapping[str, Any], home: Home, context: Any
    ) -> TurnWithOrders:
        items = dict(lists)
        if self._model.items.get(SATELLITE, ...) is None:
            items[SATELLITE] = {"area": home.area_of_speaker(context)}
        with self.lock:
            self._home, self.is_new = home, False
            self._items |= items
            self._prepare(items)
            if self._timer and self._is_new_command(utterance):
                self._timer = None
                self._drop_question()  # Or it would be taken up again, without its delay.
            turn = self._turn(utterance)
            step = self._delayed(self._timer, turn) if self._timer else self._step(turn)
            conversation = self.conversation
            is_elsewhere = conversation.talk != self._first_talk and not conversation.finished
            self.expects_answer = is_elsewhere or self._is_asking()
        return step

    def _step(self, turn: Turn) -> TurnWithOrders:
        orders, is_alone = [], not turn.following
        for done in _completed(turn):
            if not (inner := done.slots.get(DELAYED_COMMAND)):
                words = None if is_alone else self._sentence_for(done)
                orders.append(Order(done, words or done.utterance))
                continue
            if self._is_asking() and not is_alone:
                raise UndeliverableError(home_reply(self._model.language, "oneAtATime"))
            if trigger := self._trigger_in(str(inner)):
                orders.append(Order(_holding(done, trigger), done.utterance))
                continue
            # An earlier question gives way, and so must not be put again in the timer's prompt.
            timer = replace(done, prompt="") if self._is_asking() else done
            self._drop_question()
            step = self._delayed(timer, self._turn(str(inner)))
            if not step.orders and not self._is_asking() and not is_alone:
                raise UndeliverableError(home_reply(self._model.language, "oneAtATime"))
            orders += step.orders
            turn = step.turn
        return TurnWithOrders(turn, orders)

    def _delayed(self, timer: Turn, turn: Turn) -> TurnWithOrders:
        """Put each command that the turn completes into a timer of its own."""
        orders = []
        for inner in _completed(turn):
            sentence = self._sentence_for(inner)
            if not sentence or DELAYED_COMMAND in inner.slots:
                raise UndeliverableError(home_reply(self._model.language, "notLater"))
            orders.append(
                Order(
                    _holding(timer, sentence),
                    home_reply(self._model.language, "later", command=sentence),
                    inner,
                )
            )
        if orders and not self._is_asking():
            self._timer = None
            # The inner command's own reply would say that it is done.
            return TurnWithOrders(timer, orders)
        self._timer = timer
        return TurnWithOrders(turn, orders)

    def _turn(self, utterance: Utterance) -> Turn:
        turn = self.conversation.take(utterance)
        self._phrases.extendleft(one.utterance for one in (turn, *turn.following) if one.utterance)
        return turn

    def _prepare(self, items: Mapping[str, Any]) -> None:
        self.conversation.datapool.update(items)
        # Otherwise each further command waits for a yes, and so gets a turn of its own.
        self.conversation.dialog.reads_following = self._home.version >= LISTS_AND_TEMPLATES

    def _drop_question(self) -> None:
        if self._is_asking():
            self.conversation = _new_conversation(self._model)
            self._prepare(self._items)

    def _is_asking(self) -> bool:
        return self.conversation.question is not None

    def _is_new_command(self, utterance: Utterance) -> bool:
        return isinstance(self.conversation.understand(utterance).likely_act, StartCommand)

    def _sentence_for(self, turn: Turn) -> str | None:
        said = dict.fromkeys([turn.utterance, *self._phrases])
        return sentence_for(turn, said, self._model, self.conversation.datapool)

    def _trigger_in(self, text: str) -> str | None:
        if not self._home.triggers:
            return None
        datapool = self.conversation.datapool
        return Safeguards(self._model, datapool, self._home.triggers).trigger_in(text)


def _new_conversation(model: TalkModel) -> Conversation:
    # The client acts on the intent. But nobody may pass a check, such as a PIN's, unchecked.
    return Conversation(model, model.idle_actions() | dict.fromkeys(model.validators(), _no_host))


def _completed(turn: Turn) -> list[Turn]:
    """Built-in commands such as "help" have no metadata, and nothing is left to do for them."""
    return [one for one in (turn, *turn.following) if one.complete and one.metadata is not None]


def _holding(timer: Turn, sentence: str) -> Turn:
    return replace(timer, slots=timer.slots | {DELAYED_COMMAND: sentence})
