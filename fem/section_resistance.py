"""The resistance of a section along a ray, by a fibre section in OpenSees. It covers tension, and any bars."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cases import ConcreteLaw, Section, Shape, Steel, Unsolved
from cases.arrays import Array
from cases.design import Design, Eurocode2, Sp63
from fem import pool
from fem.engine.ray_job import RayModel
from fem.materials.fibres import cell_fibres, edges_across
from fem.materials.matched import CONCRETE, STEEL, concrete_material, steel_material
from fem.materials.strands import StrandMaterials, prestrains, released_plane
from fem.settings import TIME_LIMIT, Settings

_CELLS = 32  # each way, of four fibres each
_FIBRE_BUDGET = 9800  # beyond 10,000 fibres a three-dimensional section goes wrong, and gives no warning
_CHORDS = 60


def covers(design: Design | None) -> bool:
    """False for a code whose resistance is a formula, like ACI's stress block times φ, which no fibre can follow."""
    return design is None or not design.nominal


def section_factor(
    section: Section,
    concrete: ConcreteLaw,
    steel: Steel,
    design: Design | None,
    load: ArrayLike,
    settings: Settings | None = None,
) -> float | None:
    """The factor by which a load may grow before the section is used up.

    Args:
        section: With its bars, which need no symmetry.
        concrete: As the case has it. Eurocode 2 takes its own short-term parabola and rectangle instead.
        steel: As the case has it, with any factor in it already.
        design: The code whose limits of strain hold, or None for the ultimate strain of `concrete`.
        load: The compression in N, and the moments that compress +y and +x, in N mm about the outline's centroid.
        settings: Only `strips` and `time_limit` count. The materials are always the matched ones.

    Returns:
        The factor, which is infinite for no load. None if this side cannot check the code: see `covers`.

    Raises:
        Unsolved: The section stopped converging before its peak or a limiting strain.
    """
    if not covers(design):
        return None
    axial, in_y, in_x = np.asarray(load, float).tolist()
    if not (axial or in_y or in_x):
        return math.inf
    settings, shape, bars = settings or Settings(), section.shape, section.bars
    law, limits = _law_and_limits(concrete, design)
    places = np.column_stack([bars.y, bars.x])
    lots = [(np.column_stack([places, bars.area]), STEEL)]
    if section.net_area:
        lots.append((np.column_stack([places, -bars.area]), CONCRETE))
    most_cells = math.isqrt(max(_FIBRE_BUDGET - len(bars) * len(lots) - len(section.strands), 0) // 4)
    if most_cells < _CELLS // 2:
        raise Unsolved("the section has too many bars for a fibre section of OpenSees")
    lots.append((_concrete_fibres(shape, min(max(settings.strips or 0, _CELLS), most_cells)), CONCRETE))
    model: RayModel = {
        "materials": [steel_material(steel), concrete_material(law, _CHORDS)],
        "fibres": [[*row, material] for rows, material in lots for row in rows.tolist()],
        "half_sizes": (shape.depth / 2, shape.width / 2),
        "load": (axial, in_y, in_x),
        "faces": [(y, x) for x, y in shape.outlines()[0].tolist()],
        "bars": [(y, x) for y, x in places.tolist()],
        "face_limit": law.ultimate_strain,
        "uniform_limit": limits.get("uniform", law.ultimate_strain),
        "pivots": limits.get("pivots", False),
        "bar_limit": limits.get("bars", math.inf),
    }
    if section.prestress:
        _add_strands(model, section, law, steel)
    factor, log = pool.run("ray_job", model, settings.time_limit or TIME_LIMIT)
    if factor is None:
        raise Unsolved("the fibre section stopped converging before its peak or a limiting strain", log)
    return float(factor)


def _add_strands(model: RayModel, section: Section, law: ConcreteLaw, steel: Steel) -> None:
    assert section.prestress
    strands, tags, breaks_at = section.strands, StrandMaterials(model["materials"]), section.prestress.ultimate_strain
    rows = np.column_stack([strands.y, strands.x, strands.area, prestrains(section, law, steel)]).tolist()
    model["fibres"] += [[y, x, area, tags.tag(section.prestress, prestrain)] for y, x, area, prestrain in rows]
    model["strands"] = [(y, x, breaks_at - prestrain) for y, x, _, prestrain in rows]
    model["start"] = (released_plane(section, law, steel) * [1, *model["half_sizes"]]).tolist()


def _law_and_limits(concrete: ConcreteLaw, design: Design | None) -> tuple[ConcreteLaw, dict[str, Any]]:
    if isinstance(design, Eurocode2):  # figure 6.1
        law = design.section_law()
        return law, {"uniform": law.peak_strain, "pivots": True}
    if isinstance(design, Sp63):  # 8.1.30 and 6.2.14
        return concrete, {"uniform": 0.002, "bars": 0.025}
    return concrete, {}


@lru_cache(maxsize=16)
def _concrete_fibres(shape: Shape, cells: int) -> Array:
    return cell_fibres(shape, edges_across(shape, 0, cells), edges_across(shape, 1, cells))
