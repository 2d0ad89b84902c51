"""Springs, clamped tops, tilt, bow, weight and creep, against references and closed forms."""

import copy
import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import analytic
import cases
import compare
import fem
from tests import random_cases
from tests.helpers import RECTANGLE, changed, pier, solve
from tests.references import SITE, row_name

BOTH = ["general", "fem"]
AREA, INERTIA = math.pi * 300**2, math.pi * 300**4 / 4
STIFFNESS = 17 / 0.0015 * INERTIA + 200_000 * 1200 * math.pi * 270**2 / 2
GREENHILL = 7.837347  # the weight that buckles a cantilever, in EI / L²


@pytest.mark.parametrize(("method", "tolerance"), [("general", 0.002), ("fem", 0.005)])
@pytest.mark.parametrize("row", SITE, ids=row_name)
def test_reference(row, method, tolerance):
    found = solve(row["case"], method).capacity_kN
    assert found == approx(row["exact_kN"], rel=tolerance)
    mirrored = changed(row["case"], {"eccentricity": -row["case"]["load"]["eccentricity"]})
    assert solve(mirrored, method).capacity_kN == approx(found, rel=1e-4)


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize(("support", "length"), [("fixed", 80_000), ("guided", 40_000)])
def test_euler_loads_under_a_top_that_cannot_turn(method, support, length):
    solution = solve(pier(support=support, length=length, eccentricity=50), method)
    assert solution.capacity == approx(math.pi**2 * STIFFNESS / 40_000**2, rel=0.002)


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize("ratio", [0.1, 2, 30])
def test_straight_cantilever_on_a_spring(method, ratio):
    root = brentq(lambda kl: kl * math.tan(kl) - ratio, 0.01, 1.57)
    data = pier(length=20_000, eccentricity=0, base_stiffness=ratio * STIFFNESS / 20_000 / 1e6)
    assert solve(data, method).capacity == approx(root**2 * STIFFNESS / 20_000**2, rel=0.002)


@pytest.mark.parametrize("method", BOTH)
def test_greenhills_column_stands_just_below_its_critical_weight_and_falls_just_above(method):
    critical = GREENHILL * STIFFNESS / 45_000**3 / AREA * 1e6
    lighter, heavier = (
        solve(pier(length=45_000, eccentricity=0, unit_weight=share * critical), method) for share in (0.998, 1.002)
    )
    assert 0 < lighter.capacity < 0.005 * STIFFNESS * (math.pi / 90_000) ** 2
    assert (heavier.capacity, heavier.limit) == (0, "axial")
    assert "falls under its own weight" in heavier.notes[0]


@pytest.mark.parametrize("method", BOTH)
def test_a_bow_is_magnified(method):
    path = solve(pier(support="pinned", length=30_000, eccentricity=0, bow="L/1000"), method).path
    euler = math.pi**2 * STIFFNESS / 30_000**2
    elastic = [state for state in path if 0.05 * euler < state.load < 0.5 * euler]
    assert len(elastic) > 1
    for state in elastic:
        assert 30 + state.deflection == approx(30 / (1 - state.load / euler), rel=0.002)


@pytest.mark.parametrize("method", ["sine", *BOTH])
@pytest.mark.parametrize(
    ("slenderness", "creep", "printed"),
    [(90, 0, 2686), (120, 0, 1760), (150, 0, 1210), (90, 2, 1905), (120, 2, 1130), (150, 2, 730)],
)
def test_general_method_of_goncalves(method, slenderness, creep, printed):
    """M. M. O. Gonçalves (POLI/UFRJ, 2017), read second-hand. The code loads its curve with Nd / 1.1."""
    bars = [{"count": 5, "diameter": 25, "y": y} for y in (75, -75)]
    data = {
        "section": {"shape": "rectangle", "width": 1000, "depth": 250, "net_area": True, "bars": bars},
        "concrete": {"law": "parabola-rectangle", "strength": 15.714, "creep": creep},
        "steel": {"strength": 434.8, "modulus": 210_000},
        "column": {"length": slenderness * 250 / math.sqrt(12), "support": "pinned"},
        "load": {"eccentricity": 22.5},
    }
    assert 1.1 * solve(data, method).capacity_kN == approx(printed, rel=0.04 if method == "sine" else 0.01)


@pytest.mark.parametrize("law", random_cases.LAWS)
def test_creep_stretches_every_strain_of_every_law(law):
    data = pier(length=6000, eccentricity=60, concrete=random_cases.concrete(np.random.default_rng(2), law))
    plain, crept = (cases.load(changed(data, {"creep": creep})) for creep in (0, 1.5))
    strains = np.linspace(0, plain.concrete.ultimate_strain, 30)
    assert crept.concrete.stress(2.5 * strains) == approx(plain.concrete.stress(strains))
    assert crept.concrete.ultimate_strain == approx(2.5 * plain.concrete.ultimate_strain)
    assert cases.load(cases.to_dict(crept)) == crept
    more = cases.load(changed(data, {"creep": 3}))
    alone = [analytic.solve(case).capacity_kN for case in (plain, crept, more)]
    assert alone[0] > alone[1] > alone[2]
    assert analytic.capacities_kN([plain, crept, more]) == approx(alone)


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize(("support", "key", "size"), [("cantilever", "tilt", 0.004), ("propped", "bow", 25.0)])
def test_a_tilt_or_a_bow_goes_to_the_side_that_carries_less(method, support, key, size):
    section = RECTANGLE | {"bars": [{"count": 5, "diameter": 32, "y": 245}, {"count": 2, "diameter": 12, "y": -245}]}
    data = pier(
        section=section, support=support, length=6000 if key == "tilt" else 14_000, eccentricity=15, **{key: size}
    )
    mirrored = copy.deepcopy(changed(data, {"eccentricity": -15}))
    for group in mirrored["section"]["bars"]:
        group["y"] *= -1
    along, against = (solve(side, method).capacity for side in cases.load(data).sides())
    assert against < 0.97 * along
    assert [solve(one, method).capacity for one in (data, mirrored)] == approx([against] * 2, rel=1e-3)


@pytest.mark.parametrize("seed", range(24))
def test_random_member(seed):
    case = cases.load(random_cases.site(seed))
    assert solve(case, "fem").capacity == approx(solve(case, "general").capacity, rel=0.005)
    assert cases.load(cases.to_dict(case)) == case


def elastic(**changes):
    check = compare.elastic(pier(modulus=30_000, length=20_000, **changes))
    assert abs(check.deviation_percent) < 0.05
    return check.analytic


def test_elastic_buckling_loads():
    euler = math.pi**2 * 30_000 * INERTIA / 20_000**2
    assert [elastic(support=name).buckling_load for name in ("fixed", "guided")] == approx([4 * euler, euler])
    assert elastic(creep=2).buckling_load == approx(euler / 4 / 3)
    root = brentq(lambda kl: kl * math.tan(kl) - 0.5, 0.01, 1.57)
    assert elastic(base_stiffness=0.5 * euler * 20_000 / math.pi**2 / 1e6).buckling_load == approx(
        euler * (root / math.pi) ** 2
    )


def test_elastic_greenhill_column():
    critical = GREENHILL * 30_000 * INERTIA / 50_000**3 / AREA * 1e6
    lighter, heavier = (
        compare.elastic(pier(modulus=30_000, length=50_000, unit_weight=share * critical)) for share in (0.999, 1.001)
    )
    for side in ("analytic", "fem"):
        assert getattr(lighter, side).buckling_load > 0 == getattr(heavier, side).buckling_load
    assert (heavier.status, heavier.notes[-1]) == ("overloaded", "The member buckles under its own weight.")


def test_elastic_moments_of_a_bow_a_tilt_and_a_weight_on_a_spring():
    euler = math.pi**2 * 30_000 * INERTIA / 20_000**2
    bowed = elastic(support="pinned", eccentricity=0, bow=40, axial=0.6 * euler / 1000)
    assert bowed.second_order.max_deflection == approx(40 / 0.4 - 40, rel=1e-5)
    leaning = elastic(tilt="1/100", unit_weight=25, axial=300, eccentricity=-50, base_stiffness=1e5)
    assert leaning.first_order.base_moment == approx(-3e5 * (50 + 200) - 25e-6 * AREA * 20_000 * 100, rel=1e-5)
    kl = math.pi * math.sqrt(0.5)
    guided = elastic(support="guided", tilt=0.01, axial=0.5 * euler / 1000)
    assert guided.second_order.base_moment == approx(0.5 * euler * 200 * math.tan(kl / 2) / kl, rel=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_random_elastic_member(seed):
    data = random_cases.site(seed)
    data["concrete"]["modulus"] = 30_000
    data["load"].setdefault("axial", 0.5 * analytic.buckling_load(cases.load(data)) / 1000)
    if data["load"].get("lateral", {}).get("shape") in ("tip", "uniform", "triangular", "points"):
        data["load"]["lateral"]["force"] = 10
    assert abs(compare.elastic(data).deviation_percent) < 0.2


def test_realistic_materials_take_every_condition():
    def capacity(**changes):
        return fem.solve(cases.load(pier(length=7000, eccentricity=40, **changes)), materials="realistic").capacity

    straight = capacity()
    for key, value in (("tilt", 0.005), ("base_stiffness", 60_000), ("unit_weight", 25), ("creep", 2)):
        assert 0.4 * straight < capacity(**{key: value}) < 0.997 * straight, key
    # A guided member is two cantilevers of half its length.
    guided = fem.solve(cases.load(pier(support="guided", length=14_000, tilt=0.005)), materials="realistic")
    half = fem.solve(cases.load(pier(length=7000, eccentricity=0, tilt=0.005)), materials="realistic")
    assert guided.capacity == approx(half.capacity, rel=0.005)
