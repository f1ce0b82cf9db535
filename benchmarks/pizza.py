"""Orders that people wrote, through the shipped pizza model with their own catalogues as lists.

python -m benchmarks.pizza --orders FILE [--part tuning|reporting] [--spoken]

The last line is the percentage of orders that are exactly right.
"""

import argparse
import csv
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import spidget
from benchmarks.sets.material import FLITE, spoken
from benchmarks.sets.parts import in_part
from benchmarks.sets.transcribers import add_transcriber_argument, with_transcriber
from spidget.shipped import find_model

_CATALOGUES = {
    "sizes": "size", "styles": "style", "amounts": "quant_qualifier", "toppings": "topping",
    "drinks": "drinks", "containers": "container", "volumes": "drink_volume",
}  # fmt: skip


def entries_in(path: Path) -> list[dict[str, Any]]:
    """Each line is a wording, a tab, and a meaning such as "volume(2,LITER)"."""
    wordings: dict[str, list[str]] = {}
    for line in filter(str.strip, path.read_text("utf-8").splitlines()):
        said, meaning = line.split("\t")
        code = meaning.strip().partition("(")[2].rstrip(")").replace(",", " ")
        wordings.setdefault(" ".join(code.split()), []).append(said)
    return [
        {"value": first, "say": rest, "code": code} for code, (first, *rest) in wordings.items()
    ]


def _codes(entries: list[dict[str, Any]]) -> dict[str, str]:
    return {said: entry["code"] for entry in entries for said in (entry["value"], *entry["say"])}


def _node(label: str, *children: str) -> str:
    """Children are sorted, since their order does not count."""
    return f"({label} {' '.join(sorted(set(children) if label != 'ORDER' else children))})"


def canonical(meaning: str) -> str:
    stack: list[list[str]] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", meaning):
        if token == "(":
            stack.append([])
        elif token == ")":
            label, *children = stack.pop()
            stack[-1].append(_node(label, *children))
        else:
            stack[-1].append(token)
    return stack[0][0]


def as_meaning(slots: Mapping[str, Any], codes: Mapping[str, Mapping[str, str]]) -> str:
    """Only converts the result, into the set's own notation."""

    def leaf(label: str, catalogue: str, value: str) -> str:
        return f"({label} {codes[catalogue][value]})"

    def topping(item: Mapping[str, str]) -> str:
        name = leaf("TOPPING", "toppings", item["name"])
        if "amount" not in item:
            return name
        return f"(COMPLEX_TOPPING {leaf('QUANTITY', 'amounts', item['amount'])} {name})"

    def parts(item: Mapping[str, Any]) -> Iterator[str]:
        yield f"(NUMBER {item['count']})"
        for slot, label, catalogue in (
            ("size", "SIZE", "sizes"), ("name", "DRINKTYPE", "drinks"),
            ("container", "CONTAINERTYPE", "containers"), ("volume", "VOLUME", "volumes"),
        ):  # fmt: skip
            if slot in item:
                yield leaf(label, catalogue, item[slot])
        yield from map(topping, item.get("toppings", ()))
        yield from (f"(NOT {topping(one)})" for one in item.get("without", ()))
        yield from (leaf("STYLE", "styles", style) for style in item.get("style", ()))
        yield from (f"(NOT {leaf('STYLE', 'styles', s)})" for s in item.get("notStyle", ()))

    orders = (
        f"({label} {' '.join(parts(item))})"
        for slot, label in (("pizzas", "PIZZAORDER"), ("drinks", "DRINKORDER"))
        for item in slots.get(slot, ())
    )
    return canonical(f"(ORDER {' '.join(orders)})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=Path, required=True, help="columns: sentence, meaning")
    parser.add_argument("--part", choices=("tuning", "reporting", "all"), default="all")
    parser.add_argument("--spoken", action="store_true", help="by four synthetic voices in turn")
    parser.add_argument("--failures", action="store_true", help="show the orders that went wrong")
    add_transcriber_argument(parser)
    arguments = parser.parse_args()
    folder = arguments.orders.parent
    lists = {key: entries_in(folder / f"{name}.txt") for key, name in _CATALOGUES.items()}
    codes = {key: _codes(entries) for key, entries in lists.items()}
    with arguments.orders.open(encoding="utf-8-sig", newline="") as file:
        rows = in_part(csv.DictReader(file), arguments.part, lambda row: row["sentence"])
    session, right = spidget.load(with_transcriber(find_model("pizza"), arguments.transcriber)), 0
    session.datapool.update(lists)
    for index, row in enumerate(rows):
        text = row["sentence"]
        turn = (
            session.hear(spoken(text, FLITE[index % 4])) if arguments.spoken else session.read(text)
        )
        found, meant = as_meaning(turn.slots, codes), canonical(row["meaning"])
        right += found == meant
        if found != meant and arguments.failures:
            print(
                f"{text}\n  heard {turn.n_best[:1] and turn.n_best[0].text}\n  {found}\n  {meant}"
            )
        session.read("cancel")
    print(f"{right} of {len(rows)} {'synthetic spoken' if arguments.spoken else 'typed'} orders:")
    print(f"{100 * right / len(rows):.1f}")


if __name__ == "__main__":
    main()
