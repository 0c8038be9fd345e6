"""A quantile curve of the random fatigue-limit model, with likelihood-ratio bounds."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from shaftfat.arrays import Array
from shaftfat.forms.estimate import Interval, Outline
from shaftfat.forms.limit_likelihood import log_survival
from shaftfat.forms.limit_region import Region
from shaftfat.forms.search import falling_root
from shaftfat.probability import z_of

# Bounds on life are sought within this many units of ln N of the typical tested life.
_LIFE_REACH = 25.0
# An upper edge this far above the highest tested stress, in ln σ, counts as open.
_OPEN = math.log(100)


@dataclass(frozen=True, eq=False)
class LimitCurve:
    point: Array
    region: Region
    survival: float = 0.5

    def at_survival(self, survival: float) -> LimitCurve:
        return replace(self, survival=survival)

    @property
    def outline(self) -> Outline:
        _, _, _, mu, s_gamma = self.point
        log_limit = self.region.surface.log_stress + mu + z_of(self.survival) * s_gamma
        return Outline((0.0, math.inf), math.exp(log_limit))

    def stress(self, cycles: Array) -> Array:
        surface = self.region.surface
        x = self._log_strength(self.point, np.log(cycles).ravel() - surface.log_life)
        return np.exp(x + surface.log_stress).reshape(cycles.shape)

    def cycles(self, stress: Array) -> Array:
        surface = self.region.surface
        x = np.log(stress).ravel() - surface.log_stress
        level, slope, s, _, _ = self.point
        shortest = level + slope * x - 9 * s
        excess = partial(self._excess, self.point, x)
        w = falling_root(excess, shortest, shortest + 18 * s - 40 * slope, halvings=40)
        life = np.exp(w + surface.log_life).reshape(stress.shape)
        return np.where(stress > self.outline.asymptote, life, np.inf)

    def stress_band(self, cycles: Array) -> tuple[Array, Array]:
        surface = self.region.surface
        lives = np.log(cycles).ravel() - surface.log_life
        edges = np.array([[self._edge(w, sign) for w in lives] for sign in (-1, 1)])
        lower, upper = np.exp(edges + surface.log_stress).reshape(2, *cycles.shape)
        return lower, upper

    def cycles_band(self, stress: float) -> Interval:
        """Each edge of the band falls with life, so it meets a stress at most once."""
        x = math.log(stress) - self.region.surface.log_stress
        life = float(self.cycles(np.asarray(stress)))
        start = min(math.log(life) - self.region.surface.log_life, _LIFE_REACH) if life else 0.0
        return self._life_on_edge(x, -1, start), self._life_on_edge(x, 1, start)

    def _life_on_edge(self, x: float, sign: int, start: float) -> float:
        from scipy.optimize import brentq

        def gap(w: float) -> float:
            return float(np.minimum(sign * (self._edge(w, sign) - x), _OPEN))

        inside = start
        if start == _LIFE_REACH and (sign > 0 or gap(start) < 0):
            return math.inf
        for distance in (0.5, 2.0, 8.0, 2 * _LIFE_REACH):
            outside = start + sign * distance
            value = gap(outside)
            if math.isnan(value):
                return math.nan
            if value < 0:
                try:
                    w = brentq(gap, inside, outside, xtol=1e-4)
                except ValueError:
                    return math.nan
                return math.exp(w + self.region.surface.log_life)
            inside = outside
        return math.inf if sign > 0 else 0.0

    def _edge(self, w: float, sign: int) -> float:
        life = np.array([w])

        def strength(point: Array) -> tuple[float, Array]:
            x = self._log_strength(point, life)
            gradient = log_survival(point, x, life)[1][:, 0]
            return float(x[0]), -gradient / _by_stress(point, gradient)

        point = self.region.extreme(strength, sign, _OPEN if sign > 0 else math.inf)
        edge = math.nan if point is None else strength(point)[0]
        return math.inf if sign > 0 and edge > _OPEN else edge

    def _excess(self, point: Array, x: Array, w: Array) -> Array:
        return log_survival(point, x, w)[0] - math.log(self.survival)

    def _log_strength(self, point: Array, w: Array) -> Array:
        """Strength at a life is γ plus a second lognormal term, which brackets its quantile."""
        level, slope, s, mu, s_gamma = point

        def both_at(survival: float) -> Array:
            z = z_of(survival)
            return np.logaddexp(mu + z * s_gamma, (w - level - z * s) / slope)

        low, high = both_at((1 + self.survival) / 2), both_at(self.survival / 2)
        x = both_at(self.survival)
        for _ in range(60):
            value, gradient = log_survival(point, x, w)
            excess = value - math.log(self.survival)
            low, high = np.where(excess > 0, x, low), np.where(excess > 0, high, x)
            newton = x - excess / _by_stress(point, gradient)
            before, x = x, np.where((newton >= low) & (newton <= high), newton, (low + high) / 2)
            if np.all(np.abs(x - before) < 1e-9):
                break
        return x


def _by_stress(point: Array, gradient: Array) -> Array:
    """The derivative by ln σ: raising it is the same as lowering μ and moving the level."""
    return np.asarray(point[1] * gradient[0] - gradient[3])
