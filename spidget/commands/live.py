"""spidget run: a dialog by microphone or keyboard."""

import math
import queue
import sys
import threading
from collections.abc import Iterator
from contextlib import closing

import numpy as np
from rich.live import Live

from dialog.flow.conversation import Conversation
from dialog.listening import warm_up
from dialog.model import TalkModel
from dialog.turn import Turn
from recognizer.errors import SpidgetError
from spidget.commands.terminal import describe, err, out, printable
from spidget.session import Session
from spidget.sound_devices import DeviceError, Microphone, microphones, play
from spidget.voices import synthesise, system_voice

_NO_INPUT_SECONDS = 8.0
_METER_WIDTH, _METER_RANGE_DB = 30, 60


def list_devices() -> None:
    found = microphones()
    for index, name in found:
        out.print(f"{index}  {name}")
    if not found:
        err.print("No microphone was found.")


def run(model: TalkModel, keyboard: bool, hands_free: bool, device: str | None, mute: bool) -> None:
    session = Session(Conversation(model, _announced_actions(model)))
    microphone = None
    # Text that is piped in is a keyboard dialog, unless a microphone was asked for.
    if not keyboard and (hands_free or device or sys.stdin.isatty()):
        try:
            microphone = Microphone(device)
        except DeviceError as error:
            if device:
                raise DeviceError(f"{error}. See `spidget devices`, or use --keyboard") from error
            err.print(f"{error}, so the dialog goes on by keyboard.")
    if microphone:
        warm_up(model)
    _Dialog(
        session, microphone, hands_free, None if mute or not microphone else system_voice()
    ).run()


def _announced_actions(model: TalkModel) -> dict:
    """There is no host program here, so its actions are only shown."""
    return {
        name: lambda _, slots, name=name: err.print(printable(f"action: {name} {slots}"))
        for name in model.action_names()
    }


def _meter(block: np.ndarray) -> str:
    peak = float(np.abs(block.astype(float)).max()) / 32768
    bars = round(_METER_WIDTH * max(1 + 20 * math.log10(peak + 1e-9) / _METER_RANGE_DB, 0))
    return f"[{'#' * bars:<{_METER_WIDTH}}]{' too loud' if peak > 0.99 else ''}"


class _Dialog:
    def __init__(
        self, session: Session, microphone: Microphone | None, hands_free: bool, voice: str | None
    ) -> None:
        self._session, self._microphone = session, microphone
        self._hands_free, self._voice = hands_free, voice
        self._lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()

    def run(self) -> None:
        threading.Thread(target=self._read_keyboard, daemon=True).start()
        if self._microphone:
            how = (
                "Speak when you like"
                if self._hands_free
                else "Press Enter to talk and again to stop, or type"
            )
            err.print(f"Microphone: {self._microphone.name}. {how}. Ctrl-C ends.")
        elif sys.stdin.isatty():
            err.print("Type what you would say. An empty line is silence. Ctrl-C ends.")
        self._say(self._session.prompt)
        for turn in self._turns():
            if self._microphone and turn.n_best:
                out.print(printable(f"> {turn.n_best[0].text}"))
            out.print(f"  {describe(turn)}", style="dim")
            self._say(turn.prompt)

    def _read_keyboard(self) -> None:
        # Unbuffered, since a thread that is blocked in sys.stdin would abort the exit.
        with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as keys:
            for line in keys:
                self._lines.put(line.decode(sys.stdin.encoding, "replace").strip())
        self._lines.put(None)

    def _turns(self) -> Iterator[Turn]:
        while not self._session.finished:
            try:
                if self._microphone and self._hands_free:
                    yield self._listen(self._microphone)
                elif (line := self._lines.get()) is None:
                    return
                elif self._microphone and not line:
                    yield self._listen(self._microphone)
                else:
                    yield self._session.read(line)
            except DeviceError as error:
                err.print(f"{error}. That turn is lost, and the dialog goes on by keyboard.")
                self._microphone = None
            except SpidgetError as error:
                err.print(printable(f"error: {error}"))

    def _listen(self, microphone: Microphone) -> Turn:
        if self._hands_free:
            stream = self._session.stream(microphone.rate, timeout=_NO_INPUT_SECONDS)
        else:
            stream = self._session.stream(microphone.rate, pause=None)
        with closing(microphone.record()) as blocks, Live(console=err, transient=True) as meter:
            for block in blocks:
                meter.update(f"listening {_meter(block)}")
                if turn := stream.feed(block):
                    return turn
                if not self._hands_free and not self._lines.empty():
                    if self._lines.get() is None:
                        self._lines.put(None)
                    break
        return stream.finish()

    def _say(self, prompt: str) -> None:
        if not prompt:
            return
        out.print(printable(prompt), style="green")
        if self._voice:
            try:
                play(synthesise(prompt, self._voice))
            except SpidgetError as error:
                err.print(f"{error}. Prompts are only printed from now on.")
                self._voice = None
