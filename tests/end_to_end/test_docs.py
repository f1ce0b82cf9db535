import re
import shlex
import subprocess

import pytest

import spidget
from dialog.flow.conversation import Conversation
from dialog.model.loading.loader import load_model
from dialog.model.shapes.settings import SettingsShape
from tests.support import ROOT, SPIDGET

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [
    pytest.param(language, code, id=page.name)
    for page in PAGES
    if page.name != "tutorial.md"
    for language, code in re.findall(r"```(python|yaml)\n(.*?)```", page.read_text(), re.S)
    if (page.name, language) != ("architecture.md", "yaml")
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


def test_the_architecture_follows_a_real_conversation(write):
    page = (ROOT / "docs/architecture.md").read_text()
    conversation = Conversation(load_model(write(re.search(r"```yaml\n(.*?)```", page, re.S)[1])))
    rows = re.findall(r"^\|(.*)\|$", page.split("## Three turns")[1].split("###")[0], re.M)[2:]
    assert len(rows) == 3
    for said, act, stack, prompt in (map(str.strip, row.split("|")) for row in rows):
        (found,) = conversation.understand(said).acts
        assert [type(one).__name__ for one in (found, *found.doubts)] == re.findall(r"`(\w+)`", act)
        assert conversation.take(said).prompt == prompt
        frames = conversation.dialog.stack.frames
        assert [type(frame).__name__ for frame in frames] == re.findall(r"`(\w+)`", stack)


def test_the_tutorial_can_be_followed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    blocks = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.S)
    assert {language for language, _ in blocks} == {"yaml", "text", "console", "python"}
    for language, code in blocks:
        if language == "python":
            exec(code, {})
        elif language == "console":
            for line, shown in re.findall(r"\$ spidget (.*)\n([^$]*)", code):
                run = subprocess.run([*SPIDGET, *shlex.split(line)], capture_output=True, text=True)
                assert (run.returncode, run.stdout) == (0, shown)
        else:
            (tmp_path / ("phone.yaml" if language == "yaml" else "phone.test.yaml")).write_text(
                code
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
