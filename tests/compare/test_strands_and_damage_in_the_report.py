"""What the terminal, the figures and the report show of strands and damage, and their state under the load."""

from pathlib import Path

import pytest
from pytest import approx

import cases
import compare
from compare import plots
from compare.plots import style
from compare.reporting import sheets
from compare.reporting.inputs import assumptions, table_of_inputs
from tests import overlaps
from tests.compare.test_checkers_report import texts_of
from tests.compare.test_output import words
from tests.helpers import RECTANGLE, changed, pier, toml_file

SPUN, CORRODED = (cases.entry(name).data for name in ("spun-pile", "corroded-pier"))


def cells(result, title):
    (table,) = (one for one in sheets.of_capacity(result).summary if one.title == title)
    return {row[0]: row[1:] for row in table.rows}


def test_the_drawing_has_the_strands_the_lost_concrete_and_the_zones():
    zones = [{"from": "2 m", "to": "5 m", "strand_loss": 0.3, "concrete_loss": 20, "face": "+y"}]
    ax = plots.drawing(cases.load(SPUN | {"damage": zones}))
    plan, member = ax.child_axes
    strands = [patch for patch in plan.patches if patch.get_gid() == "strand"]
    corroded = [patch.xy[1] for patch in strands if patch.get_facecolor() != (1, 1, 1, 1)]
    (lost,), (zone,) = (
        [p for p in one.patches if p.get_gid() == gid] for one, gid in ((plan, "lost"), (member, "damage"))
    )
    assert (len(strands), len(corroded), min(corroded) > 0) == (24, 11, True)
    assert (lost.get_xy()[:, 1].max(), zone.get_xy(), zone.get_height()) == (approx(300), (0, 2), 3)
    for phrase in ("24 strands of 64 mm²", "Prestress 810 MPa", "30 % of the strands", "Damage 1: 2 to 5 m"):
        assert phrase in texts_of(ax)
    assert "NOT DRAWN" not in texts_of(ax)
    assert overlaps.in_the_figure(style.figure_of(ax)) == []


def test_the_prestress_of_a_linear_section_has_its_closed_forms():
    section = {"shape": "rectangle", "width": 400, "depth": 600, "strands": [{"count": 4, "area": 100, "y": -50}]}
    law = {"law": "table", "strains": [0, 0.002], "stresses": [0, 60]}
    member = {"column": {"length": 10_000, "support": "pinned"}, "load": {"eccentricity": 100}}
    result = compare.run(SPUN | member | {"section": section, "concrete": law})
    force, inertia, found = 400 * 810, 400 * 600**3 / 12, cells(result, "Prestress")
    expected = {
        "Force in the strands, kN": force / 1000,
        "Largest stress in the concrete, MPa": force / 240_000 + force * 50 * 300 / inertia,
        "Camber at mid-height, mm": -force * 50 / (30_000 * inertia) * 10_000**2 / 8,
        "Decompression moment without N, kNm": force * (100 - 50) / 1e6,
    }
    for label, value in expected.items():
        assert [float(cell) for cell in found[label]] == approx([value] * 2, rel=0.01, abs=0.05), label
    line = plots.strand_stresses(result).lines[0]
    assert line.get_ydata()[0] == approx(-810, rel=1e-3)
    with pytest.raises(ValueError, match="has no bars"):
        plots.bar_stresses(result)


def test_the_sound_member_is_the_case_without_its_damage():
    sound = compare.run(changed(CORRODED, {"damage": None})).analytic.capacity_kN
    result = compare.run(CORRODED)
    damaged = result.analytic.capacity_kN
    change = f"{100 * (damaged / sound - 1):+.1f} %"
    assert cells(result, "Sound and damaged")["As stated, H"] == [f"{sound:.1f} kN", f"{damaged:.1f} kN", change]


def test_inputs_and_assumptions_are_those_of_strands_and_damage():
    case = cases.load(SPUN | {"damage": [{"strand_loss": 0.1}]})
    rows = {row[0]: row[1] for row in table_of_inputs(case).rows}
    assert (rows["Strands 1: area of one"], rows["Prestress: stress after all losses"]) == ("64 mm²", "810 MPa")
    assert rows["Damage 1: share of the strands lost"] == "0.1"
    said = " ".join(assumptions(sheets.Sheet("", case, [], (), []), []))
    assert ("bilinear law with no factor" in said, "service life" in said) == (True, True)
    assert ("of the steel is taken" in said, "Bars are" in said) == (False, False)


def test_the_most_used_section_is_the_corroded_one_though_the_sound_one_is_more_strained():
    zones = [{"from": "5 m", "to": "6 m", "strand_loss": 0.6}]
    load = {"axial": 50, "lateral": {"shape": "tip", "force": 6}}
    result = compare.run(SPUN | {"column": {"length": 20_000, "support": "cantilever"}, "load": load, "damage": zones})
    for state in result.at_load.states:
        assert (state.largest.height, state.most_used.height) == (0, approx(5000))
        assert state.most_used.share > 1.3 * state.largest.share


def test_spalling_on_one_face_bends_a_clamped_member_to_the_first_order():
    zones = [{"from": "1 m", "to": "2 m", "concrete_loss": 30, "face": "+y"}]
    data = pier(section=RECTANGLE, support="fixed", eccentricity=0, axial=1000) | {"damage": zones}
    general, fem = compare.run(data).at_load.states
    assert general.first_order == approx(fem.first_order, rel=0.01)
    assert general.first_order == approx(general.largest.moment, rel=0.25)
    assert general.first_order > 3e6


def test_the_report_of_a_damaged_pile_has_its_tables_and_figures(cli):
    data = SPUN | {"damage": [{"to": "2 m", "strand_loss": 0.2}], "load": {"axial": 1200}}
    finished = cli("compare", toml_file(data), "--out", "out", "--units", "us")
    page = Path("out/report.html").read_text(encoding="utf-8")
    for said in (finished.out, words(page)):
        assert all(part in said for part in ("Sound and damaged", "Decompression moment under N, kip·ft", "Camber"))
    assert [Path(f"out/spun-pile-{steel}-stresses.png").exists() for steel in ("strand", "bar")] == [True, False]
