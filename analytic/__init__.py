"""Plane-section methods in NumPy and SciPy. Nothing here knows about the finite-element side."""

from analytic.beam_column import bending, buckling_load, elastic
from analytic.cracked import stresses
from analytic.interaction import moment_curvature, section_curve, section_squash_load
from analytic.methods import METHODS, capacities_kN, default_method, solve
from analytic.sine import state_at

__all__ = [
    "METHODS",
    "bending",
    "buckling_load",
    "capacities_kN",
    "default_method",
    "elastic",
    "moment_curvature",
    "section_curve",
    "section_squash_load",
    "solve",
    "state_at",
    "stresses",
]
