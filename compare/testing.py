"""For a project's own regression tests on capacity."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cases import CaseError, units
from cases.files.sources import Source, read_all
from cases.moved import forward
from cases.notes import raise_if_invalid
from compare.checks.outcomes import run
from compare.core.arguments import percentage, quantity
from compare.core.comparison import Comparison
from compare.core.solving import TOLERANCE, Options
from compare.execution import batch
from compare.execution.executor import Workforce
from compare.reporting.junit import junit_xml, summary
from compare.verification import baseline
from compare.verification.baseline import DRIFT, Drift

__all__ = ["assert_capacities_agree", "assert_matches_baseline", "junit_xml", "summary", "write_baseline"]

WITHIN = 1.0  # percent of an expected capacity


def assert_capacities_agree(
    case: Source,
    tolerance: float = TOLERANCE,
    *,
    expected: float | str | None = None,
    within: float = WITHIN,
    **options: Any,
) -> Comparison:
    """Fail unless both sides solve a case and agree, and give the capacity that is expected. An overload is no failure.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        tolerance: The largest deviation between the sides that passes, in percent.
        expected: The capacity to use, which is the lowest of all checks: in kN, or with its unit like "5.62 MN".
        within: How far the capacity may be from `expected`, in percent.
        options: The keywords of `compare.run`.

    Returns:
        The comparison.

    Raises:
        AssertionError: They disagree, one found no answer, or the capacity is not as expected.
        CaseError: The input is wrong; the message names the key and the cure.
    """
    __tracebackhide__ = True  # pytest then points at the caller
    wanted = None if expected is None else quantity(expected, units.FORCE, "expected")
    allowed, comparison = percentage(within, "within"), run(case, tolerance, **options)
    if not _agree(comparison):
        raise AssertionError("\n".join([f"The capacities do not agree. {summary(comparison)}", *comparison.notes]))
    found = comparison.capacity_kN or 0.0
    if wanted is not None and 100 * abs(found - wanted) > allowed * abs(wanted):
        raise AssertionError(
            f"{comparison.name}: the capacity is {found:.6g} kN, and {wanted:.6g} kN was expected within "
            f"{allowed:g} %. Check that governs: {comparison.governing_check}."
        )
    return comparison


def _agree(comparison: Comparison) -> bool:
    if comparison.status == "unsolved":
        return False
    first, *others = (solution.axial_capacity or solution.capacity for solution in comparison.solutions)
    alike = len({solution.limit == "axial" for solution in comparison.solutions}) == 1
    limit = comparison.tolerance_percent
    in_every_check = all(abs(one) <= limit for check in comparison.checks for one in check.deviations_percent)
    return alike and in_every_check and all(100 * abs(other - first) <= limit * abs(first) for other in others)


def solved_as_stated(cases: Any, analytic: str | None, jobs: int | None) -> list[Comparison]:
    """As `piercheck baseline` solves them."""
    rows, options = read_all(cases), Options(analytic=analytic, checks=False, axial_alone=False)
    if not rows:
        raise CaseError("is empty; give at least one case", "cases")
    with Workforce(jobs) as workforce:
        comparisons = list(batch.outcomes(rows, None, options, workforce))
    raise_if_invalid(note for one in comparisons for note in one.notes)
    return comparisons


def write_baseline(
    cases: Any, path: str | os.PathLike[str], *, analytic: str | None = None, jobs: int | None = None
) -> None:
    """Store both sides' capacities as stated, in the file that `piercheck baseline --write` makes.

    Args:
        cases: One case or a list, in any form, with tables among them. Each needs a name of its own.
        path: Of the baseline. No other kind of file is ever overwritten.
        analytic: One of `analytic.METHODS`. By default the sine method where it applies.
        jobs: Worker processes. By default one for each core.

    Raises:
        CaseError: The input is wrong, or a case has no capacities. Nothing is written then.
    """
    baseline.write(solved_as_stated(cases, analytic, jobs), Path(path))


def assert_matches_baseline(
    cases: Any,
    path: str | os.PathLike[str],
    drift: float = DRIFT,
    *,
    analytic: str | None = None,
    jobs: int | None = None,
) -> list[Drift]:
    """Fail if a capacity has moved since the baseline was written, or if a case is new, missing or unsolved.

    Args:
        cases: One case or a list, in any form, with tables among them.
        path: Of a file from `write_baseline` or `piercheck baseline --write`.
        drift: How far a capacity may move, in percent.
        analytic: One of `analytic.METHODS`. By default the sine method where it applies.
        jobs: Worker processes. By default one for each core.

    Returns:
        For each case, the stored capacities and those of today.

    Raises:
        AssertionError: It names each case that differs, with the inputs and the library versions that changed.
        CaseError: The input is wrong, or the file is no baseline. A missing file is never written by itself.
    """
    __tracebackhide__ = True
    allowed, stored = percentage(drift, "drift"), baseline.read(Path(path))
    results = baseline.check(solved_as_stated(cases, analytic, jobs), stored, allowed)
    if differing := [one for one in results if one.change != "unchanged"]:
        lines = [f"{len(differing)} of {len(results)} cases differ from {path}; a capacity may drift by {allowed:g} %."]
        lines += [f"{one.name}: {one.change}. {' '.join(one.notes)}" for one in differing]
        raise AssertionError("\n".join([*lines, *baseline.version_changes(stored)]))
    return results


if not TYPE_CHECKING:  # a type checker would then accept any name
    __getattr__ = forward(__name__)
