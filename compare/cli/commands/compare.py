"""`piercheck compare`: both sides, and their deviation."""

from functools import partial
from typing import Annotated

from typer import Option

from cases import CaseError
from compare.cli import options as o
from compare.cli.console import finish
from compare.cli.runner import (
    about_combinations,
    read,
    report_outcomes,
    show_outcomes,
    solve_all,
    write_junit,
)
from compare.core.comparison import Comparison
from compare.core.safe_files import refuse_inputs
from compare.execution import batch
from compare.reporting.html import REPORT_FILES
from compare.studies import causes
from fem import pool


def _flags_that_repeat(flags: o.Flags) -> str:
    words = f"--analytic {flags.options.analytic}" if flags.analytic else ""
    return words + f" --solid --mesh {flags.settings.mesh}{' --bond-slip' * flags.bond_slip}" * flags.solid


@o.takes("tolerance", "analytic", *o.WRITING, "junit", "loads", *o.READING, *o.EVERY_MODEL, "solid", *o.WORKERS)
def compare(
    sources: o.Cases,
    flags: o.Flags,
    explain: Annotated[bool, Option("--explain", help="Add the causes of the deviation to the report.")] = False,
) -> None:
    """Solve each case analytically and by finite elements, and report the deviation."""
    options = flags.options
    options.require_rigorous()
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
        report_outcomes(results, output, flags, _flags_that_repeat(flags), causes.explain if explain else None)
    finish(results, flags.as_json, lambda: show_outcomes(results, remarks), unused_headers=unused, **more)
