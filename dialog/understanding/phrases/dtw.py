"""Dynamic time warping over a table of costs, by dtaidistance.

Importing that package takes longer than a match, so import this module only when it is needed.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from dtaidistance import dtw, innerdistance


def warp(costs: Sequence[Sequence[float]]) -> tuple[float, list[tuple[int, int]]]:
    """Return the cost and the cells of the cheapest monotonic path from corner to corner."""

    class CostFromTable(innerdistance.CustomInnerDist):  # type: ignore[misc]
        """Words have no coordinates, so the two series are the numbers of the rows and columns."""

        @staticmethod
        def inner_dist(row: float, column: float) -> float:
            return costs[int(row)][int(column)]

        @staticmethod
        def result(total: Any) -> Any:
            """Costs add up as they are, where the default would square them and take the root."""
            return total

        inner_val = result

    rows, columns = np.arange(len(costs), dtype=float), np.arange(len(costs[0]), dtype=float)
    path, cost = dtw.warping_path(rows, columns, include_distance=True, inner_dist=CostFromTable)
    return float(cost), path
