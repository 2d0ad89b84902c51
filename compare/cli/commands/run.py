"""`piercheck run`: one method alone."""

from functools import partial
from typing import Annotated, Any

from typer import Option

from cases import CaseError
from cases.fields import choose
from compare.cli import options as o
from compare.cli.console import finish, say, show, show_notes, tell
from compare.cli.runner import about_combinations, read, show_logs, show_peaks, solve_all
from compare.core.comparison import Run
from compare.core.solving import METHODS
from compare.core.versions import versions
from compare.execution import batch
from compare.reporting import tables
from compare.reporting.artefacts import Output
from compare.reporting.html import MAX_DETAILED
from compare.studies.supplements import supplement


def _save(results: list[Run], output: Output, more: dict[str, Any]) -> None:
    output.results(results, **more, versions=versions())
    for place, result in enumerate(results):
        stem = output.stem(result.name)
        if result.solution:
            output.data(stem, result.solution)
        if result.case and result.solution and place < MAX_DETAILED:
            output.case_figures(stem, result, supplement(result.case))
    tell(f"Wrote the figures and the data to {output.path}")


@o.takes(*o.WRITING, "loads", *o.READING, *o.EVERY_MODEL, *o.WORKERS)
def run(
    sources: o.Cases,
    method: Annotated[str, Option(metavar="|".join(METHODS), help="The one method to use.", show_default=False)],
    flags: o.Flags,
) -> None:
    """Solve each case by one method alone."""
    method, options = choose(method, METHODS, "method"), flags.options
    if options.settings.materials == "realistic" and METHODS[method].side == "analytic":
        raise CaseError(f"the {method} method takes the case's own laws; use --method fem or solid", "materials")
    output = flags.output(sources)
    rows, unused = read(sources, flags)
    results: list[Run] = solve_all(partial(batch.runs, method=method, options=options), rows, flags)
    remarks, more = about_combinations(results, flags)
    more["unused_headers"] = unused
    if output:
        _save(results, output, more)

    def describe() -> None:
        show(tables.runs(results))
        for text in remarks:
            say(text)
        if len(results) == 1:
            show_peaks(results[0].case, results[0].solutions)
        show_notes(results)
        show_logs(results)

    finish(results, flags.as_json, describe, **more)
