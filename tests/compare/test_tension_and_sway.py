"""Uplift, moments with no axial load, and the flags for sway, through the commands that judge a load."""

import math

import pytest
from pytest import approx

import cases
import compare
from compare.checks.outcomes import run_case
from compare.core.solving import Options
from tests.helpers import INPUTS, changed, pier, toml_file

PULL = 12 * math.pi * 10**2 * 350 / 1000  # kN, of the bars of pier-3m


@pytest.mark.parametrize("command", ["compare", "run --method sine", "run --method fem", "sweep --out s.csv"])
def test_pure_tension_is_carried_by_the_bars(cli, command):
    name, *flags = command.split()
    (result,) = cli(name, toml_file(pier(axial=-1000, eccentricity=None)), *flags, "--json").results
    assert (result["carries"], result["utilisation"]) == (True, approx(1000 / PULL, rel=1e-3))
    assert result["capacity_to_use_kN"] == approx(-PULL, rel=1e-3)


def test_the_weight_is_held_while_the_tension_grows():
    weak = pier()["section"] | {"bars": [{"count": 6, "diameter": 20, "radius": 270}]}
    segments = [{"length": 3000, "section": weak}, {"length": 3000, "section": pier()["section"]}]
    result = compare.run(
        changed(pier(section=None, length=None, axial=-30, eccentricity=0, unit_weight=25), {"segments": segments})
    )
    right = PULL / 2 + result.case.weight / 2000
    assert [one.capacity_kN for one in result.solutions] == approx([-right] * 2, rel=1e-3)


def test_a_moment_with_no_axial_load_is_as_one_with_next_to_none(cli):
    file = toml_file(pier(support="pinned", eccentricity=0))
    finished = cli("compare", file, "--loads", INPUTS / "n0.csv", "--json", "--out", "out", "--format", "svg")
    none, little = (one["utilisation"] for one in finished.results)
    assert (finished.document["governing"], none) == ("A", approx(little, rel=0.02))
    resistance = abs(compare.interaction(file).moment_curvature["analytic"].peak_moment) / 1e6
    assert none == approx(450 / resistance, rel=1e-3)


def test_a_member_that_its_weight_and_a_moment_bring_down_gets_no_yes_for_its_sections():
    data = pier(length=28_000, unit_weight=25, axial=0, load__moment=200)
    result = run_case(cases.load(data), "general", Options())
    assert result.checks[0].solutions[0].utilisation < 1
    assert (result.governing_check, result.carries) == ("own weight", False)


def test_a_pile_in_uplift_under_a_lateral_load(cli):
    finished = cli("compare", INPUTS / "berth.toml", "--loads", INPUTS / "jetty-uplift.csv", "--json", "--strict")
    *_, uplift, eccentric = finished.results
    assert (uplift["status"], uplift["carries"]) == ("pass", True)
    assert uplift["axial_utilisation"] == approx(600 / (16 * math.pi * 12.5**2 * 0.5 / 1.15), rel=1e-3)
    assert (eccentric["carries"], finished.status) == (None, 3)
    by_a_method = cli(
        "run", INPUTS / "berth.toml", "--loads", INPUTS / "jetty-uplift.csv", "--method", "ec2-curvature", "--json"
    )
    assert [one["carries"] for one in by_a_method.results[-2:]] == [True, True]


def test_k_of_1_is_taken_without_sway_and_says_so(cli):
    held, swaying = cli("run", INPUTS / "k-cliff.csv", "--method", "general", "--json").results
    assert [2200 / held["capacity_kN"], swaying["utilisation"]] == approx([0.910, 1.432], rel=0.003)
    assert "K = 1 was taken without sway" in " ".join(held["notes"])
    row = next(cases.load_table(INPUTS / "k-cliff.csv"))
    flagged = run_case(cases.load(changed(row.data, {"sway": True})), "general", Options())
    assert (flagged.utilisation, "K = 1" in " ".join(flagged.notes)) == (approx(1.43, rel=0.005), False)


def test_a_longer_length_in_x_governs_a_round_column():
    longer = compare.run(pier(support="pinned", length=9000, eccentricity=None, effective_length_factor_x=1.5))
    same = compare.run(pier(support="pinned", length=13_500, eccentricity=None), analytic="general")
    assert longer.governing.fem_kN == approx(same.capacity_kN, rel=0.003)
    assert longer.capacity_to_use_kN == approx(same.capacity_kN, rel=0.003)


def test_compare_and_codes_both_answer_for_aci_in_two_planes(cli):
    first, second = (
        cli(command, INPUTS / "aci-overloaded.toml", "--json").results[0] for command in ("compare", "codes")
    )
    assert (first["status"], second["status"]) == ("overloaded", "overloaded")
    assert first["capacity_to_use_kN"] == second["capacity_to_use_kN"]


@pytest.mark.parametrize(
    "command",
    ["elastic", "explain", "export", "run --method solid", "size --allowable 12", "compare --materials realistic"],
)
def test_what_cannot_take_tension_points_to_compare(cli, command):
    name, *flags = command.split()
    finished = cli(name, toml_file(pier(axial=-100, concrete={"class": "B30"})), *flags)
    assert (finished.status, "load.axial" in finished.err) == (2, True)
