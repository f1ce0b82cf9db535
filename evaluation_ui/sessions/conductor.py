"""Runs evaluation sessions: draws their sentences, and recognizes and stores their takes."""

import io
import threading
from collections import defaultdict
from pathlib import Path

import numpy as np
import soundfile

from dialog.flow.alone import understand_alone
from dialog.model.secret import MASK
from dialog.model.talk_model import TalkModel
from evaluation_ui.export import CsvStyle, write_files
from evaluation_ui.scoring import Outcome
from evaluation_ui.sessions.records import EvaluationSession, Take
from evaluation_ui.sessions.secrecy import draw_open_sentences, without_secrets
from evaluation_ui.sessions.store import Store
from recognizer.errors import AudioError
from recognizer.sound.audio import RATE, read_audio

MAX_TAKE_SECONDS = 60
_CLIPPED_SHARE = 0.001
_QUIET_PEAK = 0.01


def level_warning(samples: np.ndarray) -> str:
    magnitudes = np.abs(samples)
    if magnitudes.max(initial=0) < _QUIET_PEAK:
        return "Almost silent. Is the right microphone on?"
    if np.mean(magnitudes > 0.98) > _CLIPPED_SHARE:
        return "Clipped. Lower the gain, or move away from the microphone."
    return ""


def _wav(samples: np.ndarray) -> bytes:
    wav = io.BytesIO()
    soundfile.write(wav, np.clip(samples, -1, 1), RATE, "PCM_16", format="WAV")
    return wav.getvalue()


class Conductor:
    def __init__(self, model: TalkModel, store: Store) -> None:
        self.model, self.store = model, store
        self._datapool = model.new_datapool()
        self._locks: dict[str, threading.Lock] = defaultdict(threading.Lock)

    def start(self, participant: str, attributes: dict[str, str], count: int, seed: int) -> str:
        sentences = draw_open_sentences(self.model, self._datapool, count, seed)
        return self.store.create(participant, attributes, seed, sentences)

    def record(self, key: str, position: int, upload: bytes) -> None:
        samples = read_audio(upload, "The recording", MAX_TAKE_SECONDS)
        self.store.add_take(key, position, _wav(samples))

    def session(self, key: str) -> EvaluationSession:
        """The session, after recognizing the takes that are new or that a crash left undone."""
        session = self.store.read(key)
        if all(take.outcome for take in session.takes):
            return session
        with self._locks[key]:
            session = self.store.read(key)
            write_files(self.store.folder / key, {"manifest.csv": self.manifest(session)})
            for take in session.takes:
                if not take.outcome:
                    self._recognize(take)
        return self.store.read(key)

    def sessions(self, key: str | None = None) -> list[EvaluationSession]:
        return [self.session(one) for one in ([key] if key else self.store.keys())]

    def manifest(self, session: EvaluationSession) -> bytes:
        slots = [name for command in self.model.all_commands() for name in command.calls]
        slots += [name for sentence in session.sentences for name in sentence.slots or ()]
        return CsvStyle().render(session.manifest_rows(list(dict.fromkeys(slots))))

    def audio_path(self, audio: str) -> Path:
        return self.store.folder / audio.partition("-")[0] / audio

    def _recognize(self, take: Take) -> None:
        try:
            # From the stored file, so that a replay hears the very same samples.
            samples = read_audio(self.audio_path(take.audio))
            understood = understand_alone(samples, self.model, self._datapool)
        except AudioError as error:
            self.store.set_outcome(take, Outcome(error=str(error)), {})
            return
        details = {
            "nBest": [{"text": h.text, "score": round(h.score, 1)} for h in understood.n_best],
            "alignment": understood.alignment,
            "slotConfidence": {
                name: round(s.confidence, 3) for name, s in understood.slots.items()
            },
            "warning": level_warning(samples)
            or ("" if understood.n_best else "No speech was found."),
        }
        outcome = without_secrets(Outcome.of(understood, samples), self.model)
        if outcome.hypothesis == MASK:
            write_files(self.audio_path(take.audio).parent, {take.audio: _wav(samples * 0)})
            details["warning"] = "This take may hold a secret, so its sound was erased."
        self.store.set_outcome(take, outcome, details)
