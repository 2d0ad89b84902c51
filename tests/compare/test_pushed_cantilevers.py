"""`piercheck lab` on cantilevers that were pushed sideways, and on sections that are not symmetric."""

from pathlib import Path

import pytest
from pytest import approx

import compare
from tests.helpers import ROOT, pier, solve

SWAY = ROOT.parent / "shared" / "lab" / "sway_cantilevers.csv"
HEAD = "shape,width_mm,depth_mm,layers,fc_MPa,fy_MPa,length_mm,axial_kN"
ROW = "rectangle,300,300,2x12@{0} 4x20@{1},30,400,2400,300"


def by_hand(side):
    bars = [{"count": 2, "diameter": 12, "y": 110 * side}, {"count": 4, "diameter": 20, "y": -110 * side}]
    data = pier(
        section={"shape": "rectangle", "width": 300, "depth": 300, "net_area": True, "bars": bars},
        concrete={"law": "parabola-rectangle", "strength": 30},
        steel={"strength": 400},
        length=2400,
        load={"eccentricity": 0, "axial": 300, "lateral": {"shape": "tip"}},
    )
    return solve(data, "general").capacity_kN


def test_the_peak_lateral_force_is_that_of_the_stronger_way(cli):
    rows = [f"{ROW.format(110, -110)},60,20", f"{ROW.format(-110, 110)},60,", f"{ROW.format(110, -110)},60000,"]
    Path("t.csv").write_text("\n".join([f"{HEAD},H_test_kN,H_test_other_way_kN", *rows]))
    first, turned, in_newtons = cli("lab", "t.csv", "--materials", "matched", "-j", 1, "--json").results
    assert (first["predicted_kN"], turned["predicted_kN"]) == approx([by_hand(1)] * 2, rel=3e-3)
    assert (first["compressed_face"], turned["compressed_face"]) == ("+y", "-y")
    assert first["ratio_both_ways"] == approx(80 / (by_hand(1) + by_hand(-1)), rel=3e-3)
    assert "H_test_kN: is nowhere near" in in_newtons["notes"][0]


def test_a_test_of_a_moment_says_which_way_it_was_bent(tmp_path):
    rows = [f"{HEAD},M_test_kNm", f"{ROW.format(110, -110)},150", f"{ROW.format(-110, 110)},150"]
    (tmp_path / "t.csv").write_text("\n".join(rows))
    frame = compare.lab(tmp_path / "t.csv", "matched", jobs=1).to_frame()
    assert list(frame["compressed_face"]) == ["+y", "-y"]  # the heavier bars are in tension
    assert "with its -y face compressed" in frame["notes"][1]


@pytest.mark.slow
@pytest.mark.skipif(not SWAY.exists(), reason="the laboratory tests are not part of the project")
def test_the_figures_of_the_validation_page():
    study = compare.lab(SWAY)
    assert (len(study.ratios), study.mean, study.coefficient_of_variation) == approx((29, 1.035, 0.086), abs=0.005)
