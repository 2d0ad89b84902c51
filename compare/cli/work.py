"""What `compare` or `run` has to solve: tables, one column's combinations, or a schedule under its loads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from cases import CaseError, Row
from cases.files.combinations import LoadedColumn, read_loaded_columns
from cases.files.rows import Origin
from cases.files.sources import read_schedule
from compare.cli.options import Flags
from compare.core.comparison import Outcome
from compare.core.reference import with_reference
from compare.core.solving import Solver
from compare.execution import batch, columns
from compare.execution.executor import Workforce
from compare.reporting.job import Explain, Job
from compare.studies.each_combination import each_combination

_A_HEADER = "give each row its own under the header reference_capacity or reference_curve"


@dataclass(frozen=True)
class Work:
    """Either `rows` or `columns`. Each gives one result, and they are made as they are asked for."""

    size: int
    origins: list[Origin]
    rows: Iterator[Row] | None = None
    columns: Iterator[LoadedColumn] | None = None
    combinations: bool = False  # whether the rows are the combinations of one column
    notes: tuple[str, ...] = ()  # of a whole table of loads
    column: str = ""  # the name of that one column
    as_stated_alone: bool = False  # without the checks, for work that gives no verdict

    @property
    def what(self) -> str:
        return "columns" if self.columns else "rows"

    def outcomes(
        self, method: str | None, flags: Flags, workforce: Workforce, paths: bool, solver: Solver | None = None
    ) -> Iterator[Any]:
        options = replace(flags.options, checks=False, axial_alone=False) if self.as_stated_alone else flags.options
        if self.columns:
            results = columns.governing_outcomes(self.columns, method, options, workforce)
        else:
            results = batch.outcomes(self.rows or (), method, options, workforce, paths, solver)
        return (replace(one, notes=(*self.notes, *one.notes)) for one in results) if self.notes else results


def read_work(sources: Sequence[str], flags: Flags) -> Work:
    if flags.against is not None and flags.loads:
        raise CaseError(f"is one result, and --loads gives several; {_A_HEADER} in the table of loads", "--against")
    if not flags.loads:
        if flags.all_rows:
            raise CaseError("gives every row of a table of loads; give that with --loads", "--all")
        table = read_schedule(sources, flags.reading)
        if flags.against is None:
            return Work(table.size, table.origins, table.rows)
        if table.size > 1:
            cure = f"{_A_HEADER} in a table, or a [reference] in each file"
            raise CaseError(f"is the result of one column, and {table.size} are given; {cure}", "--against")
        return Work(table.size, table.origins, iter([_against(row, flags.against) for row in table.rows]))
    loaded = read_loaded_columns(sources, flags.loads, flags.reading)
    if loaded.is_schedule and not flags.all_rows:
        return Work(loaded.count, loaded.origins, columns=loaded.columns, notes=loaded.notes)
    listed = list(loaded.columns)
    rows = columns.every_row(replace(loaded, columns=iter(listed)))
    if loaded.is_schedule:
        return Work(loaded.rows, loaded.origins, rows, notes=loaded.notes)
    name = ", ".join(dict.fromkeys(filter(None, [listed[0].name, flags.member])))
    return Work(loaded.rows, loaded.origins, rows, combinations=True, notes=loaded.notes, column=name)


def _against(row: Row, against: str) -> Row:
    return replace(row, loaded=with_reference(row.case(), against, "--against"))


def rows_of(sources: Sequence[str], flags: Flags, name: str) -> Sequence[Row]:
    """The combinations of one column of a schedule. They are read again, as the work keeps none of them."""
    loaded = read_loaded_columns(sources, flags.loads, flags.reading)
    return next((column.combinations for column in loaded.columns if column.name == name), ())


def job_of(
    work: Work, sources: Sequence[str], method: str | None, flags: Flags, words: str, explain: Explain = None
) -> Job:
    """For the report. `words` are the flags that repeat the work."""

    def combinations_of(result: Outcome) -> list[Outcome]:
        return each_combination(result, rows_of(sources, flags, result.name), method, flags.options)

    column = work.column if work.combinations else None
    return Job(words, explain, column, combinations_of if work.columns else None, flags.verbose)
