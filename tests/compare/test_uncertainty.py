"""`uncertainty`, against closed forms and the reference answers."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import cases
import compare
from cases.beside import RandomInput
from compare.studies.random_space import Variable
from compare.studies.reliability import LimitState, beta_of, reliability_index
from compare.studies.varied_case import Sample
from tests.helpers import RECTANGLE, ROOT, changed, pier, toml_file

REFERENCE = json.loads((ROOT / "tests" / "reference" / "uncertainty.json").read_text())
SLENDER = REFERENCE["slender"]["case"]


def random(key, mean, deviation, distribution="normal"):
    return {"key": key, "distribution": distribution, "mean": mean, "deviation": deviation}


def reference_case(name, load):
    one = REFERENCE[name]
    variables = one["variables"] | {"load.axial": one["reliability"][load]["load"]}
    variables |= {"model_error": one["model_error"]} if "model_error" in one else {}
    return one["case"] | {"random": [{"key": key} | value for key, value in variables.items()]}


def assert_meets_the_index(found, name, load):
    expected, tolerance = REFERENCE[name]["reliability"][load], REFERENCE[name]["tolerance"]
    for key in ("beta", "beta_form"):
        assert found[key] == approx(expected[key], abs=tolerance[key])
    assert found["alpha"] == approx(expected["alpha"], abs=0.01)
    assert found["design_point"] == approx(expected["design_point"], rel=0.01)
    assert found["solves"] <= 300
    assert found["design_point_fem_kN"] == approx(found["design_point_analytic_kN"], rel=0.005)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "load"), [("stub", 0), ("stub", 1), ("slender", 0), ("slender", 1)])
def test_the_reference_answers(name, load):
    found = compare.uncertainty(reference_case(name, load), 4 if load else None, jobs=1).to_dict()
    expected, tolerance = REFERENCE[name], REFERENCE[name]["tolerance"]
    assert_meets_the_index(found, name, load)
    for key, value in expected["elasticity"].items():
        assert found["elasticity"][key] == approx(value, abs=tolerance["elasticity"])
    for key, value in () if load else expected["capacity"].items():
        assert found[key] == approx(value, rel=tolerance[f"{key.split('_')[0]}_percent"] / 100)


def test_an_index_from_the_command_line(cli):
    finished = cli("uncertainty", toml_file(reference_case("slender", 0)), "--samples", 16, "-j", 1, "--out", "out")
    (found,) = json.loads(Path("out/results.json").read_text())["results"]
    assert (finished.status, found["status"]) == (0, "pass")
    assert_meets_the_index(found, "slender", 0)
    assert found["mean_kN"] == approx(3546, rel=0.02)
    assert "Reliability index        3.85" in finished.out
    assert "play no part" not in finished.out
    assert Path("out/slender-tornado.png").exists()


def test_with_no_more_input_the_inputs_are_ranked():
    result = compare.uncertainty(changed(SLENDER, {"length": "6 m", "reference.capacity": 3500}), jobs=1)
    for key, value in REFERENCE["slender"]["elasticity"].items():
        assert result.elasticity[key] == approx(value, abs=0.005)
    assert list(result.to_frame()["key"][:2]) == ["section.diameter", "column.length"]
    assert "section.diameter" in result._repr_html_()
    assert "reference.capacity plays no part here." in result.notes


@pytest.mark.slow
def test_the_capacity_that_is_varied_is_the_lowest_of_all_checks():
    result = compare.uncertainty(pier(section=RECTANGLE, length=6000), jobs=1)
    assert result.governing_check == "sideways"
    assert result.elasticity["section.width"] > 2 * result.elasticity["section.depth"]


def test_a_sample_that_is_refused_is_told_and_a_seed_repeats():
    case = SLENDER | {"random": [random("cover", 10, 10)]}
    first, again = (compare.uncertainty(case, 8, seed=3, jobs=jobs) for jobs in (1, 2))
    assert first.scatter == again.scatter
    assert (first.status, first.mean_kN) == ("unsolved", None)
    assert first.scatter.failed_samples in (1, 2)  # 16 % of the covers are negative
    assert "samples of the scatter have no capacity (the first: refused, section.bars[0].cover" in " ".join(first.notes)


def test_a_lateral_load_is_compared_with_the_lateral_capacity():
    case = changed(SLENDER, {"axial": 1000, "load.lateral.shape": "tip"})
    result = compare.uncertainty(case | {"random": [random("load.lateral.force", 30, 8)]}, jobs=1)
    assert result.beta == approx((compare.run(case).analytic.capacity_kN - 30) / 8, abs=1e-3)


@pytest.mark.slow
def test_beside_a_stated_moment_the_axial_load_sets_the_eccentricity():
    case = changed(SLENDER, {"axial": 2500, "eccentricity": 0, "load.moment": 400})
    result = compare.uncertainty(case | {"random": [random("load.axial", 2500, 400)]}, jobs=1)
    failing = result.reliability.design_point["load.axial"]
    assert compare.run(changed(case, {"axial": failing}), analytic="general").utilisation == approx(1, abs=0.003)
    assert result.beta == approx((failing - 2500) / 400, abs=0.03)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"design": {"code": "ec2"}, "random": [random("fc", 38, 5)]}, "design: would put its safety factors"),
        ({"concrete": {"class": "C30/37"}, "random": [random("axial", 1400, 200)]}, "concrete.class: gives a design"),
        ({"random": [random("cover", 400, 5)]}, "at its mean"),
        ({"axial": -100}, "load.axial: .* does not cover tension"),
    ],
)
def test_what_would_mislead_is_refused(changes, message):
    with pytest.raises(cases.CaseError, match=message):
        compare.uncertainty(changed(SLENDER, changes), jobs=1)


def index_of(capacity, variable, load, signed=()):
    """With a formula for the capacity, so that the probability can be integrated."""
    load = Variable(RandomInput("load", "normal", *load))

    def solve(_, sets):
        found = [capacity(values["x"]) for values in sets]
        return [Sample(one, one / load.mean) if one else Sample(failure="refused") for one in found]

    state = LimitState(solve, [Variable(RandomInput("x", "normal", *variable))], None, load)
    return reliability_index(state, signed, np.random.default_rng(0))


@pytest.mark.parametrize("other_side", [10, 14])
def test_an_input_that_harms_with_either_sign_counts_both_ways(other_side):
    def capacity(x):
        return 1000 * math.exp(-(10 if x > 0 else other_side) * abs(x) / 1000)

    def density(x):
        return stats.norm.pdf(x, 0, 15) * stats.norm.sf(capacity(x), 500, 50)

    exact = integrate.quad(density, -150, 150, points=[-50, 0, 50], epsabs=1e-12)[0]
    assert beta_of(index_of(capacity, (0, 15), (500, 50), ["x"]).probability) == approx(beta_of(exact), abs=0.03)


def test_a_load_above_the_capacity_has_a_negative_index():
    index = index_of(lambda x: x, (1000, 60), (1200, 80))
    assert (index.design.beta, beta_of(index.probability)) == approx((-2, -2), abs=0.01)


def test_a_sample_of_the_index_without_a_capacity_counts_as_a_failure():
    index = index_of(lambda x: None if 940 < x < 960 else x, (1000, 60), (600, 80))
    assert index.probability > 0.01
    assert beta_of(index.probability_of_the_solved) == approx(4, abs=0.05)
