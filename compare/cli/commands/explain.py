"""`piercheck explain`: the causes of a deviation."""

from functools import partial
from typing import Annotated

from typer import Option

from compare.cli import options as o
from compare.cli.questions import Question, answer
from compare.reporting import sheets
from compare.reporting.artefacts import Output, Picture
from compare.studies import causes


def _save(result: causes.Explanation, output: Output, stem: str) -> list[Picture]:
    from compare import plots

    return [output.figure(f"{stem}-explanation", plots.waterfall(result))] if result.steps else []


@o.takes(*o.WRITING, *o.READING, "solid", "mesh")
def explain(
    source: o.OneCase,
    flags: o.Flags,
    reference: Annotated[
        str | None, Option(metavar="kN|FILE", help="An outside capacity or curve; the step nearest to it is named.")
    ] = None,
) -> None:
    """Split the deviation into its causes, by changing one thing at a time."""
    ask = partial(causes.explain, reference=reference, solid=flags.solid, mesh=flags.mesh)
    answer([source], flags, Question("explain", ask, sheets.of_explanation, _save))
