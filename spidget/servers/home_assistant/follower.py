"""Keeps a model's lists as Home Assistant has them, through lost connections too."""

import threading
from typing import Any

from dialog.files.text_files import log
from dialog.listening.engine import open_engine
from dialog.listening.listen import sources_of
from dialog.model.live_lists import LiveModel
from spidget.servers.home_assistant.connection import (
    FAULTS,
    Address,
    Connection,
    RefusedError,
    connected,
)
from spidget.servers.home_assistant.home import Home, read_home
from spidget.servers.home_assistant.remote_control import RemoteControl

_REGISTRIES = ("entity", "device", "area", "floor")
_EVENTS = ("state_changed", "automation_reloaded", *(f"{x}_registry_updated" for x in _REGISTRIES))
_REMOTE_CONTROL = (2026, 12)
"""The first version that `RemoteControl` is tested with."""
_NAMING_ATTRIBUTES = ("friendly_name", "device_class")
_GATHERING_SECONDS = 0.1
"""One change comes as several events."""
_POLLING_SECONDS = 60
"""Exposing an entity that is in no registry raises no event. This also finds a dead connection."""
_RETRY_SECONDS = (0.5, 1, 2, 5, 10)
_REFUSED_SECONDS = 600
"""Home Assistant may ban an address that tries a bad token often."""


class Follower:
    def __init__(self, model: LiveModel, address: Address, token: str) -> None:
        self.home = Home()
        self._model, self._address, self._token = model, address, token
        self._tried, self._stopped = threading.Event(), threading.Event()
        self._failures = 0
        self._refusal: RefusedError | None = None

    @property
    def control(self) -> RemoteControl | None:
        """None while Home Assistant cannot be reached, and for versions that lack what it uses."""
        is_usable = self.home.version >= _REMOTE_CONTROL and not self._failures
        return RemoteControl(self._address, self._token, self._model) if is_usable else None

    def start(self) -> None:
        """Return after the first try. Only a token that is refused then is an error."""
        threading.Thread(target=self._run, name="Home Assistant", daemon=True).start()
        self._tried.wait()
        if self._refusal:
            raise self._refusal

    def stop(self) -> None:
        self._stopped.set()

    def _run(self) -> None:
        while not self._stopped.is_set():
            pause = 0.0
            try:
                with connected(self._address, self._token) as connection:
                    self._follow(connection)
            except FAULTS as error:
                if isinstance(error, RefusedError) and not self._tried.is_set():
                    self._refusal = error
                    return
                if not self._stopped.is_set():  # Otherwise it is not tried again.
                    pause = self._note_failure(error)
            finally:
                self._tried.set()
            self._stopped.wait(pause)

    def _follow(self, connection: Connection) -> None:
        for kind in _EVENTS:
            connection.ask("subscribe_events", event_type=kind)
        while not self._stopped.is_set():
            self._adopt(read_home(connection))
            if any(map(_may_change_names, connection.events(_POLLING_SECONDS))):
                list(connection.events(_GATHERING_SECONDS))

    def _adopt(self, home: Home) -> None:
        self.home = home
        if self._model.replace_lists(home.lists):
            prepare_for_speech(self._model)
        if self._failures:
            log.warning("%s is reached again", self._address.url)
        self._failures = 0
        self._tried.set()

    def _note_failure(self, error: Exception) -> float:
        """Warn once for each outage, and return how long to wait."""
        is_refusal = isinstance(error, RefusedError)
        if not self._failures or is_refusal:
            cause = f"{type(error).__name__}: {error}".replace(self._token, "****")
            log.warning(
                "%s: %.300s. The lists stay as they are, and it is tried again",
                self._address.url, cause,
            )  # fmt: skip
        self._failures += 1
        return _REFUSED_SECONDS if is_refusal else _RETRY_SECONDS[: self._failures][-1]


def prepare_for_speech(model: LiveModel) -> None:
    """Compile each part of the lists that a slot uses, so that the next utterance need not wait."""
    expectations, engine = (
        [one.expectation for one in model.all_commands()],
        open_engine(model.settings),
    )
    for source in sources_of(expectations, model, model.new_datapool()).values():
        engine.prepare(source)


def _may_change_names(event: dict[str, Any]) -> bool:
    if event["event_type"] != "state_changed":
        return True
    old, new = (event["data"].get(key) for key in ("old_state", "new_state"))
    if not (old and new):
        return True
    # An automation that is switched off takes its trigger sentences with it.
    if event["data"]["entity_id"].startswith("automation.") and old["state"] != new["state"]:
        return True
    return any(old["attributes"].get(x) != new["attributes"].get(x) for x in _NAMING_ATTRIBUTES)
