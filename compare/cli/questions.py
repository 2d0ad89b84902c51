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
    progress,
    say,
    show_notes,
    show_sheet,
    tell,
)
from compare.cli.options import Flags
from compare.cli.runner import about_combinations, tell_unused
from compare.cli.screen import show_many
from compare.cli.work import Work, read_work
from compare.core.comparison import Outcome, Run
from compare.core.safe_files import one_line
from compare.core.verdict import NoAnswer
from compare.execution import batch
from compare.reporting import schedule
from compare.reporting.answers import AGREE, Answer
from compare.reporting.artefacts import Output, Picture
from compare.reporting.notes import warnings_of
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
    verdict: Callable[[Any], Outcome] | None = None  # of an answer, for a command that takes --loads
    compared: Callable[[Any], Outcome] | None = None  # its result by both sides, where that is not its verdict
    figures_lead: bool = False  # whether they are the answer, and so stand before the inputs
    counts_solves: bool = False  # `ask` takes many, and tells `on_solve` of each, so the bar counts those and no cases


def answer(sources: Sequence[str], flags: Flags, question: Question) -> NoReturn:
    """Ask the question of each case, write what is made of the answers, and print them."""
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
        results = collect(f"Solving {work.what}", _answers(question, work), work.size, question.counts_solves)
    answered = [result for result in results if not isinstance(result, NoAnswer)]
    verdicts = [_verdict(question, result) for result in results] if flags.loads and question.verdict else []
    remarks, keys = about_combinations(verdicts) if verdicts and work.combinations else ([], {})
    if output and answered:
        if question.assumptions is not None:
            keep_earlier_report(output, question.command)
        output.results(results, **keys, unused_headers=unused)
        on_the_page = [*remarks, unused_headers_note(unused)] if unused else remarks
        _write(question, results, output, on_the_page, verdicts, work.column)
        tell(f"Wrote {output.path}" if question.assumptions is None else f"Wrote {output.path / REPORT}")

    def describe() -> None:
        in_a_table = len(verdicts) > 1 or bool(work.columns)
        if in_a_table:
            hint = [] if flags.verbose else ["--verbose prints each calculation, step by step."]
            show_many(verdicts, [*remarks, *hint], work.column, results, _overall(question, results, verdicts))
        if in_a_table and not flags.verbose:
            return
        for place, result in enumerate(answered):
            if place or in_a_table:
                say()
            show_sheet(question.sheet(result))
        show_notes([result for result in results if isinstance(result, NoAnswer)])

    finish(results, flags.as_json, describe, flags.strict, **keys, unused_headers=unused)


def _answers(question: Question, work: Work) -> Iterator[Any]:
    def of_a_row(row: Row) -> Any:
        case = replace(row, notes=(*work.notes, *row.notes)).case(capacity=False)
        answer = _counting_solves(question.ask, case) if question.counts_solves else question.ask(case)
        return replace(answer, name=f"{row.column} / {row.name}") if row.column else answer

    for column in work.columns or ():
        assert question.ask_of_a_column
        ask = partial(_of_a_column, question.ask_of_a_column, column, work.notes)
        yield from batch.answers([column.base], ask, batch.no_answer)
    yield from batch.answers(work.rows or (), of_a_row, batch.no_answer)


def _counting_solves(ask: Callable[..., Any], case: Case) -> Any:
    with progress(name := one_line(case.name, 24)) as advance:
        return ask(case, on_solve=lambda words: advance(1, f"{name}: {words}"))


def _of_a_column(ask: Callable[[LoadedColumn], Any], column: LoadedColumn, notes: tuple[str, ...], _: Row) -> Any:
    answer = ask(column)
    return replace(answer, notes=(*notes, *answer.notes), column=replace(answer.column, notes=(*notes, *answer.notes)))


def _verdict(question: Question, result: Any) -> Outcome:
    assert question.verdict
    return (
        Run(result.name, result.status, notes=result.notes)
        if isinstance(result, NoAnswer)
        else question.verdict(result)
    )


def _overall(question: Question, results: list[Any], verdicts: list[Outcome]) -> list[Answer]:
    said = schedule.overall(verdicts)
    if question.compared is None:
        return said
    by_both = schedule.overall([question.compared(one) for one in results if not isinstance(one, NoAnswer)])
    return [*(one for one in said if one.question != AGREE), *(one for one in by_both if one.question == AGREE)]


def _write(
    question: Question, results: list[Any], output: Output, remarks: list[str], verdicts: list[Outcome], column: str
) -> None:
    """`verdicts` go with the results, if those are under a table of loads. Then only the worst is shown in detail."""
    answered = [(result, question.sheet(result)) for result in results if not isinstance(result, NoAnswer)]
    answered.sort(key=lambda pair: pair[0].status in ("pass", "solved"))
    order = schedule.ranked(verdicts)
    if order:
        answered.sort(key=lambda pair: pair[0].name != order[0].name)
    details = []
    for place, (result, sheet) in enumerate(answered[:1] if verdicts else answered):
        pictures = question.save(result, output, stem := output.stem(result.name))
        if question.assumptions is not None and place < MAX_DETAILED:
            early, late = (pictures, []) if question.figures_lead else ([], pictures)
            details.append(detail(sheet, late, output, stem, question.assumptions, early))
    if question.assumptions is None:
        return
    words = " ".join(
        f"--{flag} {shlex.quote(str(value))}" for flag, value in question.flags.items() if value is not None
    )
    if len(results) == 1:
        details[0]["notes"] += remarks
        name = f"{column} under {results[0].name}" if column else results[0].name
        write_page(output, question.command, words, name, details)
    elif verdicts:
        listed = [schedule.full(order, bool(column)), *schedule.invalid_rows(verdicts)]
        overview = Overview(_overall(question, results, verdicts), listed, [*remarks, *warnings_of(results)])
        write_page(output, question.command, words, column or f"{len(results):,} cases", details, overview, column)
    else:
        unanswered = [result for result in results if isinstance(result, NoAnswer)]
        said, listed = schedule.overview_of([sheet for _, sheet in answered], unanswered)
        write_page(output, question.command, words, f"{len(results):,} cases", details, Overview(said, listed, remarks))
