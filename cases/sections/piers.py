"""The outlines of bridge piers: box, obround and octagon."""

import math
from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np

from cases.arrays import Array, Mask
from cases.declaration import Key, Use
from cases.errors import CaseError
from cases.fields import Bore
from cases.sections import regions
from cases.sections.shapes import Boundary, Depth, Diameter, Rectangle, Shape, Width, disc_quadrature, gauss

_TAN = math.tan(math.pi / 8)


def _band(cuts: Array, low: float, high: float, lower_width: float, upper_width: float) -> tuple[Array, Array]:
    """The quadrature of a trapezoid between two heights."""
    y, weight = gauss(np.clip(cuts, low, high))
    return y, weight * (lower_width + (upper_width - lower_width) * (y - low) / np.maximum(high - low, 1e-300))


def _joined(*parts: tuple[Array, Array]) -> tuple[Array, Array]:
    return np.concatenate([y for y, _ in parts]), np.concatenate([area for _, area in parts])


class Drawn(Shape):
    """A shape that leaves the fit of its bars to its `outlines`."""

    def holds(self, x: Array, y: Array, radius: Array) -> Mask:
        return regions.holds(self.outlines(), x, y, radius)


@dataclass(frozen=True)
class Box(Drawn):
    """A hollow rectangle with walls of one thickness, in mm."""

    width: float
    depth: float
    wall: float

    name = "box"

    @classmethod
    def build(
        cls,
        width: Width,
        depth: Depth,
        wall: Annotated[Bore, Key("thickness of the walls", Use.VOID, later_headers=["wall"])],
    ) -> Self:
        if 2 * wall >= min(width, depth):
            problem = f"{wall:g} mm leaves no hole; make it less than {min(width, depth) / 2:g} mm, or use a rectangle"
            raise CaseError(problem, "wall")
        return cls(width, depth, wall)

    def quadrature(self, cuts: Array) -> tuple[Array, Array]:
        outer, inner, webs = self.depth / 2, self.depth / 2 - self.wall, 2 * self.wall
        return _joined(
            _band(cuts, -outer, -inner, self.width, self.width),
            _band(cuts, -inner, inner, webs, webs),
            _band(cuts, inner, outer, self.width, self.width),
        )

    def outlines(self) -> list[Array]:
        outer = Rectangle(self.width, self.depth)
        return outer.outlines() + outer.grown(-self.wall).outlines()

    def grown(self, margin: float) -> Self:
        return type(self)(self.width + 2 * margin, self.depth + 2 * margin, self.wall)


@dataclass(frozen=True)
class Obround(Drawn):
    """A rectangle whose shorter sides are half circles, in mm. `width` and `depth` are overall."""

    width: float
    depth: float

    name = "obround"

    @classmethod
    def build(cls, width: Width, depth: Depth) -> Self:
        return cls(width, depth)

    def quadrature(self, cuts: Array) -> tuple[Array, Array]:
        radius = np.minimum(self.width, self.depth) / 2
        centre, flat = self.depth / 2 - radius, self.width - 2 * radius
        lower, upper = (
            disc_quadrature(radius, np.minimum(cuts + centre, 0)),
            disc_quadrature(radius, np.maximum(cuts - centre, 0)),
        )
        # Between the two halves of a disc lies a rectangle: across them if it is upright, and else along them.
        half, breadth = np.where(flat > 0, radius, centre), np.where(flat > 0, flat, self.width)
        middle = _band(cuts, -half, half, breadth, breadth)  # type: ignore[arg-type]
        return _joined((lower[0] - centre, lower[1]), middle, (upper[0] + centre, upper[1]))

    def boundary(self) -> Boundary:
        radius = min(self.width, self.depth) / 2
        x, y = self.width / 2 - radius, self.depth / 2 - radius
        start = -np.pi / 2 if x else 0.0
        out_x, out_y = (0.0, -radius) if x else (radius, 0.0)
        edge = np.array([out_x - x, out_y - y, out_x + x, out_y + y])
        return Boundary(
            np.array([edge, -edge]), np.array([[x, y, radius, start, 1], [-x, -y, radius, start + np.pi, 1]])
        )

    def _ring(self, steps: int) -> Array:
        x, y, radius, start, _ = self.boundary().half_circles[0]
        angle = start + np.linspace(0, np.pi, steps + 1)
        half = np.column_stack([x + radius * np.cos(angle), y + radius * np.sin(angle)])[: steps + bool(x or y)]
        return np.vstack([half, -half])

    def outlines(self) -> list[Array]:
        return [self._ring(180)]

    def corners(self) -> Array:
        return self._ring(30)

    @property
    def enclosed_area(self) -> float:
        return self.area

    def grown(self, margin: float) -> Self:
        return type(self)(self.width + 2 * margin, self.depth + 2 * margin)


@dataclass(frozen=True)
class Octagon(Drawn):
    """A regular octagon with a flat on top. `diameter` is across the flats, in mm."""

    diameter: float

    name = "octagon"

    @classmethod
    def build(cls, diameter: Diameter) -> Self:
        return cls(diameter)

    @property
    def depth(self) -> float:  # type: ignore[override]
        return self.diameter

    @property
    def width(self) -> float:  # type: ignore[override]
        return self.diameter

    def quadrature(self, cuts: Array) -> tuple[Array, Array]:
        whole, side = self.diameter, _TAN * self.diameter
        return _joined(
            _band(cuts, -whole / 2, -side / 2, side, whole),
            _band(cuts, -side / 2, side / 2, whole, whole),
            _band(cuts, side / 2, whole / 2, whole, side),
        )

    def outlines(self) -> list[Array]:
        half = np.array([[1, _TAN], [_TAN, 1], [-_TAN, 1], [-1, _TAN]]) * self.diameter / 2
        return [np.vstack([half, -half])]

    def grown(self, margin: float) -> Self:
        return type(self)(self.diameter + 2 * margin)
