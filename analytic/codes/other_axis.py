"""A code's check of a member in one plane about its other axis."""

from dataclasses import replace

from analytic.codes import scope
from analytic.codes.method import IN_Y, CodeMethod
from analytic.codes.registry import METHODS
from cases import Case, Path
from cases.results.code import CodeSolution


def other_axis(case: Case, method_name: str) -> CodeSolution | None:
    """The plane of x by itself: its own length, sway and imperfection, with the load on the centroid.

    Under a lateral load the capacity is H. It is 0 if the plane of x does not carry the axial load, and otherwise that
    in the plane of y. `axial_capacity` is then that of the plane of x.

    Returns:
        None for a member that is braced, in two planes, or not compressed, and for a round one unless x governs.

    Raises:
        CaseError: The method does not cover the case, or the bars are not symmetric about the other axis.
    """
    pulled = case.axial is not None and case.in_tension and case.axial + case.weight <= 0
    if case.braced or case.two_planes or case.sections_only or pulled:
        return None
    method = METHODS[method_name](case)
    is_round = scope.is_round(case)
    if is_round and _bends_more_in_y(method):
        return None
    alone = method.other_axis()
    if is_round and alone.capacity >= 0.9999 * method.check(IN_Y, lateral=False).capacity():
        return None
    if not case.lateral:
        return alone
    if not alone.values["passes"]:
        return alone.failing_axially()
    peak = replace(alone.peak, load=method.check(IN_Y).capacity())
    return replace(alone, peak=peak, path=Path.of([peak]), axial_capacity=alone.capacity)


def _bends_more_in_y(method: CodeMethod) -> bool:
    """For a round section. Unequal end moments ease the check in y, so that x may govern although it has none."""
    in_y, in_x = method.isolated.planes
    constant = in_y.sways or in_y.base == in_y.top or method.case.lateral is not None
    return constant and in_y.effective_length >= in_x.effective_length
