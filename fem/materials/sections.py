"""A reinforced section as OpenSees takes it."""

from cases import Case, Section
from fem.engine.description import SectionData
from fem.materials.matched import STEEL, Matched
from fem.materials.realistic import Realistic
from fem.settings import Settings

MAX_FIBRES = 10_000  # OpenSees keeps a section's fibres in an array of this size, and does not check it


def material_set(case: Case, settings: Settings) -> Matched:
    if settings.materials == "matched":
        return Matched(case)
    return Realistic(case)


def section_data(section: Section, materials: Matched, strips: int) -> SectionData:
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
