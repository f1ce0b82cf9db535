"""A model that is split into files."""

import pytest

import spidget

MAIN = "version: 1\ninclude: [parts/a.yaml]\ndatapool: {n: 0}\ntalks: {main: {prompt: Hello.}}\n"
PART = """\
datapool:
  names: {file: names.txt}
spidgets:
  - type: OsrCommand
    intent: call
    phrases: ["call {name}"]
    slots: {name: {slotList: names}}
"""


@pytest.fixture
def load(write, tmp_path):
    (tmp_path / "parts").mkdir()
    write("Ann\n", "parts/names.txt")

    def load(**parts):
        for name, text in parts.items():
            write(text, f"parts/{name}.yaml")
        return spidget.load(write(MAIN))

    return load


def test_paths_are_relative_to_their_file_and_no_file_is_read_twice(load):
    session = load(a="include: [b.yaml, c.yaml]", b="version: 1\ninclude: ./c.yaml", c=PART)
    assert (session.prompt, session.read("call Ann").slots) == ("Hello.", {"name": "Ann"})


@pytest.mark.parametrize(("part", "fault"), [
    (PART + "    next: nowhere\n", r"a\.yaml:8: there is no talk"),
    (PART + "    replay: Done.\n", r"a\.yaml:8: 'replay' is not known"),
    (PART.replace("{name}", "{nam}"), r"a\.yaml:6: phrase"),
    (PART.replace("names.txt", "none.txt"), r"a\.yaml:2: .*parts.none\.txt"),
    ("rules: {}\ndatapool:\n  n: 1", r"a\.yaml:3: 'n' is already at .*model\.yaml:3"),
    ("rules: {}\ninclude: ../model.yaml", r"a\.yaml:2: .* cycle: model.yaml -> a.yaml -> model.yaml"),
    ("include: b.yaml", r"a\.yaml:1: there is no file"), ("include: [{a: b}]", "must be a file"),
    ("- a", r"a\.yaml:1: the file must hold keys"), ("a: [", r"a\.yaml:\d: "),
])  # fmt: skip
def test_a_fault_names_its_own_file_and_line(load, part, fault):
    with pytest.raises(spidget.ModelError, match=fault):
        load(a=part)


def test_includes_have_limits(load):
    with pytest.raises(spidget.ModelError, match="deeper than 10"):
        load(a="include: p0.yaml", **{f"p{n}": f"include: p{n + 1}.yaml" for n in range(12)})
    empty = {f"p{n}": "" for n in range(100)}
    with pytest.raises(spidget.ModelError, match="limit of 100 files"):
        load(a=f"include: [{', '.join(f'{name}.yaml' for name in empty)}]", **empty)
