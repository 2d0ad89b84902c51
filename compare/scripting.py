"""Functions for the commands that are no study of their own: `run`, `codes` on tables, `baseline`, `export`, `new`."""

import json
import os
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import cases
import fem
from cases import CaseError
from cases.catalogue.entries import read_data
from cases.fields import choose
from cases.files.combinations import LoadedColumn, read_loaded_columns
from cases.files.reading import reading_of
from cases.files.sources import Source, read_all
from cases.notes import raise_if_invalid
from cases.tabular import Results
from compare import testing
from compare.checks.outcomes import run_case
from compare.core.arguments import percentage
from compare.core.comparison import Run
from compare.core.safe_files import csv_text
from compare.core.solving import METHODS, Options
from compare.execution import batch, columns
from compare.studies import code_check
from compare.verification import baseline as baselines


def solve(case: Source, method: str, **settings: Any) -> Run:
    """One method alone, with every check and the verdict, as `piercheck run --method` gives it.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        method: "sine", "general", "fem", "solid", or one of `analytic.CODE_METHODS`.
        settings: Fields of `fem.Settings`, like `materials="realistic"`.

    Returns:
        The solution as stated, the checks, the capacity to use and the status.

    Raises:
        CaseError: The input is wrong, or the method does not cover the column.
    """
    method, options = choose(method, METHODS, "method"), Options(settings=fem.Settings(**settings))
    options.require_materials_for(method)
    result = run_case(cases.load(case), method, options)
    raise_if_invalid(result.notes)
    return result


def codes_many(sources: Any, loads: Any = None, *, all_rows: bool = False, **reading: Any) -> Results[Any]:
    """`compare.codes` for tables. A bad row has the status "invalid", and does not stop the others.

    Args:
        sources: A table, a DataFrame, or one case or a list in any form.
        loads: A table of load combinations or of an analysis program's forces, as a path or a DataFrame.
        all_rows: Give a schedule's every combination, in the order of `loads`.
        reading: How tables are read: `map`, `ignore`, `sheet`, `encoding`, `layout` and `member`, as in `run_many`.

    Returns:
        A result for each row. Under `loads`, a schedule gives one for each column: that of its governing combination.

    Raises:
        CaseError: An argument or a whole table is wrong.
    """
    if loads is None:
        rows, notes = read_all(sources, reading_of(**reading)), tuple[str, ...]()
        found = list(batch.answers(rows, _codes_of_a_row, batch.no_answer))
    else:
        loaded = read_loaded_columns(sources, loads, reading_of(**reading))
        found, notes = [], loaded.notes
        if loaded.is_schedule and not all_rows:
            for column in loaded.columns:
                found += batch.answers([column.base], partial(_codes_of_a_column, column), batch.no_answer)
        else:
            found += batch.answers(columns.every_row(loaded), _codes_of_a_row, batch.no_answer)
    return Results(replace(one, notes=(*notes, *one.notes)) for one in found)


def _codes_of_a_column(column: LoadedColumn, _: cases.Row) -> code_check.CodeCheck:
    return code_check.of_a_column(column)


def _codes_of_a_row(row: cases.Row) -> code_check.CodeCheck:
    check = code_check.codes(row.case())
    return replace(check, name=f"{row.column} / {row.name}") if row.column else check


def baseline(
    sources: Any = None,
    *,
    write: str | os.PathLike[str] | None = None,
    check: str | os.PathLike[str] | None = None,
    drift: float = baselines.DRIFT,
    analytic: str | None = None,
    jobs: int | None = None,
    **reading: Any,
) -> Results[baselines.Drift]:
    """Store both sides' capacities, or tell whether they have moved. For pytest, see `compare.testing`.

    Args:
        sources: One case or a list, in any form, with tables among them. By default every bundled case.
        write: The path at which to store them. Give this or `check`.
        check: The path of a stored baseline.
        drift: How far a capacity may move, in percent.
        analytic: One of `analytic.METHODS`. By default the sine method where it applies.
        jobs: Worker processes. By default one for each core.
        reading: How tables are read: `map`, `ignore`, `sheet` and `encoding`, as in `run_many`.

    Returns:
        For each case, the stored capacities and those of today. Its status is "fail" if it has moved.

    Raises:
        CaseError: The input is wrong, or the file is no baseline.
    """
    if (write is None) == (check is None):
        raise CaseError("give either write or check, with the path of the baseline")
    allowed, stored = percentage(drift, "drift"), None if check is None else baselines.read(Path(check))
    rows = read_all(cases.names() if sources is None else sources, reading_of(**reading))
    comparisons = testing.solved_as_stated(rows, analytic, jobs)
    if write is not None:
        baselines.write(comparisons, Path(write))
    return Results(baselines.check(comparisons, stored or baselines.contents(comparisons), allowed))


def export(case: Source, *, short: bool = False, **settings: Any) -> str:
    """The fibre model as an OpenSeesPy script that runs without piercheck.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        short: A plain script of at most 100 lines, to read and to change.
        settings: Fields of `fem.Settings`, like `elements=40`.

    Returns:
        The script's text.

    Raises:
        CaseError: The input is wrong, or the short script does not cover the column.
    """
    return fem.export(cases.load(case), short=short, **settings)


def new(name: str = "my-pier", table: bool = False) -> str:
    """A commented case file, or a table, to start from.

    Args:
        name: The new case's name. That of a bundled case gives this case.
        table: Give a CSV table of columns instead.

    Returns:
        The file's text.
    """
    if table:
        return read_data("template.csv").replace("P1", "P1" if name == "my-pier" else csv_text([[name]]).strip())
    if name in cases.names():
        import tomli_w

        entry = cases.entry(name)
        comments = [entry.citation, *(f"Inferred: {key} ({why})" for key, why in entry.inferred.items())]
        # A worked example keeps its classes and its units, as it is there to be edited.
        text = cases.to_toml(cases.load(name)) if entry.paper else tomli_w.dumps(entry.data)
        return "".join(f"# {line}\n" for line in comments) + text
    quoted = json.dumps(name, ensure_ascii=False).replace("\x7f", "\\u007f")
    return read_data("template.toml").replace('"my-pier"', quoted)
