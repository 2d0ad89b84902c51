"""Whether the cell under a symbol adds something to its row, only repeats it, or would count twice."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, Literal

from cases import units
from cases.design import CODES
from cases.errors import CaseError
from cases.fields import dimension_of, keys_of, normal_key
from cases.files import symbols
from cases.files.cells import cell_value, is_empty, quantity
from cases.files.headers import Header, name_and_unit
from cases.files.spreadsheet import Uncomputed
from cases.sections.shapes import SHAPES
from cases.supports import SUPPORTS, support_named

Use = Literal["adds", "repeats", "clashes"]
_ROUNDING = 0.01  # of a restated value; or half a kNm, for a moment that was rounded to whole ones
_SWITCH_WORDS = ("true", "yes", "1", "1.0", "false", "no", "0", "0.0")
# A cell under one of these keys may say again what its row says otherwise. It then still ends the case's own value.
RESTATED_KEYS = (symbols.MOMENT, symbols.BASE_MOMENT, symbols.FACTOR)

# Keys whose header is read only in the rows where this holds of the cell and the row. Elsewhere it is the user's own.
_READ_IF: dict[str, Callable[[Any, Mapping[str, Any]], bool]] = {
    "column.braced": lambda cell, _: str(cell).strip().lower() in _SWITCH_WORDS,
    "section.bars.around": lambda cell, _: normal_key(cell) in ("outer", "inner"),
    "steel.grade": lambda _, data: "strength" not in data.get("steel", {}),
    "design.code": lambda cell, data: normal_key(cell).replace("_", "-") in CODES and "design" not in data,
}


def use_of(header: Header, cell: Any, data: Mapping[str, Any], decimal_comma: bool, under: Collection[str] = ()) -> Use:
    """What a cell does for its row. One that is empty, or has no bearing on this row, repeats it.

    `data` is the row so far. `under` are the keys of the case that a table of loads is laid over.
    """
    assert header.symbol
    key, doubtful = header.symbol.key, bool(header.symbol.doubt)
    if is_empty(cell):
        return "repeats"
    if key == symbols.LATERAL and header.way:
        return "adds"
    if key in _READ_IF:
        if key == "design.code" and key in under:
            return "repeats"
        return "adds" if _READ_IF[key](cell, data) or (key == "column.braced" and key in under) else "repeats"
    if key.startswith("section."):
        shape = SHAPES.get(normal_key(data.get("section", {}).get("shape")))
        return "adds" if shape is None or key.removeprefix("section.") in keys_of(shape.build) else "repeats"
    if key.startswith("soil."):  # without soil, a column of scour is the user's own
        return "adds" if "soil" in data or "soil.embedment" in under else "repeats"
    if key.startswith("design."):  # without a code, a factor is a record of how the user's strengths came about
        return "adds" if "design" in data or "design.code" in under else "repeats"
    try:
        value = quantity(cell, header.unit, decimal_comma)
    except CaseError:
        return "repeats" if doubtful and _is_a_word(cell) else "adds"
    if doubtful and (key in under or key.replace(".", ".base_") in under):
        return "adds"  # even a 0 would have to replace the case's own value
    return _use_of_a_number(value, key, data, doubtful)


def _use_of_a_number(value: object, key: str, data: Mapping[str, Any], doubtful: bool) -> Use:
    if key in (symbols.MOMENT, symbols.BASE_MOMENT):
        return _moment(_number(value, units.MOMENT), key, data.get("load", {}), doubtful)
    if key == symbols.FACTOR:
        return "repeats" if _close(_number(value, units.RATIO), _own_factor(data)) else "adds"
    if key == symbols.LENGTH and doubtful:
        length, factor = _number(data.get("column", {}).get("length"), units.LENGTH), _own_factor(data)
        return "repeats" if length and factor and _close(_number(value, units.LENGTH), factor * length) else "adds"
    return "repeats" if doubtful and _is_zero(value) else "adds"


def use_beside(
    header: Header, cell: Any, twin: Header, twin_cell: Any, data: Mapping[str, Any], decimal_comma: bool
) -> Use:
    """The same for a symbol whose key the table has already, under the header `twin`.

    It repeats its row only where the twin's cell covers it.
    """
    assert header.symbol
    if is_empty(cell):
        return "repeats"
    try:
        value = quantity(cell, header.unit, decimal_comma)
    except CaseError:
        return "repeats" if _is_a_word(cell) else "adds"
    key, name = header.symbol.key, name_and_unit(header.text)[0]
    if _is_zero(value):
        return "repeats"
    if is_empty(twin_cell):
        return use_of(header, cell, data, decimal_comma)
    dimension = dimension_of(twin.check) or units.RATIO
    try:
        read = units.convert(cell_value(twin, twin_cell, decimal_comma), dimension)
    except CaseError:
        return "repeats"  # the row is refused for that cell
    if key == symbols.LENGTH:  # an effective length beside its factor
        length, own = (_number(one, units.LENGTH) for one in (data.get("column", {}).get("length"), value))
        return "adds" if length and own and own > (1 + _ROUNDING) * max(read, 1) * length else "repeats"
    own = _number(value, dimension)
    return "repeats" if own is not None and _covers(read, own, key, name, name_and_unit(twin.text)[0]) else "adds"


def _covers(read: float, own: float, key: str, name: str, twin_name: str) -> bool:
    if symbols.names_an_axis(name) and symbols.names_an_axis(twin_name) and key != symbols.AXIAL:
        return False  # two planes may well have the same value
    if _close(abs(own), abs(read)):
        return True
    if abs(own) > abs(read):
        return False
    if key == symbols.AXIAL:  # a share of the load, or a shear. But the least load is a combination of its own.
        return not re.search("min|uplift|tension", name.lower()) and (own * read > 0 or name[0].lower() in "vqf")
    if key in (symbols.ECCENTRICITY, symbols.BASE_ECCENTRICITY):
        return not symbols.names_an_axis(name)
    return key != symbols.FACTOR and symbols.names_a_share(name)


def _is_a_word(cell: Any) -> bool:
    """Words under a doubtful header, like the name of a load case, are no quantity."""
    return isinstance(cell, str) and not isinstance(cell, Uncomputed) and cell.strip()[0].isalpha()


def _is_zero(value: object) -> bool:
    return (units.split_quantity(value)[0] if isinstance(value, str) else value) == 0


def _moment(moment: float | None, key: str, load: Mapping[str, Any], doubtful: bool) -> Use:
    top, base = (_number(load.get(end), units.LENGTH) for end in ("eccentricity", "base_eccentricity"))
    if moment == 0 and doubtful:
        return "repeats"
    if moment is None or not (top or base):
        return "adds"
    axial = _number(load.get("axial"), units.FORCE) or 0.0
    ends = [top, base] if key == symbols.MOMENT else [top if base is None else base]
    restated = (abs(axial * offset) / 1000 for offset in ends if offset is not None)
    if any(abs(abs(moment) - one) <= max(_ROUNDING * one, 0.5) for one in restated):
        return "repeats"
    return "clashes" if moment else "repeats"


def _own_factor(data: Mapping[str, Any]) -> float | None:
    try:
        return SUPPORTS[support_named(data.get("column", {}).get("support"))].effective_length_factor
    except CaseError:
        return None


def _number(value: object, dimension: units.Dimension) -> float | None:
    try:
        return units.convert(value, dimension)
    except CaseError:
        return None


def _close(value: float | None, own: float | None) -> bool:
    return value is not None and own is not None and abs(value - own) <= _ROUNDING * own
