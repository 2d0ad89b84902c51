"""The concrete of sections that bend about any axis: the strain is `centre + curvature @ (y, x)`.

With u up the slope of the strain and v along the neutral axis, Green's theorem turns the integral of f(u) vⁿ over the
concrete into that of f(u) vⁿ⁺¹ / (n + 1) du around its faces. Each face is cut at the knots of the law.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from cases import ConcreteLaw, Shape
from cases.arrays import Array, Indices

_FACET, _MANY_FACETS = 0.02, 100  # the longest, as a share of the outline's thickness; and how many make a curve


@cache
def _rule(points: int) -> Array:
    """Gauss' places and weights from 0 to 1, along the first of four axes."""
    places, weights = np.polynomial.legendre.leggauss(points)
    return np.array([(places + 1) / 2, weights / 2])[..., None, None, None]


def side_by_side(tables: Sequence[Array]) -> Array:
    """By column, row and table. Short tables are filled with zeros, which add nothing to any integral."""
    whole = np.zeros((tables[0].shape[1], max(map(len, tables)), len(tables)))
    for index, table in enumerate(tables):
        whole[:, : len(table), index] = table.T
    return whole


def _long_and_short(edges: Array) -> tuple[Array, Array]:
    """The short ones are the facets of a curved face, as of a round section that has spalled. A few count as long."""
    size = np.ptp(edges[:, :2], axis=0).min() if len(edges) else 0.0
    short = np.hypot(*(edges[:, 2:] - edges[:, :2]).T) < _FACET * size
    short &= short.sum() >= _MANY_FACETS
    return edges[~short], edges[short]


class SkewConcrete:
    """Outlines of one concrete, side by side. `which` of the `shapes` each of them has."""

    def __init__(self, shapes: Sequence[Shape], which: Indices, concrete: ConcreteLaw) -> None:
        self._concrete, faces = concrete, [shape.boundary() for shape in shapes]
        lots = [_long_and_short(face.edges) for face in faces]
        self._edges, self._facets = (side_by_side(edges).take(which, -1) for edges in zip(*lots, strict=True))
        self._half_circles = side_by_side([face.half_circles for face in faces]).take(which, -1)
        self._knots = np.array([*concrete.knots(), np.inf])
        # Two points are exact for a law of straight lines. Short edges need few for any law.
        self._edge_rule = _rule(2 if not concrete.curved else 7 if self._edges.shape[1] < 40 else 4)

    def gross_concrete(self, centre: Array, curvature: Array) -> tuple[Array, Array]:
        """The force and the two moments, and their stiffness."""
        slope = np.hypot(*curvature) + 1e-100
        cos, sin = (curvature[0] + 1e-100 * (slope <= 1e-100)) / slope, curvature[1] / slope
        u, v, du = self._points(centre, slope, cos, sin)
        stress, tangent = self._concrete.respond(np.abs(centre + slope * u))
        area = v * du
        moments = np.array([area, area * u, area * v / 2])
        forces = np.einsum("aps,ps->as", moments, stress)
        moments *= tangent
        plain, by_u = moments.sum(axis=1), np.einsum("aps,ps->as", moments, u)
        by_v = [plain[2], by_u[2], np.einsum("ps,ps->s", moments[2], v) * 2 / 3]
        nothing = 0 * cos
        turn = np.array([[nothing + 1, nothing, nothing], [nothing, cos, -sin], [nothing, sin, cos]])
        half_turned = np.einsum("abs,bcs->acs", turn, np.array([plain, by_u, by_v]))
        return np.einsum("abs,bs->as", turn, forces), np.einsum("acs,dcs->ads", half_turned, turn)

    def _points(self, centre: Array, slope: Array, cos: Array, sin: Array) -> list[Array]:
        """The u, the v and the weight du of each integration point on the compressed faces."""
        kinds = (
            (self._edges, self._on_edges),
            (self._facets, self._on_facets),
            (self._half_circles, self._on_half_circles),
        )
        parts = [points_on(centre, slope, cos, sin) for faces, points_on in kinds if faces.size]
        lots = [[one.reshape(-1, len(centre)) for one in lot] for lot in zip(*parts, strict=True)]
        return [np.concatenate(lot) if len(lot) > 1 else lot[0] for lot in lots]

    def _cuts(self, start: Array, end: Array, centre: Array, slope: Array) -> Array:
        """Rising values of u that cut the compressed part of each face into the pieces of the law that it spans."""
        low, high = np.minimum(start, end), np.maximum(start, end)
        first, last = (
            np.maximum(np.searchsorted(self._knots, centre + slope * u, "right") - 1, 0) for u in (low, high)
        )
        pieces = np.arange((last - first).max() + 2)[:, None, None]
        return np.asarray(np.clip((self._knots.take(first + pieces, mode="clip") - centre) / slope, low, high))

    def _on_edges(self, centre: Array, slope: Array, cos: Array, sin: Array) -> tuple[Array, Array, Array]:
        x, y = self._edges[::2], self._edges[1::2]
        (start, end), (left, right) = y * cos + x * sin, x * cos - y * sin
        cuts, rise = self._cuts(start, end, centre, slope), end - start
        steps, (places, weights) = np.diff(cuts, axis=0), self._edge_rule
        u = cuts[:-1] + places * steps
        return (
            u,
            left + (u - start) * ((right - left) / np.where(rise == 0, 1.0, rise)),
            weights * (steps * np.sign(rise)),
        )

    def _on_facets(self, centre: Array, slope: Array, cos: Array, sin: Array) -> tuple[Array, Array, Array]:
        """Each spans so little of the law that it is cut only at the neutral axis, and takes two points."""
        x, y = self._facets[::2], self._facets[1::2]
        (start, end), (left, right) = y * cos + x * sin, x * cos - y * sin
        neutral, rise = np.clip(-centre / slope, -1e30, 1e30), end - start
        first, last = np.maximum(start, neutral), np.maximum(end, neutral)
        steps, (places, weights) = last - first, _rule(2)[:, :, 0]
        u = np.where(steps == 0, start, first) + places * steps
        return u, left + (u - start) * ((right - left) / np.where(rise == 0, 1.0, rise)), weights * steps

    def _on_half_circles(self, centre: Array, slope: Array, cos: Array, sin: Array) -> tuple[Array, Array, Array]:
        """Each is split where u turns back. With u = radius sin(angle), the integrand has no square root."""
        x, y, radius, first, sign = self._half_circles
        first = first + np.arctan2(sin, cos)
        side, level = np.copysign(1.0, np.cos(first)), np.sin(first)
        start, end, side = np.vstack([level, side]), np.vstack([side, -level]), np.vstack([side, -side])
        middle_u, middle_v, radius, sign = (
            np.vstack([one] * 2) for one in (y * cos + x * sin, x * cos - y * sin, radius, sign)
        )
        cuts = self._cuts(middle_u + radius * start, middle_u + radius * end, centre, slope)
        angles = np.arcsin(np.clip((cuts - middle_u) / np.maximum(radius, 1e-30), -1, 1))
        steps, (places, weights) = np.diff(angles, axis=0), _rule(10)
        angle = angles[:-1] + places * steps
        across = side * radius * np.cos(angle)
        return middle_u + radius * np.sin(angle), middle_v + across, across * weights * (steps * sign)
