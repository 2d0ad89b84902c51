"""EN 1992-1-1:2004, 5.8: the methods of nominal curvature and of nominal stiffness."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from analytic.codes.calculation import Calculation
from analytic.codes.check import Check
from analytic.codes.member import Plane
from analytic.codes.method import IN_BOTH, IN_Y, CodeMethod
from analytic.codes.rules import Bending, Demand, Found, amplified, end_ratio, euler_load, magnified
from cases import Box, Case, Circle, Rectangle
from cases.arrays import Array
from cases.design import Eurocode2
from cases.notes import warning
from cases.results.code import Step
from cases.units import KN, KNM


def equivalent_eccentricity(e01: Any, e02: Any) -> Any:
    """5.8.8.2, (5.32)."""
    return np.maximum(0.6 * e02 + 0.4 * e01, 0.4 * e02)


def limit_factors(creep: float, omega: float, ratio: Any) -> tuple[float, float, Any]:
    """A, B and C of 5.8.3.1. The `ratio` of the end moments includes the imperfection."""
    return 1 / (1 + 0.2 * creep), math.sqrt(1 + 2 * omega), 1.7 - ratio


def slenderness_limit(factors: tuple[float, float, Any], n: Array) -> Array:
    """5.8.3.1, (5.13N)."""
    return np.asarray(20 * math.prod(factors) / np.sqrt(n))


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


def may_be_checked_apart(planes: Sequence[Plane], pairs: Sequence[Array]) -> bool:
    """5.8.9(3), (5.38a) and (5.38b). Each of `pairs` holds the moments in y and in x."""
    lower, higher = sorted(plane.slenderness for plane in planes)
    relative = np.sort(np.array(pairs) / [plane.radius for plane in planes])
    return bool(higher <= 2 * lower and (relative[:, 0] <= 0.2 * relative[:, 1]).all())


class _Eurocode(CodeMethod):
    code = "ec2"
    resistance_clause, resistance_rule = "6.1", "MRd, by the parabola-rectangle law"
    perfect_span_rule = "M, or M0e if it is not slender, with no ei in M0e"

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        assert isinstance(case.design, Eurocode2)
        self.design = case.design
        self.omega = self.steel_area * case.steel.strength / (self.area * self.design.strength)

    def second_order(self, plane: Plane, n: Array, ratio: Array, equivalent: Array) -> tuple[Array, dict[str, Any]]:
        """The eccentricity in the span for each row of `equivalent` ones, and the method's own values."""
        raise NotImplementedError

    def own_steps(self, at: Found) -> list[Step]:
        raise NotImplementedError

    def imperfect_end(self, plane: Plane, eccentricity: Array) -> Array:
        return np.maximum(eccentricity + plane.imperfection, least_eccentricity(plane.depth))

    def demand(self, plane: Plane, bending: Bending) -> Demand:
        axial, e1, e2 = bending
        e01, e02 = e1 + plane.imperfection, e2 + plane.imperfection
        n, ratio = axial / (self.area * self.design.strength), end_ratio(e01, e02)
        limit = slenderness_limit(limit_factors(self.case.creep, self.omega, ratio), n)
        equivalent = np.array([equivalent_eccentricity(e01, e02), equivalent_eccentricity(e1, e2)])
        spans, own = self.second_order(plane, n, ratio, equivalent)
        values = {
            "limit": limit,
            "imperfection_mm": plane.imperfection,
            "equivalent_kNm": axial * equivalent[0] / KNM,
            "span_kNm": axial * spans[0] / KNM,
            "n": n,
            "omega": self.omega,
        }
        slender = plane.slenderness >= limit
        imperfect, perfect = np.where(slender, spans, equivalent)
        return Demand(slender, e02, np.maximum(imperfect, least_eccentricity(plane.depth)), perfect, values | own)

    def for_information(self, planes: Sequence[Found], pairs: Sequence[Array]) -> dict[str, Any]:
        if not planes:
            return {}
        apart = may_be_checked_apart([found.plane for found in planes], pairs)
        shape, plastic = self.case.section.shape, self.area * self.design.strength * (1 + self.omega)
        if not isinstance(shape, Circle | Rectangle | Box):
            return {"formula_5_38": apart, "formula_5_39": None}
        exponent = 2 if isinstance(shape, Circle) else np.interp(planes[0].axial / plastic, [0.1, 0.7, 1], [1, 1.5, 2])
        shares = np.array(pairs) / [found.values["resistance_kNm"] * KNM for found in planes]
        return {"formula_5_38": apart, "formula_5_39": float((shares**exponent).sum(axis=1).max())}

    def remarks(self, check: Check, calculation: Calculation, capacity: float) -> tuple[dict[str, Any], list[str]]:
        """A column that was given in one plane has its imperfection and its second order in the other too."""
        case = self.case
        in_y_alone = [plane.number for plane in check.planes] == [*IN_Y] and calculation.compressed
        if case.braced or not in_y_alone or isinstance(case.section.shape, Circle) or not capacity:
            return {}, []
        if not all(case.section.mirrors):
            text = "5.8.9 may ask for both planes at once, which needs symmetric bars; use `piercheck compare`."
            return {}, [warning(text, "section.bars")]
        both = self.check(IN_BOTH)
        pairs = both.trial(np.array([max(calculation.load, 1e-9)])).pairs
        if may_be_checked_apart(both.planes, [pair.forces[1:, 0] for pair in pairs if pair.applies[0]]):
            return {}, []
        together = both.capacity()
        if together >= 0.999 * capacity:
            return {}, []
        text = (
            f"(5.38) of 5.8.9 does not let the two axes be checked apart. In both planes at once, {self.name} gives "
            f"{'H = ' if case.lateral else ''}{together / KN:.1f} kN. Give load.eccentricity_x = 0 to make that check, "
            "or column.braced = true if the column is held in x."
        )
        return {"two_planes_kN": together / KN}, [warning(text, "load.eccentricity")]

    def material_steps(self, squash_load: float) -> list[Step]:
        case, design = self.case, self.design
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
        ]

    def steps(self, at: Found) -> list[Step]:
        case, design, load = self.case, self.design, f"{at.axial / KN:.6g} kN"
        plane, axial, found, slender = at.plane, at.axial, at.values, at.slender
        concrete = f"({self.area:.6g} mm2 * {design.strength:.5g} MPa)"
        e01, e02 = at.e1 + plane.imperfection, at.e2 + plane.imperfection
        a, b, c = limit_factors(case.creep, self.omega, e01 / e02 if e02 else 1.0)
        first, least = found["first_order_kNm"], least_eccentricity(plane.depth)
        span = f"{found['span_kNm']:.5g} kNm, " if slender else ""
        return [
            self.imperfection_step(
                plane,
                "5.2",
                "ei",
                "theta_0 alpha_h l0 / 2",
                f"{design.theta_0:g} * {design.alpha_h(case.real_length):.4g} * {plane.length:g} mm / 2",
            ),
            Step(
                "5.8.8.2",
                "Larger end moment",
                "M02 = N (e2 + ei)",
                f"{load} * ({at.e2:.5g} mm + {plane.imperfection:.5g} mm)",
                first,
                "kNm",
            ),
            Step(
                "5.8.8.2",
                "Other end moment",
                "M01 = N (e1 + ei)",
                f"{load} * ({at.e1:.5g} mm + {plane.imperfection:.5g} mm)",
                axial * e01 / KNM,
                "kNm",
            ),
            Step(
                "(5.32)",
                "Equivalent moment",
                "M0e = max(0.6 M02 + 0.4 M01, 0.4 M02)",
                f"M02 = {first:.5g} kNm, M01 = {axial * e01 / KNM:.5g} kNm",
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
            *(self.own_steps(at) if slender else []),
            Step(
                "6.1(4)",
                "Design moment" if slender else "Design moment, as lambda is below its limit",
                f"MEd = max({'M, ' if slender else ''}M02, N max(h / 30, 20 mm))",
                f"max({span}{first:.5g} kNm, {load} * {least:.4g} mm)",
                found["design_kNm"],
                "kNm",
            ),
        ]


class NominalCurvature(_Eurocode):
    """5.8.8."""

    name, label = "ec2-curvature", "Nominal curvature"

    def second_order(self, plane: Plane, n: Array, ratio: Array, equivalent: Array) -> tuple[Array, dict[str, Any]]:
        kr = axial_factor(self.omega, n)
        kphi = creep_factor(self.design.concrete_strength, plane.slenderness, self.case.creep)
        depth = plane.depth / 2 + math.sqrt(plane.steel_inertia / self.steel_area)  # 5.8.8.3(2), for every shape
        # 5.8.8.2(4) gives 10, and 8 under a constant first-order moment. The line between them is our choice.
        distribution = self.design.c or 10 - 2 * np.maximum(ratio, 0.0)
        curvature = kr * kphi * self.case.steel.yield_strain / (0.45 * depth)  # (5.34)
        deflection = curvature * plane.length**2 / distribution  # (5.33)
        return equivalent + deflection, {"Kr": kr, "Kphi": kphi, "d_mm": depth, "e2_mm": deflection, "c": distribution}

    def own_steps(self, at: Found) -> list[Step]:
        plane, axial, found = at.plane, at.axial, at.values
        e01, e02 = at.e1 + plane.imperfection, at.e2 + plane.imperfection
        ratio = f"{e01:.5g} mm / {e02:.5g} mm" if e02 else "1"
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
                f"max(1 + (0.35 + {fck:g} / 200 - {plane.slenderness:.4g} / 150) * {self.case.creep:g}, 1)",
                found["Kphi"],
            ),
            Step(
                "(5.35)",
                "Effective depth",
                "d = h / 2 + sqrt(Is / As)",
                f"{plane.depth:g} mm / 2 + {found['d_mm'] - plane.depth / 2:.5g} mm",
                found["d_mm"],
                "mm",
            ),
            Step(
                "5.8.8.2",
                "Factor for the shape",
                "c" if self.design.c else "c = 10 - 2 max(0, M01 / M02)",
                "as given" if self.design.c else f"10 - 2 * max(0, {ratio})",
                found["c"],
            ),
            Step(
                "(5.33)",
                "Second-order deflection",
                "e_2 = Kr Kphi fyd / (Es 0.45 d) l0^2 / c",
                f"{found['Kr']:.4g} * {found['Kphi']:.4g} * {steel.strength:.5g} MPa / ({steel.modulus:g} MPa * 0.45 "
                f"* {found['d_mm']:.5g} mm) * ({plane.length:g} mm)^2 / {found['c']:g}",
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
        if case.section.steel_ratio < 0.002 and not case.in_tension:
            raise case.error(f"the method {cls.name} needs at least 0.2 % of steel; use ec2-curvature", "section.bars")

    def second_order(self, plane: Plane, n: Array, ratio: Array, equivalent: Array) -> tuple[Array, dict[str, Any]]:
        axial = n * self.area * self.design.strength
        kc = concrete_factor(self.design.concrete_strength, n, plane.slenderness, self.case.creep)
        stiffness = kc * self.design.modulus * plane.inertia + self.case.steel.modulus * plane.steel_inertia  # (5.21)
        critical = euler_load(stiffness, plane.length)
        magnifier = 1 + amplified(math.pi**2 / self.design.c0 * axial / critical, axial, critical)  # (5.28)
        return magnified(magnifier, equivalent), {"Kc": kc, "critical_kN": critical / KN, "magnifier": magnifier}

    def own_steps(self, at: Found) -> list[Step]:
        plane, axial, found = at.plane, at.axial, at.values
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
                f"sqrt({design.concrete_strength:g} / 20) * min({found['n']:.4g} * {plane.slenderness:.4g} / 170, 0.2) "
                f"/ (1 + {self.case.creep:g})",
                found["Kc"],
            ),
            Step(
                "(5.21)",
                "Buckling load",
                "NB = pi^2 (Kc Ecd Ic + Es Is) / l0^2",
                f"pi^2 * ({found['Kc']:.4g} * {design.modulus:.0f} MPa * {plane.inertia:.5g} mm4 + {steel.modulus:g} "
                f"MPa * {plane.steel_inertia:.5g} mm4) / ({plane.length:g} mm)^2",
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
