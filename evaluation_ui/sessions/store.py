"""Keeps evaluation sessions: one SQLite file, and a folder of recordings for each session."""

import json
import secrets
import shutil
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Any

from evaluation_ui.export import write_files
from evaluation_ui.manifest import Reference
from evaluation_ui.scoring import Outcome
from evaluation_ui.sessions.records import EvaluationSession, Kind, Take
from recognizer.errors import SpidgetError

_MIGRATIONS = (
    """
    CREATE TABLE IF NOT EXISTS sessions (
        id TEXT PRIMARY KEY, participant TEXT NOT NULL, attributes TEXT NOT NULL,
        started TEXT NOT NULL, seed INTEGER NOT NULL, sentences TEXT NOT NULL,
        position INTEGER NOT NULL
    );
    CREATE TABLE IF NOT EXISTS takes (
        session TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE, position INTEGER NOT NULL,
        attempt INTEGER NOT NULL, audio TEXT NOT NULL, outcome TEXT, details TEXT NOT NULL,
        PRIMARY KEY (session, position, attempt)
    )
    """,
    """
    ALTER TABLE sessions ADD COLUMN kind TEXT NOT NULL DEFAULT 'sentences';
    ALTER TABLE takes ADD COLUMN recorded TEXT;
    ALTER TABLE takes ADD COLUMN correction TEXT;
    CREATE TABLE tasks (
        session TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE, position INTEGER NOT NULL,
        saved TEXT, verdict INTEGER, PRIMARY KEY (session, position)
    )
    """,
)
"""Each leads from one version to the next."""
STORE_VERSION = len(_MIGRATIONS)


class UnknownSessionError(SpidgetError):
    pass


class OutOfStepError(SpidgetError):
    """The page acted on another sentence than the session's current one."""


def _take(row: tuple[Any, ...], started: str) -> Take:
    """Version 1 kept no time for a take, so that of its session stands in."""
    _, position, attempt, audio, outcome, details, recorded, correction = row
    when = datetime.fromisoformat(recorded or started)
    clock = {"clock": when.replace(tzinfo=None, microsecond=0).isoformat()}
    outcome = outcome and Outcome(**clock | json.loads(outcome))
    correction = correction and Reference(**json.loads(correction))
    return Take(position, attempt, audio, outcome, json.loads(details), when, correction)


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder, self._file = folder, folder / "sessions.sqlite"
        write_files(folder, {})
        with self._transaction() as database:
            (version,) = database.execute("PRAGMA user_version").fetchone()
            if version > STORE_VERSION:
                raise SpidgetError(f"{self._file}: version {version} needs a newer Spidget")
            for reached, steps in enumerate(_MIGRATIONS[version:], start=version + 1):
                for step in (*steps.split(";"), f"PRAGMA user_version = {reached}"):
                    database.execute(step)

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            with closing(sqlite3.connect(self._file, timeout=30)) as database, database:
                # Deleted participants must not linger in the file's free pages.
                database.executescript("PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON;")
                database.execute("BEGIN IMMEDIATE")
                yield database
        except sqlite3.Error as error:
            raise SpidgetError(f"{self._file}: {error}") from error

    def create(
        self,
        participant: str,
        attributes: dict[str, str],
        seed: int,
        sentences: Sequence[Reference],
        kind: Kind = "sentences",
    ) -> str:
        key, started = secrets.token_hex(5), datetime.now().astimezone().isoformat(" ", "seconds")
        row = (
            key,
            participant,
            json.dumps(attributes),
            started,
            seed,
            json.dumps([*map(asdict, sentences)]),
            kind,
        )
        with self._transaction() as database:
            database.execute("INSERT INTO sessions VALUES (?, ?, ?, ?, ?, ?, 0, ?)", row)
        return key

    def keys(self) -> list[str]:
        with self._transaction() as database:
            return [key for (key,) in database.execute("SELECT id FROM sessions ORDER BY rowid")]

    def read(self, key: str, at: int | None = None) -> EvaluationSession:
        """With `at`, the session must be at that position."""
        with self._transaction() as database:
            return self._read(database, key, at)

    @staticmethod
    def _read(database: sqlite3.Connection, key: str, at: int | None = None) -> EvaluationSession:
        row = database.execute("SELECT * FROM sessions WHERE id = ?", [key]).fetchone()
        if row is None:
            raise UnknownSessionError("There is no such session. It may have been deleted.")
        _, participant, attributes, started, seed, sentences, position, kind = row
        query = "SELECT * FROM takes WHERE session = ? ORDER BY position, attempt"
        takes = [_take(take, started) for take in database.execute(query, [key])]
        references = [Reference(**fields) for fields in json.loads(sentences)]
        if at is not None and (at != position or at >= len(references)):
            raise OutOfStepError("The session has moved on, perhaps in another window.")
        query = "SELECT position, verdict FROM tasks WHERE session = ? AND verdict IS NOT NULL"
        verdicts = {place: bool(verdict) for place, verdict in database.execute(query, [key])}
        return EvaluationSession(
            key, participant, json.loads(attributes), started, seed, references, position, takes,
            kind, verdicts,
        )  # fmt: skip

    def _add_take(
        self, database: sqlite3.Connection, key: str, position: int, wav: bytes, when: datetime
    ) -> str:
        takes = self._read(database, key, position).takes
        attempt = 1 + sum(take.position == position for take in takes)
        audio = f"{key}-{position + 1:03}-{attempt}.wav"
        write_files(self.folder / key, {audio: wav})
        row = (key, position, attempt, audio, when.astimezone().isoformat(" ", "milliseconds"))
        database.execute("INSERT INTO takes VALUES (?, ?, ?, ?, NULL, '{}', ?, NULL)", row)
        return audio

    def add_take(self, key: str, position: int, wav: bytes) -> None:
        """The recording is safe before it is recognized."""
        with self._transaction() as database:
            self._add_take(database, key, position, wav, datetime.now())

    def add_turn(self, key: str, position: int, wav: bytes, turn: Take, saved: str | None) -> None:
        """A take of a task, together with the conversation as that take has left it."""
        with self._transaction() as database:
            audio = self._add_take(database, key, position, wav, turn.recorded)
            self._set_outcome(database, audio, turn.outcome or Outcome(), turn.details)
            self._set_task(database, key, position, "saved", saved)

    def saved_conversation(self, key: str, position: int) -> str | None:
        with self._transaction() as database:
            query = "SELECT saved FROM tasks WHERE session = ? AND position = ?"
            return (database.execute(query, [key, position]).fetchone() or [None])[0]

    def forget_conversation(self, key: str, position: int) -> None:
        with self._transaction() as database:
            self._set_task(database, key, position, "saved", None)

    def set_verdict(self, key: str, position: int, succeeded: bool | None) -> None:
        with self._transaction() as database:
            self._set_task(database, key, position, "verdict", succeeded)

    @staticmethod
    def _set_task(
        database: sqlite3.Connection, key: str, position: int, column: str, value: object
    ) -> None:
        database.execute("INSERT OR IGNORE INTO tasks VALUES (?, ?, NULL, NULL)", (key, position))
        change = f"UPDATE tasks SET {column} = ? WHERE session = ? AND position = ?"
        database.execute(change, (value, key, position))

    def set_correction(self, take: Take, correction: Reference | None) -> None:
        with self._transaction() as database:
            row = (correction and json.dumps(asdict(correction)), take.audio)
            database.execute("UPDATE takes SET correction = ? WHERE audio = ?", row)

    @staticmethod
    def _set_outcome(
        database: sqlite3.Connection, audio: str, outcome: Outcome, details: dict[str, Any]
    ) -> None:
        row = (json.dumps(asdict(outcome)), json.dumps(details), audio)
        database.execute("UPDATE takes SET outcome = ?, details = ? WHERE audio = ?", row)

    def set_outcome(self, take: Take, outcome: Outcome, details: dict[str, Any]) -> None:
        with self._transaction() as database:
            self._set_outcome(database, take.audio, outcome, details)

    def advance(self, key: str, position: int) -> None:
        with self._transaction() as database:
            self._read(database, key, position)
            database.execute("UPDATE sessions SET position = position + 1 WHERE id = ?", [key])
            database.execute("UPDATE tasks SET saved = NULL WHERE session = ?", [key])

    def delete_participant(self, participant: str) -> None:
        with self._transaction() as database:
            query = "SELECT id FROM sessions WHERE participant = ?"
            for (key,) in database.execute(query, [participant]).fetchall():
                if (self.folder / key).exists():
                    shutil.rmtree(self.folder / key)
            database.execute("DELETE FROM sessions WHERE participant = ?", [participant])
