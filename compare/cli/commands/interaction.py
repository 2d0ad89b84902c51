"""`piercheck interaction`: N-M and moment-curvature diagrams."""

from functools import partial
from typing import Annotated

from typer import Option

from cases.units import KN, KNM
from compare.cli import options as o
from compare.cli.console import say, show
from compare.cli.runner import answer
from compare.core.safe_files import csv_of_rows
from compare.reporting.artefacts import Output
from compare.reporting.tables import Table, number
from compare.studies import interaction_diagram

_POINTS_SHOWN = 9  # of a whole curve


def _describe(diagram: interaction_diagram.Interaction, has_files: bool) -> None:
    rows = [
        [
            name.replace("_", ", "),
            number(axial / KN),
            number(moment / KNM),
            number(moment / axial if axial > 0 else None, ".0f"),
        ]
        for name, curve in diagram.curves.items()
        if not name.endswith("opposite") or not diagram.case.symmetric
        for axial, moment in curve.T[:: max(curve.shape[1] // _POINTS_SHOWN, 1)]
    ]
    peaks = ", ".join(f"{side} {curve.peak_moment / KNM:.1f} kNm" for side, curve in diagram.moment_curvature.items())
    remark = f"Squash load {diagram.squash_load / KN:.1f} kN. Peak moment under {diagram.axial / KN:g} kN: {peaks}."
    header = ["", "Axial, kN", "Moment, kNm", "Eccentricity, mm"]
    show(Table(f"{diagram.name}: interaction", header, rows, remarks=(remark,)))
    rows = [
        [name, number(about_x / KNM), number(about_y / KNM)]
        for name, curve in diagram.contours.items()
        for about_x, about_y in curve.T[:: max(curve.shape[1] // 8, 1)][:8]
    ]
    show(Table(f"Both moments under {diagram.axial / KN:g} kN", ["", "Mx, kNm", "My, kNm"], rows) if rows else None)
    if not has_files:
        say("Add --out DIR for the figures and all the points.")


def _save(diagram: interaction_diagram.Interaction, output: Output, stem: str) -> None:
    from compare import plots

    output.figure(f"{stem}-interaction", plots.interaction(diagram))
    output.figure(f"{stem}-moment-curvature", plots.moment_curvature(diagram))
    if diagram.contours:
        output.figure(f"{stem}-contour", plots.moment_contours(diagram))
    if diagram.lateral:
        load = diagram.case.axial, diagram.case.demand
        output.figure(f"{stem}-lateral-interaction", plots.lateral_interaction(diagram.name, diagram.lateral, load))
    for name, rows in diagram.tables().items():
        output.write(f"{stem}-{name.replace('_', '-')}.csv", csv_of_rows(rows))


@o.takes(*o.WRITING, *o.READING)
def interaction(
    source: o.OneCase,
    flags: o.Flags,
    axial: Annotated[
        str | None, Option(metavar="kN", help="For the moment-curvature curve. Default: load.axial, or 0.")
    ] = None,
) -> None:
    """The N-M diagram of the section and of the slender member, and a moment-curvature curve."""
    describe = partial(_describe, has_files=flags.out is not None)
    answer(source, flags, lambda case: interaction_diagram.interaction(case, axial), describe, _save)
