import math

import pandas as pd
import pytest

from shaftfat.io.sources import system_from


def published(limits):
    """Slope 8 and a median strength of 300 − 40·τ/σ MPa at 1e6 cycles; the knee is at 2e6."""
    rows = []
    for ratio in (0, 0.5, 1, 1.5):
        strength = 300 - 40 * ratio
        row = {"ratio": ratio, "m": 8, "C": 6 + 8 * math.log10(strength), "s_lgNr": 0.2}
        rows.append(row | ({"sigma_R": strength * 2**-0.125, "N_G": 2e6} if limits else {}))
    return pd.DataFrame(rows)


@pytest.fixture(scope="session")
def known_system():
    return system_from(published(limits=True))


@pytest.fixture(scope="session")
def endless_system():
    """The same lines with no endurance limit."""
    return system_from(published(limits=False))


@pytest.fixture(scope="session")
def smooth_system():
    return system_from("example:shaft-smooth")


@pytest.fixture
def shoulder():
    """A design case of one section; keyword arguments replace its keys, and None removes one."""

    def build(material=(), section=(), **top):
        def merged(base, changes):
            return {k: v for k, v in (base | dict(changes)).items() if v is not None}

        steel = {"tensile_strength": 690, "yield_strength": 420, "surface": "machined"}
        loads = {"diameter": 40, "bending": 300, "torque": 400}
        notch = {"name": "shoulder", "kf_bending": 1.6, "kf_torsion": 1.4}
        case = {"survival": 0.99, "cycles": 1e6, "safety_factor": 2.0}
        case |= {"material": merged(steel, material), "section": [merged(loads | notch, section)]}
        return merged(case, top)

    return build
