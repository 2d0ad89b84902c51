"""The verdict on a pile in soil, what is refused beside soil, and the worked jetty."""

import re
import tomllib
from pathlib import Path

import pytest
from pytest import approx

import cases
from compare.checks.outcomes import run_case
from compare.core.solving import Options
from tests import invariants
from tests.helpers import ROOT, changed, solve, toml_file
from tests.references import PILES

SHORT = PILES["cases"][10]["case"]  # in clay, with a free top
CLAY = SHORT["soil"]["layers"][0]
UNPUSHED = changed(SHORT, {"load.lateral": None, "eccentricity": None})
SAND = {"model": "sand", "effective_unit_weight": 10, "friction_angle": 38, "modulus_gradient": 35_000}


def rectangle(width, depth):
    bars = [
        {"count": 2, "diameter": 25, "y": y, "x": [60 - width / 2, width / 2 - 60]}
        for y in (60 - depth / 2, depth / 2 - 60)
    ]
    return {"shape": "rectangle", "width": width, "depth": depth, "bars": bars}


def verdict(data):
    return run_case(cases.load(data), "general", Options())


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"soil.layers.undrained_strength": 25}, 'undrained_strength: 25 MPa .* did you mean "25 kPa"'),
        ({"soil.layers": [SAND | {"thickness": 6000, "modulus_gradient": 35}]}, '"35 MN/m3"'),
        ({"soil.layers": [{"model": "linear", "thickness": 6000, "modulus": 6000}]}, '"6000 kPa"'),
        ({"soil.layers": [{"model": "linear", "thickness": 900, "modulus": 6}, CLAY]}, r"\[0\].effective_unit_weight"),
        ({"soil.layers.strain_50": 2}, "did you mean 0.002|did you mean 0.02"),
        ({"soil.layers.friction_angle": 30}, "does not belong to the model 'soft-clay'"),
        ({"soil.layers.thickness": 5000}, "end 1000 mm above the toe"),
        ({"scour": 1.5}, 'did you mean "1.5 m"'),
        ({"scour": 5000}, "soil.scour: leaves 1000 mm"),
        ({"length": 5000}, "more than the pile's length"),
        ({"length": 6000, "load.lateral.shape": "uniform"}, "is buried"),
        ({"support": "pinned"}, "write propped"),
        ({"base_stiffness": 1e6}, "base_stiffness: cannot stand beside"),
        ({"load.base_moment": 5}, "base_moment: cannot stand beside"),
        ({"load.moment_y": 5}, "moment_y: acts in x"),
        ({"load.lateral.direction": "x"}, "direction: acts in x"),
        ({"design.code": "ec2"}, "column.tilt: is missing"),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(cases.CaseError, match=words):
        cases.load(changed(SHORT, changes))


@pytest.mark.parametrize("method", ["sine", "solid", "ec2-curvature", "fem --materials realistic"])
def test_methods_that_do_not_cover_soil(cli, method):
    data = changed(UNPUSHED, {"design.code": "ec2", "tilt": 0.005})
    finished = cli("run", toml_file(data), "--method", *method.split())
    assert finished.status == 2
    assert "soil: " in finished.err + finished.out


def test_a_pile_is_written_and_read_again():
    stiff = {"model": "linear", "thickness": 500, "modulus": "2000 MPa", "effective_unit_weight": 9}
    case = cases.load(changed(SHORT, {"soil.layers": [stiff, CLAY], "scour": "5 mm", "support": "cantilever"}))
    assert cases.load(tomllib.loads(cases.to_toml(case))) == case


def test_loads_and_a_bow_span_from_the_original_bed():
    wave = {"shape": "wave", "height": 900, "period": 4, "depth": 2500, "drag": 1, "inertia": 2}
    data = changed(SHORT, {"load.lateral": wave, "scour": 1000, "support": "propped", "bow": "L/400"})
    pile, pier = cases.load(data), cases.load(changed(data, {"soil": None, "length": 4000}))
    assert (pile.bow, pile.demand) == (10, approx(pier.demand))
    assert pile.pattern.moment(6000) == approx(pier.pattern.moment(0))


def test_the_check_in_x_is_the_turned_pile():
    data = changed(UNPUSHED, {"section": rectangle(400, 700), "tilt": 0.01, "eccentricity": 0, "axial": 100})
    turned = solve(data | {"section": rectangle(700, 400)}, "general")
    result = verdict(data)
    assert (result.governing_check, result.capacity_to_use) == ("sideways, turned pile", approx(turned.capacity))
    for share, carries in ((0.98, True), (1.02, False)):
        pushed = {"axial": share * turned.capacity_kN, "load.lateral": {"shape": "tip", "force": 0.1}}
        assert verdict(changed(data, pushed)).carries is carries


@pytest.mark.parametrize("axial", [0, -300])
def test_the_soil_must_hold_a_moment_without_compression(cli, axial):
    data = changed(UNPUSHED, {"axial": axial, "load.moment": 2000})
    assert solve(data, "general").utilisation < 0.7  # of the sections alone
    (result,) = cli("compare", toml_file(data), "--json").results
    assert (result["carries"], result["governing_check"]) == (False, "in the soil")
    held = changed(data, {"load.moment": 0.99 * 2000 / result["utilisation"]})
    assert verdict(held).carries
    # The solver of a lateral load holds the same moment first, and must fail under it at the same size.
    tip = {"load.lateral": {"shape": "tip"}}
    assert solve(changed(held, tip), "general").capacity > 0
    assert solve(changed(data, tip | {"load.moment": 1.01 * 2000 / result["utilisation"]}), "general").capacity == 0


@pytest.mark.parametrize(
    "changes",
    [
        {"support": "guided", "load.moment": 50},
        {"support": "guided", "load.moment": 50, "axial": -100},
        {"design.code": "aci318"},
        {"design": {"code": "sp63", "sustained": 0.5}},
    ],
)
def test_a_load_that_cannot_take_part_is_not_checked(changes):
    result = verdict(changed(UNPUSHED, {"tilt": 0.005} | changes))
    assert (result.status, result.carries) == ("solved", None)
    assert "soil" in result.unchecked


def test_a_soft_layer_governs_before_it_is_scoured_away():
    mud = {"model": "linear", "thickness": 2000, "modulus": 0.05, "effective_unit_weight": 2}
    changes = {"soil.layers": [mud, SAND | {"thickness": 10_000}], "embedment": 12_000, "length": 16_000}
    changes |= {"soil.deflection_limit": 20, "load.lateral.force": 20}
    before, after = (verdict(changed(SHORT, changes | {"scour": scour})) for scour in (0, 2000))
    assert after.solution.capacity > before.solution.capacity
    assert (after.governing_check, after.capacity_to_use) == ("before scour", approx(before.capacity_to_use))


def test_softer_soil_or_more_scour_never_helps():
    data = changed(SHORT, {"scour": 0, "load.lateral.force": 50})
    assert invariants.softer_soil_or_more_scour_never_helps_a_free_top(data) == []


def test_sweeps_and_tables_reach_into_the_layers(cli):
    key, file = "soil.layers[0].undrained_strength", toml_file(SHORT)
    swept = cli("sweep", file, "--vary", f"{key}=48 kPa,30 kPa", "--only", "analytic", "--out", "s.csv", "--json")
    Path("loads.csv").write_text(f"name,{key},scour (m)\nA,48 kPa,0\nB,30 kPa,0\nC,20 kPa 40 kPa,1.0\n")
    rows = cli("run", file, "--method", "general", "--loads", "loads.csv", "--json").results
    last = changed(SHORT, {key: [0.02, 0.04], "scour": 1000})
    expected = [189.66, solve(changed(SHORT, {key: 0.03}), "general").capacity_kN, solve(last, "general").capacity_kN]
    assert [one["capacity_kN"] for one in rows] == approx(expected, rel=1e-3)
    assert [one["analytic_kN"] for one in swept.results] == approx(expected[:2], rel=1e-3)


def test_the_worked_jetty_does_what_its_page_says(cli):
    page = (ROOT / "docs" / "piles.md").read_text("utf-8")
    text, loads = (re.findall(rf"```{language}\n(.*?)```", page, re.S)[0] for language in ("toml", "csv"))
    assert cases.load(tomllib.loads(text)) == cases.load("jetty-in-soil")
    Path("loads.csv").write_text(loads)
    for one in cli("run", "jetty-in-soil", "--method", "general", "--loads", "loads.csv", "--json").results:
        depth = one["fixity_depth_mm"] / 1000
        assert f"| {one['name']} | {one['capacity_to_use_kN']:.0f} | {one['utilisation']:.2f} | {depth:.1f} |" in page
        assert any("bearing capacity and settlement are not checked" in note for note in one["notes"])
    steps = {one["name"]: one["capacity_kN"] for one in cli("explain", "jetty-in-soil", "--json").results[0]["steps"]}
    assert f"{steps['the tilt']:.0f} kN" in page
    assert f"{steps['the soil']:.0f} kN, and the scour to {steps['the scour']:.0f} kN" in page
