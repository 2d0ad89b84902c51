"""The commands for elastic piers, cracked sections and sizes."""

from typing import Annotated, Any

from typer import Option

from compare import checks, sizing
from compare.cli import options as o
from compare.cli.answering import answer
from compare.cli.console import show
from compare.output import Output
from compare.presentation import Table, number, percent
from compare.status import deviation
from compare.storage import csv_of_columns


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

    answer(source, lambda case: checks.elastic(case, tolerance), describe, save, out, figure_format, as_json, encoding)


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

    answer(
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

    answer(
        source,
        lambda case: sizing.size(case, allowable, hole_ratio, utilisation, tolerance),
        describe,
        save,
        out,
        figure_format,
        as_json,
        encoding,
    )
