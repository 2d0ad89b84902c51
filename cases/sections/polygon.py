"""Any outline with straight sides, and with holes."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Self

import numpy as np

from cases import units
from cases.arrays import Array
from cases.declaration import Key, Use
from cases.errors import CaseError, shown
from cases.fields import Checked, Quantity
from cases.sections import regions
from cases.sections.piers import Drawn

MAX_POINTS = 500  # of the outline and its holes together
Ring = tuple[tuple[float, float], ...]
_COORDINATE = Quantity(units.LENGTH, -1e9, 1e9)
_LISTS = (list, tuple, np.ndarray)
_EXTENT = 20, 50_000  # mm, as for any other shape


def _require_few(count: int) -> None:
    if count > MAX_POINTS:
        raise CaseError(
            f"has {count:,} points; the limit is {MAX_POINTS}, holes included, so draw curves more coarsely"
        )


class Points(Checked):
    """The corners of one ring."""

    dimension = units.LENGTH

    def __call__(self, value: object) -> Ring:
        if not isinstance(value, _LISTS) or len(value) < 3:
            raise CaseError(f"{shown(value)} is not 3 or more points; write them like [[0, 0], [400, 0], [0, 600]]")
        _require_few(len(value) - (str(value[0]) == str(value[-1])))
        for point in value:
            if not isinstance(point, _LISTS) or len(point) != 2:
                raise CaseError(f"{shown(point)} is not a point; write its x and y like [400, 0]")
        return tuple((_COORDINATE(x), _COORDINATE(y)) for x, y in value)


class Holes(Checked):
    """Any number of rings."""

    dimension = units.LENGTH

    def __call__(self, value: object) -> tuple[Ring, ...]:
        if not isinstance(value, _LISTS) or not all(
            isinstance(ring, _LISTS) and len(ring) and isinstance(ring[0], _LISTS) for ring in value
        ):
            example = "[[[50, 50], [150, 50], [50, 150]]]"
            raise CaseError(f"{shown(value)} is not a list of holes; even one needs three brackets, like {example}")
        _require_few(sum(map(len, value)))
        return tuple(Points()(ring) for ring in value)


@dataclass(frozen=True)
class Polygon(Drawn):
    """`points` and `holes` are as given, in mm from any origin. Every method answers about the centroid."""

    points: Ring
    holes: tuple[Ring, ...] | None = None

    name = "polygon"

    @classmethod
    def build(
        cls,
        points: Annotated[Ring, Points(), Key("corners of the outline", later_headers=["points"])],
        holes: Annotated[tuple[Ring, ...], Holes(), Key("corners of the holes", Use.VOID, later_headers=["holes"])]
        | None = None,
    ) -> Self:
        rings = [np.array(ring) for ring in (points, *(holes or ()))]
        try:
            _require_few(sum(len(ring) - (ring[0] == ring[-1]).all() for ring in rings))
        except CaseError as error:
            raise error.under("holes") from None
        regions.require_valid(rings)
        least, most = sorted(np.ptp(rings[0], axis=0))
        if least < _EXTENT[0] or most > _EXTENT[1]:
            cure = 'they are in mm, so write a metre as 1000 or "1 m"' if most < _EXTENT[1] else "they are in mm"
            raise CaseError(f"span {least:g} by {most:g} mm, which is outside 20 to 50,000 mm; {cure}", "points")
        return cls(points, holes or None)

    @cached_property
    def centroid(self) -> tuple[float, float]:
        found = regions.region([np.array(ring) for ring in (self.points, *(self.holes or ()))]).centroid
        return round(found.x, 9) + 0.0, round(found.y, 9) + 0.0

    @cached_property
    def _rings(self) -> list[Array]:
        return [regions.tidy(np.array(ring) - self.centroid) for ring in (self.points, *(self.holes or ()))]

    def outlines(self) -> list[Array]:
        return list(self._rings)

    def corners(self) -> Array:
        return regions.hull(self._rings[0])

    @cached_property
    def top(self) -> float:
        return float(self._rings[0][:, 1].max())

    @cached_property
    def bottom(self) -> float:
        return float(self._rings[0][:, 1].min())

    @property
    def depth(self) -> float:  # type: ignore[override]
        return self.top - self.bottom

    @property
    def width(self) -> float:  # type: ignore[override]
        return float(np.ptp(self._rings[0][:, 0]))

    @cached_property
    def mirrors(self) -> tuple[bool, bool]:
        return regions.is_image(self._rings, (-1, 1)), regions.is_image(self._rings, (1, -1))

    @cached_property
    def _bands(self) -> Array:
        """Rows of trapezoids between the heights of the corners: their ends, their mean width, and its slope."""
        x0, y0, x1, y1 = self.boundary().edges.T[..., None]
        levels = np.unique(y0)
        levels = levels[np.diff(levels, prepend=-np.inf) > 1e-11 * self.depth]
        middle = (levels[1:] + levels[:-1]) / 2
        rising = (y1 > middle) * 1.0 - (y0 > middle)  # such a side has the concrete on its left
        slope = (x1 - x0) / np.where(y1 == y0, 1.0, y1 - y0)
        width = (rising * (x0 + slope * (middle - y0))).sum(axis=0)
        return np.array([levels[:-1], levels[1:], width, (rising * slope).sum(axis=0)])

    @cached_property
    def _rule(self) -> Array:
        """Gauss' places and weights. Many thin bands need few points each."""
        return np.array(np.polynomial.legendre.leggauss(int(np.clip(80 // self._bands.shape[1], 5, 10))))

    def quadrature(self, cuts: Array) -> tuple[Array, Array]:
        low, high, width, slope = self._bands.reshape(4, -1, *[1] * cuts.ndim)
        ends = np.clip(cuts, low, high)
        half = np.diff(ends, axis=1) / 2
        y = np.multiply.outer(self._rule[0], half) + (ends[:, :-1] + half)
        area = np.multiply.outer(self._rule[1], half) * (width + slope * (y - (low + high) / 2))
        return y.reshape(-1, *y.shape[2:]), area.reshape(-1, *y.shape[2:])
