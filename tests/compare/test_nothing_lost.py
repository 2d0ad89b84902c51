"""No output replaces an input, and a failure is reported as what it is."""

import codecs
import csv
import os
import shutil
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
from pytest import approx

import analytic
import cases
import compare
from tests.helpers import INPUTS, PIERCHECK, pier, toml_file


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("results.csv", "compare results.csv --out ."),
        ("results.csv", "compare link.csv --out ."),
        ("P1-path-sine.csv", "run P1-path-sine.csv --method sine --out ."),
        ("t.csv", "compare t.csv --junit ./t.csv"),
        ("t.csv", "baseline t.csv --write b.json --junit t.csv"),
        ("t.csv", "sweep t.csv --out link.csv --overwrite"),
    ],
)
def test_no_output_replaces_an_input(cli, name, command):
    shutil.copy(INPUTS / "ecc.csv", name)
    os.link(name, "link.csv")
    finished = cli(*command.split())
    assert (finished.status, "is an input" in finished.err) == (2, True)
    assert Path(name).read_bytes() == (INPUTS / "ecc.csv").read_bytes()


def test_neither_a_report_from_python_nor_junit_replaces_what_was_read(cli):
    shutil.copy(INPUTS / "ecc.csv", "results.csv")
    with pytest.raises(cases.CaseError, match="is an input"):
        compare.write_report(compare.run_many("results.csv"), ".")
    cli("baseline", "pier-3m", "--write", "b.json")
    assert "is an input" in cli("baseline", "pier-3m", "--check", "b.json", "--junit", "b.json").err


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("command", ["compare pier-3m", "new", "cases --json"])
def test_stdout_on_a_full_disk(command):
    with open("/dev/full", "w") as full:
        finished = subprocess.run([*PIERCHECK, *command.split()], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (finished.returncode, finished.stderr) == (
        2,
        "error: the output cannot be written (No space left on device)\n",
    )


def test_cyrillic_name_in_an_ascii_locale(cli):
    locale = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [*PIERCHECK, "compare", toml_file(pier(name="Опора 1")), "--out", "out"]
    assert subprocess.run(command, capture_output=True, env=locale).returncode == 0
    assert "Опора 1" in Path("out/report.html").read_text(encoding="utf-8")
    assert Path("out/results.csv").read_bytes().startswith(codecs.BOM_UTF8)


@pytest.mark.parametrize(("names", "marked"), [("Опора,Süd", True), ("North,South", False)])
def test_a_sweep_has_a_byte_order_mark_only_where_excel_needs_it(cli, names, marked):
    command = "sweep", "pier-3m", "--only", "analytic", "--vary", f"name={names}", "--out", "s.csv"
    cli(*command)
    whole = Path("s.csv").read_bytes()
    assert whole.startswith(codecs.BOM_UTF8) == marked
    Path("s.csv").write_bytes(whole[:-9])
    assert [row["name"] for row in cli(*command, "--resume", "--json").results] == names.split(",")
    assert Path("s.csv").read_bytes().startswith(whole[:100])


def test_junit_names_are_distinct(cli):
    cli("compare", INPUTS / "dash-cell.csv", "--junit", "j.xml")
    assert [test.get("name") for test in ET.parse("j.xml").iter("testcase")] == ["P1", "P1 (2)", "P1 (3)"]


def test_the_error_is_the_refusal_and_not_the_last_note(cli):
    assert "solid model does not cover a lateral load" in cli("compare", "wave-100-0.6", "--solid").err
    with pytest.raises(cases.CaseError, match="symmetric") as refusal:
        compare.run(pier(length=9000, eccentricity=300, section__bars__angle=10), solid=True)
    assert refusal.value.key == "section.bars"


def test_the_lateral_figure_takes_the_settings_of_the_comparison(tmp_path):
    data = pier(axial=1000, load__lateral={"shape": "uniform"})
    compare.write_report(compare.run(data, elements=4, strips=8), tmp_path)
    with (tmp_path / "pier-lateral-capacity.csv").open() as file:
        *_, last = (row for row in csv.DictReader(file) if row["curve"] == "fem")
    held = pier(axial=float(last["axial_kN"]), load__lateral={"shape": "uniform"})
    assert float(last["lateral_kN"]) == approx(compare.run(held, elements=4, strips=8).fem.capacity_kN, rel=1e-6)


def test_interaction_beyond_the_squash_load_is_overloaded_and_still_drawn(cli):
    finished = cli("interaction", toml_file(pier(axial=6500)), "--json")
    (result,) = finished.results
    assert (finished.status, result["status"], result["squash_load_kN"]) == (1, "overloaded", approx(6126, abs=1))


def test_python_calls_that_cannot_be_answered():
    with pytest.raises(cases.CaseError, match="buckling load"):
        analytic.bending(cases.load(pier(modulus=30_000, length=20_000, axial=1300)))
    for kind in (cases.CaseError, KeyError):
        with pytest.raises(kind, match="no such bundled case"):
            cases.entry("nope")
    with pytest.raises(cases.CaseError, match="is empty"):
        compare.write_report([], "out")


def test_more_fibres_than_opensees_holds_are_refused(cli):
    bars = [{"count": 4999, "diameter": 20, "cover": 100, "angle": 0.01}]
    section = {"shape": "circle", "diameter": 40_000, "net_area": True, "bars": bars}
    finished = cli("run", toml_file(pier(section=section, length=200_000, eccentricity=4000)), "--method", "fem")
    assert (finished.status, "10,062 fibres" in finished.err) == (2, True)
