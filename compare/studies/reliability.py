"""The reliability index, by FORM and then by importance sampling about the design point.

Failure is model error x capacity < load. The model error, and a load that leaves the capacity as it is, need no solve.
"""

import math
from collections.abc import Callable, Sequence
from itertools import islice, product
from typing import NamedTuple

import numpy as np
from scipy import special, stats

from cases import Unsolved
from cases.arrays import Array
from compare.studies.random_space import Variable, normal_points, sobol_points, values_at
from compare.studies.varied_case import Sample, Values

MAX_SOLVES = 298  # the check at the design point takes two more
SAMPLES = 128
STEP = 0.1  # deviations, of a forward difference: large against the solver's noise
LONGEST_MOVE = 3.0  # deviations in one iteration
FARTHEST = 12.0  # deviations: no distribution is known that far out
ON_THE_LIMIT, NEAR_THE_LIMIT = 1e-3, 0.05  # of ln(capacity / load)
SETTLED = 0.05  # deviations between two iterations
MAX_MIRRORS = 7
_GRID = np.linspace(-9, 9, 1801)
Solve = Callable[[str, list[Values]], list[Sample]]


class LimitState:
    """A point has a coordinate for each of `solved`, then for the model error and the load, if those are there."""

    def __init__(
        self, solve: Solve, solved: Sequence[Variable], model_error: Variable | None, load: Variable | None
    ) -> None:
        self._solve, self.solved, self.model_error, self.load = solve, solved, model_error, load
        self.variables = [*solved, *filter(None, (model_error, load))]
        self._known: dict[bytes, Sample] = {}

    @property
    def solves(self) -> int:
        return len(self._known)

    @property
    def failures(self) -> list[str]:
        return [one.failure for one in self._known.values() if one.failure]

    def samples(self, purpose: str, points: Array) -> list[Sample]:
        """With `load` at its mean. No point is solved twice."""
        own = points[:, : len(self.solved)]
        new = {row.tobytes(): place for place, row in enumerate(own) if row.tobytes() not in self._known}
        found = self._solve(purpose, [*values_at(self.solved, own[list(new.values())])])
        self._known.update(zip(new, found, strict=True))
        return [self._known[row.tobytes()] for row in own]

    def safeties(self, points: Array) -> Array:
        """Model error x capacity / load. It is NaN where there is no capacity."""
        found = np.array([one.safety for one in self.samples("Design point", points)], float)
        if self.model_error:
            found *= self.model_error.at(points[:, len(self.solved)])
        if self.load:
            found *= self.load.mean / self.load.at(points[:, -1])
        return found

    def chance_of_failure(self, safety: float) -> float:
        """Over the model error and the load, given the safety with neither."""
        if safety <= 0:
            return 1.0
        if self.load is None:
            return float(self.model_error.distribution.cdf(1 / safety) if self.model_error else safety < 1)
        capacity = safety * self.load.mean
        if self.model_error is None:
            return float(self.load.distribution.sf(capacity))
        chances = self.load.distribution.sf(capacity * self.model_error.at(_GRID))
        return float(np.trapezoid(chances * stats.norm.pdf(_GRID), _GRID))


class DesignPoint(NamedTuple):
    point: Array
    alpha: Array  # positive for a resistance
    settled: bool

    @property
    def beta(self) -> float:
        return float(-self.alpha @ self.point)


class Index(NamedTuple):
    design: DesignPoint
    probability: float  # with every sample that has no capacity as a failure
    probability_of_the_solved: float  # with none of them as a failure
    samples: list[Sample]
    design_points: int


def beta_of(probability: float) -> float:
    return float(stats.norm.isf(min(max(probability, 1e-300), 1 - 1e-16)))


def reliability_index(state: LimitState, signed: Sequence[str], rng: np.random.Generator) -> Index:
    """The inputs in `signed` may do harm either way, as an eccentricity does. Raises `Unsolved`."""
    found = [_design_point(state, np.zeros(len(state.variables)))]
    mirrors = _mirrors(state, found[0].point, signed)
    if found[0].beta > 0 and len(mirrors) and _can_afford(state, len(mirrors)):
        safeties = state.safeties(mirrors)
        if (safeties < 1 - 10 * ON_THE_LIMIT).any() and _can_afford(state, 2 * len(state.solved) + 2):
            found.append(_design_point(state, mirrors[np.nanargmin(safeties)]))  # that side is the weaker
    design = min(found, key=lambda one: one.beta)
    centres = np.vstack([design.point, _mirrors(state, design.point, signed)])
    return _sampled(state, design, centres, rng)


def _can_afford(state: LimitState, solves: int) -> bool:
    return state.solves + solves <= MAX_SOLVES - SAMPLES


def _mirrors(state: LimitState, point: Array, signed: Sequence[str]) -> Array:
    """The point with the signs of some inputs changed, where that is not much less likely.

    Beside a moment or a lateral load, a low axial load may do as much harm as a high one.
    """
    choices = [[u] for u in point]
    for place, one in enumerate(state.solved):
        if one.key == "load.axial":
            choices[place].append(-point[place])
        elif one.key in signed and abs(opposite := one.place_of(-float(one.at(point[place])))) < abs(point[place]) + 2:
            choices[place].append(opposite)
    return np.array(list(islice(product(*choices), 1, MAX_MIRRORS + 1))).reshape(-1, len(point))


def _design_point(state: LimitState, point: Array) -> DesignPoint:
    """The iteration of Hasofer, Lind, Rackwitz and Fiessler, on g = ln(safety)."""
    steps = np.diag([STEP if place < len(state.solved) else 1e-5 for place in range(len(point))])
    nearest: DesignPoint | None = None
    for iteration in range(30):
        safety, *beside = state.safeties(np.vstack([point, point + steps]))
        if not safety > 0 or np.isnan(beside).any():
            break
        gradient = (np.array(beside) / safety - 1) / steps.diagonal()
        if not (size := np.linalg.norm(gradient)):
            break
        target = gradient * (gradient @ point - math.log(safety)) / size**2
        move = float(np.linalg.norm(target - point))
        if abs(math.log(safety)) < ON_THE_LIMIT and move < SETTLED:
            return DesignPoint(target, gradient / size, True)
        if abs(math.log(safety)) < NEAR_THE_LIMIT and (not nearest or point @ point < nearest.point @ nearest.point):
            nearest = DesignPoint(point, gradient / size, False)
        # Where two checks or two ways of failing meet, whole steps would jump from one to the other for ever.
        step = (target - point) * min(LONGEST_MOVE / move, 1.0 if iteration < 6 else 0.5)
        while _can_afford(state, len(state.solved) + 1) and np.linalg.norm(step) > SETTLED:
            if state.safeties((point + step)[None])[0] > 0:
                break
            step /= 2
        if not _can_afford(state, len(state.solved) + 1) or np.linalg.norm(point + step) > FARTHEST:
            break
        point = point + step
    if nearest is None:
        raise Unsolved(_why_none(state, point))
    return nearest


def _why_none(state: LimitState, point: Array) -> str:
    text = f"no design point was found, after a search to {np.linalg.norm(point):.1f} deviations from the medians"
    if state.failures:
        return f"{text}. It met inputs with no capacity ({state.failures[-1]}); keep the distributions clear of those"
    return f"{text}. The load may be too small for these inputs to bring the column down"


def _sampled(state: LimitState, design: DesignPoint, centres: Array, rng: np.random.Generator) -> Index:
    count = len(state.solved)
    shares = special.softmax(-(centres**2).sum(axis=1) / 2)
    centres, points, weights = centres[:, :count], np.zeros((1, 0)), np.ones(1)
    if count:
        even = sobol_points(SAMPLES, count + 1, rng)
        chosen = np.searchsorted(np.cumsum(shares)[:-1], even[:, -1])
        points = np.empty((SAMPLES, count))
        for place, centre in enumerate(centres):
            points[chosen == place] = centre + normal_points(even[chosen == place, :-1], centre)
        weights = 1 / (np.exp(points @ centres.T - (centres**2).sum(axis=1) / 2) @ shares)
    samples = state.samples("Importance sampling", points)
    chances = np.array([np.nan if one.failure else state.chance_of_failure(one.safety or 0.0) for one in samples])

    def probability(unsolved_as: float) -> float:
        filled = np.nan_to_num(chances, nan=unsolved_as)
        # The samples lie about the rarer of the two outcomes, so that is the one which they measure.
        rarer = float(np.mean(weights * (filled if design.beta > 0 else 1 - filled)))
        return min(rarer, 1.0) if design.beta > 0 else max(1 - rarer, 0.0)

    return Index(design, probability(1.0), probability(0.0), samples, len(centres))
