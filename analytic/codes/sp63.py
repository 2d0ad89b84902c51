"""SP 63.13330.2018, 8.1: the factor η. The smaller end eccentricity is not used."""

from typing import Any

import numpy as np

from analytic.codes.calculation import Calculation
from analytic.codes.check import Check
from analytic.codes.member import Plane
from analytic.codes.method import CodeMethod
from analytic.codes.rules import Bending, Demand, Found, amplified, euler_load, magnified
from cases import Case
from cases.design import Sp63
from cases.notes import remark
from cases.results.code import Step
from cases.units import KN

SLENDERNESS_LIMIT = 14.0  # 8.1.2
STRONGEST = 33.0  # MPa: Rb of class B60, above which the strains of 6.1.20 change


def relative_eccentricity(eccentricity: Any, depth: float) -> Any:
    """δe, 8.1.15."""
    return np.clip(eccentricity / depth, 0.15, 1.5)


def concrete_factor(sustained: float, relative: Any) -> Any:
    """kb, 8.1.15. With one load at one eccentricity, φl is 1 plus its sustained share."""
    return 0.15 / ((1 + sustained) * (0.3 + relative))


def critical_load(kb: Any, concrete: float, steel: float, length: float) -> Any:
    """Ncr, 8.1.15, from Eb Ic and Es Is."""
    return euler_load(kb * concrete + 0.7 * steel, length)


class Eta(CodeMethod):
    name, label, code = "sp63-eta", "Factor eta", "sp63"
    resistance_clause, resistance_rule = "8.1.20 to 8.1.30", "Mult, by the bilinear law"
    perfect_span_rule = "eta N e2, with delta_e from e2 alone"

    @classmethod
    def require_fit(cls, case: Case) -> None:
        super().require_fit(case)
        assert case.design
        if case.design.modulus is None and not case.sections_only:
            raise case.missing(f"the method {cls.name} needs Eb, so give it or a concrete.class", "concrete.modulus")
        if case.design.concrete_strength > STRONGEST:
            raise case.error(
                f"the method {cls.name} ends at class B60, whose Rb is {STRONGEST:g} MPa", "concrete.strength"
            )

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        assert isinstance(case.design, Sp63)
        self.design = case.design

    def demand(self, plane: Plane, bending: Bending) -> Demand:
        # 8.1.7 adds the accidental eccentricity in a statically determinate member, as the isolated one is.
        e0 = np.array([bending.e2 + plane.imperfection, bending.e2])
        kb = concrete_factor(self.design.sustained, relative_eccentricity(e0, plane.depth))
        concrete, bars = self.case.require_modulus() * plane.inertia, self.case.steel.modulus * plane.steel_inertia
        critical = critical_load(kb, concrete, bars, plane.length)
        slender = np.full(len(bending.axial), plane.slenderness > SLENDERNESS_LIMIT)
        eta = np.where(slender, amplified(1.0, bending.axial, critical), 1.0)
        values = {
            "limit": SLENDERNESS_LIMIT,
            "imperfection_mm": plane.imperfection,
            "kb": kb[0],
            "critical_kN": critical[0] / KN,
            "magnifier": eta[0],
        }
        imperfect, perfect = magnified(eta, e0)
        return Demand(slender, e0[0], imperfect, perfect, values)

    def remarks(self, check: Check, calculation: Calculation, capacity: float) -> tuple[dict[str, Any], list[str]]:
        text = f"The factor eta takes a sustained share of {self.design.sustained:g}."
        if self.design.sustained < 1:
            text += " The long-term load alone needs a check of its own, with sustained = 1 and 0.9 times gamma_b."
        return {}, [remark(text)]

    def material_steps(self, squash_load: float) -> list[Step]:
        design = self.design
        source = "design.rsc" if design.rsc else f"Rs, but at most {design.DEFAULT_RSC_AT_MOST:g} MPa"
        return [
            Step(
                "6.1.12",
                "Concrete",
                "gamma_b Rb",
                f"{design.gamma_b:g} * {design.concrete_strength:g} MPa",
                self.case.concrete.strength,
                "MPa",
            ),
            Step("", "Bars in compression", "Rsc", source, design.compressive_strength, "MPa"),
        ]

    def steps(self, at: Found) -> list[Step]:
        design, load, steel = self.design, f"{at.axial / KN:.6g} kN", self.case.steel
        plane, found, slender, e0 = at.plane, at.values, at.slender, at.e2 + at.plane.imperfection
        relative, modulus = float(relative_eccentricity(e0, plane.depth)), self.case.require_modulus()
        return [
            self.imperfection_step(
                plane,
                "8.1.7",
                "ea",
                "max(L / 600, h / 30, 10 mm)",
                f"L = {self.case.real_length:g} mm, h = {plane.depth:g} mm",
            ),
            Step(
                "8.1.7",
                "First-order moment",
                "M = N e0 = N (e2 + ea)",
                f"{load} * ({at.e2:.5g} mm + {plane.imperfection:.5g} mm)",
                found["first_order_kNm"],
                "kNm",
            ),
            Step(
                "8.1.15",
                "Relative eccentricity",
                "delta_e = e0 / h, from 0.15 to 1.5",
                f"min(max({e0:.5g} mm / {plane.depth:g} mm, 0.15), 1.5)",
                relative,
            ),
            Step(
                "8.1.15",
                "Factor for the concrete",
                "kb = 0.15 / ((1 + sustained) (0.3 + delta_e))",
                f"0.15 / ((1 + {design.sustained:g}) * (0.3 + {relative:.4g}))",
                found["kb"],
            ),
            Step(
                "8.1.15",
                "Critical load",
                "Ncr = pi^2 (kb Eb Ic + 0.7 Es Is) / l0^2",
                f"pi^2 * ({found['kb']:.4g} * {modulus:g} MPa * {plane.inertia:.5g} mm4 + 0.7 * {steel.modulus:g} MPa "
                f"* {plane.steel_inertia:.5g} mm4) / ({plane.length:g} mm)^2",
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
