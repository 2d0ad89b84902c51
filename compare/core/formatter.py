"""Quantities as people read them, in SI or in US units. Files of data and the JSON never pass through here.

Callers give a value in an SI unit, and name that unit. The system is chosen around the whole output, with `using`.
"""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from cases.fields import choose

SYSTEMS = ("si", "us")
_system = ContextVar("units", default="si")


class Unit(NamedTuple):
    name: str
    factor: float = 1.0  # on the SI value
    more_decimals: int = 0


_KIP, _INCH, _FOOT = 1 / 4.4482216152605, 1 / 25.4, 1 / 0.3048
_US = {
    "kN": Unit("kips", _KIP),
    "kNm": Unit("kip·ft", _KIP * _FOOT),
    "kN/m": Unit("kips/ft", _KIP / _FOOT, 1),
    "kN/m3": Unit("pcf", 1000 * _KIP / _FOOT**3),
    "kNm/rad": Unit("kip·ft/rad", _KIP * _FOOT),
    "kg/m3": Unit("lb/ft3", 1 / 0.45359237 / _FOOT**3),
    "N/mm": Unit("lbf/in", _KIP / _INCH),
    "MPa": Unit("ksi", _KIP / 1000 / _INCH**2, 1),
    "kPa": Unit("psf", 1000 * _KIP / _FOOT**2),
    "mm": Unit("in", _INCH, 2),
    "mm2": Unit("in2", _INCH**2, 2),
    "mm4": Unit("in4", _INCH**4),
    "m": Unit("ft", _FOOT),
    "m3": Unit("ft3", _FOOT**3),
    "1/km": Unit("1e-6/in", 25.4),
}
_NUMBER = r"[-+]?\d+(?:\.\d+)?(?:e[-+]\d+)?"
_NAMES = "|".join(sorted(map(re.escape, _US), key=len, reverse=True)).replace("3", "[3³]")
# What stands in quotes is the user's own text, or is meant to be typed into a file.
_IN_TEXT = re.compile(rf"""(?<!\w)'[^']*'(?!\w)|"[^"]*"|(?<![\w.])((?:{_NUMBER}, )*{_NUMBER}) ({_NAMES})(?![\w/])""")


@contextmanager
def using(system: str) -> Iterator[None]:
    token = _system.set(choose(system, SYSTEMS, "units"))
    try:
        yield
    finally:
        _system.reset(token)


def is_si() -> bool:
    return _system.get() == "si"


def unit(si: str) -> Unit:
    """What is shown in place of an SI unit."""
    return Unit(si) if is_si() else _US.get(si.replace("²", "2").replace("³", "3"), Unit(si))


def heading(words: str, si: str) -> str:
    """Of a table's row or column."""
    return f"{words}, {unit(si).name}" if si else words


def number(value: float | None, form: str = ".1f", si: str = "") -> str:
    """Without its unit. A fixed form keeps about as many digits in a larger unit."""
    if value is None:
        return "-"
    _, factor, more = unit(si)
    if more and form.endswith("f"):
        form = f"{form[:-2]}{int(form[-2]) + more}f"
    shown = format(value * factor, form)
    return shown.replace("-", "+" if "+" in form else "") if float(shown) == 0 else shown


def significant(value: float | None, si: str = "", digits: int = 4) -> str:
    """At least so many digits, with no exponent and no trailing zeros."""
    if not value:
        return "-" if value is None else "0"
    value *= unit(si).factor
    if not 1e-5 < abs(value) < 1e8:
        return f"{value:.{digits}g}"
    shown = f"{value:.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"
    return shown.rstrip("0").rstrip(".") if "." in shown else shown


def as_entered(value: float | None, si: str = "") -> str:
    """An input: with all its digits if it is a round number in the unit that is shown, and else with four."""
    shown = (value or 0.0) * unit(si).factor
    return significant(value, si, 6 if is_si() or math.isclose(float(f"{shown:.6g}"), shown, rel_tol=1e-7) else 4)


def quantity(value: float | None, si: str, form: str = "") -> str:
    """With its unit."""
    shown = number(value, form, si) if form else significant(value, si)
    return shown if value is None else f"{shown} {unit(si).name}".strip()


def force_number(value_kN: float | None) -> str:
    """At least four digits."""
    return number(value_kN, ".1f" if not value_kN or abs(value_kN) * unit("kN").factor >= 100 else "#.4g", "kN")


def force(value_kN: float | None) -> str:
    return "-" if value_kN is None else f"{force_number(value_kN)} {unit('kN').name}"


def percent(value: float | None) -> str:
    return "-" if value is None else f"{number(value, '+.2f')} %"


def _converted(digits: str, si: str) -> str:
    """A number that was rounded in SI. If a round US value gives those same digits, it is that: 34.47 MPa is 5 ksi."""
    value, factor = float(digits), unit(si).factor
    if value and "e" not in digits:
        last_place = min(-len(digits.partition(".")[2]), math.floor(math.log10(abs(value))) - 3)
        rounder = float(f"{value * factor:.3g}") / factor
        value = rounder if abs(rounder - value) <= 0.5 * 10.0**last_place else value
    return significant(value, si)


def text(sentence: str) -> str:
    """One of piercheck's own sentences, with each quantity in it converted."""

    def convert(match: re.Match[str]) -> str:
        if not match[1]:
            return match[0]
        return f"{', '.join(_converted(one, match[2]) for one in match[1].split(', '))} {unit(match[2]).name}"

    return sentence if is_si() else _IN_TEXT.sub(convert, sentence)


def literal(users_text: str) -> str:
    """A name that `text` will leave as it is, even if it looks like a quantity."""
    return users_text if is_si() else re.sub(r"(?<=\d) (?=\w)", "\N{NO-BREAK SPACE}", users_text)
