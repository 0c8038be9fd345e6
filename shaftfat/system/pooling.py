"""The pooled route: no single variant is chosen, and noisy parameters borrow from each other."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from shaftfat.arrays import Array
from shaftfat.system.model import Model
from shaftfat.transforms.averaging import average
from shaftfat.transforms.relation import replace_zero

POOLED = "pooled"


@dataclass(frozen=True)
class Steps:
    """What is done besides averaging. The benchmark turns each off to measure its worth."""

    weigh: bool = True
    shrink: bool = True
    follow: bool = True


_ALL = Steps()


@np.errstate(all="ignore")
def pooled_line(model: Model, at: Array, steps: Steps = _ALL) -> tuple[Array, Array]:
    """m and C (R, k), from the shrunken slope and the strength midway between the anchors."""
    fans, life = model.fans, np.log10(model.anchors).mean()
    own_slopes, m = _shrunken(model, fans.m, np.sqrt(model.uncertainty.slope), at, steps)
    lg_strength = fans.centre + (fans.lg_cycles(fans.centre) - life) / own_slopes
    estimated = model.own.lg_stress(life)
    error = np.log(10) * 10**estimated * model.strength_error(estimated)

    strengths = 10**lg_strength
    both = _averaged(model, strengths, error, np.concatenate([at, model.ratios]), steps)
    strength, residuals = both[: at.size], strengths - both[at.size :].T
    if steps.follow:
        # What the average misses beyond the series' errors is real, so interpolate it.
        share = _signal(residuals / error, len(model.fits) - 2)
        neighbours = np.column_stack([model.between(one, at) for one in np.eye(len(model.fits))])
        strength = strength + share * np.einsum("rs,ks->rk", neighbours, residuals)
    return m, life + m * np.log10(strength)


@np.errstate(all="ignore")
def pooled_scatter(model: Model, at: Array, steps: Steps = _ALL) -> tuple[Array, Array]:
    """s_lgNr, shrunken like the slope, and the series' mean s_m."""
    fans = model.fans
    typical = np.sqrt(np.mean(model.own.s_lgNr**2))
    error = typical * np.sqrt(model.uncertainty.log_scatter)
    _, s_lgNr = _shrunken(model, fans.s_lgNr, error, at, steps)
    return s_lgNr, np.broadcast_to(fans.s_m.mean(axis=1), s_lgNr.shape)


def _shrunken(model: Model, y: Array, error: Array, at: Array, steps: Steps) -> tuple[Array, Array]:
    """The series' values (k, n) and their trend (R, k), both drawn towards their common mean."""
    error = error.clip(1e-6)
    trend = _averaged(model, y, error, at, steps)
    if not steps.shrink:
        return y, trend
    common = np.average(y, axis=1, weights=error**-2.0 if steps.weigh else None)
    spread = y - common[:, None]
    share = _signal(spread / error, y.shape[1] - 3)
    return common[:, None] + share[:, None] * spread, common + share * (trend - common)


def _signal(standardised: Array, freedom: int) -> Array:
    """James and Stein's share of a spread that is not noise."""
    return np.maximum(1 - max(freedom, 1) / (standardised**2).sum(axis=1), 0.0)


def _averaged(model: Model, y: Array, error: Array, at: Array, steps: Steps) -> Array:
    if not steps.weigh:
        error = np.full_like(error, np.sqrt(np.mean(error**2)))
    zero = model.recipe.zero
    return average(replace_zero(model.ratios, zero), y, error, replace_zero(at, zero))
