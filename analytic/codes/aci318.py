"""ACI 318-19, metric: the moment magnifier. A cantilever is a storey of one column, whose whole moment sways."""

from typing import Any

import numpy as np

from analytic.codes.method import CodeMethod, Demand, amplified, euler_load
from cases import Case
from cases.arrays import Array, Mask
from cases.design import Aci318
from cases.results.code import Step
from cases.units import KN, KNM

FACE_STRAIN = 0.003  # 22.2.2.1
LARGEST_MAGNIFIER = 1.4  # 6.2.5.3


def block_factor(fc: float) -> float:
    """β1, 22.2.2.4.3."""
    return 0.65 if fc >= 55 else min(0.85 - 0.05 * (fc - 28) / 7, 0.85)


def reduction_factor(tension: Array, yield_strain: float, spiral: bool) -> Array:
    """φ, 21.2.2, by the strain of the outermost bar."""
    return np.interp(tension, [yield_strain, yield_strain + 0.003], [0.75 if spiral else 0.65, 0.9])


def greatest_load(fc: float, fy: float, area: float, steel_area: float, spiral: bool) -> float:
    """22.4.2."""
    return (0.75 * 0.85 if spiral else 0.65 * 0.80) * (0.85 * fc * (area - steel_area) + min(fy, 550) * steel_area)


def slenderness_limit(ratio: float) -> float:
    """6.2.5.1. `ratio` is e1 / e2, positive in single curvature."""
    return min(34 - 12 * ratio, 40.0)


def least_eccentricity(depth: float) -> float:
    """6.6.4.5.4."""
    return 15 + 0.03 * depth


def moment_factor(ratio: float) -> float:
    """Cm, 6.6.4.5.3."""
    return 0.6 + 0.4 * ratio


def stiffness(design: Aci318, inertia: float, steel: float) -> float:
    """6.6.4.4.4 (a) or (b). `steel` is Es Is."""
    concrete = design.modulus * inertia
    return (0.4 * concrete if design.stiffness == "a" else 0.2 * concrete + steel) / (1 + design.sustained)


class MomentMagnifier(CodeMethod):
    name, label, code = "aci-magnifier", "Moment magnifier", "aci318"
    resistance_clause, resistance_rule = "22.2, 21.2.2", "phi Mn where phi Pn = N, by the stress block on the net area"

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        assert isinstance(case.design, Aci318)
        self.design = case.design
        self.e1, self.e2 = self.e1 + self.imperfection, self.e2 + self.imperfection
        self.ratio = self.e1 / self.e2 if self.e2 else 1.0
        self.slender = self.slenderness > slenderness_limit(self.ratio)
        self.least = least_eccentricity(self.depth)
        self.cm = 1.0 if self.e2 < self.least else moment_factor(self.ratio)
        self.critical = euler_load(
            stiffness(self.design, self.inertia, case.steel.modulus * self.steel_inertia), self.length
        )

    def section(self, depths: Array) -> tuple[Array, Array]:
        section, steel, stress = self.case.section, self.case.steel, 0.85 * self.design.concrete_strength
        (levels, areas), top = section.levels, self.depth / 2
        edge = top - block_factor(self.design.concrete_strength) * depths
        y, area = section.shape.quadrature(np.array([edge, 0 * edge + top]))
        strains = FACE_STRAIN * (1 - (top - levels) / depths[:, None])
        bars = (steel.stress(strains) - stress * (levels > edge[:, None])) * areas
        phi = reduction_factor(-strains[:, 0], steel.yield_strain, self.design.spiral)
        force = stress * area.sum(axis=(0, 1)) + bars.sum(axis=1)
        return phi * force, phi * (stress * (area * y).sum(axis=(0, 1)) + bars @ levels)

    def squash_load(self) -> float:
        design = self.design
        return greatest_load(design.concrete_strength, design.steel_strength, self.area, self.steel_area, design.spiral)

    def demand(self, axial: Array) -> Demand:
        first_order, magnifier = axial * self.e2, np.ones_like(axial)
        if self.slender:
            first_order = axial * max(self.e2, self.least)
            magnifier = np.maximum(amplified(self.cm, axial, 0.75 * self.critical), 1.0)  # 6.6.4.5.2
        values = {
            "limit": slenderness_limit(self.ratio),
            "Cm": self.cm,
            "minimum_kNm": axial * self.least / KNM,
            "critical_kN": self.critical / KN,
            "magnifier": magnifier,
        }
        return Demand(first_order, magnifier * first_order, values)

    def forbids(self, demand: Demand) -> Mask:
        return np.asarray(demand.values["magnifier"] > LARGEST_MAGNIFIER)

    def remarks(self, capacity: float) -> tuple[dict[str, Any], list[str]]:
        design, uncapped = self.design, self.capacity(super().forbids)
        ties = "a spiral" if design.spiral else "ties"
        notes = [
            f"The magnifier takes a sustained share of {design.sustained:g}, {ties}, and stiffness "
            f"({design.stiffness})."
        ]
        if uncapped > 1.0001 * capacity:
            notes.append(f"The limit of 1.4 on the magnifier, 6.2.5.3, governs. Without it: {uncapped / KN:.1f} kN.")
        return {"uncapped_kN": uncapped / KN}, notes

    def steps(self, axial: float, found: dict[str, Any]) -> list[Step]:
        design, load, steel = self.design, f"{axial / KN:.6g} kN", self.case.steel
        fc, ends = design.concrete_strength, f"{self.e1:.5g} mm / {self.e2:.5g} mm" if self.e2 else "1"
        factors = "0.75 * 0.85" if design.spiral else "0.65 * 0.80"
        steps = [self.imperfection_step("", "added to e1 and e2", "", "")] if self.imperfection else []
        steps += [
            Step(
                "22.4.2",
                "Greatest load",
                f"{factors} (0.85 f'c (Ac - As) + min(fy, 550 MPa) As)",
                f"{factors} * (0.85 * {fc:.5g} MPa * {self.area - self.steel_area:.6g} mm2 + "
                f"{min(steel.strength, 550):.5g} MPa * {self.steel_area:.5g} mm2)",
                found["squash_kN"],
                "kN",
            ),
            Step(
                "22.2.2.4",
                "Depth of the stress block",
                "beta1 = 0.85 - 0.05 (f'c - 28) / 7, from 0.65 to 0.85",
                f"f'c = {fc:.5g} MPa",
                block_factor(fc),
            ),
            Step(
                "6.2.5.1",
                "Limit of slenderness",
                "min(34 - 12 e1 / e2, 40)",
                f"min(34 - 12 * {ends}, 40)",
                found["limit"],
            ),
        ]
        if not self.slender:
            name = "Design moment, as lambda is within its limit"
            return [
                *steps,
                Step("6.2.5.1", name, "Mc = N e2", f"{load} * {self.e2:.5g} mm", found["design_kNm"], "kNm"),
            ]
        concrete = f"{design.modulus:.0f} MPa * {self.inertia:.5g} mm4"
        formula, numbers = (
            ("0.4 Ec Ic", f"0.4 * {concrete}")
            if design.stiffness == "a"
            else ("(0.2 Ec Ic + Es Is)", f"(0.2 * {concrete} + {steel.modulus:g} MPa * {self.steel_inertia:.5g} mm4)")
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
                f"pi^2 * {numbers} / (1 + {design.sustained:g}) / ({self.length:g} mm)^2",
                found["critical_kN"],
                "kN",
            ),
            Step(
                "6.6.4.5.4",
                "First-order moment",
                "M2 = N max(e2, 15 mm + 0.03 h)",
                f"{load} * max({self.e2:.5g} mm, {self.least:.4g} mm)",
                found["first_order_kNm"],
                "kNm",
            ),
            Step(
                "6.6.4.5.3",
                "Moment factor",
                "Cm = 0.6 + 0.4 e1 / e2, or 1 if the minimum governs",
                "it governs" if self.e2 < self.least else f"0.6 + 0.4 * {ends}",
                self.cm,
            ),
            Step(
                "6.6.4.5.2",
                "Magnifier, which may not exceed 1.4",
                "delta = max(Cm / (1 - N / (0.75 Pc)), 1)",
                f"max({self.cm:.4g} / (1 - {load} / (0.75 * {found['critical_kN']:.6g} kN)), 1)",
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
