"""Every key of the case format, through every command: it changes the result, is refused by name, or gets a note.

The keys come from the format itself. One that no case below states is added to the first, at a value from its range.
"""

import hashlib
import json
import pickle
import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from cases.fields import Quantity, Switch, Whole
from cases.schema import dotted_keys
from cases.schema.assemble import stated_keys
from cases.schema.writer import flatten
from fem import pool
from tests.helpers import changed, toml_file
from tests.invariants import solved_once

HOOPS = {"diameter": 10, "spacing": 80, "strength": 400, "cover": 15}
CIRCLE = {"shape": "circle", "diameter": 600, "net_area": False, "hoops": HOOPS}
CIRCLE["bars"] = [{"count": 10, "diameter": 20, "cover": 40, "angle": 18}]
RING = {"shape": "ring", "diameter": 600, "inner_diameter": 300, "bars": [{"count": 10, "area": 300, "radius": 240}]}
LAYERS = [{"count": 3, "diameter": 20, "y": y, "x": [-200, 0, 200]} for y in (190, -190)]
RECTANGLE = {"shape": "rectangle", "width": 550, "depth": 500, "bars": LAYERS, "hoops": HOOPS | {"legs": 2}}
WAVE = {"height": 900, "period": 4, "depth": 2000, "drag": 1, "inertia": 2, "slap": 1, "density": 1025}
PLAIN = {
    "name": "walk",
    "section": CIRCLE,
    "concrete": {"law": "parabola-rectangle", "strength": 20, "modulus": 30_000, "exponent": 2},
    "steel": {"strength": 435, "modulus": 200_000, "ultimate_strength": 540},
    "column": {"length": 3000, "support": "cantilever"},
    "load": {"eccentricity": 100, "axial": 1500},
}
REALISTIC = {
    "modulus": 25_000, "peak_strain": 0.002, "crushing_strain": 0.004, "spalling_strain": 0.006,
    "tensile_strength": 2, "fracture_energy": 0.1, "hardening_strain": 0.008, "steel_ultimate_strain": 0.1,
    "confined_strength": 26, "confined_peak_strain": 0.004, "confined_ultimate_strain": 0.015, "hinge_length": 300,
}  # fmt: skip
AROUND = [{"count": 8, "diameter": 20, "around": "outer", "cover": 30}]
BOX = {"shape": "box", "width": 600, "depth": 500, "wall": 130, "bars": AROUND}
POLYGON = {"shape": "polygon", "points": [[-300, -250], [300, -250], [300, 250], [-300, 250]], "bars": AROUND}
POLYGON["holes"] = [[[-90, -90], [90, -90], [90, 90], [-90, 90]]]
SECTIONS = [CIRCLE, RING, RECTANGLE, CIRCLE | {"top_diameter": 500}, BOX, POLYGON]
ROUND = [CIRCLE | {"bars": bars, "hoops": None} for bars in (AROUND, [one | {"x": [-90, 0, 90]} for one in LAYERS])]
NARROW = RECTANGLE | {"width": 200, "hoops": None, "bars": [layer | {"x": [-60, 0, 60]} for layer in LAYERS]}
PINNED = {"column.support": "pinned"}
DESIGNS = [
    {
        "code": "ec2",
        "gamma_c": 1.5,
        "gamma_s": 1.15,
        "alpha_cc": 0.85,
        "gamma_ce": 1.2,
        "theta_0": 0.005,
        "c": 9,
        "c0": 9,
    },
    {"code": "aci318", "sustained": 0.5, "stiffness": "a"},
]
SAND = {"model": "sand", "effective_unit_weight": 10, "friction_angle": 33, "modulus_gradient": 16_000}
CLAY = {
    "model": "soft-clay",
    "effective_unit_weight": 7,
    "undrained_strength": [0.04, 0.06],
    "strain_50": 0.01,
    "j": 0.4,
}
LINEAR = {"model": "linear", "modulus": 20, "multiplier": 0.8}
OWN_CURVE = {"model": "table", "deflections": [2, 50], "resistances": [60, 300]}
SOILS = [
    {"embedment": 4000, "scour": 300, "loading": "static", "layers": [layer | {"thickness": 4500}]}
    for layer in (CLAY, SAND, LINEAR, OWN_CURVE)
]
SOILS[0]["deflection_limit"] = 2
STRANDS = [
    CIRCLE | {"strands": [{"count": 8, "area": 99, "radius": 190, "angle": 10}]},
    CIRCLE | {"bars": None, "strands": [{"count": 8, "area": 99, "cover": 60, "around": "outer"}]},
    NARROW | {"strands": [{"count": 2, "area": 99, "y": y, "x": [-60, 60]} for y in (140, -140)]},
]
PRESTRESS = {"law": "bilinear", "stress": 1000, "strength": 1400, "yield_strength": 1100, "modulus": 195_000}
PRESTRESS["ultimate_strain"] = 0.01
BENT = [{"eccentricity": 900, "axial": 100}] * 2 + [{}]  # far enough for the strands to yield; the third buckles in x
ZONE = {"from": 200, "to": 1500, "bar_loss": 0.3, "concrete_loss": 20}
VARIANTS = [
    *({"section": section} for section in SECTIONS),
    *({"section": section, "braced": False} for section in ROUND),
    {"realistic": REALISTIC},
    {"realistic": REALISTIC, "length": 1200, "eccentricity": 3000},  # the bars harden, and the core crushes
    {"length": 1200, "eccentricity": 400, "peak_strain": 0.002, "ultimate_strain": 0.0035},
    {"concrete": {"class": "C30/37"}, "steel": {"grade": "B500B"}},
    {"concrete": {"law": "bilinear", "strength": 20, "elastic_strain": 0.0015, "modulus": 30_000}},
    {"concrete": {"law": "popovics-collins", "strength": 30, "n": 2.5, "k": 1.2, "modulus": 30_000}},
    {"concrete": {"law": "table", "strains": [0.001, 0.0035], "stresses": [10, 12.5], "modulus": 30_000}},
    PINNED | {"base_eccentricity": 90, "load.moment": 30, "load.base_moment": 60},
    PINNED,
    PINNED | {"base_eccentricity": 90},
    {"load.moment": 30},
    {"reference": {"capacity": 2000, "curve": "curve.csv", "name": "walk"}},
    {"random": [{"key": "concrete.strength", "distribution": "normal", "mean": 30, "deviation": 4}]},
    PINNED | {"effective_length_factor": 1.5},
    {"base_stiffness": 2e5, "tilt": 0.005, "unit_weight": 25, "creep": 1},
    *({key: value} for key, value in {"tilt": 0.005, "unit_weight": 25, "creep": 1}.items()),
    PINNED | {"bow": 10},
    PINNED | {"eccentricity_x": 50, "base_eccentricity_x": 40, "moment_y": 20, "base_moment_y": 40},
    {"section": NARROW, "braced": False},
    *({"design": design, "concrete": {"strength": 20}, "length": 5000} for design in DESIGNS),
    {"design": {"code": "aci318", "spiral": False}, "concrete": {"strength": 20}, "length": 1000},
    {"design": {"code": "sp63", "gamma_b": 0.9, "sustained": 0.5, "imperfection": 30}, "concrete.strength": 12},
    {"section": None, "length": None, "segments": [{"length": 3000, "section": NARROW}]},
    {"load.lateral": {"shape": "uniform", "force": 20}},
    *({"soil": soil, "length": 6000, "axial": 300} for soil in SOILS),
    {"load.lateral": [{"shape": "tip", "force": 9, "direction": "y"}, {"shape": "uniform", "force": -5}]},
    {"load.lateral": [{"shape": "tip", "force": 9, "direction": "y"}, {"shape": "wave"} | WAVE]},
    {"load.lateral": {"shape": "trapezoid", "base": 2, "top": 4, "tip": 5}},
    {"load.lateral": {"shape": "points", "heights": [0.5, 1], "coefficients": [1, 2], "force": 5}},
    *({"load.lateral": {"shape": "wave"} | WAVE, "section": section} for section in SECTIONS),
    *(
        {"section": None, "length": None, "segments": [{"length": 3000, "section": section}]}
        for section in SECTIONS + ROUND
    ),
    *({"section": section, "prestress": PRESTRESS} | load for section, load in zip(STRANDS, BENT, strict=True)),
    *(
        {"section": None, "length": None, "segments": [{"length": 3000, "section": section}], "prestress": PRESTRESS}
        | load
        for section, load in zip(STRANDS, BENT, strict=True)
    ),
    {"damage": [ZONE]},
    {"section": RECTANGLE, "damage": [{"bar_loss": 0.3, "face": "+y"}]},
    {"section": STRANDS[0], "prestress": PRESTRESS, "damage": [ZONE | {"strand_loss": 0.2}], "eccentricity": 900},
]
CASES = [changed(PLAIN, variant) for variant in VARIANTS]
OTHER_WORDS = {
    "walk": "other", "parabola-rectangle": "bilinear", "C30/37": "C40/50", "B500B": "A400", "cantilever": "propped",
    "uniform": "triangular", "circle": "ring", "wave": "tip", "pinned": "cantilever", "outer": "inner",
    "ec2": "aci318", "aci318": "ec2", "a": "b", "y": "x",
    "+y": "-y", "static": "cyclic", "normal": "gumbel", "concrete.strength": "load.eccentricity",
}  # fmt: skip

COMMANDS = [
    "compare", "run --method sine", "sweep --only analytic --out s.csv --overwrite", "baseline --write b.json",
    "export", "export --materials realistic", "wave", "elastic", "stresses --mx 200 --my 50",
]  # fmt: skip
SLOW_COMMANDS = [
    "run --method general", "run --method fem --materials realistic", "run --method solid --mesh coarse",
    "run --method solid --mesh coarse --materials realistic", "explain", "interaction", "size --allowable 12",
    "size --utilisation 0.9", "codes",
]  # fmt: skip

KIND_REFUSED = r"(section\.shape|design\.code): (?!is missing)"


def plain(key):
    return re.sub(r"\[\d+\]", "", key)


def other_value(value, check):
    if isinstance(check, Switch):
        return not value
    if isinstance(check, Whole):
        return value + 2
    if isinstance(value, list):
        return (0.93 * np.array(value)).tolist()
    return 1.07 * value if isinstance(value, int | float) else OTHER_WORDS.get(value, "unknown")


@cache
def trials(key):
    """Pairs of cases that differ in this key alone."""
    check = dotted_keys.known_keys()[key]
    pairs = [
        (case, changed(case, {stated: other_value(value, check)}))
        for case in CASES
        for stated, value in list(flatten(case))
        if plain(stated) == key and "[1]" not in stated and value is not None
    ]
    if pairs:
        return pairs
    assert isinstance(check, Quantity | Switch), f"{key} takes a word or a list; state it in one of the VARIANTS"
    value = True if isinstance(check, Switch) else sum(check.typical or (check.low, check.high)) / 2
    cases = [case for case in CASES if ("segments" in case) == key.startswith("segments")]
    return [(case, changed(case, {key: value})) for case in cases]


def fitted(command, pair):
    """With what the command needs before it looks at any other key."""
    case, needs = pair[0], {}
    if command == "wave" and "lateral" not in case["load"]:
        needs = {"load.lateral": {"shape": "wave"} | WAVE, "load.axial": 1500}
    if command == "codes" and "design" not in case:
        needs = {"design": {"code": "ec2"}}
        needs |= {"tilt": 0.005} if "top_diameter" in str(case) or {"soil", "damage"} & case.keys() else {}
        needs |= {"design.gamma_s": 1} if "prestress" in case else {}  # or the strands would yield at their prestress
        needs |= {"concrete.strength": 20} if "stresses" in case["concrete"] else {}
    if command.startswith("size --utilisation") and "design" in case:
        needs = {"tilt": 0.005}
    return [changed(one, needs) for one in pair]


def without(value, *keys):
    if isinstance(value, dict):
        return {key: without(item, *keys) for key, item in value.items() if key not in keys}
    return [without(item, *keys) for item in value] if isinstance(value, list) else value


def outcome(cli, command, case):
    """The answer without its echo of the input, or None if the case is refused; and all that is said in words."""
    name, *flags = command.split()
    finished = cli(name, toml_file(case), *flags, *([] if name == "export" else ["--json"]))
    if finished.status == 2:
        return None, finished.err + " ".join(
            note for one in (finished.results if finished.out else []) for note in one["notes"]
        )
    if name == "export":
        model = re.sub(r"'first_\w+': .*", "", finished.out.partition("MODELS =")[2])  # the first steps are no result
        model = re.sub(r"-?\d+\.\d+(e[-+]\d+)?", lambda number: f"{round(float(number[0]), 12) + 0:.6g}", model).split()
        return [case["name"], model, "other axis" in finished.err], finished.err
    assert finished.status != 3, finished.err
    rounded = json.loads(finished.out, parse_float=lambda text: float(f"{float(text):.9g}"))["results"]
    answer = without(rounded, "inputs", "notes", "parameters")
    words = " ".join(finished.results[0]["notes"])
    too_high = re.findall(r"exceeds.*? MPa", words)  # all that a strength does in elastic work
    return [answer, case["name"] if name == "sweep" else "", "other axis" in words, too_high], words


def is_said_to_be_idle(key, words):
    sentences = re.findall(r"[\w.\[\]]+ (?:plays no part|is not used)|play no part here: .*?\.(?!\w)", words)
    return any(key in map(plain, re.findall(r"\w[\w.\[\]]*\w", sentence)) for sentence in sentences)


def is_refused_by_name(key, words):
    """By its own name, or by that of a table or a kind that it belongs to."""
    named = {plain(word) for word in re.findall(r": ([a-z_.\[\]\d]+)(?=: )", words)}
    own = "load.eccentricity_x" if re.match(r"load\..*_[xy]$", key) else key.removeprefix("segments.")
    families = {own, own.rpartition(".")[0], f"{own.rpartition('.')[0]}.shape", key.partition(".")[0]}
    families |= {"section.strands"} if key.startswith(("prestress", "damage.strand_loss")) else set()
    return bool({word.removeprefix("segments.") for word in named} & families) or own.endswith("shape")


SOLVED = {}


@pytest.fixture
def each_model_once(monkeypatch):
    """A key that plays no part leaves the model as it was, and OpenSees would only repeat its answer."""
    run = pool.run

    def run_once(job, payload, *more):
        key = hashlib.sha256(pickle.dumps((job, payload))).digest()
        if key not in SOLVED:
            SOLVED[key] = run(job, payload, *more)
        return SOLVED[key]

    monkeypatch.setattr(pool, "run", run_once)
    with solved_once():
        yield


@pytest.mark.usefixtures("each_model_once")
@pytest.mark.parametrize("command", [*COMMANDS, *(pytest.param(one, marks=pytest.mark.slow) for one in SLOW_COMMANDS)])
def test_every_key_is_used_refused_or_said_to_play_no_part(cli, command):
    Path("curve.csv").write_text("deflection (mm),load (kN)\n0,0\n5,2000\n9,1900\n")
    seen = {}

    def run(case):
        if (text := json.dumps(case)) not in seen:
            seen[text] = outcome(cli, command, case)
        return seen[text]

    def is_accounted_for(key, case, other):
        if run(case)[0] is None:
            return is_refused_by_name(key, run(case)[1])
        if command in SLOW_COMMANDS and is_said_to_be_idle(key, run(case)[1]):
            return True
        (before, _), (after, words) = run(case), run(other)
        if after is None:
            return is_refused_by_name(key, words)
        if is_said_to_be_idle(key, words):
            assert after == before, f"{key} is said to play no part, and changes the result"
            return True
        return after != before

    def belongs_to_a_refused_kind(pairs):
        return all(run(case)[0] is None and re.search(KIND_REFUSED, run(case)[1]) for case, _ in pairs)

    def is_dropped(key):
        pairs = [fitted(command, pair) for pair in trials(key)]
        return not (any(is_accounted_for(key, *pair) for pair in pairs) or belongs_to_a_refused_kind(pairs))

    keys = [key for key in dotted_keys.known_keys() if not key.startswith("project")]  # those are for the title block
    dropped = [key for key in keys if is_dropped(key)]
    assert not dropped, ", ".join(dropped)


def test_the_cases_above_state_only_known_keys():
    assert {plain(key) for case in CASES for key in stated_keys(case)} <= set(dotted_keys.known_keys())
