"""Simulated campaigns with a known truth, drawn without any of shaftfat's own formulas."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from shaftfat.series.specimens import Series, Specimens

TOP = 1.65

# Strength beside that in pure bending, against t = ratio / TOP.
SHAPES = {
    "straight": lambda t: 1 - 0.25 * t,
    "elliptic": lambda t: 1 / np.sqrt(1 + 0.8 * t**2),
    "parabolic": lambda t: 1 - 0.3 * t**2,
    "decaying": lambda t: 0.7 + 0.3 * np.exp(-3 * t),
    "hyperbolic": lambda t: 1 / (1 + 0.9 * t),
    "flat": lambda t: 1.0,
    "kinked": lambda t: 1 - 0.45 * np.maximum(t - 0.45, 0),
    "S-shaped": lambda t: 1 - 0.25 / (1 + np.exp(4 - 8 * t)),
    "humped": lambda t: 1 + 0.15 * t - 0.35 * t**2,
}


@dataclass(frozen=True)
class Truth:
    """The line passes through `strength` at 3e5 cycles, and m falls by the share `slope_trend`.

    Tests stop at `stop` cycles. With `limit`, there is an endurance limit at 2e6 cycles.
    """

    shape: str = "elliptic"
    slope_trend: float = 0.15
    scatter: float = 0.15
    stop: float = np.inf
    limit: bool = False

    def m(self, ratio):
        return 8.0 * (1 - self.slope_trend * ratio / TOP)

    def stress(self, ratio, cycles):
        strength = 330.0 * SHAPES[self.shape](ratio / TOP)
        return strength * (3e5 / np.asarray(cycles)) ** (1 / self.m(ratio))

    def lg_cycles(self, ratio, stress, survival=0.5):
        median = np.log10(3e5) + self.m(ratio) * np.log10(self.stress(ratio, 3e5) / stress)
        return median - NormalDist().inv_cdf(survival) * self.scatter

    def campaign(self, random, sizes=(20, 20, 20, 20, 20)):
        """Equally spaced ratios, each tested at five stress levels."""
        series = []
        for ratio, size in zip(np.linspace(0, TOP, len(sizes)), sizes, strict=True):
            stress = self.stress(ratio, np.resize(np.geomspace(4e4, 2.2e6, 5), size))
            cycles = 10 ** random.normal(self.lg_cycles(ratio, stress), self.scatter)
            if self.limit:
                limits = self.stress(ratio, 2e6) * 10 ** random.normal(0, 0.015, size)
                cycles[stress < limits] = np.inf
            stopped = np.minimum(cycles, self.stop)
            series.append(Series(f"{ratio:.3g}", ratio, stress, stopped, cycles > self.stop))
        return Specimens(tuple(series), "simulated", simulated=True)


STOPPING = {
    "no run-outs": {},
    "tests stopped at 2e6 cycles": {"stop": 2e6},
    "an endurance limit": {"stop": 1e7, "limit": True},
}
