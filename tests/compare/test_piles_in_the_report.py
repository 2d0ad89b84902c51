"""What the terminal, the figures and the report show of a pile in soil."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import cases
import compare
from cases.notes import warning
from cases.schema.soil import SOIL_CAVEAT
from compare import plots
from compare.core import formatter
from compare.core.verdict import NoAnswer
from compare.plots import at_load, style
from compare.reporting import sheets
from compare.reporting.inputs import assumptions, table_of_inputs
from compare.reporting.notes import warnings_of
from tests import overlaps
from tests.compare.test_checkers_report import texts_of
from tests.compare.test_output import words
from tests.helpers import RECTANGLE, changed, pier, toml_file

JETTY = cases.entry("jetty-in-soil").data


@pytest.fixture(scope="module")
def jetty():
    return compare.run(JETTY)


def drawn(ax, gid):
    return [one for one in ax.get_children() if one.get_gid() == gid]


def test_the_drawing_has_the_layers_the_scour_and_the_water(jetty):
    ax = plots.drawing(jetty.case)
    member = ax.child_axes[-1]
    levels = [drawn(member, gid)[0].get_ydata()[0] for gid in ("bed", "original bed", "water")]
    layers = [sorted(set(one.get_paths()[0].vertices[:, 1])) for one in drawn(member, "layer")]
    assert (levels, layers) == ([17.5, 19, 27], [[15, 17.5], [0, 15]])
    assert all(patch.get_y() > 29 for patch in member.patches)  # the guide at the top, and no clamp at the toe
    for phrase in ("1: soft-clay", "2: sand", "scour 1.5 m", "H = 180 kN (tip)", "in 8 m of water"):
        assert phrase in texts_of(ax)
    assert "NOT DRAWN" not in texts_of(ax)


def test_a_load_in_x_shows_which_way_it_pushes():
    def marks(force):
        load = {"shape": "tip", "force": force, "direction": "x"}
        case = cases.load(pier(support="cantilever", axial=100, load__lateral=load))
        return {line.get_marker() for line in plots.drawing(case).child_axes[-1].lines} & {".", "x"}

    assert (marks(20), marks(-20)) == ({"."}, {"x"})


def test_the_reaction_that_is_drawn_balances_the_lateral_loads(jetty):
    curves = [
        (at_load.along_the_member("", jetty.at_load).child_axes[2], jetty.case.demand / 1000),
        (plots.deflected_shape(jetty).child_axes[3], jetty.analytic.capacity_kN),
    ]
    for panel, load in curves:
        for line in panel.lines[:2]:
            assert np.trapezoid(*line.get_data()) == approx(load, rel=0.02)


def test_a_turned_pile_is_drawn_with_the_springs_of_its_other_face():
    changes = {"section": RECTANGLE | {"width": 300}, "column.support": "cantilever", "column.length": "24 m"}
    result = compare.run(changed(JETTY, changes | {"load.lateral": None, "load.axial": 200, "soil.scour": None}))
    reaction, heights = at_load.along_the_member("", result.at_load).child_axes[2].lines[0].get_data()
    assert result.at_load.turned
    assert abs(np.trapezoid(reaction, heights)) < 0.03 * np.trapezoid(np.abs(reaction), heights)


def test_a_curve_of_linear_soil_has_its_slope():
    layer = {"model": "linear", "thickness": "19 m", "modulus_gradient": 5000}
    (panel,) = plots.soil_curves(cases.load(changed(JETTY, {"soil.layers": [layer]}))).child_axes
    slopes = {line.get_label(): line.get_ydata()[-1] / line.get_xdata()[-1] for line in panel.lines[:3]}
    assert slopes == approx({f"{depth} m below the bed": 5 * depth for depth in (1, 4, 8)})
    with pytest.raises(ValueError, match="has no soil"):
        plots.soil_curves(cases.load("pier-3m"))


def test_inputs_and_assumptions_are_those_of_a_pile(jetty):
    rows = {row[0]: row[1] for row in table_of_inputs(jetty.case).rows}
    assert rows["Soil, layer 1: undrained strength"] == "15, 25 kPa"
    assert (rows["Soil: depth of scour"], rows["Lateral load 2: force"]) == ("1500 mm", "180 kN")
    said = " ".join(assumptions(sheets.of_capacity(jetty), []))
    assert "foundation" not in said
    assert "cyclic curves" in said
    assert "has moved 100 mm" in said


def test_the_caveat_leads_the_warnings_of_many():
    results = [NoAnswer("a", "unsolved", (warning("first."),)), NoAnswer("b", "unsolved", (SOIL_CAVEAT,))]
    assert "bearing capacity" in warnings_of(results)[0]


def test_the_report_gives_the_depth_of_fixity_and_nothing_overprints(cli, jetty):
    finished = cli("compare", toml_file(JETTY), "--out", "out", "--units", "us")
    page = Path("out/report.html").read_text(encoding="utf-8")
    fixity = f"Depth of fixity: {jetty.fixity_depth_mm / 304.8:.1f} ft"
    assert fixity in words(page)
    assert fixity in finished.out
    assert page.index("bearing capacity and settlement are not checked") < page.index("<img")
    assert Path("out/jetty-in-soil-p-y-curves.png").exists()
    assert overlaps.on_the_page(page) == []
    with formatter.using("us"):
        for ax in (plots.drawing(jetty.case), plots.soil_curves(jetty), plots.deflected_shape(jetty)):
            assert overlaps.in_the_figure(style.figure_of(ax)) == []
