"""The rules for a member in uplift, which both rigorous solvers follow.

Tension stiffens a member as it deflects, and yielding bars have no strain limit of their own. Without these limits the
lateral load would go on rising while the member turns into a hanging cable.
"""

import math
from dataclasses import replace
from typing import NamedTuple

from cases.notes import remark
from cases.problem import WEIGHTS, Problem, Stage
from cases.results.capacity import Solution

LARGEST_DRIFT = 0.04  # rad, of the chord: up to here, the theory of small rotations is right within 0.1 %
# Of As fy h. The tension times the deflection is then about 5 % of the bending resistance, and makes no cable. So a
# vanishing uplift gives the same capacity as no axial load.
SLIGHT_RELIEF = 0.02
LARGEST_STRETCH = 0.1  # of a face: beyond the elongation of any bar, so the section has nothing left to give
_TURNING_DEPTHS = 4  # below the original bed: about where a long pile has its largest moment
_LONGEST_ARM = 1000  # depths: beyond this, the uplift is nothing beside its moments


class Limits(NamedTuple):
    """What ends the path, beside the concrete's ultimate strain and a peak of the load."""

    deflection: float  # mm, in each plane. In x, it is `length_ratio_x` times as much.
    stretch: float  # the tensile strain at a face


def limits_of(problem: Problem) -> Limits | None:
    """The limits of a member in uplift, or under moments with no axial load. Any other member has none."""
    if problem.only_pressed:
        return None
    uplift = _uplift(problem)
    if not uplift:
        return Limits(math.inf, LARGEST_STRETCH)
    length = problem.length
    if problem.soil:  # deep down, a pile does not turn
        length -= max(problem.soil.embedment - _TURNING_DEPTHS * problem.section.depth, 0.0)
    chord = length if problem.restraints.sways else length / 2
    bars = min(one.section.steel_strength(problem.steel) * one.section.depth for one in problem.segments)
    return Limits(max(LARGEST_DRIFT * chord, SLIGHT_RELIEF * bars / uplift), LARGEST_STRETCH)


def _uplift(problem: Problem) -> float:
    return sum(stage.size for stage in problem.stages if stage.load == "uplift")


def applied_stages(problem: Problem) -> list[Stage]:
    """The stages that have a load. A held uplift and its held moments grow together, as one eccentric pull.

    The laws have no memory, so the state that is held is the same. If the member fails on the way, it does so at a
    share of both, which is an axial capacity.
    """
    *held, last = problem.stages
    held = [stage for stage in held if stage.size and takes_part(stage, problem)]
    if [stage.load for stage in held[-2:]] != ["uplift", "moments"]:
        return [*held, last]
    *weights, pull, moments = held
    share = moments.size / pull.size
    if share > _LONGEST_ARM:
        return [*held, last]
    ends = [
        (base - share * base_arm, top - share * top_arm)
        for (base, top), (base_arm, top_arm) in zip(problem.ends_of(pull), problem.ends_of(moments), strict=True)
    ]
    return [*weights, pull._replace(ends=(ends[0], ends[1] if problem.two_planes else (0.0, 0.0))), last]


def takes_part(stage: Stage, problem: Problem) -> bool:
    """False for end moments that all go into the supports."""
    held = problem.restraints
    return stage.load != "moments" or any(
        (base and held.hinged_base) or (top and not held.clamped_top) for base, top in problem.ends_of(stage)
    )


def failing_under(stage: Stage, problem: Problem, solution: Solution) -> Solution:
    """From the solution under a load that was to be held, that of a member which never reaches its last load."""
    if stage.load in WEIGHTS:
        return solution.failing_under_its_weight(stage.size)
    fallen = solution.failing_axially()
    if stage.load == "axial":
        return fallen
    return replace(fallen, axial_capacity=0.0 - _uplift(problem) * solution.capacity / stage.size)


def deflection_note(limits: Limits) -> str:
    """For a path that ended at the limit of its deflection."""
    return remark(
        f"In uplift the path is ended at a deflection of {limits.deflection:.0f} mm, while the load still rises. "
        "Beyond it, the member would carry the load more and more as a cable."
    )
