"""Many cases at once, from any mixture of files, tables and bundled names. A bad case never stops the others."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice, repeat
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

import fem
from analytic.methods import REGISTRY, default_method
from cases import Case, CaseError, Row, Solution, Unsolved
from cases.files.rows import load_table, unused_headers
from cases.files.sources import read_all
from cases.notes import Note, failure, of_kind
from cases.schema.assemble import Seen
from compare.checks.outcomes import compare_case, run_case
from compare.checks.solving import needs_solves
from compare.core.comparison import NUMBER_COLUMNS, Comparison, Outcome, Run
from compare.core.solving import TOLERANCE, Attempt, Options, Solver, Subject
from compare.core.verdict import NoAnswer, Result, status_of
from compare.execution.executor import Workforce

if TYPE_CHECKING:
    import pandas as pd

T = TypeVar("T")
R = TypeVar("R", bound=Result)
DEFAULT_ANALYTIC = "analytic"  # as a method: the one that `compare` would take for each case
_FIRST_BLOCK, _BLOCK = 64, 1024  # rows; the first is short, so that something shows at once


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


def outcomes(
    rows: Iterable[Row],
    method: str | None,
    options: Options,
    workforce: Workforce,
    paths: bool = True,
    solver: Solver | None = None,
) -> Iterator[Any]:
    """The one pipeline from rows to verdicts: a `Run` by the method for each, or without one a `Comparison`.

    Without `paths`, a method may solve a whole block of rows at once, for their peaks alone.
    """
    ask = partial(_outcome, method, options, solver or workforce.solver)
    unanswered, rows = partial(_unanswered, method, options), iter(rows)
    if paths:
        yield from answers(map(_Prepared, rows), ask, unanswered, workforce)
        return
    for size in chain([_FIRST_BLOCK], repeat(_BLOCK)):
        if not (block := _with_peaks(list(islice(rows, size)), method or options.analytic or DEFAULT_ANALYTIC)):
            return
        # Handing a row to a thread costs more than judging it.
        done = method and all(one.case is None or (one.peak and not needs_solves(one.case)) for one in block)
        yield from answers(block, ask, unanswered, None if done else workforce)


class _Prepared(NamedTuple):
    row: Row
    case: Case | None = None  # None if it is still to be read, or invalid
    peak: Solution | None = None

    def named(self, error: CaseError) -> CaseError:
        return self.row.named(error)


def _with_peaks(rows: list[Row], method: str) -> list[_Prepared]:
    seen: Seen = {}
    block = []
    for row in rows:
        try:
            block.append(_Prepared(row, row.case(seen=seen)))
        except CaseError:
            block.append(_Prepared(row))
    for name, one in REGISTRY.items():
        if one.peaks_alone and method in (DEFAULT_ANALYTIC, name):
            chosen = {
                place: case
                for place, (_, case, _) in enumerate(block)
                if case and (one.covers(case) if method == name else default_method(case) == name)
            }
            for place, peak in zip(chosen, one.peaks_alone(list(chosen.values())), strict=True):
                block[place] = block[place]._replace(peak=peak)
    return block


def _outcome(method: str | None, options: Options, solver: Solver, prepared: _Prepared) -> Outcome:
    row, peak = prepared.row, prepared.peak
    case = prepared.case or row.case()

    def knowing_the_peak(asked: Subject, name: str, settings: fem.Settings) -> Attempt:
        if peak and asked is case and name == peak.method:
            return Attempt(peak, None, peak.notes)
        return solver(asked, name, settings)

    outcome: Outcome
    if method:
        outcome = run_case(
            case, default_method(case) if method == DEFAULT_ANALYTIC else method, options, knowing_the_peak
        )
    else:
        outcome = compare_case(case, options, knowing_the_peak)
    refusals: dict[str, CaseError] = {
        note: note.cause for note in of_kind(outcome.notes, "invalid") if isinstance(note.cause, CaseError)
    }
    notes = tuple(failure(row.named(refusals[note])) if note in refusals else note for note in outcome.notes)
    return replace(outcome, notes=notes, extra=row.extra, origin=row.origin)


def _unanswered(method: str | None, options: Options, prepared: _Prepared, reason: Note) -> Any:
    row = prepared.row
    kind = partial(Run, method=method) if method else partial(Comparison, tolerance_percent=options.tolerance)
    return kind(row.name, status_of(reason), notes=(reason,), extra=row.extra, origin=row.origin)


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
        return list(outcomes(read_all(sources), None, options, workforce))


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
