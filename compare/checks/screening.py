"""Telling whether a case stays below a utilisation, without finding all its capacities.

It goes through the same checks and the same judge as any other case. Only the solver differs. For each check it shows
that the member stands under the load that would give this utilisation, and offers that load as the capacity.
"""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

import fem
from analytic.codes import registry
from analytic.codes.resistance import design_surface
from cases import Case, CaseError, Problem
from cases.results.resistance import SectionSolution
from compare.checks.judge import judge
from compare.checks.solving import NOMINAL_SHARE, solve_checks
from compare.core.solving import METHODS, Attempt, Options, Subject, attempt

_CLEAR = 1.0001  # on the load that is shown to stand, so that rounding leaves the utilisation below the limit
_CRACKED = 0.3  # of the gross stiffness, for a guess of the second-order moment
_REMEMBERED = 2000  # problems, so that memory stays flat
_OPTIONS = Options()


class Screened(NamedTuple):
    below: bool  # False tells nothing
    unchecked: str = ""  # why a stated load took no part


class _NotShown(Exception):
    """The member was not seen to stand under the load."""


class Screen:
    """For the combinations of one column, which share those checks that have no moments."""

    def __init__(self) -> None:
        self._stands: dict[Problem, float] = {}  # the highest load under which each is known to stand

    def stays_below(self, case: Case, method: str, limit: float) -> Screened:
        """Whether both utilisations are below `limit`, by `method` and every check."""
        if case.demand is None or not limit > 0:
            return Screened(False)
        if case.design and case.design.nominal and not METHODS[method].code:
            rigorous_limit = limit * NOMINAL_SHARE
        else:
            rigorous_limit = limit

        def solver(subject: Subject, name: str, settings: fem.Settings) -> Attempt:
            if case.in_tension or name == "sine":
                return attempt(subject, name, settings)
            if isinstance(subject, Case) and METHODS[name].code:
                return _by_a_code(subject, name, limit)
            problems = subject.problems() if isinstance(subject, Case) else subject
            load = _CLEAR * ((case.demand if problems[0].lateral else case.axial) or 0.0) / rigorous_limit
            if not (load and all(self._stands_under(problem, load) for problem in problems)):
                raise _NotShown
            return _at_least(name, load)

        try:
            found = solve_checks(case, {method: solver(case, method, _OPTIONS.settings)}, _OPTIONS, solver)
        except _NotShown:
            return Screened(False)
        verdict = judge(case, found, math.inf)
        used = (
            max(verdict.utilisation or 0.0, found.axial_utilisation or 0.0)
            if verdict.utilisation is not None
            else math.inf
        )
        return Screened(used < limit, " ".join(found.unchecked))

    def _stands_under(self, problem: Problem, load: float) -> bool:
        from analytic.general.standing import stands_under  # it loads SciPy

        with suppress(TypeError):  # a law of the user's own may not be hashable
            if self._stands.get(problem, 0.0) >= load:
                return True
            if stands_under(problem, load):
                if len(self._stands) < _REMEMBERED:
                    self._stands[problem] = load
                return True
        return False


def _by_a_code(case: Case, method: str, limit: float) -> Attempt:
    load = _CLEAR * (case.demand or 0.0) / limit
    with suppress(CaseError, KeyError):  # the whole solve tells why the method does not cover it
        if not case.lateral and load and registry.METHODS[method](case).passes_up_to(load):
            return _at_least(method, load)
    return attempt(case, method, _OPTIONS.settings)


def _at_least(method: str, capacity: float) -> Attempt:
    return Attempt(SectionSolution.of(method, capacity, (math.nan, math.nan), math.nan, False))


def guessed_usage(case: Case) -> float:
    """A rough utilisation. It only sets the order of the work, so that the worst combination is met early."""
    axial, shape, ends = case.axial or 0.0, case.section.shape, np.array(list(case.end_loads().values())).T
    span = np.array([axial, 0.0, 0.0])
    lengths = case.effective_length, case.effective_length_x
    for plane, inertia in enumerate((shape.inertia, shape.inertia_about_y)):
        smaller, larger = sorted(ends[1 + plane].tolist(), key=abs)
        first_order = abs(larger) if case.sways(plane) else max(abs(0.6 * larger + 0.4 * smaller), 0.4 * abs(larger))
        first_order += max(axial, 0.0) * lengths[plane] / 800
        if case.lateral and not plane:
            first_order += abs(case.demand or 0.0) * lengths[0] / 3
        critical = math.pi**2 * _CRACKED * case.initial_modulus * inertia / lengths[plane] ** 2
        span[1 + plane] = math.copysign(first_order * (1 + max(axial, 0.0) / critical), larger)
    surface = design_surface(case.section, case.concrete, case.steel, case.design)
    return float(1 / max(surface.estimates(np.column_stack([ends, span])).min(), 1e-9))
