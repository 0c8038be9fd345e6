"""Inference on a least-squares line, after ASTM E739."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from shaftfat.arrays import Array
from shaftfat.series.specimens import Series


@dataclass(frozen=True)
class LackOfFit:
    """F compares the misfit of the level means with the scatter within levels, at 5 %."""

    F: float
    critical: float
    p_value: float
    linear: bool


def _regression(series: Series) -> Any:
    from statsmodels.regression.linear_model import OLS

    x = np.log10(series.stress[~series.runout])
    return OLS(np.log10(series.cycles[~series.runout]), _design(x)).fit()


def _design(x: Array) -> Array:
    return np.column_stack([np.ones(x.size), x.ravel()])


def band(series: Series, lg_stress: Array, confidence: float) -> tuple[Array, Array]:
    """Working and Hotelling's band, in lg N."""
    from scipy.special import fdtri

    regression = _regression(series)
    prediction = regression.get_prediction(_design(lg_stress))
    half = np.sqrt(2 * fdtri(2, regression.df_resid, confidence)) * prediction.se_mean
    mean, half = prediction.predicted_mean.reshape(lg_stress.shape), half.reshape(lg_stress.shape)
    return mean - half, mean + half


def lack_of_fit(series: Series) -> LackOfFit | None:
    """None without three levels and some scatter within them."""
    from scipy.special import fdtrc, fdtri

    failed = ~series.runout
    labels = series.stress if series.level is None else series.level
    _, level, counts = np.unique(labels[failed], return_inverse=True, return_counts=True)
    y = np.log10(series.cycles[failed])
    means = np.bincount(level, y) / counts
    within = ((y - means[level]) ** 2).sum()
    if len(counts) < 3 or within < 1e-20:
        return None
    on_line = np.bincount(level, _regression(series).fittedvalues) / counts
    freedom = len(counts) - 2, len(y) - len(counts)
    F = float((counts * (on_line - means) ** 2).sum() / freedom[0] / (within / freedom[1]))
    critical = float(fdtri(*freedom, 0.95))
    return LackOfFit(F, critical, float(fdtrc(*freedom, F)), critical >= F)


def stray_failure(series: Series) -> tuple[float, float] | None:
    """The stress and life of a failure that the line through the others cannot explain.

    It misses that line by a factor of five, and by Bonferroni's test at 0.2 %.
    """
    from scipy.special import stdtrit

    stress, cycles = series.stress[~series.runout], series.cycles[~series.runout]
    if stress.size < 6:
        return None
    x, y = (values - values.mean() for values in np.log10([stress, cycles]))
    residual = y - x * (x @ y) / (x @ x)
    kept = (1 - 1 / x.size - x**2 / (x @ x)).clip(1e-9)  # one less the leverage
    others = ((residual @ residual - residual**2 / kept) / (x.size - 3)).clip(1e-12)
    t = np.abs(residual) / np.sqrt(kept * others) * (np.abs(residual) / kept > 0.7) * (kept > 1e-9)
    if t.max() < -stdtrit(x.size - 3, 0.001 / x.size):
        return None
    return float(stress[t.argmax()]), float(cycles[t.argmax()])
