"""Equilibrium of a member on its deflected shape, solved by Newton's method at all stations at once.

At each station the section's force and moment equal those of `statics`. One load grows, and the earlier ones are held.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from analytic.general.statics import END_UNKNOWNS, Action, Statics
from analytic.general.stations import Stations
from analytic.section.batching import batches
from analytic.section.response import Response, distinct_objects, squash_load
from cases import Case
from cases.arrays import Array

_TOLERANCE = 1e-9  # of the forces
_LOOSE_TOLERANCE = 1e-5  # of the forces, once the corrections are a thousandth of the step, as on a kink
_ITERATIONS = 24
_FULL_ITERATIONS = 6  # after these, Newton's method may be circling a kink, and shorter corrections break the circle
_TRACE = 1e-11  # of the first stiffness, left in a section that is wholly plastic
_ENERGY_MARGIN = 0.98  # of the loads: the energy is integrated otherwise than the moments, and must not speak first


class Control(NamedTuple):
    """What a step prescribes: `on_centre` * centre strain + `on_curvature` * curvature, at one station."""

    station: int
    on_centre: float
    on_curvature: float


@dataclass(frozen=True, eq=False)
class Point:
    """A state in equilibrium. `values` are the centre strains, the shape of `Statics` and the growing load."""

    values: Array
    tangent: Array  # the rates of the values along the path, by the controlled strain
    stable: bool  # under a load that does not give way
    softened: bool  # some section has passed its peak moment

    @property
    def load(self) -> float:
        return float(self.values[-1])


class Member:
    """The equations of one case."""

    def __init__(self, case: Case, stations: Stations) -> None:
        self.case, self.stations = case, stations
        self.count = count = len(stations.height)
        self.half_depth = np.array([section.depth / 2 for section in stations.sections])
        self._lots = list(batches([(section, case.concrete, case.steel) for section in stations.sections]))
        self.initial = self._respond(np.full(count, 1e-12), np.zeros(count))
        self.statics = statics = Statics(case, stations, float(self.initial.bending_stiffness.max()))
        force = self.initial.axial_stiffness.max()
        self._least_force = 1e-10 * force
        self._column_scale = np.concatenate([1 / self.half_depth, [1 / self.half_depth[0]] * END_UNKNOWNS, [force]])
        # The supports act like a load that is always there.
        self._held = Action(
            np.zeros(count), np.zeros(count + END_UNKNOWNS), statics.supports, 0 * statics.spring_energy
        )
        self.growing = Action(*(0 * part for part in self._held))
        self._stable_sign = np.linalg.slogdet(self._matrix(self.initial.bending_stiffness, 0.0))[0]

    def unloaded(self) -> Array:
        """Values to start from. A trace of compression keeps the concrete from counting as cracked."""
        return np.concatenate([np.full(self.count, 1e-20), np.zeros(self.count + END_UNKNOWNS + 1)])

    def add_load(self, action: Action, values: Array) -> Array:
        """Hold the load that has grown so far, and let `action` grow. Gives `values` with that at zero."""
        self._held = Action(*(held + values[-1] * part for held, part in zip(self._held, self.growing, strict=True)))
        self.growing = action
        return np.append(values[:-1], 0.0)

    def split(self, values: Array) -> tuple[Array, Array]:
        """The centre strains and the curvatures."""
        return values[..., : self.count], values[..., self.count : 2 * self.count]

    def deflections(self, values: Array) -> Array:
        """At each station, for one state or for a row of them."""
        return np.asarray(values[..., self.count : -1] @ self.statics.deflection.T)

    def faces(self, values: Array) -> Array:
        """The strains of all +y faces, and then of all -y faces."""
        centre, curvature = self.split(values)
        bending = curvature * self.half_depth
        return np.concatenate([centre + bending, centre - bending])

    def face_control(self, face: int, sign: float) -> Control:
        station = face % self.count
        return Control(station, sign, sign * self.half_depth[station] * (1 if face < self.count else -1))

    def measure(self, control: Control, values: Array) -> float:
        return float(
            control.on_centre * values[control.station] + control.on_curvature * values[self.count + control.station]
        )

    def moments(self, values: Array) -> Array:
        return self._respond(*self.split(values)).moment

    def squash_load(self) -> float:
        """The growing load that would squash the weakest section: infinite if it does not press."""
        pressed = self.growing.force > 1e-9
        if not pressed.any():
            return np.inf
        sections, which = distinct_objects(self.stations.sections)
        strength = np.array([squash_load((section, self.case.concrete, self.case.steel)) for section in sections])[
            which
        ]
        return float(((strength - self._held.force)[pressed] / self.growing.force[pressed]).min())

    def _respond(self, centre: Array, curvature: Array) -> Response:
        if len(self._lots) == 1:
            return self._lots[0][1].respond(centre, curvature)
        whole = np.empty((5, self.count))
        for places, sections in self._lots:
            whole[:, places] = sections.respond(centre[places], curvature[places])
        return Response(*whole)

    def _condense(self, response: Response) -> tuple[Array, Array, Array]:
        """Axial stiffness, centre of stiffness and bending stiffness about it. A trace is left in a plastic section."""
        axial = response.axial_stiffness + _TRACE * self.initial.axial_stiffness
        centre = response.coupling / axial
        return (
            axial,
            centre,
            response.bending_stiffness - centre * response.coupling + _TRACE * self.initial.bending_stiffness,
        )

    def _matrix(self, bending: Array, load: float) -> Array:
        """The derivatives by the shape of the moment equations and the end conditions."""
        matrix: Array = -load * self.growing.by_shape - self._held.by_shape
        matrix.flat[: self.count * (len(matrix) + 1) : len(matrix) + 1] += bending
        return matrix

    def solve(self, guess: Array, control: Control | None, reach: float) -> Point | None:
        """Equilibrium near `guess`, keeping its controlled strain, or its load if there is no control.

        No iteration moves a strain by more than `reach`. Gives None if Newton's method fails.
        """
        values, count = guess.copy(), self.count
        for iteration in range(_ITERATIONS):
            shape, load = values[count:-1], values[-1]
            response = self._respond(*self.split(values))
            force = self._held.force + load * self.growing.force
            per_load = self.growing.constant + self.growing.by_shape @ shape
            missing = self._held.constant + self._held.by_shape @ shape + load * per_load
            missing[:count] -= response.moment
            missing_force = force - response.force
            axial, _, bending = stiffness = self._condense(response)
            found = self._correction(stiffness, load, per_load, missing_force, missing, control)
            if found is None:
                return None
            correction, tangent = found

            moved = np.abs(self.faces(correction)).max()
            error = (np.abs(missing_force) + np.abs(missing[:count]) / self.half_depth).max()
            error = max(error, np.abs(missing[count:]).max() / self.half_depth[0])
            scale = abs(force[0]) + np.abs(response.moment / self.half_depth).max() + self._least_force
            settled = moved <= 1e-3 * reach
            if error <= _TOLERANCE * scale or (settled and error <= _LOOSE_TOLERANCE * scale):
                values += correction * settled
                softened = bool((axial < 0).any() or (bending < 0).any())
                return Point(values, tangent, not softened and self._stable(bending, load), softened)
            longest = max(reach, 0.5 * np.abs(self.faces(values)).max())
            values += correction * min(longest / (moved or longest), 1.0 if iteration < _FULL_ITERATIONS else 0.6)
        return None

    def _correction(
        self,
        stiffness: tuple[Array, Array, Array],
        load: float,
        per_load: Array,
        missing_force: Array,
        missing: Array,
        control: Control | None,
    ) -> tuple[Array, Array] | None:
        """Newton's correction of the values, and the tangent of the path. The centre strains are condensed out."""
        axial, lever, bending = stiffness
        count, pressing, size = self.count, self.growing.force, len(missing) + 1
        matrix, sides = np.zeros((size, size), order="F"), np.zeros((size, 2), order="F")
        matrix[:-1, :-1] = self._matrix(bending, load)
        matrix[:-1, -1] = -per_load
        matrix[:count, -1] += lever * pressing
        sides[:-1, 0] = missing
        sides[:count, 0] -= lever * missing_force
        sides[-1, 1] = 1
        if control is None:
            matrix[-1, -1] = 1
        else:
            at = control.station
            matrix[-1, at] = control.on_curvature - control.on_centre * lever[at]
            matrix[-1, -1] = control.on_centre * pressing[at] / axial[at]
            sides[-1, 0] = -control.on_centre * missing_force[at] / axial[at]
        rows = 1 / np.abs(matrix * self._column_scale).max(axis=1, keepdims=True)
        *_, answers, singular = lapack.dgesv(matrix * rows, sides * rows, overwrite_a=True, overwrite_b=True)
        if singular or not np.isfinite(answers).all():
            return None
        forces = pressing[:, None] * answers[-1]
        forces[:, 0] += missing_force
        centres = forces / axial[:, None] - lever[:, None] * answers[:count]
        correction, tangent = np.concatenate([centres, answers]).T
        return correction, tangent

    def _energy(self, bending: Array, load: float, margin: float = 1.0) -> Array:
        """The second variation of the energy, on the shapes that the supports allow."""
        curvatures, spring = self.statics.allowed[: self.count], self.statics.spring_energy
        strain_energy = curvatures.T @ (curvatures * (self.stations.weight * bending)[:, None]) + spring
        return np.asarray(strain_energy - margin * (self._held.work + load * self.growing.work))

    def _stable(self, bending: Array, load: float) -> bool:
        # The determinant finds the loss of stability exactly, but is blind to two modes passed in one step.
        if np.linalg.slogdet(self._matrix(bending, load))[0] != self._stable_sign:
            return False
        return not lapack.dpotrf(self._energy(bending, load, _ENERGY_MARGIN), overwrite_a=True)[1]

    def has_plastic_hinge(self, point: Point) -> bool:
        """Whether some section has yielded so far that it turns without resistance."""
        bending = self._condense(self._respond(*self.split(point.values)))[2]
        return bool((bending < 1e-9 * self.initial.bending_stiffness).any())

    def buckling_mode(self, point: Point) -> Array:
        """The change of the values in the softest mode, scaled to a largest bending strain of 1."""
        _, lever, bending = self._condense(self._respond(*self.split(point.values)))
        shape = self.statics.allowed @ np.linalg.eigh(self._energy(bending, point.load))[1][:, 0]
        curvature = shape[: self.count]
        return np.concatenate([-lever * curvature, shape, [0]]) / float(np.abs(curvature * self.half_depth).max())
