"""`piercheck explain`: the causes of a deviation."""

from functools import partial
from typing import Annotated

from typer import Option

from compare.cli import options as o
from compare.cli.console import show
from compare.cli.runner import answer
from compare.reporting import tables
from compare.reporting.artefacts import Output
from compare.studies import causes


def _save(result: causes.Explanation, output: Output, stem: str) -> None:
    from compare import plots

    if result.steps:
        output.figure(f"{stem}-explanation", plots.waterfall(result))


@o.takes(*o.WRITING, *o.READING, "solid", "mesh")
def explain(
    source: o.OneCase,
    flags: o.Flags,
    reference: Annotated[
        str | None, Option(metavar="kN", help="An outside capacity; the rest is shown as unexplained.")
    ] = None,
) -> None:
    """Split the deviation into its causes, by changing one thing at a time."""
    ask = partial(causes.explain, reference=reference, solid=flags.solid, mesh=flags.mesh)
    answer(source, flags, ask, lambda result: show(tables.steps(result)), _save)
