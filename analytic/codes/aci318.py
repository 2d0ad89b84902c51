"""ACI 318, metric: the moment magnifier. A member that sways is a storey of one column, whose whole moment sways."""

from typing import Any

import numpy as np

from analytic.codes.calculation import Calculation
from analytic.codes.check import Check
from analytic.codes.member import Plane
from analytic.codes.method import CodeMethod
from analytic.codes.rules import Bending, Demand, Found, amplified, end_ratio, euler_load, magnified
from analytic.codes.section_rules import block_factor
from cases import Case
from cases.arrays import Array
from cases.design import Aci318
from cases.notes import remark
from cases.results.code import Step
from cases.units import KN, KNM

LARGEST_MAGNIFIER = 1.4  # 6.2.5.3
# mm. Below this the end moments count as none, or the noise of a frame analysis could make a slender column short.
NO_MOMENT = 1.0


def slenderness_limit(ratio: Array) -> Array:
    """6.2.5.1. `ratio` is e1 / e2, positive in single curvature."""
    return np.minimum(34 - 12 * ratio, 40.0)


def least_eccentricity(depth: float) -> float:
    """6.6.4.5.4."""
    return 15 + 0.03 * depth


def moment_factor(ratio: Array) -> Array:
    """Cm, 6.6.4.5.3."""
    return 0.6 + 0.4 * ratio


def stiffness(design: Aci318, inertia: float, steel: float) -> float:
    """6.6.4.4.4 (a) or (b). `steel` is Es Is."""
    concrete = design.modulus * inertia
    return (0.4 * concrete if design.stiffness == "a" else 0.2 * concrete + steel) / (1 + design.sustained)


class MomentMagnifier(CodeMethod):
    name, label, code = "aci-magnifier", "Moment magnifier", "aci318"
    resistance_clause, resistance_rule = "22.2, 21.2.2", "phi Mn where phi Pn = N, by the stress block on the net area"
    perfect_span_rule = "delta N e2, with no least moment, and Cm from the real ends"

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        assert isinstance(case.design, Aci318)
        self.design = case.design

    def demand(self, plane: Plane, bending: Bending) -> Demand:
        axial, e1, e2 = bending.axial, bending.e1 + plane.imperfection, bending.e2 + plane.imperfection
        ratio, least = np.where(e2 < NO_MOMENT, 1.0, end_ratio(e1, e2)), least_eccentricity(plane.depth)
        slender = plane.slenderness > slenderness_limit(ratio)
        bars = self.case.steel.modulus * plane.steel_inertia
        critical = euler_load(stiffness(self.design, plane.inertia, bars), plane.length)
        cm = np.array(
            [np.where(e2 < least, 1.0, moment_factor(ratio)), moment_factor(end_ratio(bending.e1, bending.e2))]
        )
        magnifier, if_perfect = np.where(
            slender, np.maximum(amplified(cm, axial, 0.75 * critical), 1.0), 1.0
        )  # 6.6.4.5.2
        first_order = np.where(slender, np.maximum(e2, least), e2)
        values = {
            "limit": slenderness_limit(ratio),
            "Cm": cm[0],
            "minimum_kNm": axial * least / KNM,
            "critical_kN": critical / KN,
            "magnifier": magnifier,
        }
        spans = magnified(magnifier, first_order), magnified(if_perfect, bending.e2)
        return Demand(slender, first_order, *spans, values, magnifier > LARGEST_MAGNIFIER)

    def remarks(self, check: Check, calculation: Calculation, capacity: float) -> tuple[dict[str, Any], list[str]]:
        design, capped = self.design, check.trial(np.array([max(1.00001 * capacity, 1e-9)])).forbidden[0]
        uncapped = check.capacity(obey_limits=False) if capped else capacity
        ties = "a spiral" if design.has_spiral(self.case.section) else "ties"
        texts = [
            f"The magnifier takes a sustained share of {design.sustained:g}, {ties}, and stiffness "
            f"({design.stiffness})."
        ]
        if uncapped > 1.0001 * capacity:
            texts.append(f"The limit of 1.4 on the magnifier, 6.2.5.3, governs. Without it: {uncapped / KN:.1f} kN.")
        return {"uncapped_kN": uncapped / KN}, list(map(remark, texts))

    def material_steps(self, squash_load: float) -> list[Step]:
        fc, steel = self.design.concrete_strength, self.case.steel
        factors = "0.75 * 0.85" if self.design.has_spiral(self.case.section) else "0.65 * 0.80"
        return [
            Step(
                "22.4.2",
                "Greatest load",
                f"{factors} (0.85 f'c (Ac - As) + min(fy, 550 MPa) As)",
                f"{factors} * (0.85 * {fc:.5g} MPa * {self.area - self.steel_area:.6g} mm2 + "
                f"{min(steel.strength, 550):.5g} MPa * {self.steel_area:.5g} mm2)",
                squash_load / KN,
                "kN",
            ),
            Step(
                "22.2.2.4",
                "Depth of the stress block",
                "beta1 = 0.85 - 0.05 (f'c - 28) / 7, from 0.65 to 0.85",
                f"f'c = {fc:.5g} MPa",
                block_factor(fc),
            ),
        ]

    def steps(self, at: Found) -> list[Step]:
        design, load, steel = self.design, f"{at.axial / KN:.6g} kN", self.case.steel
        plane, found, fc = at.plane, at.values, design.concrete_strength
        e1, e2, least = at.e1 + plane.imperfection, at.e2 + plane.imperfection, least_eccentricity(plane.depth)
        ends = f"{e1:.5g} mm / {e2:.5g} mm" if e2 >= NO_MOMENT else "1"
        steps = [self.imperfection_step(plane, "", "added to e1 and e2", "", "")] if plane.imperfection else []
        steps += [
            Step(
                "6.2.5.1",
                "Limit of slenderness",
                "min(34 - 12 e1 / e2, 40)",
                f"min(34 - 12 * {ends}, 40)",
                found["limit"],
            ),
        ]
        if not at.slender:
            name = "Design moment, as lambda is within its limit"
            return [
                *steps,
                Step("6.2.5.1", name, "Mc = N e2", f"{load} * {e2:.5g} mm", found["design_kNm"], "kNm"),
            ]
        concrete = f"{design.modulus:.0f} MPa * {plane.inertia:.5g} mm4"
        formula, numbers = (
            ("0.4 Ec Ic", f"0.4 * {concrete}")
            if design.stiffness == "a"
            else ("(0.2 Ec Ic + Es Is)", f"(0.2 * {concrete} + {steel.modulus:g} MPa * {plane.steel_inertia:.5g} mm4)")
        )
        return [
            *steps,
            Step(
                "19.2.2.1",
                "Modulus",
                "Ec = 4700 sqrt(f'c), or as given",
                "as given" if design.stated_modulus else f"4700 * sqrt({fc:.5g})",
                design.modulus,
                "MPa",
            ),
            Step(
                "6.6.4.4",
                "Critical load",
                f"Pc = pi^2 {formula} / (1 + beta_dns) / l0^2",
                f"pi^2 * {numbers} / (1 + {design.sustained:g}) / ({plane.length:g} mm)^2",
                found["critical_kN"],
                "kN",
            ),
            Step(
                "6.6.4.5.4",
                "First-order moment",
                "M2 = N max(e2, 15 mm + 0.03 h)",
                f"{load} * max({e2:.5g} mm, {least:.4g} mm)",
                found["first_order_kNm"],
                "kNm",
            ),
            Step(
                "6.6.4.5.3",
                "Moment factor",
                "Cm = 0.6 + 0.4 e1 / e2, or 1 if the minimum governs",
                "it governs" if e2 < least else f"0.6 + 0.4 * {ends}",
                found["Cm"],
            ),
            Step(
                "6.6.4.5.2",
                "Magnifier, which may not exceed 1.4",
                "delta = max(Cm / (1 - N / (0.75 Pc)), 1)",
                f"max({found['Cm']:.4g} / (1 - {load} / (0.75 * {found['critical_kN']:.6g} kN)), 1)",
                found["magnifier"],
            ),
            Step(
                "6.6.4.5.1",
                "Design moment",
                "Mc = delta M2",
                f"{found['magnifier']:.4g} * {found['first_order_kNm']:.5g} kNm",
                found["design_kNm"],
                "kNm",
            ),
        ]
