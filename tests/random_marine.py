"""Seeded random pretensioned and damaged members, for the tests and for the survey in benchmarks/."""

import numpy as np

import analytic
import cases
from tests.random_cases import LAWS, concrete, log_uniform, soil


def prestress(rng):
    """Strand by either law, or the rods of a spun pile."""
    if rng.random() < 0.4:
        return {"law": "power", "strength": 1860, "modulus": 196_500, "stress": rng.uniform(800, 1250)}
    if rng.random() < 0.5:
        return {"law": "bilinear", "strength": 1770, "stress": rng.uniform(800, 1200), "ultimate_strain": 0.02}
    rods = {"law": "bilinear", "strength": 1420, "yield_strength": rng.choice([1275, 1420]), "modulus": 200_000}
    return rods | {"stress": rng.uniform(700, 1050), "ultimate_strain": rng.choice([0.015, 0.035])}


def damage(rng, case, cover):
    """One or two zones, with any mixture of the losses that the member can have."""
    ends = np.sort(rng.uniform(0, 1, 4)) * case.length
    ends[0] *= rng.random() < 0.7
    zones = []
    for bottom, top in ends.reshape(2, 2)[: rng.integers(1, 3)].tolist():
        losses = {"concrete_loss": rng.uniform(0.2, 1) * cover} if rng.random() < 0.6 else {}
        losses |= {"bar_loss": rng.uniform(0.05, 0.6)} if case.section.groups else {}
        losses |= {"strand_loss": rng.uniform(0.05, 0.5)} if case.section.strand_groups else {}
        face = {"face": str(rng.choice(["+y", "-y"]))} if rng.random() < 0.5 else {}
        zones.append({"from": bottom, "to": top} | losses | face)
    return zones


def _section(rng, depth, strands, bars):
    """`strands` and `bars` are their shares of the gross area."""
    shape = str(rng.choice(["circle", "ring", "ring", "octagon", "rectangle", "rectangle"]))
    drawn, area = {"shape": shape, "diameter": depth}, 0.8 * depth**2
    if shape == "ring":
        drawn, area = drawn | {"inner_diameter": 0.62 * depth}, 0.48 * depth**2
    if shape == "rectangle":
        width = depth * rng.choice([1, rng.uniform(0.7, 1.5)])
        drawn, area = {"shape": shape, "width": width, "depth": depth}, width * depth
    for key, share, reach in (("strands", strands, 0.41), ("bars", bars, 0.36 if strands else 0.41)):
        if share and shape == "rectangle":
            counts = [5, int(rng.choice([5, 5, 3, 7]))]
            layers = [
                {"count": count, "y": side * reach * depth, "x": (np.linspace(-0.4, 0.4, count) * width).tolist()}
                for side, count in zip((1, -1), counts, strict=True)
            ]
            drawn[key] = [layer | {"area": share * area / sum(counts)} for layer in layers]
        elif share:
            count = int(rng.integers(6, 25))
            circle = {"count": count, "radius": reach * depth, "angle": rng.choice([0, rng.uniform(0, 90)])}
            drawn[key] = [circle | {"area": share * area / count}]
    return drawn | {"net_area": bool(bars and rng.random() < 0.2)}


def _member(rng, seed):
    depth, kind = log_uniform(rng, 350, 1400), seed % 4  # strands; damage; both; both, with bars beside the strands
    support = str(rng.choice(["pinned", "pinned", "cantilever", "cantilever", "propped", "fixed", "guided"]))
    ends, law = cases.supports.SUPPORTS[support], concrete(rng, LAWS[seed % len(LAWS)])
    strands = 0.0 if kind == 1 else rng.uniform(0.05, 0.25) * (law.get("strength") or max(law["stresses"])) / 1000
    bars = log_uniform(rng, 0.004, 0.03) if kind in (1, 3) else 0.0
    length = log_uniform(rng, 4, 55) * depth / ends.effective_length_factor
    offset = 0.0 if rng.random() < 0.06 else log_uniform(rng, 0.01, 3) * depth * rng.choice([1, 1, -1])
    data = {
        "section": _section(rng, depth, strands, bars),
        "concrete": law | ({"creep": rng.uniform(0.3, 2.5)} if rng.random() < 0.3 else {}),
        "column": {"length": length, "support": support},
        "load": {"eccentricity": offset},
    }
    data |= {"steel": {"strength": rng.uniform(300, 550)}} if bars else {}
    data |= {"prestress": prestress(rng)} if strands else {}
    if ends.clamped_top or rng.random() < 0.4:
        data["column"]["tilt" if ends.sways else "bow"] = f"L/{log_uniform(rng, 100, 1000):.0f}"
    if rng.random() < 0.25:
        data["concrete"]["unit_weight"] = 25
    if support == "pinned" and rng.random() < 0.4:
        data["load"]["base_eccentricity"] = offset * rng.uniform(-1, 1)
    if support != "pinned" and rng.random() < 0.3:
        data["soil"] = soil(rng, embedment := depth * log_uniform(rng, 6, 25))
        data["column"]["length"] = 0.7 * length + embedment
    elif rng.random() < 0.15:
        data["load"]["eccentricity_x"] = log_uniform(rng, 0.01, 1) * depth
    return data | ({"damage": damage(rng, cases.load(data), 0.06 * depth)} if kind else {})


def marine(seed):
    """With strands, damage or both, on any support or in soil. Two in five are pushed, and some of those in uplift."""
    rng, case = np.random.default_rng([seed, 27]), None
    while case is None:
        try:
            case = cases.load(data := _member(rng, seed) | {"name": f"marine-{seed}"})
        except cases.CaseError:  # the steel does not fit, or it cambers a redundant member
            continue
    if rng.random() < 0.4:
        shape = str(rng.choice(["uniform", "triangular", *["tip"] * (2 if case.restraints.sways else 0)]))
        if rng.random() < 0.3:
            pull = min(one.section.steel_strength(case.steel) for one in case.segments) / 1000
            data["load"] = {"axial": -rng.uniform(0.05, 0.7) * pull}
        else:
            data["load"]["axial"] = rng.uniform(0, 0.8) * analytic.solve(case, "general").capacity_kN
        data["load"]["lateral"] = {"shape": shape}
    return data
