"""`piercheck size`: the smallest piers for the loads."""

from functools import partial
from typing import Annotated

from typer import Option

from compare.cli import options as o
from compare.cli.console import show
from compare.cli.runner import answer
from compare.core.verdict import deviation
from compare.reporting.artefacts import Output
from compare.reporting.tables import Table, number, percent
from compare.studies import sizing


def _cells(result: sizing.Sizing, pier: sizing.Pier | None) -> list[str]:
    if pier is None:
        return ["-"] * 7
    sizes = [number(pier.diameter), number(pier.hollow_length, ".0f"), number(pier.volume_m3, ".2f")]
    measures = [number(pier.analytic, ".3f"), number(pier.fem, ".3f"), percent(deviation(pier.analytic, pier.fem))]
    return [*sizes, number(result.saving_percent(pier)), *measures]


def _describe(result: sizing.Sizing) -> None:
    measure = "Stress, MPa" if result.measure == "stress_MPa" else "Utilisation"
    header = ["", "Diameter, mm", "Hollow length, mm", "Volume, m3", "Saving, %", measure, "By FE", "Deviation"]
    rows = [[kind, *_cells(result, pier)] for kind, pier in result.piers.items()]
    verdict = f"Verdict: {result.status}. The hole is {result.hole_ratio:g} of the diameter, in the upper part."
    show(Table(result.name, header, rows, remarks=(verdict,)))


def _save(result: sizing.Sizing, output: Output, stem: str) -> None:
    from compare import plots

    output.figure(f"{stem}-sizes", plots.sizes(result))


@o.takes("tolerance", *o.WRITING, *o.READING)
def size(
    source: o.OneCase,
    flags: o.Flags,
    allowable: Annotated[str | None, Option(metavar="MPa", help="The limit of P/A + M/Z.")] = None,
    hole_ratio: Annotated[float, Option(metavar="RATIO", help="Inner over outer diameter.")] = sizing.HOLE_RATIO,
    utilisation: Annotated[
        float | None, Option(metavar="RATIO", help="Size on the nonlinear capacity instead.")
    ] = None,
) -> None:
    """The smallest solid, hollow and combined piers for the case's loads."""
    ask = partial(
        sizing.size, allowable=allowable, hole_ratio=hole_ratio, utilisation=utilisation, tolerance=flags.tolerance
    )
    answer(source, flags, ask, _describe, _save)
