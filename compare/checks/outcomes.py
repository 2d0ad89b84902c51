"""From a case to its result, by one method or by both sides. Every command that judges a load comes through here."""

import math
from dataclasses import replace
from typing import Any

import analytic
import cases
import fem
from cases import Case
from cases.files.sources import Source
from cases.notes import raise_if_invalid, remark
from compare.checks import words
from compare.checks.detailing import on_the_bars
from compare.checks.judge import judge
from compare.checks.solving import solve_checks
from compare.core.comparison import Comparison, Run
from compare.core.reference import Against, OutsideResult, read_reference, with_reference
from compare.core.solving import METHODS, TOLERANCE, Attempt, Options, Solver, attempt
from fem import end_sections

CAVEAT = "method"  # the key of the note on how far a method errs


def states_a_load(case: Case) -> bool:
    return case.demand is not None or bool(case.axial)


def _judged(
    case: Case, attempts: dict[str, Attempt], options: Options, solver: Solver, reference: OutsideResult | None
) -> dict[str, Any]:
    """The fields that a result of one method and of several have in common."""
    if options.checks_need_a_load and not states_a_load(case):
        options = replace(options, checks=False)
    found = solve_checks(case, attempts, options, solver)
    verdict = judge(case, found, options.tolerance)
    notes = [
        *words.on_the_inputs(case, attempts, options.settings, options.checks, bool(reference)),
        *(note for one in attempts.values() for note in one.notes),
        *found.notes,
        *words.on_the_verdict(case, found, verdict),
        *(on_the_bars(case) if options.checks else ()),
        *(reference.notes_beside(next(iter(attempts.values())).solution) if reference else ()),
    ]
    axial = found.axial_utilisation
    return {
        "name": case.name,
        "status": verdict.status,
        "case": case,
        "utilisation": verdict.utilisation,
        "axial_utilisation": None if found.nominal or axial == math.inf else axial,
        "out_of_plane": found.out_of_plane,
        "checks": tuple(found.checks),
        "governing": verdict.governing,
        "capacity_to_use": verdict.capacity if options.checks else None,
        "carries": verdict.carries if options.checks or verdict.carries is False else None,
        "unchecked": " ".join(found.unchecked),
        "notes": tuple(dict.fromkeys(notes)),
        "log": "".join(one.log for one in attempts.values()) + found.log if options.log else None,
        "settings": options.settings,
        "reference": reference,
    }


def compare_case(case: Case, options: Options, solver: Solver = attempt) -> Comparison:
    """Each side gets the case and nothing else."""
    options.require_rigorous()
    reference = read_reference(case) if options.with_reference else None  # a bad curve fails before any solving
    method = options.analytic or analytic.default_method(case)
    attempts: dict[str, Attempt] = {}
    for name in (method, *(["fem"] if end_sections.covers(case) else []), *(["solid"] if options.solid else [])):
        if not any(one.failure == "invalid" for one in attempts.values()):
            attempts[name] = solver(case, name, options.settings)
    first, second, third = (attempts[name].solution if name in attempts else None for name in (method, "fem", "solid"))
    fields = _judged(case, attempts, options, solver, reference)
    return Comparison(**fields, analytic=first, fem=second, solid=third, tolerance_percent=options.tolerance)


def run_case(case: Case, method: str, options: Options, solver: Solver = attempt) -> Run:
    reference = read_reference(case) if options.with_reference else None
    found = solver(case, method, options.settings)
    fields = _judged(case, {method: found}, options, solver, reference)
    if found.solution and found.solution.has_states and METHODS[method].caveat:
        fields["notes"] += (remark(METHODS[method].caveat, CAVEAT),)
    return Run(**fields, method=method, solution=found.solution)


def run(
    case: Source,
    tolerance: float = TOLERANCE,
    analytic: str | None = None,
    *,
    solid: bool = False,
    against: Against | None = None,
    **settings: Any,
) -> Comparison:
    """Solve a case twice, try it in every way that it must be tried, and judge the deviation and the load.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        tolerance: The largest deviation that passes, in percent.
        analytic: One of `analytic.METHODS`. By default the sine method where it applies.
        solid: Solve the solid model too.
        against: A result from elsewhere, in place of the case's `[reference]`: a capacity in kN or with its unit, or
            the path of a CSV file of deflection and load.
        settings: Fields of `fem.Settings`, like `materials="realistic"`.

    Returns:
        Both solutions as stated, the checks, the capacity to use and the status. That is "unsolved" if a side finds
        no answer.

    Raises:
        CaseError: The input is wrong; the message names the key and the cure.
    """
    options = Options(tolerance, analytic, fem.Settings(**settings), solid, log=True, with_reference=True)
    case = cases.load(case)
    comparison = compare_case(case if against is None else with_reference(case, against, "against"), options)
    raise_if_invalid(comparison.notes)
    return comparison
