"""One named check with what it gave, and how two answers are compared."""

import math
from dataclasses import dataclass, field
from typing import Any

from cases import Problem, Solution
from compare.core.verdict import deviation

OTHER_AXIS = "other axis"  # how the name ends of a check by a code's method in the plane of x


def severity(solution: Solution, in_tension: bool) -> float:
    """It rises as the member carries less. In tension the axial load may be 0, so the utilisation tells instead."""
    if solution.limit == "axial":
        return math.inf
    return (solution.utilisation or 0.0) if in_tension else -solution.capacity


def deviation_between(first: Solution | None, second: Solution | None) -> float | None:
    """Of the second's capacity from the first's, in percent."""
    if first is None or second is None:
        return None
    if first.utilisation and second.utilisation:
        return deviation(1 / first.utilisation, 1 / second.utilisation)
    return deviation(first.capacity, second.capacity)


@dataclass(frozen=True)
class SolvedCheck:
    """One way in which the member was tried. It has no solution if it was not solved, or if it sets no limit."""

    name: str
    solutions: tuple[Solution, ...] = field(default=(), repr=False)  # the analytic one first
    problems: tuple[Problem, ...] = field(default=(), repr=False, compare=False)  # none as stated, or for a formula
    weakest: Problem | None = field(default=None, repr=False, compare=False)  # of those, by the general method

    @property
    def capacity_kN(self) -> float | None:
        """By the first method."""
        return self.solutions[0].capacity_kN if self.solutions else None

    @property
    def fem(self) -> Solution | None:
        return next((one for one in self.solutions if one.method == "fem"), None)

    @property
    def fem_kN(self) -> float | None:
        return self.fem.capacity_kN if self.fem else None

    @property
    def deviations_percent(self) -> list[float]:
        """Of each further method from the first."""
        found = (deviation_between(self.solutions[0], other) for other in self.solutions[1:])
        return [one for one in found if one is not None]

    def lowest(self, in_tension: bool) -> Solution | None:
        """The solution by which the member carries least."""
        return max(self.solutions, key=lambda one: severity(one, in_tension), default=None)

    def to_dict(self) -> dict[str, Any]:
        return {"name": self.name, "capacity_kN": self.capacity_kN, "fem_kN": self.fem_kN}
