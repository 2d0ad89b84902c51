"""What an engineer reads: the two answers, the terminal, the report of each command, the workbook, and US units."""

import csv
import re
import shlex
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from pytest import approx

import analytic
import cases
import compare
from compare import plots
from compare.cli import app
from compare.core import formatter
from compare.reporting import answers
from compare.studies.derived import derived_values
from tests.analytic.test_codes import COLUMN
from tests.helpers import INPUTS, RECTANGLE, changed, pier, toml_file

HEAD = "name,shape,diameter,bar_count,bar_diameter,cover,class,fy,length,support,axial,Grid\n"
ROWS = {"light": 1000, "=cmd|x": 9000, "bad": "x", "heavy": 5000, "worst": 20_000}
TABLE = HEAD + "".join(
    f"{name},circle,600,12,20,20,B30,350,3000,cantilever,{load},=A{load}<b>\n" for name, load in ROWS.items()
)


def words(text):
    return " ".join(re.sub(r"<[^>]*>", " ", text).split())


@pytest.mark.parametrize(("changes", "tolerance", "expected"), [
    ({}, 10, ["Yes", "Not checked"]),
    ({"axial": 5000}, 10, ["Yes", "Yes"]),
    ({"axial": 6000}, 10, ["Yes", "No"]),
    ({"axial": 6000}, 0.01, ["No", "No"]),
    ({"axial": 5000}, 0.01, ["No", "Not known"]),
    ({"axial": 1000, "load.lateral": {"shape": "tip"}}, 10, ["Yes", "Not checked"]),
    ({"axial": 7000, "load.lateral": {"shape": "tip"}}, 10, ["Yes", "No"]),
])  # fmt: skip
def test_the_two_questions_are_answered_apart(changes, tolerance, expected):
    result = compare.run(changed(pier(), changes), tolerance)
    assert [one.word for one in answers.of_capacity(result)[:2]] == expected


@pytest.mark.parametrize("command", [
    "run case.toml --method sine", "elastic case.toml", "stresses case.toml --mx 100", "size case.toml --allowable 9",
    "wave jetty-storm", "codes coded.toml",
])  # fmt: skip
def test_each_command_answers_both_within_80_columns_and_writes_a_report(cli, command):
    toml_file(pier(name="a long name " * 9, modulus=30_000, axial=2000) | {"project": {"checker": "<i>C</i>"}})
    toml_file(COLUMN, "coded.toml")
    finished = cli(*command.split(), "--out", "out", "--format", "svg")
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert max(map(len, finished.out.splitlines())) <= 80
    for text in (finished.out, page):
        assert text.index(answers.CARRY) < text.index(answers.AGREE)
        assert not re.search(r"Verdict|^pass| pass$", text, re.M)
    assert ("&lt;i&gt;C" in page) == ("case.toml" in command)
    assert "Effective length" in page


@pytest.mark.parametrize("name", [command.name for command in app.registered_commands])
def test_help_has_an_example_and_no_python_types(cli, name):
    shown = cli(name, "--help").out
    assert max(map(len, shown.splitlines())) <= 80
    assert not re.search(r"<\w+(\[\w+\])?>|\{", shown)
    example = shlex.split(shown.partition("Example:")[2])
    assert example[:2] == ["piercheck", name]
    assert all(word in shown.partition("Example:")[0] for word in example if word.startswith("--"))


def test_a_stress_above_its_strength_is_a_warning(cli):
    finished = cli("stresses", INPUTS / "weak-axis.toml", "--axial", 1000, "--mx", 900)
    assert finished.status == 0
    assert "steel is stressed to 1791 MPa, above its strength of 435 MPa" in words(finished.out)
    check = compare.elastic(pier(modulus=30_000, axial=5000, eccentricity=0))
    assert check.stress_ratios["concrete"] == approx(5e6 / (np.pi * 300**2) / 17)


def test_many_columns_are_ranked_with_the_invalid_apart(cli):
    Path("t.csv").write_text(TABLE)
    finished = cli("run", "t.csv", "--method", "sine", "--out", "out", "--format", "svg")
    page = Path("out/report.html").read_text(encoding="utf-8")
    for text in (finished.out, page):
        places = [text.index(name) for name in ("worst", "=cmd|x", "heavy", "light")]
        assert places == sorted(places)
        assert "2 overloaded; 2 carrying the load" in text
    assert "heavy circle Ø600 3 cantilever 5000 10 5633.0 0.888 yes =A5000&lt;b&gt;" in words(page)
    head, *rows = openpyxl.load_workbook("out/results.xlsx").active.iter_rows()
    assert [row[0].value for row in rows] == ["worst", "=cmd|x", "heavy", "light", "bad"]
    assert not any(cell.data_type == "f" for row in rows for cell in row)
    heavy = {header.value: cell.value for header, cell in zip(head, rows[2], strict=True)}
    assert (heavy["Capacity to use (kN)"], heavy["Length (m)"], heavy["Grid"]) == (
        approx(5633, abs=0.1),
        3,
        "=A5000<b>",
    )


def test_another_command_s_report_in_the_same_folder_is_kept(cli):
    file = toml_file(pier(modulus=30_000))
    cli("elastic", file, "--out", "out")
    first = Path("out/report.html").read_bytes()
    cli("stresses", file, "--mx", 50, "--out", "out")
    assert Path("out/report-elastic.html").read_bytes() == first


def test_derived_values_have_their_closed_forms():
    case = cases.load(pier(axial=1000, eccentricity=50, tilt=0.005))
    assert [one.value for one in derived_values(case, case.section)] == approx(
        [6, 40, 282_743, 3770, 1.3333, 6126.1], rel=2e-4
    )


def test_the_drawing_has_the_bars_the_cover_and_the_water():
    ax = plots.drawing(cases.load("jetty-storm"))
    texts = [text.get_text() for panel in ax.child_axes for text in panel.texts]
    assert "Water" in texts
    assert "in 16 m of water" in " ".join(texts)
    texts = [text.get_text() for text in plots.drawing(cases.load(pier(section=RECTANGLE))).child_axes[0].texts]
    assert {*"12345678", "400 mm", "600 mm", "x", "y"} <= set(texts)
    assert any(text.startswith("8 Ø25 mm\nLeast cover 42.5 mm") for text in texts)


def test_us_units_reach_the_terminal_the_figures_and_the_report_but_not_the_data(cli):
    file = toml_file(pier(name="Pier 600 mm", axial="1000 kip", length="10 ft", concrete={"class": "C30/37"}))
    finished = cli("compare", file, "--units", "us", "--out", "out", "--format", "svg")
    page = Path("out/report.html").read_text(encoding="utf-8").partition("Repeating the work")[0]
    figures = [" ".join(re.findall("<!-- (.*?) -->", path.read_text("utf-8"))) for path in Path("out").glob("*.svg")]
    for text in (finished.out, words(re.sub(r"(?s)<style.*</style>", "", page)), *figures):
        assert not re.search(r"\b(kNm?|MPa|mm)\b", re.sub(r"Pier.600.mm", "", text)), text
    assert "Pier 600 mm" in finished.out
    assert "Under 1000.0 kips" in finished.out
    assert "Effective length 20 ft" in words(page)
    with open("out/results.csv", newline="") as file:
        row = next(csv.DictReader(file))
    assert f"{float(row['fem_kN']) / 4.4482216:.1f} kips" in finished.out


def test_an_axis_in_us_units_has_its_ticks_in_the_right_places():
    with formatter.using("us"):
        ax = plots.load_deflection(compare.run("pier-3m"))
        assert (
            formatter.text("17 MPa, 100 kNm and x = -254, 127 mm, not '3 m'")
            == "2.466 ksi, 73.76 kip·ft and x = -10, 5 in, not '3 m'"
        )
    ticks = np.array(ax.get_yticks())
    assert ax.get_ylabel() == "Axial load (kips)"
    assert [float(label.get_text()) for label in ax.get_yticklabels()] == approx(ticks / 4.4482216)
    assert ticks[1] / 4.4482216 == approx(200)


def test_a_uniform_strain_has_no_neutral_axis():
    path = analytic.solve(cases.load(INPUTS / "ring-spike.toml")).path
    assert np.nanmax(path.neutral_axis) < 1e7


def test_a_stepped_pier_is_shown_at_the_section_that_governs():
    result = compare.run(INPUTS / "stepped.toml")
    line = plots.deflected_shape(result).child_axes[2].lines[0]
    assert line.get_xdata()[line.get_markevery()[0]] == approx(1e6 * result.analytic.peak.curvature)
    case = changed(pier(), {"section": None, "length": None}) | {
        "segments": [{"length": 1500, "section": RECTANGLE | {"width": width}} for width in (900, 400)]
    }
    assert compare.interaction(case).squash_load == approx(17 * 240_000 + 350 * 8 * np.pi * 12.5**2)
