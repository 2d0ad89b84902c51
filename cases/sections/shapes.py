"""Outlines of the concrete. Each lies with its centroid at x = y = 0, its width along x and its depth along y.

To add a shape, write one subclass of `Shape` with a `name`: its `build` method defines its keys in the case file,
and both solvers take it from there. Write `depth` and `quadrature` so that the fields may also be arrays.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, ClassVar, NamedTuple, Self

import numpy as np

from cases.arrays import Array, Mask
from cases.declaration import Key, Use
from cases.errors import CaseError
from cases.fields import Bore, Size
from cases.sections import regions

Width = Annotated[Size, Key(headers=["width"])]
Depth = Annotated[Size, Key(headers=["depth"])]
Diameter = Annotated[Size, Key(headers=["diameter"])]
InnerDiameter = Annotated[Bore, Key("inner diameter", Use.VOID, headers=["inner_diameter"])]

SHAPES: dict[str, type["Shape"]] = {}
Span = tuple[float, float]

_NODES, _WEIGHTS = (np.asarray(values, float) for values in np.polynomial.legendre.leggauss(10))
_TOUCH = 1e-9  # mm: a bar may touch the outline


class Boundary(NamedTuple):
    """The exact faces, with the concrete on their left."""

    edges: Array  # rows of x and y at the start, and x and y at the end
    half_circles: Array  # rows of the centre's x and y, the radius, the first angle, and 1 or, for a hole, -1


class Shape:
    """An outline, in mm. It is taken to be symmetric about both axes, unless it says otherwise."""

    name: ClassVar[str] = ""
    build: ClassVar[Callable[..., "Shape"]]
    depth: float  # along y
    width: float  # along x, which is also the width that faces a wave

    def __init_subclass__(cls) -> None:
        if vars(cls).get("name"):  # a name that is only inherited stays the parent's
            SHAPES[cls.name] = cls

    def quadrature(self, cuts: Array) -> tuple[Array, Array]:
        """Heights and areas that integrate over the concrete between each of the rising `cuts` and the next.

        Both have the shape (points, len(cuts) - 1, ...). Cuts may lie outside the outline.
        """
        raise NotImplementedError

    def spans(self, y: float, clearance: float) -> list[Span]:
        """The ranges of x at height y that keep `clearance` from every face."""
        return regions.spans(self.outlines(), y, clearance)

    @property
    def centroid(self) -> tuple[float, float]:
        """Where it lies in the coordinates of the case file."""
        return 0.0, 0.0

    @property
    def top(self) -> float:
        """The y of the highest point."""
        return self.depth / 2

    @property
    def bottom(self) -> float:
        return -self.depth / 2

    @property
    def mirrors(self) -> tuple[bool, bool]:
        """Whether it stays the same if x changes its sign, and if y does."""
        return True, True

    def boundary(self) -> Boundary:
        outer, *holes = self.outlines()
        rings = [outer, *(hole[::-1] for hole in holes)]
        return Boundary(np.vstack([np.hstack([ring, np.roll(ring, -1, axis=0)]) for ring in rings]), np.zeros((0, 5)))

    def corners(self) -> Array:
        """Rows of (x, y), of which one has the largest strain. A curved face has one every few degrees."""
        return self.outlines()[0]

    def outlines(self) -> list[Array]:
        """The outer boundary and then any holes, as rows of (x, y), anticlockwise."""
        raise NotImplementedError

    def grown(self, margin: float) -> Self:
        """The outline with its outer face moved out by `margin`. A wall keeps its thickness."""
        raise NotImplementedError

    def reach(self, along_x: float, along_y: float) -> float:
        """The largest value of along_x x + along_y y in the outline."""
        return float((self.outlines()[0] @ [along_x, along_y]).max())

    def holds(self, x: Array, y: Array, radius: Array) -> Mask:
        """Whether each bar lies wholly in the concrete."""
        return np.array(
            [
                any(low <= bar_x <= high for low, high in self.spans(bar_y, bar_radius - _TOUCH))
                for bar_x, bar_y, bar_radius in zip(x.tolist(), y.tolist(), radius.tolist(), strict=True)
            ]
        )

    @property
    def area(self) -> float:
        return self._moment(0)

    @property
    def inertia(self) -> float:
        """Second moment of the gross area about x, in mm⁴."""
        return self._moment(2)

    @property
    def enclosed_area(self) -> float:
        """Within the outer face, holes included: what displaces water."""
        x, y = self.outlines()[0].T
        return float(abs(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2)

    @property
    def inertia_about_y(self) -> float:
        """Likewise, from the `outlines`."""
        return self._of_the_outlines(0)

    @property
    def weaker_sideways(self) -> bool:
        """Whether the outline bends more easily about y than about x."""
        return self._of_the_outlines(0) < 0.999 * self._of_the_outlines(1)

    def _of_the_outlines(self, axis: int) -> float:
        """The integral of x², or for an axis of 1 of y²."""
        total = 0.0
        for index, points in enumerate(self.outlines()):
            following = np.roll(points, -1, axis=0)
            cross = points[:, 0] * following[:, 1] - points[:, 1] * following[:, 0]
            total += abs(cross @ (points**2 + points * following + following**2))[axis] * (-1 if index else 1) / 12
        return float(total)

    def _moment(self, order: int) -> float:
        y, area = self.quadrature(np.array([self.bottom, 0.0, self.top]))
        return float((area * y**order).sum())


def gauss(cuts: Array) -> tuple[Array, Array]:
    half = (cuts[1:] - cuts[:-1]) / 2
    return np.multiply.outer(_NODES, half) + (cuts[:-1] + half), np.multiply.outer(_WEIGHTS, half)


def disc_quadrature(radius: float, cuts: Array) -> tuple[Array, Array]:
    # With y = radius sin(angle) the square root of the chord vanishes from the integrand.
    angle, weight = gauss(np.arcsin(np.maximum(np.minimum(cuts / radius, 1.0), -1.0)))
    y = np.sin(angle, out=angle)
    y *= radius
    weight *= radius * radius - y * y
    weight *= 2
    return y, weight


def _half_chord(radius: float, y: float) -> float:
    return math.sqrt(max(radius * radius - y * y, 0.0))


def _polygon(radius: float) -> Array:
    angle = np.linspace(0, 2 * np.pi, 180, endpoint=False)
    return radius * np.column_stack([np.cos(angle), np.sin(angle)])


@dataclass(frozen=True)
class Circle(Shape):
    """A solid circle, in mm."""

    diameter: float

    name = "circle"

    @classmethod
    def build(cls, diameter: Diameter) -> Self:
        return cls(diameter)

    @property
    def depth(self) -> float:  # type: ignore[override]
        return self.diameter

    @property
    def width(self) -> float:  # type: ignore[override]
        return self.diameter

    @property
    def enclosed_area(self) -> float:
        return math.pi / 4 * self.diameter**2

    @property
    def weaker_sideways(self) -> bool:
        return False

    def quadrature(self, cuts: Array) -> tuple[Array, Array]:
        return disc_quadrature(self.diameter / 2, cuts)

    def spans(self, y: float, clearance: float) -> list[Span]:
        radius = self.diameter / 2 - clearance
        return [(-_half_chord(radius, y), _half_chord(radius, y))] if abs(y) <= radius else []

    def outlines(self) -> list[Array]:
        return [_polygon(self.diameter / 2)]

    def boundary(self) -> Boundary:
        return Boundary(np.zeros((0, 4)), np.array([[0, 0, self.diameter / 2, start, 1] for start in (0, np.pi)]))

    def corners(self) -> Array:
        return self.outlines()[0][::3]

    def reach(self, along_x: float, along_y: float) -> float:
        return self.diameter / 2 * math.hypot(along_x, along_y)

    def grown(self, margin: float) -> Self:
        return type(self)(self.diameter + 2 * margin)


@dataclass(frozen=True)
class Ring(Circle):
    """A circle with a concentric hole, in mm."""

    inner_diameter: float

    name = "ring"

    @classmethod
    def build(cls, diameter: Diameter, inner_diameter: InnerDiameter) -> Self:  # type: ignore[override]
        if inner_diameter >= diameter:
            problem = (
                f"the hole, {inner_diameter:g} mm, leaves no wall; make it smaller than the {diameter:g} mm diameter"
            )
            raise CaseError(problem, "inner_diameter")
        return cls(diameter, inner_diameter)

    def quadrature(self, cuts: Array) -> tuple[Array, Array]:
        (outer_y, outer), (inner_y, inner) = super().quadrature(cuts), disc_quadrature(self.inner_diameter / 2, cuts)
        # The hole's rule may place a point of no area outside the piece, which does no harm.
        return np.concatenate([outer_y, inner_y]), np.concatenate([outer, -inner])

    def spans(self, y: float, clearance: float) -> list[Span]:
        hole = _half_chord(self.inner_diameter / 2 + clearance, y)
        whole = super().spans(y, clearance)
        if not whole or hole == 0:
            return whole
        return [(whole[0][0], -hole), (hole, whole[0][1])] if hole <= whole[0][1] else []

    def outlines(self) -> list[Array]:
        return [*super().outlines(), _polygon(self.inner_diameter / 2)]

    def boundary(self) -> Boundary:
        edges, outer = super().boundary()
        return Boundary(edges, np.vstack([outer, outer * [1, 1, self.inner_diameter / self.diameter, 1, -1]]))

    def grown(self, margin: float) -> Self:
        return type(self)(self.diameter + 2 * margin, self.inner_diameter + 2 * margin)


@dataclass(frozen=True)
class Rectangle(Shape):
    """A solid rectangle, in mm: `width` along x, and `depth` along y."""

    width: float
    depth: float

    name = "rectangle"

    @classmethod
    def build(cls, width: Width, depth: Depth) -> Self:
        return cls(width, depth)

    @property
    def weaker_sideways(self) -> bool:
        return self.width < self.depth

    def quadrature(self, cuts: Array) -> tuple[Array, Array]:
        y, weight = gauss(np.maximum(np.minimum(cuts, self.depth / 2), -self.depth / 2))
        return y, weight * self.width

    def spans(self, y: float, clearance: float) -> list[Span]:
        half = self.width / 2 - clearance
        return [(-half, half)] if half >= 0 and abs(y) <= self.depth / 2 - clearance else []

    def outlines(self) -> list[Array]:
        return [np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]]) * np.array([self.width, self.depth]) / 2]

    def grown(self, margin: float) -> Self:
        return type(self)(self.width + 2 * margin, self.depth + 2 * margin)
