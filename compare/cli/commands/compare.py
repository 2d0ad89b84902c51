"""`piercheck compare`: both sides, and their deviation."""

from typing import Annotated

from typer import Option

from cases import CaseError
from compare.cli import options as o
from compare.cli.runner import solve_columns
from compare.core.safe_files import refuse_inputs
from compare.studies import causes
from fem import pool


def _flags_that_repeat(flags: o.Flags) -> str:
    words = f"--analytic {flags.options.analytic}" if flags.analytic else ""
    return words + f" --solid --mesh {flags.settings.mesh}{' --bond-slip' * flags.bond_slip}" * flags.solid


@o.takes(
    "tolerance",
    "analytic",
    "against",
    *o.WRITING,
    "junit",
    "strict",
    "loads",
    "all_rows",
    *o.READING,
    *o.EVERY_MODEL,
    "solid",
    *o.WORKERS,
)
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
    refuse_inputs([flags.junit], [*sources, flags.loads or "", flags.against or ""])
    if not flags.scheduler:
        pool.warm_up()
    solve_columns(sources, None, flags, _flags_that_repeat(flags), causes.explain if explain else None)
