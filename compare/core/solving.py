"""Solving a case by one method."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import analytic
import fem
from analytic.methods import REGISTRY
from analytic.methods import Method as AnalyticMethod
from cases import Case, CaseError, Solution, Unsolved
from cases.fields import choose
from cases.notes import failure
from compare.core.arguments import percentage
from compare.core.verdict import Status

TOLERANCE = 10.0  # percent: what the main source paper accepts


Progress = Callable[[int, float], None] | None  # is told each step's number and load


@dataclass(frozen=True)
class Method:
    side: Literal["analytic", "fem"]
    label: str
    solve: Callable[[Case, fem.Settings, Progress], Solution]
    caveat: str = ""
    code: str = ""


def _analytic(method: AnalyticMethod) -> Method:
    return Method(
        "analytic", method.label, lambda case, *_: analytic.solve(case, method.name), method.caveat, method.code
    )


METHODS = {name: _analytic(method) for name, method in REGISTRY.items()} | {
    "fem": Method("fem", "FE fibre model", lambda case, settings, _: fem.solve(case, settings)),
    "solid": Method("fem", "FE solid model", fem.solve_solid),
}


@dataclass(frozen=True)
class Options:
    """How to compare. `analytic` of None leaves the method to the case."""

    tolerance: float = TOLERANCE
    analytic: str | None = None
    settings: fem.Settings = field(default_factory=fem.Settings)
    solid: bool = False
    log: bool = False  # keep what OpenSees printed
    unpushed: bool = True  # under a lateral load, solve once more without it, for the axial utilisation
    sideways: bool = True  # solve a member in one plane once more, free to leave it

    def __post_init__(self) -> None:
        object.__setattr__(self, "tolerance", percentage(self.tolerance, "tolerance"))
        if self.analytic is not None:
            object.__setattr__(self, "analytic", choose(self.analytic, REGISTRY, "analytic"))

    def require_rigorous(self) -> None:
        """A code's method is not expected to agree with the FE model."""
        if self.analytic and REGISTRY[self.analytic].code:
            cure = "use `piercheck codes`, `run --method`, or `sweep` with --only analytic"
            raise CaseError(f"{self.analytic} is a code's method, which is no test of agreement; {cure}", "analytic")


@dataclass(frozen=True)
class Attempt:
    """What one method gave: a solution, or the reason why not."""

    solution: Solution | None = None
    failure: Status | None = None
    notes: tuple[str, ...] = ()
    log: str = ""


def attempt(case: Case, method: str, settings: fem.Settings, progress: Progress = None) -> Attempt:
    try:
        solution = METHODS[method].solve(case, settings, progress)
    except Unsolved as error:
        return Attempt(None, "unsolved", (failure(error),), error.log)
    except CaseError as error:
        return Attempt(None, "invalid", (failure(error),))
    return Attempt(solution, None, solution.notes, solution.log)


Solver = Callable[[Case, str, fem.Settings], Attempt]
