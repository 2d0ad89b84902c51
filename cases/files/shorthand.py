"""A column as a drawing's schedule writes it: a size like 450x450, bars like 8H20, and links like H8 @ 240."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from cases import units
from cases.errors import CaseError, shown
from cases.fields import BarDiameter, normal_key
from cases.files.cells import quantity
from cases.files.headers import SHORTHAND, Header, mapped_header, name_and_unit
from cases.files.symbols import LENGTH, Symbol
from cases.notes import Note, remark, warning
from cases.sections.around import along_face
from cases.sections.shapes import Rectangle

_SIZES = ("section.width", "section.depth", "section.diameter", "section.points", "segments")
_COUNTS = ("section.bars[0].count", "layers", "segments")
# Each header that such a schedule may have: its names, what it is read as, and the keys that make it the user's own.
_HEADERS = (
    (r"((column|section)_)?(size|dimensions)|b_?[x\u00d7]_?[hd]", "size", _SIZES),
    (r"((main|vertical|longitudinal)_)?(bars|rebars?|reinforcement)|(main|vertical)_steel", "bars", _COUNTS),
    ("links?|ties?|stirrups?", "links", ("section.hoops",)),
    ("concrete(_grade)?", "concrete.class", ("concrete.class", "concrete.strength")),
    ("steel", "steel.grade", ("steel.grade", "steel.strength")),
    ("(storey_|story_|column_)?height", "column.length", ("column.length", "segments")),
    ("(column_)?(mark|ref|reference)|column", "name", ("name",)),
)
_NUMBER = r"\d+(?:[.,]\d+)?"
_UNIT = r"\s*(mm|cm|m|in\.?|\")?"
_RECTANGLE = re.compile(rf"({_NUMBER}){_UNIT}\s*[x\u00d7*\u0445]\s*({_NUMBER}){_UNIT}", re.IGNORECASE)
_ROUND = r"(?:[Ø⌀\u03c6\u03d5\u0444]|d|dia\.?|diam\.?)"
_CIRCLE = re.compile(rf"({_ROUND})?\s*({_NUMBER}){_UNIT}\s*({_ROUND})?", re.IGNORECASE)
# The letters stand for ribbed bars. R is mild steel, of another strength, and is not read.
_BAR = r"(?:(?:[HTYBND]|H[AD]|DB|[Ø⌀\u03c6\u03d5\u0444])\s*(\d{1,2})(?:\s*mm)?|(#\s*\d{1,2}))"
_BARS = re.compile(rf"(\d{{1,4}})\s*(?:nos?\.?|[-x\u00d7])?\s*{_BAR}", re.IGNORECASE)
_LINKS = re.compile(rf"(?:\d\s*-?\s*)?(?:{_BAR}|R\s*(\d{{1,2}}))(?![\d.,]).*", re.IGNORECASE)
_BAR_SIZE = BarDiameter(units.LENGTH, 4, 60)


def _meaning(text: str) -> tuple[str, tuple[str, ...]]:
    name = normal_key(name_and_unit(text)[0])
    return next(((key, others) for pattern, key, others in _HEADERS if re.fullmatch(pattern, name)), ("", ()))


def count_shorthand(cells: Sequence[Any]) -> int:
    """How many of these cells are headers of a schedule in shorthand."""
    found = {_meaning(cell)[0] for cell in cells if isinstance(cell, str) and len(cell) < 100} - {""}
    return len(found) if found & {"size", "bars"} else 0


def with_shorthand(headers: list[Header], free: Sequence[int], unit_row: Sequence[str]) -> list[Header]:
    """The headers, with those of shorthand read where the table lacks their keys. No flag names the `free` places."""
    headers = list(headers)
    for opening in (True, False):
        for place in free:
            keys = ["layers" if header.way == () else header.key for header in headers]
            keys += [header.symbol.key for header in headers if header.symbol and not header.symbol.doubt]
            meaning, others = _meaning(headers[place].text)
            # A word like "Height" is read only in a table that is in shorthand, by its size or its bars.
            is_its_turn = meaning in ("size", "bars") if opening else any(key.startswith(SHORTHAND) for key in keys)
            if meaning and is_its_turn and not any(key.startswith((*others, f"{SHORTHAND}.{meaning}")) for key in keys):
                header = mapped_header(headers[place].text, meaning, unit_row[place])
                headers[place] = replace(header, symbol=Symbol(LENGTH)) if meaning == LENGTH else header  # for its note
    return headers


def written_out(data: dict[str, Any], headers: Sequence[Header], comma: bool) -> tuple[dict[str, Any], list[Note]]:
    """A row's data with its shorthand as keys, and notes of how that was read."""
    cells, section, notes = data[SHORTHAND], dict(data.get("section", {})), []
    named = {header.key.removeprefix(f"{SHORTHAND}."): header for header in headers}
    data = {key: value for key, value in data.items() if key != SHORTHAND}
    for what in ("size", "bars"):
        try:
            if what in cells and what == "size":
                section |= _size(cells["size"], named["size"].unit, section.get("shape"), comma)
            elif what in cells:
                section["bars"], note = _bars(cells, section)
                notes.append(note)
        except CaseError as error:
            raise error.under(named[what].text) from None
    if "size" in cells and "width" in section and section["width"] != section["depth"]:
        notes.insert(0, remark(f"The size {cells['size']} is read as width by depth.", "section.width"))
    return data | {"section": section}, notes


def with_a_support(data: dict[str, Any], headers: Sequence[Header]) -> tuple[dict[str, Any], list[Note]]:
    """A drawing's schedule has no header for the support, and lists the columns of a braced frame."""
    keys = {header.key for header in headers}
    if f"{SHORTHAND}.size" not in keys or keys & {"column.support", "column.effective_length_factor"}:
        return data, []
    text = (
        "the schedule has no 'support', so the column is taken as pinned and held at both ends. If it can sway, "
        "add 'support' or 'effective_length_factor'."
    )
    return data | {"column": data.get("column", {}) | {"support": "pinned"}}, [warning(text, "column.support")]


def _size(text: str, unit: str, shape: object, comma: bool) -> dict[str, Any]:
    if found := _RECTANGLE.fullmatch(text):
        width, width_unit, depth, depth_unit = found.groups()
        return {
            "shape": shape or "rectangle",
            "width": quantity(width, (width_unit or depth_unit or unit).rstrip("."), comma),
            "depth": quantity(depth, (depth_unit or width_unit or unit).rstrip("."), comma),
        }
    if (found := _CIRCLE.fullmatch(text)) and (found[1] or found[4] or normal_key(shape) == "circle"):
        return {"shape": shape or "circle", "diameter": quantity(found[2], (found[3] or unit).rstrip("."), comma)}
    raise CaseError(f"{shown(text)} is not a size; write width x depth like 300x500, or a diameter like D450")


def _bars(cells: Mapping[str, str], section: Mapping[str, Any]) -> tuple[list[dict[str, Any]], Note]:
    found = _BARS.fullmatch(cells["bars"])
    if not found:
        problem = "is not one group of bars; write it like 8H20, 8T20, 8Ø20 or 8#9, or give mixed bars under 'layers'"
        raise CaseError(f"{shown(cells['bars'])} {problem}")
    first, *others = section.get("bars", [{}])
    if "diameter" in first or "area" in first:
        raise CaseError("has the bars' size, and so has another header; leave one of the two out with --ignore")
    count, diameter = int(found[1]), _BAR_SIZE(found[2] or found[3])
    group, cover = first | {"count": count, "diameter": diameter}, ""
    if "cover" in group:
        stated, link = units.convert(group["cover"], units.LENGTH), _link(cells.get("links"))
        group["cover"] = stated + link
        cover = f" The cover of {stated:g} mm is taken to "
        cover += f"the links of {link:g} mm, so the bars have {stated + link:g} mm." if link else "the bars themselves."
    if normal_key(section.get("shape")) in ("circle", "ring") or "radius" in group:
        placed = "evenly on a circle"
    elif "y" in group:
        placed = "in one layer"
    else:
        group.setdefault("around", "outer")
        placed = "in the corners and evenly along the faces" + _on_each_face(section, group)
    text = f"{cells['bars']} is read as {count} bars of {diameter:.4g} mm, placed {placed}.{cover}"
    return [group, *others], remark(text, "section.bars")


def _link(text: str | None) -> float:
    if text is None:
        return 0.0
    if not (found := _LINKS.fullmatch(text)):
        raise CaseError(f"the links {shown(text)} have no size, which the cover needs; write them like H8 @ 240")
    return _BAR_SIZE(found[1] or found[2] or found[3])


def _on_each_face(section: Mapping[str, Any], group: Mapping[str, Any]) -> str:
    if normal_key(section.get("shape")) != "rectangle":
        return ""
    try:
        width, depth = (units.convert(section.get(key), units.LENGTH) for key in ("width", "depth"))
        across = _across_the_width(width, depth, group["count"], group.get("cover", 0) + group["diameter"] / 2)
    except CaseError:
        return ""  # the case tells what is wrong
    return f": {across} across the width and {group['count'] // 2 + 2 - across} along the depth"


@lru_cache(maxsize=256)
def _across_the_width(width: float, depth: float, count: int, inset: float) -> int:
    if min(width, depth) <= 2 * inset:
        raise CaseError("leaves no room for bars")
    levels = along_face(Rectangle(width, depth), "outer", count, inset)[:, 1]
    return int((levels > levels.max() - 1e-6).sum())
