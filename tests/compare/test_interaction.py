"""Interaction diagrams on both sides of zero, and in two planes."""

from dataclasses import replace

import numpy as np
from pytest import approx

import analytic
import cases
import compare
import fem
from analytic.section.surface import moment_contour
from compare import plots
from compare.studies.code_curves import both_moments
from compare.studies.contours import _member
from tests.analytic.test_codes import ACI
from tests.helpers import RECTANGLE, changed, pier

UNEQUAL = RECTANGLE | {"bars": [{"count": 4, "diameter": 25, "y": 245}, {"count": 2, "diameter": 16, "y": -245}]}


def test_the_diagram_has_its_negative_and_its_tension_side():
    data = pier(section=UNEQUAL, eccentricity=100)
    curves, bars = compare.interaction(data).curves, cases.load(data).section.bars
    tension = curves["section_tension"]
    assert tension[:, tension[0].argmin()] == approx([-350 * bars.area.sum(), -350 * bars.area @ bars.y])
    assert tension[:, 0] == approx(curves["section"][:, -1], rel=1e-3)
    assert tension[:, -1] == approx(curves["section_opposite"][:, -1], rel=1e-3)
    axial, moment = curves["member_opposite"][:, 45]
    assert moment < 0
    assert analytic.solve(cases.load(changed(data, {"eccentricity": moment / axial}))).capacity == approx(axial)


def test_the_contour_of_a_section_meets_its_curves_about_each_axis():
    case = cases.load(pier(section=RECTANGLE))
    bars = [{"count": 2, "diameter": 25, "y": x, "x": [-245, 245]} for x in np.unique(case.section.bars.x)]
    turned = cases.load(pier(section={"shape": "rectangle", "width": 600, "depth": 400, "bars": bars}))
    peaks = [analytic.moment_curvature(one, 1.5e6).peak_moment for one in (case, turned)]
    assert moment_contour(case, 1.5e6).max(axis=1) == approx(peaks, rel=1e-4)


def test_a_point_of_the_member_s_contour_is_a_load_that_it_just_carries():
    case = cases.load(pier(section=RECTANGLE, eccentricity_x=40))
    (about_x,), (about_y,) = point = _member(case, 1.5e6, np.array([2.2]), "general", [])
    assert about_x < 0 < about_y
    assert _member(case, 1.5e6, np.array([2.2]), "fem", []) == approx(point, rel=3e-3)
    at_the_point = replace(case, eccentricity=about_x / 1.5e6, eccentricity_x=about_y / 1.5e6)
    assert fem.solve(at_the_point).capacity == approx(1.5e6, rel=3e-3)


def test_figures_show_both_planes():
    result = compare.run(pier(section=RECTANGLE, eccentricity=100, eccentricity_x=-60))
    peak, plan = result.analytic.peak, plots.section(result).child_axes[0]
    (x0, y0), (x1, y1) = next(line for line in plan.lines if "Neutral" in line.get_label()).get_xydata()
    assert (y1 - y0) / (x1 - x0) == approx(-peak.curvature_x / peak.curvature)
    sways = [line.get_xdata()[-1] for line in plots.deflected_shape(result).child_axes[0].lines[:2]]
    assert sways == approx([peak.deflection, peak.deflection_x])


def test_the_code_s_factored_curves_meet_its_method():
    data = changed(ACI, {"eccentricity": -80, "length": 6000})
    diagram = compare.interaction(data)
    curves, solution = diagram.curves, analytic.solve(cases.load(data), "aci-magnifier")
    axial, moment = curves["code_section"]
    assert (axial[0], axial.max()) == approx((-0.9 * 420 * 8 * np.pi * 25**2 / 4, solution.values["squash_kN"] * 1000))
    assert np.interp(3e6, axial, moment) == approx(-solution.values["resistance_kNm"] * 1e6, rel=5e-3)
    assert curves["code_aci-magnifier_load"].ravel() == approx([3e6, -solution.values["design_kNm"] * 1e6])
    axial, moment = curves["code_aci-magnifier"][:, 22]
    on_it = cases.load(changed(data, {"eccentricity": moment / axial}))
    assert moment < 0
    assert analytic.solve(on_it, "aci-magnifier").capacity == approx(axial)
    assert "Member, moment magnifier" in [line.get_label() for line in plots.interaction(diagram).lines]
    assert {"code_section", "code_aci-magnifier"} <= {row["curve"] for row in diagram.to_dict()["interaction"]}


def test_the_code_s_contour_passes_through_the_resistance_of_the_worst_pair():
    case = cases.load(changed(ACI, {"eccentricity_x": -50, "braced": None}))
    contours, values = both_moments(case, case, 3e6), analytic.solve(case, "aci-magnifier").values
    in_y, in_x = contours["code_section"][:, :72:-1] / 1e6
    assert np.interp(values["resistance_y_kNm"], -in_x, in_y) == approx(values["resistance_kNm"], rel=5e-3)
    assert contours["code_aci-magnifier_load"].ravel() / 1e6 == approx([values["design_kNm"], -values["design_y_kNm"]])


def test_a_pull_is_drawn_with_the_moments_at_its_ends():
    diagram = compare.interaction(pier(section=RECTANGLE, eccentricity=None, axial=-300, moment=80, base_moment=-20))
    assert diagram.curves["load"].tolist() == [[-3e5, -3e5], [-2e7, 8e7]]
