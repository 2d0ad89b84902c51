"""The stated load on the interaction diagrams. Its verdict is that of all the checks, and not that of one curve."""

import math
from dataclasses import replace

import numpy as np

from analytic.at_load import first_order_moments
from cases import Case
from cases.arrays import Array
from cases.units import KN
from compare.checks.outcomes import run_case
from compare.core.comparison import Outcome
from compare.core.solving import Options
from compare.studies.other_loads import capacities

_WORTH_A_CURVE = 0.995  # of the capacity as stated: a check that gives less is drawn


def another_check_governs(verdict: Outcome) -> bool:
    """Whether the member carries clearly less than it does as stated."""
    lowest, stated = verdict.lowest, verdict.solutions
    return bool(lowest and stated and lowest.capacity < _WORTH_A_CURVE * min(one.capacity for one in stated))


def with_all_checks(curves: dict[str, Array], verdict: Outcome) -> dict[str, Array]:
    """To curves of the lateral capacity as stated, add "capacity": the lowest of all checks at the case's axial load.

    If that is another check, "all_checks" is the same at other axial loads.
    """
    case, lowest = verdict.case, verdict.lowest
    if not (curves and case and lowest):
        return curves
    own = case.axial or 0.0, lowest.capacity
    curves = curves | {"capacity": np.array([own]).T}
    if case.in_tension or not another_check_governs(verdict):
        return curves
    points = [own]
    for axial in curves["analytic"][0, ::2].tolist():
        found = run_case(replace(case, axial=axial), "general", Options(axial_alone=False)).capacity_kN
        points += [] if found is None else [(axial, found * KN)]
        if found == 0:
            break
    return curves | {"all_checks": np.array(sorted(points)).T}


def weakest_side(case: Case) -> Case:
    """With a code's imperfection in the plane in which it does most harm. The end moments then keep their ratio."""
    if not any(case.imperfections):
        return case
    sides = case.sides()
    found = capacities([replace(one, lateral=None) for one in sides], "general", [])
    return sides[int(np.nan_to_num(found).argmin())]


def largest_first_order(case: Case, load: float) -> tuple[float, float]:
    """Mx and My where their resultant is largest, with the imperfection, when the load that grows is `load`."""
    found = (first_order_moments(problem, load) for problem in case.problems())
    return max(found, key=lambda moments: round(math.hypot(*moments)))


def under_a_lateral_load(stated: Case, case: Case, lateral: dict[str, Array], side: int) -> dict[str, Array]:
    """The member's N-M curves and its load, with the largest first-order moment of N and H together.

    `case` is the `stated` one without any tension. `side` is that of the diagram's plain curves.
    """
    own = largest_first_order(stated, stated.demand or 0.0)
    sign = side if case.symmetric else math.copysign(1.0, own[0])

    def moments(points: Array) -> Array:
        sizes = [
            math.hypot(*largest_first_order(stated if axial == stated.axial else replace(case, axial=axial), force))
            for axial, force in points.T.tolist()
        ]
        return np.array([points[0], sign * np.array(sizes)])

    names = {"analytic": "member", "fem": "fem", "capacity": "capacity", "all_checks": "all_checks"}
    curves = {names[name]: moments(points) for name, points in lateral.items()}
    if "capacity" in lateral and not lateral["capacity"][1, 0]:  # it falls under its axial load alone
        curves["capacity"] = np.zeros((2, 0))
    curves["load"] = np.array([[stated.axial or 0.0], [sign * math.hypot(*own)]])
    return curves | ({"member_opposite": curves["member"] * [[1], [-1]]} if case.symmetric else {})
