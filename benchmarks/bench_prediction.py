"""The simulated error is that of the predicted lg N at a random ratio and stress, over 1,080
campaigns with s = 0.15 from the same shapes of truth. Half have 5 × 20 specimens; half are uneven,
with 30, 8, 15, 8 and 30. The pooled route averages the variants, weighs the series by their
standard errors, shrinks slopes and scatters towards a common value, and follows the residuals that
the errors cannot explain. The rows below it turn those steps off.

The real error is that of `validate`: the RMS in lg N over the failures of the left-out interior
series. Most of it is the specimens' own scatter, and each figure rests on two or three series.
"""

import numpy as np
from joblib import Parallel, delayed

import shaftfat
from benchmarks.campaigns import REAL, question, varied_truth
from benchmarks.harness import REFERENCE_DATA, Result
from shaftfat.system.pooling import Steps, pooled_line

TITLE = "Accuracy of prediction"

_CAMPAIGNS = 1080
_ROUTES = ("m-C", "C-from-m", "anchors", "pooled")
_PARTS = {
    "pooled without weighing": Steps(weigh=False),
    "pooled without shrinking": Steps(shrink=False),
    "pooled without following": Steps(follow=False),
    "averaging alone": Steps(weigh=False, shrink=False, follow=False),
}
_REAL_TARGETS = dict(zip(REAL, (0.45, 0.45, 0.22), strict=True))


def _errors(index):
    random, truth = np.random.default_rng([2, index]), varied_truth(index)
    sizes = (20,) * 5 if index < _CAMPAIGNS // 2 else (30, 8, 15, 8, 30)
    system = shaftfat.build_system(truth.campaign(random, sizes), levels=[0.5], lives=[])
    (ratio, stress), model = question(truth, random), system._model
    routes = system.compare_routes(ratio).lines
    lines = {f"`{route}`": routes[route] for route in _ROUTES}
    lines |= {name: pooled_line(model, np.array([ratio]), steps) for name, steps in _PARTS.items()}
    neighbours = [model.between(values[0], ratio) for values in (model.fans.m, model.fans.C)]
    lives = {
        f"median life, {name}": np.ravel(C - m * np.log10(stress))[0]
        - truth.lg_cycles(ratio, stress)
        for name, (m, C) in {**lines, "interpolating m and C": neighbours}.items()
    }
    for route in ("anchors", "pooled"):
        life = np.log10(system.curve(ratio, 0.99, route=route).cycles(stress))
        lives[f"P = 0.99 life, `{route}`"] = life - truth.lg_cycles(ratio, stress, 0.99)
    return lives


def _simulated():
    rows = Parallel(n_jobs=-1)(map(delayed(_errors), range(_CAMPAIGNS)))
    errors = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    even = np.abs(errors["median life, `anchors`"][: _CAMPAIGNS // 2])
    yield Result(
        "Simulated, 5 × 20: median error with the defaults", np.median(even), "", at_most=0.05
    )
    for name, values in errors.items():
        yield Result(f"Simulated: RMS error of the {name}", np.sqrt(np.mean(values**2)), "")


def _real():
    for name, target in _REAL_TARGETS.items():
        system = shaftfat.build_system(REFERENCE_DATA / f"public/{name}.csv")
        default = system.validate()
        yield Result(f"{name}: the defaults", default.rmse_lgN, "", at_most=target)
        yield Result(f"{name}: `pooled`", system.validate(route="pooled").rmse_lgN, "")
        yield Result(f"{name}: interpolating m and C", default.baseline_rmse_lgN, "")


def measure():
    return [*_simulated(), *_real()]
