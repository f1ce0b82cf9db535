import pytest

import spidget
from benchmarks.conversations import NOW
from tests.support import FIXTURES


@pytest.fixture
def desk():
    """The last turn of a new conversation with the desk model."""

    def desk(*texts):
        session = spidget.load(FIXTURES / "desk.yaml", clock=lambda: NOW)
        return [session.read(text) for text in texts][-1]

    return desk
