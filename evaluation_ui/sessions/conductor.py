"""Runs evaluation sessions: draws their sentences, and recognizes and stores their takes."""

import threading
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from dialog.model.secret import MASK
from dialog.model.talk_model import TalkModel
from evaluation_ui.agreement.judge import Judge
from evaluation_ui.export import CsvStyle, write_files
from evaluation_ui.manifest import Reference
from evaluation_ui.scoring import Outcome
from evaluation_ui.sessions.dialogs import Dialogs
from evaluation_ui.sessions.goals import draw_goals
from evaluation_ui.sessions.records import EvaluationSession, Kind, Take
from evaluation_ui.sessions.secrecy import draw_open_sentences
from evaluation_ui.sessions.sound import ERASED, as_wav, level_warning
from evaluation_ui.sessions.store import Store
from evaluation_ui.trial import try_utterance
from recognizer.errors import AudioError
from recognizer.sound.audio import read_audio

MAX_TAKE_SECONDS = 60


class Conductor:
    def __init__(self, model: TalkModel, store: Store) -> None:
        self.model, self.store, self.judge = model, store, Judge(model)
        self.dialogs = Dialogs(self.judge, store)
        self._locks: dict[str, threading.RLock] = defaultdict(threading.RLock)

    def start(
        self,
        participant: str,
        attributes: dict[str, str],
        count: int,
        seed: int,
        kind: Kind = "sentences",
    ) -> str:
        draw = draw_open_sentences if kind == "sentences" else draw_goals
        drawn = draw(self.model, self.judge.datapool, count, seed)
        return self.store.create(participant, attributes, seed, drawn, kind)

    def record(self, key: str, position: int, upload: bytes) -> None:
        wav = as_wav(read_audio(upload, "The recording", MAX_TAKE_SECONDS))
        if self.store.read(key, position).kind == "sentences":
            self.store.add_take(key, position, wav)
        else:
            with self._locks[key]:
                self.dialogs.take(self._read(key, position), wav)

    def _read(self, key: str, at: int | None = None) -> EvaluationSession:
        return replace(self.store.read(key, at), judge=self.judge)

    def session(self, key: str) -> EvaluationSession:
        """The session, after recognizing the takes that are new or that a crash left undone."""
        session = self._read(key)
        if all(take.outcome for take in session.takes):
            return session
        with self._locks[key]:
            session = self._read(key)
            for take in session.takes:
                if not take.outcome:
                    self._recognize(take, session.reference_of(take))
            return self._with_manifest(key)

    def sessions(self, key: str | None = None) -> list[EvaluationSession]:
        return [self.session(one) for one in ([key] if key else self.store.keys())]

    def correct(self, key: str, corrections: list[tuple[Take, Reference | None]]) -> None:
        with self._locks[key]:
            for take, correction in corrections:
                self.store.set_correction(take, correction)
                if correction and correction.text == MASK and not take.is_concealed:
                    self._conceal(take)
                    self.dialogs.forget(key, take.position)
            self._with_manifest(key)

    def manifest(self, session: EvaluationSession) -> bytes:
        slots = [name for c in self.model.all_commands() for name in c.shape.named_slots]
        slots += [name for take in session.takes for name in session.reference_of(take).slots or ()]
        return CsvStyle().render(session.manifest_rows(list(dict.fromkeys(slots))))

    def audio_path(self, audio: str) -> Path:
        return self.store.folder / audio.partition("-")[0] / audio

    def _with_manifest(self, key: str) -> EvaluationSession:
        session = self._read(key)
        write_files(self.store.folder / key, {"manifest.csv": self.manifest(session)})
        return session

    def _erase_sound(self, take: Take) -> None:
        path = self.audio_path(take.audio)
        write_files(path.parent, {take.audio: as_wav(read_audio(path) * 0)})

    def _conceal(self, take: Take) -> None:
        """For a secret that only the experimenter has noticed."""
        self._erase_sound(take)
        old = take.outcome or Outcome()
        outcome = replace(
            old, hypothesis=MASK, utterance=MASK, slots=dict.fromkeys(old.slots, MASK),
            best_guess=("", {}), following=[(intent, {}) for intent, _ in old.following],
        )  # fmt: skip
        kept = {name: take.details.get(name, 0) for name in ("seconds", "waited")}
        done = [(intent, dict[str, str]()) for intent, _ in take.details.get("done", ())]
        kept |= {"done": done, "warning": ERASED}
        self.store.set_outcome(take, outcome, kept)

    def _recognize(self, take: Take, reference: Reference) -> None:
        try:
            # From the stored file, so that a replay hears the very same samples.
            samples = read_audio(self.audio_path(take.audio))
            _, outcome, decision = try_utterance(samples, reference, self.judge, take.clock)
        except AudioError as error:
            self.store.set_outcome(take, Outcome(error=str(error)), {})
            return
        details = {
            "nBest": [
                {"text": h.text, "score": round(h.score, 1)} for h in decision.understood.n_best
            ],
            "alignment": decision.act.match.alignment if decision.act else (),
            "leftWords": bool(decision.leftover),
            "slotConfidence": {name: round(s.confidence, 3) for name, s in decision.slots.items()},
            "warning": level_warning(samples)
            or ("" if decision.understood.n_best else "No speech was found."),
        }
        if outcome.hypothesis == MASK:
            self._erase_sound(take)
            details = {"slotConfidence": details["slotConfidence"], "warning": ERASED}
        self.store.set_outcome(take, outcome, details)
