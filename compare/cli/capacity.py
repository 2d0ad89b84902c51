"""The commands that solve cases for their capacity."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from typer import Option

import cases
import fem
from cases import Case, CaseError
from cases.keys import choose
from compare import batch, presentation
from compare.cli import options as o
from compare.cli.console import finish, progress, say, show, show_notes, tell
from compare.comparison import METHODS, Attempt, Comparison, Options, Run, attempt
from compare.explanation import explain
from compare.output import Output
from compare.report import MAX_DETAILED, write_report
from compare.status import percentage, tally
from compare.storage import write_whole
from compare.testing import junit_xml
from compare.versions import versions
from compare.workforce import Workforce
from fem import workers


def solve_all(
    solve: Callable[..., Iterator[Any]],
    sources: list[Any],
    encoding: str | None,
    jobs: int | None,
    scheduler: str | None,
) -> list[Any]:
    rows, results = list(batch.rows_of(sources, encoding)), []
    with Workforce(jobs, scheduler) as workforce, progress("Solving", len(rows)) as advance:

        def solver(case: Case, method: str, settings: fem.Settings) -> Attempt:
            if method != "solid" or workforce.abandoned:
                return workforce.solver(case, method, settings)
            return attempt(
                case, method, settings, lambda step, load: advance(0, f"Solid model, step {step}, {load / 1000:.0f} kN")
            )

        for result in solve(rows, workforce=workforce, solver=None if scheduler else solver):
            results.append(result)
            advance()
    return results


def write_junit(path: Path | None, suite: str, results: list[Any]) -> None:
    if path:
        write_whole(path, junit_xml(f"piercheck.{suite}", results))


def _show_details(result: Comparison | Run, solutions: list[cases.Solution]) -> None:
    if result.case and solutions:
        show(presentation.peak_states(result.case, solutions))
        for solution in solutions:
            show(presentation.parameters(solution))


def _show_logs(results: list[Any]) -> None:
    for result in results:
        if result.log is not None:
            tell(f"OpenSees log of {result.name}:{'' if result.log.strip() else ' empty'}")
            for line in result.log.splitlines():
                tell(line)
        elif result.status == "unsolved" and result is results[-1]:
            tell("Add --log to see what OpenSees printed.")


def compare(
    sources: o.Cases,
    tolerance: o.Tolerance = "10",
    analytic: o.Analytic = None,
    out: o.Out = None,
    figure_format: o.Format = "png",
    causes: Annotated[bool, Option("--explain", help="Add the causes of the deviation to the report.")] = False,
    junit: o.Junit = None,
    as_json: o.Json = False,
    encoding: o.Encoding = None,
    materials: o.Materials = "matched",
    elements: o.Elements = None,
    points: o.Points = None,
    strips: o.Strips = None,
    time_limit: o.TimeLimit = None,
    solid: o.Solid = False,
    mesh: o.Mesh = "standard",
    bond_slip: o.BondSlip = False,
    log: o.Log = False,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
) -> None:
    """Solve each case analytically and by finite elements, and report the deviation."""
    settings = fem.Settings(materials, elements, points, strips, time_limit, mesh, bond_slip)
    options = Options(percentage(tolerance, "tolerance"), analytic, settings, solid, log)
    if causes and not out:
        raise CaseError("adds to the report; give --out DIR too, or use `piercheck explain`", "--explain")
    output = Output(out, figure_format) if out else None
    if not scheduler:
        workers.warm_up()
    results: list[Comparison] = solve_all(
        partial(batch.comparisons, options=options), sources, encoding, jobs, scheduler
    )
    write_junit(junit, "compare", results)
    if output:
        chosen = {
            "analytic": options.analytic,
            "materials": settings.materials,
            "elements": elements,
            "points": points,
            "strips": strips,
        }
        flags = [f"--{key} {value}" for key, value in chosen.items() if value not in (None, "matched")]
        flags += [f"--solid --mesh {settings.mesh}{' --bond-slip' * bond_slip}"] * solid
        with progress("Writing the report"):
            write_report(results, output, explain if causes else None, " ".join(flags))
        tell(f"Wrote {output.path / 'report.html'}")

    def describe() -> None:
        if len(results) == 1 and results[0].status == "invalid":
            return
        show(presentation.capacities(results))
        counts = f"{tally(result.status for result in results)}. " * (len(results) > 1)
        say(f"{counts}The deviation is (FE - analytic) / analytic; the tolerance is {options.tolerance:g} %.")
        if len(results) == 1:
            if text := presentation.published(results[0]):
                say(text)
            _show_details(results[0], results[0].solutions)
        show_notes(results)
        _show_logs(results)

    finish(results, as_json, describe)


def run(
    sources: o.Cases,
    method: Annotated[str, Option(metavar="sine|general|fem|solid", help="The one method to use.", show_default=False)],
    out: o.Out = None,
    figure_format: o.Format = "png",
    as_json: o.Json = False,
    encoding: o.Encoding = None,
    materials: o.Materials = "matched",
    elements: o.Elements = None,
    points: o.Points = None,
    strips: o.Strips = None,
    time_limit: o.TimeLimit = None,
    mesh: o.Mesh = "standard",
    bond_slip: o.BondSlip = False,
    log: o.Log = False,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
) -> None:
    """Solve each case by one method alone."""
    method = choose(method, METHODS, "method")
    options = Options(settings=fem.Settings(materials, elements, points, strips, time_limit, mesh, bond_slip), log=log)
    if options.settings.materials == "realistic" and method not in ("fem", "solid"):
        raise CaseError(f"the {method} method takes the case's own laws; use --method fem or solid", "materials")
    output = Output(out, figure_format) if out else None
    results: list[Run] = solve_all(
        partial(batch.runs, method=method, options=options), sources, encoding, jobs, scheduler
    )
    if output:
        output.results(results, versions=versions())
        for number, result in enumerate(results):
            stem = output.stem(result.name)
            if result.solution:
                output.data(stem, result.solution)
            if result.solution and number < MAX_DETAILED:
                side: dict[str, Any] = {method if method in ("fem", "solid") else "analytic": result.solution}
                output.case_figures(stem, Comparison(result.name, result.status, result.case, **side))
        tell(f"Wrote the figures and the data to {output.path}")

    def describe() -> None:
        show(presentation.runs(results))
        if len(results) == 1 and results[0].solution:
            _show_details(results[0], [results[0].solution])
        show_notes(results)
        _show_logs(results)

    finish(results, as_json, describe)
