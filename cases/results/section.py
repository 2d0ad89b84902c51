"""A cross-section by itself: its cracked stresses, and its moment against curvature. In N, mm and MPa."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cases.arrays import Array
from cases.results.capacity import ReadOnlyArrays
from cases.sections.section import Section
from cases.tabular import Rows, Tabular, rows_of
from cases.units import KNM


@dataclass(frozen=True)
class CrackedSection(Tabular):
    """Concrete stress is max(0, centre + slope_x x + slope_y y), and a bar's is `modular_ratio` times that plane."""

    method: str
    section: Section = field(repr=False)
    modular_ratio: float
    centre: float
    slope_x: float
    slope_y: float

    def _extreme(self, side: int) -> float:
        return self.centre + side * self.section.shape.reach(side * self.slope_x, side * self.slope_y)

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

    def to_rows(self) -> Rows:
        """A row for each bar."""
        bars = self.section.bars
        return rows_of({"x_mm": bars.x, "y_mm": bars.y, "stress_MPa": self.bar_stresses})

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
class MomentCurvature(Tabular, ReadOnlyArrays):
    """A section under a constant axial load, up to its limiting strain."""

    curvature: Array
    moment: Array

    def to_rows(self) -> Rows:
        """A row for each point."""
        return rows_of({"curvature_per_m": 1000 * self.curvature, "moment_kNm": self.moment / KNM})

    @property
    def peak_moment(self) -> float:
        return float(self.moment[np.abs(self.moment).argmax()])
