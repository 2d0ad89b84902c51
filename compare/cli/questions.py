"""The commands for a case's wave load, its interaction diagrams, and the causes of its deviation."""

from typing import Annotated, Any

from typer import Option

from compare import diagrams, explanation, presentation, sea
from compare.cli import options as o
from compare.cli.answering import answer
from compare.cli.console import say, show
from compare.output import Output
from compare.presentation import Table, number
from compare.storage import csv_of_columns, csv_of_rows


def wave(
    source: o.OneCase,
    out: o.Out = None,
    figure_format: o.Format = "png",
    as_json: o.Json = False,
    encoding: o.Encoding = None,
) -> None:
    """The wave load of a case, by itself."""

    def describe(report: sea.WaveReport) -> None:
        values = report.to_dict()
        rows = [
            ["Wavelength", f"{values['wavelength_m']:.3f} m", ""],
            ["Crest above still water", f"{values['crest_m']:.3f} m", ""],
            [
                "Largest base shear",
                presentation.force(values["base_shear_kN"]),
                f"{values['base_shear_phase_deg']:.1f}",
            ],
            [
                "Largest moment about the sea bed",
                f"{values['base_moment_kNm']:.6g} kNm",
                f"{values['base_moment_phase_deg']:.1f}",
            ],
            [
                "H of the profile that bends the pier most",
                presentation.force(values["profile_shear_kN"]),
                f"{values['profile_phase_deg']:.1f}",
            ],
        ]
        show(Table(f"{report.name}: {values['theory']} wave", ["", "Value", "Degrees before the crest"], rows))

    def save(report: sea.WaveReport, output: Output, stem: str, plots: Any) -> None:
        output.figure(f"{stem}-wave", plots.wave(report))
        output.write(f"{stem}-wave.csv", csv_of_columns(report.profile()))

    answer(source, sea.wave, describe, save, out, figure_format, as_json, encoding)


def interaction(
    source: o.OneCase,
    axial: Annotated[
        str | None, Option(metavar="kN", help="For the moment-curvature curve. Default: load.axial, or 0.")
    ] = None,
    out: o.Out = None,
    figure_format: o.Format = "png",
    as_json: o.Json = False,
    encoding: o.Encoding = None,
) -> None:
    """The N-M diagram of the section and of the slender member, and a moment-curvature curve."""

    def describe(diagram: diagrams.Interaction) -> None:
        points = [
            (name, curve[:, :: max(curve.shape[1] // 9, 1)] if name in ("section", "member") else curve)
            for name, curve in diagram.curves.items()
        ]
        rows = [
            [name, number(n / 1e3), number(m / 1e6), number(m / n if n else None, ".0f")]
            for name, curve in points
            for n, m in curve.T
        ]
        peaks = ", ".join(
            f"{side} {curve.peak_moment / 1e6:.1f} kNm" for side, curve in diagram.moment_curvature.items()
        )
        remarks = (
            f"Squash load {diagram.squash_load / 1e3:.1f} kN. Peak moment under {diagram.axial / 1e3:g} kN: {peaks}.",
        )
        show(
            Table(
                f"{diagram.name}: interaction",
                ["", "Axial, kN", "Moment, kNm", "Eccentricity, mm"],
                rows,
                remarks=remarks,
            )
        )
        if not out:
            say("Add --out DIR for the figures and all the points.")

    def save(diagram: diagrams.Interaction, output: Output, stem: str, plots: Any) -> None:
        output.figure(f"{stem}-interaction", plots.interaction(diagram))
        output.figure(f"{stem}-moment-curvature", plots.moment_curvature(diagram))
        if diagram.lateral:
            load = diagram.case.axial, diagram.case.demand
            output.figure(f"{stem}-lateral-interaction", plots.lateral_interaction(diagram.name, diagram.lateral, load))
        for name, rows in diagram.tables().items():
            output.write(f"{stem}-{name.replace('_', '-')}.csv", csv_of_rows(rows))

    answer(
        source, lambda case: diagrams.interaction(case, axial), describe, save, out, figure_format, as_json, encoding
    )


def explain(
    source: o.OneCase,
    reference: Annotated[
        str | None, Option(metavar="kN", help="An outside capacity; the rest is shown as unexplained.")
    ] = None,
    solid: o.Solid = False,
    mesh: o.Mesh = "standard",
    out: o.Out = None,
    figure_format: o.Format = "png",
    as_json: o.Json = False,
    encoding: o.Encoding = None,
) -> None:
    """Split the deviation into its causes, by changing one thing at a time."""

    def save(result: explanation.Explanation, output: Output, stem: str, plots: Any) -> None:
        if result.steps:
            output.figure(f"{stem}-explanation", plots.waterfall(result))

    def describe(result: explanation.Explanation) -> None:
        show(presentation.steps(result))

    answer(
        source,
        lambda case: explanation.explain(case, reference, solid, mesh),
        describe,
        save,
        out,
        figure_format,
        as_json,
        encoding,
    )
