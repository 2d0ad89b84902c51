"""A rotational spring in place of the clamp at the top."""

import math

import pytest
from pytest import approx
from scipy.optimize import brentq

import analytic
import cases
import fem
from tests.helpers import pier, solve

BOTH = ["general", "fem"]
INERTIA = math.pi * 300**4 / 4
STIFFNESS = 17 / 0.0015 * INERTIA + 200_000 * 1200 * math.pi * 270**2 / 2
LENGTH, MODULUS = 40_000, 30_000


def on_springs(support, base, top, stiffness=STIFFNESS, **changes):
    """The springs are in EI / L, and None is a clamp."""
    base, top = (ratio and ratio * stiffness / LENGTH / 1e6 for ratio in (base, top))
    return pier(support=support, length=LENGTH, eccentricity=0, base_stiffness=base, top_stiffness=top, **changes)


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize("ratio", [0.05, 4])
def test_buckling_between_equal_springs(method, ratio):
    braced = brentq(lambda u: u / math.tan(u / 2) + ratio, math.pi, 2 * math.pi - 1e-6)
    swaying = brentq(lambda u: u * math.tan(u / 2) - ratio, 1e-6, math.pi - 1e-6)
    for support, root in (("fixed", braced), ("guided", swaying)):
        found = solve(on_springs(support, ratio, ratio), method)
        assert found.capacity == approx(root**2 * STIFFNESS / LENGTH**2, rel=0.003)


@pytest.mark.parametrize("support", ["fixed", "guided"])
@pytest.mark.parametrize(("base", "top"), [(None, 0.05), (0.05, 0.1), (3, 40)])
def test_the_buckling_length_gives_the_elastic_buckling_load(support, base, top):
    case = cases.load(on_springs(support, base, top, MODULUS * INERTIA, concrete__modulus=MODULUS))
    euler = math.pi**2 * MODULUS * INERTIA / case.restraints.buckling_length(LENGTH, MODULUS * INERTIA) ** 2
    assert analytic.buckling_load(case) == approx(euler, rel=1e-8)
    assert fem.elastic(case).buckling_load == approx(euler, rel=1e-4)


@pytest.mark.parametrize("side", [analytic, fem])
def test_the_moment_that_the_spring_takes(side):
    loads = {"axial": 0, "load__lateral": {"shape": "tip", "force": 10}, "concrete__modulus": MODULUS}
    case = cases.load(on_springs("guided", None, 3, MODULUS * INERTIA, **loads))
    at_the_top = side.elastic(case).first_order.diagrams.moment[-1]
    assert at_the_top == approx(-10_000 * LENGTH / 2 * 3 / (1 + 3), rel=1e-6)


def test_the_key_is_saved():
    case = cases.load(on_springs("fixed", None, 2))
    assert cases.load(cases.to_dict(case)).restraints.top.rotation == approx(2 * STIFFNESS / LENGTH)


@pytest.mark.parametrize(
    ("changes", "cure"),
    [
        ({"support": "cantilever"}, 'write support = "guided"'),
        ({"support": "propped"}, 'write support = "fixed"'),
        ({"support": "pinned"}, "give column.base_stiffness too"),
        ({"support": "fixed", "top_stiffness": 50}, '"50 MNm/rad".*"propped"'),
    ],
)
def test_a_misplaced_spring_is_refused_with_a_cure(changes, cure):
    with pytest.raises(cases.CaseError, match=f"column.top_stiffness.*{cure}"):
        cases.load(pier(**{"top_stiffness": 1e5} | changes))


def test_a_wave_meets_a_soft_top_spring_as_it_meets_a_hinge():
    wave = {"shape": "wave", "height": "4 m", "period": 7, "depth": "12 m", "drag": 1.0, "inertia": 2.0}

    def phase(support, **spring):
        data = pier(support=support, length=16_000, axial=0, load__lateral=wave, **spring)
        return cases.wave_load(cases.load(data)).phase

    hinged, clamped = phase("cantilever"), phase("guided")
    assert abs(phase("guided", top_stiffness=200) - hinged) < 0.1 * abs(clamped - hinged)
