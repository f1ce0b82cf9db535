"""`spidget run` through sounddevice and PortAudio, on a private PulseAudio null sink."""

import os
import queue
import signal
import subprocess
import tempfile
import threading
import time
from contextlib import contextmanager

import numpy as np
import pytest
import soundfile

from tests.support import DEMO, ROOT, SPIDGET, cli, command, require, speech


class SoundServer:
    def __init__(self, folder):
        self.env = os.environ | {
            "HOME": folder, "XDG_RUNTIME_DIR": folder, "PULSE_SERVER": f"unix:{folder}/socket",
        }  # fmt: skip
        modules = [
            "module-null-sink sink_name=room norewinds=1",
            f"module-native-protocol-unix socket={folder}/socket auth-anonymous=1",
        ]
        command = [
            require("pulseaudio"),
            "-n",
            "--exit-idle-time=-1",
            *(f"--load={m}" for m in modules),
        ]
        self.process = subprocess.Popen(command, env=self.env, stderr=subprocess.DEVNULL)

    def wait_for(self, kind):
        command = ["pactl", "list", "short", kind]
        for _ in range(600):
            if subprocess.run(command, env=self.env, capture_output=True).stdout:
                return
            time.sleep(0.1)
        pytest.fail(f"PulseAudio lists no {kind}")

    def play(self, clip):
        time.sleep(1)
        self.wait_for("source-outputs")
        subprocess.run(["paplay", DEMO / clip], env=self.env, check=True)


class Dialog:
    def __init__(self, env, model, *arguments):
        self.process = subprocess.Popen(
            [*SPIDGET, "run", model, "--device", "pulse", *arguments], env=env | {"PYTHONUNBUFFERED": "1"}, cwd=ROOT,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
        )  # fmt: skip
        self._lines, self.seen = queue.Queue(), ""
        threading.Thread(
            target=lambda: [*map(self._lines.put, self.process.stdout)], daemon=True
        ).start()

    def expect(self, text):
        deadline, line = time.monotonic() + 90, ""
        while text not in line:
            assert len(self.seen) < 20_000, self.seen[:2000]
            try:
                self.seen += (line := self._lines.get(timeout=max(deadline - time.monotonic(), 0)))
            except queue.Empty:
                pytest.fail(f"no {text!r} in:\n{self.seen}")

    def type(self, line):
        print(line, file=self.process.stdin, flush=True)

    @contextmanager
    def stalled(self):
        """As on a busy machine."""
        self.process.send_signal(signal.SIGSTOP)
        yield
        self.process.send_signal(signal.SIGCONT)


@pytest.fixture
def room():
    with tempfile.TemporaryDirectory() as folder:  # A socket's path must be short.
        server, dialogs = SoundServer(folder), []

        def start(*arguments, model="car"):
            server.wait_for("sinks")
            dialogs.append(Dialog(server.env, model, *arguments))
            dialogs[-1].expect("What can I do for you?")
            return dialogs[-1]

        yield server, start
        for process in (server.process, *(dialog.process for dialog in dialogs)):
            process.kill()
            process.wait()


def test_hands_free_and_then_losing_the_device(room):
    server, start = room
    dialog = start("--hands-free", "--mute")
    server.play("call.flac")
    dialog.expect("Calling Alisa McGee.")
    server.wait_for("source-outputs")
    server.process.kill()
    dialog.expect("the dialog goes on by keyboard")
    dialog.type("hang up")
    dialog.expect("The call has ended.")
    assert "Traceback" not in dialog.seen


def test_a_model_with_a_wake_word_is_hands_free_and_sleeps(room, write, tmp_path):
    spidgets = [command([f"turn {state} the light"], state, reply=f"It is {state}.") for state in ("on", "off")]  # fmt: skip
    talks = {"main": {"prompt": "What can I do for you?", "spidgets": spidgets}}
    said = [speech("turn off the light"), np.zeros(16000), speech("hey spidget, turn on the light")]
    soundfile.write(tmp_path / "said.wav", np.concatenate(said), 16000)
    server, start = room
    dialog = start("--mute", model=write({"wakeWord": "hey spidget", "talks": talks}))  # fmt: skip
    server.play(tmp_path / "said.wav")
    dialog.expect("It is on.")
    assert 'Say "hey spidget"' in dialog.seen and "It is off." not in dialog.seen


def test_push_to_talk_with_spoken_prompts(room):
    require("flite")
    server, start = room
    dialog = start()
    server.wait_for("sink-inputs")  # The greeting is being played.
    dialog.type("")
    server.play("save.flac")
    time.sleep(0.5)
    dialog.type("")
    dialog.expect("Saved WBZ.")
    dialog.process.stdin.close()
    assert dialog.process.wait(60) == 0


def test_push_to_talk_loses_nothing_when_the_program_lags(room):
    server, start = room
    dialog = start("--mute")
    dialog.type("")
    server.wait_for("source-outputs")
    time.sleep(2)
    with dialog.stalled():
        server.play("save.flac")
        dialog.type("")
    dialog.expect("Saved WBZ.")


def test_barge_in_ignores_the_prompt_and_hears_the_user(room):
    require("flite")
    server, start = room
    dialog = start("--barge-in")  # The null sink feeds every prompt back to the microphone.
    time.sleep(3)
    server.play("call.flac")
    dialog.expect("Calling Alisa McGee.")
    with dialog.stalled():  # The prompt comes back later after this, unless that is made up for.
        time.sleep(0.6)
    time.sleep(2)
    server.play("save.flac")
    dialog.expect("Saved WBZ.")
    assert dialog.seen.count("\n> ") == 2, dialog.seen


@pytest.mark.parametrize(
    ("failure", "message"),
    [
        ("raise OSError('PortAudio library not found')", "PortAudio is not installed"),
        ("class PortAudioError(Exception): ...\nraise PortAudioError('Host error')", "Host error. Is the sound server running?"),
    ],
)  # fmt: skip
def test_without_portaudio_the_keyboard_is_offered(write, tmp_path, failure, message):
    write(failure, "sounddevice.py")
    env = os.environ | {"PYTHONPATH": str(tmp_path)}
    done = cli("run", "car", "--hands-free", input="play WBZ\n", env=env)
    assert message in done.stderr and "by keyboard" in done.stderr
    assert "Playing WBZ." in done.stdout
