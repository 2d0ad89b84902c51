"""The commands that hold results to published or stored ones."""

from collections import Counter
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import cases
from cases import CaseError
from compare import baseline as baselines
from compare import batch, presentation, validation
from compare.cli import options as o
from compare.cli.capacity import solve_all, write_junit
from compare.cli.console import collect, finish, progress, say, show, show_notes, tell
from compare.comparison import Comparison, Options
from compare.output import Output
from compare.presentation import Table, force, percent
from compare.report import write_validation
from compare.status import percentage, tally
from compare.workforce import Workforce


def validate(
    out: o.Out = None,
    figure_format: o.Format = "png",
    junit: o.Junit = None,
    as_json: o.Json = False,
    jobs: o.Jobs = None,
) -> None:
    """Recompute every published result, and fail if one has drifted."""
    output = Output(out, figure_format) if out else None
    with Workforce(jobs) as workforce:
        findings = collect("Validating", validation.findings(workforce), validation.count())
    write_junit(junit, "validate", findings)
    if output:
        with progress("Writing the report"):
            write_validation(findings, output)
        tell(f"Wrote {output.path / 'report.html'}")

    def describe() -> None:
        for table in presentation.validation(findings):
            show(table)
        say()
        say(f"{len(findings)} published results: {tally(finding.status for finding in findings)}.")

    finish(findings, as_json, describe)


def baseline(
    sources: Annotated[
        list[str] | None, Argument(metavar="CASE...", help="Default: every bundled case.", show_default=False)
    ] = None,
    write: Annotated[Path | None, Option(metavar="FILE", help="Store the capacities here.")] = None,
    check: Annotated[Path | None, Option(metavar="FILE", help="Compare the capacities with those stored here.")] = None,
    drift: Annotated[str, Option(metavar="PERCENT", help="How far a capacity may move.")] = str(baselines.DRIFT),
    analytic: o.Analytic = None,
    junit: o.Junit = None,
    as_json: o.Json = False,
    encoding: o.Encoding = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
) -> None:
    """Store the capacities of cases, or check that they have not moved."""
    if (write is None) == (check is None):
        raise CaseError("give either --write FILE or --check FILE")
    allowed, stored = percentage(drift, "drift"), baselines.read(check) if check else None
    solve = partial(batch.comparisons, options=Options(analytic=analytic))
    comparisons: list[Comparison] = solve_all(solve, sources or cases.names(), encoding, jobs, scheduler)
    if write:
        if all(comparison.analytic and comparison.fem for comparison in comparisons):
            baselines.write(comparisons, write)
            tell(f"Wrote {write}")
        else:
            tell(f"{write} was not written, as some case has no capacities.")
    results = baselines.check(comparisons, stored or baselines.contents(comparisons), allowed)
    write_junit(junit, "baseline", results)
    changes = baselines.version_changes(stored) if stored else []

    def describe() -> None:
        if write:
            show(presentation.capacities(comparisons))
        elif listed := [result for result in results if result.change != "unchanged"]:
            header = ["Case", "Change", "Analytic was", "Analytic is", "Drift", "FE was", "FE is", "FE drift"]
            rows = [
                [
                    r.name,
                    r.change,
                    *(
                        text
                        for k in ("analytic_kN", "fem_kN")
                        for text in (force(r.stored.get(k)), force(r.now.get(k)), percent(r.percent(k)))
                    ),
                ]
                for r in listed
            ]
            show(Table("", header, rows, ("Case", "Change")))
        show_notes(results)
        if check:
            counts = ", ".join(
                f"{count} {change}" for change, count in Counter(result.change for result in results).items()
            )
            say(f"{counts}; a capacity may drift by {allowed:g} %.")
            say(
                f"Versions changed: {'; '.join(changes)}."
                if changes
                else "The library versions are those of the baseline."
            )

    finish(results, as_json, describe, drift_percent=allowed, version_changes=changes)
