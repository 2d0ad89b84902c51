"""`piercheck elastic`: the elastic beam-column."""

from functools import partial
from typing import Any

from compare.cli import options as o
from compare.cli.questions import Question, answer
from compare.core.safe_files import csv_of_columns
from compare.reporting import sheets
from compare.reporting.artefacts import Output, Picture
from compare.studies import elastic_check
from compare.studies.cross_check import CrossCheck

_ASSUMPTIONS = (
    "The member is elastic and uncracked, on its gross concrete section, in one plane. Bars are ignored.",
    "Values are positive the way that the lateral load pushes.",
)


def _save(check: CrossCheck[Any], output: Output, stem: str) -> list[Picture]:
    from compare import plots

    for name, side in (("analytic", check.analytic), ("fem", check.fem)):
        if side and side.second_order:
            output.write(f"{stem}-diagrams-{name}.csv", csv_of_columns(side.to_dict()["diagrams"]))
    return [output.figure(f"{stem}-diagrams", plots.elastic_diagrams(check))]


@o.takes("tolerance", *o.WRITING, *o.READING)
def elastic(source: o.OneCase, flags: o.Flags) -> None:
    """The elastic beam-column under its axial and lateral loads, to the second order."""
    ask = partial(elastic_check.elastic, tolerance=flags.tolerance)
    answer([source], flags, Question("elastic", ask, sheets.of_elastic, _save, _ASSUMPTIONS))
