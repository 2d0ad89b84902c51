"""The elastic questions about a case, each answered by both sides: the beam-column, and the cracked section."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import analytic
import cases
import fem
from cases import Case, CaseError, Unsolved, units
from cases.files import Source
from cases.notes import failure, remark
from cases.responses import CrackedSection, ElasticResponse
from cases.units import KN, KNM
from compare import unused_keys
from compare.comparison import TOLERANCE
from compare.status import Status, deviation, heading, percentage

T = TypeVar("T", ElasticResponse, CrackedSection)


@dataclass(frozen=True)
class CrossCheck(Generic[T]):
    """`deviations` are in percent, by the key of each quantity, and `deviation_percent` is the largest."""

    name: str
    status: Status
    case: Case = field(repr=False)
    analytic: T | None
    fem: T | None
    deviations: dict[str, float]
    tolerance_percent: float
    notes: tuple[str, ...]

    @property
    def deviation_percent(self) -> float | None:
        return max(self.deviations.values(), key=abs, default=None)

    @property
    def passed(self) -> bool:
        return self.status == "pass"

    def to_dict(self) -> dict[str, Any]:
        return heading(self) | {
            "deviation_percent": self.deviation_percent,
            "tolerance_percent": self.tolerance_percent,
            "deviations_percent": self.deviations,
            "analytic": self.analytic and self.analytic.to_dict(),
            "fem": self.fem and self.fem.to_dict(),
        }


def _load_exceeded(answer: object) -> float | None:
    """The buckling load, if this is a pier that has buckled."""
    return answer.buckling_load if isinstance(answer, ElasticResponse) and answer.second_order is None else None


def _cross_check(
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
        notes.append(remark(f"The axial load is at or above the buckling load, {buckled[0] / KN:.1f} kN."))
    return CrossCheck(
        case.name, status if first and second else "unsolved", case, first, second, found, tolerance, tuple(notes)
    )


def _elastic_deviations(first: ElasticResponse, second: ElasticResponse) -> dict[str, float | None]:
    found = {"buckling_load_kN": deviation(first.buckling_load, second.buckling_load)}
    if first.second_order and second.second_order:
        ours, theirs = first.second_order.values(), second.second_order.values()
        # A quantity that is nearly zero is measured against a small share of the largest of its kind.
        diagrams = first.second_order.diagrams
        scales = {
            "base_moment_kNm": abs(diagrams.moment).max() / KNM,
            "prop_reaction_kN": abs(diagrams.shear).max() / KN,
        }
        found |= {key: deviation(ours[key], theirs[key], 1e-3 * scale + 1e-6) for key, scale in scales.items()}
        # In double curvature either bow may come out as the larger, so sizes are compared.
        found["max_deflection_mm"] = deviation(
            abs(first.second_order.max_deflection), abs(second.second_order.max_deflection), 1e-6
        )
    return found


def elastic(case: Source, tolerance: float | str = TOLERANCE) -> CrossCheck[ElasticResponse]:
    """The elastic beam-column by transfer matrices and by OpenSees. Bars are ignored, and strength is not checked."""
    case = cases.load(case, capacity=False)
    notes = unused_keys.notes_of(case, unused_keys.ELASTIC)
    if case.axial is None:
        notes.append(remark("No load.axial was given, so it is taken as zero.", "load.axial"))
    return _cross_check(
        case, [lambda: analytic.elastic(case), lambda: fem.elastic(case)], _elastic_deviations, tolerance, notes
    )


def _stress_deviations(first: CrackedSection, second: CrackedSection) -> dict[str, float | None]:
    largest = float(abs(first.bar_stresses).max(initial=0.0))
    found = {
        "concrete_stress_MPa": deviation(
            first.concrete_stress, second.concrete_stress, 1e-3 * largest / first.modular_ratio + 1e-9
        )
    }
    if first.neutral_axis and abs(first.neutral_axis) < 1000 * first.section.depth:
        found["neutral_axis_mm"] = deviation(first.neutral_axis, second.neutral_axis, 0.01 * first.section.depth)
    if largest:
        found["bar_stresses_MPa"] = 100 * float(max(second.bar_stresses - first.bar_stresses, key=abs)) / largest
    return found


def quantity(value: object, dimension: units.Dimension, key: str) -> float:
    """An argument that is a bare number or carries its unit, in the units of the case file."""
    try:
        number = units.convert(value, dimension)
    except CaseError as error:
        raise error.under(key) from None
    if abs(number) > 1e12:
        raise CaseError(f"{number:g} is beyond any structure; check its unit", key)
    return number


def stresses(
    case: Source,
    axial: float | str | None = None,
    mx: float | str = 0.0,
    my: float | str = 0.0,
    tolerance: float | str = TOLERANCE,
) -> CrossCheck[CrackedSection]:
    """The cracked elastic section at the base. Bare numbers are kN and kNm; `axial` defaults to `load.axial`."""
    case = cases.load(case, capacity=False)
    force = case.axial or 0.0 if axial is None else KN * quantity(axial, units.FORCE, "axial")
    load = force, KNM * quantity(mx, units.MOMENT, "mx"), KNM * quantity(my, units.MOMENT, "my")
    notes = unused_keys.notes_of(case, unused_keys.STRESSES.without(*([] if axial is None else ["load.axial"])))
    if axial is None:
        notes.append(remark(f"No axial load was given, so {force / KN:g} kN is taken.", "load.axial"))
    if not case.uniform:
        notes.append(remark("This is the section at the base."))
    sides = [lambda: analytic.stresses(case, *load), lambda: fem.stresses(case, *load)]
    return _cross_check(case, sides, _stress_deviations, tolerance, notes)
