"""Of the ways in which a column may be out of true, the one in which it carries least."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from cases.case import Case
from cases.errors import Unsolved
from cases.notes import remark
from cases.results.capacity import Solution
from cases.results.elastic import Bending

S = TypeVar("S", bound=Solution)


def weakest(case: Case, variants: Iterable[Case], solve: Callable[[Case], S]) -> S:
    """The lowest of the solutions of `variants`, which come from `case.sides` or `case.imperfect`."""
    solved, stopped = [], []
    for variant in variants:
        try:
            solved.append((solve(variant), variant))
        except Unsolved as error:
            if not error.carried:
                raise
            stopped.append(error)
    for failure in stopped:  # one that got past the capacity of another cannot be the lowest
        if not any(solution.capacity < failure.carried for solution, _ in solved):
            raise failure
    solution, variant = min(solved, key=lambda pair: (pair[0].capacity, pair[0].axial_capacity or 0))
    notes = list(solution.notes)
    if case.either_side:
        text = f"The accidental eccentricity is taken at y = {variant.eccentricity:+.0f} mm."
        notes.append(remark(text, "load.eccentricity"))
    if not case.lean and len({one.lean for one in case.sides()}) > 1:
        what, way = "tilt" if case.tilt else "bow", "+y" if variant.lean * case.restraints.bow_side > 0 else "-y"
        notes.append(remark(f"The {what} is taken towards {way}, where the member carries less.", f"column.{what}"))
    return replace(solution, notes=tuple(notes)) if len(notes) > len(solution.notes) else solution


def most_bent(bendings: Iterable[Bending]) -> Bending:
    """Of the elastic responses of `case.sides`, that with the largest moment. Of two alike, the first."""

    def severity(bending: Bending) -> float:
        diagrams = bending.diagrams
        # The moment at an end may be the largest on both sides, and the rest of the member then decides.
        mean_square = np.trapezoid(diagrams.moment**2, diagrams.height) / diagrams.height[-1]
        return float(np.abs(diagrams.moment).max() + 0.01 * np.sqrt(mean_square))

    worst, *others = bendings
    for other in others:
        worst = other if severity(other) > (1 + 1e-6) * severity(worst) else worst
    return worst
