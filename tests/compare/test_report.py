"""Figures and the report, which is opened in a real browser."""

import csv
import json
import re
from dataclasses import replace
from itertools import cycle
from pathlib import Path

import pytest
from matplotlib.figure import Figure
from pytest import approx

import cases
import compare
from compare import plots
from compare.plots.style import render
from tests.helpers import SECTIONS, pier, toml_file
from tests.overlaps import browser

HOSTILE = '=1+1 ../../<img src=x onerror="document.title=1"><script>document.body.remove()</script> $\\frac{$'
OF_ONE_CASE = ["load_deflection", "bar_stresses", "neutral_axis", "forces", "moments", "section", "deflected_shape"]


@pytest.mark.parametrize(
    ("name", "shape"), [*zip(OF_ONE_CASE, cycle(SECTIONS)), ("section", "circle"), ("section", "ring")]
)
def test_figure_fits_its_page(shape, name):
    ax = getattr(plots, name)(compare.run(pier(section=SECTIONS[shape], eccentricity=120)))
    render(ax, dpi=50)
    drawn, page = ax.figure.get_tightbbox(), ax.figure.bbox_inches.padded(0.02)
    assert page.contains(*drawn.p0)
    assert page.contains(*drawn.p1)


def test_figure_draws_both_sides_on_the_given_axes():
    comparison, ax = compare.run("pier-3m"), Figure().add_subplot()
    assert plots.load_deflection(comparison, ax) is ax
    peaks = [max(line.get_ydata()) for line in ax.lines]
    assert peaks == approx([comparison.analytic.capacity_kN, comparison.fem.capacity_kN, 5632.5, 5110.4])
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Deflection (mm)", "Axial load (kN)")


def test_report_in_a_browser_keeps_a_name_as_text(cli, tmp_path):
    assert (
        cli(
            "compare",
            toml_file(pier(name=HOSTILE) | {"project": {"title": HOSTILE, "author": HOSTILE}}),
            "--out",
            "deep/out",
            "--format",
            "svg",
            "--explain",
        ).status
        == 0
    )
    written = {path.parent.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*") if path.is_file()}
    assert written == {".", "deep/out"}
    assert len(list(Path("deep/out").glob("*.svg"))) == 6
    with open("deep/out/results.csv", newline="") as file:
        assert next(csv.DictReader(file))["name"] == "'" + HOSTILE
    assert json.loads(Path("deep/out/results.json").read_text())["results"][0]["name"] == HOSTILE

    page = browser("deep/out/report.html", "--dump-dom")
    assert "<script" not in page
    assert re.search("Author</small>[^<]*&lt;script&gt;document.body.remove", page)
    assert all(source.startswith("data:") for source in re.findall(r'<\w[^<>]* (?:src|href)="([^"]*)', page))
    parts = [
        "carry its load?",
        "Capacity to use",
        "methods agree?",
        "Loads as entered",
        ">Checks<",
        "Drawing",
        ">Derived values",
        ">Assumptions<",
    ]
    places = [page.index(part) for part in (*parts, ">Inputs<", ">Results<", "One change", "PDelta", ">Figures<")]
    assert places == sorted(places)
    assert re.search(r"Steel: modulus of elasticity</td>.*?200000 MPa.*?steel\.modulus.*?default", page)

    browser("deep/out/report.html", "--print-to-pdf=report.pdf")
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", Path("report.pdf").read_bytes())
    assert [tuple(map(float, size)) for size in set(sizes)] == [approx((595, 842), abs=1)]


def test_report_of_hundreds_leads_with_the_worst_and_stays_small(tmp_path):
    good, bad = compare.run("pier-3m"), compare.run(pier(name="the-worst", length=9000), tolerance=0.1)
    compare.write_report([*(replace(good, name=f"P{number}") for number in range(300)), bad], tmp_path)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.index("1 outside the tolerance") < page.index("the-worst") < page.index(">P0<")
    assert len(page) < 2e6


@pytest.mark.parametrize("case", ["jetty-storm", "stepped-wind"])
def test_report_of_lateral_and_stepped_cases(cli, case):
    cli("compare", case, "--out", "out")
    assert "The axial load is held" in Path("out/report.html").read_text(encoding="utf-8")
    assert list(Path("out").glob("*-lateral-capacity.png"))


def test_interaction_diagram(cli):
    (result,) = cli("interaction", toml_file(pier(axial=2000)), "--out", "out", "--format", "pdf", "--json").results
    curves = {}
    for point in result["interaction"]:
        curves.setdefault(point["curve"], []).append((point["axial_kN"], point["moment_kNm"]))
    assert max(curves["section"])[0] == approx(17 * 282.743 + 350 * 3.76991, rel=1e-5)
    assert curves["load"] == [(2000, 20)]
    assert max(moment for _, moment in curves["member"]) < 0.9 * max(moment for _, moment in curves["section"])
    assert result["peak_moment_kNm"]["fem"] == approx(result["peak_moment_kNm"]["analytic"], rel=0.002)
    assert Path("out/pier-interaction.pdf").read_bytes().startswith(b"%PDF")
    assert Path("out/pier-moment-curvature.csv").exists()
    refused = cli("interaction", "pier-3m", "--axial", "7000")
    assert refused.status == 2
    assert "6126" in refused.err


def test_notebook_tables_escape_names():
    comparison = compare.run(pier(name="<b>"))
    for shown in (comparison, comparison.case, comparison.fem):
        assert "<table" in shown._repr_html_()
        assert "<b>" not in shown._repr_html_()
    assert "section.diameter" in cases.load("pier-3m")._repr_html_()
