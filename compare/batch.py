"""Many cases at once, from any mixture of files, tables and bundled names. A bad case never stops the others."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

import fem
from cases import Case, CaseError, Row
from cases.files import read_rows
from compare.comparison import NUMBER_COLUMNS, TOLERANCE, Comparison, Options, Run, Solver, compare_case, run_case
from compare.workforce import Workforce

if TYPE_CHECKING:
    import pandas as pd

T = TypeVar("T", Comparison, Run)


def rows_of(sources: Any, encoding: str | None = None) -> Iterator[Row | Case]:
    """From one source, or from several."""
    single = isinstance(sources, str | os.PathLike | Mapping | Case) or hasattr(sources, "itertuples")
    for source in [sources] if single else sources:
        yield from [source] if isinstance(source, Case | Row) else read_rows(source, encoding)


def _on_row(solve: Callable[[Case], T], invalid: Callable[..., T], row: Row | Case) -> T:
    if isinstance(row, Case):
        return solve(row)
    try:
        return replace(solve(row.case()), extra=row.extra)
    except CaseError as error:
        return invalid(row.name, "invalid", notes=(str(error),), extra=row.extra)


def comparisons(
    rows: Iterable[Row | Case], options: Options, workforce: Workforce, solver: Solver | None = None
) -> Iterator[Comparison]:
    solve = partial(compare_case, options=options, solver=solver or workforce.solver)
    return workforce.map(partial(_on_row, solve, partial(Comparison, tolerance_percent=options.tolerance)), rows)


def runs(
    rows: Iterable[Row | Case], method: str, options: Options, workforce: Workforce, solver: Solver | None = None
) -> Iterator[Run]:
    solve = partial(run_case, method=method, options=options, solver=solver or workforce.solver)
    return workforce.map(partial(_on_row, solve, partial(Run, method=method)), rows)


def run_many(
    sources: Any,
    tolerance: float = TOLERANCE,
    analytic: str | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    **settings: Any,
) -> list[Comparison]:
    """Like `compare.run`, for a table, a DataFrame or a list of any sources. Bad input gives the status "invalid"."""
    options = Options(tolerance, analytic, fem.Settings(**settings))
    with Workforce(jobs, scheduler) as workforce:
        return list(comparisons(rows_of(sources), options, workforce))


def run_table(table: Any, *arguments: Any, **options: Any) -> "pd.DataFrame":
    """`run_many`, with the results as a DataFrame. A DataFrame that is given keeps its index and its own columns."""
    import pandas as pd

    from cases import load_table

    is_frame = isinstance(table, pd.DataFrame)
    results = run_many(load_table(table) if is_frame else table, *arguments, **options)
    frame = pd.DataFrame([result.to_row() for result in results], index=table.index if is_frame else None)
    return frame.astype({key: float for key in NUMBER_COLUMNS if key in frame})
