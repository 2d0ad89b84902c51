"""The cells of an XLSX workbook as its author sees them: the sheet that is open, merged cells, and formulas."""

import io
import posixpath
import re
import warnings
import xml.etree.ElementTree as ET
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import islice, repeat
from pathlib import Path
from typing import Any, NamedTuple

from cases.errors import CaseError, shown
from cases.files.spreadsheet import (
    MAX_ROWS,
    TITLE_ROWS,
    TOO_LONG,
    Grid,
    HeaderScore,
    Uncomputed,
    header_in,
    is_blank,
    no_header,
)
from cases.notes import remark

Rows = dict[int, list[Any]]  # those that hold anything, by their number


class _Markup(NamedTuple):
    """What openpyxl does not tell of a sheet that it only reads."""

    merged: list[tuple[int, int, int, int]]  # first column, first row, last column, last row, from 1
    has_formulas: bool
    placeholders: bool  # a program that cannot compute wrote it, with 0 for each formula's value


def workbook_grid(path: Path, content: bytes, score: HeaderScore, sheet_name: str | None) -> Grid:
    """The table on the sheet of that name; by default on the active sheet, or else on the one that has a table."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            sheet, others = _choose(_open(content, values=True), score, sheet_name)
            markup = _markup(content, sheet.title)
            rows = _rows(sheet, _open(content, values=False)[sheet.title] if markup.has_formulas else None, markup)
    except CaseError:
        raise
    except Exception as error:  # a damaged archive fails in many ways
        raise CaseError(f"is not a readable workbook ({type(error).__name__}); save it again as .xlsx") from None

    # A header may be merged with the cell above it. Sideways, a merged cell heads only its first column.
    head = {number: row.copy() for number, row in rows.items() if number <= TITLE_ROWS}
    _fill(head, [(left, top, left, bottom) for left, top, _, bottom in markup.merged])
    top = list(head)[header_in(list(head.values()), score)[1]]
    headers = ["" if cell is None else str(cell).strip() for cell in head[top]]
    body = {number: row for number, row in rows.items() if number > top}
    _fill(body, [area for area in markup.merged if area[1] > top])
    notes, title = [], [row for number, row in head.items() if number < top]
    if others:
        notes.append(
            remark(f"Only the sheet '{sheet.title}' was read; --sheet picks another: {', '.join(map(repr, others))}.")
        )
    return Grid(
        str(path),
        headers,
        lambda: iter(body.items()),
        notes=tuple(notes),
        above=head.get(top - 1, ()),
        title=title,
        sheet=sheet.title,
        other_sheets=tuple(others),
    )


def _open(content: bytes, values: bool) -> Any:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs write a wrong size
    return book


def _top_rows(sheet: Any) -> list[list[Any]]:
    """Up to the last cell that holds anything: formatting alone may reach to column XFD."""
    rows = [list(row) for row in islice(sheet.values, TITLE_ROWS)]
    for row in rows:
        while row and is_blank(row[-1]):
            row.pop()
    return rows


def _choose(book: Any, score: HeaderScore, name: str | None) -> tuple[Any, list[str]]:
    """The sheet to read, and the names of the other sheets that hold a table."""
    sheets = book.worksheets
    if name is not None:
        sheets = [sheet for sheet in sheets if sheet.title.strip().casefold() == name.strip().casefold()]
        if not sheets:
            raise CaseError(f"has no sheet {shown(name)}; use one of: {', '.join(book.sheetnames)}", "--sheet")
    scores = {sheet: best for sheet in sheets if (best := header_in(_top_rows(sheet), score)[0]) >= 2}
    if not scores:
        raise no_header()
    chosen = max(scores, key=lambda sheet: (sheet.sheet_state == "visible", scores[sheet]))
    # A sheet of notes or of loads may share a few headers with the table, and be left open.
    if 2 * scores.get(book.active, 0) > scores[chosen] and book.active.sheet_state == "visible":
        chosen = book.active
    return chosen, [sheet.title for sheet in scores if sheet is not chosen]


def _markup(content: bytes, title: str) -> _Markup:
    from openpyxl.utils import range_boundaries

    with zipfile.ZipFile(io.BytesIO(content)) as archive:

        def targets(folder: str, file: str) -> Iterator[tuple[ET.Element, str]]:
            for link in ET.fromstring(archive.read(posixpath.join(folder, "_rels", f"{file}.rels"))):
                yield link, posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")

        book_path = next(path for link, path in targets("", "") if link.attrib["Type"].endswith("/officeDocument"))
        book = ET.fromstring(archive.read(book_path))
        sheet = next(sheet for sheet in book.iterfind(".//{*}sheet") if sheet.get("name") == title)
        identity = next(value for key, value in sheet.items() if key.endswith("}id"))
        path = next(path for link, path in targets(*posixpath.split(book_path)) if link.get("Id") == identity)
        areas, has_formulas, rest = [], False, b""
        with archive.open(path) as file:
            while chunk := file.read(2**20):
                tags, _, rest = (rest + chunk).rpartition(b">")
                areas += re.findall(rb"""<(?:\w+:)?mergeCell\s[^>]*?ref=["']([^"']+)""", tags)
                has_formulas = has_formulas or re.search(rb"<(?:\w+:)?f(?![\w:])", tags) is not None
    placeholders = any(one.get("fullCalcOnLoad") in ("1", "true") for one in book.iterfind("{*}calcPr"))
    return _Markup([range_boundaries(area.decode()) for area in areas], has_formulas, placeholders)


def _rows(sheet: Any, formulas: Any, markup: _Markup) -> Rows:
    width = max(map(len, _top_rows(sheet)))
    written = formulas.iter_rows(max_col=width) if formulas else repeat(())
    rows: Rows = {}
    for number, (cells, sources) in enumerate(zip(sheet.iter_rows(max_col=width), written, strict=False), 1):
        row = [cell.value for cell in cells]
        for column, source in enumerate(sources):
            if source.data_type == "f" and _never_computed(cells[column], markup):
                row[column] = Uncomputed(source.value)
        if not all(map(is_blank, row)):
            rows[number] = row
            if len(rows) > MAX_ROWS + TITLE_ROWS:
                raise CaseError(TOO_LONG)
    return rows


def _never_computed(cell: Any, markup: _Markup) -> bool:
    if cell.value is None:
        return bool(cell.data_type != "str")  # a formula that gave "" is stored as a string
    return bool(markup.placeholders and cell.value == 0)


def _fill(rows: Rows, areas: list[tuple[int, int, int, int]]) -> None:
    """Give every cell of a merged area the value of its first. A row with nothing of its own stays out."""
    numbers = list(rows)
    for left, top, right, bottom in areas:
        if top in rows and left <= len(rows[top]):
            value, right = rows[top][left - 1], min(right, len(rows[top]))
            for number in numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]:
                rows[number][left - 1 : right] = [value] * (right - left + 1)
