"""The description of a fibre model as plain data. The workers and the exported script both build from it."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from cases import Case, Section
from cases.arrays import Array
from cases.notes import warning
from fem import loading
from fem.engine.description import FibreModel, Stage
from fem.fibre import mesh
from fem.materials.fibres import grid_counts
from fem.materials.hinges import Hinge
from fem.materials.sections import material_set, section_data
from fem.settings import Settings

IMPERFECTION = 3e-6  # of the depth: it stands for no eccentricity, and costs under 0.1 % of the capacity


@dataclass(frozen=True, eq=False)
class Description:
    """`data` goes to OpenSees. The rest tells what its integration points are."""

    case: Case
    data: FibreModel
    heights: Array
    places: Array  # along their elements, from 0 to 1
    sections: list[Section]
    report: dict[str, Any]
    notes: list[str]


def variants(case: Case, imperfection: float = IMPERFECTION) -> list[Case]:
    """The columns whose lowest capacity is the case's: one, or more if it may be out of true either way."""
    case.require_capacity_inputs()
    return case.imperfect(imperfection)


def _rules(case: Case, settings: Settings, hinges: list[Hinge]) -> tuple[Array, list[mesh.Rule]]:
    """The nodes, and each element's integration rule. Given `points`, and in a hinge, it is Lobatto's."""
    free = settings.points is None
    if free and not hinges and mesh.bends_smoothly(case):
        nodes = mesh.even_nodes(case, settings.elements)
        return nodes, [mesh.BOWED_RULE] * (len(nodes) - 1)
    nodes, marked = mesh.node_heights(case, settings.elements, hinges), set(mesh.fixed_nodes(case))
    points = {hinge.bottom: hinge.points for hinge in hinges}
    return nodes, [
        mesh.GAUSS_RULE
        if free and low not in points and not {low, high} & marked
        else mesh.lobatto(points.get(low, settings.points or 3))
        for low, high in pairwise(nodes.tolist())
    ]


def describe(case: Case, settings: Settings) -> Description:
    """The model of one of the `variants` of a case."""
    materials = material_set(case, settings)
    hinges, strips = materials.hinges(), settings.strips or materials.default_strips()
    nodes, rules = _rules(case, settings, hinges)
    # Elsewhere a section only adds to the deflection, for which few strips do, unless its concrete cracks row by row.
    by_rows = case.two_planes and not (case.lateral and len(set(grid_counts(case, strips))) == 1)
    thrifty = not (settings.strips or settings.points or by_rows or hinges or mesh.bends_smoothly(case))
    counts = np.where(mesh.may_be_critical(case, nodes) | (not thrifty), strips, max(strips // 3, 12)).tolist()
    tags: dict[tuple[Section, int], int] = {}
    elements, heights, places, sections = [], [], [], []
    for (low, high), (along, _), count in zip(pairwise(nodes.tolist()), rules, counts, strict=True):
        inside = [case.section_at(low + place * (high - low), below=place > 0.5) for place in along]
        elements.append([tags.setdefault((section, count), len(tags) + 1) for section in inside])
        heights += [low + place * (high - low) for place in along]
        places += along
        sections += inside
    described = [section_data(section, materials, count) for section, count in tags]
    materials.fit_into_memory(sum(len(described[tag - 1]["fibres"]) for element in elements for tag in element))
    thickness = min(case.section.depth, case.section.shape.width) if case.two_planes else case.section.depth
    first_strain = min(case.concrete.ultimate_strain / 10, (thickness / case.effective_length) ** 2 / 12)
    distinct = [rule for place, rule in enumerate(rules) if rule not in rules[:place]]
    data: FibreModel = {
        "planes": 1 + case.two_planes,
        "supports": loading.supports(case),
        "heights": nodes.tolist(),
        "elements": elements,
        "integration": distinct,
        "element_rules": [distinct.index(rule) for rule in rules],
        "sections": described,
        "materials": materials.materials,
        "stages": _stages(case, nodes, first_strain),
        "effective_length": case.effective_length,
        "reference_load": 20 * case.plastic_load,
        "first_strain": first_strain,
        "rules": materials.rules(),
    }
    report = {
        "materials": settings.materials,
        "element": "forceBeamColumn",
        "transformation": "PDelta",
        "integrator": "DisplacementControl",
        "elements": len(elements),
        "points": settings.points or 3,
        "strips": strips,
    }
    if case.two_planes:
        report |= {"planes": 2, "fibres": max(len(section["fibres"]) for section in described)}
    notes = materials.notes()
    if settings.elements and settings.elements < 0.7 * (
        usual := len(_rules(case, replace(settings, elements=None), [])[1])
    ):
        text = f"{len(elements)} elements can overrate this column; the model itself would take {usual}."
        notes.append(warning(text, "elements"))
    return Description(case, data, np.array(heights), np.array(places), sections, report | materials.report(), notes)


def _stages(case: Case, nodes: Array, first_strain: float) -> list[Stage]:
    """The loads, and the sizes of their first steps: from the section's stiffness, and never from an answer."""
    section, stages = case.section, list[Stage]()
    # The first steps are small enough for the bars alone to carry them.
    small_force = 0.2 * first_strain * case.steel.modulus * section.steel_area

    def add(name: str, loads: Array, first_load: float, target: float) -> None:
        if target:
            stages.append({"name": name, "loads": loading.as_rows(loads), "first_load": first_load, "target": target})

    lever = case.crookedness / section.depth
    weight = loading.weight_loads(case, nodes)
    total = -float(weight[:, 0].sum())
    add("weight", weight / (total or 1.0), small_force / (1 + 4 * lever), total)
    if case.moments_grow:
        add("axial", loading.central_loads(case, nodes), small_force, case.axial or 0.0)
        add("moments", loading.end_moments(case, nodes), small_force / (4 * lever), math.inf)
        return stages
    held = (case.axial or 0.0) if case.lateral else math.inf
    add("axial", loading.axial_loads(case, nodes), small_force / (1 + 4 * lever), held)
    if case.lateral:
        small_push = small_force * section.depth / 4 / float(loading.statical_moments(case, nodes).max())
        add("lateral", loading.lateral_loads(case, nodes), small_push, math.inf)
    return stages
