"""Each row of coverage rests on 405 simulated campaigns of 5 × 20 specimens with s = 0.15, drawn
from nine shapes of strength against ratio and three trends of the slope. One ratio and one stress
are drawn at random for each, and the 95 % lower bound on the P = 0.99 life, from 500 replicates, is
compared with the truth. With batch effects every series, and the part in service, is shifted at
random by 0.1 in lg N. The bound is cautious: it covers more often than it promises, because five
series cannot prove that the relations' misfit is small.

The same bound is tried on the endurance limit in a hard case: only one level of each series
straddles it, and it scatters twice as much as the line (s_lgR = 0.04). The life of one series of 20
is tried 2,000 times at three stresses.

On the real campaigns each interior series is left out, and its failures are compared with the
P = 0.9, 95 % bound of the others. The p-value is tried on 2,000 sets of normal noise.
"""

import numpy as np
from joblib import Parallel, delayed

import shaftfat
from benchmarks.campaigns import (
    REAL,
    STOPPING,
    TOP,
    bound_margin,
    left_out_failures_below_bound,
    limit_is_bounded,
    series_is_bounded,
)
from benchmarks.harness import REFERENCE_DATA, Result

TITLE = "Confidence bounds and p-values"

_CAMPAIGNS = 405
_FURTHER = {
    "a fan with s_m = 0.5": {"opening": 0.5},
    "batch effects": {"batch": 0.1},
    "the pooled route": {"route": "pooled"},
}


def _coverage():
    for name, conditions in {**STOPPING, **_FURTHER}.items():
        margins = _outcomes(bound_margin, **conditions)
        distance, widest = np.median(np.abs(margins)), 0.3 if name in STOPPING else None
        yield Result(
            f"With {name}: bounds below the truth", 100 * np.mean(margins > 0), "%", at_least=93
        )
        yield Result(f"With {name}: median distance in lg N", distance, "", at_most=widest)


def _outcomes(check, *arguments, trials=_CAMPAIGNS, **conditions):
    tasks = (delayed(check)(index, 500, *arguments, **conditions) for index in range(trials))
    return np.array(Parallel(n_jobs=-1)(tasks))


def _limits_and_single_series():
    for whose, alone in (("a system", False), ("one series", True)):
        below, what = _outcomes(limit_is_bounded, 0.04, alone), f"The limit of {whose}"
        yield Result(f"{what}: none is assured", 100 * np.isnan(below).mean(), "%")
        yield Result(f"{what}: other bounds below the truth", 100 * np.nanmean(below), "%")
    for opening in (0.0, 0.8):
        what = f"One series with s_m = {opening:g}: bounds below the truth, at the worst stress"
        yield Result(
            what, 100 * _outcomes(series_is_bounded, opening, trials=2000).mean(axis=0).min(), "%"
        )


def _real():
    for name in REAL:
        below = left_out_failures_below_bound(
            shaftfat.read_specimens(REFERENCE_DATA / f"public/{name}.csv")
        )
        yield Result(
            f"{name}: of {below.size} failures, below the bound",
            100 * below.mean(),
            "%",
            at_most=10,
        )


def _noise():
    for points, zero in ((4, None), (5, None), (5, 1e-4), (8, None)):
        noise = np.random.default_rng(0).normal(300, 20, (2000, points))
        p_values = shaftfat.scan(np.linspace(0, TOP, points), noise, zero=zero).p_value(jobs=-1)
        what = f"Noise on {points} points{', `--zero 1e-4`' if zero else ''}: p below 0.05"
        yield Result(what, 100 * np.mean(p_values < 0.05), "%", at_most=7)


def measure():
    return [*_coverage(), *_limits_and_single_series(), *_real(), *_noise()]
