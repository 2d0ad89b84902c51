"""SP 63.13330.2018, 8.1: the factor η. The smaller end eccentricity is not used."""

from typing import Any

import numpy as np

from analytic.codes.method import CodeMethod, Demand, amplified, euler_load
from cases import Case
from cases.arrays import Array
from cases.design import Sp63
from cases.results.code import Step
from cases.units import KN

SLENDERNESS_LIMIT = 14.0  # 8.1.2
STRONGEST = 33.0  # MPa: Rb of class B60, above which the strains of 6.1.20 change
BAR_STRAIN = 0.025  # 6.2.14


def relative_eccentricity(eccentricity: float, depth: float) -> float:
    """δe, 8.1.15."""
    return min(max(eccentricity / depth, 0.15), 1.5)


def concrete_factor(sustained: float, relative: float) -> float:
    """kb, 8.1.15. With one load at one eccentricity, φl is 1 plus its sustained share."""
    return 0.15 / ((1 + sustained) * (0.3 + relative))


def critical_load(kb: float, concrete: float, steel: float, length: float) -> float:
    """Ncr, 8.1.15, from Eb Ic and Es Is."""
    return float(euler_load(kb * concrete + 0.7 * steel, length))


def face_strain(depths: Array, depth: float) -> Array:
    """8.1.30: less than 0.0035 where the whole section is compressed."""
    return 0.0035 - 0.0015 * np.maximum(1 - depth / depths, 0.0)


class Eta(CodeMethod):
    name, label, code = "sp63-eta", "Factor eta", "sp63"
    resistance_clause, resistance_rule = "8.1.20 to 8.1.30", "Mult, by the bilinear law"

    @classmethod
    def require_fit(cls, case: Case) -> None:
        super().require_fit(case)
        assert case.design
        if case.design.modulus is None:
            raise case.missing(f"the method {cls.name} needs Eb, so give it or a concrete.class", "concrete.modulus")
        if case.design.concrete_strength > STRONGEST:
            raise case.error(
                f"the method {cls.name} ends at class B60, whose Rb is {STRONGEST:g} MPa", "concrete.strength"
            )

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        assert isinstance(case.design, Sp63)
        self.design, self.modulus = case.design, case.require_modulus()
        self.e0 = self.e2 + self.imperfection  # 8.1.7: the member is statically determinate
        self.kb = concrete_factor(self.design.sustained, relative_eccentricity(self.e0, self.depth))
        self.critical = critical_load(
            self.kb, self.modulus * self.inertia, case.steel.modulus * self.steel_inertia, self.length
        )

    def section(self, depths: Array) -> tuple[Array, Array]:
        to_the_bar = np.maximum(self.depth / 2 - self.case.section.levels[0][0] - depths, 1e-9)
        curvature = np.minimum(face_strain(depths, self.depth) / depths, BAR_STRAIN / to_the_bar)
        return self.by_strains(self.case.concrete, curvature * depths, curvature)

    def demand(self, axial: Array) -> Demand:
        eta = amplified(1.0, axial, self.critical) if self.slenderness > SLENDERNESS_LIMIT else np.ones_like(axial)
        values = {
            "limit": SLENDERNESS_LIMIT,
            "imperfection_mm": self.imperfection,
            "kb": self.kb,
            "critical_kN": self.critical / KN,
            "magnifier": eta,
        }
        return Demand(axial * self.e0, eta * np.maximum(axial * self.e0, 1e-30), values)

    def remarks(self, capacity: float) -> tuple[dict[str, Any], list[str]]:
        text = (
            f"The factor eta takes a sustained share of {self.design.sustained:g}. The long-term load alone needs a "
            "check of its own, with sustained = 1 and gamma_b = 0.9."
        )
        return {}, [text]

    def steps(self, axial: float, found: dict[str, Any]) -> list[Step]:
        design, load, steel = self.design, f"{axial / KN:.6g} kN", self.case.steel
        relative, slender = relative_eccentricity(self.e0, self.depth), self.slenderness > SLENDERNESS_LIMIT
        return [
            Step(
                "6.1.12",
                "Concrete",
                "gamma_b Rb",
                f"{design.gamma_b:g} * {design.concrete_strength:g} MPa",
                self.case.concrete.strength,
                "MPa",
            ),
            self.imperfection_step(
                "8.1.7", "ea", "max(L / 600, h / 30, 10 mm)", f"L = {self.case.real_length:g} mm, h = {self.depth:g} mm"
            ),
            Step(
                "8.1.7",
                "First-order moment",
                "M = N e0 = N (e2 + ea)",
                f"{load} * ({self.e2:.5g} mm + {self.imperfection:.5g} mm)",
                found["first_order_kNm"],
                "kNm",
            ),
            Step(
                "8.1.15",
                "Relative eccentricity",
                "delta_e = e0 / h, from 0.15 to 1.5",
                f"min(max({self.e0:.5g} mm / {self.depth:g} mm, 0.15), 1.5)",
                relative,
            ),
            Step(
                "8.1.15",
                "Factor for the concrete",
                "kb = 0.15 / ((1 + sustained) (0.3 + delta_e))",
                f"0.15 / ((1 + {design.sustained:g}) * (0.3 + {relative:.4g}))",
                self.kb,
            ),
            Step(
                "8.1.15",
                "Critical load",
                "Ncr = pi^2 (kb Eb Ic + 0.7 Es Is) / l0^2",
                f"pi^2 * ({self.kb:.4g} * {self.modulus:g} MPa * {self.inertia:.5g} mm4 + 0.7 * {steel.modulus:g} MPa "
                f"* {self.steel_inertia:.5g} mm4) / ({self.length:g} mm)^2",
                found["critical_kN"],
                "kN",
            ),
            Step(
                "8.1.15",
                "Magnifier",
                "eta = 1 / (1 - N / Ncr), or 1 up to a lambda of 14",
                f"1 / (1 - {load} / {found['critical_kN']:.6g} kN)" if slender else "it is not slender",
                found["magnifier"],
            ),
            Step(
                "8.1.15",
                "Design moment",
                "eta M",
                f"{found['magnifier']:.4g} * {found['first_order_kNm']:.5g} kNm",
                found["design_kNm"],
                "kNm",
            ),
        ]
