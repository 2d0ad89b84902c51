"""A result from elsewhere stands beside both sides, and changes no verdict."""

import csv
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import cases
import compare
from compare import plots
from compare.checks import outcomes
from compare.core.solving import Options
from compare.plots import style
from compare.studies.causes import Explanation, Step
from tests import overlaps
from tests.compare.test_output import words
from tests.helpers import pier, toml_file

CURVE = "deflection (mm),load (kN)\n0,0\n4,3000\n12,5400\n15,5300\n"


def curve_file(path="curve.csv", text=CURVE):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(text)
    return path


@pytest.mark.parametrize("command", [["compare"], ["run", "--method", "sine"]])
def test_a_capacity_has_its_own_deviation_and_leaves_the_status(cli, command):
    (alone,) = cli(*command, "pier-3m", "--json").results
    finished = cli(*command, "pier-3m", "--against", "3 MN", "--json")
    (result,) = finished.results
    analytic = result.get("analytic", result)["capacity_kN"]
    assert (alone["reference_kN"], result["reference_kN"]) == (None, 3000)
    assert result["reference_deviation_percent"] == approx(100 * (3000 / analytic - 1))
    assert finished.status == 0
    assert all(result[key] == alone[key] for key in ("status", "capacity_to_use_kN", "notes"))


def test_a_curve_is_in_the_terminal_the_report_and_the_files(cli):
    finished = cli("compare", "pier-3m", "--against", curve_file(), "--out", "out", "--units", "us")
    page = Path("out/report.html").read_text(encoding="utf-8")
    for said in (" ".join(finished.out.split()), words(page)):
        assert "1214.0 kips (curve.csv) deviates by" in said
        assert "peaks at a deflection of 0.472 in" in said
    assert "reference.curve given" in words(page)
    (row,) = csv.DictReader(Path("out/results.csv").read_text().splitlines())
    cells = dict(zip(*openpyxl.load_workbook("out/results.xlsx").active.values, strict=True))
    assert float(row["reference_kN"]) == 5400
    assert cells["Reference capacity (kips)"] == approx(1214, abs=0.1)
    assert cells["Reference deviation (%)"] == approx(float(row["reference_deviation_percent"]))


@pytest.mark.parametrize("side", [1, -1])
def test_the_curve_is_drawn_on_the_side_to_which_the_member_deflects(tmp_path, side):
    result = compare.run(pier(eccentricity=10 * side), against=curve_file(tmp_path / "$a$.csv"))
    ax = plots.load_deflection(result)
    (line,) = (one for one in ax.lines if one.get_label().startswith("Reference"))
    assert line.get_xydata()[2].tolist() == [12 * side, 5400]
    assert result.analytic.peak.deflection * side > 0
    assert overlaps.in_the_figure(style.figure_of(style.for_the_page(ax))) == []


def test_a_bad_curve_fails_before_any_solving(tmp_path):
    case = cases.load(pier(reference__curve=str(curve_file(tmp_path / "bad.csv", "0,0\n1,x\n2,5\n3,6\n"))))
    with pytest.raises(cases.CaseError, match=r"reference\.curve.*line 2"):
        outcomes.compare_case(case, Options(with_reference=True), lambda *_: pytest.fail("it solved"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--against", "lost.csv"], "is no file, and no capacity"),
        (["--against", ""], "is no file, and no capacity"),
        (["--against", "-5"], "must be a positive capacity"),
        (["--against", "5620 mm"], "--against"),
        (["--against", "5620000"], 'did you mean "5.62e+06 N"'),
        (["pier-2m", "--against", "5620"], "reference_capacity"),
        (["--loads", "loads.csv", "--against", "5620"], "reference_capacity"),
    ],
)
def test_what_cannot_be_compared_is_refused(cli, arguments, message):
    Path("loads.csv").write_text("name,N_Ed\nA,100\n")
    finished = cli("compare", "pier-3m", *arguments)
    assert (finished.status, finished.out) == (2, "")
    assert message in finished.err


def test_a_likely_slip_and_a_reference_that_is_replaced_are_told():
    said = " ".join(compare.run(pier(reference__capacity=5000), against=5.6).notes)
    assert "nowhere near the capacity" in said
    assert "[reference] plays no part" in said


def test_the_report_does_not_replace_the_curve(cli):
    curve_file("out/pier-path-fem.csv")
    finished = cli("compare", toml_file(pier(reference__curve="out/pier-path-fem.csv")), "--out", "out")
    assert (finished.status, Path("out/pier-path-fem.csv").read_text()) == (2, CURVE)


def test_each_row_of_a_table_has_its_own(cli):
    row = cases.entry("pier-3m").data
    frame = compare.run_table([row | {"reference": {"capacity": 5000}}, row], jobs=1)
    assert frame["reference_deviation_percent"][0] == approx(100 * (5000 / frame["analytic_kN"][0] - 1))
    assert pd.isna(frame["reference_kN"][1])
    assert "plays no part" not in frame["notes"][0]
    out = cli("compare", toml_file(pier(reference__capacity=5000)), "pier-2m", "-j", 1).out
    assert f"5000.0 {frame['reference_deviation_percent'][0]:+.2f}" in " ".join(out.split())


def test_under_loads_each_curve_is_found_from_the_folder_of_its_own_file(cli):
    curve_file("piers/curve.csv")
    curve_file("forces/curve.csv", CURVE.replace("5400", "5500"))
    toml_file(pier(reference__curve="curve.csv"), "piers/case.toml")
    Path("forces/loads.csv").write_text("name,N_Ed,reference_curve\nA,1000,\nB,2000,curve.csv\n")
    results = cli("compare", "piers/case.toml", "--loads", "forces/loads.csv", "--json", "-j", 1).results
    assert [one["reference_kN"] for one in results] == [5400, 5500]
    assert ["one reference" in " ".join(one["notes"]) for one in results] == [True, False]


@pytest.mark.parametrize(
    ("outside", "nearest", "ending"),
    [
        (950.2, "b", "differs by +0.02 %."),
        (910, "d", "differs by +1.00 %."),
        (800, "d", "leaves -10.00 % unexplained."),
    ],
)
def test_explain_names_the_nearest_step(outside, nearest, ending):
    steps = Step("a", 1000, 0), Step("b", 950, -5), Step("c", 950.01, 0), Step("d", 900, -5)
    explanation = Explanation("pier", "solved", steps, outside)
    assert explanation.to_dict()["nearest_step"] == nearest
    assert explanation.summary.endswith(ending)
    assert explanation.unexplained_percent == approx((outside - 900) / 10)


def test_explain_takes_the_case_s_reference():
    data = pier(net_area=True, eccentricity_x=5)
    capacity = compare.run(data).analytic.capacity_kN
    explanation = compare.explain(data | {"reference": {"capacity": capacity, "name": "DIANA"}})
    assert explanation.nearest_step == explanation.steps[0]
    assert "nearest to the DIANA value" in explanation.summary
    assert "reference" not in " ".join(explanation.notes)
