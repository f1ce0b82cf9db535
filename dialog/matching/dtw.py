"""Dynamic time warping over a table of costs, by dtaidistance."""

from typing import Any

import numpy as np
from dtaidistance import dtw, innerdistance


class _Lookup(innerdistance.CustomInnerDist):  # type: ignore[misc]
    """dtaidistance compares points. Ours carry their own row of costs, or their column's number."""

    @staticmethod
    def inner_dist(row: np.ndarray, column: np.ndarray) -> float:
        return float(row[int(column[0])])

    @staticmethod
    def result(cost: Any) -> Any:
        return cost

    inner_val = result


def warp(costs: np.ndarray) -> tuple[float, list[tuple[int, int]]]:
    """The cheapest monotonic path from corner to corner, and its cost."""
    columns = np.arange(costs.shape[1], dtype=float)[:, None]
    path, cost = dtw.warping_path(costs, columns, include_distance=True, inner_dist=_Lookup)
    return float(cost), path
