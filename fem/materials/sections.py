"""A reinforced section as OpenSees takes it."""

import numpy as np

from cases import Problem, Section
from cases.arrays import Array
from fem.engine.description import Place, SectionData
from fem.materials.matched import STEEL, Matched
from fem.materials.realistic import Realistic
from fem.materials.strands import StrandMaterials, prestrains
from fem.settings import Settings

MAX_FIBRES = 10_000  # OpenSees keeps a section's fibres in an array of this size, and does not check it


def material_set(problem: Problem, settings: Settings) -> Matched:
    if settings.materials == "matched":
        return Matched(problem)
    problem.require_no_strands_or_damage("realistic materials", "use matched materials")
    return Realistic(problem)


def bar_fibres(section: Section, two_planes: bool) -> tuple[Array, Array]:
    """Their places, as rows, and their areas. In one plane, the bars of a level are one fibre."""
    if two_planes:
        return np.column_stack([section.bars.y, section.bars.x]), section.bars.area
    return section.levels[0][:, None], section.levels[1]


def _faces(section: Section, two_planes: bool) -> list[Place]:
    """In two planes, the outermost corner in each of eight directions."""
    shape = section.shape
    if not two_planes:
        return [(shape.top,), (shape.bottom,)]
    corners, angle = shape.corners()[:, ::-1], np.arange(8) * np.pi / 4 + 1e-6
    outermost = (corners / [shape.depth, shape.width] @ [np.cos(angle), np.sin(angle)]).argmax(axis=0)
    return [tuple(place) for place in corners[outermost].tolist()]


def section_data(section: Section, materials: Matched, strips: int) -> SectionData:
    two_planes = materials.problem.two_planes
    places, areas = (values.tolist() for values in bar_fibres(section, two_planes))
    fibres = materials.concrete_fibres(section, strips)
    fibres += [(*place, area, STEEL) for place, area in zip(places, areas, strict=True)]
    if section.net_area:
        displaced = materials.displaced_material(section)
        fibres += [(*place, -area, displaced) for place, area in zip(places, areas, strict=True)]
    limits = materials.limits(section)
    if law := section.prestress:
        problem, strands, tags = materials.problem, section.strands, StrandMaterials(materials.materials)
        spots = np.column_stack([strands.y, strands.x])[:, : 1 + two_planes].tolist()
        stretches = prestrains(section, problem.concrete, problem.steel).tolist()
        for place, area, prestrain in zip(spots, strands.area.tolist(), stretches, strict=True):
            fibres.append((*place, area, tags.tag(law, prestrain)))
            limits.append((tuple(place), prestrain - law.ultimate_strain))
    if len(fibres) > MAX_FIBRES:
        text = (
            f"lie at so many places that the section has {len(fibres):,} fibres, and OpenSees goes wrong above "
            f"{MAX_FIBRES:,}; merge some bars into larger ones, or use fewer strips"
        )
        raise materials.problem.error(text, "section.bars")
    return {
        "half_sizes": (section.depth / 2, section.shape.width / 2)[: 1 + two_planes],
        "faces": _faces(section, two_planes),
        "limits": limits,
        "bar_places": [tuple(place) for place in places],
        "fibres": fibres,
    }
