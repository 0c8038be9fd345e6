"""One crack against closed forms, and against scipy's quadrature where there is none."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad

from shaftfat.cracks import geometries

PARIS = {"kind": "paris"}
SHAFT = {"kind": "shaft", "diameter": 50, "initial_length": 1, "loading": "bending"}


def plate_life(start, top, fourth_powers):
    """N* = 4Eσ_t/(α₀π²ΣΔF⁴)·[K_c²(1/l₀ − 1/l*) − πF_s²·ln(l*/l₀)], in m."""
    critical = 85**2 / (np.pi * top**2)
    bracket = 85**2 * (1 / start - 1 / critical) - np.pi * top**2 * np.log(critical / start)
    return 4e8 / (np.pi**2 * fourth_powers) * bracket


def table(lengths, factors, **keys):
    return {"kind": "table", "file": pd.DataFrame({"length": lengths, "Y": factors}), **keys}


def test_plate_under_one_peak(solve):
    result = solve()
    assert result.blocks == approx(9550.456, abs=5e-4)
    assert result.critical_length == approx(57.4947, abs=5e-5)
    assert (result.stop, result.warnings) == ("critical", ())


def test_plate_under_three_peaks(solve):
    result = solve(peak=[{"min": 0, "max": 200}, {"min": 100, "max": 200, "count": 2}])
    assert result.blocks == approx(8489.294, abs=5e-4)
    assert result.comparisons["one_peak"] == approx(9550.456, abs=5e-4)


def test_row_of_cracks(solve):
    result = solve(geometry={"kind": "row", "half_spacing": 100})
    assert result.blocks == approx(8675.80, abs=5e-3)
    assert result.critical_length == approx(46.7622, abs=5e-5)


def test_shaft_in_bending(solve):
    result = solve({**PARIS, "toughness": 40}, SHAFT)
    assert result.blocks == approx(450_897, abs=0.5)
    assert result.critical_length == approx(21.777, abs=5e-4)


def test_shaft_factors():
    bending, tension = (geometries.shaft(1, name).factor for name in ("bending", "tension"))
    assert bending(np.array([0.1, 0.3])) == approx([0.6096, 0.6430], abs=5e-5)
    # By hand at l/D = 0.5: g = 0.93462 and the bracket is 1.77130.
    assert tension(0.5) == approx(0.93462 * 1.77130, rel=2e-5)
    assert tension(1e-9) == approx(bending(1e-9))


def test_shaft_without_a_loading_says_that_bending_is_assumed(solve):
    result = solve(PARIS, {**SHAFT, "loading": None})
    assert "taken to be in bending" in result.warnings[0]
    assert result.blocks > solve(PARIS, {**SHAFT, "loading": "tension"}).blocks


def test_paris_to_a_final_length(solve):
    lengths = {"initial_length": 1, "final_length": 10}
    result = solve({**PARIS, "toughness": None}, lengths, peak=[{"min": 0, "max": 100}])
    assert result.blocks == approx(776_634, abs=0.5)
    assert (result.stop, result.critical_length) == ("final_length", None)
    assert "No 'toughness'" in result.warnings[0]


@settings(max_examples=40)
@given(
    st.floats(1e-4, 0.99),
    st.lists(
        st.tuples(st.floats(0, 0.95), st.floats(20, 380), st.integers(1, 10**6)),
        min_size=1,
        max_size=5,
    ),
)
def test_energy_law_follows_its_closed_form(solve, share, peaks):
    top = max(high for _, high, _ in peaks)
    start = share * 85**2 / (np.pi * top**2)
    result = solve(
        geometry={"initial_length": 1e3 * start},
        peak=[{"min": r * high, "max": high, "count": count} for r, high, count in peaks],
    )
    powers = sum(count * ((1 - r) * high) ** 4 for r, high, count in peaks)
    assert result.blocks == approx(plate_life(start, top, powers), rel=1e-8)


@settings(max_examples=30)
@given(st.floats(2.1, 12) | st.floats(0.5, 1.9), st.floats(1e-3, 50))
def test_paris_law_follows_its_closed_form(solve, n, start):
    result = solve({**PARIS, "n": n}, {"initial_length": start})
    ends = np.array([start / 1e3, 85**2 / (np.pi * 200**2)]) ** (1 - n / 2)
    expected = (ends[1] - ends[0]) / ((1 - n / 2) * 1e-11 * (200 * np.sqrt(np.pi)) ** n)
    assert result.blocks == approx(expected, rel=1e-8)


def test_every_point_of_the_growth_curve_follows_the_closed_form(solve):
    frame = solve().to_frame()
    left = plate_life(frame["length"] / 1e3, 200, 200.0**4)
    assert list(frame["blocks"]) == approx(list(left[0] - left), abs=1e-4)
    assert list(frame["K"]) == approx(list(200 * np.sqrt(np.pi * frame["length"] / 1e3)))


@pytest.mark.parametrize("share", [0.3, 0.99, 1 - 1e-6])
def test_energy_law_with_a_threshold_follows_its_closed_form(solve, share):
    start, end, threshold = np.pi * 0.01 * 200**2, 85**2, np.pi * 0.01 * (200 * share) ** 2

    def integral(u):  # of (K_c² − u)/(u² − K_th⁴), where u = K²
        below, above = np.log(u - threshold), np.log(u + threshold)
        return end / (2 * threshold) * (below - above) - (below + above) / 2

    expected = 4e8 / (np.pi * 200**2) * (integral(end) - integral(start))
    assert solve({"threshold": np.sqrt(threshold)}).blocks == approx(expected, rel=1e-7)


def test_small_peaks_join_in_where_they_pass_the_threshold(solve):
    peaks = [{"min": 0, "max": 200}, {"min": 150, "max": 200, "count": 1e4}]
    joins, critical = (12 / 50) ** 2 / np.pi, (85 / 200) ** 2 / np.pi

    def stage(start, end, cubes):
        return 2 * (start**-0.5 - end**-0.5) / (1e-11 * np.pi**1.5 * cubes)

    expected = stage(0.01, joins, 200**3) + stage(joins, critical, 200**3 + 1e4 * 50**3)
    assert solve({**PARIS, "threshold": 12}, peak=peaks).blocks == approx(expected, rel=1e-8)


@pytest.mark.parametrize("law", [{}, PARIS])
def test_compression_adds_nothing_and_is_mentioned(solve, law):
    result = solve(law, peak=[{"min": -200, "max": 200}, {"min": -300, "max": -10}])
    assert result.blocks == approx(solve(law).blocks)
    assert "compressive" in result.warnings[0]


def test_table_is_followed_between_its_rows(solve):
    lengths, factors = [0, 15, 30, 80], [1.1, 1.0, 1.4, 1.2]
    result = solve(PARIS, table(lengths, factors))

    def intensity(mm):
        return np.interp(mm, lengths, factors) * 200 * np.sqrt(np.pi * mm / 1e3)

    expected = quad(lambda mm: 1e8 / intensity(mm) ** 3, 10, result.end_length, points=[15])[0]
    assert intensity(result.critical_length) == approx(85)
    assert result.blocks == approx(expected, rel=1e-7)


def test_critical_length_between_two_subcritical_rows_is_found(solve):
    # K is 71 and 22 at the rows, and 96 between them.
    result = solve(geometry=table([10, 100], [2, 0.2]))
    assert result.stop == "critical"
    assert 10 < result.critical_length < 37


@pytest.mark.parametrize("law", [{}, PARIS])
def test_crack_that_runs_into_a_falling_factor_arrests(solve, law):
    result = solve({**law, "threshold": 20}, table([10, 40], [1, 0.1]))
    assert (result.stop, result.blocks) == ("arrest", np.inf)
    assert result.to_frame()["K"].iloc[-1] == approx(20, rel=1e-3)
    assert result.verdict.startswith("Unlimited life")


def test_critical_crack_has_no_life(solve):
    result = solve(geometry={"initial_length": 60})
    assert (result.blocks, result.stop) == (0, "already_critical")
    assert result.critical_length == approx(57.4947, abs=5e-5)
    assert "already critical" in result.verdict


def test_steady_load_can_be_critical_though_it_grows_nothing(solve):
    assert solve(peak=[{"min": 490, "max": 490}]).blocks == 0
    assert solve(peak=[{"min": 200, "max": 200}]).blocks == np.inf


@pytest.mark.parametrize("law", [{}, PARIS])
def test_crack_below_the_threshold_has_unlimited_life(solve, law):
    result = solve({**law, "threshold": 36})
    assert (result.blocks, result.stop) == (np.inf, "threshold")
    assert "Unlimited life" in result.verdict and "threshold" in result.verdict
    assert "98.5%" in result.warnings[0]


@pytest.mark.parametrize("geometry", [SHAFT, table([5, 30], [1, 1])])
def test_run_stops_where_the_factor_ends(solve, geometry):
    result = solve(PARIS, geometry, peak=[{"min": 0, "max": 100}])
    assert (result.stop, result.critical_length) == ("validity", None)
    assert result.end_length == approx(30)
    assert "at least" in result.verdict and "validity" in result.verdict
    assert "lower bound" in result.warnings[0]


def test_life_of_a_few_blocks_is_doubted(solve):
    assert "under 10 blocks" in solve(geometry={"initial_length": 55}).warnings[0]


def test_stress_near_the_flow_stress_is_doubted(solve):
    assert "flow stress" in solve({"flow_stress": 220}).warnings[0]


@pytest.mark.parametrize(("detectable", "counted_from"), [(20, 0.02), (4, 0.01)])
def test_inspection_interval_is_the_detectable_life_over_the_factor(
    solve, detectable, counted_from
):
    result = solve(inspection={"detectable_length": detectable, "factor": 3})
    assert result.inspection_interval == approx(plate_life(counted_from, 200, 200.0**4) / 3)


def test_no_interval_is_safe_if_the_crack_is_critical_before_it_is_detectable(solve):
    result = solve(inspection={"detectable_length": 60, "factor": 2})
    assert result.inspection_interval == 0
    assert "No inspection interval" in result.warnings[0]


def test_interval_covers_a_missed_crack_that_grows_where_the_known_one_does_not(solve):
    result = solve({"threshold": 40}, inspection={"detectable_length": 20, "factor": 2})
    longer = solve({"threshold": 40}, {"initial_length": 20})
    assert (result.blocks, result.inspection_interval) == (np.inf, approx(longer.blocks / 2))


def test_sweep_of_the_initial_length(solve):
    sweep = solve(sweep={"input": "initial_length", "values": [2, 30, 70]}).sweep
    expected = [plate_life(start, 200, 200.0**4) for start in (0.002, 0.03)]
    assert [point.blocks for point in sweep] == approx([*expected, 0])
    assert sweep[-1].stop == "already_critical"
