"""The elastic beam-column by transfer matrices, after Jawalkar and Shaikh (doi:10.22214/ijraset.2021.39314).

The state (deflection, slope, moment, horizontal shear, 1) is carried from the top to the base. It is exact over a
prism with a straight line load. A member that tapers, bows or has weight is cut into prisms twice, and
the two results are extrapolated.
"""

import math
from itertools import pairwise

import numpy as np

import cases
from cases import Case, Problem
from cases.arrays import Array
from cases.files.sources import Source
from cases.results.elastic import Bending, Diagrams, ElasticResponse
from cases.units import KN
from cases.weakest import most_bent

_DEFLECTION, _SLOPE, _MOMENT, _SHEAR = range(4)
_STATIONS = 160
_SCAN = 1.15  # from one trial load to the next: two buckling loads lie further apart
_STANDS = 1 - 1e-9  # of the buckling load
_TERMS = np.arange(24)
_INVERSE_FACTORIALS = np.array([[1 / math.factorial(n + 2 * j) for n in range(6)] for j in _TERMS])


class _Prisms:
    """The member cut at `heights`, listed from the top down."""

    def __init__(self, problem: Problem, heights: Array) -> None:
        self.problem, self.heights = problem, heights[::-1]
        self.length = -np.diff(self.heights)
        middles = self.heights[1:] + self.length / 2
        self.stiffness = problem.modulus * inertias(problem, middles)
        self.weight = weights_above(problem, middles)
        plane = problem.planes[0]
        unloaded = plane.tilt * self.heights - plane.bow * np.sin(np.pi * self.heights / problem.length)
        self.initial_slope = np.diff(unloaded) / self.length
        ends = problem.restraints
        # As columns the two states that the top allows, and as rows the two conditions at the base.
        unit = np.eye(5)
        top_turning = unit[_MOMENT] + unit[_SLOPE] / ends.top.rotation if ends.clamped_top else unit[_SLOPE]
        self.free = np.column_stack([unit[_DEFLECTION if ends.sways else _SHEAR], top_turning])
        turning = unit[_MOMENT] if ends.hinged_base else unit[_SLOPE] + unit[_MOMENT] / ends.base.rotation
        self.base = np.array([unit[_DEFLECTION], turning])

    def matrices(self, forces: Array, size: float, second_order: bool = True) -> Array:
        """Of each prism, under its axial force and a lateral load of `size`. The series holds at no axial force too."""
        length, flexibility, axial = self.length, 1 / self.stiffness, forces * second_order
        powers = (-axial * flexibility * length**2)[:, None] ** _TERMS
        c = (powers @ _INVERSE_FACTORIALS * length[:, None] ** np.arange(6)).T
        start, slope, point = (size * values for values in self._loads()) if size else (0 * length,) * 3
        push = point - forces * self.initial_slope  # a force along a leaning prism bends it as a shear does
        matrix = np.zeros((len(length), 5, 5))
        matrix[:, 0, 0] = matrix[:, 3, 3] = matrix[:, 4, 4] = 1
        for row, order, scale in ((0, 2, flexibility), (1, 1, flexibility), (2, 0, 1.0)):
            matrix[:, row, 1] = -axial * c[order + 1] * scale
            matrix[:, row, 2] = c[order] * scale
            matrix[:, row, 3] = c[order + 1] * scale
            matrix[:, row, 4] = (push * c[order + 1] + start * c[order + 2] + slope * c[order + 3]) * scale
        matrix[:, 0, 1] += length
        matrix[:, 1, 1] += 1
        matrix[:, 3, 4] = point + start * length + slope * length**2 / 2
        return matrix

    def _loads(self) -> tuple[Array, Array, Array]:
        """For H = 1: the line load at the top of each prism, its slope downwards, and the point force there."""
        pattern, tops = self.problem.pattern, self.heights[:-1]
        point = np.zeros(len(self.heights))
        np.add.at(point, np.abs(self.heights[:, None] - pattern.point_heights).argmin(axis=0), pattern.point_forces)
        if not pattern.line_heights.size:
            return 0 * tops, 0 * tops, point[:-1]
        upper, lower = (
            np.interp(tops - self.length * share, pattern.line_heights, pattern.line_loads, 0, 0)
            for share in (0.25, 0.75)
        )
        return 1.5 * upper - 0.5 * lower, 2 * (lower - upper) / self.length, point[:-1]

    def determinant(self, axial: float, weight_share: float = 1.0) -> float:
        whole = np.eye(5)
        for matrix in self.matrices(axial + weight_share * self.weight, 0.0):
            whole = matrix @ whole
        return float(np.linalg.det(self.base @ whole @ self.free))

    def states(self, axial: float, lateral: float, second_order: bool) -> Array:
        """The state at each height, from the base up. The shear at the top is the prop's force alone."""
        products = [np.eye(5)]
        for matrix in self.matrices(axial + self.weight, lateral, second_order):
            products.append(matrix @ products[-1])
        base_offset, top_offset = self.problem.planes[0].ends
        ends = self.problem.restraints
        top = np.array([0, 0, 0 if ends.clamped_top else ends.bow_side * axial * top_offset, 0, 1.0])
        wanted = np.array([0, -axial * base_offset if ends.hinged_base else 0.0])
        whole = self.base @ products[-1]
        top += self.free @ np.linalg.solve(whole @ self.free, wanted - whole @ top)
        states = np.array(products) @ top
        states[-1, _DEFLECTION] = 0.0
        if ends.hinged_base:
            states[-1, _MOMENT] = wanted[1]
        return np.asarray(states[::-1])


def inertias(member: Case | Problem, heights: Array) -> Array:
    """Second moments of the gross section."""
    values = np.empty(len(heights))
    for segment, (bottom, top) in zip(member.segments, pairwise(member.joints), strict=True):
        inside = (heights >= bottom) & (heights <= top)
        # Within a taper it is a polynomial of the fourth degree in the height.
        shares = np.linspace(0, 1, 1 if segment.top_diameter is None else 5)
        fit = np.polyfit(shares, [segment.section_at(share).shape.inertia for share in shares], len(shares) - 1)
        values[inside] = np.polyval(fit, (heights[inside] - bottom) / segment.length)
    return values


def weights_above(member: Case | Problem, heights: Array) -> Array:
    """The member's own weight above each height, in N."""
    weights = np.zeros(len(heights))
    for segment, (bottom, _) in (
        zip(member.segments, pairwise(member.joints), strict=True) if member.unit_weight else ()
    ):
        shares = np.linspace(0, 1, 3)
        volume = np.polyint(np.polyfit(shares, [segment.section_at(share).gross_area for share in shares], 2))
        below = np.clip((heights - bottom) / segment.length, 0, 1)
        weights += member.unit_weight * segment.length * (np.polyval(volume, 1) - np.polyval(volume, below))
    return weights


def _varies(problem: Problem) -> bool:
    """Whether prisms only approach this member."""
    return bool(problem.unit_weight or problem.planes[0].bow) or any(
        segment.top_diameter is not None for segment in problem.segments
    )


def _heights(problem: Problem, cuts: Array) -> Array:
    even = [
        np.linspace(low, high, 2 + int(_STATIONS * (high - low) / problem.length))
        for low, high in pairwise(problem.joints)
    ]
    heights = np.unique(np.concatenate([*even, cuts]))
    heights = heights[np.diff(heights, prepend=-np.inf) > 1e-9 * problem.length]
    heights[-1] = problem.length
    return heights


def _halved(heights: Array) -> Array:
    return np.interp(np.arange(2 * len(heights) - 1) / 2, np.arange(len(heights)), heights)


def buckling_load(case: Source) -> float:
    """The elastic buckling load of the gross concrete section.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.

    Returns:
        The lowest one, in N, as a load on the top. It is 0 if the member's own weight buckles it.

    Raises:
        CaseError: The modulus is missing.
    """
    case = cases.load(case, capacity=False)
    from scipy.optimize import brentq

    problem = case.elastic_problems()[0]
    if problem.soil:
        from analytic.general.elastic_pile import ElasticPile  # it loads SciPy

        return ElasticPile(problem).buckling_load()

    def lowest_root(heights: Array) -> float:
        prisms = _Prisms(problem, heights)
        sign = np.sign(prisms.determinant(0.0, 0.0))
        # No root lies below this load: Dunkerley's sum, for the softest section and for a rigid bar on the spring.
        ends = problem.restraints
        spring = 0.0 if ends.hinged_base else case.length / ends.base.rotation
        longest = 2 * case.length if ends.top_spring else case.effective_length  # no worse than a free top
        low = 0.99 / (longest**2 / np.pi**2 / prisms.stiffness.min() + spring)
        if not ends.sways or ends.top.rotation == math.inf:  # it stands on a hinge too
            low = max(low, 0.99 * np.pi**2 * prisms.stiffness.min() / (2 * case.length) ** 2)
        if case.weight > low:
            shares = np.geomspace(low / case.weight, 1, 2 + int(np.log(case.weight / low) / np.log(_SCAN)))
            if any(np.sign(prisms.determinant(0.0, share)) != sign for share in shares):
                return 0.0
        low, high = max(low - case.weight, 0.0), _SCAN * low
        while np.sign(prisms.determinant(high)) == sign:
            low, high = high, _SCAN * high
        return float(brentq(prisms.determinant, low, high, rtol=1e-12))

    if not _varies(problem):
        return lowest_root(np.array(case.joints))
    heights = _heights(problem, np.zeros(0))
    return max((4 * lowest_root(_halved(heights)) - lowest_root(heights)) / 3, 0.0)


def bending(case: Source, second_order: bool = True) -> Bending:
    """The elastic member under `load.axial` and the stated lateral load.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        second_order: False leaves out the moments that the deflection adds.

    Returns:
        Deflection, moment and shear along the member, in mm, N mm and N.

    Raises:
        CaseError: The modulus or the size of the lateral load is missing; or, to the second order, the member buckles.
    """
    case = cases.load(case, capacity=False)
    if second_order and (case.axial or 0.0) >= _STANDS * (critical := buckling_load(case)):
        problem = f"is at or above the buckling load, {critical / KN:.1f} kN, so there is no deflection; give less"
        raise case.error(problem, "load.axial")
    return _bending(case, second_order)


def standing_bending(case: Case) -> Bending | None:
    """To the second order; None at or above the buckling load, or if the soil gives way."""
    if (case.axial or 0.0) >= _STANDS * buckling_load(case):
        return None
    return _bending_of_a_pile(case, True) if case.soil else _bending(case, True)


def _bending_of_a_pile(case: Case, second_order: bool) -> Bending | None:
    from analytic.general.elastic_pile import ElasticPile

    loads = case.axial or 0.0, case.applied_lateral()
    sides = [ElasticPile(side).bending(*loads, second_order) for side in case.elastic_problems()]
    return most_bent(filter(None, sides)) if all(sides) else None


def _bending(case: Case, second_order: bool) -> Bending:
    if case.soil:
        if found := _bending_of_a_pile(case, second_order):
            return found
        problem = "gives way under these loads, so there is no deflection; `piercheck compare` finds what it holds"
        raise case.error(problem, "soil")
    problems, loads = case.elastic_problems(), (case.axial or 0.0, case.applied_lateral())
    return most_bent(_bending_of(side, *loads, second_order) for side in problems)


def _bending_of(problem: Problem, axial: float, lateral: float, second_order: bool) -> Bending:
    heights = _heights(problem, np.append(problem.pattern.point_heights, problem.pattern.line_heights))
    states = _Prisms(problem, heights).states(axial, lateral, second_order)
    if _varies(problem):
        states = (4 * _Prisms(problem, _halved(heights)).states(axial, lateral, second_order)[::2] - states) / 3
    deflection, slope, moment, shear, _ = states.T
    reaction = -float(shear[-1])
    shear[-1] += lateral * problem.pattern.shear(problem.length)
    peak = int(np.abs(deflection).argmax())
    largest = float(deflection[peak])
    if 0 < peak < len(heights) - 1 and moment[peak]:  # the true peak lies between two stations
        largest -= slope[peak] ** 2 / 2 * problem.modulus * inertias(problem, heights[[peak]])[0] / moment[peak]
    return Bending(
        Diagrams(heights, deflection, moment, shear), largest, None if problem.restraints.sways else reaction
    )


def elastic(case: Source) -> ElasticResponse:
    """The elastic member by transfer matrices, on its gross concrete section.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.

    Returns:
        The buckling load, and the bending to the first and the second order, in N and mm. The second is None if it
        buckles.

    Raises:
        CaseError: The modulus, or the size of the lateral load, is missing.
    """
    case = cases.load(case, capacity=False)
    critical = buckling_load(case)
    stands = (case.axial or 0.0) < _STANDS * critical
    method = "general" if case.soil else "transfer-matrix"
    return ElasticResponse(method, critical, _bending(case, False), _bending(case, True) if stands else None)
