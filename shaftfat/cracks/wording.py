"""A crack's result in words: the verdict, the inspection advice and the warnings."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from shaftfat.cracks.case import CrackCase
from shaftfat.cracks.growth import Growth
from shaftfat.cracks.interaction import SystemGrowth
from shaftfat.cracks.laws import EnergyLaw

STOPS = {
    "critical": "critical",
    "already_critical": "already critical",
    "threshold": "does not grow",
    "arrest": "arrests",
    "validity": "end of validity",
    "final_length": "final length",
    "meeting": "cracks meet",
}
COMPARISONS = {
    "paper": "the paper's counting",
    "rainflow": "rainflow counting of the true waveform",
    "one_peak": "one peak a block, ignoring its shape (can be unsafe)",
    "computed": "the turning crack with computed stress intensities",
    "coarser_mesh": "elements and steps about twice as long",
}
_FEW_BLOCKS = 10
_CUT_SHORT = ("validity", "meeting")
_MENDS = {
    "paper": 'counting = "paper"',
    "rainflow": 'counting = "rainflow"',
    "computed": 'kind = "system" with one [[crack]]',
}


def spell_blocks(blocks: float) -> str:
    if np.isinf(blocks):
        return "unlimited"
    return f"{blocks:,.0f} blocks" if 1e3 <= blocks < 1e9 else f"{blocks:.4g} blocks"


def tip_name(tip: int) -> str:
    return f"crack {tip // 2 + 1}, tip {'AB'[tip % 2]}"


def verdict(case: CrackCase, growth: Growth) -> str:
    units, life = case.units, spell_blocks(growth.life)
    size = f"a {case.geometry.length_name} of {units.spell(growth.lengths[-1])}"
    intensity = f"{growth.intensities[-1]:.4g} {units.intensity}"
    subject, meeting = "the crack", ""
    limit = "its geometry factor ends"
    if isinstance(growth, SystemGrowth):
        subject, limit = tip_name(growth.tip) + ",", "the model follows it no further"
        meeting = " and ".join(str(index + 1) for index in growth.met or ())
    still = (
        "no peak is above the threshold"
        if growth.threshold_use
        else "no peak of the block opens and closes a crack"
    )
    return {
        "critical": f"Remaining life: {life}. Then {subject} turns critical at {size}.",
        "already_critical": f"No life is left: {subject} is already critical. Its K is "
        f"{intensity}, and the toughness is {case.law.toughness:g}.",
        "threshold": f"Unlimited life: nothing grows, because {still}.",
        "arrest": f"Unlimited life: growth stops at {size}, where no peak is above the threshold.",
        "validity": f"Remaining life: at least {life}. The run stopped at the end of its validity: "
        f"{subject} reaches {size}, where {limit}. K is then {intensity}.",
        "final_length": f"After {life} {subject} reaches the final length, {size}. "
        f"K is then {intensity}.",
        "meeting": f"Remaining life: at least {life}. The run stopped where cracks {meeting} meet.",
    }[growth.stop]


def inspection_advice(case: CrackCase, growth: Growth, window: float) -> str:
    assert case.inspection is not None
    detectable = case.units.spell(case.inspection.detectable_length)
    if growth.life == 0:
        return "No inspection interval is safe: no life is left."
    if window == 0:
        return (
            f"No inspection interval can be shown to be safe: the run ends before a crack reaches "
            f"the detectable {detectable}. Use a method that finds shorter cracks."
        )
    if _undetected(case, growth, window):
        return (
            "No inspection interval was computed: these cracks stop growing, but a missed one of "
            f"the detectable {detectable} may not. Enter cracks of that length to get the interval."
        )
    if np.isinf(window):
        return "Growth under this load sets no inspection interval."
    start = (
        f"The crack is already detectable, so this is its {spell_blocks(window)}"
        if window == growth.life
        else f"This is the {spell_blocks(window)} from the detectable {detectable} to the end"
    )
    short = " It counts only the growth up to where the run stopped." * (growth.stop in _CUT_SHORT)
    return (
        f"Inspect at least every {spell_blocks(window / case.inspection.factor)}. "
        f"{start}, divided by {case.inspection.factor:g}.{short}"
    )


def _undetected(case: CrackCase, growth: Growth, window: float) -> bool:
    """Whether a system of cracks comes to rest below the detectable length."""
    if not (case.inspection and isinstance(growth, SystemGrowth) and window == np.inf):
        return False
    return bool(growth.lengths[-1] < case.inspection.detectable_length)


def cautions(
    case: CrackCase, growth: Growth, comparisons: Mapping[str, float], window: float | None
) -> Iterator[str]:
    yield from _load_cautions(case, growth)
    if growth.stop == "validity":
        yield (
            "The run stopped at the end of its validity, before the crack turned critical. "
            "The life is a lower bound, and the critical length is not known."
        )
    if growth.stop == "meeting":
        yield (
            "The run stopped where two cracks meet. The joined crack may be critical at once: "
            "enter it as one longer crack to see."
        )
    if growth.stop == "arrest" or (growth.stop == "threshold" and growth.threshold_use):
        yield (
            "Unlimited life rests on the threshold, which is lower for short cracks and in a "
            "corrosive medium."
            + f" The strongest peak is at {growth.threshold_use:.1%} of it."
            * (growth.stop == "threshold")
        )
    if 0 < growth.life < _FEW_BLOCKS:
        yield (
            f"The life is under {_FEW_BLOCKS} blocks, so the order of the peaks counts, and the "
            "part may break at the next high one. Do not rely on this life."
        )
    if window is not None and (
        (window == 0 and growth.life > 0) or _undetected(case, growth, window)
    ):
        yield inspection_advice(case, growth, window)
    yield from _comparison_cautions(case, growth.life, comparisons)


def sweep_cautions(case: CrackCase, sweep: Sequence[Growth]) -> Iterator[str]:
    for swept in case.sweep.cases if case.sweep else ():
        yield from swept.load.warnings
    if any(growth.stop in _CUT_SHORT for growth in sweep):
        yield "Some runs of the sweep stopped before a crack turned critical: see how each ends."


def _load_cautions(case: CrackCase, growth: Growth) -> Iterator[str]:
    block = case.load.block
    if isinstance(growth, SystemGrowth):
        if growth.forked:
            yield (
                "A tip would grow about as fast to the left as to the right, as under reversed "
                "shear. A real crack branches there. Only one branch is followed, so the life "
                "is uncertain: run each sign of the load alone as well."
            )
        if growth.touching:
            yield (
                "Crack faces press on each other under part of the load. They slide without "
                "friction, and a closed tip has K_I = 0."
            )
    elif block.minima.min() < -1e-9 * block.top:
        yield (
            "The compressive part of each cycle is left out, because it does not open the crack. "
            "Tensile residual stress would open it: add that to every minimum and maximum."
        )
    highest = np.abs([block.minima, block.maxima]).max() if block.maxima.ndim == 2 else block.top
    if isinstance(case.law, EnergyLaw) and highest > 0.8 * case.law.flow_stress:
        yield (
            f"The largest stress, {highest:.4g} {case.units.stress}, is above 80 % of the flow "
            "stress. The part may yield before K reaches the toughness, and so fail sooner."
        )


def _comparison_cautions(
    case: CrackCase, life: float, comparisons: Mapping[str, float]
) -> Iterator[str]:
    for name, other in comparisons.items():
        if name in _MENDS and other < 0.95 * life:
            interval = ", and so is the inspection interval" * (case.inspection is not None)
            yield (
                f"The life may be too long{interval}: {COMPARISONS[name]} gives "
                f"{spell_blocks(other)}, against {spell_blocks(life)}. "
                f"For the safer answer use {_MENDS[name]}."
            )
        if name == "coarser_mesh" and not 0.97 * life <= other <= 1.03 * life:
            yield (
                f"The life has not settled to 3 %: a coarser mesh gives {spell_blocks(other)}, "
                f"against {spell_blocks(life)}. Raise 'refinement'."
            )
