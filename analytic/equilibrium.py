"""Equilibrium of a member on its deflected shape, solved by Newton's method at all stations at once.

At each station the section's force equals the axial load P, and its moment equals
P (e + arm) + H m + R (1 - height / length), where the arm follows from the curvatures and R is a prop's moment.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from analytic.section import Response, batches, squash_load
from analytic.stations import Stations
from cases import Case
from cases.arrays import Array

_TOLERANCE = 1e-9
_ITERATIONS = 24


class Control(NamedTuple):
    """What a step prescribes: `on_centre` * centre strain + `on_curvature` * curvature, at one station."""

    station: int
    on_centre: float
    on_curvature: float


@dataclass(frozen=True, eq=False)
class Point:
    """A state in equilibrium. `values` are the centre strains, the curvatures, R and the growing load."""

    values: Array
    tangent: Array  # the rates of the values along the path, by the controlled strain
    stable: bool  # under a load that does not give way
    softened: bool  # some section has passed its peak moment

    @property
    def load(self) -> float:
        return float(self.values[-1])


class Member:
    """The equations of one case. The axial load grows, unless it is `held` and the lateral load grows."""

    def __init__(self, case: Case, stations: Stations) -> None:
        self.case, self.stations = case, stations
        self.count = count = len(stations.height)
        self.held: float | None = None
        self.half_depth = np.array([section.depth / 2 for section in stations.sections])
        self._lots = list(batches([(section, case.concrete, case.steel) for section in stations.sections]))
        share = stations.height / case.length
        base, top = case.end_eccentricities
        self._offset = base + (top - base) * share
        if case.support == "cantilever":
            self.deflection = stations.sway
            self._arm = stations.sway[-1] - stations.sway
            self._lateral = case.pattern.moment(stations.height)
        else:
            self.deflection = self._arm = np.outer(share, stations.sway[-1]) - stations.sway
            self._lateral = case.pattern.span_moment(stations.height)
        # A propped member is a pinned one whose base moment is whatever keeps its base from turning.
        self._propped = case.support == "propped"
        self._prop = (1 - share) * self._propped
        self._turn = stations.sway[-1] / case.length * self._propped
        self.initial = self._respond(np.full(count, 1e-12), np.zeros(count))
        force = self.initial.axial_stiffness.max()
        self._least_force = 1e-6 * force
        self._column_scale = np.append(1 / self.half_depth, [force * self.half_depth[0], force])

    def unloaded(self) -> Array:
        """Values to start from. A trace of compression keeps the concrete from counting as cracked."""
        return np.concatenate([np.full(self.count, 1e-20), np.zeros(self.count + 2)])

    def split(self, values: Array) -> tuple[Array, Array]:
        """The centre strains and the curvatures."""
        return values[: self.count], values[self.count : -2]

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
        """Of the weakest section."""
        distinct = {id(section): section for section in self.stations.sections}.values()
        return min(squash_load((section, self.case.concrete, self.case.steel)) for section in distinct)

    def _respond(self, centre: Array, curvature: Array) -> Response:
        if len(self._lots) == 1:
            return self._lots[0][1].respond(centre, curvature)
        whole = np.empty((5, self.count))
        for places, sections in self._lots:
            whole[:, places] = sections.respond(centre[places], curvature[places])
        return Response(*whole)

    def _condense(self, response: Response) -> tuple[Array, Array, Array]:
        """Axial stiffness, centre of stiffness and bending stiffness about it. A trace is left in a plastic section."""
        axial = response.axial_stiffness + 1e-11 * self.initial.axial_stiffness
        centre = response.coupling / axial
        return (
            axial,
            centre,
            response.bending_stiffness - centre * response.coupling + 1e-11 * self.initial.bending_stiffness,
        )

    def _matrix(self, bending: Array, axial_load: float) -> Array:
        """The derivatives of the moment equations and the prop's condition. The last row and column are left empty."""
        count = self.count
        matrix = np.zeros((count + 2, count + 2), order="F")
        np.multiply(self._arm, -axial_load, out=matrix[:count, :count])
        matrix[np.arange(count), np.arange(count)] += bending
        matrix[:count, count] = -self._prop
        matrix[count, :count] = self._turn
        matrix[count, count] = not self._propped
        return matrix

    def _loads(self, values: Array) -> tuple[float, float]:
        return (values[-1], 0.0) if self.held is None else (self.held, values[-1])

    def solve(self, guess: Array, control: Control | None, reach: float) -> Point | None:
        """Equilibrium near `guess`, keeping its controlled strain, or its load if there is no control.

        No iteration moves a strain by more than `reach`. Gives None if Newton's method fails.
        """
        values, count = guess.copy(), self.count
        for iteration in range(_ITERATIONS):
            centre, curvature = self.split(values)
            response = self._respond(centre, curvature)
            axial_load, lateral_load = self._loads(values)
            arm = self._offset + self._arm @ curvature
            missing_force = axial_load - response.force
            missing_moment = axial_load * arm + lateral_load * self._lateral + values[-2] * self._prop - response.moment
            axial, lever, bending = self._condense(response)
            grows = float(self.held is None)

            matrix = self._matrix(bending, axial_load)
            matrix[:count, -1] = lever - arm if grows else -self._lateral
            sides = np.zeros((count + 2, 2), order="F")
            sides[:count, 0] = missing_moment - lever * missing_force
            sides[count, 0] = -self._turn @ curvature
            sides[-1, 1] = 1
            if control is None:
                matrix[-1, -1] = 1
            else:
                at = control.station
                matrix[-1, at] = control.on_curvature - control.on_centre * lever[at]
                matrix[-1, -1] = control.on_centre * grows / axial[at]
                sides[-1, 0] = -control.on_centre * missing_force[at] / axial[at]
            rows = 1 / np.abs(matrix * self._column_scale).max(axis=1, keepdims=True)
            *_, answers, singular = lapack.dgesv(matrix * rows, sides * rows, overwrite_a=True, overwrite_b=True)
            if singular or not np.isfinite(answers).all():
                return None
            centres = (grows * answers[-1] + np.outer(missing_force, [1, 0])) / axial[:, None] - lever[
                :, None
            ] * answers[:count]
            correction, tangent = np.concatenate([centres, answers]).T

            moved = np.abs(self.faces(correction)).max()
            error = (np.abs(missing_force) + np.abs(missing_moment) / self.half_depth).max()
            scale = abs(axial_load) + np.abs(response.moment / self.half_depth).max()
            scale += 1e-4 * self._least_force
            if error <= _TOLERANCE * scale or (moved <= 1e-3 * reach and error <= 1e-5 * scale):
                values += correction * (moved <= 1e-3 * reach)
                softened = bool((axial < 0).any() or (bending < 0).any())
                return Point(values, tangent, not softened and self._stable(bending, axial_load), softened)
            # Newton's method can circle between the two sides of a kink, and a shorter step breaks the circle.
            values += correction * min(
                max(reach, 0.5 * np.abs(self.faces(values)).max()) / moved, 1.0 if iteration < 6 else 0.6
            )
        return None

    def _energy(self, bending: Array, axial_load: float) -> Array:
        """The second variation of the energy, by the curvatures, with a heavy penalty on turning a fixed base."""
        weight = self.stations.weight
        work = weight[:, None] * self._arm
        penalty = 1e5 * self.initial.bending_stiffness.max() / self.case.length
        stiffness: Array = np.diag(weight * bending) - axial_load * (work + work.T) / 2
        return stiffness + float(penalty) * np.outer(self._turn, self._turn)

    def _stable(self, bending: Array, axial_load: float) -> bool:
        # The determinant finds the loss of stability exactly, but is blind to two modes passed in one step.
        if np.linalg.slogdet(self._matrix(bending, axial_load)[:-1, :-1])[0] <= 0:
            return False
        return not lapack.dpotrf(self._energy(bending, 0.98 * axial_load), overwrite_a=True)[1]

    def has_plastic_hinge(self, point: Point) -> bool:
        """Whether some section has yielded so far that it turns without resistance."""
        bending = self._condense(self._respond(*self.split(point.values)))[2]
        return bool((bending < 1e-9 * self.initial.bending_stiffness).any())

    def buckling_mode(self, point: Point) -> Array:
        """The change of the values in the softest mode, scaled to a largest bending strain of 1."""
        _, lever, bending = self._condense(self._respond(*self.split(point.values)))
        root = np.sqrt(self.stations.weight)
        energy = self._energy(bending, self._loads(point.values)[0]) / np.outer(root, root)
        curvature = np.linalg.eigh(energy)[1][:, 0] / root
        return np.concatenate([-lever * curvature, curvature, [0, 0]]) / float(
            np.abs(curvature * self.half_depth).max()
        )
