"""Plane sections that bend about any axis: the strain is `centre + curvature[0] * y + curvature[1] * x`.

With u up the slope of the strain and v along the neutral axis, Green's theorem turns the integral of f(u) vⁿ over the
concrete into that of f(u) vⁿ⁺¹ / (n + 1) du around its faces. Each face is cut at the knots of the law.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from analytic.section.response import Materials, Response, distinct_objects
from cases import State
from cases.arrays import Array


@cache
def _rule(points: int) -> Array:
    """Gauss' places and weights from 0 to 1, along the first of four axes."""
    places, weights = np.polynomial.legendre.leggauss(points)
    return np.array([(places + 1) / 2, weights / 2])[..., None, None, None]


def _side_by_side(tables: Sequence[Array]) -> Array:
    """By column, row and table. Short tables are filled with zeros, which add nothing to any integral."""
    whole = np.zeros((tables[0].shape[1], max(map(len, tables)), len(tables)))
    for index, table in enumerate(tables):
        whole[:, : len(table), index] = table.T
    return whole


class SkewSections:
    """Sections of any shapes and of the same materials. Moments and their stiffnesses have an axis for each plane."""

    def __init__(self, items: Sequence[Materials]) -> None:
        _, self._concrete, self._steel = items[0]
        sections, which = distinct_objects([item[0] for item in items])
        faces = [section.shape.boundary() for section in sections]
        self._edges = _side_by_side([face.edges for face in faces]).take(which, -1)
        self._half_circles = _side_by_side([face.half_circles for face in faces]).take(which, -1)
        bars = [np.column_stack([one.bars.y, one.bars.x, one.bars.area]) for one in sections]
        *places, self._bar_area = _side_by_side(bars).take(which, -1)
        self._bar_places = np.array([np.ones_like(self._bar_area), *places])
        self._bar_moments = self._bar_places * self._bar_area
        self._net_area = np.array([section.net_area for section in sections])[which]
        self._knots = np.array([*self._concrete.knots(), np.inf])
        corners = [section.shape.corners()[:, ::-1] for section in sections]
        self.corners = _side_by_side([np.resize(one, (max(map(len, corners)), 2)) for one in corners]).take(which, -1)
        # Two points are exact for a law of straight lines. Short edges need few for any law.
        self._edge_rule = _rule(2 if not self._concrete.curved else 7 if self._edges.shape[1] < 40 else 4)

    def respond(self, centre: Array, curvature: Array) -> Response:
        forces, stiffness = self._gross_concrete(centre, curvature)
        strain = centre + curvature[0] * self._bar_places[1] + curvature[1] * self._bar_places[2]
        stress, tangent = self._steel.respond(strain)
        if self._net_area.any():
            displaced, displaced_tangent = self._concrete.respond(np.maximum(strain, 0.0))
            stress = stress - displaced * self._net_area
            tangent = tangent - displaced_tangent * (self._net_area & (strain >= 0))
        forces += np.einsum("abs,bs->as", self._bar_moments, stress)
        stiffness += np.einsum("abs,cbs->acs", self._bar_moments * tangent, self._bar_places)
        return Response(forces[0], forces[1:], stiffness[0, 0], stiffness[0, 1:], stiffness[1:, 1:])

    def _gross_concrete(self, centre: Array, curvature: Array) -> tuple[Array, Array]:
        slope = np.hypot(*curvature) + 1e-100
        cos, sin = (curvature[0] + 1e-100 * (slope <= 1e-100)) / slope, curvature[1] / slope
        parts = [self._on_edges(centre, slope, cos, sin)] if self._edges.size else []
        parts += [self._on_half_circles(centre, slope, cos, sin)] if self._half_circles.size else []
        u, v, du = (np.concatenate([one.reshape(-1, len(centre)) for one in lot]) for lot in zip(*parts, strict=True))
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


def skew_states(materials: Materials, load: Array, deflection: Array, centre: Array, curvature: Array) -> list[State]:
    """As `states`, with a row of deflections and of curvatures for each plane."""
    section, _, steel = materials
    sections, bars = SkewSections([materials] * len(centre)), section.bars
    whole = sections.respond(centre, curvature)
    stresses = steel.stress(centre[:, None] + curvature.T @ np.array([bars.y, bars.x]))
    force, moment = stresses @ bars.area, stresses @ (bars.area * bars.y)
    strain = centre + (curvature[:, None] * sections.corners).sum(axis=0).max(axis=0)
    columns = (load, deflection[0], strain, curvature[0], whole.force - force, force, whole.moment[0] - moment, moment)
    sideways = np.column_stack([deflection[1], curvature[1], whole.moment[1]]).tolist()
    rows = zip(np.column_stack(columns).tolist(), stresses.tolist(), sideways, strict=True)
    return [State(*(*row, tuple(in_bars), *more)) for row, in_bars, more in rows]
