"""`import piercheck`: a function for each command, one call to change a key, and results in notebooks."""

import tomllib

import pandas as pd
import pytest
from pytest import approx

import analytic
import cases
import compare
import piercheck
from compare.cli import app
from tests.helpers import pier

UNDER_EC2 = {"design": {"code": "ec2"}, "concrete": {"class": "C30/37", "creep": 1}, "steel": {"grade": "B500B"}}


def test_every_command_has_a_function_of_its_name():
    commands = {one.name or one.callback.__name__ for one in app.registered_commands}
    assert commands - set(piercheck.__all__) == {"cases", "compare"}  # which are `names` and `run`
    assert all(getattr(piercheck, name) is getattr(compare, name) for name in compare.__all__)
    assert piercheck.run("pier-3m").capacity_to_use_kN == approx(5621.6, abs=0.5)


def test_a_changed_key_gives_the_case_that_a_file_would():
    case = piercheck.load("pier-3m")
    taller = piercheck.change(case, {"column.length": "5 m"}, name="pier-5m")
    assert analytic.solve(taller).capacity == analytic.solve("pier-5m").capacity
    assert (case.length, taller.length) == (3000, 5000)
    assert piercheck.change("pier-3m", {"concrete.class": "B40"}).concrete.strength == 22
    assert piercheck.change(pier(axial=100), axial=None).axial is None


def test_a_moment_stays_a_moment_when_the_axial_load_changes():
    case = piercheck.load(pier(axial=1000, moment=100, eccentricity=0))
    assert piercheck.change(case, axial=2000).eccentricity == approx(50)


@pytest.mark.parametrize(("changes", "told"), [({"lenght": 1}, "length"), ({"length": 3}, "column.length")])
def test_a_bad_change_is_refused(changes, told):
    with pytest.raises(piercheck.CaseError, match=told):
        piercheck.change("pier-3m", changes)


def test_one_column_is_loaded_with_the_flags_of_tables():
    row = {"shape": "circle", "diameter": 400, "bar_count": 8, "bar_diameter": 16, "cover": 40, "class": "C30/37"}
    table = pd.DataFrame([row | {"fy": 435, "length": 3500, "support": "pinned", "P": -900, "Mx": 3}])
    assert piercheck.load(table, map={"P": "-load.axial"}, ignore="Mx").axial == 900e3
    with pytest.raises(piercheck.CaseError, match="Q"):
        piercheck.load(table, map={"P": "-load.axial", "Q": "load.moment"}, ignore="Mx")


def test_the_functions_give_what_their_commands_print(cli):
    assert (
        piercheck.solve("pier-3m", "general").to_dict()
        == cli("run", "pier-3m", "--method", "general", "--json").results[0]
    )
    assert piercheck.export("pier-3m", short=True).strip() == cli("export", "pier-3m", "--short").out.strip()
    assert piercheck.load(tomllib.loads(piercheck.new("P7"))).name == "P7"
    with pytest.raises(piercheck.CaseError, match="own laws"):
        piercheck.run_many(["pier-3m"], method="general", materials="realistic")
    with pytest.raises(piercheck.CaseError, match="own laws"):
        piercheck.solve("pier-3m", "sine", materials="realistic")


def test_a_baseline_tells_what_has_moved(tmp_path):
    file = tmp_path / "baseline.json"
    piercheck.baseline(pier(), write=file, jobs=1)
    moved = piercheck.baseline(pier(length=5000), check=file, jobs=1).to_frame()
    assert moved[["status", "change"]].values.tolist() == [["fail", "moved"]]
    assert moved["stored_analytic_kN"][0] == approx(5633.0, abs=0.1)


def test_the_codes_check_a_table_of_loads():
    loads = pd.DataFrame({"Combination": ["A", "B", "C"], "N_Ed": [2000, 9000, "much"]})
    found = piercheck.codes_many(pier() | UNDER_EC2, loads)
    assert found.to_frame()["status"].tolist() == ["solved", "overloaded", "invalid"]
    assert found[0].to_dict()["utilisation"] == piercheck.codes(pier(axial=2000) | UNDER_EC2).to_dict()["utilisation"]


LOADED = pier(axial=1000, modulus=30000, name="<b>")
RESULTS = {  # how each is made, and a value that its DataFrame must hold
    "run": (lambda: piercheck.run(LOADED), lambda frame: frame["analytic_kN"][0], 5633.0),
    "run_many": (lambda: piercheck.run_many([LOADED] * 2, jobs=1), lambda frame: frame["analytic_kN"][1], 5633.0),
    "solve": (lambda: piercheck.solve(LOADED, "sine"), lambda frame: frame["capacity_kN"][0], 5633.0),
    "solution": (lambda: analytic.solve(LOADED), lambda frame: frame["load_kN"].max(), 5633.0),
    "state": (lambda: analytic.state_at(LOADED, 0.002), lambda frame: frame["strain"][0], 0.002),
    "profile": (lambda: analytic.solve(LOADED).profile, lambda frame: frame["height_mm"].max(), 3000),
    "curve": (lambda: analytic.moment_curvature(LOADED, 0.0), lambda frame: frame["moment_kNm"][0], 0),
    "elastic": (lambda: piercheck.elastic(LOADED), lambda frame: frame["buckling_load_kN"][1], 52_323),  # Euler's
    "response": (lambda: analytic.elastic(LOADED), lambda frame: frame["height_mm"].max(), 3000),
    "stresses": (lambda: piercheck.stresses(LOADED).analytic, lambda frame: frame["y_mm"].max(), 270),
    "codes": (lambda: piercheck.codes(LOADED | UNDER_EC2), lambda frame: frame["carries"].sum(), 3),
    "interaction": (lambda: piercheck.interaction(LOADED), lambda frame: frame["axial_kN"].max(), 6126.1),  # squash
    "explain": (lambda: piercheck.explain("pier-3m"), lambda frame: frame["capacity_kN"][0], 5633.0),
    "size": (lambda: piercheck.size(LOADED, allowable=10), lambda frame: frame["stress_MPa"][0], 10),
    "wave": (lambda: piercheck.wave("jetty-storm"), lambda frame: frame["height_m"].min(), 0),
}


@pytest.mark.parametrize("kind", RESULTS)
def test_a_result_shows_in_a_notebook_and_gives_a_frame(kind):
    make, pick, value = RESULTS[kind]
    result = make()
    assert pick(result.to_frame()) == approx(value, rel=2e-3, abs=1e-9)
    assert "<td>" in result._repr_html_()
    assert "<b>" not in result._repr_html_()


def test_size_refuses_a_damaged_pier():
    with pytest.raises(cases.CaseError, match="damage"):
        piercheck.size("corroded-pier", utilisation=0.9)
