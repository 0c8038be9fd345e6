"""Newton's method on the three normal equations of the shifted Weibull curve.

The curve is written σ = level + slope·(1 − e^(−rate·x))/rate, with x the centred ln N and
rate = 1/m. It is the same curve as in m, C and A, but stays regular as A → −∞.
"""

from typing import Any

import numpy as np

from shaftfat.arrays import Array
from shaftfat.forms.least_squares import straight_lines

_MAX_STEPS = 200


def bent_line(x: Array, rate: Any, order: int = 0) -> Array:
    """(1 − e^(−rate·x))/rate, or its derivative of some order in the rate, exact near zero."""
    from scipy.special import exprel, hyp1f1

    if order == 0:
        return np.asarray(x * exprel(-rate * x))
    return np.asarray(x * (-x) ** order * hyp1f1(order + 1, order + 2, -rate * x) / (order + 1))


def jacobian(x: Array, point: Array) -> Array:
    """The derivatives of σ by level, slope and rate."""
    _, slope, rate = point
    return np.stack([np.ones_like(x), bent_line(x, rate), slope * bent_line(x, rate, 1)], axis=-1)


def newton(x: Array, stress: Array) -> tuple[Array | None, int]:
    """Level, slope and rate, or None without convergence; and the number of steps taken."""

    def residuals(at: Array) -> Array:
        return at[0] + at[1] * bent_line(x, at[2]) - stress

    # Start from the plain power law, A = 0.
    exponent = float(straight_lines(x, np.log(stress))[0])
    level = np.exp(np.log(stress).mean())
    point = np.array([level, level * exponent, -exponent])
    total = np.sum((stress - stress.mean()) ** 2)
    for count in range(1, _MAX_STEPS + 1):
        error, first = residuals(point), jacobian(x, point)
        gradient, hessian = error @ first, first.T @ first
        size = np.sqrt(np.diag(hessian))
        mixed = error @ bent_line(x, point[2], 1)
        hessian[1:, 1:] += [[0, mixed], [mixed, point[1] * error @ bent_line(x, point[2], 2)]]
        # Safeguards: curvature taken as positive, so that the step descends, and halving.
        curvatures, axes = np.linalg.eigh(hessian / np.outer(size, size))
        step = -axes @ (gradient / size @ axes / np.maximum(np.abs(curvatures), 1e-12)) / size
        if -gradient @ step < 1e-13 * total:
            return point + step, count
        for share in 0.5 ** np.arange(40):
            if np.sum(residuals(point + share * step) ** 2) < error @ error:
                point = point + share * step
                break
        else:
            break
    return None, count
