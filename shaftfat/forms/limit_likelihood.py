"""The likelihood of the random fatigue-limit model, with its gradient.

ln N = level + slope·ln(σ − γ) + s·ε, where ε and z = (ln γ − μ)/s_γ are standard normal.
A point is (level, slope, s, μ, s_γ); x is ln σ and w is ln N.

Each specimen needs an integral over its unknown limit, taken in d = ln(σ/γ) > 0. The integrand
is a product of two bells, one in z and one in ε, and either may be far narrower than the other.
So the Gauss–Legendre panels are cut at fixed multiples of *both* standard deviations.
"""

import math

import numpy as np

from shaftfat.arrays import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2
_CUTS = np.array([-9.0, -5.6, -2.8, 0.0, 2.8, 5.6, 9.0])
_TAIL = 20.0
_LOG_ROOT_2PI = 0.5 * math.log(2 * math.pi)


@np.errstate(divide="ignore")
def log_density(point: Array, x: Array, w: Array) -> tuple[Array, Array]:
    """ln f(w) of each failure, and its gradient, of shape (5, n)."""
    _, _, s, _, s_gamma = point
    weight, z, t, error = _nodes(point, x, w)
    z_squared, error_squared = z * z, error * error
    exponent = np.where(weight > 0, -0.5 * (z_squared + error_squared), -np.inf)
    peak = exponent.max(axis=1)
    mass = weight * np.exp(np.maximum(exponent - peak[:, None], -600))
    total = mass.sum(axis=1)
    gradient = [
        np.vecdot(mass, error) / s,
        np.vecdot(mass, error * t) / s,
        (np.vecdot(mass, error_squared) - total) / s,
        np.vecdot(mass, z) / s_gamma,
        (np.vecdot(mass, z_squared) - total) / s_gamma,
    ]
    return peak + np.log(total / s) - 2 * _LOG_ROOT_2PI, np.array(gradient) / total


@np.errstate(divide="ignore")
def log_survival(point: Array, x: Array, w: Array) -> tuple[Array, Array]:
    """ln P(life > w) of each run-out, and its gradient, of shape (5, n)."""
    from scipy.special import log_ndtr

    _, _, s, mu, s_gamma = point
    weight, z, t, error = _nodes(point, x, w)
    log_bell = np.log(weight) - 0.5 * z * z - _LOG_ROOT_2PI
    log_mass = log_bell + log_ndtr(-error)
    # A specimen whose limit lies above its stress never fails.
    edge = (x - mu) / s_gamma
    log_immune = log_ndtr(-edge)
    peak = np.maximum(log_mass.max(axis=1), log_immune)
    mass = np.exp(log_mass - peak[:, None])
    total = mass.sum(axis=1) + np.exp(log_immune - peak)
    hazard = np.exp(log_bell - 0.5 * error * error - _LOG_ROOT_2PI - peak[:, None]) / s
    at_edge = np.exp(-0.5 * edge * edge - _LOG_ROOT_2PI - peak)
    gradient = [
        hazard.sum(axis=1),
        np.vecdot(hazard, t),
        np.vecdot(hazard, error),
        (np.vecdot(mass, z) + at_edge) / s_gamma,
        (np.vecdot(mass, z * z - 1) + edge * at_edge) / s_gamma,
    ]
    return peak + np.log(total), np.array(gradient) / total


def _nodes(point: Array, x: Array, w: Array) -> tuple[Array, Array, Array, Array]:
    """Weights in z, and z, ln(σ − γ) and ε at the nodes: one row for each specimen."""
    level, slope, s, mu, s_gamma = point
    x, w = x[:, None], w[:, None]
    # ε is logarithmic in d, so a panel must not span too large a ratio of σ − γ.
    pieces = min(math.ceil(18 * s / -slope / 1.5), 48)
    error_cuts = _CUTS if pieces <= 5 else np.linspace(-9, 9, max(pieces, 7) + 1)
    excess = np.minimum((w - level - s * error_cuts) / slope - x, 0)
    last = np.maximum(x - mu, 0) + _TAIL * s_gamma
    # A wide limit makes long panels, over which ε still bends.
    bends = np.broadcast_to(
        [0.1, 0.5, 2.0] if s_gamma > 0.15 else [], (x.size, 3 * (s_gamma > 0.15))
    )
    cuts = np.hstack([0 * x, x - mu - s_gamma * _CUTS, -np.log1p(-np.exp(excess)), bends, last])
    cuts = np.sort(np.clip(cuts, 1e-300, last), axis=1)
    widths = np.diff(cuts, axis=1)[:, :, None]
    d = (cuts[:, :-1, None] + widths * _NODES).reshape(x.size, -1)
    weight = (widths * (_WEIGHTS / s_gamma)).reshape(x.size, -1)
    t = x + np.log(-np.expm1(-d))
    return weight, (x - mu - d) / s_gamma, t, (w - level - slope * t) / s
