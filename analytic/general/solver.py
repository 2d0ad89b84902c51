"""The general method: plane sections at stations along the member, in equilibrium on the true deflected shape."""

import numbers
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from analytic.general.continuation import Trace, follow
from analytic.general.equilibrium import Member
from analytic.general.stations import MAX_PANELS, lay_out, spares_its_joints, usual_panels
from analytic.section.response import states
from analytic.section.skew import skew_states
from cases import Case, CaseError, Path, Problem, Profile, Solution, Unsolved
from cases.arrays import Array, Mask
from cases.imperfections import never_straight
from cases.results.capacity import Limit
from cases.uplift import applied_stages, deflection_note, failing_under
from cases.weakest import weakest, with_its_side

_ALIKE_ENDS = 0.005  # of the strain: two ends this close differ by the mesh, or by a vanishing imperfection
_LESS_STRAIGHT = 3e-5  # of the depth: an imperfection that still costs under 0.1 % of the capacity
_OPENED = 0.002  # of curvature times depth: a pretensioned section has lost most of its stiffness by then
_SPREAD = 0.6  # of a hinge's curvature: with less at the stations beside it, a parabola overrates its rotation
_SPREAD_IN_SOIL = 0.88  # there the largest moment may also lie between two stations


def solve(case: Case, panels: int | None = None) -> Solution:
    """The case as stated. Each panel has two stations of its own."""
    if panels is not None and (not isinstance(panels, numbers.Integral) or not 2 <= panels <= MAX_PANELS):
        raise CaseError(f"{panels!r} is not possible; give a whole number from 2 to {MAX_PANELS}", "panels")
    return with_its_side(case, *solve_weakest(case.problems(), panels))


def solve_weakest(problems: Sequence[Problem], panels: int | None = None) -> tuple[Solution, Problem]:
    """The lowest of their solutions, with its problem."""
    solve_one = _solve_finely_enough if panels is None else partial(_solve, panels=panels)
    usual = never_straight(problems)
    try:
        return weakest(usual, solve_one)
    except Unsolved:
        # Where all its concrete yields at once, a straight member may turn onto its branch too sharply to follow.
        if (less_straight := never_straight(problems, _LESS_STRAIGHT)) == usual:
            raise
        return weakest(less_straight, solve_one)


def _solve_finely_enough(problem: Problem) -> Solution:
    """A redundant member may hinge in its span and carry on, by as much as that hinge can turn. The panels are short
    only where a hinge is foreseen, so one that gathers at a single station is solved again."""
    panels = usual_panels(problem)
    try:
        solution = _solve(problem, panels)
    except Unsolved:
        if problem.only_pressed:
            raise
        # In uplift, sections that are cracked right through yield one by one. Other stations often get past them.
        panels += panels // 2
        solution = _solve(problem, panels)
    if problem.soil:
        hinges = _hinges_of_a_pile(problem, solution.profile)
        return _solve(problem, panels, hinges) if hinges else solution
    if not problem.restraints.redundant or solution.limit not in ("crushing", "rupture"):
        return solution
    height, curvature = solution.profile.height, np.abs(solution.profile.curvature)
    hinges = _hinges_at_joints(problem, solution.profile) if spares_its_joints(problem) else []
    at = int(np.abs(height - solution.critical_height).argmin())
    in_a_long_panel = 0 < at < len(height) - 1 and np.diff(height[at - 1 : at + 2]).min() > problem.length / panels / 4
    if in_a_long_panel and curvature[at - 1] + curvature[at + 1] < _SPREAD * 2 * curvature[at]:
        return _solve(problem, 3 * panels, hinges)
    return _solve(problem, panels, hinges) if hinges else solution


def _hinges_at_joints(problem: Problem, profile: Profile) -> list[float]:
    """The heights above the base at which a segment ends in a section that yields much more than the next station."""
    height, curvature = profile.height, np.abs(profile.curvature)
    apart = np.diff(height) > 1e-9 * problem.length
    starts, ends = np.append(True, ~apart), np.append(~apart, True)
    beside = np.where(starts, np.roll(curvature, -1), np.roll(curvature, 1))
    sharp = (starts | ends) & (beside < _SPREAD * curvature) & _yields(problem, curvature)
    return list(height[sharp & (height > 0)].tolist())


def _yields(problem: Problem, curvature: Array) -> Mask:
    return curvature * problem.section.depth > (_OPENED if problem.section.prestress else problem.steel.yield_strain)


def _hinges_of_a_pile(problem: Problem, profile: Profile) -> list[float]:
    """The heights at which the curvature peaks too sharply for the stations around it."""
    height, curvature, depth = profile.height, np.abs(profile.curvature), problem.section.depth
    before, here, after = curvature[:-2], curvature[1:-1], curvature[2:]
    peaks = (here >= np.maximum(before, after)) & (before + after < _SPREAD_IN_SOIL * 2 * here)
    apart = np.minimum(np.diff(height)[1:], np.diff(height)[:-1]) > 0.1 * depth
    return list(height[1:-1][peaks & _yields(problem, here) & apart].tolist())


def _solve(problem: Problem, panels: int, hinges: Sequence[float] = ()) -> Solution:
    if problem.stages[-1].size < np.inf:
        raise Unsolved("the general method needs a load that grows; in tension, that is a lateral load")
    member = Member(problem, lay_out(problem, panels, hinges))
    values, (*held, last) = member.unloaded(), applied_stages(problem)
    for stage in held:
        trace = follow(member, member.add_load(member.statics.action(stage), values), stage.size)
        if trace.end != "target":
            return failing_under(stage, problem, _solution(member, trace))
        values = trace.points[-1].values
    return _solution(member, follow(member, member.add_load(member.statics.action(last), values)))


def _limit(trace: Trace, peak: float) -> Limit:
    if trace.end == "soil limit" and trace.points[-1].load >= (1 - 1e-6) * peak:
        return "soil"
    if trace.end == "rupture" and trace.points[-1].load >= (1 - 1e-6) * peak:
        return "rupture"
    # Next to a section's own peak the load has a vanishing fall, which is no instability of the member.
    allowed_fall = {"ultimate strain": 1e-6, "stretch limit": 1e-6, "section peak": 5e-4}.get(trace.end, -1.0)
    return "crushing" if trace.points[-1].load >= (1 - allowed_fall) * peak else "stability"


def _critical_station(strains: Array) -> int:
    """The most strained one. Of two ends that are alike it is the base, as in the fibre model."""
    station = int(strains.argmax())
    alike = abs(strains[-1] - strains[0]) <= _ALIKE_ENDS * abs(strains[-1])
    return 0 if station == len(strains) - 1 and alike else station


def _solution(member: Member, trace: Trace) -> Solution:
    problem, stations, count = member.problem, member.stations, member.count
    values = np.array([point.values for point in trace.points])
    top = int(values[:, -1].argmax())
    (centres, curvatures), deflections = member.split(values), member.deflections(values)
    critical = _critical_station(member.concrete_faces(values[top]).reshape(-1, count).max(axis=0))
    if _limit(trace, values[top, -1]) == "rupture":
        critical = _critical_station(member.rupture_shares(values[top]))
    largest = deflections[:, np.arange(deflections.shape[1]), np.abs(deflections[top]).argmax(axis=1)].T
    materials, centre, bent = (
        (stations.sections[critical], problem.concrete, problem.steel),
        centres[:, critical],
        curvatures[..., critical].T,
    )
    shape, curvature, moment = deflections[top], curvatures[top], member.moments(values[top])
    if problem.two_planes:
        path, sideways = (
            skew_states(materials, values[:, -1], largest, centre, bent),
            [shape[1], curvature[1], moment[1]],
        )
    else:
        path, sideways = states(materials, values[:, -1], largest[0], centre, bent[0]), []
    profile = Profile(stations.height, shape[0], moment[0], curvature[0], *sideways)
    if problem.soil:
        profile = replace(profile, soil_reaction=problem.springs(stations.height).resistance(shape[0]))
    return Solution(
        "general",
        _limit(trace, path[top].load),
        path[top],
        Path.of(path),
        profile,
        float(stations.height[critical]),
        stations.below[critical],
        notes=(deflection_note(member.limits),) if member.limits and trace.end == "deflection limit" else (),
        settings={"stations": count, "steps": len(path) - 1, "ended_by": trace.end},
    )
