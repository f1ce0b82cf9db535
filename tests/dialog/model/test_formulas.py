"""Formulas in values, conditions and prompts."""

from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dialog.model.formulas.conditions import all_true, formulas_in_condition
from dialog.model.formulas.expressions import fill, value_of
from dialog.model.formulas.limits import FormulaError
from dialog.model.formulas.scope import LayeredScope
from dialog.model.secret import Secret
from dialog.values.money import Money
from spidget import ModelError
from tests.support import ENGLISH, command

SCOPE = LayeredScope(ENGLISH, {
    "n": 3, "tenth": 0.1, "limit": 2, "none": None, "band": "FM", "a-b": 7, "from": "1.10",
    "price": Money(Decimal("9.99"), "USD"), "euros": "5.00 EUR", "pin": Secret("2468"),
    "day": date(2030, 5, 6), "week": timedelta(7), "names": ["ham", "olives", "onions"],
    "order": [{"size": "large", "on": ["ham", "egg"], "cost": 9}, {"size": "small", "on": [], "cost": 5}],
    "sly": "{pin}",
})  # fmt: skip


@pytest.mark.parametrize(("text", "said"), [
    ("{n + 2 * limit}", "7"), ("{(n + 2) * -limit}", "-10"), ("{n - 1 - 1}", "1"), ("{n / 2}", "1.5"),
    ("{tenth + 0.2}", "0.3"), ("{a-b - from}", "5.9"), ("{none or 1}", "1"), ("{round(n / 2)}", "2"),
    ("{price * n}", "29 dollars and 97 cents"), ("{price / 2}", "5 dollars"), ("{euros + 1}", "6 euros"),
    ("{day + week}", "Monday, May 13"), ("{if(none, none + 1, 'no')}", "no"), ("{max(price, 10)}", "10"),
    ("{names}", "ham, olives, onions"), ("{list(names)}", "ham, olives and onions"),
    ("{list(names - 'olives' + none, 'or')}", "ham or onions"), ("{list(none)}", ""),
    ("{list(order)}", "large on ham and egg 9, and small 5"), ("{sum(order, 'cost')}", "14"),
    ("{list(each(order, '{size} with {count(on)}'))}", "large with 2 and small with 0"),
    ("{plural(n, 'box')}", "3 boxes"), ("{plural(n - 2, 'box')}", "1 box"), ("{plural(names, 'berry')}", "3 berries"),
    ("{plural(n, 'child', 'children')}", "3 children"), ("{money(from, 'GBP')}", "1 pound and 10 pence"),
    ("{digits(from)}", "1, 1 0"), ("{pin} {digits(pin)} {list([pin])}", "**** **** ****"),
    ("{list(each([sly], '{it}'))}", "{pin}"),
    # These meant something before there were formulas.
    ("{n} + {limit}", "3 + 2"), ('{"n": {n}}', '{"n": 3}'), ("{it's {n} o'clock}", "{it's 3 o'clock}"),
    ("{this or that}", "{this or that}"), ("{1}", "{1}"), ("{60 * 60}", "3600"),
])  # fmt: skip
def test_what_a_prompt_says(text, said):
    assert fill(text, SCOPE) == said


@pytest.mark.parametrize(("condition", "holds"), [
    ("n > {limit}", True), ("n > limit", True), ("band == FM", True), ("(n > limit)", True),
    ("n > limit and band == 'FM'", True), ("none or n < 3", False), ("not (none or n < 3)", True),
    ("n - 3", False), ("'ham' in names", True), ("band not in names", True), ("n == {limit + 1}", True),
    ("price < 10", True), ("price > 100", False), ("price == {euros}", False), ("pin == 2468", True),
])  # fmt: skip
def test_conditions(condition, holds):
    assert all_true([condition], SCOPE) is holds


@pytest.mark.parametrize("formula", [
    "n / 0", "none + 1", "band * 2", "price + euros", "price * price", "1 / price", "pin + 1",
    "price < euros", "n * 999999999999999", "money(band)", "round(n, 99)", "day * 2", "names * 2",
])  # fmt: skip
def test_what_cannot_be_worked_out_is_named_without_its_values(formula):
    with pytest.raises(FormulaError, match="in '") as caught:
        value_of(f"{{{formula}}}", SCOPE)
    assert "2468" not in str(caught.value)


@given(st.lists(st.integers(-(10**9), 10**9), min_size=1, max_size=30))
def test_sums_of_money_are_exact(cents):
    amounts = [Money(Decimal(n).scaleb(-2), "USD") for n in cents]
    assert value_of("{sum(all)}", LayeredScope(ENGLISH, {"all": amounts})).amount * 100 == sum(
        cents
    )


_TOKENS = [*SCOPE, *"+-*/()[]{},<", "==", "and", "or", "not", "in", "1", "'x'", "if(", "sum(", "round(", "plural("]  # fmt: skip


@given(st.lists(st.sampled_from(_TOKENS), max_size=7).map(" ".join))
def test_any_text_is_worked_out_or_refused(text):
    with suppress(FormulaError):
        assert isinstance(fill(f"{{{text}}}", SCOPE), str)


@pytest.mark.parametrize("text", ["(" * 30 + "n" + ")" * 30, "not " * 30 + "n", "n + " * 200 + "n"])
def test_formulas_have_limits(text):
    with pytest.raises(ValueError, match=r"deeper than 20|limit of 500"):
        formulas_in_condition(text, SCOPE)


def test_an_unknown_name_is_an_error(talk):
    with pytest.raises(ModelError, match="Did you mean 'total'"):
        talk(command(["go"], set={"n": "{totl + n}"}), datapool={"total": 0, "n": 0})
    with pytest.raises(ModelError, match="text needs quotes"):
        talk(command(["go"], when="band == FM or band == AM"), datapool={"band": "FM"})


def test_a_formula_that_fails_changes_nothing(talk):
    session = talk(
        command(["go"], set={"n": "{n + 1}"}, reply="{1 / zero}"),
        command(["stop"], "stop", set={"n": 5}, confirm="{1 / zero}?"),
        datapool={"n": 0, "zero": 0},
    )
    turns = [session.read(text) for text in ("go", "stop", "yes")]
    assert all("divides by zero" in turn.error for turn in turns[:2])
    assert session.datapool["n"] == 0


def test_wordings_are_taken_in_turn(talk):
    session = talk(command(["go"], reply=["One.", "Two."]))
    assert [session.read("go").prompt for _ in range(3)] == ["One.", "Two.", "One."]


@pytest.mark.parametrize("text", ["{" + "(" * 30 + "n" + ")" * 30 + "}", "{" + "n + " * 200 + "n}"])
@pytest.mark.parametrize("key", ["reply", "confirm"])
def test_a_formula_past_the_limits_is_refused_at_load(talk, key, text):
    with pytest.raises(ModelError, match=r"model.yaml:1: .*(deeper than 20|limit of 500)"):
        talk(command(["go"], **{key: text}), datapool={"n": 0})


def test_long_text_in_braces_that_is_no_formula_stays_text(talk):
    text = '{"note": "' + "word " * 200 + '"}'
    assert talk(command(["go"], reply=text)).read("go").prompt == text


@pytest.mark.parametrize(("start", "doubling"), [
    ("ab", "{x}{x}"), ("ab", "{[x, x]}"), (["ab"], "{x + [x]}"), (["ab"], "{x + x}"), ("ab", "{[x]}"),
    ("ab", "{list([x, x])}"), (["a", "b"], "{each(x, '{it}{it}')}"), ("ab", "{plural(2, x)}{x}"),
])  # fmt: skip
def test_a_value_cannot_grow_without_end(talk, start, doubling):
    session = talk(command(["go"], set={"x": doubling}), datapool={"x": start})
    errors = filter(None, (session.read("go").error for _ in range(22)))
    assert "limit of" in next(errors)
    assert len(str(session.datapool["x"])) < 15_000_000
