"""As much of Home Assistant's API as Spidget uses. test_real.py has the real one."""

import asyncio
import json
import socket
import threading
from contextlib import suppress

import uvicorn
from fastapi import FastAPI, Request, WebSocket, WebSocketDisconnect
from fastapi.responses import JSONResponse, PlainTextResponse
from jinja2 import Template

TOKEN = "a-token-for-tests"
_GONE = (WebSocketDisconnect, RuntimeError)


class StandIn:
    def __init__(self, version="2026.12.2"):
        self.version, self.is_admin, self.is_up, self.links = version, True, True, []
        self.states, self.entries, self.exposed = {}, {}, {}
        self.devices = [{"id": "puck", "area_id": "den", "name": "Puck", "name_by_user": None}]
        self.areas = [
            {"area_id": "den", "name": "Den", "aliases": ["snug"]},
            {"area_id": "hall", "name": "Hall", "aliases": []},
        ]
        self.triggers, self.chats = [], []
        self.readings = {}
        """By sentence, the intent and slots that Home Assistant's own agent makes of it."""
        self.failures = {}
        """By the name or area of an intent's target, its error's text or an HTTP status."""
        self.done = []
        """The intents that were carried out through the API."""
        app = FastAPI()
        app.websocket("/api/websocket")(self._talk)
        app.post("/api/intent/handle")(self._handle)
        app.post("/api/template")(self._render)
        listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        self._server = uvicorn.Server(uvicorn.Config(app, log_config=None, log_level="critical"))
        self._loop = asyncio.new_event_loop()
        serving = self._server.serve([listener])
        threading.Thread(target=self._loop.run_until_complete, args=[serving], daemon=True).start()

    def put(self, entity_id, friendly_name, exposed=True, **entry):
        self.states[entity_id] = {"friendly_name": friendly_name}
        self.entries[entity_id] = {"aliases": [], "area_id": None, "device_id": None, **entry}
        self.exposed[entity_id] = {"conversation": exposed}
        self.announce("entity_registry_updated", entity_id=entity_id)

    def announce(self, kind, **data):
        event = {"id": 0, "type": "event", "event": {"event_type": kind, "data": data}}
        self._on_each_link(lambda link: link.send_json(event))

    def go_down(self):
        self.is_up = False
        self._on_each_link(WebSocket.close)

    def close(self):
        self.go_down()
        self._server.should_exit = True

    def _on_each_link(self, act):
        for link in list(self.links):
            with suppress(*_GONE):
                asyncio.run_coroutine_threadsafe(act(link), self._loop).result()

    async def _talk(self, link: WebSocket):
        await link.accept()
        with suppress(*_GONE):
            await link.send_json({"type": "auth_required" if self.is_up else "starting"})
            if (await link.receive_json())["access_token"] != TOKEN:
                await link.send_json({"type": "auth_invalid"})
                return
            await link.send_json({"type": "auth_ok", "ha_version": self.version})
            async for asked in link.iter_json():
                if asked["type"] == "subscribe_events" and link not in self.links:
                    self.links.append(link)
                await link.send_json({"id": asked["id"], "type": "result", **self._answer(asked)})
                if asked["type"] == "conversation/chat_log/subscribe_index":
                    await link.send_json({"type": "event", "event": {"data": self.chats}})

    def _answer(self, asked):
        if asked["type"].startswith("homeassistant/") and not self.is_admin:
            return {"success": False, "error": {"code": "unauthorized"}}
        readings = [*map(self._reading, asked.get("sentences", []))]
        results = {
            "subscribe_events": None,
            "homeassistant/expose_entity/list": {"exposed_entities": self.exposed},
            "conversation/sentences/list": {"trigger_sentences": self.triggers},
            "conversation/chat_log/subscribe_index": None,
            "conversation/agent/homeassistant/debug": {"results": readings},
            "get_states": [{"entity_id": k, "attributes": v} for k, v in self.states.items()],
            "config/entity_registry/get_entries": self.entries,
            "config/device_registry/list": self.devices,
            "config/area_registry/list": self.areas,
            "config/floor_registry/list": [{"name": "Upstairs", "aliases": ["top floor"]}],
        }
        return {"success": True, "result": results[asked["type"]]}

    def _reading(self, sentence):
        if sentence not in self.readings:
            return None
        intent, slots = self.readings[sentence]
        details = {name: {"value": value} for name, value in slots.items()}
        return {"match": True, "intent": {"name": intent}, "details": details}

    async def _handle(self, request: Request):
        intent = await _authorized_body(request)
        assert intent["assistant"] == "conversation"
        failure = self.failures.get(intent["data"].get("name") or intent["data"].get("area"))
        if isinstance(failure, int):
            return PlainTextResponse("Server got itself in trouble", failure)
        if failure:
            return JSONResponse(
                {"response_type": "error", "speech": {"plain": {"speech": failure}}}
            )
        self.done.append((intent["name"], intent["data"]))
        data = {"success": [{"type": "entity", "id": "light.lamp"}], "failed": []}
        return JSONResponse({"response_type": "action_done", "speech": {}, "data": data})

    async def _render(self, request: Request):
        asked = await _authorized_body(request)
        states = {key: {"domain": key.partition(".")[0]} for key in self.states}
        template = Template(asked["template"])
        return PlainTextResponse(template.render(states=states, expand=list, **asked["variables"]))


async def _authorized_body(request):
    assert request.headers["authorization"] == f"Bearer {TOKEN}"
    return json.loads(await request.body())
