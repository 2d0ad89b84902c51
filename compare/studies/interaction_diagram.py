"""Interaction diagrams: what a section and a slender member carry over the range of eccentricities or axial loads."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

import analytic
import cases
import fem
from cases import Case, Unsolved, units
from cases.arrays import Array
from cases.files.sources import Source
from cases.notes import failure, remark, warning
from cases.results.section import MomentCurvature
from cases.units import KN, KNM
from compare.core import unused_keys
from compare.core.arguments import quantity
from compare.core.judging import weight_warning
from compare.core.solving import attempt
from compare.core.verdict import Status, heading

_FE_ECCENTRICITIES = (0.02, 0.08, 0.2, 0.4, 0.8, 2.0)  # of the depth
_MATCHED = fem.Settings()


@dataclass(frozen=True, eq=False)
class Interaction:
    """Each curve is a pair of arrays: axial forces in N, and moments in N mm or lateral capacities in N.

    The member's moment is the first-order one, the axial load times its eccentricity.
    """

    name: str
    status: Status
    case: Case = field(repr=False)
    method: str
    squash_load: float
    curves: dict[str, Array] = field(repr=False)  # "section", "member", "fem", "capacity" and perhaps "load"
    axial: float  # of the moment-curvature curves
    moment_curvature: dict[str, MomentCurvature] = field(repr=False)  # "analytic" and "fem"
    lateral: dict[str, Array] = field(repr=False)  # "analytic" and "fem", if the case has a lateral load
    notes: tuple[str, ...]

    def tables(self) -> dict[str, list[dict[str, Any]]]:
        """The points of each diagram, as rows."""
        rows = {
            "interaction": [
                {"curve": name, "axial_kN": axial / KN, "moment_kNm": moment / KNM}
                for name, curve in self.curves.items()
                for axial, moment in curve.T.tolist()
            ],
            "moment_curvature": [
                {
                    "curve": name,
                    "axial_kN": self.axial / KN,
                    "curvature_per_m": 1000 * curvature,
                    "moment_kNm": moment / KNM,
                }
                for name, curve in self.moment_curvature.items()
                for curvature, moment in zip(curve.curvature.tolist(), curve.moment.tolist(), strict=True)
            ],
            "lateral_interaction": lateral_rows(self.lateral),
        }
        return {name: table for name, table in rows.items() if table}

    def to_dict(self) -> dict[str, Any]:
        peaks = {name: curve.peak_moment / KNM for name, curve in self.moment_curvature.items()}
        head = {
            "method": self.method,
            "squash_load_kN": self.squash_load / KN,
            "axial_kN": self.axial / KN,
            "peak_moment_kNm": peaks,
            "lateral_kN": self.case.demand / KN if self.case.lateral and self.case.demand is not None else None,
        }
        return heading(self) | head | self.tables()


def lateral_rows(curves: dict[str, Array]) -> list[dict[str, Any]]:
    return [
        {"curve": name, "axial_kN": n / KN, "lateral_kN": h / KN}
        for name, curve in curves.items()
        for n, h in curve.T.tolist()
    ]


def _capacities(variants: list[Case], method: str, notes: list[str], settings: fem.Settings = _MATCHED) -> Array:
    """NaN where there is no answer, with the reason added to `notes`."""
    if method == "sine":
        return analytic.capacities_kN(variants) * KN
    attempts = [attempt(variant, method, settings) for variant in variants]
    notes += [note for one in attempts if one.failure for note in one.notes]
    return np.array([one.solution.capacity if one.solution else np.nan for one in attempts])


def _solved(first: Array, second: Array) -> Array:
    return np.array([first, second])[:, np.isfinite(first + second)]


def lateral_curves(case: Case, notes: list[str], settings: fem.Settings = _MATCHED) -> dict[str, Array]:
    """The lateral capacity against the axial load that is held, from none to all that the column carries."""
    limit = _capacities([replace(case, lateral=None)], "general", notes)[0]
    curves = {}
    for name, method, shares in (("analytic", "general", np.arange(20) / 20), ("fem", "fem", np.arange(1, 10, 2) / 10)):
        loads = shares * limit if limit > 0 else np.zeros(0)
        curves[name] = _solved(
            loads, _capacities([replace(case, axial=load) for load in loads.tolist()], method, notes, settings)
        )
    if np.isfinite(limit):
        curves["analytic"] = np.column_stack([curves["analytic"], [limit, 0.0]])
    return curves


def _first_order_arm(case: Case) -> float:
    """The larger eccentricity; or, under a top that cannot turn, the arm that the tilt or the bow has at the ends."""
    if case.restraints.clamped_top:
        return case.tilt * case.length / 2 + case.bow * 2 / np.pi
    return max(case.end_eccentricities[::-1], key=abs)


def _with_arm(case: Case, arm: float) -> Case:
    """The member under axial load alone, at another first-order arm. Both ends keep their ratio."""
    case, own = replace(case, lateral=None, accidental=False), _first_order_arm(case)
    if case.restraints.clamped_top:
        return (
            replace(case, tilt=2 * arm / case.length) if case.restraints.sways else replace(case, bow=arm * np.pi / 2)
        )
    base, top = case.end_eccentricities
    if own and base != top:
        return replace(case, eccentricity=arm * top / own, base_eccentricity=arm * base / own)
    return replace(case, eccentricity=arm, base_eccentricity=None)


def interaction(case: Source, axial: float | str | None = None) -> Interaction:
    """The N-M diagrams of the section and of the slender member, and a moment-curvature curve.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        axial: For the moment-curvature curve, in kN or with its unit. By default `load.axial`, or 0.

    Returns:
        The curves, in N and N mm.

    Raises:
        CaseError: The input is wrong; the message names the key and the cure.
    """
    case = cases.load(case)
    notes = unused_keys.notes_of(case, unused_keys.of_capacity(case, "general"))
    if case.either_side:
        sides = case.sides()
        case = sides[
            int(np.nan_to_num(_capacities([replace(one, lateral=None) for one in sides], "general", [])).argmin())
        ]
    squash = analytic.section_squash_load(case)
    held = case.axial or 0.0 if axial is None else KN * quantity(axial, units.FORCE, "axial")
    squashed = axial is None and held >= squash
    if squashed:
        held = 0.0
        text = (
            f"load.axial exceeds the squash load, {squash / KN:.1f} kN, so the moment-curvature curve is for no load."
        )
        notes.append(remark(text, "load.axial"))
    own = _first_order_arm(case)
    side = -1 if own < 0 else 1
    sections = {"analytic": analytic.moment_curvature(case, held, side)}
    failures: list[str] = []
    try:
        sections["fem"] = fem.moment_curvature(case, held, side)
    except Unsolved as error:
        failures.append(failure(error))

    def member(offsets: Array, method: str) -> Array:
        loads = _capacities([_with_arm(case, offset) for offset in offsets.tolist()], method, failures)
        return _solved(loads, loads * offsets)

    method, depth = analytic.default_method(replace(case, lateral=None)), side * case.section.depth
    curves = {
        "section": np.array(analytic.section_curve(case, side)),
        "member": member(depth * np.append(0, np.geomspace(0.004, 30, 90 if method == "sine" else 48)), method),
        "fem": member(depth * np.array(_FE_ECCENTRICITIES), "fem"),
        "capacity": member(np.array([own]), method),
    }
    if case.axial is not None:
        curves["load"] = np.array([[case.axial], [case.axial * own]])
    capacity = float(curves["capacity"][0, 0]) if curves["capacity"].size else None
    notes += weight_warning(case, capacity)
    if capacity == 0:
        notes.append(warning("the member falls under its own weight, so its capacity is 0.", "concrete.unit_weight"))
    elif capacity is not None and (case.axial or 0.0) > capacity:
        notes.append(
            warning(f"the load lies outside the member's curve, which gives {capacity / KN:.1f} kN.", "load.axial")
        )
    if case.restraints.clamped_top:
        what = "tilt" if case.restraints.sways else "bow"
        notes.append(
            remark(f"Along the member's curve the {what} grows, and the moment is that which it gives at clamped ends.")
        )
    elif case.tilt or case.bow or case.unit_weight:
        notes.append(
            remark("The member's curve is of the load on the top and its eccentricity. All else comes on top of those.")
        )
    if not case.uniform:
        notes.append(remark("The section's curves are those of the section at the base."))
    if case.lateral:
        notes.append(
            remark("The N-M curves and the load on them leave the lateral load out; it has a diagram of its own.")
        )
    lateral = lateral_curves(case, failures) if case.lateral else {}
    status: Status = "unsolved" if failures else "overloaded" if squashed or capacity == 0 else "solved"
    return Interaction(
        case.name, status, case, method, squash, curves, held, sections, lateral, tuple(dict.fromkeys(notes + failures))
    )
