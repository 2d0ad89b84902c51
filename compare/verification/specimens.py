"""A file of laboratory tests, and the case that each of its rows describes."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import cases
from cases import Case, CaseError, units
from cases.errors import Missing, shown
from cases.fields import choose, normal_key
from cases.files.cells import is_empty, parse_layers, plain_number, require_computed
from cases.files.columns import Reading
from cases.files.rows import Origin, read_grid, require_named_headers
from cases.files.spreadsheet import Grid, cell_name, is_blank
from cases.notes import remark
from compare.core import unused_keys

_OCTAGON = math.sqrt(8 * math.tan(math.pi / 8) / math.pi)  # the circle of equal area, over the width across flats
_HEADERS = {
    "section.diameter": "diameter_mm",
    "section.width": "width_mm",
    "section.depth": "depth_mm",
    "section.bars[0].count": "bar_count",
    "section.bars[0].diameter": "bar_diameter_mm",
    "section.bars[0].radius": "bar_circle_radius_mm",
    "section.hoops.diameter": "hoop_diameter_mm",
    "section.hoops.spacing": "hoop_spacing_mm",
    "section.hoops.strength": "hoop_fy_MPa",
    "section.hoops.cover": "clear_cover_mm",
    "section.hoops.legs": "hoop_legs",
    "concrete.strength": "fc_MPa",
    "steel.strength": "fy_MPa",
    "steel.ultimate_strength": "fu_MPa",
    "steel.modulus": "Es_MPa",
    "load.axial": "axial_kN",
    "load.eccentricity": "e_top_mm",
    "load.base_eccentricity": "e_base_mm",
    "column.length": "length_mm",
}
_REQUIRED = ("shape", "fc_MPa", "fy_MPa")


class Kind(NamedTuple):
    """A kind of test, with its own headers."""

    measured: str
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()

    @property
    def headers(self) -> tuple[str, ...]:
        return self.measured, *self.required, *self.optional


ECCENTRIC = Kind("P_test_kN", ("length_mm", "e_top_mm"), ("e_base_mm", "source", "series"))  # loaded between pins
PUSHED = Kind("H_test_kN", ("length_mm", "axial_kN"), ("H_test_other_way_kN", "source", "series"))  # a cantilever
MOMENT = Kind("M_test_kNm", ("axial_kN",))
_KINDS = (ECCENTRIC, PUSHED, MOMENT)  # a file is of the first whose measured value it has
_OF_A_KIND = tuple(header for kind in _KINDS for header in kind.headers)
_NAMES = ("id", "specimen", "name", "layers")
_READ = {normal_key(header): header for header in (*_HEADERS.values(), *_REQUIRED, *_NAMES, *_OF_A_KIND)}
_OF_A_SECTION = unused_keys.Scope(("section*", "concrete*", "steel*"))


class Specimen:
    """One row of the file."""

    def __init__(self, grid: Grid, number: int, cells: list[Any], eccentric: bool, pushed: bool = False) -> None:
        self.source, self.row, self.decimal_comma = f"{grid.source}, row {number}", number, grid.decimal_comma
        pairs = enumerate(zip(grid.headers, cells, strict=False))
        self.cells = {normal_key(header): (column, cell) for column, (header, cell) in pairs if not is_empty(cell)}
        self.spilled = not all(map(is_blank, cells[len(grid.headers) :]))
        self.eccentric = eccentric  # loaded to failure between pins
        self.pushed = pushed  # a cantilever under a held axial load, pushed sideways at its top
        self.series = self.text("series") or self.text("source")
        self.name = self.text("specimen") or self.text("name") or self.text("id") or f"row {number}"

    def text(self, header: str) -> str | None:
        found = self.cells.get(normal_key(header))
        return str(found[1]).strip() if found else None

    def number(self, header: str) -> float | None:
        if normal_key(header) not in self.cells:
            return None
        column, cell = self.cells[normal_key(header)]
        try:
            require_computed(cell)
            return units.convert(plain_number(cell, self.decimal_comma) if isinstance(cell, str) else cell, units.RATIO)
        except CaseError as error:
            raise error.under(f"{header}, cell {cell_name(column, self.row)}") from None

    def named(self, error: CaseError) -> CaseError:
        """The error under the file's own header."""
        key = "layers" if self.text("layers") and "bars" in error.key else _HEADERS.get(error.key, error.key)
        return CaseError(
            "is empty; fill in its cell" if isinstance(error, Missing) else error.problem, key, self.source
        )

    def _table(self, prefix: str) -> dict[str, float]:
        keys = {
            key.removeprefix(prefix): header
            for key, header in _HEADERS.items()
            if key.rpartition(".")[0] + "." == prefix
        }
        return {key: value for key, header in keys.items() if (value := self.number(header)) is not None}

    def case(self) -> tuple[Case, list[str]]:
        if self.spilled:
            raise CaseError("has more cells than there are headers; quote any text that holds a comma")
        if self.number(header := "e_top_mm" if self.eccentric else "axial_kN") is None:
            raise CaseError("is empty; give it, even as 0", header)
        shape, notes = choose(self.text("shape"), ("circle", "octagon", "rectangle", "square"), "shape"), []
        sizes, hoops = self._table("section."), self._table("section.hoops.")
        if hoops.get("diameter") and "cover" not in hoops:
            hoops = {}
            notes.append(remark("The hoops are left out, as they have no clear_cover_mm."))
        section: dict[str, Any] = {"net_area": True}
        if shape in ("circle", "octagon"):
            diameter = sizes.get("diameter")
            section |= {"shape": "circle", "diameter": diameter and diameter * (_OCTAGON if shape == "octagon" else 1)}
            section["bars"] = [self._table("section.bars[0].")]
            if "cover" in hoops and diameter:  # the hoops stay where they are in the circle of equal area
                hoops["cover"] += (section["diameter"] - diameter) / 2
        else:
            try:
                layers = parse_layers(self.text("layers") or "")
            except CaseError as error:
                raise error.under("layers") from None
            section |= {"shape": "rectangle", "width": sizes.get("width"), "depth": sizes.get("depth"), "bars": layers}
            if hoops.get("diameter"):
                if "legs" not in hoops:
                    notes.append(remark(f"hoop_legs was estimated from the bars as {estimated_legs(layers)}."))
                hoops["legs"] = max(int(hoops.get("legs", estimated_legs(layers))), 2)
        if hoops.get("diameter"):
            section["hoops"] = hoops
        data = {
            "name": self.name,
            "section": section,
            "concrete": self._table("concrete.") | {"law": "parabola-rectangle"},
            "steel": self._table("steel."),
            # A section's moment does not depend on the length, so a squat specimen is no slip of units here.
            "column": {"length": 10 * (section.get("diameter") or section.get("depth") or 1), "support": "cantilever"},
            "load": self._table("load.") | {"eccentricity": 10},
        }
        if self.eccentric:
            data |= {"column": self._table("column.") | {"support": "pinned"}, "load": self._table("load.")}
        if self.pushed:
            data["column"] = self._table("column.") | {"support": "cantilever"}
            data["load"] = self._table("load.") | {"eccentricity": 0, "lateral": {"shape": "tip"}}
        case = cases.load(data)
        return case, [*notes, *unused_keys.notes_of(replace(case, given=frozenset()), _OF_A_SECTION)]


def estimated_legs(layers: list[dict[str, Any]]) -> int:
    """Codes ask for a leg at every corner bar and at least every second bar between, on the side with fewer bars."""
    outer = max(layers, key=lambda layer: abs(units.convert(layer["y"], units.LENGTH)))
    across: int = sum(layer["count"] for layer in layers if layer["y"] == outer["y"])
    return max(min(across, len({layer["y"] for layer in layers})) // 2 + 1, 2)


def read_specimens(path: Path, reading: Reading) -> tuple[Origin, Iterator[Specimen]]:
    for target in reading.mapped.values():
        if normal_key(target) not in _READ:
            raise CaseError(f"{shown(target)} is not known; use one of: {', '.join(_READ.values())}", "--map")
    known = {*_READ, *map(normal_key, reading.mapped)}
    grid = read_grid(path, lambda cells: len(known.intersection(map(normal_key, cells))), reading)
    choices = [reading.choice_for(text, grid.headers) for text in grid.headers]
    read_as = [
        text if choice is None else reading.mapped.get(choice, "")
        for text, choice in zip(grid.headers, choices, strict=True)
    ]
    kind = next((one for one in _KINDS if normal_key(one.measured) in map(normal_key, read_as)), MOMENT)
    other_kind = {normal_key(header) for header in _OF_A_KIND if header not in kind.headers}
    read_as = ["" if normal_key(header) in other_kind else header for header in read_as]
    unused = [
        text for text, header in zip(grid.headers, read_as, strict=True) if text and normal_key(header) not in _READ
    ]
    origin = Origin(grid.source, tuple(grid.headers), tuple(unused))
    require_named_headers(reading, [origin])
    counts = Counter(map(normal_key, read_as))
    for key, header in _READ.items():
        if counts[key] > 1:
            raise CaseError("stands twice; leave one of the two out with --ignore", header, str(path))
        if not counts[key] and header in (*_REQUIRED, kind.measured, *kind.required):
            cure = f'add a column with this header, or give --map "HEADER={header}"'
            if kind is MOMENT and header in kind.headers:
                cure += ". A test of a slender column has P_test_kN instead, and one of a pushed cantilever H_test_kN"
            raise CaseError(f"is missing; {cure}", header, str(path))
    grid = replace(grid, headers=read_as)
    return origin, (Specimen(grid, number, cells, kind is ECCENTRIC, kind is PUSHED) for number, cells in grid.rows())
