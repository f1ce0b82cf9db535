"""Spidget, an offline spoken dialog framework. Only the names in __all__ are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from spidget.own_packages import claim_packages

claim_packages()

from recognizer.errors import AudioError, ModelError, SpidgetError  # noqa: E402

if TYPE_CHECKING:
    from dialog.flow.turn import Turn
    from spidget.audio_stream import AudioStream
    from spidget.session import Session, load

__all__ = ["AudioError", "AudioStream", "ModelError", "Session", "SpidgetError", "Turn", "load"]


def __getattr__(name: str) -> Any:
    """Import on first use, so that the command line starts quickly."""
    if name in __all__:
        return getattr(import_module("spidget.session"), name)
    raise AttributeError(f"module 'spidget' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
