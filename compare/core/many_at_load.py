"""The states at the load of many results at once, where that is quicker than one at a time."""

from collections.abc import Iterable

from analytic.sine.at_load import states_at_load
from compare.core.at_load import by_the_sine_method, sine_eccentricity
from compare.core.comparison import Outcome


def prepare_states(results: Iterable[Outcome]) -> None:
    """Give `at_load` its value in each result of the sine method alone. Any other works it out when it is asked."""
    waiting = [
        (result, result.case, arm)
        for result in results
        if result.carries and result.case and result.governing and len(result.governing.solutions) == 1
        if "at_load" not in vars(result)
        if (arm := sine_eccentricity(result.case, result.governing.solutions[0])) is not None
    ]
    states = states_at_load([case for _, case, _ in waiting], [arm for *_, arm in waiting]) if waiting else []
    for (result, case, _), state in zip(waiting, states, strict=True):
        if state:
            vars(result)["at_load"] = by_the_sine_method(case, result.checks[0].name, state)
