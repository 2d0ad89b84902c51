"""The largest moments in a member under a given load, to the first and to the second order."""

from typing import NamedTuple

import numpy as np

from analytic.general.continuation import follow
from analytic.general.equilibrium import Member
from analytic.general.stations import lay_out, usual_panels
from cases import Case, Problem
from cases.arrays import Array
from cases.imperfections import never_straight


class Moments(NamedTuple):
    """Their sizes in N mm, for each plane. `total` is None if the member does not reach the load."""

    first_order: Array
    total: Array | None


def moments_at(case: Case, load: float, second_order: bool = True) -> Moments:
    """`load` is the one that grows, in N. A redundant member shares out its first-order moments uncracked."""
    found = [_moments(one.loaded_to(load), second_order) for one in never_straight(case.problems())]
    totals = [one.total for one in found if one.total is not None]
    return Moments(
        np.max([one.first_order for one in found], axis=0),
        np.max(totals, axis=0) if len(totals) == len(found) else None,
    )


def _moments(problem: Problem, second_order: bool) -> Moments:
    member = Member(problem, lay_out(problem, usual_panels(problem)))
    stages, values = [(member.statics.action(one), one.size) for one in problem.stages], member.unloaded()
    first_order = np.abs(
        member.linear_moments(sum((size * action.constant for action, size in stages), np.zeros(1)))
    ).max(axis=1)
    if not second_order:
        return Moments(first_order, None)
    for action, size in stages:
        if size:
            trace = follow(member, member.add_load(action, values), size)
            if trace.end != "target":
                return Moments(first_order, None)
            values = trace.points[-1].values
    return Moments(first_order, np.abs(member.moments(values)).max(axis=1))
