"""Independent random inputs, and the standard normal space in which each is counted in deviations."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from cases.arrays import Array
from cases.beside import RandomInput
from compare.studies.varied_case import SIZES


def _distribution(one: RandomInput) -> Any:
    if one.distribution == "lognormal":
        spread = math.sqrt(math.log1p((one.deviation / one.mean) ** 2))
        return stats.lognorm(spread, scale=one.mean * math.exp(-(spread**2) / 2))
    if one.distribution == "gumbel":
        scale = one.deviation * math.sqrt(6) / math.pi
        return stats.gumbel_r(one.mean - np.euler_gamma * scale, scale)
    if one.key in SIZES:
        return stats.foldnorm(one.mean / one.deviation, scale=one.deviation)
    return stats.norm(one.mean, one.deviation)


class Variable:
    def __init__(self, stated: RandomInput) -> None:
        self.key, self.mean, self.distribution = stated.key, stated.mean, _distribution(stated)

    def at(self, u: ArrayLike) -> Array:
        """The value with the same probability as `u`. Each tail is taken from its own end, which keeps its digits."""
        tail = stats.norm.sf(np.abs(u))
        return np.asarray(np.where(np.asarray(u) > 0, self.distribution.isf(tail), self.distribution.ppf(tail)))

    def place_of(self, value: float) -> float:
        """The inverse of `at`. It is infinite for a value that cannot occur."""
        return float(stats.norm.ppf(self.distribution.cdf(value)))


def values_at(variables: Sequence[Variable], points: Array) -> list[dict[str, float]]:
    """For each row of `points`, the inputs by key."""
    columns = {one.key: one.at(points[:, place]) for place, one in enumerate(variables)}
    return [{key: float(column[row]) for key, column in columns.items()} for row in range(len(points))]


def sobol_points(count: int, dimensions: int, rng: np.random.Generator) -> Array:
    """Scrambled, and evenly spread in the unit cube."""
    points = stats.qmc.Sobol(dimensions, seed=rng).random_base2(math.ceil(math.log2(count)))[:count]
    return np.asarray(np.clip(points, 1e-12, 1 - 1e-12))


def normal_points(even: Array, direction: Array) -> Array:
    """Standard normal, with the first coordinate of `even`, which is the best spread, turned into `direction`."""
    points, size = np.asarray(stats.norm.ppf(even)), np.linalg.norm(direction)
    if not size:
        return points
    mirror = direction / size - np.eye(len(direction))[0]
    if (length := mirror @ mirror) < 1e-12:
        return points
    return np.asarray(points - 2 * np.outer(points @ mirror, mirror) / length)
