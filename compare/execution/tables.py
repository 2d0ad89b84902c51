"""Tables from Python: a schedule, a table of loads or a DataFrame in, and results or a DataFrame out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import fem
from cases.fields import choose
from cases.files.combinations import read_loaded_columns
from cases.files.reading import reading_of
from cases.files.rows import load_table, unused_headers
from cases.files.sources import read_all
from cases.tabular import Results
from compare.core.comparison import NUMBER_COLUMNS, Comparison
from compare.core.solving import METHODS, TOLERANCE, Options
from compare.execution import batch, columns
from compare.execution.executor import Workforce

if TYPE_CHECKING:
    import pandas as pd

READING_ARGUMENTS = ("map", "ignore", "sheet", "encoding")


def run_many(
    sources: Any,
    tolerance: float = TOLERANCE,
    analytic: str | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    loads: Any = None,
    all_rows: bool = False,
    method: str | None = None,
    map: Mapping[str, str] | None = None,
    ignore: Sequence[str] = (),
    sheet: str | None = None,
    encoding: str | None = None,
    layout: str | None = None,
    member: str | None = None,
    **settings: Any,
) -> Results[Comparison]:
    """`compare.run` for many cases. A bad one has the status "invalid", and does not stop the others.

    Args:
        sources: A table, a DataFrame, the rows of `cases.load_table`, or a list of cases in any form.
        tolerance: The largest deviation that passes, in percent.
        analytic: One of `analytic.METHODS`. By default the sine method where it applies.
        jobs: Worker processes. By default one for each core.
        scheduler: The address of a Dask scheduler to run on instead.
        loads: A table of load combinations or of an analysis program's forces, as a path or a DataFrame.
        all_rows: Give a schedule's every combination, in the order of `loads`.
        method: Solve by this method alone, as `piercheck run` does. Each result then has one `solution`.
        map: Keys by header, like `{"P (kN)": "-load.axial"}`.
        ignore: Headers to carry through unread.
        sheet: Of a workbook. By default the active one.
        encoding: Of a text file, like "cp1250". By default it is detected.
        layout: The program that wrote `loads`, if its headers do not tell.
        member: Picks one member from `loads`.
        settings: Fields of `fem.Settings`, like `materials="realistic"`.

    Returns:
        A comparison for each, in the order given. Under `loads`, one column gives a result for each combination. A
        schedule gives one for each column, whose `combination` names the one that governs.

    Raises:
        CaseError: An argument is wrong, or the cluster cannot be used.
        Unsolved: The cluster failed on the way.
    """
    options, reading = (
        Options(tolerance, analytic, fem.Settings(**settings), with_reference=True),
        reading_of(map, ignore, sheet, encoding, layout, member),
    )
    if method:
        options.require_materials_for(method := choose(method, METHODS, "method"))
    with Workforce(jobs, scheduler) as workforce:
        if loads is None:
            return Results(batch.outcomes(read_all(sources, reading), method, options, workforce))
        loaded = read_loaded_columns(sources, loads, reading)
        results: list[Any]
        if loaded.is_schedule and not all_rows:
            results = list(columns.governing_outcomes(loaded.columns, method, options, workforce))
        else:
            results = list(batch.outcomes(columns.every_row(loaded), method, options, workforce))
    return Results(replace(result, notes=(*loaded.notes, *result.notes)) for result in results)


def run_table(table: Any, *arguments: Any, **options: Any) -> "pd.DataFrame":
    """`compare.run_many`, with the results as a DataFrame.

    Args:
        table: As the `sources` of `run_many`. A DataFrame keeps its index and its own columns.
        arguments: Further arguments of `run_many`.
        options: Its keywords.

    Returns:
        A row for each result, with capacities in kN. `attrs["unused_headers"]` names what was not read.

    Raises:
        CaseError: An argument is wrong, or the cluster cannot be used.
        Unsolved: The cluster failed on the way.
    """
    import pandas as pd

    index = None
    if isinstance(table, pd.DataFrame) and options.get("loads") is None:
        rows = list(load_table(table, **{key: options.pop(key) for key in READING_ARGUMENTS if key in options}))
        index, table = table.index[[row.number - 1 for row in rows]], rows
    results = run_many(table, *arguments, **options)
    if isinstance(table, pd.DataFrame) and len(table) == len(results) and results[0].combinations is not None:
        index = table.index
    frame = pd.DataFrame([result.to_row() for result in results], index=index)
    frame.attrs["unused_headers"] = unused_headers(result.origin for result in results)
    return frame.astype({key: float for key in NUMBER_COLUMNS if key in frame})
