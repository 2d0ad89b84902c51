"""What theory gives exactly, and how the solvers converge."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

import analytic
import cases
from analytic.section.response import copies
from tests import random_cases
from tests.helpers import SECTIONS, pier, solve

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


@pytest.mark.parametrize("shape", SECTIONS)
@pytest.mark.parametrize("law", random_cases.LAWS)
def test_section_integrals_match_adaptive_quadrature(shape, law):
    case = cases.load(pier(section=SECTIONS[shape], concrete=random_cases.concrete(np.random.default_rng(1), law)))
    section, half, bars = case.section, case.section.depth / 2, case.section.bars
    centre, curvature = 0.0009, 0.0024 / half

    def strip(y, power):
        width = sum(high - low for low, high in section.shape.spans(y, 0.0))
        return width * float(case.concrete.stress(centre + curvature * y)) * y**power

    kinks = [y for y in (*((np.array(case.concrete.knots()) - centre) / curvature), 250, -250) if abs(y) < half]
    found = copies((section, case.concrete, case.steel), 1).respond(np.array([centre]), np.array([curvature]))
    for power, value in enumerate(found[:2]):
        steel = case.steel.stress(centre + curvature * bars.y) @ (bars.area * bars.y**power)
        assert value[0] == approx(quad(strip, -half, half, (power,), points=kinks, limit=200)[0] + steel, rel=1e-6)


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
