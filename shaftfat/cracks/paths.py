"""Plane geometry of crack paths. A path is an array of complex points, x + iy."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from shaftfat.arrays import Array

# Two cracks have met when the gap is below this share of the longer one's half-length.
MEETING_GAP = 0.01
_STRAIGHT = 1e-7


def straight_path(x: float, y: float, half_length: float, degrees: float) -> Array:
    return complex(x, y) + half_length * np.exp(1j * np.radians(degrees)) * np.array([-1, 1])


def arc_lengths(path: Array) -> Array:
    return np.concatenate([[0], np.cumsum(np.abs(np.diff(path)))])


def half_lengths(paths: Sequence[Array]) -> Array:
    return np.array([arc_lengths(path)[-1] / 2 for path in paths])


def distances(points: Array, paths: Sequence[Array]) -> Array:
    """From each point to the nearest of the paths; unlimited if there is none."""
    nearest = np.full(len(points), np.inf)
    for path in paths:
        offset, chords = points[:, None] - path[:-1], np.diff(path)
        foot = np.clip((offset / chords).real, 0, 1) * chords
        nearest = np.minimum(nearest, np.abs(offset - foot).min(axis=1))
    return nearest


def tip_gaps(paths: Sequence[Array]) -> Array:
    """From each tip to the nearest other crack."""
    return np.concatenate(
        [distances(path[[0, -1]], [*paths[:i], *paths[i + 1 :]]) for i, path in enumerate(paths)]
    )


def meeting_pair(paths: Sequence[Array]) -> tuple[int, int] | None:
    """The first two cracks that cross or have met."""
    sizes = half_lengths(paths)
    for (i, one), (j, other) in combinations(enumerate(paths), 2):
        gap = min(distances(one[[0, -1]], [other]).min(), distances(other[[0, -1]], [one]).min())
        crossed = (_straddles(one, other) & _straddles(other, one).T).any()
        if crossed or gap < MEETING_GAP * max(sizes[i], sizes[j]):
            return i, j
    return None


def extended(paths: Sequence[Array], advances: Array, turns: Array) -> list[Array]:
    """The paths after each tip has turned anticlockwise and moved on."""
    grown = []
    for index, path in enumerate(paths):
        for tip in (2 * index, 2 * index + 1):
            path = path[::-1]
            if advances[tip] > 0:
                heading = np.angle(path[-1] - path[-2]) + turns[tip]
                # A tip that runs straight lengthens its last piece, which keeps the mesh small.
                kept = path if abs(turns[tip]) > _STRAIGHT else path[:-1]
                path = np.append(kept, path[-1] + advances[tip] * np.exp(1j * heading))
        grown.append(path)
    return grown


def _straddles(one: Array, other: Array) -> Array:
    """Whether each piece of `other` (columns) crosses the line of each piece of `one` (rows)."""
    side = ((other - one[:-1, None]) / np.diff(one)[:, None]).imag
    # Collinear pieces lie on either side by rounding alone.
    return side[:, :-1] * side[:, 1:] < -1e-12
