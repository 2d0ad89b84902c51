"""The choice between the two analytic methods."""

from collections.abc import Iterable

from analytic import sine
from cases import Case, Solution
from cases.arrays import Array
from cases.keys import choose
from cases.units import KN

METHODS = ("sine", "general")


def default_method(case: Case) -> str:
    """The sine method for the columns that it was derived for, and the general method for all others."""
    return "sine" if case.suits_sine else "general"


def solve(case: Case, method: str | None = None, *, panels: int | None = None) -> Solution:
    """The capacity and the path of a case. Raises `cases.CaseError` or `cases.Unsolved`.

    `method` is "sine" or "general". `panels` overrides the general method's division of the member.
    """
    case.require_capacity_inputs()
    if choose(method or ("general" if panels else default_method(case)), METHODS, "method") == "sine":
        return sine.solve(case)
    from analytic import general  # it loads SciPy, which the sine method does without

    return general.solve(case, panels)


def capacities_kN(cases: Iterable[Case]) -> Array:
    """The sine method's capacities of many columns in one call, NaN where it has no answer."""
    cases = list(cases)
    for case in cases:
        case.require_capacity_inputs()
    return sine.capacities(cases)[0] / KN
