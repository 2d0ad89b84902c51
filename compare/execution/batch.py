"""Many cases at once, from any mixture of files, tables and bundled names. A bad case never stops the others."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice, repeat
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

import fem
from analytic.methods import REGISTRY, default_method
from cases import Case, CaseError, Row, Solution, Unsolved
from cases.moved import forward
from cases.notes import Note, failure, of_kind
from cases.schema.assemble import Seen
from compare.checks.outcomes import compare_case, run_case
from compare.checks.solving import needs_solves
from compare.core.comparison import Comparison, Outcome, Run
from compare.core.solving import Attempt, Options, Solver, Subject
from compare.core.verdict import NoAnswer, Result, status_of
from compare.execution.executor import Workforce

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
    return replace(outcome, notes=notes, **_of_its_row(row, outcome.name))


def _of_its_row(row: Row, name: str) -> dict[str, Any]:
    if not row.column:
        return {"name": name, "extra": row.extra, "origin": row.origin}
    names = {"name": f"{row.column} / {name}", "member": row.column, "combination": name}
    return names | {"extra": row.extra, "origin": row.origin}


def outcome_of(row: Row, method: str | None, options: Options, solver: Solver) -> Outcome:
    """One row by itself."""
    found: Outcome = _answer(
        partial(_outcome, method, options, solver), partial(_unanswered, method, options), _Prepared(row)
    )
    return found


def _unanswered(method: str | None, options: Options, prepared: _Prepared, reason: Note) -> Any:
    row = prepared.row
    kind = partial(Run, method=method) if method else partial(Comparison, tolerance_percent=options.tolerance)
    return kind(status=status_of(reason), notes=(reason,), **_of_its_row(row, row.name))


if not TYPE_CHECKING:  # a type checker would then accept any name
    __getattr__ = forward(__name__)
