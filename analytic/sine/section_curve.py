"""A section's N-M curve, which is the sine method's for a column of no length."""

import numpy as np

import cases
from analytic.section.curves import base_materials, moment_curvature
from analytic.section.response import copies
from analytic.section.surface import compression_curve
from analytic.sine import path as sine_path
from cases.arrays import Array
from cases.files.sources import Source


def section_curve(case: Source, side: int = 1) -> tuple[Array, Array]:
    """The N-M curve of the section at the base, from no eccentricity to pure bending.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        side: The sign of the curvature: 1 compresses +y, and -1 compresses -y.

    Returns:
        Axial forces in N, and moments in N mm.

    Raises:
        CaseError: The bars or a strength are missing.
    """
    case = cases.load(case, capacity=False)
    materials = base_materials(case)
    if case.section.prestress or case.section.loss:  # the sine path starts unstrained, and about the centroid
        return compression_curve(materials, side)
    offsets = side * case.section.depth * np.append(1e-7, np.geomspace(0.004, 30, 90))
    forces = sine_path.peaks(sine_path.Columns(copies(materials, len(offsets)), offsets, 0 * offsets)).load
    return np.append(forces, 0.0), np.append(forces * offsets, moment_curvature(case, 0.0, side).peak_moment)
