"""Of the ways in which a column may be out of true, the one in which it carries least."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from cases.case import Case
from cases.errors import Unsolved
from cases.notes import remark
from cases.problem import Problem
from cases.results.capacity import Solution
from cases.results.elastic import Bending

S = TypeVar("S", bound=Solution)


def weakest(problems: Iterable[Problem], solve: Callable[[Problem], S]) -> tuple[S, Problem]:
    """The lowest of their solutions, with its problem."""
    solved, stopped = [], []
    for problem in problems:
        try:
            solved.append((solve(problem), problem))
        except Unsolved as error:
            if not error.carried:
                raise
            stopped.append(error)
    for failure in stopped:  # one that got past the capacity of another cannot be the lowest
        if not any(solution.capacity < failure.carried for solution, _ in solved):
            failure.carried = min(error.carried for error in stopped)  # and those that were solved carry no less
            raise failure
    return min(solved, key=lambda pair: (pair[0].capacity, pair[0].axial_capacity or 0))


def soil_limit_note(problem: Problem) -> str:
    text = (
        f"The soil sets the limit: a point in it has moved {problem.soil_deflection_limit:.4g} mm, which is "
        "soil.deflection_limit."
    )
    return remark(text, "soil.deflection_limit")


def with_its_side(case: Case, solution: S, problem: Problem) -> S:
    """The solution of the weakest of `case.problems`, with a note on each side that was left open."""
    notes = []
    if solution.limit == "soil":
        notes.append(soil_limit_note(problem))
    if case.either_side:
        text = f"The accidental eccentricity is taken at y = {problem.planes[0].eccentricity:+.0f} mm."
        notes.append(remark(text, "load.eccentricity"))
    if (case.tilt or case.bow) and len({one.crookedness_in(0) for one in case.problems()}) > 1:
        what, way = "tilt" if case.tilt else "bow", "+y" if problem.planes[0].tilt + problem.planes[0].bow > 0 else "-y"
        notes.append(remark(f"The {what} is taken towards {way}, where the member carries less.", f"column.{what}"))
    return replace(solution, notes=(*solution.notes, *notes)) if notes else solution


def most_bent(bendings: Iterable[Bending]) -> Bending:
    """Of the elastic responses of `case.problems`, that with the largest moment. Of two alike, the first."""

    def severity(bending: Bending) -> float:
        diagrams = bending.diagrams
        # The moment at an end may be the largest on both sides, and the rest of the member then decides.
        mean_square = np.trapezoid(diagrams.moment**2, diagrams.height) / diagrams.height[-1]
        return float(np.abs(diagrams.moment).max() + 0.01 * np.sqrt(mean_square))

    worst, *others = bendings
    for other in others:
        worst = other if severity(other) > (1 + 1e-6) * severity(worst) else worst
    return worst
