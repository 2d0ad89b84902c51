"""`piercheck stresses`: the cracked elastic section."""

from typing import Annotated, Any

from typer import Option

from compare.cli import options as o
from compare.cli.console import show
from compare.cli.runner import answer
from compare.core.verdict import deviation
from compare.reporting import tables
from compare.reporting.artefacts import Output
from compare.reporting.tables import number, percent
from compare.studies import stress_check
from compare.studies.cross_check import CrossCheck

_QUANTITIES = {
    "neutral_axis_mm": ("Neutral-axis depth, mm", ".1f"),
    "neutral_axis_deg": ("Neutral-axis angle, degrees", ".2f"),
    "concrete_stress_MPa": ("Largest concrete stress, MPa", ".3f"),
}


def _describe(check: CrossCheck[Any]) -> None:
    sides, more = (check.analytic, check.fem), []
    if check.case.section.groups:
        for label, pick in (("Highest bar stress, MPa", max), ("Lowest bar stress, MPa", min)):
            first, second = (pick(side.bar_stresses) if side else None for side in sides)
            more.append([label, number(first, ".2f"), number(second, ".2f"), percent(deviation(first, second, 1e-6))])
    more.append(["The section is", *(side.condition if side else "-" for side in sides), ""])
    show(tables.side_by_side(check, _QUANTITIES, more))


def _save(check: CrossCheck[Any], output: Output, stem: str) -> None:
    from compare import plots

    if check.analytic or check.fem:
        output.figure(f"{stem}-neutral-axis", plots.cracked_section(check))


@o.takes("tolerance", *o.WRITING, *o.READING)
def stresses(
    source: o.OneCase,
    flags: o.Flags,
    axial: Annotated[str | None, Option(metavar="kN", help="Compression positive. Default: load.axial.")] = None,
    mx: Annotated[str, Option(metavar="kNm", help="Positive compresses +y.")] = "0",
    my: Annotated[str, Option(metavar="kNm", help="Positive compresses +x.")] = "0",
) -> None:
    """The cracked elastic section under axial load and biaxial bending."""
    answer(source, flags, lambda case: stress_check.stresses(case, axial, mx, my, flags.tolerance), _describe, _save)
