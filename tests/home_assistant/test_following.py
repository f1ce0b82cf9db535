import logging

import pytest

import spidget
from spidget.commands.serve import serve
from spidget.servers.home_assistant.connection import TOKEN_VARIABLE, Address
from tests.home_assistant.stand_in import TOKEN
from tests.serving import eventually


def names(datapool):
    return [[entry["value"], *entry.get("say", [])] for entry in datapool["name"]]


def test_exposed_entities_areas_and_floors_with_their_aliases(follow, assistant):
    assistant.put("light.odd", "★")
    assistant.put("light.long", "x" * 501, aliases=["short"])
    model, follower = follow()
    assert names(model.new_datapool()) == [
        ["Ceiling Fan"],
        ["Floor Lamp", "reading light"],
        ["short"],
    ]
    assert model.new_datapool()["area"] == [{"value": "Den", "say": ["snug"]}, {"value": "Hall"}]
    assert follower.home.lists["floor"] == [{"value": "Upstairs", "say": ["top floor"]}]


def test_names_as_the_newest_version_makes_them(follow, assistant):
    assistant.put(
        "fan.fan",
        "Puck Fan",
        aliases=[None, "breeze"],
        device_id="puck",
        name=None,
        original_name="Fan",
        next_name_part="device",
    )
    assistant.put(
        "light.ring",
        "Puck Ring",
        aliases=[None],
        device_id="puck",
        area_id="hall",
        name="Ring",
        next_name_part="area",
    )
    assert names(follow()[0].new_datapool()) == [
        ["Puck Fan", "breeze"],
        ["reading light"],
        ["Ring"],
    ]


def test_changes_are_followed_through_an_outage_and_the_token_is_never_logged(
    follow, assistant, caplog
):
    caplog.set_level(logging.DEBUG)
    datapool = follow()[0].new_datapool()
    assistant.put("fan.fan", "Blower")
    eventually(lambda: ["Blower"] in names(datapool))
    assistant.go_down()
    eventually(lambda: "tried again" in caplog.text)
    assistant.put("lock.gate", "Gate")
    assert names(datapool) == [["Blower"], ["Floor Lamp", "reading light"]]
    assistant.is_up = True
    eventually(lambda: ["Gate"] in names(datapool))
    ours = [record.getMessage() for record in caplog.records if record.name != "websockets.server"]
    assert sum("tried again" in line for line in ours) == 1
    assert not any(TOKEN[-8:] in line for line in ours)


def test_home_assistant_may_start_later(follow, assistant):
    assistant.go_down()
    datapool = follow()[0].new_datapool()
    assert names(datapool) == []
    assistant.is_up = True
    eventually(lambda: names(datapool))


def test_a_token_that_will_not_do_stops_the_start(follow, assistant, home_model, monkeypatch):
    with pytest.raises(spidget.SpidgetError, match="refuses the token"):
        follow("another")
    assistant.is_admin = False
    with pytest.raises(spidget.SpidgetError, match="administrator"):
        follow()
    monkeypatch.delenv(TOKEN_VARIABLE, raising=False)
    with pytest.raises(spidget.SpidgetError, match=TOKEN_VARIABLE):
        serve(spidget.load(home_model)._conversation.model, None, None, False, None, assistant.url)


def test_addresses():
    assert Address.parse("localhost:8123") == (
        "ws://localhost:8123/api/websocket",
        "localhost",
        8123,
    )
    for written in ("https://[::1]/", "wss://[::1]/api/websocket"):
        assert Address.parse(written) == ("wss://[::1]/api/websocket", "::1", 443)
    for written in (
        "",
        "ftp://localhost",
        "http://u:hush@localhost",
        "localhost?t=hush",
        "localhost:hush",
    ):
        with pytest.raises(spidget.SpidgetError, match="expected an address") as fault:
            Address.parse(written)
        assert "hush" not in str(fault.value)
