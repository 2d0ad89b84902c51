"""The resistance of a section along a ray."""

import numpy as np
import pytest
from pytest import approx

import cases
from analytic.codes.resistance import design_surface
from analytic.section.curves import moment_curvature, section_squash_load
from tests.helpers import RING
from tests.references import SKEW_CODES, row_name

LOPSIDED = SKEW_CODES["tension"][2]["case"]["section"]
ELL = {
    "shape": "polygon",
    "points": [[0, 0], [600, 0], [600, 250], [250, 250], [250, 700], [0, 700]],
    "bars": [{"around": "outer", "cover": 40, "count": 10, "diameter": 20}],
}


def column(section, code=None, **concrete):
    data = {"section": section, "concrete": concrete or {"strength": 30}, "steel": {"strength": 420}}
    return cases.load(data | {"column": {"length": 3000, "support": "pinned"}, "design": code and {"code": code}})


def surface_of(case):
    return design_surface(case.section, case.concrete, case.steel, case.design)


@pytest.mark.parametrize("row", SKEW_CODES["tension"], ids=row_name)
def test_tension_meets_the_reference(row):
    load, case = row["case"]["load"], cases.load(row["case"] | {"load": {}})
    moments = [[load[key], load.get(f"base_{key}", load[key])] for key in ("moment", "moment_y")]
    loads = np.array([[load["axial"] / 1000] * 2, *moments]) * 1e6
    assert 1 / surface_of(case).factors(loads).min() == approx(row["result"]["utilisation"], rel=1e-4)


@pytest.mark.parametrize(("code", "concrete", "bars", "phi"), [
    ("ec2", 20, 420 / 1.15, 1 / 1.15), ("sp63", 30, 400, 1), ("aci318", 0.52 * 25.5, 0.52 * (420 - 25.5), 0.9),
])  # fmt: skip
def test_the_two_ends_of_the_surface_are_the_closed_forms(code, concrete, bars, phi):
    case = column(RING, code)
    area, steel = case.section.gross_area, case.section.steel_area
    found = surface_of(case).factors(np.array([[1.0, -1.0, 0.0], [0, 0, 0], [0, 0, 0]]))
    assert found == approx([concrete * area + bars * steel, phi * 420 * steel, np.inf], rel=1e-6)


@pytest.mark.parametrize("code", ["ec2", "aci318", "sp63"])
@pytest.mark.parametrize("section", [LOPSIDED, ELL, RING], ids=["lopsided", "ell", "ring"])
def test_every_limit_state_is_found_again_along_its_ray(section, code):
    surface, rng = surface_of(column(section, code)), np.random.default_rng(23)
    turn = np.append(rng.random(150), rng.integers(0, 4, 50) / 4 + rng.normal(0, 0.002, 50))
    points = surface.states.forces(surface.states.axis(turn, rng.random(200)))
    points = points[:, points[0] < surface.states.greatest_load]
    # ACI's surface has a step wherever a bar enters the stress block.
    assert surface.factors(points) == approx(1, rel=4e-3 if code == "aci318" else 5e-4)
    assert ((surface.lower_bounds(points) > 0.93) & (surface.lower_bounds(points) < 1)).all()


def test_a_held_load_stays_while_the_other_grows():
    case = column(LOPSIDED, law="parabola-rectangle", strength=20)
    held = np.array([[2e6, 2e6, 9e6], [0, 0, 0], [0, 0, 0]])
    found = surface_of(case).factors(np.array([[0.0, 0, 0], [1, -1, 1], [0, 0, 0]]), held)
    expected = [np.abs(moment_curvature(case, 2e6, side).moment).max() for side in (1, -1)]
    assert found == approx([*expected, 0], rel=2e-4)


def test_a_load_held_just_inside_the_surface_has_a_little_room():
    surface = surface_of(column(RING, "ec2"))
    point = surface.states.forces(surface.states.axis(np.array([0.031]), np.array([0.51])))
    along = np.array([[0.0], [-point[2, 0]], [point[1, 0]]])
    factor = surface.factors(along, 0.9998 * point)
    assert factor > 0
    assert surface.factors(0.9998 * point + factor * along) == approx(1, rel=1e-5)


def test_a_law_that_falls_gives_its_most_before_the_ultimate_strain():
    case = column(RING, law="hognestad", strength=40)
    surface, axial = surface_of(case), 0.7 * section_squash_load(case)
    moment = moment_curvature(case, axial).moment
    assert moment[-1] < 0.98 * moment.max()
    assert surface.factors(np.array([[axial / 0.7, axial], [0, moment.max()], [0, 0]])) == approx(1, rel=5e-4)
