"""Computed stress intensities against exact solutions.

One straight crack fixes the constant that turns an opening into K, so the interacting, curved and
kinked cracks are the real checks.
"""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.special import ellipe, ellipk

from shaftfat.cracks.elasticity import tip_intensities
from shaftfat.cracks.paths import straight_path

TENSION, SHEAR, BIAXIAL = (0, 1, 0), (0, 0, 1), (1, 1, 0)


def factors(paths, stress=TENSION, refinement=2):
    """(K_I + i·K_II)/√π of each tip."""
    return tip_intensities(paths, np.array([stress], float), refinement)[0][:, 0] / np.sqrt(np.pi)


def pair(gap):
    """Two collinear cracks of half-length 1, with `gap` crack lengths between them."""
    return [straight_path(side * (1 + gap), 0, 1, 0) for side in (-1, 1)]


def exact_pair(a, b):
    """K/√π at the inner and outer tips of cracks from a to b and from −b to −a."""
    m = 1 - (a / b) ** 2
    mean = b**2 * ellipe(m) / ellipk(m)
    return np.array([(mean - a**2) / np.sqrt(a), (b**2 - mean) / np.sqrt(b)]) / np.sqrt(b**2 - a**2)


@pytest.mark.parametrize("degrees", [15, 30, 45, 60, 90])
def test_crack_at_an_angle_to_the_load(degrees):
    beta = np.radians(degrees)
    expected = 2 * np.sin(beta) * complex(np.sin(beta), np.cos(beta))
    assert factors([straight_path(3, -7, 4, 90 - degrees)]) == approx([expected] * 2, rel=1e-6)


@pytest.mark.parametrize(
    ("gap", "printed"), [(1, [1.0480, 1.0280]), (0.5, [1.1125, 1.0517]), (0.1, [1.4914, 1.1220])]
)
def test_two_collinear_cracks(gap, printed):
    assert exact_pair(gap, gap + 2) == approx(printed, abs=5e-5)
    both = [*printed[::-1], *printed]
    assert factors(pair(gap)) == approx(both, rel=0.01)
    assert factors(pair(gap), SHEAR) == approx(1j * np.array(both), rel=0.01)


def test_error_falls_as_the_mesh_is_refined():
    inner = [factors(pair(0.1), refinement=level)[2].real for level in (1, 2, 4, 8)]
    errors = np.abs(inner / exact_pair(0.1, 2.1)[0] - 1)
    assert all(finer < 0.6 * coarser for coarser, finer in pairwise(errors))
    assert errors[-1] < 1e-3


def test_middle_of_a_long_row_tends_to_the_periodic_row():
    row = [straight_path(4 * place, 0, 1, 0) for place in range(-10, 11)]
    assert factors(row, refinement=1)[20] == approx(np.sqrt(4 / np.pi), rel=0.01)


def test_distant_parallel_cracks_shield_each_other():
    # The first term of the series in l/d: K = 1 − 1.5·(l/d)².
    stacked = [straight_path(0, y, 1, 0) for y in (0, 20)]
    assert 1 - factors(stacked).real == approx([1.5 / 20**2] * 4, rel=0.02)


@pytest.mark.parametrize("degrees", [15, 45, 90])
def test_circular_arc(degrees):
    # Muskhelishvili's arc of half-angle α and radius 1 under equal biaxial tension.
    alpha = np.radians(degrees)
    arc = np.exp(1j * alpha * np.sin(np.linspace(-np.pi / 2, np.pi / 2, 81)))
    size = np.sqrt(np.sin(alpha)) / (1 + np.sin(alpha / 2) ** 2)
    computed = factors([arc], BIAXIAL)
    assert computed.real == approx([size * np.cos(alpha / 2)] * 2, rel=0.01)
    assert computed.imag == approx(size * np.sin(alpha / 2) * np.array([-1, 1]), rel=0.01)


@pytest.mark.parametrize("degrees", [15, 30, 45])
def test_short_kink(degrees):
    # Amestoy and Leblond's series (1992) to m⁶. Biaxial load leaves no T-stress.
    m, pi = degrees / 180, np.pi
    sixth = pi**2 / 9 - 11 * pi**4 / 72 + 119 * pi**6 / 15360
    opening = np.polyval([sixth, pi**2 - 5 * pi**4 / 128, -3 * pi**2 / 8, 1], m**2)
    fifth = -2 * pi / 3 + 13 * pi**3 / 30 - 59 * pi**5 / 3840
    sliding = m * np.polyval([fifth, -4 * pi / 3 - pi**3 / 48, pi / 2], m**2)
    tip = factors([np.array([-1, 1, 1 + 1e-3 * np.exp(1j * pi * m)])], BIAXIAL)[1]
    assert [tip.real, tip.imag] == approx([opening, sliding], rel=0.01)


def test_closed_crack_slides_but_does_not_open():
    modes, touching = tip_intensities([straight_path(0, 0, 1, 0)], np.array([[0, -2.0, 1]]), 2)
    assert touching
    assert modes[:, 0] == approx([1j * np.sqrt(np.pi)] * 2, abs=1e-6)


@settings(max_examples=15)
@given(st.floats(-np.pi, np.pi), st.floats(-3, 3))
def test_turning_and_scaling_the_whole_plate_changes_only_the_scale(turn, lg_scale):
    cracks = [straight_path(-1.3, 0.4, 1, 10), straight_path(1.1, -0.2, 0.7, -25)]
    moved = [10**lg_scale * np.exp(1j * turn) * (crack + 5 - 2j) for crack in cracks]
    stress = np.sin(turn) ** 2, np.cos(turn) ** 2, -np.sin(turn) * np.cos(turn)
    assert factors(moved, stress) == approx(10 ** (lg_scale / 2) * factors(cracks), rel=2e-3)
