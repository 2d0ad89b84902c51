"""The general method: plane sections at stations along the member, in equilibrium on the true deflected shape."""

import numbers

import numpy as np

from analytic.general.continuation import Trace, follow
from analytic.general.equilibrium import Member
from analytic.general.statics import Action
from analytic.general.stations import MAX_PANELS, lay_out, usual_panels
from analytic.section.response import states
from analytic.section.skew import skew_states
from cases import Case, CaseError, Path, Profile, Solution
from cases.results.capacity import Limit
from cases.weakest import weakest

_SPREAD = 0.6  # of a hinge's curvature: with less at the stations beside it, a parabola overrates its rotation


def solve(case: Case, panels: int | None = None) -> Solution:
    """For any support, end eccentricities, segments and lateral load. Each panel has two stations of its own."""
    if panels is None:
        return weakest(case, case.imperfect(), _solve_finely_enough)
    if not isinstance(panels, numbers.Integral) or not 2 <= panels <= MAX_PANELS:
        raise CaseError(f"{panels!r} is not possible; give a whole number from 2 to {MAX_PANELS}", "panels")
    return weakest(case, case.imperfect(), lambda variant: _solve(variant, panels))


def _solve_finely_enough(case: Case) -> Solution:
    """A redundant member may hinge in its span and carry on, by as much as that hinge can turn. The panels are short
    only where a hinge is foreseen, so one that gathers at a single station is solved again."""
    panels = usual_panels(case)
    solution = _solve(case, panels)
    if not case.restraints.redundant or solution.limit != "crushing":
        return solution
    height, curvature = solution.profile.height, np.abs(solution.profile.curvature)
    at = int(np.abs(height - solution.critical_height).argmin())
    in_a_long_panel = 0 < at < len(height) - 1 and np.diff(height[at - 1 : at + 2]).min() > case.length / panels / 4
    if in_a_long_panel and curvature[at - 1] + curvature[at + 1] < _SPREAD * 2 * curvature[at]:
        return _solve(case, 3 * panels)
    return solution


def _solve(case: Case, panels: int) -> Solution:
    member = Member(case, lay_out(case, panels))
    values = member.unloaded()

    def grow(action: Action, target: float = np.inf) -> Trace:
        nonlocal values
        trace = follow(member, member.add_load(action, values), target)
        values = trace.points[-1].values
        return trace

    if case.weight and (trace := grow(member.statics.weight(), case.weight)).end != "target":
        return _solution(member, trace).failing_under_its_weight(case.weight)
    statics = member.statics
    if not (case.lateral or case.moments_grow):
        return _solution(member, grow(statics.axial()))
    held, last = (
        (statics.axial(), statics.lateral()) if case.lateral else (statics.on_the_axis(), statics.end_moments())
    )
    if case.axial and (trace := grow(held, case.axial)).end != "target":
        return _solution(member, trace).failing_axially()
    return _solution(member, grow(last))


def _limit(trace: Trace, peak: float) -> Limit:
    # Next to a section's own peak the load has a vanishing fall, which is no instability of the member.
    allowed_fall = {"ultimate strain": 1e-6, "section peak": 5e-4}.get(trace.end, -1.0)
    return "crushing" if trace.points[-1].load >= (1 - allowed_fall) * peak else "stability"


def _solution(member: Member, trace: Trace) -> Solution:
    case, stations, count = member.case, member.stations, member.count
    values = np.array([point.values for point in trace.points])
    top = int(values[:, -1].argmax())
    (centres, curvatures), deflections = member.split(values), member.deflections(values)
    critical = int(member.faces(values[top]).argmax()) % count
    largest = deflections[:, np.arange(deflections.shape[1]), np.abs(deflections[top]).argmax(axis=1)].T
    materials, centre, bent = (
        (stations.sections[critical], case.concrete, case.steel),
        centres[:, critical],
        curvatures[..., critical].T,
    )
    shape, curvature, moment = deflections[top], curvatures[top], member.moments(values[top])
    if case.two_planes:
        path, sideways = (
            skew_states(materials, values[:, -1], largest, centre, bent),
            [shape[1], curvature[1], moment[1]],
        )
    else:
        path, sideways = states(materials, values[:, -1], largest[0], centre, bent[0]), []
    return Solution(
        "general",
        _limit(trace, path[top].load),
        path[top],
        Path.of(path),
        Profile(stations.height, shape[0], moment[0], curvature[0], *sideways),
        float(stations.height[critical]),
        stations.below[critical],
        settings={"stations": count, "steps": len(path) - 1, "ended_by": trace.end},
    )
