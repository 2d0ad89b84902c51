"""A pinned member with another effective length in x."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.helpers import solve

BOTH = ["general", "fem"]


def column(factors, eccentricities, turned=False, length=6000):
    """300 wide and 500 deep, with a bar in each corner. The pairs are for y and x, before it is turned."""
    order = slice(None, None, -1 if turned else 1)
    (depth, width), (y, x) = (500, 300)[order], (200, 100)[order]
    bars = [{"count": 1, "area": 500, "y": up * y, "x": [right * x]} for up in (-1, 1) for right in (-1, 1)]
    keys = "effective_length_factor", "effective_length_factor_x"
    return {
        "section": {"shape": "rectangle", "width": width, "depth": depth, "bars": bars},
        "concrete": {"law": "bilinear", "strength": 30, "elastic_strain": 0.0015},
        "steel": {"strength": 500},
        "column": {"length": length} | dict(zip(keys, factors[order], strict=True)),
        "load": dict(zip(("eccentricity", "eccentricity_x"), eccentricities[order], strict=True)),
    }


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize("factors", [(0.5, 2.0), (1.0, 0.8)])
def test_eulers_load_in_x(method, factors):
    stiffness = 30 / 0.0015 * 500 * 300**3 / 12 + 200_000 * 2000 * 100**2
    found = solve(column(factors, (0, 0), length=15_000), method)
    assert found.capacity == approx(math.pi**2 * stiffness / (factors[1] * 15_000) ** 2, rel=0.003)


@pytest.mark.parametrize("method", BOTH)
def test_turning_the_column_swaps_its_results(method):
    one, turned = (solve(column((0.8, 1.5), (90, 25), way), method) for way in (False, True))
    assert one.capacity == approx(turned.capacity, rel=0.002)
    for in_x, in_y in (("deflection_x", "deflection"), ("curvature_x", "curvature"), ("moment_y", "moment")):
        along = np.abs(getattr(one.profile, in_x)).max()
        assert along == approx(np.abs(getattr(turned.profile, in_y)).max(), rel=0.04)
    assert one.peak.deflection_x == approx(turned.peak.deflection, rel=0.04)
    assert one.peak.curvature_x == approx(turned.peak.curvature, rel=0.04)
    assert one.peak.moment_y == approx(one.capacity * (25 + one.peak.deflection_x), rel=0.002)
