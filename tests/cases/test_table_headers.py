"""What the headers, the rows and the sheets of an engineer's own table are taken to mean."""

import json
import re
import shlex
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import cases
import compare

CELLS = {
    "name": "P1", "shape": "circle", "diameter": 600, "bar_count": 12, "bar_diameter": 20, "cover": 40,
    "class": "C30/37", "fy": 435, "length (m)": 6, "support": "pinned", "eccentricity": 150, "axial": 2000,
}  # fmt: skip
PLAIN = cases.load(pd.DataFrame([CELLS]))


def cells(*without, **more):
    return {key: value for key, value in CELLS.items() if key not in without} | more


def table(*rows, after=""):
    lines = [
        ",".join(f'"{cell}"' if "," in str(cell) else str(cell) for cell in row)
        for row in (rows[0], *map(dict.values, rows))
    ]
    Path("t.csv").write_text("\n".join([*lines, after]), encoding="utf-8")
    return "t.csv"


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(cli):
    pass


@pytest.mark.parametrize(
    ("replaced", "header", "value"),
    [
        *(("axial", header, 2000) for header in ("N_Ed", "NEd (kN)", "N Ed", "n_ed_kN", "Pu", "N*", "N,Ed [kN]")),
        ("axial", "Pu (kips)", 2000 / 4.4482216152605),
        ("axial", "axial_MN", 2),
        *(("eccentricity", header, 300) for header in ("M_Ed", "M_top", "Moment (kN-m)", "M_Ed,top", "M0Ed")),
        ("eccentricity", "M_Ed (kNcm)", 30_000),
        *(("eccentricity", header, 150) for header in ("ecc", "e_top_mm", "e (mm)", "Ecc. [mm]", "e_mm")),
        ("diameter", "D (cm)", 60),
        ("diameter", "d_mm", 600),
        ("length (m)", "L [m]", 6),
    ],
)
def test_symbol_with_one_meaning_is_read(replaced, header, value):
    (row,) = cases.load_table(table(cells(replaced) | {header: value}))
    case = row.case()
    assert (case.axial, case.end_eccentricities, case.segments) == (approx(2e6), (150, 150), PLAIN.segments)
    assert row.extra == {}


DOUBTFUL = [
    *(
        ("axial", header, "load.axial")
        for header in ("P", "N (kN)", "Nmax", "Fz", "Load", "Design load (kN)", "V (kN)")
    ),
    *(("eccentricity", header, "load.moment") for header in ("M", "Mx (kNm)", "My", "M2", "Bending moment")),
    *(("eccentricity", header, "load.eccentricity") for header in ("e", "ex", "e2 (mm)", "Offset", "eccentricity_y")),
    *(("", header, "column.effective_length_factor") for header in ("K", "k factor", "Kx", "beta", "mu")),
    *(("", header, "column.length") for header in ("Le", "L0 (m)", "Effective length (m)", "KL")),
    *(("", header, "load.lateral.force") for header in ("H (kN)", "Lateral load", "Wind (kN)")),
    ("", "M", "load.moment"),
    ("", "M_Ed", "load.moment"),
    ("", "moment", "load.moment"),
    ("", "M_bottom", "load.base_moment"),
]


@pytest.mark.parametrize(("absent", "header", "key"), DOUBTFUL)
def test_symbol_with_several_meanings_is_refused_with_its_cure(absent, header, key):
    file = table(cells(absent) | {header: 1.5})
    with pytest.raises(cases.CaseError, match=re.escape(f'--map "{header}={key}"')) as refusal:
        cases.load_table(file)
    assert f'--ignore "{header}"' in str(refusal.value)
    (row,) = cases.load_table(file, ignore=[header])
    assert row.extra == {header: "1.5"}


@pytest.mark.parametrize("header", ["phi", "φ_ef", "Creep coefficient"])
def test_creep_is_not_dropped(header):
    with pytest.raises(cases.CaseError, match="creep"):
        cases.load_table(table(cells() | {header: 2}))


@pytest.mark.parametrize(
    ("row", "effective_length", "eccentricity"),
    [
        (cells() | {"Le (m)": 9}, 9000, 150),
        (cells() | {"K": 1.5}, 9000, 150),
        (cells() | {"M_Ed": 100}, 6000, 200),
        (cells("eccentricity") | {"Mx (kN-m)": 100}, 6000, 50),
        (cells("axial") | {"P_MN": 2}, 6000, 150),
    ],
)
def test_the_cure_in_a_refusal_works(cli, row, effective_length, eccentricity):
    file = table(row)
    cure = re.search(r'--map "[^"]+"( --ignore "[^"]+")?', cli("run", file, "--method", "sine").err)[0]
    (result,) = cli("run", file, "--method", "sine", "--json", *shlex.split(cure)).results
    assert result["settings"] == approx({"effective_length_mm": effective_length, "eccentricity_mm": eccentricity})
    assert result["utilisation"] * result["capacity_kN"] == approx(2000)


@pytest.mark.parametrize(
    "own",
    [
        {"Grid": "A1", "Level": 3, "No": 7, "Mark": "C1", "Comment": "ok", "Movement": 5, "Max": 1},
        {"N_Ed": 1, "P": 1, "V (kN)": 80, "L (m)": 1, "e (mm)": 1, "D (mm)": 1, "fck": 30},  # their keys are there
        {"M": 300, "M_Ed (kNm)": 299.8, "M_bottom": -300, "K": 1, "Le (m)": 6, "effective_length_factor": 1},
        {"Mx": 0, "H (kN)": 0, "phi": 0, "Moment": "", "phi (mm)": 20, "K (kN/m)": 5},
        {"b (mm)": 600, "H (m)": 6, "steel_grade": "HRB400"},
    ],
)
def test_own_and_restating_columns_are_carried_through(own):
    (row,) = cases.load_table(table(cells(**own)))
    assert row.case() == PLAIN
    assert list(row.extra) == list(row.origin.unused_headers) == list(own)


def test_results_and_labels_are_no_load_even_where_there_is_none():
    own = {"Test load (kN)": 2100, "N_Rd": 1, "Capacity (kN)": 1, "Load case": 3, "Load": "ULS"}
    (row,) = cases.load_table(table(cells("axial", **own)))
    assert (row.case().axial, list(row.extra)) == (None, list(own))


def test_rows_may_each_give_a_moment_or_an_eccentricity_and_keep_their_support():
    factor = "effective_length_factor"
    rows = cells(M_Ed="", **{factor: 2}, support="cantilever"), cells(M_Ed=100, **{factor: 1.5}, eccentricity="")
    found = [row.case() for row in cases.load_table(table(*rows))]
    assert [(case.support, case.effective_length, case.eccentricity) for case in found] == [
        ("cantilever", 12_000, 150),
        ("pinned", 9000, 50),
    ]


@pytest.mark.parametrize(
    "command",
    [
        ("compare",), ("run", "--method", "sine"), ("elastic",), ("stresses",), ("baseline", "--write", "b.json"),
        ("sweep", "--out", "s.csv", "--vary", "fy=400,435"),
    ],
    ids=lambda command: command[0],
)  # fmt: skip
def test_unused_headers_are_named_once(cli, command):
    file = table(cells(Grid="A", **{"": 5}), cells(name="P2", Grid="B", **{"": ""}))
    finished = cli(*command, file, "--json")
    assert finished.document["unused_headers"] == ["Grid", "column N, which has no header"]
    assert finished.err.count("'Grid'") == 1


def test_unused_headers_are_in_the_report_and_in_python(cli):
    file = table(cells(Grid="A", fy="?"), cells(name="P2", Grid="B", fy="?"))  # without figures, which take time
    compare.write_report(compare.run_many(file), "out")
    assert Path("out/report.html").read_text(encoding="utf-8").count("Grid") == 1
    assert json.loads(Path("out/results.json").read_text())["unused_headers"] == ["Grid"]
    assert compare.run_table(file).attrs["unused_headers"] == ["Grid"]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--map", "Q=axial"), "no table has the header 'Q'"),
        (("--map", "Grid=axail"), "did you mean 'axial'"),
        (("--map", "Grid"), "HEADER=KEY"),
        (("--map", "Grid=axial"), "means the same as"),
        (("--sheet", "A"), "workbook"),
    ],
)
def test_flags_that_do_not_fit(cli, flags, words):
    finished = cli("compare", table(cells(Grid=1)), *flags)
    assert (finished.status, words in finished.err) == (2, True)


@pytest.mark.parametrize(
    "after",
    [
        "Total,,,24,,,,,12,,,4000",
        "Итого:,,,,,,,,,,,4000",
        ",,,,,,,,,,,4000",
        "Loads are ULS,,,see note 1",
        "gamma_c,1.5",
    ],
)
def test_totals_and_remarks_are_skipped_with_a_note(after):
    rows = list(cases.load_table(table(cells(), cells(), after=after)))
    assert [row.case() for row in rows] == [PLAIN] * 2
    assert "Row 4 describes no column" in rows[0].case().notes[0]


def test_a_row_that_only_repeats_a_load_is_not_taken_for_a_total():
    *_, last = cases.load_table(table(cells(), cells(), after="P3,,,,,,,,,,,9000"))
    with pytest.raises(cases.CaseError, match="row 4"):
        last.case()


def test_a_total_in_a_dataframe_keeps_the_index_of_the_others():
    frame = pd.DataFrame([CELLS, {"name": "Sum", "axial": 2000}, CELLS], index=[5, 6, 7])
    assert list(compare.run_table(frame).index) == [5, 7]


def test_headers_and_units_may_repeat_but_not_change():
    line = ",".join(map(str, CELLS.values()))
    assert len(list(cases.load_table(table(cells(), after=f"{','.join(CELLS)}\n{line}")))) == 2
    for other in (",".join(CELLS).replace("axial", "axial (MN)"), ",,mm,,,,,,,,m,MN"):
        with pytest.raises(cases.CaseError, match="row 4 gives other"):
            cases.load_table(table(cells(), cells(), after=f"{other}\n{line}"))


@pytest.mark.parametrize("order", [(0, 1, 2), (1, 0, 2)])
def test_row_of_units_below_or_above_the_header(order):
    lines = (
        ",".join(cells("length (m)", L="")),
        "-,,[cm],no.,mm,mm,,MPa,,(m),MN,m",
        "P1,circle,60,12,20,40,C30/37,435,pinned,0.15,2,6",
    )
    Path("t.csv").write_text("\n".join(lines[place] for place in order))
    assert cases.load("t.csv") == PLAIN


@pytest.mark.parametrize("absent", ["shape", "diameter", "cover", "bar_count", "class", "fy", "length (m)", "support"])
def test_advice_speaks_of_headers(cli, absent):
    message = cli("compare", table(cells(absent))).err
    assert "under the header" in message
    assert not re.search(r"\[\w+\] table|\[\[|`\w+ =", message)


def test_cells_in_feet_and_inches_and_us_bars():
    case = cases.load(table(cells(**{"length (m)": "19'-6 1/2\""}, bar_diameter="#8", diameter="1'200")))
    assert (case.length, case.section.bars.diameter[0], case.section.depth) == approx((234.5 * 25.4, 25.4, 1200))


def test_layers_without_a_unit_that_look_like_inches():
    row = cells("diameter", "bar_count", "bar_diameter", "cover", shape="rectangle", width=400, depth=600)
    with pytest.raises(cases.CaseError, match=r"layers \(in\)"):
        cases.load(table(row | {"layers": "4x1@9.5 4x1@-9.5"}))
    bars = cases.load(table(row | {"layers_in": "4x#9@9.5 4-#9@-9.5"})).section.bars
    assert (bars.diameter[-1], bars.y[-1]) == approx((1.128 * 25.4, -9.5 * 25.4))


def workbook(rows, *merged):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(list(row))
    for area in merged:
        book.active.merge_cells(area)
    book.save("t.xlsx")
    return book


def test_merged_headers_rows_and_remarks():
    units = [None] * 10 + ["m", "MN"]
    first = cells(eccentricity=0.15, axial=2).values()
    workbook(
        [CELLS, units, first, [None] * 11 + [3], [], ["All piers on piles"]],
        "A1:A2",
        "B1:B2",
        *(f"{c}3:{c}4" for c in "ABCDEFGHIJK"),
        "A6:L6",
    )
    found = [row.case() for row in cases.load_table("t.xlsx")]
    assert [(case.segments, case.eccentricity, case.axial) for case in found] == [
        (PLAIN.segments, 150, load) for load in (2e6, 3e6)
    ]


def test_a_formula_that_gave_an_empty_text_is_an_empty_cell():
    workbook([CELLS, cells(axial='=IF(1,"",2)').values()])
    with zipfile.ZipFile("t.xlsx") as old, zipfile.ZipFile("computed.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'<c r="L2">', b'<c r="L2" t="str">'))
    assert cases.load("computed.xlsx").axial is None
    with pytest.raises(cases.CaseError, match="cell L2"):
        cases.load("t.xlsx")


def test_an_open_sheet_of_notes_does_not_win_over_the_table():
    book = workbook([CELLS, CELLS.values()])
    book.active = book.create_sheet("Loads")
    book.active.append(["name", "axial"])
    book.save("t.xlsx")
    assert cases.load("t.xlsx") == PLAIN
    with pytest.raises(cases.CaseError, match="Sheet, Loads"):
        cases.load_table("t.xlsx", sheet="Piers")
