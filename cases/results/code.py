"""What a code's simplified method gives."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from cases.arrays import Array
from cases.results.capacity import Limit, Path, Profile, Solution, State


class Step(NamedTuple):
    """One line of a calculation by hand. `numbers` is the formula with its values and their units."""

    clause: str
    name: str
    formula: str
    numbers: str
    value: float | None  # None where it is infinite, or does not exist
    unit: str = ""


@dataclass(frozen=True, kw_only=True)
class CodeSolution(Solution):
    """A code gives no state of the member: of `peak`, only the load is a number."""

    values: Mapping[str, Any] = field(hash=False)  # at the stated load, under the keys of the JSON output
    steps: tuple[Step, ...] = field(repr=False)  # at the stated load, or without one at the capacity
    last_moment: float = field(repr=False)  # the design moment at the capacity, in N mm
    diagram: Array = field(repr=False, compare=False)  # rows: axial force, resistance, first-order and design moment
    # In two planes, the moments above and below are resultants. A path that is no function of the axial force is NaN.
    last_axial: float = field(default=math.nan, repr=False)  # the axial force that goes with `last_moment`
    at_load: tuple[float, float] | None = field(default=None, repr=False)  # that force and moment at the stated load
    utilisation: float | None = None  # only of end sections along their ray, where the axial load may be 0

    by_a_code: ClassVar[bool] = True

    @classmethod
    def of(cls, method: str, limit: Limit, capacity: float, **more: Any) -> Self:
        """With no state, path or profile but for the load."""
        peak = State(capacity, *[math.nan] * 7, ())  # type: ignore[call-arg, arg-type]
        return cls(method, limit, peak, Path.of([peak]), Profile(*np.zeros((4, 0))), math.nan, **more)

    def to_dict(self) -> dict[str, Any]:
        """Here `limit` is the code's limit of slenderness, so the word for what ends the capacity is `governs`."""
        head = {"method": self.method, "capacity_kN": self.capacity_kN, "governs": self.limit}
        return head | dict(self.values) | {"steps": [step._asdict() for step in self.steps]}
