"""The steel of pretensioned strands, and the stress that they hold.

To add a law, write one subclass of `Prestress` with a `name`. Its `build` method defines its keys in the case file.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from cases import units
from cases.arrays import Array
from cases.declaration import Key
from cases.errors import CaseError
from cases.fields import Quantity

STRAND_LAWS: dict[str, type["Prestress"]] = {}
MODULUS = 195_000.0  # EN 1992-1-1, 3.3.6(3)
ULTIMATE_STRAIN = 0.035  # ASTM A416
YIELD_SHARE = 0.9  # of the tensile strength

_STRENGTH = Quantity(units.STRESS, 500, 3000, (1000, 2200))
Stress = Annotated[
    float, Quantity(units.STRESS, 0, 3000, (500, 1600)), Key("stress after all losses", headers=["strand_stress"])
]
Strength = Annotated[float, _STRENGTH, Key("tensile strength", headers=["strand_strength"])]
Modulus = Annotated[float, Quantity(units.STRESS, 100_000, 250_000, (180_000, 210_000)), Key("modulus of elasticity")]
UltimateStrain = Annotated[float, Quantity(units.RATIO, 0.005, 0.1, (0.01, 0.07)), Key("strain at rupture")]


@dataclass(frozen=True, kw_only=True)
class Prestress:
    """The `[prestress]` table, in MPa. Each law is the same in tension and in compression."""

    stress: float  # the tension in every strand of the unloaded, undamaged member, after all losses
    strength: float  # the tensile strength as it was stated
    modulus: float = MODULUS
    ultimate_strain: float = ULTIMATE_STRAIN  # a strand breaks when its whole strain reaches this
    partial_factor: float = 1.0  # a design code's, by which the law divides its strengths

    name: ClassVar[str] = ""
    build: ClassVar[Callable[..., "Prestress"]]

    def __init_subclass__(cls) -> None:
        if vars(cls).get("name"):  # a name that is only inherited stays the parent's
            STRAND_LAWS[cls.name] = cls

    def respond(self, strain: Array) -> tuple[Array, Array]:
        """Stress and tangent modulus at a strand's whole strain. Compression is positive."""
        raise NotImplementedError

    def chord_ends(self) -> Array:
        """Rising strains above 0, between which the law may be taken as straight."""
        raise NotImplementedError

    def stress_at(self, strain: ArrayLike) -> Array:
        return self.respond(np.asarray(strain, float))[0]

    @property
    def yield_stress(self) -> float:
        """With any partial factor in it."""
        return YIELD_SHARE * self.strength / self.partial_factor

    @cached_property
    def breaking_stress(self) -> float:
        """With any partial factor in it."""
        return float(self.stress_at(self.ultimate_strain))

    @cached_property
    def strain(self) -> float:
        """The tensile strain at which the law gives `stress`."""
        low, high = 0.0, self.ultimate_strain
        for _ in range(50):
            middle = (low + high) / 2
            low, high = (middle, high) if self.stress_at(middle) < self.stress else (low, middle)
        return low

    def checked(self) -> Self:
        """Raises unless the strands hold their stress below their yield, and yield before they break."""
        if self.stress >= self.yield_stress:
            factored = "" if self.partial_factor == 1 else " with design.gamma_s"
            problem = f"{self.stress:g} MPa is not below the yield strength, which is {self.yield_stress:.4g} MPa"
            raise CaseError(f"{problem}{factored}; give the stress after all losses", "stress")
        if self.ultimate_strain < (least := 1.2 * self.yield_stress / self.modulus):
            problem = f"{self.ultimate_strain:g} breaks the strands as soon as they yield; give at least {least:.2g}"
            raise CaseError(f"{problem}, counted from no stress", "ultimate_strain")
        return self


@dataclass(frozen=True, kw_only=True)
class BilinearStrand(Prestress):
    """Elastic up to `yield_strength`, and then straight to `strength` at the ultimate strain: EN 1992-1-1, 3.3.6."""

    yield_strength: float

    name = "bilinear"

    @classmethod
    def build(
        cls,
        stress: Stress,
        strength: Strength,
        yield_strength: Annotated[float, _STRENGTH, Key("yield strength")] | None = None,
        modulus: Modulus = MODULUS,
        ultimate_strain: UltimateStrain = ULTIMATE_STRAIN,
    ) -> Self:
        if yield_strength is not None and yield_strength > strength:
            raise CaseError(f"is above the tensile strength, {strength:g} MPa; lower it", "yield_strength")
        return cls(
            stress=stress,
            strength=strength,
            yield_strength=yield_strength or YIELD_SHARE * strength,
            modulus=modulus,
            ultimate_strain=ultimate_strain,
        ).checked()

    @property
    def yield_stress(self) -> float:
        return self.yield_strength / self.partial_factor

    def respond(self, strain: Array) -> tuple[Array, Array]:
        size, knee = np.abs(strain), self.yield_stress / self.modulus
        hardening = (self.strength / self.partial_factor - self.yield_stress) / (self.ultimate_strain - knee)
        stress = np.minimum(self.modulus * size, self.yield_stress + hardening * (size - knee))
        return np.copysign(stress, strain), np.where(size <= knee, self.modulus, hardening)

    def chord_ends(self) -> Array:
        return np.array([self.yield_stress / self.modulus, 2 * self.ultimate_strain])


@dataclass(frozen=True, kw_only=True)
class PowerStrand(Prestress):
    """The power formula of Devalapura and Tadros (1992), for low-relaxation strand."""

    name = "power"
    HARDENING: ClassVar[float] = 0.031  # of the modulus
    KNEE: ClassVar[float] = 0.939  # of the strength
    EXPONENT: ClassVar[float] = 7.36

    @classmethod
    def build(
        cls,
        stress: Stress,
        strength: Strength,
        modulus: Modulus = MODULUS,
        ultimate_strain: UltimateStrain = ULTIMATE_STRAIN,
    ) -> Self:
        return cls(stress=stress, strength=strength, modulus=modulus, ultimate_strain=ultimate_strain).checked()

    def respond(self, strain: Array) -> tuple[Array, Array]:
        strength, elastic = self.strength / self.partial_factor, self.modulus * np.abs(strain)
        rounding = 1 + (elastic / (self.KNEE * strength)) ** self.EXPONENT
        share = (1 - self.HARDENING) * rounding ** (-1 / self.EXPONENT)
        stress, tangent = elastic * (self.HARDENING + share), self.modulus * (self.HARDENING + share / rounding)
        return np.copysign(np.minimum(stress, strength), strain), np.where(stress < strength, tangent, 0.0)

    def chord_ends(self) -> Array:
        reaches_the_strength = (1 - (1 - self.HARDENING) * self.KNEE) / self.HARDENING
        around_the_knee = np.linspace(0.3, 1.5, 61)
        shares = np.concatenate([around_the_knee, np.linspace(1.6, reaches_the_strength + 0.002, 9)])
        return shares * self.strength / self.partial_factor / self.modulus
