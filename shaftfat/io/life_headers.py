"""The headers of a spectrum or history file, and the units of moment and time that they state."""

import re

from shaftfat.design.units import UNITS, Units
from shaftfat.errors import ShaftfatError
from shaftfat.io.headings import heading

COLUMNS = {
    "stress": ("stress", "amplitude", "stress amplitude", "sigma", "sigma_a", "σ", "σa", "Sa"),
    "relative": ("relative amplitude", "relative stress"),
    "range": ("range", "stress range"),
    "bending": ("bending", "bending moment"),
    "cycles": ("cycles", "count", "counts", "n", "number of cycles"),
    "cumulative": ("cumulative cycles", "cumulative"),
    "ratio": ("ratio", "tau/sigma", "τ/σ"),
    "tau": ("tau", "τ", "shear stress"),
    "torque": ("torque",),
    "mean": ("mean", "mean stress", "sigma_m", "σm", "Sm"),
}


def _newton_metres(units: Units) -> float:
    return units.bending_constant * units.mpa * units.mm**3 / 1e3


_POUND_INCH = _newton_metres(UNITS["us"])
_NEWTON_METRES = {
    "nm": 1.0, "knm": 1e3, "nmm": 1e-3, "knmm": 1.0,
    **dict.fromkeys(("lbfin", "lbin", "inlbf", "inlb"), _POUND_INCH),
    **dict.fromkeys(("lbfft", "lbft", "ftlbf", "ftlb"), 12 * _POUND_INCH),
}  # fmt: skip
_LOAD_WORDS = "moment|torque|force|load"
_SECONDS = {"ms": 1e-3, "s": 1, "sec": 1, "seconds": 1, "min": 60, "h": 3600, "hours": 3600}


def moment_unit(name: str, header: str, role: str, units: Units) -> float:
    """The size, in the case's unit, of the unit of a 'bending' or 'torque' column."""
    unit = _after(header, COLUMNS[role])
    if not unit:
        return 1.0
    if unit not in _NEWTON_METRES:
        raise ShaftfatError(
            f"{name}: the unit of '{header}' is unknown. Use N·m, kN·m, N·mm, lbf·in or lbf·ft."
        )
    return _NEWTON_METRES[unit] / _newton_metres(units)


def is_load(header: str) -> bool:
    """Whether a header names a force or a moment. "Torque amplitude" would pass for a stress."""
    parsed = heading(header)
    if parsed.mpa is not None or "stress" in parsed.name:
        return False
    return parsed.foreign == "force" or bool(re.search(_LOAD_WORDS, parsed.name))


def check_stress_header(name: str, header: str, role: str) -> None:
    if is_load(header):
        raise ShaftfatError(
            f"{name}: '{header}' is a load, not a stress. Head a bending moment 'bending', a "
            "steady torque 'torque', and a stress 'stress'."
        )
    if role == "tau" and re.search(r"tau ?a\b|amplitud|alternat", heading(header).name):
        raise ShaftfatError(
            f"{name}: '{header}' alternates, but τ/σ is that of a steady shear stress. Head the "
            "column 'tau' if it is steady."
        )


def seconds_in(header: str) -> float | None:
    """The unit of a header such as "time (ms)"; None for any other header."""
    return _SECONDS.get(_after(header, ("time", "t"))) if header.lower().startswith("t") else None


def _after(header: str, names: tuple[str, ...]) -> str:
    bare, *known = (re.sub(r"[\W_]+", "", text.lower()) for text in (header, *names))
    return min((bare.removeprefix(name) for name in known), key=len)
