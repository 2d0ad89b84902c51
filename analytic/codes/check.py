"""Trying loads on the isolated member: the pairs of moments that it must resist, and the first load that fails.

Each plane is the imperfect one in turn. A trial has a pair of moments at the top, one at the base, and one in the span
if either plane is slender. A pair passes if the section resists it at the same axial load and in its own direction.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analytic.codes.member import Loading, Plane
from analytic.codes.rules import Bending, Demand, Rules
from analytic.section.resistance import StateSurface
from cases.arrays import Array, Mask

_SCAN = np.linspace(0, 1, 25)  # shares of the greatest load, in which the first failure is sought
_NEXT_TO_NOTHING = 1e-9  # of the greatest load
_CLOSE = 2e-7  # a capacity is known to this share of itself
_SURELY_PASSES = 1.1  # a factor that the mesh alone may give
_AROUND_A_GUESS = np.array([-1e-2, -1e-3, -1e-4, 1e-4, 1e-3, 1e-2])  # shares of the bracket


class Pair(NamedTuple):
    """Moments that act together."""

    place: str
    imperfect: str | None  # the name of the plane that has the imperfection
    forces: Array  # rows of N and the sizes of the moments in y and in x
    applies: Mask


class Trial(NamedTuple):
    """The member at some loads."""

    bendings: list[Bending]  # empty if the member is not compressed
    demands: list[Demand]
    pairs: list[Pair]
    forbidden: Mask


class Check:
    """One method on one member, in one plane or in two."""

    def __init__(self, rules: Rules, planes: Sequence[Plane], loading: Loading, surface: StateSurface) -> None:
        self.rules, self.planes, self.loading, self.surface = rules, planes, loading, surface
        self.greatest = loading.too_much(surface.squash_load)

    def trial(self, loads: Array) -> Trial:
        forces, always = self.loading.forces(loads), np.ones(len(loads), bool)
        kept = np.array([1.0, *(any(plane.number == number for plane in self.planes) for number in (0, 1))])[:, None]
        bare = [
            Pair(place, None, kept * np.array([one[0], *np.abs(one[1:])]), always) for place, one in forces.bare.items()
        ]
        if (forces.axial <= 0).all():
            return Trial([], [], bare, ~always)
        ends = [forces.ends[plane.number] / forces.axial for plane in self.planes]
        bendings = [_bending(plane, forces.axial, *one) for plane, one in zip(self.planes, ends, strict=True)]
        demands = [self.rules.demand(plane, one) for plane, one in zip(self.planes, bendings, strict=True)]
        slender = np.any([demand.slender for demand in demands], axis=0)
        pairs = []
        for imperfect in self.planes:
            rows = np.zeros((3, 3, len(loads)))  # by place
            rows[:, 0] = forces.axial
            for plane, sizes, demand in zip(self.planes, np.abs(ends), demands, strict=True):
                span = demand.span if plane is imperfect else demand.span_if_perfect
                base, top = self.rules.imperfect_end(plane, sizes) if plane is imperfect else sizes
                rows[:, 1 + plane.number] = forces.axial * np.array([span] * 3 if plane.sways else [top, base, span])
            for place, row, applies in zip(("top", "base", "span"), rows, (always, always, slender), strict=True):
                pairs.append(Pair(place, imperfect.name, row, applies))
        forbidden = np.any([~always, *(one.forbidden for one in demands if one.forbidden is not None)], axis=0)
        return Trial(bendings, demands, pairs + bare, forbidden)

    def factors(self, trial: Trial) -> Array:
        """The resistance over the moment, by pair and by load. It is infinite for a pair that does not apply."""
        forces, applies = (
            np.array([pair.forces for pair in trial.pairs]),
            np.array([pair.applies for pair in trial.pairs]),
        )
        found = np.full(applies.shape, np.inf)
        found[applies] = self.surface.moment_factors(forces.transpose(1, 0, 2)[:, applies])
        return found

    def capacity(self, obey_limits: bool = True) -> float:
        """The load is raised from zero. This is the last one that passes, or 0 if not even the first does."""
        if self.greatest <= 0:
            return 0.0
        loads = self._with_both_sides_of_each_jump(self.greatest * np.clip(_SCAN, _NEXT_TO_NOTHING, 1 - _CLOSE))
        spare = self._spare(loads, obey_limits)
        if spare[0] < 0 or spare.min() >= 0:
            return 0.0 if spare[0] < 0 else self.greatest
        while True:
            last = int((spare < 0).argmax()) - 1
            (low, high), (above, below) = loads[last : last + 2], spare[last : last + 2]
            if high - low <= _CLOSE * high:
                return float(low)
            shares = np.append(above / (above - below) + _AROUND_A_GUESS, [0.2, 0.4, 0.6, 0.8])
            between = low + (high - low) * np.sort(shares[(shares > 0) & (shares < 1)])
            loads, spare = np.array([low, *between, high]), np.array([above, *self._spare(between, obey_limits), below])

    def passes_up_to(self, load: float) -> bool:
        """Whether every load up to this one passes, by one scan."""
        if not 0 < load < self.greatest:
            return False
        loads = self._with_both_sides_of_each_jump(load * np.clip(_SCAN[::3], _NEXT_TO_NOTHING, 1))
        return bool(self._spare(loads, True).min() >= 0)

    def _spare(self, loads: Array, obey_limits: bool) -> Array:
        """The least factor less 1, for each load: negative if it fails."""
        trial = self.trial(loads)
        forces, needed = (
            np.array([pair.forces for pair in trial.pairs]),
            np.array([pair.applies for pair in trial.pairs]),
        )
        # A pair cannot govern beside another at the same axial load whose moments are both at least as large.
        same_load = forces[:, None, 0] == forces[None, :, 0]
        covers = same_load & (forces[:, None, 1:] >= forces[None, :, 1:]).all(axis=2) & needed[:, None]
        earlier = np.tri(len(forces), k=-1, dtype=bool).T[..., None]
        needed &= ~(covers & (earlier | ~covers.transpose(1, 0, 2))).any(axis=0)
        found = np.full(needed.shape, 2.0)
        found[needed] = self.surface.moment_factors(forces.transpose(1, 0, 2)[:, needed], _SURELY_PASSES)
        return np.where(trial.forbidden & obey_limits, -1.0, np.minimum(found.min(axis=0), 2.0) - 1)

    def _with_both_sides_of_each_jump(self, loads: Array) -> Array:
        """The demand jumps where a plane turns slender or a rule forbids the load, and a scan could step over that."""
        found = [loads]
        for place in np.flatnonzero(self._changes(loads)):
            sides = loads[place : place + 2]
            while sides[1] - sides[0] > _CLOSE * sides[1] / 2:
                finer = np.linspace(sides[0], sides[1], 200)
                sides = finer[int(self._changes(finer).argmax()) :][:2]
            found.append(sides)
        return np.unique(np.concatenate(found))

    def _changes(self, loads: Array) -> Mask:
        trial = self.trial(loads)
        return np.asarray(np.diff([trial.forbidden, *(demand.slender for demand in trial.demands)]).any(axis=0))


def _bending(plane: Plane, axial: Array, base: Array, top: Array) -> Bending:
    """A plane that sways has its larger eccentricity at both ends."""
    larger = np.maximum(np.abs(base), np.abs(top))
    smaller = np.minimum(np.abs(base), np.abs(top)) * np.where(base * top < 0, -1, 1)
    return Bending(axial, larger if plane.sways else smaller, larger)
