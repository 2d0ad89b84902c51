"""The value in one cell of a table, however it was typed."""

import re
from typing import Any

from cases import units
from cases.errors import CaseError, shown
from cases.fields import BarDiameter, ListOf, Quantity, Switch, Word
from cases.files.headers import Header
from cases.files.spreadsheet import Uncomputed, is_blank
from cases.sections.polygon import Holes, Points

_NOTHING = {"-", "--", "---", "\N{EN DASH}", "\N{EM DASH}", "\N{MINUS SIGN}", "n/a", "n.a.", "na", "none"}
_SIZE = r"\d+(?:[.,]\d+)?"
_TIMES = r"[xX\u00d7*\u00d8\u0445]"
_LAYER = re.compile(rf"(\d+)\s*(?:{_TIMES}|-?(?=\s*#))\s*(#\d+|{_SIZE})\s*@\s*([-+]?{_SIZE})(?!\d*\s*(?:{_TIMES}|-?#))")
_NUMBER = re.compile(r"([-+]?)(\d[\d.,'\u2019 \u00a0\u202f]*\d|\d|[.,]\d+)(.*)", re.DOTALL)


def plain_number(text: str, decimal_comma: bool) -> str:
    """A cell's text with a decimal point and no grouping. Raises where the writing allows two readings."""
    match = _NUMBER.fullmatch(text.strip().replace("\N{MINUS SIGN}", "-"))
    if not match:
        return text
    sign, digits, rest = match.groups()
    if re.fullmatch(r"[1-9]\d{0,2}" + (r"[.,]" if decimal_comma else ",") + r"\d{3}", digits) and not re.match(
        r"[eE][-+]?\d", rest
    ):
        whole, part = digits[:-4], digits[-3:]
        small = f"{whole}{',' if decimal_comma else '.'}{part.rstrip('0') + '0' * (part[-1] != '0') or '0'}"
        raise CaseError(f"{shown(text)} is ambiguous; write {whole}{part} or {small}")
    if re.fullmatch(r"\d*[.,]?\d+", digits):
        return sign + digits.replace(",", ".") + rest
    grouped = re.fullmatch(r"(\d{1,3}(\D)\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", digits)
    if not grouped:
        raise CaseError(f"{shown(text)} is not one number; write it like 1200 or 1.2")
    return sign + re.sub(r"\D", "", grouped[1]) + (f".{grouped[3]}" if grouped[3] else "") + rest


def is_empty(cell: object) -> bool:
    """Blank, or a dash or the like that says so."""
    return is_blank(cell) or (isinstance(cell, str) and len(cell) < 20 and cell.strip().lower() in _NOTHING)


def label(cell: object) -> str:
    """A cell as a name: on one line, and without the decimals that a spreadsheet gives a whole number."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else " ".join(str(cell).split())


def require_computed(cell: object) -> None:
    if isinstance(cell, Uncomputed):
        raise CaseError("is a formula with no stored value; open the workbook in a spreadsheet program and save it")


def cell_value(header: Header, cell: Any, decimal_comma: bool) -> Any:
    """A cell as the case format takes it, with the header's unit."""
    require_computed(cell)
    if header.way == ():
        return parse_layers(str(cell), header.unit)
    if header.check is None or isinstance(header.check, Switch | Word):
        return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip()
    if isinstance(header.check, Points | Holes):
        rings = parse_rings(cell, header.unit, decimal_comma)
        return rings[0] if isinstance(header.check, Points) and len(rings) == 1 else rings
    if isinstance(header.check, ListOf):
        separator = r",?[\s;|]+" if decimal_comma else r"[\s;|,]+"
        items = with_their_units(re.split(separator, cell.strip(" []"))) if isinstance(cell, str) else cell
        items = items if hasattr(items, "__len__") else [items]
        return [quantity(item, header.unit, decimal_comma) for item in items]
    if isinstance(cell, str) and isinstance(header.check, Quantity) and header.check.is_shorthand(cell):
        header.check(cell)  # so that an error names the cell
        return cell.strip()
    if isinstance(cell, str) and isinstance(header.check, BarDiameter):
        cell = cell.strip().lstrip("Øø⌀") or cell
    value = quantity(cell, header.unit, decimal_comma)
    return _negated(value) if header.negated else value


def with_their_units(words: list[str]) -> list[str]:
    """Of the words of a list, each number together with a unit that follows it: "11 kPa", "33 kPa"."""
    items: list[str] = []
    for word in words:
        if items and word[:1].isalpha():
            items[-1] += f" {word}"
        else:
            items.append(word)
    return items


def _negated(value: Any) -> Any:
    if not isinstance(value, str):
        return 0.0 - units.convert(value, units.RATIO)
    number, unit = units.split_quantity(value)
    return f"{0.0 - number!r} {unit}"


def quantity(cell: Any, unit: str, decimal_comma: bool) -> Any:
    """A bare number, or a text of the number with its own unit or else the header's."""
    number, own_unit = cell, ""
    if isinstance(cell, str):
        # The mark for feet also groups thousands, and a fraction has a space in it.
        imperial = re.search(r"['\u2019/]", cell) and units.feet_and_inches(cell) is not None
        number, own_unit = units.split_quantity(cell if imperial else plain_number(cell, decimal_comma))
    return f"{units.convert(number, units.RATIO)!r} {own_unit or unit}" if own_unit or unit else number


def parse_layers(text: str, unit: str = "") -> list[dict[str, Any]]:
    """Straight layers of bars, written as count x diameter @ y."""
    text = text.replace("\N{MINUS SIGN}", "-")
    found = _LAYER.findall(text)
    if not found or _LAYER.sub("", text).strip(" ,;+|\t\n\u00a0"):
        raise CaseError(f"{shown(text)} is not a list of layers; write count x diameter @ y, like 4x25@245 4x25@-245")
    return [
        {
            "count": int(count[:9]),
            "diameter": size if size.startswith("#") else quantity(size, unit, False),
            "y": quantity(y, unit, False),
        }
        for count, size, y in found
    ]


def parse_rings(cell: Any, unit: str = "", decimal_comma: bool = False) -> list[Any]:
    """Outlines, written as in a case file or as `0 0; 400 0; 0 600`, with | between two of them."""
    text = str(cell.tolist() if hasattr(cell, "tolist") else cell).replace("\N{MINUS SIGN}", "-")
    rings = []
    for ring in re.split(r"\||[\])]\s*[\])]\s*,?\s*[\[(]\s*[\[(]", text.strip()):
        points = re.split(r"[\])]\s*[,;]?\s*[\[(]|;", ring.strip("[]() ;"))
        pairs = [re.split(r",?\s+" if decimal_comma else r"[\s,]+", point.strip("[]() ")) for point in points]
        pairs = [pair[0].split(",") if len(pair) == 1 else pair for pair in pairs]
        if any(len(pair) != 2 for pair in pairs):
            raise CaseError(f"{shown(text)} is not a list of points; write x and y in pairs, like 0 0; 400 0; 0 600")
        rings.append([[quantity(value, unit, decimal_comma) for value in pair] for pair in pairs])
    return rings
