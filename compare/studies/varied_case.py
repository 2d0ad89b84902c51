"""A case with some of its numbers changed, read through the case format and judged by the one judge."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from cases import Case, CaseError, to_dict, units
from cases.fields import Quantity
from cases.files.overlay import value_at
from cases.notes import key_of, of_kind
from cases.schema import dotted_keys
from cases.schema.assemble import from_dict, stated_keys
from cases.schema.site import OfLength
from cases.schema.writer import flatten, restated
from cases.units import KN
from compare.checks.outcomes import run_case
from compare.core import unused_keys
from compare.core.solving import Options, Solver
from compare.execution.executor import Workforce

METHOD = "general"  # it covers every member, and has no error of its own to scatter with the inputs
# These are sizes, which the checks take to the weaker side. A negative draw is as crooked as a positive one.
SIZES = ("column.tilt", "column.bow")
Values = Mapping[str, float]  # by dotted key, in the units of the case file


class Sample(NamedTuple):
    """What one set of inputs gave, or why it gave nothing."""

    capacity_kN: float | None = None  # to use
    safety: float | None = None  # 1 over the utilisation; None if no load is stated
    failure: str = ""


class VariedCase:
    """Plain data, so that it can go to a cluster."""

    def __init__(self, case: Case) -> None:
        self.data, self.name, self.source = restated(replace(case, random=(), reference=None)), case.name, case.source

    def at(self, values: Values) -> Case:
        changes = [(dotted_keys.steps(key), float(value)) for key, value in values.items()]
        return from_dict(dotted_keys.with_changes(self.data, changes), self.name, self.source)

    def measures(self, case: Case) -> dict[str, float]:
        """The stated numbers that bear on the capacity, and the defaults of the materials. `case` is one from `at`."""
        assert case.stated
        written: dict[str, Any] = {
            key: value_at(case.stated, *dotted_keys.steps(key)) for key in stated_keys(case.stated)
        }
        for key, value in flatten(to_dict(case)):
            if key.startswith(("concrete.", "steel.")):
                written.setdefault(key, value)
        scope = unused_keys.without_demand(case, unused_keys.of_capacity(case, METHOD, checked=True))
        idle = {key_of(note) for note in of_kind(case.notes, "unused")}
        found = {}
        for key, value in written.items():
            check = dotted_keys.check_for(key) if dotted_keys.is_known(key) else None
            if isinstance(check, Quantity) and scope.takes(key) and key not in idle:
                number = check(value)
                is_a_share = isinstance(number, OfLength) and check.dimension is units.LENGTH
                found[key] = float(number * case.length if is_a_share else number)
        return found


def _sample(varied: VariedCase, solver: Solver, values: Values) -> Sample:
    try:
        case = varied.at(values)
        result = run_case(case, METHOD, Options(), solver)
    except CaseError as error:
        return Sample(failure=f"refused, {error.key}: {error.problem}")
    if result.capacity_kN is None:
        reasons = of_kind(result.notes, "invalid", "unsolved")
        return Sample(failure=reasons[0].rstrip(".") if reasons else "unsolved")
    safety = None
    if result.utilisation:
        safety = 1 / result.utilisation
    elif case.demand:
        safety = result.capacity_kN * KN / case.demand
    return Sample(result.capacity_kN, safety)


class Sampler:
    """Solves sets of inputs on a workforce, and counts them."""

    def __init__(self, varied: VariedCase, workforce: Workforce, on_solve: Callable[[str], None]) -> None:
        self.varied, self.workforce, self.on_solve, self.count = varied, workforce, on_solve, 0

    def __call__(self, purpose: str, sets: Iterable[Values]) -> list[Sample]:
        samples = []
        for sample in self.workforce.map(partial(_sample, self.varied, self.workforce.solver), sets):
            samples.append(sample)
            self.count += 1
            self.on_solve(purpose)
        return samples
