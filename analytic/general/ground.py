"""The soil's springs in the general method. They act at two Gauss points between each station and the next."""

import numpy as np

from analytic.general.stations import Stations
from cases import Problem
from cases.arrays import Array

_TRACE = 1e-9  # of the first stiffness, left in soil that is wholly plastic
_ITERATIONS = 25
_SMALLEST_STEP = 1e-3  # of the load: if that fails, the soil has nothing left to give


class Ground:
    """`sway` and `slope` lead from the member's shape to those at its stations.

    The soil's share in the equations of `Statics` is `effects @ resistances`.
    """

    def __init__(self, problem: Problem, stations: Stations, sway: Array, slope: Array) -> None:
        soil, height = problem.soil, stations.height
        assert soil
        cuts = np.unique([*height[height < soil.bed], *soil.boundaries, soil.bed])
        half = np.diff(cuts) / 2
        self.heights = ((cuts[:-1] + half)[:, None] + np.outer(half, [-1, 1]) / np.sqrt(3)).ravel()
        self.lengths = np.repeat(half, 2)
        self.curves = problem.springs(self.heights)
        self._trace = _TRACE * self.curves.stiffness(0 * self.heights)

        # Between two stations, the cubic through their sways and slopes.
        low = np.minimum(np.searchsorted(height, self.heights, side="right"), len(height) - 1) - 1
        span = (height[low + 1] - height[low])[:, None]
        s = (self.heights - height[low])[:, None] / span
        self.sway = sway[low] + (sway[low + 1] - sway[low]) * s**2 * (3 - 2 * s)
        self.sway += span * s * (1 - s) * (slope[low] * (1 - s) - slope[low + 1] * s)

        levers = np.maximum(self.heights - height[:, None], 0.0)
        ends = np.outer([0, 0, 0, problem.length], np.ones_like(self.heights))
        ends[0] = levers[0]
        self.effects = -np.vstack([levers, ends]) * self.lengths
        self.embedded_sway = sway * (height <= soil.bed + 1e-6 * problem.length)[:, None]  # at the stations

    def resistances(self, shape: Array) -> Array:
        return self.curves.resistance(self.sway @ shape)

    def stiffnesses(self, shape: Array) -> Array:
        return np.asarray(self.curves.stiffness(self.sway @ shape) + self._trace)

    def by_shape(self, stiffnesses: Array) -> Array:
        """The derivatives of its share in the equations."""
        return np.asarray((self.effects * stiffnesses) @ self.sway)

    def energy(self, stiffnesses: Array, shapes: Array) -> Array:
        """Its second variation, on the shapes in these columns."""
        sways = self.sway @ shapes
        return np.asarray(sways.T @ (sways * (self.lengths * stiffnesses)[:, None]))

    def equilibrium(self, matrix: Array, constant: Array) -> Array | None:
        """The shape of an elastic pile, whose own equations are `matrix @ shape = constant`. None if the soil fails.

        The load rises in steps, as Newton's method overshoots from afar where the soil yields.
        """
        shape, reached, step = 0 * constant, 0.0, 0.5
        while reached < 1 and step > _SMALLEST_STEP:
            share = min(reached + step, 1.0)
            found = self._iterated(matrix, share * constant, shape)
            if found is None:
                step /= 2
            else:
                shape, reached = found, share
        return shape if reached == 1 else None

    def _iterated(self, matrix: Array, constant: Array, shape: Array) -> Array | None:
        for _ in range(_ITERATIONS):
            missing = constant + self.effects @ self.resistances(shape) - matrix @ shape
            tangent = matrix - self.by_shape(self.stiffnesses(shape))
            scale = 1 / np.abs(tangent).max(axis=1)
            correction = np.linalg.solve(tangent * scale[:, None], missing * scale)
            shape = shape + correction
            moved = np.abs(self.sway @ shape).max()
            if moved > self.heights[-1]:
                return None
            if np.abs(self.sway @ correction).max() <= 1e-8 * moved:
                return shape
        return None
