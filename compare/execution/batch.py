"""Many cases at once, from any mixture of files, tables and bundled names. A bad case never stops the others."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

import fem
from cases import Case, CaseError, Row, Unsolved
from cases.files.rows import load_table, unused_headers
from cases.files.sources import read_all
from cases.notes import Note, failure, of_kind
from compare.core.comparison import NUMBER_COLUMNS, Comparison, Run
from compare.core.judging import compare_case, run_case
from compare.core.solving import TOLERANCE, Options, Solver
from compare.core.verdict import NoAnswer, Result, status_of
from compare.execution.executor import Workforce

if TYPE_CHECKING:
    import pandas as pd

T = TypeVar("T")
R = TypeVar("R", bound=Result)


class Unchecked(Protocol):
    """Anything that a case is made from: a `Row`, or a specimen of a laboratory test."""

    def named(self, error: CaseError) -> CaseError: ...


U = TypeVar("U", bound=Unchecked)


def answers(
    rows: Iterable[U], ask: Callable[[U], R], unanswered: Callable[[U, Note], T], workforce: Workforce | None = None
) -> Iterator[R | T]:
    """The one loop over rows: `ask` of each in order, or `unanswered` with the reason if that fails."""
    answer = partial(_answer, ask, unanswered)
    return workforce.map(answer, rows) if workforce else map(answer, rows)


def _answer(ask: Callable[[Any], Any], unanswered: Callable[[Any, Note], Any], row: Unchecked) -> Any:
    try:
        return ask(row)
    except CaseError as error:
        return unanswered(row, failure(row.named(error)))
    except Unsolved as error:
        return unanswered(row, failure(error))


def no_answer(row: Row, reason: Note) -> NoAnswer:
    return NoAnswer(row.name, status_of(reason), (reason,), row.extra)


def _solved(solve: Callable[[Case], Any], row: Row) -> Any:
    outcome = solve(row.case())
    refusals = {note: note.cause for note in of_kind(outcome.notes, "invalid") if isinstance(note.cause, CaseError)}
    notes = tuple(failure(row.named(refusals[note])) if note in refusals else note for note in outcome.notes)
    return replace(outcome, notes=notes, extra=row.extra, origin=row.origin)


def _unanswered(kind: Callable[..., Any], row: Row, reason: Note) -> Any:
    return kind(row.name, status_of(reason), notes=(reason,), extra=row.extra, origin=row.origin)


def comparisons(
    rows: Iterable[Row], options: Options, workforce: Workforce, solver: Solver | None = None
) -> Iterator[Comparison]:
    solve = partial(compare_case, options=options, solver=solver or workforce.solver)
    unanswered = partial(_unanswered, partial(Comparison, tolerance_percent=options.tolerance))
    return answers(rows, partial(_solved, solve), unanswered, workforce)


def runs(
    rows: Iterable[Row], method: str, options: Options, workforce: Workforce, solver: Solver | None = None
) -> Iterator[Run]:
    solve = partial(run_case, method=method, options=options, solver=solver or workforce.solver)
    return answers(rows, partial(_solved, solve), partial(_unanswered, partial(Run, method=method)), workforce)


def run_many(
    sources: Any,
    tolerance: float = TOLERANCE,
    analytic: str | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    **settings: Any,
) -> list[Comparison]:
    """`compare.run` for many cases. A bad one has the status "invalid", and does not stop the others.

    Args:
        sources: A table, a DataFrame, the rows of `cases.load_table`, or a list of cases in any form.
        tolerance: The largest deviation that passes, in percent.
        analytic: One of `analytic.METHODS`. By default the sine method where it applies.
        jobs: Worker processes. By default one for each core.
        scheduler: The address of a Dask scheduler to run on instead.
        settings: Fields of `fem.Settings`, like `materials="realistic"`.

    Returns:
        A comparison for each, in the order given.

    Raises:
        CaseError: An argument is wrong, or the cluster cannot be used.
        Unsolved: The cluster failed on the way.
    """
    options = Options(tolerance, analytic, fem.Settings(**settings))
    with Workforce(jobs, scheduler) as workforce:
        return list(comparisons(read_all(sources), options, workforce))


def run_table(table: Any, *arguments: Any, **options: Any) -> "pd.DataFrame":
    """`compare.run_many`, with the results as a DataFrame.

    Args:
        table: As the `sources` of `run_many`. A DataFrame keeps its index and its own columns.
        arguments: Further arguments of `run_many`.
        options: Its keywords.

    Returns:
        A row for each case, with capacities in kN. `attrs["unused_headers"]` names what was not read.

    Raises:
        CaseError: An argument is wrong, or the cluster cannot be used.
        Unsolved: The cluster failed on the way.
    """
    import pandas as pd

    index = None
    if isinstance(table, pd.DataFrame):
        rows = list(load_table(table))
        index, table = table.index[[row.number - 1 for row in rows]], rows
    results = run_many(table, *arguments, **options)
    frame = pd.DataFrame([result.to_row() for result in results], index=index)
    frame.attrs["unused_headers"] = unused_headers(result.origin for result in results)
    return frame.astype({key: float for key in NUMBER_COLUMNS if key in frame})
