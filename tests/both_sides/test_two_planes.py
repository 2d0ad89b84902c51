"""Members in two planes, and buckling out of one."""

import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import analytic
import cases
import compare
import fem
from analytic.general.sideways import may_govern
from tests import random_cases
from tests.helpers import INPUTS, RECTANGLE, changed, pier, solve
from tests.references import BIAXIAL, row_name

NAMED = {row_name(row): row for row in BIAXIAL}
STRONG_AXIS = [NAMED[f"s1-{name}"] for name in ("strong", "strong-cantilever", "strong-stocky", "wall", "tee")]
SIDES = ["general", "fem"]


@pytest.mark.parametrize("row", BIAXIAL, ids=row_name)
def test_reference_answers(row):
    general, fibre = (solve(row["case"], method) for method in SIDES)
    assert general.capacity_kN == approx(row["exact_kN"], rel=0.003)
    assert fibre.capacity_kN == approx(row["exact_kN"], rel=0.007)
    if row not in STRONG_AXIS:  # at a bifurcation the sideways quantities are still as good as zero
        for name in ("deflection", "deflection_x", "moment_y", "strain", "concrete_force"):
            assert getattr(fibre.peak, name) == approx(getattr(general.peak, name), rel=0.06), name
        assert fibre.peak.neutral_axis_angle == approx(general.peak.neutral_axis_angle, abs=1.5)
        assert fibre.peak.bar_stresses == approx(general.peak.bar_stresses, abs=25)


@pytest.mark.parametrize("row", STRONG_AXIS, ids=row_name)
def test_a_case_in_one_plane_is_also_solved_out_of_it(row, cli, tmp_path):
    case = cases.load(changed(row["case"], {"eccentricity_x": None, "axial": 0.5 * row["exact_kN"]}))
    (tmp_path / "c.toml").write_text(cases.to_toml(case))
    result = cli("run", "c.toml", "--method", "general", "--json").results[0]
    assert result["capacity_kN"] == analytic.solve(case, "general").capacity_kN
    assert result["out_of_plane_kN"] == approx(row["exact_kN"], rel=0.005)
    assert result["utilisation"] == approx(0.5, rel=0.005)


def test_the_weak_axis_governs_unless_the_column_is_braced():
    data = cases.to_dict(cases.load(INPUTS / "weak-axis.toml"))
    free, braced = compare.run(data), compare.run(changed(data, {"braced": True}))
    assert (free.status, free.out_of_plane_kN, free.fem.capacity_kN) == (
        "overloaded",
        approx(2269, 1e-3),
        approx(3177, 1e-3),
    )
    assert "buckles sideways" in " ".join(free.notes)
    assert "x = -75, 75 mm at y = 250" in " ".join(free.notes)
    assert (braced.status, braced.out_of_plane_kN, braced.utilisation) == ("pass", None, approx(2500 / 3177, 1e-3))


def test_a_lateral_load_does_not_hide_buckling_sideways():
    data = changed(
        cases.to_dict(cases.load(INPUTS / "weak-axis.toml")), {"load.lateral": {"shape": "uniform", "force": 5}}
    )
    result = compare.run(data)
    assert (result.status, result.out_of_plane_kN) == ("overloaded", 0)
    assert result.axial_utilisation == approx(2500 / 2269, rel=1e-3)


def test_where_the_solve_is_skipped_nothing_is_lost():
    drawn = (cases.load(random_cases.in_one_plane(seed)) for seed in range(30))
    skipped = [case for case in drawn if not may_govern(case.true_member())]
    assert sum(not isinstance(case.section.shape, cases.Circle) for case in skipped) >= 3
    for case in skipped:
        free = analytic.solve(replace(case, eccentricity_x=0.0))
        assert free.capacity >= 0.995 * analytic.solve(case, "general").capacity
    published = (cases.load(name) for name in cases.names() if "sine_kN" in cases.entry(name).reference)
    assert not any(may_govern(case.true_member()) for case in published)


@pytest.mark.parametrize("method", SIDES)
def test_a_long_central_column_has_the_euler_load_of_its_weak_axis(method):
    data = pier(section=RECTANGLE, length=60_000, support="pinned", eccentricity=0, eccentricity_x=0)
    bars = cases.load(data).section.bars
    stiffness = 17 / 0.0015 * 600 * 400**3 / 12 + 200_000 * bars.area @ bars.x**2
    assert solve(data, method).capacity == approx(math.pi**2 * stiffness / 60_000**2, rel=0.003)


def test_a_round_column_loses_both_its_modes_at_once():
    data = pier(length=30_000, eccentricity=0)
    in_space = solve(changed(data, {"eccentricity_x": 0}), "general")
    assert in_space.capacity == approx(solve(data, "general").capacity, rel=1e-3)


def turned(data, degrees):
    angle = math.radians(degrees)
    turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    section, load = data["section"], data["load"]
    bars = [(np.array([x, group["y"]]) @ turn, group["diameter"]) for group in section["bars"] for x in group["x"]]
    x, y = np.array([load["eccentricity_x"], load["eccentricity"]]) @ turn
    return changed(data, {"eccentricity": y, "eccentricity_x": x}) | {"section": {
        "shape": "polygon", "points": (np.array(section["points"]) @ turn).tolist(),
        "bars": [{"count": 1, "diameter": size, "x": [at[0]], "y": at[1]} for at, size in bars],
    }}  # fmt: skip


@pytest.mark.parametrize(
    ("method", "degrees", "close"), [("general", 37, 1e-4), ("general", 200, 1e-4), ("fem", 112, 2e-3)]
)
def test_turning_the_section_with_its_load_changes_nothing(method, degrees, close):
    data = NAMED["s1-ell-corner"]["case"]
    assert solve(turned(data, degrees), method).capacity == approx(solve(data, method).capacity, rel=close)


@pytest.mark.parametrize("method", SIDES)
def test_signs_in_x_are_those_in_y(method):
    plane = solve(pier(eccentricity=80, support="pinned", length=9000), method)
    sideways = solve(pier(eccentricity=0, eccentricity_x=80, support="pinned", length=9000), method)
    assert sideways.capacity == approx(plane.capacity, rel=2e-3)
    assert sideways.peak.deflection_x == approx(plane.peak.deflection, rel=0.05)
    assert sideways.peak.moment_y == approx(plane.peak.concrete_moment + plane.peak.steel_moment, rel=0.03)
    assert sideways.to_dict()["neutral_axis_deg"] == approx(-90, abs=0.1)
    assert sideways.profile.deflection_x.max() == approx(sideways.peak.deflection_x, rel=0.01)


@pytest.mark.parametrize("method", SIDES)
def test_a_segment_whose_centroid_is_off_the_axis_is_loaded_eccentrically(method):
    def block(shift, size):
        points = (np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * size / 2 + shift).tolist()
        return {
            "shape": "polygon",
            "points": points,
            "bars": [{"count": 8, "diameter": 20, "around": "outer", "cover": 40}],
        }

    load = {"eccentricity": 90, "eccentricity_x": -20}
    alone = pier(section=block([-70, 130], 400), length=3000, load=load)
    segments = [{"length": 200, "section": block([0, 0], 3000)}, {"length": 3000, "section": alone["section"]}]
    on_a_plinth = changed(alone, {"section": None, "length": None, "segments": segments})
    assert solve(on_a_plinth, method).capacity == approx(solve(alone, "general").capacity, rel=0.003)


@pytest.mark.parametrize("seed", [0, 1, 4, 7])
def test_random_members_agree(seed):
    case = cases.load(random_cases.skewed(seed))
    assert fem.solve(case).capacity == approx(analytic.solve(case).capacity, rel=0.01)


@pytest.mark.parametrize("ask", [
    lambda case: analytic.solve(case, "sine"), lambda case: fem.solve(case, materials="realistic"), fem.solve_solid,
    analytic.elastic, fem.elastic,
])  # fmt: skip
def test_what_takes_one_plane_refuses_two_by_name(ask):
    with pytest.raises(cases.CaseError, match=r"load\.moment_y: .*two planes"):
        ask(cases.load(pier(axial=1000, moment_y=50, modulus=30_000)))


def test_the_exported_model_is_the_one_in_space(tmp_path):
    row = NAMED["s1-ell-corner"]
    (tmp_path / "model.py").write_text(fem.export(cases.load(row["case"])))
    printed = subprocess.run([sys.executable, "-I", "model.py"], capture_output=True, text=True, cwd=tmp_path).stdout
    assert float(printed.split()[-2]) == approx(row["exact_kN"], rel=0.002)
