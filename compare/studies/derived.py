"""The values that a checker works out from the inputs."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from analytic.section.response import squash_load
from cases import Case, Section, Solution, Unsolved
from cases.units import KN, KNM


class Value(NamedTuple):
    name: str
    value: float | None
    unit: str = ""


def derived_values(case: Case, section: Section, solution: Solution | None = None) -> list[Value]:
    """`section` is the one that governs. Given a rigorous `solution`, its moments are among them."""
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
        if np.isfinite(case.plastic_load):
            values.append(Value("Squash load", squash_load((section, case.concrete, case.steel)) / KN, "kN"))
    values += [Value("Own weight", case.weight / KN, "kN")] if case.weight else []
    if solution and solution.capacity > 0:
        with suppress(Unsolved):  # the capacity stands without them
            values += _moments(case, solution)
    return values


def _moments(case: Case, solution: Solution) -> list[Value]:
    """At the case's load if the member carries it, and otherwise at the capacity."""
    from analytic.general.moments import moments_at  # brings SciPy, which would slow the start of every command

    where, found = "the load", moments_at(case, case.demand) if case.demand else None
    if found and found.total is not None:
        first_order, total = found.first_order, found.total
    else:
        profile, where = solution.profile, "the capacity"
        first_order = moments_at(case, solution.capacity, second_order=False).first_order
        total = np.array([np.abs(one).max() for one in (profile.moment, profile.moment_y) if one is not None])
    values = []
    for name, first, whole in zip(("Mx", "My") if case.two_planes else ("moment",), first_order, total, strict=True):
        values += [
            Value(f"First-order {name} at {where}", round(first / KNM, 2), "kNm"),
            Value(f"With the second-order {name} added", round(whole / KNM, 2), "kNm"),
        ]
    return values
