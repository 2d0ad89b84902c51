"""The equation of the sine method, and the search for its peak, for many columns at once.

At each strain of the more compressed face, the curvature solves M = N (e + curvature l0²/π²). That is the equilibrium
of Hajiyev et al. (doi:10.5510/OGP20250201073). It can have three roots, so every solution starts from the point before
it on the path and stays on that branch.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analytic.section.response import Sections
from cases.arrays import Array, Indices, Mask

_STEPS = 10
_FINE_STEPS = 300
_PEAK_TOLERANCE = 1e-8  # of the load
_HIDDEN_PEAK = 4e-3  # of the load: an interval whose first tangent rises this far above the best load is searched


class Points(NamedTuple):
    """Points on paths. The rates are derivatives by the strain. The load is NaN where no root was found."""

    strain: Array
    curvature: Array
    load: Array
    curvature_rate: Array
    load_rate: Array

    def pick(self, index: Indices | Mask) -> "Points":
        return Points(*(values[index] for values in self))

    @staticmethod
    def join(lots: list["Points"]) -> "Points":
        return Points(*(np.concatenate(values) for values in zip(*lots, strict=True)))


@dataclass(frozen=True, eq=False)
class Columns:
    """Like columns, side by side. `sway` is l0²/π², the deflection for a unit of curvature."""

    sections: Sections
    eccentricity: Array
    sway: Array

    def __getitem__(self, index: Indices) -> "Columns":
        return Columns(self.sections[index], self.eccentricity[index], self.sway[index])

    @property
    def ultimate_strain(self) -> Array:
        return np.asarray(self.sections.concrete.ultimate_strain)


def origin(count: int) -> Points:
    return Points(*np.zeros((5, count)))


def advance(columns: Columns, start: Points, strain: Array, tolerance: float = 1e-4) -> Points:
    """The points at `strain` on the branches through `start`, by Newton's method inside a bracket.

    The last correction, at most `tolerance` times the strain, is applied without a check, which squares the error.
    """
    count = len(strain)
    result = np.full((4, count), np.nan)
    places = np.arange(count)
    goal = strain
    scale = strain / (2 * columns.sections.half_depth)
    # Falling short is safe, whereas a long guess near a fold could land beyond the second root.
    reach = 2 * np.abs(start.curvature) * (strain - start.strain) / np.maximum(start.strain, 1e-300)
    curvature = start.curvature + np.clip(start.curvature_rate * (strain - start.strain), -reach, reach)
    low, high = np.full(count, -np.inf), np.full(count, np.inf)
    for _ in range(200):
        face = columns.sections.face(curvature)
        force, moment, axial, coupling, bending = columns.sections.respond(goal - curvature * face, curvature)
        arm = columns.eccentricity + curvature * columns.sway
        excess = moment - force * arm
        force_slope = coupling - face * axial
        slope = bending - face * coupling - force_slope * arm - force * columns.sway
        low, high = np.where(excess < 0, curvature, low), np.where(excess < 0, high, curvature)
        stable = slope > 0
        slope = np.where(stable, slope, 1.0)
        limit = np.maximum(0.2 * scale, 0.4 * np.abs(curvature))
        step = np.where(stable, np.clip(-excess / slope, -limit, limit), np.where(excess < 0, limit, -limit))
        # Where the load is a small difference of large forces, the load sets the tolerance.
        close = stable & (np.abs(step) <= tolerance * scale) & (np.abs(step * force_slope) <= tolerance * force)
        done = close | (high - low <= 1e-14 * (scale + np.abs(curvature)))
        step *= close | ~done
        if done.any():
            rate = stable * (axial * arm - coupling) / slope
            found = np.array([curvature + step, force + force_slope * step, rate, axial + force_slope * rate])
            result[:, places[done]] = found[:, done]
        target = curvature + step
        # The straight column divides two branches, so stop just beyond it and see which way the moment points there.
        across = (target * curvature < 0) & (np.abs(curvature) > 1e-15 * scale)
        target = np.where(across, np.copysign(1e-16 * scale, target), target)
        inside = (target > low) & (target < high)
        curvature = np.where(inside, target, (np.maximum(low, -1e300) + np.minimum(high, 1e300)) / 2)
        if done.all():
            break
        if done.any():
            left = np.flatnonzero(~done)
            columns = columns[left]
            places = places[left]
            goal, scale, curvature, low, high = (a[left] for a in (goal, scale, curvature, low, high))
    return Points(strain, *result)


def march(columns: Columns, steps: int) -> list[Points]:
    """The path in `steps` geometric steps, from well below the strain of elastic buckling to the ultimate strain."""
    ultimate = columns.ultimate_strain
    buckling = columns.sections.half_depth**2 / 4 / np.maximum(columns.sway, 1e-9)
    first = np.minimum(buckling / 16, ultimate / 6)
    points = [origin(len(ultimate))]
    for share in np.linspace(1, 0, steps):
        points.append(advance(columns, points[-1], ultimate * (first / ultimate) ** share))
    points[0].load_rate[:] = 1.5 * points[1].load / points[1].strain  # only ever used as a bound
    return points


def turns_back(columns: Columns) -> Mask:
    """Whether the centre of resistance passes the load as the strain grows, so that the column may reverse its bow."""
    sections = columns.sections
    strain = np.geomspace(1e-3, 1, 24)[:, None] * columns.ultimate_strain
    concrete = sections.concrete.stress(strain)
    steel = sections.steel.stress(strain) - sections.net_area * concrete
    gross_area = sections.shape.quadrature(np.array([sections.bottom, sections.top]))[1].sum(axis=(0, 1))
    force = concrete * gross_area + steel * sections.bar_area.sum(axis=0)
    side = steel * (sections.bar_area * sections.bar_y).sum(axis=0) > force * columns.eccentricity
    return np.asarray(side.any(axis=0) & ~side.all(axis=0))


def steadies_again(columns: Columns) -> Mask:
    """Whether a nearly straight column buckles below a knot at which its concrete stiffens, and is stable above it.

    A long step would miss that it has bowed in between.
    """
    sections, found = columns.sections, np.zeros(len(columns.sway), bool)
    near = np.abs(columns.eccentricity) < 0.1 * sections.half_depth
    for knot in sections.knots[1:] if near.any() and not sections.concrete.curved else []:
        strains = knot * (1 - 1e-9), knot * (1 + 1e-9)
        below, above = (sections.concrete.respond(strain)[1] for strain in strains)
        if (above > below).any():
            responses = (sections.respond(strain, 0 * strain) for strain in strains)
            before, after = (one.bending_stiffness / (one.force * columns.sway + 1e-30) for one in responses)
            found |= near & (above > below) & (before < 1.1) & (after > 0.9)
    return found


def _delicate(columns: Columns) -> Mask:
    return turns_back(columns) | steadies_again(columns)


def peaks(columns: Columns) -> Points:
    """The highest point of each path."""
    delicate = _delicate(columns)
    result = np.empty((5, len(delicate)))
    for chosen, steps in ((np.flatnonzero(~delicate), _STEPS), (np.flatnonzero(delicate), _FINE_STEPS)):
        if chosen.size:
            some = columns[chosen]
            result[:, chosen] = _highest(some, march(some, steps))
    return Points(*result)


def _highest(columns: Columns, path: list[Points]) -> Points:
    """Split every interval that could hold a load above the best one so far, until none is left.

    This finds a smooth peak, a peak on a kink where bars yield, and the higher of two.
    """
    count = len(columns.sway)
    stages = np.array(path)
    lost = np.isnan(stages[:, 2]).any(axis=0)
    best = Points(*stages[np.nan_to_num(stages[:, 2]).argmax(axis=0), :, np.arange(count)].T.copy())
    left, right = Points.join(path[:-1]), Points.join(path[1:])
    owner = np.tile(np.arange(count), len(path) - 1)
    while True:
        search, strain = _promising(left, right, best.load[owner])
        if not search.size:
            break
        left, right, owner = left.pick(search), right.pick(search), owner[search]
        middle = advance(columns[owner], left, strain, 1e-5)
        lost[owner[np.isnan(middle.load)]] = True
        better = np.flatnonzero(middle.load > best.load[owner])
        better = better[np.argsort(middle.load[better])]  # where a column has two, the higher is written last
        for stored, values in zip(best, middle, strict=True):
            stored[owner[better]] = values[better]
        left, right, owner = Points.join([left, middle]), Points.join([middle, right]), np.tile(owner, 2)
    best = advance(columns, best, best.strain, 1e-9)
    best.load[lost] = np.nan
    return best


def _promising(left: Points, right: Points, best: Array) -> tuple[Indices, Array]:
    """The intervals to split, and where."""
    width = right.strain - left.strain
    gain, first, last = right.load - left.load, left.load_rate * width, right.load_rate * width
    bound = np.maximum(left.load + first, right.load - np.minimum(last, 0.0) * (gain > first))
    turning = (first > 0) & (last < 0) & (first >= gain) & (gain >= last)
    crossing = (gain - last) / np.where(turning, first - last, 1.0)  # of the two tangents
    dips = (gain < np.minimum(first, last) - 1e-6 * best) | (gain > np.maximum(first, last) + 1e-6 * best)
    fine_bound = np.where(turning, left.load + first * crossing, bound * dips)
    search = (fine_bound > best * (1 + _PEAK_TOLERANCE)) | (bound > best * (1 + _HIDDEN_PEAK))
    chosen = np.flatnonzero(search & (width > 1e-7 * right.strain))
    share = np.where(turning, np.clip(crossing, 0.02, 0.98), 0.5)
    return chosen, (left.strain + share * width)[chosen]


def points_at(column: Columns, strains: Array) -> Points:
    """Points of one column's path, in equilibrium to rounding."""
    path = Points.join(march(column, _FINE_STEPS if _delicate(column)[0] else _STEPS))
    start = path.pick(np.searchsorted(path.strain, strains, side="right") - 1)
    return advance(column[np.zeros(len(strains), np.intp)], start, strains, 1e-9)
