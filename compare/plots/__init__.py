"""Figures. Each function draws on the `Axes` that it is given, or on a new figure, and returns the `Axes`.

Save one with `ax.figure.savefig(...)`. No screen is needed.
"""

from compare.plots.many import QUANTITIES, deviation_slenderness, family, lab_scatter, parity
from compare.plots.paths import bar_stresses, deflected_shape, forces, load_deflection, moments, neutral_axis
from compare.plots.piers import elastic_diagrams, sizes, solid_mesh, solid_state, wave
from compare.plots.sections import cracked_section, materials, section
from compare.plots.studies import (
    deviation_map,
    interaction,
    lateral_interaction,
    moment_curvature,
    sweep_curves,
    waterfall,
)

__all__ = [
    "QUANTITIES", "bar_stresses", "cracked_section", "deflected_shape", "deviation_map", "deviation_slenderness",
    "elastic_diagrams", "family", "forces", "interaction", "lab_scatter", "lateral_interaction", "load_deflection",
    "materials", "moment_curvature", "moments", "neutral_axis", "parity", "section", "sizes", "solid_mesh",
    "solid_state", "sweep_curves", "waterfall", "wave",
]  # fmt: skip
