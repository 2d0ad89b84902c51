"""A check under the stated loads, by each side that solved it. It is worked out only when it is asked for."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import fem
from analytic import at_load as analytic_side
from analytic.at_load import Laws, severity
from analytic.sine.at_load import states_at_load
from cases import Case, Problem, Solution, Unsolved
from cases.materials.creep import short_term
from cases.results.at_load import LoadedState
from cases.results.code import CodeSolution
from compare.core.solved_check import OTHER_AXIS, SolvedCheck
from compare.core.solving import METHODS
from fem.fibre import at_load as fem_side

_ALIKE = 1.001  # of two sides of an imperfection that take the same share of the resistance, the first is shown


@dataclass(frozen=True, eq=False)
class AtLoad:
    """One check under the stated loads."""

    check: str
    states: tuple[LoadedState, ...]  # the analytic one first
    laws: Laws = field(repr=False)  # of the analytic resistance
    turned: bool = False  # a pile is checked in x by itself, and the y of its states is then the case's x
    problem: Problem | None = field(default=None, repr=False)  # what was solved, if that is a whole member

    @property
    def pile(self) -> Problem | None:
        """The same, if it stands in soil."""
        return self.problem if self.problem and self.problem.soil else None

    @property
    def leading(self) -> LoadedState:
        """The analytic state. The sine shape gives too small a deflection, so FE leads where its moment is larger."""
        first, last = self.states[0], self.states[-1]
        if not first.in_equilibrium:
            return last if last.in_equilibrium else first
        complete = last.in_equilibrium and last.largest.resistance is not None
        return last if first.method == "sine" and complete and last.largest.moment > first.largest.moment else first

    def _values(self, state: LoadedState) -> dict[str, Any]:
        values = state.to_dict()
        swapped = {"moment_x_kNm": values["moment_y_kNm"], "moment_y_kNm": values["moment_x_kNm"]}
        return values | swapped if self.turned else values

    def to_dict(self) -> dict[str, Any] | None:
        """None if there is no equilibrium."""
        if not self.leading.in_equilibrium:
            return None
        sides = {METHODS[state.method].side: self._values(state) for state in self.states if state.in_equilibrium}
        return {
            "check": self.check,
            **self._values(self.leading),
            "analytic": sides.get("analytic"),
            "fem": sides.get("fem"),
        }


def of_the_governing_check(
    case: Case,
    checks: Sequence[SolvedCheck],
    governing: SolvedCheck,
    member: SolvedCheck | None,
    settings: fem.Settings,
) -> AtLoad | None:
    """`member` is the lowest check of the whole member. It stands for one that is only a share of its strength."""
    first = governing.solutions[0]
    if isinstance(first, CodeSolution):
        state = analytic_side.by_a_formula(case, first, governing.name.endswith(OTHER_AXIS))
        return AtLoad(governing.name, (state,), Laws(case.concrete, case.steel, case.design)) if state else None
    if case.sections_only and governing.problems:  # a pile, whose soil must hold the moment at its top
        return of_the_member(case, governing, [one.method for one in governing.solutions], settings)
    if case.sections_only or not (first.has_states or (case.design and case.design.nominal)):
        return _of_the_end_sections(case, governing.name)
    check = governing if first.has_states else member
    if check is None:
        return None
    check = check if check.problems else checks[0]
    return of_the_member(case, check, [one.method for one in check.solutions], settings)


def _of_the_end_sections(case: Case, name: str) -> AtLoad:
    concretes = [case.concrete, short_term(case.concrete)] if case.creep and not case.design else [case.concrete]
    variants = [Laws(concrete, case.steel, case.design) for concrete in concretes]
    found = [AtLoad(name, (analytic_side.of_the_end_sections(case, laws),), laws) for laws in variants]
    return max(found, key=lambda one: severity(one.states[0]))


def sine_eccentricity(case: Case, solution: Solution) -> float | None:
    """That at which the sine method found its capacity. None for unequal ends, of which it knows no shape."""
    if solution.method != "sine" or case.base_eccentricity not in (None, case.eccentricity):
        return None
    if case.either_side and case.base_eccentricity is not None:
        return None
    return float(solution.settings["eccentricity_mm"])


def by_the_sine_method(case: Case, name: str, state: LoadedState) -> AtLoad:
    return AtLoad(name, (state,), Laws(case.concrete, case.steel, level=True))


def of_the_member(case: Case, check: SolvedCheck, methods: Sequence[str], settings: fem.Settings) -> AtLoad | None:
    """By the side of each of these methods. FE gets the same problem as the analytic side, and nothing of its state."""
    problems = [check.weakest] if check.weakest else list(check.problems or case.problems())
    load, sides = _last_load(case, problems[0]), {METHODS[method].side for method in methods}
    turned = bool(problems[0].soil) and problems[0].section != case.section
    states: list[LoadedState] = []
    if (arm := sine_eccentricity(case, check.solutions[0])) is not None:
        problems = [case.true_member().with_ends(0, arm, arm)]
        states += filter(None, states_at_load([case], [arm])) if load < check.solutions[0].capacity else []
    if "analytic" in sides and not states:
        with suppress(Unsolved):
            state, problem = _worst(problems, lambda one: analytic_side.of_the_member(one, load))
            states, problems = [state], [problem]
    if "fem" in sides:
        # As with the capacities, only the member as stated has realistic materials.
        chosen = replace(settings, materials="matched") if check.problems else settings
        with suppress(Unsolved):
            states.append(_worst(problems, lambda one: fem_side.of_the_member(one, load, chosen))[0])
    return AtLoad(check.name, tuple(states), Laws.of(problems[0]), turned, problems[0]) if states else None


def _last_load(case: Case, problem: Problem) -> float:
    """The stated size of the load that grows in this problem."""
    last = problem.stages[-1]
    if last.load == "moments" and last.ends:  # a force at an arm stands for them
        return case.end_loads()["top"][1] / last.ends[0][1]
    return (case.demand if last.load == "lateral" else case.axial) or 0.0


def _worst(problems: Sequence[Problem], solve: Callable[[Problem], list[LoadedState]]) -> tuple[LoadedState, Problem]:
    worst, *others = [(state, problem) for problem in problems for state in solve(problem)]
    for other in others:
        worst = other if severity(other[0]) > _ALIKE * severity(worst[0]) else worst
    return worst
