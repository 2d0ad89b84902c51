"""Every public function that takes one case takes it in any form that `cases.load` takes."""

import inspect

import pytest

import analytic
import cases
import fem
from tests.helpers import pier, toml_file

DATA = pier(modulus=30_000, axial=1000, name="pier")
CALLS = {
    analytic.solve: lambda f, case: f(case).capacity,
    analytic.elastic: lambda f, case: f(case).buckling_load,
    analytic.bending: lambda f, case: f(case).max_deflection,
    analytic.buckling_load: lambda f, case: f(case),
    analytic.stresses: lambda f, case: f(case, 1e6, 2e8, 0.0).concrete_stress,
    analytic.moment_curvature: lambda f, case: f(case, 0.0).peak_moment,
    analytic.section_curve: lambda f, case: f(case)[0][9],
    analytic.section_squash_load: lambda f, case: f(case),
    analytic.state_at: lambda f, case: f(case, 0.001).load,
    analytic.capacities_kN: lambda f, case: f([case])[0],
    analytic.default_method: lambda f, case: f(case),
    fem.solve: lambda f, case: f(case).capacity,
    fem.elastic: lambda f, case: f(case).buckling_load,
    fem.stresses: lambda f, case: f(case, 1e6, 2e8, 0.0).concrete_stress,
    fem.moment_curvature: lambda f, case: f(case, 0.0).peak_moment,
    fem.export: lambda f, case: f(case),
    cases.to_dict: lambda f, case: f(case),
    cases.to_toml: lambda f, case: f(case),
}


@pytest.mark.parametrize("function", CALLS, ids=lambda one: f"{one.__module__.split('.')[0]}.{one.__name__}")
def test_a_path_gives_the_same_as_the_case(function, tmp_path):
    path = toml_file(DATA, tmp_path / "pier.toml")
    assert CALLS[function](function, path) == CALLS[function](function, cases.load(DATA))


def test_names_and_dicts():
    assert analytic.solve("pier-3m").capacity_kN == pytest.approx(5633.0, abs=0.1)
    assert repr(cases.wave_load("jetty-storm")) == repr(cases.wave_load(cases.load("jetty-storm")))
    with pytest.raises(cases.CaseError, match="the solid model does not cover creep"):
        fem.solve_solid(pier(creep=1))


def test_no_solver_is_left_out():
    public = {getattr(side, name) for side in (analytic, fem) for name in side.__all__}
    assert set(filter(inspect.isfunction, public)) - set(CALLS) == {fem.solve_solid, fem.import_opensees}
