"""Interaction diagrams: what a section and a slender member carry over the range of eccentricities or axial loads."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

import analytic
import cases
import fem
from analytic.section.surface import tension_curve
from cases import Case, Segment, Unsolved, units
from cases.arrays import Array
from cases.files.sources import Source
from cases.notes import failure, key_of, of_kind, remark, warning
from cases.results.section import MomentCurvature
from cases.tabular import Rows, Tabular
from cases.units import KN, KNM
from compare.checks.outcomes import compare_case, states_a_load
from compare.checks.words import on_the_inputs, weight_warning
from compare.core.arguments import quantity
from compare.core.comparison import Outcome, critical_section
from compare.core.solving import Options, attempt
from compare.core.verdict import Status, heading
from compare.studies import code_curves, stated_load
from compare.studies.contours import moment_contours
from compare.studies.other_loads import capacities, first_order_arm, solved, with_arms

_FE_ECCENTRICITIES = (0.02, 0.08, 0.2, 0.4, 0.8, 2.0)  # of the depth
_MATCHED = fem.Settings()
_OF_THE_ARM = "load.arm"  # the key of the notes on what the member's moment is
_WITH_THE_LATERAL_LOAD = (
    "The moment of the load and of the member's curve is the largest first-order one, of the axial load, the lateral "
    "load and the imperfection together. Along that curve, the lateral load is at its capacity."
)


@dataclass(frozen=True, eq=False)
class Interaction(Tabular):
    """Each curve is a pair of arrays: axial forces in N, and moments in N mm or lateral capacities in N.

    The member's moment is the first-order one, the axial load times its eccentricity.
    """

    name: str
    status: Status
    case: Case = field(repr=False)
    method: str
    squash_load: float
    curves: dict[str, Array] = field(repr=False)  # see `_curves`, and `code_curves` under a design code
    axial: float  # of the moment-curvature curves
    moment_curvature: dict[str, MomentCurvature] = field(repr=False)  # "analytic" and "fem"
    lateral: dict[str, Array] = field(repr=False)  # "analytic" and "fem", if the case has a lateral load
    notes: tuple[str, ...]
    # In two planes, the moments about x and about y under `axial`: "section", "member", "fem" and perhaps "load".
    contours: dict[str, Array] = field(default_factory=dict, repr=False)

    deviation_percent: float | None = None  # the largest, of an FE point from the member's curve
    verdict: Outcome | None = field(default=None, repr=False)  # on the stated load, by all the checks

    @property
    def carries(self) -> bool | None:
        """None if no load is stated, or if it could not be checked."""
        return self.verdict.carries if self.verdict else None

    @property
    def load_outside(self) -> bool:
        if self.carries is not None:
            return not self.carries
        capacity = self.curves["capacity"]
        return bool(capacity.size and (self.case.axial or 0.0) > capacity[0, 0])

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
            "contour": [
                {"curve": name, "axial_kN": self.axial / KN, "moment_kNm": about_x, "moment_y_kNm": about_y}
                for name, curve in self.contours.items()
                for about_x, about_y in (curve.T / KNM).tolist()
            ],
        }
        return {name: table for name, table in rows.items() if table}

    def to_rows(self) -> Rows:
        """The points of every diagram, with the name of each under `diagram`."""
        return [{"diagram": name} | row for name, rows in self.tables().items() for row in rows]

    def to_dict(self) -> dict[str, Any]:
        peaks = {name: curve.peak_moment / KNM for name, curve in self.moment_curvature.items()}
        head = {
            "method": self.method,
            "squash_load_kN": self.squash_load / KN,
            "axial_kN": self.axial / KN,
            "peak_moment_kNm": peaks,
            "lateral_kN": self.case.demand / KN if self.case.lateral and self.case.demand is not None else None,
            "carries": self.carries,
            "utilisation": self.verdict and self.verdict.utilisation,
            "capacity_to_use_kN": self.verdict and self.verdict.capacity_to_use_kN,
            "governing_check": self.verdict and self.verdict.governing_check,
        }
        return heading(self) | head | self.tables()


def lateral_rows(curves: dict[str, Array]) -> list[dict[str, Any]]:
    return [
        {"curve": name, "axial_kN": n / KN, "lateral_kN": h / KN}
        for name, curve in curves.items()
        for n, h in curve.T.tolist()
    ]


def lateral_curves(case: Case, notes: list[str], settings: fem.Settings = _MATCHED) -> dict[str, Array]:
    """The lateral capacity against the axial load that is held, from none to all that the column carries."""
    limit = capacities([replace(case, lateral=None)], "general", notes)[0]
    curves = {}
    for name, method, shares in (("analytic", "general", np.arange(20) / 20), ("fem", "fem", np.arange(1, 10, 2) / 10)):
        loads = shares * limit if limit > 0 else np.zeros(0)
        curves[name] = solved(
            loads, capacities([replace(case, axial=load) for load in loads.tolist()], method, notes, settings)
        )
    if np.isfinite(limit):
        curves["analytic"] = np.column_stack([curves["analytic"], [limit, 0.0]])
    return curves


def _section_curve(case: Case, side: int, failures: list[str]) -> Array:
    if not case.two_planes:
        return np.array(analytic.section_curve(case, side))
    stub = replace(
        case, segments=(Segment(case.section.depth / 100, case.section),), support="cantilever", base_stiffness=None,
        tilt=0.0, bow=0.0, unit_weight=0.0, eccentricity_x=first_order_arm(case, 1), base_eccentricity_x=None,
        design=None, top_stiffness=None, effective_length_factor=None, effective_length_factor_x=None,
    )  # fmt: skip
    return _member_curve(
        stub, side * np.concatenate([[0], np.geomspace(0.01, 3, 30), [5, 10, 30, 300]]), "general", failures
    )


def _member_curve(case: Case, depths: Array, method: str, failures: list[str]) -> Array:
    offsets = depths * case.section.depth
    loads = capacities([with_arms(case, offset) for offset in offsets.tolist()], method, failures)
    return solved(loads, loads * offsets)


def _governing_section(case: Case, notes: list[str]) -> Case:
    """A uniform member of the section that is most strained at the capacity."""
    if case.uniform:
        return case
    found = attempt(case, "general", _MATCHED).solution
    height, section = (found.critical_height, critical_section(case, found)) if found else (0.0, case.section)
    notes.append(remark(f"The section's curves are those of the section that governs, at a height of {height:.0f} mm."))
    return replace(case, segments=(Segment(case.length, section),))


def _curves(case: Case, critical: Case, method: str, failures: list[str]) -> dict[str, Array]:
    """The plain names are of the side that the case's own load bends, and those with "opposite" of the other."""
    own = first_order_arm(case)
    side = -1 if own < 0 else 1
    arms = side * np.append(0, np.geomspace(0.004, 30, 90 if method == "sine" else 30 if case.two_planes else 48))
    curves = {
        "section": _section_curve(critical, side, failures),
        "member": _member_curve(case, arms, method, failures),
        "fem": _member_curve(case, side * np.array(_FE_ECCENTRICITIES), "fem", failures),
        "capacity": _member_curve(case, np.array([own / case.section.depth]), method, failures),
    }
    if case.axial is not None:
        curves["load"] = np.array([[case.axial], [case.axial * own]])
    if case.symmetric:
        curves |= {f"{name}_opposite": curves[name] * [[1], [-1]] for name in ("section", "member")}
    else:
        curves["section_opposite"] = _section_curve(critical, -side, failures)
        if not case.restraints.clamped_top:  # there a tilt or a bow is the arm, and it has no side
            curves["member_opposite"] = _member_curve(case, -arms, method, failures)
    if critical.section.shape.mirrors[0]:
        curves["section_tension"] = tension_curve(critical)
    return curves


def _pulling_load(case: Case, notes: list[str]) -> dict[str, Array]:
    """The forces at the two ends, for a case in tension or without axial load."""
    text = "The member is not compressed, so the curves leave its stated load and moments out."
    if case.two_planes:
        notes.append(remark(f"{text} With moments in two planes it has no place on them; see `piercheck compare`."))
        return {}
    notes.append(remark(f"{text} The forces at its ends are drawn, and must lie within the curve of the section."))
    return {"load": np.array(list(case.end_loads().values())).T[:2]}


def interaction(case: Source, axial: float | str | None = None) -> Interaction:
    """The N-M diagrams of the section and of the slender member, and a moment-curvature curve.

    A case in two planes also gets the contours of its two moments.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        axial: For the moment-curvature curve and the contours, in kN or with its unit. By default `load.axial`, or 0.

    Returns:
        The curves, in N and N mm.

    Raises:
        CaseError: The input is wrong; the message names the key and the cure.
    """
    stated = case = cases.load(case)
    notes = on_the_inputs(case, ["general"], _MATCHED)
    if stated.in_tension:
        case = replace(case, axial=0.0 if case.lateral else None, entered=None)
    if case.either_side:
        sides = case.sides()
        case = sides[
            int(np.nan_to_num(capacities([replace(one, lateral=None) for one in sides], "general", [])).argmin())
        ]
    critical = _governing_section(case, notes)
    squash = analytic.section_squash_load(critical)
    held = case.axial or 0.0 if axial is None else KN * quantity(axial, units.FORCE, "axial")
    squashed = axial is None and held >= squash
    if squashed:
        held = 0.0
        text = (
            f"load.axial exceeds the squash load, {squash / KN:.1f} kN, so the moment-curvature curve is for no load."
        )
        notes.append(remark(text, "load.axial"))
    side = -1 if first_order_arm(case) < 0 else 1
    sections = {"analytic": analytic.moment_curvature(critical, held, side)}
    failures: list[str] = []
    try:
        sections["fem"] = fem.moment_curvature(critical, held, side)
    except Unsolved as error:
        failures.append(failure(error))

    method = analytic.default_method(replace(case, lateral=None))
    curves = _curves(case, critical, method, failures)
    contours = {}
    if case.two_planes:
        contours = moment_contours(stated_load.weakest_side(case), critical, held, notes, failures)
    if stated.in_tension:
        curves.pop("load", None)
        curves |= _pulling_load(stated, notes)
    if case.design:
        curves |= code_curves.axial_and_moment(stated if stated.in_tension else case, case, critical, side, notes)
        contours |= code_curves.both_moments(case, critical, held) if case.two_planes else {}
        text = (
            f"The code's curves have the factors of {case.design.title}. A method's curve is of the load on the top "
            "and its eccentricity. Its design forces have the imperfection and the second order in them, and must lie "
            "within the code's curve of the section."
        )
        notes.append(remark(text))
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
            remark(
                f"Along the member's curve the {what} grows, and the moment is that which it gives at clamped ends.",
                _OF_THE_ARM,
            )
        )
    elif case.tilt or case.bow or case.unit_weight or any(case.imperfections):
        notes.append(
            remark(
                "The member's curve is of the load on the top and its eccentricity. All else comes on top of those.",
                _OF_THE_ARM,
            )
        )
    if case.lateral and stated.demand is None:
        notes.append(remark("The lateral load has no size, so the N-M curves leave it out; it has its own diagram."))
    loads, moments = curves["fem"][:, curves["fem"][0] > 0]
    exact = capacities([with_arms(case, arm) for arm in (moments / loads).tolist()], method, failures)
    deviation = max((100 * (loads / exact - 1))[exact > 0].tolist(), key=abs, default=None)
    lateral = lateral_curves(case, failures) if case.lateral else {}
    verdict = compare_case(stated, Options()) if states_a_load(stated) else None
    if verdict:
        notes += of_kind(verdict.notes, "warning", "unsolved")
        lateral = stated_load.with_all_checks(lateral, verdict)
    if lateral and stated.demand is not None and lateral["analytic"].size:
        curves.pop("member_opposite", None)
        curves |= stated_load.under_a_lateral_load(stated if stated.in_tension else case, case, lateral, side)
        if "load" in contours:
            contours["load"] = np.array([stated_load.largest_first_order(case, stated.demand)]).T
        notes = [note for note in notes if key_of(note) != _OF_THE_ARM] + [remark(_WITH_THE_LATERAL_LOAD)]
    elif verdict and verdict.at_load and case.restraints.clamped_top and "load" in curves and not stated.in_tension:
        curves["load"][1] = verdict.at_load.leading.first_order  # with any moment at the clamps
    overloaded = squashed or capacity == 0 or (verdict and verdict.carries is False)
    status: Status = "unsolved" if failures else "overloaded" if overloaded else "solved"
    return Interaction(
        case.name,
        status,
        stated if stated.in_tension else case,
        method,
        squash,
        curves,
        held,
        sections,
        lateral,
        tuple(dict.fromkeys(notes + failures)),
        contours,
        deviation,
        verdict,
    )
