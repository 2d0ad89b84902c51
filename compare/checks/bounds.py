"""When a check cannot govern. A survey must show that a bound loses under 0.5 %: see `benchmarks.verdicts`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from analytic.general.sideways import is_round, may_govern
from cases import Case, Problem, Solution
from cases.case import ACCIDENTAL_ECCENTRICITY
from cases.materials.creep import short_term

_IN_USE = ContextVar("bounds", default=True)


@contextmanager
def switched_off() -> Iterator[None]:
    """Within this block every check is solved, which shows what the bounds lose."""
    token = _IN_USE.set(False)
    try:
        yield
    finally:
        _IN_USE.reset(token)


def _doubly_symmetric(member: Problem | Case) -> bool:
    return not member.cranked and all(all(segment.section.mirrors) for segment in member.segments)


def _round(member: Problem | Case) -> bool:
    return all(is_round(segment.section) for segment in member.segments)


def may_buckle_sideways(member: Problem) -> bool:
    """Whether a member in one plane may carry less when it is free to leave it."""
    if member.two_planes or member.soil:  # soil is for one plane
        return False
    return not _IN_USE.get() or (bool(member.only_pressed or member.weight) and may_govern(member))


def imperfection_in_y_governs(member: Problem) -> bool:
    """A round member is weakest with its imperfection in the plane of its loads, and uplift pulls any member straight.

    For a square one that nothing else bends, an imperfection in x is the same check, turned.
    """
    if not _IN_USE.get() or member.two_planes:
        return False
    if not (member.only_pressed or member.weight):
        return True
    if member.length_ratio_x > 1:
        return False
    if member.soil:  # the turned pile has none of the loads in y, so if it is the same pile it carries more
        alike = _doubly_symmetric(member) and all(segment.section.alike_both_ways for segment in member.segments)
        return alike or _round(member)
    unbent = not (member.lateral or any(member.planes[0].ends) or member.cranked)
    return _round(member) or (unbent and all(segment.section.alike_both_ways for segment in member.segments))


def larger_end_governs(member: Problem) -> bool:
    return _IN_USE.get() and _doubly_symmetric(member)


def moments_outweigh_accidental(case: Case, plane: int) -> bool:
    """Whether the moments put the load of a symmetric member at least 10 mm off its axis all along, in this plane."""
    if not _IN_USE.get() or case.lateral or case.stated_ends.any_eccentricity:
        return False
    if not (_doubly_symmetric(case) or _round(case)):
        return False
    own = case.planes()[plane : plane + 1]
    return any(min(one.ends) >= ACCIDENTAL_ECCENTRICITY or max(one.ends) <= -ACCIDENTAL_ECCENTRICITY for one in own)


def creep_governs(case: Case, twins: Sequence[Solution], sides: int) -> bool:
    """Creep softens the concrete, so a member that loses its stability with creep carries more without it.

    That holds only if its strains are still within the short-term ultimate strain, or it could crush without creep.
    Of several sides, only the weakest one's solution is known, and that tells nothing of the others.
    In soil, a stiffer pile may reach the limit of its deflection first. With strands, creep also changes the prestrains
    and the camber, which may help the member.
    """
    if case.soil or case.section.prestress:
        return False
    crushes_at = short_term(case.concrete).ultimate_strain
    slender = all(one.limit == "axial" or (one.limit == "stability" and one.peak.strain <= crushes_at) for one in twins)
    return _IN_USE.get() and sides == 1 and bool(twins) and slender
