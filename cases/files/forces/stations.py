"""The rows of a table of forces, sorted by member and combination. No row is lost: a bad one stays as an error."""

import math
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from cases import units
from cases.errors import CaseError, shown
from cases.files.advice import with_command
from cases.files.body import units_in
from cases.files.cells import is_empty, label, plain_number, require_computed
from cases.files.columns import Reading
from cases.files.forces.layouts import ADDRESS_WORDS, layout_of
from cases.files.forces.roles import DIMENSIONS, FORCES, KEY_OF_ROLE, Roles, factor_of, texts_of_units
from cases.files.members import Member, Members
from cases.files.spreadsheet import Grid, cell_name, is_blank

_PLACES = {
    "bottom": 0.0,
    "base": 0.0,
    "top": 1.0,
    "i": 0.0,
    "start": 0.0,
    "j": 1.0,
    "end": 1.0,
    "mid": 0.5,
    "middle": 0.5,
}
_PART = re.compile(r"([a-z]+)\s*(?:\[\s*(\w+)\s*\])?|(\d+)\s*/\s*([1-9]\d*)")
_SIDES = {"max": "max", "min": "min", "+": "max", "-": "min", "all": "all"}
_LOAD_CASE = re.compile("lin(static|modal|respspec|modhist)|load case|linear static")
_ROWS_SAMPLED = 2000  # for the decimal mark


class Station(NamedTuple):
    """The forces at one place along a member, in kN and kNm. Compression is positive."""

    place: float | None  # in mm if the table's stations have a unit, and else only for their order
    node: str
    axial: float
    major: float
    minor: float


@dataclass(slots=True)
class Combination:
    """The rows of one member under one combination."""

    number: int  # of the first in the table
    source: str
    extra: dict[str, Any]
    stations: list[Station] = field(default_factory=list)
    sides: tuple[str, ...] = ()  # of an envelope
    top_is_known: bool = False
    settings: tuple[tuple[str, float], ...] = ()  # further keys, like concrete.creep
    error: CaseError | None = None


@dataclass
class Forces:
    """All that the table holds."""

    members: Members[dict[str, Combination]] = field(default_factory=lambda: Members(dict))
    described: dict[str, dict[str, Any]] = field(default_factory=dict)  # the analysis model's sizes, by member
    largest: dict[str, tuple[float, str]] = field(default_factory=dict)  # shear and torsion, each with its place
    load_cases: dict[str, None] = field(default_factory=dict)  # those that the table says are no combinations
    count: int = 0
    ascii: bool = True


class StationReader:
    """Adds the rows of one sheet to `forces`."""

    def __init__(self, grid: Grid, roles: Roles, reading: Reading, forces: Forces, name: str) -> None:
        """`name` is that of the combination, if no column has it."""
        self._grid, self._roles, self._forces, self._name, self._reading = grid, roles, forces, name, reading
        names = {role.name for role in roles.columns}
        self._at = {name: roles.places(name) for name in names}
        self._factors = [_factor(role.unit, role.name) for role in roles.columns]
        self._carried = [place for place in self._at.get("", ()) if roles.columns[place].text]
        self._mark = self._decimal_mark()
        self._order = self._order_of_the_address()
        self._above = ("", "")  # the member and the combination of the row above
        self._previous: Combination | None = None
        self._parts_named: tuple[bool, ...] = ()  # which of the member, the storey and the alias the first row has
        self._require_units()

    def read(self, source: str, offset: int) -> int:
        """Returns the number of the last row. `offset` is added to those numbers, to keep sheets in their order."""
        number, width = 0, len(self._grid.headers)
        for number, cells in self._grid.rows():
            if not self._is_a_heading(number, cells):
                self._forces.count += 1
                self._forces.ascii = self._forces.ascii and "".join(map(str, cells)).isascii()
                if len(cells) <= max(self._at["axial"]) or not all(map(is_blank, cells[width:])):
                    # Its cells are out of place, so its names cannot be trusted, nor be handed down.
                    self._forces.members.strays.append(number)
                    self._above = ("", "")
                else:
                    self._add(number, cells + [None] * (width - len(cells)), source, offset)
        return number

    def _is_a_heading(self, number: int, cells: list[Any]) -> bool:
        """Whether a row is a title, or has the headers or the units. Raises if those are not the first ones."""
        for place in self._at["axial"]:
            if place < len(cells) and re.search(r"\d", str(cells[place])):
                return False
        texts = [label(cell) for cell in cells]
        filled = [text for text in texts if text]
        if filled == [" ".join(text.split()) for text in self._grid.headers if text]:
            return True
        if any(self._roles.unit_row) and _trimmed(texts_of_units(cells), "") == _trimmed(self._roles.unit_row, "-"):
            return True
        if layout_of(texts) or units_in(cells):
            if self._forces.count or not any(self._roles.unit_row):
                raise CaseError(
                    f"row {number} gives other headers or units; put the rows below it in a file of their own"
                )
            return True
        return len(filled) <= 1 and not re.search(r"\d[.,;\s]+-?\d|^\W*\w*\d\w*$", "".join(filled))

    def _add(self, number: int, cells: list[Any], source: str, offset: int) -> None:
        name, node, combination, side = self._names(cells)
        storey, alias = self._text("storey", cells), self._text("alias", cells)
        # With a part of its name missing, the row would make a member of its own.
        parts = bool(name), bool(storey), bool(alias)
        self._parts_named = self._parts_named or (parts if name or alias else ())
        if parts != self._parts_named and {"member", "alias", "address"} & self._at.keys():
            self._forces.members.strays.append(number)
            return
        member = self._forces.members.named(name, number, storey, alias)
        if combination not in member.rows:
            extra = {self._roles.columns[place].text: _kept(cells[place]) for place in self._carried}
            member.rows[sys.intern(combination)] = Combination(offset + number, f"{source}, row {number}", extra)
        rows, previous = member.rows[combination], self._previous
        self._previous = rows
        try:
            if self._roles.layout.end_forces and len(rows.stations) % 2 and rows is not previous:
                raise CaseError("does not follow the row of its start node; export the table unsorted")
            if not combination:
                raise CaseError("names no combination; fill in its cell")
            self._add_station(rows, number, cells, node)
        except CaseError as error:
            rows.error = rows.error or error.at(f"{source}, row {number}")
            return
        member.readable = True
        if side and side not in rows.sides:
            rows.sides += (side,)
        self._note_the_rest(member, combination, cells)

    def _names(self, cells: list[Any]) -> tuple[str, str, str, str]:
        """The member, the node, the combination, and its side if it is an envelope."""
        name, node, combination = (self._text(role, cells) for role in ("member", "node", "combination"))
        if "address" in self._at:
            parts = [part.strip() for part in self._text("address", cells).split("/", 2)]
            name, node, combination = (parts[place] for place in self._order) if len(parts) == 3 else ("", "", "")
        elif "combination" not in self._at:
            combination = self._name
        if self._roles.layout.names_once:
            name, combination = self._above = name or self._above[0], combination or self._above[1]
        step = self._text("step", cells).lower()
        ending = self._roles.layout.envelope
        if ending and (found := re.search(f"{ending}$", combination, re.IGNORECASE)):
            combination, step = combination[: found.start()], found[1].lower()
        # Steps like "Max P" and "Min M3" hold forces that do act together.
        if step not in _SIDES and step.startswith(("max", "min")):
            combination = f"{combination} {self._text('step', cells)}"
        return name, node, combination, _SIDES.get(step, "")

    def _add_station(self, rows: Combination, number: int, cells: list[Any], node: str) -> None:
        axial, major, minor = (
            self._value(self._at[role][0], cells, number) if role in self._at else 0.0 for role in FORCES
        )
        place = None
        if "station" in self._at:
            text = self._text("station", cells).lower()
            part = _PART.fullmatch(text)
            if part and part[3]:
                place = int(part[3]) / int(part[4])
            elif part and part[1] in _PLACES:
                place, node = _PLACES[part[1]], part[2] or ""
                rows.top_is_known = rows.top_is_known or part[1] == "top"
            else:
                place = self._value(self._at["station"][0], cells, number)
        for role in ("creep", "sustained"):
            if self._text(role, cells):
                key, value = KEY_OF_ROLE[role], self._value(self._at[role][0], cells, number)
                rows.settings = tuple(
                    (dict(rows.settings) | {key: max(value, dict(rows.settings).get(key, value))}).items()
                )
        rows.stations.append(Station(place, sys.intern(node), axial, major, minor))

    def _note_the_rest(self, member: Member[Any], combination: str, cells: list[Any]) -> None:
        """What plays no part in the check, so that a cell that cannot be read does no harm."""
        forces = self._forces
        for role in ("shear", "torsion"):
            for place in self._at.get(role, ()):
                size = abs(self._value_if_any(place, cells) or 0.0)
                if size > forces.largest.get(role, (0.0, ""))[0]:
                    forces.largest[role] = size, f"{member.name}, {combination}".strip(", ")
        if _LOAD_CASE.fullmatch(self._text("kind", cells).lower()):
            forces.load_cases[combination] = None
        if member.name not in forces.described:
            sizes = {
                role: self._value_if_any(self._at[role][0], cells)
                for role in ("length", "width", "depth")
                if role in self._at
            }
            forces.described[member.name] = sizes | {"material": self._text("material", cells)}

    def _text(self, role: str, cells: list[Any]) -> str:
        return " ".join(filter(None, [label(cells[place]) for place in self._at.get(role, ())]))

    def _value_if_any(self, place: int, cells: list[Any]) -> float | None:
        try:
            value = self._value(place, cells, 0)
        except CaseError:
            return None
        return None if math.isnan(value) else value

    def _value(self, place: int, cells: list[Any], number: int) -> float:
        role, cell = self._roles.columns[place], cells[place]
        try:
            if is_empty(cell):
                raise CaseError("is empty; fill in its cell, with 0 if there is no force")
            require_computed(cell)
            value, unit = self._number(cell)
            return role.sign * value * (factor_of(unit, role.name) if unit else self._factors[place]) + 0.0
        except CaseError as error:
            raise CaseError(error.problem, f"{' '.join(role.text.split())}, cell {cell_name(place, number)}") from None

    def _number(self, cell: Any) -> tuple[float, str]:
        if not isinstance(cell, str):
            return units.convert(cell, units.RATIO), ""
        text = cell.strip().rstrip("<>")  # Robot marks the extremes of an envelope
        if self._mark and re.fullmatch(rf"-?\d{{1,15}}([{self._mark}]\d*)?", text):
            return float(text.replace(",", ".")), ""
        value, unit = units.split_quantity(plain_number(text, self._grid.decimal_comma))
        return units.convert(value, units.RATIO), unit

    def _decimal_mark(self) -> str:
        """That of the forces, if they show one alone. It settles numbers like 12,345, which programs often write."""
        places, marks = self._roles.places(*DIMENSIONS), set()
        for _, cells in islice(self._grid.rows(), _ROWS_SAMPLED):
            for place in places:
                text = cells[place] if place < len(cells) else None
                if isinstance(text, str) and not re.fullmatch(r"-?[1-9]\d{0,2}([.,]\d{3})+", text.strip()):
                    marks.update(re.findall(r"\d([.,])\d+$", text.strip()))
        return marks.pop() if len(marks) == 1 else ""

    def _order_of_the_address(self) -> Sequence[int]:
        role = self._roles.first("address")
        words = [word.strip().lower() for word in role.text.split("/")][:3] if role else []
        order = [
            place
            for pattern in ADDRESS_WORDS.values()
            for place, word in enumerate(words)
            if re.fullmatch(pattern, word)
        ]
        return order if len(order) == 3 else (0, 1, 2)

    def _require_units(self) -> None:
        """A program may be set to any units, so none is assumed."""
        first = next((cells for _, cells in self._grid.rows()), [])
        bare = [
            role
            for role, cell in zip(self._roles.columns, first, strict=False)
            if role.by_layout and role.name in FORCES and not role.unit and not re.search(r"\d \w", str(cell))
        ]
        if bare:
            mapped = {
                role.text: f"{'-' if role.sign < 0 else ''}{KEY_OF_ROLE[role.name]} ({DIMENSIONS[role.name].unit})"
                for role in bare
            }
            problem = f"has no unit for {', '.join(shown(role.text) for role in bare)}; export the units too"
            raise CaseError(with_command(f"{problem}. If they are kN and kNm", self._reading, mapped, []))


def _factor(unit: str, role: str) -> float:
    try:
        return factor_of(unit, role) if role in DIMENSIONS else 1.0
    except CaseError:
        return math.nan  # of a column that is not checked; the others' units have been refused already


def _trimmed(texts: Sequence[str], empty: str) -> list[tuple[int, str]]:
    return [(place, text) for place, text in enumerate(texts) if text not in ("", empty) and text.lower() != "text"]


def _kept(cell: Any) -> Any:
    return sys.intern(str(cell).strip()) if isinstance(cell, str) else cell
