"""Figures. Each function draws on the `Axes` that it is given, or on a new figure, and returns the `Axes`.

Save one with `ax.figure.savefig(...)`. No screen is needed.
"""

from typing import TYPE_CHECKING

from cases.moved import forward
from compare.plots.causes import waterfall
from compare.plots.code_checks import capacity_against_length, code_diagram
from compare.plots.drawings import drawing
from compare.plots.ground import soil_curves
from compare.plots.interaction_diagrams import interaction, lateral_interaction, moment_contours, moment_curvature
from compare.plots.load_path import (
    bar_stresses,
    deflected_shape,
    forces,
    load_deflection,
    moments,
    neutral_axis,
    strand_stresses,
)
from compare.plots.members import elastic_diagrams, sizes, solid_mesh, solid_state, wave
from compare.plots.overview import QUANTITIES, deviation_slenderness, family, lab_scatter, lab_slenderness, parity
from compare.plots.sections import cracked_section, materials, section
from compare.plots.sweeps import deviation_map, sweep_curves
from compare.plots.trust import capacity_scatter, convergence, tornado

__all__ = [
    "QUANTITIES",
    "bar_stresses",
    "capacity_against_length",
    "capacity_scatter",
    "code_diagram",
    "convergence",
    "cracked_section",
    "deflected_shape",
    "deviation_map",
    "deviation_slenderness",
    "drawing",
    "elastic_diagrams",
    "family",
    "forces",
    "interaction",
    "lab_scatter",
    "lab_slenderness",
    "lateral_interaction",
    "load_deflection",
    "materials",
    "moment_contours",
    "moment_curvature",
    "moments",
    "neutral_axis",
    "parity",
    "section",
    "sizes",
    "soil_curves",
    "solid_mesh",
    "solid_state",
    "strand_stresses",
    "sweep_curves",
    "tornado",
    "waterfall",
    "wave",
]  # fmt: skip

if not TYPE_CHECKING:  # a type checker would then accept any name
    __getattr__ = forward(__name__)
