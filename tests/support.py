import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

from dialog.languages import language_for
from recognizer.errors import SpidgetError
from recognizer.support.assets import file_in_wheel
from recognizer.whisper.published import published_folder
from spidget.voices import synthesise

ROOT = Path(__file__).parent.parent
DEMO = ROOT / "models" / "demo"
FIXTURES = ROOT / "tests" / "fixtures"
SPIDGET = [sys.executable, "-m", "spidget"]
ENGLISH = language_for()


def shared(relative):
    path = Path(os.environ.get("SPIDGET_SHARED", ROOT.parent / "shared")) / relative
    if not path.exists():
        pytest.skip(f"needs the shared test data ({relative})")
    return path


def require(program):
    if not shutil.which(program):
        stop = pytest.fail if os.environ.get("SPIDGET_REQUIRE_TOOLS") else pytest.skip
        stop(f"needs the program {program}")
    return shutil.which(program)


@cache
def speech(text, voice="rms"):
    """Synthetic speech at 16 kHz."""
    require("flite")
    return synthesise(text, voice)


def cli(*arguments, **options):
    command = [*SPIDGET, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, cwd=ROOT, timeout=240, **options)


def command(phrases, intent="go", **more):
    return {"type": "OsrCommand", "intent": intent, "phrases": phrases, **more}


def published_moonshine():
    return file_in_wheel("moonshine_voice", "assets/tiny-en", "moonshine-voice==0.1.0")


@cache
def published_whisper(name):
    """The publisher's files, which the hub's own cache keeps."""
    try:
        return published_folder(name)
    except SpidgetError as error:
        pytest.skip(f"needs {name} from the Hugging Face hub ({error})")
