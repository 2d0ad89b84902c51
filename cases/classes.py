"""Concrete classes: the design values of SP 63.13330 (tables 6.8 and 6.11) and EN 1992-1-1:2004 (table 3.1)."""

import re
from typing import Any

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
    "C30/37": (33, 2.2, 3.5, 2.0, 3.5, 1.75),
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

_LOOKALIKES = str.maketrans("\N{CYRILLIC CAPITAL LETTER VE}\N{CYRILLIC CAPITAL LETTER ES},", "BC.")


def class_name(value: object) -> str:
    """The standard spelling of a class."""
    name = re.sub(r"\s", "", str(value)).upper().translate(_LOOKALIKES)
    if name in _SP63 or name in _EUROCODE:
        return name
    near = [known for known in _EUROCODE if known.startswith(name.split("/")[0] + "/")]
    cure = f"did you mean '{near[0]}'?" if near else f"use one of: {', '.join([*_SP63, *_EUROCODE])}"
    raise CaseError(f"{shown(value)} is not a known class; {cure}", "concrete.class")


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
        "table": {},
    }
    values = {"strength": _characteristic_strength(name) / 1.5, "modulus": mean_modulus * 1000 / 1.2}
    return values | by_law.get(law, {"peak_strain": c2, "ultimate_strain": cu2})


def class_caveat(name: str, law: str) -> list[str]:
    """Where the law here is not quite the code's."""
    if name in _EUROCODE and _characteristic_strength(name) > 50 and law == "parabola-rectangle":
        return ["Above C50/60 Eurocode 2 lowers the parabola's exponent; the law here keeps 2, which is stiffer."]
    return []


def _characteristic_strength(name: str) -> float:
    return float(name[1:].split("/")[0])
