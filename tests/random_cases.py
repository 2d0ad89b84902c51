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
            try:
                data = make(rng, LAWS[seed % len(LAWS)]) | {"name": f"{make.__name__}-{seed}"}
                cases.load(data)
            except cases.CaseError:
                continue
            return data

    draw.__name__, draw.__doc__ = make.__name__, make.__doc__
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


def _pushed(data, seed, held=None):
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
    share = rng.uniform(*held) if held else 0.0 if rng.random() < 0.1 else rng.uniform(0.02, 0.9)
    data["load"] |= {"axial": share * analytic.solve(case, "general").capacity_kN, "lateral": lateral}
    return data


def _layer(rng, thickness):
    kind = str(rng.choice(["sand", "sand", "soft-clay", "soft-clay", "linear", "table"]))
    layer = {"model": kind, "thickness": thickness, "effective_unit_weight": rng.uniform(5, 11)}
    if kind == "sand":
        layer |= {"friction_angle": rng.uniform(27, 41), "modulus_gradient": log_uniform(rng, 4000, 45_000)}
    elif kind == "soft-clay":
        strength = log_uniform(rng, 0.008, 0.06)
        layer["undrained_strength"] = [strength, strength * rng.uniform(1, 1.6)]
        layer |= {"strain_50": log_uniform(rng, 0.005, 0.02), "j": rng.uniform(0.25, 0.5)}
    elif kind == "linear":
        layer[str(rng.choice(["modulus", "modulus_gradient"]))] = log_uniform(rng, 1, 100)
        layer |= {"modulus_gradient": 300 * layer["modulus_gradient"]} if "modulus_gradient" in layer else {}
    else:
        resistances = log_uniform(rng, 50, 800) * np.array([0.3, 0.7, 1, rng.uniform(0.7, 1.1)])
        layer |= {"deflections": [3, 15, 40, 120], "resistances": resistances.tolist()}
    return layer | ({"multiplier": rng.uniform(0.3, 1)} if rng.random() < 0.2 else {})


def soil(rng, embedment):
    """One to three layers of any model, with or without scour."""
    shares = rng.dirichlet([2] * int(rng.integers(1, 4)))
    return {
        "embedment": embedment,
        "scour": rng.choice([0, rng.uniform(0.03, 0.25) * embedment]),
        "loading": str(rng.choice(["static", "cyclic"])),
        "layers": [_layer(rng, 1.02 * share * embedment) for share in shares],
    }


@_valid
def _pile(rng, law):
    data = _member(rng, law, ("cantilever", "cantilever", "propped", "fixed", "guided"))
    case, column = cases.load(data), data["column"]
    depth, sways = case.section.depth, case.restraints.sways
    embedment, free = (
        depth * log_uniform(rng, 4, 35),
        depth * rng.choice([0, *[log_uniform(rng, 2, 35 - 17 * sways)] * 14]),
    )
    for segment in data["segments"]:
        segment["length"] *= (embedment + free) / case.length
    data["soil"] = soil(rng, embedment)
    if case.restraints.clamped_top and rng.random() < 0.3:
        column["top_stiffness"] = log_uniform(rng, 0.5, 50) * 30_000 * case.section.shape.inertia / embedment / 1e6
    if rng.random() < 0.75:
        column["tilt" if sways else "bow"] = f"L/{log_uniform(rng, 75, 1000):.0f}"
    if rng.random() < 0.3:
        data["concrete"]["unit_weight"] = rng.uniform(14, 26)
    if rng.random() < 0.3:
        data["concrete"]["creep"] = rng.uniform(0.2, 3)
    return data


def pile(seed):
    """In soil, 4 to 35 depths deep, with any top, steps, weight and creep. Three in five are pushed, some in uplift."""
    import analytic

    data, rng = _pile(seed) | {"name": f"pile-{seed}"}, np.random.default_rng([seed, 26])
    case = cases.load(data)
    free, sways = case.exposed.length, case.restraints.sways
    if rng.random() < 0.4 or not (case.foot or sways):
        return data
    depth = max(0.7 * free, 400)
    wave = {"height": 0.2 * depth, "period": 2 * math.sqrt(depth / 1000), "depth": depth, "drag": 1.0, "inertia": 2.0}
    loads = [{"shape": "tip", "force": 10}] * (3 if sways else 0)
    if case.foot:
        point = {"shape": "points", "heights": [rng.uniform(0.2, 0.9)], "coefficients": [1], "force": 10}
        spread = {"shape": "uniform", "force": rng.choice([10, -4])}
        loads += [spread, point, {"shape": "wave"} | wave, [point, spread]]
    bars = min(segment.section.steel_area for segment in case.segments) * case.steel.strength / 1000
    share = rng.choice([0, -0.5, *[1] * 6]) * rng.uniform(0.02, 0.8)
    axial = share * (bars if share <= 0 else analytic.solve(case, "general").capacity_kN)
    data["load"] |= {"axial": axial, "lateral": loads[rng.integers(len(loads))]}
    return data


def _drawn(rng, depth, ratio):
    """A section of any shape, with each bar in a place of its own."""
    shape = str(rng.choice(["circle", "ring", "rectangle", "box", "obround", "octagon", "polygon"]))
    if shape in ("circle", "ring"):
        return section(rng, shape, depth, ratio)
    width, count = depth * log_uniform(rng, 0.35, 2.5), 4 * int(rng.integers(2, 7))
    thin = min(width, depth)
    drawn = {"diameter": depth} if shape == "octagon" else {"width": width, "depth": depth}
    if shape == "box":
        drawn["wall"] = thin * rng.uniform(0.15, 0.35)
    if shape == "polygon":
        a, b = rng.uniform(0.3, 0.6, 2)
        outlines = [
            [[0, 0], [1, 0], [1, b], [a, b], [a, 1], [0, 1]],  # an L
            [[-a / 2, 0], [a / 2, 0], [a / 2, b], [0.5, b], [0.5, 1], [-0.5, 1], [-0.5, b], [-a / 2, b]],  # a T
            [[0, 0], [1, 0], [0.5 + a / 2, 1], [b / 2, 1]],
        ]
        kind = int(rng.integers(3))
        drawn = {"points": (np.array(outlines[kind]) * [width, depth]).tolist()}
        if kind == 2 and rng.random() < 0.5:
            drawn["holes"] = [(np.array([[0.35, 0.3], [0.6, 0.3], [0.5, 0.7]]) * [width, depth]).tolist()]
    area = cases.sections.shapes.SHAPES[shape].build(**drawn).area
    bars = {"count": count, "area": ratio * area / count, "around": "outer", "cover": 0.04 * thin}
    return drawn | {"shape": shape, "bars": [bars]}


@_valid
def _skewed(rng, law):
    data = _on_site(int(rng.integers(10**6))) | {"concrete": concrete(rng, law)}
    if rng.random() < 0.3:
        data["concrete"] |= {"unit_weight": 25, "creep": rng.uniform(0, 2)}
    depth = data["segments"][0]["section"].get("diameter") or data["segments"][0]["section"]["depth"]
    first = _drawn(rng, depth, log_uniform(rng, 0.004, 0.04)) | {"net_area": bool(rng.random() < 0.2)}
    for segment in data["segments"]:
        if "top_diameter" not in segment["section"] or rng.random() < 0.6:
            # Polygons of one member share their origin, and so do not sit on each other as other shapes do.
            other = _drawn(rng, depth * rng.uniform(0.8, 1), log_uniform(rng, 0.004, 0.04))
            segment["section"] = first if "points" in first | other or segment is data["segments"][0] else other
    base = cases.load(data | {"load": {}}).section.shape
    load = data["load"]
    load["eccentricity_x"] = (
        0.0 if rng.random() < 0.25 else log_uniform(rng, 0.01, 1) * base.width * rng.choice([1, -1])
    )
    if "base_eccentricity" in load:
        load["base_eccentricity_x"] = load["eccentricity_x"] * rng.choice([1, 0, -1, rng.uniform(-1, 1)])
    for key in load:
        load[key] += base.centroid[not key.endswith("_x")]
    return data


def skewed(seed):
    """A member on site in two planes, of any shape. One in six is pushed."""
    data = _skewed(seed) | {"name": f"skewed-{seed}"}
    return _pushed(data, seed) if seed % 6 == 5 else data


def in_one_plane(seed):
    """A column, a member on site, or a member of any symmetric shape, for the check of buckling sideways."""
    data = (column, site, skewed)[seed % 3](seed) | {"name": f"in-one-plane-{seed}"}
    for key in ("eccentricity_x", "base_eccentricity_x"):
        data["load"].pop(key, None)
    return column(seed) if cases.load(data).two_planes else data


@_valid
def _shaped(rng, law):
    """A member on site, of any shape, in one plane unless its outline is not symmetric."""
    data = _skewed(int(rng.integers(10**6)))
    data["load"] = {key: value for key, value in data["load"].items() if not key.endswith("_x")}
    if cases.load(data).two_planes:
        raise cases.CaseError("draw again")
    return data


@_valid
def _coded(rng, law):
    """Under a design code, with moments or an effective-length factor."""
    data, code = _column(rng, law), str(rng.choice(["ec2", "aci318", "sp63"]))
    concrete = {"strength": rng.uniform(12, 33 if code == "sp63" else 90), "creep": rng.uniform(0, 3) * (code == "ec2")}
    if rng.random() < 0.4:
        data["column"] = {"length": data["column"]["length"] / 2, "effective_length_factor": rng.uniform(0.5, 3)}
        data["load"] = {"axial": 1000, "moment": rng.uniform(-200, 200), "base_moment": rng.uniform(-200, 200)}
    return data | {"concrete": concrete, "design": {"code": code}}


@_valid
def _extreme(rng, law):
    """At the ends of what may be entered."""
    data = _column(rng, law)
    drawn, kind = data["section"], int(rng.integers(6))
    depth = drawn.get("depth") or drawn["diameter"]
    if kind == 0:  # a stub, loaded near the plastic centroid of unequal bars
        data["section"] = section(rng, "rectangle", depth, log_uniform(rng, 0.01, 0.06))
        data["column"]["length"] = depth * rng.uniform(1, 4)
        case = cases.load(data)
        centroid = case.steel.strength * case.section.bars.area @ case.section.bars.y / case.plastic_load
        data["load"]["eccentricity"] = centroid + depth * rng.choice([0, 1e-4, 1e-3, 1e-2]) * rng.normal()
    elif kind == 1:
        data["column"]["length"] = depth * rng.uniform(100, 480)
    elif kind == 2:
        data["load"]["eccentricity"] = depth * log_uniform(rng, 5, 200) * rng.choice([1, -1])
    elif kind == 3:
        data["section"] = section(rng, drawn["shape"], depth, rng.choice([2e-4, 5e-4, 0.1, 0.14]))
    elif kind == 4:
        data["steel"] = {"strength": log_uniform(rng, 100, 2500), "modulus": log_uniform(rng, 40_000, 220_000)}
        data["concrete"]["creep"] = rng.uniform(0, 8)
    else:  # an S-shaped law
        shares = np.cumsum(rng.uniform(0.05, 1, 5))
        stresses = (log_uniform(rng, 15, 60) * shares / shares[-1]).tolist()
        data["concrete"] = {"law": "table", "strains": [0.0005, 0.001, 0.0015, 0.0022, 0.0035], "stresses": stresses}
    return data


def _nearly_spent(seed):
    return _pushed(member(20_000 + seed), seed, (0.98, 1.0))


def anything(seed):
    """Of 40 in a row, one is in two planes, one holds 98 to 100 % of its axial capacity, and seven are extreme."""
    kinds = {column: 7, member: 6, pushed: 3, site: 7, _shaped: 4, _coded: 4, _extreme: 7, _nearly_spent: 1, skewed: 1}
    kind = [kind for kind, count in kinds.items() for _ in range(count)][seed % 40]
    own_seed = int(np.random.default_rng(seed).integers(10**6, 10**9))  # some kinds go by its remainders
    return kind(own_seed) | {"name": f"{kind.__name__.strip('_').replace('_', '-')}-{seed}"}
