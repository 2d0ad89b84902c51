"""Columns under a table of loads: one column under all its rows, or each column of a schedule under its own."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, overload

from cases.case import Case
from cases.errors import CaseError, shown
from cases.fields import choose, normal_key
from cases.files.cells import label
from cases.files.columns import Reading
from cases.files.forces.layouts import LAYOUTS
from cases.files.forces.table import ForceTable
from cases.files.load_tables import CombinationTable, open_loads
from cases.files.members import Member, listed
from cases.files.overlay import overlaid
from cases.files.rows import Origin, Row, require_named_headers
from cases.files.sources import read_rows
from cases.notes import remark, warning
from cases.schema.assemble import stated_keys
from cases.schema.reference import with_anchored_curve

# The headers for a row's name.
NAMES = ("combination", "combo", "load_combination", "load_case", "case", "lc", "comb", "output_case", "outputcase")
_STOREYS = ("story", "storey", "level", "floor")
_ONE_REFERENCE = remark(
    "The column's one reference stands beside each combination, though the capacity depends on the loads. A header "
    "reference_capacity in the table of loads gives each its own.",
    "reference.capacity",
)
Chains = list[list[Member[Any]]]  # the members of a column, each as its elements


class Combinations(Sequence[Row]):
    """The rows of one column. Each is made when it is asked for, and is not kept."""

    def __init__(self, entries: Sequence[Any], make: Callable[[Any], Row]) -> None:
        self._entries, self._make = entries, make

    def __len__(self) -> int:
        return len(self._entries)

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> "Combinations": ...
    def __getitem__(self, index: int | slice) -> "Row | Combinations":
        if isinstance(index, slice):
            return Combinations(self._entries[index], self._make)
        return self._make(self._entries[index])


@dataclass(frozen=True)
class LoadedColumn:
    """One column, and its data under each of its loads. A row that could not be read has an `error`."""

    name: str
    base: Row  # the column by itself
    combinations: Sequence[Row]


@dataclass(frozen=True)
class LoadedColumns:
    """The columns of a schedule, in its order. They are made as they are asked for."""

    columns: Iterator[LoadedColumn]
    count: int
    rows: int  # how many combinations they have together
    is_schedule: bool
    origins: list[Origin]
    notes: tuple[str, ...]  # of the whole table of loads, which the rows do not repeat


def read_combinations(source: Any, loads: Any, reading: Reading) -> list[Row]:
    """For each combination of the table `loads`, the case of `source` with that load in place of its own."""
    if len(list(islice(_columns([source], _for_columns(reading, [source], loads)), 2))) > 1:
        where = os.fspath(source) if isinstance(source, str | os.PathLike) else ""
        raise CaseError("checks one column, and this table has several; give one", "--loads", where)
    loaded = read_loaded_columns([source], loads, reading)
    return [replace(row, notes=(*loaded.notes, *row.notes)) for row in next(loaded.columns).combinations]


def read_loaded_columns(sources: Any, loads: Any, reading: Reading) -> LoadedColumns:
    """Each column of `sources` under its rows of the table `loads`.

    `sources` is a case, a table or a DataFrame, or a list of those. Raises `CaseError` for a fault of a whole table.
    """
    single = isinstance(sources, str | os.PathLike | Mapping | Case) or hasattr(sources, "itertuples")
    sources = [sources] if single else list(sources)
    of_columns = _for_columns(reading, sources, loads)
    count, origins, keys = _survey(sources, of_columns)
    is_schedule = count > 1
    by_member = is_schedule or reading.member is not None
    layout = reading.layout and choose(reading.layout, LAYOUTS, "--from")
    of_loads = replace(reading, names=NAMES, layout=layout, under=keys, by_member=by_member, command=of_columns.command)
    table = open_loads(loads, of_loads)
    require_named_headers(reading, [*origins, table.origin])
    if by_member and not table.has_members:
        problem = "does not say which column each row is for; add a header 'member', or name it with"
        raise CaseError(f'{problem} --map "HEADER=member"', source=table.origin.source)

    plan = _Plan(table, reading.member, is_schedule)
    for base in _columns(sources, of_columns):
        plan.add(base)
    plan.finish()
    origin = _joined(table.origin, origins)

    def columns() -> Iterator[LoadedColumn]:
        for place, base in enumerate(_columns(sources, of_columns)):
            if place in plan.columns:
                name, entries = plan.columns[place]
                yield _loaded(
                    replace(base, name=name, column=name) if is_schedule else base, name, entries, table, origin
                )

    rows = sum(len(entries) for _, entries in plan.columns.values())
    return LoadedColumns(columns(), len(plan.columns), rows, is_schedule, [*origins, table.origin], tuple(plan.notes))


def _for_columns(reading: Reading, sources: Sequence[Any], loads: Any) -> Reading:
    """Where one workbook holds both tables, `--sheet` picks the loads."""
    same_file = _word_for(loads) and any(_word_for(source) == _word_for(loads) for source in sources)
    command = (*map(_word_for, sources), "--loads", _word_for(loads))
    return replace(
        reading, by_member=True, sheet=None if same_file else reading.sheet, command=command if all(command) else ()
    )


def _word_for(source: Any) -> str:
    return os.fspath(source) if isinstance(source, str | os.PathLike) else ""


def _columns(sources: Sequence[Any], reading: Reading) -> Iterator[Row]:
    for source in sources:
        yield from read_rows(source, reading)


def _survey(sources: Sequence[Any], reading: Reading) -> tuple[int, list[Origin], frozenset[str]]:
    """How many columns there are, their tables, and all the keys that they state."""
    origins: dict[Origin, None] = {}
    count, keys, error = 0, set[str](), None
    for base in _columns(sources, reading):
        if base.error and not base.origin:
            raise base.error
        count, error = count + 1, base.error
        keys.update(stated_keys(base.data))
        if base.origin:
            origins[base.origin] = None
    if not count:
        raise CaseError("needs a column to check; give a case or a schedule", "--loads")
    if count == 1 and error:
        raise error
    return count, list(origins), frozenset(keys)


def _joined(of_loads: Origin, of_columns: Sequence[Origin]) -> Origin:
    origins = [*of_columns, of_loads]
    return replace(
        of_loads,
        unused_headers=tuple(dict.fromkeys(text for one in origins for text in one.unused_headers)),
        carried=tuple(dict.fromkeys(text for one in origins for text in one.carried)),
        ascii=all(one.ascii for one in origins),
    )


def _loaded(base: Row, name: str, entries: Sequence[Any], table: Any, origin: Origin) -> LoadedColumn:
    of_the_column = with_anchored_curve(base.data, base.source)  # each file's curves are found from its own folder

    def make(entry: Any) -> Row:
        row: Row = entry if isinstance(entry, Row) else table.row(entry)
        data, notes = overlaid(of_the_column, replace(row, data=with_anchored_curve(row.data, row.source)))
        if "reference" in base.data and "reference" not in row.data:
            notes = [*notes, _ONE_REFERENCE]
        return replace(
            row,
            source=f"{base.source or base.name} under {row.source}",
            data=data,
            extra=base.extra | row.extra if base.column else row.extra,
            notes=(*base.notes, *row.notes, *notes),
            error=base.error or row.error,
            headers=(*row.headers, *base.headers),
            origin=origin,
            column=base.column,
        )

    return LoadedColumn(name, base, Combinations(entries, make))


class _Plan:
    """Which rows each column has. A row that might be any column's is an error in all of them."""

    def __init__(self, table: CombinationTable | ForceTable, picked: str | None, is_schedule: bool) -> None:
        self._table: Any = table
        self._picked, self._is_schedule, self._count = picked, is_schedule, 0
        self._wanted: dict[int, str] = {}  # by each column's place, the name of its member
        self.columns: dict[int, tuple[str, list[Any]]] = {}  # by each column's place, its name and its entries
        self.notes: list[str] = []

    def add(self, base: Row) -> None:
        place, self._count = self._count, self._count + 1
        name, wanted = self._names(base)
        if not self._is_schedule:
            wanted, chains = self._of_one_column(wanted)
        elif self._picked is not None and self._picked.casefold() not in (name.casefold(), wanted.casefold()):
            return
        else:
            try:
                chains = self._table.members.of(wanted)
            except CaseError as error:
                self.columns[place] = name, [self._refused(wanted, error.problem, 0)]
                return
        for chain in chains:
            for member in chain:
                member.used = True
        self._wanted[place] = wanted
        entries = self._table.entries(chains, replace(base, column=name if self._is_schedule else "")) if chains else []
        self.columns[place] = name, entries

    def _names(self, base: Row) -> tuple[str, str]:
        """The column's name, and that of its member in the table of loads."""
        own = {header.text: header.role for header in base.headers}
        member = " ".join(label(cell) for text, cell in base.extra.items() if own.get(text) == "member").strip()
        if (
            self._is_schedule
            and base.origin
            and not any(one.role == "member" or one.key == "name" for one in base.headers)
        ):
            problem = "does not name its columns; add a header 'member' or 'name', or name it with"
            raise CaseError(f'{problem} --map "HEADER=member"', source=base.origin.source)
        wanted = member or base.name
        name = base.name if "name" in base.data else wanted
        storey = next((label(cell) for text, cell in base.extra.items() if normal_key(text) in _STOREYS), "")
        if storey and self._table.members.has(f"{storey}/{wanted}"):
            return f"{storey}/{name}" if name == wanted else name, f"{storey}/{wanted}"
        return name, wanted

    def _of_one_column(self, own: str) -> tuple[str, Chains]:
        members, source = self._table.members, self._table.origin.source
        named = [member for member in members if member.readable]
        cure = f"use one of: {listed(member.name for member in named)}"
        if self._picked is not None:
            try:
                chains = members.of(self._picked)
            except CaseError as error:
                raise error.under("--member").at(source) from None
            if not chains:
                raise CaseError(f"the table has no member {shown(self._picked)}; {cure}", "--member", source)
            return self._picked, chains
        if isinstance(self._table, CombinationTable):
            if len(named) > 1:
                names = listed(member.name for member in named)
                self.notes.append(
                    warning(f"the column is checked under the rows of all of {names}; --member picks one.")
                )
            return "", [[member] for member in members]
        if len(named) <= 1:
            return "", [[member] for member in named or members]
        if chains := members.of(own):
            return own, chains
        problem = f"has the forces of {len(named)} members; give a schedule of columns, or pick one with --member"
        raise CaseError(f"{problem}, and {cure}", source=source)

    def finish(self) -> None:
        """Adds the rows that no column has taken, and the notes."""
        members = self._table.members
        if not self.columns:
            raise CaseError(f"the schedule has no column {shown(self._picked)}; check the name", "--member")
        if self._is_schedule and self._picked is None and not any(member.used for member in members):
            names = listed(member.name for member in members)
            problem = f"has none of the schedule's columns; name them under 'member' as it does: {names}"
            raise CaseError(problem, source=self._table.origin.source)
        for place, wanted in self._wanted.items():
            for member in members.like(wanted) if wanted and self._picked is None else ():
                problem = f"the member {shown(member.name)} is nearly this column's {shown(wanted)}; write both alike"
                self.columns[place][1].append(self._refused(member.name, problem, member.number))
        if without := [name for name, entries in self.columns.values() if not entries and self._is_schedule]:
            self.notes.append(warning(f"the table of loads has no rows for these columns: {listed(without)}."))
        if strays := sorted([*members.strays, *(one.number for one in members if not (one.used or one.readable))]):
            problem = "cannot be read or names no member, so it may be a load of this column; correct it or remove it"
            more = f". So too for the rows {listed(strays[1:])}" if strays[1:] else ""
            for _, entries in self.columns.values():
                entries.append(self._refused(f"row {strays[0]}", problem + more, strays[0]))
        if self._picked is None and (spare := [one.name for one in members if one.readable and not one.used]):
            self.notes.append(
                warning(f"these members have forces but no column, and are not checked: {listed(spare)}.")
            )
        self.notes[:0] = self._table.notes()

    def _refused(self, name: str, problem: str, number: int) -> Row:
        source = self._table.origin.source + (f", row {number}" if number else "")
        return Row(name, source, error=CaseError(problem, source=source), number=number)
