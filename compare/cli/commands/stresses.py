"""`piercheck stresses`: the cracked elastic section."""

from functools import partial
from typing import Annotated, Any

from typer import Option

from compare.cli import options as o
from compare.cli.questions import Question, answer
from compare.reporting import sheets
from compare.reporting.artefacts import Output, Picture
from compare.studies import stress_check
from compare.studies.cross_check import CrossCheck

_ASSUMPTIONS = (
    "The section at the base is elastic, and its concrete carries no tension. The member and its eccentricities play "
    "no part.",
    "Compression is positive. Mx compresses +y, and My compresses +x; both are about the centroid.",
)


def _save(check: CrossCheck[Any], output: Output, stem: str) -> list[Picture]:
    from compare import plots

    solved = check.analytic or check.fem
    return [output.figure(f"{stem}-cracked-section", plots.cracked_section(check))] if solved else []


@o.takes("tolerance", *o.WRITING, *o.READING)
def stresses(
    source: o.OneCase,
    flags: o.Flags,
    axial: Annotated[str | None, Option(metavar="kN", help="Compression positive. Default: load.axial.")] = None,
    mx: Annotated[str, Option(metavar="kNm", help="Positive compresses +y.")] = "0",
    my: Annotated[str, Option(metavar="kNm", help="Positive compresses +x.")] = "0",
) -> None:
    """The cracked elastic section under axial load and biaxial bending."""
    ask = partial(stress_check.stresses, axial=axial, mx=mx, my=my, tolerance=flags.tolerance)
    words: dict[str, object] = {"axial": axial, "mx": mx, "my": my}
    answer([source], flags, Question("stresses", ask, sheets.of_stresses, _save, _ASSUMPTIONS, words))
