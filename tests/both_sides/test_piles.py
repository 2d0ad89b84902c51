"""Piles in soil, against independent answers and closed forms."""

import numpy as np
import pytest
from pytest import approx

import analytic
import cases
import fem
from analytic.general.continuation import follow
from analytic.general.equilibrium import Member
from analytic.general.fixity import fixity_depth
from analytic.general.stations import lay_out, usual_panels
from cases.soil.layers import Sand
from tests import random_cases
from tests.helpers import changed, solve
from tests.references import PILES, row_name

ROWS = {row_name(row)[:5]: row for row in PILES["cases"]}
ELASTIC = PILES["closed_form"] + PILES["openpile"]
ELASTIC_BY_FE = ("long-standing", "buckling-gradient-guided", "sand-axial")


@pytest.mark.parametrize("row", PILES["cases"], ids=row_name)
def test_capacities(row):
    for method in ("general", "fem"):
        found = solve(row["case"], method)
        assert (found.capacity_kN, found.limit) == (approx(row["exact_kN"], rel=0.002), row["limit"])


@pytest.mark.parametrize("row", PILES["cases"], ids=row_name)
def test_service_states(row):
    service, states = row["service"], []
    for problem in cases.load(row["case"]).problems():
        member = Member(problem, lay_out(problem, usual_panels(problem)))
        values = member.unloaded()
        for stage in problem.loaded_to(1000 * service["load_kN"]).stages:
            values = follow(member, member.add_load(member.statics.action(stage), values), stage.size).points[-1].values
        deflection = np.abs(member.deflections(values)[0])
        at_the_bed = np.interp(problem.soil.bed, member.stations.height, deflection)
        states.append((deflection.max(), at_the_bed, np.abs(member.moments(values)).max() / 1e6))
    keys = ("largest_deflection_mm", "bed_deflection_mm", "largest_moment_kNm")
    assert max(states) == approx([service[key] for key in keys], rel=0.01)


@pytest.mark.parametrize(
    ("side", "row"),
    [(analytic, row) for row in ELASTIC] + [(fem, row) for row in ELASTIC if row_name(row) in ELASTIC_BY_FE],
    ids=lambda one: row_name(one) if isinstance(one, dict) else one.__name__,
)
def test_elastic_piles(side, row):
    response, exact = side.elastic(cases.load(row["case"], capacity=False)), row.get("exact", row)
    diagrams = response.second_order.diagrams
    found = {
        "top_deflection_mm": diagrams.deflection[-1],
        "largest_moment_kNm": np.abs(diagrams.moment).max() / 1e6,
        "buckling_kN": response.buckling_load / 1000,
    }
    keys = sorted(found.keys() & exact.keys())
    assert [found[key] for key in keys] == approx([exact[key] for key in keys], rel=0.002)


def test_the_sides_agree_on_the_diagrams_of_a_propped_elastic_pile():
    changes = {"concrete.modulus": 30_000, "bow": 40, "load.lateral.force": 200, "unit_weight": 25}
    case = cases.load(changed(ROWS["p1-13"]["case"], changes))
    ours, theirs = analytic.elastic(case).second_order, fem.elastic(case).second_order
    assert ours.values() == approx(theirs.values(), rel=0.003, abs=1e-3)
    for name in ("deflection", "moment", "shear"):
        own, other = getattr(ours.diagrams, name), getattr(theirs.diagrams, name)
        between = np.interp(ours.diagrams.height, theirs.diagrams.height, other)
        assert between == approx(own, abs=0.01 * np.abs(own).max())


@pytest.mark.parametrize("method", ["general", "fem"])
def test_a_rigid_pile_in_plastic_soil(method):
    """It turns about the depth z at which the moments balance, and H = p (2 z - L)."""
    layer = {"model": "table", "thickness": 6000, "deflections": [2], "resistances": [100]}
    data = changed(ROWS["p1-10"]["case"], {"axial": 0, "soil.layers": [layer]})
    free, embedded = 4.0, 6.0
    pivot = np.sqrt((free**2 + (free + embedded) ** 2) / 2) - free
    found = solve(data, method)
    assert (found.capacity_kN, found.limit) == (approx(100 * (2 * pivot - embedded), rel=0.003), "soil")
    assert found.profile.soil_reaction[[0, -1]] == approx([-100, 0])
    assert found.profile.soil_reaction.max() == approx(100)


@pytest.mark.parametrize("method", ["general", "fem"])
@pytest.mark.parametrize("name", ["p1-10", "p1-16"])
def test_without_the_deflection_limit(method, name):
    found = solve(changed(ROWS[name]["case"], {"soil.deflection_limit": "10 m"}), method)
    assert found.capacity_kN == approx(ROWS[name]["without_deflection_limit_kN"], rel=0.003)


@pytest.mark.parametrize("name", ["p1-02", "p1-03", "p1-09"])
def test_depth_of_fixity(name):
    row = ROWS[name]
    depth = fixity_depth(cases.load(row["case"]), 1000 * row["exact_kN"])
    assert depth == approx(row["clamped"]["matching_depth_mm"], rel=0.005)


def test_no_clamp_gives_more_than_one_at_the_bed():
    row = ROWS["p1-01"]
    assert fixity_depth(cases.load(row["case"]), 1010 * row["clamped"]["at_bed_kN"]) is None


def test_the_coefficients_of_sand():
    assert Sand(10, 35, 20_000).coefficients == approx((2.97, 3.42, 53.79), abs=0.005)


@pytest.mark.parametrize("seed", range(3))
def test_random_piles(seed):
    data = random_cases.pile(seed)
    assert solve(data, "fem").capacity == approx(solve(data, "general").capacity, rel=0.01)
