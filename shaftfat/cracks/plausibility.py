"""Warnings for constants that no metal has. They nearly always come from another unit."""

from collections.abc import Iterator

import numpy as np

from shaftfat.cracks.case import CrackUnits
from shaftfat.cracks.laws import EnergyLaw, Law, ParisLaw

# All in MPa and m.
_TOUGHEST = 400
_MODULI = 1e4, 1.2e6
_FLOW_STRESSES = 5, 1e4
_USUAL_RANGE, _RATES_THERE = 20, (1e-8, 2e-5)
_SHORT_CRACK = 1e-4


def unit_doubts(law: Law, initial_length: float, units: CrackUnits) -> Iterator[str]:
    if _TOUGHEST < law.toughness * units.mpa * np.sqrt(units.metres) < np.inf:
        yield (
            f"A toughness of {law.toughness:g} {units.intensity} is beyond any metal. "
            "Check its unit."
        )
    yield from _energy_doubts(law, units) if isinstance(law, EnergyLaw) else _rate(law, units)
    if initial_length * units.metres < _SHORT_CRACK:
        yield (
            f"A crack of {units.spell(initial_length)} is short, and may grow faster than the law "
            f"says. Check that its length is in {units.length}."
        )


def _energy_doubts(law: EnergyLaw, units: CrackUnits) -> Iterator[str]:
    for key, value, (least, most) in (
        ("youngs_modulus", law.youngs_modulus, _MODULI),
        ("flow_stress", law.flow_stress, _FLOW_STRESSES),
    ):
        if not least <= value * units.mpa <= most:
            yield f"No metal has '{key}' = {value:g} {units.stress}. Check its unit."


def _rate(law: ParisLaw, units: CrackUnits) -> Iterator[str]:
    usual_range = _USUAL_RANGE / (units.mpa * units.metres**0.5)
    rate = law.C * usual_range**law.power * units.metres
    slowest, fastest = _RATES_THERE
    if not slowest <= rate <= fastest:
        yield (
            f"C = {law.C:g} gives very {'slow' if rate < slowest else 'fast'} growth for a metal. "
            f"Check that it is in {units.base} a cycle, for ΔK in {units.intensity}."
        )
