"""How a lateral load is spread along the member, and its first-order statics."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from cases.arrays import Array
from cases.supports import SUPPORTS


def _nothing() -> Array:
    return np.zeros(0)


@dataclass(frozen=True, eq=False)
class LoadPattern:
    """The forces for H = 1: point forces, and a line load that is straight between `line_heights`.

    A height that is listed twice is a jump in the line load.
    """

    length: float
    point_heights: Array = field(default_factory=_nothing)
    point_forces: Array = field(default_factory=_nothing)
    line_heights: Array = field(default_factory=_nothing)
    line_loads: Array = field(default_factory=_nothing)  # per mm
    applied: float | None = None  # the stated size of H, in N

    def shear(self, heights: ArrayLike) -> Array:
        """The sum of the forces at and above each height."""
        at = np.asarray(heights, float)[..., None]
        _, span, low, high = self._line_above(at)
        points = (self.point_forces * (self.point_heights >= at)).sum(axis=-1)
        return np.asarray(points + (span * (low + high) / 2).sum(axis=-1))

    def moment(self, heights: ArrayLike) -> Array:
        """The moment about each height of the forces above it: the bending moment in a cantilever."""
        at = np.asarray(heights, float)[..., None]
        start, span, low, high = self._line_above(at)
        line = span * ((start - at) * (low + high) / 2 + span * (low + 2 * high) / 6)
        points = self.point_forces * np.maximum(self.point_heights - at, 0.0)
        return np.asarray(points.sum(axis=-1) + line.sum(axis=-1))

    def span_moment(self, heights: Array) -> Array:
        """The bending moment in a member that is hinged at both ends."""
        return np.asarray(self.moment(0.0) * (1 - heights / self.length) - self.moment(heights))

    def bends(self, support: str) -> bool:
        """Whether any of the load is carried by bending, and not straight by a support."""
        heights = np.linspace(0, self.length, 9)
        moments = self.moment(heights) if SUPPORTS[support].sways else self.span_moment(heights)
        return bool(moments.max() > 1e-9 * self.length * self.shear(0.0))

    def _line_above(self, at: Array) -> tuple[Array, Array, Array, Array]:
        """Of each straight piece, the part above `at`: its start, its length, and the loads at its two ends."""
        bottom, top = self.line_heights[:-1], self.line_heights[1:]
        start = np.clip(at, bottom, top)
        slope = np.diff(self.line_loads) / np.where(top > bottom, top - bottom, 1.0)
        return start, top - start, self.line_loads[:-1] + slope * (start - bottom), self.line_loads[1:]
