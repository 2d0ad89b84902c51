"""Reading the cases of a command, and solving them for their capacities."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NoReturn

import fem
from cases import Row
from cases.files.rows import unused_headers
from cases.files.sources import read_all, unused_headers_note
from cases.units import KN
from compare.cli.console import finish, progress, show, show_sheet, tell
from compare.cli.long_tables import answer_as_they_come
from compare.cli.options import FIBRE_MODEL, Flags
from compare.cli.screen import compact, show_many
from compare.cli.work import Work, job_of, read_work
from compare.core.comparison import Outcome
from compare.core.safe_files import csv_of_rows, to_json, write_whole
from compare.core.solving import Attempt, Subject, attempt
from compare.core.verdict import Result, document
from compare.execution.executor import Workforce
from compare.reporting import schedule, sheets
from compare.reporting.artefacts import Output
from compare.reporting.html import REPORT_FILES, write_the_report
from compare.reporting.job import Explain
from compare.reporting.junit import junit_xml
from compare.reporting.page import REPORT, keep_earlier_report
from compare.reporting.schedule import MAX_LISTED
from compare.studies.combinations import governing


def read(sources: Sequence[str], flags: Flags) -> tuple[list[Row], list[str]]:
    """The rows, and the headers that are not read, which the user is told of."""
    rows = read_all(sources, flags.reading)
    return rows, tell_unused(unused_headers(row.origin for row in rows))


def tell_unused(headers: Sequence[str]) -> list[str]:
    if headers:
        tell(f"Note: {unused_headers_note(headers)}")
    return list(headers)


def solve_columns(
    sources: Sequence[str], method: str | None, flags: Flags, words: str, explain: Explain = None
) -> NoReturn:
    """All of `run` by a method, or without one of `compare`. `words` are its own flags that repeat the work."""
    flags = replace(flags, with_reference=True)
    output, chosen = flags.output(sources, REPORT_FILES), {name: getattr(flags.settings, name) for name in FIBRE_MODEL}
    words = " ".join(
        [words, *(f"--{key} {value}" for key, value in chosen.items() if value not in (None, "matched"))]
    ).strip()
    work = read_work(sources, flags)
    unused = tell_unused(unused_headers(work.origins))
    if work.size > MAX_LISTED and not (flags.junit or explain or flags.log):  # those need every result at the end
        answer_as_they_come(work, method, flags, output, job_of(work, sources, method, flags, words))
    paths = work.size <= 1 or bool(output) or flags.solid or method == "solid"  # otherwise nothing will draw one
    results: list[Outcome] = []
    try:
        results.extend(solve_all(work, method, flags, paths))
    except KeyboardInterrupt:
        _keep_what_is_finished(results, work, flags, output, "run" if method else "compare")
        raise
    write_junit(flags.junit, "compare", results)
    remarks, more = about_combinations(results) if work.combinations else ([], {})
    if output:
        with progress("Writing the report"):
            write_the_report(results, output, job_of(work, sources, method, flags, words, explain))
        tell(f"Wrote {output.path / REPORT}")
    finish(
        results,
        flags.as_json,
        lambda: show_outcomes(results, remarks, work.column),
        flags.strict,
        **more,
        unused_headers=unused,
    )


def _keep_what_is_finished(
    results: list[Outcome], work: Work, flags: Flags, output: Output | None, command: str
) -> None:
    if not results:
        return
    keys, where = {"interrupted": True, "unused_headers": unused_headers(work.origins)}, ""
    if output:
        keep_earlier_report(output, command)
        output.write("results.csv", csv_of_rows([result.to_row() for result in results]))
        output.results(results, **keys)
        where = f" They are in {output.path / 'results.csv'}."
    if flags.as_json:
        print(to_json(document(results, **keys)))
    elif finished := schedule.ranked(results):
        show(compact(finished))
    tell(f"Stopped after {len(results)} of {work.size} {work.what}.{where}")


def solve_all(work: Work, method: str | None, flags: Flags, paths: bool = True) -> Iterator[Any]:
    """Its outcomes under a progress bar, as they come."""
    with Workforce(flags.jobs, flags.scheduler) as workforce, progress(f"Solving {work.what}", work.size) as advance:

        def solver(case: Subject, method: str, settings: fem.Settings) -> Attempt:
            if method != "solid" or workforce.abandoned:
                return workforce.solver(case, method, settings)
            return attempt(
                case, method, settings, lambda step, load: advance(0, f"Solid model, step {step}, {load / KN:.0f} kN")
            )

        for result in work.outcomes(method, flags, workforce, paths, None if flags.scheduler else solver):
            yield result
            advance()


def about_combinations(results: Sequence[Outcome]) -> tuple[list[str], dict[str, Any]]:
    """Which of one column's combinations governs: in words, and as keys of the JSON."""
    found = governing(results)
    return [found.sentence], {"governing": found.name}


def write_junit(path: Path | None, suite: str, results: Sequence[Result]) -> None:
    if path:
        write_whole(path, junit_xml(f"piercheck.{suite}", results))


def show_outcomes(results: Sequence[Outcome], remarks: Sequence[str], column: str = "") -> None:
    """One column in full, or a line for each of several. `column` is the one whose combinations they are."""
    if len(results) > 1 or results[0].combinations is not None:
        show_many(results, remarks, column)
    elif results[0].status != "invalid":
        sheet = sheets.of_capacity(results[0])
        show_sheet(replace(sheet, name=f"{column} under {sheet.name}") if column else sheet)
    show_logs(results)


def show_logs(results: Sequence[Any]) -> None:
    for result in results:
        if result.log is not None:
            tell(f"OpenSees log of {result.name}:{'' if result.log.strip() else ' empty'}")
            for line in result.log.splitlines():
                tell(line)
    if any(result.status == "unsolved" and result.log is None for result in results):
        tell("Add --log to see what OpenSees printed.")
