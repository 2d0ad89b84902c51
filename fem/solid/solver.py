"""A third opinion that does not assume plane sections: the column in bricks, with discrete bars."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

import cases
from cases import Case, Problem, Section, Unsolved
from cases.files.sources import Source
from cases.sections.piers import Drawn
from cases.weakest import weakest, with_its_side
from fem import pool
from fem.settings import Settings
from fem.solid.model import describe
from fem.solid.results import SolidSolution, solution_of

TIME_LIMIT = 1800.0  # seconds


def _mirrored(section: Section) -> bool:
    """Whether every bar has its like across the plane of bending."""
    from scipy.spatial import KDTree

    bars = np.column_stack([section.bars.x, section.bars.y, section.bars.diameter])
    return bool(KDTree(bars).query(bars * [-1, 1, 1])[0].max() < 1e-4 * section.depth)


def require_fit(case: Case) -> None:
    """Raise unless the solid model covers this case."""
    case.require_capacity_inputs()
    if unlike := case.unlike_a_plain_column():
        raise case.error(f"the solid model does not cover {unlike[1]}; use --method fem", unlike[0])
    at_the_base = "load.base_moment" if "load.base_moment" in case.given else "load.base_eccentricity"
    refusals = [
        (isinstance(case.section.shape, Drawn), "section.shape", "takes circles, rings and rectangles"),
        (case.creep > 0, "concrete.creep", "does not cover creep"),
        (len(set(case.end_eccentricities)) > 1, at_the_base, "needs equal end eccentricities"),
        (
            abs(case.problems()[0].planes[0].eccentricity) < case.section.depth / 1000,
            "load.eccentricity",
            "needs an eccentricity of at least 1/1000 of the depth",
        ),
        (
            not _mirrored(case.section),
            "section.bars",
            "is a half model, and needs bars that are symmetric about the plane of bending",
        ),
    ]
    for refused, key, reason in refusals:
        if refused:
            raise case.error(f"the solid model {reason}; use --method fem", key)


def solve_solid(
    case: Source, settings: Settings | None = None, progress: Callable[[int, float], None] | None = None, **options: Any
) -> SolidSolution:
    """The capacity of a column by the model in bricks.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        settings: Of the FE model.
        progress: Is called with each step's number and its load in N.
        options: Fields of `Settings`, which replace those of `settings`: `mesh="coarse"`.

    Returns:
        The capacity, the state at the peak and the path, in N, mm and MPa. `fields` has the strains and the damage.

    Raises:
        CaseError: The solid model does not cover this case.
        Unsolved: The path stopped before a peak, or OpenSees crashed or ran out of time. Its `log` has what OpenSees
            printed.
    """
    case = cases.load(case, capacity=False)
    settings = replace(settings or Settings(), **options)
    require_fit(case)
    return with_its_side(case, *weakest(case.problems(), lambda side: _solve(side, settings, progress)))


def _solve(problem: Problem, settings: Settings, progress: Callable[[int, float], None] | None) -> SolidSolution:
    model, mesh, report = describe(problem, settings)
    result, log = pool.run(
        "solid_job", model, settings.time_limit or TIME_LIMIT, lambda step: progress(*step) if progress else None
    )
    if "unsolved" in result:
        raise Unsolved(f"the solid model found no capacity: {result['unsolved']}", log)
    return replace(solution_of(problem, model, mesh, result, report), log=log)
