"""Quantities with units, converted to those of the case file: mm, MPa, kN, kNm, kN/m, seconds and degrees."""

import math
import numbers
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any

from cases.errors import CaseError, shown

KN = 1e3  # N
KNM = 1e6  # N mm


@dataclass(frozen=True, eq=False)
class Dimension:
    """A kind of quantity. `usual` units are read in any letter case and without loading pint."""

    name: str
    unit: str
    usual: Mapping[str, float] = field(default_factory=dict)
    other_units: bool = True


LENGTH = Dimension("a length", "mm", {"mm": 1, "m": 1e3, "cm": 10, "in": 25.4, "ft": 304.8, "мм": 1, "м": 1e3})
AREA = Dimension("an area", "mm2", {"mm2": 1, "m2": 1e6, "cm2": 100})
STRESS = Dimension("a stress", "MPa", {"MPa": 1, "Pa": 1e-6, "kPa": 1e-3, "GPa": 1e3, "N/mm2": 1, "МПа": 1})
FORCE = Dimension("a force", "kN", {"kN": 1, "N": 1e-3, "MN": 1e3, "кН": 1})
MOMENT = Dimension("a moment", "kN*m", {"kNm": 1, "Nm": 1e-3, "Nmm": 1e-6, "MNm": 1e3})
LINE_LOAD = Dimension("a force per length", "kN/m", {"kN/m": 1, "N/m": 1e-3, "N/mm": 1})
TIME = Dimension("a time", "s", {"s": 1, "ms": 1e-3})
DENSITY = Dimension("a density", "kg/m3", {"kg/m3": 1, "t/m3": 1e3})
ANGLE = Dimension("an angle", "deg", {"deg": 1, "°": 1, "degree": 1, "degrees": 1, "rad": 180 / math.pi}, False)
RATIO = Dimension("a plain number", "", {"permille": 1e-3, "‰": 1e-3, "%": 1e-2, "percent": 1e-2, "-": 1}, False)

_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
# Only products of named units reach pint, whose parser would otherwise evaluate arithmetic.
_FACTOR = r"[^\W\d]+(?:(?:\^|\*\*)?-?\d)?"
_UNIT = re.compile(rf"{_FACTOR}(?:\s*[*/·.\- ]\s*{_FACTOR}){{0,3}}")


def split_quantity(text: str) -> tuple[float, str]:
    """The number and the unit, perhaps empty, of a text like `"3 m"`."""
    match = _QUANTITY.fullmatch(text.strip().replace("\N{MINUS SIGN}", "-")) if len(text) < 100 else None
    if not match:
        raise CaseError(f"{shown(text)} is not a number; write one in digits, followed by its unit if it needs one")
    if re.match(r"[,.'\d]", match[2]):
        raise CaseError(f"{shown(text)} is ambiguous; write it with a decimal point and no thousands separator")
    return float(match[1]), match[2]


def convert(value: object, dimension: Dimension) -> float:
    """A bare number, or a string with its unit, as a finite number in `dimension.unit`."""
    if isinstance(value, str):
        number, unit = split_quantity(value)
        number *= unit_factor(unit, dimension) if unit else 1
    elif isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool):
        try:
            number = float(value)
        except OverflowError:
            number = math.inf
    elif getattr(value, "shape", None) == () and not isinstance(item := value.item(), bool):  # type: ignore[attr-defined]
        return convert(item, dimension)
    else:
        raise CaseError(f"{shown(value)} is not a number; give {dimension.name}")
    if not math.isfinite(number):
        raise CaseError(f"{shown(value)} is not a finite number; give {dimension.name}")
    return number


@lru_cache(maxsize=512)
def unit_factor(unit: str, dimension: Dimension) -> float:
    """How many of `dimension.unit` make one `unit`."""
    unit = unit.strip().replace("²", "2").replace("³", "3")
    plain = re.sub(r"[\s*·^]", "", unit).casefold()
    for name, factor in dimension.usual.items():
        if plain == name.casefold():
            return factor
    if dimension.other_units and _UNIT.fullmatch(unit):
        for spelling in (unit, unit.lower()):
            try:
                return float(_registry().Quantity(1.0, _for_pint(spelling)).to(_for_pint(dimension.unit)).magnitude)
            except Exception:  # pint raises many types for a unit that it cannot parse or convert
                continue
    examples = ", ".join(name for name in list(dimension.usual)[:4] if name.isascii())
    raise CaseError(f"{shown(unit)} is not a unit of {dimension.name}; use one such as {examples}")


def _for_pint(unit: str) -> str:
    unit = re.sub(r"(?<=[^\W\d])(\d)", r"**\1", unit)
    return re.sub(r"(?<=[^\W\d])[-.](?=[^\W\d])", "*", unit)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
