"""The report and the terminal as a checker reads them. A load that fails is never drawn as passing."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from matplotlib.path import Path as Outline
from pytest import approx

import cases
import compare
from cases.notes import remark, warning
from compare import plots
from compare.core import formatter
from compare.core.verdict import NoAnswer
from compare.plots import at_load, style
from compare.reporting.artefacts import Output
from compare.reporting.notes import OTHER, URGENT, told_once
from compare.studies.load_diagram import load_diagram
from tests import overlaps
from tests.compare.test_output import words
from tests.helpers import INPUTS, RECTANGLE, changed, pier, toml_file

WALL = {
    "shape": "obround",
    "width": 1800,
    "depth": 700,
    "bars": [{"around": "outer", "count": 24, "diameter": 25, "cover": 60}],
}


@pytest.fixture
def overprinted(monkeypatch):
    """What overlaps in each figure that is written."""
    found, write = {}, Output.figure

    def figure(output, name, ax):
        found[name] = overlaps.in_the_figure(style.figure_of(ax))
        return write(output, name, ax)

    monkeypatch.setattr(Output, "figure", figure)
    return found


def marks(ax, shape):
    return [tuple(line.get_xydata()[0]) for line in ax.lines if line.get_marker() == shape and line.get_zorder() == 5]


def texts_of(ax):
    return " ".join(text.get_text() for panel in ax.child_axes for text in panel.texts).replace("\n", " ")


def test_the_report_of_combinations_is_in_a_checker_s_order_and_nothing_overprints(cli, overprinted):
    data = pier(name='P4 "</style>', section=WALL, length=9000, base_stiffness=900_000, eccentricity=None)
    Path("loads.csv").write_text(
        "Combination,N_Ed,M_Ed,moment_y\nCrowd,3200,450,\nWind,2900,520,900\nLift,-400,123.45,\n"
    )
    cli("compare", toml_file(data), "--loads", "loads.csv", "--out", "out", "-j", 1)
    page = Path("out/report.html").read_text(encoding="utf-8")
    said = words(page.partition("<body>")[2])
    parts = [
        "carry its load? Yes",
        "axial load N",
        "Wind 2900 520 900",
        "Lift -400 123.45",
        "Checks under Wind",
        "M_Ed",
        "M_Rd",
    ]
    assert [said.index(part) for part in parts] == sorted(said.index(part) for part in parts)
    assert page.count("</style>") == 1
    assert {"Wind-axial-and-moment", "Wind-both-moments", "Wind-at-load"} <= overprinted.keys()
    assert not any(overprinted.values()), overprinted
    assert overlaps.on_the_page(page) == []
    assert overlaps.on_the_page(page.replace("</style>", "td, th { padding: 0 !important }</style>"))
    if shutil.which("pdftotext"):
        overlaps.browser("out/report.html", "--no-pdf-header-footer", "--print-to-pdf=report.pdf")
        pages = subprocess.run(["pdftotext", "report.pdf", "-"], capture_output=True, text=True).stdout.split("\f")[:-1]
        assert len(pages) > 2
        assert all('P4 "</style>' in text for text in pages)


def test_the_probe_of_figures_finds_an_overlap():
    ax = style.axes(None)
    for x in (0.5, 0.52):
        ax.text(x, 0.5, "label")
    assert overlaps.in_the_figure(ax.figure) == ["label | label"]


@pytest.mark.parametrize("name", ["tilt", "least-eccentricity", "sp63-sustained", "fixed-moment"])
def test_whichever_check_fails_the_load_is_drawn_outside_the_curve(name):
    failing = compare.run(INPUTS / "checks" / f"{name}.toml")
    share = 0.9 / failing.utilisation
    data = cases.to_dict(failing.case, as_entered=True)
    less = {f"load.{key}": share * value for key, value in data["load"].items() if "eccentricity" not in key}
    passing = compare.run(changed(data, less))
    ax = at_load.loads_on_the_curve(load_diagram(name, [failing, passing]))
    curve = ax.lines[0].get_xydata()
    inside = Outline([(-1, curve[0, 1]), *curve, (-1, curve[-1, 1])]).contains_point
    assert ([inside(place) for place in marks(ax, "X")], [inside(place) for place in marks(ax, "o")]) == (
        [False],
        [True],
    )
    levels = {line.get_label().partition(":")[0]: line.get_ydata()[0] for line in plots.load_deflection(failing).lines}
    assert levels["Check that governs"] == approx(failing.capacity_to_use_kN)


def test_interaction_draws_a_lateral_load_with_its_moment(cli, overprinted):
    finished = cli("interaction", INPUTS / "berth.toml", "--out", "out", "--json")
    (result,) = finished.results
    load, member = (
        np.array([(one["axial_kN"], one["moment_kNm"]) for one in result["interaction"] if one["curve"] == name]).T
        for name in ("load", "member")
    )
    assert load.ravel() == approx([2200, 220 * 7 + 2200 * 7 / 300])
    assert np.interp(2200, *member) == approx(220 / result["utilisation"] * 7 + 2200 * 7 / 300, rel=0.01)
    assert (finished.status, result["carries"]) == (1, False)
    assert "Does it carry its load? No." in words(Path("out/report.html").read_text(encoding="utf-8"))
    assert not any(overprinted.values()), overprinted


def test_interaction_shows_the_limit_of_a_check_that_its_curve_does_not():
    diagram = compare.interaction(INPUTS / "checks" / "tilt.toml")
    ax = plots.interaction(diagram)
    limit = next(line for line in ax.lines if line.get_label().startswith("Capacity to use")).get_ydata()[0]
    assert (diagram.status, limit) == ("overloaded", approx(1298, rel=0.01))
    assert limit < marks(ax, "X")[0][1] < diagram.curves["capacity"][0, 0] / 1000


def test_the_contour_is_of_the_end_moments_that_the_imperfection_gives():
    from compare.studies.contours import _member
    from compare.studies.other_loads import first_order_arm
    from compare.studies.stated_load import weakest_side

    case = weakest_side(cases.load(INPUTS / "contour.toml"))
    load = 1.4e6 * np.array([first_order_arm(case, plane) for plane in (0, 1)])
    limit = _member(case, 1.4e6, np.array([np.arctan2(load[1], load[0])]), "general", [])
    assert 0 < np.hypot(*limit)[0] < np.hypot(*load)


def test_the_drawing_has_its_axes_its_springs_and_each_load():
    laterals = [{"shape": "uniform", "force": 40}, {"shape": "uniform", "force": -25, "direction": "x"}]
    ends = {"support": "fixed", "base_stiffness": 9000, "top_stiffness": 12730, "eccentricity": None, "moment": 30}
    ax = plots.drawing(cases.load(pier(section=RECTANGLE, axial=1200, load__lateral=laterals, **ends)))
    plan, member = ax.child_axes
    for phrase in ("N = 1200 kN", "Mx = 30 kNm", "top = 12730 kNm/rad", "H = 40 kN in y", "H = -25 kN in x"):
        assert phrase in texts_of(ax)
    assert [line.get_ydata()[0] for line in member.lines if line.get_gid() == "spring"] == [0, 3]
    assert [line.get_xydata().tolist() for line in plan.lines if line.get_gid() == "load"] == [[[0, 25]]]
    assert overlaps.in_the_figure(ax.figure) == []


def test_us_inputs_come_back_as_typed(cli):
    section = {"shape": "circle", "diameter": "24 in", "bars": [{"count": 8, "diameter": "#9", "cover": "2 in"}]}
    data = pier(section=section, concrete={"strength": "5 ksi"}, fy="60 ksi", length="12 ft", axial="512.25 kip")
    data["design"] = {"code": "aci318"}
    finished = cli(
        "run",
        toml_file(data),
        "--method",
        "aci-magnifier",
        "--units",
        "us",
        "--out",
        "o",
    )
    page = words(Path("o/report.html").read_text(encoding="utf-8"))
    assert "f'c = 5 ksi, fy = 60 ksi" in words(finished.out)
    for typed in ("Axial load N 512.25 kip", "diameter #9", "Length 12 ft", "strength 5 ksi", "&#34;#9&#34;"):
        assert typed in page
    with formatter.using("us"):
        assert "8 #9" in texts_of(plots.drawing(cases.load(data)))
        assert formatter.text("34.47 MPa, but 34.5 MPa") == "5 ksi, but 5.004 ksi"


def test_twenty_combinations_fit_on_one_screen_and_verbose_tells_all(cli):
    rows = "".join(f"A long combination {n},{500 + 90 * n},{0.5 + 3 * n}\n" for n in range(20))
    Path("loads.csv").write_text("Combination,N_Ed,M_Ed\n" + rows)
    data = pier(eccentricity=None, concrete={"class": "C30/37"}, support="pinned", length=6000)
    command = "run", toml_file(data), "--loads", "loads.csv", "--method", "general", "-j", 1
    lines = cli(*command).out.splitlines()
    assert len(lines) <= 50
    first = next(place for place, line in enumerate(lines) if line.startswith("A long"))
    assert all(line.startswith("A long") for line in lines[first : first + 20])
    assert (words(" ".join(lines)).count("With the moments"), "and the like in 19 more" in words(" ".join(lines))) == (
        1,
        True,
    )
    assert words(cli(*command, "--verbose").out).count("With the moments") == 20


def test_a_warning_never_hides_behind_a_different_one():
    texts = "it buckles at 10 kN.", "it buckles at 12.5 kN.", "it falls at 10 kN."
    results = [
        NoAnswer(f"C{n}", "solved", (warning(text, "column"), remark(f"At {n} mm.", "a")))
        for n, text in enumerate(texts)
    ]
    assert [one.sentence(3) for one in told_once(results, (*URGENT, *OTHER))] == [
        "Warning: it buckles at 10 kN. (C0, and the like in 1 more)",
        "Warning: it falls at 10 kN. (C2)",
        "At 0 mm. (C0, and the like in 2 more)",
    ]


def test_help_sets_the_everyday_flags_apart(cli):
    everyday = re.search(r"Everyday options:(.*?)\n\n", cli("compare", "--help").out, re.S)[1]
    assert set(re.findall(r"^  (--[\w-]+)", everyday, re.M)) == {
        "--against",
        "--out",
        "--units",
        "--json",
        "--verbose",
        "--loads",
        "--member",
    }


def test_page_one_tells_what_is_not_checked_and_how_the_forces_were_read(cli):
    data = pier(
        support="guided", tilt=0.003, eccentricity=None, load__lateral={"shape": "tip", "force": 5}, length=5000
    )
    cli(
        "run",
        toml_file(data),
        "--loads",
        INPUTS / "forces" / "etabs-a.csv",
        "--method",
        "general",
        "--out",
        "o",
        "-j",
        1,
    )
    first = words(Path("o/report.html").read_text(encoding="utf-8").partition("Under the stated load")[0])
    for part in (
        "load? Not checked.",
        "only the end sections took it",
        "&#39;M3&#39; bends the column along its depth",
    ):
        assert part in first


def test_a_schedule_in_two_planes_fits_the_page(cli):
    head = "Mark,Size,Main bars,Cover,Concrete,Steel,Height (m),support\n"
    rows = "".join(f"{name},400x400,8H20,35,C30/37,B500B,4.2,pinned\n" for name in ("C1", "C2"))
    Path("columns.csv").write_text(head + rows)
    loads = "".join(f"{name},ULS1,2150,60,-30,20,-10\n" for name in ("C1", "C2"))
    Path("loads.csv").write_text("member,Combination,axial,moment,base_moment,moment_y,load.base_moment_y\n" + loads)
    cli("compare", "columns.csv", "--loads", "loads.csv", "--out", "out", "-j", "1")
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert overlaps.on_the_page(page) == []
