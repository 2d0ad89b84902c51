"""The main job, its exit statuses and its JSON."""

import json
import math
import os
import subprocess
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import cases
from compare.checks.outcomes import run
from compare.verification import published
from tests.helpers import PIERCHECK, ROOT, pier, toml_file

SOLUTION_KEYS = {"method", "capacity_kN", "limit", "strain", "neutral_axis_mm", "deflection_mm", "bar_stresses_MPa"}
SOLUTION_KEYS |= {"concrete_kN", "steel_kN", "concrete_kNm", "steel_kNm"}


def test_main_job_prints_the_result_and_nothing_else(tmp_path):
    finished = subprocess.run([*PIERCHECK, "compare", "pier-3m"], capture_output=True, text=True, cwd=tmp_path)
    assert (finished.returncode, finished.stderr) == (0, "")
    for expected in ("5633.0 kN", "5621.", "-0.20 %", "stability", "5632.5 kN", "DIANA 5110.4 kN", "Bar 4"):
        assert expected in finished.stdout
    assert not list(tmp_path.iterdir())


def test_json_of_compare(cli):
    finished = cli("compare", "pier-3m", "--json")
    (result,) = finished.results
    assert (finished.document["format"], result["name"], result["status"]) == (1, "pier-3m", "pass")
    first, second = result["analytic"], result["fem"]
    assert set(first) & set(second) >= SOLUTION_KEYS
    assert result["deviation_percent"] == approx(100 * (second["capacity_kN"] / first["capacity_kN"] - 1))
    assert (result["tolerance_percent"], len(second["bar_stresses_MPa"])) == (10, 12)


@pytest.mark.parametrize("method", ["sine", "general", "fem"])
def test_json_of_run(cli, method):
    (result,) = cli("run", "pier-3m", "--method", method, "--json").results
    assert set(result) >= SOLUTION_KEYS | {"name", "notes"}
    assert (result["status"], result["method"]) == ("solved", method)
    stresses, heights = np.array(result["bar_stresses_MPa"]), 0.27 * np.sin(np.radians(30 * np.arange(12)))
    steel = math.pi * 100 * stresses / 1000
    assert (result["steel_kN"], result["steel_kNm"]) == approx((steel.sum(), steel @ heights))
    assert result["concrete_kN"] + result["steel_kN"] == approx(result["capacity_kN"], rel=1e-4)
    outer = result["capacity_kN"] * (10 + result["deflection_mm"]) / 1000
    assert result["concrete_kNm"] + result["steel_kNm"] == approx(outer, rel=1e-3)
    assert result["neutral_axis_mm"] == approx(1000 * result["strain"] / result["curvature_per_m"])
    assert stresses[3] == approx(350, rel=1e-4)


def test_every_case_is_reported_in_order_with_the_highest_status(cli):
    files = toml_file(pier(axial=5625), "heavy.toml"), toml_file(pier(length=3), "slip.toml"), "pier-2m"
    finished = cli("compare", *files, "--json")
    assert [result["status"] for result in finished.results] == ["overloaded", "invalid", "pass"]
    assert finished.results[0]["utilisation"] == approx(5625 / finished.results[0]["fem"]["capacity_kN"])
    assert finished.status == 2
    assert cli("compare", "pier-3m", "--tolerance", "0.1").status == 1


def test_a_solver_that_runs_out_of_time_gives_no_capacity(cli):
    finished = cli("compare", "pier-3m", "--time-limit", "0.001", "--elements", "200", "--json", "--log")
    (result,) = finished.results
    assert (finished.status, result["status"], result["fem"], result["deviation_percent"]) == (
        3,
        "unsolved",
        None,
        None,
    )
    assert result["analytic"]["capacity_kN"] == approx(5633, abs=0.1)
    assert "time limit" in finished.err


@pytest.mark.parametrize(
    "flags",
    [
        ("--tolerance", "nan"),
        ("--tolerance", "-1"),
        ("--analytic", "cosine"),
        ("--elements", "1"),
        ("--strips", "60000"),
        ("--materials", "real"),
        ("--jobs", "0"),
    ],
    ids=" ".join,
)
def test_bad_flags(cli, flags):
    finished = cli("compare", "pier-3m", *flags)
    assert finished.status == 2
    assert flags[0].lstrip("-") in finished.err


def test_default_method_follows_the_case(cli):
    unequal = toml_file(pier(support="pinned", length=9000, eccentricity=100, base_eccentricity=-50))
    assert cli("compare", unequal, "--json").results[0]["analytic"]["method"] == "general"
    (sine,) = cli("run", unequal, "--method", "sine", "--json").results
    assert "equivalent eccentricity, 40 mm" in " ".join(sine["notes"])
    refused = cli("compare", toml_file(pier(support="propped")), "--analytic", "sine")
    assert refused.status == 2
    assert "use the general method" in refused.err


def test_new_prints_cases_that_run(cli):
    for name, arguments in (("own.toml", ['my "pier"']), ("copy.toml", ["jetty-storm"]), ("table.csv", ["--table"])):
        Path(name).write_text(cli("new", *arguments).out, encoding="utf-8")
        assert cli("compare", name).status == 0
    assert cases.load("own.toml").name == 'my "pier"'
    assert cases.load("copy.toml") == cases.load("jetty-storm")
    assert 'class = "C35/45"' in cli("new", "jetty-in-soil").out  # and not the strength that it comes to


def test_cases_lists_sources_and_inferred_inputs(cli):
    listed = {result["name"]: result for result in cli("cases", "--json").results}
    assert len(listed) == 45 + 24 + 6
    assert "section.bars[0].radius" in listed["pier-3m"]["inferred"]
    assert "doi:10.5510/OGP20250201073" in cli("cases").out


def test_validate_passes_and_writes_its_report(cli):
    finished = cli("validate", "--out", "out", "--junit", "junit.xml")
    assert finished.status == 0
    assert "Yes. 135 of 135 published results" in finished.out
    assert "Misprint: steel_kNm is printed as 11.1, and is 37.0" in finished.out
    assert 'failures="0"' in Path("junit.xml").read_text()
    assert Path("out/report.html").stat().st_size < 2e6
    # That has solved the papers' cases, so hold them to the baseline here.
    stored = json.loads((ROOT / "tests" / "baseline.json").read_text())["cases"]
    solved = [one for one in json.loads(Path("out/results.json").read_text())["results"] if one["name"] in stored]
    assert len(solved) == 45 + 24
    for one, side in product(solved, ("analytic", "fem")):
        assert one[side]["capacity_kN"] == approx(stored[one["name"]][f"{side}_kN"], rel=1e-3), one["name"]


def test_validate_fails_a_row_that_drifts():
    finding = published.check_sine(cases.entry("pier-3m"), run(pier(fc=17.1)))
    assert finding.status == "fail"
    assert "Drifted" in finding.notes[0]


def test_a_plain_comparison_starts_without_the_heavy_libraries(tmp_path):
    traced = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    finished = subprocess.run(
        [*PIERCHECK, "compare", "pier-3m"], capture_output=True, text=True, cwd=tmp_path, env=traced
    )
    loaded = {line.rpartition("|")[2].strip() for line in finished.stderr.splitlines()}
    assert finished.returncode == 0
    assert loaded & {"numpy", "scipy", "matplotlib", "pandas", "shapely", "pint", "jinja2"} == {"numpy"}
