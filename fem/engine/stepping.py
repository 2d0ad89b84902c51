"""Single steps of the fibre model: taking one, reading the result, and taking it back."""

import math
import operator
from typing import Any, NamedTuple

from fem.engine.description import FibreModel
from fem.engine.frame import begin_stage, build, compressions, control, spring_state, steer
from fem.engine.gauges import PlaneGauges, SpaceGauges, Strain
from fem.engine.section_limit import exhausted

ALGORITHMS = (("Newton",), ("KrylovNewton",))
IMBALANCE = 1e-4  # of the forces: what a step may leave out of equilibrium
RELEASE_STEPS = 3  # without load: the displacements may settle before the sections of each element have
SPENT = 1e-3  # of a spring's first stiffness: with less, it has yielded


class NoAnswer(Exception):
    """The path stopped before its highest load was known."""

    carried = 0.0  # the highest stable load before that, if it was the last load that grew


class Reading(NamedTuple):
    """The model at one converged step. Strains and axial forces are positive in compression."""

    load: float  # N: that of the stage
    displacements: list[float]  # of each node in turn
    strains: list[Strain]  # at each integration point
    faces: list[float]  # the strains of the faces at each integration point
    forces: list[list[float]]  # axial force and end moments of each element
    usage: float  # the largest share of a limiting strain
    stable: bool
    softened: bool  # some section has passed its peak moment
    before: "Reading | None" = None  # the state that OpenSees committed before this one, if materials have a memory
    soil: tuple[float, ...] = ()  # the sways in the soil as strains, which are the ultimate one at their limit

    @property
    def size(self) -> float:
        """The largest strain. A short pile may turn in its soil while those of its concrete stand still."""
        return max(map(abs, (*self.faces, *self.soil)))


class Move(NamedTuple):
    """A step of `size` in one freedom (an index into the displacements), or in the load if that is None."""

    freedom: int | None
    size: float
    expected: list[float]  # the displacements that it should lead to
    tolerance: float
    relaxation: float = 1.0  # the share of its lag that viscous damage makes up; 1 is no viscosity
    settles_at: list[float] | None = None  # where it did lead, if the load then had to be iterated once more
    skips: int = 0  # so many of the algorithms failed on it, and need not be tried when it is repeated


def strain_change(one: Reading, other: Reading) -> float:
    return float(max(map(abs, map(operator.sub, (*one.faces, *one.soil), (*other.faces, *other.soil)))))


def short_of_the_peak(path: list[Reading], tolerance: float) -> float:
    """The longest change of strain that need not be taken back, if the last two steps show a rounded peak ahead.

    With materials that have a memory, taking one step back means repeating all the others.
    """
    if len(path) < 4:
        return math.inf
    first, before, here = path[-3:]
    earlier, last = strain_change(first, before), strain_change(before, here)
    slope = (here.load - before.load) / last
    bend = ((before.load - first.load) / earlier - slope) / ((earlier + last) / 2)
    if min(slope, bend) <= 0:
        return math.inf
    gains_nothing = min(tolerance * here.load / slope, 0.1 * here.size)
    return 0.75 * max(slope / bend - last / 2, gains_nothing, 0.013 * here.size)


def between(one: Reading, other: Reading, share: float) -> Reading:
    def mix(a: Any, b: Any) -> Any:
        return a + share * (b - a) if isinstance(a, float) else [mix(*pair) for pair in zip(a, b, strict=True)]

    load, displacements, strains, faces, forces = mix(one[:5], other[:5])
    return Reading(load, displacements, strains, faces, forces, 1.0, other.stable, False, other.before)


class Stepper:
    """Owns the OpenSees model, and remembers the steps that led to its state."""

    def __init__(self, ops: Any, model: FibreModel) -> None:
        self.ops, self.model, self.rules = ops, model, model["rules"]
        self.gauges = (PlaneGauges if model["planes"] == 1 else SpaceGauges)(ops, model)
        self.points, self.width = self.gauges.points, 1 + 2 * model["planes"]  # the freedoms of a node
        self.history: list[tuple[Move | None, Reading]] = []  # None marks where a stage begins
        self.stage = 0
        self._compressions = [compressions(stage) for stage in model["stages"]]
        self._held_compressions = [0.0] * len(model["elements"])
        self._held_loads = [[0.0] * self.width for _ in model["heights"]]
        self._springs = model["supports"].get("springs", [])
        self.cuts, self._last_move = 0, Move(None, 0.0, [], 0.0)
        # What a unit of each freedom means in strain, so that shortening, sway and rotation can be compared.
        # Shortening counts for little, because it turns back at the peak.
        wave = math.pi / self.model["effective_length"]
        self.weights = [0.03 / self.model["heights"][-1]]
        for half_size in self.model["sections"][0]["half_sizes"]:
            self.weights += [wave**2 * half_size, wave * half_size]
        self._build()

    def _build(self) -> None:
        build(self.ops, self.model)
        self._pace = math.nan  # of viscous concrete
        if self.model.get("pretensioned") and self.ops.analyze(RELEASE_STEPS):
            raise NoAnswer("it found no equilibrium when its strands were released")

    def next_stage(self) -> Reading:
        """Hold the load of this stage at its target."""
        stage = self.model["stages"][self.stage]
        for element, force in enumerate(self._compressions[self.stage]):
            self._held_compressions[element] += stage["target"] * force
        for held, load in zip(self._held_loads, stage["loads"], strict=True):
            held[:] = [before + stage["target"] * unit for before, unit in zip(held, load, strict=True)]
        self.stage += 1
        begin_stage(self.ops, self.model, self.stage)
        self.history.append((None, self.read()))
        return self.history[-1][1]

    @property
    def determinate(self) -> bool:
        """Whether no section can shed its moment to another."""
        held = self.model["supports"]
        return not (self._springs or held["top_rotation"] or (held["base_rotation"] and not held["top_sways"]))

    @property
    def pressing(self) -> bool:
        """Whether the load that grows is an axial one."""
        return self._compressions[self.stage][0] != 0

    def shares_of_limits(
        self, displacements: list[float], strains: list[Strain], faces: list[float]
    ) -> dict[str, float]:
        """How much a member in soil, with strands or in uplift has used of each of its own limits."""
        shares = {"soil limit": max(map(abs, self._shares_in_the_soil(displacements)))} if self._springs else {}
        if self.model.get("pretensioned"):
            shares["rupture"] = self.gauges.rupture_share(strains)
        if "largest_stretch" not in self.rules:
            return shares
        deflection = max(max(map(abs, displacements[kind :: self.width])) for kind in range(1, self.width, 2))
        return shares | {
            "deflection limit": deflection / self.rules["largest_deflection"],
            "stretch limit": -min(faces) / self.rules["largest_stretch"],
        }

    def _shares_in_the_soil(self, displacements: list[float]) -> list[float]:
        supports = self.model["supports"]
        return [displacements[self.width * spring["node"] + 1] / supports["soil_limit"] for spring in self._springs]

    def take(self, move: Move, checked: bool = True, thorough: bool = True) -> Reading | None:
        """The state after `move`. None if it does not converge, and the state is then as it was.

        Unless it is `thorough`, it gives up soon: a long step that is slow to converge is better cut.
        """
        self._last_move = move
        tried = self._analyse(move, ALGORITHMS[: 1 + thorough])
        reading = self.read() if tried else None
        if not self.rules["reversible"]:
            move = move._replace(skips=tried - 1)
        balanced = reading and (not checked or self.balanced(reading))
        if reading and not balanced and move.freedom is not None and self.rules["reversible"]:
            # Steered by a poor guess of the sway, the displacements converge before the load does.
            move = move._replace(settles_at=reading.displacements)
            reading = self.read() if self._settle(move) else None
            balanced = reading and self.balanced(reading)
        if reading and balanced:
            self.history.append((move, reading))
            return reading
        self.cuts += 1
        self._restore()
        return None

    def _settle(self, move: Move, stage: int | None = None) -> bool:
        """A step of no length, steered by the displacements that `move` led to."""
        if move.settles_at is None:
            return True
        return bool(self._analyse(Move(move.freedom, 0.0, move.settles_at, move.tolerance), ALGORITHMS[:1], stage))

    def balanced(self, reading: Reading) -> bool:
        """Small corrections do not prove equilibrium, so check it at every node and in the most strained sections."""
        forces, lever = reading.forces, self.model["sections"][0]["half_sizes"][0]
        axial = [
            held + reading.load * unit
            for held, unit in zip(self._held_compressions, self._compressions[self.stage], strict=True)
        ]
        allowed = IMBALANCE * (abs(axial[0]) * lever + max([abs(moment) for force in forces for moment in force[1:]]))
        errors = [(force[0] + compression) * lever for force, compression in zip(forces, axial, strict=True)]
        for kind in range(1, self.width, 2):
            errors += self._at_the_nodes(reading, kind, lever)
        points = self._strained(reading, 0.7 * max(reading.faces))
        if "largest_stretch" in self.rules:  # in uplift, a section may yield with no face in compression
            points = list(range(len(self.points)))
        for point in points:
            element, number, _ = self.points[point]
            place = self.model["integration"][self.model["element_rules"][element - 1]][0][number - 1]
            (tension, *moments), ends = self.gauges.section_force(point), forces[element - 1]
            error = abs(tension - ends[0]) * lever
            for moment, lower, upper in zip(moments, ends[1::2], ends[2::2], strict=True):
                error += abs(moment - lower * (place - 1) - upper * place)
            errors.append(error / 2)
        return max(map(abs, errors)) <= allowed and math.isfinite(sum(errors))

    def _at_the_nodes(self, reading: Reading, kind: int, lever: float) -> list[float]:
        """What is out of balance in the plane whose sway is the freedom `kind`, as moments."""
        heights, sways, forces = self.model["heights"], reading.displacements[kind :: self.width], reading.forces
        loads, held = self.model["stages"][self.stage]["loads"], self._held_loads
        shear, errors, sideways = 0.0, [], 0.0
        soil = {spring["node"]: spring_state(spring, sways[spring["node"]])[0] for spring in self._springs}
        for node, force in enumerate(forces):
            length, unit = heights[node + 1] - heights[node], loads[node]
            below, shear = shear, (force[kind] + force[kind + 1] - force[0] * (sways[node + 1] - sways[node])) / length
            if node or soil:
                applied = held[node][kind + 1] + reading.load * unit[kind + 1]
                force_left = shear - below - held[node][kind] - reading.load * unit[kind] + soil.get(node, 0.0)
                from_below = forces[node - 1][kind + 1] if node else 0.0
                errors += [from_below + force[kind] - applied, force_left * min(length, lever)]
                sideways += force_left
        errors.append(sideways * heights[-1] / 8)  # together they bend the member as a spread load does
        if self.model["supports"]["top_sways"]:
            at_the_top = held[-1][kind] + reading.load * loads[-1][kind] - soil.get(len(forces), 0.0)
            errors.append((shear + at_the_top) * heights[-1] / 2)
        return errors

    def _strained(self, reading: Reading, limit: float) -> list[int]:
        """The integration points with a face beyond this strain."""
        if max(reading.faces) <= limit:
            return []
        count = len(reading.faces) // len(self.points)
        return list({face // count: None for face, strain in enumerate(reading.faces) if strain > limit})

    def undo(self, count: int = 1) -> None:
        """Take back the last steps."""
        del self.history[-count:]
        self.cuts += 1
        self._restore()

    def rewind(self, reading: Reading) -> None:
        """Take back every step after this one."""
        place = next(index for index, (_, known) in enumerate(self.history) if known is reading)
        self.undo(len(self.history) - 1 - place)

    def _restore(self) -> None:
        """Make sure that the model is at the last remembered state, if need be by building and loading it anew."""
        if self.history and (self._is_at(self.history[-1][1]) or self._steps_back()):
            return
        self._build()
        stage = 0
        for move, _ in self.history:
            if move is None:
                stage += 1
                begin_stage(self.ops, self.model, stage)
            elif not (self._analyse(move, stage=stage) and self._settle(move, stage)):
                raise NoAnswer("OpenSees could not repeat a step that it had taken before")

    def _steps_back(self) -> bool:
        """Materials without a memory can be led to the last remembered state from wherever they are."""
        back = self.history[-1][1]
        if not self.rules["reversible"]:
            return False
        now, freedom = self.gauges.displacements(), self._last_move.freedom
        if not math.isfinite(sum(now)):
            return False
        for _ in range(2):
            size = back.load - self._load() if freedom is None else back.displacements[freedom] - now[freedom]
            if not self._analyse(
                Move(freedom, size, back.displacements, self._last_move.tolerance / 10), ALGORITHMS[:1]
            ):
                return False
            if self._is_at(back):
                return True
            now = self.gauges.displacements()
        return False

    def _is_at(self, reading: Reading) -> bool:
        if not abs(self._load() - reading.load) <= 1e-5 * abs(reading.load) + 1e-6:
            return False
        if self._springs:
            now, then = map(self._shares_in_the_soil, (self.gauges.displacements(), reading.displacements))
            if not max(map(abs, map(operator.sub, now, then))) <= 1e-5 * max(map(abs, then)):
                return False
        faces, allowed = self.gauges.faces(self.gauges.strains()), 1e-5 * max(map(abs, reading.faces))
        return all(abs(now - then) <= allowed for now, then in zip(faces, reading.faces, strict=True))

    def soil_is_spent(self, reading: Reading) -> bool:
        """Whether every spring has yielded, but for the two about which the pile turns."""
        sways = reading.displacements[1 :: self.width]
        resisting = sum(
            spring_state(spring, sways[spring["node"]])[1] > SPENT * spring_state(spring, 0.0)[1]
            for spring in self._springs
        )
        return bool(self._springs) and resisting <= 2

    def exhausted(self, reading: Reading) -> bool:
        """Whether one of the most strained sections is at its own capacity."""
        count = len(reading.faces) // len(self.points)
        strained = sorted(range(len(self.points)), key=lambda at: -max(reading.faces[count * at : count * (at + 1)]))
        return self.rules["reversible"] and any(
            exhausted(self.ops, self.points[point][2], reading.strains[point], not self.pressing)
            for point in strained[:4]
        )

    def _analyse(
        self, move: Move, algorithms: tuple[tuple[str, ...], ...] = ALGORITHMS, stage: int | None = None
    ) -> int:
        """How many of the algorithms it took to converge, or 0 if none did."""
        ops, forces = self.ops, self._compressions[self.stage if stage is None else stage]
        if not self.rules["reversible"]:
            pace = self.rules["viscosity"] * move.relaxation / (1 - move.relaxation + 1e-20)
            if pace != self._pace:
                ops.setParameter("-val", pace, "-ele", *range(1, len(self.model["heights"])), "dTime")
                self._pace = pace
        for count, algorithm in enumerate(algorithms[move.skips :], 1 + move.skips):
            if move.freedom is None:
                ops.integrator("LoadControl", move.size / self.model["reference_load"])
            else:
                if forces[0]:
                    steer(ops, self.model, forces, move.expected)
                control(ops, self.model["planes"], move.freedom, move.size)
            ops.algorithm(*algorithm)
            # A diverging iteration is slow and leaves the elements in disorder, so the last argument ends it early.
            ops.test(
                "NormDispIncr",
                move.tolerance,
                15 if len(algorithms) > 1 else 8,
                0,
                2,
                1e5 * move.tolerance if move.expected else 1e30,
            )
            if ops.analyze(1) == 0:
                return count
        return 0

    def _load(self) -> float:
        return float(self.ops.getTime() * self.model["reference_load"])

    def read(self) -> Reading:
        gauges = self.gauges
        strains, forces = gauges.strains(), gauges.forces()
        faces = gauges.faces(strains)
        displacements, usage = gauges.displacements(), math.nan
        if math.isfinite(sum(faces)):
            usage = max([gauges.usage(strains, faces), *self.shares_of_limits(displacements, strains, faces).values()])
        before = self.history[-1][1] if self.history and not self.rules["reversible"] else None
        soil = tuple(self.points[0][2]["limits"][0][1] * share for share in self._shares_in_the_soil(displacements))
        reading = Reading(self._load(), displacements, strains, faces, forces, usage, False, False, before, soil)
        softened = any(map(gauges.softened, self._strained(reading, self.rules["softening_strain"])))
        return reading._replace(
            softened=softened, stable=not softened and math.isfinite(usage) and gauges.stable(forces)
        )
