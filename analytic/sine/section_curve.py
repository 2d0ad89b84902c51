"""A section's N-M curve, which is the sine method's for a column of no length."""

import numpy as np

from analytic.section.curves import base_materials, moment_curvature
from analytic.section.response import copies
from analytic.sine import path as sine_path
from cases import Case
from cases.arrays import Array


def section_curve(case: Case, side: int = 1) -> tuple[Array, Array]:
    """Axial forces and moments that exhaust the section at the base, from no eccentricity to pure bending."""
    materials = base_materials(case)
    offsets = side * case.section.depth * np.append(1e-7, np.geomspace(0.004, 30, 90))
    forces = sine_path.peaks(sine_path.Columns(copies(materials, len(offsets)), offsets, 0 * offsets)).load
    return np.append(forces, 0.0), np.append(forces * offsets, moment_curvature(case, 0.0, side).peak_moment)
