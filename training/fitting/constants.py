"""Finds the constants of the tuning modules, proposes other values, and writes them back."""

import ast
import importlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
PACKAGES = tuple(
    ".".join(file.parent.relative_to(ROOT).parts)
    for top in ("recognizer", "dialog")
    for file in sorted((ROOT / top).rglob("tuning.py"), key=lambda file: (len(file.parts), file))
)
"""Those that have a tuning module."""

Values = Mapping[str, float]
"""By full name, such as "dialog.REJECT_BELOW"."""

_STEP = 1.3
_WHOLE = {"Share": 1.0, "Cosine": 1.0, "Percent": 100.0}
"""Units with an upper end. Their odds are scaled, so that they never reach it."""


@dataclass(frozen=True)
class Constant:
    package: str
    name: str
    group: str
    """The comment above it."""
    unit: str
    value: float
    """An int if the unit is one."""
    line: int
    columns: tuple[int, int]

    @property
    def full_name(self) -> str:
        return f"{self.package}.{self.name}"

    def step(self, value: float, up: bool) -> float:
        """The next value in one direction. A zero, which turns something off, stays."""
        factor = _STEP if up else 1 / _STEP
        if isinstance(self.value, int):
            whole = round(value * factor)
            return value and (max(whole, value + 1) if up else max(min(whole, value - 1), 1))
        if top := _WHOLE.get(self.unit):
            scaled = _rounded(top * value * factor / (top - value + value * factor))
            return scaled if scaled < top else value
        return _rounded(value * factor)


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")


def _file(root: Path, package: str) -> Path:
    return root.joinpath(*package.split("."), "tuning.py")


def _constants_of(root: Path, package: str) -> Iterator[Constant]:
    source = _file(root, package).read_text("utf-8")
    lines, module = source.splitlines(), importlib.import_module(f"{package}.tuning")
    whole_units = {"int", *(name for name, alias in vars(module).items() if alias is int)}
    for node in ast.parse(source).body:
        match node:
            case ast.AnnAssign(ast.Name(name), ast.Name(unit), ast.expr() as written):
                try:
                    value = ast.literal_eval(written)
                except ValueError:  # It is derived from others.
                    continue
                if type(value) in (int, float):
                    comments = [line for line in lines[: node.lineno] if line.startswith("#")]
                    yield Constant(
                        package, name, "".join(comments[-1:]).strip("# ."), unit,
                        value if unit in whole_units else float(value),
                        written.lineno - 1, (written.col_offset, written.end_col_offset or 0),
                    )  # fmt: skip


def find_constants(root: Path = ROOT) -> list[Constant]:
    """Every annotated number, in the order of the files."""
    return [constant for package in PACKAGES for constant in _constants_of(root, package)]


def chosen(constants: Sequence[Constant], words: Sequence[str]) -> list[Constant]:
    """Each word is a name, a full name, a group or a package, in any case. None means all."""
    found: dict[Constant, None] = {}
    for word in words:
        matches = [
            c
            for c in constants
            if word.casefold() in map(str.casefold, (c.name, c.full_name, c.group, c.package))
        ]
        if not matches:
            raise SystemExit(f"{word!r} is no constant, group or package. --list shows them")
        found |= dict.fromkeys(matches)
    return list(found or constants)


def apply_values(values: Values) -> None:
    """For this process. Call it before other imports, as some defaults are bound at import."""
    for full_name, value in values.items():
        package, name = full_name.rsplit(".", 1)
        setattr(importlib.import_module(f"{package}.tuning"), name, value)


def write_values(values: Values, root: Path = ROOT) -> None:
    """Only the numbers change."""
    for package in PACKAGES:
        lines = _file(root, package).read_text("utf-8").splitlines(keepends=True)
        for constant in list(_constants_of(root, package)):
            if (value := values.get(constant.full_name, constant.value)) != constant.value:
                line, (start, end) = lines[constant.line], constant.columns
                lines[constant.line] = f"{line[:start]}{value!r}{line[end:]}"
        _file(root, package).write_text("".join(lines), "utf-8")
