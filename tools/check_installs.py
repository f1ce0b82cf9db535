"""Checks that the built wheel installs and runs wherever docs/installing.md says it does.

    python -m tools.check_installs platforms
    python -m tools.check_installs no-compiler
    python -m tools.check_installs pythons python3.11 python3.12 python3.13
    python -m tools.check_installs lowest [PYTEST_ARGUMENT ...]
    sudo python -m tools.check_installs read-only /usr/bin/python3

It needs the extra [release]. Only dtaidistance may be built from source: it has no wheel for
Linux on ARM, and there it installs as plain Python if no compiler works.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parent.parent
_PLATFORMS = {
    "Linux on x86-64": "x86_64-manylinux_2_28",
    "Linux on 64-bit ARM": "aarch64-manylinux_2_28",
    "macOS 14 on Apple silicon": "aarch64-apple-darwin",
    "Windows on x86-64": "x86_64-pc-windows-msvc",
}
_VERSIONS = ("3.11", "3.12", "3.13", "3.14")
_NOBODY = 65534
_LONG_LIST = 20_001


def _uv(*arguments: str | Path, check: bool = True) -> subprocess.CompletedProcess[str]:
    variables = os.environ | {"MACOSX_DEPLOYMENT_TARGET": "14.0", "UV_PYTHON_DOWNLOADS": "never"}
    command = ["uv", "--quiet", *map(str, arguments)]
    done = subprocess.run(command, env=variables, capture_output=True, text=True, check=False)
    if check and done.returncode:
        raise SystemExit(done.stderr)
    return done


def _install(python: str, folder: Path, *options: str) -> Path:
    """Into a new environment, whose interpreter is returned."""
    if not (folder / "dist").exists():
        _uv("build", "--wheel", "--python", sys.executable, "--out-dir", folder / "dist", ROOT)
    environment = Path(tempfile.mkdtemp(dir=folder))
    _uv("venv", "--python", python, environment)
    inner, (wheel,) = environment / "bin" / "python", (folder / "dist").glob("*.whl")
    _uv("pip", "install", "--python", inner, "--only-binary", ":all:", wheel, *options)
    return inner


def _spidget(python: Path, *arguments: str | Path, **options: Any) -> str:
    """Away from the checkout, and with no program on the path, so with no compiler either."""
    folder = python.parent.parent
    variables = {"PATH": "", "HOME": str(folder)} | options.pop("variables", {})
    began = time.perf_counter()
    command = [python, "-m", "spidget", *arguments]
    done = subprocess.run(
        command, cwd=folder, env=variables, capture_output=True, text=True, check=False, **options
    )
    if done.returncode or "warning" in done.stderr:
        raise SystemExit(f"spidget {arguments[0]} failed:\n{done.stdout}{done.stderr}")
    return f"{arguments[0]} ran in {time.perf_counter() - began:.1f} s"


def platforms(_: list[str], folder: Path) -> None:
    """From the packages' metadata alone."""
    faults = []
    for name, platform in _PLATFORMS.items():
        for version in _VERSIONS:
            done = _uv(
                "pip", "compile", ROOT / "pyproject.toml", "--only-binary", ":all:",
                "--no-binary", "dtaidistance", "--python-platform", platform,
                "--python-version", version, check=False,
            )  # fmt: skip
            print(f"{name}, Python {version}: {'MISSING' if done.returncode else 'installs'}")
            faults += [done.stderr] if done.returncode else []
    if faults:
        raise SystemExit("".join(faults))


def no_compiler(_: list[str], folder: Path) -> None:
    """Runs the demo with dtaidistance installed from its source, where the compiler fails."""
    inner = _install(sys.executable, folder)
    os.environ["CC"] = str(folder / "no-such-compiler")
    _uv(
        "pip", "install", "--python", inner, "--no-cache", "--no-binary", "dtaidistance",
        "--reinstall-package", "dtaidistance", "dtaidistance",
    )  # fmt: skip
    if any(inner.parent.parent.rglob("dtw_cc*.so")):
        raise SystemExit("dtaidistance was compiled all the same, so this shows nothing")
    print(f"With dtaidistance as plain Python, {_spidget(inner, 'demo')}")


def pythons(interpreters: list[str], folder: Path) -> None:
    for python in interpreters or [sys.executable]:
        inner = _install(python, folder)
        print(f"{python}: {_spidget(inner, 'demo')}", flush=True)


def lowest(pytest_arguments: list[str], folder: Path) -> None:
    """The tests, with each dependency at exactly its lower bound."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    needed = [*project["dependencies"], *extras["kaldi"], *extras["cluster"]]
    pins = [text.partition(",")[0].replace(">=", "==") for text in needed]
    tools = [text for text in extras["test"] if "spidget" not in text]
    inner = _install(sys.executable, folder, *pins, *tools, "--no-binary", "srt")
    print(_spidget(inner, "demo"), flush=True)
    command = [str(inner), "-m", "pytest", "-p", "no:cacheprovider", *pytest_arguments]
    raise SystemExit(subprocess.run(command, cwd=ROOT, check=False).returncode)


def read_only(interpreters: list[str], folder: Path) -> None:
    """As the user nobody, who can write only to a temporary folder. It must be run as root."""
    inner = _install(next(iter(interpreters), sys.executable), folder)
    names = folder / "names.txt"
    names.write_text("\n".join(["Alisa McGee", *(f"gate {n}" for n in range(_LONG_LIST))]))
    for opened in (folder, inner.parent.parent):
        opened.chmod(0o755)

    def as_nobody(*arguments: str | Path) -> tuple[str, list[Path]]:
        with tempfile.TemporaryDirectory() as own:
            os.chown(own, _NOBODY, _NOBODY)
            variables = {"HOME": "/nonexistent", "TMPDIR": own}
            user = {"user": _NOBODY, "group": _NOBODY, "extra_groups": []}
            return _spidget(inner, *arguments, variables=variables, **user), [
                *Path(own).glob("*/*")
            ]

    print(f"With nothing prepared, {as_nobody('demo')[0]}", flush=True)
    model = "car", "--set", f"contacts={names}"
    print(_spidget(inner, "prepare", *model), flush=True)
    report, written = as_nobody("recognize", *model, next(folder.rglob("call.flac")))
    if written:
        raise SystemExit(f"these were not prepared: {[path.name for path in written]}")
    print(f"Then {report}, and wrote nothing")


def main() -> None:
    functions = platforms, no_compiler, pythons, lowest, read_only
    checks = {function.__name__.replace("_", "-"): function for function in functions}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("check", choices=checks)
    parser.add_argument("arguments", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        checks[options.check](options.arguments, Path(folder))


if __name__ == "__main__":
    main()
