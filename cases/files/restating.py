"""Whether the cell under a symbol adds something to its row, only repeats it, or would count twice."""

from collections.abc import Mapping
from typing import Any, Literal

from cases import units
from cases.errors import CaseError
from cases.fields import keys_of, normal_key
from cases.files import symbols
from cases.files.cells import is_empty, quantity
from cases.files.headers import Header
from cases.files.spreadsheet import Uncomputed
from cases.sections.shapes import SHAPES
from cases.supports import SUPPORTS, support_named

Use = Literal["adds", "repeats", "clashes"]
_ROUNDING = 0.01  # of a restated value; or half a kNm, for a moment that was rounded to whole ones


def use_of(header: Header, cell: Any, data: Mapping[str, Any], decimal_comma: bool) -> Use:
    """`data` is the row so far. A cell that is empty, or has no bearing on this row, repeats it."""
    assert header.symbol
    key, doubtful = header.symbol.key, bool(header.symbol.doubt)
    if is_empty(cell):
        return "repeats"
    if key == "column.braced":  # any other word in it stays the user's own
        return (
            "adds" if str(cell).strip().lower() in ("true", "yes", "1", "1.0", "false", "no", "0", "0.0") else "repeats"
        )
    if key == "section.bars.around":
        return "adds" if normal_key(cell) in ("outer", "inner") else "repeats"
    if key.startswith("section."):
        shape = SHAPES.get(normal_key(data.get("section", {}).get("shape")))
        return "adds" if shape is None or key.removeprefix("section.") in keys_of(shape.build) else "repeats"
    if key == "steel.grade":
        return "repeats" if "strength" in data.get("steel", {}) else "adds"
    try:
        value = quantity(cell, header.unit, decimal_comma)
    except CaseError:
        # Words under a doubtful header, like the name of a load case, are no quantity.
        wordy = isinstance(cell, str) and not isinstance(cell, Uncomputed) and cell.strip()[0].isalpha()
        return "repeats" if doubtful and wordy else "adds"
    if key in (symbols.MOMENT, symbols.BASE_MOMENT):
        return _moment(_number(value, units.MOMENT), key, data.get("load", {}), doubtful)
    if doubtful and key.endswith(("moment_y", "eccentricity_x")) and _restates(value, key, data.get("load", {})):
        return "repeats"
    if key == symbols.FACTOR:
        return "repeats" if _close(_number(value, units.RATIO), _own_factor(data)) else "adds"
    if key == symbols.LENGTH and doubtful:
        length, factor = _number(data.get("column", {}).get("length"), units.LENGTH), _own_factor(data)
        return "repeats" if length and factor and _close(_number(value, units.LENGTH), factor * length) else "adds"
    is_zero = (units.split_quantity(value)[0] if isinstance(value, str) else value) == 0
    return "repeats" if doubtful and is_zero else "adds"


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


def _restates(value: object, key: str, load: Mapping[str, Any]) -> bool:
    """Whether a symbol that may be of the other plane has the value of the plane of y."""
    if key.endswith("eccentricity_x"):
        return _close(_number(value, units.LENGTH), _number(load.get("eccentricity"), units.LENGTH))
    return _moment(_number(value, units.MOMENT), symbols.MOMENT, load, True) == "repeats"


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
