"""The least bars that pass every combination and every check, for one column or a schedule."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, Self

from cases import Case, CaseError, units
from cases.fields import choose
from cases.files.columns import Reading
from cases.files.combinations import LoadedColumn, read_loaded_columns
from cases.files.reading import reading_of
from cases.files.sources import read_rows
from cases.notes import failure, of_kind, raise_if_invalid, remark, warning
from compare.core.arguments import quantity
from compare.core.comparison import Outcome
from compare.core.solving import METHODS, Options, Solver
from compare.execution import batch
from compare.execution.columns import NO_ROWS, governing_outcome, with_its_rows
from compare.execution.executor import Compute, Workforce
from compare.studies import bar_layouts
from compare.studies.bar_layouts import THINNEST, Layout, with_bars
from compare.studies.bar_search import Passed, first_that_holds
from compare.studies.reinforcement import Reinforcement, Rejected, frame_of

if TYPE_CHECKING:
    import pandas as pd

_MOST_REFUSALS_SHOWN = 5


@dataclass(frozen=True)
class Choices:
    """What the search may try. `method` of None is that of `compare`."""

    method: str | None = None
    counts: Sequence[int] | None = None
    diameters: Sequence[float] | None = None
    utilisation: float = 1.0

    @classmethod
    def of(cls, method: str | None, counts: Any, diameters: Any, utilisation: float | str) -> Self:
        limit = quantity(utilisation, units.RATIO, "utilisation")
        if not 0 < limit <= 1:
            raise CaseError(f"{limit:g} is not above 0 and at most 1; give a ratio, like 0.9", "utilisation")
        return cls(
            method and choose(method, [name for name in METHODS if name != "solid"], "method"),
            None if counts is None else bar_layouts.listed(counts, "counts"),
            None if diameters is None else bar_layouts.listed(diameters, "diameters"),
            limit,
        )

    @property
    def by_a_code(self) -> bool:
        return bool(self.method and METHODS[self.method].code)


def _first_case(column: LoadedColumn) -> Case:
    """Raises for whatever is wrong with the column or its loads, but for the count and the size of its bars."""
    for row in (column.base, *column.combinations):
        if row.error:
            raise row.error
        bar_layouts.require_one_group(row)
    errors = []
    for count in (4, 8, 12, 24, 48):  # an outline with many corners needs a bar in each
        try:
            cases = [with_bars(row, THINNEST._replace(number=count)).case() for row in column.combinations]
        except CaseError as error:
            errors.append(error)
            continue
        for case in (one for one in cases if one.demand is None):
            raise case.missing("give the load to find bars for", "load.lateral.force" if case.lateral else "load.axial")
        return cases[0]
    raise next((error for error in errors if "section.bars" not in error.key), errors[0])


class _Column:
    """One column on its way through the layouts."""

    def __init__(self, choices: Choices, solver: Solver, compute: Compute, column: LoadedColumn) -> None:
        self.choices, self.solver, self.compute, self.column = choices, solver, compute, column
        self.too_weak: list[int] = []
        self.refused: dict[int, str] = {}
        self.layouts = bar_layouts.candidates(_first_case(column), choices.counts, choices.diameters)
        self.found = partial(Reinforcement, column.name, base=column.base)

    def judged(self, layout: Layout, method: str | None) -> Outcome:
        rows = [with_bars(row, layout) for row in self.column.combinations]
        return governing_outcome(method, Options(), self.solver, self.compute, replace(self.column, combinations=rows))

    def solve(self) -> Reinforcement:
        method, limit, start, rows = self.choices.method, self.choices.utilisation, 0, self.column.combinations
        searched_by = method if method and METHODS[method].side == "analytic" else "general"
        while True:
            passed: Passed = self.compute(first_that_holds, rows, self.layouts, start, searched_by, limit)
            self.too_weak += passed.too_weak
            self.refused |= passed.refused
            if passed.first is None:
                return self._without_an_answer()
            layout = self.layouts[passed.first]
            result = by_fem = self.judged(layout, method)
            if result.carries is None:
                notes = of_kind(result.notes, "warning", "invalid", "unsolved")
                return self.found(result.status, tuple(notes), unchecked=result.unchecked)
            if self.choices.by_a_code:  # which is allowed to differ from the rigorous answer
                row = next(row for row in rows if row.name == result.combination)
                by_fem = batch.outcome_of(with_bars(row, layout), None, Options(), self.solver)
            elif method:
                by_fem = self.judged(layout, None)
            if all((one.usage or 0.0) <= limit for one in ([result] if self.choices.by_a_code else [result, by_fem])):
                return self._answer(passed.first, result, by_fem)
            self.too_weak.append(passed.first)
            start = passed.first + 1

    def _answer(self, place: int, result: Outcome, by_fem: Outcome) -> Reinforcement:
        notes = [*result.notes, *of_kind(by_fem.notes, "unsolved", "invalid")]
        if (by_fem.usage or 0.0) > max(self.choices.utilisation, 1.001 * (result.usage or 0.0)):
            text = (
                f"the rigorous analysis gives these bars a utilisation of {by_fem.usage:.3f}, above the code's method."
            )
            notes.append(warning(text))
        lighter = max(self.too_weak, default=-1)
        refused = [Rejected(self.layouts[one], why) for one, why in self.refused.items() if lighter < one < place]
        next_lighter = self._too_weak(lighter) if self.too_weak else refused.pop() if refused else None
        status = result.status if by_fem.status == "overloaded" else by_fem.status
        shown = tuple(refused[-_MOST_REFUSALS_SHOWN:] if self.too_weak else ())
        return self.found(status, tuple(notes), self.layouts[place], result, by_fem, next_lighter, shown)

    def _too_weak(self, place: int) -> Rejected:
        layout = self.layouts[place]
        result = self.judged(layout, self.choices.method or "general")
        if (result.usage or math.inf) <= self.choices.utilisation:  # it was FE that found it too weak
            result = self.judged(layout, None)
        under = f" under {result.combination}" if len(self.column.combinations) > 1 else ""
        if result.usage is None or result.usage == math.inf:
            return Rejected(layout, f"it does not carry the load{under}", True, None, result.combination)
        reason = f"its utilisation is {result.usage:.3f}{under}, by the check '{result.governing_check}'"
        return Rejected(layout, reason, True, result.usage, result.combination)

    def _without_an_answer(self) -> Reinforcement:
        if self.too_weak:
            heaviest, cure = self._too_weak(max(self.too_weak)), "Enlarge the section, or take a stronger concrete."
        else:
            last = max(self.refused)
            heaviest, cure = Rejected(self.layouts[last], self.refused[last]), "Give other --counts or --diameters."
        text = f"No bars within the limits will do. The heaviest tried are {heaviest.layout.label}: {heaviest.reason}."
        return self.found("overloaded", (remark(f"{text} {cure}"),), next_lighter=heaviest)


def _of_a_column(choices: Choices, solver: Solver, compute: Compute, column: LoadedColumn) -> Reinforcement:
    if not (column.combinations or column.base.error):
        return Reinforcement(column.name, "solved", (warning(NO_ROWS),), unchecked=NO_ROWS, base=column.base)
    try:
        return _Column(choices, solver, compute, column).solve()
    except CaseError as error:
        return Reinforcement(column.name, "invalid", (failure(error),), base=column.base)


def reinforcements(
    columns: Iterable[LoadedColumn], notes: Sequence[str], choices: Choices, workforce: Workforce
) -> Iterator[Reinforcement]:
    """`notes` are those of the whole table of loads."""
    ask = partial(_of_a_column, choices, workforce.solver, workforce.compute)
    return (replace(one, notes=(*notes, *one.notes)) for one in workforce.map(ask, map(with_its_rows, columns), 2))


def columns_of(source: Any, loads: Any, reading: Reading) -> tuple[list[LoadedColumn], tuple[str, ...]]:
    """With the notes of the table of loads. Without one, each column has its own load alone."""
    if loads is None:
        return [LoadedColumn(row.name, row, [row]) for row in read_rows(source, reading)], ()
    loaded = read_loaded_columns([source], loads, reading)
    return list(loaded.columns), loaded.notes


def reinforce(
    case: Any,
    loads: Any = None,
    method: str | None = None,
    counts: Sequence[int] | str | None = None,
    diameters: Sequence[float | str] | str | None = None,
    utilisation: float = 1.0,
    **reading: Any,
) -> Reinforcement:
    """The least steel for the one group of bars of a column. `reinforce_table` takes a schedule.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`. The count and the diameter
            of its bars are replaced, and may be left out.
        loads: A table of load combinations or of forces, as a path or a DataFrame. By default the case's own load.
        method: One of `piercheck run`, such as a code's. By default the verdict is that of `compare`.
        counts: The numbers of bars to try. By default the even ones from 4 to 24, and more in a large section.
        diameters: In mm, or like "#9". By default the usual ones of the case's code.
        utilisation: The highest that passes, above 0 and at most 1.
        reading: How tables are read: `map`, `ignore`, `sheet`, `encoding`, `layout` and `member`, as in `run_many`.

    Returns:
        The bars, the combination that governs, and the next lighter layout with why it fails.

    Raises:
        CaseError: The input is wrong; the message names the key and the cure.
    """
    choices = Choices.of(method, counts, diameters, utilisation)
    columns, notes = columns_of(case, loads, reading_of(**reading))
    if len(columns) > 1:
        raise CaseError("is a table of several columns; use `reinforce_table`", "case")
    with Workforce(1) as workforce:
        (result,) = reinforcements(columns, notes, choices, workforce)
    raise_if_invalid(result.notes)
    return result


def reinforce_table(
    table: Any,
    loads: Any = None,
    method: str | None = None,
    counts: Sequence[int] | str | None = None,
    diameters: Sequence[float | str] | str | None = None,
    utilisation: float = 1.0,
    *,
    jobs: int | None = None,
    **reading: Any,
) -> "pd.DataFrame":
    """`reinforce` for each column of a schedule. A bad one has the status "invalid", and does not stop the others.

    Args:
        table: The schedule, as a path or a DataFrame.
        loads: As in `reinforce`. Both tables name the column under `member`, or else under `name`.
        method: As in `reinforce`.
        counts: As in `reinforce`.
        diameters: As in `reinforce`.
        utilisation: As in `reinforce`.
        jobs: Worker processes. By default one for each core.
        reading: As in `reinforce`.

    Returns:
        A row for each column, with `count`, `diameter_mm`, `steel_mm2`, `utilisation` and `governing`.

    Raises:
        CaseError: A whole table, or an argument, is wrong.
    """
    choices = Choices.of(method, counts, diameters, utilisation)
    with Workforce(jobs) as workforce:
        return frame_of(reinforcements(*columns_of(table, loads, reading_of(**reading)), choices, workforce))
