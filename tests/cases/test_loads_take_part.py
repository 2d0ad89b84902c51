"""A load that is given takes part, or its row is refused."""

import re
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import analytic
import cases
from cases.files.columns import Reading
from cases.files.combinations import read_combinations
from cases.notes import of_kind
from tests.helpers import INPUTS, pier

TABLES = INPUTS / "tables"
PINNED = pier(support="pinned", length=5000, eccentricity=None)


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(cli):
    pass


def under(text, *, mapped=None, ignored=(), **changes):
    Path("loads.csv").write_text(text, encoding="utf-8")
    return read_combinations(pier(**PINNED, **changes), "loads.csv", Reading(mapped=mapped or {}, ignored=ignored))


def stored(name):
    return read_combinations(TABLES / f"{name}.toml", TABLES / f"{name}-loads.csv", Reading())


def warnings_of(row):
    return " ".join(of_kind(row.notes, "warning"))


def test_no_row_of_loads_is_a_total():
    assert [(row.name, row.case().axial) for row in stored("total-row")][-1] == ("Total", 2500e3)
    for name in ("Max N", "Sum", "Envelope", ""):
        assert under(f"Combination,N_Ed\nDead,3000\nLive,2800\n{name},5800\n")[-1].case().axial == 5800e3


@pytest.mark.parametrize("line", ["ULS3,,", "ULS3;5000;100", "Dead and live load;5000;100", "ULS3,#REF!,"])
def test_a_row_whose_load_cannot_be_read_is_refused(line):
    first, last = under(f"Combination,N_Ed,M_Ed\nA,1000,10\n{line}\n", axial=100)
    assert (first.error, "row 3" in str(last.error)) == (None, True)


def test_a_remark_among_loads_is_skipped_with_a_warning():
    (row,) = under("Combination,N_Ed\nA,1000\nAll loads are to EN 1990,\n")
    assert "skipped: 3" in warnings_of(row)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Combination,N_Ed\nA,9000\n\nCombination,N_Ed,M_Ed\nB,100,1\n", "two tables"),
        ("Combination,N_Ed,M_Ed\n,tonf,tonf-m\nB,100,1\n", "ton"),
        ("Combination,N_Ed,M_Ed\n,Mp,Mpm\nB,100,1\n", "units that are not known"),
        ("Combination,-N_Ed\nB,100\n", "has a minus"),
    ],
)
def test_a_table_that_would_lose_loads_or_their_size_is_refused(text, words):
    with pytest.raises(cases.CaseError, match=words):
        under(text)


@pytest.mark.parametrize("name", ["Max N", "P3"])
def test_a_named_row_of_a_schedule_is_no_total(name):
    good = pd.read_csv(TABLES / "bars-around.csv")
    last = pd.DataFrame([{"name": name, "N_Ed (kN)": 6200 if name == "P3" else 9000}])
    assert [row.name for row in cases.load_table(pd.concat([good, good, last]))] == ["K1", "K1", name]


def test_a_moment_that_restates_its_row_ends_the_moments_of_the_case():
    (row,) = stored("restated-moment")
    assert row.case().end_eccentricities == (50, 50)
    for moment in (450, 0):
        (row,) = under(f"name,N_Ed,ecc,M_Ed\nA,4500,100,{moment}\n", moment=-300, base_moment=-300)
        assert row.case().end_eccentricities == (100, 100)


def test_a_factor_that_restates_its_row_ends_that_of_the_case():
    assert stored("k-row")[0].case().effective_length == 9000
    (row,) = under("name,N_Ed,support,effective_length_factor\nA,100,cantilever,2\n", effective_length_factor=0.7)
    assert row.case().effective_length == 10_000


@pytest.mark.parametrize("key", ["moment", "moment_y", "eccentricity", "eccentricity_x"])
def test_a_value_at_the_top_ends_that_of_the_case_at_the_base(key):
    (row,) = under(f"name,N_Ed,load.{key}\nA,1000,80\n", **{key: 5, f"base_{key}": -70})
    assert {name: value for name, value in row.data["load"].items() if value} == {"axial": 1000, key: 80}


def test_another_shape_ends_the_sizes_of_the_case():
    (row,) = under("name,N_Ed,shape,width,depth,layers\nA,100,rectangle,300,400,2x20@150 2x20@-150\n")
    assert row.case().section.gross_area == 120_000


@pytest.mark.parametrize(
    ("headers", "values", "changes"),
    [
        ("load.lateral.shape,H (kN)", "tip,200", {}),
        ("load.lateral.shape,load.lateral.force,H (kN)", "tip,10,200", {}),
        ("H", "200", {}),
        ("M_Ed,M2", "70,30", {}),
        ("M_Ed,Mx", "70,90", {}),
        ("moment_y,Mz", "70,30", {}),
        ("moment_y,Moment-z", "70,30", {}),
        ("ecc,ex", "70,70", {}),
        ("ecc,Offset", "70,90", {}),
        ("effective_length_factor,support,Ky", "0.8,pinned,1", {}),
        ("P", "1200", {}),
        ("N_min", "100", {}),
        ("Biegemoment (kNm)", "100", {}),
        ("Fender (kN)", "100", {}),
        ("M", "0", {"moment": -100}),
        ("support,K", "pinned,1", {"effective_length_factor": 0.7}),
    ],
)
def test_a_header_that_may_be_another_load_is_refused_until_it_is_ignored(headers, values, changes):
    text, last = f"name,N_Ed,{headers}\nA,1000,{values}\n", headers.split(",")[-1]
    with pytest.raises(cases.CaseError, match=re.escape(f'--ignore "{last}"')):
        under(text, **changes)
    assert under(text, ignored=[last], **changes)[0].extra == {last: values.split(",")[-1]}


@pytest.mark.parametrize(
    ("first", "second", "key"), [("M3", "M2", "load.moment"), ("Kx", "Ky", "effective_length_factor")]
)
def test_the_twin_of_a_mapped_header_is_refused_even_if_it_is_equal(first, second, key):
    with pytest.raises(cases.CaseError, match=second):
        under(f"name,N_Ed,{first},{second}\nA,1000,2,2\n", mapped={first: key})


def test_shares_of_a_load_shears_and_results_are_carried_through():
    (row,) = under("name,N_Ed,M_Ed,Gk (kN),M_Gk,Vz (kN),T (kNm),N_Rd (kN)\nA,1000,70,500,30,-20,4,3000\n")
    assert list(row.extra) == ["Gk (kN)", "M_Gk", "Vz (kN)", "T (kNm)", "N_Rd (kN)"]


def test_a_minus_in_a_map_changes_the_sign():
    mapped = {"P (kN)": "-load.axial", "M3": "-load.moment"}
    case = under("name,P (kN),M3\nA,-900,90\n", mapped=mapped)[0].case()
    assert (case.axial, case.eccentricity) == approx((900e3, -100))
    assert under("name,P (kN),M3\nA,900,90\n", mapped=mapped)[0].data["load"]["axial"] == "-900.0 kN"
    with pytest.raises(cases.CaseError, match="no sign"):
        under("name,N_Ed,S\nA,900,pinned\n", mapped={"S": "-support"})


def test_a_table_that_changes_the_member_is_warned_of():
    same, other = under("name,N_Ed,Length (m)\nA,900,5\nB,900,2.5\n")
    assert (warnings_of(same), "changes the member: column.length is 2.5 m" in warnings_of(other)) == ("", True)


def test_an_empty_cell_that_leaves_a_load_of_the_case_is_warned_of():
    full, empty = under("name,N_Ed,M_Ed\nA,900,5\nB,,5\n", axial=100)
    assert (warnings_of(full), "load.axial = 100 is used" in warnings_of(empty)) == ("", True)


@pytest.mark.parametrize("header", ["sustained", "beta_dns", "βdns"])
def test_the_sustained_share_is_read(header):
    case = cases.load(pd.read_csv(TABLES / "sustained.csv").rename(columns={"sustained": header}))
    assert case.design.sustained == 0.7
    (row,) = under(f"name,N_Ed,{header}\nA,900,0.6\n", design={"code": "aci318"})
    assert row.data["design"] == {"code": "aci318", "sustained": 0.6}


@pytest.mark.parametrize("header", ["gamma_b1", "phi_l", "beta_d", "P_sus (kN)"])
def test_other_factors_of_a_code_are_refused(header):
    with pytest.raises(cases.CaseError, match=re.escape(f'--ignore "{header}"')):
        cases.load(pd.read_csv(TABLES / "sustained.csv").rename(columns={"sustained": header}))


def test_bars_around_a_rectangle_in_a_table():
    assert analytic.solve(cases.load(TABLES / "bars-around.csv")).capacity_kN == approx(4339, rel=0.01)


def test_a_cover_that_a_thin_web_cannot_keep_is_refused():
    with pytest.raises(cases.CaseError, match=r"cover.*50 mm less"):
        cases.load(TABLES / "polygon-neck-cover.toml")
