"""Predicted curves as users get them: checked, with their warnings, or refused with the reason."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np

from shaftfat.arrays import Array
from shaftfat.errors import ShaftfatError, check_choice
from shaftfat.series.curve import Curve, Tested, quantile_curve
from shaftfat.system.doubts import NOTABLE_SPREAD, doubts
from shaftfat.system.model import Model
from shaftfat.system.pooling import POOLED
from shaftfat.system.prediction import (
    DEFAULT_ROUTE,
    OPENING,
    ROUTES,
    SCATTER,
    Workings,
    median_line,
    predict,
)
from shaftfat.system.quantities import Quantity
from shaftfat.transforms.relation import Relation

# A line whose strength at the anchor lives is this far from every series' is no answer.
_WILD_FACTOR = 10.0


def checked_ratios(model: Model, ratios: Iterable[float], extrapolate: bool) -> Array:
    try:
        x = np.array([float(ratio) for ratio in ratios])
    except (TypeError, ValueError, OverflowError):
        raise ShaftfatError("A ratio must be one number, such as 0.7.") from None
    if not np.isfinite(x).all():
        raise ShaftfatError(f"A ratio must be finite, not {x[~np.isfinite(x)][0]}.")
    outside = ~model.covers(x)
    if outside.any() and not extrapolate:
        raise ShaftfatError(
            f"The ratio {x[outside][0]:.10g} lies outside {_range(model)}. "
            "Choose one within it, or give --extrapolate to go beyond the tests."
        )
    return np.where(outside, x, x.clip(model.ratios.min(), model.ratios.max()))


def predicted_curves(model: Model, ratios: Array, survival: float, route: str) -> list[Curve]:
    check_choice("route", route, ROUTES)
    fans, work = predict(model, ratios, route)
    remarks = work.notes | doubts(fans, work, route)
    tested = [fit._tested for fit in model.fits]
    spans = np.log10([[*one.stress, *one.cycles] for one in tested])
    spans = 10.0 ** np.column_stack([model.between(values, ratios) for values in spans.T])
    lives = np.log10(model.anchors)[:, None]
    strengths, margin = model.own.lg_stress(lives), np.log10(_WILD_FACTOR)
    low, high = strengths.min(axis=1) - margin, strengths.max(axis=1) + margin

    curves = []
    for row, ratio in enumerate(ratios.tolist()):
        fan = fans[row, 0]
        _check_defined(work, row, survival)
        strength = fan.lg_stress(lives[:, 0])
        if not ((low < strength) & (strength < high)).all():
            raise ShaftfatError(
                f"At the ratio {ratio:g} the {route} route gives no falling line within a factor "
                f"of {_WILD_FACTOR:g} of the tested strengths. {_mend(model, ratio, route)}"
            )
        notes = [note for note, where in remarks.items() if where[row, 0]]
        if not model.covers(np.asarray(ratio)):
            notes.append(
                f"The ratio {ratio:g} lies outside {_range(model)}, so the curve is extrapolated. "
                "Relations that agree within the range can differ widely beyond it."
            )
        s_low, s_high, n_low, n_high = spans[row].tolist()
        span = Tested((s_low, s_high), (n_low, n_high), tested[0].known)
        curves.append(quantile_curve(fan, survival, ratio, span, tuple(notes)))
    return curves


def _check_defined(work: Workings, row: int, survival: float) -> None:
    model, ratio = work.model, work.x[row, 0]
    for quantity, values in work.values.items():
        if quantity in (OPENING, SCATTER) and survival == 0.5:
            continue
        if quantity.needs_limit and not (model.covers(ratio) & model.covers(ratio, limits=True)):
            continue
        value = values[row, 0]
        if np.isnan(value) or (value <= 0 and quantity.number in (2, 4)):
            state = "undefined" if np.isnan(value) else "not positive"
            raise ShaftfatError(
                f"Equation {quantity.label} is {state} at the ratio {ratio:g}"
                f"{_why(model, quantity)}. {_mend(model, ratio, DEFAULT_ROUTE, quantity.number)}"
            )


def _why(model: Model, quantity: Quantity) -> str:
    (x, y), lines = model.points(quantity), model.lines(quantity)
    if np.isnan(lines.b).any():
        return ", because m is the same in every series"
    relation = Relation(x[0], y[0], lines, model.zero(quantity))
    return f", as {relation.u} against {relation.v} ({relation.reason or 'no value there'})"


def _mend(model: Model, ratio: float, route: str, equation: int = 2) -> str:
    if not model.covers(np.asarray(ratio)):
        simpler = f", or try a simpler variant with --pin '{equation}=lg(y):x'"
        return f"Stay nearer the tested range{simpler * (route != POOLED)}."
    if model.recipe.select == "raw" or model.recipe.pins:
        return "Use --select r without --pin, which picks only admissible variants."
    return f"Use --route {DEFAULT_ROUTE}." if route != DEFAULT_ROUTE else "Try another --route."


def _range(model: Model) -> str:
    return f"the tested range, {model.ratios.min():g} to {model.ratios.max():g}"


@dataclass(frozen=True)
class RouteComparison:
    """m and C of each route's median line; None for a route that is undefined at this ratio.

    `spread` is the largest difference in lg N between routes, over the anchors' range of stress.
    """

    lines: Mapping[str, tuple[float, float] | None]
    spread: float | None

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.spread is None or self.spread <= NOTABLE_SPREAD:
            return ()
        return (
            f"The routes disagree by up to {self.spread:.2g} in lg N here. Those through "
            f"equations 4 to 6 are less accurate than {DEFAULT_ROUTE} and {POOLED}.",
        )


def compare_routes(model: Model, ratio: Array) -> RouteComparison:
    found = {route: median_line(Workings(model, ratio[:, None]), route) for route in ROUTES}
    lines = {r: None if np.isnan(m).any() else (m.item(), C.item()) for r, (m, C) in found.items()}
    defined = np.array([line for line in lines.values() if line is not None])
    spread = None
    if len(defined) > 1:
        m, C = defined.T[:, :, None]
        lives = C - m * (C[0] - np.log10(model.anchors)) / m[0]
        spread = float(np.ptp(lives, axis=0).max())
    return RouteComparison(MappingProxyType(lines), spread)
