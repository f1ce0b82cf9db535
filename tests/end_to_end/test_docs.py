import re

import pytest

import spidget
from dialog.loading.schema import SettingsShape
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [
    pytest.param(language, code, id=page.name)
    for page in PAGES
    for language, code in re.findall(r"```(python|yaml)\n(.*?)```", page.read_text(), re.S)
]


@pytest.mark.parametrize(("language", "code"), EXAMPLES)
def test_examples_run(language, code, write, monkeypatch):
    monkeypatch.chdir(ROOT)
    if language == "python":
        assert "assert" in code
        exec(code, {})
    else:
        assert (
            spidget.load(write(code))
            .read("call Alisa McGee")
            .prompt.startswith("Calling Alisa McGee.")
        )


def test_the_documented_defaults_are_the_real_ones():
    rows = re.findall(
        r"^\| `(\w+)` \| ([\d.]+|true|false) \|", (ROOT / "docs/talk-models.md").read_text(), re.M
    )
    defaults = SettingsShape().model_dump(by_alias=True)
    assert len(rows) > 5
    assert dict(rows) == {key: str(defaults[key]).lower() for key, _ in rows}


def test_the_public_names():
    assert dir(spidget) == [
        "AudioError",
        "AudioStream",
        "ModelError",
        "Session",
        "SpidgetError",
        "Turn",
        "load",
    ]
    assert all(getattr(spidget, name).__doc__ for name in dir(spidget))
