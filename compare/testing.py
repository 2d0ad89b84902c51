"""For a project's own regression tests on capacity."""

from typing import TYPE_CHECKING, Any

from cases.files.sources import Source
from cases.moved import forward
from compare.checks.outcomes import run
from compare.core.comparison import Comparison
from compare.core.solving import TOLERANCE
from compare.reporting.junit import junit_xml, summary

__all__ = ["assert_capacities_agree", "junit_xml", "summary"]


def assert_capacities_agree(case: Source, tolerance: float = TOLERANCE, **options: Any) -> Comparison:
    """Fail unless both sides solve a case and agree. An overload alone is no failure.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        tolerance: The largest deviation that passes, in percent.
        options: The keywords of `compare.run`.

    Returns:
        The comparison.

    Raises:
        AssertionError: They disagree, or one found no answer.
        CaseError: The input is wrong; the message names the key and the cure.
    """
    __tracebackhide__ = True  # pytest then points at the caller
    comparison = run(case, tolerance, **options)
    if comparison.status != "unsolved":
        first, *others = (solution.axial_capacity or solution.capacity for solution in comparison.solutions)
        alike = len({solution.limit == "axial" for solution in comparison.solutions}) == 1
        if alike and all(100 * abs(other - first) <= comparison.tolerance_percent * first for other in others):
            return comparison
    raise AssertionError("\n".join([f"The capacities do not agree. {summary(comparison)}", *comparison.notes]))


if not TYPE_CHECKING:  # a type checker would then accept any name
    __getattr__ = forward(__name__)
