"""Which rows of a table describe a column, and which hold units, totals, remarks or the header again."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest
from typing import Any

from cases import units
from cases.errors import CaseError
from cases.fields import normal_key
from cases.files.cells import cell_value, is_empty
from cases.files.headers import SHORTHAND, Header, count_known
from cases.files.spreadsheet import Grid, Uncomputed
from cases.notes import Note, remark, warning
from cases.sections.shapes import SHAPES

_TOTAL = re.compile(
    r"\W*(grand |sub.?)?(totals?|sum|summe|summa|gesamt|toplam|average|mean|max|min|maximum|minimum|count|envelope"
    r"|\u03a3|\u2211|итого|всего|сумма)(?!\w)",
    re.IGNORECASE,
)
_SENTENCE = re.compile(r"(?:.*?[^\W\d]{2,}\W+){2}.*[^\W\d]{2}", re.DOTALL)  # three words or more
_SIZE = re.compile(r"\d\D{0,4}[x\u00d7]\s*\d|[Ø⌀D]\s*\d", re.IGNORECASE)
_MAX_SUMS = 50  # unlabelled rows that are tried as totals; each costs a pass over the table
_MAX_ROWS_NAMED = 10


def units_in(cells: Sequence[Any]) -> list[str] | None:
    """The unit under each header, if this is a row of units: it has some, and no numbers."""
    texts = ["" if is_empty(cell) else str(cell).strip().strip("()[]{} ") for cell in cells]
    if any(re.match(r"[-+]?[.,]?\d", text) for text in texts) or any(isinstance(cell, Uncomputed) for cell in cells):
        return None
    found = [text for text in texts if units.dimension_named(units.as_weight(text))]
    # One unit among words is more likely a remark.
    return texts if len(found) >= 2 or (found and 2 * len(found) >= sum(map(bool, texts)) - 1) else None


def row_of_units(grid: Grid) -> list[str]:
    """The units of a row just below the header, or just above it. They are empty if there is none."""
    for cells in (*(cells for _, cells in islice(grid.rows(), 2)), grid.above):
        if found := units_in(cells):
            return ["" if unit == "-" else unit for unit, _ in zip_longest(found, grid.headers, fillvalue="")]
    return [""] * len(grid.headers)


class Body:
    """The rows that describe a column. Raises for a table in which the headers or the units change halfway."""

    def __init__(self, grid: Grid, headers: Sequence[Header], unit_row: list[str], of_loads: bool = False) -> None:
        self._of_loads = of_loads
        self.without_loads: set[int] = set()  # rows of a table of loads that have a name alone
        self.grid, self._headers, self._units = grid, headers, unit_row
        self._shapes = [
            place for place, header in enumerate(headers) if header.key.endswith(("section.shape", f"{SHORTHAND}.size"))
        ]
        self._sums_tried = 0
        self._left_out: set[int] = set()
        self._skipped: list[int] = []  # those that the user is told of
        self.filled: set[int] = set()  # the places without a header that hold something
        unheaded = [place for place, header in enumerate(headers) if not header.text]
        self.count, self.ascii = 0, "".join([grid.source, *grid.headers]).isascii()
        for number, cells in grid.rows():
            if (of_loads or not self._has_shape(cells)) and self._leaves_out(number, cells):
                self._left_out.add(number)
                continue
            self.count += 1
            self.ascii = self.ascii and "".join(map(str, cells)).isascii()
            self.filled.update(place for place in unheaded if place < len(cells) and not is_empty(cells[place]))
        if not self.count:
            raise CaseError(f"has a header but no rows; add one for each {'combination' if of_loads else 'column'}")

    def __iter__(self) -> Iterator[tuple[int, list[Any]]]:
        return ((number, cells) for number, cells in self.grid.rows() if number not in self._left_out)

    @property
    def notes(self) -> list[Note]:
        if not self._skipped:
            return []
        numbers = ", ".join(map(str, self._skipped[:_MAX_ROWS_NAMED]))
        if len(self._skipped) > _MAX_ROWS_NAMED:
            numbers += f" and {len(self._skipped) - _MAX_ROWS_NAMED} more"
        if self._of_loads:
            return [warning(f"these rows of the table of loads state no load, and were skipped: {numbers}.")]
        rows = f"Rows {numbers} describe" if self._skipped[1:] else f"Row {numbers} describes"
        return [remark(f"{rows} no column, and {'were' if self._skipped[1:] else 'was'} skipped.")]

    def _has_shape(self, cells: list[Any]) -> bool:
        found = (cells[place] for place in self._shapes if place < len(cells))
        return any(normal_key(cell) in SHAPES or _SIZE.search(str(cell)[:50]) for cell in found)

    def _leaves_out(self, number: int, cells: list[Any]) -> bool:
        numbers = self._numbers(cells)
        if not numbers and self._repeats_the_head(number, cells):
            return True
        skipped = (
            self._is_a_remark(number, cells, numbers) if self._of_loads else self._is_no_column(number, cells, numbers)
        )
        if skipped:
            self._skipped.append(number)
        return skipped

    def _is_a_remark(self, number: int, cells: list[Any], numbers: dict[int, Any]) -> bool:
        """No row of loads is a total, and one that cannot be read stays: it might be the one that governs."""
        if numbers:
            return False
        if self._states_a_key(cells):
            if not (self.count or self._is_named(cells) or re.search(r"\d", "".join(map(str, cells)))):
                raise CaseError(f"row {number} seems to give units that are not known; write them like kN and kNm")
            return False
        text = " ".join(str(cell) for cell in cells if not is_empty(cell))
        if not re.search(r"\d", text) or (
            _SENTENCE.match(text[:200]) and not re.search(r"[;,\t|]-?\d|\d\s+-?\d", text)
        ):
            return True
        self.without_loads.add(number)
        return False

    def _is_no_column(self, number: int, cells: list[Any], numbers: dict[int, Any]) -> bool:
        """A row without a shape is a remark or a total, unless it has numbers and a name of its own."""
        if not numbers:
            return bool(self._shapes) or not self._states_a_key(cells)
        labels = [(found, cell) for cell in cells if isinstance(cell, str) and (found := _TOTAL.match(cell))]
        if self._shapes and any(not re.search(r"\w", cell[found.end() :]) for found, cell in labels):
            return True
        return bool(labels or (self._shapes and not self._is_named(cells))) and self._adds_up(number, numbers)

    def _is_named(self, cells: list[Any]) -> bool:
        return any(
            (one.key == "name" or one.role) and not is_empty(cell)
            for one, cell in zip(self._headers, cells, strict=False)
        )

    def _states_a_key(self, cells: list[Any]) -> bool:
        pairs = zip(self._headers, cells, strict=False)
        return any(header.key not in ("", "name") and not is_empty(cell) for header, cell in pairs)

    def _repeats_the_head(self, number: int, cells: list[Any]) -> bool:
        texts = ["" if cell is None else str(cell).strip() for cell in cells]
        if found := units_in(cells):
            same, what = all(a in (b, "-") for a, b in zip(found, self._units, strict=False)), "units"
        elif count_known(cells) > max(2, count_known(self.grid.headers) / 2):
            same, what = all(a == b for a, b in zip_longest(texts, self.grid.headers, fillvalue="")), "headers"
        else:
            return False
        if not same:
            raise CaseError(f"row {number} gives other {what}; put the rows below it in a file or a sheet of their own")
        return True

    def _numbers(self, cells: list[Any]) -> dict[int, Any]:
        """By their place, the cells that hold a quantity under a header that takes one."""
        found = {}
        for place, (header, cell) in enumerate(zip(self._headers, cells, strict=False)):
            if header.check and not is_empty(cell):
                try:
                    value = cell_value(header, cell, self.grid.decimal_comma)
                    found[place] = units.split_quantity(value)[0] if isinstance(value, str) else value
                except CaseError:
                    if isinstance(cell, Uncomputed) or re.fullmatch(r"[-+]?[\d.,' ]+", str(cell).strip()):
                        found[place] = None
            elif (header.symbol or header.fault) and re.fullmatch(r"[-+]?\d[\d.,]*", str(cell).strip()):
                found[place] = None  # the header is in doubt, and will be refused with the cure
        return {place: value for place, value in found.items() if not hasattr(value, "isoformat")}  # no dates

    def _adds_up(self, number: int, numbers: dict[int, Any]) -> bool:
        """Whether each number is the sum of those above it, of which there are several."""
        self._sums_tried += 1
        if self._sums_tried > _MAX_SUMS or not all(isinstance(value, int | float) for value in numbers.values()):
            return False
        sums, count = dict.fromkeys(numbers, 0.0), 0
        for above, cells in self:
            if above == number:
                break
            count += 1
            for place, value in self._numbers(cells).items():
                if place in sums and isinstance(value, int | float):
                    sums[place] += value
        return count > 1 and all(abs(sums[place] - value) <= 1e-3 * abs(value) for place, value in numbers.items())
