import pytest

from recognizer.support.kept_tables import kept_table


def test_a_table_is_made_once_for_each_origin_and_again_if_damaged(tmp_path, monkeypatch):
    monkeypatch.setenv("SPIDGET_CACHE", str(tmp_path))
    assert kept_table("test", b"a", lambda: (1, 2)) == [1, 2]
    assert kept_table("test", b"a", lambda: pytest.fail("it was made again")) == [1, 2]
    (file,) = tmp_path.iterdir()
    assert kept_table("test", b"b", lambda: [3]) == [3]
    file.write_bytes(file.read_bytes().replace(b"[1,2]", b"[1,7]"))
    assert kept_table("test", b"a", lambda: [1, 2]) == [1, 2]


def test_a_cache_that_cannot_be_written_costs_only_time(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("SPIDGET_CACHE", str(tmp_path / "file"))
    assert kept_table("test", b"a", lambda: [1]) == [1]
