"""EN 1992-1-1:2004, 5.8: the methods of nominal curvature and of nominal stiffness."""

import math
from typing import Any

import numpy as np

from analytic.codes.method import CodeMethod, Demand, amplified, euler_load
from cases import Case
from cases.arrays import Array
from cases.design import Eurocode2
from cases.results.code import Step
from cases.units import KN, KNM


def equivalent_eccentricity(e01: float, e02: float) -> float:
    """5.8.8.2, (5.32)."""
    return max(0.6 * e02 + 0.4 * e01, 0.4 * e02)


def limit_factors(creep: float, omega: float, e01: float, e02: float) -> tuple[float, float, float]:
    """A, B and C of 5.8.3.1. The ratio of the end moments includes the imperfection."""
    return 1 / (1 + 0.2 * creep), math.sqrt(1 + 2 * omega), 1.7 - (e01 / e02 if e02 else 1.0)


def slenderness_limit(factors: tuple[float, float, float], n: Array) -> Array:
    """5.8.3.1, (5.13N)."""
    return 20 * math.prod(factors) / np.sqrt(n)


def least_eccentricity(depth: float) -> float:
    """6.1(4)."""
    return max(depth / 30, 20.0)


def axial_factor(omega: float, n: Array) -> Array:
    """Kr, 5.8.8.3, (5.36)."""
    return np.clip((1 + omega - n) / (1 + omega - 0.4), 0.0, 1.0)


def creep_factor(fck: float, slenderness: float, creep: float) -> float:
    """Kφ, 5.8.8.3, (5.37)."""
    return max(1 + (0.35 + fck / 200 - slenderness / 150) * creep, 1.0)


def concrete_factor(fck: float, n: Array, slenderness: float, creep: float) -> Array:
    """Kc, 5.8.7.2, (5.22) to (5.24)."""
    return math.sqrt(fck / 20) * np.minimum(n * slenderness / 170, 0.2) / (1 + creep)


class _Eurocode(CodeMethod):
    code = "ec2"
    resistance_clause, resistance_rule = "6.1", "MRd, by the parabola-rectangle law"

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        assert isinstance(case.design, Eurocode2)
        self.design, self.law = case.design, case.design.section_law()
        self.omega = self.steel_area * case.steel.strength / (self.area * self.design.strength)
        self.e01, self.e02 = self.e1 + self.imperfection, self.e2 + self.imperfection
        self.equivalent = equivalent_eccentricity(self.e01, self.e02)
        self.factors = limit_factors(case.creep, self.omega, self.e01, self.e02)

    def section(self, depths: Array) -> tuple[Array, Array]:
        """6.1(5) and figure 6.1: a section that is wholly compressed turns about the strain εc2."""
        peak, ultimate = self.law.peak_strain, self.law.ultimate_strain
        pivot = (1 - peak / ultimate) * self.depth
        curvature = np.where(depths <= self.depth, ultimate / depths, peak / (np.maximum(depths, self.depth) - pivot))
        return self.by_strains(self.law, curvature * depths, curvature)

    def second_order(self, axial: Array, n: Array) -> tuple[Array, dict[str, Any]]:
        """The moment in the span, and the method's own values."""
        raise NotImplementedError

    def own_steps(self, axial: float, found: dict[str, Any]) -> list[Step]:
        raise NotImplementedError

    def demand(self, axial: Array) -> Demand:
        n = axial / (self.area * self.design.strength)
        limit, (span, own) = slenderness_limit(self.factors, n), self.second_order(axial, n)
        ends = axial * max(self.e02, least_eccentricity(self.depth))
        values = {
            "limit": limit,
            "imperfection_mm": self.imperfection,
            "equivalent_kNm": axial * self.equivalent / KNM,
            "span_kNm": span / KNM,
            "n": n,
            "omega": self.omega,
        }
        return Demand(axial * self.e02, np.maximum(np.where(self.slenderness < limit, 0.0, span), ends), values | own)

    def steps(self, axial: float, found: dict[str, Any]) -> list[Step]:
        case, design, load = self.case, self.design, f"{axial / KN:.6g} kN"
        concrete = f"({self.area:.6g} mm2 * {design.strength:.5g} MPa)"
        a, b, c = self.factors
        slender, first = self.slenderness >= found["limit"], found["first_order_kNm"]
        least, span = least_eccentricity(self.depth), f"{found['span_kNm']:.5g} kNm, " * slender
        return [
            Step(
                "3.1.6",
                "Concrete",
                "fcd = alpha_cc fck / gamma_c",
                f"{design.alpha_cc:g} * {design.concrete_strength:g} MPa / {design.gamma_c:g}",
                design.strength,
                "MPa",
            ),
            Step(
                "3.2.7",
                "Steel",
                "fyd = fyk / gamma_s",
                f"{design.steel_strength:.5g} MPa / {design.gamma_s:g}",
                case.steel.strength,
                "MPa",
            ),
            self.imperfection_step(
                "5.2",
                "ei",
                "theta_0 alpha_h l0 / 2",
                f"{design.theta_0:g} * {design.alpha_h(case.real_length):.4g} * {self.length:g} mm / 2",
            ),
            Step(
                "5.8.8.2",
                "Larger end moment",
                "M02 = N (e2 + ei)",
                f"{load} * ({self.e2:.5g} mm + {self.imperfection:.5g} mm)",
                first,
                "kNm",
            ),
            Step(
                "5.8.8.2",
                "Other end moment",
                "M01 = N (e1 + ei)",
                f"{load} * ({self.e1:.5g} mm + {self.imperfection:.5g} mm)",
                axial * self.e01 / KNM,
                "kNm",
            ),
            Step(
                "(5.32)",
                "Equivalent moment",
                "M0e = max(0.6 M02 + 0.4 M01, 0.4 M02)",
                f"M02 = {first:.5g} kNm, M01 = {axial * self.e01 / KNM:.5g} kNm",
                found["equivalent_kNm"],
                "kNm",
            ),
            Step("5.8.3.1", "Relative axial force", "n = N / (Ac fcd)", f"{load} / {concrete}", found["n"]),
            Step(
                "5.8.3.1",
                "Mechanical steel ratio",
                "omega = As fyd / (Ac fcd)",
                f"{self.steel_area:.5g} mm2 * {case.steel.strength:.5g} MPa / {concrete}",
                self.omega,
            ),
            Step("5.8.4", "Effective creep ratio", "phi_ef", "concrete.creep", case.creep),
            Step(
                "5.8.3.1",
                "Limit of slenderness",
                "20 A B C / sqrt(n), with A = 1 / (1 + 0.2 phi_ef), B = sqrt(1 + 2 omega), C = 1.7 - M01 / M02",
                f"20 * {a:.4g} * {b:.4g} * {c:.4g} / sqrt({found['n']:.4g})",
                found["limit"],
            ),
            *(self.own_steps(axial, found) if slender else []),
            Step(
                "6.1(4)",
                "Design moment" if slender else "Design moment, as lambda is below its limit",
                f"MEd = max({'M, ' * slender}M02, N max(h / 30, 20 mm))",
                f"max({span}{first:.5g} kNm, {load} * {least:.4g} mm)",
                found["design_kNm"],
                "kNm",
            ),
        ]


class NominalCurvature(_Eurocode):
    """5.8.8."""

    name, label = "ec2-curvature", "Nominal curvature"

    @property
    def effective_depth(self) -> float:
        """5.8.8.3(2), for every shape."""
        return self.depth / 2 + math.sqrt(self.steel_inertia / self.steel_area)

    @property
    def distribution(self) -> float:
        """c, 5.8.8.2(4): 8 under a constant first-order moment."""
        return self.design.c or (8.0 if math.isclose(self.e1, self.e2) else 10.0)

    def second_order(self, axial: Array, n: Array) -> tuple[Array, dict[str, Any]]:
        kr, kphi = (
            axial_factor(self.omega, n),
            creep_factor(self.design.concrete_strength, self.slenderness, self.case.creep),
        )
        curvature = kr * kphi * self.case.steel.yield_strain / (0.45 * self.effective_depth)  # (5.34)
        deflection = curvature * self.length**2 / self.distribution  # (5.33)
        values = {"Kr": kr, "Kphi": kphi, "d_mm": self.effective_depth, "e2_mm": deflection, "c": self.distribution}
        return axial * (self.equivalent + deflection), values

    def own_steps(self, axial: float, found: dict[str, Any]) -> list[Step]:
        steel, omega, fck = self.case.steel, f"{self.omega:.4g}", self.design.concrete_strength
        return [
            Step(
                "(5.36)",
                "Factor for the axial load",
                "Kr = min((1 + omega - n) / (1 + omega - 0.4), 1)",
                f"min((1 + {omega} - {found['n']:.4g}) / (1 + {omega} - 0.4), 1)",
                found["Kr"],
            ),
            Step(
                "(5.37)",
                "Factor for creep",
                "Kphi = max(1 + (0.35 + fck / 200 - lambda / 150) phi_ef, 1)",
                f"max(1 + (0.35 + {fck:g} / 200 - {self.slenderness:.4g} / 150) * {self.case.creep:g}, 1)",
                found["Kphi"],
            ),
            Step(
                "(5.35)",
                "Effective depth",
                "d = h / 2 + sqrt(Is / As)",
                f"{self.depth:g} mm / 2 + {self.effective_depth - self.depth / 2:.5g} mm",
                found["d_mm"],
                "mm",
            ),
            Step(
                "5.8.8.2",
                "Factor for the shape",
                "c",
                "as given" if self.design.c else "8 for equal end moments, else 10",
                found["c"],
            ),
            Step(
                "(5.33)",
                "Second-order deflection",
                "e_2 = Kr Kphi fyd / (Es 0.45 d) l0^2 / c",
                f"{found['Kr']:.4g} * {found['Kphi']:.4g} * {steel.strength:.5g} MPa / ({steel.modulus:g} MPa * 0.45 "
                f"* {found['d_mm']:.5g} mm) * ({self.length:g} mm)^2 / {found['c']:g}",
                found["e2_mm"],
                "mm",
            ),
            Step(
                "(5.31)",
                "Moment in the span",
                "M = M0e + N e_2",
                f"{found['equivalent_kNm']:.5g} kNm + {axial / KN:.6g} kN * {found['e2_mm']:.5g} mm",
                found["span_kNm"],
                "kNm",
            ),
        ]


class NominalStiffness(_Eurocode):
    """5.8.7."""

    name, label = "ec2-stiffness", "Nominal stiffness"

    @classmethod
    def require_fit(cls, case: Case) -> None:
        super().require_fit(case)
        if case.section.steel_ratio < 0.002:
            raise case.error(f"the method {cls.name} needs at least 0.2 % of steel; use ec2-curvature", "section.bars")

    def second_order(self, axial: Array, n: Array) -> tuple[Array, dict[str, Any]]:
        kc = concrete_factor(self.design.concrete_strength, n, self.slenderness, self.case.creep)
        stiffness = kc * self.design.modulus * self.inertia + self.case.steel.modulus * self.steel_inertia  # (5.21)
        critical = euler_load(stiffness, self.length)
        magnifier = 1 + amplified(math.pi**2 / self.design.c0 * axial / critical, axial, critical)  # (5.28)
        span = magnifier * np.maximum(axial * self.equivalent, 1e-30)
        return span, {"Kc": kc, "critical_kN": critical / KN, "magnifier": magnifier}

    def own_steps(self, axial: float, found: dict[str, Any]) -> list[Step]:
        design, steel = self.design, self.case.steel
        return [
            Step(
                "(5.20)",
                "Modulus",
                "Ecd = Ecm / gamma_cE",
                f"{design.mean_modulus:.0f} MPa / {design.gamma_ce:g}",
                design.modulus,
                "MPa",
            ),
            Step(
                "(5.22)",
                "Factor for the concrete",
                "Kc = sqrt(fck / 20) min(n lambda / 170, 0.2) / (1 + phi_ef)",
                f"sqrt({design.concrete_strength:g} / 20) * min({found['n']:.4g} * {self.slenderness:.4g} / 170, 0.2) "
                f"/ (1 + {self.case.creep:g})",
                found["Kc"],
            ),
            Step(
                "(5.21)",
                "Buckling load",
                "NB = pi^2 (Kc Ecd Ic + Es Is) / l0^2",
                f"pi^2 * ({found['Kc']:.4g} * {design.modulus:.0f} MPa * {self.inertia:.5g} mm4 + {steel.modulus:g} "
                f"MPa * {self.steel_inertia:.5g} mm4) / ({self.length:g} mm)^2",
                found["critical_kN"],
                "kN",
            ),
            Step(
                "(5.28)",
                "Magnifier",
                "1 + (pi^2 / c0) / (NB / N - 1)",
                f"1 + (pi^2 / {design.c0:g}) / ({found['critical_kN']:.6g} kN / {axial / KN:.6g} kN - 1)",
                found["magnifier"],
            ),
            Step(
                "(5.28)",
                "Moment in the span",
                "M = magnifier M0e",
                f"{found['magnifier']:.4g} * {found['equivalent_kNm']:.5g} kNm",
                found["span_kNm"],
                "kNm",
            ),
        ]
