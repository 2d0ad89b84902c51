"""Reinforcing steel."""

from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from numpy.typing import ArrayLike

from cases import units
from cases.arrays import Array
from cases.declaration import Key, Use
from cases.errors import CaseError
from cases.fields import Quantity, SteelStrength

SteelModulus = Annotated[
    float,
    Quantity(units.STRESS, 20_000, 500_000, (150_000, 220_000)),
    Key("modulus of elasticity", Use.STEEL, headers=["steel_modulus", "es"]),
]
MODULUS = 200_000.0
STRONGEST_BAR = 700.0  # MPa: steel above this is probably a strand


@dataclass(frozen=True)
class Steel:
    """Elastic and perfectly plastic. Only realistic materials harden."""

    strength: float  # MPa
    modulus: float = MODULUS
    ultimate_strength: float | None = None
    compressive_limit: float = np.inf  # MPa, where a design code allows less than `strength` in compression

    @classmethod
    def build(
        cls,
        strength: Annotated[
            SteelStrength, Key("yield strength", Use.STEEL, headers=["steel_strength", "fy", "fyd", "rs"])
        ],
        modulus: SteelModulus = MODULUS,
        ultimate_strength: Annotated[SteelStrength, Key("ultimate strength", Use.REALISTIC, headers=["fu"])]
        | None = None,
    ) -> Self:
        if ultimate_strength is not None and ultimate_strength < strength:
            raise CaseError(f"is below the yield strength, {strength:g} MPa; raise it", "ultimate_strength")
        return cls(strength, modulus, ultimate_strength)

    @classmethod
    def build_elastic(cls, modulus: SteelModulus = MODULUS) -> Self:
        """Steel of which only the modulus is known."""
        return cls(np.inf, modulus)

    @property
    def yield_strain(self) -> float:
        return self.strength / self.modulus

    @property
    def compressive_yield_strain(self) -> float:
        return min(self.strength, self.compressive_limit) / self.modulus

    def respond(self, strain: Array) -> tuple[Array, Array]:
        """Stress and tangent modulus, in MPa."""
        elastic = strain * self.modulus
        stress = np.maximum(np.minimum(elastic, np.minimum(self.strength, self.compressive_limit)), -self.strength)
        return stress, (stress == elastic) * self.modulus

    def stress(self, strain: ArrayLike) -> Array:
        """Stress in MPa, compression positive."""
        return self.respond(np.asarray(strain, float))[0]
