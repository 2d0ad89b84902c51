"""The search for the lightest layout of bars that keeps the code's limits and carries every combination."""

from collections.abc import Sequence
from typing import NamedTuple

import fem
from analytic.codes.bar_limits import broken_limits
from cases import Case, CaseError, Row
from cases.schema.assemble import Seen
from compare.checks.outcomes import run_case
from compare.checks.screening import Screen, guessed_usage
from compare.core.solving import Attempt, Options, Subject, attempt
from compare.execution.governing import ranking
from compare.studies.bar_layouts import Layout, with_bars

_SCREEN_MARGIN = 1.005  # for the error of the screen's coarser mesh


class Passed(NamedTuple):
    """The layouts that were gone through, by their places."""

    first: int | None  # that is not too weak, if any
    too_weak: list[int]
    refused: dict[int, str]  # why each breaks a limit, or cannot be placed


class _TooWeak(Exception):
    """One check has failed, so the others need not be solved."""


def first_that_holds(rows: Sequence[Row], layouts: Sequence[Layout], start: int, method: str, limit: float) -> Passed:
    """From the place `start` on. A heavier layout can be the weaker one, so none is stepped over."""
    order: list[int] = []
    largest_axial, too_weak, refused = 0.0, list[int](), dict[int, str]()
    for place in range(start, len(layouts)):
        layout = layouts[place]
        seen: Seen = {}
        try:
            case = with_bars(rows[order[0] if order else 0], layout).case(seen=seen)
        except CaseError as error:
            if "section.bars" not in error.key:
                raise
            refused[place] = f"it cannot be placed: {error.problem}"
            continue
        if not order:
            cases = [with_bars(row, layout).case(seen=seen) for row in rows]
            order = sorted(range(len(rows)), key=lambda row: -guessed_usage(cases[row]))
            largest_axial = max(max(one.axial or 0.0, 0.0) + one.weight for one in cases)
        if broken := broken_limits(case, largest_axial):
            refused[place] = "; ".join(broken)
            continue
        screen = Screen()
        for row in order:
            if _exceeds(with_bars(rows[row], layout).case(seen=seen), method, limit, screen):
                too_weak.append(place)
                order = [row, *(other for other in order if other != row)]  # it will likely stop the next one too
                break
        else:
            return Passed(place, too_weak, refused)
    return Passed(None, too_weak, refused)


def _exceeds(case: Case, method: str, limit: float, screen: Screen) -> bool:
    """False too for a case without an answer, which the full check of the layout will tell of."""
    if screen.stays_below(case, method, limit / _SCREEN_MARGIN).below:
        return False
    load = 0.0 if case.lateral or case.in_tension else case.axial or 0.0

    def solver(subject: Subject, name: str, settings: fem.Settings) -> Attempt:
        found = attempt(subject, name, settings)
        if load and found.solution and load > limit * found.solution.capacity:
            raise _TooWeak
        return found

    try:
        result = run_case(case, method, Options(), solver)
    except _TooWeak:
        return True
    return result.carries is False or (ranking(result) or 0.0) > limit
