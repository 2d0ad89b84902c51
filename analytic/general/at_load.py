"""The member under given loads, by the general method: to the first order, and on its deflected shape."""

from typing import NamedTuple

import numpy as np

from analytic.general.continuation import follow
from analytic.general.equilibrium import Member
from analytic.general.stations import lay_out, usual_panels
from cases import Problem, Section
from cases.arrays import Array
from cases.results.at_load import Diagrams
from cases.uplift import applied_stages


class Stations(NamedTuple):
    """The diagrams, and what else is known at each of their heights."""

    diagrams: Diagrams
    sections: list[Section]
    axial: Array
    strain: Array | None  # of the most compressed face


def under_its_loads(problem: Problem, second_order: bool = True) -> Stations:
    """Of a problem whose last load has a size. A redundant member shares out its first-order moments uncracked."""
    member = Member(problem, lay_out(problem, usual_panels(problem)))
    loads = [(member.statics.action(stage), stage.size) for stage in applied_stages(problem)]
    axial = np.sum([size * action.force for action, size in loads], axis=0)
    first_order = member.linear_moments(np.sum([size * action.constant for action, size in loads], axis=0), axial)
    height, sections, values = member.stations.height, member.stations.sections, member.unloaded()
    straight = Stations(Diagrams(height, first_order), sections, axial, None)
    if not second_order:
        return straight
    for action, size in loads:
        if size:
            trace = follow(member, member.add_load(action, values), size)
            if trace.end != "target":
                return straight
            values = trace.points[-1].values
    diagrams = Diagrams(height, first_order, member.moments(values), member.deflections(values))
    return Stations(diagrams, sections, axial, member.concrete_faces(values).reshape(-1, member.count).max(axis=0))
