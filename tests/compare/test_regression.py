"""Baselines, the test helper, and the exported script."""

import json
import re
import subprocess
import sys
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
from pytest import approx

import cases
import compare
import fem
from tests import random_cases
from tests.helpers import HOOPS, ROOT, pier, toml_file


def test_worked_examples_have_not_moved(cli):
    """The test of `validate` holds the papers' cases to the same baseline."""
    examples = [name for name in cases.names() if not cases.entry(name).paper]
    results = cli("baseline", *examples, "--check", ROOT / "tests" / "baseline.json", "--json").results
    expected = dict.fromkeys(cases.names(), "missing") | dict.fromkeys(examples, "unchanged")
    assert {one["name"]: one["change"] for one in results} == expected


def test_check_tells_what_moved_what_is_new_and_why(cli):
    assert cli("baseline", toml_file(pier()), "pier-2m", "--write", "base.json").status == 0
    stored = json.loads(Path("base.json").read_text())
    Path("base.json").write_text(json.dumps(stored | {"versions": stored["versions"] | {"numpy": "1.0"}}))
    check = "baseline", toml_file(pier(fc=17.1)), "--check", "base.json"
    finished = cli(*check, "pier-5m", "--json", "--junit", "junit.xml")
    assert finished.status == 1
    assert {one["name"]: one["change"] for one in finished.results} == {
        "pier": "moved",
        "pier-5m": "new",
        "pier-2m": "missing",
    }
    assert finished.results[0]["changed_inputs"] == ["concrete.strength"]
    assert "numpy was 1.0" in finished.document["version_changes"][0]
    assert len(ET.parse("junit.xml").findall(".//failure")) == 3
    assert cli(*check, "pier-2m", "--drift", "1").status == 0


def test_a_baseline_is_never_replaced_by_a_partial_one(cli):
    cli("baseline", "pier-3m", "--write", "base.json")
    before = Path("base.json").read_bytes()
    assert cli("baseline", "pier-3m", toml_file(pier(length=3)), "--write", "base.json").status == 2
    assert Path("base.json").read_bytes() == before


@pytest.mark.parametrize("text", ["", "[]", '{"kind": "piercheck baseline", "format": 2}'])
def test_unreadable_baseline(cli, text):
    Path("base.json").write_text(text)
    finished = cli("baseline", "pier-3m", "--check", "base.json")
    assert finished.status == 2
    assert "base.json" in finished.err


def test_assert_capacities_agree():
    assert compare.testing.assert_capacities_agree("pier-3m", tolerance=0.5).passed
    with pytest.raises(AssertionError, match=r"sine 5633\.0 kN.*fem 562\d\.\d kN.*tolerance of 0\.1 %"):
        compare.testing.assert_capacities_agree("pier-3m", tolerance=0.1)


def test_export_of_one_row(cli):
    Path("table.csv").write_text(cli("new", "--table").out)
    assert "--row" in cli("export", "table.csv").err
    assert '# name = "P2"' in cli("export", "table.csv", "--row", "P2").out


EXPORTED = {
    "hostile name": (pier(name='"""\nraise SystemExit(9)\n# \\N{'), "matched"),
    "wave": ("jetty-storm", "matched"),
    "buckles": ("wave-100-0.6", "matched"),
    "member": (random_cases.member(4), "matched"),
    "realistic": (pier(section__hoops=HOOPS), "realistic"),
}


@pytest.mark.parametrize("kind", EXPORTED)
def test_exported_script_runs_by_itself(cli, kind):
    source, materials = EXPORTED[kind]
    script = cli("export", source if isinstance(source, str) else toml_file(source), "--materials", materials).out
    assert not re.search(r"^\s*(from|import) (cases|analytic|fem|compare)\b", script, re.MULTILINE)
    Path("model.py").write_text(script, encoding="utf-8")
    finished = subprocess.run([sys.executable, "-I", "model.py"], capture_output=True, text=True, check=True)
    number, unit = finished.stdout.splitlines()[-1].split()
    assert (float(number), unit) == (
        approx(fem.solve(cases.load(source), materials=materials).capacity_kN, rel=0.002),
        "kN",
    )
