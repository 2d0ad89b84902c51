"""The strength of a cross-section by itself: its squash load, and its moment against curvature."""

import numpy as np

import cases
from analytic.section.response import Materials, copies, squash_load
from cases import Case
from cases.arrays import Array
from cases.files.sources import Source
from cases.results.section import MomentCurvature
from cases.units import KN


def base_materials(case: Case) -> Materials:
    case.require_capacity_inputs()
    return case.section, case.concrete, case.steel


def section_squash_load(case: Source) -> float:
    """The largest force that the section at the base carries under a uniform strain.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.

    Returns:
        The force, in N.

    Raises:
        CaseError: The bars or a strength are missing.
    """
    case = cases.load(case, capacity=False)
    return squash_load(base_materials(case))


def _moments(materials: Materials, axial: float, curvature: Array) -> Array:
    """At the lowest strain that carries `axial` with each curvature. NaN where none does before the ultimate strain."""
    shape, ultimate = materials[0].shape, materials[1].ultimate_strain
    corners = [*materials[1].knots(), materials[2].yield_strain]
    grid = np.unique(np.minimum([*corners, *np.linspace(0, ultimate, 36)], ultimate))
    bending = np.maximum(curvature * shape.top, curvature * shape.bottom)
    scan = copies(materials, len(grid) * len(curvature))
    forces = scan.respond((grid - bending[:, None]).ravel(), np.repeat(curvature, len(grid))).force
    enough = forces.reshape(len(curvature), -1) >= axial
    first = enough.argmax(axis=1)
    low, high = grid[np.maximum(first - 1, 0)], grid[first]
    sections = copies(materials, len(curvature))
    for _ in range(40):
        middle = (low + high) / 2
        response = sections.respond(middle - bending, curvature)
        low, high = np.where(response.force < axial, middle, low), np.where(response.force < axial, high, middle)
    whole = enough.any(axis=1)
    if sections.strands:
        whole &= sections.strands.rupture_share(middle - bending, curvature[None]) <= 1
    return np.where(whole, response.moment, np.nan)


def moment_curvature(case: Source, axial: float, side: int = 1) -> MomentCurvature:
    """The section at the base, bent up to its ultimate strain, or until a strand breaks.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        axial: The compression that is held, in N.
        side: The sign of the curvature: 1 compresses +y, and -1 compresses -y.

    Returns:
        Curvatures in 1/mm, and moments in N mm.

    Raises:
        CaseError: `axial` is negative or reaches the squash load.
    """
    case = cases.load(case, capacity=False)
    materials = base_materials(case)
    limit = squash_load(materials)
    if not 0 <= axial < limit:
        problem = f"{axial / KN:g} kN is outside the range from 0 to the squash load, {limit / KN:.1f} kN; give less"
        raise case.error(problem, "axial")
    trial = np.geomspace(1e-9, 1e3, 40) * case.concrete.ultimate_strain / case.section.depth
    for _ in range(5):
        last = max(int(np.isfinite(_moments(materials, axial, side * trial)).cumprod().sum()), 1)
        trial = np.linspace(trial[last - 1], trial[min(last, len(trial) - 1)], 40)
    curvature = side * trial[0] * np.linspace(0, 1, 121) ** 1.5
    for _ in range(2):  # close in on the peak, which may sit on a kink
        top = int(np.nanargmax(side * _moments(materials, axial, curvature)))
        near = np.linspace(curvature[max(top - 1, 0)], curvature[min(top + 1, len(curvature) - 1)], 9)
        curvature = side * np.unique(np.abs(np.append(curvature, near)))
    moment = _moments(materials, axial, curvature)
    return MomentCurvature(curvature[np.isfinite(moment)], moment[np.isfinite(moment)])
