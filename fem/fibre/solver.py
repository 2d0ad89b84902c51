"""Solving a case by the fibre model, and turning what OpenSees found into a `Solution`."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

import cases
from cases import Path, Problem, Profile, Solution, Unsolved
from cases.arrays import Array
from cases.files.sources import Source
from cases.imperfections import never_straight
from cases.notes import remark
from cases.results.capacity import Limit
from cases.uplift import applied_stages, deflection_note, failing_under, limits_of
from cases.weakest import weakest, with_its_side
from fem import end_sections, pool
from fem.engine.stepping import Reading
from fem.fibre.cracking import cracking_notes
from fem.fibre.model import IMPERFECTION, Description, describe, problems_of
from fem.fibre.narrowing import ratio_of, real_result
from fem.materials.fibres import corners_of
from fem.materials.sections import bar_fibres
from fem.materials.strands import strand_stresses, with_its_release
from fem.settings import MAX_ELEMENTS, TIME_LIMIT, Settings


class _Stalled(Unsolved):
    """The path stopped. Unlike after a crash or the time limit, another try may get through."""


def solve(case: Source, settings: Settings | None = None, **options: Any) -> Solution:
    """The capacity of a column by the fibre model, with the path that leads to it.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        settings: Of the FE model.
        options: Fields of `Settings`, which replace those of `settings`: `elements=40`, `materials="realistic"`.

    Returns:
        The capacity, the state at the peak and the path, in N, mm and MPa.

    Raises:
        CaseError: The input is wrong; the message names the key and the cure.
        Unsolved: The path stopped before a peak, or OpenSees crashed or ran out of time. Its `log` has what OpenSees
            printed.
    """
    case = cases.load(case, capacity=False)
    settings = replace(settings or Settings(), **options)
    if case.sections_only:
        case.require_capacity_inputs()
        if settings.materials == "realistic":
            case.require_compression("the model with realistic materials")
        return with_its_release(case, end_sections.in_tension(case, settings))
    return with_its_release(case, with_its_side(case, *solve_weakest(problems_of(case, settings), settings)))


def solve_weakest(problems: Sequence[Problem], settings: Settings) -> tuple[Solution, Problem]:
    """The lowest of their solutions, with its problem."""
    solve_one = partial(_solve_finely_enough, settings=settings)
    usual = never_straight(problems, IMPERFECTION)
    try:
        return weakest(usual, solve_one)
    except _Stalled as stalled:
        # Where its stiffness drops at once, a nearly straight member may turn onto its branch too sharply to follow.
        if (less_straight := never_straight(problems, 10 * IMPERFECTION)) != usual:
            with suppress(_Stalled):
                return weakest(less_straight, solve_one)
        raise Unsolved(stalled.reason, stalled.log) from None


def _solve_finely_enough(problem: Problem, settings: Settings) -> Solution:
    """Where the weight uses up most of the buckling load, the mesh's error on the whole falls on the little left."""
    solution = _solve(problem, settings)
    left, spent = solution.capacity, problem.weight / 2
    axial_load_grows = problem.stages[-1].load == "axial"
    if settings.elements or settings.materials != "matched" or not (axial_load_grows and 0 < left < spent):
        return solution
    elements = round(solution.settings["elements"] * math.sqrt(1 + spent / left))
    return _solve(problem, replace(settings, elements=min(elements, MAX_ELEMENTS)))


def _solve(problem: Problem, settings: Settings) -> Solution:
    # A path that stalls on one layout of sections often gets through on another.
    for chosen in dict.fromkeys((settings, replace(settings, points=settings.points or 3))):
        model = describe(problem, chosen)
        result, log = pool.run("fibre_job", model.data, settings.time_limit or TIME_LIMIT)
        if "unsolved" not in result:
            return _solution(model, real_result(result, ratio_of(problem)), log)
    stalled = _Stalled(f"the fibre model found no capacity: {result['unsolved']}", log)
    stalled.carried = result["carried"]  # another side may carry less, and then this one does not count
    raise stalled


def _limit(end: str, loads: list[float]) -> Limit:
    if end == "soil limit" and loads[-1] >= (1 - 1e-5) * max(loads):
        return "soil"
    if end == "rupture" and loads[-1] >= (1 - 1e-5) * max(loads):
        return "rupture"
    # Next to a section's own peak the load has a vanishing fall, which is no instability of the member.
    allowed_fall = {"ultimate strain": 1e-5, "stretch limit": 1e-5, "section peak": 3e-4}.get(end, -1.0)
    return "crushing" if loads[-1] >= (1 - allowed_fall) * max(loads) else "stability"


def _moments(forces: Array, places: Array | float) -> Array:
    """From rows of an element's forces, the bending moment inside it, with a row for each plane."""
    return np.asarray(forces[:, 1::2].T * (places - 1) + forces[:, 2::2].T * places)


def _path(model: Description, result: dict[str, Any]) -> Path:
    problem, point = model.problem, result["point"]
    section, strains, forces = model.sections[point], np.array(result["strains"]), np.array(result["forces"])
    (places, areas), stresses = bar_fibres(section, problem.two_planes), np.array(result["bar_stresses"]).T
    stresses, in_strands = stresses.reshape(len(strains), len(areas)), None
    steel_force, steel_moment = stresses @ areas, stresses @ (areas * places[:, 0])
    if section.prestress:
        strands, in_strands = section.strands, strand_stresses(section, problem.concrete, problem.steel, strains)
        steel_force += in_strands @ strands.area
        steel_moment += in_strands @ (strands.area * strands.y)
    sways, moments = (
        problem.restraints.bow_side * np.array(result["sways"]),
        _moments(forces, float(model.places[point])),
    )
    corners = np.array(corners_of(section.shape, problem.two_planes))
    if not problem.two_planes:
        stresses = stresses[:, np.searchsorted(places[:, 0], section.bars.y, side="right") - 1]
    path = Path(
        np.array(result["loads"]),
        sways[0],
        strains[:, 0] + (strains[:, 1:] @ corners.T).max(axis=1),
        strains[:, 1],
        -forces[:, 0] - steel_force,
        steel_force,
        moments[0] - steel_moment,
        steel_moment,
        stresses,
        *([sways[1], strains[:, 2], moments[1]] if problem.two_planes else []),
    )
    return replace(path, strand_stresses=in_strands) if section.prestress else path


def _solution(model: Description, result: dict[str, Any], log: str) -> Solution:
    problem, point, path = model.problem, result["point"], _path(model, result)
    notes = list(model.notes)
    if result["end"] == "stopped after the peak" and not model.data["rules"]["reversible"]:
        fall = 100 * (1 - path.load[-1] / path.load.max())
        text = f"The FE path stopped converging {fall:.1f} % below its peak, so a later, higher peak is not ruled out."
        notes.append(remark(text))
    if result["end"] == "deflection limit" and (limits := limits_of(problem)):
        notes.append(deflection_note(limits))
    solution = Solution(
        "fem",
        _limit(result["end"], result["loads"]),
        path[result["top"]],
        path,
        _profile(model, Reading(*result["peak"]), problem.restraints.bow_side),
        float(model.heights[point]),
        bool(model.places[point] > 0.5),
        notes=tuple(notes),
        settings=model.report | {"steps": len(path) - 1, "steps_cut": result["cuts"], "ended_by": result["end"]},
        log=log,
    )
    for stage in applied_stages(problem)[:-1]:
        if stage.load == result["stage"]:
            return failing_under(stage, problem, solution)
    return replace(solution, notes=(*solution.notes, *cracking_notes(problem, solution)))


def _profile(model: Description, peak: Reading, sign: int) -> Profile:
    nodes = np.array(model.data["heights"])
    element = np.repeat(np.arange(len(nodes) - 1), [len(tags) for tags in model.data["elements"]])
    motions = np.reshape(peak.displacements, (len(nodes), -1)).T
    lower, upper = motions[:, element], motions[:, element + 1]
    s, length = model.places, np.diff(nodes)[element]
    # Between the nodes, the cubic through their sways and rotations.
    deflection = lower[1::2] + (upper[1::2] - lower[1::2]) * s**2 * (3 - 2 * s)
    deflection += length * s * (1 - s) * (lower[2::2] * (1 - s) - upper[2::2] * s)
    new = np.array(
        [True, *(not (a == 0 and b == c) for a, b, c in zip(s[1:], model.sections[1:], model.sections, strict=False))]
    )
    moment, curvature = _moments(np.array(peak.forces)[element], s)[:, new], np.array(peak.strains)[new, 1:].T
    deflection = sign * deflection[:, new]
    sideways = [deflection[1], curvature[1], moment[1]] if model.problem.two_planes else []
    profile = Profile(model.heights[new], deflection[0], moment[0], curvature[0], *sideways)
    if model.problem.soil:
        return replace(profile, soil_reaction=model.problem.springs(profile.height).resistance(profile.deflection))
    return profile
