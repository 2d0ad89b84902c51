"""A schedule under a table of forces: one result for each column."""

import json
import signal
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pytest import approx

import cases
import compare
from analytic.general.standing import stands_under
from analytic.methods import solve_weakest
from cases import Row
from compare.checks.outcomes import run_case
from compare.core.solving import Options
from compare.execution.governing import ranking, search
from tests import random_cases
from tests.compare.test_sweeps import started
from tests.helpers import PIERCHECK, changed, pier, toml_file, wait_until
from tests.random_entries import entry
from tests.random_schedules import building, write_building, write_table

HEAD = {"shape": "circle", "diameter": 600, "bar_count": 12, "bar_diameter": 20, "bar_radius": 270, "law": "bilinear"}
PIER = HEAD | {"fc": 17, "fy": 350, "length": 3000, "support": "cantilever", "eccentricity": 10}  # it carries 5622 kN


def piers_under(loads):
    """Like piers, each under its own axial loads."""
    forces = [
        {"member": name, "Combination": f"U{number}", "N_Ed": load}
        for number in range(1, 1 + max(map(len, loads.values())))
        for name, own in loads.items()
        for load in own[number - 1 : number]
    ]
    return write_table("s.csv", [{"member": name} | PIER for name in loads]), "--loads", write_table("f.csv", forces)


@pytest.mark.parametrize("seed", range(14))
def test_a_member_is_never_shown_to_stand_above_its_capacity(seed):
    case = cases.load(random_cases.anything(3 * seed))
    for problem in case.problems()[:1]:
        capacity = solve_weakest([problem])[0].capacity
        assert not any(stands_under(problem, share * capacity) for share in (1.005, 1.1, 2) if capacity)


def test_an_ordinary_member_is_shown_to_stand_near_its_capacity():
    (problem,) = cases.load(pier(length=7000, eccentricity=80, eccentricity_x=40)).problems()
    assert stands_under(problem, 0.98 * solve_weakest([problem])[0].capacity)


@pytest.mark.parametrize("seed", [0, 2, 3, 4])
def test_the_one_that_governs_is_that_of_solving_all_whatever_the_column(seed):
    data, rng = entry(300 + seed), np.random.default_rng(seed)
    loads = {key: value for key, value in data["load"].items() if key == "axial" or "moment" in key}
    scaled = ({f"load.{key}": value * rng.uniform(0.6, 1.1) for key, value in loads.items()} for _ in range(5))
    rows = [Row(f"U{number}", "", changed(data, changes)) for number, changes in enumerate(scaled)]
    usages, found = [ranking(run_case(row.case(), "general", Options())) for row in rows], search(rows)
    assert usages[found.finalists[0]] == max(usages)
    assert all(
        one.below is None or usage < one.below * 1.003 for one, usage in zip(found.combinations, usages, strict=True)
    )


@pytest.mark.parametrize(("code", "method"), [("", "general"), ("ec2", "general"), ("aci318", "aci-magnifier")])
def test_dataframes_give_each_column_the_worst_of_all_its_rows(code, method):
    schedule, forces = map(pd.DataFrame, building(2, 5, code, 1))
    worst, every = (
        compare.run_table(schedule, loads=forces, method=method, all_rows=flag, jobs=1) for flag in (False, True)
    )
    right = every.loc[every.groupby("member", sort=False)["utilisation"].idxmax()]
    assert list(every["combination"]) == list(forces["Combination"])
    assert (
        worst[["name", "governing", "utilisation"]].values.tolist()
        == right[["member", "combination", "utilisation"]].values.tolist()
    )


def test_one_row_for_each_column_in_the_terminal_the_report_and_the_workbook(cli):
    tables = piers_under({"A": [1000, 5000, 2000], "B": [6000, 100, 5990], "C": [-700, 900, 10]})
    finished = cli("compare", *tables, "--out", "out", "--format", "svg", "-j", 1)
    lines = [line.split() for line in finished.out.splitlines() if line[:2] in ("A ", "B ", "C ")]
    assert (finished.status, [(line[0], line[2], line[-1]) for line in lines]) == (
        1,
        [("B", "1.067", "U1"), ("A", "0.889", "U2"), ("C", "0.549", "U1")],
    )
    results = json.loads(Path("out/results.json").read_text())["results"]
    assert [(one["name"], one["governing"], one["carries"]) for one in results] == [
        ("A", "U2", True),
        ("B", "U1", False),
        ("C", "U1", True),
    ]
    assert "3 columns" in Path("out/report.html").read_text(encoding="utf-8")
    head, *rows = openpyxl.load_workbook("out/results.xlsx")["Combinations"].values
    told = {row[:2]: dict(zip(head, row, strict=True)) for row in rows}
    assert (len(told), told["B", "U1"]["Governs"], told["B", "U3"]["Utilisation"]) == (
        9,
        "yes",
        approx(5990 / 5621.6, rel=1e-4),
    )
    assert 1000 / 5622 < told["A", "U1"]["Utilisation is below"] < 0.889
    every = cli("run", *tables, "--method", "sine", "--all", "--json").results
    assert [one["name"] for one in every[:4]] == ["A / U1", "B / U1", "C / U1", "A / U2"]


def test_a_bad_row_takes_the_yes_of_its_own_column_alone(cli):
    tables = piers_under({"A": [1000, "1O00"], "B": [1000], "C": [9000, "?"], "D": []})
    finished = cli("run", *tables, "--method", "general", "--json", "-j", 1)
    found = [(one["status"], one["carries"], one["governing"]) for one in finished.results]
    assert found == [
        ("invalid", None, None),
        ("solved", True, "U1"),
        ("overloaded", False, "U1"),
        ("solved", None, None),
    ]
    assert (finished.status, finished.err.count("error:")) == (2, 2)
    only_bad = cli("run", *piers_under({"A": [1000, "?"], "B": [1000]}), "--method", "general", "-j", 1)
    assert "Does it carry its load?  Not known." in only_bad.out


def test_a_row_that_is_not_checked_takes_the_yes_although_it_does_not_govern(cli):
    guided = PIER | {"support": "guided", "tilt": 0.003, "eccentricity": None}
    push = {"load.lateral.shape": "tip", "load.lateral.force": 5, "M_Ed": 10}
    rows = [{"member": name, "Combination": "big", "N_Ed": 5000} | dict.fromkeys(push) for name in "AB"]
    rows.append({"member": "A", "Combination": "small", "N_Ed": 100} | push)
    tables = write_table("s.csv", [{"member": name} | guided for name in "AB"]), "--loads", write_table("f.csv", rows)
    finished = cli("run", *tables, "--method", "general", "--json", "--strict", "-j", 1)
    assert (finished.status, [(one["governing"], one["carries"]) for one in finished.results]) == (
        3,
        [("big", None), ("big", True)],
    )


def test_codes_judges_each_combination_by_the_method_that_favours_it(cli):
    schedule, forces = building(2, 3, "ec2", 2)
    forces = [{key: value for key, value in row.items() if "_y" not in key} for row in forces]
    schedule = [row | {"braced": True} for row in schedule]
    tables = write_table("s.csv", schedule), "--loads", write_table("f.csv", forces)
    worst, every = (cli("codes", *tables, "--json", *flags).results for flags in ([], ["--all"]))
    for column, rows in zip(worst, (every[:3], every[3:]), strict=True):
        right = max(rows, key=lambda one: one["utilisation"])
        assert (f"{column['name']} / {column['governing']}", column["utilisation"]) == (
            right["name"],
            right["utilisation"],
        )
    assert "ULS" in cli("codes", *tables).out


def test_a_sweep_under_loads_has_the_worst_combination_at_each_point(cli):
    Path("f.csv").write_text("Combination,N_Ed,M_Ed\npressed,4500,0\nbent,1500,330\n")
    flags = "--loads", "f.csv", "--only", "analytic", "--analytic", "general", "--out", "s.csv", "--json", "-j", 1
    short, long = cli("sweep", toml_file(pier()), "--vary", "length=1500,9000", *flags).results
    assert (short["governing"], long["governing"], long["carries"]) == ("pressed", "bent", False)
    assert long["utilisation"] == approx(
        run_case(cases.load(pier(length=9000, axial=1500, load__moment=330)), "general", Options()).utilisation
    )


def test_a_long_table_of_one_column_s_loads_is_streamed_and_names_the_one_that_governs(cli):
    loads = write_table("f.csv", [{"Combination": f"U{n}", "N_Ed": 5000 - abs(n - 333)} for n in range(450)])
    document = cli("run", "pier-3m", "--loads", loads, "--method", "sine", "--json").document
    assert (document["governing"], len(document["results"])) == ("U333", 450)


def test_ctrl_c_keeps_the_finished_columns(tmp_path):
    schedule, forces = write_building(tmp_path, 402, 2, "")
    out = tmp_path / "out"
    with started(
        *PIERCHECK, "run", schedule, "--loads", forces, "--method", "general", "--out", out, "-j", "1"
    ) as process:
        wait_until(lambda: (out / "results.csv").exists() and (out / "results.csv").read_text().count("\n") > 2)
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130
    results = json.loads((out / "results.json").read_text())["results"]
    assert [one["name"] for one in results] == [f"C{number + 1}" for number in range(len(results))]
    assert {one["governing"] for one in results} <= {"ULS1", "ULS2"}
