import json
import os
import textwrap

import pytest
from hypothesis import HealthCheck, settings

import spidget
from tests.support import command

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=100, database=None,
    suppress_health_check=list(HealthCheck),
)  # fmt: skip
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    os.environ["SPIDGET_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture
def write(tmp_path):
    def write(content, name="model.yaml"):
        if isinstance(content, dict):
            content = json.dumps({"version": 1, **content}, ensure_ascii=False)
        if isinstance(content, str):
            content = textwrap.dedent(content).lstrip("\n").encode()
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return write


@pytest.fixture
def talk(write):
    """A session with one talk that holds these spidgets."""

    def talk(*spidgets, datapool=None, load=None, **top):
        model = {"datapool": datapool or {}, "talks": {"main": {"spidgets": spidgets}}, **top}
        return spidget.load(write(model), **load or {})

    return talk


@pytest.fixture
def calling(talk):
    """A session that listens for "call {name}", with these entries."""

    def calling(entries, **top):
        slots = {"name": {"slotList": "names"}}
        spidget = command(["call {name}"], "call", slots=slots, reply="Calling {name}.")
        return talk(spidget, datapool={"names": entries}, **top)

    return calling
