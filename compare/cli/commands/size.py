"""`piercheck size`: the smallest piers for the loads."""

from functools import partial
from typing import Annotated, Any

from typer import Option

from compare.cli import options as o
from compare.cli.questions import Question, answer
from compare.reporting import sheets
from compare.reporting.artefacts import Output, Picture
from compare.studies import sizing

_ASSUMPTIONS = (
    "The drawing and the inputs are those of the case as it was given. Each sized pier keeps its length, supports "
    "and loads, and holds under every row of a table of loads.",
    "On an allowable stress, P/A + M/Z is limited on the gross concrete section, with second-order moments. Tension "
    "is not limited.",
    "On a utilisation, every check is made by the general method, at constant cover, bar count and steel ratio.",
)


def _save(result: sizing.Sizing, output: Output, stem: str) -> list[Picture]:
    from compare import plots

    return [output.figure(f"{stem}-sizes", plots.sizes(result))]


@o.takes("tolerance", *o.WRITING, "loads", *o.READING)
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
    choices: dict[str, Any] = {
        "allowable": allowable,
        "hole_ratio": hole_ratio,
        "utilisation": utilisation,
        "tolerance": flags.tolerance,
    }
    ask, under_loads = partial(sizing.size, **choices), partial(sizing.size_under, **choices)
    words: dict[str, object] = {"allowable": allowable, "utilisation": utilisation, "hole-ratio": hole_ratio}
    words |= {"loads": flags.loads, "member": flags.member}
    answer([source], flags, Question("size", ask, sheets.of_sizing, _save, _ASSUMPTIONS, words, None, under_loads))
