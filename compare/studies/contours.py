"""The moments about both axes that a section and a slender member carry under one axial load."""

from dataclasses import replace

import numpy as np

from analytic.section.surface import moment_contour
from cases import Case
from cases.arrays import Array
from cases.notes import remark, warning
from cases.units import KN
from compare.studies.other_loads import capacities, first_order_arm, solved, with_arms


def _member(case: Case, axial: float, angles: Array, method: str, failures: list[str]) -> Array:
    """The axial load is held on the axis, and the end moments grow."""
    arms = np.array([np.cos(angles) * case.section.depth, np.sin(angles) * case.section.shape.width]).round(6)
    held = replace(case, axial=axial, moments_grow=True, design=None)
    factors = capacities([with_arms(held, *pair) for pair in arms.T.tolist()], method, failures)
    return solved(*(arms * np.where(factors > 0, factors, np.nan)))


def moment_contours(
    case: Case, critical: Case, axial: float, notes: list[str], failures: list[str]
) -> dict[str, Array]:
    """Each is the first-order moments about x and about y, in N mm. `critical` has the governing section."""
    text = "The N-M curves keep the load's x, and the moment-curvature curve has its neutral axis level."
    notes.append(remark(text))
    contours = {"section": moment_contour(critical, axial)}
    if case.restraints.clamped_top:
        notes.append(remark("The top is clamped, so end moments go into the support, and the member has no contour."))
        return contours
    member = _member(case, axial, np.arange(32) * np.pi / 16, "general", failures)
    if member.size:
        contours["member"] = np.column_stack([member, member[:, 0]])
        contours["fem"] = _member(case, axial, (np.arange(8) + 0.5) * np.pi / 4, "fem", failures)
    else:
        notes.append(warning(f"the member cannot stand under {axial / KN:g} kN on its axis, so it has no contour."))
    if axial == case.axial:
        contours["load"] = axial * np.array([[first_order_arm(one, plane) for one in case.sides()] for plane in (0, 1)])
    if any(critical.imperfections):
        notes.append(remark("On the contours, the code's imperfection is a part of the load's moment, in y or in x."))
    return contours
