"""A schedule under a table of loads: one result for each column, which is that of its governing combination."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import fem
from cases import Row
from cases.files.combinations import LoadedColumn, LoadedColumns
from cases.notes import Note, key_of, kind_of, of_kind, remark, warning
from compare.checks.words import NOT_CHECKED
from compare.core.combination import Combination
from compare.core.comparison import Outcome
from compare.core.solving import METHODS, Options, Solver
from compare.execution import batch
from compare.execution.executor import Compute, Workforce
from compare.execution.governing import FE_MAY_DIFFER, Search, Solves, ranking, record_of, search

_AHEAD = 2  # columns for each worker: each holds all its rows
NO_ROWS = "The table of loads has no rows for this column."


def governing_outcomes(
    columns: Iterable[LoadedColumn], method: str | None, options: Options, workforce: Workforce
) -> Iterator[Outcome]:
    """For each column, a `Run` by the method, or without one a `Comparison`."""
    ask = partial(governing_outcome, method, options, workforce.solver, workforce.compute)
    return workforce.map(ask, map(with_its_rows, columns), _AHEAD)


def with_its_rows(column: LoadedColumn) -> LoadedColumn:
    """So that it can be sent to another process, without the whole table."""
    return replace(column, combinations=list(column.combinations))


def every_row(loaded: LoadedColumns) -> Iterator[Row]:
    """In the order of the table of loads."""
    columns = list(loaded.columns)
    if len(columns) == 1:
        return iter(columns[0].combinations)
    places = sorted(
        (row.number, which, place)
        for which, column in enumerate(columns)
        for place, row in enumerate(column.combinations)
    )
    return (columns[which].combinations[place] for _, which, place in places)


def governing_outcome(
    method: str | None, options: Options, solver: Solver, compute: Compute, column: LoadedColumn
) -> Outcome:
    rows = column.combinations
    if not rows or column.base.error:
        alone = batch.outcome_of(replace(column.base, column=""), method, options, solver)
        return for_the_column(column.name, alone, None, (), [])
    found: Search = compute(search, rows, *_search_for(method, options))
    solved = {
        place: batch.outcome_of(rows[place], method, options, partial(found.solved.get(place, Solves()), solver=solver))
        for place in found.finalists
    }
    combinations, notes = list(found.combinations), list(found.notes)
    for place, result in solved.items():
        combinations[place] = record_of(combinations[place].name, result)
        notes += of_kind(result.notes, "invalid", "unsolved")
    # Where no row has a utilisation, the first that can be read shows the column.
    readable = (place for place, one in enumerate(combinations) if one.status != "invalid")
    place = max(sorted(solved), key=lambda place: ranking(solved[place]) or 0.0) if solved else next(readable, 0)
    worst = solved.get(place) or batch.outcome_of(rows[place], method, options, solver)
    return for_the_column(column.name, worst, combinations[place].name if solved else None, combinations, notes)


def _search_for(method: str | None, options: Options) -> tuple[list[str], float]:
    """The analytic method that stands for this one, and how far the final answers may differ from it."""
    first = method or options.analytic
    if method and method != batch.DEFAULT_ANALYTIC and METHODS[method].side == "analytic":
        return [method], 0.0
    usual_model = (
        replace(options.settings, time_limit=None) == fem.Settings() and not options.solid and method != "solid"
    )
    # The sine method, or another FE model, can differ by much. Every row is then solved.
    return ["general"], FE_MAY_DIFFER if usual_model and first != "sine" else math.inf


def for_the_column(
    name: str, worst: Outcome, combination: str | None, combinations: Sequence[Combination], notes: Sequence[str]
) -> Outcome:
    """From the result of the worst combination. The column gets a "Yes" only if every one of them took part."""
    own = {key_of(note) for note in of_kind(worst.notes, "warning")} - {""}
    others = [note for note in notes if not (kind_of(note) == "warning" and key_of(note) in own)]
    changes: dict[str, Any] = {
        "name": name,
        "member": None,
        "combination": combination,
        "combinations": tuple(combinations),
    }
    statuses = {one.status for one in combinations}
    open_ones = [one for one in combinations if one.note and one.status in ("pass", "solved")]
    more: list[Note] = []
    bad = statuses & {"invalid", "unsolved"}
    if bad and worst.carries is not False:
        if worst.usage is not None:
            more = [
                remark(f"Of the other combinations, {combination} is the worst, at a utilisation of {worst.usage:.3f}.")
            ]
        changes |= {"status": min(bad), "combination": None, "carries": None, "governing": None}
        changes |= {"utilisation": None, "axial_utilisation": None, "capacity_to_use": None}
    elif "fail" in statuses and worst.carries is not False:
        changes |= {"status": "fail", "carries": None}
    elif (open_ones or not combinations) and not worst.unchecked and worst.carries is not False:
        reason = f"Under {open_ones[0].name}: {open_ones[0].note}" if open_ones else NO_ROWS
        changes |= {"carries": None, "unchecked": reason}
        more = [warning(f"{NOT_CHECKED} {reason}", "load")]
    return replace(worst, **changes, notes=tuple(dict.fromkeys([*worst.notes, *others, *more])))
