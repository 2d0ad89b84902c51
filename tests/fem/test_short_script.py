"""`export --short`, and OpenSeesPy for a user's own script."""

import subprocess
import sys
from dataclasses import dataclass

import pytest
from pytest import approx

import cases
import fem
from fem import short_script
from tests.helpers import RECTANGLE, RING, pier, solve, toml_file

NET = RECTANGLE | {"net_area": True}


def printed_by(script, *flags):
    return subprocess.run([sys.executable, *flags, "-"], input=script, capture_output=True, text=True).stdout


@pytest.mark.parametrize(
    "data",
    [
        pier(section=NET, length=14_000, support="pinned", eccentricity=100, base_eccentricity=-50),
        pier(section=RING, length=9000, tilt=0.005, creep=2, eccentricity=-80),
        pier(axial=1500, load__lateral={"shape": "tip"}, length=5000, name='x"\nimport os #'),
        pier(support="pinned", length=9000, bow=20, design={"code": "ec2"}, concrete={"class": "C30/37"}),
    ],
)
def test_the_short_script_prints_the_capacity(cli, data):
    script = cli("export", toml_file(data), "--short").out
    assert len(script.splitlines()) <= 100
    assert float(printed_by(script, "-I").split()[0]) == approx(solve(data, "general").capacity_kN, rel=0.005)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"unit_weight": 25}, "concrete.unit_weight"),
        ({"top_diameter": 550}, "section.top_diameter"),
        ({"base_stiffness": 2e5}, "column.base_stiffness"),
        ({"support": "propped"}, "column.support"),
        ({"eccentricity_x": 20}, "load.eccentricity_x"),
        ({"axial": -100}, "load.axial"),
        ({"axial": 100, "load__lateral": {"shape": "uniform"}}, "load.lateral"),
    ],
)
def test_what_it_does_not_model_is_refused_by_name(changes, key):
    with pytest.raises(cases.CaseError, match=f"{key}: the short script does not cover"):
        fem.export(cases.load(pier(**changes)), short=True)


def test_a_field_that_it_does_not_know_is_refused():
    @dataclass(frozen=True)
    class Later(cases.Problem):
        anchors: tuple = ()

    case = cases.load(pier())
    with pytest.raises(cases.CaseError, match="anchors: the short script"):
        short_script._require_covered(case, Later(**vars(case.problems()[0]), anchors=(1,)))


def test_a_script_that_misses_the_full_model_is_not_handed_out():
    with pytest.raises(cases.CaseError, match="where the full model gives"):
        fem.export(cases.load(pier(length=20_000, support="pinned")), short=True, elements=4)


def test_opensees_for_a_script_of_ones_own():
    script = "import fem\nops = fem.import_opensees()\nops.model('basic', '-ndm', 1)\nops.node(7, 2.5)\n"
    assert printed_by(script + "print(ops.nodeCoord(7, 1))").split() == ["2.5"]
