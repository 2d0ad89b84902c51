"""Parametric studies: the capacities over a grid, as a stream of rows."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice, tee
from typing import TYPE_CHECKING, Any

import analytic
import fem
from analytic.methods import REGISTRY
from cases import Case, CaseError
from cases.fields import choose
from cases.files.rows import unused_headers
from cases.files.sources import read_rows
from cases.notes import failure
from cases.units import KN
from compare.core.comparison import NUMBER_COLUMNS
from compare.core.judging import HEAVY, UNIT_WEIGHT, capacity_notes, is_nominal, utilisation, verdict, weight_warning
from compare.core.solving import TOLERANCE, Options, Solver
from compare.core.verdict import Status, deviation
from compare.execution.executor import Workforce
from compare.sweeps.points import Grid, axis

if TYPE_CHECKING:
    import pandas as pd

RESULT_COLUMNS = ("analytic_kN", "fem_kN", "deviation_percent", "status", "utilisation", "limit", "notes")
SIDES = ("analytic", "fem")


@dataclass(slots=True)
class _Point:
    """A point under way. `methods` are those still to be run."""

    head: list[Any]
    tail: list[Any]
    case: Case | None
    methods: list[str]
    notes: list[str]
    failures: list[Status]
    analytic: float | None = None
    fem: float | None = None
    limit: str | None = None


@dataclass(frozen=True)
class Sweep:
    grid: Grid
    options: Options
    only: str | None = None

    def __post_init__(self) -> None:
        if self.only is not None:
            object.__setattr__(self, "only", choose(self.only, SIDES, "only"))
        if self.only != "analytic":
            self.options.require_rigorous()

    @property
    def headers(self) -> list[str]:
        keys = [one.key for one in self.grid.axes]
        head = ["name"] * (self.grid.from_table and "name" not in keys) + keys
        return [
            *head,
            *RESULT_COLUMNS,
            *(f"input_{key}" if key in (*head, *RESULT_COLUMNS) else key for key in self.grid.extra),
        ]

    def rows(self, workforce: Workforce, start: int = 0) -> Iterator[list[list[Any]]]:
        """The rows from number `start` on, in order, in the lots in which they finish."""
        # Some methods solve a whole block at once. Their answers then wait here, unseen by the others.
        points = self._points(start)
        size = 4096 if self.only == "analytic" else 256
        blocks: Iterator[list[_Point]] = iter(lambda: list(islice(points, size)), [])
        if workforce.on_cluster and self.only == "analytic":
            size = 256
            blocks = workforce.map(_solve_together, blocks)
        else:
            blocks = map(_solve_together, blocks)
        if self.only != "analytic":
            yield from self._finish(chain.from_iterable(blocks), workforce)
            return
        for block in blocks:
            if any(point.methods for point in block):
                yield from self._finish(iter(block), workforce)
            else:
                yield [self._row(point) for point in block]

    def _finish(self, points: Iterator[_Point], workforce: Workforce) -> Iterator[list[list[Any]]]:
        sent, kept = tee(points)
        solve = partial(_solve_each, workforce.solver, self.options.settings)
        for point, answers in zip(kept, workforce.map(solve, ((p.case, p.methods) for p in sent)), strict=True):
            for method, (capacity, limit, failed, notes) in zip(point.methods, answers, strict=True):
                setattr(point, "fem" if method == "fem" else "analytic", capacity)
                point.limit = point.limit or limit
                point.notes += notes
                point.failures += [failed] if failed else []
            yield [self._row(point)]

    def _points(self, start: int) -> Iterator[_Point]:
        named = len(self.headers) - len(self.grid.extra) - len(RESULT_COLUMNS) > len(self.grid.axes)
        extra, method, only = self.grid.extra, self.options.analytic, self.only
        for base, values, case in self.grid.points(start):
            head, tail = [base.name, *values] if named else values, [base.extra.get(key) for key in extra]
            if isinstance(case, Case) and method and only != "fem":
                try:
                    REGISTRY[method].require_fit(case)
                except CaseError as error:
                    case = error
            if isinstance(case, CaseError):
                yield _Point(head, tail, None, [], [failure(case)], ["invalid"])
            else:
                methods = [] if only == "fem" else [method or analytic.default_method(case)]
                methods += [] if only == "analytic" else ["fem"]
                yield _Point(
                    head, tail, case, methods, [*base.notes, *capacity_notes(case, methods, self.options.settings)], []
                )

    def _row(self, point: _Point) -> list[Any]:
        capacities = [capacity for capacity in (point.analytic, point.fem) if capacity is not None]
        status = verdict(point.case, capacities, point.failures, self.options.tolerance) if point.case else "invalid"
        if point.case and not point.case.lateral:
            point.notes += weight_warning(point.case, min(capacities, default=None))
        nominal = point.case and is_nominal(point.case, [self.options.analytic or "general"])
        return [
            *point.head,
            None if point.analytic is None else point.analytic / KN,
            None if point.fem is None else point.fem / KN,
            deviation(point.analytic, point.fem),
            status,
            utilisation(point.case, capacities) if point.case and not nominal else None,
            point.limit,
            " ".join(dict.fromkeys(point.notes)),
            *point.tail,
        ]


def _solve_together(block: list[_Point]) -> list[_Point]:
    for name, method in REGISTRY.items():
        if method.solve_many is None:
            continue
        chosen = [point for point in block if point.methods[:1] == [name]]
        loads, crushed = method.solve_many([point.case for point in chosen if point.case])
        for point, load, crushes in zip(chosen, loads.tolist(), crushed.tolist(), strict=True):
            if load > 0:  # any other stays to be solved by itself, which tells the reason
                del point.methods[0]
                point.analytic, point.limit = load, "crushing" if crushes else "stability"
    return block


def _solve_each(solver: Solver, settings: fem.Settings, job: tuple[Case | None, list[str]]) -> list[tuple[Any, ...]]:
    case, methods = job
    attempts = [solver(case, method, settings) for method in methods if case]
    may_be_heavy = case and not case.unit_weight and UNIT_WEIGHT * case.volume > HEAVY * (case.axial or 0.0)
    if case and case.lateral and attempts and may_be_heavy:
        unpushed = solver(replace(case, lateral=None), methods[0], settings).solution
        attempts[0] = replace(
            attempts[0], notes=(*attempts[0].notes, *weight_warning(case, unpushed.capacity if unpushed else None))
        )
    return [
        (one.solution and one.solution.capacity, one.solution and one.solution.limit, one.failure, one.notes)
        for one in attempts
    ]


def sweep(
    case: Any,
    vary: Mapping[str, Any],
    *,
    only: str | None = None,
    tolerance: float = TOLERANCE,
    analytic: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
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
        settings: Fields of `fem.Settings`, like `materials="realistic"`.

    Returns:
        A row for each point, with capacities in kN. The last key varies fastest.

    Raises:
        CaseError: An argument is wrong, or the cluster cannot be used.
        Unsolved: The cluster failed on the way.
    """
    import pandas as pd

    grid = Grid(list(read_rows(case)), [axis(key, values) for key, values in vary.items()])
    study = Sweep(grid, Options(tolerance, analytic, fem.Settings(**settings)), only)
    with Workforce(jobs, scheduler) as workforce:
        frame = pd.DataFrame(chain.from_iterable(study.rows(workforce)), columns=study.headers)
    frame.attrs["unused_headers"] = unused_headers(base.origin for base in grid.bases)
    return frame.astype(dict.fromkeys(NUMBER_COLUMNS, float))
