"""The moments that the loads and the supports put on a deflected member, and the conditions at its ends.

All of it is linear in the member's `shape`: the curvature at each station, then the turn of the base, the force at the
top, and the moment at the top. Those three are scaled to curvatures, so that the equations are well conditioned.
In two planes, the shape in x follows that in y. The supports are the same in both, and only the sections couple them.
A member that is longer in x deflects more there under the same curvatures, by the square of the ratio of the lengths.
A pile in soil has one unknown more, the slide of its toe, and one condition more: the horizontal forces add up to 0.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analytic.general.ground import Ground
from analytic.general.stations import Stations
from cases import Problem
from cases.arrays import Array
from cases.problem import Stage

END_UNKNOWNS = 3


class Action(NamedTuple):
    """What a unit of one load does: the axial force at each station, and `constant + by_shape @ shape`.

    That sum is the moment at each station, followed by the load's share in the three end conditions.
    """

    force: Array
    constant: Array
    by_shape: Array
    work: Array  # the second variation of its potential, on the shapes that the supports allow


class Statics:
    """`stiffness` is a typical bending stiffness of the member, in N mm²."""

    def __init__(self, problem: Problem, stations: Stations, stiffness: float) -> None:
        self.problem, self.stations, self._ends = problem, stations, problem.restraints
        count, length, height = len(stations.height), problem.length, stations.height
        self.count = count
        self.size = size = count + END_UNKNOWNS + bool(problem.soil)  # of the shape in one plane
        self._base_rotation = 0.0 if problem.soil else self._ends.base.rotation
        nothing = np.zeros((count, size - count - 1))
        self._slope = np.column_stack([stations.integral, np.full(count, length), nothing])
        self._sway = np.column_stack([stations.sway, height * length, nothing])
        self.ground = None
        if problem.soil:
            self._sway[:, -1] = length**2
            self.ground = Ground(problem, stations, self._sway, self._slope)
        self.deflection = self._ends.bow_side * self._sway  # positive the way that a positive eccentricity bends it

        self._planes, wave = problem.planes, np.pi / (length - problem.foot)
        self.length_ratios = np.array([1.0, problem.length_ratio_x][: len(self._planes)])
        bowed = np.sin(wave * np.maximum(height - problem.foot, 0.0))
        self._initial = [one.tilt * height + one.bow * bowed for one in self._planes]  # unloaded
        self._initial_slopes = [one.tilt + one.bow * wave * np.cos(wave * height) for one in self._planes]
        # Each section's moments are about its own centroid.
        self._offsets = np.array([problem.offset_of(one) for one in stations.sections]).T[: len(self._planes)]

        reactions = np.zeros((count, size))
        reactions[:, count + 1], reactions[:, count + 2] = stiffness * (1 - height / length), stiffness
        self.supports = self._with_end_rows(reactions)
        turn, force, moment = np.eye(size)[count : count + END_UNKNOWNS]
        spring = self._base_rotation
        if problem.soil:
            self.supports[-1] = stiffness * force
        self.supports[count] = stiffness * turn if spring == math.inf else reactions[0] - spring * length * turn
        self.supports[count + 1] = stiffness * (force if self._ends.sways else self._sway[-1] / length**2)
        self.supports[count + 2] = stiffness * (self._slope[-1] / length if self._ends.clamped_top else moment)
        if self._ends.top_spring:
            self.supports[count + 2] = reactions[-1] + self._ends.top.rotation * self._slope[-1]
        self.allowed = self._allowed_shapes()  # in any one plane
        in_spring = (0.0 if spring == math.inf else spring * length**2) * np.outer(*[self.allowed[count]] * 2)
        if self._ends.top_spring:
            in_spring += self._ends.top.rotation * np.outer(*[self._slope[-1] @ self.allowed] * 2)
        self.supports, self.spring_energy = self._in_each_plane(self.supports), self._in_each_plane(in_spring)

    def _in_each_plane(self, matrix: Array) -> Array:
        return matrix if len(self._planes) == 1 else np.asarray(np.kron(np.eye(2), matrix))

    def _by_deflection(self, matrix: Array) -> Array:
        """The same, for a second-order effect, which grows with the deflection in each plane."""
        return matrix if len(self._planes) == 1 else np.asarray(np.kron(np.diag(self.length_ratios**2), matrix))

    def _allowed_shapes(self) -> Array:
        """As columns: an orthonormal basis, by the mean square of the curvature, of what the supports allow."""
        count, ends = self.count, self._ends
        rigid = [self._base_rotation == math.inf, not ends.sways, ends.top.rotation == math.inf]
        moving = np.delete(np.arange(self.size), [count + 1, count + 2])  # those two are forces
        scale = 1 / np.sqrt(np.append(self.stations.weight, [self.problem.length] * (len(moving) - count)))
        conditions = self.supports[count : count + END_UNKNOWNS][rigid][:, moving] * scale
        basis = np.zeros((self.size, len(moving) - len(conditions)))
        basis[moving] = np.linalg.qr(conditions.T, mode="complete")[0][:, len(conditions) :] * scale[:, None]
        return basis

    def _with_end_rows(self, moments: Array) -> Array:
        """A hinge or a spring at the base has to take the moment there, and so has a spring at the top."""
        ends = np.zeros((self.size - self.count, *moments.shape[1:]))
        if self._base_rotation < math.inf:
            ends[0] = moments[0]
        if self._ends.top_spring:
            ends[2] = moments[-1]
        return np.concatenate([moments, ends])

    def _action(self, force: Array, constants: Sequence[Array], by_shape: Array) -> Action:
        slopes = self._slope @ self.allowed
        work = slopes.T @ (slopes * (self.stations.weight * force)[:, None])
        constant = np.concatenate([self._with_end_rows(moments) for moments in constants])
        return Action(force, constant, self._by_deflection(self._with_end_rows(by_shape)), self._by_deflection(work))

    def action(self, stage: Stage) -> Action:
        """Of a unit of this stage's load."""
        if stage.load == "weight":
            return self.weight()
        if stage.load == "lateral":
            return self.lateral()
        moments = self.end_moments(self.problem.ends_of(stage))
        if stage.load == "moments":
            return moments
        central = self.on_the_axis()
        pressing = central._replace(constant=central.constant + moments.constant)
        return Action(*(-part for part in pressing)) if stage.load == "uplift" else pressing

    def weight(self) -> Action:
        """The member's own, for a total of 1. Its moment is the integral of the weight above times the slope."""
        from_above = self.stations.integral[-1] - self.stations.integral
        line = np.array([section.gross_area for section in self.stations.sections])
        line /= from_above[0] @ line
        force = from_above @ line
        moments = [
            from_above @ (force * slope + line * offset) - force * offset
            for slope, offset in zip(self._initial_slopes, self._offsets, strict=True)
        ]
        if self.problem.foot:  # the slope of a bow jumps there, so the weight's own lever arms are integrated
            arms = self._initial[0] + self._offsets[0]
            moments = [from_above @ (line * arms) - force * arms]
        return self._action(force, moments, from_above @ (force[:, None] * self._slope))

    def on_the_axis(self) -> Action:
        """A load on the top, without its eccentricities."""
        arms = [initial[-1] - initial - offset for initial, offset in zip(self._initial, self._offsets, strict=True)]
        return self._action(np.ones(self.count), arms, self._sway[-1] - self._sway)

    def end_moments(self, ends: Sequence[tuple[float, float]]) -> Action:
        """What its eccentricities add to that. `ends` has those at the base and at the top, for each plane."""
        tops = [np.full(self.count, 0.0 if self._ends.clamped_top else top) for _, top in ends]
        action = self._action(np.zeros(self.count), tops, np.zeros_like(self._sway))
        if self._ends.hinged_base:
            action.constant[self.count :: self.size] -= [base for base, _ in ends]
        return action

    def lateral(self) -> Action:
        """The lateral forces, for H = 1."""
        patterns = [self.problem.pattern.in_plane(one.number) for one in self._planes]
        moments = [self._ends.bow_side * one.moment(self.stations.height) for one in patterns]
        action = self._action(np.zeros(self.count), moments, np.zeros_like(self._sway))
        if self.ground:
            action.constant[-1] = self._ends.bow_side * self.problem.length * patterns[0].shear(0.0)
        return action
