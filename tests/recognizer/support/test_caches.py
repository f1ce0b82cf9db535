import os
import subprocess
import sys
import tempfile

import pytest

from recognizer.support import caches
from recognizer.support.compiled import PORTABLE
from tests.support import ROOT

PROGRAM = """
import sys
from pathlib import Path
from recognizer.support import caches
caches.PREPARED = Path(sys.argv[1])
from recognizer.support.compiled import compiled

@compiled()
def double(number):
    return 2 * number

print(double(21), "loaded" if double.stats.cache_hits else "compiled")
"""
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs owners and modes")


@pytest.fixture
def homeless(tmp_path, monkeypatch):
    """Nobody can make a folder below a file, not even root."""
    (tmp_path / "file").touch()
    (tmp_path / "temporary").mkdir()
    monkeypatch.delenv("SPIDGET_CACHE")
    for name in ("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"):
        monkeypatch.setenv(name, str(tmp_path / "file" / name))
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temporary"))
    monkeypatch.setattr(tempfile, "tempdir", None)
    return tmp_path / "temporary"


@pytest.fixture
def run(write, tmp_path):
    command = [sys.executable, write(PROGRAM, "program.py"), tmp_path / "prepared"]

    def run(**variables):
        env = os.environ | {"PYTHONPATH": str(ROOT)} | variables
        return subprocess.check_output(command, env=env, text=True).strip()

    return run


@posix
def test_with_no_home_code_is_kept_in_a_temporary_folder_and_damage_is_survived(homeless, run):
    assert [run(), run()] == ["42 compiled", "42 loaded"]
    (kept,) = homeless.glob("*/*.compiled")
    kept.write_bytes(kept.read_bytes()[:-99])
    assert run() == "42 compiled"


@posix
def test_code_that_was_prepared_for_any_processor_is_used(homeless, run, tmp_path):
    run(SPIDGET_PREPARING=str(tmp_path / "prepared"), **PORTABLE)
    os.utime(tmp_path / "program.py", (0, 0))  # As tools that build images do.
    assert run() == "42 loaded"
    assert not list(homeless.glob("*/*"))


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
