"""What a code's simplified method gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cases.arrays import Array
from cases.results.capacity import Solution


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

    values: Mapping[str, Any] = field(hash=False)  # at `load.axial`, under the keys of the JSON output
    steps: tuple[Step, ...] = field(repr=False)  # at `load.axial`, or without one at the capacity
    last_moment: float = field(repr=False)  # the design moment at the capacity, in N mm
    diagram: Array = field(repr=False, compare=False)  # rows: axial force, resistance, first-order and design moment

    def to_dict(self) -> dict[str, Any]:
        """Here `limit` is the code's limit of slenderness, so the word for what ends the capacity is `governs`."""
        head = {"method": self.method, "capacity_kN": self.capacity_kN, "governs": self.limit}
        return head | dict(self.values) | {"steps": [step._asdict() for step in self.steps]}
