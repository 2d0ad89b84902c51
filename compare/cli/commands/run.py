"""`piercheck run`: one method alone."""

from typing import Annotated

from typer import Option

from cases.fields import choose
from compare.cli import options as o
from compare.cli.runner import solve_columns
from compare.core.solving import METHODS


@o.takes("against", *o.WRITING, "strict", "loads", "all_rows", *o.READING, *o.EVERY_MODEL, *o.WORKERS)
def run(
    sources: o.Cases,
    method: Annotated[str, Option(metavar="NAME", help=f"One of: {', '.join(METHODS)}.", show_default=False)],
    flags: o.Flags,
) -> None:
    """Solve each case by one method alone."""
    method, options = choose(method, METHODS, "method"), flags.options
    options.require_materials_for(method)
    solve_columns(sources, method, flags, f"--method {method}" + f" --mesh {flags.mesh}" * (method == "solid"))
