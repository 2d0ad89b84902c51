"""The capacity of a member in one plane, if it may also move out of that plane."""

from dataclasses import replace
from typing import NamedTuple

from analytic.general.sideways import free_to_move_sideways, may_govern
from cases import Case, Solution
from cases.notes import remark, warning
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
    """By the general method. The capacities `in_plane` only choose the words."""
    if not (options.sideways and in_plane and may_govern(case)):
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
