"""What `compare` or `run` has to solve: tables, one column's combinations, or a schedule under its loads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from cases import CaseError, Row
from cases.files.combinations import LoadedColumn, read_loaded_columns
from cases.files.rows import Origin
from cases.files.sources import read_schedule
from compare.cli.options import Flags
from compare.core.solving import Solver
from compare.execution import batch, columns
from compare.execution.executor import Workforce


@dataclass(frozen=True)
class Work:
    """Either `rows` or `columns`. Each gives one result, and they are made as they are asked for."""

    size: int
    origins: list[Origin]
    rows: Iterator[Row] | None = None
    columns: Iterator[LoadedColumn] | None = None
    combinations: bool = False  # whether the rows are the combinations of one column
    notes: tuple[str, ...] = ()  # of a whole table of loads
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
    if not flags.loads:
        if flags.all_rows:
            raise CaseError("gives every row of a table of loads; give that with --loads", "--all")
        table = read_schedule(sources, flags.reading)
        return Work(table.size, table.origins, table.rows)
    loaded = read_loaded_columns(sources, flags.loads, flags.reading)
    if loaded.is_schedule and not flags.all_rows:
        return Work(loaded.count, loaded.origins, columns=loaded.columns, notes=loaded.notes)
    rows = columns.every_row(loaded)
    return Work(loaded.rows, loaded.origins, rows, combinations=not loaded.is_schedule, notes=loaded.notes)
