"""The state under the stated load, by both sides."""

import math

import numpy as np
import pytest
from pytest import approx

import analytic
import cases
import compare
from compare.checks.outcomes import run_case
from compare.core.many_at_load import prepare_states
from compare.core.solving import Options
from tests import random_cases
from tests.analytic.test_codes import ACI
from tests.helpers import INPUTS, RECTANGLE, changed, pier, toml_file

STIFFNESS = 17 / 0.0015 * np.pi * 300**4 / 4 + 2e5 * 12 * np.pi * 100 * 270**2 / 2  # of pier-3m, uncracked


def numbers(state):
    return {key: value for key, value in state.items() if key != "method"}


def both_sides(data):
    found = compare.run(data).to_dict()["at_load"]
    return found, (found["analytic"], found["fem"])


def test_an_uncracked_cantilever_has_the_secant_formula():
    found, sides = both_sides(pier(axial=1000, eccentricity=50, tilt=0.005))
    angle = 3000 * math.sqrt(1e6 / STIFFNESS)
    moment = 50 / math.cos(angle) + 15 * math.tan(angle) / angle
    resistance = analytic.moment_curvature(cases.load(pier()), 1e6).peak_moment / 1e6
    for side in (found, *sides):
        assert [side[key] for key in ("first_order_kNm", "moment_kNm", "deflection_mm", "resistance_kNm")] == approx(
            [65, moment, moment - 65, resistance], rel=2e-3
        )
        assert side["height_mm"] == 0
    assert [side["method"] for side in sides] == ["general", "fem"]


def test_the_sine_method_gives_its_own_state_and_fe_leads():
    found, (sine, by_fem) = both_sides(pier(axial=1000, eccentricity=50))
    share = 1e6 / (np.pi**2 * STIFFNESS / 6000**2)
    assert sine["deflection_mm"] == approx(50 * share / (1 - share), rel=1e-5)
    assert by_fem["deflection_mm"] == approx(50 / math.cos(np.pi / 2 * math.sqrt(share)) - 50, rel=2e-3)
    assert found["moment_kNm"] == by_fem["moment_kNm"] > sine["moment_kNm"]


def test_a_propped_member_has_its_elastic_first_order_moment():
    data = pier(support="propped", axial=0, eccentricity=0, load__lateral={"shape": "uniform", "force": 100})
    assert [side["first_order_kNm"] for side in both_sides(data)[1]] == approx([100 * 3 / 8] * 2, rel=1e-3)


def test_in_two_planes_the_sides_agree_and_the_moment_is_the_load_times_its_arm():
    data = pier(section=RECTANGLE, axial=1500, eccentricity=100, eccentricity_x=-60, support="pinned", length=7000)
    found, (general, by_fem) = both_sides(changed(data, {"effective_length_factor_x": 1.3}))
    assert numbers(general) == approx(numbers(by_fem), rel=4e-3)
    assert found["first_order_kNm"] == approx(1.5 * math.hypot(100, 60), rel=1e-4)
    arms = found["moment_x_kNm"] / 1.5 - 100, found["moment_y_kNm"] / 1.5 - 60
    assert (math.hypot(*arms), found["height_mm"]) == approx((found["deflection_mm"], 3500), rel=1e-3)


def test_it_is_of_the_check_that_governs_and_null_if_that_fails():
    data = cases.to_dict(cases.load(INPUTS / "checks" / "tilt.toml"), as_entered=True)
    assert compare.run(data).to_dict()["at_load"] is None
    found, _ = both_sides(changed(data, {"axial": 1000}))
    assert found["check"] == "sideways, imperfection in x"
    assert found["moment_y_kNm"] > 1000 * data["column"]["tilt"] * data["column"]["length"] / 1000
    assert compare.run("pier-3m").to_dict()["at_load"] is None


def test_a_formula_and_a_section_give_their_own_moments():
    result = run_case(cases.load(changed(ACI, {"axial": 2000})), "aci-magnifier", Options()).to_dict()
    found = result["at_load"]
    assert [found[key] for key in ("moment_kNm", "resistance_kNm")] == approx(
        [result["design_kNm"], result["resistance_kNm"]]
    )
    assert (found["deflection_mm"], found["fem"]) == (None, None)
    data = cases.to_dict(cases.load(INPUTS / "checks" / "least-eccentricity.toml"), as_entered=True)
    found, _ = both_sides(changed(data, {"axial": 2300}))
    assert (found["check"], found["moment_kNm"]) == ("section, 6.1", approx(2300 * 0.020))
    found, _ = both_sides(pier(section=RECTANGLE, eccentricity=None, axial=-300, moment=80))
    assert (found["axial_kN"], found["moment_kNm"]) == (-300, 80)
    assert found["resistance_kNm"] == approx((350 * 4 * np.pi * 12.5**2 * 490 - 300e3 * 245) / 1e6, rel=0.08)


def test_many_columns_at_once_give_what_one_at_a_time_does():
    data = [changed(random_cases.column(seed), {"braced": True, "base_eccentricity": None}) for seed in range(12)]
    loaded = [
        cases.load(changed(one, {"axial": 0.9 * analytic.solve(cases.load(one), "sine").capacity_kN})) for one in data
    ]
    together, alone = ([run_case(case, "sine", Options()) for case in loaded] for _ in range(2))
    prepare_states(together)
    assert sum("at_load" in vars(result) for result in together) >= 10
    for one, other in zip(together, alone, strict=True):
        state = one.at_load.leading
        assert numbers(state.to_dict()) == approx(numbers(other.at_load.leading.to_dict()), rel=2e-3)
        if state.method == "sine":  # the state lies on the path
            path = one.solution.path
            rising = slice(int(path.load.argmax()) + 1)
            on_the_path = np.interp(one.case.axial, path.load[rising], np.abs(path.deflection[rising]))
            assert state.deflection == approx(on_the_path, rel=0.03, abs=0.01)


@pytest.mark.parametrize("method", ["sine", "general", "fem"])
def test_run_gives_it_by_its_own_method(cli, method):
    (result,) = cli("run", toml_file(pier(axial=2000, eccentricity=50)), "--method", method, "--json").results
    found = result["at_load"]
    assert (found["method"], found["moment_kNm"]) == (method, approx(2 * (50 + found["deflection_mm"]), rel=1e-4))


@pytest.mark.parametrize(
    "changes", [{"support": "guided", "length": 9000, "tilt": 0.01}, {"support": "fixed", "length": 12000, "bow": 40}]
)
def test_of_two_ends_that_are_alike_both_sides_show_the_base(changes):
    result = compare.run(pier(axial=1000, eccentricity=None, **changes))
    assert [one.critical_height for one in result.solutions] == [0, 0]
    assert [state.largest.height for state in result.at_load.states] == [0, 0]
    assert result.fem.peak.curvature == approx(result.analytic.peak.curvature, rel=0.02)


def test_a_pile_has_the_deflection_at_its_bed_by_both_sides():
    found, (general, by_fem) = both_sides("jetty-in-soil")
    assert numbers(general) | {"height_mm": 0} == approx(numbers(by_fem) | {"height_mm": 0}, rel=0.02)
    assert 0 < found["bed_deflection_mm"] < found["deflection_mm"]
    assert found["moment_kNm"] < found["first_order_kNm"]  # its uplift straightens it
