"""What a design check assumed or left out, and where its numbers may be too kind."""

from __future__ import annotations

import math
from collections.abc import Iterator

from shaftfat.design.case import DesignCase
from shaftfat.design.rating import NEAREST, SYSTEM, YIELD, Rating
from shaftfat.design.results import SectionCheck
from shaftfat.design.sections import NO_BENDING_NOTCH, NO_TORSION_NOTCH

_THIN_WALL = 0.9
_CLASSICAL_KNEE = 1e6
_LARGEST_FATIGUE_RATIO = 0.65


def section_warnings(check: SectionCheck, obstacle: str, case: DesignCase) -> tuple[str, ...]:
    rating, campaign = check.rating, check.rating.section.campaign
    shared = [factor.warning for one in (rating, *check.resized.values()) for factor in one.factors]
    if rating.reading is not None and campaign is not None:
        shared += campaign.labelled(rating.reading.curve.warnings)
    own = [*_about_system(check, obstacle, case), *_about_notch(rating), *_about_size(check, case)]
    own += _about_given_factors(rating, case)
    if rating.criterion == "serensen" and any(
        factor.origin != "given" for factor in rating.factors if factor.symbol.startswith("ψ")
    ):
        own.append("'psi_bending' or 'psi_torsion' is estimated for steel, and gives the verdict.")
    named = (f"Section '{check.name}': {text}" for text in own)
    return tuple(dict.fromkeys([*filter(None, shared), *named]))


def case_warnings(case: DesignCase, checks: tuple[SectionCheck, ...]) -> Iterator[str]:
    if any(YIELD not in check.safety for check in checks):
        yield "First-cycle yield is not checked. Give 'yield_strength' in [material]."
    if any(check.criterion != SYSTEM and check.resized for check in checks):
        if case.demand.confidence is not None:
            yield "'confidence' bounds the system only, not a verdict by a classical criterion."
        if case.cycles is not None and case.cycles < _CLASSICAL_KNEE:
            yield "The classical criteria are for unlimited life, and take no credit for 'cycles'."
        if case.material.endurance_limit is not None and case.demand.survival > 0.5:
            yield "'survival' does not lower a given 'endurance_limit', which must allow for it."
    if case.layout is None:
        return
    if len(checks) > len(case.sections) > 0:
        yield f"The {checks[-1].name} is weaker than every section named, and has been added."
    notched = {s.position for s in case.sections if s.shape.kf_bending.value > 1}
    bare = [
        f"{at:g}"
        for at in case.layout.shoulders
        if at not in notched and not case.layout.loads_at(at).idle
    ]
    if bare:
        yield (
            f"The shoulder at {', '.join(bare)} {case.units.length} is checked as if it had no "
            "notch. Add a [[section]] there, with 'kf_bending' and 'kf_torsion'."
        )


def _about_system(check: SectionCheck, obstacle: str, case: DesignCase) -> Iterator[str]:
    reading, shape = check.rating.reading, check.rating.section.shape
    if obstacle:
        held = ""
        if reading is not None:
            held = (
                f" The section must also pass '{NEAREST}': the system under 'bending' with "
                f"steady torque at τ/σ = {reading.curve.ratio:.4g}."
            )
        yield f"{obstacle} The classical criteria give the verdict.{held}"
        if shape.kf_bending is NO_BENDING_NOTCH and shape.kf_torsion is NO_TORSION_NOTCH:
            yield "If the specimens were notched, give 'kf_bending' and 'kf_torsion' for it."
    if reading is None:
        return
    yield from reading.curve.cautions(cycles=case.cycles)
    if reading.strength > (case.material.tensile_strength or math.inf):
        yield "The system's strength is above 'tensile_strength'. Is it the same material?"
    elif reading.curve.stress(_CLASSICAL_KNEE) / case.units.mpa > _LARGEST_FATIGUE_RATIO * (
        case.material.tensile_strength or math.inf
    ):
        yield (
            f"The system's strength at 1e6 cycles is above {_LARGEST_FATIGUE_RATIO:.0%} of "
            "'tensile_strength', which is rare. Is it the same material?"
        )
    if check.system is not None and math.isfinite(check.system.cycles):
        yield from reading.curve.cautions(stress=check.system.specimen_stress * case.units.mpa)
    if check.passed and check.safety[reading.criterion] < case.safety_factor:
        yield (
            f"It passes by the chosen 'criterion', but the tests give a safety factor of only "
            f"{check.safety[reading.criterion]:.4g}."
        )


def _about_notch(rating: Rating) -> Iterator[str]:
    shape, loads = rating.section.shape, rating.section.loads
    bent, twisted = loads.bending or loads.bending_mean, loads.torque or loads.torque_alternating
    if twisted and shape.kf_torsion is NO_TORSION_NOTCH and shape.kf_bending.value > 1:
        yield "It is notched in bending, but 'kf_torsion' is not given and is taken as 1."
    if bent and shape.kf_bending is NO_BENDING_NOTCH and shape.kf_torsion.value > 1:
        yield "It is notched in torsion, but 'kf_bending' is not given and is taken as 1."


def _about_given_factors(rating: Rating, case: DesignCase) -> Iterator[str]:
    idle = rating.reading is None and case.material.endurance_limit is not None
    for key in ("surface_factor", "size_factor"):
        value = getattr(rating.section.shape, key)
        if value is not None and idle:
            yield f"'{key}' is not used: a given 'endurance_limit' must allow for it."
        elif value is not None and value > 1:
            yield f"A '{key}' of {value:g} raises the strength. Check that it is not the inverse."


def _about_size(check: SectionCheck, case: DesignCase) -> Iterator[str]:
    shape = check.rating.section.shape
    shapes = [shape, *(one.section.shape for one in check.resized.values())]
    if any(one.bore > _THIN_WALL * one.diameter for one in shapes):
        yield (
            "At the given or a required diameter, 'bore' leaves a wall thinner than a twentieth "
            "of the diameter. Buckling is not checked."
        )
    key = "size_factor" if shape.size_factor is not None else None
    if check.criterion != SYSTEM and case.material.endurance_limit is not None:
        key = "endurance_limit"
    if key and check.required_diameter.get(check.criterion, 0) > shape.diameter:
        yield f"The larger diameter required keeps the given '{key}'. Check that it holds there."
