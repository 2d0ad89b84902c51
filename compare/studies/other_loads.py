"""One member under other loads than its own, for the points of a diagram."""

from dataclasses import replace
from typing import Any

import numpy as np

import analytic
import fem
from cases import Case
from cases.arrays import Array
from cases.units import KN
from compare.core.solving import attempt

_FIELDS = (("eccentricity", "base_eccentricity"), ("eccentricity_x", "base_eccentricity_x"))


def capacities(variants: list[Case], method: str, notes: list[str], settings: fem.Settings | None = None) -> Array:
    """NaN where there is no answer, with the reason added to `notes`."""
    if method == "sine":
        return analytic.capacities_kN(variants) * KN
    attempts = [attempt(variant, method, settings or fem.Settings()) for variant in variants]
    notes += [note for one in attempts if one.failure for note in one.notes]
    return np.array([one.solution.capacity if one.solution else np.nan for one in attempts])


def solved(first: Array, second: Array) -> Array:
    return np.array([first, second])[:, np.isfinite(first + second)]


def first_order_arm(case: Case, plane: int = 0) -> float:
    """The larger eccentricity; or, under a top that cannot turn, the arm that the tilt or the bow has at the ends."""
    if case.restraints.clamped_top:
        return 0.0 if plane else case.tilt * case.length / 2 + case.bow * 2 / np.pi
    ends = case.planes()[plane]
    return max(ends.eccentricity, ends.base_eccentricity, key=abs)


def with_arms(case: Case, *arms: float) -> Case:
    """The member under axial load alone, at another first-order arm in y, or in y and x. Its ends keep their ratio."""
    case = replace(case, lateral=None, accidental=False, design=case.design if any(case.imperfections) else None)
    if case.restraints.clamped_top:
        size = abs(arms[0])
        return (
            replace(case, tilt=2 * size / case.length) if case.restraints.sways else replace(case, bow=size * np.pi / 2)
        )
    for arm, ends, (top, base) in zip(arms, case.planes(), _FIELDS, strict=False):
        own, unequal = first_order_arm(case, ends.number), ends.base_eccentricity != ends.eccentricity
        changes: dict[str, Any] = {
            top: arm * ends.eccentricity / own if unequal else arm,
            base: arm * ends.base_eccentricity / own if unequal else None,
        }
        case = replace(case, **changes)
    return case
