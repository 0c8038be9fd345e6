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
