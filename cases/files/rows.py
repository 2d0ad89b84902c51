"""Tables with one column of the structure in each row: CSV files, XLSX workbooks and pandas DataFrames."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from cases import units
from cases.case import Case
from cases.errors import CaseError, Missing, shown
from cases.fields import normal_key
from cases.files.body import Body, row_of_units
from cases.files.cells import cell_value, is_empty
from cases.files.columns import Reading, depends_on_its_row, read_headers, settled, strength_refusal
from cases.files.encoding import decode, read_bytes
from cases.files.headers import SHORTHAND, Header, count_known
from cases.files.reading import reading_of
from cases.files.restating import RESTATED_KEYS, use_of
from cases.files.shorthand import count_shorthand, with_a_support, written_out
from cases.files.spreadsheet import (
    MAX_BYTES,
    MAX_ROWS,
    Grid,
    HeaderScore,
    cell_name,
    grid_of_text,
    is_blank,
)
from cases.files.workbook import workbook_grid
from cases.notes import remark
from cases.schema import dotted_keys
from cases.schema.assemble import Seen, from_dict

_THINNEST_BAR = 2.5  # mm: the thickest US bar is less than this in inches
# The headers to add where a whole part of the case is missing.
_FIRST_HEADERS = {
    "section": "'shape'",
    "section.bars": "'bar_count', 'bar_diameter' and 'cover', or 'layers'",
    "section.bars[0].radius": "'cover' or 'bar_radius'",
    "concrete": "'class', or 'law' and 'concrete_strength'",
    "concrete.law": "'class' or 'law'",
    "steel.strength": "'steel_strength' or 'steel_grade'",
    "column": "'length' and 'support'",
}


@dataclass(frozen=True)
class Origin:
    """The table that a row came from."""

    source: str
    headers: tuple[str, ...]
    unused_headers: tuple[str, ...]  # those that are carried through and not read
    carried: tuple[str, ...] = field(default=(), compare=False)  # those that may stand in a row's `extra`
    count: int = field(default=0, compare=False)  # of its rows
    ascii: bool = field(default=True, compare=False)  # whether all its text is


def unused_headers(origins: Iterable[Origin | None]) -> list[str]:
    """Of all these tables, each once."""
    return list(dict.fromkeys(text for origin in dict.fromkeys(origins) if origin for text in origin.unused_headers))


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
    origin: Origin | None = field(default=None, repr=False)
    number: int = field(default=0, repr=False)  # of the row in its table
    loaded: Case | None = field(default=None, repr=False)  # if the source was a case already, in place of `data`
    restated: tuple[str, ...] = field(default=(), repr=False)  # keys whose cell only repeats the rest of the row
    column: str = ""  # under a table of loads, the name of the schedule's column that this is a combination of

    def case(self, capacity: bool = True, seen: Seen | None = None) -> Case:
        """Raises `CaseError`, which names the row and the header."""
        if self.error:
            raise self.error
        if self.loaded:
            if capacity:
                self.loaded.require_capacity_inputs()
            return self.loaded
        try:
            case = from_dict(self.data, self.name, self.source, capacity, seen if self.origin else None)
        except CaseError as error:
            raise self.named(error) from None
        return replace(case, notes=(*self.notes, *case.notes)) if self.notes else case

    def named(self, error: CaseError) -> CaseError:
        """The error with the table's own header before its key, and with a cure that suits a table."""
        if not self.origin:
            return error.at(self.source)
        texts = [header.text for header in self.headers if header.key == error.key != header.text]
        if error.key.startswith("section.bars[") and "bars" in self.data.get("section", {}):
            layers = [header.text for header in self.headers if header.way == ()]
            texts = layers if layers and "y" in self.data["section"]["bars"][-1] else texts
        problem = self._how_to_add(error.key) if isinstance(error, Missing) else error.problem
        return CaseError(problem, f"{texts[0]} ({error.key})" if texts else error.key, error.source or self.source)

    def _how_to_add(self, key: str) -> str:
        assert self.origin
        if any(header.key == key for header in self.headers):
            return "is empty; fill in its cell"
        plain = (name for name, dotted in dotted_keys.plain_keys().items() if dotted == key.replace("[0]", ""))
        problem = f"is missing; give it under the header {_FIRST_HEADERS.get(key) or repr(next(plain, key))}"
        if self.origin.unused_headers:
            problem += ', or name the header that holds it with --map "HEADER=KEY"'
        return problem


def load_table(
    source: Any,
    encoding: str | None = None,
    *,
    map: Mapping[str, str] | None = None,
    ignore: Sequence[str] = (),
    sheet: str | None = None,
) -> Iterator[Row]:
    """The rows of a table of columns.

    Args:
        source: The path of a CSV or XLSX file, or a DataFrame.
        encoding: Of a text file, like "cp1250". By default it is detected.
        map: Keys by header, like `{"P (kN)": "load.axial"}`.
        ignore: Headers to carry through unread.
        sheet: Of a workbook. By default the active one.

    Returns:
        A `Row` for each column. `row.case()` checks it, and `row.origin.unused_headers` names what was not read.

    Raises:
        CaseError: The whole table is at fault. The fault of one row is raised by its `case()`.
    """
    reading = reading_of(map, ignore, sheet, encoding)
    origin, rows = read_table(source, reading)
    require_named_headers(reading, [origin])
    return rows


def require_named_headers(reading: Reading, origins: Sequence[Origin]) -> None:
    """Raise if a flag names a header that none of the tables has, or if there is no table for the flags."""
    found = {reading.choice_for(text, origin.headers) for origin in origins for text in origin.headers}
    for flag, named in (("--map", reading.mapped), ("--ignore", reading.ignored)):
        for header in named:
            if header not in found:
                cure = f"use one of: {', '.join(filter(None, origins[0].headers))}" if origins else "it is for tables"
                raise CaseError(
                    f"no table has the header {shown(header)}; {cure}", flag, origins[0].source if origins else ""
                )
    if reading.sheet is not None and not any(origin.source.lower().endswith((".xlsx", ".xlsm")) for origin in origins):
        raise CaseError("picks a sheet of a workbook, and none was given; leave it out", "--sheet")


def grid_of_columns(source: Any, reading: Reading) -> Grid:
    """The cells of a table of columns, from a path or a DataFrame."""

    def score(cells: list[Any]) -> int:
        return count_known(cells) + count_shorthand(cells) + sum(str(cell).strip() in reading.mapped for cell in cells)

    if isinstance(source, str | os.PathLike):
        return read_grid(Path(source), score, reading)
    return frame_grid(source, reset=source.index.name in ("name", "member"))


def read_table(source: Any, reading: Reading) -> tuple[Origin, Iterator[Row]]:
    """Of a path or a DataFrame."""
    grid = grid_of_columns(source, reading)
    command = (reading.command or (os.fspath(source),)) if isinstance(source, str | os.PathLike) else ()
    try:
        table = Table(grid, replace(reading, command=command))
    except CaseError as error:
        raise error.at(grid.source) from None
    return table.origin, (table.row(number, cells) for number, cells in table.body)


def read_grid(
    path: Path,
    score: HeaderScore,
    reading: Reading,
    of_text: Callable[[Path, str, list[str], HeaderScore], Grid] = grid_of_text,
) -> Grid:
    """The cells of a file, under the row with the most known headers."""
    try:
        content = read_bytes(path, MAX_BYTES)
        if content.startswith(b"\xd0\xcf\x11\xe0") or path.suffix.lower() == ".ods":
            raise CaseError("is an old, encrypted or OpenDocument workbook; save it as .xlsx or CSV")
        if content.startswith(b"PK\3\4"):
            grid = workbook_grid(path, content, score, reading.sheet)
        else:
            grid = of_text(path, *decode(content, reading.encoding), score)
        if next(grid.rows(), None) is None:
            raise CaseError("has a header but no rows; add one for each column")
    except CaseError as error:
        raise error.at(str(path)) from None
    return grid


def frame_grid(frame: Any, reset: bool) -> Grid:
    """The cells of a DataFrame. With `reset`, its index is a column too."""
    if len(frame) > MAX_ROWS:
        raise CaseError(f"has more than the limit of {MAX_ROWS:,} rows; split it", source="DataFrame")
    if reset and not set(frame.index.names) & set(frame.columns):
        frame = frame.reset_index()
    cells = frame.astype(object).where(frame.notna(), None)
    headers = [str(column) for column in frame.columns]
    return Grid("DataFrame", headers, lambda: enumerate(map(list, cells.itertuples(index=False, name=None)), 1))


class Table:
    """A grid whose headers are settled, and which makes a `Row` of any of its rows."""

    def __init__(self, grid: Grid, reading: Reading) -> None:
        self.grid, self._under, self._of_loads = grid, reading.under, reading.of_loads
        self.unit_row = unit_row = row_of_units(grid)
        self.headers = tuple(read_headers(grid.headers, unit_row, reading))
        self.body = Body(grid, self.headers, unit_row, reading.of_loads)
        self.headers = tuple(settled(list(self.headers), self.body, lambda cells: self._plain(cells, 0)[0], reading))
        self.ragged = all(len(cells) > len(self.headers) for _, cells in self.body)  # every line ends in a delimiter
        self.conditional = [place for place, header in enumerate(self.headers) if depends_on_its_row(header)]
        keys = [header.key for header in self.headers]
        self.strengths = [
            place for place, key in enumerate(keys) if key.endswith(".strength") and "design.code" in keys
        ]
        unused = [
            header.text or f"column {cell_name(place, 0)}, which has no header"
            for place, header in enumerate(self.headers)
            if header.way is None and not header.role and (header.text or place in self.body.filled)
        ]
        carried = [one.text for one in self.headers if one.text and (one.way is None or depends_on_its_row(one))]
        self.origin = Origin(
            grid.source, tuple(grid.headers), tuple(unused), tuple(carried), self.body.count, self.body.ascii
        )
        self.notes = (*grid.notes, *self.body.notes)
        if read := [f"'{header.text}' as {header.key}" for header in self.headers if header.symbol]:
            self.notes += (remark(f"Read {', '.join(read)}."),)

    def _plain(self, cells: list[Any], number: int) -> tuple[dict[str, Any], CaseError | None]:
        """What the cells say that do not depend on the rest of their row, and the first error among them."""
        data: dict[str, Any] = {}
        first_error = None
        for place, (header, cell) in enumerate(zip(self.headers, cells, strict=False)):
            is_name = header.way == ("name",)
            if (
                header.way is not None
                and not (is_blank if is_name else is_empty)(cell)
                and not depends_on_its_row(header)
            ):
                data, error = self._with_cell(data, place, cell, number)
                first_error = first_error or error
        return data, first_error

    def _with_cell(
        self, data: dict[str, Any], place: int, cell: Any, number: int
    ) -> tuple[dict[str, Any], CaseError | None]:
        header = self.headers[place]
        if header.way == () and str(cell).strip() == "0":
            return data, None
        try:
            value = cell_value(header, cell, self.grid.decimal_comma)
        except CaseError as error:
            return data, CaseError(error.problem, f"{header.text}, cell {cell_name(place, number)}")
        return dotted_keys.with_value(data, header.way or ("section", "layers"), value), None

    def row(self, number: int, cells: list[Any]) -> Row:
        source, width = f"{self.grid.source}, row {number}", len(self.headers)
        plain, error = self._plain(cells, number)
        if len(cells) > width and not (self.ragged and all(map(is_blank, cells[width:]))):
            error = CaseError(
                f"has {len(cells)} cells under {width} headers; a comma in a number like 1,200 splits its cell"
            )
        cells, data = cells + [None] * (width - len(cells)), plain
        carried = [place for place, header in enumerate(self.headers) if header.way is None and header.text]
        restated = []
        for place in self.conditional:
            if use_of(self.headers[place], cells[place], plain, self.grid.decimal_comma, self._under) == "adds":
                data, problem = self._with_cell(data, place, cells[place], number)
                error = error or problem
                if self.headers[place].key.startswith("load.lateral") and not problem:
                    data = self._as_a_force_at_the_top(data, self.headers[place])
            elif not is_empty(cells[place]):
                carried.append(place)
                restated.append(self.headers[place].key)
        for place in self.strengths:
            if not (error or is_empty(cells[place])):
                error = strength_refusal(self.headers[place], data.get("design", {}).get("code"))
        extra = {self.headers[p].text: cells[p].strip() if isinstance(cells[p], str) else cells[p] for p in carried}
        notes = self.notes
        try:
            if SHORTHAND in data:
                data, more = written_out(data, self.headers, self.grid.decimal_comma)
                data, assumed = (data, []) if self._of_loads else with_a_support(data, self.headers)
                notes += (*more, *assumed)
            data = self._with_bars(data)
        except CaseError as problem:
            error = error or problem
        name = str(data.get("name", f"{Path(self.grid.source).stem}-row-{number}"))
        if number in self.body.without_loads:
            error = CaseError("has a name but no load under the headers; fill in its cells, or remove the row")
        error, ending = error and error.at(source), tuple(key for key in restated if key in RESTATED_KEYS)
        return Row(name, source, data, extra, notes, error, self.headers, self.origin, number, restated=ending)

    def _as_a_force_at_the_top(self, data: dict[str, Any], header: Header) -> dict[str, Any]:
        """What H_Ed is, unless the row gives it a shape. One of 0 is no load, unless it has to replace another."""
        assert header.way
        lateral = data["load"]["lateral"]
        own = lateral[0] if isinstance(lateral, list) else lateral
        if "shape" in own:
            return data
        replaces = any(key.startswith("load.lateral") for key in self._under)
        if own is lateral and not replaces and not units.convert(own["force"], units.FORCE):
            return dict(dotted_keys.with_value(data, ("load", "lateral"), None))
        return dict(dotted_keys.with_value(data, (*header.way[:-1], "shape"), "tip"))

    def _with_bars(self, data: dict[str, Any]) -> dict[str, Any]:
        """The layers join the groups of bars. A count of 0, as a schedule of mixed shapes has, is no group."""
        if "section" not in data:
            return data
        section = dict(data["section"])
        layers = section.pop("layers", [])
        groups = [group for group in section.pop("bars", []) if group.get("count") != 0]
        plain_circle = any(header.key == "section.bars[0].count" and "." not in header.text for header in self.headers)
        if (
            normal_key(section.get("shape")) == "rectangle"
            and plain_circle
            and groups
            and {"cover", "radius"} & set(groups[0])
            and "around" not in groups[0]
        ):
            problem = (
                "would put the bars of a rectangle on a circle; write outer under 'around', "
                "or give them under 'layers', like 4x25@245 4x25@-245"
            )
            raise CaseError(problem, "bar_count")
        if any(isinstance(layer["diameter"], float) and layer["diameter"] < _THINNEST_BAR for layer in layers):
            raise CaseError("has bars under 2.5 mm; if inches were meant, write the header as 'layers (in)'", "layers")
        return data | {"section": section | ({"bars": groups + layers} if groups or layers else {})}
