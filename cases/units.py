"""Quantities with units, converted to those of the case file: mm, MPa, kN, kNm, kN/m, seconds and degrees."""

import math
import numbers
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache, cached_property, lru_cache
from typing import Any

from cases.errors import CaseError, shown

KN = 1e3  # N
KNM = 1e6  # N mm
KN_PER_M3 = 1e-6  # N/mm³


@dataclass(frozen=True, eq=False)
class Dimension:
    """A kind of quantity. Messages offer the `usual` units. These and the `also` ones are read in any letter case."""

    name: str
    unit: str
    usual: Mapping[str, float] = field(default_factory=dict)
    also: Mapping[str, float] = field(default_factory=dict)
    other_units: bool = True  # whether pint may read the rest

    @cached_property
    def factors(self) -> dict[str, float]:
        """By the plain form of each unit."""
        return {_plain(unit): factor for unit, factor in {**self.also, **self.usual}.items()}


def _plain(unit: str) -> str:
    """Without letter case, and without the signs that people write between the parts of a product."""
    unit = unit.strip().replace("²", "2").replace("³", "3")
    return re.sub(r"[\s*·⋅∙^]|(?<=[^\W\d])[-.\u00d7](?=[^\W\d]|$)", "", unit).casefold()


_KGF, _LBF = 9.80665e-3, 4.4482216152605e-3  # kN
_US_LENGTHS = {"in": 25.4, "inch": 25.4, "inches": 25.4, "ft": 304.8, "foot": 304.8, "feet": 304.8}
_LENGTHS = {"mm": 1, "cm": 10, "m": 1e3, "мм": 1, "см": 10, "м": 1e3} | _US_LENGTHS
_MARKS = {'"': 25.4, "'": 304.8}
_US_FORCES = {"lbf": _LBF, "lb": _LBF, "lbs": _LBF, "kip": 1e3 * _LBF, "kips": 1e3 * _LBF, "k": 1e3 * _LBF}
_FORCES = _US_FORCES | {"N": 1e-3, "kN": 1, "MN": 1e3, "kgf": _KGF, "tf": 1e3 * _KGF}
_FORCES |= {"Н": 1e-3, "кН": 1, "МН": 1e3, "кгс": _KGF, "тс": 1e3 * _KGF}


def _per_length(power: int, scale: float) -> dict[str, float]:
    """Every force over a power of every length. `scale` is what 1 kN over that power of 1 mm comes to."""
    exponent = str(power) if power > 1 else ""
    return {
        f"{force}/{length}{exponent}": scale * kilonewtons / millimetres**power
        for force, kilonewtons in _FORCES.items()
        for length, millimetres in _LENGTHS.items()
    }


def _moments(forces: Mapping[str, float], lengths: Mapping[str, float], form: str) -> dict[str, float]:
    return {form.format(f, a): force * arm / 1e3 for f, force in forces.items() for a, arm in lengths.items()}


_MOMENTS = _moments({name: kN for name, kN in _FORCES.items() if name != "k"}, _LENGTHS, "{0}{1}")
_MOMENTS |= _moments(_US_FORCES, _US_LENGTHS, "{0}{1}") | _moments(_US_FORCES, _US_LENGTHS, "{1}{0}")
_SPRINGS = _MOMENTS | {
    f"{moment}/{angle}": kNm / radians
    for moment, kNm in _MOMENTS.items()
    for angle, radians in (("rad", 1), ("mrad", 1e-3), ("deg", math.pi / 180))
}
_STRESSES = _per_length(2, 1e3)
_STRESSES |= {"psi": _STRESSES["lbf/in2"], "ksi": _STRESSES["kip/in2"], "ksf": _STRESSES["kip/ft2"]}
_STRESSES |= {"kg/cm2": _STRESSES["kgf/cm2"], "кг/см2": _STRESSES["kgf/cm2"], "МПа": 1, "кПа": 1e-3, "ГПа": 1e3}

LENGTH = Dimension("a length", "mm", {"mm": 1, "m": 1e3, "cm": 10, "in": 25.4, "ft": 304.8}, _LENGTHS | _MARKS)
AREA = Dimension("an area", "mm2", {"mm2": 1, "m2": 1e6, "cm2": 100}, {f"{u}2": mm**2 for u, mm in _LENGTHS.items()})
STRESS = Dimension("a stress", "MPa", {"MPa": 1, "Pa": 1e-6, "kPa": 1e-3, "GPa": 1e3, "N/mm2": 1}, _STRESSES)
FORCE = Dimension("a force", "kN", {"kN": 1, "N": 1e-3, "MN": 1e3, "kip": _FORCES["kip"]}, _FORCES)
MOMENT = Dimension("a moment", "kNm", {"kNm": 1, "Nm": 1e-3, "Nmm": 1e-6, "MNm": 1e3}, _MOMENTS)
LINE_LOAD = Dimension("a force per length", "kN/m", {"kN/m": 1, "N/m": 1e-3, "N/mm": 1}, _per_length(1, 1e3))
UNIT_WEIGHT = Dimension(
    "a unit weight", "kN/m3", {"kN/m3": 1, "N/m3": 1e-3}, _per_length(3, 1e9) | {"pcf": 1e9 * _LBF / 304.8**3}
)
SPRING = Dimension("a moment per radian", "kNm/rad", {"kNm/rad": 1, "MNm/rad": 1e3, "Nmm/rad": 1e-6}, _SPRINGS, False)
TILT = Dimension(
    "a tilt",
    "rad",
    {"rad": 1, "mrad": 1e-3, "mm/m": 1e-3},
    {"%": 1e-2, "‰": 1e-3, "-": 1} | dict.fromkeys(("deg", "°"), math.pi / 180),
    False,
)
TIME = Dimension("a time", "s", {"s": 1, "ms": 1e-3})
DENSITY = Dimension("a density", "kg/m3", {"kg/m3": 1, "t/m3": 1e3})
ANGLE = Dimension("an angle", "deg", {"deg": 1, "°": 1, "rad": 180 / math.pi}, {"degree": 1, "degrees": 1}, False)
RATIO = Dimension("a plain number", "", {"permille": 1e-3, "‰": 1e-3, "%": 1e-2}, {"percent": 1e-2, "-": 1}, False)
DIMENSIONS = (LENGTH, AREA, STRESS, FORCE, MOMENT, LINE_LOAD, TIME, DENSITY, ANGLE, RATIO, UNIT_WEIGHT, SPRING, TILT)

# 29'-6", 29 ft 6 in, 6 1/2", 3/4 in
_INCHES = r"(?:(?P<inches>\d+(?:\.\d+)?)|(?:(?P<whole>\d+)[\s-]+)?(?P<over>\d+)/(?P<under>[1-9]\d*))"
_FEET_AND_INCHES = re.compile(
    r"(?P<sign>[-+]?)(?:(?P<feet>\d+(?:\.\d+)?)\s*(?:['\u2019\u2032]|ft\.?|feet)[\s-]*)?"
    rf"(?:{_INCHES}\s*(?:[\"\u201d\u2033]|''|in\.?|inch|inches))?",
    re.IGNORECASE,
)
_TON = re.compile(r"(?<![^\W\d])(?<!_)(tons?|tonf|ton_force|force_ton)(?![^\W\d])", re.IGNORECASE)
_MASS = re.compile(r"(?<![^\W\d])(t|tonnes?|kg|т|кг)(?=m?(?![^\W\d]))", re.IGNORECASE)
_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
# Only products of named units reach pint, whose parser would otherwise evaluate arithmetic.
_FACTOR = r"[^\W\d]+(?:(?:\^|\*\*)?-?\d)?"
_UNIT = re.compile(rf"{_FACTOR}(?:\s*[*/·.\- ]\s*{_FACTOR}){{0,3}}")


def feet_and_inches(text: str) -> float | None:
    """In inches, if the text is a length in feet and inches, or in a fraction of an inch."""
    match = _FEET_AND_INCHES.fullmatch(text.strip()) if len(text) < 100 else None
    if not match or not (match["feet"] or match["inches"] or match["over"]):
        return None
    inches = 12 * float(match["feet"] or 0) + float(match["inches"] or match["whole"] or 0)
    inches += int(match["over"] or 0) / int(match["under"] or 1)
    return -inches if match["sign"] == "-" else inches


def split_quantity(text: str) -> tuple[float, str]:
    """The number and the unit, perhaps empty, of a text like `"3 m"`."""
    plain = text.strip().replace("\N{MINUS SIGN}", "-")
    match = _QUANTITY.fullmatch(plain) if len(text) < 100 else None
    if match and match[2] and not match[2].isalpha() and (inches := feet_and_inches(plain)) is not None:
        return inches, "in"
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
    if re.match("mN", unit):
        raise CaseError(f"{shown(unit)} would be millinewtons; write MN or kN")
    if _plain(unit) in dimension.factors:
        return dimension.factors[_plain(unit)]
    if _TON.search(unit):
        cure = "write t/m3" if dimension is DENSITY else "write tf for the metric one, or give kN or kip"
        raise CaseError(f"{shown(unit)} may be a metric, a short or a long ton; {cure}")
    if dimension.other_units and _UNIT.fullmatch(unit):
        target = _for_pint(dimension.unit.replace("kNm", "kN*m"))
        for spelling in (unit, unit.lower()):
            try:
                return float(_registry().Quantity(1.0, _for_pint(spelling)).to(target).magnitude)
            except Exception:  # pint raises many types for a unit that it cannot parse or convert
                continue
    as_force = _MASS.sub(lambda mass: "kgf" if mass[1].lower() in ("kg", "кг") else "tf", unit)
    if _plain(as_force) in dimension.factors:
        raise CaseError(f"{shown(unit)} has a mass where a force belongs; for its weight write {as_force}")
    examples = ", ".join(name for name in list(dimension.usual)[:4] if name.isascii())
    raise CaseError(f"{shown(unit)} is not a unit of {dimension.name}; use one such as {examples}")


def as_weight(unit: str) -> str:
    """A unit with tonnes or kilograms in it, as the metric force that analysis programs mean by them."""
    unit = re.sub(r"(?<![^\W\d])(m?tonf?|tons)(?=m?(?![^\W\d]))", "tf", unit, flags=re.IGNORECASE)
    unit = _MASS.sub(lambda mass: "kgf" if mass[1].lower() in ("kg", "кг") else "tf", unit)
    return unit.replace("м", "m") if "f" in unit else unit


def dimension_named(unit: str) -> Dimension | None:
    """What a usual unit measures."""
    return next((dimension for dimension in DIMENSIONS if _plain(unit) in dimension.factors), None)


def _for_pint(unit: str) -> str:
    unit = re.sub(r"(?<=[^\W\d])(\d)", r"**\1", unit)
    return re.sub(r"(?<=[^\W\d])[-.](?=[^\W\d])", "*", unit)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
