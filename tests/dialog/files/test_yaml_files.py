import pytest

import spidget


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("```yaml\nversion: 1\n```\n", ":1: this is a fence"),
        ("version:\xa01\nname: x\n", ":1: a no-break space"),
        ("# Nothing yet.\n", ":1: the file is empty"),
    ],
)
def test_pasted_and_empty_models_name_their_cause(write, content, message):
    with pytest.raises(spidget.ModelError, match=message):
        spidget.load(write(content))
