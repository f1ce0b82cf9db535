"""Runs tests/home_assistant/test_real.py against the real Home Assistant.

    python -m tools.check_home_assistant [--python PYTHON] [--environment FOLDER] [PYTEST_OPTION]

The first run installs Home Assistant into an environment of its own. That needs Python 3.14,
which micromamba takes from conda-forge unless --python names one.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
RELEASE = "2026.12.2"
_PYTHON = "3.14"
_COMPONENTS = ("wyoming", "conversation", "assist_pipeline", "tts", "ffmpeg", "camera", "stream")
"""Those with requirements of their own that tests/home_assistant/launch.py comes to load."""
_FIND_HOME_ASSISTANT = "import homeassistant; print(homeassistant.__path__[0])"


def _run(*command: str | Path) -> str:
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, env=variables, stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode:
        raise SystemExit(f"{done.stdout}This failed: {' '.join(map(str, command))}")
    return done.stdout.strip()


def _create(folder: Path, python: str | None) -> None:
    if python:
        _run(python, "-m", "venv", folder)
    elif shutil.which("micromamba"):
        channel = ("--override-channels", "--channel", "conda-forge")
        _run("micromamba", "create", "--yes", "--prefix", folder, *channel, f"python={_PYTHON}")
    else:
        raise SystemExit(f"Install micromamba, or name a Python {_PYTHON} with --python")


def _install(python: Path) -> None:
    """Home Assistant would fetch its components' requirements itself, but may not in the tests."""
    pip = (python, "-m", "pip", "install", "--quiet")
    _run(*pip, f"homeassistant=={RELEASE}", "aiohasupervisor")
    components = Path(_run(python, "-c", _FIND_HOME_ASSISTANT), "components")
    manifests = (json.loads((components / x / "manifest.json").read_text()) for x in _COMPONENTS)
    _run(*pip, *sorted({one for manifest in manifests for one in manifest["requirements"]}))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--python", help=f"a Python {_PYTHON} to make the environment with")
    parser.add_argument("--environment", type=Path, default=ROOT / "results" / "home-assistant")
    options, for_pytest = parser.parse_known_args()
    folder = options.environment.absolute()
    python, mark = folder / "bin" / "python", folder / f"has-home-assistant-{RELEASE}"
    if not mark.exists():
        print(f"Installing Home Assistant {RELEASE} into {folder}", flush=True)
        if not python.exists():
            _create(folder, options.python)
        _install(python)
        mark.touch()
    variables = {"SPIDGET_HOME_ASSISTANT_PYTHON": str(python), "SPIDGET_REQUIRE_TOOLS": "1"}
    command = [sys.executable, "-m", "pytest", "tests/home_assistant/test_real.py", *for_pytest]
    sys.exit(subprocess.run(command, cwd=ROOT, env=os.environ | variables, check=False).returncode)


if __name__ == "__main__":
    main()
