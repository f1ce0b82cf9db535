import re
import shlex
import subprocess

import pytest

import spidget
from dialog.flow.conversation import Conversation
from dialog.model.loading.loader import load_model
from dialog.model.shapes.settings import SettingsShape
from spidget.shipped import find_model
from tests.support import ROOT, SPIDGET

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [
    pytest.param(language, code, id=page.name)
    for page in PAGES
    if page.name != "tutorial.md"
    for language, code in re.findall(r"```(python|yaml)\n(.*?)```", page.read_text(), re.S)
    if language == "python" or page.name not in ("architecture.md", "offers.md")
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


def test_the_table_of_replies_to_an_offer_is_true(write):
    page = (ROOT / "docs/offers.md").read_text()
    model = write(re.search(r"```yaml\n(.*?)```", page, re.S)[1])
    rows = re.findall(r"^\| (.*) \| (.*) \|$", page, re.M)[1:]
    assert len(rows) == 8
    for said, prompt in rows:
        session = spidget.load(model)
        assert session.read("book a visit").prompt in page
        assert session.read(said).prompt == prompt


@pytest.mark.parametrize("name", ["clinic", "picking"])
def test_the_conversation_with_a_shipped_model_is_true(name):
    section = (ROOT / "docs/models.md").read_text().split(f"## {name}")[1].split("```")[1]
    model = load_model(find_model(name))
    conversation = Conversation(model, model.idle_actions())
    turns = re.findall(r"^> (.*)\n(.*)$", section, re.M)
    assert [conversation.take(said).prompt for said, _ in turns] == [prompt for _, prompt in turns]
