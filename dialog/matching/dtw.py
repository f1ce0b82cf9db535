"""Dynamic time warping over a table of costs."""

import math

import numpy as np


def warp(costs: np.ndarray) -> tuple[float, list[tuple[int, int]]]:
    """The cheapest monotonic path from corner to corner, and its cost."""
    totals = [[0.0] + [math.inf] * costs.shape[1]]  # With a margin above and to the left.
    for steps in costs.tolist():
        above, here = totals[-1], [math.inf]
        for column, step in enumerate(steps):
            here.append(step + min(above[column], above[column + 1], here[column]))
        totals.append(here)
    path, (row, column) = [], costs.shape
    while row and column:
        path.append((row - 1, column - 1))
        before = (row - 1, column - 1), (row - 1, column), (row, column - 1)
        row, column = min(before, key=lambda cell: totals[cell[0]][cell[1]])
    return totals[-1][-1], path[::-1]
