"""Seeded random cases in the file format, for the tests and for the surveys in benchmarks/."""

import math

import numpy as np

import cases

LAWS = ["bilinear", "trilinear", "sargin", "parabola-rectangle", "hognestad", "popovics-collins", "table"]


def log_uniform(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def concrete(rng, law):
    strength = log_uniform(rng, 11, 90)
    modulus = 22_000 * (strength / 10) ** 0.3
    if law == "table":
        strains = [0.0005, 0.001, 0.0015, 0.0022, 0.0035]
        shares = [0.42, 0.73, 0.92, 1.0, rng.uniform(0.6, 1.0)]
        return {"law": law, "strains": strains, "stresses": [strength * share for share in shares]}
    data = {"law": law, "strength": strength}
    if law == "sargin":
        data |= {"modulus": modulus, "peak_strain": min(0.0007 * strength**0.31, 0.0028)}
    elif law == "trilinear":
        data["modulus"] = modulus
    return data


def section(rng, shape, depth, ratio):
    if shape == "rectangle":
        width = depth * rng.uniform(0.5, 2)
        steel = ratio * width * depth
        share = rng.choice([0.5, rng.uniform(0.15, 0.85)])
        layers = [(0.4, share), (-0.4, 1 - share)]
        if rng.random() < 0.3:
            layers = [(y, 0.8 * part) for y, part in layers] + [(0.0, 0.2)]
        count = int(rng.integers(3, 8))
        bars = [{"count": count, "area": steel * part / count, "y": y * depth} for y, part in layers]
        return {"shape": shape, "width": width, "depth": depth, "bars": bars}
    hole = rng.uniform(0.4, 0.92) if shape == "ring" else 0.0
    count = int(rng.integers(6, 40))
    radius = depth * ((1 + hole) / 4 if hole > 0.6 else 0.41)
    bar = {"count": count, "area": ratio * math.pi / 4 * depth**2 * (1 - hole**2) / count, "radius": radius}
    bar["angle"] = rng.choice([0, rng.uniform(0, 90)])
    return {"shape": shape, "diameter": depth, "bars": [bar]} | ({"inner_diameter": hole * depth} if hole else {})


def _valid(make):
    """Draw again until the bars fit."""

    def draw(seed):
        rng = np.random.default_rng([seed, len(make.__name__)])
        while True:
            data = make(rng, LAWS[seed % len(LAWS)]) | {"name": f"{make.__name__}-{seed}"}
            try:
                cases.load(data)
            except cases.CaseError:
                continue
            return data

    return draw


def _column(rng, law):
    depth = log_uniform(rng, 200, 3000)
    eccentricity = 0.0 if rng.random() < 0.08 else log_uniform(rng, 0.002, 5) * depth * rng.choice([1, 1, -1])
    support = str(rng.choice(["pinned", "cantilever"]))
    return {
        "section": section(rng, str(rng.choice(["circle", "ring", "rectangle"])), depth, log_uniform(rng, 0.001, 0.08))
        | {"net_area": bool(rng.random() < 0.2)},
        "concrete": concrete(rng, law),
        "steel": {"strength": rng.uniform(240, 600)},
        "column": {"length": log_uniform(rng, 2, 100) * depth, "support": support},
        "load": {"eccentricity": eccentricity},
    }


@_valid
def column(rng, law):
    """Uniform, 2 to 100 depths long, with an eccentricity of 0 to 5 depths and 0.1 to 8 % of steel."""
    return _column(rng, law)


def _member(rng, law, supports=("pinned", "cantilever", "propped")):
    depth = log_uniform(rng, 300, 2500)
    support = str(rng.choice(supports))
    length = (
        log_uniform(rng, 4, 60)
        * depth
        / {"pinned": 1, "cantilever": 2, "propped": 0.7, "fixed": 0.5, "guided": 1}[support]
    )
    form = rng.choice(["uniform", "stepped", "tapered"])
    shapes = ["circle", "ring"] + ["rectangle"] * int(form != "tapered")
    shares = rng.dirichlet([4] * int(rng.integers(2, 4))) if form == "stepped" else [1.0]
    segments = []
    for share in shares:
        drawn = section(rng, str(rng.choice(shapes)), depth, log_uniform(rng, 0.004, 0.05))
        if form == "tapered":
            drawn["top_diameter"] = depth * rng.uniform(0.6, 1.2)
        segments.append({"length": share * length, "section": drawn})
        depth *= rng.choice([1, rng.uniform(0.75, 1)])
    load = {
        "eccentricity": 0.0 if rng.random() < 0.08 else log_uniform(rng, 0.01, 1.5) * depth * rng.choice([1, 1, -1])
    }
    if support == "pinned":
        load["base_eccentricity"] = load["eccentricity"] * rng.choice(
            [1, 0, -1, rng.uniform(-1, 1), rng.uniform(-1, 1)]
        )
    steel = {"strength": rng.uniform(240, 600)}
    return {
        "segments": segments,
        "concrete": concrete(rng, law),
        "steel": steel,
        "column": {"support": support},
        "load": load,
    }


@_valid
def member(rng, law):
    """Any support, with unequal end eccentricities, steps or a taper."""
    return _member(rng, law)


def realistic(seed):
    """A column, a member or a pushed member. Every second one has hoops."""
    data = (column, member, pushed)[seed % 3](seed) | {"name": f"realistic-{seed}"}
    sections = [data["section"]] if "section" in data else [segment["section"] for segment in data["segments"]]
    for drawn in sections if seed % 2 else []:
        depth = drawn.get("diameter") or min(drawn["depth"], drawn["width"])
        if drawn["shape"] != "ring":
            drawn["hoops"] = {
                "diameter": max(depth / 50, 5),
                "spacing": depth / 6,
                "strength": 400,
                "cover": depth / 25,
            }
    return data


@_valid
def _on_site(rng, law):
    data = _member(rng, law, ("pinned", "cantilever", "propped", "fixed", "guided"))
    case, column = cases.load(data), data["column"]
    if not case.restraints.hinged_base and rng.random() < 0.5:
        column["base_stiffness"] = log_uniform(rng, 0.5, 200) * 30_000 * case.section.shape.inertia / case.length / 1e6
    if rng.random() < 0.75:
        column["tilt" if case.restraints.sways else "bow"] = f"L/{log_uniform(rng, 100, 2000):.0f}"
    if rng.random() < 0.5:
        data["concrete"]["unit_weight"] = rng.uniform(14, 26)
    if rng.random() < 0.5:
        data["concrete"]["creep"] = rng.uniform(0.2, 3)
    return data


def site(seed):
    """Any support, with any mixture of a spring, a tilt or bow, weight and creep. One in four is pushed."""
    data = _on_site(seed) | {"name": f"site-{seed}"}
    return _pushed(data, seed) if seed % 4 == 3 else data


def pushed(seed):
    """A member under a lateral load, with 0 to 90 % of its axial capacity held."""
    return _pushed(member(10_000 + seed) | {"name": f"pushed-{seed}"}, seed)


def _pushed(data, seed):
    import analytic

    rng = np.random.default_rng([seed, 99])
    case = cases.load(data)
    shapes = ["uniform", "triangular", "points", "trapezoid", "wave"] + ["tip"] * 2 * case.restraints.sways
    lateral = {"shape": str(rng.choice(shapes))}
    if lateral["shape"] == "points":
        count = int(rng.integers(1, 6))
        lateral |= {
            "heights": rng.uniform(0.1, 0.9, count).tolist(),
            "coefficients": rng.uniform(0.2, 1, count).tolist(),
        }
    elif lateral["shape"] == "trapezoid":
        lateral |= {"base": rng.uniform(0, 5), "top": rng.uniform(1, 5), "tip": rng.choice([0, 10.0])}
    elif lateral["shape"] == "wave":
        depth = max(0.7 * case.length, 400)
        period = 2 * math.sqrt(depth / 1000)
        lateral |= {"height": 0.2 * depth, "period": period, "depth": depth, "drag": 1.0, "inertia": 2.0}
    share = 0.0 if rng.random() < 0.1 else rng.uniform(0.02, 0.9)
    data["load"] |= {"axial": share * analytic.solve(case, "general").capacity_kN, "lateral": lateral}
    return data
