"""Moments, effective-length factors, grades, and the usual spellings of units and supports."""

import dataclasses
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import analytic
import cases
import compare
from cases import units
from tests.helpers import INPUTS, RECTANGLE, changed, pier, solve

LBF, KGF = 4.4482216152605e-3, 9.80665e-3  # kN
UNEQUAL = RECTANGLE | {"bars": [{"count": 5, "diameter": 32, "y": 245}, {"count": 2, "diameter": 12, "y": -245}]}


@pytest.mark.parametrize(
    ("load", "ends", "words"),
    [
        ({"moment": 100}, (50, 50), "single curvature"),
        ({"moment": 100, "base_moment": -40}, (-20, 50), "double curvature"),
        ({"moment": 100, "eccentricity": 20}, (70, 70), "70 mm at the top"),
        ({"moment": 100, "eccentricity": 20, "base_eccentricity": 0}, (50, 70), "50 mm at the base"),
        ({"base_moment": "0.1 MNm"}, (50, 0), "0 mm at the top"),
    ],
)
def test_moments_add_to_the_eccentricities(load, ends, words):
    case = cases.load(pier(support="pinned", load=load | {"axial": 2000}))
    assert case.end_eccentricities == approx(ends)
    assert words in " ".join(case.notes)
    assert cases.load(cases.to_dict(case)) == case


@given(st.floats(0.5, 3), st.floats(2000, 9000))
def test_effective_length_factor_gives_the_longer_pinned_column(factor, length):
    case = cases.load(pier(column={"length": length, "effective_length_factor": factor}))
    assert solve(case, "sine").capacity == solve(pier(length=factor * length, support="pinned"), "sine").capacity
    assert cases.to_dict(case)["column"]["length"] == approx(length)
    assert cases.load(cases.to_dict(case)) == case
    assert case.volume == approx(math.pi * 300**2 * length)


@pytest.mark.parametrize(("factor", "ends"), [(1.0, (-60, 20)), (1.2, (-60, -60))])
def test_a_column_that_sways_has_its_larger_eccentricity_at_both_ends(factor, ends):
    data = pier(support="pinned", effective_length_factor=factor, eccentricity=20, base_eccentricity=-60)
    assert cases.load(data).end_eccentricities == ends


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"load.moment": 100}, "load.axial: is missing"),
        ({"load.moment": 1e8, "axial": 1000}, "load.moment: .* check its unit"),
        ({"base_eccentricity": 100}, "load.base_eccentricity: is for pinned.* give load.base_moment"),
        ({"load.base_moment": 9, "axial": 9, "load.lateral.shape": "tip"}, "load.base_moment: would count twice"),
        ({"sway": False}, "column.sway: contradicts the support"),
        ({"effective_length_factor_x": 2}, "effective_length_factor_x: would count twice"),
        ({"effective_length_factor": 2}, "effective_length_factor: would count twice"),
        ({"effective_length_factor": 2, "support": "pinned", "top_diameter": 500}, "uniform column"),
        ({"steel": {"grade": "S355"}}, "not a known grade"),
        ({"bar_diameter": "#25"}, "not a US bar size"),
        ({"class": "C30"}, "'C25/30' if 30 MPa is the cube strength, or 'C30/37' if 30 MPa is the cylinder"),
        ({"axial": "5 mN"}, "millinewtons"),
        ({"axial": "100 t"}, "write tf"),
        ({"axial": "100 ton_force"}, "short or a long ton"),
        ({"load.moment": "10 t*m", "axial": 100}, r"write tf\*m"),
        ({"concrete.fck": 30}, "characteristic"),
        ({"steel.fyk": 500}, "characteristic"),
        ({"column.effective_length": 6000}, "give the real length"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(cases.CaseError, match=message):
        cases.load(changed(pier(), changes))


@pytest.mark.parametrize(
    "changes",
    [
        {"support": "fixed-roller"},
        {"support": "free"},
        {"law": "linear"},
        {"section.outer_diameter": 600},
        {"load.eccentricity_z": 5},
    ],
    ids=str,
)
def test_a_hint_never_leads_to_another_column(changes):
    with pytest.raises(cases.CaseError, match="use one of") as refusal:
        cases.load(changed(pier(), changes))
    assert "did you mean" not in str(refusal.value)


@pytest.mark.parametrize(
    ("name", "support"),
    [
        ("Pin-Pin", "pinned"),
        ("hinged", "pinned"),
        ("pin-ended", "pinned"),
        ("fixed/free", "cantilever"),
        ("Clamped - hinged", "propped"),
    ],
)
def test_other_names_of_supports(name, support):
    assert cases.load(pier(support=name)).support == support


@pytest.mark.parametrize(
    ("grade", "strength", "words"),
    [
        ("B500B", 500 / 1.15, "1.15"),
        ("b 450 c", 450 / 1.15, "1.15"),
        ("\u0410500\u0421", 435, "SP 63"),
        ("A615 Gr. 60", 413.68544, "no factor"),
        (60, 413.68544, "60 ksi"),
    ],
)
def test_grades_say_what_they_gave(grade, strength, words):
    case = cases.load(pier(steel={"grade": grade}))
    assert case.steel.strength == approx(strength)
    assert words in case.notes[0]


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        *(
            (text, units.LENGTH, 354 * 25.4)
            for text in ("29'-6\"", "29' 6\"", "29 ft 6 in", "29.5'", "29\u20196\u201d")
        ),
        ("-1-1/2 in", units.LENGTH, -38.1),
        ('3/4"', units.LENGTH, 19.05),
        ("60 см", units.LENGTH, 600),
        ("3 cm2", units.AREA, 300),
        ("2 m²", units.AREA, 2e6),
        ("1 in^2", units.AREA, 645.16),
        ("200 kg/cm2", units.STRESS, 19.6133),
        ("20000 KN/M2", units.STRESS, 20),
        ("144 ksf", units.STRESS, 6.894757),
        ("4000 PSI", units.STRESS, 27.579029),
        ("10 tf", units.FORCE, 10_000 * KGF),
        ("5 mn", units.FORCE, 5000),
        *((text, units.MOMENT, 3) for text in ("3 KN-M", "3 kN.m", "300 kNcm", "3 кН·м", "3e6 N mm")),
        *((text, units.MOMENT, 304.8 * LBF) for text in ("1 kip-ft", "1 ft-kips", "1 k-ft", "12 kip·in")),
        ("1 kip/ft", units.LINE_LOAD, 1e6 * LBF / 304.8),
        ("1 yard", units.LENGTH, 914.4),
    ],
)
def test_units(text, dimension, value):
    assert units.convert(text, dimension) == approx(value)


@pytest.mark.parametrize(
    ("name", "exponent"), [("C32/40", 2), ("C50/60", 2), ("C55/67", 1.75), ("C70/85", 1.44), ("C90/105", 1.4)]
)
def test_eurocode_exponent(name, exponent):
    law = cases.load(pier(concrete={"class": name})).concrete
    assert law.exponent == approx(exponent, abs=0.005)
    assert law.stress(law.peak_strain / 2) == approx(law.strength * (1 - 0.5**law.exponent))


@pytest.mark.parametrize("method", ["sine", "general", "fem"])
def test_exponent_gives_the_capacity_of_its_curve_as_a_table(method):
    case = cases.load(INPUTS / "strong-concrete.toml")
    strains = np.linspace(0, 0.0026, 200)
    table = {"law": "table", "strains": list(strains), "stresses": list(60 * (1 - (1 - strains / 0.0026) ** 1.4))}
    assert solve(case, method).capacity == approx(
        solve(cases.to_dict(case) | {"concrete": table}, method).capacity, rel=3e-4
    )


@pytest.mark.parametrize("method", ["sine", "general", "fem"])
@pytest.mark.parametrize("flip", [1, -1])
def test_accidental_eccentricity_goes_to_the_weaker_side(method, flip):
    section = UNEQUAL | {"bars": [group | {"y": flip * group["y"]} for group in UNEQUAL["bars"]]}
    data = pier(section=section, load={})
    right = solve(pier(section=section, eccentricity=-10 * flip), method).capacity
    assert (
        solve(data, method).capacity
        == right
        < 0.95 * solve(pier(section=section, eccentricity=10 * flip), method).capacity
    )
    assert solve(cases.to_dict(cases.load(data)), method).capacity == right


def test_accidental_eccentricity_in_batches_diagrams_and_beside_a_base_eccentricity():
    case, right = cases.load(pier(section=UNEQUAL, load={})), solve(pier(section=UNEQUAL, eccentricity=-10), "sine")
    assert analytic.capacities_kN([case]) == approx([right.capacity_kN])
    assert compare.interaction(case).curves["capacity"][0] == approx([right.capacity])
    assert solve(dataclasses.replace(case, eccentricity=30), "sine").capacity > 1.05 * right.capacity
    assert cases.load(pier(support="pinned", load={"base_eccentricity": -50})).eccentricity == -10


def test_bars_on_a_circle_in_a_rectangle_get_a_warning():
    case = cases.load(pier(section=RECTANGLE | {"width": 600, "bars": [{"count": 8, "diameter": 20, "cover": 40}]}))
    (note,) = case.notes
    assert "lie on a circle" in note
    assert "layers" in note


@pytest.mark.parametrize(("width", "warned"), [(400, True), (700, False), (900, False)])
def test_warning_of_the_other_axis(width, warned):
    swept = compare.sweep(pier(section=RECTANGLE), {"width": [width]}, only="analytic")
    assert ("other axis" in swept["notes"][0]) == warned


@pytest.mark.parametrize("lateral", [None, {"shape": "tip"}])
def test_warning_of_the_own_weight(lateral):
    for length, warned in ((9000, False), (14_000, True)):
        data = pier(length=length, axial=300, load__lateral=lateral)
        share = 25e-6 * math.pi * 300**2 * length / solve(pier(length=length), "general").capacity
        assert (share > 0.05) == warned
        for notes in (compare.run(data).notes, compare.sweep(data, {"fy": [350]}, only="analytic")["notes"]):
            assert ("own weight" in " ".join(notes)) == warned
