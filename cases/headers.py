"""What the header of a table's column means."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache

from cases import paths, units
from cases.errors import CaseError, shown
from cases.keys import Checked, ListOf, Quantity, normal_key
from cases.parts import READERS

LAYERS = "layers"
_WITH_UNIT = re.compile(r"(.+?)\s*(?:\(([^()]*)\)|\[([^\d\]][^\]]*)\]|,\s*(\S+))\s*")


@dataclass(frozen=True)
class Header:
    """`way` leads to the key in the case format. It is empty for `layers`, and None for a column of the user's own."""

    text: str
    way: tuple[paths.Step, ...] | None = None
    check: Checked | None = None
    unit: str = ""

    @property
    def key(self) -> str:
        return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.way or ()).lstrip(".")


def dimension_of(check: Checked | None) -> units.Dimension | None:
    item = check.item if isinstance(check, ListOf) else check
    return item.dimension if isinstance(item, Quantity) else None


def _known(name: str) -> bool:
    return normal_key(name) == LAYERS or paths.is_known(name)


def _split(text: str) -> tuple[str, str]:
    """The name and the unit of `length (m)`, `length [m]`, `length, m` or `length_m`."""
    text = " ".join(text.split())
    if _known(text):
        return text, ""
    if match := _WITH_UNIT.fullmatch(text):
        return match[1], (match[2] or match[3] or match[4] or "").strip()
    name, _, unit = text.replace("_", " ").rpartition(" ")
    dimension = dimension_of(paths.check_for(name)) if name and paths.is_known(name) else None
    if dimension and unit.lower() in {usual.lower() for usual in dimension.usual}:
        return name, unit
    return text, ""


def count_known(cells: list[object]) -> int:
    return sum(isinstance(cell, str) and len(cell) < 200 and _known(_split(cell)[0]) for cell in cells)


def read_header(text: str) -> Header:
    """Raises for a header that is nearly a known one, or has a unit that does not fit."""
    name, unit = _split(text[:200])
    if not _known(name):
        if meant := _probably_meant(name):
            raise CaseError(f"unknown header; did you mean {meant}? To carry it through, rename it", shown(text))
        return Header(text)
    if normal_key(name) == LAYERS:
        return Header(text, (), Quantity(units.LENGTH, -1e9, 1e9), unit if unit.lower() in units.LENGTH.usual else "")
    check, way = paths.check_for(name), list(paths.steps(name))
    for place in range(len(way) - 1, 0, -1):  # in a table, a list without an index means its first entry
        if way[place - 1] in ("bars", "segments") and not isinstance(way[place], int):
            way.insert(place, 0)
    dimension = dimension_of(check)
    if unit and dimension:
        try:
            units.unit_factor(unit, dimension)
        except CaseError as error:
            raise error.under(shown(text)) from None
    return Header(text, tuple(way), check, unit if dimension else "")


@cache
def _spellings() -> list[str]:
    return [*paths.PLAIN_KEYS, LAYERS, *paths.known_keys()]


def _probably_meant(name: str) -> str:
    word = re.sub(r"\[\d+\]|\.\d+(?=\.)", "", normal_key(name))
    if word == "e":
        return "'eccentricity' or 'concrete_modulus'"
    if word == "strength":
        return "'concrete_strength' or 'steel_strength'"
    dotted = "." in word.rstrip(".") and word.split(".")[0] in READERS
    close = get_close_matches(word, _spellings(), n=1, cutoff=0.0 if dotted else 0.8)
    close += [known for known in paths.PLAIN_KEYS if len(word) >= 3 and known.startswith(word) and "_" not in known]
    return f"'{close[0]}'" if close else ""
