"""The commands that ask one thing of each case, and show a sheet for each."""

import shlex
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NoReturn

from cases import Case, CaseError, Row
from cases.files.combinations import LoadedColumn, LoadedColumns, read_loaded_columns
from cases.files.rows import unused_headers
from cases.files.sources import unused_headers_note
from compare.cli.console import (
    collect,
    finish,
    say,
    show_notes,
    show_sheet,
    tell,
)
from compare.cli.options import Flags
from compare.cli.runner import show_outcomes, tell_unused
from compare.cli.work import Work, read_work
from compare.core.comparison import Run
from compare.core.verdict import NoAnswer
from compare.execution import batch
from compare.reporting import schedule
from compare.reporting.artefacts import Output, Picture
from compare.reporting.page import MAX_DETAILED, REPORT, Overview, detail, keep_earlier_report, write_page
from compare.reporting.sheets import Sheet


@dataclass(frozen=True)
class Question:
    """What a command asks of each case, and how it shows the answer."""

    command: str
    ask: Callable[[Case], Any]
    sheet: Callable[[Any], Sheet]
    save: Callable[[Any, Output, str], list[Picture]]  # the figures and the data
    assumptions: tuple[str, ...] | None = None  # for its report; None if it has none
    flags: dict[str, object] = field(default_factory=dict)  # that repeat the work
    ask_of_a_column: Callable[[LoadedColumn], Any] | None = None  # of a schedule, under all its combinations
    ask_of_all_rows: Callable[[LoadedColumns], Any] | None = None  # where a table of loads has one answer


def answer(
    sources: Sequence[str],
    flags: Flags,
    question: Question,
    more: Callable[[list[Any]], tuple[list[str], dict[str, Any]]] = lambda _: ([], {}),
) -> NoReturn:
    """Ask the question of each case, write what is made of the answers, and print them.

    `more` gives remarks on all the results of one column's combinations, and keys for the JSON.
    """
    output = flags.output(sources, ("results.json", REPORT))
    if flags.loads and question.ask_of_all_rows:
        loaded = read_loaded_columns(sources, flags.loads, flags.reading)
        work = Work(1, loaded.origins)
        unused = tell_unused(unused_headers(work.origins))
        results = [question.ask_of_all_rows(loaded)]
    else:
        work = read_work(sources, flags)
        unused = tell_unused(unused_headers(work.origins))
        if work.columns and question.ask_of_a_column is None:
            problem = "checks one column, and this table has several; give one, or pick it with --member"
            raise CaseError(problem, "--loads")
        results = collect(f"Solving {work.what}", _answers(question, work), work.size)
    answered = [result for result in results if not isinstance(result, NoAnswer)]
    remarks, keys = more(results) if work.combinations else ([], {})
    if output and answered:
        if question.assumptions is not None:
            keep_earlier_report(output, question.command)
        output.results(results, **keys, unused_headers=unused)
        _write(question, results, output, remarks + [unused_headers_note(unused)] * bool(unused))
        tell(f"Wrote {output.path}" if question.assumptions is None else f"Wrote {output.path / REPORT}")

    def describe() -> None:
        for text in remarks:
            say(text)
        if work.columns:
            show_outcomes([getattr(result, "column", None) or _as_outcome(result) for result in results], remarks)
            return
        for place, result in enumerate(answered):
            if place or remarks:
                say()
            show_sheet(question.sheet(result))
        show_notes([result for result in results if isinstance(result, NoAnswer)])

    finish(results, flags.as_json, describe, flags.strict, **keys, unused_headers=unused)


def _answers(question: Question, work: Work) -> Iterator[Any]:
    def of_a_row(row: Row) -> Any:
        answer = question.ask(replace(row, notes=(*work.notes, *row.notes)).case(capacity=False))
        return replace(answer, name=f"{row.column} / {row.name}") if row.column else answer

    for column in work.columns or ():
        assert question.ask_of_a_column
        ask = partial(_of_a_column, question.ask_of_a_column, column, work.notes)
        yield from batch.answers([column.base], ask, batch.no_answer)
    yield from batch.answers(work.rows or (), of_a_row, batch.no_answer)


def _of_a_column(ask: Callable[[LoadedColumn], Any], column: LoadedColumn, notes: tuple[str, ...], _: Row) -> Any:
    answer = ask(column)
    return replace(answer, notes=(*notes, *answer.notes), column=replace(answer.column, notes=(*notes, *answer.notes)))


def _as_outcome(result: NoAnswer) -> Run:
    return Run(result.name, result.status, notes=result.notes, combinations=())


def _write(question: Question, results: list[Any], output: Output, remarks: list[str]) -> None:
    answered = [(result, question.sheet(result)) for result in results if not isinstance(result, NoAnswer)]
    answered.sort(key=lambda pair: pair[0].status in ("pass", "solved"))
    details = []
    of_a_schedule = any(getattr(result, "column", None) for result in results)
    for place, (result, sheet) in enumerate(answered[:MAX_DETAILED] if of_a_schedule else answered):
        pictures = question.save(result, output, stem := output.stem(result.name))
        if question.assumptions is not None and place < MAX_DETAILED:
            details.append(detail(sheet, pictures, output, stem, question.assumptions))
    if question.assumptions is None:
        return
    words = " ".join(
        f"--{flag} {shlex.quote(str(value))}" for flag, value in question.flags.items() if value is not None
    )
    if len(results) == 1:
        details[0]["notes"] += remarks
        write_page(output, question.command, words, results[0].name, details)
        return
    unanswered = [result for result in results if isinstance(result, NoAnswer)]
    overview = schedule.overview_of([sheet for _, sheet in answered], unanswered)
    write_page(output, question.command, words, f"{len(results):,} cases", details, Overview(*overview, remarks))
