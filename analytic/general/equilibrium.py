"""Equilibrium of a member on its deflected shape, solved by Newton's method at all stations at once.

At each station the section's force and moments equal those of `statics`. One load grows, and the earlier ones are held.
Curvatures, moments and deflections have a row for each plane: that of y, and that of x if there are two.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from analytic.general.statics import Action, Statics
from analytic.general.stations import Stations
from analytic.section.batching import PlaneSections
from analytic.section.response import Response, distinct_objects, squash_load
from analytic.section.skew import SkewSections
from analytic.section.strands import Strands
from cases import Problem, Unsolved
from cases.arrays import Array
from cases.uplift import limits_of

_TOLERANCE = 1e-9  # of the forces
_LOOSE_TOLERANCE = 1e-5  # of the forces, once the corrections are a thousandth of the step, as on a kink
_ITERATIONS = 24
_FULL_ITERATIONS = 6  # after these, Newton's method may be circling a kink, and shorter corrections break the circle
_TRACE = 1e-11  # of the first stiffness, left in a section that is wholly plastic
_ENERGY_MARGIN = 0.98  # of the loads: the energy is integrated otherwise than the moments, and must not speak first


class Control(NamedTuple):
    """What a step prescribes: `on_centre` * centre strain + `on_curvature` @ curvatures, at one station.

    In soil it may be a deflection instead, which is `on_shape` @ shape.
    """

    station: int
    on_centre: float
    on_curvature: Array
    on_shape: Array | None = None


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
    """The equations of one problem."""

    def __init__(self, problem: Problem, stations: Stations) -> None:
        self.problem, self.stations, self.limits = problem, stations, limits_of(problem)
        self.count = count = len(stations.height)
        materials = [(section, problem.concrete, problem.steel) for section in stations.sections]
        self._sections = SkewSections(materials) if problem.two_planes else PlaneSections(materials)
        self._strands = Strands.of(materials)
        self.half_size = np.ptp(self._sections.corners, axis=1) / 2
        self.initial = self._sections.respond(np.full(count, 1e-12), 0 * self.half_size)
        self.statics = statics = Statics(problem, stations, float(self.initial.bending_stiffness.max()))
        planes, size, self.ground = len(self.half_size), statics.size, statics.ground
        self._soil_strains = None
        if self.ground:  # a deflection in the soil counts as a strain, which is the ultimate one at its limit
            per_mm = problem.concrete.ultimate_strain / problem.soil_deflection_limit
            self._soil_strains = np.vstack([way * per_mm * self.ground.embedded_sway for way in (1, -1)])
        self._rows = np.arange(planes)[:, None] * size + np.arange(count)  # of the curvatures within the shape
        self._places = self._rows + count  # and within the values
        self._diagonals = self._rows[:, None] * (planes * size) + self._rows
        force = self.initial.axial_stiffness.max()
        self._least_force = 1e-10 * force
        if self._strands:  # the forces of an unloaded section are then a difference of large ones
            self._least_force += 1e-2 * self._strands.law.stress * self._strands.area.sum(axis=0).max()
        self._per_lever = 1 / np.hstack([self.half_size, *[self.half_size[:, :1]] * (size - count)]).ravel()
        self._column_scale = np.append(self._per_lever, force)
        # The supports act like a load that is always there.
        self._held = Action(np.zeros(count), np.zeros(planes * size), statics.supports, 0 * statics.spring_energy)
        self.growing = Action(*(0 * part for part in self._held))
        self._stable_signs = self._signs(self.initial.bending_stiffness, 0.0, self._springs(self.unloaded()), planes)

    def unloaded(self) -> Array:
        """Values to start from. A trace of compression keeps the concrete from counting as cracked."""
        values = np.concatenate([np.full(self.count, 1e-20), 0 * self._column_scale])
        if self._strands:  # a damaged section settles from here
            values[: self.count] += self._strands.released[0]
            values[self._places] = self._strands.released[1 : 1 + len(self._places)]
        return values

    def add_load(self, action: Action, values: Array) -> Array:
        """Hold the load that has grown so far, and let `action` grow. Gives `values` with that at zero."""
        self._held = Action(*(held + values[-1] * part for held, part in zip(self._held, self.growing, strict=True)))
        self.growing = action
        return np.append(values[:-1], 0.0)

    def split(self, values: Array) -> tuple[Array, Array]:
        """The centre strains and the curvatures."""
        return values[..., : self.count], values.take(self._places, axis=-1)

    def deflections(self, values: Array) -> Array:
        """At each station, for one state or for a row of them."""
        shapes = values[..., self.count : -1].reshape(*values.shape[:-1], len(self._rows), -1)
        return np.asarray(shapes @ self.statics.deflection.T * self.statics.length_ratios[:, None] ** 2)

    def faces(self, values: Array) -> Array:
        """The strains of every station at its first corner, then at its second, and so on. One plane has two.

        In soil two more follow, which stand for the deflection there each way, so that it can steer and end a path.
        """
        corners = self._sections.corners
        strains = values[: self.count] + values[self.count : 2 * self.count] * corners[0]
        if len(corners) > 1:
            strains += values[self._places[1]] * corners[1]
        if self._soil_strains is not None:
            return np.concatenate([strains.ravel(), self._soil_strains @ values[self.count : -1]])
        return np.asarray(strains.ravel())

    def concrete_faces(self, values: Array) -> Array:
        """The `faces` without those of the soil."""
        return self.faces(values)[: self._sections.corners[0].size]

    def _springs(self, values: Array) -> Array | None:
        """The tangent stiffness of the soil at each of its points."""
        return self.ground.stiffnesses(values[self.count : -1]) if self.ground else None

    def shares_of_limits(self, values: Array) -> tuple[float, float, float]:
        """How much it has used of its largest deflection and stretch in uplift, and of the stretch of its strands."""
        rupture = float(self.rupture_shares(values).max()) if self._strands else 0.0
        if self.limits is None:
            return 0.0, 0.0, rupture
        deflection = np.abs(self.deflections(values) / self.statics.length_ratios[:, None]).max()
        stretch = -self.concrete_faces(values).min()
        return float(deflection / self.limits.deflection), float(stretch / self.limits.stretch), rupture

    def rupture_shares(self, values: Array) -> Array:
        """At each station of a member with strands: 1 where the first one breaks."""
        assert self._strands
        return self._strands.rupture_share(*self.split(values))

    def face_control(self, face: int, sign: float) -> Control:
        corner, station = divmod(face, self.count)
        if self._soil_strains is not None and corner >= 2:
            return Control(station, 0.0, np.zeros(1), sign * self._soil_strains[face - 2 * self.count])
        return Control(station, sign, sign * self._sections.corners[:, corner, station])

    def measure(self, control: Control, values: Array) -> float:
        at = control.station
        if control.on_shape is not None:
            return float(control.on_shape @ values[self.count : -1])
        return float(control.on_centre * values[at] + control.on_curvature @ values[self._places[:, at]])

    def moments(self, values: Array) -> Array:
        return self._respond(values).moment

    def linear_moments(self, constant: Array, force: Array) -> Array:
        """Of loads with these parts of an `Action`, on the straight, uncracked member. Ask before any is added."""
        # Uneven steel or lost concrete moves a section's centre of stiffness, so that the axial force bends it too.
        _, centre, bending = self._condense(self.initial)
        constant = constant.copy()
        constant[self._rows] -= centre * force
        matrix = self._matrix(bending, 0.0, None)
        shape = self.ground.equilibrium(matrix, constant) if self.ground else np.linalg.solve(matrix, constant)
        if shape is None:
            raise Unsolved("the soil cannot hold the loads to the first order")
        return np.asarray((bending * shape[self._rows]).sum(axis=1) + centre * force)

    def squash_load(self) -> float:
        """The growing load that would squash the weakest section, or yield all its bars: infinite if none does."""
        if self.growing.force[0] < 0:
            bars = np.array([section.steel_strength(self.problem.steel) for section in self.stations.sections])
            return float(((bars + self._held.force) / -self.growing.force).min())
        pressed = self.growing.force > 1e-9
        if not pressed.any():
            return np.inf
        sections, which = distinct_objects(self.stations.sections)
        strength = np.array(
            [squash_load((section, self.problem.concrete, self.problem.steel)) for section in sections]
        )[which]
        return float(((strength - self._held.force)[pressed] / self.growing.force[pressed]).min())

    def _respond(self, values: Array) -> Response:
        return self._sections.respond(*self.split(values))

    def _condense(self, response: Response) -> tuple[Array, Array, Array]:
        """Axial stiffness, centre of stiffness and bending stiffness about it. A trace is left in a plastic section."""
        axial = response.axial_stiffness + _TRACE * self.initial.axial_stiffness
        centre = response.coupling / axial
        return (
            axial,
            centre,
            response.bending_stiffness - centre[:, None] * response.coupling + _TRACE * self.initial.bending_stiffness,
        )

    def _matrix(self, bending: Array, load: float, springs: Array | None) -> Array:
        """The derivatives by the shape of the moment equations and the end conditions."""
        matrix: Array = -load * self.growing.by_shape
        matrix -= self._held.by_shape
        matrix.ravel()[self._diagonals] += bending
        if self.ground and springs is not None:
            matrix -= self.ground.by_shape(springs)
        return matrix

    def solve(self, guess: Array, control: Control | None, reach: float) -> Point | None:
        """Equilibrium near `guess`, keeping its controlled strain, or its load if there is no control.

        No iteration moves a strain by more than `reach`. Gives None if Newton's method fails.
        """
        values, count = guess.copy(), self.count
        for iteration in range(_ITERATIONS):
            shape, load = values[count:-1], values[-1]
            response = self._respond(values)
            force = self._held.force + load * self.growing.force
            per_load = self.growing.constant + self.growing.by_shape @ shape
            missing = self._held.constant + self._held.by_shape @ shape + load * per_load
            missing[self._rows] -= response.moment
            if self.ground:
                missing += self.ground.effects @ self.ground.resistances(shape)
            missing_force, springs = force - response.force, self._springs(values)
            axial, _, bending = stiffness = self._condense(response)
            found = self._correction(stiffness, springs, load, per_load, missing_force, missing, control)
            if found is None:
                return None
            correction, tangent, sign = found

            moved = np.abs(self.faces(correction)).max()
            error = np.abs(missing_force).max() + np.abs(missing * self._per_lever).max()
            scale = abs(force[0]) + np.abs(response.moment / self.half_size).max() + self._least_force
            settled = moved <= 1e-3 * reach
            if error <= _TOLERANCE * scale or (settled and error <= _LOOSE_TOLERANCE * scale):
                values += correction * settled
                softened = bool((axial < 0).any() or (_least(bending) < 0).any())
                return Point(values, tangent, not softened and self._stable(bending, load, springs, sign), softened)
            share = 1.0 if moved <= reach else max(reach, 0.5 * np.abs(self.faces(values)).max()) / moved
            values += correction * min(share, 1.0 if iteration < _FULL_ITERATIONS else 0.6)
        return None

    def _correction(
        self,
        stiffness: tuple[Array, Array, Array],
        springs: Array | None,
        load: float,
        per_load: Array,
        missing_force: Array,
        missing: Array,
        control: Control | None,
    ) -> tuple[Array, Array, float] | None:
        """Newton's correction of the values, the tangent of the path, and the sign of the determinant of `_matrix`.

        The centre strains are condensed out.
        """
        axial, lever, bending = stiffness
        rows, pressing, size = self._rows, self.growing.force, len(missing) + 1
        matrix, sides = np.zeros((size, size), order="F"), np.zeros((size, 2), order="F")
        matrix[:-1, :-1] = self._matrix(bending, load, springs)
        matrix[:-1, -1] = -per_load
        matrix[rows, -1] += lever * pressing
        sides[:-1, 0] = missing
        sides[rows, 0] -= lever * missing_force
        sides[-1, 1] = 1
        if control is None:
            matrix[-1, -1] = 1
        elif control.on_shape is not None:
            matrix[-1, :-1] = control.on_shape
        else:
            at = control.station
            matrix[-1, rows[:, at]] = control.on_curvature - control.on_centre * lever[:, at]
            matrix[-1, -1] = control.on_centre * pressing[at] / axial[at]
            sides[-1, 0] = -control.on_centre * missing_force[at] / axial[at]
        sizes = matrix * self._column_scale
        scale = 1 / np.abs(sizes, out=sizes).max(axis=1, keepdims=True)
        matrix *= scale
        factors, pivots, answers, singular = lapack.dgesv(matrix, sides * scale, overwrite_a=True, overwrite_b=True)
        if singular or not np.isfinite(answers).all():
            return None
        forces = pressing[:, None] * answers[-1]
        forces[:, 0] += missing_force
        centres = forces / axial[:, None] - np.einsum("ps,psk->sk", lever, answers[rows])
        correction, tangent = np.concatenate([centres, answers]).T
        # By Cramer's rule, the rate of the load is that determinant over the one that was just factored.
        flips = np.count_nonzero(pivots != np.arange(size)) + np.count_nonzero(factors.diagonal() < 0)
        return correction, tangent, (-1) ** flips * float(np.sign(tangent[-1]))

    def _energy(self, bending: Array, load: float, springs: Array | None, margin: float = 1.0) -> Array:
        """The second variation of the energy, on the shapes that the supports allow."""
        curvatures, weight = self.statics.allowed[: self.count], self.stations.weight
        blocks = curvatures.T @ (curvatures * (weight * bending)[..., None])
        strain_energy = blocks.swapaxes(1, 2).reshape(self._held.work.shape) + self.statics.spring_energy
        if self.ground and springs is not None:  # soil that softens pushes as a load does, and has the same margin
            strain_energy += self.ground.energy(np.maximum(springs, margin * springs), self.statics.allowed)
        return np.asarray(strain_energy - margin * (self._held.work + load * self.growing.work))

    def _signs(self, bending: Array, load: float, springs: Array | None, planes: int) -> list[float]:
        """Of the determinant in y alone, and in both planes. A round member loses both its modes at one load."""
        matrix, size = self._matrix(bending, load, springs), self.statics.size
        return [np.linalg.slogdet(matrix[:end, :end])[0] for end in range(size, planes * size + 1, size)]

    def _stable(self, bending: Array, load: float, springs: Array | None, sign: float) -> bool:
        # The determinant finds the loss of stability exactly, but is blind to two modes passed in one step.
        if sign != self._stable_signs[-1]:
            return False
        if len(bending) > 1 and self._signs(bending, load, springs, 1) != self._stable_signs[:1]:
            return False
        return not lapack.dpotrf(self._energy(bending, load, springs, _ENERGY_MARGIN), overwrite_a=True)[1]

    def has_plastic_hinge(self, point: Point) -> bool:
        """Whether some section has yielded so far that it turns without resistance."""
        bending = self._condense(self._respond(point.values))[2]
        hinged = _least(bending) < 1e-9 * self.initial.bending_stiffness.max(axis=(0, 1))
        if self.limits and not self.growing.force.any():
            # Under a held tension, a section that is cracked right through resists again once a face closes.
            hinged &= self.concrete_faces(point.values).reshape(-1, self.count).max(axis=0) > 0
        return bool(hinged.any())

    def buckling_mode(self, point: Point) -> Array:
        """The change of the values in the softest mode, scaled to a largest bending strain of 1."""
        _, lever, bending = self._condense(self._respond(point.values))
        mode = np.linalg.eigh(self._energy(bending, point.load, self._springs(point.values)))[1][:, 0]
        shapes = mode.reshape(len(lever), -1) @ self.statics.allowed.T
        curvature = shapes[:, : self.count]
        values = np.concatenate([-(lever * curvature).sum(axis=0), shapes.ravel(), [0]])
        return np.asarray(values / np.abs(curvature * self.half_size).max())


def _least(bending: Array) -> Array:
    """Each section's stiffness about its softest axis."""
    if len(bending) == 1:
        return np.asarray(bending[0, 0])
    (in_y, coupled), (_, in_x) = bending
    return np.asarray((in_y + in_x) / 2 - np.hypot((in_y - in_x) / 2, coupled))
