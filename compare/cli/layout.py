"""Text and tables within 80 columns. Words wrap, and a number is never cut."""

import textwrap
import unicodedata
from itertools import zip_longest

from compare.core.safe_files import one_line
from compare.reporting.tables import Table

WIDTH = 80
_GAP = "  "
_NARROWEST_WORDS = 12


def width_of(text: str) -> int:
    """East Asian letters take two columns."""
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(char) in "WF") for char in text)


def wrapped(text: str, width: int = WIDTH, indent: str = "") -> list[str]:
    """Lines after the first start with `indent`."""
    if width_of(text) <= width:
        return [text]
    room = width if width_of(text) == len(text) else width // 2
    return textwrap.wrap(text, max(room, len(indent) + 2), subsequent_indent=indent, break_on_hyphens=False) or [""]


def lines_of(table: Table) -> list[str]:
    rows = [[one_line(cell, 200) for cell in row] for row in table.rows]
    if table.stacked:
        return [line for row in rows for line in _calculation_step(*row)]
    return _grid([one_line(title) for title in table.header], rows, [title in table.words for title in table.header])


def fits(table: Table) -> bool:
    """Whether each row takes one line."""
    widths = (
        max(map(width_of, [*title.split(), *(one_line(row[place], 200) for row in table.rows), ""]))
        for place, title in enumerate(table.header)
    )
    return sum(widths) + len(_GAP) * (len(table.header) - 1) <= WIDTH


def streamed_line(name: str, cells: list[str]) -> str:
    """A row of a table whose later rows are not known yet. A long name stands above its numbers."""
    numbers = f"{cells[0]:>15}" + "".join(f" {cell:>9}" for cell in cells[1:])
    name, room = one_line(name, 200), WIDTH - len(numbers)
    if width_of(name) > room:
        return "\n".join([*wrapped(name), " " * room + numbers])
    return _padded(name, room, True) + numbers


def _calculation_step(clause: str, name: str, formula: str, numbers: str, result: str) -> list[str]:
    body = [
        f"    {formula}",
        f"    = {numbers} = {result}" if " * " in numbers or " / " in numbers else f"    = {result} ({numbers})",
    ]
    return [
        *wrapped(name + f" [{clause}]" * bool(clause)),
        *(line for text in body for line in wrapped(text, indent=" " * 6)),
    ]


def _grid(header: list[str], rows: list[list[str]], words: list[bool]) -> list[str]:
    cells = [max((width_of(row[place]) for row in rows), default=0) for place in range(len(header))]
    widths = [max(cell, width_of(title)) for cell, title in zip(cells, header, strict=True)]
    least = [
        max(min(cell, _NARROWEST_WORDS) if is_words else cell, *map(width_of, title.split() or [""]))
        for cell, title, is_words in zip(cells, header, words, strict=True)
    ]
    room = WIDTH - len(_GAP) * (len(header) - 1)
    if sum(least) > room and len(header) > 2:  # two tables, each with the first column
        middle = len(header) // 2 + 1
        halves = [[0, *range(1, middle)], [0, *range(middle, len(header))]]
        first, second = (
            _grid([header[p] for p in half], [[row[p] for p in half] for row in rows], [words[p] for p in half])
            for half in halves
        )
        return [*first, "", *second]
    while sum(widths) > room and widths != least:  # headers wrap before cells do
        place = max(range(len(header)), key=lambda p: (widths[p] > max(least[p], cells[p]), widths[p] - least[p]))
        widths[place] -= 1

    def set_row(row: list[str]) -> list[str]:
        lines = zip_longest(*map(wrapped, row, widths), fillvalue="")
        return [_GAP.join(map(_padded, line, widths, words)).rstrip() for line in lines]

    return [*set_row(header), "-" * (sum(widths) + WIDTH - room), *(line for row in rows for line in set_row(row))]


def _padded(text: str, width: int, flush_left: bool) -> str:
    space = " " * (width - width_of(text))
    return text + space if flush_left else space + text
