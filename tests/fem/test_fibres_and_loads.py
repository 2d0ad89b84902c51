"""The FE side's own geometry and loads, against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

import cases
from cases.loads.distribution import LoadPattern
from fem.loading import nodal_forces
from fem.materials.fibres import fibres, strip_edges
from fem.materials.matched import chord_stresses, concrete_points
from tests import random_cases


@pytest.mark.parametrize(
    ("shape", "area", "inertia"),
    [
        (cases.Circle(600), math.pi * 300**2, math.pi * 300**4 / 4),
        (cases.Ring(600, 400), math.pi * (300**2 - 200**2), math.pi * (300**4 - 200**4) / 4),
        (cases.Rectangle(400, 600), 400 * 600, 400 * 600**3 / 12),
    ],
)
@pytest.mark.parametrize("strips", [8, 1000])
def test_fibres_have_the_area_and_the_second_moment_of_the_outline(shape, area, inertia, strips):
    y, areas = fibres(strip_edges(600, strips), shape)
    assert (areas.sum(), areas @ y**2) == approx((area, inertia), rel=1e-7)
    assert np.abs(y).max() < 300


def test_nodal_forces_of_a_triangle_and_a_point_load():
    nodes = np.array([0.0, 3, 9])
    triangle = LoadPattern(9, line_heights=np.array([0.0, 9]), line_loads=np.array([0.0, 18]))
    assert nodal_forces(triangle, nodes) == approx([3, 6 + 30, 42])
    assert nodal_forces(LoadPattern(9, np.array([5.0, 9]), np.array([6.0, 1])), nodes) == approx([0, 4, 3])


@pytest.mark.parametrize("law", ["sargin", "parabola-rectangle", "hognestad", "popovics-collins"])
def test_few_chords_lose_none_of_a_law_s_area(law):
    concrete = cases.load(random_cases.column(random_cases.LAWS.index(law))).concrete
    strains = concrete_points(concrete, 48)
    fine = np.linspace(0, strains[-1], 20_001)
    exact = np.trapezoid(concrete.stress(fine), fine)
    assert np.trapezoid(chord_stresses(concrete, strains), strains) == approx(exact, rel=3e-5)
    assert np.trapezoid(concrete.stress(strains), strains) < (1 - 1e-4) * exact
