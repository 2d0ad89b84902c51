"""Printing. Results go to stdout, and progress and errors to stderr. A user's text is never taken as markup."""

import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn

import typer

from cases.notes import kind_of, of_kind
from compare.core.safe_files import one_line, to_json
from compare.core.verdict import EXIT_CODES, Result, document, exit_code
from compare.reporting.tables import Table

_PLAIN_ROWS = 300  # beyond this, a table is set without Rich, which takes milliseconds a row


def say(text: str = "") -> None:
    print(one_line(text))


def tell(text: str) -> None:
    print(one_line(text), file=sys.stderr)


def print_utf8(text: str) -> None:
    """A file that is printed is UTF-8, whatever the console's own encoding."""
    sys.stdout.buffer.write(text.encode("utf-8", "replace"))


def show(table: Table | None) -> None:
    if table is None:
        return
    rows = [[one_line(cell, 200) for cell in row] for row in table.rows]
    if table.title:
        say()
        say(table.title)
    if len(rows) > _PLAIN_ROWS:
        rows.insert(0, [one_line(title) for title in table.header])
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            cells = zip(table.header, row, widths, strict=True)
            print(
                "  ".join(
                    cell.ljust(width) if title in table.words else cell.rjust(width) for title, cell, width in cells
                ).rstrip()
            )
    else:
        _show_with_rich(table, rows)
    for remark in table.remarks:
        say(remark)


def _show_with_rich(table: Table, rows: list[list[str]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table as RichTable
    from rich.text import Text

    drawn = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for title in table.header:
        wraps = title in ("Case", "Source", "")
        drawn.add_column(title, justify="left" if title in table.words else "right", no_wrap=not wraps, overflow="fold")
    for row in rows:
        verdicts = (title == "Verdict" and cell in EXIT_CODES for title, cell in zip(table.header, row, strict=True))
        styles = [
            ("bold red" if EXIT_CODES[cell] else "green") if verdict else ""
            for cell, verdict in zip(row, verdicts, strict=True)
        ]
        drawn.add_row(*map(Text, row, styles))
    console = Console(highlight=False, markup=False, emoji=False)
    # A number is never cut: where the terminal is too narrow, it may wrap the lines itself.
    needed = sum(
        max(len(line) for cell in column for line in cell.split("\n")) + 2
        for column in zip(table.header, *rows, strict=True)
    )
    wrappable = sum(
        max(max(len(row[i]) for row in rows) - 24, 0)
        for i, t in enumerate(table.header)
        if rows and t in ("Case", "Source")
    )
    console.width = max(console.width, needed - wrappable) if console.is_terminal else needed + 2
    console.print(drawn)


def show_notes(results: Sequence[Result]) -> None:
    """Each note once, with the cases that it is about. Errors are on stderr instead."""
    about: defaultdict[str, list[str]] = defaultdict(list)
    for result in results:
        for note in result.notes:
            if kind_of(note) != "invalid":
                about[note].append(one_line(result.name, 60))
    if about:
        say()
    for note, names in about.items():
        more = f" and {len(names) - 3} more" * (len(names) > 3)
        whose = f" ({', '.join(names[:3])}{more})" * (len(results) > 1)
        say(f"Note{whose}: {note}")


@contextmanager
def progress(label: str, total: int | None = None, done: int = 0) -> Iterator[Callable[..., None]]:
    """A bar on a terminal's stderr. Call what it yields with the count of new items, and perhaps a new label."""
    if not sys.stderr.isatty():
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


def finish(results: Sequence[Result], as_json: bool, describe: Callable[[], None], **more: Any) -> NoReturn:
    """Print the results one way or the other, and end with the highest status."""
    if as_json:
        print(to_json(document(results, **more)))
    else:
        describe()
    for result in results:
        for note in of_kind(result.notes, "invalid"):
            tell(f"error: {note}")
        for note in of_kind(result.notes, "unsolved") if as_json else ():
            tell(f"{result.name}: {note}")
    raise typer.Exit(exit_code(result.status for result in results))
