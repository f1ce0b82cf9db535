import os
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec

import pytest

from recognizer.support import caches
from recognizer.support.building import build_library
from tests.support import ROOT

PROGRAM = """
import sys
from pathlib import Path
from recognizer.support import loops
from recognizer.languages.en.g2p import guess
from recognizer.languages.phones import format_phones
loops.SHIPPED = Path(sys.argv[1])
print(format_phones(guess(["blick"])[0][0][0]))
"""
needs_compiler = pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs owners and modes")


@pytest.fixture
def homeless(tmp_path, monkeypatch):
    """Nobody can make a folder below a file, not even root."""
    (tmp_path / "file").touch()
    (tmp_path / "temporary").mkdir()
    monkeypatch.delenv("SPIDGET_CACHE")
    for name in ("HOME", "XDG_CACHE_HOME"):
        monkeypatch.setenv(name, str(tmp_path / "file" / name))
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temporary"))
    monkeypatch.setattr(tempfile, "tempdir", None)
    return tmp_path / "temporary"


@pytest.fixture
def run(write, tmp_path):
    command = [sys.executable, write(PROGRAM, "program.py"), tmp_path]

    def run(**variables):
        env = os.environ | {"PYTHONPATH": str(ROOT)} | variables
        done = subprocess.run(command, env=env, text=True, capture_output=True, check=False)
        return (done.stdout + done.stderr).strip()

    return run


@posix
@needs_compiler
def test_with_no_home_a_missing_library_is_built_among_temporary_files(homeless, run):
    assert [run(), run(CC="false")] == ["B L IH K"] * 2
    (kept,) = homeless.glob("*/loops-*")
    kept.write_bytes(b"damaged")
    assert run() == "B L IH K"


@posix
@needs_compiler
def test_the_installed_library_needs_no_compiler_and_writes_nothing(homeless, run, tmp_path):
    build_library(tmp_path)
    assert run(CC="false") == "B L IH K"
    assert not list(homeless.glob("*/*"))


@posix
@pytest.mark.skipif(bool(find_spec("ziglang")), reason="ziglang would build it")
def test_with_no_library_and_no_compiler_the_error_says_what_to_do(homeless, run):
    assert "could not be built. Install Spidget again" in run(CC="false")


@posix
def test_a_temporary_folder_that_others_may_write_is_refused(homeless):
    folder = caches.cache_folder()
    assert folder.parent == homeless
    folder.chmod(0o777)
    assert caches.cache_folder() != folder


def test_a_prepared_file_comes_before_the_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(caches, "PREPARED", tmp_path)
    (tmp_path / "a.index").touch()
    assert caches.cached_file("a.index") == tmp_path / "a.index"
    assert caches.cached_file("b.index") == caches.cache_folder() / "b.index"
