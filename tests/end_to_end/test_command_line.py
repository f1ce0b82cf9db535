import csv
import json

import numpy as np
import pytest
import soundfile

from tests.support import DEMO, FIXTURES, cli, require


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def test_demo():
    done = cli("demo")
    assert done.returncode == 0, done.stderr
    for expected in (
        "answers  Quieter.",
        "Sent to Alisa McGee.",
        "68 degrees.",
        "should i call Alisa McGee\n  answers  Did you mean: 1, call Alisa McGee; or 2, show Alisa McGee?",
        "Calling Zhivorad Quenneville.",
        "the eight of spades, the four of clubs and the seven of hearts",
        "SDER",
    ):
        assert expected in done.stdout


def test_recognize_goes_on_after_an_unreadable_input(write):
    names = write("Alisa McGee\nBob Stone\n", "names.txt")
    done = cli(
        "recognize", "car", DEMO / "call.flac", "gone.wav", DEMO / "weather.flac",
        "--text", "call bob stone", "--json", "--set", f"contacts={names}",
    )  # fmt: skip
    call, gone, weather, typed = map(json.loads, done.stdout.splitlines())
    assert done.returncode == 1
    assert (call["intent"], call["utterance"]) == ("call", "call Alisa McGee")
    assert call["nBestList"][0].keys() == {"text", "score"} and call["confidence"] > 0.5
    assert "gone.wav" in gone["error"]
    assert (weather["intent"], weather["slots"], "error" in weather) == (None, {}, False)
    assert (typed["input"], typed["slots"]) == ("call bob stone", {"contact": "Bob Stone"})


def test_check(write):
    assert "OK" in cli("check", "kiosk").stdout
    done = cli("check", write("version: 1\ntalks:\n  main:\n    next: nowhere\n"))
    assert done.returncode == 1
    assert (
        "model.yaml:4: there is no talk 'nowhere'" in done.stderr and "Traceback" not in done.stderr
    )


def test_evaluate_in_noise_on_two_processes_and_compare(tmp_path):
    soundfile.write(tmp_path / "hiss.wav", np.random.default_rng(0).normal(0, 0.1, 80000), 16000)
    arguments = ["evaluate", FIXTURES / "v1/model.yaml", FIXTURES / "v1/manifest.csv"]
    arguments += ["--noise", tmp_path / "hiss.wav", "--snr", "30", "-20"]
    assert cli(*arguments, "--out", tmp_path / "a").returncode == 0
    assert cli(*arguments, "--out", tmp_path / "b", "--jobs", 2).returncode == 0
    summary = rows_of(tmp_path / "a/summary.csv")
    assert [summary[0][key] for key in ("sentences", "SER", "SDER", "IDER")] == [
        "4",
        "50",
        "25",
        "25",
    ]
    assert {row["value"]: row["IDER"] for row in summary if row["group"] == "snr"} == {
        "30": "0",
        "-20": "50",
    }
    assert rows_of(tmp_path / "a/utterances.csv") == rows_of(tmp_path / "b/utterances.csv")
    assert "data:audio/mpeg" in (tmp_path / "a/report.html").read_text()
    assert "4 utterances are in both" in cli("compare", tmp_path / "a", tmp_path / "b").stdout


def test_run_by_keyboard():
    done = cli("run", "car", input="text Jerri McDaniel\nsee you at 8\nyes\n")
    assert done.returncode == 0
    assert done.stdout.splitlines()[-1] == "Sent to Jerri McDaniel."


def test_pronounce():
    lines = cli("pronounce", "KQQL", "Zhivorad").stdout
    assert "k double q l: K EY + D AH B AH L + K Y UW + EH L  (dictionary)" in lines
    assert "(guessed)" in lines


def test_a_new_model_passes_its_script_until_it_is_broken(tmp_path):
    path = tmp_path / "home.yaml"
    assert cli("new", path).returncode == 0
    assert cli("test", path).returncode == 0
    path.write_text(path.read_text().replace("In which room?", "Where?"))
    done = cli("test", path)
    assert done.returncode == 1 and "home.test.yaml:5: the prompt 'Where?' lacks" in done.stdout
    assert "exists already" in cli("new", path).stderr and "Where?" in path.read_text()


@pytest.mark.parametrize("voice", [None, "rms"])
@pytest.mark.parametrize("model", ["car", "kiosk", "pizza", "clinic", "picking"])
def test_shipped_scripts(model, voice):
    if voice:
        require("flite")
    done = cli("test", model, *(["--voice", voice] if voice else []))
    assert done.returncode == 0, done.stdout


def test_a_version_1_script_passes():
    done = cli("test", FIXTURES / "v1/model.yaml")
    assert "1 passed, 0 failed" in done.stdout, done.stdout
