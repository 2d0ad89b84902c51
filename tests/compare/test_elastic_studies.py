"""Elastic stepped piers, cracked sections and sizing."""

import math
from pathlib import Path

import pytest
from pytest import approx

import cases
import compare
from tests.helpers import SECTIONS, changed, pier, toml_file
from tests.references import BEAM_COLUMNS, CRACKED, row_name

AREA, INERTIA = math.pi * 300**2, math.pi * 300**4 / 4


@pytest.mark.parametrize("row", BEAM_COLUMNS, ids=row_name)
def test_beam_column(row):
    result = compare.elastic(row["case"]).to_dict()
    for side, tolerance in (("analytic", 1e-5), ("fem", 2e-3)):
        for found, right in ((result[side], row["transfer_matrix"]), (result[side]["first_order"], row["first_order"])):
            keys = [key for key in right if key in found and right[key]]
            assert [found[key] for key in keys] == approx([right[key] for key in keys], rel=tolerance)
            assert {"base_moment_kNm", "max_deflection_mm"} <= set(keys)


@pytest.mark.parametrize("support", ["cantilever", "pinned"])
def test_secant_formula_near_buckling(support):
    buckling = math.pi**2 * 30_000 * INERTIA / (20_000 * (1 + (support == "cantilever"))) ** 2
    check = compare.elastic(pier(modulus=30_000, length=20_000, support=support, axial=0.95 * buckling / 1000))
    sway = 10 * (1 / math.cos(math.pi / 2 * math.sqrt(0.95)) - 1)
    for side, tolerance in ((check.analytic, 1e-5), (check.fem, 2e-3)):
        assert (side.second_order.max_deflection, side.buckling_load) == approx((sway, buckling), rel=tolerance)


def test_buckled_pier_is_overloaded_and_has_no_deflection(cli):
    finished = cli("elastic", toml_file(pier(modulus=30_000, length=20_000, axial=1300)), "--json", "--out", "out")
    (result,) = finished.results
    assert (finished.status, result["status"]) == (1, "overloaded")
    assert result["analytic"]["max_deflection_mm"] is result["fem"]["max_deflection_mm"] is None


@pytest.mark.parametrize("row", CRACKED, ids=row_name)
def test_neutral_axis(row):
    check, right = (
        compare.stresses(row["case"], row["axial_kN"], row["Mx_kNm"], row["My_kNm"]),
        row["exact_integration"],
    )
    for side in (check.analytic, check.fem):
        found = side.neutral_axis, side.neutral_axis_angle, side.concrete_stress, -side.bar_stresses.min()
        keys = "neutral_axis_depth_mm", "neutral_axis_angle_deg", "max_concrete_stress_MPa", "max_bar_tension_MPa"
        assert found == approx([right[key] for key in keys], rel=0.001)


def test_uncracked_section_and_net_tension():
    data, steel = pier(modulus=20_000), 12 * math.pi * 100
    pressed, pulled = compare.stresses(data, 3000, 30), compare.stresses(data, -500)
    for side in (pressed.analytic, pressed.fem):
        right = 3e6 / (AREA + 10 * steel) + 30e6 * 300 / (INERTIA + 10 * steel * 270**2 / 2)
        assert (side.condition, side.concrete_stress) == ("uncracked", approx(right, rel=1e-4))
    for side in (pulled.analytic, pulled.fem):
        assert (side.concrete_stress, list(side.bar_stresses)) == (0, approx([-5e5 / steel] * 12, rel=1e-4))


@pytest.mark.parametrize("shape", SECTIONS)
def test_pure_bending_is_drawn(cli, shape):
    file = toml_file(pier(section=SECTIONS[shape], modulus=30_000))
    (result,) = cli("stresses", file, "--axial", 0, "--mx", 100, "--my", -40, "--json", "--out", "out").results
    assert abs(result["deviation_percent"]) < 0.1
    assert Path("out/pier-cracked-section.png").exists()


def test_size_of_a_stub_under_a_central_load():
    sizing = compare.size(pier(modulus=30_000, axial=2000, eccentricity=0), allowable=5)
    solid = math.sqrt(4 * 2e6 / 5 / math.pi)
    found = [sizing.piers[kind].diameter for kind in ("solid", "hollow")]
    assert found == approx([solid, solid / math.sqrt(1 - 0.7**2)], rel=1e-4)


def test_combined_pier_needs_least_concrete(cli):
    (result,) = cli("size", "stepped-wind", "--allowable", 5, "--json", "--out", "out").results
    solid, hollow, combined = (result[kind] for kind in ("solid", "hollow", "combined"))
    assert combined["volume_m3"] < hollow["volume_m3"] < solid["volume_m3"]
    assert 0 < combined["hollow_length_mm"] < 30_000
    assert combined["saving_percent"] == approx(100 * (1 - combined["volume_m3"] / solid["volume_m3"]))
    assert combined["fem"]["stress_MPa"] == approx(5, rel=0.002)


def test_size_on_the_nonlinear_capacity_keeps_cover_and_steel_ratio():
    data = changed(pier(axial=9000, length=8000, eccentricity=60), {"bar_radius": None, "cover": 25})
    sized = compare.size(data, utilisation=0.9).piers["solid"]
    assert (sized.analytic, sized.fem) == approx((0.9, 0.9), rel=0.005)
    section = sized.case.section
    assert section.steel_ratio == approx(cases.load(data).section.steel_ratio)
    assert section.depth / 2 - section.bars.y.max() - section.bars.diameter[0] / 2 == approx(25)


def test_no_size_works(cli):
    finished = cli("size", "stepped-wind", "--allowable", 0.01)
    assert finished.status == 1
    assert "No solid size works" in finished.out
