"""What the header of a table's column means."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cached_property

from cases import units
from cases.errors import CaseError, shown
from cases.fields import Checked, Quantity, dimension_of, normal_key
from cases.files.symbols import Symbol, symbol_among_loads, symbol_named
from cases.hints import misspelt
from cases.schema import dotted_keys
from cases.schema.readers import TABLES

LAYERS = "layers"
SHORTHAND = "shorthand"  # the table under which a row keeps a size, bars and links until they are written out
_MINUS = ("-", "\N{MINUS SIGN}", "\N{EN DASH}")
_WITH_UNIT = re.compile(r"(.+?)\s*(?:\(([^()]*)\)|\[([^\d\]][^\]]*)\]|,\s*(\S+))\s*")


@dataclass(frozen=True)
class Header:
    """`way` leads to the key in the case format. It is empty for `layers`, and None for a column of the user's own."""

    text: str
    way: tuple[dotted_keys.Step, ...] | None = None
    check: Checked | None = None
    unit: str = ""
    symbol: Symbol | None = None  # if the text is no key, but a usual symbol for one
    negated: bool = False  # whether its numbers change their sign
    role: str = ""  # "member" or "station", for a column that is no key but tells which rows belong together
    fault: CaseError | None = field(default=None, compare=False)  # why it cannot be read as it stands

    @cached_property
    def key(self) -> str:
        return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.way or ()).lstrip(".")


def _known(name: str) -> bool:
    return normal_key(name) == LAYERS or (
        dotted_keys.is_known(name) and normal_key(name) not in dotted_keys.later_keys()
    )


def name_and_unit(text: str) -> tuple[str, str]:
    """Of `length (m)`, `length [m]`, `length, m` or `length_m`."""
    text = " ".join(unicodedata.normalize("NFKC", text[:200]).split())
    if _known(text):
        return text, ""
    if (match := _WITH_UNIT.fullmatch(text)) and not (match[4] and symbol_named(text, "")):  # but "M_Ed,top"
        return match[1], (match[2] or match[3] or match[4] or "").strip()
    name, _, unit = text.replace("_", " ").rpartition(" ")
    measures = units.dimension_named(unit) if unit.lower() != "k" else None  # that subscript is "characteristic"
    if unit.lower() in ("t", "ton", "tons", "tonne", "tonnes"):
        measures = units.FORCE
    if name and measures:
        if normal_key(name) == LAYERS or (not _known(name) and symbol_named(name, unit)):
            return name, unit
        if _known(name) and dimension_of(dotted_keys.check_for(name)) is measures:
            return name, unit
    return text, ""


def count_known(cells: Iterable[object], doubtful: bool = False) -> int:
    """How many different keys these cells would be the headers of."""
    names = {name_and_unit(cell) for cell in cells if isinstance(cell, str) and len(cell) < 200}
    symbols = [Symbol("") if _known(name) else symbol_named(name, unit) for name, unit in names]
    return sum(symbol is not None and (doubtful or not symbol.doubt) for symbol in symbols)


def read_header(text: str, unit_below: str = "", of_loads: bool = False) -> Header:
    """Raises for a header that is nearly a known one, or has a unit that does not fit.

    A symbol is only recognised here. Whether it is read depends on the rest of the table.
    """
    name, unit = _with_unit_below(text, unit_below)
    is_a_force = of_loads and normal_key(name) == "fy" and units.dimension_named(unit) is units.FORCE
    symbol = None if _known(name) and not is_a_force else (symbol_among_loads if of_loads else symbol_named)(name, unit)
    if name.startswith(_MINUS) and (_known(name) or (symbol and not symbol.doubt)):
        key = symbol.key if symbol else name[1:].strip()
        raise CaseError(f'has a minus; to change the sign of its numbers, give --map "{text}=-{key}"', shown(text))
    if symbol:
        return Header(text, unit=unit, symbol=symbol)
    if _known(name):
        return _header_of(text, name, unit)
    _refuse_near_miss(text, name)
    return Header(text)


def mapped_header(text: str, target: str, unit_below: str = "") -> Header:
    """The header `text`, read as the key `target`. A unit after that key replaces the header's own.

    A minus before the key changes the sign of the numbers.
    """
    negated = target.strip().startswith(_MINUS)
    key, unit = name_and_unit(target.strip()[1:] if negated else target.strip().removeprefix("+"))
    word, own = normal_key(key), _with_unit_below(text, unit_below)[1]
    if word in ("member", "station") and not negated:
        return Header(text, unit=unit or own, role=word)
    if word in ("size", "bars", "links") and not negated:
        return Header(text, (SHORTHAND, word), unit=unit or own)
    key = "name" if word == "combination" else key
    if not (dotted_keys.is_known(key) or normal_key(key) == LAYERS):
        raise dotted_keys.unknown_key(key).under("--map")
    last = text.replace("_", " ").rpartition(" ")[2]
    if not own and last != text and len(last) > 1 and units.dimension_named(last):
        own = last
    elif not own and last != text and dotted_keys.is_known(key):  # one letter is a unit only if it fits
        own = last if last != "k" and units.dimension_named(last) is dimension_of(dotted_keys.check_for(key)) else ""
    header = _header_of(text, key, unit or own)
    if negated and not (header.way and type(header.check) is Quantity):
        raise CaseError(f"{key} has no sign to change; leave out the minus", "--map")
    return replace(header, negated=negated)


def as_key(header: Header) -> Header:
    """A symbol's header, read as the key that it may stand for."""
    assert header.symbol
    return replace(_header_of(header.text, header.symbol.key, header.unit), symbol=header.symbol)


def _with_unit_below(text: str, below: str) -> tuple[str, str]:
    name, unit = name_and_unit(text)
    measures = units.dimension_named(unit) if unit and below else None
    comparable = measures and measures is units.dimension_named(below)
    if measures and comparable and units.unit_factor(unit, measures) != units.unit_factor(below, measures):
        raise CaseError(f"has {shown(below)} in the row of units; keep one of the two units", shown(text))
    return name, unit or below


def _header_of(text: str, name: str, unit: str) -> Header:
    if normal_key(name) == LAYERS:
        # The brackets may also explain the notation, as in "layers (n x d @ y, in)".
        lengths = [word for word in re.findall(r'[^\W\d]+|"', unit) if word == '"' or _is_length(word)]
        return Header(text, (), Quantity(units.LENGTH, -1e9, 1e9), lengths[-1] if lengths else "")
    check, way = dotted_keys.check_for(name), list(dotted_keys.steps(name))
    for place in range(len(way) - 1, 0, -1):  # in a table, a list without an index means its first entry
        if way[place - 1] in ("bars", "strands", "segments", "layers", "damage") and not isinstance(way[place], int):
            way.insert(place, 0)
    dimension = dimension_of(check)
    if unit and dimension:
        try:
            units.unit_factor(unit, dimension)
        except CaseError as error:
            raise error.under(shown(text)) from None
    return Header(text, tuple(way), check, unit if dimension else "")


def _is_length(word: str) -> bool:
    return units.dimension_named(word) is units.LENGTH or word.lower().endswith(("metre", "meter", "metres", "meters"))


def cures(text: str, key: str = "KEY") -> str:
    """The flags that settle what a header means."""
    return f'read it with --map "{text}={key}", or carry it through with --ignore "{text}"'


def meant_by(text: str, target: str | None) -> str:
    """The key of a header that has a fault: `target` if it is mapped, or else the key that it is a misspelling of."""
    if target is not None:
        return name_and_unit(target)[0]
    name = name_and_unit(text)[0]
    if _known(name):
        return "" if name.startswith(_MINUS) else name
    names = dotted_keys.plain_keys() | dotted_keys.later_keys()
    return names.get(misspelt(normal_key(name), names) or "", "")


def _refuse_near_miss(text: str, name: str) -> None:
    """A slip in a header would otherwise drop its whole column."""
    word = re.sub(r"\[\d+\]|\.\d+(?=\.)", "", normal_key(name))
    spellings = [*dotted_keys.plain_keys(), LAYERS, *dotted_keys.known_keys()]
    if meant := misspelt(word, [*spellings, *dotted_keys.later_keys()]):
        raise CaseError(f"unknown header; did you mean '{meant}'? If not, add --ignore \"{text}\"", shown(text))
    if word == "strength":
        raise CaseError("unknown header; did you mean 'concrete_strength' or 'steel_strength'?", shown(text))
    dotted = "." in word.rstrip(".") and word.split(".")[0] in TABLES
    shortened = len(word) >= 3 and any(
        known.startswith(word) and "_" not in known for known in dotted_keys.plain_keys()
    )
    if dotted or shortened or get_close_matches(word, spellings, n=1, cutoff=0.8):
        raise CaseError(f"is no known header, but close to one; rename it, {cures(text)}", shown(text))
