"""Lateral loads that act together, with either sign and in either plane."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import analytic
import cases
import fem
from tests.helpers import RECTANGLE, changed, solve, toml_file

PIER = {
    "name": "pier",
    "section": RECTANGLE,
    "concrete": {"class": "C30/37"},
    "steel": {"strength": 435},
    "column": {"length": 5000, "support": "cantilever"},
    "load": {"axial": 600, "eccentricity": 0},
}
LYING = {
    "shape": "rectangle",
    "width": 600,
    "depth": 400,
    "bars": [{"count": 2, "diameter": 25, "y": y, "x": [-245, 245]} for y in (-140, 140)],
}
STANDING = LYING | {"width": 400, "depth": 600}
STANDING["bars"] = [{"count": 2, "diameter": 25, "y": y, "x": [-140, 140]} for y in (-245, 245)]
WAVE = {"shape": "wave", "height": 1500, "period": 5, "depth": 3500, "drag": 1, "inertia": 2}


def pushed(*loads, **changes):
    return changed(PIER, {"load.lateral": list(loads)} | changes)


def load(shape, force, direction="y"):
    return {"shape": shape, "force": force, "direction": direction}


@pytest.mark.parametrize("method", ["general", "fem"])
def test_two_loads_are_the_trapezoid_that_sums_them(method):
    trapezoid = pushed({"shape": "trapezoid", "base": 6, "top": 6, "tip": 20})
    assert solve(pushed(load("tip", 20), load("uniform", 30)), method).capacity == approx(
        solve(trapezoid, method).capacity, rel=1e-4
    )


def test_h_is_the_sum_of_the_sizes_without_sign():
    opposed = pushed(load("tip", 30), load("tip", -10))
    assert cases.load(opposed).demand == 40e3
    assert solve(opposed, "general").capacity == approx(2 * solve(pushed(load("tip", 1)), "general").capacity)


@pytest.mark.parametrize("method", ["general", "fem"])
@pytest.mark.parametrize(("support", "crooked"), [("cantilever", {"tilt": 0.01}), ("propped", {"bow": 30})])
@pytest.mark.parametrize("eccentricity", [None, 0])
def test_the_imperfections_follow_a_negative_load(method, support, crooked, eccentricity):
    positive, negative = (
        solve(pushed(load("uniform", force), support=support, eccentricity=eccentricity, **crooked), method).capacity
        for force in (20, -20)
    )
    assert negative == approx(positive, rel=1e-3)


@pytest.mark.parametrize("method", ["general", "fem", "ec2-curvature"])
def test_a_load_in_x_is_one_in_y_on_the_turned_section(method):
    design = {"design.code": "ec2", "eccentricity_x": 0}
    in_x = pushed(load("tip", 20, "x"), load("uniform", -5), section=LYING, **design)
    in_y = pushed(load("tip", 20), load("uniform", -5, "x"), section=STANDING, **design)
    assert solve(in_x, method).capacity == approx(solve(in_y, method).capacity, rel=2e-3)


def test_both_sides_agree_on_braking_with_wind_across():
    data = pushed(load("tip", 30), load("uniform", -25, "x"), load("triangular", -20))
    assert solve(data, "fem").capacity == approx(solve(data, "general").capacity, rel=5e-3)


def test_a_wave_in_x_meets_the_depth_of_the_section():
    across, along = pushed(WAVE | {"direction": "x"}, section=LYING), pushed(WAVE, section=STANDING)
    assert cases.load(across).demand == approx(cases.load(along).demand)
    assert cases.load(across).demand < 0.95 * cases.load(pushed(WAVE, section=LYING)).demand


@pytest.mark.parametrize("side", [analytic, fem])
def test_elastic_moments_add(side):
    wave = cases.wave_load(cases.load(pushed(WAVE))).base_moment
    found = side.elastic(cases.load(pushed(load("tip", -20), WAVE, load("uniform", 8)))).first_order
    assert found.base_moment == approx(wave - 20e3 * 5000 + 8e3 * 2500, rel=1e-4)


def test_they_are_written_and_read_again():
    case = cases.load(pushed(load("tip", -20, "x"), WAVE))
    assert cases.load(cases.to_dict(case, as_entered=True)) == case
    assert np.isclose(case.pattern.in_x.shear(0.0), -20e3 / case.demand)
    assert cases.load(pushed(load("tip", 20))).lateral == cases.loads.lateral.Tip(20e3)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (pushed(load("tip", 5), {"shape": "uniform"}), r"lateral\[1\].force: is missing"),
        (pushed(load("tip", 5, "-y")), "direction: '-y' has a sign"),
        (pushed(load("tip", 5), load("tip", -5)), "cancel each other"),
        (pushed(load("tip", 5, "x"), braced=True), "a lateral load in x bends it in two"),
        (pushed(WAVE, WAVE), "second wave"),
        (pushed({"shape": "trapezoid", "base": -2, "top": 2}), "both signs"),
        (pushed(), "has 0 loads"),
    ],
)
def test_refusals(data, words):
    with pytest.raises(cases.CaseError, match=words):
        cases.load(data)


def lateral_loads_of_the_rows(cli, case, table):
    Path("loads.csv").write_text(table)
    results = cli("compare", toml_file(case), "--loads", "loads.csv", "--json").results
    return [one["inputs"]["load"].get("lateral") for one in results], " ".join(results[0]["notes"])


def test_a_rows_lateral_load_replaces_all_of_the_cases(cli):
    case = pushed(load("uniform", 10), load("tip", 5), braced=True)
    found, notes = lateral_loads_of_the_rows(cli, case, "name,N_Ed,H_Ed (kN)\nA,500,-30\n")
    assert found == [{"shape": "tip", "force": -30}]
    assert "replaces all of the case's (uniform and tip)" in notes
    found, _ = lateral_loads_of_the_rows(cli, case, "name,load.lateral[1].force\nA,25\n")
    assert found == [[{"shape": "uniform", "force": 10}, {"shape": "tip", "force": 25}]]


def test_h_ed_is_a_force_at_the_top(cli):
    found, _ = lateral_loads_of_the_rows(cli, changed(PIER, {"braced": True}), "name,N_Ed,H_Ed\nA,500,30\nB,900,0\n")
    assert found == [{"shape": "tip", "force": 30}, None]
