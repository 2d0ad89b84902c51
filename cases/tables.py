"""Tables with one column of the structure in each row: CSV files, XLSX workbooks and pandas DataFrames."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from cases import units
from cases.assemble import from_dict
from cases.errors import CaseError, shown
from cases.grids import MAX_ROWS, Grid, Uncomputed, cell_name, is_blank, plain_number, read_grid
from cases.headers import Header, count_known, read_header
from cases.keys import ListOf, Switch, normal_key
from cases.member import Case
from cases.paths import with_value

_SIZE = r"\d+(?:[.,]\d+)?"
_LAYER = re.compile(
    rf"(\d+)\s*[xX\u00d7*\u00d8\u0445]\s*({_SIZE})\s*@\s*([-+]?{_SIZE})(?!\d*\s*[xX\u00d7*\u00d8\u0445])"
)


@dataclass(frozen=True)
class Row:
    """One case that has been read but not yet checked, from a table or from any other source."""

    name: str
    source: str
    data: dict[str, Any] = field(default_factory=dict)
    extra: dict[str, Any] = field(default_factory=dict)  # the user's own columns
    notes: tuple[str, ...] = ()
    error: CaseError | None = None
    headers: tuple[Header, ...] = field(default=(), repr=False)

    def case(self, capacity: bool = True) -> Case:
        """Raises `CaseError`, which names the row and the header."""
        if self.error:
            raise self.error
        try:
            case = from_dict(self.data, self.name, self.source, capacity)
        except CaseError as error:
            raise self.named(error) from None
        return replace(case, notes=(*self.notes, *case.notes)) if self.notes else case

    def named(self, error: CaseError) -> CaseError:
        """The error with the table's own header before its key."""
        texts = [header.text for header in self.headers if header.key == error.key != header.text]
        if error.key.startswith("section.bars[") and "bars" in self.data.get("section", {}):
            layers = [header.text for header in self.headers if header.way == ()]
            texts = layers if layers and "y" in self.data["section"]["bars"][-1] else texts
        return CaseError(
            error.problem, f"{texts[0]} ({error.key})" if texts else error.key, error.source or self.source
        )


def load_table(source: Any, encoding: str | None = None) -> Iterator[Row]:
    """The rows of a CSV or XLSX file, or of a DataFrame. Raises `CaseError` at once if the whole table is at fault."""
    grid = read_grid(Path(source), count_known, encoding) if isinstance(source, str | os.PathLike) else _frame(source)
    try:
        headers = tuple(read_header(text) for text in grid.headers)
        seen: dict[object, str] = {}
        for header in headers:
            meaning = header.text if header.way is None else header.way
            if header.text and meaning in seen:
                raise CaseError(f"means the same as {shown(seen[meaning])}; keep one of the two", shown(header.text))
            seen[meaning] = header.text
    except CaseError as error:
        raise error.at(grid.source) from None
    ragged = all(len(cells) > len(headers) for _, cells in grid.rows())  # every line ends in a delimiter
    return (_row(grid, headers, number, cells, ragged) for number, cells in grid.rows())


def _frame(frame: Any) -> Grid:
    if len(frame) > MAX_ROWS:
        raise CaseError(f"has more than the limit of {MAX_ROWS:,} rows; split it", source="DataFrame")
    if frame.index.name == "name" and "name" not in frame.columns:
        frame = frame.reset_index()
    cells = frame.astype(object).where(frame.notna(), None)
    headers = [str(column) for column in frame.columns]
    return Grid("DataFrame", headers, lambda: enumerate(map(list, cells.itertuples(index=False, name=None)), 1))


def _row(grid: Grid, headers: tuple[Header, ...], number: int, cells: list[Any], ragged: bool) -> Row:
    source = f"{grid.source}, row {number}"
    data: dict[str, Any] = {}
    extra, layers, error = {}, [], None
    if len(cells) > len(headers) and not (ragged and all(map(is_blank, cells[len(headers) :]))):
        problem = f"has {len(cells)} cells under {len(headers)} headers; a comma in a number like 1,200 splits its cell"
        error = CaseError(problem, source=source)
    for column, (header, cell) in enumerate(zip(headers, cells + [None] * len(headers), strict=False)):
        if header.way is None:
            if header.text:
                extra[header.text] = cell.strip() if isinstance(cell, str) else cell
        elif not is_blank(cell):
            try:
                if header.way:
                    data = with_value(data, header.way, cell_value(header, cell, grid.decimal_comma))
                else:
                    layers = parse_layers(str(cell), header.unit)
            except CaseError as problem:
                error = error or CaseError(problem.problem, f"{header.text}, cell {cell_name(column, number)}", source)
    section = data.get("section", {})
    plain_circle = any(header.key == "section.bars[0].count" and "." not in header.text for header in headers)
    if (
        normal_key(section.get("shape")) == "rectangle"
        and plain_circle
        and {"cover", "radius"} & set(section.get("bars", [{}])[0])
    ):
        misplaced = "would put the bars of a rectangle on a circle; give them under 'layers', like 4x25@245 4x25@-245"
        error = error or CaseError(misplaced, "bar_count", source)
    if layers:
        data["section"] = section | {"bars": [*section.get("bars", []), *layers]}
    name = str(data.get("name", f"{Path(grid.source).stem}-row-{number}"))
    return Row(name, source, data, extra, grid.notes, error, headers)


def cell_value(header: Header, cell: Any, decimal_comma: bool) -> Any:
    """A cell as the case format takes it, with the header's unit."""
    if isinstance(cell, Uncomputed):
        raise CaseError("is a formula with no stored value; open the workbook in a spreadsheet program and save it")
    if header.check is None or isinstance(header.check, Switch):
        return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip()
    if isinstance(header.check, ListOf):
        items = (
            re.split(r",?[\s;|]+" if decimal_comma else r"[\s;|,]+", cell.strip(" []"))
            if isinstance(cell, str)
            else cell
        )
        return [
            _quantity(item, header.unit, decimal_comma) for item in (items if hasattr(items, "__len__") else [items])
        ]
    return _quantity(cell, header.unit, decimal_comma)


def _quantity(cell: Any, unit: str, decimal_comma: bool) -> Any:
    number, own_unit = units.split_quantity(plain_number(cell, decimal_comma)) if isinstance(cell, str) else (cell, "")
    return f"{units.convert(number, units.RATIO)!r} {own_unit or unit}" if own_unit or unit else number


def parse_layers(text: str, unit: str = "") -> list[dict[str, Any]]:
    """Straight layers of bars, written as count x diameter @ y."""
    text = text.replace("\N{MINUS SIGN}", "-")
    found = _LAYER.findall(text)
    if not found or _LAYER.sub("", text).strip(" ,;+|\t\n\u00a0"):
        raise CaseError(f"{shown(text)} is not a list of layers; write count x diameter @ y, like 4x25@245 4x25@-245")
    return [
        {"count": int(count[:9]), "diameter": _quantity(size, unit, False), "y": _quantity(y, unit, False)}
        for count, size, y in found
    ]
