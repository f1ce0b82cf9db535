"""Cuts every benchmark set into a fixed part to tune on and a fixed part to report on.

Real speech is cut by speaker, and by recording where a set names no speakers. Synthetic speech
and typed text are cut by their text, since a half of four voices would stand for nobody.
"""

import argparse
import hashlib
from collections.abc import Callable, Iterable
from typing import Literal, TypeVar

Part = Literal["tuning", "reporting"]
Selection = Literal["tuning", "reporting", "all"]

T = TypeVar("T")


def part_of(key: str) -> Part:
    """Even halves, the same on every machine. A key keeps its part when its set grows."""
    # Changing this hash would report on what was tuned on.
    return "reporting" if hashlib.sha256(key.encode()).digest()[0] % 2 else "tuning"


def in_part(things: Iterable[T], part: Selection, key: Callable[[T], str] = str) -> list[T]:
    return [thing for thing in things if part == "all" or part_of(key(thing)) == part]


def add_part_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--part",
        choices=("tuning", "reporting", "all"),
        default="reporting",
        help="which part of each set to use (default: reporting)",
    )
