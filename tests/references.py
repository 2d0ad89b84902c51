"""The reference answers in tests/reference/, which were computed independently, as cases in the file format."""

import json
from pathlib import Path

import cases


def _read(name):
    return json.loads((Path(__file__).parent / "reference" / f"{name}.json").read_text(encoding="utf-8"))


def row_name(row):
    return row["case"]["name"]


_SINE_ENTRIES = [entry for entry in map(cases.entry, cases.names()) if "sine_kN" in entry.reference]
PUBLISHED = [{"case": entry.data, "printed": entry.printed, **entry.reference} for entry in _SINE_ENTRIES]
COLUMNS = _read("columns")
MEMBERS = _read("members")
SITE = _read("site")
BIAXIAL = _read("biaxial")
CODES = _read("codes")
SKEW_CODES = _read("skew-codes")
LATERAL = _read("lateral")["cases"]
PILES = _read("piles")
MARINE = _read("marine")
_PIERS = _read("piers")


def _beam_column(pier, support):
    load = pier[support]["load"]
    segments = []
    for part in reversed(pier["segments_top_to_base"]):
        section = {
            "shape": "circle",
            "diameter": part["outer_diameter_bottom_mm"],
            "top_diameter": part["outer_diameter_top_mm"],
        }
        if part["inner_diameter_mm"]:
            section |= {"shape": "ring", "inner_diameter": part["inner_diameter_mm"]}
        segments.append({"length": part["length_mm"], "section": section})
    eccentricity = 1000 * load["top_moment_kNm"] / load["axial_kN"] * (1 if support == "cantilever" else -1)
    lateral = {"shape": "trapezoid", "base": load["line_load_base_kN_per_m"], "top": load["line_load_top_kN_per_m"]}
    case = {
        "name": f"{pier['name']}-{support}",
        "segments": segments,
        "concrete": {"modulus": pier["modulus_MPa"]},
        "column": {"support": support},
        "load": {
            "axial": load["axial_kN"],
            "eccentricity": eccentricity,
            "lateral": lateral | {"tip": load["top_force_kN"]},
        },
    }
    return pier[support] | {"case": case}


def _cracked(row):
    if row["shape"] == "rectangle":
        bars = [
            {"count": 1, "diameter": bar["diameter_mm"], "y": bar["y_mm"], "x": [bar["x_mm"]]} for bar in row["bars"]
        ]
        section = {"width": row["width_x_mm"], "depth": row["depth_y_mm"], "bars": bars}
    else:
        circle = row["bar_circle"]
        bars = [{"count": circle["count"], "diameter": circle["diameter_mm"], "radius": circle["radius_mm"]}]
        section = {"diameter": row["diameter_mm"], "inner_diameter": row.get("inner_diameter_mm"), "bars": bars}
    case = {
        "name": row["name"],
        "section": section | {"shape": row["shape"]},
        "concrete": {"modulus": row["concrete_modulus_MPa"]},
        "column": {"length": 10_000, "support": "cantilever"},
    }
    return row | {"case": case}


BEAM_COLUMNS = [_beam_column(pier, support) for pier in _PIERS["beam_columns"] for support in ("propped", "cantilever")]
CRACKED = [_cracked(row) for row in _PIERS["neutral_axes"]]
