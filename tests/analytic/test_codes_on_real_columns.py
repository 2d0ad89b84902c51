"""The codes' methods in two planes, in tension, and on any uniform member."""

import json
import tomllib
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import analytic
import cases
import compare
from analytic.codes.first_order import FirstOrder
from analytic.codes.other_axis import other_axis
from analytic.codes.resistance import design_surface
from cases.notes import of_kind
from tests.analytic.test_codes import BY_METHOD, COLUMN, check_printed_numbers
from tests.helpers import INPUTS, changed
from tests.references import SKEW_CODES, row_name

COMPUTED = [(row["case"], method, found) for row in SKEW_CODES["computed"] for method, found in row["results"].items()]
METHOD_OF = {"ec2": "ec2-curvature", "aci318": "aci-magnifier", "aci318-25": "aci-magnifier", "sp63": "sp63-eta"}
CORNERS = {
    "shape": "rectangle",
    "width": 350,
    "depth": 500,
    "bars": [{"around": "outer", "cover": 40, "count": 4, "diameter": 28}],
}


def solved(data, method=None):
    return analytic.solve(cases.load(data), method or METHOD_OF[data["design"]["code"]])


def read(name):
    return tomllib.loads((INPUTS / f"{name}.toml").read_text())


def flat(value, path=""):
    if isinstance(value, dict | list):
        items = value.items() if isinstance(value, dict) else enumerate(value)
        return {key: leaf for name, one in items for key, leaf in flat(one, f"{path}.{name}".lstrip(".")).items()}
    return {path: value}


def assert_meets(solution, expected, tolerance):
    found, expected = flat(json.loads(json.dumps(solution.to_dict(), allow_nan=False))), flat(expected)
    near = {key: one if isinstance(one, str | bool) else approx(one, rel=tolerance) for key, one in expected.items()}
    assert {key: found[key] for key in expected} == near


def warned(notes):
    return {note.key: note for note in of_kind(notes, "warning")}


def member(method, column, load, section=CORNERS):
    return BY_METHOD[method] | {"section": section, "column": column, "load": load}


@pytest.mark.parametrize(
    ("data", "method", "expected"), COMPUTED, ids=[f"{one[0]['name']}-{one[1]}" for one in COMPUTED]
)
def test_computed_case_in_two_planes(data, method, expected):
    solution, expected = solved(data, method), dict(expected)
    assert data["load"]["axial"] / solution.capacity_kN == approx(expected.pop("utilisation"), rel=0.003)
    assert_meets(solution, expected, 0.003)
    check_printed_numbers(solution.to_dict()["steps"])


@pytest.mark.parametrize("row", SKEW_CODES["worked"], ids=row_name)
def test_worked_example_in_two_planes(row):
    assert_meets(solved(row["case"], row["method"]), row["printed"], row["tolerance_percent"] / 100)


@pytest.mark.parametrize("row", [row for row in SKEW_CODES["tension"] if "design" in row["case"]], ids=row_name)
def test_tension_is_checked_at_the_end_sections(row):
    solution = solved(row["case"])
    assert_meets(solution, row["result"], 0.003)
    assert solution.utilisation == approx(row["result"]["utilisation"], rel=0.003)


def test_a_guided_pile_under_a_berthing_force():
    solution = solved(read("berth"))
    assert_meets(solution, {"first_order_kNm": 1591, "design_kNm": 2010, "resistance_kNm": 1693, "passes": False}, 5e-4)
    check_printed_numbers(solution.to_dict()["steps"])
    # The second order and the imperfection do not change with H, whose own moment is H L / 2.
    assert solution.capacity_kN == approx(220 - (2010 - 1693) / 7, rel=2e-3)
    assert solution.axial_capacity == approx(solved(changed(read("berth"), {"load.lateral": None})).capacity)


def test_a_pile_in_uplift_has_no_second_order():
    data = changed(read("berth"), {"axial": -900})
    case = cases.load(data)
    surface = design_surface(case.section, case.concrete, case.steel, case.design)
    moment = surface.factors(np.array([[0.0], [1], [0]]), np.array([[-900e3], [0], [0]]))[0]
    assert solved(data).capacity == approx(moment / 7000, rel=1e-5)
    assert solved(data).values["design_kNm"] == approx(220 * 7)
    assert (solved(changed(data, {"axial": -4000})).capacity, solved(changed(data, {"axial": 30_000})).limit) == (
        0,
        "axial",
    )


@pytest.mark.parametrize(("support", "shape", "share"), [
    ("pinned", "uniform", 1 / 8), ("cantilever", "uniform", 1 / 2), ("propped", "uniform", 1 / 8),
    ("fixed", "uniform", 1 / 12), ("guided", "uniform", 1 / 3), ("guided", "tip", 1 / 2),
])  # fmt: skip
def test_the_first_order_moment_is_the_textbook_s(support, shape, share):
    case = cases.load(
        changed(COLUMN, {"support": support, "design": None, "law": "bilinear", "load.lateral": {"shape": shape}})
    )
    assert FirstOrder(case, 0.0, 0.0).sizes(np.ones(1)).max() == approx(share * 9000, rel=1e-4)


def test_a_spring_and_an_end_moment_change_the_first_order_moment():
    changes = {"support": "propped", "bow": 20, "load.lateral": {"shape": "uniform"}}
    case = cases.load(changed(COLUMN, changes))
    case = replace(case, base_stiffness=3 * case.require_modulus() * case.section.shape.inertia / 9000)
    moments = FirstOrder(case, 0.0, 8e6)  # such a spring takes half the moment of a clamp
    assert (moments.per_unit_load[0], moments.held[0], moments.held[-1]) == approx((-9000 / 16, -2e6, 8e6), rel=1e-4)


def test_a_moment_at_a_clamp_is_added_to_that_of_the_lateral_load():
    assert solved(changed(read("berth"), {"moment": -100})).values["first_order_kNm"] == approx(1691.33, rel=1e-4)


@pytest.mark.parametrize("method", BY_METHOD)
@pytest.mark.parametrize(
    ("support", "factor", "crooked"), [("fixed", 0.5, {"bow": 40}), ("guided", 1.0, {"tilt": 0.004})]
)
def test_any_support_is_a_pinned_column_of_its_effective_length(method, support, factor, crooked):
    load = {"axial": 900, "moment": 90, "base_moment": -40}
    real = member(method, {"length": 10_000, "support": support, **crooked}, load)
    ends = load if support == "fixed" else {"axial": 900, "moment": 90}
    pinned = member(method, {"length": 10_000 * factor, "support": "pinned", "bow": 20}, ends)
    assert solved(real, method).capacity == approx(solved(pinned, method).capacity, rel=1e-6)
    assert other_axis(cases.load(real), method).capacity == approx(other_axis(cases.load(pinned), method).capacity)


@pytest.mark.parametrize("method", BY_METHOD)
def test_the_weight_is_held_and_has_no_eccentricity(method):
    data = member(method, {"length": 9000, "support": "pinned"}, {"eccentricity": 80})
    heavy, weight = solved(changed(data, {"unit_weight": 25}), method).capacity_kN, 25 * 0.35 * 0.5 * 9
    same = changed(data, {"eccentricity": 80 * heavy / (heavy + weight)})
    assert solved(same, method).capacity_kN == approx(heavy + weight, rel=1e-5)


def test_the_weight_does_not_help_the_section_at_the_top():
    data = member("aci-magnifier", {"length": 2500, "support": "pinned"}, {"eccentricity": 3000})
    assert solved(changed(data, {"unit_weight": 25})).capacity == approx(solved(data).capacity, rel=1e-5)


def test_a_member_that_fails_under_its_weight_carries_nothing():
    data = member("aci-magnifier", {"length": 30_000, "support": "cantilever"}, {"axial": 10})
    solution = solved(changed(data, {"unit_weight": 25}))
    assert (solution.capacity, solution.values["passes"]) == (0, False)
    assert "concrete.unit_weight" in warned(solution.notes)


def random_member(rng, method):
    """In two planes, and the same turned by a right angle."""
    sizes, factors = rng.uniform(300, 700, 2), rng.choice([0.7, 1.0, 1.4], 2)
    ends, length = rng.uniform(-1, 1, (2, 2)) * 10 ** rng.uniform(1, 2.7, (2, 1)), rng.uniform(2000, 9000)
    return [
        member(
            method,
            {"length": length, "effective_length_factor": factors[y], "effective_length_factor_x": factors[x]},
            dict(
                zip(
                    ("eccentricity", "base_eccentricity", "eccentricity_x", "base_eccentricity_x"),
                    [*ends[y], *ends[x]],
                    strict=True,
                )
            ),
            CORNERS | {"depth": sizes[y], "width": sizes[x]},
        )
        for y, x in ((0, 1), (1, 0))
    ]


@pytest.mark.parametrize("method", BY_METHOD)
def test_what_must_hold_for_any_column(method):
    rng = np.random.default_rng(23)
    for _ in range(3):
        data, turned = random_member(rng, method)
        capacity, load = solved(data, method).capacity_kN, data["load"]
        assert solved(turned, method).capacity_kN == approx(capacity, rel=1e-3)
        mirrored = changed(data, {key: -load[key] for key in ("eccentricity_x", "base_eccentricity_x")})
        assert solved(mirrored, method).capacity_kN == approx(capacity)
        nudged = changed(data, {key: value + 0.02 for key, value in load.items()})
        assert solved(nudged, method).capacity_kN == approx(capacity, rel=5e-3)
        verdicts = [
            solved(changed(data, {"axial": share * capacity}), method).values["passes"] for share in (0.999, 1.001)
        ]
        assert verdicts == [True, False]
        in_y = changed(data, {"eccentricity_x": None, "base_eccentricity_x": None})
        apart = min(solved(in_y, method).capacity_kN, other_axis(cases.load(in_y), method).capacity_kN)
        assert solved(changed(in_y, {"eccentricity_x": 0.01}), method).capacity_kN <= 1.001 * apart


@pytest.mark.parametrize("method", BY_METHOD)
@pytest.mark.parametrize(("column", "in_x"), [
    ({"effective_length_factor": 0.7, "effective_length_factor_x": 1.3}, {"effective_length_factor": 1.3}),
    ({"support": "pinned", "bow": 45}, {"support": "pinned", "bow": 45}),
])  # fmt: skip
def test_the_other_axis_has_its_own_length_and_keeps_a_given_bow(method, column, in_x):
    turned = member(method, {"length": 6000, **in_x}, {}, CORNERS | {"width": 500, "depth": 350})
    found = other_axis(cases.load(member(method, {"length": 6000, **column}, {"eccentricity": 70})), method)
    assert found.capacity == approx(solved(turned, method).capacity, rel=1e-5)


@pytest.mark.parametrize("count", [7, 8])
def test_a_round_section_needs_its_other_axis_only_where_that_governs(count):
    circle = {"shape": "circle", "diameter": 400, "bars": [{"count": count, "diameter": 20, "cover": 40}]}
    equal = member("ec2-curvature", {"length": 8000, "support": "pinned"}, {"eccentricity": 30}, circle)
    opposite = changed(equal, {"base_eccentricity": -30})
    assert other_axis(cases.load(equal), "ec2-curvature") is None
    assert other_axis(cases.load(opposite), "ec2-curvature").capacity < 0.9 * solved(opposite).capacity


def test_under_a_lateral_load_the_other_axis_has_to_carry_the_axial_one():
    data = member("ec2-curvature", {"length": 9000, "support": "pinned"}, {"lateral": {"shape": "uniform"}})
    limit = other_axis(cases.load(changed(data, {"load.lateral": None})), "ec2-curvature").capacity_kN
    light, heavy = (changed(data, {"axial": share * limit}) for share in (0.99, 1.01))
    assert other_axis(cases.load(light), "ec2-curvature").capacity == solved(light).capacity
    assert other_axis(cases.load(heavy), "ec2-curvature").capacity == 0 < solved(heavy).capacity


def test_the_factor_c_has_no_jump():
    data = read("ec2-c-jump")
    assert [solved(one).capacity_kN for one in (data, changed(data, {"base_eccentricity": 40}))] == approx(
        [683] * 2, rel=1e-3
    )


def test_skew_bending_is_warned_of_with_its_capacity():
    data = read("ec2-skew-not-warned")
    assert "1041.6 kN" in warned(solved(data).notes)["load.eccentricity"]
    assert solved(changed(data, {"eccentricity_x": 0})).capacity_kN == approx(1042, rel=1e-3)
    assert not solved(changed(data, {"braced": True})).notes


@pytest.mark.parametrize(("code", "key"), [("ec2", "concrete.creep"), ("aci318", "design.sustained")])
def test_a_slender_column_asks_how_much_of_its_load_lasts(code, key):
    data = changed(read("ec2-creep-default"), {"design.code": code})
    assert key in warned(cases.load(data).notes)
    assert not any(key in warned(cases.load(changed(data, one)).notes) for one in ({key: 0}, {"length": 1500}))


def test_aci_318_25_limits_phi():
    data = read("aci-25-phi")
    found = [solved(changed(data, {"design.code": code})).capacity_kN for code in ("aci318", "aci318-25")]
    assert found == approx([15_106, 12_779], rel=1e-3)


def test_four_bars_make_no_spiral():
    data = read("aci-spiral-four-bars")
    assert solved(data).capacity_kN == approx(2524, rel=1e-3)
    assert "design.spiral" in warned(cases.load(data).notes)


def test_sp63_names_gamma_b3_until_it_is_in_gamma_b():
    data = read("sp63-gamma-b3")
    assert "0.765" in warned(cases.load(data).notes)["design.gamma_b"]
    assert "design.gamma_b" not in warned(cases.load(changed(data, {"design.gamma_b": 0.765})).notes)


def test_rsc_limits_the_compressed_bars_on_every_side():
    data = read("sp63-rsc")
    assert "435 MPa" in warned(cases.load(data).notes)["design.rsc"]
    case = cases.load(changed(data, {"design.rsc": 380}))
    assert "design.rsc" not in warned(case.notes)
    assert cases.load(cases.to_dict(case)) == case
    assert analytic.solve(case, "sp63-eta").values["squash_kN"] * 1000 == approx(
        14.5 * 400**2 + 380 * case.section.steel_area
    )
    both = compare.run(case)
    assert [max(one.peak.bar_stresses) for one in both.solutions] == approx([380, 380], rel=1e-4)
    assert abs(both.deviation_percent) < 0.3
    with pytest.raises(cases.CaseError, match="above Rs"):
        cases.load(changed(data, {"design.rsc": 600}))


def varied(data, changes):
    """As `changed`, but a section is replaced as a whole."""
    changes = dict(changes)
    return changed(data | {"section": changes.pop("section", data["section"])}, changes)


TEE = [[-300, 300], [-300, 100], [-175, 100], [-175, -250], [175, -250], [175, 100], [300, 100], [300, 300]]
LAYERS = [{"count": 4, "diameter": 25, "y": 190}, {"count": 2, "diameter": 25, "y": -190}]
STEPS = [{"length": 3000, "section": CORNERS | {"depth": depth}} for depth in (600, 500)]
SEVEN_BARS = {"shape": "circle", "diameter": 500, "bars": [{"count": 7, "diameter": 25, "cover": 40}]}


@pytest.mark.parametrize("method", BY_METHOD)
@pytest.mark.parametrize(("refused", "advice", "followed"), [
    (
        {"section": None, "length": None, "segments": STEPS},
        "weakest section over the whole length", {},
    ),
    ({"section": CORNERS | {"bars": LAYERS}}, "the bars of the lighter one",
     {"section": CORNERS | {"bars": [LAYERS[1], LAYERS[1] | {"y": 190}]}}),
    ({"section": {"shape": "polygon", "points": TEE, "bars": LAYERS}}, "largest rectangle", {}),
])  # fmt: skip
def test_each_refusal_has_a_way_forward_that_works(method, refused, advice, followed):
    data = member(method, {"length": 6000, "support": "pinned", "bow": 15}, {"axial": 500, "eccentricity": 50})
    with pytest.raises(cases.CaseError, match=advice) as refusal:
        solved(varied(data, refused), method)
    assert solved(varied(data, followed), method).values["passes"]
    assert ("piercheck compare" in str(refusal.value)) == method.startswith("ec2")
    if method == "ec2-curvature":
        assert analytic.solve(cases.load(varied(data, refused))).capacity_kN > 500


@pytest.mark.parametrize("method", BY_METHOD)
@pytest.mark.parametrize("in_x", [None, 120])
def test_bars_on_a_circle_need_no_symmetry_and_count_on_their_weakest_side(method, in_x):
    load = {"axial": 500, "eccentricity": 300} | ({"eccentricity_x": in_x} if in_x else {})
    data = member(method, {"length": 1500, "support": "pinned", "bow": 1}, load)
    turned = [
        varied(data, {"section": SEVEN_BARS, "section.bars[0].count": 5, "section.bars[0].angle": angle})
        for angle in (13, -13, 167, 193)
    ]
    case, found = cases.load(turned[0]), [solved(one, method) for one in turned]
    assert [one.capacity for one in found] == approx([found[0].capacity] * 4, rel=1e-4)
    if in_x:
        values = solved(changed(turned[0], {"axial": found[0].capacity_kN * 0.99999}), method).values
        forces = np.array([found[0].capacity, values["design_kNm"] * 1e6, values["design_y_kNm"] * 1e6])
        images = forces[:, None] * [[1, 1, 1, 1], [1, 1, -1, -1], [1, -1, 1, -1]]
        factors = design_surface(case.section, case.concrete, case.steel, case.design).factors(images)
        assert factors.min() == approx(1, abs=1e-3)
        assert factors.max() > 1.01


def test_a_trace_of_a_moment_does_not_make_a_slender_column_short_under_aci():
    """Its slenderness of 31 lies between the limits of 22, for equal end moments or none, and 40."""
    data = member("aci-magnifier", {"length": 4500, "support": "pinned", "braced": True}, {"axial": 1000})
    bare, trace, bent = (solved(changed(data, {"moment": size, "base_moment": -size})) for size in (0, 0.01, 5))
    assert [one.values["limit"] for one in (bare, trace, bent)] == [22, 22, 40]
    assert trace.capacity == approx(bare.capacity, rel=1e-6)


def test_in_tension_the_weight_is_held_at_the_base():
    data = member("ec2-curvature", {"length": 9000, "support": "pinned"}, {"axial": -200, "base_moment": 90})
    heavy, weight = solved(changed(data, {"unit_weight": 25})), 25 * 0.35 * 0.5 * 9
    at_the_limit = {"axial": heavy.capacity_kN + weight, "base_moment": heavy.values["resistance_kNm"]}
    assert solved(changed(data, at_the_limit)).utilisation == approx(1, rel=1e-5)


def test_a_spring_at_the_top_passes_moment_to_the_base():
    case = cases.load(read("berth"))
    case = replace(case, top_stiffness=case.initial_modulus * case.section.shape.inertia / case.length)
    assert FirstOrder(case, 0.0, 0.0).per_unit_load[[0, -1]] == approx([0.75 * 14_000, -0.25 * 14_000], rel=1e-4)
