"""Putting a member out of true, on each side on which it may carry least."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from cases.problem import Problem

BOTH_WAYS = (1, -1)


class Imperfection(NamedTuple):
    """Sizes in mm, whose side is still to be chosen."""

    offsets: tuple[float, float] = (0.0, 0.0)  # added to the eccentricity at both ends, if in y and if in x
    crookedness: float = 0.0  # the largest offset of a tilt or a bow
    accidental: float = 0.0  # where the load stands, from the centroid, as no eccentricity was stated
    at_both_ends: bool = (
        True  # False if the base has an eccentricity of its own, so that `accidental` is the top's alone
    )

    @property
    def in_use(self) -> bool:
        return bool(self.crookedness or self.accidental or any(self.offsets))


def as_stated(member: Problem, imperfection: Imperfection) -> list[Problem]:
    """A code's own imperfection acts in each of the member's planes in turn, and any other in y."""
    if not imperfection.in_use:
        return [member]
    planes = range(len(member.planes)) if any(imperfection.offsets) else [0]
    return [side for plane in planes for side in out_of_true(member, imperfection, plane)]


def out_of_true(member: Problem, imperfection: Imperfection, plane: int) -> list[Problem]:
    """The member with the whole imperfection in one plane, on each side that may be the weaker one."""
    sides = [member]
    if size := imperfection.accidental:
        one_way = imperfection.at_both_ends and member.mirrors(plane) and -1 not in member.pushes(plane)
        ways = (1,) if one_way else BOTH_WAYS
        sides = [_with_accidental(member, plane, way * size, imperfection.at_both_ends) for way in ways]
    if size := imperfection.offsets[plane]:
        sides = [_shifted(one, plane, way * size) for one in sides for way in _ways_to_shift(one, plane)]
    if size := imperfection.crookedness:
        sides = [one.with_crookedness(plane, way * size) for one in sides for way in _ways_to_lean(one, plane)]
    return sides


def _with_accidental(member: Problem, plane: int, offset: float, at_both_ends: bool) -> Problem:
    """With the load this far from the centroid of the section at that end."""
    top, base = member.offset_of(member.segments[-1].section)[plane] + offset, member.planes[plane].base_eccentricity
    if at_both_ends:
        base = offset if member.restraints.hinged_base else top
    return member.with_ends(plane, base, top)


def _shifted(member: Problem, plane: int, shift: float) -> Problem:
    base, top = member.planes[plane].ends
    shifted = member.with_ends(plane, base + shift, top + shift)
    first, *later = member.stages
    if first.load != "top weight":
        return shifted
    ends = ((0.0, 0.0), (shift, shift)) if plane else ((shift, shift), (0.0, 0.0))
    return replace(shifted, stages=(first._replace(ends=ends), *later))


def _ways_to_shift(member: Problem, plane: int) -> tuple[int, ...]:
    base, top = member.planes[plane].ends
    pushes = member.pushes(plane)
    against_the_lateral_load = len(pushes) > 1 or any(way * end < 0 for way in pushes for end in (base, top))
    if not member.mirrors(plane) or against_the_lateral_load or not member.only_pressed:
        return BOTH_WAYS
    if base * top < 0 and not member.uniform:  # the weaker part may lie at the smaller end
        return BOTH_WAYS
    return (-1,) if max(top, base, key=abs) < 0 or -1 in pushes else (1,)


def _ways_to_lean(member: Problem, plane: int) -> tuple[int, ...]:
    """If all else bends a symmetric member one way, that is the weaker side. Otherwise both must be tried."""
    ends = member.restraints
    ways = set() if ends.clamped_top else {1 if offset > 0 else -1 for offset in member.planes[plane].ends if offset}
    ways |= member.pushes(plane)
    # In a redundant member the moments change sign at heights that depend on their cause.
    plain = member.only_pressed and member.mirrors(plane) and (member.uniform or not ends.redundant or not ways)
    return (ways.pop() if ways else 1,) if plain and len(ways) < 2 else BOTH_WAYS


def never_straight(problems: Iterable[Problem], size: float = 1e-7) -> list[Problem]:
    """The same, each with a vanishing imperfection of about `size` depths wherever it has no other.

    A straight member under a central load would let a solver pass a bifurcation unseen, and so would equal and opposite
    eccentricities. Such a member gets the imperfection each way, unless it is symmetric.
    """
    return [variant for problem in problems for variant in _never_straight(problem, size)]


def _never_straight(member: Problem, size: float) -> list[Problem]:
    if member.two_planes and not member.crookedness_in(1):
        member = member.with_crookedness(
            1, math.copysign(size * member.section.shape.width, sum(member.planes[1].ends))
        )
    least = size * member.section.depth
    if offset := member.crookedness_in(0):
        return [member if abs(offset) >= least else member.with_crookedness(0, math.copysign(least, offset))]
    if member.restraints.clamped_top:
        return out_of_true(member, Imperfection(crookedness=least), 0)
    variants = _nudged(member, size)
    if not (member.weight or member.stages[0].ends):
        return variants
    # The first load acts on the axis, where no eccentricity helps it to find its bifurcation.
    return [one.with_crookedness(0, least if sum(one.planes[0].ends) > 0 else -least) for one in variants]


def _nudged(member: Problem, size: float) -> list[Problem]:
    base, top = member.planes[0].ends
    nudge = size * (member.section.depth + 20 * abs(top - base))
    if abs(base + top) >= 2 * nudge:
        return [member]
    half = (top - base) / 2
    shifts = [nudge] if member.mirrors(0) else [nudge, -nudge]
    return [member.with_ends(0, shift - half, shift + half) for shift in shifts]
