"""`converge`, and the warning that points to it."""

from pathlib import Path

import pytest
from pytest import approx

import cases
import compare
import fem
from compare.studies import convergence
from compare.studies.extrapolation import Trend, trend
from fem.fibre.cracking import cracking_notes
from tests.helpers import RECTANGLE, pier, solve, toml_file

HEAVY = pier(length=9000, unit_weight=25, base_stiffness=2e5)


@pytest.mark.parametrize("order", [1, 2, 4])
def test_a_power_law_gives_its_order_and_its_limit(order):
    assert trend(*(100 + 3 * size**order for size in (1, 0.5, 0.25)), 5e-4) == approx((order, 100))


@pytest.mark.parametrize("values", [(100, 99, 97), (100, 99, 98.1), (100, 98, 99)])
def test_values_that_keep_moving_have_no_limit(values):
    assert trend(*values, 5e-4) == Trend(None, None)


def test_noise_has_a_limit_and_no_order():
    assert trend(100, 100.01, 99.99, 5e-4) == Trend(None, 99.99)


def test_both_sides_tend_to_one_capacity_at_their_own_orders(cli):
    (found,) = cli("converge", toml_file(HEAVY), "--json", "--out", "out").results
    by_fe, exact = found["fem"], solve(HEAVY, "general", panels=200).capacity_kN
    assert by_fe["capacities_kN"][0] == approx(solve(HEAVY, "fem").capacity_kN)
    assert by_fe["order"] == approx(2, abs=0.3)  # PDelta leaves out the bow inside each element
    assert (found["analytic"]["extrapolated_kN"], by_fe["extrapolated_kN"]) == approx((exact, exact), rel=1e-4)
    assert by_fe["error_percent"] == approx(100 * (by_fe["capacities_kN"][0] / exact - 1), abs=0.01)
    assert found["status"] == "pass"
    assert Path("out/pier-convergence.png").exists()


def test_it_says_so_if_a_side_does_not_converge(cli, monkeypatch):
    monkeypatch.setattr(convergence, "trend", lambda coarse, middle, fine, noise: trend(fine, middle, coarse, noise))
    finished = cli("converge", toml_file(HEAVY))
    assert finished.status == 1
    assert "Do the meshes converge?  No." in finished.out
    assert "the FE model does not converge" in finished.out


@pytest.mark.slow
def test_the_check_that_governs_is_studied_too():
    case = pier(section=RECTANGLE, length=5000)
    frame = compare.converge(case).to_frame()
    sideways = frame[frame["check"] == "sideways"]["extrapolated_kN"]
    assert list(sideways) == approx([compare.run(case).capacity_to_use_kN] * 6, rel=2e-3)


@pytest.mark.parametrize(("diameter", "warned"), [(10, True), (20, False)])
def test_a_peak_during_cracking_is_warned_of(diameter, warned):
    ring = {"shape": "ring", "diameter": 800, "inner_diameter": 500}
    ring["bars"] = [{"count": 10, "diameter": diameter, "cover": 50}]
    concrete = {"law": "parabola-rectangle", "strength": 40}
    case = cases.load(pier(section=ring, concrete=concrete, length=12_000, eccentricity=600))
    notes = cracking_notes(case.problems()[0], fem.solve(case, materials="realistic"))
    assert ["piercheck converge" in note for note in notes] == [True] * warned
