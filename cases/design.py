"""A design code: its factors, the strengths that it starts from, and the laws and the imperfection that it gives."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, ClassVar, Self

from cases import units
from cases.declaration import Key, Use
from cases.fields import Quantity, Switch, Word
from cases.materials import grades
from cases.materials.concrete import Bilinear, ConcreteLaw, Hognestad, ParabolaRectangle, Sargin

CODES: dict[str, type["Design"]] = {}
Factor = Annotated[float, Quantity(units.RATIO, 1, 3)]
Reduction = Annotated[float, Quantity(units.RATIO, 0.5, 1.2)]
Share = Annotated[float, Quantity(units.RATIO, 0, 1)]
Sustained = Annotated[Share, Key("sustained share of the load", Use.CODE_METHOD)]
Distribution = Annotated[float, Quantity(units.RATIO, 8, 12)]
Imperfection = Annotated[float, Quantity(units.LENGTH, 0, 5000), Key("imperfection", Use.CODE_IMPERFECTION)]


@dataclass(frozen=True, kw_only=True)
class Design:
    """The `[design]` table, with the strengths in MPa as they were stated, before any factor."""

    concrete_strength: float = math.inf
    stated_modulus: float | None = None
    concrete_class: str | None = None
    steel_strength: float = math.inf
    imperfection: float | None = None  # mm, in place of the code's own

    name: ClassVar[str] = ""
    title: ClassVar[str]
    characteristic: ClassVar[bool] = True  # False if the code starts from design strengths
    nominal: ClassVar[bool] = False  # whether the rigorous capacity lacks the code's factors, and so has no utilisation
    build: ClassVar[Callable[..., "Design"]]

    def __init_subclass__(cls) -> None:
        if vars(cls).get("name"):  # a name that is only inherited stays the parent's
            CODES[cls.name] = cls

    @property
    def modulus(self) -> float | None:
        """Of the concrete, for stiffness and elastic work, before creep."""
        return self.stated_modulus

    @property
    def yield_strength(self) -> float:
        """As the solvers take it."""
        return self.steel_strength

    def law(self) -> ConcreteLaw:
        """Of the rigorous analysis, before creep."""
        raise NotImplementedError

    def own_imperfection(self, length: float, effective_length: float, depth: float) -> float:
        """The eccentricity that the code adds, in mm."""
        return 0.0

    def describe(self) -> str:
        """Every factor that the rigorous analysis takes."""
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class Eurocode2(Design):
    """EN 1992-1-1:2004. The defaults are its recommended values."""

    gamma_c: float
    gamma_s: float
    alpha_cc: float
    gamma_ce: float
    theta_0: float
    c: float | None
    c0: float

    name, title = "ec2", "EN 1992-1-1:2004"

    @classmethod
    def build(
        cls,
        gamma_c: Annotated[Factor, Key("partial factor for concrete", Use.STRENGTH)] = 1.5,
        gamma_s: Annotated[Factor, Key("partial factor for steel", Use.STEEL)] = 1.15,
        alpha_cc: Annotated[Reduction, Key("factor for long-term effects", Use.STRENGTH)] = 1.0,
        gamma_ce: Annotated[Factor, Key("partial factor on the modulus", Use.MODULUS, idle_in=["ec2-curvature"])] = 1.2,
        theta_0: Annotated[
            float, Quantity(units.TILT, 0, 0.02), Key("basic inclination", Use.CODE_IMPERFECTION)
        ] = 0.005,
        imperfection: Imperfection | None = None,
        c: Annotated[
            Distribution, Key("factor for the shape of the curvature", Use.CODE_METHOD, idle_in=["ec2-stiffness"])
        ]
        | None = None,
        c0: Annotated[
            Distribution, Key("factor for the shape of the moment", Use.CODE_METHOD, idle_in=["ec2-curvature"])
        ] = 8.0,
    ) -> Self:
        factors = {"gamma_c": gamma_c, "gamma_s": gamma_s, "alpha_cc": alpha_cc, "gamma_ce": gamma_ce}
        return cls(**factors, theta_0=theta_0, imperfection=imperfection, c=c, c0=c0)  # type: ignore[arg-type]

    @property
    def strength(self) -> float:
        """fcd, 3.1.6."""
        return self.alpha_cc * self.concrete_strength / self.gamma_c

    @property
    def yield_strength(self) -> float:
        """fyd, 3.2.7."""
        return self.steel_strength / self.gamma_s

    @property
    def mean_modulus(self) -> float:
        """Ecm, table 3.1."""
        return self.stated_modulus or grades.eurocode_row(self.concrete_class, self.concrete_strength).modulus

    @property
    def modulus(self) -> float:
        """Ecd, 5.8.6(3)."""
        return self.mean_modulus / self.gamma_ce

    def law(self) -> ConcreteLaw:
        """Curve (3.14) with design values, 5.8.6(3)."""
        row = grades.eurocode_row(self.concrete_class, self.concrete_strength)
        return Sargin.build(self.strength, 1.05 * self.modulus, row.c1, row.cu1)

    def section_law(self) -> ParabolaRectangle:
        """3.1.7."""
        row = grades.eurocode_row(self.concrete_class, self.concrete_strength)
        return ParabolaRectangle.build(self.strength, row.c2, row.cu2, None, row.exponent)

    def own_imperfection(self, length: float, effective_length: float, depth: float) -> float:
        """5.2(5) and (7)."""
        return self.theta_0 * self.alpha_h(length) * effective_length / 2

    @staticmethod
    def alpha_h(length: float) -> float:
        return min(max(2 / math.sqrt(length / 1000), 2 / 3), 1.0)

    def describe(self) -> str:
        row = grades.eurocode_row(self.concrete_class, self.concrete_strength)
        return (
            f"fcd = {self.strength:.4g} MPa from fck = {self.concrete_strength:g} MPa, alpha_cc {self.alpha_cc:g} and "
            f"gamma_c {self.gamma_c:g}; fyd = {self.yield_strength:.4g} MPa from fyk = {self.steel_strength:.4g} MPa "
            f"and gamma_s {self.gamma_s:g}; Ecd = {self.modulus:.0f} MPa from Ecm = {self.mean_modulus:.0f} MPa and "
            f"gamma_cE {self.gamma_ce:g}. The rigorous analysis is that of 5.8.6, on curve (3.14) with strains of "
            f"{row.c1:.3g} and {row.cu1:.3g}"
        )


@dataclass(frozen=True, kw_only=True)
class Aci318(Design):
    """ACI 318-19, metric."""

    sustained: float
    spiral: bool
    stiffness: str

    name, title, nominal = "aci318", "ACI 318-19", True

    @classmethod
    def build(
        cls,
        sustained: Sustained = 0.0,
        spiral: Annotated[bool, Switch(), Key("spiral in place of ties", Use.CODE_METHOD)] = False,
        stiffness: Annotated[str, Word(("a", "b")), Key("formula for the stiffness", Use.CODE_METHOD)] = "b",
    ) -> Self:
        return cls(sustained=sustained, spiral=spiral, stiffness=stiffness)

    @property
    def modulus(self) -> float:
        """19.2.2.1."""
        return self.stated_modulus or 4700 * math.sqrt(self.concrete_strength)

    def law(self) -> ConcreteLaw:
        return Hognestad.build(0.85 * self.concrete_strength, modulus=self.modulus)

    def describe(self) -> str:
        return (
            f"f'c = {self.concrete_strength:.4g} MPa, fy = {self.steel_strength:.4g} MPa and Ec = {self.modulus:.0f} "
            "MPa. "
            "The rigorous analysis is short-term, by Hognestad's curve at 0.85 f'c on the net area, with no phi"
        )


@dataclass(frozen=True, kw_only=True)
class Sp63(Design):
    """SP 63.13330.2018."""

    sustained: float
    gamma_b: float

    name, title, characteristic = "sp63", "SP 63.13330.2018", False

    @classmethod
    def build(
        cls,
        sustained: Sustained = 0.0,
        gamma_b: Annotated[Reduction, Key("factor for the working conditions", Use.STRENGTH)] = 1.0,
        imperfection: Imperfection | None = None,
    ) -> Self:
        return cls(sustained=sustained, gamma_b=gamma_b, imperfection=imperfection)

    def law(self) -> ConcreteLaw:
        return Bilinear.build(self.gamma_b * self.concrete_strength, modulus=self.modulus)

    def own_imperfection(self, length: float, effective_length: float, depth: float) -> float:
        """8.1.7."""
        return max(length / 600, depth / 30, 10.0)

    def describe(self) -> str:
        return (
            f"Rb = {self.concrete_strength:.4g} MPa times gamma_b {self.gamma_b:g}, and Rs = Rsc = "
            f"{self.steel_strength:.4g} MPa. The rigorous analysis takes the bilinear law, and is short-term"
        )
