"""The cells of a table under their headers, and how a CSV file gives them, however it was saved."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from cases.errors import CaseError

MAX_ROWS = 1_000_000
MAX_BYTES = 500 * 2**20
TITLE_ROWS = 50  # how far down the header may stand
TOO_LONG = f"has more than the limit of {MAX_ROWS:,} rows; split it into smaller files"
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
    above: Sequence[Any] = ()  # the row above the header
    title: Sequence[list[Any]] = ()  # all the rows above it
    sheet: str = ""
    other_sheets: tuple[str, ...] = ()  # those of the workbook that hold a table too


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def cell_name(column: int, row: int) -> str:
    """As a spreadsheet shows it, from a column that counts from 0."""
    return (cell_name(column // 26 - 1, 0) if column >= 26 else "") + chr(65 + column % 26) + (str(row) if row else "")


def header_in(rows: list[list[Any]], score: HeaderScore) -> tuple[int, int]:
    """The best score among the rows, and the place of the first row that has it."""
    scores = [score(row) for row in rows] or [0]
    return max(scores), scores.index(max(scores))


def refuse_a_table_above(rows: Sequence[list[Any]], score: HeaderScore) -> None:
    """`rows` stand above the header and would be dropped as its title, so they must not be a table themselves."""

    def count_numbers(row: list[Any]) -> int:
        return sum(re.fullmatch(r"\s*[-+]?\d[\d.,]*\s*", str(cell)) is not None for cell in row)

    for place, row in enumerate(rows):
        if not count_numbers(row) and any(map(count_numbers, rows[place + 1 : place + 3])) and score(row) >= 2:
            raise CaseError("has two tables with different headers; put each in a file or a sheet of its own")


def no_header() -> CaseError:
    return CaseError("has no row of known headers; `piercheck new --table` prints a table to start from")


def grid_of_text(path: Path, text: str, notes: list[str], score: HeaderScore) -> Grid:
    if text.count("\n") > MAX_ROWS and sum(1 for _ in re.finditer(r"[^\s,;][^\n]*", text)) > MAX_ROWS + 1:
        raise CaseError(TOO_LONG)

    def records(delimiter: str) -> Iterator[list[str]]:
        lines = (match[0] for match in re.finditer(r"[^\n]*\n|[^\n]+", text))
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        try:
            yield from reader
        except csv.Error as error:
            raise CaseError(
                f"line {reader.line_num} is not CSV ({error}); look for an open quote", source=str(path)
            ) from None

    found = {delimiter: header_in(list(islice(records(delimiter), TITLE_ROWS)), score) for delimiter in ",;\t|"}
    delimiter = max(found, key=lambda candidate: found[candidate][0])
    best, top = found[delimiter]
    if best < 2:
        raise no_header()
    if '"' in text:
        _refuse_open_quote(text, delimiter)
    *title, header_row = islice(records(delimiter), top + 1)
    headers = [cell.strip() for cell in header_row]

    def rows() -> Iterator[tuple[int, list[Any]]]:
        return (
            (number, row)
            for number, row in enumerate(records(delimiter), 1)
            if number > top + 1 and "".join(row).strip()
        )

    commas = delimiter != "," and re.search(r"\d,\d", text)
    points = re.search(r"(?<![\d.])(\d+\.(\d{1,2}|\d{4,})|0\.\d+)(?![\d.])", text)
    return Grid(
        str(path),
        headers,
        rows,
        bool(commas or (delimiter == ";" and not points)),
        tuple(notes),
        title[-1] if title else (),
        title,
    )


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
