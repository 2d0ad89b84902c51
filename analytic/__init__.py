"""Plane-section methods in NumPy and SciPy. Nothing here knows about the finite-element side."""

from typing import TYPE_CHECKING

from analytic.elastic_member import bending, buckling_load, elastic
from analytic.methods import CODE_METHODS, METHODS, capacities_kN, default_method, solve
from analytic.section.cracked import stresses
from analytic.section.curves import moment_curvature, section_squash_load
from analytic.sine.section_curve import section_curve
from analytic.sine.solver import state_at
from cases.moved import forward

__all__ = [
    "CODE_METHODS",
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

if not TYPE_CHECKING:  # a type checker would then accept any name
    __getattr__ = forward(__name__)
