"""The files in tests/inputs, each of which stands for a way to solve another column than the one meant."""

import pytest
from pytest import approx

import cases
from tests.helpers import INPUTS

K = "--map", "K=effective_length_factor"
OUTCOMES = [
    ("n-ed.csv", (), [1794], "overloaded", "'N_Ed (kN)' as load.axial"),
    ("m-ed.csv", (), [1794], "overloaded", "150 mm at the top"),
    ("end-moments.csv", (), [1696], "overloaded", "120 mm at the top and 80 mm at the base: single curvature"),
    ("k-factor.csv", K, [1810], "overloaded", "12000 mm long"),
    ("k-factor.csv", ("--ignore", "K"), [3037], "pass", ""),
    ("merged-loads.xlsx", (), [1794] * 3, "overloaded", ""),
    ("two-sheets.xlsx", (), [1794], "overloaded", "'Rev B' was read"),
    ("two-sheets.xlsx", ("--sheet", "rev a (old)"), [1794], "pass", ""),
    ("no-eccentricity.toml", (), [2018], "overloaded", "y = -10 mm"),
    ("strong-concrete.toml", (), [3238], "overloaded", "exponent 1.4"),
    ("weak-axis.toml", (), [3177], "overloaded", "buckles sideways, in x, at 226"),
    ("tall-pier.toml", (), [3085], "pass", "3204 kN, or 104 % of the axial capacity"),
    ("units-row.csv", (), [1794], "overloaded", ""),
    ("layers-inch.csv", (), [3518], "pass", ""),
    ("symbols.csv", (), [3701], "pass", "'b (mm)' as section.width, 'h (mm)' as section.depth"),
    ("ecc.csv", (), [1794], "overloaded", ""),
    ("total-row.xlsx", (), [1794], "overloaded", "Rows 3, 5 describe no column"),
    ("dash-cell.csv", (), [1794] * 3, "overloaded", ""),
    ("fixed-pinned.toml", (), [1589], "pass", "taken as propped"),
    ("wide-format.xlsx", (), [1794], "pass", ""),
]


@pytest.mark.parametrize(("file", "flags", "capacities", "status", "words"), OUTCOMES, ids=[row[0] for row in OUTCOMES])
def test_right_outcome(cli, file, flags, capacities, status, words):
    results = cli("compare", INPUTS / file, "--analytic", "general", "--json", *flags).results
    assert [one["analytic"]["capacity_kN"] for one in results] == approx(capacities, abs=1)
    assert [one["fem"]["capacity_kN"] for one in results] == approx(capacities, rel=0.003)
    assert {one["status"] for one in results} == {status}
    assert words in " ".join(results[0]["notes"])


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("k-factor.csv", ['--map "K=column.effective_length_factor"', '--ignore "K"']),
        ("uncomputed-zero.xlsx", ["cell K2: is a formula", "cell L3: is a formula"]),
        ("uncomputed-blank.xlsx", ["cell K2: is a formula", "cell K3: is a formula"]),
        ("fck.csv", ["characteristic strength", "without a factor", "give the class"]),
    ],
)
def test_refusal(cli, file, words):
    finished = cli("compare", INPUTS / file)
    assert finished.status == 2
    assert [expected for expected in words if expected not in finished.err] == []


def test_us_bars_and_feet_and_inches():
    assert list(cases.load(INPUTS / "us-bars.toml").section.bars.diameter) == approx([1.128 * 25.4] * 16)
    assert cases.load(INPUTS / "feet-inches.toml").length == approx(29.5 * 304.8)
    assert list(cases.load(INPUTS / "layers-inch.csv").section.bars.diameter) == approx([25.4] * 8)


@pytest.mark.parametrize("command", [("compare",), ("run", "--method", "general")])
def test_small_lateral_load_does_not_hide_the_axial_utilisation(cli, command):
    (result,) = cli(*command, INPUTS / "small-lateral.toml", "--json").results
    assert (result["utilisation"], result["axial_utilisation"]) == approx((0.32, 0.985), abs=0.001)
    assert "0.985" in cli(*command, INPUTS / "small-lateral.toml").out
