"""Asking one question of a case, or of each row of a table."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from cases import Case, CaseError, Unsolved
from cases.files import read_rows
from compare.cli.console import finish, progress, show_notes, tell
from compare.output import Output
from compare.status import NoAnswer


def answer(
    source: str,
    ask: Callable[[Case], Any],
    describe: Callable[[Any], None],
    save: Callable[[Any, Output, str, Any], None],
    out: Path | None,
    figure_format: str,
    as_json: bool,
    encoding: str | None,
) -> NoReturn:
    """Ask the question of each case, write what `save` makes of the answers, and print them."""
    output = Output(out, figure_format) if out else None
    rows, results = list(read_rows(source, encoding)), []
    with progress("Solving", len(rows)) as advance:
        for row in rows:
            try:
                results.append(ask(row.case(capacity=False)))
            except CaseError as error:
                results.append(
                    NoAnswer(row.name, "invalid", (str(row.named(error) if error.source else error),), row.extra)
                )
            except Unsolved as error:
                results.append(NoAnswer(row.name, "unsolved", (f"Unsolved: {error}.",), row.extra))
            advance()
    answered = [result for result in results if not isinstance(result, NoAnswer)]
    if output and answered:
        from compare import plots

        output.results(results)
        for result in answered:
            save(result, output, output.stem(result.name), plots)
        tell(f"Wrote the figures and the data to {output.path}")

    def describe_all() -> None:
        for result in answered:
            describe(result)
        show_notes(results)

    finish(results, as_json, describe_all)
