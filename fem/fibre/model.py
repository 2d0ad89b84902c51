"""The description of a fibre model as plain data. The workers and the exported script both build from it."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from cases import Case, Problem, Section, Unsolved
from cases.arrays import Array
from cases.notes import warning
from cases.uplift import applied_stages
from fem import loading
from fem.engine.description import FibreModel, Stage
from fem.fibre import mesh
from fem.fibre.narrowing import narrowed_loads, narrowed_section, ratio_of
from fem.materials.fibres import grid_counts
from fem.materials.hinges import Hinge
from fem.materials.sections import material_set, section_data
from fem.settings import Settings
from fem.springs import springs

IMPERFECTION = 3e-6  # of the depth: it stands for no eccentricity, and costs under 0.1 % of the capacity


@dataclass(frozen=True, eq=False)
class Description:
    """`data` goes to OpenSees. The rest tells what its integration points are."""

    problem: Problem
    data: FibreModel
    heights: Array
    places: Array  # along their elements, from 0 to 1
    sections: list[Section]
    report: dict[str, Any]
    notes: list[str]


def problems_of(case: Case, settings: Settings) -> list[Problem]:
    """The case as stated. Raises if the model does not cover it."""
    case.require_capacity_inputs()
    if settings.materials == "realistic":
        case.require_one_plane("realistic materials")
    return case.problems()


def _rules(problem: Problem, settings: Settings, hinges: list[Hinge]) -> tuple[Array, list[mesh.Rule]]:
    """The nodes, and each element's integration rule. Given `points`, and in a hinge, it is Lobatto's."""
    free = settings.points is None
    if free and not hinges and mesh.bends_smoothly(problem):
        nodes = mesh.even_nodes(problem, settings.elements)
        return nodes, [mesh.BOWED_RULE] * (len(nodes) - 1)
    nodes, marked = mesh.node_heights(problem, settings.elements, hinges), set(mesh.fixed_nodes(problem))
    points = {hinge.bottom: hinge.points for hinge in hinges}
    return nodes, [
        mesh.GAUSS_RULE
        if free and low not in points and not {low, high} & marked
        else mesh.lobatto(points.get(low, settings.points or 3))
        for low, high in pairwise(nodes.tolist())
    ]


def describe(problem: Problem, settings: Settings) -> Description:
    """The model of a problem that is not quite straight."""
    if problem.stages[-1].size < np.inf:
        raise Unsolved("the fibre model needs a load that grows; in tension, that is a lateral load")
    if settings.materials == "realistic" and not problem.only_pressed:
        text = "realistic materials do not cover tension, or moments with no axial load; use matched materials"
        raise problem.error(text, "load.axial")
    if settings.materials == "realistic" and problem.soil:
        text = "realistic materials do not cover a pile in soil; use matched materials"
        raise problem.error(text, "soil")
    materials = material_set(problem, settings)
    hinges, strips = materials.hinges(), settings.strips or materials.default_strips()
    nodes, rules = _rules(problem, settings, hinges)
    # Elsewhere a section only adds to the deflection, for which few strips do, unless its concrete cracks row by row.
    by_rows = problem.two_planes and not (problem.lateral and len(set(grid_counts(problem, strips))) == 1)
    coarse_elsewhere = not (settings.strips or settings.points or by_rows or hinges or mesh.bends_smoothly(problem))
    counts = np.where(
        mesh.may_be_critical(problem, nodes) | (not coarse_elsewhere), strips, max(strips // 3, 12)
    ).tolist()
    tags: dict[tuple[Section, int], int] = {}
    elements, heights, places, sections = [], [], [], []
    for (low, high), (along, _), count in zip(pairwise(nodes.tolist()), rules, counts, strict=True):
        inside = [problem.section_at(low + place * (high - low), below=place > 0.5) for place in along]
        elements.append([tags.setdefault((section, count), len(tags) + 1) for section in inside])
        heights += [low + place * (high - low) for place in along]
        places += along
        sections += inside
    ratio = ratio_of(problem)
    described = [narrowed_section(section_data(section, materials, count), ratio) for section, count in tags]
    materials.fit_into_memory(sum(len(described[tag - 1]["fibres"]) for element in elements for tag in element))
    depth, width = problem.section.depth, problem.section.shape.width / ratio
    thickness = min(depth, width) if problem.two_planes else depth
    first_strain = min(problem.concrete.ultimate_strain / 10, (thickness / problem.effective_length) ** 2 / 12)
    distinct = [rule for place, rule in enumerate(rules) if rule not in rules[:place]]
    data: FibreModel = {
        "planes": 1 + problem.two_planes,
        "supports": loading.supports(problem),
        "heights": nodes.tolist(),
        "elements": elements,
        "integration": distinct,
        "element_rules": [distinct.index(rule) for rule in rules],
        "sections": described,
        "materials": materials.materials,
        "stages": _stages(problem, nodes, first_strain),
        "effective_length": problem.effective_length,
        "reference_load": 20 * problem.plastic_load,
        "first_strain": first_strain,
        "rules": materials.rules(),
    }
    if problem.section.prestress:
        data["pretensioned"] = True
    if problem.soil:
        data["supports"]["springs"] = springs(problem, nodes)
        data["supports"]["soil_limit"] = problem.soil_deflection_limit
    report = {
        "materials": settings.materials,
        "element": "forceBeamColumn",
        "transformation": "PDelta",
        "integrator": "DisplacementControl",
        "elements": len(elements),
        "points": settings.points or 3,
        "strips": strips,
    }
    if problem.two_planes:
        report |= {"planes": 2, "fibres": max(len(section["fibres"]) for section in described)}
    notes = materials.notes()
    if settings.elements and settings.elements < 0.7 * (
        usual := len(_rules(problem, replace(settings, elements=None), [])[1])
    ):
        text = f"{len(elements)} elements can overrate this column; the model itself would take {usual}."
        notes.append(warning(text, "elements"))
    return Description(problem, data, np.array(heights), np.array(places), sections, report | materials.report(), notes)


def _stages(problem: Problem, nodes: Array, first_strain: float) -> list[Stage]:
    """The loads, and the sizes of their first steps: from the section's stiffness, and never from an answer."""
    section, stages = problem.section, list[Stage]()
    # The first steps are small enough for the bars alone to carry them.
    small_force = 0.2 * first_strain * problem.steel.modulus * (section.steel_area + section.strand_area)
    for stage in applied_stages(problem):
        offset = max(abs(end) for ends in stage.ends for end in ends) if stage.ends else problem.largest_offset
        lever = 4 * offset / section.depth
        target, first_load = stage.size, small_force / (1 + lever)
        if stage.load == "weight":
            loads = loading.weight_loads(problem, nodes)
            target = -float(loads[:, 0].sum())
            loads /= target
        elif stage.load == "lateral":
            loads = loading.lateral_loads(problem, nodes)
            first_load = small_force * min(section.depth, section.shape.width if problem.pushes(1) else np.inf) / 4
            first_load /= float(loading.statical_moments(problem, nodes).max())
        elif stage.load == "moments":
            loads, first_load = loading.end_moments(problem, nodes, problem.ends_of(stage)), small_force / lever
        else:
            loads = loading.axial_loads(problem, nodes, stage)
        rows = loading.as_rows(narrowed_loads(loads, ratio_of(problem)))
        stages.append({"name": stage.load, "loads": rows, "first_load": first_load, "target": target})
    return stages
