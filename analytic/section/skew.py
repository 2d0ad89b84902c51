"""Plane sections that bend about any axis: the strain is `centre + curvature[0] * y + curvature[1] * x`."""

from collections.abc import Sequence

import numpy as np

from analytic.section.response import Materials, Response, distinct_objects, with_strands
from analytic.section.skew_concrete import SkewConcrete, side_by_side
from analytic.section.strands import Strands
from cases import State
from cases.arrays import Array


class SkewSections(SkewConcrete):
    """Sections of any shapes and of the same materials. Moments and their stiffnesses have an axis for each plane."""

    def __init__(self, items: Sequence[Materials]) -> None:
        _, concrete, self._steel = items[0]
        sections, which = distinct_objects([item[0] for item in items])
        super().__init__([section.shape for section in sections], which, concrete)
        self.strands = Strands.of(items)
        bars = [np.column_stack([one.bars.y, one.bars.x, one.bars.area]) for one in sections]
        *places, self._bar_area = side_by_side(bars).take(which, -1)
        self._bar_places = np.array([np.ones_like(self._bar_area), *places])
        self._bar_moments = self._bar_places * self._bar_area
        self._net_area = np.array([section.net_area for section in sections])[which]
        corners = [section.shape.corners()[:, ::-1] for section in sections]
        self.corners = side_by_side([np.resize(one, (max(map(len, corners)), 2)) for one in corners]).take(which, -1)

    def respond(self, centre: Array, curvature: Array) -> Response:
        forces, stiffness = self.gross_concrete(centre, curvature)
        strain = centre + curvature[0] * self._bar_places[1] + curvature[1] * self._bar_places[2]
        stress, tangent = self._steel.respond(strain)
        if self._net_area.any():
            displaced, displaced_tangent = self._concrete.respond(np.maximum(strain, 0.0))
            stress = stress - displaced * self._net_area
            tangent = tangent - displaced_tangent * (self._net_area & (strain >= 0))
        forces += np.einsum("abs,bs->as", self._bar_moments, stress)
        stiffness += np.einsum("abs,cbs->acs", self._bar_moments * tangent, self._bar_places)
        if self.strands:
            more_forces, more_stiffness = self.strands.respond(centre, curvature)
            forces, stiffness = forces + more_forces, stiffness + more_stiffness
        return Response(forces[0], forces[1:], stiffness[0, 0], stiffness[0, 1:], stiffness[1:, 1:])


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
    found = [State(*(*row, tuple(in_bars), *more)) for row, in_bars, more in rows]
    return with_strands(found, sections.strands, centre, curvature)
