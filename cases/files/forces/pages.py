"""Tables of forces that are not a plain grid: STAAD's printed text, ETABS's clipboard, and two rows of headers."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path
from typing import Any

from cases import units
from cases.errors import CaseError
from cases.files.forces.layouts import layout_of
from cases.files.headers import name_and_unit
from cases.files.spreadsheet import Grid, HeaderScore, grid_of_text, is_blank

_PRINTED = ("MEMBER", "LOAD", "JT", "AXIAL", "SHEAR-Y", "SHEAR-Z", "TORSION", "MOM-Y", "MOM-Z")
_PRINTED_HEADER = re.compile(r"[ \t]+".join(_PRINTED))
_PRINTED_UNITS = re.compile(r"ALL UNITS ARE\s*-*\s*(\w+)\s+(\w+)(.*)")
_OTHER_OUTPUT = re.compile(r"\s*(\d+\.\s+[A-Z]|\*+\s*END OF|(JOINT|MEMBER|MEMB|ELEMENT)\s+(LOAD|TABLE))")
_NUMBER = re.compile(r"-?\d*\.\d+(?:E[-+]\d+)?|[^\s-]+|-")  # wide numbers run into each other at their minus
_STAAD_UNITS = {
    "KN": "kN", "KNS": "kN", "MN": "MN", "MNS": "MN", "NEWT": "N", "KIP": "kip", "KIPS": "kip", "POUN": "lbf",
    "MTON": "tf", "KG": "kgf", "METE": "m", "CM": "cm", "MM": "mm", "MMS": "mm", "FEET": "ft", "INCH": "in",
}  # fmt: skip
_LONGEST_HEADER = 60  # lines, where each header and each unit starts a new one


def grid_of_forces(path: Path, text: str, notes: list[str], score: HeaderScore) -> Grid:
    """The cells of a text file of loads."""
    if "ALL UNITS ARE" in text and _PRINTED_HEADER.search(text):
        return Grid(str(path), list(_PRINTED), lambda: _printed_rows(text), notes=tuple(notes))
    return grid_of_text(path, _with_header_on_one_line(text), notes, score)


def _printed_rows(text: str) -> Iterator[tuple[int, list[Any]]]:
    """STAAD's MEMBER END FORCES, over all its pages. Each number gets its unit, as that may change between them."""
    inside, stated, suffixes = False, None, [""] * 6
    for number, found in enumerate(re.finditer(r"[^\n]*\n|[^\n]+", text), 1):
        line = found[0].strip()
        if match := _PRINTED_UNITS.search(line):
            stated = match
        elif _PRINTED_HEADER.search(line):
            inside, suffixes = True, _printed_units(stated, number)
        elif _OTHER_OUTPUT.match(line):
            inside = False
        elif inside and (len(re.findall(r"\d\.\d", line)) > 2 or re.fullmatch(r"\d[-\d\s.*]+\s[-\d.*]+", line)):
            words = _NUMBER.findall(line)
            names, forces = words[:-6], words[-6:]
            if 1 <= len(names) <= 3 and all(map(str.isdecimal, names)) and "." in forces[0]:
                yield number, [*[""] * (3 - len(names)), *names, *map(str.__add__, forces, suffixes)]
            else:
                yield number, [line]


def _printed_units(stated: re.Match[str] | None, number: int) -> list[str]:
    if stated is None or not {stated[1], stated[2]} <= _STAAD_UNITS.keys():
        raise CaseError(f"the units above line {number} are not known; print the forces after UNIT KN METER")
    if "GLOBAL" in stated[3]:
        raise CaseError(f"the forces below line {number} are in global axes; print them without GLOBAL")
    force, length = _STAAD_UNITS[stated[1]], _STAAD_UNITS[stated[2]]
    return [f" {force}"] * 3 + [f" {force}*{length}"] * 3


def _with_header_on_one_line(text: str) -> str:
    """Copied from the grid of ETABS, each unit starts a new line. Empty lines keep the numbers of the rows."""
    lines = text.split("\n", _LONGEST_HEADER)
    first_row = next((place for place, line in enumerate(lines) if re.search(r"\t-?\d", line)), 0)
    head = lines[:first_row]
    if any('"' in line or layout_of(line.split("\t")) for line in head):
        return text
    header = " ".join(head)
    return "\n".join([*[""] * (first_row - 1), header, *lines[first_row:]]) if layout_of(header.split("\t")) else text


def with_upper_headers(grid: Grid) -> Grid:
    """Where a row like `Member, Forces [kN], , , Moments [kNm]` stands above the headers, the two become one."""
    above = ["" if is_blank(cell) else str(cell).strip() for cell in grid.above]
    if not any(_unit_of_a_group(text) for text in above):
        return grid
    headers, unit = [], ""
    for upper, lower in zip_longest(above[: len(grid.headers)], grid.headers, fillvalue=""):
        unit = _unit_of_a_group(upper) if upper else unit
        if lower and unit and not name_and_unit(lower)[1]:
            headers.append(f"{lower} [{unit}]")
        else:
            headers.append(f"{upper} {lower}".strip() if lower.lower() in ("", "no.") else lower)
    return replace(grid, headers=headers, above=())


def _unit_of_a_group(text: str) -> str:
    name, unit = name_and_unit(text)
    is_a_load = units.dimension_named(units.as_weight(unit)) in (units.FORCE, units.MOMENT)
    return unit if is_a_load and re.fullmatch("(internal )?(forces|moments)|kräfte|momente", name.lower()) else ""
