"""Opening a table of loads, of either kind: a combination in each row, or a program's forces at stations."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from cases import units
from cases.errors import CaseError
from cases.fields import normal_key
from cases.files import symbols
from cases.files.cells import cell_value, is_empty, label
from cases.files.columns import Reading
from cases.files.forces.layouts import LAYOUTS, layout_of
from cases.files.forces.pages import grid_of_forces, with_upper_headers
from cases.files.forces.roles import layout_for
from cases.files.forces.table import ForceTable, mostly_tension
from cases.files.headers import count_known, name_and_unit
from cases.files.members import Member, Members, listed
from cases.files.rows import Row, Table, frame_grid, read_grid
from cases.files.spreadsheet import TITLE_ROWS, Grid, HeaderScore, header_in, refuse_a_table_above
from cases.notes import warning

Cells = tuple[int, list[Any]]  # of a row, after its number
_PROGRAM = 100  # the score of a program's headers, which no other row of a table or sheet of a workbook reaches


class Entry(NamedTuple):
    """A row that is still to be made."""

    prefix: str  # of its name
    number: int
    cells: list[Any]


class CombinationTable:
    """A table with a whole combination in each row."""

    def __init__(self, grid: Grid, reading: Reading) -> None:
        self._table = table = Table(grid, reading)
        self.origin = table.origin
        self.members: Members[list[Cells]] = Members(list)
        named = [place for place, header in enumerate(table.headers) if header.role == "member"]
        self.has_members = bool(named)
        for number, cells in table.body:
            name = " ".join(label(cells[place]) for place in named if place < len(cells)).strip()
            if reading.by_member and not name:
                self.members.strays.append(number)
                continue
            member = self.members.named(name, number)
            member.rows.append((number, cells))
            member.readable = member.readable or not table.row(number, cells).error

    def entries(self, chains: Sequence[Sequence[Member[list[Cells]]]], base: Row) -> list[Entry]:
        """The rows of these members, in the table's order."""
        members = [member for chain in chains for member in chain]
        several = len(members) > 1 and bool(base.column)
        found = [Entry(f"{one.name} " if several else "", *row) for one in members for row in one.rows]
        return sorted(found, key=lambda entry: entry.number)

    def row(self, entry: Entry) -> Row:
        """The load alone, to be laid over its column."""
        row = self._table.row(entry.number, entry.cells)
        return replace(row, name=entry.prefix + row.name, notes=())

    def notes(self) -> Iterator[str]:
        """Of the whole table."""
        yield from self._table.notes
        forces = [self._axial(cells) for member in self.members if member.used for _, cells in member.rows]
        if 2 * (in_tension := sum(force < 0 for force in forces)) > len(forces):
            yield mostly_tension(in_tension, len(forces))

    def _axial(self, cells: list[Any]) -> float:
        for header, cell in zip(self._table.headers, cells, strict=False):
            if header.key == symbols.AXIAL and not is_empty(cell):
                try:
                    return units.convert(cell_value(header, cell, self._table.grid.decimal_comma), units.FORCE)
                except CaseError:
                    break  # the row tells of that itself
        return 0.0


def open_loads(loads: Any, reading: Reading) -> CombinationTable | ForceTable:
    """The table of a path or a DataFrame. Raises for a fault of the whole table."""
    if not (isinstance(loads, str | os.PathLike) or hasattr(loads, "itertuples")):
        raise CaseError("is not a table; give the path of a CSV or XLSX file, or a DataFrame", "--loads")
    grid = _grid(loads, reading)
    try:
        layout = layout_for(grid, reading)
        # A program may write a sheet for each combination.
        others = [_grid(loads, replace(reading, sheet=name)) for name in grid.other_sheets] if layout else []
        grids = [grid, *(other for other in others if other.headers == grid.headers)]
        if unread := [name for name in grid.other_sheets if name not in {one.sheet for one in grids}]:
            text = f"any loads on these sheets are not checked: {listed(map(repr, unread))}. --sheet picks one."
            grids[0] = replace(grid, notes=(warning(text),))
        elif grid.other_sheets:
            grids[0] = replace(grid, notes=())
        return ForceTable(grids, layout, reading) if layout else CombinationTable(grids[0], reading)
    except CaseError as error:
        raise error.at(grid.source) from None


def _grid(loads: Any, reading: Reading) -> Grid:
    def score(cells: list[Any]) -> int:
        return _score(cells, reading)

    if isinstance(loads, str | os.PathLike):
        grid = read_grid(Path(loads), score, reading, grid_of_forces)
    else:
        grid = _below_its_title(frame_grid(loads, reset=any(loads.index.names)), score)
    merged = with_upper_headers(grid)
    try:
        refuse_a_table_above(grid.title, score)
    except CaseError as error:
        raise error.at(grid.source) from None
    return merged


def _score(cells: list[Any], reading: Reading) -> int:
    texts = [cell for cell in cells if isinstance(cell, str) and 0 < len(cell) < 200]
    if layout := layout_of(texts):
        # ETABS has a sheet for its beams too, which are known by their unique name alone.
        return 3 * _PROGRAM if "member" in layout.roles_in(texts) else _PROGRAM
    if reading.layout and "axial" in (roles := LAYOUTS[reading.layout].roles_in(texts)):
        return _PROGRAM + len(roles)
    keys = {normal_key(text) for text in texts}
    named = sum(reading.choice_for(text.strip(), ()) in reading.mapped for text in texts)
    unchecked = sum(bool(symbols.unchecked_force(name_and_unit(text)[0])) for text in texts)
    # A table of loads may have a name and one load alone, whose header is doubtful and must be refused as such.
    score = count_known(texts, doubtful=True) + named + len(keys & {"member", *reading.names})
    # Beside a sheet of columns, which has more known headers, the loads are those with a combination.
    return (score + unchecked) * (4 if keys.intersection(reading.names) else 1) if score > 1 else score


def _below_its_title(grid: Grid, score: HeaderScore) -> Grid:
    """pandas takes the first row of a file for its headers, also where that is a title."""
    if score(grid.headers) >= _PROGRAM:
        return grid
    head = [cells for _, cells in islice(grid.rows(), TITLE_ROWS)]
    best, top = header_in(head, score)
    if best < _PROGRAM:
        return grid
    headers = [label(cell) for cell in head[top]]
    return replace(grid, headers=headers, rows=lambda: islice(grid.rows(), top + 1, None))
