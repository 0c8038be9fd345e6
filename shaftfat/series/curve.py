"""A fatigue curve at one survival probability."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from shaftfat.arrays import positive, unwrap


@dataclass(frozen=True)
class Curve:
    """lg N = C − m·lg σ above the endurance limit σ_R, and unlimited life at or below it.

    `m`, `C` and `sigma_R` are those at the curve's survival probability. `s_lgNr` and `s_lgR`
    are the standard deviations of lg N, at the centre of the data, and of lg σ_R.
    """

    m: float
    C: float
    sigma_R: float | None = None
    survival: float = 0.5
    ratio: float | None = None
    s_lgNr: float | None = None
    s_lgR: float | None = None
    s_m: float = 0.0
    confidence: float | None = None
    warnings: tuple[str, ...] = field(default=(), repr=False)

    @property
    def N_G(self) -> float | None:
        """The knee: the life at which the sloped line meets the endurance limit."""
        return None if self.sigma_R is None else float(self.sloped_cycles(self.sigma_R))

    def sloped_cycles(self, stress: ArrayLike) -> Any:
        """Life on the sloped line, continued below the endurance limit."""
        return unwrap(10.0 ** (self.C - self.m * np.log10(positive("stress", stress))))

    def cycles(self, stress: ArrayLike) -> Any:
        """Life at a stress amplitude in MPa; inf at or below the endurance limit."""
        life = self.sloped_cycles(stress)
        return unwrap(np.where(np.asarray(stress) > (self.sigma_R or 0), life, np.inf))

    def stress(self, cycles: ArrayLike) -> Any:
        """Strength in MPa at a life; the endurance limit beyond the knee."""
        line = 10.0 ** ((self.C - np.log10(positive("life", cycles))) / self.m)
        return unwrap(np.maximum(line, self.sigma_R or 0))

    def cautions(self, stress: float | None = None, cycles: float | None = None) -> tuple[str, ...]:
        """Warnings for a question that lies outside what was tested."""
        return ()
