"""A schedule of columns: in the shorthand of drawings, and under a table of loads."""

from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import cases
from cases.files.columns import Reading
from cases.files.combinations import read_combinations, read_loaded_columns
from tests.helpers import INPUTS

FORCES = INPUTS / "forces"
COLUMNS = pd.read_csv(FORCES / "building-columns.csv")
ETABS = "Story,Column,Unique Name,Output Case,Station,P,M3\n,,,,m,kN,kN-m\n" + "".join(
    f"{storey},{label},{unique},A,{place},{-unique},5\n"
    for storey, label, unique in (("L1", "C1", 101), ("L2", "C1", 102), ("L1", "C2", 103))
    for place in (0, 3.6)
)


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(cli):
    pass


def loaded(text, schedule=None, **flags):
    Path("loads.csv").write_text(text, encoding="utf-8")
    return read_loaded_columns(COLUMNS[:2] if schedule is None else schedule, "loads.csv", Reading(**flags))


def forces(found):
    return {
        column.name: [None if row.error else row.case().axial / 1000 for row in column.combinations]
        for column in found.columns
    }


@pytest.mark.parametrize("source", [str, pd.read_csv])
def test_each_column_has_its_own_rows(source):
    files = source(FORCES / "building-columns.csv"), source(FORCES / "building-loads.csv")
    found = read_loaded_columns(*files, Reading())
    assert (found.count, found.rows, found.is_schedule) == (30, 300, True)
    columns = list(found.columns)
    assert [(column.name, len(column.combinations)) for column in columns] == [(f"C{n}", 10) for n in range(1, 31)]
    row = columns[1].combinations[1]
    case = row.case()
    assert (row.column, row.name, row.number - columns[0].combinations[0].number) == ("C2", "ULS2", 11)
    assert (case.section.depth, case.axial, *case.end_eccentricities) == approx(
        (600, 3383e3, 100e3 / 3383, 27e3 / 3383)
    )
    assert sum("Read 'N_Ed (kN)'" in note for note in (*found.notes, *case.notes)) == 1


def test_a_table_of_one_column_stays_a_case_and_member_picks_its_rows():
    found = read_loaded_columns(COLUMNS[:1], FORCES / "building-loads.csv", Reading())
    assert (found.is_schedule, found.rows, next(found.columns).combinations[0].column) == (False, 300, "")
    rows = read_combinations(COLUMNS[:1], FORCES / "building-loads.csv", Reading(member="c2"))
    assert (len(rows), rows[0].name, rows[0].case().axial) == (10, "ULS1", 2570e3)
    assert list(forces(read_loaded_columns(COLUMNS, FORCES / "building-loads.csv", Reading(member="C3")))) == ["C3"]


@pytest.mark.parametrize(
    ("more", "right"),
    [
        ({}, {"C1": [101, 102], "C2": [103]}),
        ({"member": [102, 101]}, {"C1": [102], "C2": [101]}),
        ({"member": ["L2/C1", "101, 103"]}, {"C1": [102], "C2": [101, 103]}),
        ({"member": ["101+102", "103+104"]}, {"C1": [102], "C2": [None]}),
        ({"name": ["C1", "C1"], "Story": ["L2", "L1"]}, {"L2/C1": [102], "L1/C1": [101]}),
    ],
)
def test_the_names_of_etabs(more, right):
    assert forces(loaded(ETABS, COLUMNS[:2].assign(**more))) == right


def test_a_row_with_a_part_of_its_name_missing_is_an_error():
    text = ETABS.replace("L2,C1,102,A,3.6", "L2,C1,,A,3.6")
    assert forces(loaded(text, COLUMNS[:2].assign(member=[102, 103]))) == {"C1": [102, None], "C2": [103, None]}


def test_maps_name_the_member_and_the_combination():
    schedule = COLUMNS[:2].rename(columns={"name": "Mark"})
    text, mapped = "Frame,Run,N_Ed\nC2,A,20\nC1,B,10\n", {"Frame": "member", "Run": "combination", "Mark": "member"}
    found = loaded(text, schedule, mapped=mapped)
    assert [(one.name, one.base.name, one.combinations[0].name) for one in found.columns] == [
        ("C1", "C1", "B"),
        ("C2", "C2", "A"),
    ]
    with pytest.raises(cases.CaseError, match="does not say which column"):
        loaded("Combination,N_Ed\nA,20\n")


@pytest.mark.parametrize(
    ("line", "right"),
    [
        ("C1,B,lots", {"C1": [10, None], "C2": [20]}),
        ("C-01,B,9000", {"C1": [10, None], "C2": [20]}),
        (",B,9000", {"C1": [10, None], "C2": [20, None]}),
        ("C1;B;9000", {"C1": [10, None], "C2": [20, None]}),
        ("B7,B,9000", {"C1": [10], "C2": [20]}),
    ],
)
def test_no_row_vanishes_from_a_column_that_it_may_belong_to(line, right):
    assert forces(loaded(f"member,Combination,N_Ed\nC1,A,10\nC2,A,20\n{line}\n")) == right


def test_columns_and_members_without_a_partner_are_warned_of():
    found = loaded("member,Combination,N_Ed\nC1,A,10\nB7,A,20\n")
    assert forces(found) == {"C1": [10], "C2": []}
    assert [note.rpartition(": ")[2] for note in found.notes if note.kind == "warning"] == ["C2.", "B7."]


def test_a_bad_column_does_not_stop_the_others():
    found = loaded("member,Combination,N_Ed\nC1,A,10\nC2,A,20\n", COLUMNS[:2].assign(width=["wide", 400]))
    assert forces(found) == {"C1": [None], "C2": [20]}


def test_one_workbook_may_hold_both_tables():
    with pd.ExcelWriter("book.xlsx") as book:
        COLUMNS[:2].to_excel(book, sheet_name="Columns", index=False)
        pd.read_csv(FORCES / "building-loads.csv")[:20].to_excel(book, sheet_name="Loads", index=False)
    assert read_loaded_columns("book.xlsx", "book.xlsx", Reading(sheet="Loads")).rows == 20


def test_a_schedule_in_shorthand():
    first, second = (row.case() for row in cases.load_table(FORCES / "schedule.csv"))
    by_hand = cases.load(INPUTS / "tables" / "bars-around.csv")
    assert (first.name, first.segments, first.concrete, first.steel, first.axial) == (
        "K1", by_hand.segments, by_hand.concrete, by_hand.steel, by_hand.axial,
    )  # fmt: skip
    assert sorted(zip(second.section.bars.x, second.section.bars.y, strict=True)) == [
        (x, y) for x in (-99, 99) for y in (-199, 0, 199)
    ]
    notes = " ".join(second.notes)
    assert all(words in notes for words in ("2 across the width and 3 along the depth", "bars have 43 mm", "as pinned"))


def in_shorthand(**cells):
    row = {"Size": "450x450", "Bars": "8H20", "cover": 40, "class": "C30/37", "fy": 435, "length": 4000}
    return cases.load(pd.DataFrame([row | {"support": "cantilever"} | cells]))


@pytest.mark.parametrize(
    ("bars", "diameter"), [("8H20", 20), ("8T20", 20), ("8 Ø20", 20), ("8#9", 28.65), ("8-#9", 28.65)]
)
def test_bars(bars, diameter):
    case = in_shorthand(Bars=bars)
    assert (len(case.section.bars), case.support) == (8, "cantilever")
    assert (case.section.bars.diameter[0], case.section.bars.y.max()) == approx(
        (diameter, 185 - diameter / 2), rel=1e-3
    )


@pytest.mark.parametrize(
    ("size", "width", "depth"),
    [("300 x 500", 300, 500), ('18"x20"', 457.2, 508), ("0.3x0.5 m", 300, 500), ("Ø450", 450, 450)],
)
def test_sizes(size, width, depth):
    shape = in_shorthand(Size=size).section.shape
    assert (shape.width, shape.depth) == approx((width, depth))


@pytest.mark.parametrize("cells", [{"Size": "450"}, {"Bars": "4H25+4H20"}, {"Bars": "8R20"}, {"Links": "at 200"}])
def test_shorthand_that_is_not_clear_is_refused(cells):
    with pytest.raises(cases.CaseError, match="write"):
        in_shorthand(**cells)


def test_a_size_beside_the_keys_is_the_user_s_own():
    (row,) = cases.load_table(COLUMNS[:1].assign(Size="900x900", Bars="4H12", Height=9))
    assert (row.case().section.depth, list(row.extra)) == (400, ["Size", "Bars", "Height"])
