"""`piercheck run`: one method alone."""

from functools import partial
from typing import Annotated

from typer import Option

from cases import CaseError
from cases.fields import choose
from compare.cli import options as o
from compare.cli.console import finish
from compare.cli.runner import (
    about_combinations,
    read,
    report_outcomes,
    show_outcomes,
    solve_all,
)
from compare.core.comparison import Run
from compare.core.solving import METHODS
from compare.execution import batch
from compare.reporting.html import REPORT_FILES


@o.takes(*o.WRITING, "loads", *o.READING, *o.EVERY_MODEL, *o.WORKERS)
def run(
    sources: o.Cases,
    method: Annotated[str, Option(metavar="NAME", help=f"One of: {', '.join(METHODS)}.", show_default=False)],
    flags: o.Flags,
) -> None:
    """Solve each case by one method alone."""
    method, options = choose(method, METHODS, "method"), flags.options
    if options.settings.materials == "realistic" and METHODS[method].side == "analytic":
        raise CaseError(f"the {method} method takes the case's own laws; use --method fem or solid", "materials")
    output = flags.output(sources, REPORT_FILES)
    rows, unused = read(sources, flags)
    results: list[Run] = solve_all(partial(batch.runs, method=method, options=options), rows, flags)
    remarks, more = about_combinations(results, flags)
    if output:
        report_outcomes(results, output, flags, f"--method {method}" + f" --mesh {flags.mesh}" * (method == "solid"))
    finish(results, flags.as_json, lambda: show_outcomes(results, remarks), **more, unused_headers=unused)
