"""`piercheck elastic`: the elastic beam-column."""

from typing import Any

from compare.cli import options as o
from compare.cli.console import show
from compare.cli.runner import answer
from compare.core.safe_files import csv_of_columns
from compare.reporting import tables
from compare.reporting.artefacts import Output
from compare.reporting.tables import number
from compare.studies import elastic_check
from compare.studies.cross_check import CrossCheck

_QUANTITIES = {
    "base_moment_kNm": ("Base moment, kNm", ".1f"),
    "max_moment_kNm": ("Largest moment, kNm", ".1f"),
    "prop_reaction_kN": ("Reaction at the top, kN", ".1f"),
    "max_deflection_mm": ("Largest deflection, mm", ".2f"),
    "buckling_load_kN": ("Buckling load, kN", ".0f"),
}


def _describe(check: CrossCheck[Any]) -> None:
    first, second = (side.first_order.values() if side else {} for side in (check.analytic, check.fem))
    first_order = [
        [f"First order: {label[0].lower()}{label[1:]}", number(first[key], form), number(second.get(key), form), ""]
        for key, (label, form) in _QUANTITIES.items()
        if first.get(key) is not None
    ]
    show(tables.side_by_side(check, _QUANTITIES, first_order))


def _save(check: CrossCheck[Any], output: Output, stem: str) -> None:
    from compare import plots

    output.figure(f"{stem}-diagrams", plots.elastic_diagrams(check))
    for name, side in (("analytic", check.analytic), ("fem", check.fem)):
        if side and side.second_order:
            output.write(f"{stem}-diagrams-{name}.csv", csv_of_columns(side.to_dict()["diagrams"]))


@o.takes("tolerance", *o.WRITING, *o.READING)
def elastic(source: o.OneCase, flags: o.Flags) -> None:
    """The elastic beam-column under its axial and lateral loads, to the second order."""
    answer(source, flags, lambda case: elastic_check.elastic(case, flags.tolerance), _describe, _save)
