"""Solving a case by one method."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import ClassVar, Literal

import analytic
import fem
from analytic.methods import REGISTRY, solve_weakest
from analytic.methods import Method as AnalyticMethod
from cases import Case, CaseError, Problem, Solution, Unsolved
from cases.fields import choose
from cases.notes import failure
from compare.core.arguments import percentage
from compare.core.verdict import Status
from fem.fibre import solver as fibre

TOLERANCE = 10.0  # percent: what the main source paper accepts


Progress = Callable[[int, float], None] | None  # is told each step's number and load


@dataclass(frozen=True)
class Method:
    side: Literal["analytic", "fem"]
    label: str
    solve: Callable[[Case, fem.Settings, Progress], Solution]
    caveat: str = ""
    code: str = ""


def _by_fibres(case: Case, settings: fem.Settings, _: Progress) -> Solution:
    return fem.solve(case, settings)


class _Methods(Mapping[str, Method]):
    """Those of both sides. The analytic ones are read from their registry, which a user's script may add to."""

    _OF_FEM: ClassVar = {
        "fem": Method("fem", "FE fibre model", _by_fibres),
        "solid": Method("fem", "FE solid model", fem.solve_solid),
    }

    def __getitem__(self, name: str) -> Method:
        return self._OF_FEM.get(name) or _analytic(REGISTRY[name])

    def __iter__(self) -> Iterator[str]:
        return iter([*REGISTRY, *self._OF_FEM])

    def __len__(self) -> int:
        return len(REGISTRY) + len(self._OF_FEM)


@cache
def _analytic(method: AnalyticMethod) -> Method:
    return Method(
        "analytic", method.label, lambda case, *_: analytic.solve(case, method.name), method.caveat, method.code
    )


METHODS = _Methods()


@dataclass(frozen=True)
class Options:
    """How to compare. `analytic` of None leaves the method to the case."""

    tolerance: float = TOLERANCE
    analytic: str | None = None
    settings: fem.Settings = field(default_factory=fem.Settings)
    solid: bool = False
    log: bool = False  # keep what OpenSees printed
    checks: bool = True  # False solves the member as stated alone, which gives no capacity to use
    axial_alone: bool = True  # under a lateral load, solve once more without it, for the axial utilisation
    checks_need_a_load: bool = False  # a case that states no load is solved as stated alone
    with_reference: bool = False  # put the case's [reference] beside the result

    def __post_init__(self) -> None:
        object.__setattr__(self, "tolerance", percentage(self.tolerance, "tolerance"))
        if self.analytic is not None:
            object.__setattr__(self, "analytic", choose(self.analytic, REGISTRY, "analytic"))

    def require_materials_for(self, method: str) -> None:
        """An analytic method would leave realistic materials out without a word."""
        if self.settings.materials == "realistic" and METHODS[method].side == "analytic":
            raise CaseError(f"the {method} method takes the case's own laws; use the method fem or solid", "materials")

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
    problem: Problem | None = None  # of several, the one that this is the solution of
    carried: float = 0.0  # if it is unsolved: a load that all the problems were seen to carry


Subject = Case | tuple[Problem, ...]  # the problems of a check are for "general" and "fem"


def attempt(subject: Subject, method: str, settings: fem.Settings, progress: Progress = None) -> Attempt:
    problem = None
    try:
        if isinstance(subject, Case):
            solution = METHODS[method].solve(subject, settings, progress)
        elif method == "fem":
            solution, problem = fibre.solve_weakest(subject, settings)
        else:
            solution, problem = solve_weakest(subject)
    except Unsolved as error:
        return Attempt(None, "unsolved", (failure(error),), error.log, carried=error.carried)
    except CaseError as error:
        return Attempt(None, "invalid", (failure(error),))
    return Attempt(solution, None, solution.notes, solution.log, problem)


Solver = Callable[[Subject, str, fem.Settings], Attempt]
