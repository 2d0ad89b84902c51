"""`piercheck reinforce`: the least bars that pass every combination and check."""

from pathlib import Path
from typing import Annotated

from typer import Option

from cases.files.combinations import LoadedColumn
from cases.files.rows import unused_headers
from compare.cli import options as o
from compare.cli.console import finish, progress, say, show, show_answers, show_notes, show_sheet, tell
from compare.cli.runner import tell_unused
from compare.cli.screen import lines_of_notes
from compare.core.comparison import Outcome
from compare.core.safe_files import csv_of_rows, refuse_inputs, write_whole
from compare.core.solving import Options
from compare.execution.executor import Workforce
from compare.reporting import bars, bars_file
from compare.reporting.artefacts import Output
from compare.reporting.html import REPORT_FILES, write_the_report
from compare.reporting.job import Job
from compare.reporting.notes import URGENT
from compare.reporting.page import REPORT
from compare.studies.bar_layouts import with_bars
from compare.studies.each_combination import each_combination
from compare.studies.least_bars import Choices, columns_of, reinforcements
from compare.studies.reinforcement import Reinforcement

_LINES_OF_NOTES = 12  # below a schedule's table


@o.takes(*o.WRITING, "strict", "loads", *o.READING, *o.WORKERS)
def reinforce(
    source: o.OneCase,
    flags: o.Flags,
    method: Annotated[
        str | None, Option(metavar="NAME", help="As in `run`. Default: both sides, as `compare`.")
    ] = None,
    counts: Annotated[str | None, Option(metavar="4,6,8", help="The numbers of bars to try. Default: even.")] = None,
    diameters: Annotated[
        str | None, Option(metavar="16,20", help="In mm, or like #9. Default: the usual ones.")
    ] = None,
    utilisation: Annotated[float, Option(metavar="RATIO", help="The highest that passes.")] = 1.0,
    write: Annotated[Path | None, Option(metavar="FILE", help="Save the case or the schedule with those bars.")] = None,
) -> None:
    """The least bars that pass every load combination and check."""
    choices, output = Choices.of(method, counts, diameters, utilisation), flags.output([source], REPORT_FILES)
    refuse_inputs([write], [source, flags.loads or ""])
    if write:
        bars_file.require_writable(source, write)
    columns, notes = columns_of(source, flags.loads, flags.reading)
    rows = (row for column in columns for row in (column.base, *column.combinations[:1]))
    unused, results = tell_unused(unused_headers(row.origin for row in rows)), list[Reinforcement]()
    try:
        with Workforce(flags.jobs, flags.scheduler) as workforce, progress("Finding bars", len(columns)) as advance:
            for result in reinforcements(columns, notes, choices, workforce):
                results.append(result)
                advance()
    except KeyboardInterrupt:
        if results and not flags.as_json:
            show(bars.table_of(results))
        if results and output:
            output.results(results, interrupted=True, unused_headers=unused)
        tell(f"Stopped after {len(results)} of {len(columns)} columns.")
        raise
    if write:
        _save(source, write, results, flags)
    if output:
        _report(results, columns, output, method, flags)
        output.results(results, unused_headers=unused)
        output.write("results.csv", csv_of_rows([result.to_row() for result in results]))
    finish(results, flags.as_json, lambda: _describe(results), flags.strict, unused_headers=unused)


def _save(source: str, target: Path, results: list[Reinforcement], flags: o.Flags) -> None:
    without = [result.name for result in results if result.layout is None]
    if len(without) == len(results):
        tell(f"{target} was not written, as no bars were found.")
        return
    write_whole(target, bars_file.with_the_new_bars(source, target, results, flags.reading))
    tell(f"Wrote {target}")
    if without:
        tell(f"Warning: no bars were found for {', '.join(without[:20])}, so those columns keep their old ones in it.")


def _report(
    results: list[Reinforcement], columns: list[LoadedColumn], output: Output, method: str | None, flags: o.Flags
) -> None:
    """That of the columns with their new bars. One without any stands in it as having no answer."""

    def combinations_of(result: Outcome) -> list[Outcome]:
        place = next(place for place, one in enumerate(checked) if one is result)
        layout = results[place].layout
        rows = [with_bars(row, layout) for row in columns[place].combinations] if layout else []
        return each_combination(result, rows, method, Options())

    checked = [bars.outcome_of(one) for one in results]
    answers, tables = bars.for_the_report(results)
    words = f"--method {method}" if method else ""
    job = Job(words, None, None, combinations_of if flags.loads else None, flags.verbose, "reinforce", answers, tables)
    write_the_report(checked, output, job)
    tell(f"Wrote {output.path / REPORT}")


def _describe(results: list[Reinforcement]) -> None:
    if len(results) > 1:
        show_answers(bars.answers_for_all(results))
        show_notes(results, URGENT)
        show(bars.table_of(results))
        for result in (one for one in results if one.status == "overloaded"):
            say(f"{result.name}: {result.notes[-1]}", "  ")
        for line in lines_of_notes(results, _LINES_OF_NOTES):
            print(line)
    elif results[0].status != "invalid":
        show_sheet(bars.sheet_of(results[0]))
