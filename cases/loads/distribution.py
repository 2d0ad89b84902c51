"""How a lateral load is spread along the member, and its first-order statics."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from cases.arrays import Array
from cases.supports import SUPPORTS


def _nothing() -> Array:
    return np.zeros(0)


@dataclass(frozen=True, eq=False)
class LoadPattern:
    """The forces for H = 1: point forces, and a line load that is straight between `line_heights`.

    A height that is listed twice is a jump in the line load. These forces act in y, and those of `in_x` act in x.
    """

    length: float
    point_heights: Array = field(default_factory=_nothing)
    point_forces: Array = field(default_factory=_nothing)
    line_heights: Array = field(default_factory=_nothing)
    line_loads: Array = field(default_factory=_nothing)  # per mm
    applied: float | None = None  # the stated size of H, in N
    signs: frozenset[int] = frozenset([1])  # of the loads that it sums; 1 bends the span as a positive eccentricity
    in_x: "LoadPattern | None" = None

    def in_plane(self, plane: int) -> "LoadPattern":
        """The forces in y (0), or in x (1)."""
        return (self.in_x or no_forces(self.length)) if plane else self

    @property
    def plain(self) -> bool:
        """Whether all of it acts in y, the way that a positive eccentricity bends the span."""
        return self.in_x is None and -1 not in self.signs

    def raised(self, by: float) -> "LoadPattern":
        """The same forces in y, on a member that reaches this much further down."""
        points, line = self.point_heights + by, self.line_heights + by
        return replace(self, length=self.length + by, point_heights=points, line_heights=line)

    def largest_point_loads(self) -> list[float]:
        """The heights of the point forces in both planes, the largest force first."""
        planes = (self, self.in_plane(1))
        sizes = np.concatenate([np.abs(one.point_forces) for one in planes])
        return list(np.concatenate([one.point_heights for one in planes])[np.argsort(-sizes)].tolist())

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
        heights = np.append(np.linspace(0, self.length, 9), self.point_heights)
        moments = self.moment(heights) if SUPPORTS[support].sways else self.span_moment(heights)
        size = max(abs(float(self.shear(0.0))), 0.0 if self.plain else 1.0)
        return bool(np.abs(moments).max() > 1e-9 * self.length * size or (self.in_x and self.in_x.bends(support)))

    def _line_above(self, at: Array) -> tuple[Array, Array, Array, Array]:
        """Of each straight piece, the part above `at`: its start, its length, and the loads at its two ends."""
        bottom, top = self.line_heights[:-1], self.line_heights[1:]
        start = np.clip(at, bottom, top)
        slope = np.diff(self.line_loads) / np.where(top > bottom, top - bottom, 1.0)
        return start, top - start, self.line_loads[:-1] + slope * (start - bottom), self.line_loads[1:]


def no_forces(length: float) -> LoadPattern:
    return LoadPattern(length, signs=frozenset())


def summed(length: float, parts: Sequence[tuple[float, LoadPattern]]) -> LoadPattern:
    """The sum of patterns in one plane, each times its factor."""
    if not parts:
        return no_forces(length)
    cuts = np.unique(np.concatenate([one.line_heights for _, one in parts]))
    # A line load may jump at a cut, so each piece is read at its quarter points.
    inside = cuts[:-1, None] + np.outer(np.diff(cuts), [0.25, 0.75])
    loads = np.zeros_like(inside)
    for factor, one in parts:
        if one.line_heights.size:
            loads += factor * np.interp(inside, one.line_heights, one.line_loads, 0.0, 0.0)
    return LoadPattern(
        length,
        np.concatenate([one.point_heights for _, one in parts]),
        np.concatenate([factor * one.point_forces for factor, one in parts]),
        np.repeat(cuts, 2)[1:-1],
        (loads @ [[1.5, -0.5], [-0.5, 1.5]]).ravel(),
        signs=frozenset(1 if factor > 0 else -1 for factor, _ in parts if factor),
    )
