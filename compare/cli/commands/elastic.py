"""`piercheck elastic`: the elastic beam-column."""

from typing import Any

from compare import checks, presentation
from compare.cli import options as o
from compare.cli.answering import answer
from compare.cli.console import show
from compare.output import Output
from compare.presentation import number
from compare.storage import csv_of_columns

_QUANTITIES = {
    "base_moment_kNm": ("Base moment, kNm", ".1f"),
    "max_moment_kNm": ("Largest moment, kNm", ".1f"),
    "prop_reaction_kN": ("Reaction at the top, kN", ".1f"),
    "max_deflection_mm": ("Largest deflection, mm", ".2f"),
    "buckling_load_kN": ("Buckling load, kN", ".0f"),
}


def _describe(check: checks.CrossCheck[Any]) -> None:
    first, second = (side.first_order.values() if side else {} for side in (check.analytic, check.fem))
    first_order = [
        [f"First order: {label[0].lower()}{label[1:]}", number(first[key], form), number(second.get(key), form), ""]
        for key, (label, form) in _QUANTITIES.items()
        if first.get(key) is not None
    ]
    show(presentation.side_by_side(check, _QUANTITIES, first_order))


def _save(check: checks.CrossCheck[Any], output: Output, stem: str) -> None:
    from compare import plots

    output.figure(f"{stem}-diagrams", plots.elastic_diagrams(check))
    for name, side in (("analytic", check.analytic), ("fem", check.fem)):
        if side and side.second_order:
            output.write(f"{stem}-diagrams-{name}.csv", csv_of_columns(side.to_dict()["diagrams"]))


@o.takes("tolerance", *o.WRITING, *o.READING)
def elastic(source: o.OneCase, flags: o.Flags) -> None:
    """The elastic beam-column under its axial and lateral loads, to the second order."""
    answer(source, flags, lambda case: checks.elastic(case, flags.tolerance), _describe, _save)
