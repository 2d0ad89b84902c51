"""The tables `[reference]` and `[[random]]`, and the file of a reference curve."""

import tomllib
from pathlib import Path

import pytest

import cases
from cases.beside import RandomInput
from cases.files.curve import read_curve
from tests.helpers import pier, toml_file

STRENGTH = {"key": "concrete.strength", "distribution": "lognormal", "mean": 38, "deviation": 5.7}


def curve_of(text, encoding="utf-8"):
    Path("curve.csv").write_text(text, encoding=encoding)
    return read_curve(cases.load(pier(reference={"curve": "curve.csv"})))


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_neither_table_changes_the_member_and_both_are_written_out_again():
    case = cases.load(pier(reference={"capacity": "5.62 MN", "name": "DIANA"}, random=[STRENGTH]))
    assert case == cases.load(pier())
    for one in (case, cases.load(tomllib.loads(cases.to_toml(case)))):
        assert one.reference == (5.62e6, None, "DIANA")
        assert one.random == (RandomInput("concrete.strength", "lognormal", 38, 5.7),)


def test_a_mean_and_a_deviation_are_read_in_the_unit_of_their_key():
    entries = [STRENGTH | {"key": "length", "mean": "3 m", "deviation": "1 cm"}, STRENGTH | {"deviation": "10 %"}]
    length, strength = cases.load(pier(random=entries)).random
    assert length == ("column.length", "lognormal", 3000, 10)
    assert strength.deviation == pytest.approx(3.8)


def test_both_tables_are_headers():
    headers = "shape,diameter,bar_count,bar_diameter,cover,class,steel_strength,length,support,Reference,"
    headers += "reference.capacity (MN),random[0].key,random[0].distribution,random[0].mean (m),random[0].deviation"
    Path("t.csv").write_text(f"{headers}\ncircle,600,8,20,40,C30/37,435,3000,pinned,D-1,5,length,normal,3,10\n")
    (row,) = cases.load_table("t.csv")
    assert row.extra == {"Reference": "D-1"}
    assert (row.case().reference.capacity, row.case().random) == (5e6, (("column.length", "normal", 3000, 10),))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"reference": {"capacity": 5_620_000}}, 'reference.capacity: .* did you mean "5.62e.06 N"'),
        ({"reference": {"capacity": 0}}, "reference.capacity: is 0"),
        ({"random": [STRENGTH | {"key": "concrete.strenght"}]}, r"random\[0\].key: .*'concrete.strength'"),
        ({"random": [STRENGTH | {"key": "section.bars[0].count"}]}, "cannot scatter"),
        ({"random": [STRENGTH | {"mean": 38e6}]}, r"random\[0\].mean: .*Pa"),
        ({"random": [STRENGTH | {"deviation": -1}]}, r"random\[0\].deviation"),
        ({"random": [STRENGTH | {"deviation": 5.7e6}]}, "more than the mean"),
        ({"random": [STRENGTH | {"key": "column.bow", "deviation": "L/1000"}]}, "give it in mm"),
        ({"random": [STRENGTH | {"key": "eccentricity", "mean": 0}]}, "lognormal input is positive"),
        ({"random": [STRENGTH | {"key": f"section.bars{at}.cover"} for at in ("", "[0]")]}, "random already"),
    ],
)
def test_a_slip_is_refused_by_name(changes, message):
    with pytest.raises(cases.CaseError, match=message):
        cases.load(pier(**changes))


def test_a_curve_is_found_from_the_folder_of_its_case():
    Path("job").mkdir()
    Path("job/curve.csv").write_text("0,0\n12,4000\n")
    assert read_curve(cases.load(toml_file(pier(reference={"curve": "curve.csv"}), "job/case.toml"))).peak == 4e6


@pytest.mark.parametrize(
    "text",
    [
        "0,0\n12.5,4000.5\n",
        "deflection_mm,load_kN\r\n0,0\r\n12.5,4000.5\r\n\r\n",
        "Load (kN);Deflection (mm);\n0;0;\n4.000,5;12,500;\n",
        "Test 3\nstep\tu\tRF2\n-\tm\tN\n1\t0\t0\n2\t-1,25E-02\t-4,0005E+06\n",
        "# load [MN]  disp [cm]\n 0.0  0.0\n 4.0005  1.25\n",
        "u,load (MN)\nmm,-\n0,0\n12.5,4.0005\n",
        "load step,force,displacement\n1,0,0\n2,-4000.5,12.5\n",
    ],
)
def test_a_curve_is_read_as_it_was_saved(text):
    curve = curve_of(text, "utf-16")
    assert (*curve.deflections, *curve.loads) == pytest.approx((0, 12.5, 0, 4_000_500))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,0\n12,4000000\n", "newtons"),
        ("0,0\n0.012,4000\n", r"deflection \(m\)"),
        ("0,0\n12,4\n", r"load \(MN\)"),
        ("0,0\n4000,12\n", "more than the member's length"),
        ("u,N\n0,0\n12,5,4000,5\n", "line 3 has 4 cells"),
        ("u;N\n0;0\n12;4,000\n", "ambiguous"),
        ("u,N\n0,0\n12,4000\n13,nan\n", "line 4"),
        ("u (cm),N\nnan,0\n1,3000\n2,4000\n", "line 2"),
        ("1,0,0\n2,12,4000\n", "which of its 3 columns"),
        ("u (mm),load (kNm)\n0,0\n12,4000\n", "not a unit of a force"),
        ("", "fewer than two points"),
    ],
)
def test_a_doubtful_curve_is_refused(text, message):
    with pytest.raises(cases.CaseError, match=f"reference.curve: .*{message}"):
        curve_of(text)


@pytest.mark.parametrize("count", [3, 4])
def test_a_recorder_s_file_has_the_load_first(count):
    """With three points the load still rises at the end."""
    points = [(-4.1, 3000), (-8, 4900), (-12.5, 5620), (-15, 5480)][:count]
    recorded = curve_of("\n".join(f"{load} {sway}" for sway, load in points))
    plain = curve_of("\n".join(f"{sway} {load}" for sway, load in points))
    assert recorded[:2] == plain[:2]
    assert (recorded.deflections[2], recorded.peak) == (12.5, 5620e3)
    assert ["load first" in " ".join(one.notes) for one in (recorded, plain)] == [True, False]
