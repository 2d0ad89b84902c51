"""What a check of sections alone gives."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from cases.results.capacity import Path, Profile, Solution, State
from cases.units import KNM


@dataclass(frozen=True, kw_only=True)
class SectionSolution(Solution):
    """The section that governs, at its resistance. Of `peak`, only the load is a number."""

    moments: tuple[float, float]  # that it resists with that load, in y and in x, in N mm

    @classmethod
    def of(
        cls,
        method: str,
        load: float,
        moments: tuple[float, float],
        height: float,
        below: bool,
        utilisation: float | None = None,
    ) -> Self:
        nothing = math.nan
        peak = State(load, nothing, nothing, nothing, nothing, nothing, nothing, nothing, ())
        profile = Profile(*np.zeros((4, 0)))
        return cls(
            method, "crushing", peak, Path.of([peak]), profile, height, below, utilisation=utilisation, moments=moments
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "method": self.method,
            "capacity_kN": self.capacity_kN,
            "limit": self.limit,
            "resistance_kNm": self.moments[0] / KNM,
            "resistance_y_kNm": self.moments[1] / KNM,
            "critical_height_mm": self.critical_height,
        } | self._of_the_prestress()
