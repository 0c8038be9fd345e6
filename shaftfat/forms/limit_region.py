"""The likelihood surface of one series: its summit, and how far a quantity can go below it."""

import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from statistics import NormalDist
from typing import Any

import numpy as np

from shaftfat.arrays import Array
from shaftfat.forms.limit_likelihood import log_density, log_survival
from shaftfat.series.specimens import Series

# A value and its gradient at a point (level, slope, s, μ, s_γ).
Smooth = Callable[[Array], tuple[float, Array]]

_ROUNDS = 25


@dataclass(frozen=True, eq=False)
class Summit:
    point: Array
    loglik: float
    converged: bool


class Surface:
    """Stress is counted in the highest stress and life in a typical life, so no unit matters."""

    def __init__(self, series: Series) -> None:
        broke = ~series.runout
        self.log_stress = math.log(series.stress.max())
        self.log_life = float(np.log(series.cycles[broke]).mean())
        rows = np.column_stack(
            [np.log(series.stress) - self.log_stress, np.log(series.cycles) - self.log_life]
        )
        self.failures = rows[broke]
        self._groups = [
            (term, *np.unique(rows[chosen], axis=0, return_counts=True))
            for term, chosen in ((log_density, broke), (log_survival, ~broke))
            if chosen.any()
        ]
        self.stress_span, life_span = np.ptp(self.failures, axis=0)
        steep, lowest_stress = life_span / self.stress_span, self.failures[:, 0].min()
        # The likelihood can be unbounded at zero scatter, so both scatters have a floor.
        self.lower = np.array(
            [-np.inf, -50 * steep, 2e-4 * life_span, lowest_stress - 7, 2e-4 * self.stress_span]
        )
        self.upper = np.array([np.inf, -1e-3 * steep, 5 * life_span, 1.0, 2.0])

    def loglik(self, point: Array) -> tuple[float, Array]:
        value, gradient = 0.0, np.zeros(5)
        for term, rows, counts in self._groups:
            values, gradients = term(point, *rows.T)
            value, gradient = value + float(values @ counts), gradient + gradients @ counts
        return value, gradient

    def on_bounds(self, point: Array) -> tuple[Array, Array]:
        """Which coordinates rest on their lower bounds, and which on their upper."""
        return np.isclose(point, self.lower, 1e-3, 0), np.isclose(point, self.upper, 1e-3, 0)

    def axes(self, point: Array) -> Array:
        """Columns that each change the log-likelihood by about one, from the specimens' scores."""
        typical = np.array([5, 2 * abs(point[1]), point[2] + 0.2, 1.0, point[4] + 0.1])
        information = np.diag(typical**-2.0)
        for term, rows, counts in self._groups:
            scores = term(point, *rows.T)[1]
            information += (scores * counts) @ scores.T
        return np.linalg.inv(np.linalg.cholesky(information)).T

    def climb(self, start: Array, straight: bool = False) -> Summit:
        """The local maximum from a start. `straight` holds μ and s_γ, for a line with no limit."""
        lower, upper = self.lower.copy(), self.upper.copy()
        if straight:
            lower[3:] = upper[3:] = start[3:]
        point = np.clip(start, lower, upper)
        value = self.loglik(point)[0]
        # Fresh axes at each round: a summit is one from which a restart gains nothing.
        for _ in range(6):
            reached, _ = _maximise(self.loglik, point, self.axes(point), lower, upper)
            gain = self.loglik(reached)[0] - value
            if gain > 0:
                point, value = reached, value + gain
            if abs(gain) < 1e-6:
                return Summit(point, value, True)
            if not gain > 0:
                break
        return Summit(point, value, False)


def _maximise(
    goal: Smooth,
    start: Array,
    axes: Array,
    lower: Array,
    upper: Array,
    keep: Smooth | None = None,
    reach: float | None = None,
) -> tuple[Array, bool]:
    """Maximise within the bounds, with `keep` at or above zero, up to `reach` along `axes`."""
    from scipy.optimize import minimize

    def point_at(step: Array) -> Array:
        return np.clip(start + axes @ step, lower, upper)

    def along(function: Smooth, sign: float) -> tuple[Any, Any]:
        seen: dict[bytes, tuple[float, Array]] = {}

        def both(step: Array) -> tuple[float, Array]:
            key = step.tobytes()
            if key not in seen:
                value, gradient = function(point_at(step))
                seen[key] = sign * value, sign * gradient @ axes
            return seen[key]

        return (lambda step: both(step)[0]), (lambda step: both(step)[1].copy())

    # Each bound is a row of unit length, so that all are met to the same precision.
    lengths = np.tile(np.linalg.norm(axes[1:], axis=1), 2)
    rows = np.vstack([axes[1:], -axes[1:]]) / lengths[:, None]
    room = np.concatenate([(start - lower)[1:], (upper - start)[1:]]) / lengths
    constraints = [{"type": "ineq", "fun": lambda step: room + rows @ step, "jac": lambda _: rows}]
    if keep is not None:
        value, gradient = along(keep, 1)
        constraints.append({"type": "ineq", "fun": value, "jac": gradient})
    value, gradient = along(goal, -1)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        result = minimize(
            value,
            np.zeros(5),
            jac=gradient,
            method="SLSQP",
            bounds=[(-reach, reach)] * 5 if reach else None,
            constraints=constraints,
            options={"maxiter": 30, "ftol": 1e-5} if keep else {"maxiter": 100, "ftol": 1e-9},
        )
    return point_at(result.x), bool(result.success)


class Region:
    """The points that a likelihood-ratio test with one degree of freedom does not reject.

    The extremes of a quantity over the region are the ends of its profile interval.
    """

    def __init__(self, surface: Surface, summits: Sequence[Summit], confidence: float) -> None:
        self.surface = surface
        self.radius = NormalDist().inv_cdf((1 + confidence) / 2)
        self.floor = summits[0].loglik - self.radius**2 / 2
        self.starts: list[tuple[Array, Array]] = []
        heights: list[float] = []
        for summit in summits:
            if summit.loglik > self.floor and all(abs(summit.loglik - h) > 1e-4 for h in heights):
                heights.append(summit.loglik)
                self.starts.append((summit.point, surface.axes(summit.point)))

    def extreme(self, quantity: Smooth, sign: int, enough: float = math.inf) -> Array | None:
        """The point where the quantity is largest (+1) or least (−1); None if the search fails.

        The search ends early at any point where sign × quantity exceeds `enough`.
        """
        found = [self._push(quantity, sign, enough, *start) for start in self.starts]
        reached = [point for point in found if point is not None]
        return max(reached, key=lambda point: sign * quantity(point)[0], default=None)

    def _push(
        self, quantity: Smooth, sign: int, enough: float, origin: Array, axes: Array
    ) -> Array | None:
        surface = self.surface

        def margin(point: Array) -> tuple[float, Array]:
            value, gradient = surface.loglik(point)
            return value - self.floor, gradient

        # At a summit the margin has no slope to steer by, so start towards Wald's end.
        direction = quantity(origin)[1] @ axes
        length = float(np.linalg.norm(direction))
        if not 0 < length < math.inf:
            return None
        step = sign * self.radius * axes @ direction / length
        for share in 0.5 ** np.arange(20):
            point = np.clip(origin + share * step, surface.lower, surface.upper)
            if margin(point)[0] > -0.5:
                break
        # The region can be a long, bent ridge, off which a free search leaps. So each round has
        # a reach, which grows while rounds succeed, and axes that follow the ridge.
        reach = 2 * self.radius
        for _ in range(_ROUNDS):
            length = float(np.linalg.norm(quantity(point)[1] @ axes))
            goal = partial(_scaled, quantity, sign / length)
            trial, done = _maximise(goal, point, axes, surface.lower, surface.upper, margin, reach)
            if not margin(trial)[0] > -0.5:
                reach /= 4
                continue
            travelled = np.abs(np.linalg.solve(axes, trial - point)).max()
            # On a flat ridge the solver can wander on after the quantity has stopped moving.
            gain = abs(goal(trial)[0] - goal(point)[0])
            stalled = gain < 1e-5 and abs(margin(trial)[0]) < 1e-3 and reach > 1
            settled = (done and travelled < 0.99 * reach) or stalled
            if margin(trial)[0] > -1e-3 and (settled or sign * quantity(trial)[0] > enough):
                return trial
            point, axes, reach = trial, surface.axes(trial), 2 * reach if done else reach
        return None


def _scaled(function: Smooth, factor: float, point: Array) -> tuple[float, Array]:
    value, gradient = function(point)
    return factor * value, factor * gradient
