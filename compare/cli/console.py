"""Printing. Results go to stdout, and progress and errors to stderr. A user's text is never taken as markup."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from typing import Any, NoReturn

import typer

from cases.case import Project
from cases.notes import Kind, kind_of, of_kind
from compare.cli.layout import lines_of, wrapped
from compare.core.comparison import Outcome
from compare.core.many_at_load import prepare_states
from compare.core.safe_files import one_line, to_json
from compare.core.verdict import Result, document, exit_code, statuses_of
from compare.reporting.answers import Answer, in_reading_order
from compare.reporting.notes import OTHER, URGENT, Noted, beside_the_answers, told_once
from compare.reporting.sheets import Sheet
from compare.reporting.tables import Table

_verbose = ContextVar("verbose", default=False)
_QUESTION_WIDTH = 25
_COLOURS = {"good": "green", "bad": "red"}


def say(text: str = "", indent: str = "") -> None:
    print("\n".join(wrapped(one_line(text), indent=indent)))


def tell(text: str) -> None:
    """In a log or a pipe, a message stays on one line."""
    line = one_line(text)
    print("\n".join(wrapped(line, indent="  ")) if sys.stderr.isatty() else line, file=sys.stderr)


def print_utf8(text: str) -> None:
    """A file that is printed is UTF-8, whatever the console's own encoding."""
    sys.stdout.buffer.write(text.encode("utf-8", "replace"))


@contextmanager
def verbosity(verbose: bool) -> Iterator[None]:
    token = _verbose.set(verbose)
    try:
        yield
    finally:
        _verbose.reset(token)


def is_verbose() -> bool:
    return _verbose.get()


def lines_of_table(table: Table) -> list[str]:
    above = wrapped(one_line(table.title)) if table.title else []
    return ["", *above, *lines_of(table), *(line for text in table.remarks for line in wrapped(one_line(text)))]


def show(table: Table) -> None:
    print("\n".join(lines_of_table(table)))


def lines_of_answers(answers: Sequence[Answer]) -> list[str]:
    lines = []
    for answer in in_reading_order(answers):
        word = f"{answer.word}. " if answer.word else ""
        first, *rest = wrapped(
            f"{answer.question:<{_QUESTION_WIDTH}}{word}{one_line(answer.reason)}", indent=" " * _QUESTION_WIDTH
        )
        if word and sys.stdout.isatty() and "NO_COLOR" not in os.environ:
            first = first.replace(word, typer.style(word, _COLOURS.get(answer.tone), bold=True), 1)
        lines += [first, *rest]
    return lines


def show_answers(answers: Sequence[Answer]) -> None:
    for line in lines_of_answers(answers):
        print(line)


def show_sheet(sheet: Sheet) -> None:
    """The answers and the warnings lead."""
    project = sheet.case.project if sheet.case else Project()
    say(", ".join(filter(None, [sheet.name, project.title, project.number])))
    show_answers(sheet.answers)
    show_notes([replace(sheet, notes=beside_the_answers(sheet.notes, sheet.answers))], URGENT)
    checks = [sheet.checks] if sheet.checks and len(sheet.checks.rows) > 1 else []
    for table in (*checks, *sheet.at_load, *sheet.summary, *sheet.details, *(sheet.further if is_verbose() else ())):
        show(table)
    show_notes([sheet], OTHER)


def show_notes(results: Sequence[Noted], kinds: tuple[Kind, ...] = (*URGENT, *OTHER)) -> None:
    """Like notes once, with the cases that they are about. Errors are on stderr instead."""
    found = told_once(results, kinds, is_verbose())
    if found:
        say()
    for told in found:
        print("\n".join(lines_of_note(told.note, told.sentence(len(results)))))


def lines_of_note(note: str, sentence: str) -> list[str]:
    return wrapped(one_line(sentence if kind_of(note) in URGENT else f"Note: {sentence}"), indent="  ")


@contextmanager
def progress(
    label: str, total: int | None = None, done: int = 0, hidden: bool = False
) -> Iterator[Callable[..., None]]:
    """A bar on a terminal's stderr. Call what it yields with the count of new items, and perhaps a new label."""
    if hidden or not sys.stderr.isatty():
        yield lambda *_: None
        return
    from rich import progress as parts
    from rich.console import Console

    columns = (
        parts.TextColumn("{task.description}", markup=False),
        parts.BarColumn(),
        parts.MofNCompleteColumn(),
        parts.TimeElapsedColumn(),
    )
    with parts.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=total, completed=done)
        yield lambda count=1, text=None: bar.update(task, advance=count, description=text)


def collect(label: str, results: Iterable[Any], total: int | None, hidden: bool = False) -> list[Any]:
    collected = []
    with progress(label, total, hidden=hidden) as advance:
        for result in results:
            collected.append(result)
            advance()
    return collected


def finish(
    results: Sequence[Result], as_json: bool, describe: Callable[[], None], strict: bool = False, **more: Any
) -> NoReturn:
    """Print the results one way or the other, and end with the highest status."""
    if as_json:
        prepare_states(result for result in results if isinstance(result, Outcome))
        print(to_json(document(results, **more)))
    else:
        describe()
    for note in dict.fromkeys(note for result in results for note in of_kind(result.notes, "invalid")):
        tell(f"error: {note}")
    for result in results:
        for note in of_kind(result.notes, "unsolved") if as_json else ():
            tell(f"{result.name}: {note}")
    not_checked = strict and any(getattr(result, "load_not_checked", False) for result in results)
    raise typer.Exit(exit_code((status for result in results for status in statuses_of(result)), not_checked))
