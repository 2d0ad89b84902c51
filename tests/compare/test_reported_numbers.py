"""Numbers that reach the user through a table, a workbook or an exit status."""

import io
from dataclasses import replace
from pathlib import Path

import openpyxl
from pytest import approx

import cases
import compare
from cases.isolated import isolated_member
from compare.checks.outcomes import run_case
from compare.core import formatter
from compare.core.solving import Options
from compare.reporting import tables
from compare.reporting.streams import Digest
from compare.reporting.workbook import workbook
from compare.studies.derived import derived_values
from tests.compare.test_long_tables import HEAD
from tests.helpers import INPUTS, RECTANGLE, pier


def test_the_capacity_to_use_includes_buckling_sideways():
    result = run_case(cases.load(INPUTS / "weak-axis.toml"), "general", Options())
    assert result.capacity_kN == result.capacity_to_use_kN == result.out_of_plane_kN == approx(2269, rel=1e-3)


def test_the_table_of_the_peak_tells_steel_from_concrete():
    result = compare.run(pier(eccentricity=200))
    rows = {row[0]: float(row[1]) for row in tables.peak_states(result.case, result.solutions).rows[:9]}
    bars, stresses = result.case.section.bars, result.analytic.peak.bar_stresses
    assert rows["Steel moment, kNm"] == approx((bars.area * bars.y) @ stresses / 1e6, abs=0.06)
    assert rows["Steel force, kN"] == approx(bars.area @ stresses / 1e3, abs=0.06)
    whole = result.analytic.capacity * (200 + result.analytic.peak.deflection) / 1e6
    assert rows["Concrete moment, kNm"] == approx(whole - rows["Steel moment, kNm"], abs=0.12)


def test_each_slenderness_has_its_own_axis_and_length():
    case = cases.load(pier(section=RECTANGLE, support="pinned", effective_length_factor_x=2))
    values = {one.name: one.value for one in derived_values(case, case.section)}
    assert values["Slenderness, l0 / i"] == approx(3000 / 600 * 12**0.5)
    assert values["Slenderness in x"] == approx(6000 / 400 * 12**0.5)


def test_a_workbook_in_us_units_has_us_values():
    result = run_case(cases.load(pier(axial="1000 kip", length="10 ft", eccentricity="2 in")), "sine", Options())
    with formatter.using("us"):
        cells = dict(zip(*openpyxl.load_workbook(io.BytesIO(workbook([result]))).active.values, strict=True))
    assert [cells[key] for key in ("Axial load (kips)", "Length (ft)", "Eccentricity (in)")] == approx([1000, 10, 2])
    assert cells["Capacity to use (kips)"] == approx(1000 / result.utilisation)


def test_the_codes_methods_take_the_whole_tilt(cli):
    case = cases.load(
        pier(tilt="1/100", axial=1000, eccentricity=50, concrete={"strength": 30}) | {"design": {"code": "ec2"}}
    )
    assert isolated_member(case).planes[0].imperfection == approx(30)
    assert run_case(case, "ec2-curvature", Options()).to_dict()["first_order_kNm"] == approx(80)


def test_a_long_table_keeps_its_worst_rows_however_early_they_came():
    result, digest = run_case(cases.load(pier(axial=1000)), "sine", Options()), Digest()
    for number in range(2100):
        digest.add(replace(result, name=f"P{number}", utilisation=0.9 if number in (3, 1500) else number / 1e4))
    assert [one.name for one in digest.worst()[:3]] == ["P3", "P1500", "P2099"]


def test_an_overloaded_long_table_ends_with_status_1(cli):
    row = "P,circle,600,12,20,270,bilinear,17,350,3000,cantilever,10,{},A\n"
    for load, status in ((5600, 0), (5700, 1)):
        Path("t.csv").write_text(HEAD + row.format(100) * 400 + row.format(load))
        assert cli("run", "t.csv", "--method", "sine").status == status
