"""`piercheck baseline`: stored capacities, and whether they have moved."""

from collections import Counter
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import cases
from cases import CaseError
from compare.cli import options as o
from compare.cli.console import finish, say, show, show_notes, tell
from compare.cli.runner import read, solve_all, write_junit
from compare.cli.work import Work
from compare.core.arguments import percentage
from compare.core.comparison import Comparison
from compare.core.formatter import force, percent
from compare.core.safe_files import refuse_inputs
from compare.reporting import schedule
from compare.reporting.tables import Table
from compare.verification import baseline as baselines


def _drifts(results: list[baselines.Drift]) -> Table | None:
    rows = [[result.name, result.change, *_was_and_is(result)] for result in results if result.change != "unchanged"]
    header = ["Case", "Change", "Analytic was", "Analytic is", "Drift", "FE was", "FE is", "FE drift"]
    return Table("", header, rows, ("Case", "Change")) if rows else None


def _was_and_is(result: baselines.Drift) -> list[str]:
    return [
        text
        for key in ("analytic_kN", "fem_kN")
        for text in (force(result.stored.get(key)), force(result.now.get(key)), percent(result.percent(key)))
    ]


@o.takes("analytic", "junit", "as_json", "verbose", *o.READING, *o.WORKERS)
def baseline(
    flags: o.Flags,
    sources: Annotated[
        list[str] | None, Argument(metavar="CASE...", help="Default: every bundled case.", show_default=False)
    ] = None,
    write: Annotated[Path | None, Option(metavar="FILE", help="Store the capacities here.")] = None,
    check: Annotated[Path | None, Option(metavar="FILE", help="Compare the capacities with those stored here.")] = None,
    drift: Annotated[str, Option(metavar="PERCENT", help="How far a capacity may move.")] = str(baselines.DRIFT),
) -> None:
    """Store the capacities of cases, or check that they have not moved."""
    if (write is None) == (check is None):
        raise CaseError("give either --write FILE or --check FILE")
    sources = sources or cases.names()
    refuse_inputs([write, flags.junit], [*sources, *([check] if check else [])])
    if write and flags.junit and write.resolve() == flags.junit.resolve():
        raise CaseError("is the baseline too; give another name", "--junit")
    allowed, stored = percentage(drift, "drift"), baselines.read(check) if check else None
    rows, unused = read(sources, flags)
    # Only the table of a new baseline shows capacities to use.
    work = Work(len(rows), [], iter(rows), as_stated_alone=not write)
    comparisons: list[Comparison] = list(solve_all(work, None, flags))
    if write and all(comparison.analytic and comparison.fem for comparison in comparisons):
        baselines.write(comparisons, write)
        tell(f"Wrote {write}")
    elif write:
        tell(f"{write} was not written, as some case has no capacities.")
    results = baselines.check(comparisons, stored or baselines.contents(comparisons), allowed)
    write_junit(flags.junit, "baseline", results)
    changes = baselines.version_changes(stored) if stored else []

    def describe() -> None:
        if table := schedule.brief(comparisons) if write else _drifts(results):
            show(table)
        show_notes(results)
        if check:
            counts = Counter(result.change for result in results)
            tallied = ", ".join(f"{count} {change}" for change, count in counts.items())
            say(f"{tallied}; a capacity may drift by {allowed:g} %.")
            say(
                f"Versions changed: {'; '.join(changes)}."
                if changes
                else "The library versions are those of the baseline."
            )

    finish(results, flags.as_json, describe, drift_percent=allowed, version_changes=changes, unused_headers=unused)
