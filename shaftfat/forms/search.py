"""Searches in one variable that work on whole arrays at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from shaftfat.arrays import Array


def falling_root(
    function: Callable[[Array], Array], low: ArrayLike, high: ArrayLike, halvings: int = 60
) -> Array:
    """Where a function that is positive at `low` and not at `high` changes sign."""
    low, high = np.broadcast_arrays(np.asarray(low, float), np.asarray(high, float))
    above, below = function(low), function(high)
    for _ in range(halvings):
        middle = (low + high) / 2
        value = function(middle)
        before = value > 0
        low, above = np.where(before, middle, low), np.where(before, value, above)
        high, below = np.where(before, high, middle), np.where(before, below, value)
    share = np.clip(np.nan_to_num(above / (above - below), nan=0.5), 0, 1)
    return np.asarray(low + share * (high - low))


def lowest(function: Callable[[Array], Array], low: float, high: float) -> float:
    """The global minimum on a grid, closed in on by finer grids. An end is returned exactly."""
    grid = np.linspace(low, high, 129)
    for _ in range(8):
        best = int(np.argmin(np.nan_to_num(function(grid), nan=np.inf)))
        found = float(grid[best])
        grid = np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, grid.size - 1)], 17)
    return found
