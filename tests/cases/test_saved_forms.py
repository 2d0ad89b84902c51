"""Tables of columns, as people really save them."""

import csv
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import cases
import compare
from tests.helpers import RECTANGLE, pier

HEADER = "name,shape,diameter,bar_count,bar_diameter,bar_radius,law,fc,fy,length (m),support,eccentricity,site"
ROW = "P1,circle,600,12,20,270,bilinear,17.5,350,3.2,cantilever,10,north"
CLEAN = f"{HEADER}\n{ROW}\n"
EXPECTED = cases.load(pier(name="P1", fc=17.5, length=3200))


def read(tmp_path, content):
    (tmp_path / "table.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    return list(cases.load_table(tmp_path / "table.csv"))


SAVED = {
    "clean": CLEAN,
    "capitals": CLEAN.upper().replace("(M)", "(m)"),
    "spaces": CLEAN.replace("_", " ").replace(",", " , "),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "title and empty rows": f"Piers of the north quay\n\n{HEADER}\n,,,\n{ROW}\n\n".replace("\n", "\r\n"),
    "symbols": CLEAN.replace("fc", "Rb").replace("fy", "Rs"),
    "dotted keys": CLEAN.replace("fc", "concrete.strength").replace("bar_count", "section.bars[0].count"),
    "unit in the cell": CLEAN.replace("length (m)", "length").replace("3.2", "3.2 m"),
}


@pytest.mark.parametrize("form", SAVED)
def test_saved_form_gives_the_same_case(tmp_path, form):
    (row,) = read(tmp_path, SAVED[form])
    assert row.case() == EXPECTED


@pytest.mark.parametrize(
    ("name", "page"), [("Pfeiler Süd é", "cp1252"), ("İskele ayağı Şile", "cp1254"), ("Опора причала", "cp1251")]
)
def test_windows_code_pages(tmp_path, name, page):
    assert read(tmp_path, CLEAN.replace("P1", name).encode(page))[0].case().name == name


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    for cells in (["Title"], [], HEADER.split(","), ["P1", "Circle", 600, 12, 20, 270, "bilinear", 17.5, 350, 3.2]):
        book.active.append(cells)
    book.active["K4"], book.active["L4"] = "cantilever", 10
    book.save(tmp_path / "table.xlsx")
    assert cases.load(tmp_path / "table.xlsx") == EXPECTED


def test_layers_of_a_rectangle(tmp_path):
    text = "name,shape,width,depth,layers,law,fc,fy,length,support,eccentricity\n"
    (row,) = read(tmp_path, text + "pier,rectangle,400,600,4x25@245 4x25@-245,bilinear,17,350,3000,cantilever,10")
    assert row.case() == cases.load(pier(section=RECTANGLE))


def test_ambiguous_number_names_its_cell(tmp_path):
    (row,) = read(tmp_path, CLEAN.replace(",600,", ',"1,200",'))
    with pytest.raises(cases.CaseError, match=r"row 2.*C2.*ambiguous"):
        row.case()


def test_header_close_to_a_known_one_is_an_error(tmp_path):
    with pytest.raises(cases.CaseError, match="did you mean 'eccentricity'"):
        read(tmp_path, CLEAN.replace("eccentricity", "eccentricty"))


def test_too_many_rows(tmp_path):
    with pytest.raises(cases.CaseError, match="1,000,000 rows"):
        read(tmp_path, HEADER + "\nx" * 1_000_001)


def test_bad_row_is_invalid_and_the_others_run(cli):
    Path("table.csv").write_text("\n".join([HEADER, ROW.replace("350", "high"), ROW.replace("P1", "P2")]))
    finished = cli("compare", "table.csv", "--json", "--out", "out")
    assert (finished.status, [result["status"] for result in finished.results]) == (2, ["invalid", "pass"])
    assert "row 2" in finished.err
    assert "fy" in finished.err
    with open("out/results.csv", newline="") as file:
        assert [row["site"] for row in csv.DictReader(file)] == ["north", "north"]


def test_lateral_load_in_a_table(tmp_path):
    (row,) = read(tmp_path, f"{HEADER},axial,load.lateral.shape,load.lateral.force\n{ROW},1000,Tip,50")
    assert row.case().demand == 50_000


def test_dataframe_in_and_out():
    frame = pd.DataFrame([ROW.split(",")] * 2, columns=HEADER.split(","), index=[7, 9])
    results = compare.run_table(frame.assign(fc=[17.5, float("nan")]))
    assert results.loc[7, "fem_kN"] == approx(compare.run(EXPECTED).fem.capacity_kN)
    assert (list(results["status"]), list(results["site"])) == (["pass", "invalid"], ["north", "north"])
