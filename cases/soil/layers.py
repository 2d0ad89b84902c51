"""The models of a layer of soil. The arguments of each `build` are its keys, and its fields keep their units."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, ClassVar, NamedTuple, Self

import numpy as np

from cases import units
from cases.arrays import Array
from cases.declaration import Key
from cases.errors import CaseError, Missing
from cases.fields import ListOf, Quantity
from cases.soil.checks import UNDRAINED_STRENGTH, BuoyantWeight, Gradient, NamesItsUnit
from cases.soil.curves import Curves
from cases.units import KN_PER_M3

SOIL_MODELS: dict[str, type["SoilModel"]] = {}
MAX_POINTS = 50  # of a table
_ENDLESS = 1e9  # mm: a deflection that is never reached
_WEAKEST_CLAY = 5e-4  # MPa: below this it is a liquid
_SHORTEST_CURVE = 1.0  # mm: a table that ends sooner is in metres

Weight = Annotated[float, BuoyantWeight(units.UNIT_WEIGHT, 1.5, 25), Key("effective unit weight")]
ModulusGradient = Annotated[
    float, Gradient(units.UNIT_WEIGHT, 100, 1e6, (1000, 1e5)), Key("rise of the modulus with depth")
]
Modulus = Annotated[float, NamesItsUnit(units.STRESS, 0, 1e6, (1, 100), (1000, np.inf), "kPa"), Key("modulus")]


class Places(NamedTuple):
    """Points along a pile within one layer, in N and mm."""

    depth: Array  # below the scoured bed
    stress: Array  # the effective vertical one
    share: Array  # of the layer's thickness, from its top as it was before any scour
    width: Array  # that faces the load
    cyclic: bool


class SoilModel:
    """What a layer is made of. A new model is one subclass with a `name`."""

    name: ClassVar[str] = ""
    build: ClassVar[Callable[..., "SoilModel"]]
    empirical: ClassVar[bool] = False  # whether its curves follow from the stress and from the kind of loading
    effective_unit_weight: float | None  # kN/m³

    def __init_subclass__(cls) -> None:
        if vars(cls).get("name"):  # a name that is only inherited stays the parent's
            SOIL_MODELS[cls.name] = cls

    def curves(self, places: Places) -> Curves:
        raise NotImplementedError


@dataclass(frozen=True)
class Linear(SoilModel):
    """p = (`modulus` + `modulus_gradient` z) y, in MPa and kN/m³. The pile's width is in them already."""

    modulus: float | None = None
    modulus_gradient: float | None = None
    effective_unit_weight: float | None = None

    name = "linear"

    @classmethod
    def build(
        cls,
        modulus: Modulus | None = None,
        modulus_gradient: ModulusGradient | None = None,
        effective_unit_weight: Weight | None = None,
    ) -> Self:
        if not (modulus or modulus_gradient):
            raise Missing("is missing; give it in MPa, or modulus_gradient in kN/m3, or both", "modulus")
        return cls(modulus, modulus_gradient, effective_unit_weight)

    def curves(self, places: Places) -> Curves:
        modulus = (self.modulus or 0.0) + (self.modulus_gradient or 0.0) * KN_PER_M3 * places.depth
        return Curves.through(np.array([_ENDLESS]), _ENDLESS * modulus[:, None])


@dataclass(frozen=True)
class Sand(SoilModel):
    """The curves of API RP 2GEO. The angle is in degrees, and the weight and the gradient in kN/m³."""

    effective_unit_weight: float
    friction_angle: float
    modulus_gradient: float

    name, empirical = "sand", True

    @classmethod
    def build(
        cls,
        effective_unit_weight: Weight,
        friction_angle: Annotated[float, Quantity(units.ANGLE, 15, 50, (20, 45)), Key("angle of friction")],
        modulus_gradient: ModulusGradient,
    ) -> Self:
        if not modulus_gradient:
            raise CaseError("is 0, so the sand would not resist; give API's k, like 16300 kN/m3", "modulus_gradient")
        return cls(effective_unit_weight, friction_angle, modulus_gradient)

    @property
    def coefficients(self) -> tuple[float, float, float]:
        """C1 and C2 of the wedge near the surface, and C3 of the flow around the pile."""
        at_rest, phi = 0.4, np.radians(self.friction_angle)
        alpha, beta = phi / 2, np.pi / 4 + phi / 2
        active, wedge, tan_beta = np.tan(np.pi / 4 - alpha) ** 2, np.tan(beta - phi), np.tan(beta)
        friction = np.tan(phi) * np.sin(beta)
        sides = friction / (wedge * np.cos(alpha)) + tan_beta * (friction - np.tan(alpha))
        return (
            float(tan_beta**2 * np.tan(alpha) / wedge + at_rest * sides),
            float(tan_beta / wedge - active),
            float(active * (tan_beta**8 - 1) + at_rest * np.tan(phi) * tan_beta**4),
        )

    def curves(self, places: Places) -> Curves:
        (c1, c2, c3), depth, width = self.coefficients, places.depth, places.width
        ultimate = places.stress * np.minimum(c1 * depth + c2 * width, c3 * width)
        factor = 0.9 if places.cyclic else np.maximum(0.9, 3 - 0.8 * depth / width)
        return Curves.levelling_off(self.modulus_gradient * KN_PER_M3 * depth, factor * ultimate)


@dataclass(frozen=True)
class SoftClay(SoilModel):
    """Matlock's curves (1970), as API RP 2GEO tabulates them. Strengths are in MPa, and the weight in kN/m³."""

    effective_unit_weight: float
    undrained_strength: tuple[float, ...]  # one value, or those at the layer's top and bottom
    strain_50: float
    j: float = 0.5

    name, empirical = "soft-clay", True

    @classmethod
    def build(
        cls,
        effective_unit_weight: Weight,
        undrained_strength: Annotated[tuple[float, ...], UNDRAINED_STRENGTH, Key("undrained strength")],
        strain_50: Annotated[
            float, Quantity(units.RATIO, 0.001, 0.05, (0.004, 0.03)), Key("strain at half the strength")
        ],
        j: Annotated[float, Quantity(units.RATIO, 0.1, 1), Key("Matlock's J")] = 0.5,
    ) -> Self:
        if max(undrained_strength) < _WEAKEST_CLAY:
            raise CaseError('is below 0.5 kPa, which is a liquid; write it like "25 kPa"', "undrained_strength")
        return cls(effective_unit_weight, undrained_strength, strain_50, j)

    def curves(self, places: Places) -> Curves:
        top, bottom = self.undrained_strength[0], self.undrained_strength[-1]
        strength, depths = np.maximum(top + (bottom - top) * places.share, 1e-12), places.depth / places.width
        confinement = places.stress / strength + self.j * depths
        ultimate = strength * places.width * np.minimum(3 + confinement, 9)
        shares = np.tile([0.23, 0.33, 0.5, 0.72, 1.0], (len(ultimate), 1))
        if places.cyclic:
            shares[:, -1] = 0.72 * np.minimum(np.minimum(confinement / 6, depths / 2.5), 1.0)
        deflections = np.outer(2.5 * self.strain_50 * places.width, [0.1, 0.3, 1, 3, 15 if places.cyclic else 8])
        return Curves.through(deflections, shares * ultimate[:, None])


@dataclass(frozen=True)
class OwnCurve(SoilModel):
    """Straight lines from the origin through points in mm and kN/m. It stays level after the last."""

    deflections: tuple[float, ...]
    resistances: tuple[float, ...]
    effective_unit_weight: float | None = None

    name = "table"

    @classmethod
    def build(
        cls,
        deflections: Annotated[tuple[float, ...], ListOf(Quantity(units.LENGTH, 0, 1e5)), Key("deflections")],
        resistances: Annotated[tuple[float, ...], ListOf(Quantity(units.LINE_LOAD, 0, 1e6)), Key("resistances")],
        effective_unit_weight: Weight | None = None,
    ) -> Self:
        if len(resistances) != len(deflections):
            problem = f"has {len(resistances)} values for {len(deflections)} deflections; give one for each"
            raise CaseError(problem, "resistances")
        if len(deflections) > MAX_POINTS or any(low >= high for low, high in pairwise(deflections)):
            raise CaseError(f"must rise from each to the next, with at most {MAX_POINTS} points", "deflections")
        if (last := deflections[-1]) < _SHORTEST_CURVE:
            raise CaseError(f'end at {last:g} mm; if they are metres, write each like "{last:g} m"', "deflections")
        if deflections[0] == 0 and resistances[0]:
            raise CaseError("must be 0 where the deflection is 0; start the curve at the origin", "resistances")
        if not resistances[1 if deflections[0] == 0 else 0]:
            problem = "starts with a gap, in which the pile would be loose; give the first point a resistance"
            raise CaseError(problem, "resistances")
        return cls(deflections, resistances, effective_unit_weight)

    def curves(self, places: Places) -> Curves:
        points = np.array([self.deflections, self.resistances])
        deflections, resistances = points[:, points[0] > 0]
        return Curves.through(deflections, np.tile(resistances, (len(places.depth), 1)))
