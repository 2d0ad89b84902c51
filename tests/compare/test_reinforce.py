"""The least bars, against the reference designs and against trying every layout."""

import csv
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import cases
import compare
from cases.fields import US_BARS
from compare.checks.outcomes import run_case
from compare.core.solving import Options
from compare.studies.bar_layouts import Layout
from tests import references
from tests.helpers import changed, pier, toml_file

BARE = pier(bar_count=None, bar_diameter=None, cover=40, bar_radius=None, axial=3000, eccentricity=150)


def millimetres(size):
    return 25.4 * US_BARS[int(size[1:])] if isinstance(size, str) else size


@pytest.mark.parametrize("row", references.SKEW_CODES["designs"], ids=references.row_name)
def test_reference_designs(row):
    data, right = changed(row["case"], {"section": row["case"]["section"] | {"bars": [row["bars"]]}}), row["result"]
    found = compare.reinforce(data, pd.DataFrame(row["loads"]), row["method"], row["counts"], row["diameters"])
    assert (found.count, found.diameter_mm, found.governing) == (
        right["count"],
        millimetres(right["diameter"]),
        right["governing"],
    )
    assert (found.steel_mm2, found.utilisation) == approx((right["steel_mm2"], right["utilisation"]), rel=0.003)
    assert abs(found.to_dict()["deviation_percent"]) < 1
    if runner_up := right["runner_up"]:
        # The reference has the strongest of the lighter layouts, which is not always the next one.
        lighter = Layout(runner_up["count"], millimetres(runner_up["diameter"]))
        assert lighter.area <= found.next_lighter.layout.area < found.steel_mm2
        same = found.next_lighter.layout == lighter
        assert 0.997 <= found.next_lighter.utilisation / runner_up["utilisation"] <= (1.003 if same else 1.2)
    else:
        assert "asks for at least 1.00 %" in found.next_lighter.reason


def test_it_is_the_lightest_of_all_layouts_that_pass_and_the_file_has_them(cli):
    flags = "--counts", "8,12,16", "--diameters", "16,20,25", "--utilisation", 0.95
    finished = cli("reinforce", toml_file(BARE), *flags, "--write", "new.toml", "--json")
    usage = {
        (count, size): run_case(
            cases.load(changed(BARE, {"bar_count": count, "bar_diameter": size})), "general", Options()
        ).usage
        for count in (8, 12, 16)
        for size in (16, 20, 25)
    }
    by_area = sorted(usage, key=lambda layout: layout[0] * layout[1] ** 2)
    place = next(place for place, layout in enumerate(by_area) if usage[layout] <= 0.95)
    (found,), lighter = finished.results, by_area[place - 1]
    assert (finished.status, found["count"], found["diameter_mm"], place > 0) == (0, *by_area[place], True)
    assert [found["next_lighter"][key] for key in ("count", "diameter_mm")] == list(lighter)
    assert found["next_lighter"]["utilisation"] == approx(usage[lighter])
    assert compare.run("new.toml").utilisation == approx(found["utilisation"])
    assert found["fem_kN"] == approx(3000 / found["utilisation"], rel=0.005)


def test_a_column_that_no_bars_can_save(cli):
    finished = cli("reinforce", toml_file(changed(BARE, {"axial": 20_000})), "--diameters", 32, "--write", "new.toml")
    assert (finished.status, Path("new.toml").exists()) == (1, False)
    assert "No bars within the limits will do. The heaviest tried are 22Ø32" in " ".join(finished.out.split())


def test_the_least_steel_of_the_code_sets_the_bars_of_a_light_load():
    data = changed(BARE, {"concrete": {"strength": 30}, "axial": 100}) | {"design": {"code": "aci318"}}
    found = compare.reinforce(data, counts=[8], diameters=["#6", "#7"])
    assert (found.layout.label, found.next_lighter.layout.label) == ("8#7", "8#6")
    light = compare.run(changed(data, {"bar_count": 8, "bar_diameter": "#6"}))
    assert "the steel is 0.81 % of the section, and ACI 318-19 asks for at least 1.00 %" in " ".join(light.notes)


def test_a_load_that_cannot_take_part_gets_no_bars(cli):
    pushed = {"support": "guided", "tilt": 0.003, "load.lateral": {"shape": "tip", "force": 20}}
    finished = cli(
        "reinforce", toml_file(changed(BARE, pushed)), "--counts", 16, "--diameters", 32, "--json", "--strict"
    )
    assert (finished.status, finished.results[0]["count"], finished.results[0]["carries"]) == (3, None, None)


@pytest.mark.parametrize("written", ["new.csv", "new.xlsx"])
def test_a_schedule_is_written_as_it_was_with_the_new_bars(cli, written):
    Path("s.csv").write_text(
        "Mark;Size;Main bars;Cover;Concrete;Steel;Height (m);support;Remark\n"
        "K1;D400;8H12;40;C30/37;B500B;3,5;pinned;=A1\nK2;D400;8T32;40;C30/37;B500B;3,5;pinned;-\n"
        "K3;D400;8H12;40;C30/37;B500B;3,5;pinned;\n"
    )
    Path("f.csv").write_text("member,Combination,N_Ed,M_Ed\nK1,A,2200,60\nK1,B,500,110\nK2,A,900,20\nK3,A,x,1\n")
    finished = cli("reinforce", "s.csv", "--loads", "f.csv", "--counts", 8, "--write", written, "--json", "-j", 1)
    first, second, third = finished.results
    assert (finished.status, third["status"], second["bars"], first["diameter_mm"] > 12) == (2, "invalid", "8Ø12", True)
    again = cli("compare", written, "--loads", "f.csv", "--json", "-j", 1).results
    assert [one["utilisation"] for one in again[:2]] == approx([first["utilisation"], second["utilisation"]])
    if written.endswith(".csv"):
        rows = list(csv.reader(Path(written).read_text().splitlines(), delimiter=";"))
        assert [row[2] for row in rows[1:]] == [f"8H{first['diameter_mm']:g}", "8T12", "8H12"]
        assert [row[-1] for row in rows[1:]] == ["'=A1", "-", ""]


@pytest.mark.parametrize(
    ("changes", "flags", "message"),
    [
        ({"axial": None}, [], "load.axial: is missing"),
        ({"section.bars[1].y": 0}, [], "section.bars: must be one group"),
        ({}, ["--counts", "4,,6"], "counts: "),
        ({}, ["--diameters", "0.02"], 'did you mean "0.02 m"'),
        ({}, ["--write", "case.toml"], "is an input"),
        ({}, ["--method", "ec2-curvature"], "design.code"),
    ],
)
def test_refusals(cli, changes, flags, message):
    finished = cli("reinforce", toml_file(changed(BARE, changes)), *flags)
    assert (finished.status, message in finished.err) == (2, True)
