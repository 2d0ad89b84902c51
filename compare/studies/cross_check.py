"""An elastic question that both sides have answered, and how far they agree."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

from cases import Case, Unsolved
from cases.notes import failure, remark, warning
from cases.results.elastic import ElasticResponse
from cases.results.section import CrackedSection
from cases.tabular import Rows, Tabular, plain_values
from cases.units import KN
from compare.core.arguments import percentage
from compare.core.verdict import Status, heading

T = TypeVar("T", ElasticResponse, CrackedSection)


@dataclass(frozen=True)
class CrossCheck(Tabular, Generic[T]):
    """`deviations` are in percent, by the key of each quantity, and `deviation_percent` is the largest."""

    name: str
    status: Status
    case: Case = field(repr=False)
    analytic: T | None
    fem: T | None
    deviations: dict[str, float]
    tolerance_percent: float
    notes: tuple[str, ...]
    # The largest elastic stress of "concrete" and "steel" over the strength, where the case has one.
    stress_ratios: dict[str, float] = field(default_factory=dict)
    load: tuple[float, float, float] | None = None  # on a cracked section: N, Mx and My, in N and mm

    @property
    def deviation_percent(self) -> float | None:
        return max(self.deviations.values(), key=abs, default=None)

    @property
    def passed(self) -> bool:
        return self.status == "pass"

    def to_rows(self) -> Rows:
        """A row for each side."""
        return [plain_values(side.to_dict()) for side in (self.analytic, self.fem) if side]

    def to_dict(self) -> dict[str, Any]:
        return heading(self) | {
            "deviation_percent": self.deviation_percent,
            "tolerance_percent": self.tolerance_percent,
            "stress_over_strength": self.stress_ratios,
            "deviations_percent": self.deviations,
            "analytic": self.analytic and self.analytic.to_dict(),
            "fem": self.fem and self.fem.to_dict(),
        }


def against_strengths(check: CrossCheck[T], stresses: dict[str, float]) -> CrossCheck[T]:
    """With a warning for each stress of the "concrete" or the "steel", in MPa, that exceeds its strength."""
    strengths = {name: strength for name in stresses if (strength := getattr(check.case, name).strength) < math.inf}
    warnings: list[str] = [
        warning(
            f"the {name} is stressed to {stresses[name]:.4g} MPa, above its strength of {strength:.4g} MPa, so this "
            "elastic answer does not hold."
        )
        for name, strength in strengths.items()
        if stresses[name] > strength
    ]
    ratios = {name: stresses[name] / strength for name, strength in strengths.items()}
    return replace(check, notes=(*check.notes, *warnings), stress_ratios=ratios)


def _load_exceeded(answer: object) -> float | None:
    """The buckling load, if this is a pier that has buckled."""
    return answer.buckling_load if isinstance(answer, ElasticResponse) and answer.second_order is None else None


def cross_check(
    case: Case,
    sides: list[Callable[[], T]],
    deviations: Callable[[T, T], dict[str, float | None]],
    tolerance: float | str,
    notes: list[str],
) -> CrossCheck[T]:
    tolerance = percentage(tolerance, "tolerance")
    answers: list[T | None] = []
    for side in sides:
        try:
            answers.append(side())
        except Unsolved as error:
            answers.append(None)
            notes.append(failure(error))
    first, second = answers
    found = (
        {key: value for key, value in deviations(first, second).items() if value is not None}
        if first and second
        else {}
    )
    status: Status = "pass" if all(abs(value) <= tolerance for value in found.values()) else "fail"
    if buckled := [load for load in map(_load_exceeded, answers) if load is not None]:
        status = "overloaded"
        text = f"The axial load is at or above the buckling load, {buckled[0] / KN:.1f} kN."
        notes.append(remark(text if buckled[0] else "The member buckles under its own weight."))
    return CrossCheck(
        case.name, status if first and second else "unsolved", case, first, second, found, tolerance, tuple(notes)
    )
