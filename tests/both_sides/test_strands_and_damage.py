"""Pretensioned and damaged members on both sides: reference answers, closed forms, and each other."""

import csv
import math
import statistics

import numpy as np
import pytest
from pytest import approx

import analytic
import cases
import fem
from analytic.codes.resistance import design_surface
from analytic.general.standing import stands_under
from analytic.section.surface import largest_moments
from cases.sections.turning import turned
from fem.section_resistance import section_factor
from tests.helpers import ROOT, changed, solve
from tests.random_marine import marine
from tests.references import MARINE, row_name

ROWS = {row_name(row).split("-", 2)[2]: row["case"] for row in MARINE}
CATALOGUE = ROOT.parent / "shared" / "lab" / "phc_catalogue.csv"
SIDES = ("general", "fem")
LINEAR = {"law": "bilinear", "strength": 60, "elastic_strain": 0.002}  # a modulus of 30,000 MPa


@pytest.mark.parametrize("row", MARINE, ids=row_name)
def test_reference_answers(row):
    case = cases.load(row["case"])
    assert cases.load(cases.to_dict(case)) == case
    for solution, allowed in ((analytic.solve(case), 0.003), (fem.solve(case), 0.007)):
        assert (solution.capacity_kN, solution.limit) == (approx(row["exact_kN"], rel=allowed), row["limit"])
        if "largest_prestrain" in row:
            assert solution.release.largest_prestrain == approx(row["largest_prestrain"], rel=1e-4)
            assert solution.release.camber == approx(row["sound_camber_mm"], abs=0.01)


@pytest.mark.parametrize("method", SIDES)
def test_the_unloaded_member_holds_the_stated_stress_and_its_camber(method):
    solution = solve(ROWS["creep"], method)
    unloaded = solution.path[0]
    assert unloaded.strand_stresses == approx([-1090] * 16, rel=1e-3)
    assert (unloaded.steel_force, unloaded.concrete_force) == approx((-1090 * 16 * 140, 1090 * 16 * 140), rel=1e-3)
    assert unloaded.deflection == approx(28.62, rel=2e-3)


@pytest.mark.parametrize("method", SIDES)
def test_decompression_by_the_transformed_section(method):
    release = solve(changed(ROWS["square"], {"concrete": LINEAR, "axial": 900}), method).release
    force, ratio = 16 * 98.7 * 1010, 196_500 / 30_000
    area, inertia = 450**2 + ratio * 16 * 98.7, 450**4 / 12 + ratio * 14 * 98.7 * 150**2
    assert (release.force, release.concrete_stress) == approx((force, force / 450**2))
    assert release.decompression == approx(force / 450**2 * inertia / 225, rel=2e-3)
    assert release.decompression_at_load == approx((force / 450**2 + 900e3 / area) * inertia / 225, rel=2e-3)


@pytest.mark.parametrize("method", SIDES)
def test_the_prestress_does_not_buckle_the_member(method):
    data = changed(ROWS["square"], {"concrete": LINEAR, "eccentricity": 0, "length": 30_000})
    stiffness = 30_000 * 450**4 / 12 + 196_500 * 14 * 98.7 * 150**2
    assert solve(data, method).capacity == approx(math.pi**2 * stiffness / 30_000**2, rel=3e-3)


@pytest.mark.parametrize("method", SIDES)
def test_uplift_breaks_the_strands_that_are_left_in_the_span(method):
    pulled = changed(
        ROWS["spun"], {"load": {"axial": -500}, "damage": [{"from": 6000, "to": 7000, "strand_loss": 0.3}]}
    )
    solution = solve(pulled, method)
    assert solution.capacity == approx(-0.7 * 12 * 90 * 1420, rel=1e-3)
    assert 6000 <= solution.critical_height <= 7000


@pytest.mark.parametrize("method", SIDES)
def test_rupture_is_shown_where_the_strand_breaks(method):
    peak = (
        solution := solve(
            changed(ROWS["spun-rupture"], {"damage": [{"from": 400, "to": 900, "strand_loss": 0.3}]}), method
        )
    ).peak
    assert (solution.limit, solution.critical_height) == ("rupture", approx(400))
    assert min(peak.strand_stresses) == approx(-1420, rel=1e-3)


def test_damage_is_the_same_as_segments_entered_by_hand():
    sound = ROWS["splash"]["section"]
    left = sound | {"diameter": 1100, "bars": [sound["bars"][0] | {"diameter": 32 * 0.65**0.5}]}
    segments = [{"length": length, "section": one} for length, one in ((850, sound), (2350, left), (8800, sound))]
    by_hand = changed(ROWS["splash"], {"damage": None, "section": None, "length": None, "segments": segments})
    assert solve(ROWS["splash"], "general").capacity == approx(solve(by_hand, "general").capacity, rel=1e-9)


@pytest.mark.parametrize("design", [None, {"code": "ec2"}])
def test_both_sides_find_the_same_resistance_of_a_section(design):
    damage = [{"face": "+y", "strand_loss": 0.5, "concrete_loss": 30}]
    changes = {"concrete": {"class": "C50/60"}, "design": design, "damage": damage, "prestress.ultimate_strain": 0.012}
    case = cases.load(changed(ROWS["camber"], changes))
    materials, loads = (
        (case.section, case.concrete, case.steel),
        1e5 * np.array([[-1, 15, 5], [0, 500, 0], [1, 50, -150]]),
    )
    by_fibres = [section_factor(*materials, case.design, load) for load in loads]
    assert design_surface(*materials, case.design).factors(loads.T) == approx(by_fibres, rel=2e-3)


def test_every_curve_of_a_section_ends_where_a_strand_breaks():
    case = cases.load(ROWS["spun-rupture"])
    materials = case.section, case.concrete, case.steel
    surface, moment = design_surface(*materials, None), fem.moment_curvature(case, 0.0).peak_moment
    unbreakable = changed(ROWS["spun-rupture"], {"prestress.ultimate_strain": 0.1, "prestress.yield_strength": 1420})
    assert moment < 0.98 * analytic.moment_curvature(unbreakable, 0.0).peak_moment
    assert [analytic.moment_curvature(case, 0.0).peak_moment, analytic.section_curve(case)[1][-1]] == approx(
        [moment] * 2, rel=1e-3
    )
    pulled = np.array([[-0.98 * 12 * 64 * 1420], [0.0], [0.0]])
    on_the_surface = surface.factors(np.array([[0.0], [1.0], [0.0]]), pulled)
    assert largest_moments([materials], pulled[0], np.ones((1, 1)))[0] == approx(on_the_surface, rel=5e-3)


def test_the_screen_sees_a_strand_break():
    data = changed(ROWS["spun-rupture"], {"prestress.ultimate_strain": 0.009})
    problem, solution = cases.load(data).problems()[0], analytic.solve(data)
    assert solution.limit == "rupture"
    assert [stands_under(problem, share * solution.capacity) for share in (0.8, 1.01)] == [True, False]


def test_a_turned_section_keeps_its_strands_and_its_damage():
    damage = [{"face": "-y", "strand_loss": 0.3, "bar_loss": 0.2, "concrete_loss": 25}]
    section = cases.load(changed(ROWS["camber-against"], {"damage": damage})).section
    image = turned(section)
    for own, other in ((section.bars, image.bars), (section.strands, image.strands)):
        assert np.array([other.x, other.y, other.area]) == approx(np.array([own.y, own.x, own.area]))
    assert (image.shape.reach(-1, 0), image.shape.reach(1, 0), image.depth) == approx((225, 250, 500))


@pytest.mark.parametrize("seed", [0, 3, 4, 5, 12, 24, 60])
def test_the_sides_agree_on_random_members(seed):
    data = marine(seed)
    assert solve(data, "fem").capacity == approx(solve(data, "general").capacity, rel=0.01)


def _spun_pile(row):
    number = {key: float(value) for key, value in row.items() if key.endswith(("mm", "MPa", "mm2", "count"))}
    rods = number["tendon_area_mm2"]
    concrete_area = math.pi / 4 * (number["diameter_mm"] ** 2 - number["inner_diameter_mm"] ** 2) - rods
    strands = {
        "count": number["bar_count"],
        "area": rods / number["bar_count"],
        "radius": number["bar_circle_radius_mm"],
    }
    return {
        "section": {
            "shape": "ring",
            "diameter": number["diameter_mm"],
            "inner_diameter": number["inner_diameter_mm"],
            "strands": [strands],
        },
        "concrete": {"class": "C90/105", "strength": number["fc_MPa"]},
        "prestress": {
            "law": "bilinear",
            "stress": number["concrete_prestress_MPa"] * concrete_area / rods,
            "strength": number["fu_MPa"],
            "yield_strength": number["fy_MPa"],
            "modulus": number["Es_MPa"],
        },
        "column": {"length": 10_000, "support": "pinned"},
    }


@pytest.mark.skipif(not CATALOGUE.exists(), reason="the makers' catalogues are not part of the project")
def test_the_validation_page_has_the_makers_moments():
    with CATALOGUE.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    page = (ROOT / "docs" / "validation.md").read_text("utf-8")
    lines = []
    for series in dict.fromkeys(row["series"] for row in rows):
        own = [row for row in rows if row["series"] == series]
        items = [(case.section, case.concrete, case.steel) for case in map(cases.load, map(_spun_pile, own))]
        moments = [largest_moments([one], np.zeros(1), np.ones((1, 1)))[0, 0] / 1e6 for one in items]
        ratios = [float(row["M_ultimate_catalogue_kNm"]) / moment for row, moment in zip(own, moments, strict=True)]
        mean = statistics.mean(ratios)
        lines.append(
            f"| {series} | {len(own)} | {mean:.3f} | {statistics.stdev(ratios) / mean:.3f} | "
            f"{min(ratios):.2f} to {max(ratios):.2f} |"
        )
    assert [line for line in lines if line not in page] == []
