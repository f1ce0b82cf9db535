"""What the host adds to a dialog: slow actions, events and keys."""

import asyncio
import threading
from datetime import date

import pytest

import spidget
from tests.support import FIXTURES, command

SHOP = FIXTURES / "v1/saved-session/model.yaml"


def acting(talk, action, **more):
    spidget = command(["go"], action="act", set={"n": 1}, **more)
    return talk(spidget, datapool={"n": 0, "log": []}, load={"actions": {"act": action}})


async def note(datapool, slots):
    await asyncio.sleep(0)
    datapool["log"].append(asyncio.get_running_loop())


@pytest.mark.parametrize("more", [{}, {"timeout": 30}])
def test_an_async_action_runs_with_or_without_a_loop(talk, more):
    async def main():
        session = acting(talk, note, **more)
        assert session.read("go").complete
        assert session.datapool["log"].pop() is not asyncio.get_running_loop()
        await asyncio.to_thread(session.read, "go")
        assert session.datapool["log"] == [asyncio.get_running_loop()]

    asyncio.run(main())
    session = acting(talk, note, **more)
    assert session.read("go").complete and len(session.datapool["log"]) == 1


def test_a_plain_action_stays_in_its_thread(talk):
    threads = []
    acting(talk, lambda *_: threads.append(threading.current_thread())).read("go")
    assert threads == [threading.current_thread()]


def test_a_late_action_changes_nothing(talk):
    go_on, done = threading.Event(), threading.Event()

    def slow(datapool, slots):
        log = datapool["log"]
        log.append("early")
        go_on.wait(30)
        log.append("late")
        datapool["n"] = 9
        done.set()

    session = acting(talk, slow, timeout=0.05)
    turn = session.read("go")
    go_on.set()
    assert done.wait(30) and "timed out" in turn.error and not turn.complete
    assert dict(session.datapool) == {"n": 0, "log": []}


def test_a_late_coroutine_is_cancelled(talk):
    cancelled = threading.Event()

    async def slow(datapool, slots):
        try:
            await asyncio.sleep(60)
        finally:
            cancelled.set()

    assert acting(talk, slow, timeout=0.05).read("go").prompt == "Sorry, that is taking too long."
    assert cancelled.wait(30)


def in_another_thread(work):
    thread = threading.Thread(target=work)
    thread.start()
    thread.join()


@pytest.mark.parametrize("more", [{}, {"timeout": 30}])
@pytest.mark.parametrize("change", [
    lambda d: d.update(names=["Ann", "Bea"]), lambda d: d["names"].append("Bea"),
])  # fmt: skip
def test_a_failed_action_leaves_what_another_thread_did(talk, more, change):
    def act(datapool, slots):
        datapool["n"] = len(datapool["names"])
        in_another_thread(lambda: change(session.datapool))
        raise OSError("down")

    spidgets = (
        command(["go"], action="act", set={"m": 1}, **more),
        command(["call {p}"], "call", slots={"p": {"slotList": "names"}}),
    )
    session = talk(
        *spidgets, datapool={"n": 0, "m": 0, "names": ["Ann"]}, load={"actions": {"act": act}}
    )
    assert session.read("go").error == "OSError: down"
    assert dict(session.datapool) == {"n": 0, "m": 0, "names": ["Ann", "Bea"]}
    assert session.read("call Bea").complete


def test_a_late_action_leaves_what_another_thread_did(talk):
    over = threading.Event()

    def act(datapool, slots):
        in_another_thread(lambda: session.datapool.update(log=["new"]))
        over.wait(30)

    session = acting(talk, act, timeout=0.5)
    assert "timed out" in session.read("go").error
    over.set()
    assert dict(session.datapool) == {"n": 0, "log": ["new"]}


@pytest.mark.parametrize("is_check", [False, True])
@pytest.mark.parametrize("change", [
    lambda d: d["cart"]["items"].append("x"), lambda d: d["cart"]["items"][0].update(size=2),
    lambda d: d["cart"].clear(), lambda d: d.get("cart")["items"].pop(), lambda d: [v.clear() for v in d.values()],
    lambda d: d.update(cart=d["cart"]["items"].clear()), lambda d: d.pop("cart").pop("items"),
])  # fmt: skip
def test_a_change_in_place_is_undone(talk, change, is_check):
    def act(datapool, slots):
        change(datapool)
        raise OSError("down")

    slot = {"type": "digits", **({"validate": {"action": "act"}} if is_check else {})}
    spidget = command(["go {x}"], slots={"x": slot}, action="act")
    items = {"cart": {"items": [{"size": 1}]}}
    session = talk(spidget, datapool=items, load={"actions": {"act": act}})
    assert session.read("go 12").error == "OSError: down"
    assert dict(session.datapool) == items


@pytest.mark.parametrize("more", [{}, {"timeout": 30}])
@pytest.mark.parametrize("is_async", [False, True])
@pytest.mark.parametrize(("error", "cause"), [
    (asyncio.CancelledError("line lost"), "was cancelled"), (TimeoutError("no answer"), "TimeoutError: no answer"),
    (BaseExceptionGroup("tasks", [asyncio.CancelledError(), OSError()]), "was cancelled"),
])  # fmt: skip
def test_a_failed_action_gives_its_true_cause(talk, error, cause, is_async, more):
    def act(datapool, slots):
        raise error

    async def act_later(datapool, slots):
        act(datapool, slots)

    session = acting(talk, act_later if is_async else act, **more)
    turn = session.read("go")
    assert cause in turn.error and turn.prompt == "Sorry, that did not work."
    assert session.datapool["n"] == 0


@pytest.mark.parametrize(("name", "call"), [
    ("text", lambda s: s.read(None)), ("text", lambda s: s.read(b"go")), ("keys", lambda s: s.press(12)),
    ("name", lambda s: s.raise_event(["ring"])), ("items", lambda s: s.raise_event("ring", 5)),
    ("rate", lambda s: s.hear([0.0], "fast")), ("rate", lambda s: s.stream(None)),
    ("pause", lambda s: s.stream(pause=[1])), ("timeout", lambda s: s.stream(timeout="5")),
    ("channels", lambda s: s.stream(channels=None)), ("model", lambda s: spidget.load(None)),
    ("saved", lambda s: spidget.load(SHOP, saved={"version": 1})), ("actions", lambda s: spidget.load(SHOP, actions=[print])),
    (r"actions\['a'\]", lambda s: spidget.load(SHOP, actions={"a": 1})), ("clock", lambda s: spidget.load(SHOP, clock=date(2030, 1, 1))),
])  # fmt: skip
def test_an_argument_of_the_wrong_type_is_named(name, call):
    with pytest.raises(spidget.SpidgetError, match=f"`{name}` must be"):
        call(spidget.load(SHOP))


def test_load_warns_of_a_missing_action(talk, caplog):
    talk(command(["go"], action="dial"))
    assert not caplog.text
    talk(command(["go"], action="dial"), load={"actions": {"dail": print}})
    assert "model.yaml:1: the action 'dial' is not among `actions`. Did you mean" in caplog.text


@pytest.mark.parametrize("way_back", [["ignore it"], ["cancel"], ["", "", ""]])
def test_an_event_returns_to_the_form(way_back):
    session = spidget.load(SHOP)
    session.read("buy a kettle")
    for _ in range(2):
        assert session.raise_event("ring").prompt == "It rings."
    assert [session.read(text) for text in way_back][-1].prompt.endswith("For how much?")
    assert session.read("five dollars").slots["good"] == "kettle"


def test_an_event_that_fails_or_only_speaks_leaves_the_question(talk):
    events = {"low": {"reply": "Only {n} left."}, "bad": {"action": "missing"}}
    session = talk(command(["go"], confirm="Sure?"), events=events, datapool={"n": 0})
    session.read("go")
    assert session.raise_event("low", {"n": 2}).prompt == "Only 2 left. Sure?"
    assert session.raise_event("bad", {"n": 3}).prompt == "Sorry, that did not work. Sure?"
    for name, items in (("lo", {}), ("low", {"n": 4, "m": 1})):
        with pytest.raises(spidget.SpidgetError, match="has no"):
            session.raise_event(name, items)
    assert session.datapool["n"] == 2 and session.read("yes").complete


@pytest.mark.parametrize(("slot", "keys", "value"), [
    ({"type": "number", "max": 2000}, "1250#", "1250"), ({"type": "number", "max": 99}, "007", "7"),
    ({"type": "number", "max": 9, "decimals": 1}, "*5", "0.5"), ({"type": "number", "max": 9}, "12", None),
    ({"type": "money"}, "1250", "1250.00 USD"), ({"type": "money", "currency": "EUR"}, "12*5#", "12.50 EUR"),
    ({"type": "digits"}, "00800#", "00800"), ({"type": "digits"}, "1*2", None), ({"type": "digits"}, "1#2", None),
    ({"type": "ordinal", "max": 30}, "21", "21"), ({"type": "yesNo"}, "2", "False"), ({"type": "yesNo"}, "3", None),
    ({"type": "date"}, "12", None), ({"type": "money"}, "#", None), ({"type": "money"}, "1*2*3", None),
    ({"slotList": "rooms"}, "101", "101"), ({"slotList": "rooms"}, "102", None),
])  # fmt: skip
def test_keys_answer_a_question(talk, slot, keys, value):
    slots = {"x": slot | {"ask": "Which?"}, "other": {"type": "number", "max": 500}}
    session = talk(command(["go"], key="5", slots=slots), datapool={"rooms": ["101", "215"]})
    assert session.press("5").prompt == "Which?"
    turn = session.press(keys)
    assert turn.complete == (value is not None)
    assert not value or {name: str(said) for name, said in turn.slots.items()} == {"x": value}


def test_keys_pick_and_confirm(talk):
    twins = [{"value": "Ann", "town": "Ayr"}, {"value": "Ann", "town": "Rye"}]
    call = command(["call {p}"], slots={"p": {"slotList": "people"}}, confirm="{p.town}?")
    session = talk(call, datapool={"people": twins})
    session.read("call Ann")
    assert session.press("3").rejection == "noMatch"
    assert session.press("2").prompt == "Rye?"
    assert session.press("2").intent == "cancel"
    with pytest.raises(spidget.SpidgetError, match="keys are"):
        session.press("yes")


def test_an_action_cannot_save_halfway_through_a_turn(talk):
    session = acting(talk, lambda *_: session.save())
    assert "cannot save" in session.read("go").error
    session.datapool["n"] = date(2030, 1, 1)
    assert "2030-01-01" in session.save()
