"""Both sides against answers that were computed independently, and against the papers."""

import pytest
from pytest import approx

import analytic
import cases
from tests.helpers import pier, solve
from tests.references import COLUMNS, LATERAL, MEMBERS, PUBLISHED, row_name


def test_all_rows_are_there():
    assert [len(rows) for rows in (PUBLISHED, COLUMNS, MEMBERS, LATERAL)] == [45, 30, 11, 10]


@pytest.mark.parametrize("row", PUBLISHED, ids=row_name)
def test_printed_load_at_the_printed_strain(row):
    state = analytic.state_at(cases.load(row_name(row)), row["printed"]["strain"])
    assert state.load_kN == approx(row["printed"]["capacity_kN"], rel=0.0015)


@pytest.mark.parametrize("row", PUBLISHED + COLUMNS, ids=row_name)
def test_sine_peak(row):
    assert solve(row["case"], "sine").capacity_kN == approx(row["sine_kN"], rel=0.0005)


def test_sine_peaks_in_one_call():
    rows = PUBLISHED + COLUMNS
    found = analytic.capacities_kN(cases.load(row["case"]) for row in rows)
    assert found == approx([row["sine_kN"] for row in rows], rel=0.0005)


@pytest.mark.parametrize(("method", "tolerance"), [("general", 0.002), ("fem", 0.005)])
@pytest.mark.parametrize("row", PUBLISHED + COLUMNS + MEMBERS, ids=row_name)
def test_true_shape(row, method, tolerance):
    assert solve(row["case"], method).capacity_kN == approx(row["exact_kN"], rel=tolerance)


@pytest.mark.parametrize(("method", "tolerance"), [("general", 0.003), ("fem", 0.007)])
@pytest.mark.parametrize("row", LATERAL, ids=row_name)
def test_lateral_capacity(row, method, tolerance):
    solution = solve(row["case"], method)
    if row["exact_kN"] is None:
        assert (solution.capacity, solution.limit) == (0, "axial")
        assert solution.axial_capacity / 1000 == approx(row["axial_capacity_exact_kN"], rel=0.005)
    else:
        assert solution.capacity_kN == approx(row["exact_kN"], rel=tolerance)


@pytest.mark.parametrize(
    ("bar", "strain", "printed"),
    [
        (8, 0.0018, 242.42),
        (8, 0.0032, 183.61),
        (9, 0.0016, 221.25),
        (10, 0.0016, 214.56),
        (9, 0.0032, 79.92),
        (10, 0.0032, 41.97),
    ],
)
def test_bar_stresses_that_hajiyev_et_al_quote(bar, strain, printed):
    assert analytic.state_at(cases.load("pier-b20"), strain).bar_stresses[bar - 1] == approx(printed, abs=0.1)


def test_path_stays_on_the_first_of_three_roots():
    bars = [{"count": 4, "diameter": 16, "y": y} for y in (450, -450)]
    data = pier(
        section={"shape": "rectangle", "width": 1000, "depth": 1000, "bars": bars},
        concrete={"law": "hognestad", "strength": 33},
        steel__strength=270,
        length=6500,
        eccentricity=110,
    )
    # From 200,000 strips. The other two roots at this strain are 1751 and 230 kN.
    assert analytic.state_at(cases.load(data), 0.0022).load_kN == approx(21_421.82, rel=1e-6)
    assert solve(data, "sine").capacity_kN == approx(21_442, rel=2e-4)
    assert solve(data, "general").capacity_kN == approx(21_201, rel=0.002)
    assert solve(data, "fem").capacity_kN == approx(21_201, rel=0.005)


@pytest.mark.parametrize(("length", "bar", "fc", "fy"), [(7182, 20, 17, 350), (6481, 10, 48, 600)])
def test_straight_column_of_stiffening_concrete_bows_and_straightens_again(length, bar, fc, fy):
    """Without a modulus, the trilinear law is stiffer above its knee than below it."""
    data = pier(law="trilinear", fc=fc, fy=fy, bar_diameter=bar, length=length, eccentricity=0)
    sine, general, fibre = (solve(data, method).capacity for method in ("sine", "general", "fem"))
    assert (sine, fibre) == approx((general, general), rel=0.005)


def test_sine_path_does_not_step_over_a_window_of_buckling():
    data = pier(law="trilinear", fc=48, fy=600, bar_diameter=10, eccentricity=0)
    for length in range(6900, 7700, 40):
        data["column"]["length"] = length
        assert solve(data, "sine").capacity == approx(solve(data, "general").capacity, rel=0.06)


def test_peak_just_short_of_the_ultimate_strain():
    bars = [{"count": 24, "area": 116.68, "radius": 364.2, "angle": 21.2}]
    data = pier(
        section={"shape": "ring", "diameter": 901.06, "inner_diameter": 555.73, "bars": bars},
        concrete={"law": "bilinear", "strength": 49.108, "elastic_strain": 0.001752, "ultimate_strain": 0.003077},
        fy=450.4,
        length=2276.8,
        eccentricity=452.73,
    )
    assert solve(data, "general").capacity == approx(solve(data, "fem").capacity, rel=0.002)
