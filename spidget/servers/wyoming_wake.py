"""The Wyoming wake service: after `detect`, a client's audio is searched for wake words."""

from typing import Any

from wyoming import info
from wyoming.event import Event
from wyoming.wake import Detection, NotDetected

from dialog.model.talk_model import TalkModel
from recognizer.errors import AudioError, SpidgetError
from recognizer.sound.intake import Intake
from recognizer.wake.spotter import Detection as Found
from recognizer.wake.spotter import Spotter
from spidget.servers.limits import MAX_AUDIO_SECONDS
from spidget.servers.wyoming_pcm import PcmFormat
from spidget.servers.wyoming_tails import Tail, Tails

AUDIO_EVENTS = {"audio-start", "audio-chunk", "audio-stop"}
_RECENT_SECONDS = 10
"""Kept of the stream. It is more than the longest window that a wake word is found in."""


def wake_programs(model: TalkModel, about: dict[str, Any]) -> list[info.WakeProgram]:
    """Home Assistant lists each wake word by its description."""
    shared = {key: value for key, value in about.items() if key != "description"}
    words = [
        info.WakeModel(
            name=text, phrase=text, description=text, languages=[model.shape.language], **shared
        )
        for text in model.shape.wake_word
    ]
    return [info.WakeProgram(name="spidget", models=words, **about)] if words else []


class WakeListener:
    def __init__(self, model: TalkModel, names: Any, host: str, tails: Tails) -> None:
        """`names` chooses among the model's wake words. With none, all are listened for."""
        known = model.shape.wake_word
        self._texts = [text for text in known if not names or text in names]
        if not self._texts:
            wanted = f"none of the wake words {names!r:.200}" if known else "no wakeWord"
            raise SpidgetError(f"the model has {wanted}")
        self._language = model.language
        self._sensitivity = model.settings.wake_sensitivity
        self._host, self._tails = host, tails
        self._tail: Tail | None = None
        self._begin()

    def answer(self, event: Event) -> Event | None:
        if event.type == "audio-chunk":
            return self._hear(event.data, event.payload or b"")
        answer = None
        if event.type == "audio-stop":
            answer = self._report(self._spotter.flush())
            answer = answer or (None if self._has_detected else NotDetected().event())
        self.close(is_listening_again=event.type == "audio-start")
        self._begin()
        return answer

    def close(self, is_listening_again: bool = False) -> None:
        if self._tail:
            self._tail.end(is_void=is_listening_again)

    def _begin(self) -> None:
        self._spotter = Spotter(self._texts, self._language, self._sensitivity, at_once=True)
        self._intake: Intake | None = None
        self._format: PcmFormat | None = None
        self._origin, self._has_detected = 0, False
        self._recent, self._received = bytearray(), 0
        """The latest bytes of the stream, and the count of all."""

    def _hear(self, data: dict[str, Any], payload: bytes) -> Event | None:
        sound = PcmFormat.of_chunk(data, self._format)
        if len(payload) > sound.bytes_in(MAX_AUDIO_SECONDS):
            raise AudioError(f"audio: one chunk may last {MAX_AUDIO_SECONDS} s")
        if not self._intake:
            self._intake, self._format = Intake(sound.rate, sound.channels), sound
            self._origin = int(data.get("timestamp") or 0)
        if self._tail:
            self._tail.add(payload)
        # A chunk may end in the middle of a frame, which then is decoded with the next.
        first_frame = self._received - self._received % sound.frame_bytes
        del self._recent[: -sound.bytes_in(_RECENT_SECONDS)]
        self._recent += payload
        self._received += len(payload)
        self._intake.add(sound.decode(self._bytes_from(first_frame)))
        answers = [self._report(self._spotter.add(chunk)) for chunk in self._intake.chunks()]
        return next(filter(None, answers), None)

    def _bytes_from(self, place: int) -> bytes:
        """From this place in the stream up to now."""
        return bytes(self._recent[max(len(self._recent) - self._received + place, 0) :])

    def _report(self, found: Found | None) -> Event | None:
        """The client does not show us the command, so a doubtful wake word cannot count."""
        if not found or not found.is_sure or not self._format:
            return None
        self.close(is_listening_again=True)
        end, second = self._format.bytes_in(found.seconds), self._format.bytes_in(1)
        wake_word = self._bytes_from(end - second)[: min(second, end)]
        self._tail = Tail(self._host, self._format, wake_word, self._bytes_from(end))
        self._tails.offer(self._tail)
        self._has_detected = True
        return Detection(found.text, self._origin + round(1000 * found.seconds)).event()
