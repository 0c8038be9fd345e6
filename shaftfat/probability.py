"""Probabilities as users write them, and the normal quantile of a survival probability."""

from statistics import NormalDist

from shaftfat.errors import ShaftfatError


def probability(name: str, value: float | str) -> float:
    """Read 0.99 or "99%". A bare 99 is refused, since 1 could then mean 1 % or certainty."""
    text = str(value).strip().replace(",", ".")
    percent = text.endswith("%")
    try:
        number = float(text[:-1].strip() + "e-2" if percent else text)
    except ValueError:
        raise ShaftfatError(f"{name} '{value}' is not a probability. Write 0.99 or 99%.") from None
    if 0 < number < 1:
        return number
    hint = f" Did you mean {number / 100:.10g}?" if 1 < number < 100 and not percent else ""
    raise ShaftfatError(f"{name} must lie between 0 and 1, not {value}.{hint}")


def z_of(survival: float) -> float:
    """z_p = Φ⁻¹(1 − P): negative where more than half survive."""
    return -NormalDist().inv_cdf(survival)


def percent(fraction: float) -> str:
    return f"{100 * fraction:.10g} %"


def spell_survival(survival: float) -> str:
    return f"P = {survival:.10g} ({percent(survival)} survive, {percent(1 - survival)} fail)"
