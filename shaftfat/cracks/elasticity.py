"""Stress intensities of curved cracks in a wide plate, by displacement discontinuities.

Each crack is cut into straight elements along which its opening and sliding vary linearly, so
that an element holds an even spread of edge dislocations B. From Muskhelishvili's potentials, a
dislocation at distance d adds 2B·ln|d| + B̄·d/d̄ to the resultant force f, and f is constant along
a free face. This kernel is only weakly singular, so it stays accurate at a kink, where imposing
tractions does not. Faces that would pass through each other press on each other instead, without
friction.

Tips 2i and 2i + 1 are the first and last points of path i.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from shaftfat.arrays import Array
from shaftfat.cracks.paths import arc_lengths, distances
from shaftfat.errors import ShaftfatError

_SHARP_TURN = np.radians(8)
# The equations are dense, so this many elements take over a gigabyte.
MOST_ELEMENTS = 3_000


class TooManyElements(ShaftfatError):
    pass


def tip_intensities(
    paths: Sequence[Array], stresses: Array, refinement: int = 1
) -> tuple[Array, bool]:
    """K_I + i·K_II for each tip (rows) and remote stress (columns), and whether faces touch.

    Each row of `stresses` is (σ_x, σ_y, τ_xy).
    """
    meshes = [
        _mesh(path, [*paths[:i], *paths[i + 1 :]], refinement) for i, path in enumerate(paths)
    ]
    if (count := sum(len(mesh) - 1 for mesh in meshes)) > MOST_ELEMENTS:
        raise TooManyElements(
            f"These cracks need {count:,} elements, and {MOST_ELEMENTS:,} is the most. Lower "
            "'refinement', or leave out cracks that lie far from the longest."
        )
    strengths, touching = _dislocations(meshes, stresses)
    intensities = _tip_openings(meshes, strengths) * _intensity_per_opening(refinement)
    return np.maximum(intensities.real, 0) + 1j * intensities.imag, touching


@cache
def _intensity_per_opening(refinement: int) -> float:
    """Every tip has the same pattern of elements, so one straight crack gives its constant."""
    meshes = [_mesh(np.array([-1, 1], dtype=complex), [], refinement)]
    strengths, _ = _dislocations(meshes, np.array([[0.0, 1.0, 0.0]]))
    return float(np.sqrt(np.pi) / _tip_openings(meshes, strengths)[0, 0].real)


def _tip_openings(meshes: Sequence[Array], strengths: Sequence[Array]) -> Array:
    """Opening + i·sliding behind each tip's element, over the root of its length."""
    ends = [
        (mesh[tip] - mesh[behind], strength[tip])
        for mesh, strength in zip(meshes, strengths, strict=True)
        for tip, behind in ((0, 1), (-1, -2))
    ]
    return np.array([np.conj(held / element) * np.sqrt(abs(element)) for element, held in ends])


def _mesh(path: Array, others: Sequence[Array], refinement: int) -> Array:
    """Element ends, found by halving towards the tips, the kinks and the other cracks."""
    arc = arc_lengths(path)
    total, chords = arc[-1], np.diff(path)
    kinks = arc[1:-1][np.abs(np.angle(chords[1:] / chords[:-1])) > _SHARP_TURN]
    straight_ends = np.minimum(np.abs(chords[[0, -1]]), total / 8)
    clear_ends = np.minimum(straight_ends, distances(path[[0, -1]], others))
    foci = np.concatenate([[0, total], kinks])
    finest = np.concatenate([clear_ends / 48, np.minimum(kinks, total - kinks) / 6])

    cuts = np.unique([*foci, straight_ends[0], total - straight_ends[1]])
    cuts = cuts[np.diff(cuts, prepend=-total) > 1e-9 * total]
    while True:
        middles, lengths = (cuts[1:] + cuts[:-1]) / 2, np.diff(cuts)
        near_focus = np.maximum(0.7 * np.abs(middles[:, None] - foci), finest).min(axis=1)
        near_other = 0.5 * distances(np.interp(middles, arc, path), others)
        allowed = np.minimum(near_focus, np.clip(near_other, total / 1000, total / 7))
        cut_short = np.abs(np.diff(np.interp(cuts, arc, path))) < (1 - 2e-4) * lengths
        coarse = (lengths > allowed) | (cut_short & (lengths > total / 100))
        if not coarse.any():
            break
        cuts = np.sort(np.concatenate([cuts, middles[coarse]]))
    places = np.linspace(0, len(cuts) - 1, (len(cuts) - 1) * refinement + 1)
    return np.interp(np.interp(places, np.arange(len(cuts)), cuts), arc, path)


def _dislocations(meshes: Sequence[Array], stresses: Array) -> tuple[list[Array], bool]:
    """The total B of each element of each crack, for each stress, and whether faces touch."""
    starts = np.concatenate([mesh[:-1] for mesh in meshes])
    chords = np.concatenate([np.diff(mesh) for mesh in meshes])
    middles, count = starts + chords / 2, len(starts)
    owner = np.repeat(np.arange(len(meshes)), [len(mesh) - 1 for mesh in meshes])
    matrix = _influence(middles, starts, chords, owner)

    def cancelling(force: Array) -> Array:
        closure = np.zeros((2 * len(meshes), force.shape[1]))
        solution = np.linalg.solve(matrix, -np.vstack([force.real, force.imag, closure]))
        return solution[:count] + 1j * solution[count : 2 * count]

    joints = np.flatnonzero(owner[1:] == owner[:-1])
    tangents = np.exp(1j * np.angle(middles[joints + 1] - middles[joints]))

    def openings(strength: Array) -> Array:
        return -(np.cumsum(strength, axis=0)[joints] / tangents[:, None]).real

    sigma_x, sigma_y, tau = stresses.T
    mean, deviator = (sigma_x + sigma_y) / 2, (sigma_y - sigma_x) / 2 - 1j * tau
    strength = cancelling(np.outer(middles, mean) + np.outer(middles.conj(), deviator))
    opening = openings(strength)
    scale = np.abs(stresses).max(axis=1) * np.abs(chords).sum()
    overlapping = np.flatnonzero(opening.min(axis=0) < -1e-8 * scale)
    if overlapping.size:
        # A pair of forces that pushes the faces apart at a joint is a step in f.
        beyond = (np.arange(count)[:, None] > joints) & (owner[:, None] == owner[joints])
        pushed = cancelling(beyond * tangents)
        compliance = openings(pushed)
        for state in overlapping:
            strength[:, state] += pushed @ _contact_forces(compliance, opening[:, state])
    return [strength[owner == index] for index in range(len(meshes))], bool(overlapping.size)


def _influence(middles: Array, starts: Array, chords: Array, owner: Array) -> Array:
    """The equations: f at each middle is its crack's unknown constant, and each crack's ΣB is 0."""
    local = (middles[:, None] - starts) / chords
    x, y = local.real, local.imag
    log_start, log_end = np.log(x**2 + y**2), np.log((x - 1) ** 2 + y**2)
    subtended = np.arctan2(-y, x * (x - 1) + y**2)
    direct = x * log_start - (x - 1) * log_end - 2 * y * subtended + 2 * np.log(np.abs(chords)) - 2
    conjugate = (1 + 2 * y * subtended + 1j * y * (log_start - log_end)) * chords / chords.conj()
    force = np.block(
        [[direct + conjugate.real, conjugate.imag], [conjugate.imag, direct - conjugate.real]]
    )
    member = np.kron(np.eye(2), owner[:, None] == np.unique(owner))
    return np.block([[force, member], [member.T, np.zeros((member.shape[1],) * 2)]])


def _contact_forces(compliance: Array, opening: Array) -> Array:
    """The forces that leave no overlap and act only where the faces touch, by active sets."""
    touching = opening < 0
    slack = 1e-9 * np.abs(opening).max()
    for _ in range(len(opening) + 20):
        forces = np.zeros_like(opening)
        own = compliance[np.ix_(touching, touching)]
        forces[touching] = np.linalg.solve(own, -opening[touching])
        pulling = forces < -1e-9 * np.abs(forces).max()
        overlapping = ~touching & (opening + compliance @ forces < -slack)
        if not (pulling.any() or overlapping.any()):
            return forces
        touching = (touching & ~pulling) | overlapping
    raise ShaftfatError(
        "The contact between closed crack faces did not settle. Try another 'refinement'."
    )
