"""The answers to questions other than a member's capacity. Fields are in N, mm and MPa."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cases.arrays import Array
from cases.results import ReadOnlyArrays
from cases.section import Section
from cases.units import KN, KNM


@dataclass(frozen=True, eq=False)
class Diagrams(ReadOnlyArrays):
    """An elastic member from the base up, positive the way that the lateral load pushes.

    The moment is positive as at the base of a cantilever. The shear is the horizontal force just below each height.
    """

    height: Array
    deflection: Array
    moment: Array
    shear: Array


@dataclass(frozen=True)
class Bending:
    """An elastic member under its loads, to the first or the second order."""

    diagrams: Diagrams = field(repr=False)
    max_deflection: float  # the signed value of largest size
    prop_reaction: float | None  # of the upper support, against the lateral load

    @property
    def base_moment(self) -> float:
        return float(self.diagrams.moment[0])

    def values(self) -> dict[str, float | None]:
        moment = self.diagrams.moment
        return {
            "base_moment_kNm": self.base_moment / KNM,
            "max_moment_kNm": float(moment[np.abs(moment).argmax()]) / KNM,
            "prop_reaction_kN": None if self.prop_reaction is None else self.prop_reaction / KN,
            "max_deflection_mm": self.max_deflection,
        }


@dataclass(frozen=True)
class ElasticResponse:
    """`second_order` is None at or above the buckling load, where the equations give a reversed deflection."""

    method: str
    buckling_load: float
    first_order: Bending
    second_order: Bending | None

    def to_dict(self) -> dict[str, Any]:
        first, second = self.first_order.values(), self.second_order
        diagrams = second and {
            "height_mm": second.diagrams.height.tolist(),
            "deflection_mm": second.diagrams.deflection.tolist(),
            "moment_kNm": (second.diagrams.moment / KNM).tolist(),
            "shear_kN": (second.diagrams.shear / KN).tolist(),
        }
        values = second.values() if second else dict.fromkeys(first)
        rest = {"buckling_load_kN": self.buckling_load / KN, "first_order": first, "diagrams": diagrams}
        return {"method": self.method, **values, **rest}


@dataclass(frozen=True)
class CrackedSection:
    """Concrete stress is max(0, centre + slope_x x + slope_y y), and a bar's is `modular_ratio` times that plane."""

    method: str
    section: Section = field(repr=False)
    modular_ratio: float
    centre: float
    slope_x: float
    slope_y: float

    def _extreme(self, side: int) -> float:
        return self.centre + side * self.section.shape.reach(self.slope_x, self.slope_y)

    @property
    def _slope(self) -> float:
        """Zero where the stress is uniform but for rounding."""
        slope = math.hypot(self.slope_x, self.slope_y)
        return slope if slope * self.section.depth > 1e-8 * abs(self.centre) else 0.0

    @property
    def concrete_stress(self) -> float:
        """The largest."""
        return max(self._extreme(1), 0.0)

    @property
    def neutral_axis(self) -> float | None:
        """Depth below the most compressed point, square to the axis. Negative if all is in tension."""
        return self._extreme(1) / self._slope if self._slope else None

    @property
    def neutral_axis_angle(self) -> float | None:
        """In degrees, anticlockwise from +x."""
        return math.degrees(math.atan2(-self.slope_x, self.slope_y)) + 0.0 if self._slope else None

    @property
    def bar_stresses(self) -> Array:
        bars = self.section.bars
        return self.modular_ratio * (self.centre + self.slope_x * bars.x + self.slope_y * bars.y)

    @property
    def condition(self) -> str:
        return "uncracked" if self._extreme(-1) >= 0 else "cracked" if self._extreme(1) > 0 else "all in tension"

    def to_dict(self) -> dict[str, Any]:
        return {
            "method": self.method,
            "condition": self.condition,
            "neutral_axis_mm": self.neutral_axis,
            "neutral_axis_deg": self.neutral_axis_angle,
            "concrete_stress_MPa": self.concrete_stress,
            "bar_stresses_MPa": self.bar_stresses.tolist(),
            "modular_ratio": self.modular_ratio,
        }


@dataclass(frozen=True, eq=False)
class MomentCurvature(ReadOnlyArrays):
    """A section under a constant axial load, up to its limiting strain."""

    curvature: Array
    moment: Array

    @property
    def peak_moment(self) -> float:
        return float(self.moment[np.abs(self.moment).argmax()])
