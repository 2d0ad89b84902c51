"""The end sections of a member by themselves, as fibre sections."""

from cases import Case, Unsolved
from cases.end_sections import EndSection, along_the_ray, distinct_loads, end_sections
from cases.results.resistance import SectionSolution
from fem import section_resistance
from fem.settings import Settings

_ON_THE_SURFACE = 3e-4  # of the resistance
_MOST_TRIES = 20


def covers(case: Case) -> bool:
    """False if the only check of a case is a code's formula."""
    return not case.sections_only or section_resistance.covers(case.design)


def in_tension(case: Case, settings: Settings) -> SectionSolution:
    """Each end's axial load and moments grow together, with no imperfection and no second order."""
    if not covers(case):
        problem = "gives the resistance in tension by a formula, which FE cannot solve; use --method general"
        raise case.error(problem, "design.code")
    return along_the_ray(
        case, "fem", ((_factor(case, end, settings), end) for end in distinct_loads(end_sections(case)))
    )


def _factor(case: Case, end: EndSection, settings: Settings) -> float:
    """OpenSees follows a ray from the origin, so with a weight that is held the factor is found by secants."""

    def share_used(factor: float, weight: float) -> float:
        axial, in_y, in_x = (factor * part for part in end.load)
        load = axial + weight, in_y, in_x
        return 1 / (
            section_resistance.section_factor(end.section, case.concrete, case.steel, case.design, load, settings)
            or 1.0
        )

    factor = 1 / share_used(1.0, 0.0)
    if not end.weight:
        return factor
    if share_used(0.0, end.weight) >= 1:
        return 0.0
    # The share is convex in the factor, so secants from outside the surface close in on it.
    while (used := share_used(factor, end.weight)) < 1:
        factor *= 1.5
    earlier, used_earlier = 1.2 * factor, share_used(1.2 * factor, end.weight)
    for _ in range(_MOST_TRIES):
        if abs(used - 1) < _ON_THE_SURFACE:
            return factor
        step = (used - 1) * (factor - earlier) / (used - used_earlier)
        earlier, used_earlier, factor = factor, used, factor - step
        used = share_used(factor, end.weight)
    raise Unsolved("the fibre section found no resistance under the member's weight")
