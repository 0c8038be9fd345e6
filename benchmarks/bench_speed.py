"""The scan is timed on six points against a loop of 388 statsmodels OLS fits. The fit is timed on
pyLife's own 30 tests, already read, against its MaxLikeFull. Bounds are for a simulated campaign
of 5 × 20 specimens with run-outs and an endurance limit, the slowest kind. "Whole process" counts
the start of Python and of any workers. Memory is the peak resident size of the process.
The gain of two jobs is the median of five pairs run in turn, since the machine's speed drifts over
such long runs. It needs two cores that nothing else is using.
"""

import subprocess
import sys
import tempfile
import timeit
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels.api as sm

import shaftfat
from benchmarks.campaigns import Truth
from benchmarks.harness import REFERENCE_DATA, Result, seconds

TITLE = "Speed of the scan, the fit and the bound"

_PEAK = (
    "import sys, shaftfat\n"
    "shaftfat.load_system(sys.argv[1]).curve(0.7, 0.99, confidence=0.95, replicates=100_000)\n"
    "print(next(line for line in open('/proc/self/status') if 'VmHWM' in line).split()[1])"
)


def _campaign(sizes=(20,) * 5):
    return Truth(stop=1e7, limit=True).campaign(np.random.default_rng(0), sizes)


def _python(*arguments):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def _bound(system, replicates, jobs=None):
    bound = system.curve(0.7, 0.99, confidence=0.95, replicates=replicates, jobs=jobs)
    return bound.stress(1e6)


def _scan():
    x = np.linspace(0.1, 1.65, 6)
    y = 300 - 30 * x**2 + np.random.default_rng(0).normal(0, 5, (10_000, 6))
    design = sm.add_constant(x)
    loop = seconds(lambda: [sm.OLS(y[0], design).fit().rsquared for _ in range(388)])
    one, many = (seconds(lambda y=some: shaftfat.scan(x, y).r) for some in (y[0], y))
    yield Result("`scan(x, y).r`, faster than the loop", loop / one, at_least=200)
    yield Result("The same for 10,000 relations, per relation", loop / many * len(y), at_least=4000)


def _against_pylife(system):
    from pylife.materialdata import woehler

    specimens = shaftfat.read_specimens(
        REFERENCE_DATA / "as-found/pylife_fatigue-data-fractures.csv"
    )
    (one,) = specimens.series
    frame = pd.DataFrame({"load": one.stress, "cycles": one.cycles, "fracture": ~one.runout})
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        theirs = seconds(lambda: woehler.MaxLikeFull(frame.fatigue_data).analyze(), 3)
    yield Result(
        "`fit`, faster than MaxLikeFull",
        theirs / seconds(lambda: shaftfat.fit(specimens)),
        at_least=50,
    )
    bound = seconds(lambda: _bound(system, 2000), 3)
    yield Result(
        "A bound from 2,000 replicates, faster than ten MaxLikeFull fits",
        10 * theirs / bound,
        at_least=1,
    )


def _gain_of_two_jobs(work):
    def once(jobs):
        return timeit.timeit(lambda: work(jobs), number=1)

    return float(np.median([once(1) / once(2) for _ in range(5)]))


def _processes(system, file):
    predict = [
        "-m",
        "shaftfat",
        "predict",
        file,
        "--ratio",
        0.7,
        "--survival",
        0.99,
        "--cycles",
        1e6,
    ]
    speed = seconds(lambda: _python("-c", "import pylife.materialdata.woehler")) / seconds(
        lambda: _python(*predict)
    )
    yield Result(
        "`predict system.json`, whole process, faster than importing pyLife", speed, at_least=2
    )
    gain = _gain_of_two_jobs(lambda jobs: _bound(system, 20_000, jobs))
    yield Result("20,000 replicates with two jobs, faster than one", gain, at_least=1.6)
    predict += ["--confidence", 0.95, "--replicates", 20_000, "--jobs"]
    gain = _gain_of_two_jobs(lambda jobs: _python(*predict, jobs))
    yield Result("The same, whole process", gain, at_least=1.6)
    if sys.platform == "linux":
        peak = int(_python("-c", _PEAK, file)) * 1024 / 1e6
        yield Result("Memory for 100,000 replicates", peak, "MB", at_most=500)


def _scaling():
    def cost(sizes, replicates=1000):
        specimens = _campaign(sizes)
        return seconds(lambda: _bound(shaftfat.build_system(specimens), replicates), 2)

    base = cost((20,) * 5)
    larger = {
        "specimens": cost((200,) * 5),
        "series": cost((20,) * 50),
        "replicates": cost((20,) * 5, 10_000),
    }
    for name, time in larger.items():
        yield Result(f"Time to build and bound with ten times the {name}", time / base, at_most=12)


def measure():
    system = shaftfat.build_system(_campaign())
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "system.json"
        system.save(file)
        return [*_scan(), *_against_pylife(system), *_processes(system, file), *_scaling()]
