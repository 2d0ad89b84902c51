"""A member in tension under a lateral load, and the other orders of loading that the checks ask for."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import cases
import fem
from analytic.general import solver as general
from cases.problem import Stage
from fem.fibre import solver as fibre
from tests.helpers import solve

BOTH = ["general", "fem"]
AREA, ARM, STRENGTH, WIDTH, DEPTH, CONCRETE = 3000, 200, 500, 400, 500, 30
YIELD = AREA * STRENGTH


def pile(axial, length=4000, support="cantilever", shape="tip", **load):
    bars = [{"count": 3, "area": AREA / 6, "y": y} for y in (ARM, -ARM)]
    return {
        "section": {"shape": "rectangle", "width": WIDTH, "depth": DEPTH, "bars": bars},
        "concrete": {"law": "bilinear", "strength": CONCRETE, "elastic_strain": 0.0015},
        "steel": {"strength": STRENGTH},
        "column": {"length": length, "support": support},
        "load": {"axial": axial / 1000, "eccentricity": 0, "lateral": {"shape": shape, "force": 10}} | load,
    }


def weakest(problem, method):
    return (fibre.solve_weakest([problem], fem.Settings()) if method == "fem" else general.solve_weakest([problem]))[0]


def resistance(tension):
    """With both layers of bars yielding in tension, and the concrete at its ultimate strain."""
    elastic = 0.0015 / 0.0035
    force = YIELD - tension
    zone = force / (WIDTH * CONCRETE * (1 - elastic / 2))
    assert 0.0035 * ((DEPTH / 2 - ARM) / zone - 1) > STRENGTH / 200_000
    centre = zone * ((1 - elastic) ** 2 / 2 + elastic / 2 * (1 - 2 * elastic / 3)) / (1 - elastic / 2)
    return force * (DEPTH / 2 - centre)


@pytest.mark.parametrize("method", BOTH)
def test_a_tie_of_bars_alone_deflects_as_its_closed_form_up_to_the_limit(method):
    tension, length = 0.6 * YIELD, 60_000
    found = solve(pile(-tension, length), method)
    k = math.sqrt(tension / (200_000 * AREA * ARM**2))
    flexibility = (length - math.tanh(k * length) / k) / tension
    assert found.path.deflection[2] == approx(found.path.load[2] * flexibility, rel=0.002)
    assert found.peak.deflection == approx(0.04 * length, rel=0.001)
    assert any("ended at a deflection of 2400 mm" in note for note in found.notes)


@pytest.mark.parametrize("method", BOTH)
def test_the_base_carries_the_sections_resistance(method):
    tension = 0.85 * YIELD
    found = solve(pile(-tension, 2000, moment=20), method)
    assert found.limit == "crushing"
    assert found.capacity * 2000 + 20e6 - tension * found.peak.deflection == approx(resistance(tension), rel=0.003)


@pytest.mark.parametrize("method", BOTH)
def test_a_vanishing_uplift_changes_nothing(method):
    without, slight = (solve(pile(axial, 15_000), method) for axial in (0, -1))
    assert without.peak.deflection > 0.04 * 15_000
    assert slight.capacity == approx(without.capacity, rel=0.002)


@pytest.mark.parametrize("method", BOTH)
def test_too_much_uplift_leaves_no_lateral_capacity(method):
    found = solve(pile(-1.2 * YIELD), method)
    assert (found.capacity, found.limit) == (0, "axial")
    assert found.axial_capacity == approx(-YIELD, rel=0.001)


@pytest.mark.parametrize("method", BOTH)
def test_too_large_a_moment_gives_the_uplift_at_which_both_fail(method):
    tension = 0.85 * YIELD
    found = solve(pile(-1.1 * tension, moment=1.1 * resistance(tension) / 1e6), method)
    assert (found.capacity, found.limit) == (0, "axial")
    assert found.axial_capacity == approx(-tension, rel=0.002)


@pytest.mark.parametrize("method", BOTH)
def test_end_moments_grow_under_a_held_uplift(method):
    tension, member = 0.85 * YIELD, cases.load(pile(-1000, 2000, "pinned", "uniform")).true_member()
    stages = Stage("uplift", tension), Stage("moments", ends=((0.0, 100.0), (0.0, 0.0)))
    found = weakest(replace(member, lateral=None, stages=stages), method)
    assert 100 * found.capacity == approx(resistance(tension), rel=0.003)


@pytest.mark.parametrize("method", BOTH)
def test_a_weight_on_the_top_at_the_loads_eccentricity_is_part_of_that_load(method):
    member = cases.load(pile(100, 9000, "pinned", "uniform", eccentricity=60)).true_member()
    member = replace(member, lateral=None, stages=(Stage("axial"),))
    held = Stage("top weight", 5e5, ((60.0, 60.0), (0.0, 0.0)))
    found = weakest(replace(member, stages=(held, Stage("axial"))), method)
    assert found.capacity + 5e5 == approx(weakest(member, method).capacity, rel=0.002)


def test_the_sides_agree_where_moments_bend_the_other_plane():
    one, other = (solve(pile(-0.3 * YIELD, moment_y=60), method) for method in BOTH)
    assert other.capacity == approx(one.capacity, rel=0.005)
    assert np.abs(other.profile.moment_y).max() == approx(60e6, rel=0.001)


def test_what_the_fibre_model_refuses():
    with pytest.raises(cases.CaseError, match=r"load\.axial.*realistic materials"):
        solve(pile(-1e5), "fem", materials="realistic")
    data = pile(-1e5)
    del data["load"]["lateral"]
    with pytest.raises(cases.CaseError, match=r"load\.axial.*does not cover tension"):
        fem.export(cases.load(data))
