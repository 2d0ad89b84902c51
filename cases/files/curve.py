"""The load-deflection curve of `[reference]`, from a CSV file as people and FE programs save it."""

import csv
import math
import re
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from cases import units
from cases.case import Case
from cases.errors import CaseError, shown
from cases.files.cells import plain_number
from cases.files.encoding import decode, read_bytes
from cases.schema.reference import MOST_PLASTIC_LOADS, plastic_limit
from cases.units import KN, Dimension

MAX_BYTES = 20 * 2**20
# Where no unit is stated, values beyond these are more likely in another unit than in mm and kN.
LEAST_DEFLECTION = 2e-4  # of the length, if it is under 1 mm too
LEAST_LOAD, MOST_LOAD = 2e-3, 30  # of the member's usual load, which `_usual_load` gives
_PLAINLY_CURVED = 0.01  # of the rectangle around a curve
_NAMES = {
    units.LENGTH: re.compile(r"defl|disp|delta|sway|drift|\u03b4|^(?:t?d(?:t?[xyz])?|[uvw][xyz1-3]?)$", re.IGNORECASE),
    units.FORCE: re.compile(
        r"^(?!.*(?:step|factor|case))(?:.*(?:load|force|reaction|shear)|[nph]$|r?f[xyz1-3]?$)", re.I
    ),
}
_WITH_UNIT = re.compile(r"(.*?)\s*(?:\((.*)\)|\[(.*)\]|(?:[,/_]|\s)\s*([^\s,/_]+))\s*")
_NUMBER = re.compile(r"[-+\N{MINUS SIGN}]?[.,]?\d[\d.,'\s]*(?:[eE][-+]?\d+)?")
Line = tuple[int, list[str]]


class Curve(NamedTuple):
    """Deflections in mm and loads in N, signed so that the largest of each is positive."""

    deflections: tuple[float, ...]
    loads: tuple[float, ...]
    notes: tuple[str, ...] = ()

    @property
    def peak(self) -> float:
        return max(self.loads)


class _Column(NamedTuple):
    name: str
    unit: str


def read_curve(case: Case) -> Curve | None:
    """The curve that `reference.curve` names, if any. Raises `CaseError` for a bad file or a slip of units."""
    if case.reference is None or case.reference.curve is None:
        return None
    path = Path(case.reference.curve)
    try:
        text, notes = decode(read_bytes(path, MAX_BYTES))
        return _curve(text, notes, case)
    except CaseError as error:
        raise case.error(f"{path}: {error.problem}", "reference.curve") from None


def _curve(text: str, notes: list[str], case: Case) -> Curve:
    above, rows, decimal_comma = _lines(text)
    columns = _columns(above, len(rows[0][1]))
    places = _places(columns)
    if not any(one.name or one.unit for one in columns) and _load_comes_first(rows, decimal_comma):
        places = 1, 0
        notes.append("By its shape, the reference curve has the load first, as an OpenSees recorder writes it.")
    if not all(columns[place].unit for place in places):
        notes.append("Where its header has no unit, the reference curve is read in mm and kN.")
    series = []
    for place, dimension in zip(places, _NAMES, strict=True):
        factor = units.unit_factor(columns[place].unit, dimension) if columns[place].unit else 1.0
        values = [factor * _number(row, place, len(columns), decimal_comma) for row in rows]
        if not any(values):
            raise CaseError(f"column {place + 1} has only zeros; give the deflection and the load")
        if -min(values) > max(values):
            notes.append(f"The signs in column {place + 1} of the reference curve were changed, as it is negative.")
            values = [0.0 - value for value in values]
        series.append(values)
    curve = Curve(tuple(series[0]), tuple(KN * load for load in series[1]), tuple(notes))
    _refuse_slips(curve, case, *(bool(columns[place].unit) for place in places))
    return curve


def _is_numbers(cells: list[str]) -> bool:
    return sum(_NUMBER.fullmatch(cell) is not None for cell in cells) >= 2


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":  # a unit in brackets stays with its name
        return re.split(r"\s+(?![\s(\[])", line.strip())
    try:
        cells = [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error as error:
        raise CaseError(f"is not CSV ({error}); is it the right file?") from None
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _lines(text: str) -> tuple[list[Line], list[Line], bool]:
    """The lines above the numbers, those from the first numbers on, and whether commas are decimal."""
    lines = [(number, line.lstrip("# ")) for number, line in enumerate(text.split("\n"), 1) if line.strip("#,;\t ")]
    last = [line for _, line in lines[-3:]]
    delimiters = ";\t ," if any(re.search(r"\d,\d+ +-?\d", line) for line in last) else ";\t, "
    delimiter = next((one for one in delimiters if any(_is_numbers(_split(line, one)) for line in last)), ",")
    split = [(number, _split(line, delimiter)) for number, line in lines]
    first = next((place for place, (_, cells) in enumerate(split) if _is_numbers(cells)), len(split))
    if len(split) - first < 2:
        raise CaseError("has fewer than two points; give two bare numbers in each line, like 12.5,3400")
    # A line with only one number is a damaged point. As a header it would hide the real one, with its units.
    while first and len(split[first - 1][1]) > 1 and any(map(_NUMBER.fullmatch, split[first - 1][1])):
        first -= 1
    body = [cell for _, cells in split[first:] for cell in cells]
    # A comma before exactly three digits may group thousands, so another must show that commas are decimal.
    return split[:first], split[first:], any(re.search(r",(?!\d{3}(?![\deE]))|^-?0,", cell) for cell in body)


def _columns(above: list[Line], width: int) -> list[_Column]:
    """From the header, and from a row of units below it."""
    rows = [cells for _, cells in above if len(cells) >= 2][-2:]
    if not rows:
        return [_Column("", "")] * width
    below = [cell.strip("()[] ") for cell in rows[-1]]
    if any(units.dimension_named(cell) is units.LENGTH for cell in below):
        named = [*map(_column, rows[0] if len(rows) == 2 else []), *[_Column("", "")] * len(below)]
        return [_Column(one.name, unit.strip("-") or one.unit) for one, unit in zip(named, below, strict=False)]
    return [_column(cell) for cell in rows[-1]]


def _column(header: str) -> _Column:
    match = _WITH_UNIT.fullmatch(header[:200])
    if not match or (match[4] and not (units.dimension_named(match[4]) or match[4].lower() in ("t", "ton", "kg"))):
        return _Column(header, "")
    return _Column(match[1], (match[2] or match[3] or match[4] or "").strip())


def _places(columns: list[_Column]) -> tuple[int, int]:
    """Of the deflection and the load: by their units, or else by their names, or else in that order."""

    def candidates(dimension: Dimension) -> list[int]:
        by_unit = [place for place, one in enumerate(columns) if units.dimension_named(one.unit) is dimension]
        return by_unit or [place for place, one in enumerate(columns) if _NAMES[dimension].search(one.name)]

    deflections, loads = candidates(units.LENGTH), candidates(units.FORCE)
    if len(columns) == 2:
        deflections = deflections or [1 - loads[0] if len(loads) == 1 else 0]
        loads = loads or [1 - deflections[0]]
    if len(deflections) != 1 or len(loads) != 1 or deflections == loads:
        cure = "keep two, under the headers `deflection (mm)` and `load (kN)`"
        raise CaseError(f"does not tell which of its {len(columns)} columns are the deflection and the load; {cure}")
    return deflections[0], loads[0]


def _load_comes_first(rows: list[Line], decimal_comma: bool) -> bool:
    """Of two columns without a header. A load nears its peak early, and the deflection then runs on."""
    first, second = ([0.0, *(abs(_number(row, place, 2, decimal_comma)) for row in rows)] for place in (0, 1))
    if not (any(first) and any(second)):
        return False
    points = pairwise(zip(first, second, strict=True))
    # The area between the curve and its chord, which is positive if the curve bulges towards its first column.
    bulge = sum(a * d - b * c for (a, b), (c, d) in points) / 2
    return bulge > _PLAINLY_CURVED * max(first) * max(second)


def _number(row: Line, place: int, width: int, decimal_comma: bool) -> float:
    number, cells = row
    if not place < len(cells) <= width:
        cure = "give both numbers, and with decimal commas put ; between the cells"
        raise CaseError(f"line {number} has {len(cells)} cells, and the header or the first line has {width}; {cure}")
    text = cells[place]
    if not _NUMBER.fullmatch(text):
        raise CaseError(f"line {number}: {shown(text)} is not a number; units belong in the header")
    try:
        # Measured values have any number of decimals, so a lone comma is a decimal one.
        is_plain = re.fullmatch(r"[^.,\s']*,\d+", text) and decimal_comma
        return units.convert(text.replace(",", ".") if is_plain else plain_number(text, decimal_comma), units.RATIO)
    except CaseError as error:
        raise CaseError(f"line {number}: {error.problem}") from None


def _usual_load(case: Case) -> float:
    """The order of size of a capacity: the squash load, or a lateral force whose moment is that times the depth."""
    return plastic_limit(case) * (case.section.depth / case.length if case.lateral else 1.0)


def _refuse_slips(curve: Curve, case: Case, deflection_has_unit: bool, load_has_unit: bool) -> None:
    largest, usual = max(curve.deflections), _usual_load(case)
    if largest > case.length:
        cure = "check its unit, and that the header names the deflection and the load"
        raise CaseError(f"its deflection reaches {largest:g} mm, which is more than the member's length; {cure}")
    if not deflection_has_unit and largest < min(1.0, LEAST_DEFLECTION * case.length):
        raise CaseError(f"its deflection reaches only {largest:g} mm; write its unit in the header: `deflection (m)`")
    if math.isinf(usual):
        return
    peak = f"its load reaches {curve.peak / KN:g} kN"
    if curve.peak > MOST_PLASTIC_LOADS * plastic_limit(case) or (not load_has_unit and curve.peak > MOST_LOAD * usual):
        raise CaseError(f"{peak}, far more than this member can carry; if newtons are meant, write `load (N)`")
    if not load_has_unit and curve.peak < LEAST_LOAD * usual:
        raise CaseError(f"{peak}, which is very little for this member; write its unit in the header: `load (MN)`")
