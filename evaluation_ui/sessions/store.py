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
from evaluation_ui.sessions.records import EvaluationSession, Take
from recognizer.errors import SpidgetError

STORE_VERSION = 1
_SCHEMA = f"""
BEGIN;
CREATE TABLE IF NOT EXISTS sessions (
    id TEXT PRIMARY KEY, participant TEXT NOT NULL, attributes TEXT NOT NULL,
    started TEXT NOT NULL, seed INTEGER NOT NULL, sentences TEXT NOT NULL, position INTEGER NOT NULL
);
CREATE TABLE IF NOT EXISTS takes (
    session TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE, position INTEGER NOT NULL,
    attempt INTEGER NOT NULL, audio TEXT NOT NULL, outcome TEXT, details TEXT NOT NULL,
    PRIMARY KEY (session, position, attempt)
);
PRAGMA user_version = {STORE_VERSION};
COMMIT;
"""


class UnknownSessionError(SpidgetError):
    pass


class OutOfStepError(SpidgetError):
    """The page acted on another sentence than the session's current one."""


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder, self._file = folder, folder / "sessions.sqlite"
        write_files(folder, {})
        with self._transaction() as database:
            (version,) = database.execute("PRAGMA user_version").fetchone()
            if version > STORE_VERSION:
                raise SpidgetError(f"{self._file}: version {version} needs a newer Spidget")
            if not version:
                database.executescript(_SCHEMA)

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
    ) -> str:
        key, started = secrets.token_hex(5), datetime.now().astimezone().isoformat(" ", "seconds")
        row = (
            key,
            participant,
            json.dumps(attributes),
            started,
            seed,
            json.dumps([*map(asdict, sentences)]),
        )
        with self._transaction() as database:
            database.execute("INSERT INTO sessions VALUES (?, ?, ?, ?, ?, ?, 0)", row)
        return key

    def keys(self) -> list[str]:
        with self._transaction() as database:
            return [key for (key,) in database.execute("SELECT id FROM sessions ORDER BY rowid")]

    def read(self, key: str) -> EvaluationSession:
        with self._transaction() as database:
            return self._read(database, key)

    @staticmethod
    def _read(database: sqlite3.Connection, key: str, at: int | None = None) -> EvaluationSession:
        row = database.execute("SELECT * FROM sessions WHERE id = ?", [key]).fetchone()
        if row is None:
            raise UnknownSessionError("There is no such session. It may have been deleted.")
        _, participant, attributes, started, seed, sentences, position = row
        query = "SELECT * FROM takes WHERE session = ? ORDER BY position, attempt"
        takes = [
            Take(
                place,
                attempt,
                audio,
                outcome and Outcome(**json.loads(outcome)),
                json.loads(details),
            )
            for _, place, attempt, audio, outcome, details in database.execute(query, [key])
        ]
        references = [Reference(**fields) for fields in json.loads(sentences)]
        if at is not None and (at != position or at >= len(references)):
            raise OutOfStepError("The session has moved on, perhaps in another window.")
        return EvaluationSession(
            key, participant, json.loads(attributes), started, seed, references, position, takes
        )

    def add_take(self, key: str, position: int, wav: bytes) -> None:
        """The recording is safe before it is recognized."""
        with self._transaction() as database:
            takes = self._read(database, key, position).takes
            attempt = 1 + sum(take.position == position for take in takes)
            audio = f"{key}-{position + 1:03}-{attempt}.wav"
            write_files(self.folder / key, {audio: wav})
            row = (key, position, attempt, audio)
            database.execute("INSERT INTO takes VALUES (?, ?, ?, ?, NULL, '{}')", row)

    def set_outcome(self, take: Take, outcome: Outcome, details: dict[str, Any]) -> None:
        with self._transaction() as database:
            row = (json.dumps(asdict(outcome)), json.dumps(details), take.audio)
            database.execute("UPDATE takes SET outcome = ?, details = ? WHERE audio = ?", row)

    def advance(self, key: str, position: int) -> None:
        with self._transaction() as database:
            self._read(database, key, position)
            database.execute("UPDATE sessions SET position = position + 1 WHERE id = ?", [key])

    def delete_participant(self, participant: str) -> None:
        with self._transaction() as database:
            query = "SELECT id FROM sessions WHERE participant = ?"
            for (key,) in database.execute(query, [participant]).fetchall():
                if (self.folder / key).exists():
                    shutil.rmtree(self.folder / key)
            database.execute("DELETE FROM sessions WHERE participant = ?", [participant])
