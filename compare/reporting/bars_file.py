"""A case or a schedule written out again, with the bars that `reinforce` found."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from cases import CaseError, units
from cases.files.columns import Reading
from cases.files.headers import SHORTHAND, Header
from cases.files.rows import grid_of_columns
from cases.files.sources import TABLE_SUFFIXES, is_table
from compare.core.safe_files import cell, marked, one_line
from compare.studies.bar_layouts import Layout, with_bars
from compare.studies.reinforcement import Reinforcement

_GROUP = "section.bars[0]"
_WRITTEN_TABLES = (".csv", ".xlsx")
_NO_FORMULA = re.compile(r"-+|-[\d.,]+ ?[A-Za-z]*")  # a dash, or a negative quantity, which must be read again as it is


def require_writable(source: str, target: Path) -> None:
    suffix = target.suffix.lower()
    if is_table(source) and suffix not in _WRITTEN_TABLES:
        raise CaseError("is for a schedule here; give a name that ends in .csv or .xlsx", "--write")
    if not is_table(source) and suffix in TABLE_SUFFIXES:
        raise CaseError("is for a case file here; give a name that ends in .toml", "--write")


def with_the_new_bars(source: str, target: Path, results: Sequence[Reinforcement], reading: Reading) -> str | bytes:
    """A column for which no bars were found keeps those that it has."""
    found = [(one.base, one.layout) for one in results if one.base and one.layout]
    if not is_table(source):
        import tomli_w

        return tomli_w.dumps(_without_nothing(with_bars(*found[0]).data))
    grid, headers = grid_of_columns(source, reading), list(found[0][0].headers)
    layouts, keys = {row.number: layout for row, layout in found}, {header.key for header in headers}
    if not keys & {f"{SHORTHAND}.bars", f"{_GROUP}.count"}:
        headers.append(Header("bar_count", ("section", "bars", 0, "count")))
    if not keys & {f"{SHORTHAND}.bars", f"{_GROUP}.diameter", f"{_GROUP}.area"}:
        headers.append(Header("bar_diameter", ("section", "bars", 0, "diameter")))
    rows: list[list[Any]] = [*grid.title, [header.text for header in headers]]
    for number, old in grid.rows():
        cells = [*old, *[None] * (len(headers) - len(old))]
        for place, header in enumerate(headers) if number in layouts else ():
            cells[place] = _new_cell(header, cells[place], layouts[number], keys)
        rows.append(cells)
    return (_workbook if target.suffix.lower() == ".xlsx" else _text)(rows, grid.decimal_comma)


def _without_nothing(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _without_nothing(value) for key, value in data.items() if value is not None}
    return [_without_nothing(item) for item in data] if isinstance(data, list | tuple) else data


def _new_cell(header: Header, old: Any, layout: Layout, keys: set[str]) -> Any:
    if header.key == f"{SHORTHAND}.bars":
        letter = re.search(r"(?<=\d)[HTYBND](?=\d)", str(old))
        return layout.label.replace("Ø", letter[0]) if letter else layout.label
    if header.key == f"{_GROUP}.count":
        return layout.number
    if header.key == f"{_GROUP}.diameter":
        return layout.us_size or _in_its_unit(layout.diameter, header, units.LENGTH)
    if header.key == f"{_GROUP}.area":
        return None if f"{_GROUP}.diameter" in keys else _in_its_unit(layout.area / layout.number, header, units.AREA)
    return old


def _in_its_unit(value: float, header: Header, dimension: units.Dimension) -> float | int:
    number = float(f"{value / (units.unit_factor(header.unit, dimension) if header.unit else 1.0):.9g}")
    return int(number) if number.is_integer() else number


def _text(rows: list[list[Any]], decimal_comma: bool) -> str:
    def written(value: Any) -> object:
        if isinstance(value, float) and decimal_comma:
            return str(value).replace(".", ",")
        return value if isinstance(value, str) and _NO_FORMULA.fullmatch(value.strip()) else cell(value)

    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=";" if decimal_comma else ",", lineterminator="\n")
    writer.writerows(map(written, row) for row in rows)
    return marked(buffer.getvalue())


def _workbook(rows: list[list[Any]], decimal_comma: bool) -> bytes:
    import openpyxl

    book, is_number = openpyxl.Workbook(), re.compile(rf"-?(0|[1-9]\d*)([{',' if decimal_comma else '.'}]\d+)?")
    for row, cells in enumerate(rows, 1):
        for column, value in enumerate(cells, 1):
            if not isinstance(value, str):
                book.active.cell(row, column, value)
            elif is_number.fullmatch(value):
                book.active.cell(row, column, float(value.replace(",", ".")))
            else:
                book.active.cell(row, column, one_line(value)).data_type = "s"  # or = would start a formula
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
