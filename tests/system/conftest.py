import numpy as np
import pandas as pd
import pytest

import shaftfat


@pytest.fixture(scope="session")
def smooth():
    return shaftfat.build_system("example:shaft-smooth")


@pytest.fixture
def published():
    """Curves whose strength falls as 1 − 0.1·x at every life, with m = 8 and a knee at 2e6."""
    ratio = np.array([0.0, 0.5, 1.0, 1.5])
    limit = 250 * (1 - 0.1 * ratio)
    C = np.log10(2e6) + 8 * np.log10(limit)
    return pd.DataFrame(
        {"ratio": ratio, "m": 8.0, "C": C, "s_lgNr": 0.1 + 0.04 * ratio, "sigma_R": limit}
    )
