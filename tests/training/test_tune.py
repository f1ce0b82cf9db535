import math
import pickle
import re
import shutil

import pytest

from evaluation_ui.manifest import Reference
from evaluation_ui.setup import Setup
from spidget.shipped import find_model
from tests.support import DEMO, ROOT
from training.fitting.constants import PACKAGES, chosen, find_constants, write_values
from training.fitting.sets import TuningSet
from training.tune import Trials, coordinate_search

CONSTANTS = find_constants()
FILES = {package: f"{package.replace('.', '/')}/tuning.py" for package in PACKAGES}


def test_every_number_is_found_and_can_move_within_its_unit():
    assert {"recognizer", "dialog"} <= FILES.keys()
    for package, file in FILES.items():
        source = (ROOT / file).read_text("utf-8")
        written = re.findall(r"^([A-Z_0-9]+)\b[^=\n]*= -?[\d._e-]+$", source, re.MULTILINE)
        assert [c.name for c in CONSTANTS if c.package == package] == written
    for constant in CONSTANTS:
        for up in (True, False):
            value = constant.value
            for _ in range(40):
                value = constant.step(value, up)
            assert type(value) is type(constant.value) and bool(value) == bool(constant.value)
            assert constant.unit != "Count" or type(value) is int
            assert constant.unit != "Share" or 0 <= value <= 1
    with pytest.raises(SystemExit, match="'no such' is no constant"):
        chosen(CONSTANTS, ["no such"])


def test_writing_changes_only_the_numbers(tmp_path):
    for file in FILES.values():
        (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / file, tmp_path / file)
    values = {"recognizer.RIVALS": 130, "dialog.REJECT_BELOW": 0.125}
    write_values(values, tmp_path)
    before = {c.full_name: c.value for c in CONSTANTS}
    assert {c.full_name: c.value for c in find_constants(tmp_path)} == before | values
    write_values(before, tmp_path)
    for file in FILES.values():
        assert (tmp_path / file).read_text() == (ROOT / file).read_text()


def test_the_search_finds_a_minimum_and_ignores_noise_in_timing():
    beam, rivals, idle = chosen(CONSTANTS, ["PHONE_BEAM", "recognizer.RIVALS", "GAIN_FLOOR"])

    def trial(values):
        wanted = {beam: 3 * beam.value, rivals: rivals.value / 2}
        away = sum(abs(math.log(values.get(c.full_name, c.value) / v)) for c, v in wanted.items())
        return {"question": 100 * away, "CPU seconds": 90 if idle.full_name in values else 100}

    assert coordinate_search([beam, rivals, idle], trial, 2) == pytest.approx(
        {beam.full_name: 3 * beam.value, rivals.full_name: rivals.value / 2}, rel=0.2
    )


def test_trials_reach_the_settings_and_use_their_caches(tmp_path):
    alisa = Reference(intent="call", slots={"contact": "Alisa McGee"})
    stray = Reference(intent="", slots={})
    cases = [(DEMO / "call.flac", alisa), ("call Alisa McGee", stray), ("qwxz", alisa)]
    sets = [TuningSet("car", Setup(find_model("car")), cases)]
    plain = Trials(sets, tmp_path)({})
    assert plain.items() >= {"right": 1, "wrong action": 1, "rejected": 1}.items()

    # A mark in the cached n-best shows that a trial of the dialog does not listen again.
    (cache,) = tmp_path.glob("n-bests-*")
    known = pickle.loads(cache.read_bytes())
    cache.write_bytes(pickle.dumps({key: (n_best, 500.0) for key, (n_best, _) in known.items()}))
    asking = Trials(sets, tmp_path)({"dialog.CONFIRM_BELOW": 0.99999})
    assert asking["question"] == 1 and asking["CPU seconds"] >= 500

    assert Trials(sets, tmp_path)({"recognizer.SURE_SPEECH": 1.0})["rejected"] == 2
    assert Trials(sets, tmp_path)({}) == plain  # From the checkpoint, as the mark is absent.
