"""`piercheck interaction`: N-M and moment-curvature diagrams."""

from functools import partial
from typing import Annotated

from typer import Option

from compare.cli import options as o
from compare.cli.questions import Question, answer
from compare.core.safe_files import csv_of_rows
from compare.reporting import sheets
from compare.reporting.artefacts import Output, Picture
from compare.studies import interaction_diagram


def _save(diagram: interaction_diagram.Interaction, output: Output, stem: str) -> list[Picture]:
    from compare import plots

    figures = {"interaction": plots.interaction(diagram)}
    if diagram.contours:
        figures["contour"] = plots.moment_contours(diagram)
    if diagram.lateral:
        load = diagram.case.axial, diagram.case.demand
        figures["lateral-interaction"] = plots.lateral_interaction(
            diagram.name, diagram.lateral, load, carries=diagram.carries
        )
    figures["moment-curvature"] = plots.moment_curvature(diagram)
    for name, rows in diagram.tables().items():
        output.write(f"{stem}-{name.replace('_', '-')}.csv", csv_of_rows(rows))
    return [output.page_figure(f"{stem}-{name}", ax) for name, ax in figures.items()]


@o.takes(*o.WRITING, *o.READING)
def interaction(
    source: o.OneCase,
    flags: o.Flags,
    axial: Annotated[
        str | None, Option(metavar="kN", help="For the moment-curvature curve. Default: load.axial, or 0.")
    ] = None,
) -> None:
    """The N-M diagram of the section and of the slender member, and a moment-curvature curve."""
    ask = partial(interaction_diagram.interaction, axial=axial)
    question = Question("interaction", ask, sheets.of_interaction, _save, (), {"axial": axial}, figures_lead=True)
    answer([source], flags, question)
