"""p-y curves: the soil's force on a mm of pile, in N/mm, against the pile's deflection there, in mm."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from cases.arrays import Array, Mask

# Of a tanh's argument. Chords between these miss it by under 0.2 %, and the first has its slope within 0.03 %.
_TANH_KNOTS = np.array([0.03, *np.arange(1, 16) / 10, 1.65, 1.8, 2.0, 2.25, 2.5, 3.0, 3.6, 5.0])


@dataclass(frozen=True, eq=False)
class Curves:
    """One curve in each row: straight pieces, which stay level after the last, plus `limit` tanh(`rate` y).

    Each is odd in y, and unloads along itself.
    """

    starts: Array  # the deflection at which each piece begins
    spans: Array
    slopes: Array
    limit: Array
    rate: Array

    @classmethod
    def through(cls, deflections: Array, resistances: Array) -> Self:
        """Straight lines from the origin through the points of each row."""
        deflections, resistances = np.broadcast_arrays(deflections, resistances)
        spans, none = np.diff(deflections, prepend=0.0), np.zeros(len(deflections))
        return cls(deflections - spans, spans, np.diff(resistances, prepend=0.0) / spans, none, none)

    @classmethod
    def levelling_off(cls, slope: Array, limit: Array) -> Self:
        """A hyperbolic tangent that starts at this slope."""
        none = np.zeros((len(limit), 0))
        return cls(none, none, none, limit, slope / np.where(limit > 0, limit, np.inf))

    @classmethod
    def gathered(cls, count: int, parts: Sequence[tuple[Mask, "Curves", float]]) -> Self:
        """Each part's curves in its own rows, times its factor. The other rows have no resistance."""
        pieces = max((curves.starts.shape[1] for _, curves, _ in parts), default=0)
        (starts, spans, slopes), (limit, rate) = np.zeros((3, count, pieces)), np.zeros((2, count))
        for rows, curves, factor in parts:
            own = rows, slice(curves.starts.shape[1])
            starts[own], spans[own], slopes[own] = curves.starts, curves.spans, factor * curves.slopes
            limit[rows], rate[rows] = factor * curves.limit, curves.rate
        return cls(starts, spans, slopes, limit, rate)

    def resistance(self, deflections: Array) -> Array:
        """The last axis of `deflections` has one for each curve."""
        inside = np.minimum(np.maximum(np.abs(deflections)[..., None] - self.starts, 0.0), self.spans)
        straight = np.sign(deflections) * (inside * self.slopes).sum(axis=-1)
        return np.asarray(straight + self.limit * np.tanh(self.rate * deflections))

    def stiffness(self, deflections: Array) -> Array:
        """The slope of each curve there, in MPa."""
        beyond = np.abs(deflections)[..., None] - self.starts
        straight = (((beyond >= 0) & (beyond < self.spans)) * self.slopes).sum(axis=-1)
        return np.asarray(straight + self.limit * self.rate * (1 - np.tanh(self.rate * deflections) ** 2))

    def row(self, index: int) -> "Curves":
        """That curve alone, which takes any number of deflections."""
        return Curves(*(values[index : index + 1] for values in vars(self).values()))

    def knots(self, index: int) -> Array:
        """The rising deflections between which that curve may be taken as straight."""
        if self.rate[index]:
            return np.asarray(_TANH_KNOTS / self.rate[index])
        return np.asarray((self.starts[index] + self.spans[index])[self.spans[index] > 0])
