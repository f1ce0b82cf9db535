"""The Wyoming wake service: after `detect`, a client's audio is searched for wake words."""

from typing import Any

import numpy as np
from wyoming import info
from wyoming.event import Event
from wyoming.wake import Detection, NotDetected

from dialog.model.talk_model import TalkModel
from recognizer.errors import AudioError, SpidgetError
from recognizer.sound.audio import check_size
from recognizer.sound.intake import Intake
from recognizer.wake.spotter import Detection as Found
from recognizer.wake.spotter import Spotter
from spidget.servers.limits import MAX_AUDIO_SECONDS

AUDIO_EVENTS = {"audio-start", "audio-chunk", "audio-stop"}


def wake_programs(model: TalkModel, about: dict[str, Any]) -> list[info.WakeProgram]:
    words = [
        info.WakeModel(name=text, phrase=text, languages=[model.language], **about)
        for text in model.shape.wake_word
    ]
    return [info.WakeProgram(name="spidget", models=words, **about)] if words else []


class WakeListener:
    def __init__(self, model: TalkModel, names: Any) -> None:
        """`names` chooses among the model's wake words. With none, all are listened for."""
        known = model.shape.wake_word
        self._texts = [text for text in known if not names or text in names]
        if not self._texts:
            wanted = f"none of the wake words {names!r:.200}" if known else "no wakeWord"
            raise SpidgetError(f"the model has {wanted}")
        self._sensitivity = model.settings.wake_sensitivity
        self._begin()

    def answer(self, event: Event) -> Event | None:
        if event.type == "audio-chunk":
            return self._hear(event.data, event.payload or b"")
        answer = None
        if event.type == "audio-stop":
            answer = self._told(self._spotter.flush())
            answer = answer or (None if self._has_detected else NotDetected().event())
        self._begin()
        return answer

    def _begin(self) -> None:
        self._spotter = Spotter(self._texts, self._sensitivity)
        self._intake: Intake | None = None
        self._format, self._origin, self._has_detected = (0, 0, 0), 0, False
        self._odd_bytes = b""

    def _hear(self, data: dict[str, Any], payload: bytes) -> Event | None:
        rate, width, channels = sound = int(data["rate"]), int(data["width"]), int(data["channels"])
        check_size(0, channels, rate, "audio")
        if width not in (1, 2, 3, 4) or (self._intake and sound != self._format):
            raise AudioError("audio: the width must be 1 to 4, and the format must not change")
        if len(payload) > MAX_AUDIO_SECONDS * rate * width * channels:
            raise AudioError(f"audio: one chunk may last {MAX_AUDIO_SECONDS} s")
        if not self._intake:
            self._intake, self._format = Intake(rate, channels), sound
            self._origin = int(data.get("timestamp") or 0)
        pcm = self._odd_bytes + payload
        whole = len(pcm) - len(pcm) % (width * channels)
        widened = np.zeros((whole // width, 4), np.uint8)
        widened[:, 4 - width :] = np.frombuffer(pcm, np.uint8, whole).reshape(-1, width)
        self._odd_bytes = pcm[whole:]
        self._intake.add(widened.view("<i4").reshape(-1, channels))
        answers = [self._told(self._spotter.add(chunk)) for chunk in self._intake.chunks()]
        return next(filter(None, answers), None)

    def _told(self, found: Found | None) -> Event | None:
        """The client does not show us the command, so a doubtful wake word cannot count."""
        if not found or not found.is_sure:
            return None
        self._has_detected = True
        return Detection(found.text, self._origin + round(1000 * found.seconds)).event()
