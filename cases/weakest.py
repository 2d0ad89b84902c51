"""Of the ways in which a column may be out of true, the one in which it carries least."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

from cases.case import Case
from cases.notes import remark
from cases.results.capacity import Solution

S = TypeVar("S", bound=Solution)


def weakest(case: Case, variants: Iterable[Case], solve: Callable[[Case], S]) -> S:
    """The lowest of the solutions of `variants`, which come from `case.sides` or `case.imperfect`."""
    solved = [(solve(variant), variant) for variant in variants]
    solution, variant = min(solved, key=lambda pair: (pair[0].capacity, pair[0].axial_capacity or 0))
    if len(case.sides()) == 1:
        return solution
    side = remark(f"The accidental eccentricity is taken at y = {variant.eccentricity:+.0f} mm.", "load.eccentricity")
    return replace(solution, notes=(*solution.notes, side))
