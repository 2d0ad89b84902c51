"""The resistance of a section along a ray, by both sides."""

import math

import numpy as np
import pytest
from pytest import approx

import cases
from fem.section_resistance import section_factor
from tests.analytic.test_resistance import ELL, LOPSIDED, column, surface_of
from tests.helpers import RING
from tests.references import SKEW_CODES, row_name


def by_fibres(case, load):
    return section_factor(case.section, case.concrete, case.steel, case.design, load)


@pytest.mark.parametrize("row", SKEW_CODES["tension"], ids=row_name)
def test_the_fibre_section_meets_the_reference(row):
    case = cases.load(row["case"])
    factor = by_fibres(case, case.end_loads()[row["result"]["place"]])
    assert factor is None if "phi" in row["result"] else 1 / factor == approx(row["result"]["utilisation"], rel=1e-3)


@pytest.mark.parametrize(
    ("code", "concrete"), [("ec2", {}), ("sp63", {}), (None, {"law": "hognestad", "strength": 45})]
)
@pytest.mark.parametrize("section", [LOPSIDED, ELL, RING | {"net_area": True}], ids=["lopsided", "ell", "ring"])
def test_the_two_sides_agree_from_pure_tension_to_heavy_compression(section, code, concrete):
    case = column(section, code, **concrete)
    loads = np.random.default_rng(5).normal(0, 3e7, (3, 4))
    loads[0], loads[1:, 0] = [-1e5, -1e5, 0, 3e6], 0
    assert [by_fibres(case, load) for load in loads.T] == approx(surface_of(case).factors(loads), rel=1e-3)


def test_no_load_has_no_limit():
    assert by_fibres(column(RING, "ec2"), (0, 0, 0)) == math.inf
