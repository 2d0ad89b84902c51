"""The layers around a pile. Heights run up from its toe, in mm."""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from cases.arrays import Array
from cases.soil.curves import Curves
from cases.soil.layers import Places, SoilModel
from cases.units import KN_PER_M3


class Layer(NamedTuple):
    thickness: float
    model: SoilModel
    multiplier: float = 1.0  # on the resistance, as for a pile in a group


@dataclass(frozen=True)
class Soil:
    """The `[soil]` table. The layers run down from the original bed, and the scour takes away the top of them."""

    embedment: float  # the height of the original bed
    layers: tuple[Layer, ...]
    scour: float = 0.0
    loading: str = "static"
    deflection_limit: float | None = None  # None is a tenth of the pile's width

    @property
    def bed(self) -> float:
        """The height of the scoured bed."""
        return self.embedment - self.scour

    @property
    def levels(self) -> list[float]:
        """The height of each layer's top before any scour, and then that of the last one's bottom."""
        return [self.embedment - depth for depth in accumulate((one.thickness for one in self.layers), initial=0.0)]

    @property
    def boundaries(self) -> list[float]:
        """The heights at which two layers meet, between the scoured bed and the toe."""
        slack = 1e-6 * self.embedment
        return [level for level in self.levels[1:-1] if slack < level < self.bed - slack]

    def curves(self, heights: Array, widths: Array) -> Curves:
        """At these heights of a pile with these widths. Above the scoured bed there is no resistance."""
        parts, stress, left = [], 0.0, heights <= self.bed * (1 + 1e-9)
        for layer, (top, bottom) in zip(self.layers, pairwise(self.levels), strict=True):
            if bottom >= self.bed:
                continue
            # Depth and stress both start at the scoured bed. Strengths keep their original levels.
            surface, weight = min(top, self.bed), (layer.model.effective_unit_weight or 0.0) * KN_PER_M3
            rows = left & (heights > bottom) if bottom > 1e-6 * self.embedment else left
            at = np.minimum(heights[rows], surface)
            places = Places(
                self.bed - at,
                stress + weight * (surface - at),
                (top - at) / layer.thickness,
                widths[rows],
                self.loading == "cyclic",
            )
            if rows.any():
                parts.append((rows, layer.model.curves(places), layer.multiplier))
            stress, left = stress + weight * (surface - bottom), left & ~rows
        return Curves.gathered(len(heights), parts)
