"""The tables of analysis programs, as they are exported."""

import random
import re
import shlex
from itertools import pairwise
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import cases
from cases.files.columns import Reading
from cases.files.combinations import read_combinations, read_loaded_columns
from cases.notes import of_kind
from tests.helpers import INPUTS, ROOT, changed

FORCES = INPUTS / "forces"
COLUMN = FORCES / "column-a.toml"
PLAIN = dict(cases.load(COLUMN).stated)
LOPSIDED = changed(PLAIN, {"section.bars[0].diameter": 32})
SAP = "Frame,Station,OutputCase,StepType,P,V2,M2,M3\nText,m,Text,Text,KN,KN,KN-m,KN-m\n"
PRINTED = """\
    66. PRINT MEMBER FORCES ALL
   MEMBER END FORCES    STRUCTURE TYPE = SPACE
   -----------------
   ALL UNITS ARE -- KN   METE     (LOCAL )

  MEMBER  LOAD  JT     AXIAL   SHEAR-Y  SHEAR-Z   TORSION     MOM-Y      MOM-Z

     27   11    14   2200.00     35.20     6.20      0.35    -11.00      61.00
                33  -2170.00    -35.20    -6.20     -0.35    -20.00     115.00
          12    14   1950.00      8.00     0.40      0.35     14.00    -324.00
      STAAD SPACE                                              -- PAGE NO.    5
   MEMBER END FORCES    STRUCTURE TYPE = SPACE
   ALL UNITS ARE -- KN   MMS     (LOCAL )
  MEMBER  LOAD  JT     AXIAL   SHEAR-Y  SHEAR-Z   TORSION     MOM-Y      MOM-Z
                33  -1920.00     -8.00    -0.40   -350.00 -16000.00  364000.00
          13    14   1600.00     24.20    52.60    350.00-135000.00   40000.00
                33  -1570.00    -24.20   -52.60   -350.00-128000.00   81000.00
    67. PRINT SUPPORT REACTION ALL
  JOINT  LOAD   FORCE-X   FORCE-Y   FORCE-Z     MOM-X     MOM-Y     MOM Z
      1    5    -3.50     12.34     0.20      0.10      0.00      7.00
"""


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(cli):
    pass


def read(text, column=PLAIN, **flags):
    Path("forces.txt").write_text(text, encoding="utf-8")
    return read_combinations(column, "forces.txt", Reading(**flags))


def load_of(row):
    """The axial force, and the moments at the top and the base in y and then in x."""
    assert row.error is None
    return tuple(row.data["load"].get(key) for key in ("axial", "moment", "base_moment", "moment_y", "base_moment_y"))


def loads(rows):
    return {row.name: load_of(row) for row in rows}


def warnings_of(rows):
    return " ".join(of_kind(rows[0].notes, "warning"))


def assert_like_its_twin(rows, program):
    """The section is symmetric, so the sign of each plane's two moments is free."""

    def sizes(row):
        case = row.case()
        ends = [(case.eccentricity, case.base_eccentricity), (case.eccentricity_x, case.base_eccentricity_x)]
        return [case.axial, *(end * top / abs(top) for top, base in ends for end in (top, base))]

    twins = read_combinations(COLUMN, FORCES / f"{program}-a-by-hand.csv", Reading())
    assert [sizes(row) for row in rows] == [approx(sizes(twin), rel=0.005) for twin in twins]
    return [twin.name for twin in twins]


@pytest.mark.parametrize(
    "file",
    ["etabs-a.csv", "etabs-clipboard.txt", "sap2000-a.csv", "staad-a.csv", "robot-a.csv", "midas-a.csv", "scia-a.csv"],
)
def test_a_program_s_table_gives_what_its_twin_by_hand_gives(file):
    rows = read_combinations(COLUMN, FORCES / file, Reading())
    assert [row.name for row in rows] == assert_like_its_twin(rows, file.partition("-")[0])
    assert (warnings_of(rows), rows[0].origin.unused_headers) == ("", ())


def test_staad_s_printed_text_over_two_pages():
    assert_like_its_twin(read(PRINTED), "staad")
    broken = read(PRINTED.replace("1950.00 ", "******* "))
    assert "row 10: cannot be read" in str(broken[-1].error)
    with pytest.raises(cases.CaseError, match="global axes"):
        read(PRINTED.replace("LOCAL ", "GLOBAL"))


def reading_of(line):
    words = shlex.split(line)
    pairs = list(pairwise(words))
    mapped = dict(value.split("=") for flag, value in pairs if flag == "--map")
    return Reading(mapped=mapped, ignored=[value for flag, value in pairs if flag == "--ignore"])


@pytest.mark.parametrize(("program", "file"), [("rfem", "rfem-a.xlsx"), ("lira", "lira-a.csv")])
def test_the_commands_of_the_manual_and_of_the_refusal_read_rfem_and_lira(program, file):
    page = (ROOT / "docs" / "force-tables.md").read_text("utf-8").replace("\\\n", " ")
    with pytest.raises(cases.CaseError, match="headers are in doubt") as refusal:
        read_combinations(COLUMN, FORCES / file, Reading())
    for line in (re.search(f"piercheck .*--loads {program}.*", page)[0], str(refusal.value).partition("table: ")[2]):
        rows = read_combinations(COLUMN, FORCES / file, reading_of(line))
        assert [row.name for row in rows] == assert_like_its_twin(rows, program)


def test_the_advised_command_line_runs_and_keeps_the_user_s_flags(cli):
    Path("my forces.csv").write_text(
        "Bar,Case,Dist (m),Fx (kN),Fy (kN),Mx (kNm),My (kNm),Mz (kNm),Note\n"
        "7,A,0,-2000,9,1,-50,0,x\n7,A,5,-1990,9,1,100,0,x\n8,A,0,-10,9,1,5,0,x\n"
    )
    refused = cli(
        "run",
        COLUMN,
        "--loads",
        "my forces.csv",
        "--method",
        "general",
        "--ignore",
        "Note",
        "--map",
        "Bar=member",
        "--member",
        "7",
    )
    assert (refused.status, refused.err.count("error:")) == (2, 1)
    assert all(f"'{name} (" in refused.err for name in ("Fx", "Fy", "Mx", "My"))
    program, *arguments = shlex.split(refused.err.partition("this reads the table: ")[2])
    (result,) = cli(*arguments, "--json").results
    assert program == "piercheck"
    assert result["inputs"]["load"] == approx({"axial": 2000, "eccentricity": 50, "base_eccentricity": -25})


@pytest.mark.parametrize(
    "text", ["name,Dead (kN),Live (kN)\nA,900,800\n", "name,N_Ed,M1,M2\nA,900,8,9\n", "name,N_Ed,H (kN)\nA,900,80\n"]
)
def test_no_command_line_is_advised_that_would_leave_out_a_load(text):
    with pytest.raises(cases.CaseError) as refusal:
        read(text)
    assert "piercheck compare" not in str(refusal.value)
    assert "this reads the table" not in str(refusal.value)


def test_dataframes_and_workbooks_with_a_sheet_for_each_combination():
    assert_like_its_twin(read_combinations(COLUMN, pd.read_csv(FORCES / "staad-a.csv", sep="\t"), Reading()), "staad")
    titled = pd.read_csv(FORCES / "etabs-a.csv", header=None, names=range(13))
    assert_like_its_twin(read_combinations(COLUMN, titled, Reading()), "etabs")
    book = openpyxl.load_workbook(FORCES / "rfem-a.xlsx")
    book.active.title = "CO3 - Forces"
    copy = book.copy_worksheet(book.active)
    copy.title, copy["D3"] = "CO4 - Forces", -2500
    book.save("two.xlsx")
    mapped = {"Member": "member", "x": "station", "N": "-axial", "My": "moment", "Mz": "moment_y"}
    rows = read_combinations(COLUMN, "two.xlsx", Reading(mapped=mapped))
    assert [(row.name, load_of(row)[0]) for row in rows] == [("CO3", 1880), ("CO4", 2500)]


@pytest.mark.parametrize(
    ("unit_row", "force", "moment"),
    [
        ("tonf,tonf,tonf-m,tonf-m", 9.80665, 9.80665),
        ("Kip,Kip,Kip-ft,Kip-in", 4.44822, 0.112985),
        ("N,N,N-mm,kN*m", 1e-3, 1),
    ],
)
def test_units(unit_row, force, moment):
    (row,) = read(SAP.replace("KN,KN,KN-m,KN-m", unit_row) + "1,0,A,,-100,0,0,10\n1,5,A,,-100,0,0,20\n")
    assert load_of(row)[:3] == approx((100 * force, 20 * moment, 10 * moment), rel=1e-5)


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        (SAP.replace("KN-m\n", "Mpm\n") + "1,0,A,,-100,0,0,10\n", {}, "'Mpm' is not a unit"),
        (SAP.partition("Text")[0] + "1,0,A,,-100,0,0,10\n", {}, r'no unit .*--map "P=-load.axial \(kN\)"'),
        (SAP + "1,0,A,,-100,0,0,10\nText,m,Text,Text,Kip,Kip,Kip-ft,Kip-ft\n", {}, "row 4 gives other"),
        (SAP + "1,0,A,,-100,0,0,10\n2,0,A,,-100,0,0,10\n", {}, "2 members.*--member"),
        (SAP + "1,0,A,,-100,0,0,10\n", {"member": "2"}, "no member '2'"),
        (SAP + "1,0,A,,-100,0,0,10\n", {"mapped": {"P": "axial"}}, "against the sign"),
        (SAP + "1,0,A,,-100,0,0,10\n", {"mapped": {"M2": "moment"}}, "and so is"),
        (SAP + "1,0,A,,-100,0,0,10\n", {"layout": "etaps"}, "did you mean 'etabs'"),
        (SAP.replace("V2", "M_extra (kNm)") + "1,0,A,,-100,5,0,10\n", {}, "may be a load"),
        ("name,At,N_Ed,M_Ed\nA,0,900,50\nA,5,-890,50\n", {"mapped": {"At": "station"}}, "--from staad"),
    ],
)
def test_a_table_that_might_be_misread_is_refused(text, flags, words):
    with pytest.raises(cases.CaseError, match=words):
        read(text, **flags)


def test_from_names_the_layout_and_a_map_turns_the_section(cli):
    assert loads(read("Output Case,P (kN),M3 (kNm)\nA,-900,160\n", layout="etabs")) == {
        "A": (900, 160, 160, None, None)
    }
    (row,) = read(SAP + "1,0,A,,-100,0,1,10\n1,5,A,,-100,0,2,20\n", mapped={"M2": "moment", "M3": "moment_y"})
    assert load_of(row) == (100, 2, 1, 20, 10)
    for command in ("compare", "run", "codes"):
        assert {"--from", "--member"} <= set(cli(command, "--help").out.split())
    assert "--loads" in cli("compare", COLUMN, "--member", "1").err


def stations(*rows, member=1, combination="A"):
    return "".join(
        f"{member},{place},{combination},,{-axial},0,{minor},{major}\n" for place, axial, major, minor in rows
    )


def test_a_larger_moment_in_the_span_acts_along_the_whole_length():
    rows = read(SAP + stations((5, 980, 20, 3), (0, 1000, -10, 1), (2.5, 990, -90, 2)))
    assert loads(rows) == {"A": (1000, -90, -90, 3, 1)}
    rows = read(SAP + stations((0, 1000, 0, 0), (2.5, 1000, 95, 0), (5, 1000, 100, 0)))
    assert loads(rows) == {"A": (1000, 100, 0, None, None), "A (span moment)": (1000, 95, 95, None, None)}


def test_tension_at_some_stations_is_checked_too():
    rows = read(SAP + stations((0, 40, 10, 0), (5, -15, 20, 0)))
    assert {name: load[0] for name, load in loads(rows).items()} == {"A": 40, "A (in tension)": -15}
    assert "1 of 1 combinations are in tension" in warnings_of(read(SAP + stations((0, -40, 10, 0), (5, -45, 20, 0))))


def test_an_envelope_has_each_axial_force_with_the_largest_moments():
    rows = read(
        SAP + "1,0,E,Max,-500,0,4,30\n1,5,E,Max,-490,0,2,60\n1,0,E,Min,-2000,0,-1,-80\n1,5,E,Min,-1990,0,-3,10\n"
    )
    assert loads(rows) == {
        "E (largest axial force)": (2000, -80, -80, 4, 4),
        "E (least axial force)": (490, -80, -80, 4, 4),
    }
    assert "do not act together" in warnings_of(rows)
    midas = "Elem,Load,Part,Axial (kN),Moment-y (kN*m)\n1,E(max),I[1],-5,9\n1,E(min),I[1],-90,-2\n"
    assert [load_of(row)[:3] for row in read(midas)] == [(90, 9, 9), (5, 9, 9)]


@pytest.mark.parametrize(
    ("column", "ends"),
    [
        (PLAIN, [(20, 10)]),
        (LOPSIDED, [(20, 10), (-20, -10)]),
        (changed(PLAIN, {"eccentricity": 30}), [(20, 10), (-20, -10)]),
        (changed(PLAIN, {"support": "propped"}), [(20, 10), (10, 20)]),
        (changed(LOPSIDED, {"unit_weight": 25}), [(20, 10), (-20, -10), (10, 20), (-10, -20)]),
    ],
)
def test_the_sign_and_the_top_are_tried_each_way_only_where_they_matter(column, ends):
    rows = read(SAP + stations((0, 900, 10, 0), (5, 900, 20, 0)), column)
    assert [load[1:3] for load in loads(rows).values()] == ends


def test_the_moments_of_a_clamped_column_and_a_tension_reach_the_case():
    cantilever = changed(PLAIN, {"support": "cantilever"})
    rows = read(SAP + stations((0, 40, 90, 0), (5, -15, 0, 0)), cantilever)
    assert [row.case().axial for row in rows] == [40e3, 40e3, -15e3, -15e3]
    pushed = changed(cantilever, {"load.lateral": {"shape": "tip", "force": 5}})
    rows = read(SAP + stations((0, 900, 90, 0), (5, 900, 0, 0)), pushed)
    assert {load_of(row)[1:3] for row in rows if row.case().lateral} == {(90, None), (-90, None)}
    assert len(rows) == 2


def test_a_known_top_and_equal_ends_need_no_second_way():
    propped = changed(PLAIN, {"support": "propped"})
    assert len(read_combinations(propped, FORCES / "etabs-clipboard.txt", Reading())) == 3
    assert len(read(SAP + stations((0, 900, 10, 0), (5, 900, 10, 0)), propped)) == 1


def test_the_table_ends_the_moments_of_the_case():
    column = changed(PLAIN, {"axial": 1, "moment": -9, "moment_y": 7, "base_moment_y": 7})
    assert load_of(read(SAP + stations((0, 900, 10, 0), (5, 900, 20, 0)), column)[0]) == (900, 20, 10, None, None)


def test_elements_are_joined_from_the_base_up():
    def joined(lower, upper, **flags):
        return read(SAP + stations(*lower, member=501) + stations(*upper, member=502), member="501+502", **flags)

    upwards = joined([(0, 1000, -40, 0), (2.5, 990, 10, 0)], [(0, 990, 10, 0), (2.5, 980, 60, 0)])
    downwards = joined([(2.5, 1000, -40, 0), (0, 990, 10, 0)], [(2.5, 990, 10, 0), (0, 980, 60, 0)])
    assert loads(upwards) == loads(downwards) == {"A": (1000, 60, -40, None, None)}
    assert warnings_of(upwards) == ""
    jumping = joined([(0, 1000, -40, 0), (2.5, 990, 10, 0)], [(0, 990, -30, 0), (2.5, 980, 60, 0)])
    assert loads(jumping) == {"A": (1000, 60, 60, None, None)}
    with pytest.raises(cases.CaseError, match="no member '502'"):
        joined([(0, 1000, -40, 0)], [])


def test_the_model_is_compared_with_the_column_and_never_replaces_it():
    mapped = {"FX (kN)": "load.axial", "MY (kNm)": "load.moment", "MZ (kNm)": "load.moment_y"}
    for reading in (Reading(), Reading(mapped=mapped)):
        rows = read_combinations(COLUMN, INPUTS / "tables" / "robot-bar-length.csv", reading)
        assert (rows[0].case().length, load_of(rows[0])) == (5000, (2400, 60, 60, 95, 95))
        assert "the length of 8 is 2500 mm, not 5000 mm" in warnings_of(rows)
    rows = read(
        "Barra/Nó/Caso;FX (kN);MY (kNm);HY (cm);HZ (cm);Material;Name\n"
        " 8/ 4/ ULS/1;240,125;0,500;60,0;30,0;C25/30;P1\n 8/ 5/ ULS/1;240,125;6,000;60,0;30,0;C25/30;P1\n"
    )
    assert (loads(rows), rows[0].extra) == ({"ULS/1": (240.125, 6, 0.5, None, None)}, {"Name": "P1"})
    assert re.search("width of 8 is 600 mm, not 300.*material of 8 is C25/30", warnings_of(rows))
    assert "has 3000 mm for 5000 mm" in warnings_of(read(SAP + stations((0, 900, 10, 0), (3, 900, 20, 0))))


def test_shear_and_torsion_are_named_once_with_their_largest_values():
    loaded = read_loaded_columns(COLUMN, FORCES / "sap2000-a.csv", Reading())
    assert sum("shear is 129.6 kN (58, STR4). The largest torsion is 0.4 kNm" in note for note in loaded.notes) == 1
    assert [row.notes for row in next(loaded.columns).combinations] == [()] * 3


def test_staad_s_rows_must_keep_their_order():
    header, *lines = (FORCES / "staad-a.csv").read_text().splitlines()
    assert read("\n".join([header, *lines[:-1]]))[-1].error
    swapped = [*lines[:2], lines[3].replace("\t\t", "\t12\t", 1), lines[2].replace("12 1.35G+1.5WX", "")]
    assert all(row.error for row in read("\n".join([header, *swapped])))
    by_force = ["27\tA\t33\t-900", "27\tB\t33\t-800", "27\tB\t14\t810", "27\tA\t14\t910"]
    assert any(row.error for row in read("\n".join([header, *(line + "\t0" * 5 for line in by_force)])))


@pytest.mark.parametrize("file", ["etabs-a.csv", "sap2000-a.csv", "staad-a.csv", "midas-a.csv", "scia-a.csv"])
def test_a_spoilt_row_always_leaves_an_error(file):
    lines, chance = (FORCES / file).read_text().splitlines(), random.Random(file)
    delimiter = "\t" if "\t" in lines[0] else ","
    for _ in range(8):
        place = chance.choice([place for place, line in enumerate(lines) if re.search(r"\d{4}\.00", line)])
        line = lines[place]
        spoilt = [re.sub(r"-?\d{4}\.00", text, line) for text in ("", "#REF!", f"1{delimiter}200")]
        spoilt += [
            line.replace(delimiter, ";"),
            line.rpartition(delimiter)[0].rpartition(delimiter)[0].rpartition(delimiter)[0],
        ]
        rows = read("\n".join([*lines[:place], chance.choice(spoilt), *lines[place + 1 :]]))
        assert any(row.error for row in rows)
