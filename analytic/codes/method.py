"""What the codes' methods share: their scope, and the way from a case to a solution."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from analytic.codes import scope
from analytic.codes.calculation import Calculation
from analytic.codes.check import Check, Pair
from analytic.codes.member import AxialLoading, LateralLoading, Plane
from analytic.codes.resistance import surface_of
from analytic.codes.rules import Rules
from analytic.codes.section_rules import code_states
from analytic.codes.tension import solve_end_sections
from cases import Case
from cases.arrays import Array
from cases.isolated import Isolated, isolated_member
from cases.notes import warning
from cases.results.code import CodeSolution
from cases.units import KN

IN_Y, IN_X, IN_BOTH = (0,), (1,), (0, 1)
_JUST_BEYOND = 1.00001  # of a capacity, to see what ends it


class CodeMethod(Rules):
    """One method for one column. A new one gives the formulas of `Rules`."""

    @classmethod
    def require_fit(cls, case: Case) -> None:
        scope.require_fit(case, cls.name, cls.code)

    def __init__(self, case: Case) -> None:
        self.require_fit(case)
        super().__init__(case)

    def remarks(self, check: Check, calculation: Calculation, capacity: float) -> tuple[dict[str, Any], list[str]]:
        """More values, and notes."""
        return {}, []

    @cached_property
    def isolated(self) -> Isolated:
        return isolated_member(self.case)

    def check(self, numbers: Sequence[int], lateral: bool = True) -> Check:
        """In these planes. The load that grows is H if there is one, unless `lateral` is False."""
        case = self.case
        assert case.design
        states = code_states(case.section, case.concrete, case.steel, case.design)
        if len(numbers) == 1 and not all(case.section.mirrors):
            states = replace(states, plane=numbers[0])
        planes = [Plane.of(case, number, self.isolated.planes[number]) for number in numbers]
        loading = LateralLoading(case, self.isolated) if lateral and case.lateral else AxialLoading.of(self.isolated)
        return Check(self, planes, loading, surface_of(states))

    def capacity(self) -> float:
        """That of `solve` for a member in compression, without its steps and notes, and so about twice as fast."""
        return self.check(IN_BOTH if self.case.two_planes else IN_Y).capacity()

    def passes_up_to(self, load: float) -> bool:
        """Whether `capacity` is at least this load, which is quicker to tell."""
        return self.check(IN_BOTH if self.case.two_planes else IN_Y).passes_up_to(load)

    def solve(self) -> CodeSolution:
        case = self.case
        if case.sections_only:
            return solve_end_sections(self)
        numbers = IN_BOTH if case.two_planes else IN_Y
        solution = self._solution(self.check(numbers), case.demand)
        if not case.lateral:
            return solution
        return replace(solution, axial_capacity=None if case.in_tension else self.check(numbers, False).capacity())

    def other_axis(self) -> CodeSolution:
        """The plane of x by itself, under the axial load alone."""
        if not (scope.symmetric_in_x(self.case) or scope.is_round(self.case)):
            raise scope.unsymmetric_bars(self.case, self.name, "the other axis")
        axial = self.case.axial
        return self._solution(self.check(IN_X, False), axial and max(axial, 0.0))

    def _solution(self, check: Check, stated: float | None) -> CodeSolution:
        capacity = check.capacity()
        at_capacity = Calculation(check, capacity)
        calculation = at_capacity if stated is None else Calculation(check, stated)
        beyond = check.trial(np.array([max(_JUST_BEYOND * capacity, 1e-9)]))
        buckles = any(np.isinf(demand.span[0]) for demand in beyond.demands)
        reasons = {"magnifier": beyond.forbidden[0], "buckling": buckles, "squash": capacity == check.greatest}
        limited_by = next((reason for reason, holds in reasons.items() if holds), "section")
        more, texts = self.remarks(check, calculation, capacity)
        pushed = isinstance(check.loading, LateralLoading)
        if capacity == 0 and not pushed and self.case.weight:
            text = f"by {self.name} the member fails under its own weight of {self.case.weight / KN:.0f} kN."
            texts.append(warning(text, "concrete.unit_weight"))
        last, at_load = at_capacity.worst.forces[:, 0], calculation.worst.forces[:, 0]
        shown = at_load if np.isfinite(at_load).all() else last
        return CodeSolution.of(
            self.name,
            "axial" if capacity == 0 else "stability" if limited_by in ("magnifier", "buckling") else "crushing",
            capacity,
            axial_capacity=0.0 if capacity == 0 else None,
            notes=tuple(texts),
            values=calculation.values(stated is not None) | {"limited_by": limited_by} | more,
            steps=calculation.steps(stated is not None),
            last_moment=math.hypot(*last[1:]),
            last_axial=float(last[0]),
            diagram=_section_alone(check, shown) if pushed else _along_the_load(check, at_capacity.worst, shown),
            at_load=None if stated is None else (float(at_load[0]), math.hypot(*at_load[1:])),
        )


def _section_alone(check: Check, forces: Array) -> Array:
    """The diagram under a held axial load, in the direction of these moments."""
    bent = np.isfinite(forces).all() and forces[1:].any()
    axial, *moments = check.surface.meridian((forces[1], forces[2]) if bent else (1.0, 0.0), 41)
    return np.array([axial, np.hypot(*moments), *np.full((2, len(axial)), np.nan)])


def _along_the_load(check: Check, worst: Pair, shown: Array) -> Array:
    """The diagram as the axial load grows, for the `worst` pair. The resistance is in line with `shown`."""
    loads = max(check.greatest, 1.0) * np.clip(np.linspace(0, 1, 61), 1e-9, 1 - 1e-6)
    trial, in_use = check.trial(loads), np.isin(IN_BOTH, [plane.number for plane in check.planes])[:, None]
    pairs = [one for one in trial.pairs if one.imperfect == worst.imperfect]
    if len(check.planes) == 1:
        forces = np.max([np.where(one.applies, one.forces, 0.0) for one in pairs], axis=0)
    else:
        forces = next(one.forces for one in pairs if one.place == worst.place)
    direction = shown[1:, None] if np.isfinite(shown).all() and shown[1:].any() else 1.0 * in_use
    unit = direction / np.hypot(*direction) * np.ones_like(loads)
    resistance = check.surface.moment_factors(np.array([forces[0], *unit]))
    first_order = np.abs(check.loading.forces(loads).ends).max(axis=1) * in_use
    for plane, bending, demand in zip(check.planes, trial.bendings, trial.demands, strict=True):
        if plane.name == worst.imperfect:
            first_order[plane.number] = bending.axial * demand.first_order
    rows = np.array([forces[0], resistance, np.hypot(*first_order), np.hypot(*forces[1:])])
    return np.column_stack([rows, [max(check.surface.squash_load, forces[0, -1]), 0.0, *rows[2:, -1]]])
