"""Printing. Results go to stdout, and progress and errors to stderr. A user's text is never taken as markup."""

import os
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn

import typer

from cases.case import Project
from cases.notes import Kind, kind_of, of_kind
from compare.cli.layout import lines_of, wrapped
from compare.core import formatter
from compare.core.safe_files import one_line, to_json
from compare.core.verdict import Result, document, exit_code, statuses_of
from compare.reporting.answers import Answer
from compare.reporting.sheets import Sheet
from compare.reporting.tables import Table

URGENT: tuple[Kind, ...] = ("warning", "unsolved")
OTHER: tuple[Kind, ...] = ("remark", "unused")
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


def show(table: Table) -> None:
    say()
    if table.title:
        say(table.title)
    print("\n".join(lines_of(table)))
    for remark in table.remarks:
        say(remark)


def show_answers(answers: Sequence[Answer]) -> None:
    for answer in answers:
        word = f"{answer.word}. " * bool(answer.word)
        first, *rest = wrapped(
            f"{answer.question:<{_QUESTION_WIDTH}}{word}{one_line(answer.reason)}", indent=" " * _QUESTION_WIDTH
        )
        if word and sys.stdout.isatty() and "NO_COLOR" not in os.environ:
            first = first.replace(word, typer.style(word, _COLOURS.get(answer.tone), bold=True), 1)
        print("\n".join([first, *rest]))


def show_sheet(sheet: Sheet) -> None:
    """The answers and the warnings lead."""
    project = sheet.case.project if sheet.case else Project()
    say(", ".join(filter(None, [sheet.name, project.title, project.number])))
    show_answers(sheet.answers)
    show_notes([sheet], URGENT)
    for table in (*sheet.summary, *sheet.details):
        show(table)
    show_notes([sheet], OTHER)


def show_notes(results: Sequence[Result | Sheet], kinds: tuple[Kind, ...] = (*URGENT, *OTHER)) -> None:
    """Each note once, with the cases that it is about. Errors are on stderr instead."""
    about: defaultdict[str, list[str]] = defaultdict(list)
    for result in results:
        for note in result.notes:
            if kind_of(note) in kinds:
                about[note].append(one_line(result.name, 60))
    if about:
        say()
    for note, names in about.items():
        more = f" and {len(names) - 3} more" * (len(names) > 3)
        show_note(note, f"{', '.join(names[:3])}{more}" * (len(results) > 1))


def show_note(note: str, whose: str = "") -> None:
    say(f"{'' if kind_of(note) in URGENT else 'Note: '}{formatter.text(note)}{f' ({whose})' * bool(whose)}", "  ")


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


def collect(label: str, results: Iterable[Any], total: int | None) -> list[Any]:
    collected = []
    with progress(label, total) as advance:
        for result in results:
            collected.append(result)
            advance()
    return collected


def finish(
    results: Sequence[Result], as_json: bool, describe: Callable[[], None], strict: bool = False, **more: Any
) -> NoReturn:
    """Print the results one way or the other, and end with the highest status."""
    if as_json:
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
