"""What the codes' methods share: their scope, and the search for the load at which they stop passing.

A section's resistance is a curve over the depth of its neutral axis. Each point of it is an axial load with the moment
that it resists, and the method says what moment that load needs.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple

import numpy as np

from analytic.section.response import copies
from cases import Case, ConcreteLaw, Path, Profile, State
from cases.arrays import Array, Mask
from cases.notes import remark
from cases.results.code import CodeSolution, Step
from cases.units import KN, KNM

_GRID = np.clip(np.linspace(0, 1, 241), 1e-7, 1 - 1e-9)  # the neutral axis's depth c, as c / (c + h)
_ROUNDS = 5  # of closing in, each by a factor of 20


class Demand(NamedTuple):
    """At some axial loads. `design` is infinite where the column has buckled."""

    first_order: Array
    design: Array
    values: dict[str, Any]  # what lies between, under the keys of the JSON output


class CodeMethod:
    """One method for one column, in N, mm and MPa."""

    name: ClassVar[str]
    label: ClassVar[str]
    code: ClassVar[str]
    resistance_clause: ClassVar[str]
    resistance_rule: ClassVar[str]

    @classmethod
    def require_fit(cls, case: Case) -> None:
        if case.design is None or case.design.name != cls.code:
            raise case.error(f'the method {cls.name} needs a [design] table with code = "{cls.code}"', "design.code")
        case.require_capacity_inputs()
        unlike = replace(case, tilt=0.0, bow=0.0).unlike_a_plain_column()
        if not (unlike or case.section.symmetric):
            key = "section.bars" if case.section.shape.mirrors[1] else "section.points"
            unlike = key, "a section that is not symmetric about its axis of bending"
        if unlike:
            raise case.error(f"the method {cls.name} does not cover {unlike[1]}; use `piercheck compare`", unlike[0])

    def __init__(self, case: Case) -> None:
        self.require_fit(case)
        self.case, section = case, case.section
        self.depth, self.area, self.inertia = section.depth, section.gross_area, section.shape.inertia
        self.steel_area, self.steel_inertia = section.steel_area, float(section.bars.area @ section.bars.y**2)
        self.length, self.slenderness = case.effective_length, case.slenderness
        smaller, larger = sorted(case.end_eccentricities, key=abs)
        self.e2, self.e1 = abs(larger), smaller * math.copysign(1, larger)
        self.imperfection = case.imperfections[0] + case.bow + case.tilt * case.length

    def section(self, depths: Array) -> tuple[Array, Array]:
        """The design force and moment of the section, for depths of its neutral axis."""
        raise NotImplementedError

    def demand(self, axial: Array) -> Demand:
        raise NotImplementedError

    def steps(self, axial: float, found: dict[str, Any]) -> list[Step]:
        """Up to the design moment, from the values of `at`."""
        raise NotImplementedError

    def squash_load(self) -> float:
        return float(self._points(_GRID[-1:])[0][0])

    def forbids(self, demand: Demand) -> Mask:
        """Where a rule of the code refuses a load, whatever its moment."""
        return np.zeros(len(demand.design), bool)

    def remarks(self, capacity: float) -> tuple[dict[str, Any], list[str]]:
        """More values, and notes."""
        return {}, []

    def by_strains(self, law: ConcreteLaw, face: Array, curvature: Array) -> tuple[Array, Array]:
        sections = copies((self.case.section, law, self.case.steel), len(face))
        return sections.respond(face - curvature * self.depth / 2, curvature)[:2]

    def _points(self, grid: Array) -> tuple[Array, Array]:
        return self.section(self.depth * grid / (1 - grid))

    def capacity(self, forbids: Callable[[Demand], Mask]) -> float:
        """Where the passing loads end, coming from zero."""
        grid, lowest = _GRID, self.squash_load()
        for _ in range(_ROUNDS):
            force, moment = self._points(grid)
            demand = self.demand(np.maximum(force, 1e-9))
            failing = np.where((force > 0) & ((demand.design > moment) | forbids(demand)), force, np.inf)
            place = int(failing.argmin())
            lowest = min(lowest, float(failing[place]))
            if failing[place] == np.inf:
                break
            grid = np.linspace(grid[max(place - 1, 0)], grid[min(place + 1, len(grid) - 1)], 41)
        return lowest * (1 - 1e-7) if lowest < self.squash_load() else lowest

    def resistance(self, axial: float) -> tuple[float, float] | None:
        """The moment at this axial load, and the depth of its neutral axis. Of several, the lowest."""
        if axial > self.squash_load():
            return None
        found = [(0.0, math.inf)] if axial >= (1 - 1e-9) * self.squash_load() else []
        for place in np.flatnonzero(np.diff(self._points(_GRID)[0] >= axial)):
            low, high = _GRID[place : place + 2]
            for _ in range(_ROUNDS):
                grid = np.linspace(low, high, 21)
                force, moment = self._points(grid)
                crossing = int(np.diff(force >= axial).argmax())
                low, high = grid[crossing : crossing + 2]
            found.append((float(moment[crossing]), self.depth * low / (1 - low)))
        return min(found, default=None)

    def at(self, axial: float) -> dict[str, Any]:
        """Every value of the check at one load, under the keys of the JSON output."""
        demand, resisted = self.demand(np.array([max(axial, 1e-9)])), self.resistance(axial)
        values: dict[str, Any] = {
            "first_order_kNm": demand.first_order / KNM,
            "design_kNm": demand.design / KNM,
            "resistance_kNm": resisted[0] / KNM if resisted else math.nan,
            "neutral_axis_mm": resisted[1] if resisted else math.nan,
            "slenderness": self.slenderness,
            "squash_kN": self.squash_load() / KN,
        } | demand.values
        passes = bool(resisted and demand.design[0] <= resisted[0] and not self.forbids(demand)[0])
        return {key: float(np.ravel(value)[0]) for key, value in values.items()} | {"passes": passes}

    def _all_steps(self, axial: float, found: dict[str, Any]) -> tuple[Step, ...]:
        case, radius = self.case, math.sqrt(self.inertia / self.area)
        factor = case.effective_length / case.real_length
        resisted = f"N = {axial / KN:.6g} kN, neutral axis at {found['neutral_axis_mm']:.1f} mm"
        steps = [
            Step("", "Axial load", "N", "load.axial" if case.axial is not None else "the capacity", axial / KN, "kN"),
            Step("", "Effective length", "l0 = K L", f"{factor:g} * {case.real_length:g} mm", self.length, "mm"),
            Step(
                "",
                "Radius of gyration",
                "i = sqrt(Ic / Ac)",
                f"sqrt({self.inertia:.5g} mm4 / {self.area:.6g} mm2)",
                radius,
                "mm",
            ),
            Step("", "Slenderness", "lambda = l0 / i", f"{self.length:g} mm / {radius:.5g} mm", self.slenderness),
            Step(
                "",
                "Second moment of the bars",
                "Is = sum(A y^2)",
                f"As = {self.steel_area:.5g} mm2",
                self.steel_inertia,
                "mm4",
            ),
            *self.steps(axial, found),
            Step(
                self.resistance_clause,
                "Resistance at this load",
                self.resistance_rule,
                resisted if found["resistance_kNm"] > 0 else "N is not below the greatest load",
                found["resistance_kNm"],
                "kNm",
            ),
        ]
        return tuple(step._replace(value=_finite(step.value)) for step in steps)

    def solve(self) -> CodeSolution:
        capacity, given = self.capacity(self.forbids), self.case.axial
        axial = capacity if given is None else given
        found, (more, notes) = self.at(axial), self.remarks(capacity)
        values = {key: _finite(value) if given is not None or key in _FIXED else None for key, value in found.items()}
        force, moment = self._points(_GRID)
        force = np.minimum(force, self.squash_load())
        demand = self.demand(np.maximum(force, 1e-9))
        beyond = self.demand(np.array([1.00001 * capacity, capacity]))
        peak = State(capacity, *[math.nan] * 7, ())  # type: ignore[call-arg, arg-type]
        return CodeSolution(
            self.name,
            "stability" if self.forbids(beyond)[0] or beyond.design[0] == math.inf else "crushing",
            peak,
            Path.of([peak]),
            Profile(*np.zeros((4, 0))),
            math.nan,
            notes=tuple(map(remark, notes)),
            values=values | more,
            steps=self._all_steps(axial, found),
            last_moment=float(beyond.design[1]),
            diagram=np.array([force, moment, demand.first_order, demand.design])[:, force >= 0],
        )

    def imperfection_step(self, clause: str, symbol: str, formula: str, numbers: str) -> Step:
        """The code's own formula, unless the case gives another imperfection."""
        case = self.case
        if case.tilt:
            formula, numbers = "tilt L", f"{case.tilt:.4g} * {case.length:g} mm"
        elif case.bow or (case.design and case.design.imperfection is not None):
            formula, numbers = "as given", "column.bow" if case.bow else "design.imperfection"
        return Step(clause, "Imperfection", f"{symbol} = {formula}", numbers, self.imperfection, "mm")


_FIXED = ("slenderness", "squash_kN", "imperfection_mm")  # values that need no load


def _finite(value: Any) -> Any:
    return value if value is not None and math.isfinite(value) else None


def euler_load(stiffness: Any, length: float) -> Any:
    return math.pi**2 * stiffness / length**2


def amplified(numerator: Any, axial: Array, critical: Any) -> Array:
    """numerator / (1 - axial / critical), and infinite from the critical load on."""
    reserve = 1 - axial / critical
    return np.where(reserve > 0, numerator / np.maximum(reserve, 1e-300), np.inf)
