"""An elastic member under its loads. Fields are in N, mm and MPa."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cases.arrays import Array
from cases.results.capacity import ReadOnlyArrays
from cases.tabular import Rows, Tabular, rows_of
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
class ElasticResponse(Tabular):
    """`second_order` is None at or above the buckling load, where the equations give a reversed deflection."""

    method: str
    buckling_load: float
    first_order: Bending
    second_order: Bending | None

    def to_rows(self) -> Rows:
        """A row for each height, to the second order. There are none if the member has buckled."""
        return rows_of(self.to_dict()["diagrams"] or {})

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
