"""`piercheck lab` on pin-ended columns that were loaded to failure."""

from pathlib import Path

import pytest
from pytest import approx

import compare
from tests.helpers import RECTANGLE, ROOT, pier, solve

SLENDER = ROOT.parent / "shared" / "lab" / "slender.csv"


def test_own_eccentric_tests(cli):
    head = "source,specimen,shape,width_mm,depth_mm,layers,fc_MPa,fy_MPa,Es_MPa,length_mm,e_top_mm,e_base_mm,P_test_kN"
    row = "{},{},rectangle,400,600,4x25@245 4x25@-245,30,900,60000,12000,{},40,{},8,100,400"
    rows = [
        row.format("A", 1, 90, 4000),
        row.format("A", 2, 90, 5000),
        row.format("B", 3, "", 1),
        row.format("B", 4, 90, 4e6),
    ]
    Path("t.csv").write_text("\n".join([f"{head},hoop_diameter_mm,hoop_spacing_mm,hoop_fy_MPa", *rows]))
    document = cli("lab", "t.csv", "--materials", "matched", "--json", "--out", "out").document
    first, _, no_eccentricity, in_newtons = document["results"]
    by_hand = pier(
        section=RECTANGLE | {"net_area": True},
        concrete={"law": "parabola-rectangle", "strength": 30},
        steel={"strength": 900, "modulus": 60_000},
        column={"length": 12_000, "support": "pinned"},
        load={"eccentricity": 90, "base_eccentricity": 40},
    )
    predicted = solve(by_hand, "general").capacity_kN
    assert (first["test_kN"], first["predicted_kN"], first["slenderness"]) == approx(
        (4000, predicted, 20 * 12**0.5), rel=2e-3
    )
    assert "hoops are left out" in first["notes"][0]
    assert document["summary"]["series"]["A"]["mean"] == approx(4500 / predicted, rel=2e-3)
    assert "e_top_mm: is empty" in no_eccentricity["notes"][0]
    assert "P_test_kN: is nowhere near" in in_newtons["notes"][0]
    assert Path("out/ratio-against-slenderness.png").exists()


@pytest.mark.skipif(not SLENDER.exists(), reason="the laboratory tests are not part of the project")
def test_the_figures_of_the_validation_page():
    study = compare.lab(SLENDER, "matched")
    assert (len(study.ratios), study.mean, study.coefficient_of_variation) == approx((166, 1.009, 0.146), abs=1e-3)
