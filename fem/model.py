"""The description of a fibre model as plain data. The workers and the exported script both build from it."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from cases import Case, Section
from cases.arrays import Array
from cases.notes import warning
from fem import mesh
from fem.matched import STEEL, Matched
from fem.realistic import Realistic
from fem.settings import Settings

MAX_FIBRES = 10_000  # OpenSees keeps a section's fibres in an array of this size, and does not check it
IMPERFECTION = 3e-6  # of the depth: it stands for no eccentricity, and costs under 0.1 % of the capacity


@dataclass(frozen=True, eq=False)
class Description:
    """`data` goes to OpenSees. The rest tells what its integration points are."""

    case: Case
    data: dict[str, Any]
    heights: Array
    places: Array  # along their elements, from 0 to 1
    sections: list[Section]
    report: dict[str, Any]
    notes: list[str]


def material_set(case: Case, settings: Settings) -> Matched:
    if settings.materials == "matched":
        return Matched(case)
    return Realistic(case)


def section_data(section: Section, materials: Matched, strips: int) -> dict[str, Any]:
    levels, areas = (values.tolist() for values in section.levels)
    fibres = materials.concrete_fibres(section, strips) + [
        (y, area, STEEL) for y, area in zip(levels, areas, strict=True)
    ]
    if section.net_area:
        displaced = materials.displaced_material(section)
        fibres += [(y, -area, displaced) for y, area in zip(levels, areas, strict=True)]
    if len(fibres) > MAX_FIBRES:
        problem = (
            f"lie at so many heights that the section has {len(fibres):,} fibres, and OpenSees goes wrong above "
            f"{MAX_FIBRES:,}; merge some bars into larger ones, or use fewer strips"
        )
        raise materials.case.error(problem, "section.bars")
    return {
        "half_depth": section.depth / 2,
        "limits": materials.limits(section),
        "bar_levels": levels,
        "fibres": fibres,
    }


def variants(case: Case) -> list[Case]:
    """The columns whose lowest capacity is the case's: one, or more if it may be out of true either way."""
    case.require_capacity_inputs()
    return case.imperfect(IMPERFECTION)


def describe(case: Case, settings: Settings) -> Description:
    """The model of one of the `variants` of a case."""
    materials = material_set(case, settings)
    strips, points = settings.strips or materials.default_strips(), settings.points or 3
    hinges = materials.hinges()
    hinge_points = {hinge.bottom: hinge.points for hinge in hinges}
    nodes = mesh.node_heights(case, settings.elements, hinges)
    tags: dict[Section, int] = {}
    elements, heights, places, sections = [], [], [], []
    for low, high in pairwise(nodes.tolist()):
        along = mesh.lobatto(hinge_points.get(low, points))[0]
        inside = [case.section_at(low + place * (high - low), below=place > 0.5) for place in along]
        elements.append([tags.setdefault(section, len(tags) + 1) for section in inside])
        heights += [low + place * (high - low) for place in along]
        places += along
        sections += inside
    data = {
        "support": case.support,
        "heights": nodes.tolist(),
        "elements": elements,
        "lobatto": {count: mesh.lobatto(count) for count in sorted({len(tags) for tags in elements})},
        "sections": [section_data(section, materials, strips) for section in tags],
        "materials": materials.materials,
        **_loads(case, nodes),
        **materials.rules(),
    }
    report = {
        "materials": settings.materials,
        "element": "forceBeamColumn",
        "transformation": "PDelta",
        "integrator": "DisplacementControl",
        "elements": len(elements),
        "points": points,
        "strips": strips,
    }
    notes = materials.notes()
    if settings.elements and settings.elements < 0.7 * (usual := len(mesh.node_heights(case, None)) - 1):
        text = f"{len(elements)} elements can overrate this column; the model itself would take {usual}."
        notes.append(warning(text, "elements"))
    return Description(case, data, np.array(heights), np.array(places), sections, report | materials.report(), notes)


def _loads(case: Case, nodes: Array) -> dict[str, Any]:
    """The loads, and the sizes of the first steps: from the section's strength and stiffness, never from an answer."""
    section, law = case.section, case.concrete
    squash = case.plastic_load
    first_strain = min(law.ultimate_strain / 10, (section.depth / case.effective_length) ** 2 / 12)
    # The first steps are small enough for the bars alone to carry them.
    small_force = 0.2 * first_strain * case.steel.modulus * section.steel_area
    lever = max(map(abs, case.end_eccentricities)) / section.depth
    loads = {
        "effective_length": case.effective_length,
        "eccentricities": case.end_eccentricities,
        "reference_load": 20 * squash,  # large: the load factor stays below 1, and no residual disturbs its direction
        "element_tolerance": 1e-20 * squash * case.length,
        "first_strain": first_strain,
        "first_axial_load": small_force / (1 + 4 * lever),
        "held_load": None,
    }
    if case.lateral:
        sign = 1 if case.support == "cantilever" else -1
        moments = case.pattern.moment(nodes) if sign > 0 else case.pattern.span_moment(nodes)
        loads["held_load"] = case.axial
        loads["lateral_forces"] = (sign * mesh.nodal_forces(case, nodes)).tolist()
        loads["first_lateral_load"] = small_force * section.depth / 4 / float(moments.max())
    return loads
