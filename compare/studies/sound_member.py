"""A damaged member as it was before the damage, under the same loads."""

from compare.checks.outcomes import run_case
from compare.core.comparison import Outcome, Run
from compare.core.solving import Options


def sound_member(result: Outcome) -> Run | None:
    """By the result's first method, with every check. None if there is no damage, or no result to put it beside."""
    if result.case is None or not result.case.damage or not result.solutions:
        return None
    return run_case(result.case.sound, result.solutions[0].method, Options(settings=result.settings))
