"""Results as a workbook, in which a user's text is always text."""

import io
import math
from collections.abc import Sequence
from functools import partial
from typing import Any

from cases.units import KN
from compare.core.comparison import Comparison, Outcome, Run
from compare.core.formatter import text, unit
from compare.core.safe_files import one_line
from compare.reporting import answers
from compare.reporting.schedule import ranked, size_of

_OF_A_COMBINATION = (
    "Column",
    "Combination",
    "Governs",
    "Status",
    "Utilisation",
    "Utilisation is below",
    "Check",
    "Note",
)
_LONGEST_CELL = 32_767  # characters, in Excel


def _cells(result: Outcome, with_reference: bool) -> dict[tuple[str, str], Any]:
    """By each header and its SI unit."""
    case, compared = result.case, result if isinstance(result, Comparison) else None
    valid = result.status != "invalid"
    analytic = compared.analytic if compared else None
    of_the_reference = {
        ("Reference capacity", "kN"): result.reference_kN,
        ("Reference deviation", "%"): result.reference_deviation_percent,
    }
    return {
        ("Name", ""): result.name,
        ("Status", ""): result.status,
        ("Carries its load", ""): answers.strength(result).short if valid else None,
        ("Methods agree", ""): answers.agreement(result).short if valid else None,
        ("Utilisation", ""): result.utilisation,
        ("Axial utilisation", ""): result.axial_utilisation,
        ("Capacity to use", "kN"): result.capacity_to_use_kN,
        ("Analytic capacity", "kN"): analytic and analytic.capacity_kN,
        ("FE capacity", "kN"): compared and compared.fem and compared.fem.capacity_kN,
        ("Out of the plane", "kN"): result.out_of_plane_kN,
        ("Deviation", "%"): compared and compared.deviation_percent,
        ("Section", "mm"): case and size_of(case),
        ("Length", "m"): case and case.real_length / 1000,
        ("Support", ""): case and case.support,
        ("Axial load", "kN"): case and case.axial and case.axial / KN,
        ("Eccentricity", "mm"): case and case.eccentricity,
        ("Eccentricity in x", "mm"): case and case.eccentricity_x,
        ("Lateral load", "kN"): case.demand / KN if case and case.lateral and case.demand else None,
        ("Notes", ""): text(" ".join(result.notes)),
        ("Check that governs", ""): result.governing_check,
    } | (of_the_reference if with_reference else {})


class Workbook:
    """It takes its rows one at a time, and holds none of them in memory. `own` are a table's own headers."""

    def __init__(self, own: Sequence[str], with_combinations: bool = False, with_reference: bool = False) -> None:
        import openpyxl

        self._own, self._book = own, openpyxl.Workbook(write_only=True)
        self._with_reference = with_reference
        headers = [
            f"{name} ({unit(si).name})" if si else name for name, si in _cells(Run("", "invalid"), with_reference)
        ]
        self._sheet = self._new_sheet("Results", [*headers, *(["Combination"] if with_combinations else []), *own])
        self._combinations = self._new_sheet("Combinations", _OF_A_COMBINATION) if with_combinations else None

    def _new_sheet(self, title: str, headers: Sequence[str]) -> Any:
        import openpyxl
        from openpyxl.styles import Font

        sheet = self._book.create_sheet(title)
        self._text = partial(openpyxl.cell.WriteOnlyCell, sheet)
        for column, header in enumerate(headers, 1):
            sheet.column_dimensions[openpyxl.utils.get_column_letter(column)].width = min(max(len(header) + 3, 14), 40)
        sheet.freeze_panes = "B2"
        cells = [self._cell(header) for header in headers]
        for cell in cells:
            cell.font = Font(bold=True)
        sheet.append(cells)
        return sheet

    def _cell(self, value: Any, si: str = "") -> Any:
        if value is None or (isinstance(value, float) and not math.isfinite(value)):
            return None
        if isinstance(value, int | float):
            return value * unit(si).factor if si else value
        words = self._text(one_line(value, _LONGEST_CELL))
        words.data_type = "s"  # or one that starts with = would be a formula
        return words

    def add(self, result: Outcome) -> None:
        cells = [self._cell(value, si) for (_, si), value in _cells(result, self._with_reference).items()]
        if self._combinations is not None:
            cells.append(self._cell(result.combination))
            for one in result.combinations or ():
                governs = "yes" if one.name == result.combination else None
                row = (
                    result.name,
                    one.name,
                    governs,
                    one.status,
                    one.utilisation,
                    one.below,
                    one.check,
                    text(one.note),
                )
                self._combinations.append(
                    [self._cell(value or None) if isinstance(value, str) else self._cell(value) for value in row]
                )
        self._sheet.append(cells + [self._cell(result.extra.get(header)) for header in self._own])

    def content(self) -> bytes:
        buffer = io.BytesIO()
        self._book.save(buffer)
        return buffer.getvalue()


def workbook(results: Sequence[Outcome]) -> bytes:
    """In the order of the report, with the invalid rows last."""
    own = list(dict.fromkeys(header for result in results for header in result.extra))
    book = Workbook(
        own, any(result.combinations is not None for result in results), any(result.reference for result in results)
    )
    for result in [*ranked(results), *(one for one in results if one.status == "invalid")]:
        book.add(result)
    return book.content()
