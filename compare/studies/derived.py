"""The values that a checker works out from the inputs."""

from typing import NamedTuple

import numpy as np

from analytic.section.response import squash_load
from cases import Case, Section
from cases.units import KN


class Value(NamedTuple):
    name: str
    value: float | None
    unit: str = ""


def derived_values(case: Case, section: Section) -> list[Value]:
    """`section` is the one that governs."""
    clamp = ", spring as a clamp" * case.restraints.has_spring
    radius = (section.shape.inertia / section.gross_area) ** 0.5
    values = [
        Value(f"Effective length{clamp}", case.effective_length / 1000, "m"),
        Value("Slenderness, l0 / i", case.effective_length / radius),
        Value("Gross area", section.gross_area, "mm2"),
    ]
    if case.two_planes or case.effective_length_factor_x or section.shape.weaker_sideways:
        sideways = (section.shape.inertia_about_y / section.gross_area) ** 0.5
        values.insert(2, Value("Slenderness in x", case.effective_length_x / sideways))
    if case.soil:  # it has no effective length of its own
        values = [
            Value("Length above the scoured bed", (case.length - case.soil.bed) / 1000, "m"),
            Value("Length in the soil", case.soil.bed / 1000, "m"),
            Value("Limit of the deflection in the soil", case.soil_deflection_limit, "mm"),
            Value("Gross area", section.gross_area, "mm2"),
        ]
    if section.groups:
        values += [Value("Steel area", section.steel_area, "mm2"), Value("Steel ratio", 100 * section.steel_ratio, "%")]
    if section.strand_groups:
        values.append(Value("Strand area", section.strand_area, "mm2"))
    if section.has_steel and np.isfinite(case.plastic_load):
        values.append(Value("Squash load", squash_load((section, case.concrete, case.steel)) / KN, "kN"))
    values += [Value("Own weight", case.weight / KN, "kN")] if case.weight else []
    return values
