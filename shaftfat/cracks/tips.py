"""What a block does at each tip of a system of cracks: its largest K, direction and rate."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from shaftfat.arrays import Array
from shaftfat.cracks.blocks import Block
from shaftfat.cracks.elasticity import tip_intensities
from shaftfat.cracks.laws import Law, driving_sum, opening_part

_TURNS = np.radians(np.arange(-80, 81, 5.0))
_ASIDE = np.radians(30)
_RIVAL_SHARE = 0.7


@dataclass(frozen=True)
class Tips:
    """Whether any faces are `touching`, and then one value for each tip.

    `stresses` is the remote (σ_x, σ_y, τ_xy) that gives the `largest` K in any direction, and
    `modes` is K_I + i·K_II under it. `turns` is the direction of fastest growth; the largest K
    `along` it and the law's `sums` give the `rates`. `levels` is held against the threshold.
    A tip is `forked` where it would grow about as fast to the left as to the right.
    """

    touching: bool
    stresses: Array
    modes: Array
    largest: Array
    turns: Array
    along: Array
    sums: Array
    rates: Array
    levels: Array
    forked: Array


def opening_intensity(modes: Array, turn: Array) -> Array:
    """K_θ = cos(θ/2)·[K_I·cos²(θ/2) − 1.5·K_II·sin θ]"""
    half = np.cos(turn / 2)
    return half * (modes.real * half**2 - 1.5 * modes.imag * np.sin(turn))


def most_opening_turn(modes: Array) -> Array:
    return 2 * np.arctan2(-2 * modes.imag, modes.real + np.hypot(modes.real, 8**0.5 * modes.imag))


class TipSolver:
    """Solves the plate once for each distinct direction of stress in a block."""

    def __init__(self, law: Law, block: Block, refinement: int) -> None:
        self.law, self.refinement, self.solved = law, refinement, 0
        block = _split_at_zero(block)
        self.stresses = np.stack([block.minima, block.maxima])
        self.counts, self.sizes = block.counts, np.abs(self.stresses).max(axis=2)
        directions = self.stresses / np.where(self.sizes > 0, self.sizes, 1)[..., None]
        self.directions, which = np.unique(
            directions.reshape(-1, 3).round(12), axis=0, return_inverse=True
        )
        self.which = which.reshape(self.sizes.shape)

    def __call__(self, paths: Sequence[Array]) -> Tips:
        self.solved += 1
        unit, touching = tip_intensities(paths, self.directions, self.refinement)
        # A closed or unloaded tip is left with rounding noise, which must not grow it.
        unit[np.abs(unit) < 1e-7 * np.sqrt(max(abs(path[0] - path[-1]) for path in paths))] = 0
        columns = zip(*(self._tip(modes[self.which] * self.sizes) for modes in unit), strict=True)
        return Tips(touching, *map(np.array, columns))

    def _tip(self, modes: Array) -> tuple[Any, ...]:
        """One tip's fields of Tips, from K at the minimum (first row) and maximum of each peak."""
        best_turns = most_opening_turn(modes)
        openings = opening_intensity(modes, best_turns)
        strongest = np.unravel_index(openings.argmax(), openings.shape)
        largest, turn = openings[strongest], best_turns[strongest]
        governing = self.stresses[strongest], modes[strongest], largest
        if largest >= self.law.toughness:
            return *governing, turn, largest, np.nan, np.inf, largest, False

        turns, level, forked = np.append([turn, -turn], _TURNS), 0.0, False
        for spacing in np.radians([1, 0.2, 0.04, 0]):
            ends = opening_intensity(modes[:, None, :], turns[:, None])
            along = np.clip(ends.max(axis=(0, 2)), 0, largest)
            sums = driving_sum(self.law, ends[0], ends[1], self.counts)
            rates = sums / self.law.resistance(along)
            levels = opening_part(self.law, ends[0], ends[1])[0].max(axis=1)
            level = max(level, levels.max())
            # Where nothing grows, look closer at the direction that comes nearest to it.
            best = rates.argmax() if rates.any() else levels.argmax()
            if _is_fork(turns, rates):
                # Rounding must not settle a tie. Tips that turn the same way give the shorter life.
                forked, best = True, (rates * np.where(turns < 0, 1.001, 1)).argmax()
            turn = turns[best]
            turns = turn + spacing * np.arange(-4, 5)
        return *governing, turn, along[best], sums[best], rates[best], level, forked


def _is_fork(turns: Array, rates: Array) -> bool:
    left, ahead, right = (
        rates[side].max(initial=0) for side in (turns > _ASIDE, turns == 0, turns < -_ASIDE)
    )
    return bool(min(left, right) > max(ahead, _RIVAL_SHARE * rates.max()))


def _split_at_zero(block: Block) -> Block:
    """A peak that reverses through zero as two, since either half may open a turned tip."""
    low, high = block.minima, block.maxima
    sizes = np.linalg.norm(low, axis=1) * np.linalg.norm(high, axis=1)
    reverses = np.sum(low * high, axis=1) < -(1 - 1e-9) * sizes
    return Block.of(
        np.vstack([low * ~reverses[:, None], low[reverses]]),
        np.vstack([high, 0 * high[reverses]]),
        np.concatenate([block.counts, block.counts[reverses]]),
    )
