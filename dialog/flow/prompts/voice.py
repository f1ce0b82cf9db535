"""Chooses among the wordings of a prompt."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field

from dialog.model.formulas.expressions import fill
from dialog.model.formulas.scope import Scope


@dataclass
class Voice:
    """Takes the wordings in turn, so that the same conversation always sounds the same."""

    positions: dict[str, int] = field(default_factory=dict)
    """Which wording comes next, by a checksum of them all."""

    def say(self, wordings: Sequence[str] | None, scope: Scope) -> str:
        """Return the next of these wordings, filled in."""
        if not wordings or len(wordings) == 1:
            return fill("".join(wordings or ()), scope)
        key = f"{zlib.crc32('|'.join(wordings).encode()):08x}"
        position = self.positions.get(key, 0) % len(wordings)
        self.positions[key] = position + 1
        return fill(wordings[position], scope)


def joined(*prompts: str) -> str:
    """Return prompts as one text, leaving out the empty ones."""
    return " ".join(filter(None, map(str.strip, prompts)))
