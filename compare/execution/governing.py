"""Finding the combination that governs a column, while solving as few of the others as possible.

The combinations are taken from the likeliest down. One that is shown to stay well below the worst so far is not solved.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import fem
from cases import Case, CaseError, Row
from cases.notes import failure, key_of, of_kind
from cases.schema.assemble import WEAK_AXIS, Seen
from compare.checks.detailing import on_the_bars
from compare.checks.outcomes import run_case
from compare.checks.screening import Screen, guessed_usage
from compare.core.combination import Combination
from compare.core.comparison import Outcome
from compare.core.solving import Attempt, Options, Solver, Subject, attempt
from compare.core.verdict import status_of

FE_MAY_DIFFER = 0.01  # from the general method. A combination this close to the worst could govern by FE.
_SCREEN_MARGIN = 0.015  # that, and the error of the screen's coarser mesh
_KEPT = 2000  # rows of one column. With more, each case is made again in its turn, so that memory stays flat.
NOT_NEEDED = "It was not solved, as the column falls under another combination."
NO_LOAD = "It states no load."


class Search(NamedTuple):
    """Of one column, by the analytic methods alone."""

    combinations: list[Combination]  # in the order of the rows
    finalists: list[int]  # the places of the rows that may govern, the worst first
    notes: list[str]  # the errors and the warnings of all its rows
    solved: dict[int, "Solves"]  # of each finalist, so that nothing is solved twice


class Solves:
    """A solver that remembers what it gave."""

    def __init__(self) -> None:
        self._known: list[tuple[Subject, str, Attempt]] = []

    def __call__(self, subject: Subject, method: str, settings: fem.Settings, solver: Solver = attempt) -> Attempt:
        found = next((one for known, name, one in self._known if name == method and known == subject), None)
        if found is None:
            self._known.append((subject, method, found := solver(subject, method, settings)))
        return found


def ranking(result: Outcome) -> float | None:
    """Its usage. Where only a nominal strength is known, the load over that stands in."""
    if result.usage is not None or not (result.case and result.case.demand is not None and result.capacity_kN):
        return result.usage
    return result.case.demand / 1000 / result.capacity_kN


def record_of(name: str, result: Outcome) -> Combination:
    reasons = " ".join(of_kind(result.notes, "invalid", "unsolved")) or result.unchecked
    if not reasons and result.carries is None and result.status != "fail":
        reasons = NO_LOAD
    return Combination(name, result.status, result.usage, None, result.governing_check, reasons)


def search(rows: Sequence[Row], methods: Sequence[str] = ("general",), closeness: float = FE_MAY_DIFFER) -> Search:
    """Each row is judged by the most favourable of `methods`. Finalists lie within `closeness` of the worst."""
    seen: Seen = {}
    found: dict[int, Combination] = {}
    order, notes = [], _Notes()
    for place, row in enumerate(rows):
        try:
            case = row.case(seen=seen)
            order.append((-guessed_usage(case), place, case if len(rows) <= _KEPT else None))
            notes.take(case)
        except CaseError as error:
            reason = failure(row.named(error))
            found[place] = Combination(row.name, status_of(reason), note=reason)
            notes.errors.append(reason)
    screen, usages, worst = Screen(), dict[int, float](), 0.0
    solves: dict[int, Solves] = {}
    for _, place, kept in sorted(order, key=lambda one: one[:2]):
        case = kept or rows[place].case(seen=seen)
        limit = worst / (1 + max(_SCREEN_MARGIN, closeness))
        if worst == math.inf:  # the column falls, and nothing can be worse
            found[place] = Combination(case.name, "solved", note=NOT_NEEDED)
            continue
        screened = (screen.stays_below(case, method, limit) for method in methods)
        if shown := next((one for one in screened if one.below), None):
            found[place] = Combination(case.name, "solved", below=limit, note=shown.unchecked)
            continue
        solves[place] = Solves()
        results = [run_case(case, method, Options(), solves[place]) for method in methods]
        result = min(results, key=lambda one: (ranking(one) is None, not one.carries, ranking(one) or 0.0))
        found[place] = record_of(case.name, result)
        notes.errors += [
            failure(rows[place].named(one.cause)) if isinstance(one.cause, CaseError) else one
            for one in of_kind(result.notes, "invalid", "unsolved")
        ]
        if (usage := ranking(result)) is not None:
            usages[place], worst = usage, max(worst, usage)
        solves = {place: one for place, one in solves.items() if usages.get(place, 0.0) >= worst / (1 + FE_MAY_DIFFER)}
    close = sorted(
        (place for place, usage in usages.items() if usage >= worst / (1 + closeness)),
        key=lambda place: (-usages[place], place),
    )
    return Search(
        [found[place] for place in range(len(rows))], close[:1] if worst == math.inf else close, notes.all(), solves
    )


class _Notes:
    """Of each kind of warning, the first stands for the others."""

    def __init__(self) -> None:
        self.errors: list[str] = []
        self._warnings: dict[str, str] = {}
        self._heaviest: Case | None = None

    def take(self, case: Case) -> None:
        for note in of_kind(case.notes, "warning"):
            if key_of(note) != WEAK_AXIS:
                self._warnings.setdefault(key_of(note) or note, note)
        if self._heaviest is None or (case.axial or 0.0) > (self._heaviest.axial or 0.0):
            self._heaviest = case

    def all(self) -> list[str]:
        return list(
            dict.fromkeys(
                [*self.errors, *self._warnings.values(), *(on_the_bars(self._heaviest) if self._heaviest else ())]
            )
        )
