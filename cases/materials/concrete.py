"""Stress-strain laws of concrete. Compression is positive, and concrete carries no tension.

To add a law, write one subclass of `ConcreteLaw` with a `name`: its `build` method defines its keys in the case file,
and both solvers take it from there. Write `respond` and `knots` so that the fields may also be arrays.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from cases import units
from cases.arrays import Array
from cases.declaration import Key, Use
from cases.errors import CaseError
from cases.fields import ConcreteModulus, ConcreteStrength, ListOf, Quantity, Strain

PEAK_STRAIN = 0.002
ULTIMATE_STRAIN = 0.0035
LAWS: dict[str, type["ConcreteLaw"]] = {}

# The keys that several laws share.
Strength = Annotated[
    ConcreteStrength, Key("strength", Use.STRENGTH, headers=["concrete_strength", "fc", "f'c", "fcd", "rb"])
]
Modulus = Annotated[
    ConcreteModulus,
    Key(
        "modulus of elasticity",
        Use.MODULUS,
        headers=["concrete_modulus", "modulus", "ec", "eb"],
        idle_in=["ec2-curvature"],
    ),
]
ElasticStrain = Annotated[Strain, Key("strain at the knee", Use.LAW_SHAPE, headers=["elastic_strain"])]
PeakStrain = Annotated[Strain, Key("strain at the peak", Use.LAW_SHAPE, headers=["peak_strain"])]
UltimateStrain = Annotated[Strain, Key("ultimate strain", headers=["ultimate_strain"])]


@dataclass(frozen=True)
class ConcreteLaw:
    """What every law has: the peak stress (MPa), the crushing strain, and a modulus (MPa) for the elastic analysis."""

    strength: float
    ultimate_strain: float
    modulus: float | None

    name: ClassVar[str] = ""
    curved: ClassVar[bool] = True  # False if straight lines through the knots are the law itself
    shaped_by_modulus: ClassVar[bool] = True  # False if the modulus is kept for the elastic analysis alone
    build: ClassVar[Callable[..., "ConcreteLaw"]]

    def __init_subclass__(cls) -> None:
        if isinstance(vars(cls).get("name"), str) and cls.name:  # a name that is only inherited stays the parent's
            LAWS[cls.name] = cls

    def respond(self, strain: Array) -> tuple[Array, Array]:
        """Stress and tangent modulus, in MPa, at strains of zero or more."""
        raise NotImplementedError

    def knots(self) -> list[float]:
        """Rising strains, from zero, that cut the law into pieces smooth enough for a short Gauss rule."""
        raise NotImplementedError

    def stress(self, strain: ArrayLike) -> Array:
        """Stress in MPa at any strain."""
        return self.respond(np.maximum(np.asarray(strain, float), 0.0))[0]


@dataclass(frozen=True)
class ModulusOnly(ConcreteLaw):
    """Concrete of which only the modulus is known: enough for the elastic analysis, but not for a capacity."""

    @classmethod
    def build(cls, modulus: Modulus) -> Self:
        return cls(math.inf, math.inf, modulus)


def _require_order(lower: float, lower_key: str, upper: float, upper_key: str) -> None:
    if lower > upper:
        raise CaseError(f"{lower:g} lies beyond {upper_key}, {upper:g}; lower it, or raise {upper_key}", lower_key)


@dataclass(frozen=True)
class Bilinear(ConcreteLaw):
    """Rises to the strength at `elastic_strain`, then stays level (SP 63.13330's two-line diagram)."""

    elastic_strain: float

    name = "bilinear"
    shaped_by_modulus = False
    curved = False

    @classmethod
    def build(
        cls,
        strength: Strength,
        elastic_strain: ElasticStrain = 0.0015,
        ultimate_strain: UltimateStrain = ULTIMATE_STRAIN,
        modulus: Modulus | None = None,
    ) -> Self:
        _require_order(elastic_strain, "elastic_strain", ultimate_strain, "ultimate_strain")
        return cls(strength, ultimate_strain, modulus, elastic_strain)

    def respond(self, strain: Array) -> tuple[Array, Array]:
        slope = self.strength / self.elastic_strain
        return np.minimum(strain, self.elastic_strain) * slope, np.multiply(strain < self.elastic_strain, slope)

    def knots(self) -> list[float]:
        return [0.0, self.elastic_strain]


@dataclass(frozen=True)
class Trilinear(ConcreteLaw):
    """Reaches 0.6 of the strength at `elastic_strain` and all of it at `peak_strain`, then stays level (SP 63)."""

    elastic_strain: float
    peak_strain: float

    name = "trilinear"
    curved = False

    @classmethod
    def build(
        cls,
        strength: Strength,
        elastic_strain: ElasticStrain | None = None,
        peak_strain: PeakStrain = PEAK_STRAIN,
        ultimate_strain: UltimateStrain = ULTIMATE_STRAIN,
        modulus: Modulus | None = None,
    ) -> Self:
        knee = elastic_strain or (0.6 * strength / modulus if modulus else 0.0015)
        if knee >= peak_strain:
            problem = f"{knee:g} is not below peak_strain, {peak_strain:g}; lower it, or raise peak_strain"
            raise CaseError(problem, "elastic_strain")
        _require_order(peak_strain, "peak_strain", ultimate_strain, "ultimate_strain")
        return cls(strength, ultimate_strain, modulus, knee, peak_strain)

    def respond(self, strain: Array) -> tuple[Array, Array]:
        first = 0.6 * self.strength / self.elastic_strain
        second = 0.4 * self.strength / (self.peak_strain - self.elastic_strain)
        stress = np.minimum(strain, self.elastic_strain) * (first - second)
        stress += np.minimum(strain, self.peak_strain) * second
        return stress, np.where(strain < self.elastic_strain, first, (strain < self.peak_strain) * second)

    def knots(self) -> list[float]:
        return [0.0, self.elastic_strain, self.peak_strain]


@dataclass(frozen=True)
class Sargin(ConcreteLaw):
    """f (k x - x²) / (1 + (k - 2) x), with x = strain / peak_strain (Eurocode 2, eq. 3.14). Zero beyond x = k."""

    modulus: float
    peak_strain: float

    name = "sargin"

    @classmethod
    def build(
        cls,
        strength: Strength,
        modulus: Modulus,
        peak_strain: PeakStrain = PEAK_STRAIN,
        ultimate_strain: UltimateStrain = ULTIMATE_STRAIN,
    ) -> Self:
        _require_order(peak_strain, "peak_strain", ultimate_strain, "ultimate_strain")
        if modulus * peak_strain < 1.001 * strength:
            raise CaseError(
                f"{modulus:g} MPa cannot reach {strength:g} MPa at a strain of {peak_strain:g}; raise it above "
                f"{1.001 * strength / peak_strain:.0f} MPa, or raise peak_strain",
                "modulus",
            )
        return cls(strength, ultimate_strain, modulus, peak_strain)

    def respond(self, strain: Array) -> tuple[Array, Array]:
        k = self.modulus * self.peak_strain / self.strength
        x = np.minimum(strain / self.peak_strain, k)
        inverse = 1 / (1 + (k - 2) * x)
        ratio = (k - x) * x * inverse
        slope = (k - 2 * x - (k - 2) * ratio) * inverse * (x < k)
        return self.strength * ratio, self.strength / self.peak_strain * slope

    def knots(self) -> list[float]:
        # The curve has a pole just below zero for a large k, and just beyond its end for a small one.
        k = self.modulus * self.peak_strain / self.strength
        return [0.0, self.peak_strain * np.minimum(0.9, 2 / k**1.3), self.peak_strain * k]


@dataclass(frozen=True)
class ParabolaRectangle(ConcreteLaw):
    """f (1 - (1 - x)^exponent), with x = strain / peak_strain, and then level (Eurocode 2, eq. 3.17)."""

    peak_strain: float
    exponent: float = 2.0

    name = "parabola-rectangle"
    shaped_by_modulus = False

    @classmethod
    def build(
        cls,
        strength: Strength,
        peak_strain: PeakStrain = PEAK_STRAIN,
        ultimate_strain: UltimateStrain = ULTIMATE_STRAIN,
        modulus: Modulus | None = None,
        exponent: Annotated[
            float, Quantity(units.RATIO, 1, 4), Key("exponent", Use.LAW_SHAPE, later_headers=["exponent"])
        ] = 2.0,
    ) -> Self:
        _require_order(peak_strain, "peak_strain", ultimate_strain, "ultimate_strain")
        return cls(strength, ultimate_strain, modulus, peak_strain, exponent)

    @cached_property
    def _square(self) -> bool:
        return bool(np.all(self.exponent == 2))

    def respond(self, strain: Array) -> tuple[Array, Array]:
        rest = np.maximum(1 - strain / self.peak_strain, 0.0)
        power = rest if self._square else rest ** (self.exponent - 1) * (rest > 0)
        return self.strength * (1 - rest * power), self.exponent * self.strength / self.peak_strain * power

    def knots(self) -> list[float]:
        # Any other power is not smooth at the peak, so the pieces shorten towards it.
        return [self.peak_strain * x for x in ((0.0, 1.0) if self._square else (0.0, 0.9, 1.0))]


@dataclass(frozen=True)
class Hognestad(ParabolaRectangle):
    """A square parabola, then a line that has lost 15 % of the strength at a strain of 0.0038 (Hognestad, 1951)."""

    name = "hognestad"
    LINE_END: ClassVar[float] = 0.0038

    @classmethod
    def build(  # type: ignore[override]
        cls,
        strength: Strength,
        peak_strain: PeakStrain = PEAK_STRAIN,
        ultimate_strain: UltimateStrain = 0.0038,
        modulus: Modulus | None = None,
    ) -> Self:
        if peak_strain >= cls.LINE_END:
            raise CaseError(f"{peak_strain:g} leaves no room for the falling line; keep it below 0.0038", "peak_strain")
        _require_order(peak_strain, "peak_strain", ultimate_strain, "ultimate_strain")
        return cls(strength, ultimate_strain, modulus, peak_strain)

    def respond(self, strain: Array) -> tuple[Array, Array]:
        stress, tangent = super().respond(strain)
        fall = 0.15 * self.strength / (self.LINE_END - self.peak_strain)
        stress = np.maximum(stress - fall * np.maximum(strain - self.peak_strain, 0.0), 0.0)
        return stress, tangent - fall * ((strain > self.peak_strain) & (stress > 0))

    def knots(self) -> list[float]:
        return [0.0, self.peak_strain, self.peak_strain + (self.LINE_END - self.peak_strain) / 0.15]


@dataclass(frozen=True)
class PopovicsCollins(ConcreteLaw):
    """f n x / (n - 1 + x^(n k)), with x = strain / peak_strain, and k taken as 1 up to the peak.

    The curve is Popovics' (1973). n, k and the modulus are by Collins, Mitchell and MacGregor (1993).
    """

    peak_strain: float
    n: float
    k: float

    name = "popovics-collins"
    shaped_by_modulus = False

    @classmethod
    def build(
        cls,
        strength: Strength,
        peak_strain: PeakStrain | None = None,
        n: Annotated[float, Quantity(units.RATIO, 1.05, 20), Key("n", Use.LAW_SHAPE)] | None = None,
        k: Annotated[float, Quantity(units.RATIO, 1, 6), Key("k", Use.LAW_SHAPE)] | None = None,
        ultimate_strain: UltimateStrain = ULTIMATE_STRAIN,
        modulus: Modulus | None = None,
    ) -> Self:
        n = n or 0.8 + strength / 17
        if n < 1.05:
            raise CaseError(f"{strength:g} MPa is too low for this law's formulas; give n, or another law", "strength")
        if peak_strain is None:
            peak_strain = strength / (3320 * math.sqrt(strength) + 6900) * n / (n - 1)
        # Below 20.5 MPa the formula gives k < 1, and the curve would climb on past the strength.
        return cls(strength, ultimate_strain, modulus, peak_strain, n, k or max(1.0, 0.67 + strength / 62))

    def respond(self, strain: Array) -> tuple[Array, Array]:
        x = np.minimum(strain / self.peak_strain, 100.0)
        exponent = np.where(x > 1, self.n * self.k, self.n)
        power = x**exponent
        inverse = 1 / (self.n - 1 + power)
        scale = self.strength * self.n * inverse
        return scale * x, scale / self.peak_strain * (1 - exponent * power * inverse)

    def knots(self) -> list[float]:
        fall = 1 / (self.n * self.k)  # the curve falls away over a few times this share of the peak strain
        return [self.peak_strain * x for x in (0.0, 0.1, 0.7, 1.0, 1 + 3 * fall, 1 + 9 * fall)]


@dataclass(frozen=True)
class Table(ConcreteLaw):
    """Straight lines from the origin through `strains` and `stresses`."""

    strains: tuple[float, ...]
    stresses: tuple[float, ...]

    name = "table"
    shaped_by_modulus = False
    curved = False
    MAX_POINTS: ClassVar[int] = 500

    @classmethod
    def build(
        cls,
        strains: Annotated[
            tuple[float, ...], ListOf(Quantity(units.RATIO, 0, 0.05, (1e-4, 0.01))), Key("strains", Use.LAW_SHAPE)
        ],
        stresses: Annotated[
            tuple[float, ...], ListOf(Quantity(units.STRESS, 0, 300, (2, 150))), Key("stresses", Use.STRENGTH)
        ],
        ultimate_strain: UltimateStrain | None = None,
        modulus: Modulus | None = None,
    ) -> Self:
        if len(strains) != len(stresses):
            raise CaseError(f"has {len(stresses)} values for {len(strains)} strains; give one for each", "stresses")
        if len(strains) > cls.MAX_POINTS:
            raise CaseError(f"has {len(strains)} points; give at most {cls.MAX_POINTS}", "strains")
        if strains[0] > 0:
            strains, stresses = (0.0, *strains), (0.0, *stresses)
        if len(strains) < 2 or min(np.diff(strains)) < 1e-9:
            raise CaseError("must rise from one point to the next; sort them and drop repeats", "strains")
        if stresses[0] != 0 or stresses[1] <= 0 or max(stresses) < 1:
            raise CaseError("must start at 0 for zero strain and rise from there to 1 MPa or more", "stresses")
        ultimate_strain = ultimate_strain or min(ULTIMATE_STRAIN, strains[-1])
        _require_order(ultimate_strain, "ultimate_strain", strains[-1], "the last of strains")
        return cls(max(stresses), ultimate_strain, modulus, strains, stresses)

    @property
    def stiffens(self) -> bool:
        """Whether it has an S shape before the ultimate strain: a slope well above an earlier one."""
        strains = np.linspace(0, self.ultimate_strain, 36)
        slopes = np.diff(self.stress(strains))
        rise = slopes - np.minimum.accumulate(slopes)
        return bool(((rise > 0.1 * slopes.max()) & (slopes > 0)).any())

    def respond(self, strain: Array) -> tuple[Array, Array]:
        slopes = np.append(np.diff(self.stresses) / np.diff(self.strains), 0.0)
        piece = np.searchsorted(self.strains, strain, side="right") - 1
        return np.interp(strain, self.strains, self.stresses), slopes[piece]

    def knots(self) -> list[float]:
        return list(self.strains)
