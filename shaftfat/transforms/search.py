"""Fit, judge and choose among all variants, for many relations at once.

x and y are (k, n): k relations of n points. x may have one row that all share.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from shaftfat.arrays import Array
from shaftfat.transforms.catalogue import (
    COMPLEXITY,
    EXP,
    EXPONENT,
    KIND,
    STRAIGHT_LINE,
    TERMS,
    U_TERM,
    V_TERM,
    VARIANTS,
)
from shaftfat.transforms.terms import branches, inverse, scaled_terms

RULES = ("r", "raw", "common", "loo")

_FLAT = 1e-11  # a scaled term that varies less than this is rounding noise
_TIE = 1e-12
_PIECE_VALUES = 1200  # points × relations in one pass: keeps the work in the processor's cache
_PAIR = U_TERM * len(TERMS) + V_TERM


class Fault(IntEnum):
    """Why a variant is not admissible; the first that applies."""

    NONE = 0
    V_UNDEFINED = 1
    U_UNDEFINED = 2
    CONSTANT = 3
    POLE = 4
    TURNS = 5
    NO_INVERSE = 6
    NOT_POSITIVE = 7
    WORSE_THAN_LINE = 8


def pieces(x: Array, y: Array) -> Iterator[tuple[slice, Array, Array]]:
    step = max(1, _PIECE_VALUES // y.shape[1])
    for start in range(0, len(y), step):
        rows = slice(start, start + step)
        yield rows, x if len(x) == 1 else x[rows], y[rows]


def correlations(x: Array, y: Array) -> Array:
    """Pearson's r (k, 388) of every variant, where all relations share one x; NaN if undefined."""
    r = np.empty((len(y), len(VARIANTS)))
    for rows, _, piece in pieces(x, y):
        terms = _standardised(scaled_terms(np.concatenate([x, piece]).T)[0])
        products = terms[:, :, 0] @ terms[:, :, 1:]
        r[rows] = products.reshape(-1, len(piece))[_PAIR].T
    return np.minimum(np.maximum(r, -1.0, out=r), 1.0, out=r)


@np.errstate(all="ignore")
def _standardised(terms: Array) -> Array:
    centred = terms - terms.sum(axis=1, keepdims=True) / terms.shape[1]
    norm = np.sqrt(np.einsum("tnk,tnk->tk", centred, centred))
    norm[norm < _FLAT] = np.nan
    return np.divide(centred, norm[:, None], out=centred)


@dataclass(frozen=True)
class Lines:
    """Fitted lines u = a + b·v in scaled terms. The fields are arrays of one shape."""

    variant: Array
    a: Array
    b: Array
    u_reference: Array
    v_reference: Array
    branch: Array

    def solve(self, v: Array) -> Array:
        """y at scaled values of v; NaN where the relation is undefined."""
        with np.errstate(all="ignore"):
            u = self.a + self.b * v
            # What is left of a full cancellation is rounding, and its sign means nothing.
            u[np.abs(u) < 1e-13 * np.abs(self.a)] = 0.0
        return inverse(U_TERM[self.variant], self.u_reference, self.branch, u)


class Search:
    """Some variants (V, by default all) fitted to k relations. Its results are (V, k)."""

    def __init__(self, x: Array, y: Array, variants: Array | None = None) -> None:
        self.x, self.y = np.ascontiguousarray(x.T), np.ascontiguousarray(y.T)
        self.variants = np.arange(len(VARIANTS)) if variants is None else variants
        self.u_term, self.v_term = U_TERM[self.variants], V_TERM[self.variants]
        self._us, self._u_references = scaled_terms(self.y)
        self._vs, self._v_references = scaled_terms(self.x)
        self.v = self._vs[self.v_term]

    @cached_property
    def r(self) -> Array:
        u, v = _standardised(self._us)[self.u_term], _standardised(self._vs)[self.v_term]
        return np.clip(np.einsum("vnk,vnk->vk", u, np.broadcast_to(v, u.shape)), -1.0, 1.0)

    @cached_property
    def constant(self) -> Array:
        """(k,): relations whose y does not vary."""
        return np.isnan(_standardised(self._us[:1])[0, 0])

    @cached_property
    @np.errstate(all="ignore")
    def lines(self) -> Lines:
        """The least-squares lines, with fields (V, 1, k)."""
        spread = self._us.std(axis=1)[self.u_term] / self._vs.std(axis=1)[self.v_term]
        b = self.r * spread
        b[np.ix_(self.variants == STRAIGHT_LINE, self.constant)] = 0.0
        a = self._us.mean(axis=1)[self.u_term] - b * self._vs.mean(axis=1)[self.v_term]
        return self._lines(a[:, None], b[:, None])

    @cached_property
    def fitted(self) -> Array:
        """(V, n, k): the relations solved for y at the points."""
        return self.lines.solve(self.v)

    @cached_property
    def rmse(self) -> Array:
        return self._rms(self.fitted)

    @cached_property
    @np.errstate(all="ignore")
    def loo_rmse(self) -> Array:
        """The error at each point of the line fitted without it, in the units of y.

        The points before and after are summed apart and merged. Subtracting one point from the
        total would cancel everything when that point dominates, as it does for x¹⁰ or eʸ.
        """
        u = self._us[self.u_term]
        v = np.broadcast_to(self.v, u.shape)
        n1, u1, v1, uv1, vv1 = _running_moments(u, v)
        n2, u2, v2, uv2, vv2 = (m[:, ::-1] for m in _running_moments(u[:, ::-1], v[:, ::-1]))
        n = n1 + n2
        weight = n1 * n2 / n
        b = (uv1 + uv2 + weight * (u1 - u2) * (v1 - v2)) / (vv1 + vv2 + weight * (v1 - v2) ** 2)
        a = (n1 * u1 + n2 * u2 - b * (n1 * v1 + n2 * v2)) / n
        return np.where(np.isnan(self.lines.b[:, 0]), np.nan, self._rms(self._lines(a, b).solve(v)))

    @cached_property
    def fault(self) -> Array:
        """Admissibility, decided exactly.

        v is monotone unless the range of x holds a pole or a turn. u is then linear in v, so the
        two ends of the range, which are data points, settle the rest.
        """
        v_n, u_n = EXPONENT[self.v_term, None], EXPONENT[self.u_term, None]
        straddles = np.isnan(branches(self.x))[self.v_term] & (KIND[self.v_term, None] != EXP)
        a, b = self.lines.a[:, 0], self.lines.b[:, 0]
        ends = np.sign(a + b * self.v.min(axis=1)) * np.sign(a + b * self.v.max(axis=1))
        tolerance = 1e-9 * self.line_rmse + _TIE * np.abs(self.y).max(axis=0)
        checks = {
            Fault.V_UNDEFINED: _undefined(self._vs)[self.v_term],
            Fault.U_UNDEFINED: _undefined(self._us)[self.u_term],
            Fault.CONSTANT: np.isnan(b),
            Fault.POLE: straddles & (v_n < 0),
            Fault.TURNS: straddles & (v_n % 2 == 0),
            Fault.NO_INVERSE: np.isnan(self.rmse) | ((u_n < 0) & (ends <= 0)),
            Fault.NOT_POSITIVE: (self.y.min(axis=0) > 0) & (self.fitted.min(axis=1) <= 0),
            Fault.WORSE_THAN_LINE: self.rmse > self.line_rmse + tolerance,
        }
        return np.select(np.broadcast_arrays(*checks.values()), list(checks), Fault.NONE)

    @cached_property
    def line_rmse(self) -> Array:
        u, v = self._us[0] - self._us[0].mean(axis=0), self._vs[0] - self._vs[0].mean(axis=0)
        residual = u - v * (u * v).sum(axis=0) / (v * v).sum(axis=0).clip(_FLAT**2)
        return np.sqrt((residual**2).mean(axis=0)) * self._u_references[0]

    def take(self, choice: Array) -> Lines:
        """One line for each relation, with fields (k,). `choice` indexes this search's variants."""
        shape, columns = self.lines.a.shape, np.arange(len(choice))
        fields = vars(self.lines).values()
        return Lines(*(np.broadcast_to(field, shape)[choice, 0, columns] for field in fields))

    def _lines(self, a: Array, b: Array) -> Lines:
        return Lines(
            self.variants[:, None, None],
            a,
            b,
            self._u_references[self.u_term, None],
            self._v_references[self.v_term, None],
            branches(self.y)[self.u_term, None],
        )

    @np.errstate(all="ignore")
    def _rms(self, fitted: Array) -> Array:
        scale = self._u_references[0]
        error = (fitted - self.y) / scale
        return np.sqrt(np.einsum("vnk,vnk->vk", error, error) / len(self.y)) * scale


def _undefined(terms: Array) -> Array:
    return np.asarray(np.isnan(terms).any(axis=1))


def _running_moments(u: Array, v: Array) -> tuple[Array, ...]:
    """Count, means and co-moments of the points before each point, by Welford's update."""
    count = np.arange(u.shape[1], dtype=float)[None, :, None]

    def before(values: Array) -> Array:
        return np.concatenate([np.zeros_like(values[:, :1]), values[:, :-1].cumsum(axis=1)], axis=1)

    u_mean, v_mean = before(u) / count.clip(1), before(v) / count.clip(1)
    step = (v - v_mean) * count / (count + 1)
    return count, u_mean, v_mean, before(step * (u - u_mean)), before(step * (v - v_mean))


def defined_variants(x: Array) -> Array:
    """The variants whose v exists for at least one row of x."""
    exists = [~_undefined(scaled_terms(piece.T)[0]).all(axis=1) for _, _, piece in pieces(x, x)]
    return np.flatnonzero(np.any(exists, axis=0)[V_TERM])


def choose(searches: Sequence[Search], rule: str) -> Array:
    """(k,): the variant that serves all the searches best by the rule, judged on its worst case.

    Where none is admissible, the sound one with the least error stands in. Constant relations
    have no say.
    """

    def worst(values: list[Array]) -> Array:
        heard = [np.where(s.constant, np.inf, v) for s, v in zip(searches, values, strict=True)]
        return np.where(np.isnan(low := np.min(heard, axis=0)), -np.inf, low)

    with np.errstate(all="ignore"):
        if rule == "loo":
            merit = [-s.loo_rmse / np.abs(s.y).max(axis=0) for s in searches]
        else:
            merit = [np.abs(s.r) for s in searches]
        if rule != "raw":
            merit = [np.where(s.fault, np.nan, m) for s, m in zip(searches, merit, strict=True)]
        score = worst(merit)
        if (lost := np.isneginf(score.max(axis=0))).any():
            sound = (Fault.NONE, Fault.WORSE_THAN_LINE)
            errors = [np.where(np.isin(s.fault, sound), s.rmse, np.nan) for s in searches]
            relative = [-e / s.y.std(axis=0) for s, e in zip(searches, errors, strict=True)]
            score = np.where(lost, worst(relative), score)
    tied = score >= score.max(axis=0) - _TIE
    return np.where(tied, COMPLEXITY[searches[0].variants, None], np.inf).argmin(axis=0)


def best_lines(
    relations: Sequence[tuple[Array, Array]], rule: str, pin: int | None = None
) -> list[Lines]:
    """For relations (x, y) that must share a variant, the k chosen lines of each."""
    if pin is None:
        variants = defined_variants(max((x for x, _ in relations), key=lambda x: x.shape[1]))
    else:
        variants = np.array([STRAIGHT_LINE, pin])
    parts: list[list[Lines]] = []
    for rows, _, _ in pieces(*relations[0]):
        searches = [Search(x if len(x) == 1 else x[rows], y[rows], variants) for x, y in relations]
        choice = choose(searches, rule) if pin is None else 1
        parts.append([s.take(np.where(s.constant, 0, choice)) for s in searches])
    return [
        Lines(*map(np.concatenate, zip(*(vars(part).values() for part in column), strict=True)))
        for column in zip(*parts, strict=True)
    ]
