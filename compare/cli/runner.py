"""What the commands do alike: read the cases, ask something of each, and write and print the answers."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NoReturn

import fem
from cases import Case, CaseError, Row, Solution
from cases.files.combinations import read_combinations
from cases.files.rows import unused_headers
from cases.files.sources import read_all, unused_headers_note
from cases.units import KN
from compare.cli.console import collect, finish, progress, show, show_notes, tell
from compare.cli.options import Flags
from compare.core.comparison import Outcome
from compare.core.safe_files import write_whole
from compare.core.solving import Attempt, attempt
from compare.core.verdict import NoAnswer, Result
from compare.execution import batch
from compare.execution.executor import Workforce
from compare.reporting import tables
from compare.reporting.artefacts import Output
from compare.reporting.junit import junit_xml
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


def show_peaks(case: Case | None, solutions: list[Solution]) -> None:
    if case and solutions:
        show(tables.peak_states(case, solutions))
        for solution in solutions:
            show(tables.parameters(solution))


def show_logs(results: Sequence[Any]) -> None:
    for result in results:
        if result.log is not None:
            tell(f"OpenSees log of {result.name}:{'' if result.log.strip() else ' empty'}")
            for line in result.log.splitlines():
                tell(line)
    if any(result.status == "unsolved" and result.log is None for result in results):
        tell("Add --log to see what OpenSees printed.")


def answer(
    source: str,
    flags: Flags,
    ask: Callable[[Case], Any],
    describe: Callable[[Any], None],
    save: Callable[[Any, Output, str], None],
) -> NoReturn:
    """Ask the question of each case, write what `save` makes of the answers, and print them."""
    output = flags.output([source])
    rows, unused = read([source], flags)
    answers = batch.answers(rows, lambda row: ask(row.case(capacity=False)), batch.no_answer)
    results = collect("Solving", answers, len(rows))
    answered = [result for result in results if not isinstance(result, NoAnswer)]
    if output and answered:
        output.results(results, unused_headers=unused)
        for result in answered:
            save(result, output, output.stem(result.name))
        tell(f"Wrote the figures and the data to {output.path}")

    def describe_all() -> None:
        for result in answered:
            describe(result)
        show_notes(results)

    finish(results, flags.as_json, describe_all, unused_headers=unused)
