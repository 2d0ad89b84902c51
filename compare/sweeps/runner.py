"""Parametric studies: the capacities over a grid, as a stream of rows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice, tee
from typing import TYPE_CHECKING, Any

import analytic
import fem
from analytic.methods import REGISTRY
from cases import Case, CaseError, Row
from cases.fields import choose
from cases.files.columns import Reading
from cases.files.combinations import LoadedColumn, read_loaded_columns
from cases.files.reading import reading_of
from cases.files.rows import unused_headers
from cases.files.sources import read_rows
from cases.notes import key_of
from cases.schema.dotted_keys import with_changes
from cases.units import KN
from compare.checks import words
from compare.checks.outcomes import CAVEAT
from compare.core.comparison import NUMBER_COLUMNS, Comparison, Outcome
from compare.core.solving import METHODS, TOLERANCE, Options
from compare.execution import batch, columns
from compare.execution.executor import Workforce
from compare.sweeps.points import Grid, axis

if TYPE_CHECKING:
    import pandas as pd

FIRST_COLUMNS = ("analytic_kN", "fem_kN", "deviation_percent", "status", "utilisation", "limit", "notes")
VERDICT_COLUMNS = ("capacity_to_use_kN", "carries", "governing_check")  # which a file from before 0.3.0 has not
RESULT_COLUMNS = (*FIRST_COLUMNS, *VERDICT_COLUMNS)
SIDES = ("analytic", "fem")


@dataclass(slots=True)
class _Point:
    """The cells that come before and after its results."""

    head: list[Any]
    tail: list[Any]
    base: Row
    case: Case | CaseError
    cells: list[Any] | None = None

    def as_row(self) -> Row:
        if isinstance(self.case, CaseError):
            return Row(self.base.name, self.base.source, error=self.case)
        return Row(self.base.name, self.base.source, loaded=self.case)


@dataclass(frozen=True)
class Sweep:
    grid: Grid
    options: Options
    only: str | None = None
    loads: Sequence[LoadedColumn] = ()  # for each base of the grid, its combinations. The worst of them is the point's.

    def __post_init__(self) -> None:
        if self.only is not None:
            object.__setattr__(self, "only", choose(self.only, SIDES, "only"))
        if self.only != "analytic":
            self.options.require_rigorous()

    @property
    def headers(self) -> list[str]:
        return self.headers_with((*RESULT_COLUMNS, "governing") if self.loads else RESULT_COLUMNS)

    def headers_with(self, results: Sequence[str]) -> list[str]:
        keys = [one.key for one in self.grid.axes]
        head = ["name", *keys] if self._named else keys
        return [*head, *results, *(f"input_{key}" if key in (*head, *results) else key for key in self.grid.extra)]

    @property
    def _named(self) -> bool:
        return self.grid.from_table and all(one.key != "name" for one in self.grid.axes)

    def rows(self, workforce: Workforce, start: int = 0) -> Iterator[list[list[Any]]]:
        """The rows from number `start` on, in order, in the lots in which they finish."""
        points = self._points(start)
        if self.loads:
            yield from self._under_the_loads(points, workforce)
            return
        if self.only != "analytic":
            yield from self._judged(points, workforce)
            return
        size = 256 if workforce.on_cluster else 4096
        blocks: Iterator[list[_Point]] = iter(lambda: list(islice(points, size)), [])
        solve = partial(_solve_unloaded, self.options)
        for block in workforce.map(solve, blocks) if workforce.on_cluster else map(solve, blocks):
            if all(point.cells for point in block):
                yield [[*point.head, *(point.cells or ()), *point.tail] for point in block]
            else:
                yield from self._judged(iter(block), workforce)

    @property
    def _method(self) -> str | None:
        return (self.options.analytic or batch.DEFAULT_ANALYTIC) if self.only == "analytic" else self.only

    def _under_the_loads(self, points: Iterator[_Point], workforce: Workforce) -> Iterator[list[list[Any]]]:
        by_base = {id(column.base): column for column in self.loads}

        def varied(point: _Point) -> LoadedColumn:
            column, values = by_base[id(point.base)], point.head[self._named :]
            changes = list(zip(self.grid.ways, values, strict=True))
            base, *rows = (
                replace(row, data=with_changes(row.data, changes)) for row in (column.base, *column.combinations)
            )
            return LoadedColumn(column.name, base, rows)

        sent, kept = tee(points)
        results = columns.governing_outcomes(map(varied, sent), self._method, self.options, workforce)
        for point, result in zip(kept, results, strict=True):
            yield [[*point.head, *_cells(result, point.base), result.combination, *point.tail]]

    def _judged(self, points: Iterator[_Point], workforce: Workforce) -> Iterator[list[list[Any]]]:
        """Through the pipeline that a table's rows take."""
        sent, kept = tee(points)
        rows, options = (
            (point.as_row() for point in sent if not point.cells),
            replace(self.options, checks_need_a_load=True),
        )
        results = batch.outcomes(rows, self._method, options, workforce, paths=False)
        for point in kept:
            yield [[*point.head, *(point.cells or _cells(next(results), point.base)), *point.tail]]

    def _points(self, start: int) -> Iterator[_Point]:
        named, extra = self._named, self.grid.extra
        for base, values, case in self.grid.points(start):
            yield _Point([base.name, *values] if named else values, [base.extra.get(key) for key in extra], base, case)


def _cells(result: Outcome, base: Row) -> list[Any]:
    by_side = {METHODS[one.method].side: one.capacity_kN for one in result.solutions}
    notes = [*(base.notes if result.case else ()), *(note for note in result.notes if key_of(note) != CAVEAT)]
    return [
        by_side.get("analytic"),
        by_side.get("fem"),
        result.deviation_percent if isinstance(result, Comparison) else None,
        result.status,
        result.utilisation,
        result.solutions[0].limit if result.solutions else None,
        " ".join(dict.fromkeys(notes)),
        result.capacity_to_use_kN,
        result.carries,
        result.governing_check if result.capacity_to_use is not None or result.carries is False else None,
    ]


def _solve_unloaded(options: Options, block: list[_Point]) -> list[_Point]:
    """A point without a load has nothing to be judged, and some methods solve thousands of those at once."""
    for name, method in REGISTRY.items():
        if method.solve_many is None or options.analytic not in (None, name):
            continue
        chosen = [
            (point, case)
            for point in block
            if isinstance(case := point.case, Case)
            and (method.covers(case) if options.analytic else analytic.default_method(case) == name)
            and case.axial is None
        ]
        loads, crushed = method.solve_many([case for _, case in chosen])
        for (point, case), load, crushes in zip(chosen, loads.tolist(), crushed.tolist(), strict=True):
            if load > 0:  # any other stays to be solved by itself, which tells the reason
                notes = [
                    *point.base.notes,
                    *words.on_the_inputs(case, [name], options.settings),
                    *words.weight_warning(case, load),
                ]
                notes += [words.NOMINAL] if case.design and case.design.nominal else []
                limit, text = "crushing" if crushes else "stability", " ".join(dict.fromkeys(notes))
                point.cells = [load / KN, None, None, "solved", None, limit, text, None, None, None]
    return block


def bases_of(source: Any, loads: Any, reading: Reading) -> tuple[list[Row], list[LoadedColumn]]:
    """The cases that are varied, and under a table of loads the combinations of each."""
    if loads is None:
        return list(read_rows(source, reading)), []
    loaded = read_loaded_columns([source], loads, reading)
    found = [replace(one, base=replace(one.base, notes=(*loaded.notes, *one.base.notes))) for one in loaded.columns]
    return [column.base for column in found], found


def sweep(
    case: Any,
    vary: Mapping[str, Any],
    *,
    only: str | None = None,
    tolerance: float = TOLERANCE,
    analytic: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    loads: Any = None,
    map: Mapping[str, str] | None = None,
    ignore: Sequence[str] = (),
    sheet: str | None = None,
    encoding: str | None = None,
    layout: str | None = None,
    member: str | None = None,
    **settings: Any,
) -> "pd.DataFrame":
    """The capacities of a case, or of each row of a table, for every combination of some values.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`. Or a table.
        vary: Values by key: `{"column.length": ["3 m", "4 m"], "concrete.strength": "10:30:5"}`.
        only: "analytic" or "fem", to solve one side alone.
        tolerance: The largest deviation that passes, in percent.
        analytic: One of `analytic.METHODS`; with `only="analytic"` also a code's. By default sine where it applies.
        jobs: Worker processes. By default one for each core.
        scheduler: The address of a Dask scheduler to run on instead.
        loads: A table of load combinations or of forces. Each point then has the result of the one that governs it.
        map: Keys by header, as in `run_many`.
        ignore: Headers to carry through unread.
        sheet: Of a workbook. By default the active one.
        encoding: Of a text file. By default it is detected.
        layout: The program that wrote `loads`, if its headers do not tell.
        member: Picks one member from `loads`.
        settings: Fields of `fem.Settings`, like `materials="realistic"`.

    Returns:
        A row for each point, with capacities in kN. The last key varies fastest. A point that states a load
        goes through every check, and has a capacity to use.

    Raises:
        CaseError: An argument is wrong, or the cluster cannot be used.
        Unsolved: The cluster failed on the way.
    """
    import pandas as pd

    bases, combinations = bases_of(case, loads, reading_of(map, ignore, sheet, encoding, layout, member))
    grid = Grid(bases, [axis(key, values) for key, values in vary.items()])
    study = Sweep(grid, Options(tolerance, analytic, fem.Settings(**settings)), only, combinations)
    with Workforce(jobs, scheduler) as workforce:
        frame = pd.DataFrame(chain.from_iterable(study.rows(workforce)), columns=study.headers)
    frame.attrs["unused_headers"] = unused_headers(base.origin for base in grid.bases)
    return frame.astype({key: float for key in NUMBER_COLUMNS if key in frame})
