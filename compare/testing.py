"""For a project's own regression tests on capacity."""

from typing import Any

from cases.files.sources import Source
from compare.core.comparison import Comparison
from compare.core.judging import run
from compare.core.solving import TOLERANCE
from compare.reporting.junit import junit_xml, summary

__all__ = ["assert_capacities_agree", "junit_xml", "summary"]


def assert_capacities_agree(case: Source, tolerance: float = TOLERANCE, **options: Any) -> Comparison:
    """Fail unless both sides solve the case and agree within `tolerance` percent. An overload alone is no failure.

    The options are those of `compare.run`.
    """
    __tracebackhide__ = True  # pytest then points at the caller
    comparison = run(case, tolerance, **options)
    if comparison.status != "unsolved":
        first, *others = (solution.axial_capacity or solution.capacity for solution in comparison.solutions)
        alike = len({solution.limit == "axial" for solution in comparison.solutions}) == 1
        if alike and all(100 * abs(other / first - 1) <= comparison.tolerance_percent for other in others):
            return comparison
    raise AssertionError("\n".join([f"The capacities do not agree. {summary(comparison)}", *comparison.notes]))
