"""A fault on one side must not reach the other, and the two must agree on more than the capacity."""

import numpy as np
import pytest
from pytest import approx

import cases
import compare
from cases.loads.distribution import LoadPattern
from tests.helpers import SECTIONS, pier, solve
from tests.references import LATERAL, MEMBERS, row_name


@pytest.mark.parametrize("shape", SECTIONS)
def test_a_fault_in_the_section_integral_makes_compare_fail(shape, monkeypatch):
    data = pier(section=SECTIONS[shape], modulus=30_000, axial=100)
    sound = compare.run(data)
    for kind in (cases.Circle, cases.Ring, cases.Rectangle):
        monkeypatch.setattr(
            kind,
            "quadrature",
            lambda self, cuts, true=kind.quadrature: (
                np.array(true(self, cuts)) * np.array([1, 1.3]).reshape(2, *[1] * (cuts.ndim + 1))
            ),
        )
    faulty = compare.run(data)
    assert (faulty.status, faulty.fem.capacity) == ("fail", approx(sound.fem.capacity, rel=1e-3))
    assert compare.elastic(data).status == "fail"


@pytest.mark.parametrize("support", ["cantilever", "pinned", "propped"])
def test_a_fault_in_the_load_moments_makes_compare_fail(support, monkeypatch):
    data = pier(support=support, axial=1000, load__lateral={"shape": "triangular"})
    sound, true = solve(data, "fem"), LoadPattern.moment
    monkeypatch.setattr(LoadPattern, "moment", lambda self, heights: 0.7 * true(self, heights))
    faulty = compare.run(data)
    assert (faulty.status, faulty.fem.capacity) == ("fail", approx(sound.capacity))


def test_elastic_checks_fail_outside_their_tolerance():
    data = pier(modulus=30_000, length=12_000, axial=2000, eccentricity=200, top_diameter=500)
    for check in (compare.elastic, lambda case, **more: compare.stresses(case, mx=400, my=100, **more)):
        deviation = abs(check(data).deviation_percent)
        assert [check(data, tolerance=share * deviation).status for share in (1.1, 0.9)] == ["pass", "fail"]


@pytest.mark.parametrize("row", [*MEMBERS[::2], *LATERAL[:2]], ids=row_name)
def test_both_sides_pass_through_the_same_states(row):
    general, fibre = solve(row["case"], "general"), solve(row["case"], "fem")
    assert np.interp(general.profile.height, fibre.profile.height, fibre.profile.moment) == approx(
        general.profile.moment, abs=0.03 * np.abs(general.profile.moment).max()
    )
    # Well below the peak a state follows from its load, whereas at the peak it is free to differ.
    state = min(list(fibre.path)[: fibre.path.load.argmax()], key=lambda one: abs(one.load - 0.7 * fibre.capacity))
    rising = slice(general.path.load.argmax() + 1)
    for key, scale in (
        ("deflection", "deflection"),
        ("strain", "strain"),
        ("steel_force", "concrete_force"),
        ("concrete_force", "concrete_force"),
        ("steel_moment", "steel_moment"),
    ):
        right = np.interp(state.load, general.path.load[rising], getattr(general.path, key)[rising])
        assert getattr(state, key) == approx(right, abs=0.02 * abs(getattr(general.peak, scale))), key
