"""A design code: its factors, the strengths that it starts from, and the laws and the imperfection that it gives."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Self

from cases import units
from cases.declaration import Key, Use
from cases.errors import CaseError
from cases.fields import Quantity, SteelStrength, Switch, Word
from cases.materials import grades
from cases.materials.concrete import Bilinear, ConcreteLaw, Hognestad, ParabolaRectangle, Sargin
from cases.materials.steel import Steel
from cases.notes import remark, warning
from cases.sections.section import Section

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
    family: ClassVar[str] = ""  # the name under which its methods are listed, which later editions share
    title: ClassVar[str]
    caveats: ClassVar[str] = ""  # the choices that the code leaves open, and the rules that no source confirmed
    has_a_general_method: ClassVar[bool] = False  # whether the rigorous analysis is one of the code's own methods
    lasting_key: ClassVar[str] = "design.sustained"  # how the code is told of loads that last
    characteristic: ClassVar[bool] = True  # False if the code starts from design strengths
    nominal: ClassVar[bool] = False  # whether the rigorous capacity lacks the code's factors, and so has no utilisation
    build: ClassVar[Callable[..., "Design"]]

    def __init_subclass__(cls) -> None:
        if vars(cls).get("name"):  # a name that is only inherited stays the parent's
            CODES[cls.name] = cls
            cls.family = cls.family or cls.name

    @property
    def modulus(self) -> float | None:
        """Of the concrete, for stiffness and the elastic analysis, before creep."""
        return self.stated_modulus

    @property
    def yield_strength(self) -> float:
        """As the solvers take it."""
        return self.steel_strength

    def law(self) -> ConcreteLaw:
        """Of the rigorous analysis, before creep."""
        raise NotImplementedError

    def steel(self, stated: Steel) -> Steel:
        """The steel as the solvers take it."""
        return replace(stated, strength=self.yield_strength)

    def slender_from(self, section: Section, axial: float | None) -> float:
        """The slenderness from which a column under equal end moments counts as slender."""
        return math.inf

    def notes(self, sections: Sequence[Section], given: frozenset[str]) -> list[str]:
        """What the user should know of the keys of this code, with these sections."""
        return []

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

    name, title, lasting_key = "ec2", "EN 1992-1-1:2004", "concrete.creep"
    has_a_general_method = True
    caveats = (
        "Where the code leaves a choice: the ratio rm of the end moments includes the imperfection, the least "
        "eccentricity is a floor on the design moment, and c is 10 - 2 max(0, rm). In two planes, the exact "
        "resistance is taken in place of (5.39)."
    )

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

    def slender_from(self, section: Section, axial: float | None) -> float:
        """5.8.3.1, without creep. Where no load is stated, it is as large as the concrete alone carries."""
        concrete = section.gross_area * self.strength
        omega = section.steel_area * self.yield_strength / concrete if section.groups else 0.0
        return 20 * math.sqrt(1 + 2 * omega) * 0.7 / math.sqrt(axial / concrete if axial else 1.0)

    @staticmethod
    def alpha_h(length: float) -> float:
        return min(max(2 / math.sqrt(length / 1000), 2 / 3), 1.0)

    def describe(self) -> str:
        row = grades.eurocode_row(self.concrete_class, self.concrete_strength)
        bars = f"fyd = {self.yield_strength:.4g} MPa from fyk = {self.steel_strength:.4g} MPa and gamma_s "
        bars = f"{bars}{self.gamma_s:g}; " if self.steel_strength < math.inf else ""
        return (
            f"fcd = {self.strength:.4g} MPa from fck = {self.concrete_strength:g} MPa, alpha_cc {self.alpha_cc:g} and "
            f"gamma_c {self.gamma_c:g}; {bars}Ecd = {self.modulus:.0f} MPa from Ecm = {self.mean_modulus:.0f} MPa and "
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
    caveats = (
        "Where the code leaves a choice: in a plane that sways, the whole moment is magnified. Unconfirmed: that fy "
        "counts only up to 550 MPa in the greatest load. The limit of 1.4 and the least eccentricity were seen only "
        "in other programs."
    )
    FEWEST_BARS_IN_A_SPIRAL: ClassVar[int] = 6  # 10.7.3.1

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

    def has_spiral(self, section: Section) -> bool:
        """Whether the section earns the factors of a spiral."""
        return self.spiral and sum(group.count for group in section.groups) >= self.FEWEST_BARS_IN_A_SPIRAL

    def slender_from(self, section: Section, axial: float | None) -> float:
        """6.2.5.1."""
        return 22.0

    def notes(self, sections: Sequence[Section], given: frozenset[str]) -> list[str]:
        if not self.spiral or all(self.has_spiral(section) for section in sections if section.groups):
            return []
        text = (
            f"a spiral needs at least {self.FEWEST_BARS_IN_A_SPIRAL} bars (10.7.3.1), so the factors of a tied column "
            "are used. Give more bars, or remove design.spiral."
        )
        return [warning(text, "design.spiral")]

    def describe(self) -> str:
        return (
            f"f'c = {self.concrete_strength:.4g} MPa, fy = {self.steel_strength:.4g} MPa and Ec = {self.modulus:.0f} "
            "MPa. "
            "The rigorous analysis is short-term, by Hognestad's curve at 0.85 f'c on the net area, with no phi"
        )


@dataclass(frozen=True, kw_only=True)
class Aci318Of2025(Aci318):
    """ACI 318-19, with the limit on φ of 21.2.2.3 in the edition of 2025."""

    name, title = "aci318-25", "ACI 318-25"
    caveats = (
        f"{Aci318.caveats} Of the edition of 2025, only the limit on phi of 21.2.2.3 is applied, from secondary "
        "sources. All else is as in ACI 318-19."
    )


@dataclass(frozen=True, kw_only=True)
class Sp63(Design):
    """SP 63.13330.2018."""

    sustained: float
    gamma_b: float
    rsc: float | None = None

    name, title, characteristic = "sp63", "SP 63.13330.2018", False
    caveats = (
        "Unconfirmed: that the smaller end moment is not used. In two planes, each is magnified by itself and the "
        "accidental eccentricity acts in one at a time. No text of SP 63 itself was seen."
    )
    SHORT_TERM_RSC: ClassVar[float] = 400.0  # MPa: the most that any grade has under a short-term load
    DEFAULT_RSC_AT_MOST: ClassVar[float] = 435.0  # MPa: that of A500 under a long-term load
    UPRIGHT: ClassVar[float] = 0.85  # gamma_b3
    LONG_TERM: ClassVar[float] = 0.9  # gamma_b1

    @classmethod
    def build(
        cls,
        sustained: Sustained = 0.0,
        gamma_b: Annotated[Reduction, Key("factor for the working conditions", Use.STRENGTH)] = 1.0,
        imperfection: Imperfection | None = None,
        rsc: Annotated[SteelStrength, Key("strength of the bars in compression", Use.LAW_SHAPE, later_headers=["rsc"])]
        | None = None,
    ) -> Self:
        return cls(sustained=sustained, gamma_b=gamma_b, imperfection=imperfection, rsc=rsc)

    @property
    def compressive_strength(self) -> float:
        """Rsc."""
        return self.rsc or min(self.steel_strength, self.DEFAULT_RSC_AT_MOST)

    def steel(self, stated: Steel) -> Steel:
        if self.compressive_strength > self.steel_strength:
            problem = f"{self.rsc:g} MPa is above Rs, which is {self.steel_strength:g} MPa; lower it, or remove it"
            raise CaseError(problem, "design.rsc")
        if self.compressive_strength == self.steel_strength:
            return stated
        return replace(stated, compressive_limit=self.compressive_strength)

    def slender_from(self, section: Section, axial: float | None) -> float:
        """8.1.2."""
        return 14.0

    def notes(self, sections: Sequence[Section], given: frozenset[str]) -> list[str]:
        notes: list[str] = []
        if self.rsc is None and self.SHORT_TERM_RSC < self.steel_strength < math.inf:
            text = (
                f"the bars are taken to carry Rsc = {self.compressive_strength:g} MPa in compression. Under a "
                f"short-term load the code allows at most {self.SHORT_TERM_RSC:g} MPa. Give design.rsc."
            )
            notes.append(warning(text, "design.rsc"))
        both = self.UPRIGHT * self.LONG_TERM
        if self.gamma_b > (both if self.sustained == 1 else self.UPRIGHT) + 1e-9:
            text = (
                f"gamma_b is {self.gamma_b:g}. Concrete that is cast upright in lifts of over 1.5 m, as most columns "
                f"are, takes gamma_b3 = {self.UPRIGHT:g}. Then give design.gamma_b = {self.UPRIGHT:g}, or {both:.3g} "
                "for the long-term load alone."
            )
            chosen = "design.gamma_b" in given and self.gamma_b >= 1
            notes.append(remark(f"Here {text}", "design.gamma_b") if chosen else warning(text, "design.gamma_b"))
        return notes

    def law(self) -> ConcreteLaw:
        return Bilinear.build(self.gamma_b * self.concrete_strength, modulus=self.modulus)

    def own_imperfection(self, length: float, effective_length: float, depth: float) -> float:
        """8.1.7."""
        return max(length / 600, depth / 30, 10.0)

    def describe(self) -> str:
        return (
            f"Rb = {self.concrete_strength:.4g} MPa times gamma_b {self.gamma_b:g}, Rs = "
            f"{self.steel_strength:.4g} MPa and Rsc = {self.compressive_strength:.4g} MPa. The rigorous analysis takes "
            "the bilinear law, and is short-term"
        )
