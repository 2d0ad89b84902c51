"""Classes of concrete and grades of steel.

Concrete has the design values of SP 63.13330 (tables 6.8 and 6.11) and EN 1992-1-1:2004 (table 3.1).
"""

import re
from typing import Any, NamedTuple

from cases.errors import CaseError, shown

# class: design strength Rb and modulus Eb, in MPa
_SP63 = {
    "B10": (6.0, 19000), "B12.5": (7.5, 21500), "B15": (8.5, 24000), "B20": (11.5, 27500),
    "B25": (14.5, 30000), "B30": (17.0, 32500), "B35": (19.5, 34500), "B40": (22.0, 36000),
    "B45": (25.0, 37000), "B50": (27.5, 38000), "B55": (30.0, 39000), "B60": (33.0, 39500),
}  # fmt: skip

# class: Ecm in GPa, then in per mille the strains c1, cu1, c2, cu2 (which equals cu3) and c3
_EUROCODE = {
    "C12/15": (27, 1.8, 3.5, 2.0, 3.5, 1.75),
    "C16/20": (29, 1.9, 3.5, 2.0, 3.5, 1.75),
    "C20/25": (30, 2.0, 3.5, 2.0, 3.5, 1.75),
    "C25/30": (31, 2.1, 3.5, 2.0, 3.5, 1.75),
    "C28/35": (32.3, 2.13, 3.5, 2.0, 3.5, 1.75),  # not in the table: from its formulas
    "C30/37": (33, 2.2, 3.5, 2.0, 3.5, 1.75),
    "C32/40": (33.3, 2.2, 3.5, 2.0, 3.5, 1.75),  # likewise
    "C35/45": (34, 2.25, 3.5, 2.0, 3.5, 1.75),
    "C40/50": (35, 2.3, 3.5, 2.0, 3.5, 1.75),
    "C45/55": (36, 2.4, 3.5, 2.0, 3.5, 1.75),
    "C50/60": (37, 2.45, 3.5, 2.0, 3.5, 1.75),
    "C55/67": (38, 2.5, 3.2, 2.2, 3.1, 1.8),
    "C60/75": (39, 2.6, 3.0, 2.3, 2.9, 1.9),
    "C70/85": (41, 2.7, 2.8, 2.4, 2.7, 2.0),
    "C80/95": (42, 2.8, 2.8, 2.5, 2.6, 2.2),
    "C90/105": (44, 2.8, 2.8, 2.6, 2.6, 2.3),
}

_LOOKALIKES = str.maketrans("\u0410\u0412\u0421,", "ABC.")  # Cyrillic


def _spelt(value: object) -> str:
    return re.sub(r"\s", "", str(value)).upper().translate(_LOOKALIKES)


def class_name(value: object) -> str:
    """The standard spelling of a class."""
    name = _spelt(value)
    if name in _SP63 or name in _EUROCODE:
        return name
    # C30 is a cylinder strength in some countries, and a cube strength in others.
    number = name.removeprefix("C") if name.startswith("C") else ""
    readings = [
        f"'{known}' if {number} MPa is the {specimen} strength"
        for known in _EUROCODE
        for specimen, strength in zip(("cylinder", "cube"), known[1:].split("/"), strict=True)
        if strength == number
    ]
    cure = f"write {', or '.join(readings)}" if readings else f"use one of: {', '.join([*_SP63, *_EUROCODE])}"
    raise CaseError(f"{shown(value)} is not a known class; {cure}; or give the design strength", "concrete.class")


def class_law(name: str) -> str:
    """The law that goes with a class."""
    return "bilinear" if name in _SP63 else "parabola-rectangle"


def class_values(name: str, law: str) -> dict[str, Any]:
    """The keys that a class gives to a law. Eurocode 2 has a pair of strains for each of its three curves."""
    if name in _SP63:
        strength, modulus = _SP63[name]
        return {"strength": strength, "modulus": modulus}
    mean_modulus, *strains = _EUROCODE[name]
    c1, cu1, c2, cu2, c3 = (round(strain / 1000, 6) for strain in strains)
    by_law = {
        "sargin": {"peak_strain": c1, "ultimate_strain": cu1},
        "bilinear": {"elastic_strain": c3, "ultimate_strain": cu2},
        "popovics-collins": {"ultimate_strain": cu1},
        "parabola-rectangle": {"peak_strain": c2, "ultimate_strain": cu2} | _exponent(name),
        "table": {},
    }
    values = {"strength": characteristic_strength(name) / 1.5, "modulus": mean_modulus * 1000 / 1.2}
    return values | by_law.get(law, {"peak_strain": c2, "ultimate_strain": cu2})


class EurocodeRow(NamedTuple):
    """Of EN 1992-1-1, table 3.1: Ecm in MPa, four strains, and the exponent of the parabola."""

    modulus: float
    c1: float
    cu1: float
    c2: float
    cu2: float
    exponent: float


def eurocode_row(name: str | None, fck: float) -> EurocodeRow:
    """The rounded values of a class, or without one the table's formulas."""
    q, high = ((90 - fck) / 100) ** 4, fck > 50
    exponent = 1.4 + 23.4 * q if high else 2.0
    if name:
        modulus, c1, cu1, c2, cu2, _ = _EUROCODE[name]
    else:
        modulus, c1 = 22 * ((fck + 8) / 10) ** 0.3, min(0.7 * (fck + 8) ** 0.31, 2.8)
        cu1, cu2 = 2.8 + 27 * q if fck >= 50 else 3.5, 2.6 + 35 * q if high else 3.5
        c2 = min(2 + 0.085 * (fck - 50) ** 0.53, cu2) if high else 2.0
    return EurocodeRow(1000 * modulus, c1 / 1000, cu1 / 1000, c2 / 1000, cu2 / 1000, exponent)


def is_european(name: str) -> bool:
    return name in _EUROCODE


def _exponent(name: str) -> dict[str, float]:
    """Table 3.1: n = 1.4 + 23.4 ((90 - fck) / 100)⁴ above C50/60, and otherwise the law's own 2."""
    fck = characteristic_strength(name)
    return {"exponent": round(1.4 + 23.4 * ((90 - fck) / 100) ** 4, 4)} if fck > 50 else {}


def class_basis(name: str) -> str:
    """The factors that are in its values."""
    if name in _SP63:
        return "Its strength is the design value Rb of SP 63, with no further factor."
    return "Its strength is fck over a partial factor of 1.5, and its modulus Ecm over 1.2."


def class_caveat(name: str, law: str) -> list[str]:
    """Where the law here is not quite the code's."""
    if name in _EUROCODE and law == "sargin":
        return ["Eurocode 2 takes 1.05 times the modulus in this curve. It is left out here, which is a little softer."]
    if name in _EUROCODE and law == "hognestad" and _exponent(name):
        return ["Above C50/60 Eurocode 2 lowers the parabola's exponent. Hognestad's keeps 2, which is stiffer."]
    return []


def characteristic_strength(name: str) -> float:
    return float(name[1:].split("/")[0])


class SteelGrade(NamedTuple):
    name: str
    strength: float  # MPa, as the solvers take it
    basis: str  # how that came about
    caveat: str = ""
    characteristic: float | None = None  # MPa; None for a grade that is known by its design strength


_KSI = 6.894757293168361  # MPa
_EUROPEAN_STEELS = {"B450A": 450, "B450C": 450} | {f"B500{ductility}": 500 for ductility in ("", "A", "B", "C")}
_SP63_BASIS = "the design strength Rs of SP 63.13330.2012"
_STEELS = [
    *(SteelGrade(name, fyk / 1.15, f"fyk = {fyk} MPa over 1.15", "", fyk) for name, fyk in _EUROPEAN_STEELS.items()),
    SteelGrade("A240", 210, _SP63_BASIS),
    SteelGrade("A400", 350, _SP63_BASIS, "Later editions are quoted with 340 MPa."),
    SteelGrade("A500", 435, _SP63_BASIS, "Under a short-term load the code allows only 400 MPa in compression."),
    *(
        SteelGrade(f"Grade {ksi}", ksi * _KSI, f"the specified {ksi} ksi, with no factor", "", ksi * _KSI)
        for ksi in (40, 60, 75, 80, 100)
    ),
    *(
        SteelGrade(f"Grade {mpa}", mpa, f"the specified {mpa} MPa, with no factor", "", mpa)
        for mpa in (280, 420, 520, 550, 690)
    ),
]


def steel_grade(value: object) -> SteelGrade:
    """A grade of EN 1992-1-1, SP 63 or ASTM A615, however it is usually written."""
    name = re.sub(r"[-_.]", "", _spelt(value))
    name = re.sub(r"^(?:(?:ASTM)?A(?:615|706)M?)?GR(?:ADE)?(?=\d)", "GRADE", name)
    name = re.sub(r"^(A[45]00)C$", r"\1", name)  # weldable
    if name in ("40", "60", "75", "80"):
        name = f"GRADE{name}"
    for grade in _STEELS:
        if _spelt(grade.name) == name:
            return grade
    known = ", ".join(grade.name for grade in _STEELS)
    raise CaseError(f"{shown(value)} is not a known grade; give the design strength, or one of: {known}", "steel.grade")
