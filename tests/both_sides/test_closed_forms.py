"""What theory gives exactly, and how the solvers converge."""

import math

import numpy as np
import pytest
from pytest import approx

import analytic
import cases
from tests.helpers import pier, solve

TOLERANCES = {"sine": 1e-4, "general": 1e-3, "fem": 5e-3}
STEEL_AREA = 12 * math.pi * 10**2
STIFFNESS = 17 / 0.0015 * math.pi * 300**4 / 4 + 200_000 * STEEL_AREA * 270**2 / 2


@pytest.mark.parametrize("method", TOLERANCES)
@pytest.mark.parametrize("net", [False, True])
def test_straight_stub_carries_the_squash_load(method, net):
    solution = solve(pier(length=700, support="pinned", eccentricity=0, net_area=net), method)
    squash = 17 * (math.pi * 300**2 - net * STEEL_AREA) + 350 * STEEL_AREA
    assert solution.capacity == approx(squash, rel=TOLERANCES[method])


@pytest.mark.parametrize(
    ("support", "factor", "method"),
    [
        (support, factor, method)
        for support, factor in (("pinned", 1), ("cantilever", 2), ("propped", math.pi / 4.493409))
        for method in TOLERANCES
        if (support, method) != ("propped", "sine")
    ],
)
def test_straight_long_column_carries_the_euler_load(support, factor, method):
    solution = solve(pier(length=40_000 / factor, support=support, eccentricity=0), method)
    assert solution.capacity == approx(math.pi**2 * STIFFNESS / 40_000**2, rel=TOLERANCES[method])
    assert solution.limit == "stability"


@pytest.mark.parametrize("method", ["general", "fem"])
def test_opposite_eccentricities_take_the_lower_branch(method):
    ends = {"length": 30_000, "support": "pinned", "eccentricity": 30}
    opposite, nearly = (solve(pier(**ends, base_eccentricity=base), method).capacity for base in (-30, -29.99))
    assert opposite == approx(nearly, rel=0.005)
    assert opposite < 1.003 * math.pi**2 * STIFFNESS / 30_000**2  # the antisymmetric branch goes to four times this


@pytest.mark.parametrize("method", ["general", "fem"])
def test_cantilever_without_axial_load_fails_at_its_section_moment(method):
    data = pier(axial=0, load__lateral={"shape": "tip"})
    moment = analytic.moment_curvature(cases.load(data), 0.0).peak_moment
    assert solve(data, method).capacity == approx(moment / 3000, rel=0.002)


def test_general_method_converges_with_the_stations():
    data = pier(length=14_000, support="pinned", eccentricity=80, base_eccentricity=20)
    *coarse, finest = (solve(data, "general", panels=panels).capacity for panels in (2, 4, 16, 64))
    errors = [abs(capacity / finest - 1) for capacity in coarse]
    assert errors[0] > errors[1] > errors[2]
    assert errors[2] < 1e-4


def test_fibre_model_converges_with_the_square_of_the_element_length():
    data = pier(length=9000, eccentricity=30)
    exact = solve(data, "general", panels=40).capacity
    errors = [solve(data, "fem", elements=count, strips=60).capacity / exact - 1 for count in (4, 8, 32)]
    assert errors[0] / errors[1] == approx(4, rel=0.25)
    assert abs(errors[2]) < 3e-4


@pytest.mark.parametrize("method", ["general", "fem"])
@pytest.mark.parametrize(("support", "length"), [("cantilever", 9000), ("pinned", 18_000)])
def test_deflection_strain_and_shares_while_all_is_elastic(method, support, length):
    """The secant formula, up to the load at which the section cracks."""
    path = solve(pier(length=length, support=support, eccentricity=20), method).path
    euler, concrete = math.pi**2 * STIFFNESS / 18_000**2, 17 / 0.0015
    elastic = [state for state in path if 0.05 * euler < state.load < 0.5 * euler]
    assert len(elastic) > 1
    for state in elastic:
        arm = 20 / math.cos(math.pi / 2 * math.sqrt(state.load / euler))
        centre = state.load / (concrete * math.pi * 300**2 + 200_000 * STEEL_AREA)
        curvature = state.load * arm / STIFFNESS
        right = {
            "deflection": arm - 20,
            "curvature": curvature,
            "strain": centre + 300 * curvature,
            "concrete_force": concrete * centre * math.pi * 300**2,
            "steel_force": 200_000 * centre * STEEL_AREA,
            "concrete_moment": concrete * curvature * math.pi * 300**4 / 4,
            "steel_moment": 200_000 * curvature * STEEL_AREA * 270**2 / 2,
        }
        assert {key: getattr(state, key) for key in right} == approx(right, rel=TOLERANCES[method])
        heights = 270 * np.sin(np.radians(30 * np.arange(12)))
        assert state.bar_stresses == approx(200_000 * (centre + curvature * heights), rel=TOLERANCES[method])


@pytest.mark.parametrize("method", TOLERANCES)
def test_a_stub_crushes_at_the_ultimate_strain(method):
    solution = solve(pier(length=700, support="pinned", eccentricity=300), method)
    assert (solution.limit, solution.peak.strain) == ("crushing", approx(0.0035))
    assert (max(solution.peak.bar_stresses), min(solution.peak.bar_stresses)) == approx((350, -350), rel=1e-4)
