"""The states in which a section is used up, and their forces.

A state is named by the direction in which the strain rises, and by the depth of the neutral axis. Forces are three
rows: the axial force, the moment that compresses +y, and the moment that compresses +x.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from analytic.section.skew import SkewSections
from cases import ConcreteLaw, Section, Steel
from cases.arrays import Array

_ALMOST = 1e-9  # keeps the neutral axis off the face, and short of infinity
_BEYOND_THE_FACE = 1 / 8  # of the rise, with strands: for the states in which the whole section is stretched


class Axis(NamedTuple):
    """Neutral axes. Lengths are in mm, measured across the axis from the most compressed point."""

    cos: Array  # of the angle from +y to the direction in which the strain rises
    sin: Array
    centroid: Array
    height: Array  # to the least compressed point
    farthest_bar: Array
    depth: Array  # to the neutral axis


class _OneSection(SkewSections):
    """One section in any number of states, without the stiffness."""

    def forces(self, bars: Array, centre: Array, slope: Array, cos: Array, sin: Array) -> Array:
        """`bars` has rows of 1, y and x."""
        strain = centre + slope * (bars[1:].T @ np.array([cos, sin]))
        stress = self._steel.stress(strain)
        if self._net_area[0]:
            stress = stress - self._concrete.stress(strain)
        total = bars @ (self._bar_area * stress)
        if self.strands:
            total += self.strands.respond(centre, slope * np.array([cos, sin]))[0]
        u, v, du = self._points(centre, slope, cos, sin)
        force = self._concrete.stress(centre + slope * u) * v * du
        along, across = np.einsum("ps,ps->s", force, u), np.einsum("ps,ps->s", force, v) / 2
        total += [force.sum(axis=0), cos * along - sin * across, sin * along + cos * across]
        return np.asarray(total)


@dataclass(frozen=True)
class LimitStates:
    """The most compressed point is at `face_strain`. A design code changes that, and may factor the forces.

    Where a strand would break first, the strains are scaled down until it just does.
    """

    section: Section
    concrete: ConcreteLaw
    steel: Steel
    face_strain: float
    # For bending in one plane, 0 for y or 1 for x: the bars then count by their height in it, wherever they lie across.
    plane: int | None = field(default=None, kw_only=True)

    takes_the_lowest: ClassVar[bool] = False  # of several states on one ray. Otherwise the section reaches the highest.

    def strains(self, axis: Axis) -> tuple[Array, Array]:
        """The strain at the most compressed point, and the curvature."""
        return np.full_like(axis.depth, self.face_strain), self.face_strain / axis.depth

    @property
    def shallowest(self) -> float:
        """The depth of the neutral axis, over the height, at which all bars yield in tension."""
        return 0.0

    @property
    def greatest_load(self) -> float:
        """A limit to the axial force that cuts off the top of the surface."""
        return np.inf

    def forces(self, axis: Axis) -> Array:
        face, curvature = self._strains_with_strands(axis) if self.section.prestress else self.strains(axis)
        return self._integrator.forces(self._bars, face - curvature * axis.centroid, curvature, axis.cos, axis.sin)

    def _strains_with_strands(self, axis: Axis) -> tuple[Array, Array]:
        strands = self._integrator.strands
        assert strands
        crushing = self.strains(axis._replace(depth=np.maximum(axis.depth, _ALMOST * axis.height)))[1]
        used = strands.rupture_share(axis.depth - axis.centroid, np.array([axis.cos, axis.sin]))  # by a unit curvature
        curvature = 1 / np.maximum(1 / crushing, used)
        return curvature * axis.depth, curvature

    def axis(self, turn: Array, rise: Array) -> Axis:
        """`turn` goes once around from 0 to 1, starting at +y. `rise` goes from pure tension, 0, to compression, 1."""
        shape, angle = self.section.shape, 2 * np.pi * turn
        cos, sin = np.cos(angle) * shape.width, np.sin(angle) * shape.depth
        size = np.hypot(cos, sin)
        cos, sin = cos / size, sin / size
        x, y, radius = self._extremes
        along = y * cos + x * sin
        top, bottom = (along + radius).max(axis=0), (along - radius).min(axis=0)
        last_bar = (self._bars[1:].T @ np.array([cos, sin])).min(axis=0, initial=np.inf)
        shallowest: Array | float = self.shallowest
        if self.section.prestress:  # strands harden until they break, so the axis goes on outwards, to infinity
            shallowest = np.minimum(1 - 1 / np.maximum(rise / _BEYOND_THE_FACE, _ALMOST), 0.0) / 4
            rise = (rise - _BEYOND_THE_FACE) / (1 - _BEYOND_THE_FACE)
        share = np.clip(np.maximum(rise, 0.0) ** 1.5, _ALMOST, 1 - _ALMOST)  # finer where the axis is near the face
        return Axis(cos, sin, top, top - bottom, top - last_bar, (top - bottom) * (share / (1 - share) + shallowest))

    @cached_property
    def _bars(self) -> Array:
        bars = self.section.bars
        rows = np.array([np.ones(len(bars)), bars.y, bars.x])
        if self.plane is not None:
            rows[2 - self.plane] = 0.0
        return rows

    @cached_property
    def _integrator(self) -> _OneSection:
        return _OneSection([(self.section, self.concrete, self.steel)])

    @cached_property
    def _extremes(self) -> Array:
        """The x, y and radius of each corner and each round face."""
        edges, half_circles = self.section.shape.boundary()
        corners = np.column_stack([edges[:, :2], np.zeros(len(edges))])
        return np.vstack([corners, half_circles[half_circles[:, 4] > 0, :3]]).T[..., None]
