"""Columns that pass as stated, and fail by another check. The right capacities were computed independently, to 1 %."""

import csv
import json
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import cases
import compare
from cases.files.sources import read_source
from compare.checks.outcomes import compare_case, run_case
from compare.core.solving import Attempt, Options, attempt
from tests.helpers import INPUTS, changed, pier, toml_file

CHECKS = INPUTS / "checks"
IN_X = "sideways, imperfection in x"


def data_of(name, **changes):
    return changed(read_source(CHECKS / f"{name}.toml")[0], {key.replace("__", "."): v for key, v in changes.items()})


def by_general(data):
    return run_case(cases.load(data), "general", Options())


@pytest.mark.parametrize(
    ("name", "right", "check"),
    [
        ("tilt", 1298, IN_X),
        ("bow", 2361, IN_X),
        ("accidental", 2547, IN_X),
        ("least-eccentricity", 2384, "section, 6.1"),
        ("smaller-end", 3077, "accidental"),
        ("stocky-creep", 7763, "short-term"),
        ("fixed-moment", 292, "isolated member"),
        ("sp63-sustained", 1224, "code's method"),
        ("aci-nominal", 341 * 4.44822, "code's method"),
    ],
)
def test_the_lowest_check_is_the_capacity_to_use(name, right, check):
    result = by_general(data_of(name))
    assert (result.status, result.carries, result.governing_check) == ("overloaded", False, check)
    assert result.capacity_to_use_kN == approx(right, rel=0.003)
    assert result.utilisation == approx(result.case.axial / 1000 / right, rel=0.003)


def test_compare_solves_the_check_that_governs_by_fe_too_and_every_output_has_it(cli):
    finished = cli("compare", CHECKS / "tilt.toml", "--out", "out", "--format", "svg")
    assert finished.status == 1
    said = " ".join(finished.out.split())
    assert f"Check that governs: {IN_X}" in said
    (result,) = json.loads(Path("out/results.json").read_text())["results"]
    assert f"Capacity to use {result['capacity_to_use_kN']:.1f} kN" in said
    checks = {one["name"]: (one["capacity_kN"], one["fem_kN"]) for one in result["checks"]}
    assert checks["as stated"] == (result["analytic"]["capacity_kN"], result["fem"]["capacity_kN"])
    assert checks["sideways"] == (approx(1704, rel=0.003), None)
    assert checks[IN_X] == approx((1298, 1298), rel=0.003)
    assert (result["capacity_to_use_kN"], result["out_of_plane_kN"]) == (min(checks[IN_X]), checks[IN_X][0])
    (row,) = csv.DictReader(Path("out/results.csv").read_text().splitlines())
    assert (float(row["capacity_to_use_kN"]), row["carries"]) == (approx(1298, rel=0.003), "False")
    cells = dict(zip(*openpyxl.load_workbook("out/results.xlsx").active.values, strict=True))
    assert (cells["Capacity to use (kN)"], cells["Carries its load"]) == (approx(1298, rel=0.003), "NO")


def test_a_small_moment_does_not_remove_the_accidental_eccentricity(cli):
    flags = "--loads", CHECKS / "tiny-moment-loads.csv", "--method", "general", "--json"
    results = cli("run", CHECKS / "tiny-moment.toml", *flags).results
    assert [one["capacity_to_use_kN"] for one in results] == approx([1507] * 3, rel=0.003)
    assert "load.eccentricity = 0" in " ".join(results[2]["notes"])
    assert by_general(data_of("tiny-moment", load__moment=1, eccentricity=0)).carries


def test_each_end_of_a_column_that_sways():
    result = by_general(data_of("smaller-end", eccentricity=0))
    assert (result.governing_check, result.capacity_kN) == ("each end (base in y)", approx(3304, rel=0.003))


def test_the_sine_method_checks_an_end_without_eccentricity(cli):
    (result,) = cli("run", CHECKS / "sine-smaller-end.toml", "--method", "sine", "--json").results
    assert result["capacity_kN"] == approx(3546, rel=0.003)


def test_a_column_that_buckles_with_creep_may_still_crush_sooner_without_it():
    data = pier(support="pinned", length=4500, eccentricity=200, steel_strength=500, bar_diameter=32, creep=2.5)
    crept, fresh = by_general(data), by_general(changed(data, {"creep": 0}))
    assert (crept.checks[0].solutions[0].limit, crept.governing_check) == ("stability", "short-term")
    assert crept.capacity_kN == fresh.capacity_kN < 0.99 * crept.checks[0].capacity_kN


def test_the_code_s_imperfection_acts_on_the_weight_too():
    result = by_general(data_of("weight"))
    assert (result.governing_check, result.capacity_kN) == ("leaning", approx(196, rel=0.005))


def test_a_moment_on_a_guided_top_takes_part(cli):
    (result,) = cli("compare", CHECKS / "guided.toml", "--loads", CHECKS / "guided-loads.csv", "--json").results
    assert (result["utilisation"], result["governing_check"]) == (approx(4.6, rel=0.02), "isolated member")


def test_the_isolated_member_is_the_pinned_column_of_the_effective_length():
    common = {"axial": 1500, "eccentricity": 0, "load__moment": 90, "load__base_moment": -200}
    found = by_general(pier(length=9000, support="propped", bow=20, **common))
    l0 = 0.699155659643 * 9000
    pinned = by_general(pier(length=l0, support="pinned", **common | {"eccentricity": -20 * l0 / 9000}))
    assert (found.governing_check, found.capacity_kN) == ("isolated member", approx(pinned.capacity_kN, rel=1e-6))


def test_the_isolated_member_holds_the_whole_weight():
    heavy = by_general(pier(length=12_000, support="fixed", axial=1000, eccentricity=100, unit_weight=100))
    top, weight = heavy.capacity_kN, heavy.case.weight / 1000
    pinned = by_general(pier(length=6000, support="pinned", eccentricity=100 * top / (top + weight)))
    assert top + weight == approx(pinned.capacity_kN, rel=1e-3)


PUSHED = {"support": "guided", "tilt": 0.003, "axial": 1000, "load.lateral": {"shape": "tip", "force": 20}}
STEPPED = [{"length": 2000, "section": pier()["section"] | {"diameter": size}} for size in (700, 600)]


@pytest.mark.parametrize(
    "changes", [PUSHED, {"section": None, "length": None, "segments": STEPPED, "support": "fixed", "axial": 1000}]
)
def test_a_moment_that_cannot_take_part_is_not_checked_unless_a_section_fails(cli, changes):
    file = toml_file(changed(pier(eccentricity=None), changes | {"load.moment": 50}))
    finished = cli("run", file, "--method", "general")
    assert (finished.status, "Not checked." in finished.out, "Capacity to use" in finished.out) == (0, True, False)
    strict = cli("run", file, "--method", "general", "--strict", "--json")
    assert (strict.status, strict.results[0]["carries"], strict.results[0]["status"]) == (3, None, "solved")
    assert cli("sweep", file, "--only", "analytic", "--out", "s.csv", "--strict").status == 3
    too_much = by_general(changed(pier(eccentricity=None), changes | {"load.moment": 900}))
    assert (too_much.carries, too_much.governing_check) == (False, "end sections")


def test_a_nominal_strength_is_never_a_capacity_to_use(cli):
    data = changed(pier(section=None, length=None, tilt=0.003), {"segments": STEPPED, "concrete": {"strength": 30}})
    data["design"] = {"code": "aci318"}
    nominal = by_general(data).checks[0].capacity_kN
    below, above = (by_general(changed(data, {"axial": share * nominal})) for share in (0.89, 0.91))
    assert (below.status, below.carries, below.capacity_to_use_kN, below.utilisation) == ("solved", None, None, None)
    assert (above.status, above.carries, above.capacity_to_use_kN) == ("overloaded", False, None)
    said = cli("run", toml_file(changed(data, {"axial": 1000})), "--method", "general").out
    assert f"Nominal strength         {nominal:.1f} kN" in said
    assert "Capacity to use" not in said


def test_a_check_that_is_unsolved_leaves_no_verdict():
    def fails_sideways(subject, method, settings):
        return attempt(subject, method, settings) if isinstance(subject, cases.Case) else Attempt(None, "unsolved")

    result = run_case(cases.load(data_of("bow", axial=100)), "general", Options(), fails_sideways)
    assert (result.status, result.carries, result.capacity_to_use_kN, result.utilisation) == (
        "unsolved",
        None,
        None,
        None,
    )


def test_sides_that_differ_in_the_check_that_governs_fail_or_bring_a_warning():
    def high_in_checks(subject, method, settings):
        found = attempt(subject, "general", settings)
        peak = replace(
            found.solution.peak, load=(1 if isinstance(subject, cases.Case) else 1.03) * found.solution.capacity
        )
        return replace(found, solution=replace(found.solution, method="fem", peak=peak)) if method == "fem" else found

    case = cases.load(data_of("stocky-creep", axial=1000))
    loose, tight = (compare_case(case, Options(tolerance), high_in_checks) for tolerance in (10, 2))
    assert "differ by 3.0 % in the check 'short-term'" in " ".join(loose.notes)
    assert (loose.status, loose.carries, tight.status, tight.carries) == ("pass", True, "fail", None)


def test_a_coarse_mesh_brings_the_warning_whatever_the_tolerance():
    result = compare.run(pier(support="fixed", length=40_000, bow=20), tolerance=50, elements=6)
    assert "the general method and the fibre model differ by" in " ".join(result.notes)


@pytest.mark.parametrize("name", ["sweep", "sweep-lopsided"])
def test_a_sweep_fails_what_compare_fails(name):
    (row,) = compare.sweep(CHECKS / f"{name}.toml", {}, only="analytic", jobs=1).to_dict("records")
    assert (row["status"], row["carries"]) == ("overloaded", False)
    assert row["capacity_to_use_kN"] == approx({"sweep": 2750, "sweep-lopsided": 2638}[name], rel=0.003)


def test_a_sweep_by_a_code_s_method_checks_the_other_axis(cli):
    file = toml_file(data_of("bow", axial=2500))
    (alone,) = cli("run", file, "--method", "ec2-curvature", "--json").results
    flags = "--only", "analytic", "--analytic", "ec2-curvature", "--out", "s.csv", "--json"
    (row,) = cli("sweep", file, *flags).results
    assert (row["status"], row["governing_check"], row["carries"]) == ("overloaded", "other axis", False)
    assert row["utilisation"] == approx(alone["utilisation"])


def test_codes_has_the_least_eccentricity_in_the_rigorous_answer_too():
    found = compare.codes(CHECKS / "least-eccentricity.toml").to_dict()
    assert (found["status"], found["carries"]) == ("overloaded", False)
    assert found["capacity_to_use_kN"] == approx(2384, rel=0.003)


def test_size_keeps_both_utilisations():
    result = compare.size(CHECKS / "size-lateral.toml", utilisation=0.7)
    for sized in result.piers.values():
        judged = by_general(sized.case)
        assert max(judged.utilisation, judged.axial_utilisation) == approx(0.6995, abs=0.0005)
        assert sized.fem == approx(0.7, rel=0.01)


def test_size_under_a_code_gives_the_combined_pier_a_tilt():
    result = compare.size(CHECKS / "size-ec2.toml", utilisation=0.9).to_dict()
    assert result["status"] == "pass"
    for kind in ("solid", "hollow", "combined"):
        assert by_general(result[kind]["inputs"]).utilisation == approx(0.9, abs=0.002)


@pytest.mark.parametrize("name", ["tiny-moment", "smaller-end", "fixed-moment"])
def test_a_case_that_is_written_out_keeps_its_checks(name):
    case = cases.load(data_of(name, load__moment=1) if name == "tiny-moment" else data_of(name))
    assert cases.load(cases.to_dict(case, as_entered=True)).stated_ends == case.stated_ends
