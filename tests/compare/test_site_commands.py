"""What the commands make of site conditions, and of load combinations."""

import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import cases
import compare
from tests.helpers import INPUTS, changed, pier, solve, toml_file

HEAVY = pier(length=70_000, unit_weight=25, axial=10, modulus=30_000)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tilt": 0.3}, "column.tilt: .*0.00524 if degrees were meant, or 0.003 if percent"),
        ({"tilt": 200}, 'did you mean "1/200"'),
        ({"tilt": -0.005}, "give its size"),
        ({"bow": 20}, "column.bow: .* give a tilt"),
        ({"support": "propped", "tilt": 0.005}, "column.tilt: .* give a bow"),
        ({"support": "pinned", "bow": 500}, "L/500"),
        ({"unit_weight": 2500}, "concrete.unit_weight: 2500 is a density; .* like 24.5"),
        ({"unit_weight": 2.4}, "is a density; .* like 23.5"),
        ({"unit_weight": "2500 kg/m3"}, "is a density"),
        ({"unit_weight": 150}, 'did you mean "150 pcf"'),
        ({"base_stiffness": 50}, 'as good as a hinge .* "50 MNm/rad"'),
        ({"base_stiffness": 0}, "is no spring"),
        ({"support": "pinned", "base_stiffness": 1e5}, "the support is propped"),
        ({"creep": -1}, "concrete.creep: -1 is negative"),
        ({"support": "pinned", "effective_length_factor": 2, "bow": 10}, "beside column.bow"),
        ({"support": "pinned", "effective_length_factor": 2, "unit_weight": 25}, "beside concrete.unit_weight"),
    ],
)
def test_slips_are_refused_with_the_cure(changes, message):
    with pytest.raises(cases.CaseError, match=message):
        cases.load(changed(pier(), changes))


def test_ways_to_write_them():
    case = cases.load(pier(tilt="1/200", unit_weight="150 pcf", base_stiffness="90 MN*m/rad"))
    assert (case.tilt, case.unit_weight, case.base_stiffness) == approx((0.005, 23.563e-6, 9e10), rel=1e-4)
    assert [cases.load(pier(tilt=text)).tilt for text in ("0.5 %", "1:200", "5 mrad")] == approx([0.005] * 3)
    assert cases.load(pier(support="fixed-fixed", bow="L/500")).bow == approx(6)


def test_tables_and_sweeps_take_them(cli):
    head = "shape,diameter,bar_count,bar_diameter,cover,class,fy,length (m),support,"
    head += "tilt,bow (mm),creep,unit_weight (kN/m3)"
    rows = ["circle,600,12,20,40,C30/37,435,6,guided,1/200,,2,25", "circle,600,12,20,40,C30/37,435,6,fixed,0,L/300,0,-"]
    Path("t.csv").write_text("\n".join([head, *rows]))
    found = [
        (case.tilt, case.bow, case.creep, case.unit_weight)
        for case in (row.case() for row in cases.load_table("t.csv"))
    ]
    assert found == [approx((0.005, 0, 2, 25e-6)), approx((0, 20, 0, 0))]
    vary = "--vary", "length=6 m,12 m", "--vary", "bow=L/300,5"
    results = cli(
        "sweep", toml_file(pier(support="pinned")), *vary, "--only", "analytic", "--out", "s.csv", "--json"
    ).results
    right = [
        solve(pier(support="pinned", length=length, bow=bow), "general").capacity_kN
        for length, bow in ((6000, 20), (6000, 5), (12_000, 40), (12_000, 5))
    ]
    assert [one["analytic_kN"] for one in results] == approx(right)


@pytest.mark.parametrize(
    ("key", "value"),
    [("column.tilt", 0.005), ("column.base_stiffness", 1e5), ("concrete.unit_weight", 25), ("concrete.creep", 1)],
)
def test_methods_that_cannot_take_a_key_name_it(cli, key, value):
    file = toml_file(changed(pier(), {key: value}))
    assert key in cli("run", file, "--method", "solid").err
    assert (key in cli("run", file, "--method", "sine").err) == (key != "concrete.creep")
    assert cli("compare", file, "--json").results[0]["analytic"]["method"] == (
        "sine" if key == "concrete.creep" else "general"
    )


def test_a_top_that_cannot_turn_asks_for_an_imperfection():
    notes = " ".join(compare.run(pier(support="guided", eccentricity=100)).notes)
    assert "Give column.tilt" in notes
    assert "The isolated member takes it instead" in notes


def test_tall_pier_with_its_weight():
    comparison = compare.run(changed(cases.to_dict(cases.load(INPUTS / "tall-pier.toml")), {"unit_weight": 25}))
    assert [one.capacity_kN for one in comparison.solutions] == approx([3005] * 2, rel=0.003)
    assert "own weight" not in " ".join(comparison.notes)


@pytest.mark.parametrize("command", ["compare --out out", "run --method fem", "explain", "elastic", "interaction"])
def test_a_pier_that_falls_under_its_own_weight(cli, command):
    name, *flags = command.split()
    finished = cli(name, toml_file(HEAVY), *flags, "--json")
    (result,) = finished.results
    assert (finished.status, result["status"]) == (1, "overloaded")
    assert "under its own weight" in " ".join(result["notes"])
    if name == "compare":
        assert (result["analytic"]["capacity_kN"], result["fem"]["capacity_kN"]) == (0, 0)


def test_explain_shows_what_each_condition_costs():
    conditions = {"base_stiffness": 2e5, "tilt": 0.005, "unit_weight": 25, "creep": 2}
    steps = compare.explain(pier(**conditions)).steps
    right = [solve(pier(**dict(list(conditions.items())[:count])), "general").capacity_kN for count in range(5)]
    assert [step.capacity_kN for step in steps[1:6]] == approx(right)
    assert [step.name for step in steps[2:6]] == ["the spring at the base", "the tilt", "its own weight", "creep"]
    assert steps[6].capacity_kN == approx(right[-1], rel=0.003)


def test_size_counts_the_weight_of_each_size():
    sizing = compare.size(pier(modulus=30_000, length=8000, axial=20_000, eccentricity=0, unit_weight=25), allowable=5)
    assert sizing.piers["solid"].case.section.gross_area == approx(2e7 / (5 - 25e-6 * 8000), rel=1e-4)


def test_interaction_under_a_top_that_cannot_turn_varies_the_tilt():
    diagram = compare.interaction(pier(support="guided", length=12_000, tilt=0.01))
    axial, moment = diagram.curves["capacity"][:, 0]
    assert (axial, moment / axial) == approx(
        (solve(pier(length=6000, eccentricity=0, tilt=0.01), "general").capacity, 60), rel=1e-3
    )
    assert diagram.curves["member"][0, -1] < 0.01 * diagram.curves["member"][0, 0]


@pytest.mark.parametrize("data", ["bridge-40m", HEAVY], ids=["bridge", "heavy"])
def test_exported_script(cli, data):
    Path("model.py").write_text(cli("export", data if isinstance(data, str) else toml_file(data)).out)
    printed = subprocess.run([sys.executable, "-I", "model.py"], capture_output=True, text=True, check=True).stdout
    assert float(printed.split()[-2]) == approx(solve(data, "fem").capacity_kN, rel=1e-4)


BASE = pier(support="pinned", length=7000, eccentricity=20, axial=100, load__moment=1, load__base_moment=-1)


@pytest.mark.parametrize("command", [("compare",), ("run", "--method", "general")])
def test_the_combination_with_the_highest_utilisation_governs(cli, command):
    Path("loads.csv").write_text(
        "Combination;N_Ed (kN);M_Ed (kNm);creep;Remark\nMax N;3000;30;;a\nMax M;1500;270;1;b\nTotal;4500;45;;\n"
    )
    finished = cli(*command, toml_file(BASE), "--loads", "loads.csv", "--json")
    right = [
        load / solve(pier(support="pinned", length=7000, eccentricity=offset, creep=creep), "general").capacity_kN
        for load, offset, creep in ((3000, 30, 0), (1500, 200, 1), (4500, 30, 0))
    ]
    assert [one["utilisation"] for one in finished.results] == approx(right, rel=0.002)
    assert (finished.document["governing"], finished.document["unused_headers"]) == ("Total", ["Remark"])
    printed = cli(*command, "case.toml", "--loads", "loads.csv").out
    assert f"The combination Total governs: its utilisation is {finished.results[2]['utilisation']:.3f}" in printed


def test_combinations_keep_what_a_row_leaves_out_and_count_the_axial_utilisation(cli):
    Path("loads.csv").write_text(
        "name,axial,load.lateral.shape,load.lateral.force\nWind,1000,uniform,40\nDead,5500,,1\n"
    )
    data = pier(load__lateral={"shape": "points", "heights": [1], "coefficients": [1]})
    finished = cli("compare", toml_file(data), "--loads", "loads.csv", "--json")
    assert [one["inputs"]["load"]["lateral"]["shape"] for one in finished.results] == ["uniform", "points"]
    assert finished.results[0]["utilisation"] > finished.results[1]["utilisation"]
    assert finished.document["governing"] == "Dead"


def test_no_combination_is_said_to_govern_while_one_has_no_answer(cli):
    Path("results.csv").write_text("name,P\nA,1000\nB,lots\n")
    command = "compare", toml_file(BASE), "--loads", "results.csv"
    assert '--map "P=load.axial"' in cli(*command).err
    finished = cli(*command, "--map", "P=axial", "--json")
    assert (finished.status, finished.document["governing"]) == (2, None)
    assert "results.csv, row 3" in finished.err
    assert "is an input" in cli(*command, "--map", "P=axial", "--out", ".").err
