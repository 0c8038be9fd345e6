"""The one least-squares solver of the curve forms, with Student's band around its fit."""

import math
from dataclasses import dataclass

import numpy as np

from shaftfat.arrays import Array
from shaftfat.errors import ShaftfatError


@dataclass(frozen=True, eq=False)
class LeastSquares:
    """`factor` @ `factor`.T is the inverse of XᵀX; `freedom` is that of the residual variance."""

    coefficients: Array
    factor: Array
    residual_sum: float
    freedom: int

    def reach(self, confidence: float) -> float:
        """t·s: the half-width of the band at unit leverage."""
        return student(confidence, self.freedom) * math.sqrt(self.residual_sum / self.freedom)

    def half_width(self, rows: Array, confidence: float) -> Array:
        """Half the width of the two-sided band of the mean response at rows of the design."""
        return self.reach(confidence) * np.linalg.norm(rows @ self.factor, axis=-1)


def least_squares(design: Array, response: Array, searched: int = 0) -> LeastSquares:
    """Fit by SVD. `searched` counts parameters that were already chosen on the same data."""
    rows, columns = design.shape
    require_failures(rows, columns + searched)
    # Equal columns keep N² and 1 comparable, whatever the unit of N.
    scale = np.abs(design).max(axis=0)
    if not math.isfinite(scale.sum() + response.sum()) or not scale.all():
        raise ShaftfatError("Its change of variable overflows on these data.")
    left, singular, right = np.linalg.svd(design / scale, full_matrices=False)
    if singular[-1] < 1e-12 * singular[0]:
        raise ShaftfatError(f"The failures are too alike to settle {columns} coefficients.")
    factor = right.T / singular / scale[:, None]
    coefficients = factor @ (response @ left)
    residuals = response - design @ coefficients
    freedom = rows - columns - searched
    return LeastSquares(coefficients, factor, float(residuals @ residuals), freedom)


def require_failures(failures: int, parameters: int) -> None:
    if failures <= parameters:
        raise ShaftfatError(f"It needs at least {parameters + 1} failures, and has {failures}.")


def straight_lines(x: Array, y: Array) -> tuple[Array, Array]:
    """Slopes and fitted values of y on x along the last axis, for searches over many lines."""
    count = x.shape[-1]
    centred = x - x.sum(axis=-1, keepdims=True) / count
    mean = y.sum(axis=-1, keepdims=True) / count
    slope = np.vecdot(centred, y - mean) / np.vecdot(centred, centred)
    return slope, mean + slope[..., None] * centred


def correlation(x: Array, y: Array) -> float:
    dx, dy = x - x.sum() / x.size, y - y.sum() / y.size
    return float(dx @ dy / np.sqrt((dx @ dx) * (dy @ dy)))


def student(confidence: float, freedom: int) -> float:
    """The two-sided quantile of Student's t."""
    from scipy.special import stdtrit

    return float(stdtrit(freedom, (1 + confidence) / 2))
