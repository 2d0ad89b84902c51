"""The cells of a CSV or XLSX file, however it was saved, and the numbers in them."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from cases.errors import CaseError, shown
from cases.text import decode, read_bytes

MAX_ROWS = 1_000_000
MAX_BYTES = 500 * 2**20
_TITLE_ROWS = 50  # how far down the header may stand
_TOO_LONG = f"has more than the limit of {MAX_ROWS:,} rows; split it into smaller files"
HeaderScore = Callable[[list[Any]], int]  # how many cells of a row are known headers


class Uncomputed(str):
    """A formula whose value the workbook does not hold."""


@dataclass(frozen=True)
class Grid:
    """`rows` gives each row below the header with its number in the file, and may be called again."""

    source: str
    headers: list[str]
    rows: Callable[[], Iterator[tuple[int, list[Any]]]]
    decimal_comma: bool = False
    notes: tuple[str, ...] = ()


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def cell_name(column: int, row: int) -> str:
    """As a spreadsheet shows it, from a column that counts from 0."""
    return (cell_name(column // 26 - 1, 0) if column >= 26 else "") + chr(65 + column % 26) + (str(row) if row else "")


def read_grid(path: Path, score: HeaderScore, encoding: str | None = None) -> Grid:
    """The table whose header is the row with the most known headers."""
    try:
        content = read_bytes(path, MAX_BYTES)
        if content.startswith(b"\xd0\xcf\x11\xe0") or path.suffix.lower() == ".ods":
            raise CaseError("is an old, encrypted or OpenDocument workbook; save it as .xlsx or CSV")
        grid = (
            _workbook(path, content, score) if content.startswith(b"PK\3\4") else _text(path, content, score, encoding)
        )
        if next(grid.rows(), None) is None:
            raise CaseError("has a header but no rows; add one for each column")
    except CaseError as error:
        raise error.at(str(path)) from None
    return grid


def _header_in(rows: list[list[Any]], score: HeaderScore) -> tuple[int, int]:
    """The best score among the rows, and the place of the first row that has it."""
    scores = [score(row) for row in rows] or [0]
    return max(scores), scores.index(max(scores))


def _no_header() -> CaseError:
    return CaseError("has no row of known headers; `piercheck new --table` prints a table to start from")


def _text(path: Path, content: bytes, score: HeaderScore, encoding: str | None) -> Grid:
    text, notes = decode(content, encoding)
    if text.count("\n") > MAX_ROWS and sum(1 for _ in re.finditer(r"[^\s,;][^\n]*", text)) > MAX_ROWS + 1:
        raise CaseError(_TOO_LONG)

    def records(delimiter: str) -> Iterator[list[str]]:
        lines = (match[0] for match in re.finditer(r"[^\n]*\n|[^\n]+", text))
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        try:
            yield from reader
        except csv.Error as error:
            raise CaseError(
                f"line {reader.line_num} is not CSV ({error}); look for an open quote", source=str(path)
            ) from None

    found = {delimiter: _header_in(list(islice(records(delimiter), _TITLE_ROWS)), score) for delimiter in ",;\t|"}
    delimiter = max(found, key=lambda candidate: found[candidate][0])
    best, top = found[delimiter]
    if best < 2:
        raise _no_header()
    if '"' in text:
        _refuse_open_quote(text, delimiter)
    headers = [cell.strip() for cell in next(islice(records(delimiter), top, None))]

    def rows() -> Iterator[tuple[int, list[Any]]]:
        return (
            (number, row)
            for number, row in enumerate(records(delimiter), 1)
            if number > top + 1 and "".join(row).strip()
        )

    commas = delimiter != "," and re.search(r"\d,\d", text)
    points = re.search(r"(?<![\d.])(\d+\.(\d{1,2}|\d{4,})|0\.\d+)(?![\d.])", text)
    return Grid(str(path), headers, rows, bool(commas or (delimiter == ";" and not points)), tuple(notes))


def _refuse_open_quote(text: str, delimiter: str) -> None:
    """A quote that is never closed would silently swallow every row below it."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    start = 1
    try:
        for _ in reader:
            start = reader.line_num + 1
    except csv.Error:
        if reader.line_num > start:
            raise CaseError(f"line {start} opens a quote that is not closed; close or remove it") from None


def _workbook(path: Path, content: bytes, score: HeaderScore) -> Grid:
    import openpyxl

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), True, data_only=only) for only in (True, False)
            )
            for sheet in (*values.worksheets, *formulas.worksheets):
                sheet.reset_dimensions()  # some programs write a wrong size
            found = [_header_in([list(row) for row in islice(s.values, _TITLE_ROWS)], score) for s in values.worksheets]
            candidates = [index for index, (best, _) in enumerate(found) if best >= 2]
            if not candidates:
                raise _no_header()
            index = max(
                candidates, key=lambda index: (values.worksheets[index].sheet_state == "visible", found[index][0])
            )
            pairs = zip(values.worksheets[index].values, formulas.worksheets[index].iter_rows(), strict=True)
            cells = [
                [_value(*pair) for pair in zip(*row, strict=True)] for row in islice(pairs, MAX_ROWS + _TITLE_ROWS + 1)
            ]
    except CaseError:
        raise
    except Exception as error:  # a damaged archive fails in many ways
        raise CaseError(f"is not a readable workbook ({type(error).__name__}); save it again as .xlsx") from None
    top = found[index][1]
    rows = [(number, row) for number, row in enumerate(cells[top + 1 :], top + 2) if not all(map(is_blank, row))]
    if len(rows) > MAX_ROWS:
        raise CaseError(_TOO_LONG)
    headers = ["" if cell is None else str(cell).strip() for cell in cells[top]]
    headers += [""] * (max((len(row) for _, row in rows), default=0) - len(headers))
    notes = [f"Only the sheet '{values.worksheets[index].title}' was read."] * (len(candidates) > 1)
    return Grid(str(path), headers, lambda: iter(rows), notes=tuple(notes))


def _value(value: object, cell: Any) -> object:
    return Uncomputed(cell.value) if value is None and cell.data_type == "f" and '""' not in str(cell.value) else value


_NUMBER = re.compile(r"([-+]?)(\d[\d.,'\u2019 \u00a0\u202f]*\d|\d|[.,]\d+)(.*)", re.DOTALL)


def plain_number(text: str, decimal_comma: bool) -> str:
    """A cell's text with a decimal point and no grouping. Raises where the writing allows two readings."""
    match = _NUMBER.fullmatch(text.strip().replace("\N{MINUS SIGN}", "-"))
    if not match:
        return text
    sign, digits, rest = match.groups()
    if re.fullmatch(r"[1-9]\d{0,2}" + (r"[.,]" if decimal_comma else ",") + r"\d{3}", digits) and not re.match(
        r"[eE][-+]?\d", rest
    ):
        whole, part = digits[:-4], digits[-3:]
        small = f"{whole}{',' if decimal_comma else '.'}{part.rstrip('0') + '0' * (part[-1] != '0') or '0'}"
        raise CaseError(f"{shown(text)} is ambiguous; write {whole}{part} or {small}")
    if re.fullmatch(r"\d*[.,]?\d+", digits):
        return sign + digits.replace(",", ".") + rest
    grouped = re.fullmatch(r"(\d{1,3}(\D)\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", digits)
    if not grouped:
        raise CaseError(f"{shown(text)} is not one number; write it like 1200 or 1.2")
    return sign + re.sub(r"\D", "", grouped[1]) + (f".{grouped[3]}" if grouped[3] else "") + rest
