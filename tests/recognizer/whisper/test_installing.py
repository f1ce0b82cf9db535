"""Fetching and converting a Whisper, from a hub of our own on the loopback."""

import hashlib
import json
import os
import shutil
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

import spidget
from recognizer.errors import ModelError, SpidgetError
from recognizer.whisper.installing import installed_folder
from recognizer.whisper.network import Whisper
from recognizer.whisper.published import FILES, PINNED
from tests.support import DEMO, cli, command, published_whisper, speech


class Hub(ThreadingHTTPServer):
    def __init__(self, files):
        super().__init__(("127.0.0.1", 0), Answer)
        self.files, self.asked = files, []


class Answer(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.server.asked.append(self.path)
        is_known = self.path.startswith("/openai/whisper-tiny/resolve/")
        content = self.server.files.get(self.path.rpartition("/")[2], b"") if is_known else b""
        self.send_response(200 if content else 404)
        self.send_header("Content-Length", len(content))
        self.send_header("ETag", hashlib.sha256(content).hexdigest())
        self.send_header("X-Repo-Commit", PINNED["whisper-tiny"].revision)
        if not content:
            self.send_header("X-Error-Code", "RepoNotFound")
        self.end_headers()
        return content

    def do_GET(self):
        self.wfile.write(self.do_HEAD())

    def log_message(self, *_):
        pass


@pytest.fixture
def hub():
    folder = published_whisper("whisper-tiny")
    with Hub({name: (folder / name).read_bytes() for name in FILES}) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def new_machine(hub, tmp_path):
    """Runs the command line with empty caches."""
    own = {
        "HF_HOME": str(tmp_path / "hub"), "SPIDGET_CACHE": str(tmp_path / "cache"),
        "HF_ENDPOINT": f"http://127.0.0.1:{hub.server_port}", "NO_PROXY": "127.0.0.1", "no_proxy": "127.0.0.1",
    }  # fmt: skip
    others = {name: value for name, value in os.environ.items() if not name.startswith("HF_")}
    return lambda *arguments, **more: cli(*arguments, env=others | own | more)


def model_with(write, transcriber):
    talk = {"spidgets": [command(["call alisa mcgee"], "call")]}
    return write({"settings": {"transcriber": transcriber}, "talks": {"main": talk}})


def test_it_is_fetched_once_by_its_pinned_commit(hub, new_machine, write, tmp_path):
    model = model_with(write, "whisper-tiny")
    assert new_machine("recognize", model, "--text", "call alisa mcgee").returncode == 0
    assert hub.asked == []
    done = new_machine("prepare", model, "--to", tmp_path / "cache")
    assert done.returncode == 0, done.stderr
    assert all(PINNED["whisper-tiny"].revision in path for path in hub.asked if "/resolve/" in path)
    assert hub.asked
    hub.asked.clear()
    shutil.rmtree(tmp_path / "hub")
    done = new_machine("recognize", model, DEMO / "call.flac")
    assert "call.flac: call " in done.stdout and hub.asked == []


def test_a_file_with_another_checksum_is_refused(hub, new_machine, write, tmp_path):
    hub.files["model.safetensors"] = hub.files["model.safetensors"][:-1] + b"?"
    done = new_machine("recognize", model_with(write, "whisper-tiny"), DEMO / "call.flac")
    assert done.returncode and "checksum differs" in done.stderr
    assert not list(tmp_path.glob("cache/*.whisper"))


def test_with_no_network_the_message_says_what_to_do(new_machine, write):
    model = model_with(write, "whisper-base")
    done = new_machine("recognize", model, DEMO / "call.flac", HF_HUB_OFFLINE="1")
    assert done.returncode and "Traceback" not in done.stderr
    assert (
        "`spidget prepare`" in done.stderr and "huggingface.co/openai/whisper-base" in done.stderr
    )


def test_a_hub_id_that_does_not_exist(new_machine, write):
    done = new_machine("recognize", model_with(write, "somebody/whisper"), DEMO / "call.flac")
    assert done.returncode and "no public somebody/whisper" in done.stderr


def test_a_misspelt_name_is_a_fault_of_the_model(write):
    with pytest.raises(ModelError, match=r"model.yaml:1.*'wisper-base'.*'whisper-base'"):
        spidget.load(model_with(write, "wisper-base"))


def test_a_folder_beside_the_model(write, tmp_path):
    shutil.copytree(published_whisper("whisper-tiny"), tmp_path / "mine")
    turn = spidget.load(model_with(write, "mine")).hear(
        speech("where is the nearest bakery"), 16000
    )
    assert " ".join(word.text for word in turn.n_best[0].words) == "where is the nearest bakery"


@pytest.mark.parametrize(("name", "content", "message"), [
    ("model.safetensors", None, "model.safetensors: No such file"),
    ("model.safetensors", b"version https://git-lfs", "not a usable Whisper"),
    ("config.json", json.dumps({"model_type": "bert"}).encode(), "a bert model"),
    ("tokenizer.json", b"{}", "not a usable Whisper"),
])  # fmt: skip
def test_a_faulty_folder(tmp_path, name, content, message):
    for other in set(FILES) - {name}:
        (tmp_path / other).symlink_to(published_whisper("whisper-tiny") / other)
    if content:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(SpidgetError, match=message):
        installed_folder(str(tmp_path))


def test_a_damaged_conversion_is_named(tmp_path):
    shutil.copytree(installed_folder(str(published_whisper("whisper-tiny"))), tmp_path / "copy")
    (tmp_path / "copy" / "tokens.bin").write_bytes(b"cut short")
    with pytest.raises(SpidgetError, match="copy is damaged"):
        Whisper(tmp_path / "copy")
