"""Boxes, obrounds, octagons and polygons, and bars around a face."""

import math

import numpy as np
import pytest
from pytest import approx

import analytic
import cases
import compare
from tests.helpers import changed, pier, solve

AROUND = [{"count": 12, "diameter": 20, "around": "outer", "cover": 40}]
SHAPES = {
    "rectangle": ({"width": 400, "depth": 600}, 240_000, 400 * 600**3 / 12),
    "box": ({"width": 800, "depth": 600, "wall": 150}, 330_000, (800 * 600**3 - 500 * 300**3) / 12),
    "octagon": ({"diameter": 600}, 2 * (2**0.5 - 1) * 600**2, (4 * 2**0.5 - 5) / 12 * 600**4),
    "obround": ({"width": 900, "depth": 400}, 200_000 + math.pi * 200**2, 500 * 400**3 / 12 + math.pi * 200**4 / 4),
}
TEE = [[-110, 0], [110, 0], [110, 640], [330, 640], [330, 860], [-330, 860], [-330, 640], [-110, 640]]
SQUARE = [[0, 0], [500, 0], [500, 500], [0, 500]]


def with_section(shape, **keys):
    return pier(section={"shape": shape, "bars": AROUND} | keys, length=5000, eccentricity=90, modulus=30_000)


def as_polygon(data, shift=(1000, -300)):
    """With every bar listed, and from another origin."""
    section = cases.load(data).section
    outer, *holes = ((ring + shift).tolist() for ring in section.shape.outlines())
    places = zip(section.bars.x + shift[0], section.bars.y + shift[1], strict=True)
    bars = [{"count": 1, "diameter": 20, "x": [x], "y": y} for x, y in places]
    load = {key: value + shift[key == "eccentricity"] for key, value in data["load"].items()}
    return data | {"section": {"shape": "polygon", "points": outer[::-1], "holes": holes, "bars": bars}, "load": load}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_shape_has_its_closed_forms_and_the_answer_of_its_polygon(shape):
    keys, area, inertia = SHAPES[shape]
    data = with_section(shape, **keys)
    outline = cases.load(data).section.shape
    assert (outline.area, outline.inertia) == approx((area, inertia), rel=1e-7)
    assert solve(as_polygon(data), "sine").capacity == approx(solve(data, "sine").capacity, rel=1e-4)
    assert solve(data, "fem").capacity == approx(solve(data, "general").capacity, rel=3e-3)
    skew = changed(data, {"eccentricity_x": -50})
    assert solve(as_polygon(skew), "general").capacity == approx(solve(skew, "general").capacity, rel=3e-4)
    assert abs(compare.stresses(data, 800, 200, 90).deviation_percent) < 0.1
    assert compare.elastic(data).analytic.buckling_load == approx(math.pi**2 * 30_000 * inertia / 1e8, rel=1e-5)


def test_bars_around_a_rectangle_leave_the_least_gap():
    bars = cases.load(with_section("rectangle", width=400, depth=700)).section.bars
    corners_and_sides = {(x, y) for x in (-150, 150) for y in (-300, -150, 0, 150, 300)} | {(0, -300), (0, 300)}
    assert set(zip(bars.x.round(6), bars.y.round(6), strict=True)) == corners_and_sides


@pytest.mark.parametrize("eccentricity", [150, 900])
def test_a_tee_bends_either_way_in_one_plane(eccentricity):
    data = changed(with_section("polygon", points=TEE), {"eccentricity": eccentricity, "length": 900})
    assert not cases.load(data).two_planes
    in_space = solve(changed(data, {"eccentricity_x": 0}), "general")
    for method in ("sine", "general", "fem"):
        found = solve(data, method)
        assert (found.capacity, found.path.strain[-1]) == approx((in_space.capacity, 0.0035), rel=2e-3)
    assert abs(compare.stresses(data, 500, eccentricity / 3 - 170, 0).deviation_percent) < 0.1


def test_an_omitted_eccentricity_is_the_centroid_s():
    ell = [[0, 0], [740, 0], [740, 250], [250, 250], [250, 960], [0, 960]]
    case = cases.load(with_section("polygon", points=ell) | {"load": {"axial": 1000, "moment": 100}})
    assert cases.to_dict(case)["load"] == {
        "axial": 1000,
        "eccentricity": approx(460, abs=0.1),
        "eccentricity_x": approx(250, abs=0.1),
    }
    assert cases.load(cases.to_dict(case)) == case
    assert "centroid is at x = 250 mm, y = 360" in " ".join(case.notes)


@pytest.mark.parametrize(("keys", "message"), [
    ({"points": [[0, 0], [500, 500], [500, 0], [0, 500]]}, "section.points: the outline crosses"),
    ({"points": SQUARE, "holes": [[[400, 400], [600, 400], [600, 450]]]}, r"section.holes\[0\]: is not wholly inside"),
    ({"points": [[300 * math.cos(a), 300 * math.sin(a)] for a in np.arange(501) / 80]}, "501 points; the limit is 500"),
    ({"points": (np.array(SQUARE) / 1000).tolist()}, "section.points: .*they are in mm"),
    ({"points": SQUARE, "bars": [AROUND[0] | {"count": 9}]}, r"count: 9 bars would spoil the symmetry"),
    ({"points": SQUARE, "bars": [AROUND[0] | {"around": "inner"}]}, "has no hole"),
    ({"points": SQUARE, "bars": [AROUND[0] | {"around": "outter"}]}, r"bars\[0\].around: .*'outer'"),
])  # fmt: skip
def test_a_bad_outline_is_refused(keys, message):
    with pytest.raises(cases.CaseError, match=message):
        cases.load(with_section("polygon", **keys))


def test_tables_take_the_new_keys(tmp_path):
    rest = "12,20,outer,40,B30,350,5000,cantilever,1000"
    (tmp_path / "t.csv").write_text(
        "name,shape,width,depth,wall,points (m),holes,bar_count,bar_diameter,around,cover,class,fy,length,support,"
        "axial,moment_y,braced\n"
        f"a,box,800,600,150,,,{rest},50,\n"
        f'b,polygon,,,,0 0; 0.5 0; 0.5 0.5; 0 0.5,"[[[200, 200], [300, 200], [300, 300], [200, 300]]]",{rest},,yes\n'
    )
    box, polygon = (row.case() for row in cases.load_table(tmp_path / "t.csv"))
    assert (box.section.gross_area, box.eccentricity_x, box.braced) == (approx(330_000), 50, False)
    assert (polygon.section.gross_area, polygon.two_planes, polygon.braced) == (approx(240_000), False, True)


def test_a_moment_about_the_other_axis_is_not_dropped(cli, tmp_path):
    (tmp_path / "t.csv").write_text(
        "shape,diameter,bar_count,bar_diameter,cover,class,fy,length,support,N_Ed,M_Ed,My (kNm)\n"
        "circle,600,12,20,40,B30,350,3000,cantilever,1000,80,60\n"
    )
    assert "load.moment_y" in cli("run", "t.csv", "--method", "general").err
    result = cli("run", "t.csv", "--method", "general", "--map", "My (kNm)=load.moment_y", "--json").results[0]
    assert result["neutral_axis_deg"] == approx(-math.degrees(math.atan2(60, 80)), abs=0.5)


def test_a_wave_meets_the_width_of_a_box_and_all_the_area_within_it():
    wave = {"shape": "wave", "height": 900, "period": 4, "depth": 3000, "drag": 1, "inertia": 2}
    box, solid = (
        cases.wave_load(
            cases.load(changed(with_section(shape, width=800, depth=600, **more), {"axial": 0, "load.lateral": wave}))
        )
        for shape, more in (("box", {"wall": 150}), ("rectangle", {}))
    )
    assert box.base_moment == approx(solid.base_moment)
    assert analytic.section_squash_load(cases.load(with_section("box", **SHAPES["box"][0]))) == approx(
        330_000 * 17 + 12 * 100 * math.pi * 350
    )
