"""Seeded random cases with a load, as an engineer may enter them. The invariants of the verdict run on these.

Every feature of the case format is one function in `FEATURES`, so that each is tried together with the others.
"""

import re

import numpy as np

import cases
from tests import random_marine
from tests.random_cases import log_uniform, soil


def _placed(section):
    """With each bar in a group of its own, so that the section can be turned and mirrored."""
    loaded = cases.load(_plain(section), capacity=False).section
    x, y = loaded.bars.x + loaded.shape.centroid[0], loaded.bars.y + loaded.shape.centroid[1]
    bars = zip(x.tolist(), y.tolist(), loaded.bars.diameter.tolist(), strict=True)
    return section | {"bars": [{"count": 1, "diameter": size, "x": [x], "y": y} for x, y, size in bars]}


def _plain(section):
    return {"section": section, "concrete": {"class": "C30/37"}, "column": {"length": 9000, "support": "pinned"}}


def _section(rng, depth):
    shape = str(rng.choice(["circle", "ring", "rectangle", "rectangle", "rectangle", "box", "obround", "polygon"]))
    size = depth * rng.uniform(0.03, 0.06)
    if shape in ("circle", "ring"):
        bars = {
            "count": int(rng.integers(6, 15)),
            "diameter": size,
            "cover": 0.06 * depth,
            "angle": rng.choice([0, 13]),
        }
        return {"shape": shape, "diameter": depth, "bars": [bars]} | (
            {"inner_diameter": 0.55 * depth} if shape == "ring" else {}
        )
    width = depth * rng.choice([1, log_uniform(rng, 0.5, 2)])
    drawn = {"width": width, "depth": depth} | ({"wall": 0.3 * min(width, depth)} if shape == "box" else {})
    if shape == "polygon":
        tee = [[-0.25, 0], [0.25, 0], [0.25, 0.5], [0.5, 0.5], [0.5, 1], [-0.5, 1], [-0.5, 0.5], [-0.25, 0.5]]
        ell = [[0, 0], [1, 0], [1, 0.5], [0.5, 0.5], [0.5, 1], [0, 1]]
        drawn = {"points": (np.array(tee if rng.random() < 0.5 else ell) * [width, depth]).tolist()}
    bars = {"count": int(rng.choice([8, 12])), "diameter": size, "around": "outer", "cover": 0.06 * min(width, depth)}
    section = _placed(drawn | {"shape": shape, "bars": [bars]})
    if rng.random() < 0.3:  # lighter on one face
        key = "y" if rng.random() < 0.7 else "x"
        for bar in section["bars"]:
            bar["diameter"] *= 0.55 if np.ravel(bar[key])[0] < 0 else 1
    return section


def _base(rng):
    depth = log_uniform(rng, 300, 1000)
    support = str(rng.choice(["pinned", "pinned", "pinned", "cantilever", "cantilever", "propped", "fixed", "guided"]))
    length = log_uniform(rng, 4, 32) * depth / cases.supports.SUPPORTS[support].effective_length_factor
    law = [{"class": "C30/37"}, {"class": "B30"}, {"law": "sargin", "strength": 25, "modulus": 30_000}][rng.integers(3)]
    return {
        "section": _section(rng, depth),
        "concrete": law,
        "steel": {"strength": rng.uniform(300, 500)},
        "column": {"length": length, "support": support},
        "load": {"axial": depth**2 * rng.uniform(1, 6) / 1000},
    }


def _signed(rng, size):
    return size * rng.choice([0, 1, 1, -1]) * log_uniform(rng, 0.005, 0.8)


def eccentricities(rng, data, case):
    x, y = case.section.shape.centroid
    data["load"]["eccentricity"] = y + _signed(rng, case.section.depth)
    if case.restraints.hinged_base and rng.random() < 0.4:
        data["load"]["base_eccentricity"] = y + _signed(rng, case.section.depth)
    if rng.random() < 0.3:
        data["load"]["eccentricity_x"] = x + _signed(rng, case.section.shape.width)
        if case.restraints.hinged_base and rng.random() < 0.4:
            data["load"]["base_eccentricity_x"] = x + _signed(rng, case.section.shape.width)


def moments(rng, data, case):
    keys = {"moment": 0.9, "base_moment": 0.5, "moment_y": 0.35, "base_moment_y": 0.15}
    data["load"] |= {
        key: _signed(rng, case.axial * case.section.depth / 1e6) for key, share in keys.items() if rng.random() < share
    }


def effective_lengths(rng, data, case):
    if case.restraints.hinged_base:
        data["column"]["effective_length_factor"] = rng.uniform(0.6, 1.6)
        keys = {"effective_length_factor_x": rng.uniform(0.6, 1.6), "sway": True, "sway_x": bool(rng.integers(2))}
        data["column"] |= {key: value for key, value in keys.items() if rng.random() < 0.35}


def crookedness(rng, data, case):
    data["column"]["tilt" if case.restraints.sways else "bow"] = (
        case.length / log_uniform(rng, 200, 900) / (case.length if case.restraints.sways else 1)
    )


def springs(rng, data, case):
    stiffness = 30_000 * case.section.shape.inertia / case.length / 1e6
    for key in ["base_stiffness", "top_stiffness"][: 1 + case.restraints.clamped_top]:
        if rng.random() < 0.7:
            data["column"][key] = stiffness * log_uniform(rng, 1, 50)


def weight(rng, data, case):
    data["concrete"]["unit_weight"] = rng.uniform(24, 34)


def steps(rng, data, case):
    lower = data.pop("section")
    upper = lower | {"bars": [bars | {"diameter": 0.7 * bars["diameter"]} for bars in lower["bars"]]}
    length, share = data["column"].pop("length"), rng.uniform(0.3, 0.7)
    data["segments"] = [
        {"length": share * length, "section": lower},
        {"length": (1 - share) * length, "section": upper},
    ]


def code(rng, data, case):
    name = str(rng.choice(["ec2", "ec2", "aci318", "aci318-25", "sp63"]))
    kept = {key: value for key, value in data["concrete"].items() if key == "unit_weight"}
    data["concrete"] = kept | ({"class": "B30"} if name == "sp63" else {"strength": rng.uniform(25, 60)})
    data["design"] = {"code": name} | ({"sustained": rng.choice([0, 0.6])} if name != "ec2" else {})


def creep(rng, data, case):
    data["concrete"]["creep"] = rng.uniform(0.5, 2.5)


def lateral_load(rng, data, case):
    shape = "tip" if case.restraints.sways and rng.random() < 0.5 else "uniform"
    data["load"]["lateral"] = {"shape": shape, "force": data["load"]["axial"] * case.section.depth / case.length / 8}
    data["load"]["axial"] /= 2


def several_lateral_loads(rng, data, case):
    force, loads = data["load"]["axial"] * case.section.depth / case.length / 8, []
    for _ in range(rng.integers(1, 4)):
        shape = str(rng.choice(["uniform", "triangular", "points", *["tip"] * (2 if case.restraints.sways else 0)]))
        load = {"shape": shape, "force": force * rng.choice([1, 1, -1]) * rng.uniform(0.2, 0.8)}
        load |= {"heights": [rng.uniform(0.2, 0.9)], "coefficients": [1]} if shape == "points" else {}
        loads.append(load | {"direction": "x" if rng.random() < 0.3 else "y"})
    data["load"] |= {"lateral": loads, "axial": data["load"]["axial"] / 2}


def tension(rng, data, case):
    data["load"]["axial"] = -rng.choice([0, 0.2, 0.5]) * case.section.steel_area * case.steel.strength / 1000


def in_soil(rng, data, case):
    """The member goes on downwards into the soil. What soil refuses is taken out."""
    embedment = case.section.depth * log_uniform(rng, 5, 20)
    (data["segments"][0] if "segments" in data else data["column"])["length"] += embedment
    data["soil"] = soil(rng, embedment) | ({"deflection_limit": case.section.depth / 5} if rng.random() < 0.2 else {})
    data["column"].pop("base_stiffness", None)
    data["load"] = {key: value for key, value in data["load"].items() if not re.search("base_|_[xy]$", key)}
    data["load"]["axial"] /= 2
    for load in data["load"]["lateral"] if isinstance(data["load"].get("lateral"), list) else ():
        load["direction"] = "y"


def strands(rng, data, case):
    """In place of the bars, or of every second one. Every segment gets the same."""
    sections = [data["section"]] if "section" in data else [one["section"] for one in data["segments"]]
    groups, mixed = sections[0]["bars"], len(sections[0]["bars"]) > 1 and rng.random() < 0.4
    area = rng.uniform(0.05, 0.22) * case.concrete.strength / 1000 * case.section.gross_area / case.section.steel_area
    even = rng.random() < 0.6 and np.mean([group["diameter"] for group in groups])  # else as uneven as the bars
    placed = [
        {key: value for key, value in group.items() if key != "diameter"}
        | {"area": (1 + mixed) * area * np.pi / 4 * (even or group["diameter"]) ** 2}
        for group in groups[:: 1 + mixed]
    ]
    for section in sections:
        section |= {"strands": copied(placed), "bars": section["bars"][1::2] if mixed else []}
    data["prestress"] = random_marine.prestress(rng)
    data["load"]["axial"] *= 0.5


def damage(rng, data, case):
    data["damage"] = random_marine.damage(rng, case, 0.05 * min(case.section.depth, case.section.shape.width))
    if case.effective_length_factor or rng.random() < 0.1:
        data["damage"] = [{key: value for key, value in data["damage"][0].items() if key not in ("from", "to")}]


def bracing(rng, data, case):
    data["column"]["braced"] = True


# Each with how often it is tried. One that does not go with those before it is left out.
FEATURES = {
    eccentricities: 0.35, moments: 0.6, effective_lengths: 0.45, crookedness: 0.55, springs: 0.3, weight: 0.25,
    steps: 0.15, code: 0.4, creep: 0.4, lateral_load: 0.2, tension: 0.12, bracing: 0.1, several_lateral_loads: 0.15,
    in_soil: 0.3, strands: 0.3, damage: 0.3,
}  # fmt: skip


def copied(data):
    if isinstance(data, dict):
        return {key: copied(value) for key, value in data.items()}
    if isinstance(data, list):
        return [copied(value) for value in data]
    return data.item() if isinstance(data, np.generic) else data


def entry(seed):
    """A case in the file format, with any mixture of the `FEATURES`."""
    rng, case = np.random.default_rng([seed, 22]), None
    while case is None:
        try:
            case = cases.load(data := copied(_base(rng)) | {"name": f"entry-{seed}"})
        except cases.CaseError:  # the bars do not fit
            continue
    for feature, share in FEATURES.items():
        if rng.random() < share:
            feature(rng, trial := copied(data), case)
            try:
                case, data = cases.load(trial), copied(trial)
            except cases.CaseError:
                continue
    return data
