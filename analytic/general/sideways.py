"""Whether a member that is loaded in one plane could fail sooner by leaving it.

The test is on the section's tangent stiffness against bending sideways, over a grid of the states that it can reach.
Sideways buckling cannot come first if that is always as large as the stiffness in the plane, nor if it is always
enough for the section's own force over the effective length.
"""

from functools import lru_cache

import numpy as np

from analytic.section.response import Materials, squash_load
from analytic.section.skew import SkewSections
from cases import Circle, Problem, Section

_ROUND_BARS = 8  # on a circle: with fewer, the direction of bending matters
_MIXED_MARGIN = 3.0  # on the stiffness, where some states pass by one test and some by the other


def may_govern(member: Problem) -> bool:
    """False if a member in one plane cannot carry 0.5 % less when it is free to move in x."""
    if member.length_ratio_x > 1:
        return True
    sections = [segment.section for segment in member.segments if not is_round(segment.section)]
    if not sections:
        return False
    if member.section.prestress:  # the grid of states is too coarse to find where the concrete decompresses
        return True
    tapered = any(segment.top_diameter and not is_round(segment.section) for segment in member.segments)
    if tapered or not all(section.mirrors[0] for section in sections):
        return True
    try:
        lengths = [_safe_lengths((section, member.concrete, member.steel)) for section in sections]
    except TypeError:  # a law of the user's own may not be hashable
        return True
    always_stiff, mixed = np.min([(np.inf, np.inf), *lengths], axis=0)
    longest = max(always_stiff if len(sections) == len(member.segments) else 0.0, mixed)
    return bool(longest < np.inf if member.restraints.has_spring else longest < member.effective_length)


def is_round(section: Section) -> bool:
    """Whether it is alike in every direction."""
    shape, groups = section.shape, (*section.groups, *section.strand_groups)
    if not isinstance(shape, Circle) or (section.loss and section.loss.face):
        return False
    return all(group.on_a_circle(shape) and group.count >= _ROUND_BARS for group in groups)


@lru_cache(maxsize=4096)
def _safe_lengths(materials: Materials) -> tuple[float, float]:
    """The effective length up to which all states are stiff enough, and that for those that are softer sideways."""
    section, law, steel = materials
    shape, ultimate = section.shape, law.ultimate_strain
    # Stiffness is lost just beyond each kink of a law.
    kinks = 1.001 * np.array([*law.knots()[1:6], steel.yield_strain])
    face = np.minimum([*kinks, *ultimate * np.array([0.05, 0.25, 0.5, 0.75, 1.0])], ultimate)[:, None]
    slopes = np.array([0, 0.1, 0.25, 0.45, 0.7, 1, 1.4, 2, 3, 5, 9]) / shape.depth
    curvature = face * (slopes if section.mirrors[1] else np.append(slopes, -slopes))
    centre = (face - np.maximum(curvature * shape.top, curvature * shape.bottom)).ravel()
    state = SkewSections([materials] * len(centre)).respond(centre, np.array([curvature.ravel(), 0 * centre]))
    axial, sideways = np.maximum(state.axial_stiffness, 1e-30), state.bending_stiffness[1, 1]
    in_plane = state.bending_stiffness[0, 0] - state.coupling[0] ** 2 / axial
    # Beyond its own peak the path has ended, and next to the squash load there is no 0.5 % left to lose.
    reached = (in_plane > -1e-9 * in_plane.max()) & (state.force < 0.995 * squash_load(materials)) & (state.force > 0)
    length = np.pi * np.sqrt(np.maximum(sideways, 0.0) / np.maximum(state.force, 1e-30))
    softer = sideways < 0.999 * in_plane
    return float(length[reached].min(initial=np.inf)), float(
        length[reached & softer].min(initial=np.inf) / _MIXED_MARGIN**0.5
    )
