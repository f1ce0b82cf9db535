"""What one client may take from a server."""

from dataclasses import dataclass

MAX_MESSAGE_BYTES = 25_000_000
MAX_AUDIO_SECONDS = 60
MAX_CLIENT_LISTS = 64


@dataclass(frozen=True)
class Limits:
    max_sessions: int
    idle_seconds: float
