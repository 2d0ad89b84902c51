"""One fibre section in OpenSees, whose axial force and two moments grow together up to a limiting strain.

The path is controlled by the strain that does work with the load, which keeps rising where all the bars have yielded.
Strains are given at the centroid, and as their rise over half the depth and half the width; forces are scaled to match.
"""

import math
import operator
from collections.abc import Sequence
from typing import Any, NotRequired, TypedDict

Vector = list[float]

_FIRST_STRAIN, _GROWTH = 1e-4, 0.5  # the first step, and the others as a share of the strain so far
_FAR_STRETCHED = 1.0  # a strain at which the compressed zone has shrunk to nothing
_FINEST_STEP = 1e-4


class RayModel(TypedDict):
    materials: list[list[Any]]  # whose tags count from 1
    fibres: list[list[float]]  # y, x, area and material
    half_sizes: tuple[float, float]  # in y and in x
    load: tuple[float, float, float]  # compression, and the moments that compress +y and +x
    faces: list[tuple[float, float]]  # the y and x of points, of which two have the extreme strains
    bars: list[tuple[float, float]]
    face_limit: float
    uniform_limit: float  # where the whole section is equally compressed
    pivots: bool  # between the two: True if the plane turns about `uniform_limit`, False if the limit is interpolated
    bar_limit: float  # in tension
    strands: NotRequired[list[tuple[float, float, float]]]  # y, x, and the stretch of the concrete at which each breaks
    start: NotRequired[Vector]  # the strains after their release, from which all others are counted


def _dot(one: Sequence[float], other: Sequence[float]) -> float:
    return float(sum(map(operator.mul, one, other)))


def _moved(start: Vector, share: float, step: Vector) -> Vector:
    return [one + share * other for one, other in zip(start, step, strict=True)]


class _Section:
    def __init__(self, ops: Any, model: RayModel) -> None:
        self.ops, self.model, self.levers = ops, model, (1.0, *model["half_sizes"])
        self.start = model.get("start", [0.0] * 3)
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        for tag, (kind, *arguments) in enumerate(model["materials"], 1):
            ops.uniaxialMaterial(kind, tag, *arguments)
        ops.section("Fiber", 1, "-noCentroid", "-GJ", 1.0)
        # OpenSees' strain is e - y kz + z ky, in tension. With these places, its own (-e, kz, ky) are our strains.
        for y, x, area, material in model["fibres"]:
            ops.fiber(y / self.levers[1], -x / self.levers[2], area, int(material))
        ops.node(1, 0.0, 0.0, 0.0)
        ops.node(2, 0.0, 0.0, 0.0)
        ops.element("zeroLengthSection", 1, 1, 2, 1)
        ops.fix(1, 1, 1, 1, 1, 1, 1)
        ops.fix(2, 0, 1, 1, 1, 0, 0)
        ops.timeSeries("Constant", 1)
        ops.constraints("Lagrange")
        ops.numberer("Plain")
        ops.system("FullGeneral")
        ops.algorithm("Linear")
        ops.integrator("LoadControl", 0.0)
        ops.analysis("Static")
        load = [force / lever for force, lever in zip(model["load"], self.levers, strict=True)]
        self.size = math.hypot(*load)
        self.along = [force / self.size for force in load]
        self.across = _square_to(self.along)

    def forces(self, strain: Vector) -> Vector:
        """The strains are imposed on the element."""
        ops, strain = self.ops, _moved(self.start, 1.0, strain)
        ops.pattern("Plain", 1, 1)
        for freedom, value in zip((1, 6, 5), (-strain[0], *strain[1:]), strict=True):
            ops.sp(2, freedom, value)
        if ops.analyze(1):
            raise ArithmeticError("the strains could not be imposed on the section")
        ops.remove("loadPattern", 1)
        pull, in_y, in_x, _ = ops.eleResponse(1, "section", "force")
        return [-pull, in_y, in_x]

    def _stiffness_across(self) -> list[Vector]:
        """At the last strain."""
        flat, signs = self.ops.eleResponse(1, "section", "stiffness"), (-1, 1, 1)
        rows = [[signs[i] * signs[j] * flat[4 * i + j] for j in range(3)] for i in range(3)]
        return [[_dot(one, [_dot(row, other) for row in rows]) for other in self.across] for one in self.across]

    def balance(self, strain: Vector) -> tuple[Vector, float] | None:
        """The strain with the same work at which the forces lie on the ray, and their factor."""
        for _ in range(60):
            forces = self.forces(strain)
            off = [_dot(forces, one) for one in self.across]
            if math.hypot(*off) <= 1e-7 * math.hypot(*forces):
                return strain, _dot(forces, self.along) / self.size
            (a, b), (_, d) = self._stiffness_across()
            lowest = (a + d) / 2 - math.hypot((a - d) / 2, b)
            lift = max(-2 * lowest, 0.0) + 1e-12 * abs(a + d)  # so that a law that falls still gives a way downhill
            a, d = a + lift, d + lift
            shares = [(b * off[1] - d * off[0]) / (a * d - b * b), (b * off[0] - a * off[1]) / (a * d - b * b)]
            step = [_dot(shares, pair) for pair in zip(*self.across, strict=True)]
            longest = min(0.5 * math.hypot(*strain) / math.hypot(*step), 1.0)
            strain = _moved(strain, self._downhill(strain, step, _dot(forces, step), longest), step)
        return None

    def _downhill(self, strain: Vector, step: Vector, slope: float, longest: float) -> float:
        """A share of the step that does not go far past the lowest energy along it."""
        low, high, share = 0.0, longest, longest
        for _ in range(25):
            found = _dot(self.forces(_moved(strain, share, step)), step)
            if abs(found) < 0.3 * abs(slope) or (found < 0 and share == longest):
                break
            low, high = (share, high) if found < 0 else (low, share)
            share = (low + high) / 2
        return share

    def usage(self, strain: Vector) -> float:
        """How much of the limiting strains is used: 1 at the limit."""
        strain = _moved(self.start, 1.0, strain)
        model, slopes = self.model, [strain[1] / self.levers[1], strain[2] / self.levers[2]]
        faces = [strain[0] + _dot(slopes, place) for place in model["faces"]]
        most, least, face, uniform = max(faces), min(faces), model["face_limit"], model["uniform_limit"]
        stretch = -min(strain[0] + _dot(slopes, place) for place in model["bars"] or model["faces"])
        usages = [most / face, stretch / min(model["bar_limit"], _FAR_STRETCHED)]
        usages += [-(strain[0] + _dot(slopes, place)) / room for *place, room in model.get("strands", ())]
        if least > 0 and model["pivots"]:
            usages.append((least + (most - least) * uniform / face) / uniform)
        elif least > 0:
            usages.append(most / (face - (face - uniform) * least / most))
        return max(usages)


def _square_to(unit: Vector) -> list[Vector]:
    """Two unit vectors at right angles to this one, and to each other."""
    axis = min(range(3), key=lambda index: abs(unit[index]))
    first = _moved([float(index == axis) for index in range(3)], -unit[axis], unit)
    first = [part / math.hypot(*first) for part in first]
    return [first, [unit[index - 2] * first[index - 1] - unit[index - 1] * first[index - 2] for index in range(3)]]


def run(ops: Any, model: RayModel) -> float | None:
    """The largest factor of the load before a limiting strain. None if the section stops converging short of it."""
    section = _Section(ops, model)
    if (first := section.balance([_FIRST_STRAIN * part for part in section.along])) is None:
        return None
    # The strain across the ray may be far larger than that along it. Strands leave some strain even without a load.
    while section.usage(first[0]) > 0.5 and _dot(first[0], section.along) > _FIRST_STRAIN**3:
        if (first := section.balance([part / 10 for part in first[0]])) is None:
            return None
    path, growth, peak = [first], _GROWTH, first[1]
    while growth > _FINEST_STEP:
        strain, factor = path[-1]
        found = section.balance([(1 + growth) * part for part in strain])
        if found is None:
            growth /= 4
            if growth <= _FINEST_STEP:
                return None
        elif section.usage(found[0]) > 1:
            growth /= 3
        elif found[1] < (1 - 1e-6) * factor:  # past a peak: the laws have no memory, so go back and take shorter steps
            path, growth = path[:-1] or path, growth / 3
        else:
            path.append(found)
            peak = max(peak, found[1])
    return peak
