import os

from tests.support import DEMO, cli


def test_after_preparing_a_start_writes_nothing_more(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONHASHSEED", "1")  # The two processes order their sets differently.
    assert cli("prepare", "lights", "--to", tmp_path).returncode == 0
    prepared = set(tmp_path.iterdir())
    monkeypatch.setenv("SPIDGET_CACHE", str(tmp_path))
    monkeypatch.setenv("PYTHONHASHSEED", "2")
    done = cli("recognize", "lights", DEMO / "question.flac", "--text", "it is too dark in here")
    assert done.returncode == 0 and prepared and set(tmp_path.iterdir()) == prepared


def test_a_folder_that_cannot_be_written_is_reported(write):
    done = cli("prepare", "--to", write("", "file") / "below")
    assert done.returncode == 1 and f"file{os.sep}below cannot be written" in done.stderr
