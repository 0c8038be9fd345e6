"""Write the two simulated steel campaigns. Run: python datasets/simulated/simulate.py

The true parameters are those of `truth`; datasets/README.md lists their values.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

RATIOS = (0.0, 0.4, 0.8, 1.2, 1.65)
STOP = 1e7
# Stress as a multiple of the endurance limit, and the specimens tested there.
PLAN = ((1.5, 4), (1.35, 4), (1.2, 4), (1.09, 4), (1.02, 5), (0.96, 4))


@dataclass(frozen=True)
class Campaign:
    name: str
    shape: str
    seed: int
    bending_limit: float
    torsion_effect: float
    slope: float


CAMPAIGNS = (
    Campaign("shaft_smooth", "smooth", 1, bending_limit=270.0, torsion_effect=0.27, slope=9.0),
    Campaign(
        "shaft_drilled", "cross-drilled", 2, bending_limit=150.0, torsion_effect=0.26, slope=6.5
    ),
)


def truth(campaign: Campaign, ratio: float) -> dict[str, float]:
    """s_lgNr holds at 1.2·σ_R, and s_lgR is the deviation of lg σ_R."""
    limit = campaign.bending_limit / np.sqrt(1 + campaign.torsion_effect * ratio**2)
    m, knee = campaign.slope * (1 - 0.1 * ratio), 2e6 * 10 ** (0.06 * ratio)
    return {
        "sigma_R": limit,
        "N_G": knee,
        "m": m,
        "C": np.log10(knee) + m * np.log10(limit),
        "s_lgNr": 0.12 + 0.02 * ratio,
        "s_m": 0.45,
        "s_lgR": 0.015,
    }


def simulate(campaign: Campaign) -> str:
    random = np.random.default_rng(campaign.seed)
    lines = [
        f"# Simulated data, not test results: {campaign.shape} steel shafts of 10 mm diameter",
        "series,ratio,stress,cycles,runout",
    ]
    for number, ratio in enumerate(RATIOS, 1):
        true = truth(campaign, ratio)
        for multiple, count in PLAN:
            stress = round(multiple * true["sigma_R"])
            scatter = true["s_lgNr"] - true["s_m"] * np.log10(stress / (1.2 * true["sigma_R"]))
            lives = 10 ** random.normal(true["C"] - true["m"] * np.log10(stress), scatter, count)
            limits = true["sigma_R"] * 10 ** random.normal(0, true["s_lgR"], count)
            for life, limit in zip(lives, limits, strict=True):
                runout = stress <= limit or life > STOP
                cycles = STOP if runout else round(life, -2)
                lines.append(f"S{number},{ratio:g},{stress},{cycles:.0f},{int(runout)}")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    for one in CAMPAIGNS:
        Path(__file__).with_name(f"{one.name}.csv").write_text(simulate(one))
