"""`piercheck compare`: both sides, and their deviation."""

from functools import partial
from typing import Annotated

from typer import Option

from cases import CaseError
from compare.cli import options as o
from compare.cli.console import finish, progress, say, show, show_notes, tell
from compare.cli.runner import about_combinations, read, show_logs, show_peaks, solve_all, write_junit
from compare.core.comparison import Comparison
from compare.core.safe_files import refuse_inputs
from compare.core.verdict import tally
from compare.execution import batch
from compare.reporting import tables
from compare.reporting.html import REPORT_FILES, write_report
from compare.studies import causes
from fem import pool


def _flags_that_repeat(flags: o.Flags) -> str:
    chosen = {"analytic": flags.options.analytic} | {name: getattr(flags.settings, name) for name in o.FIBRE_MODEL}
    words = [f"--{key} {value}" for key, value in chosen.items() if value not in (None, "matched")]
    if flags.solid:
        words.append(f"--solid --mesh {flags.settings.mesh}" + (" --bond-slip" if flags.bond_slip else ""))
    return " ".join(words)


@o.takes("tolerance", "analytic", *o.WRITING, "junit", "loads", *o.READING, *o.EVERY_MODEL, "solid", *o.WORKERS)
def compare(
    sources: o.Cases,
    flags: o.Flags,
    explain: Annotated[bool, Option("--explain", help="Add the causes of the deviation to the report.")] = False,
) -> None:
    """Solve each case analytically and by finite elements, and report the deviation."""
    options = flags.options
    if explain and not flags.out:
        raise CaseError("adds to the report; give --out DIR too, or use `piercheck explain`", "--explain")
    refuse_inputs([flags.junit], [*sources, flags.loads or ""])
    output = flags.output(sources, REPORT_FILES)
    if not flags.scheduler:
        pool.warm_up()
    rows, unused = read(sources, flags)
    results: list[Comparison] = solve_all(partial(batch.comparisons, options=options), rows, flags)
    write_junit(flags.junit, "compare", results)
    remarks, more = about_combinations(results, flags)
    if output:
        with progress("Writing the report"):
            write_report(
                results,
                output,
                causes.explain if explain else None,
                _flags_that_repeat(flags),
                combinations=bool(flags.loads),
            )
        tell(f"Wrote {output.path / 'report.html'}")

    def describe() -> None:
        if len(results) == 1 and results[0].status == "invalid":
            return
        show(tables.capacities(results))
        counts = f"{tally(result.status for result in results)}. " if len(results) > 1 else ""
        say(f"{counts}The deviation is (FE - analytic) / analytic; the tolerance is {options.tolerance:g} %.")
        for text in remarks:
            say(text)
        if len(results) == 1:
            if text := tables.published(results[0]):
                say(text)
            show_peaks(results[0].case, results[0].solutions)
        show_notes(results)
        show_logs(results)

    finish(results, flags.as_json, describe, unused_headers=unused, **more)
