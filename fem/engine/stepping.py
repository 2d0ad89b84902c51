"""Single steps of the fibre model: taking one, reading the result, and taking it back."""

import math
from typing import Any, NamedTuple

from fem.engine.description import FibreModel
from fem.engine.frame import begin_stage, build, compressions, steer
from fem.engine.section_limit import exhausted

ALGORITHMS = (("Newton",), ("KrylovNewton",))
IMBALANCE = 1e-4  # of the forces: what a step may leave out of equilibrium


class NoAnswer(Exception):
    """The path stopped before its highest load was known."""


class Reading(NamedTuple):
    """The model at one converged step. Strains and axial forces are positive in compression."""

    load: float  # N: that of the stage
    displacements: list[float]  # three for each node
    strains: list[tuple[float, float]]  # centre strain and curvature at each integration point
    faces: list[float]  # the strains of both faces at each integration point
    forces: list[list[float]]  # axial force and end moments of each element
    usage: float  # the largest share of a limiting strain
    stable: bool
    softened: bool  # some section has passed its peak moment
    before: "Reading | None" = None  # the state that OpenSees committed before this one, if materials have a memory


class Move(NamedTuple):
    """A step of `size` in one freedom (an index into the displacements), or in the load if that is None."""

    freedom: int | None
    size: float
    expected: list[float]  # the displacements that it should lead to
    tolerance: float
    relaxation: float = 1.0  # the share of its lag that viscous damage makes up; 1 is no viscosity


def strain_change(one: Reading, other: Reading) -> float:
    return max(abs(a - b) for a, b in zip(one.faces, other.faces, strict=True))


def between(one: Reading, other: Reading, share: float) -> Reading:
    def mix(a: Any, b: Any) -> Any:
        return a + share * (b - a) if isinstance(a, float) else [mix(*pair) for pair in zip(a, b, strict=True)]

    load, displacements, strains, faces, forces = mix(one[:5], other[:5])
    return Reading(load, displacements, strains, faces, forces, 1.0, other.stable, False, other.before)


class Stepper:
    """Owns the OpenSees model, and remembers the steps that led to its state."""

    def __init__(self, ops: Any, model: FibreModel) -> None:
        self.ops, self.model, self.rules = ops, model, model["rules"]
        self.points = [
            (element, number, model["sections"][tag - 1])
            for element, tags in enumerate(model["elements"], 1)
            for number, tag in enumerate(tags, 1)
        ]
        self.history: list[tuple[Move | None, Reading]] = []  # None marks where a stage begins
        self.stage = 0
        self._compressions = [compressions(stage) for stage in model["stages"]]
        self._held_compressions = [0.0] * len(model["elements"])
        self._held_pushes = [0.0] * len(model["heights"])
        self.cuts = 0
        # What a unit of each freedom means in strain, so that shortening, sway and rotation can be compared.
        # Shortening counts for little, because it turns back at the peak.
        wave = math.pi / self.model["effective_length"]
        half_depth = self.model["sections"][0]["half_depth"]
        self.weights = (0.03 / self.model["heights"][-1], wave**2 * half_depth, wave * half_depth)
        build(ops, model)

    def next_stage(self) -> Reading:
        """Hold the load of this stage at its target."""
        stage = self.model["stages"][self.stage]
        for element, force in enumerate(self._compressions[self.stage]):
            self._held_compressions[element] += stage["target"] * force
        for node, (_, push, _) in enumerate(stage["loads"]):
            self._held_pushes[node] += stage["target"] * push
        self.stage += 1
        begin_stage(self.ops, self.model, self.stage)
        self.history.append((None, self.read()))
        return self.history[-1][1]

    @property
    def pressing(self) -> bool:
        """Whether the load that grows is an axial one."""
        return self._compressions[self.stage][0] > 0

    def take(self, move: Move, checked: bool = True) -> Reading | None:
        """The state after `move`. None if no algorithm converges, and the state is then as it was."""
        reading = self.read() if self._analyse(move) else None
        if reading and (not checked or self.balanced(reading)):
            self.history.append((move, reading))
            return reading
        self.cuts += 1
        self._restore()
        return None

    def balanced(self, reading: Reading) -> bool:
        """Small corrections do not prove equilibrium, so check it at every node and in the most strained sections."""
        heights, sways, forces = self.model["heights"], reading.displacements[1::3], reading.forces
        loads = self.model["stages"][self.stage]["loads"]
        axial = [
            held + reading.load * unit
            for held, unit in zip(self._held_compressions, self._compressions[self.stage], strict=True)
        ]
        half_depth = self.model["sections"][0]["half_depth"]
        allowed = IMBALANCE * (
            abs(axial[0]) * half_depth + max(abs(moment) for force in forces for moment in force[1:])
        )
        shear = 0.0
        for node, (tension, lower, upper) in enumerate(forces):
            length = heights[node + 1] - heights[node]
            below, shear = shear, (lower + upper - tension * (sways[node + 1] - sways[node])) / length
            applied = self._held_pushes[node] + reading.load * loads[node][1]
            errors = [(tension + axial[node]) * half_depth]
            if node:
                errors += [forces[node - 1][2] + lower, (shear - below - applied) * min(length, half_depth)]
            if not max(map(abs, errors)) <= allowed:
                return False
        strained = 0.7 * max(reading.faces)
        for point, (element, number, _) in enumerate(self.points):
            if max(reading.faces[2 * point : 2 * point + 2]) > strained:
                place = self.model["lobatto"][len(self.model["elements"][element - 1])][0][number - 1]
                (force, moment), (tension, lower, upper) = self.ops.sectionForce(element, number), forces[element - 1]
                if abs(force - tension) * half_depth + abs(moment - lower * (place - 1) - upper * place) > 2 * allowed:
                    return False
        return True

    def undo(self, count: int = 1) -> None:
        """Take back the last steps."""
        move, last = self.history[-1]
        del self.history[-count:]
        self.cuts += 1
        if self.rules["reversible"] and count == 1 and move and self.history:
            back = self.history[-1][1]
            size = back.load - last.load if move.freedom is None else -move.size
            self._analyse(Move(move.freedom, size, back.displacements, move.tolerance), ALGORITHMS[:1])
        self._restore()

    def rewind(self, reading: Reading) -> None:
        """Take back every step after this one."""
        place = next(index for index, (_, known) in enumerate(self.history) if known is reading)
        self.undo(len(self.history) - 1 - place)

    def _restore(self) -> None:
        """Make sure that the model is at the last remembered state, if need be by building and loading it anew."""
        if self.history and self._is_at(self.history[-1][1]):
            return
        build(self.ops, self.model)
        stage = 0
        for move, _ in self.history:
            if move is None:
                stage += 1
                begin_stage(self.ops, self.model, stage)
            elif not self._analyse(move, stage=stage):
                raise NoAnswer("OpenSees could not repeat a step that it had taken before")

    def _is_at(self, reading: Reading) -> bool:
        strains = self._strains()
        allowed = 1e-5 * max(map(abs, reading.faces))
        return abs(self._load() - reading.load) <= 1e-5 * abs(reading.load) + 1e-6 and all(
            abs(now[0] - then[0]) + abs(now[1] - then[1]) * section["half_depth"] <= allowed
            for now, then, (_, _, section) in zip(strains, reading.strains, self.points, strict=True)
        )

    def exhausted(self, reading: Reading) -> bool:
        """Whether one of the most strained sections is at its own capacity."""
        strained = sorted(range(len(self.points)), key=lambda point: -max(reading.faces[2 * point : 2 * point + 2]))
        return self.rules["reversible"] and any(
            exhausted(self.ops, self.points[point][2], *reading.strains[point], not self.pressing)
            for point in strained[:4]
        )

    def _analyse(
        self, move: Move, algorithms: tuple[tuple[str, ...], ...] = ALGORITHMS, stage: int | None = None
    ) -> bool:
        ops, forces = self.ops, self._compressions[self.stage if stage is None else stage]
        if not self.rules["reversible"]:
            pace = self.rules["viscosity"] * move.relaxation / (1 - move.relaxation + 1e-20)
            ops.setParameter("-val", pace, "-ele", *range(1, len(self.model["heights"])), "dTime")
        for algorithm in algorithms:
            if move.freedom is None:
                ops.integrator("LoadControl", move.size / self.model["reference_load"])
            else:
                if forces[0]:
                    steer(ops, self.model, forces, move.expected[1::3])
                ops.integrator("DisplacementControl", move.freedom // 3 + 1, move.freedom % 3 + 1, move.size)
            ops.algorithm(*algorithm)
            # A diverging iteration is slow and leaves the elements in disorder, so the last argument ends it early.
            ops.test("NormDispIncr", move.tolerance, 15, 0, 2, 1e5 * move.tolerance if move.expected else 1e30)
            if ops.analyze(1) == 0:
                return True
        return False

    def _load(self) -> float:
        return float(self.ops.getTime() * self.model["reference_load"])

    def _strains(self) -> list[tuple[float, float]]:
        pairs = (self.ops.sectionDeformation(element, number) for element, number, _ in self.points)
        return [(-pair[0], pair[1]) for pair in pairs]

    def read(self) -> Reading:
        ops, strains = self.ops, self._strains()
        faces: list[float] = []
        usage, softened = 0.0, False
        for (centre, curvature), (element, number, section) in zip(strains, self.points, strict=True):
            bending = curvature * section["half_depth"]
            faces += (centre + bending, centre - bending)
            for y, limit in section["limits"]:
                usage = max(usage, (centre + curvature * y) / limit)
            if centre + abs(bending) > self.rules["softening_strain"]:
                axial, coupling, _, flexural = ops.sectionStiffness(element, number)
                softened = softened or axial < 0 or axial * flexural < coupling**2
        displacements = [value for node in range(1, len(self.model["heights"]) + 1) for value in ops.nodeDisp(node)]
        forces = [ops.basicForce(element) for element in range(1, len(self.model["elements"]) + 1)]
        stable = not softened and math.isfinite(sum(faces)) and self._positive_definite()
        before = self.history[-1][1] if self.history and not self.rules["reversible"] else None
        return Reading(self._load(), displacements, strains, faces, forces, usage, stable, softened, before)

    def _positive_definite(self) -> bool:
        """Whether the member is stable under its axial load: eliminate node by node, and watch the pivots."""
        heights, supports = self.model["heights"], self.model["supports"]
        # The stiffness of all that lies below a node, against its sway and its rotation. Supports are stiff springs.
        sway, cross, turn = 1e30, 0.0, min(supports["base_rotation"], 1e30)
        for element in range(1, len(heights)):
            length = heights[element] - heights[element - 1]
            k = self.ops.basicStiffness(element)
            if k[0] <= 0:
                return False
            # The axial force is given, so the element's elongation is free.
            near, both, far = k[4] - k[1] ** 2 / k[0], k[5] - k[1] * k[2] / k[0], k[8] - k[2] ** 2 / k[0]
            lower, upper = (near + both) / length, (both + far) / length
            shear = (lower + upper + self.ops.basicForce(element)[0]) / length
            sway, cross, turn = sway + shear, cross + lower, turn + near
            determinant = sway * turn - cross**2
            if sway <= 0 or determinant <= 0:
                return False

            def through(
                a: tuple[float, float], b: tuple[float, float], m: tuple[float, ...] = (turn, cross, sway, determinant)
            ) -> float:
                return (m[0] * a[0] * b[0] - m[1] * (a[0] * b[1] + a[1] * b[0]) + m[2] * a[1] * b[1]) / m[3]

            to_sway, to_turn = (-shear, -lower), (upper, both)
            sway, cross, turn = (
                shear - through(to_sway, to_sway),
                -upper - through(to_sway, to_turn),
                far - through(to_turn, to_turn),
            )
        if supports["top_sways"] and supports["top_turns"]:
            return turn > 0 and sway * turn > cross**2
        return (turn > 0 or not supports["top_turns"]) and (sway > 0 or not supports["top_sways"])
