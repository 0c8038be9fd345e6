"""A relation as the average of all sound variants, each counted by how well it fits."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from shaftfat.arrays import Array
from shaftfat.transforms.relation import evaluate
from shaftfat.transforms.search import Fault, Lines, Search, defined_variants, pieces
from shaftfat.transforms.terms import forward

_POINTS_AT_ONCE = 32


class WeightedSearch(Search):
    """Least squares in which each point counts by its standard error (n,), carried over to u."""

    def __init__(self, x: Array, y: Array, variants: Array, error: Array) -> None:
        super().__init__(x, y, variants)
        self.error = error[:, None]

    @cached_property
    @np.errstate(all="ignore")
    def lines(self) -> Lines:
        u, terms = self._us[self.u_term], np.arange(len(self._us))[:, None, None]
        moved = forward(terms, self._u_references[:, None], self.y + 1e-3 * self.error)
        weight = (moved - self._us) ** -2.0
        weight = (weight / weight.sum(axis=1, keepdims=True))[self.u_term]

        def mean(values: Array) -> Array:
            return (weight * values).sum(axis=1, keepdims=True)

        u_mean, v_mean = mean(u), mean(self.v)
        b = mean((u - u_mean) * (self.v - v_mean)) / mean((self.v - v_mean) ** 2)
        return self._lines(u_mean - b * v_mean, b)


@np.errstate(all="ignore")
def average(x: Array, y: Array, error: Array, at: Array) -> Array:
    """k relations y (k, n) on one x (n,), at other points (R,); the result is (R, k).

    A variant counts by its likelihood. Where even the best misses the points by more than their
    errors, the likelihood is tempered by that excess.
    """
    variants, parts = defined_variants(x[None]), []
    for _, _, piece in pieces(x[None], y):
        search = WeightedSearch(x[None], piece, variants, error)
        misfit = (((search.fitted - search.y) / search.error) ** 2).sum(axis=1)
        sound = np.isin(search.fault, (Fault.NONE, Fault.WORSE_THAN_LINE)) & np.isfinite(misfit)
        misfit = np.where(sound, misfit, np.inf)
        least = misfit.min(axis=0)
        excess = np.maximum(least / max(x.size - 2, 1), 1.0)
        weight = np.exp((least - misfit) / (2 * excess))[:, None]
        chunks = np.array_split(at[:, None], 1 + at.size // _POINTS_AT_ONCE)
        averaged = np.concatenate([_mean_at(search.lines, weight, chunk) for chunk in chunks])
        parts.append(np.where(search.constant, piece[:, 0], averaged))
    return np.concatenate(parts, axis=1)


def _mean_at(lines: Lines, weight: Array, at: Array) -> Array:
    values = evaluate(lines, at)
    weight = weight * np.isfinite(values)
    return (weight * np.nan_to_num(values)).sum(axis=0) / weight.sum(axis=0)
