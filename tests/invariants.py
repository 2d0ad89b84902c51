"""What must hold of every verdict. Each invariant gives the ways in which one case breaks it, in words."""

import math
from functools import lru_cache
from json import dumps, loads
from unittest.mock import patch

import cases
from analytic.general import solver
from cases.schema.writer import flatten
from compare.checks import bounds
from compare.checks.outcomes import run_case
from compare.core.solving import Options
from tests.helpers import changed
from tests.random_entries import copied

ALIKE = 0.01
IN_Y = ("eccentricity", "base_eccentricity", "moment", "base_moment")
IN_X = ("eccentricity_x", "base_eccentricity_x", "moment_y", "base_moment_y")
NEARLY_SPENT = 0.8  # of the axial capacity: beyond it, H magnifies every small change


_remembering = lru_cache(maxsize=1024)(solver._solve_finely_enough)


def solved_once():
    """Within this block the general method remembers its answers. The variants of a case share many problems."""
    return patch.object(solver, "_solve_finely_enough", _remembering)


def verdict(data):
    return _verdict(dumps(data))


def verdict_of_every_check(data):
    """With those solved too that a bound would skip."""
    return _verdict_of_every_check(dumps(data))


@lru_cache(maxsize=4)
def _verdict_of_every_check(text):
    with solved_once(), bounds.switched_off():
        return run_case(cases.load(loads(text)), "general", Options())


@lru_cache(maxsize=64)
def _verdict(text):
    with solved_once():
        result = run_case(cases.load(loads(text)), "general", Options())
    assert result.status not in ("unsolved", "invalid"), f"{text}: {result.notes}"
    return result


def usage(data):
    """As the utilisation, and also where only a nominal strength is known."""
    return _usage(verdict(data))


def _usage(result):
    if result.usage is not None:
        return result.usage
    return (result.case.demand or 0) / 1000 / result.capacity_kN


def _is_valid(data):
    try:
        cases.load(data)
    except cases.CaseError:
        return False
    return True


def _sections(data):
    return [data["section"]] if "section" in data else [segment["section"] for segment in data["segments"]]


def _lateral_loads(data):
    lateral = data["load"].get("lateral", [])
    return lateral if isinstance(lateral, list) else [lateral]


def _move(data, place, angle):
    """Every point of the sections to `place(x, y)`, and the first bar of each circle to `angle(old)`."""
    for section in _sections(data):
        if "points" in section:
            section["points"] = [list(place(*point)) for point in section["points"]]
        for bars in (*section["bars"], *section.get("strands", ())):
            if "y" in bars:
                x, bars["y"] = place(bars["x"][0], bars["y"])
                bars["x"] = [x]
            else:
                bars["angle"] = angle(bars["angle"])


def turned(data):
    """x and y change places."""
    case, new = cases.load(data), copied(data)
    _move(new, lambda x, y: (y, x), lambda angle: 90 - angle)
    for section in _sections(new):
        if "width" in section:
            section["width"], section["depth"] = section["depth"], section["width"]
    names = dict(zip(IN_Y + IN_X, IN_X + IN_Y, strict=True))
    new["load"] = {names.get(key, key): value for key, value in new["load"].items()}
    if "eccentricity_x" in new["load"]:
        new["load"].setdefault("eccentricity", case.section.shape.centroid[0])
    for load in _lateral_loads(new):
        load["direction"] = "y" if load.get("direction") == "x" else "x"
    column = new["column"]
    if "effective_length_factor" in column:
        column["effective_length_factor_x"] = case.effective_length_factor
        column["effective_length_factor"] = case.effective_length_factor_x or case.effective_length_factor
        column["sway"], column["sway_x"] = case.sways(1), case.sways(0)
    return new


def mirrored(data, plane):
    """y (0) or x (1) changes its sign."""
    new = copied(data)
    _move(new, lambda x, y: (-x, y) if plane else (x, -y), lambda angle: 180 * plane - angle)
    new["load"] = {key: -value if key in (IN_Y, IN_X)[plane] else value for key, value in new["load"].items()}
    for load in _lateral_loads(new):
        if load.get("direction", "y") == "yx"[plane]:
            load["force"] *= -1
    for zone in new.get("damage", ()):
        if "face" in zone and not plane:
            zone["face"] = {"+y": "-y", "-y": "+y"}[zone["face"]]
    return new


def _same_kind(data, other):
    """A share of the nominal strength is no utilisation. It comes with "Not checked", where ACI's method is refused."""
    return (verdict(data).usage is None) == (verdict(other).usage is None)


def _differs(data, other, what, allowed=ALIKE):
    if not _same_kind(data, other):
        return []
    before, after = usage(data), usage(other)
    return (
        []
        if math.isclose(before, after, rel_tol=allowed, abs_tol=1e-9)
        else [f"{what}: {before:.4f} becomes {after:.4f}"]
    )


def _lowers(data, other, what, allowed):
    before, after = usage(data), usage(other)
    falls = after < (1 - allowed) * before and _same_kind(data, other)
    return [f"{what}: {before:.4f} falls to {after:.4f}"] if falls else []


def _is_nearly_spent(data):
    return (verdict(data).axial_utilisation or 0) > NEARLY_SPENT


def _is_unbent(data):
    return set(data["load"]) == {"axial"} and _is_valid(turned(data))


def turning_or_mirroring_changes_nothing(data):
    if data["column"].get("braced") or _is_nearly_spent(data):
        return []
    images = {"mirrored in x": mirrored(data, 1), "mirrored in y": mirrored(data, 0), "turned": turned(data)}
    on_a_face = any("face" in zone for zone in data.get("damage", ()))
    if on_a_face or ("soil" in data and not _is_unbent(data)):  # neither a face nor the loads on soil can lie in x
        del images["turned"]
    found = [text for what, image in images.items() if what != "turned" for text in _differs(data, image, what)]
    if "turned" not in images:
        return found
    # The methods of these codes check one plane about each axis in turn, and two planes about both at once.
    by_a_formula = data.get("design", {}).get("code", "ec2") != "ec2"
    if by_a_formula and cases.load(images["turned"]).two_planes and not cases.load(data).two_planes:
        data = changed(data, {"load.eccentricity_x": cases.load(data).section.shape.centroid[0]})
    return found + _differs(data, images["turned"], "turned")


def creep_never_lowers_the_utilisation(data):
    fresh, crept = (changed(data, {"concrete.creep": ratio}) for ratio in (0, data["concrete"].get("creep", 2)))
    return _lowers(fresh, crept, "creep", 0.001) if _is_valid(crept) else []


def a_tiny_moment_never_helps(data):
    bare = [keys[2] for keys in (IN_Y, IN_X) if not set(keys[2:]) & set(data["load"])]
    trials = {key: changed(data, {f"load.{key}": 1e-3}) for key in bare if data["load"]["axial"]}
    valid = {key: trial for key, trial in trials.items() if _is_valid(trial)}
    return [text for key, trial in valid.items() for text in _lowers(data, trial, f"a tiny {key}", ALIKE)]


def a_tiny_change_makes_a_tiny_change(data):
    """All numbers at once, which also takes a load that was 0 off its zero. A clamp's first moment is a threshold."""
    ends, changes = cases.load(data).restraints, {}
    for place, (key, value) in enumerate(flatten(data)):
        stays = "section" in key or key in ("prestress.strength", "prestress.yield_strength")  # those two may be equal
        stays = stays or (key.startswith("load.") and not ends.hinged_base and "eccentricity" in key)
        if type(value) in (int, float) and not stays:
            off_zero = (
                not value and key.removeprefix("load.") in IN_Y + IN_X and ends.hinged_base and data["load"]["axial"]
            )
            changes[key] = 1e-3 * (-1) ** place if off_zero else value * (1 + 1e-5 * (-1) ** place)
    return [] if _is_nearly_spent(data) else _differs(data, changed(data, changes), "a tiny change", 0.005)


def no_yes_survives_ten_times_the_load(data):
    case = cases.load(data)
    force = 10 * case.plastic_load / 1000
    moment = force * max(case.section.depth, case.section.shape.width) / 1000
    raised = {"axial": math.copysign(force, data["load"]["axial"])}
    raised |= dict.fromkeys((*IN_Y[2:], *IN_X[2:]), moment)
    if data["load"]["axial"]:
        raised |= {key: 1000 * moment / abs(data["load"]["axial"]) for key in (*IN_Y[:2], *IN_X[:2])}
    trials = {key: changed(data, {f"load.{key}": value}) for key, value in raised.items() if key in data["load"]}
    for index, load in enumerate(_lateral_loads(data)):
        size = math.copysign(16_000 * moment / case.length, load["force"])
        trials[f"lateral load {index}"] = changed(data, {f"load.lateral[{index}].force": size})
    return [
        f"{key} is raised, and it carries"
        for key, trial in trials.items()
        if _is_valid(trial) and verdict(trial).carries
    ]


def softer_soil_or_more_scour_never_helps_a_free_top(data):
    """In uplift it may, as the tension takes more of a lateral load the further the pile leans."""
    if "soil" not in data or data["column"]["support"] != "cantilever" or _is_nearly_spent(data):
        return []
    if data["load"]["axial"] < 0 and "lateral" in data["load"]:
        return []
    soil = data["soil"]
    softer = [layer | {"multiplier": 0.6 * layer.get("multiplier", 1)} for layer in soil["layers"]]
    trials = {"softer soil": {"layers": softer}, "more scour": {"scour": soil["scour"] + 0.1 * soil["embedment"]}}
    return [text for what, one in trials.items() for text in _lowers(data, data | {"soil": soil | one}, what, 0.002)]


def losing_bars_all_round_never_helps(data):
    """Of a member that is the same both ways. In any other, a loss may move the section's centre towards the load."""
    case = cases.load(data)
    if not (case.damage and case.section.groups) or case.section.strand_groups or _is_nearly_spent(data):
        return []
    if not all(all(segment.section.sound.mirrors) for segment in case.segments):
        return []
    sound, zones = changed(data, {"damage": None}), [one | {"face": None, "concrete_loss": 0} for one in data["damage"]]
    slight, heavy = (data | {"damage": [one | {"bar_loss": loss} for one in zones]} for loss in (1e-4, 0.5))
    sheds_moment = case.restraints.redundant  # a softer zone may then relieve the section that governs
    found = [] if sheds_moment else _lowers(slight, heavy, "more bar_loss", 0.002)
    if verdict(sound).carries is False and verdict(slight).carries is not False:
        found.append("the sound member is overloaded, and the damaged one is not")
    if verdict(slight).usage is None:  # only a nominal strength is known
        return found
    return found + _lowers(sound, slight, "a vanishing bar_loss", 0.005)


def a_vanishing_loss_of_strands_changes_nothing(data):
    if "prestress" not in data or "damage" in data or _is_nearly_spent(data):
        return []
    trial = data | {"damage": [{"to": cases.load(data).length / 2, "strand_loss": 1e-4, "face": "-y"}]}
    return _differs(data, trial, "a vanishing strand_loss", 0.005) if _is_valid(trial) else []


def lost_by_the_bounds(data):
    """The share of the utilisation that the skipped checks would have added."""
    whole = _usage(verdict_of_every_check(data))
    return 1 - usage(data) / whole if usage(data) < whole and not _is_nearly_spent(data) else 0.0


def the_bounds_lose_nothing(data):
    whole = verdict_of_every_check(data)
    if whole.status == "unsolved":
        return [f"a skipped check is unsolved: {' '.join(whole.notes[-2:])}"]
    if lost_by_the_bounds(data) <= 0.005:
        return []
    return [f"'{whole.governing_check}' was skipped: {usage(data):.4f} should be {_usage(whole):.4f}"]


INVARIANTS = (
    turning_or_mirroring_changes_nothing,
    creep_never_lowers_the_utilisation,
    a_tiny_moment_never_helps,
    a_tiny_change_makes_a_tiny_change,
    no_yes_survives_ten_times_the_load,
    softer_soil_or_more_scour_never_helps_a_free_top,
    losing_bars_all_round_never_helps,
    a_vanishing_loss_of_strands_changes_nothing,
    the_bounds_lose_nothing,
)
