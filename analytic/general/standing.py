"""Whether a member stands under a given load. That takes one solve, where its capacity takes a whole path."""

import copy
from dataclasses import replace
from functools import lru_cache

import numpy as np

from analytic.general.equilibrium import Member
from analytic.general.stations import lay_out, usual_panels
from cases import ConcreteLaw, Problem
from cases.problem import AXIAL_LOAD_GROWS

_FEW_PANELS = 6  # within 0.2 % of the usual mesh, for a uniform determinate member under axial load
_ROUNDING = 1e-6  # of a law's first slope


def stands_under(problem: Problem, load: float) -> bool:
    """True only if the member is in stable equilibrium, short of its ultimate strain, when its last load is `load` N.

    False tells nothing: the member may stand all the same, and only its path can show that.
    """
    if not problem.only_pressed:
        return False
    try:
        unloaded = _unloaded(_without_end_loads(problem))
    except TypeError:  # a law of the user's own may not be hashable
        return False
    if unloaded is None:
        return False
    member, ultimate = copy.copy(unloaded), problem.concrete.ultimate_strain
    values = member.unloaded()
    for stage in (one for one in problem.loaded_to(load).stages if one.size):
        ends = problem.ends_of(stage)
        values = member.add_load(member.statics.action(stage._replace(ends=(ends[0], ends[-1]))), values)
        values[-1] = stage.size
        point = member.solve(values, None, ultimate / 2)
        if point is None or not point.stable or member.faces(point.values).max() >= ultimate:
            return False
        if max(member.shares_of_limits(point.values)) >= 1:  # a strand has broken
            return False
        values = point.values
    return True


def _without_end_loads(problem: Problem) -> Problem:
    """What the combinations of one column have in common."""
    planes = tuple(one._replace(base_eccentricity=0.0, eccentricity=0.0) for one in problem.planes)
    return replace(problem, planes=planes, stages=(AXIAL_LOAD_GROWS,))


@lru_cache(maxsize=32)
def _unloaded(problem: Problem) -> Member | None:
    """None if the member could have a second equilibrium, off its path: by its law, or as a camber is pressed out."""
    if _stiffens(problem.concrete) or any(segment.section.cambers for segment in problem.segments):
        return None
    plain = problem.uniform and not (
        problem.restraints.redundant or problem.lateral or problem.unit_weight or problem.soil
    )
    return Member(problem, lay_out(problem, _FEW_PANELS if plain else usual_panels(problem)))


def _stiffens(law: ConcreteLaw) -> bool:
    slopes = np.maximum(np.diff(law.stress(np.linspace(0, law.ultimate_strain, 200))), 0.0)
    return bool((np.diff(slopes) > _ROUNDING * slopes[0]).any())
