"""Cross-sections by themselves in OpenSees: cracked stresses under biaxial bending, and moment against curvature."""

from dataclasses import replace
from typing import Any

import numpy as np

import cases
from cases import Circle, Shape, Unsolved
from cases.arrays import Array
from cases.files.sources import Source
from cases.results.section import CrackedSection, MomentCurvature
from fem import pool
from fem.engine.description import BentSection, CrackedModel
from fem.materials.fibres import cell_fibres
from fem.materials.sections import material_set, section_data
from fem.settings import TIME_LIMIT, Settings

# With more than 10,000 fibres a three-dimensional section converges to wrong stresses, and gives no warning.
_FIBRE_BUDGET = 9800
_CONCRETE, _STEEL = 1, 2


def _cells(shape: Shape, budget: int) -> Array:
    """Rows of x, y and area, from two-point Gauss rules each way, so that an uncracked section is exact."""
    if isinstance(shape, Circle):
        outer, inner = shape.diameter / 2, getattr(shape, "inner_diameter", 0.0) / 2
        rings = max(2, round(np.sqrt(budget * (outer - inner) / (outer + inner) / np.pi) / 2))
        radius, width = _gauss_pairs(inner, outer, rings)
        sectors = budget // len(radius)
        angle = 2 * np.pi * (np.arange(sectors) + 0.5) / sectors
        area = np.repeat(2 * np.pi / sectors * radius * width, sectors)
        return np.column_stack([np.outer(radius, np.cos(angle)).ravel(), np.outer(radius, np.sin(angle)).ravel(), area])
    count = int(np.sqrt(budget) / 2)
    corners = shape.outlines()[0]
    return cell_fibres(shape, *np.linspace(corners.min(axis=0), corners.max(axis=0), count + 1).T)[:, [1, 0, 2]]


def _gauss_pairs(low: float, high: float, cells: int) -> tuple[Array, float]:
    size = (high - low) / cells
    return low + size * (np.arange(cells)[:, None] + 0.5 + np.array([-1, 1]) / np.sqrt(12)).ravel(), size / 2


def stresses(
    case: Source, axial: float, moment_x: float, moment_y: float, time_limit: float | None = None
) -> CrackedSection:
    """The cracked elastic section at the base, as a fibre section in OpenSees.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        axial: In N, compression positive.
        moment_x: In N mm; a positive one compresses +y.
        moment_y: In N mm; a positive one compresses +x.
        time_limit: In seconds. By default 120.

    Returns:
        The plane of stress, with the neutral axis and the stresses in MPa.

    Raises:
        CaseError: The modulus is missing.
        Unsolved: The section has no equilibrium under this load.
    """
    case = cases.load(case, capacity=False)
    case.require_no_strands(
        "the cracked elastic section", "`piercheck compare` gives their stresses and the decompression"
    )
    section, modulus, bars = case.section, case.require_modulus(), case.section.bars
    lots = [(np.column_stack([bars.x, bars.y, bars.area]), _STEEL)]
    if section.net_area:
        lots.append((np.column_stack([bars.x, bars.y, -bars.area]), _CONCRETE))
    budget = _FIBRE_BUDGET - len(bars) * len(lots)
    if budget < 1600:
        raise case.error("has too many bars for OpenSees to deduct; set it to false", "section.net_area")
    lots.append((_cells(section.shape, budget), _CONCRETE))
    model: CrackedModel = {
        "fibres": [[*row, material] for rows, material in lots for row in rows.tolist()],
        "concrete_modulus": modulus,
        "steel_modulus": case.steel.modulus,
        "load": (axial, moment_x, moment_y),
        "tolerance": 1e-9 * (abs(axial) * section.depth + abs(moment_x) + abs(moment_y)) + 1e-12,
    }
    strains, log = pool.run("cracked_job", model, time_limit or TIME_LIMIT)
    # A strain far beyond what the lightest bars could cause means that only the concrete's trace of tension holds.
    stress_scale = 1e9 * model["tolerance"] / section.depth / section.gross_area
    if strains is None or modulus * abs(strains[0]) > 1e7 * stress_scale + 1e-9:
        raise Unsolved("the fibre section found no equilibrium under this load", log)
    return CrackedSection("fem", section, case.steel.modulus / modulus, *(modulus * strain for strain in strains))


def moment_curvature(
    case: Source, axial: float, side: int = 1, settings: Settings | None = None, **options: Any
) -> MomentCurvature:
    """The section at the base in OpenSees, bent up to a limiting strain with its neutral axis level.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        axial: The compression that is held, in N.
        side: The sign of the curvature: 1 compresses +y, and -1 compresses -y.
        settings: Of the FE model.
        options: Fields of `Settings`, which replace those of `settings`: `elements=40`, `materials="realistic"`.

    Returns:
        Curvatures in 1/mm, and moments in N mm.

    Raises:
        CaseError: The bars or a strength are missing.
        Unsolved: The section does not carry `axial`, or stopped converging before its peak.
    """
    case = cases.load(case, capacity=False)
    case.require_capacity_inputs()
    settings = replace(settings or Settings(), **options)
    materials = material_set(replace(case, eccentricity_x=None).true_member(), settings)
    moment_scale = case.plastic_load * case.section.depth
    model: BentSection = {
        "sections": [section_data(case.section, materials, settings.strips or 60)],
        "materials": materials.materials,
        "axial": axial,
        "side": side,
        "reference_moment": moment_scale,
        "tolerance": 1e-10 * moment_scale,
    }
    result, log = pool.run("section_job", model, settings.time_limit or TIME_LIMIT)
    if "unsolved" in result:
        raise Unsolved(result["unsolved"], log)
    return MomentCurvature(np.array(result["curvatures"]), np.array(result["moments"]))
