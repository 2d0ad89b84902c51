"""What `uncertainty` finds. Values of inputs are in the units of the case file."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cases import Case
from cases.beside import MODEL_ERROR
from cases.fields import dimension_of
from cases.schema import dotted_keys
from cases.tabular import Tabular
from compare.core.verdict import Status, deviation, heading

_OF_THE_SCATTER = ("mean_kN", "deviation_kN", "fractile_5_percent_kN", "samples", "failed_samples")
_OF_THE_INDEX = ("beta", "beta_form", "failure_probability", "alpha", "design_point", "solves")


def unit_of(key: str) -> str:
    dimension = None if key == MODEL_ERROR else dimension_of(dotted_keys.check_for(key))
    return dimension.unit if dimension else ""


class Swing(NamedTuple):
    """The capacity to use with one input lowered and raised by `step`. It is None where there is none."""

    key: str
    value: float
    step: float
    lowered_kN: float | None
    raised_kN: float | None

    def slope(self, capacity_kN: float) -> float | None:
        """In kN for one step: a central difference, or else that of the one side which was solved."""
        if self.lowered_kN is None:
            return None if self.raised_kN is None else self.raised_kN - capacity_kN
        return capacity_kN - self.lowered_kN if self.raised_kN is None else (self.raised_kN - self.lowered_kN) / 2

    def reach(self, capacity_kN: float) -> float:
        """The larger of the two changes, in kN."""
        return max((abs(one - capacity_kN) for one in (self.lowered_kN, self.raised_kN) if one is not None), default=0)


@dataclass(frozen=True)
class Scatter:
    """Of the capacity to use, without the model error. The statistics are None if too many samples failed."""

    capacities_kN: tuple[float | None, ...] = field(repr=False)  # None for a sample that was refused or unsolved
    mean_kN: float | None = None
    deviation_kN: float | None = None
    fractile_5_percent_kN: float | None = None  # with each failed sample below it

    @property
    def samples(self) -> int:
        return len(self.capacities_kN)

    @property
    def failed_samples(self) -> int:
        return self.capacities_kN.count(None)


@dataclass(frozen=True)
class Reliability:
    """The index, and the most likely inputs with which the column fails."""

    beta: float  # by importance sampling, with each failed sample as a failure of the column
    beta_form: float | None  # None if the iteration did not settle
    failure_probability: float
    alpha: dict[str, float]  # by key; positive for a resistance
    design_point: dict[str, float]
    solves: int
    failed_samples: int
    analytic_kN: float | None  # at the design point, of the check that governs there
    fem_kN: float | None

    @property
    def deviation_percent(self) -> float | None:
        return deviation(self.analytic_kN, self.fem_kN)


@dataclass(frozen=True)
class Uncertainty(Tabular):
    """How far the inputs move the capacity to use."""

    name: str
    status: Status
    case: Case = field(repr=False)
    capacity_kN: float  # to use, by the general method, with any random input at its mean
    governing_check: str | None
    swings: tuple[Swing, ...] = field(repr=False)  # by 1 % of each input, the largest effect first
    random_swings: tuple[Swing, ...] = field(default=(), repr=False)  # by one deviation of each random input
    scatter: Scatter | None = None
    reliability: Reliability | None = None
    seed: int = 0
    notes: tuple[str, ...] = ()

    @property
    def elasticity(self) -> dict[str, float | None]:
        """By key: the percent by which the capacity changes as the input grows by 1 %."""
        slopes = ((one, one.slope(self.capacity_kN)) for one in self.swings)
        return {one.key: slope and slope / self.capacity_kN * one.value / one.step for one, slope in slopes}

    @property
    def variance_share(self) -> dict[str, float]:
        """By key: each random input's share of the capacity's variance, from its swing alone."""
        squares = {
            one.key: sum((kN - self.capacity_kN) ** 2 for kN in (one.lowered_kN, one.raised_kN) if kN is not None)
            for one in self.random_swings
        }
        return {key: square and square / sum(squares.values()) for key, square in squares.items()}

    @property
    def mean_kN(self) -> float | None:
        return self.scatter.mean_kN if self.scatter else None

    @property
    def deviation_kN(self) -> float | None:
        return self.scatter.deviation_kN if self.scatter else None

    @property
    def fractile_5_percent_kN(self) -> float | None:
        return self.scatter.fractile_5_percent_kN if self.scatter else None

    @property
    def beta(self) -> float | None:
        return self.reliability.beta if self.reliability else None

    def to_dict(self) -> dict[str, Any]:
        data = heading(self) | {key: getattr(self, key) for key in ("capacity_kN", "governing_check", "elasticity")}
        if self.scatter:
            data |= {key: getattr(self.scatter, key) for key in _OF_THE_SCATTER}
            data["variance_share"] = self.variance_share
        if index := self.reliability:
            data |= {key: getattr(index, key) for key in _OF_THE_INDEX}
            data["failed_importance_samples"] = index.failed_samples
            data |= {
                f"design_point_{key}": getattr(index, key) for key in ("analytic_kN", "fem_kN", "deviation_percent")
            }
        return data | ({"seed": self.seed} if self.case.random else {})

    def to_rows(self) -> list[dict[str, Any]]:
        random = {one.key: one for one in self.case.random}
        values = {one.key: one.value for one in self.swings} | {key: one.mean for key, one in random.items()}
        columns: dict[str, dict[str, Any]] = {"elasticity": self.elasticity}
        if random:
            columns["distribution"] = {key: one.distribution for key, one in random.items()}
            columns["deviation"] = {key: one.deviation for key, one in random.items()}
            columns["variance_share"] = self.variance_share
        if self.reliability:
            columns |= {"alpha": self.reliability.alpha, "design_point": self.reliability.design_point}
        return [
            {"key": key, "value": value, "unit": unit_of(key)} | {name: of.get(key) for name, of in columns.items()}
            for key, value in values.items()
        ]
