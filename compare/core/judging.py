"""Solving a case by one method or by several, and judging the capacities."""

import math
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

import analytic
import cases
import fem
from cases import Case, CaseError, Solution
from cases.files.sources import Source
from cases.notes import Note, key_of, of_kind, remark, warning
from cases.schema.assemble import WEAK_AXIS
from cases.units import KN, KN_PER_M3
from compare.core import sideways, unused_keys
from compare.core.comparison import Comparison, Run
from compare.core.solving import METHODS, TOLERANCE, Attempt, Options, Solver, attempt
from compare.core.verdict import Status, deviation

UNIT_WEIGHT = 25 * KN_PER_M3  # of reinforced concrete
HEAVY = 0.05  # of the axial capacity: a weight that is worth a warning
NEARLY_SPENT = 0.95  # of the axial capacity: beyond it, what is left for H is a small difference of large numbers
_NOMINAL = warning(
    "this is a nominal strength, with no strength-reduction factor, so it has no utilisation. `piercheck codes` "
    "gives the design strength.",
    "design.code",
)


def utilisation(case: Case, capacities: list[float]) -> float | None:
    """The stated load over the lowest capacity. None without a stated load, or with no capacity at all."""
    return case.demand / min(capacities) if case.demand is not None and capacities and min(capacities) > 0 else None


def is_nominal(case: Case, methods: Iterable[str]) -> bool:
    """Whether these methods' capacities lack the factors of the case's code, so that a utilisation would mislead."""
    return bool(case.design and case.design.nominal and not any(METHODS[method].code for method in methods))


def verdict(
    case: Case, capacities: list[float], failures: list[Status], tolerance: float, limit: float = math.inf
) -> Status:
    """From the capacities that were found, the analytic one first, and the failures of the other methods.

    `limit` bounds the load too, and has no part in the deviation.
    """
    if failures:
        return "invalid" if "invalid" in failures else "unsolved"
    if min(*capacities, limit) <= 0 or (utilisation(case, [*capacities, limit]) or 0) > 1:
        return "overloaded"
    if len(capacities) == 1:
        return "solved"
    return "pass" if all(abs(deviation(capacities[0], other) or 0) <= tolerance for other in capacities[1:]) else "fail"


def weight_warning(case: Case, axial_capacity: float | None) -> list[Note]:
    """If the column's own weight is left out and would matter, or leaves next to nothing for a load on the top."""
    if case.weight and axial_capacity and axial_capacity < (1 - NEARLY_SPENT) * case.weight:
        text = (
            f"the column nearly falls under its own weight of {case.weight / KN:.0f} kN. So near that, a small error "
            "in the weight or the model changes the capacity many times as much; do not rely on it."
        )
        return [warning(text, "concrete.unit_weight")]
    weight = UNIT_WEIGHT * case.volume
    if case.unit_weight or not axial_capacity or weight <= HEAVY * axial_capacity:
        return []
    text = (
        f"the column's own weight is left out. At 25 kN/m3 it is {weight / KN:.0f} kN, or "
        f"{100 * weight / axial_capacity:.0f} % of the axial capacity; concrete.unit_weight takes it in."
    )
    return [warning(text, "column")]


def capacity_notes(
    case: Case, methods: Collection[str], settings: fem.Settings, out_of_plane: bool = False
) -> list[str]:
    """The case's own notes, and which of its keys none of the methods takes. Is buckling `out_of_plane` checked?"""
    scopes = [unused_keys.of_capacity(case, one, settings.materials, out_of_plane) for one in methods]
    notes = [note for note in unused_keys.notes_of(case, *scopes) if not (out_of_plane and key_of(note) == WEAK_AXIS)]
    return [*notes, _NOMINAL] if is_nominal(case, methods) else notes


def _axial_capacity(
    case: Case, solutions: list[Solution], options: Options, solver: Solver
) -> tuple[float | None, list[str]]:
    """The lowest that these methods give without any lateral load, and a note if one of them gives none."""
    if not case.lateral:
        return min((solution.capacity for solution in solutions), default=None), []
    found: list[float] = []
    notes: list[str] = []
    for solution in solutions:
        if solution.axial_capacity is not None:
            found.append(solution.axial_capacity)
        elif not options.unpushed:
            continue
        elif unpushed := solver(replace(case, lateral=None), solution.method, options.settings).solution:
            found.append(unpushed.capacity)
        else:
            notes.append(warning(f"the {solution.method} method found no capacity without the lateral load."))
    return min(found, default=None), notes


def _judge(case: Case, attempts: dict[str, Attempt], options: Options, solver: Solver) -> dict[str, Any]:
    """The fields that a result of one method and of several have in common."""
    solutions = [one.solution for one in attempts.values() if one.solution]
    capacities = [solution.capacity for solution in solutions]
    failures = [one.failure for one in attempts.values() if one.failure]
    axial_capacity, notes = _axial_capacity(case, solutions, options, solver)
    nominal = is_nominal(case, attempts)
    free = sideways.check(case, solutions, options, solver)
    lowest = [*capacities, free.solution.capacity] if free.solution else capacities
    failures += [free.failure] if free.failure else []
    if axial_capacity is not None and free.axial_capacity is not None:
        axial_capacity = min(axial_capacity, free.axial_capacity)
    notes += [*free.notes, *weight_warning(case, axial_capacity)]
    if axial_capacity and any(one and one.limit == "axial" for one in (*solutions, free.solution)):
        text = (
            f"The column cannot stand under its axial load of {(case.axial or 0) / KN:g} kN, so it has no lateral "
            f"capacity. It could carry {(axial_capacity or 0) / KN:.1f} kN."
        )
        notes.append(remark(text, "load.axial"))
    elif case.lateral and axial_capacity and (case.axial or 0.0) > NEARLY_SPENT * axial_capacity:
        text = (
            f"load.axial takes {100 * (case.axial or 0.0) / axial_capacity:.1f} % of the axial capacity. So near it, a "
            "small error in the load or the model changes H many times as much; do not rely on H."
        )
        notes.append(warning(text, "load.axial"))
    notes = [
        *capacity_notes(case, attempts, options.settings, options.sideways),
        *(n for one in attempts.values() for n in one.notes),
        *notes,
    ]
    return {
        "name": case.name,
        "status": verdict(case, capacities, failures, options.tolerance, min(lowest, default=math.inf)),
        "case": case,
        "utilisation": None if nominal else utilisation(case, lowest),
        "out_of_plane": free.solution,
        "axial_utilisation": (case.axial or 0.0) / axial_capacity
        if case.lateral and axial_capacity and not nominal
        else None,
        "notes": tuple(dict.fromkeys(notes)),
        "log": "".join(one.log for one in attempts.values()) if options.log else None,
        "settings": options.settings,
    }


def compare_case(case: Case, options: Options, solver: Solver = attempt) -> Comparison:
    """Each side gets the case and nothing else."""
    options.require_rigorous()
    method = options.analytic or analytic.default_method(case)
    attempts: dict[str, Attempt] = {}
    for name in (method, "fem", "solid") if options.solid else (method, "fem"):
        if not any(one.failure == "invalid" for one in attempts.values()):
            attempts[name] = solver(case, name, options.settings)
    fields = _judge(case, attempts, options, solver)
    first, second, third = (attempts.get(name, Attempt()).solution for name in (method, "fem", "solid"))
    matched = options.settings.materials == "matched"
    if first and second and first.method == "sine" and matched and second.capacity < 0.98 * first.capacity:
        text = "The sine shape overrates this column: size it on the lower capacity, or use `--analytic general`."
        fields["notes"] += (remark(text),)
    return Comparison(**fields, analytic=first, fem=second, solid=third, tolerance_percent=options.tolerance)


def run_case(case: Case, method: str, options: Options, solver: Solver = attempt) -> Run:
    found = solver(case, method, options.settings)
    fields = _judge(case, {method: found}, options, solver)
    if found.solution and METHODS[method].caveat:
        fields["notes"] += (remark(METHODS[method].caveat),)
    return Run(**fields, method=method, solution=found.solution)


def run(
    case: Source, tolerance: float = TOLERANCE, analytic: str | None = None, *, solid: bool = False, **settings: Any
) -> Comparison:
    """Solve a case twice, and judge the deviation and the load.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        tolerance: The largest deviation that passes, in percent.
        analytic: One of `analytic.METHODS`. By default the sine method where it applies.
        solid: Solve the solid model too.
        settings: Fields of `fem.Settings`, like `materials="realistic"`.

    Returns:
        Both solutions, with the status. That is "unsolved" if a side finds no answer.

    Raises:
        CaseError: The input is wrong; the message names the key and the cure.
    """
    comparison = compare_case(cases.load(case), Options(tolerance, analytic, fem.Settings(**settings), solid, log=True))
    for note in of_kind(comparison.notes, "invalid"):
        raise note.cause or CaseError(note)
    return comparison
