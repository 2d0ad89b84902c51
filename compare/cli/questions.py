"""The commands that ask other questions about a case. Each takes a table too, and answers row by row."""

from collections.abc import Callable
from typing import Annotated, Any, NoReturn

from typer import Option

from cases import Case, CaseError, Row, Unsolved
from compare import batch, checks, diagrams, explanation, presentation, sea, sizing
from compare.cli import options as o
from compare.cli.console import finish, progress, say, show, show_notes, tell
from compare.output import Output
from compare.presentation import Table, number, percent
from compare.status import NoAnswer, deviation, document
from compare.storage import csv_of_columns, csv_of_rows, to_json


def _answer(
    source: str,
    ask: Callable[[Case], Any],
    describe: Callable[[Any], None],
    save: Callable[[Any, Output, str, Any], None],
    out: Any,
    figure_format: str,
    as_json: bool,
    encoding: str | None,
) -> NoReturn:
    """Ask the question of each case, write what `save` makes of the answers, and print them."""
    output = Output(out, figure_format) if out else None
    rows, results = list(batch.rows_of(source, encoding)), []
    with progress("Solving", len(rows)) as advance:
        for row in rows:
            assert isinstance(row, Row)
            try:
                results.append(ask(row.case(capacity=False)))
            except CaseError as error:
                results.append(
                    NoAnswer(row.name, "invalid", (str(row.named(error) if error.source else error),), row.extra)
                )
            except Unsolved as error:
                results.append(NoAnswer(row.name, "unsolved", (f"Unsolved: {error}.",), row.extra))
            advance()
    answered = [result for result in results if not isinstance(result, NoAnswer)]
    if output and answered:
        from compare import plots

        output.write("results.json", to_json(document(results)) + "\n")
        for result in answered:
            save(result, output, output.stem(result.name), plots)
        tell(f"Wrote the figures and the data to {output.path}")

    def describe_all() -> None:
        for result in answered:
            describe(result)
        show_notes(results)

    finish(results, as_json, describe_all)


def _side_by_side(check: checks.CrossCheck[Any], quantities: dict[str, tuple[str, str]], more: list[list[str]]) -> None:
    first, second = (side.to_dict() if side else {} for side in (check.analytic, check.fem))
    rows = [
        [label, number(first.get(key), form), number(second.get(key), form), percent(check.deviations.get(key))]
        for key, (label, form) in quantities.items()
        if first.get(key) is not None or second.get(key) is not None
    ]
    verdict = f"Verdict: {check.status}, with a tolerance of {check.tolerance_percent:g} %."
    show(Table(check.name, ["", "Analytic", "FE", "Deviation"], rows + more, remarks=(verdict,)))


def elastic(
    source: o.OneCase,
    tolerance: o.Tolerance = "10",
    out: o.Out = None,
    figure_format: o.Format = "png",
    as_json: o.Json = False,
    encoding: o.Encoding = None,
) -> None:
    """The elastic beam-column under its axial and lateral loads, to the second order."""
    quantities = {
        "base_moment_kNm": ("Base moment, kNm", ".1f"),
        "max_moment_kNm": ("Largest moment, kNm", ".1f"),
        "prop_reaction_kN": ("Reaction at the top, kN", ".1f"),
        "max_deflection_mm": ("Largest deflection, mm", ".2f"),
        "buckling_load_kN": ("Buckling load, kN", ".0f"),
    }

    def describe(check: checks.CrossCheck[Any]) -> None:
        first, second = (side.first_order.values() if side else {} for side in (check.analytic, check.fem))
        known = {key: shown for key, shown in quantities.items() if first.get(key) is not None}
        _side_by_side(
            check,
            quantities,
            [
                [
                    f"First order: {label.lower().replace('kn', 'kN')}",
                    number(first[key], form),
                    number(second.get(key), form),
                    "",
                ]
                for key, (label, form) in known.items()
            ],
        )

    def save(check: checks.CrossCheck[Any], output: Output, stem: str, plots: Any) -> None:
        output.figure(f"{stem}-diagrams", plots.elastic_diagrams(check))
        for name, side in (("analytic", check.analytic), ("fem", check.fem)):
            if side and side.second_order:
                output.write(f"{stem}-diagrams-{name}.csv", csv_of_columns(side.to_dict()["diagrams"]))

    _answer(source, lambda case: checks.elastic(case, tolerance), describe, save, out, figure_format, as_json, encoding)


def stresses(
    source: o.OneCase,
    axial: Annotated[str | None, Option(metavar="kN", help="Compression positive. Default: load.axial.")] = None,
    mx: Annotated[str, Option(metavar="kNm", help="Positive compresses +y.")] = "0",
    my: Annotated[str, Option(metavar="kNm", help="Positive compresses +x.")] = "0",
    tolerance: o.Tolerance = "10",
    out: o.Out = None,
    figure_format: o.Format = "png",
    as_json: o.Json = False,
    encoding: o.Encoding = None,
) -> None:
    """The cracked elastic section under axial load and biaxial bending."""
    quantities = {
        "neutral_axis_mm": ("Neutral-axis depth, mm", ".1f"),
        "neutral_axis_deg": ("Neutral-axis angle, degrees", ".2f"),
        "concrete_stress_MPa": ("Largest concrete stress, MPa", ".3f"),
    }

    def describe(check: checks.CrossCheck[Any]) -> None:
        sides, more = (check.analytic, check.fem), []
        for label, pick in (("Highest bar stress, MPa", max), ("Lowest bar stress, MPa", min)) * bool(
            check.case.section.groups
        ):
            first, second = (pick(side.bar_stresses) if side else None for side in sides)
            more.append([label, number(first, ".2f"), number(second, ".2f"), percent(deviation(first, second, 1e-6))])
        _side_by_side(
            check, quantities, [*more, ["The section is", *(side.condition if side else "-" for side in sides), ""]]
        )

    def save(check: checks.CrossCheck[Any], output: Output, stem: str, plots: Any) -> None:
        if check.analytic or check.fem:
            output.figure(f"{stem}-neutral-axis", plots.cracked_section(check))

    _answer(
        source,
        lambda case: checks.stresses(case, axial, mx, my, tolerance),
        describe,
        save,
        out,
        figure_format,
        as_json,
        encoding,
    )


def size(
    source: o.OneCase,
    allowable: Annotated[str | None, Option(metavar="MPa", help="The limit of P/A + M/Z.")] = None,
    hole_ratio: Annotated[float, Option(help="Inner over outer diameter.")] = sizing.HOLE_RATIO,
    utilisation: Annotated[float | None, Option(help="Size on the nonlinear capacity instead, to this ratio.")] = None,
    tolerance: o.Tolerance = "10",
    out: o.Out = None,
    figure_format: o.Format = "png",
    as_json: o.Json = False,
    encoding: o.Encoding = None,
) -> None:
    """The smallest solid, hollow and combined piers for the case's loads."""

    def describe(result: sizing.Sizing) -> None:
        measure = "Stress, MPa" if result.measure == "stress_MPa" else "Utilisation"
        header = ["", "Diameter, mm", "Hollow length, mm", "Volume, m3", "Saving, %", measure, "By FE", "Deviation"]
        rows = [
            [
                kind,
                number(pier.diameter),
                number(pier.hollow_length, ".0f"),
                number(pier.volume_m3, ".2f"),
                number(result.saving_percent(pier)),
                number(pier.analytic, ".3f"),
                number(pier.fem, ".3f"),
                percent(deviation(pier.analytic, pier.fem)),
            ]
            if pier
            else [kind, *["-"] * 7]
            for kind, pier in result.piers.items()
        ]
        show(
            Table(
                result.name,
                header,
                rows,
                remarks=(
                    f"Verdict: {result.status}. The hole is {result.hole_ratio:g} of the diameter, in the upper part.",
                ),
            )
        )

    def save(result: sizing.Sizing, output: Output, stem: str, plots: Any) -> None:
        output.figure(f"{stem}-sizes", plots.sizes(result))

    _answer(
        source,
        lambda case: sizing.size(case, allowable, hole_ratio, utilisation, tolerance),
        describe,
        save,
        out,
        figure_format,
        as_json,
        encoding,
    )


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

    _answer(source, sea.wave, describe, save, out, figure_format, as_json, encoding)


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

    _answer(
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

    _answer(
        source,
        lambda case: explanation.explain(case, reference, solid, mesh),
        describe,
        save,
        out,
        figure_format,
        as_json,
        encoding,
    )
