"""The resistance of a section along a ray, for any shape and any bars, in compression or in tension.

The limit states make a closed surface around the origin. A mesh of triangles over it tells roughly where a ray leaves.
Newton's method then finds the state itself. Where that fails, as at a corner, a small patch of mesh closes in on it.
"""

from collections.abc import Sequence
from functools import cache, cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from analytic.section.limit_states import Axis, LimitStates
from cases.arrays import Array, Indices

_CELLS = 48  # of the mesh, each way. Places on the surface are counted in cells.
_BLOCK = 4  # cells along the side of a block, which has one sphere around it
_RAYS_AT_ONCE = 256
_MESH_MARGIN = 0.97  # the mesh stands up to 1.5 % outside a surface that is hollow in places
_ON_THE_RAY = 1e-7  # a state this close to a ray, as a share of its distance, lies on it
_NUDGE = 1e-5  # cells, for slopes


class _Hits(NamedTuple):
    distance: Array  # along each ray; NaN if it meets nothing
    place: Array  # rows of the turn and the rise, in cells


class Surface:
    """All the forces that a section resists.

    Loads have the shape (3, n): the axial force, compression positive, the moment that compresses +y, and the moment
    that compresses +x. They are in N and N mm, about the centroid of the outline.
    """

    def factors(self, loads: Array, held: Array | None = None) -> Array:
        """For each load, the factor at which `held + factor * load` leaves the surface.

        It is 0 if `held` is outside already, and infinite for a load of zero.
        """
        raise NotImplementedError

    def estimates(self, loads: Array) -> Array:
        """The factors by the mesh alone: quick, and mostly a little low."""
        raise NotImplementedError

    def meridian(self, moments: tuple[float, float], count: int = 61) -> Array:
        """Points of the surface whose moments lie along `moments`, from pure tension to pure compression."""
        unit = np.array([0.0, *moments]) / np.hypot(*moments)
        pull, push, bending = self.estimates(np.array([[-1.0, 0, 0], [1.0, 0, 0], unit]).T)
        # Rays from the middle of the axis are spread far more evenly than those from the origin.
        angle, middle = np.linspace(0, np.pi, count), np.array([[(push - pull) / 2], [0.0], [0.0]])
        widest = max(bending, float(self.factors(unit[:, None], middle)[0]))
        rays = np.outer([-(push + pull) / 2, 0, 0], np.cos(angle)) + np.outer(widest * unit, np.sin(angle))
        return np.asarray(middle + self.factors(rays, middle) * rays)

    def lower_bounds(self, loads: Array) -> Array:
        """Quick factors that are on the safe side."""
        return _MESH_MARGIN * self.estimates(loads)


class StateSurface(Surface):
    """The surface of one family of limit states."""

    def __init__(self, states: LimitStates) -> None:
        self.states, section = states, states.section
        force = section.gross_area * states.concrete.strength + section.steel_strength(states.steel)
        self._scale = force * np.array([[1.0], [section.depth / 4], [section.shape.width / 4]])

    def factors(self, loads: Array, held: Array | None = None) -> Array:
        loads = np.asarray(loads, float)
        if held is None or not np.any(held):
            return self._capped(self._exits(loads, 0 * loads)[0], loads, 0.0)
        held = np.broadcast_to(np.asarray(held, float), loads.shape)
        room = self.lower_bounds(held)
        near = room < 1
        if near.any():
            room[near] = self.factors(held[:, near])
        found, inside = np.zeros(loads.shape[1]), room >= 1
        found[inside] = self._exits(loads[:, inside], held[:, inside])[0]
        missed = np.isnan(found)
        if missed.any():
            found[missed] = self._by_halving(loads[:, missed], held[:, missed])
        return np.where(inside, self._capped(found, loads, held[0]), 0.0)

    def estimates(self, loads: Array) -> Array:
        loads = np.asarray(loads, float)
        return self._capped(self._exits(loads, 0 * loads, exact=False)[0], loads, 0.0)

    @cached_property
    def squash_load(self) -> float:
        """The greatest axial load without a moment."""
        return float(self.factors(np.array([[1.0], [0.0], [0.0]]))[0])

    @cached_property
    def tensile_load(self) -> float:
        """The greatest pull without a moment, as a negative load."""
        return -float(self.factors(np.array([[-1.0], [0.0], [0.0]]))[0])

    def moment_factors(self, loads: Array, exact_below: float = np.inf) -> Array:
        """The factor that the moments of each load may take at the same axial force, with their weakest signs.

        Factors above `exact_below` are left as the mesh gives them.
        """
        in_x, in_y = self.states.section.mirrors
        ways = [(1,) if alike or not loads[row].any() else (1, -1) for row, alike in ((1, in_y), (2, in_x))]
        images = np.hstack([loads * np.array([1, *signs])[:, None] for signs in product(*ways)])
        found = self._moment_factors(images, exact_below)
        return np.asarray(found.reshape(len(ways[0]) * len(ways[1]), -1).min(axis=0))

    def _moment_factors(self, loads: Array, exact_below: float) -> Array:
        held, moments = np.zeros_like(loads), loads.copy()
        held[0], moments[0] = loads[0], 0.0
        found = np.zeros(loads.shape[1])
        rays = (self.tensile_load <= loads[0]) & (loads[0] <= self.squash_load) & np.isfinite(loads).all(axis=0)
        if exact_below < np.inf:
            found[rays] = self._exits(moments[:, rays], held[:, rays], exact=False)[0]
            rays &= found < exact_below
        found[rays] = self._exits(moments[:, rays], held[:, rays])[0]
        return np.where(np.isnan(found), 0.0, found)

    def neutral_axes(self, points: Array) -> Axis:
        """The neutral axes of the states in which the rays from the origin through these points leave."""
        turn, rise = self._exits(points, 0 * points)[1] / _CELLS
        return self.states.axis(turn, rise)

    def _capped(self, factors: Array, loads: Array, held: Array | float) -> Array:
        pushes = loads[0] > 0
        to_the_cap = (self.states.greatest_load - held) / np.where(pushes, loads[0], 1.0)
        return np.where(pushes, np.minimum(factors, to_the_cap), factors)

    def _exits(self, loads: Array, held: Array, exact: bool = True) -> tuple[Array, Array]:
        """The factor and the place for each ray."""
        directions, origins = loads / self._scale, held / self._scale
        sizes = np.hypot(np.hypot(*directions[:2]), directions[2])
        factors, places, loaded = np.full(len(sizes), np.inf), np.zeros((2, len(sizes))), np.flatnonzero(sizes)
        for start in range(0, len(loaded), _RAYS_AT_ONCE):
            lot = loaded[start : start + _RAYS_AT_ONCE]
            frames = _frames(directions[:, lot] / sizes[lot])
            hits = self._on_the_mesh(frames, origins[:, lot])
            if exact:
                hits = self._on_the_surface(frames, origins[:, lot], hits)
                if self.states.takes_the_lowest:
                    hits = self._lowest_nearby(frames, origins[:, lot], hits)
            factors[lot], places[:, lot] = hits.distance / sizes[lot], hits.place
        return factors, places

    def _points(self, places: Array) -> Array:
        turn, rise = places.reshape(2, -1) / _CELLS
        return (self.states.forces(self.states.axis(turn, rise)) / self._scale).reshape(3, *places.shape[1:])

    @cached_property
    def _blocks(self) -> tuple[Array, Array, Array, Array]:
        """For each block of the mesh: its points, their places, and the centre and the radius of its sphere."""
        places = np.indices((_CELLS + 1, _CELLS + 1), float)
        whole = np.concatenate([self._mesh_points(places), places])
        windows = np.lib.stride_tricks.sliding_window_view(whole, (_BLOCK + 1, _BLOCK + 1), (1, 2))
        blocks = windows[:, ::_BLOCK, ::_BLOCK].reshape(5, -1, (_BLOCK + 1) ** 2).transpose(1, 0, 2).copy()
        points = blocks[:, :3]
        centres = (points.min(axis=2) + points.max(axis=2)) / 2
        return points, blocks[:, 3:], centres, np.linalg.norm(points - centres[..., None], axis=1).max(axis=1) + 1e-7

    def _mesh_points(self, places: Array) -> Array:
        if not all(self.states.section.mirrors):
            return self._points(places)
        quarter = self._points(places[:, : _CELLS // 4 + 1])
        half = np.concatenate([quarter, quarter[:, -2::-1] * [[[1]], [[-1]], [[1]]]], axis=1)
        return np.concatenate([half, half[:, -2::-1] * [[[1]], [[1]], [[-1]]]], axis=1)

    def _on_the_mesh(self, frames: Array, origins: Array) -> _Hits:
        points, places, centres, radii = self._blocks
        along, *across = (frames @ (centres.T - origins.T[..., None])).transpose(1, 0, 2)
        ray, block = np.nonzero((across[0] ** 2 + across[1] ** 2 <= radii**2) & (along > -radii))
        seen = frames[ray] @ (points[block] - origins.T[ray, :, None])
        return _pierce(seen, places[block], ray, len(frames), self.states.takes_the_lowest)

    def _on_the_surface(self, frames: Array, origins: Array, rough: _Hits) -> _Hits:
        distance, place = self._by_newton(frames, origins, rough)
        rays = np.flatnonzero(np.isnan(distance) & np.isfinite(rough.distance))
        if rays.size:
            start = _Hits(rough.distance[rays], rough.place[:, rays])
            distance[rays], place[:, rays] = self._by_patches(frames[rays], origins[:, rays], start)
        return _Hits(distance, place)

    def _lowest_nearby(self, frames: Array, origins: Array, hits: _Hits) -> _Hits:
        """The surface overlaps itself where a bar enters a stress block, so start again on either side."""
        shifts = np.repeat([[0, 0], [-0.5, 0.5]], len(frames), axis=1)
        starts = _Hits(np.tile(hits.distance, 2), np.tile(hits.place, 2) + shifts)
        others = self._by_newton(np.tile(frames, (2, 1, 1)), np.tile(origins, 2), starts)
        for distance, place in zip(np.split(others.distance, 2), np.split(others.place, 2, axis=1), strict=True):
            lower = distance < hits.distance
            hits = _Hits(np.where(lower, distance, hits.distance), np.where(lower, place, hits.place))
        return hits

    def _by_newton(self, frames: Array, origins: Array, start: _Hits) -> _Hits:
        distance, place = np.full(len(frames), np.nan), start.place.copy()
        rays = np.flatnonzero(np.isfinite(start.distance))
        trial = place[:, rays]
        for _ in range(7):
            if not rays.size:
                break
            points = self._points(trial[..., None] + _NUDGE * np.array([[[0, 1, 0]], [[0, 0, -1]]]))
            along, first, second = (frames[rays] @ (points - origins[:, rays, None]).transpose(1, 0, 2)).transpose(
                1, 2, 0
            )
            done = (np.hypot(first[0], second[0]) <= _ON_THE_RAY * along[0]) & (along[0] > 0.5 * start.distance[rays])
            distance[rays[done]], place[:, rays[done]] = along[0, done], trial[:, done]
            (a, b), (c, d) = first[1:] - first[0], second[1:] - second[0]
            determinant = a * d - b * c
            step = _NUDGE * np.array([b * second[0] - d * first[0], a * second[0] - c * first[0]])
            step *= np.sign(determinant) / np.maximum(np.abs(determinant), np.abs(step).max(axis=0) + 1e-300)
            rays, trial = rays[~done], (trial + step)[:, ~done]  # by one cell at the most
        return _Hits(distance, place)

    def _by_patches(self, frames: Array, origins: Array, hits: _Hits) -> _Hits:
        """A patch shrinks around the point where its ray pierces it, and grows if the ray misses."""
        (distance, place), rays = hits, np.arange(len(frames))
        pattern = np.indices((7, 7)).reshape(2, -1) / 3 - 1
        reach, finest, calm = np.full(len(rays), 1.0), np.full(len(rays), np.inf), np.zeros(len(rays), int)
        for _ in range(18):
            # Near a pole the meridians crowd together, so a patch must be wider there than it is high.
            sizes = reach[rays, None] * np.array([2.0, 1.0])
            places = place.T[rays, :, None] + sizes[..., None] * pattern
            points = self._points(places.transpose(1, 0, 2)) - origins[:, rays, None]
            seen = frames[rays] @ points.transpose(1, 0, 2)
            found = _pierce(seen, places, np.arange(len(rays)), len(rays), self.states.takes_the_lowest)
            pierced = np.isfinite(found.distance)
            finer = pierced & (reach[rays] <= finest[rays])
            better = rays[finer]
            same = np.abs(found.distance[finer] / distance[better] - 1) < 2e-5
            calm[better] = np.where(same, calm[better] + 1, 0)
            distance[better], finest[better] = found.distance[finer], reach[better]
            place[:, rays[pierced]] = found.place[:, pierced]
            reach[rays] *= np.where(pierced, 1 / 3, 2.0)
            rays = rays[(calm[rays] < 3) & (reach[rays] < _CELLS / 4)]
            if not rays.size:
                break
        return _Hits(distance, place)

    def _by_halving(self, loads: Array, held: Array) -> Array:
        """For rays that start between the mesh and the surface, and so may miss the mesh."""
        low, high = np.zeros(loads.shape[1]), 4 / np.linalg.norm(loads / self._scale, axis=0)
        for _ in range(26):
            middle = (low + high) / 2
            inside = self.factors(held + middle * loads) >= 1
            low, high = np.where(inside, middle, low), np.where(inside, high, middle)
        return low


class Envelope(Surface):
    """Around several surfaces. A law that falls gives its most before the face is at the ultimate strain."""

    def __init__(self, sheets: Sequence[Surface]) -> None:
        self._sheets = sheets

    def factors(self, loads: Array, held: Array | None = None) -> Array:
        if held is not None and np.any(held):
            return np.asarray(np.max([sheet.factors(loads, held) for sheet in self._sheets], axis=0))
        loads = np.asarray(loads, float)
        rough = np.array([sheet.estimates(loads) for sheet in self._sheets])
        found = np.zeros(loads.shape[1])
        for sheet, may_lead in zip(self._sheets, rough >= 0.99 * rough.max(axis=0), strict=True):
            if may_lead.any():
                found[may_lead] = np.maximum(found[may_lead], sheet.factors(loads[:, may_lead]))
        return found

    def estimates(self, loads: Array) -> Array:
        return np.asarray(np.max([sheet.estimates(loads) for sheet in self._sheets], axis=0))


def _frames(directions: Array) -> Array:
    """For each unit vector, a matrix whose rows are that vector and two more at right angles to it."""
    x, y, z = directions
    sign = np.copysign(1.0, z)
    share = -1 / (sign + z)
    mixed = x * y * share
    rows = [[x, y, z], [1 + sign * x * x * share, sign * mixed, -sign * x], [mixed, sign + y * y * share, -y]]
    return np.array(rows).transpose(2, 0, 1)


@cache
def _triangles(points: int) -> Indices:
    """The three corners of each triangle of a square patch of this many points."""
    side = round(points**0.5)
    corner = np.arange(points).reshape(side, side)[:-1, :-1].ravel()
    return np.hstack([[corner, corner + side, corner + 1], [corner + side + 1, corner + 1, corner + side]])


def _pierce(seen: Array, places: Array, ray: Indices, rays: int, nearest: bool) -> _Hits:
    """Where rays leave through patches. `seen` holds the points of each patch in the frame of its `ray`."""
    corners = _triangles(seen.shape[2])
    first, second = seen[:, 1].T[corners], seen[:, 2].T[corners]
    weights = first[[1, 2, 0]] * second[[2, 0, 1]] - first[[2, 0, 1]] * second[[1, 2, 0]]
    area = weights.sum(axis=0)
    # The sign of the area tells a way out from a way in. A triangle without area is a corner or an edge of the surface.
    triangle, patch = np.nonzero((area > 1e-15) & (weights.min(axis=0) >= -1e-7 * area))
    shares, points = weights[:, triangle, patch] / area[triangle, patch], corners[:, triangle]
    along = (shares * seen[patch, 0, points]).sum(axis=0)
    where = (shares[..., None] * places[patch, :, points]).sum(axis=0).T
    order = np.argsort(-along if nearest else along)
    order = order[along[order] > 0]
    distance, place = np.full(rays, np.nan), np.zeros((2, rays))
    distance[ray[patch[order]]], place[:, ray[patch[order]]] = along[order], where[:, order]  # the last one stays
    return _Hits(distance, place)
