"""The capacity of a member in one plane, if it may also move out of that plane."""

from dataclasses import replace
from typing import NamedTuple

from analytic.codes.other_axis import about_the_other_axis
from analytic.general.sideways import free_to_move_sideways, may_govern
from cases import Case, Solution
from cases.notes import remark, warning
from cases.results.code import CodeSolution
from cases.schema.assemble import WEAK_AXIS
from cases.units import KN
from compare.core.solving import Options, Solver
from compare.core.verdict import Status


class Sideways(NamedTuple):
    """All is empty where it cannot govern."""

    solution: Solution | None = None
    axial_capacity: float | None = None  # without any lateral load
    failure: Status | None = None
    notes: tuple[str, ...] = ()


def check(case: Case, in_plane: list[Solution], options: Options, solver: Solver) -> Sideways:
    """By the general method, or beside a code's method by that one. The capacities `in_plane` only choose the words."""
    if not (options.sideways and in_plane):
        return Sideways()
    if isinstance(in_plane[0], CodeSolution):
        return _by_the_code(case, in_plane[0], options, solver)
    if not may_govern(case):
        return Sideways()
    free = free_to_move_sideways(case)
    found = unpushed = solver(free, "general", options.settings)
    if found.solution and found.solution.axial_capacity is None and case.lateral and options.unpushed:
        unpushed = solver(replace(free, lateral=None), "general", options.settings)
    if not (found.solution and unpushed.solution):
        text = "buckling out of the plane could not be solved, so the capacity in the plane may be too high."
        return Sideways(failure="unsolved", notes=(*found.notes, *unpushed.notes, warning(text, WEAK_AXIS)))
    axial = unpushed.solution.axial_capacity
    if axial is None and not (case.lateral and unpushed is found):
        axial = unpushed.solution.capacity
    lowest = min(solution.capacity for solution in in_plane)
    return Sideways(found.solution, axial, None, (*_says(case, found.solution, lowest), *case.assumed_bars()))


def _by_the_code(case: Case, in_plane: CodeSolution, options: Options, solver: Solver) -> Sideways:
    if (turned := about_the_other_axis(case)) is None:
        return Sideways()
    if (solution := solver(turned, in_plane.method, options.settings).solution) is None:
        text = "with bars that are not symmetric about y, the code's method cannot check the other axis."
        return Sideways(notes=(warning(text, WEAK_AXIS),))
    text = (
        f"by {in_plane.method} the other axis governs, at {solution.capacity_kN:.1f} kN. If the column is held in x "
        "all "
        "along its height, set column.braced = true."
    )
    notes = [warning(text, WEAK_AXIS)] if solution.capacity < in_plane.capacity else []
    return Sideways(solution, solution.capacity, None, (*notes, *case.assumed_bars()))


def _says(case: Case, solution: Solution, in_plane: float) -> list[str]:
    if solution.capacity >= 0.99 * in_plane:
        return []
    moved = 0.0 if solution.path.deflection_x is None else abs(solution.path.deflection_x).max()
    if solution.capacity > 0 and moved < 1e-4 * case.section.shape.width:
        text = (
            f"It stays in its plane, but there the general method gives {solution.capacity_kN:.1f} kN, which is less."
        )
        return [remark(text, WEAK_AXIS)]
    text = (
        f"it buckles sideways, in x, at {'H = ' * bool(case.lateral)}{solution.capacity_kN:.1f} kN, below the "
        f"{in_plane / KN:.1f} kN in its plane. If it is held in x all along its height, set column.braced = true."
    )
    return [warning(text, WEAK_AXIS)]
