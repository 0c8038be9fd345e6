"""The growth of a system of cracks."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.special import ellipe, ellipk

from shaftfat import ShaftfatError
from shaftfat.cracks import elasticity

ONE = [{}]
PARIS = {"kind": "paris"}
COLLINEAR = [{"x": -20}, {"x": 20}]
STAGGERED = [{"x": -15, "y": 3, "half_length": 8}, {"x": 15, "y": -3, "half_length": 8}]


def heading(path):
    step = path[-1] - path[-2]
    return np.degrees(np.arctan2(step[1], step[0]))


def test_one_straight_crack_has_the_life_of_the_plate(solve):
    result = solve(crack=ONE)
    assert result.blocks == approx(9550.456, rel=0.03)
    assert result.critical_length == approx(57.4947, rel=0.01)
    assert result.paths[0][:, 1] == approx(0, abs=1e-6)


@pytest.mark.parametrize(
    ("law", "start", "small_peaks"),
    [
        ({}, 50, 1),
        ({}, 55, 1),
        ({}, 57.3, 1),
        ({"threshold": 35.44}, 10, 1),
        ({**PARIS, "n": 8}, 10, 1),
        ({**PARIS, "threshold": 9}, 10, 1e5),
        ({**PARIS, "threshold": 9.3}, 10, 1e5),
    ],
)
def test_life_holds_near_the_toughness_and_the_threshold(solve, law, start, small_peaks):
    peaks = [{"min": 0, "max": 200}, {"min": 150, "max": 200, "count": small_peaks}]
    plate = solve(law, {"initial_length": start}, peak=peaks)
    system = solve(law, {"initial_length": start}, peak=peaks, crack=ONE)
    assert system.blocks == approx(plate.blocks, rel=0.03)


def test_slow_tip_that_passes_the_threshold_takes_the_lead_in_time(solve):
    # The short crack is far off, and leads the steps until the long one's small peaks join in.
    law = {**PARIS, "n": 1, "C": 1e-9, "threshold": 9}
    peaks = [{"min": 0, "max": 200}, {"min": 150, "max": 200, "count": 1e4}]
    result = solve(law, crack=[{}, {"y": 5e3, "half_length": 5}], peak=peaks)
    assert result.blocks == approx(solve(law, peak=peaks).blocks, rel=0.03)


def test_two_collinear_cracks_converge_on_the_life_from_their_exact_intensities(solve):
    def intensities(a, b):
        m = 1 - (a / b) ** 2
        mean = b**2 * ellipe(m) / ellipk(m)
        tips = np.array([(mean - a**2) / np.sqrt(a), (b**2 - mean) / np.sqrt(b)])
        return 200 * tips * np.sqrt(np.pi / (b**2 - a**2))

    def per_inner_tip(a, state):
        inner, outer = intensities(a, state[0])
        inner_blocks = 4e8 * (85**2 - inner**2) / inner**4
        return -inner_blocks * np.array([outer**4 / (4e8 * (85**2 - outer**2)), 1])

    def critical(a, state):
        return intensities(a, state[0])[0] - 85

    critical.terminal = True
    exact = solve_ivp(
        per_inner_tip, (0.01, 1e-4), [0.03, 0], events=critical, rtol=1e-9, atol=0.1**12
    )
    result = solve(crack=COLLINEAR)
    errors = np.abs([result.comparisons["coarser_mesh"], result.blocks] / exact.y[1, -1] - 1)
    assert errors[1] < min(errors[0], 0.03)
    assert result.critical_tip in ("crack 1, tip B", "crack 2, tip A")
    assert result.critical_length == approx(500 * (exact.y[0, -1] - exact.t[-1]), rel=0.01)


def test_pure_shear_turns_a_crack_by_70_5_degrees_and_then_across_the_tension(solve):
    result = solve(crack=ONE, peak=[{"tau_xy": [0, 150]}])
    assert np.degrees(result.growth.first.turns) == approx([-70.5] * 2, abs=0.05)
    assert heading(result.paths[0]) == approx(-45, abs=3)


@pytest.mark.parametrize("place", [{}, {"x": 1.498, "y": -0.685}, {"x": -7, "y": 3}])
def test_reversed_shear_turns_both_tips_the_same_way_and_warns_of_branching(solve, place):
    result = solve(PARIS, crack=[place], peak=[{"tau_xy": [-150, 150]}])
    one_sign = solve(PARIS, crack=[place], peak=[{"tau_xy": [0, 150]}])
    assert result.blocks == approx(one_sign.blocks, rel=0.1)
    assert "branches" in result.warnings[0]
    assert not any("branches" in warning for warning in one_sign.warnings)


def test_wing_cracks_under_compression_are_not_followed_for_ever(solve):
    case = {"crack": [{"angle": 45}], "peak": [{"min": -200, "max": 0}]}
    result = solve(**case)
    assert result.stop == "validity" and abs(heading(result.paths[0])) == approx(90, abs=10)
    assert solve({"threshold": 12}, **case).stop == "arrest"


def test_inclined_crack_turns_across_the_load(solve):
    path = solve(crack=[{"angle": 45}]).paths[0]
    assert heading(path) == approx(0, abs=3)
    assert path == approx(-path[::-1], abs=1e-3)


def test_tip_turns_to_the_largest_rate_of_the_whole_block(solve):
    peaks = [{"sigma_y": [0, 200]}, {"tau_xy": [0, 120], "count": 5}]
    result = solve(PARIS, {"final_length": 10.5}, crack=ONE, peak=peaks)
    turns = np.radians(np.linspace(-90, 90, 18_001))
    by_tension = 200 * np.cos(turns / 2) ** 3
    by_shear = np.maximum(-1.5 * 120 * np.cos(turns / 2) * np.sin(turns), 0)
    best = turns[(by_tension**3 + 5 * by_shear**3).argmax()]
    assert result.growth.first.turns == approx([best] * 2, abs=1e-3)
    assert (result.stop, result.end_length) == ("final_length", approx(10.5, rel=1e-3))


def test_staggered_cracks_hook_towards_each_other_and_shorten_the_life(solve):
    result = solve(crack=STAGGERED)
    assert heading(result.paths[0]) < -10
    assert result.paths[0] == approx(-result.paths[1][::-1], abs=0.2)
    assert result.blocks < 0.8 * solve({}, {"initial_length": 8}).blocks
    assert result.comparisons["coarser_mesh"] == approx(result.blocks, rel=0.03)


def test_cracks_that_meet_end_the_run_with_that_reason(solve):
    result = solve(crack=[{"x": -12}, {"x": 12}], peak=[{"min": 0, "max": 50}])
    assert (result.stop, result.critical_length) == ("meeting", None)
    assert "cracks 1 and 2 meet" in result.verdict and "at least" in result.verdict


def test_neighbour_makes_a_crack_critical_that_alone_is_not(solve):
    result = solve({}, {"initial_length": 40}, crack=[{"x": -44}, {"x": 44}])
    assert (result.blocks, result.stop) == (0, "already_critical")


@pytest.mark.parametrize(
    "changes",
    [
        {"law": {"threshold": 40}, "crack": COLLINEAR},
        {"crack": [{"angle": 90}]},
        {"crack": ONE, "peak": [{"min": -200, "max": 0}]},
    ],
)
def test_cracks_that_nothing_drives_have_unlimited_life(solve, changes):
    assert solve(**changes).blocks == np.inf


def test_long_history_is_put_in_classes_without_changing_the_life(solve):
    values = np.random.default_rng(0).normal(100, 25, 8_000)
    load = {"kind": "history", "file": pd.DataFrame({"stress": values})}
    result = solve(PARIS, {"initial_length": 30}, crack=ONE, load=load)
    assert result.blocks == approx(solve(PARIS, {"initial_length": 30}, load=load).blocks, rel=0.01)
    assert any("classes" in warning for warning in result.warnings)


def test_inspection_interval_of_one_crack_is_that_of_the_plate(solve):
    inspection = {"detectable_length": 20, "factor": 2}
    expected = solve(inspection=inspection).inspection_interval
    assert solve(crack=ONE, inspection=inspection).inspection_interval == approx(expected, rel=0.01)


def test_progress_rises_towards_one(solve):
    shown = []
    solve(crack=ONE, progress=shown.append)
    assert len(shown) > 20 and shown == sorted(shown)
    assert 0 < shown[0] < 0.1 and 0.9 < shown[-1] <= 1


def test_mesh_too_large_is_refused_at_the_start_and_stops_a_run(solve, monkeypatch):
    with pytest.raises(ShaftfatError, match="Lower 'refinement'"):
        solve({}, {"refinement": 8}, crack=[{"x": 30 * place} for place in range(30)])
    monkeypatch.setattr(elasticity, "MOST_ELEMENTS", 85)
    result = solve(crack=[{"angle": 45}])
    assert result.stop == "validity" and 0 < result.blocks < np.inf
