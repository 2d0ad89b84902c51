"""The symbols and words that head engineers' own tables, and how far each can be trusted to mean one key."""

import re
from collections.abc import Callable
from typing import NamedTuple

from cases import units
from cases.fields import normal_key
from cases.hints import CHARACTERISTIC_CONCRETE, CHARACTERISTIC_STEEL
from cases.schema import dotted_keys

AXIAL, MOMENT, BASE_MOMENT = "load.axial", "load.moment", "load.base_moment"
ECCENTRICITY, BASE_ECCENTRICITY = "load.eccentricity", "load.base_eccentricity"
FACTOR, LENGTH = "column.effective_length_factor", "column.length"
LATERAL, SUSTAINED = "load.lateral.force", "design.sustained"
OTHER_LOAD = "KEY"  # a force of which nothing more is known
MOMENT_Y, ECCENTRICITY_X = "load.moment_y", "load.eccentricity_x"


class Symbol(NamedTuple):
    """A header that means `key`; or, with a `doubt`, that may mean it. `doubt` says why it is not simply read."""

    key: str
    doubt: str = ""
    settled_by: tuple[str, ...] = ()  # further keys with which a table has no need of this header
    exact: bool = True  # False for a letter in its unusual case, which gives way to the usual one
    in_y: str = ""  # if `key` is of the plane of x, the key of the plane of y that it may mean instead
    is_the_key: bool = True  # False if its value only bears on `key`, so that --map would misread it


_LOOKALIKES = str.maketrans("\u041c\u041d\u0420\u041a\u043a\u0435\u0415", "MHPKkeE")  # Cyrillic
_LETTERS = {"b": "section.width", "h": "section.depth", "D": "section.diameter", "L": LENGTH, "e": ECCENTRICITY}
_BASE = "bottom|bot|btm|base|foot|lower"
_DESIGN = "0?(?:ed|sd)|u"
_CERTAIN = {
    r"n(?:ed|sd|\*)|p(?:ed|u)": AXIAL,
    rf"m(?:{_DESIGN}|\*)|m(?:{_DESIGN})?top|mtoped|(?:top)?moment|momenttop": MOMENT,
    rf"m(?:{_DESIGN})?(?:{_BASE})(?:ed)?|(?:{_BASE})moment|moment(?:{_BASE})": BASE_MOMENT,
    r"(?:top)?ecc|(?:e|ecc|eccentricity)top|topeccentricity": ECCENTRICITY,
    rf"(?:e|ecc|eccentricity)(?:{_BASE})|(?:{_BASE})(?:ecc|eccentricity)": BASE_ECCENTRICITY,
    r"(?:beta|\u03b2)dns|sustained(?:load)?(?:share|ratio|fraction)": SUSTAINED,
    "h(?:ed|sd)": LATERAL,  # a force at the top, unless the row gives another shape
}

# Words that leave a load a load. With any other, like "test" or "capacity", the column is the user's own.
_WORDS = (
    "design|factored|unfactored|ultimate|ult|uls|sls|service|working|characteristic|applied|total|tot|required|req"
    "|maximum|minimum|max|min|dead|live|permanent|variable|imposed|column|col|pier|pile|end|top|head|upper|major|minor"
    f"|strong|weak|axis|about|at|first|order|initial|additional|accidental|load|force|{_BASE}"
)


def _family(cores: str, subscripts: str = "ed|sd|ek|[dukfgqxyz0-9*]") -> Callable[[str], object]:
    return re.compile(rf"(?:{_WORDS})*(?:{cores})(?:{_WORDS}|{subscripts})*").fullmatch


class _Doubt(NamedTuple):
    matches: Callable[[str], object]
    dimensions: tuple[units.Dimension | None, ...]  # that its unit may have; None is no unit, or an unknown one
    symbol: Symbol


_FORCE, _SIZE, _PLAIN = (None, units.FORCE), (None, units.LENGTH), (None, units.RATIO)
_SIDEWAYS = "lateral|horizontal|transverse|wind|seismic|wave|berthing"
_PUSH = Symbol(LATERAL, "may be a lateral load, which also needs load.lateral.shape")
_PRESS = Symbol(AXIAL, "could mean several things, such as the axial load")
_CREEP = Symbol("concrete.creep", "could mean several things, such as the effective creep ratio")
_DOUBTS = [
    _Doubt(
        _family(r"fc(?:k|u|m|kcube|kcyl)|rbn", "$"),
        (None, units.STRESS),
        Symbol("concrete.strength", f"{CHARACTERISTIC_CONCRETE} fcd", ("concrete.class", "concrete.stresses")),
    ),
    _Doubt(
        _family("fyk|fsk|rsn", "$"),
        (None, units.STRESS),
        Symbol("steel.strength", f"{CHARACTERISTIC_STEEL} fyd", ("steel.grade",)),
    ),
    _Doubt(
        re.compile(rf"(?:{_WORDS})*(?:{_SIDEWAYS})(?:{_WORDS})*(?:load|force)h?").fullmatch,
        (*_FORCE, units.LINE_LOAD),
        _PUSH,
    ),
    _Doubt(re.compile(r"h(?:ed|sd|u|\*)[xyz]?|fh").fullmatch, (None,), _PUSH),
    _Doubt(_family(f"h|fh|{_SIDEWAYS}"), (units.FORCE, units.LINE_LOAD), _PUSH),
    _Doubt(
        _family("[np]|load|force|axial|normal|vertical|compression|compressive|reaction|thrust|dl|ll|gk|qk"),
        _FORCE,
        _PRESS,
    ),
    _Doubt(_family("[fvgqwr]"), (units.FORCE,), _PRESS),
    _Doubt(re.compile("f[xz]").fullmatch, (None,), _PRESS),
    _Doubt(
        _family("m|bm|mom|moments?|bending(?:moments?)?"),
        (None, units.MOMENT),
        Symbol(MOMENT, "could mean several things, such as the first-order moment at an end, about either axis"),
    ),
    _Doubt(
        _family("e|ecc|eccentricity|offset|eh|imperfection", "[aioxyz0-9]"),
        (*_SIZE, units.RATIO),
        Symbol(ECCENTRICITY, "could mean several things, such as the eccentricity in the plane of bending"),
    ),
    _Doubt(
        _family(
            "k|ke|keff|beta|\u03b2|\u03bc|\u00b5|(?:eff(?:ective)?|buckling)?length(?:factor|coefficient)",
            "factor|value|[xyz]",
        ),
        _PLAIN,
        Symbol(FACTOR, "could mean several things, such as the effective-length factor"),
    ),
    _Doubt(
        _family(
            "l(?:e|ef|eff|0|o|cr|k|u)|kl|klu|(?:eff(?:ective)?|buckling|unbraced|unsupported)(?:length|height)", "[xyz]"
        ),
        _SIZE,
        Symbol(LENGTH, "could mean several things, such as the effective length", (FACTOR,)),
    ),
    _Doubt(
        _family("phi|\u03c6|\u03d5|creep", "eff|ef|inf|t0|t|creep|coefficient|coeff|factor|ratio|phi"), _PLAIN, _CREEP
    ),
    _Doubt(
        re.compile("(?:beta|\u03b2)ds?|(?:longterm|lasting)(?:share|ratio|fraction)?").fullmatch,
        _PLAIN,
        Symbol(SUSTAINED, "could mean several things, such as the sustained share of the load"),
    ),
    _Doubt(
        re.compile(
            "(?:phi|\u03c6|\u03d5)l|[npm](?:sus|sust|sustained|l|lt|long|longterm|qp)|sustained(?:load|axial|moment)"
        ).fullmatch,
        (*_PLAIN, units.FORCE, units.MOMENT),
        Symbol(
            SUSTAINED,
            "tells of the lasting load; give its share, from 0 to 1, under 'sustained'",
            (SUSTAINED,),
            is_the_key=False,
        ),
    ),
    _Doubt(
        re.compile("(?:gamma|\u03b3)b[1-5]").fullmatch,
        _PLAIN,
        Symbol("design.gamma_b", "is one of the factors whose product is gamma_b", ("design.gamma_b",)),
    ),
    _Doubt(
        re.compile("(?:design)?code|standard").fullmatch,
        (None,),
        Symbol("design.code", "names a design code, whose factors would not be applied", ("design.code",)),
    ),
]
# What marks a symbol as one that a table may hold beside that of the plane of y.
_OTHER_PLANE = {MOMENT: ("y|z|minor|weak", MOMENT_Y), ECCENTRICITY: ("x|z|minor|weak", ECCENTRICITY_X)}
_NO_AXIS = "eccentricity|max|axis"
_SHARES = "dead|live|permanent|variable|imposed|sls|service|working|characteristic|unfactored|(?:ek|[gq]k?|k)$"
_SHEAR = re.compile(r"[vq](?:ed|u)?[xyz23]{1,2}(?:ed)?|.*shear.*").fullmatch
_TORSION = re.compile(r"m?t(?:ed|u)?|.*tor(?:sion|que).*").fullmatch
_RESULT = re.compile(r".*(?:rd|rk|cr|capacity|resistance|strength|test|result|allow\w*)|phi\w+|[pm]n").fullmatch


def _word(name: str) -> str:
    return re.sub(r"[^\w*]|_", "", name.translate(_LOOKALIKES).lower())[:60]


def names_an_axis(name: str) -> bool:
    """Whether a header tells one plane, or one end, from another: `Mx`, `M2`, `K_minor`."""
    return re.search("[xyz1-3]|major|minor|strong|weak", re.sub(_NO_AXIS, "", _word(name))) is not None


def names_a_share(name: str) -> bool:
    """Whether a header is of a load before it was factored and combined: `M_Gk`, `Dead moment`."""
    return not names_an_axis(name) and re.search(_SHARES, _word(name)) is not None


def unchecked_force(name: str) -> str:
    """The word "shear" or "torsion" if a header clearly names one of those, and else nothing."""
    return "shear" if _SHEAR(_word(name)) else "torsion" if _TORSION(_word(name)) else ""


def symbol_among_loads(name: str, unit: str) -> Symbol | None:
    """In a table of loads, a force or a moment is a load by any name, unless it is a shear, a torsion or a result."""
    word, dimension = _word(name), units.dimension_named(units.as_weight(unit)) if unit else None
    if unchecked_force(name):
        return None
    if word == "fy" and dimension is units.FORCE:
        return _PRESS
    if symbol := symbol_named(name, unit):
        return symbol
    if _RESULT(word):
        return None
    if dimension is units.MOMENT:
        return Symbol(MOMENT, "is a moment, and may be a load on the column")
    if dimension in (units.FORCE, units.LINE_LOAD):
        return Symbol(OTHER_LOAD, "is a force, and may be a load on the column")
    return _PUSH if re.fullmatch("h[xyz]?", word) and not unit else None


def _factor_of_a_code(name: str) -> str | None:
    """The key of `[design]` that has this name, unless that is too short or too common to be taken for it."""
    word = normal_key(name.replace("\u03b3", "gamma_").replace("\u03b1", "alpha_").replace("\u03b8", "theta_"))
    is_plain = word in ("code", "c", "c0", "stiffness", "imperfection")
    return f"design.{word}" if not is_plain and f"design.{word}" in dotted_keys.known_keys() else None


def symbol_named(name: str, unit: str) -> Symbol | None:
    """What a header means or may mean, from its name and its unit. None if it is no usual symbol or word."""
    if key := dotted_keys.later_keys().get(normal_key(name)) or _factor_of_a_code(name):
        return Symbol(key)
    name = name.strip().translate(_LOOKALIKES)
    dimension = units.dimension_named(unit) if unit else None
    for letter, key in _LETTERS.items():
        if name.lower() == letter.lower() and dimension is units.LENGTH:
            return Symbol(key, exact=name == letter)
    word = _word(name)
    if name == "mu" and not unit:
        word = "\u03bc"  # the effective-length factor of SP 63, and not ACI's moment
    for pattern, key in _CERTAIN.items():
        if re.fullmatch(pattern, word):
            return Symbol(key)
    found = next((one.symbol for one in _DOUBTS if dimension in one.dimensions and one.matches(word)), None)
    if found and found.key in _OTHER_PLANE and re.search(_OTHER_PLANE[found.key][0], re.sub(_NO_AXIS, "", word)):
        keys = _OTHER_PLANE[found.key][1], found.key
        in_x, in_y = (key.replace(".", ".base_") if re.search(_BASE, word) else key for key in keys)
        return Symbol(in_x, "could belong to either plane", in_y=in_y)
    if found and found.key in (MOMENT, ECCENTRICITY) and re.search(_BASE, word):
        return found._replace(key=BASE_MOMENT if found.key == MOMENT else BASE_ECCENTRICITY, settled_by=())
    return found
