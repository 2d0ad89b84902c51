"""What each column of a table of forces is for, from its program's layout and the user's flags."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, islice, repeat
from typing import Any, NamedTuple

from cases import units
from cases.errors import CaseError, shown
from cases.fields import normal_key
from cases.files import symbols
from cases.files.cells import is_empty, label
from cases.files.columns import Reading
from cases.files.forces.layouts import LAYOUTS, MAPPED, Layout, layout_of
from cases.files.headers import Header, cures, mapped_header, name_and_unit
from cases.files.rows import Table
from cases.files.spreadsheet import Grid

# The keys that a row of a table of forces can give, each with its role.
ROLE_OF_KEY = {
    symbols.AXIAL: "axial",
    symbols.MOMENT: "major",
    symbols.MOMENT_Y: "minor",
    "concrete.creep": "creep",
    symbols.SUSTAINED: "sustained",
    "name": "combination",
}
KEY_OF_ROLE = {role: key for key, role in ROLE_OF_KEY.items()}
FORCES = ("axial", "major", "minor")
DIMENSIONS = {
    **dict.fromkeys(("axial", "shear"), units.FORCE),
    **dict.fromkeys(("major", "minor", "torsion"), units.MOMENT),
    **dict.fromkeys(("station", "length", "width", "depth"), units.LENGTH),
    **dict.fromkeys(("creep", "sustained"), units.RATIO),
}


class Role(NamedTuple):
    """One column of the table."""

    name: str  # empty for one that is carried through
    text: str
    unit: str = ""
    sign: int = 1
    by_layout: bool = False  # and not by a flag or as in any table


@dataclass(frozen=True)
class Roles:
    """All the columns of a table, in their order."""

    layout: Layout
    columns: tuple[Role, ...]
    unit_row: tuple[str, ...] = ()

    def places(self, *names: str) -> list[int]:
        return [place for place, role in enumerate(self.columns) if role.name in names]

    def first(self, name: str) -> Role | None:
        return next((role for role in self.columns if role.name == name), None)


def layout_for(grid: Grid, reading: Reading) -> Layout | None:
    """The layout to read a table of loads by. None for a table with one whole combination in each row."""
    if reading.layout:
        return LAYOUTS[reading.layout]
    layout = layout_of(grid.headers)
    mapped = [header for text in grid.headers if (header := _mapped(text, "", grid, reading))]
    if any(header.role == "station" for header in mapped):
        return layout or MAPPED
    # Whoever maps a header to any other key reads each row as a combination, as in any table.
    return layout if all(header.role or header.key in ROLE_OF_KEY for header in mapped) else None


def _mapped(text: str, unit_below: str, grid: Grid, reading: Reading) -> Header | None:
    choice = reading.choice_for(text, grid.headers)
    if choice is None or choice in reading.ignored:
        return None
    try:
        return mapped_header(text, reading.mapped[choice], unit_below)
    except CaseError:
        if unit_below:
            raise
        return Header(text, role="unknown")  # the reader of the table refuses it, together with its other faults


def roles_by_map(grid: Grid, reading: Reading) -> Roles:
    """Those of a table whose headers are read as in any table."""
    table = Table(grid, reading)
    columns = tuple(_role_of(header) for header in table.headers)
    return _checked(Roles(MAPPED, columns, tuple(table.unit_row)), reading)


def _role_of(header: Header) -> Role:
    if header.role or header.key in ROLE_OF_KEY:
        return Role(header.role or ROLE_OF_KEY[header.key], header.text, header.unit, -1 if header.negated else 1)
    if header.key == symbols.LENGTH:
        return Role("length", header.text, header.unit)
    if header.way is not None:
        problem = f"is {header.key}, which a table of stations cannot give; state it for the column, and add"
        raise CaseError(f'{problem} --ignore "{header.text}"', shown(header.text))
    name, unit = name_and_unit(header.text)
    return Role(symbols.unchecked_force(name), header.text, unit or header.unit)


def roles_by_layout(grid: Grid, layout: Layout, reading: Reading) -> Roles:
    """Those of a program's table. A flag has the last word on its header."""
    known = [layout.role_of(text) for text in grid.headers]
    unit_row = _unit_row(grid, [place for place, (name, _) in enumerate(known) if name in FORCES])
    has_station = any(
        name == "station" and normal_key(text) != "location"
        for (name, _), text in zip(known, grid.headers, strict=True)
    )
    columns = []
    for text, (name, unit), below in zip(grid.headers, known, chain(unit_row, repeat("")), strict=False):
        choice = reading.choice_for(text, grid.headers)
        if choice is not None and choice in reading.ignored:
            columns.append(Role(name if name in ("shear", "torsion") else "", text, unit or below))
        elif choice is not None and name != "address":
            columns.append(_role_by_flag(text, reading.mapped[choice], name, unit, below))
        elif name == "station" and has_station and normal_key(text) == "location":
            columns.append(Role("index", text))
        elif name:
            sign = layout.compression if name == "axial" else 1
            columns.append(Role(name, text, _one_unit(text, name, unit, below), sign, by_layout=True))
        else:
            columns.append(_added_by_the_user(text, below))
    return _checked(Roles(layout, tuple(columns), tuple(unit_row)), reading)


def _role_by_flag(text: str, target: str, own_role: str, unit: str, below: str) -> Role:
    if not name_and_unit(target)[1] and (unit or below) and own_role in FORCES:
        target = f"{target} ({_as_meant(unit or below)})"
    role = _role_of(mapped_header(text, target, below))
    return role._replace(name="node") if role.name == "station" and own_role == "node" else role


def _added_by_the_user(text: str, below: str) -> Role:
    name, unit = name_and_unit(text)
    symbol = symbols.symbol_among_loads(name, unit or below)
    if symbol and symbol.key in ("concrete.creep", symbols.SUSTAINED) and not symbol.doubt:
        return Role(ROLE_OF_KEY[symbol.key], text, unit)
    if (symbol and symbol.key.startswith(("load.", "concrete.creep", symbols.OTHER_LOAD))) or name.lower().startswith(
        ("load.", "eccentricity")
    ):
        raise CaseError(f"is not one of the program's headers, and may be a load; {cures(text)}", shown(text))
    return Role("", text)


def _unit_row(grid: Grid, forces: Sequence[int]) -> list[str]:
    """The row below the header, if it has words and no numbers under the forces."""
    for _, cells in islice(grid.rows(), 1):
        under = [label(cells[place]) for place in forces if place < len(cells) and not is_empty(cells[place])]
        if under and not any(character.isdigit() for text in under for character in text):
            return texts_of_units(cells)[: len(grid.headers)]
    return []


def texts_of_units(cells: Sequence[Any]) -> list[str]:
    texts = ("" if is_empty(cell) else label(cell).strip("()[] ") for cell in cells)
    return ["" if text.lower() in ("text", "unitless") else text for text in texts]


def _as_meant(unit: str) -> str:
    """In these programs a ton is metric, and a kilogram is its weight."""
    return units.as_weight(unit).replace("daNm", "daN*m")


def _one_unit(text: str, role: str, own: str, below: str) -> str:
    if role in FORCES and own and below and factor_of(own, role) != factor_of(below, role):
        raise CaseError(f"has {shown(below)} in the row of units; keep one of the two units", shown(text))
    return own or below


def factor_of(unit: str, role: str) -> float:
    """What one `unit` is in kN, kNm or mm."""
    return units.unit_factor(_as_meant(unit), DIMENSIONS[role]) if unit else 1.0


def _checked(roles: Roles, reading: Reading) -> Roles:
    for name in FORCES:
        found = [role.text for role in roles.columns if role.name == name]
        if len(found) > 1:
            problem = f"is read as {KEY_OF_ROLE[name]}, and so is {shown(found[0])}; map both, or ignore one"
            raise CaseError(problem, shown(found[1]))
    if not roles.first("axial") or (reading.layout and not roles.places("major", "minor")):
        missing = "moments" if roles.first("axial") else "axial force"
        cure = 'name them with --map, like "P=-load.axial" and "M=load.moment"'
        raise CaseError(f"has no header for the {missing} of {roles.layout.title}; {cure}")
    for role in roles.columns:
        try:
            if role.name in (*FORCES, "station"):
                factor_of(role.unit, role.name)
        except CaseError as error:
            raise error.under(shown(role.text)) from None
    return roles
