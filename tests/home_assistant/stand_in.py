"""As much of Home Assistant's WebSocket API as Spidget uses. test_real.py has the real one."""

import json
import threading
from contextlib import suppress

from websockets.exceptions import ConnectionClosed
from websockets.sync.server import serve

TOKEN = "a-token-for-tests"


class StandIn:
    def __init__(self, version="2026.12.2"):
        self.version, self.is_admin, self.is_up, self.links = version, True, True, []
        self.states, self.entries, self.exposed = {}, {}, {}
        self.triggers = []
        self.devices = [{"id": "puck", "area_id": "den", "name": "Puck", "name_by_user": None}]
        self.areas = [
            {"area_id": "den", "name": "Den", "aliases": ["snug"]},
            {"area_id": "hall", "name": "Hall", "aliases": []},
        ]
        self._server = serve(self._talk, "127.0.0.1", 0)
        self.url = f"http://127.0.0.1:{self._server.socket.getsockname()[1]}"
        threading.Thread(target=self._server.serve_forever, daemon=True).start()

    def put(self, entity_id, friendly_name, exposed=True, **entry):
        self.states[entity_id] = {"friendly_name": friendly_name}
        self.entries[entity_id] = {"aliases": [], "area_id": None, "device_id": None, **entry}
        self.exposed[entity_id] = {"conversation": exposed}
        event = {"event_type": "entity_registry_updated", "data": {"entity_id": entity_id}}
        for link in self.links:
            with suppress(ConnectionClosed):
                link.send(json.dumps({"id": 0, "type": "event", "event": event}))

    def go_down(self):
        self.is_up = False
        for link in self.links:
            link.close()

    def close(self):
        self.go_down()
        self._server.shutdown()

    def _talk(self, link):
        with suppress(ConnectionClosed):
            link.send(json.dumps({"type": "auth_required" if self.is_up else "starting"}))
            if json.loads(link.recv())["access_token"] != TOKEN:
                link.send(json.dumps({"type": "auth_invalid"}))
                return
            link.send(json.dumps({"type": "auth_ok", "ha_version": self.version}))
            self.links.append(link)
            for asked in map(json.loads, link):
                link.send(json.dumps({"id": asked["id"], "type": "result", **self._answer(asked)}))

    def _answer(self, asked):
        if asked["type"].startswith("homeassistant/") and not self.is_admin:
            return {"success": False, "error": {"code": "unauthorized"}}
        results = {
            "subscribe_events": None,
            "homeassistant/expose_entity/list": {"exposed_entities": self.exposed},
            "conversation/sentences/list": {"trigger_sentences": self.triggers},
            "conversation/chat_log/subscribe_index": None,
            "get_states": [{"entity_id": k, "attributes": v} for k, v in self.states.items()],
            "config/entity_registry/get_entries": self.entries,
            "config/device_registry/list": self.devices,
            "config/area_registry/list": self.areas,
            "config/floor_registry/list": [{"name": "Upstairs", "aliases": ["top floor"]}],
        }
        return {"success": True, "result": results[asked["type"]]}
