"""The model in bricks. Only the coarse mesh runs by default; `make test-slow` runs the others."""

import math
from pathlib import Path

import meshio
import numpy as np
import pytest
from pytest import approx

import cases
import fem
from fem import pool
from fem.solid.mesh import mesh_section
from fem.solid.solver import require_fit
from tests.helpers import RECTANGLE, RING, SECTIONS, pier, toml_file
from tests.references import PUBLISHED

COLUMNS = {
    "bilinear": pier(),
    "hognestad": pier(law="hognestad"),
    "5 m": pier(length=5000),
    "e = 300 mm": pier(eccentricity=300),
    "ring": pier(section=RING, length=4000, eccentricity=40),
    "rectangle": pier(section=RECTANGLE, support="pinned", length=7000, eccentricity=-50, net_area=True),
}


def solid(data, mesh="coarse", **options):
    return fem.solve_solid(cases.load(data), mesh=mesh, **options)


def over_fibre(data, mesh):
    return 100 * (solid(data, mesh).capacity / fem.solve(cases.load(data)).capacity - 1)


@pytest.mark.parametrize("shape", SECTIONS)
def test_mesh_has_the_true_area_and_keeps_the_bars_in_place(shape):
    section = cases.load(pier(section=SECTIONS[shape])).section
    mesh = mesh_section(section, 10, 2)
    assert 2 * mesh.quad_areas.sum() == approx(section.gross_area)
    assert mesh.shares @ mesh.nodes[:, 1] == approx(section.bars.y, abs=0.5)


def test_every_published_pier_is_symmetric():
    for row in PUBLISHED:
        assert require_fit(cases.load(row["case"])) is None


@pytest.mark.parametrize("name", ["hognestad", "ring", "rectangle"])
def test_coarse_mesh_is_near_the_fibre_model(name):
    assert abs(over_fibre(COLUMNS[name], "coarse")) < 3


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "mesh", "limit"),
    [(name, mesh, limit) for name in list(COLUMNS)[:2] for mesh, limit in (("standard", 1.5), ("fine", 1))]
    + [(name, "standard", 3) for name in list(COLUMNS)[2:]],
)
def test_finer_meshes(name, mesh, limit):
    found = over_fibre(COLUMNS[name], mesh)
    print(f"{name}, {mesh}: {found:+.2f} %")
    assert abs(found) < limit


def test_secant_formula_at_half_the_buckling_load():
    stiffness = 17 / 0.0015 * math.pi * 300**4 / 4 + 200_000 * 1200 * math.pi * 270**2 / 2
    path = solid(pier(length=9000)).path
    rising = slice(path.load.argmax())
    sway = np.interp(math.pi**2 * stiffness / 18_000**2 / 2, path.load[rising], path.deflection[rising])
    assert sway == approx(10 * (1 / math.cos(math.pi / 2 * math.sqrt(0.5)) - 1), rel=0.02)


def test_same_answer_after_another_model_in_the_same_worker():
    pool.shut_down()
    fresh = solid(pier())
    worker = pool.process_ids()
    other = solid(pier(fc=40, length=2000), materials="realistic", bond_slip=True)
    assert solid(pier()).capacity == approx(fresh.capacity, rel=1e-9)
    assert pool.process_ids() == worker
    assert other.capacity > 1.8 * fresh.capacity


def test_compare_writes_the_figures_and_a_vtk_file(cli):
    (result,) = cli("compare", "pier-3m", "--solid", "--mesh", "coarse", "--out", "out", "--json").results
    assert abs(result["solid_deviation_percent"]) < 1.5
    assert result["solid"]["critical_height_mm"] < 400
    assert "The solid model failed" in " ".join(result["notes"])
    assert Path("out/pier-3m-solid-state.png").exists()
    grid = meshio.read("out/pier-3m-solid.vtk")
    assert len(grid.cells_dict["hexahedron"]) == result["solid"]["settings"]["bricks"]
    assert grid.cell_data["axial_strain"][0].max() == approx(result["solid"]["strain"], rel=0.1)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"support": "propped"}, "propped members"),
        ({"top_diameter": 500}, "tapered"),
        ({"axial": 100, "load__lateral__shape": "tip"}, "lateral"),
        ({"section__bars__angle": 10}, "symmetric"),
        ({"eccentricity": 0}, "eccentricity"),
    ],
)
def test_other_members_are_refused_with_the_reason(cli, changes, words):
    finished = cli("run", toml_file(pier(**changes)), "--method", "solid")
    assert finished.status == 2
    assert words in finished.err
