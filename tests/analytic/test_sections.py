"""The analytic side's integrals over a section, and Eurocode 2's equivalent eccentricity."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

import analytic
import cases
from analytic.section.response import copies
from tests import random_cases
from tests.helpers import SECTIONS, pier, solve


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


@pytest.mark.parametrize("shape", SECTIONS)
@pytest.mark.parametrize("law", random_cases.LAWS)
def test_stiffnesses_are_the_derivatives_of_the_forces(shape, law):
    case = cases.load(
        pier(
            section=SECTIONS[shape] | {"net_area": True}, concrete=random_cases.concrete(np.random.default_rng(1), law)
        )
    )
    centre, curvature, tiny = 0.00093, -0.0047 / case.section.depth, 1e-9
    steps = tiny * np.array([[0, 1, -1, 0, 0], [0, 0, 0, 1 / case.section.depth, -1 / case.section.depth]])
    found = copies((case.section, case.concrete, case.steel), 5).respond(centre + steps[0], curvature + steps[1])
    by_centre, by_curvature = (
        [(values[at] - values[at + 1]) / 2 / steps[row, at] for values in found[:2]] for row, at in ((0, 1), (1, 3))
    )
    right = [by_centre[0], by_centre[1], by_curvature[0], by_curvature[1]]
    assert [found[2][0], found[3][0], found[3][0], found[4][0]] == approx(right, rel=2e-3)


@pytest.mark.parametrize("shape", SECTIONS)
def test_concrete_force_of_the_sine_method_is_that_of_its_strains(shape):
    case = cases.load(pier(section=SECTIONS[shape], length=6000, eccentricity=120))
    peak, half = analytic.solve(case).peak, case.section.depth / 2
    y = np.linspace(-half, half, 4001)
    widths = np.array([sum(high - low for low, high in case.section.shape.spans(one, 0.0)) for one in y])
    forces = widths * case.concrete.stress(peak.strain - peak.curvature * (half - y))
    right = np.trapezoid(forces, y), np.trapezoid(forces * y, y)
    assert (peak.concrete_force, peak.concrete_moment) == approx(right, rel=2e-4)


@pytest.mark.parametrize(("base", "top", "equivalent"), [(50, 100, 80), (100, 0, 60), (-20, 100, 52), (-100, 80, -40)])
def test_unequal_ends_are_the_equivalent_eccentricity(base, top, equivalent):
    long = {"support": "pinned", "length": 20_000}
    found = solve(pier(**long, eccentricity=top, base_eccentricity=base), "sine")
    assert found.capacity == approx(solve(pier(**long, eccentricity=equivalent), "sine").capacity)
