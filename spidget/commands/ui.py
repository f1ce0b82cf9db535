"""spidget ui: serves the evaluation pages."""

import socket
import threading
from pathlib import Path

from dialog.listening.listen import warm_up
from dialog.model.talk_model import TalkModel
from evaluation_ui.sessions.store import Store
from evaluation_ui.web.app import create_app
from recognizer.errors import SpidgetError
from spidget.commands.terminal import err
from spidget.servers.http_running import web_server

_IDLE_SECONDS = 60


def serve(model: TalkModel, folder: Path | None, port: int) -> None:
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        raise SpidgetError(f"port {port} cannot be used ({error.strerror}). Try --port") from error
    folder = folder or Path("spidget-sessions", model.path.stem)
    app = create_app(model, Store(folder))
    threading.Thread(target=warm_up, args=[model], daemon=True).start()
    err.print(f"Sessions are kept in {folder}. Ctrl-C stops the server.")
    print(f"http://127.0.0.1:{listener.getsockname()[1]}/", flush=True)
    web_server(app, _IDLE_SECONDS).run([listener])
