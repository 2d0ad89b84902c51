"""What the commands do alike: read the cases, ask something of each, and write and print the answers."""

import shlex
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NoReturn

import fem
from cases import Case, CaseError, Row
from cases.files.combinations import read_combinations
from cases.files.rows import unused_headers
from cases.files.sources import read_all, unused_headers_note
from cases.units import KN
from compare.cli.console import (
    OTHER,
    URGENT,
    collect,
    finish,
    progress,
    say,
    show,
    show_answers,
    show_notes,
    show_sheet,
    tell,
)
from compare.cli.options import FIBRE_MODEL, Flags
from compare.core.comparison import Outcome
from compare.core.safe_files import write_whole
from compare.core.solving import Attempt, attempt
from compare.core.verdict import NoAnswer, Result
from compare.execution import batch
from compare.execution.executor import Workforce
from compare.reporting import schedule, sheets
from compare.reporting.artefacts import Output, Picture
from compare.reporting.html import Explain, write_report
from compare.reporting.junit import junit_xml
from compare.reporting.page import MAX_DETAILED, REPORT, Overview, detail, keep_earlier_report, write_page
from compare.reporting.sheets import Sheet
from compare.studies.combinations import governing


def read(sources: Sequence[str], flags: Flags) -> tuple[list[Row], list[str]]:
    """The rows, and the headers that are not read, which the user is told of."""
    if flags.loads and len(sources) > 1:
        raise CaseError("checks one column; give one CASE", "--loads")
    rows = (
        read_combinations(sources[0], flags.loads, flags.reading) if flags.loads else read_all(sources, flags.reading)
    )
    return rows, tell_unused(unused_headers(row.origin for row in rows))


def tell_unused(headers: Sequence[str]) -> list[str]:
    if headers:
        tell(f"Note: {unused_headers_note(headers)}")
    return list(headers)


def solve_all(solve: Callable[..., Iterator[Any]], rows: list[Row], flags: Flags) -> list[Any]:
    """`solve` is `batch.comparisons` or `batch.runs`, with its options."""
    results = []
    with Workforce(flags.jobs, flags.scheduler) as workforce, progress("Solving", len(rows)) as advance:

        def solver(case: Case, method: str, settings: fem.Settings) -> Attempt:
            if method != "solid" or workforce.abandoned:
                return workforce.solver(case, method, settings)
            return attempt(
                case, method, settings, lambda step, load: advance(0, f"Solid model, step {step}, {load / KN:.0f} kN")
            )

        for result in solve(rows, workforce=workforce, solver=None if flags.scheduler else solver):
            results.append(result)
            advance()
    return results


def about_combinations(results: Sequence[Outcome], flags: Flags) -> tuple[list[str], dict[str, Any]]:
    """Under `--loads`, which combination governs: in words, and as keys of the JSON."""
    if not flags.loads:
        return [], {}
    found = governing(results)
    return [found.sentence], {"governing": found.name}


def write_junit(path: Path | None, suite: str, results: Sequence[Result]) -> None:
    if path:
        write_whole(path, junit_xml(f"piercheck.{suite}", results))


def show_outcomes(results: Sequence[Outcome], remarks: Sequence[str]) -> None:
    """One column in full, or a line for each of several."""
    if len(results) > 1:
        order = schedule.ranked(results)
        show_answers(schedule.overall(results))
        for text in remarks:
            say(text)
        show_notes(order, URGENT)
        if order:
            show(schedule.brief(order))
        show_notes(order, OTHER)
    elif results[0].status != "invalid":
        show_sheet(sheets.of_capacity(results[0]))
    show_logs(results)


def report_outcomes(
    results: Sequence[Outcome], output: Output, flags: Flags, words: str, explain: Explain = None
) -> None:
    """`words` are the flags that repeat the work, beside those of the FE model."""
    chosen = {name: getattr(flags.settings, name) for name in FIBRE_MODEL}
    words = " ".join([words, *(f"--{key} {value}" for key, value in chosen.items() if value not in (None, "matched"))])
    with progress("Writing the report"):
        write_report(results, output, explain, words.strip(), combinations=bool(flags.loads))
    tell(f"Wrote {output.path / REPORT}")


def show_logs(results: Sequence[Any]) -> None:
    for result in results:
        if result.log is not None:
            tell(f"OpenSees log of {result.name}:{'' if result.log.strip() else ' empty'}")
            for line in result.log.splitlines():
                tell(line)
    if any(result.status == "unsolved" and result.log is None for result in results):
        tell("Add --log to see what OpenSees printed.")


@dataclass(frozen=True)
class Question:
    """What a command asks of each case, and how it shows the answer."""

    command: str
    ask: Callable[[Case], Any]
    sheet: Callable[[Any], Sheet]
    save: Callable[[Any, Output, str], list[Picture]]  # the figures and the data
    assumptions: tuple[str, ...] | None = None  # for its report; None if it has none
    flags: dict[str, object] = field(default_factory=dict)  # that repeat the work


def answer(
    sources: Sequence[str],
    flags: Flags,
    question: Question,
    more: Callable[[list[Any]], tuple[list[str], dict[str, Any]]] = lambda _: ([], {}),
) -> NoReturn:
    """Ask the question of each case, write what is made of the answers, and print them.

    `more` gives remarks on all the results, and keys for the JSON.
    """
    output = flags.output(sources, ("results.json", REPORT))
    rows, unused = read(sources, flags)
    answers = batch.answers(rows, lambda row: question.ask(row.case(capacity=False)), batch.no_answer)
    results = collect("Solving", answers, len(rows))
    answered = [result for result in results if not isinstance(result, NoAnswer)]
    remarks, keys = more(results)
    if output and answered:
        if question.assumptions is not None:
            keep_earlier_report(output, question.command)
        output.results(results, **keys, unused_headers=unused)
        _write(question, results, output, remarks + [unused_headers_note(unused)] * bool(unused))
        tell(f"Wrote {output.path}" if question.assumptions is None else f"Wrote {output.path / REPORT}")

    def describe() -> None:
        for text in remarks:
            say(text)
        for place, result in enumerate(answered):
            if place or remarks:
                say()
            show_sheet(question.sheet(result))
        show_notes([result for result in results if isinstance(result, NoAnswer)])

    finish(results, flags.as_json, describe, **keys, unused_headers=unused)


def _write(question: Question, results: list[Any], output: Output, remarks: list[str]) -> None:
    answered = [(result, question.sheet(result)) for result in results if not isinstance(result, NoAnswer)]
    answered.sort(key=lambda pair: pair[0].status in ("pass", "solved"))
    details = []
    for place, (result, sheet) in enumerate(answered):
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
