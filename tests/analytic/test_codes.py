"""The design codes' methods, and `[design]` in every command."""

import itertools
import math
import re

import numpy as np
import pytest
from pytest import approx

import analytic
import cases
import compare
from analytic.codes import sp63
from cases.design import Sp63
from tests.helpers import RECTANGLE, changed, toml_file
from tests.references import CODES

COLUMN = {
    "name": "column",
    "section": RECTANGLE | {"width": 600},
    "concrete": {"strength": 30},
    "steel": {"strength": 500},
    "column": {"length": 9000, "support": "pinned", "braced": True},
    "load": {"eccentricity": 80, "axial": 3000},
    "design": {"code": "ec2"},
}
ACI = changed(COLUMN, {"design.code": "aci318", "fy": 420})
SP63 = changed(COLUMN, {"design.code": "sp63", "concrete": {"class": "B30"}, "steel": {"grade": "A400"}})
BY_METHOD = {"ec2-curvature": COLUMN, "ec2-stiffness": COLUMN, "aci-magnifier": ACI, "sp63-eta": SP63}
COMPUTED = [(row["case"], method, values) for row in CODES["computed"] for method, values in row["results"].items()]


def by(method, data):
    return analytic.solve(cases.load(data), method).to_dict()


@pytest.mark.parametrize(
    "row", [row for row in CODES["worked"] if "bars" in row["case"]["section"]], ids=lambda row: row["case"]["name"]
)
def test_worked_example(row):
    found = by(row["method"], row["case"])
    assert {key: found[key] for key in row["printed"]} == approx(row["printed"], rel=row["tolerance_percent"] / 100)


def test_worked_example_in_plain_concrete():
    printed = next(row["printed"] for row in CODES["worked"] if row["case"]["name"] == "sp63-panel")
    accidental = Sp63.build().own_imperfection(2700, 2700, 150)
    kb = sp63.concrete_factor(0.93, sp63.relative_eccentricity(accidental, 150))
    critical = sp63.critical_load(kb, 24_000 * 1000 * 150**3 / 12, 0, 2700) / 1000
    assert [accidental, critical, 1 / (1 - 700 / critical)] == approx(list(printed.values()), rel=0.002)


@pytest.mark.parametrize(("data", "method", "values"), COMPUTED, ids=[f"{one[0]['name']}-{one[1]}" for one in COMPUTED])
def test_computed_case(data, method, values):
    found = by(method, data)
    assert {key: found[key] for key in values} == approx(values, rel=0.002)


@pytest.mark.parametrize(("data", "method"), [one[:2] for one in COMPUTED])
def test_the_printed_numbers_give_the_printed_result(data, method):
    check_printed_numbers(by(method, data)["steps"])


def check_printed_numbers(steps):
    scales = {" kNm": 1e6, " kN": 1e3, " MPa": 1, " mm4": 1, " mm2": 1, " mm": 1}
    checked = 0
    for step in steps:
        if " * " in step["numbers"] or " / " in step["numbers"]:
            text = step["numbers"].replace("^", "**")
            for unit, scale in scales.items():
                text = re.sub(rf"([\d.e+]+){unit}", rf"(\1*{scale})", text)
            value = eval(text, {"sqrt": math.sqrt, "pi": math.pi}) / scales.get(f" {step['unit']}", 1)
            assert value == approx(step["value"], rel=2e-3), step
            checked += 1
    assert checked >= 5


@pytest.mark.parametrize("creep", [0, 1.5])
def test_compare_under_ec2_is_the_recipe_of_5_8_6_by_hand(creep):
    stretch = 1 + creep
    concrete = {"law": "sargin", "strength": 20, "modulus": 1.05 * 22_000 * 3.8**0.3 / 1.2 / stretch}
    concrete |= {"peak_strain": 0.0007 * 38**0.31 * stretch, "ultimate_strain": 0.0035 * stretch}
    by_hand = changed(
        COLUMN, {"design": None, "concrete": concrete, "fy": 500 / 1.15, "eccentricity": 80 + 0.005 * 2 / 3 * 4500}
    )
    coded, plain = compare.run(changed(COLUMN, {"creep": creep})), compare.run(by_hand, analytic="general")
    assert [one.capacity for one in coded.solutions] == approx([one.capacity for one in plain.solutions], rel=2e-5)


@pytest.mark.parametrize(("data", "by_hand"), [
    (SP63, {"concrete": {"law": "bilinear", "strength": 17}, "eccentricity": 100}),
    (ACI, {"concrete": {"law": "hognestad", "strength": 25.5}, "net_area": True}),
    (changed(SP63, {"eccentricity": None}), {"concrete": {"class": "B30"}, "eccentricity": 20}),
    (changed(SP63, {"eccentricity": -80, "design.gamma_b": 0.9}), {"fc": 15.3, "eccentricity": -100}),
    (changed(SP63, {"bow": 30}), {}),
])  # fmt: skip
def test_the_rigorous_side_of_the_other_codes(data, by_hand):
    plain = analytic.solve(cases.load(changed(data, {"design": None} | by_hand)), "general")
    assert analytic.solve(cases.load(data)).capacity == approx(plain.capacity, rel=1e-6)


def test_under_aci_the_utilisation_is_of_the_code_s_method_and_not_of_the_nominal_strength():
    result = compare.run(changed(ACI, {"axial": 3000}))
    assert result.governing_check.startswith("code's method")
    assert result.capacity_to_use_kN <= analytic.solve(changed(ACI, {"axial": 3000}), "aci-magnifier").capacity_kN
    assert result.capacity_to_use_kN < 3000 < result.analytic.capacity_kN
    assert (result.status, result.utilisation) == ("overloaded", approx(3000 / result.capacity_to_use_kN))


@pytest.mark.parametrize(
    "data", [changed(COLUMN, {"concrete": {"class": "C60/75", "creep": 1}, "steel": {"grade": "B500B"}}), ACI, SP63]
)
def test_each_factor_is_applied_once(data):
    case = cases.load(data)
    assert cases.load(cases.to_dict(case)) == case
    assert (
        compare.sweep(case, {"length": [9000]}, only="analytic")["analytic_kN"][0] == analytic.solve(case).capacity_kN
    )


def test_a_class_and_a_grade_give_what_the_code_starts_from():
    case = cases.load(
        changed(COLUMN, {"concrete": {"class": "C30/37"}, "steel": {"grade": "B500B"}, "design.alpha_cc": 0.85})
    )
    assert (case.concrete.strength, case.steel.strength, case.require_modulus()) == approx((17, 500 / 1.15, 27_500))


def test_the_imperfection_goes_to_the_weaker_side_and_into_the_other_plane():
    bars = [{"count": 4, "diameter": 32, "y": 245}, {"count": 2, "diameter": 12, "y": -245}]
    unequal = changed(SP63, {"eccentricity": 5}) | {"section": RECTANGLE | {"bars": bars}}
    plain = changed(unequal, {"design": None, "eccentricity": -15})
    assert analytic.solve(cases.load(unequal)).capacity == approx(analytic.solve(cases.load(plain), "general").capacity)
    narrow = changed(SP63, {"width": 300, "braced": None})
    skew = changed(narrow, {"design": None, "eccentricity_x": 15})
    assert compare.run(narrow).out_of_plane_kN == approx(analytic.solve(cases.load(skew)).capacity_kN, rel=1e-4)


@pytest.mark.parametrize("method", BY_METHOD)
def test_capacity_never_rises_with_length_or_creep(method):
    rng = np.random.default_rng(16)
    for _ in range(6):
        top = rng.uniform(0, 400)
        data = changed(
            BY_METHOD[method], {"eccentricity": top, "base_eccentricity": top * rng.choice([1, rng.uniform(-1, 1)])}
        )
        series = [[{"length": length} for length in np.sort(rng.uniform(2000, 25_000, 6))]]
        series += [[{"creep": creep} for creep in (0, 1, 2, 4)]] * method.startswith("ec2")
        for changes in series:
            found = [by(method, changed(data, one))["capacity_kN"] for one in changes]
            assert all(later <= (1 + 1e-6) * earlier for earlier, later in itertools.pairwise(found))


def test_the_one_exception_is_eurocode_2_s_own_factor_for_creep():
    shorter, longer = (
        by("ec2-curvature", changed(COLUMN, {"creep": 5, "fc": 85, "length": length})) for length in (17_000, 20_000)
    )
    assert longer["Kphi"] / shorter["Kphi"] < (17 / 20) ** 2
    assert longer["capacity_kN"] > shorter["capacity_kN"]


@pytest.mark.parametrize(("changes", "key"), [
    ({"support": "propped"}, "column.bow"),
    ({"section.bars[0].count": 5}, "section.bars"),
    ({"design": None, "law": "bilinear"}, "design.code"),
    ({"design.spiral": True}, "design.spiral"),
    ({"concrete": {"class": "B30"}}, "concrete.class"),
    ({"steel": {"grade": "A400"}}, "steel.grade"),
    ({"concrete": {"fck": 30}}, "concrete.fck"),
    ({"design.code": "aci318", "creep": 1}, "concrete.creep"),
])  # fmt: skip
def test_what_is_not_covered_is_refused_by_name(changes, key):
    with pytest.raises(cases.CaseError) as refusal:
        compare.codes(changed(COLUMN, changes))
    assert refusal.value.key == key


def test_overloaded_only_if_no_method_of_the_code_passes():
    check = compare.codes(COLUMN)
    lowest, *_, highest = sorted(one.capacity_kN for one in check.allowed.values())
    assert lowest < 0.99 * highest
    statuses = [compare.codes(changed(COLUMN, {"axial": share * highest})).status for share in (0.995, 1.005)]
    assert statuses == ["solved", "overloaded"]
    assert compare.codes(changed(ACI, {"axial": 1.01 * by("aci-magnifier", ACI)["capacity_kN"]})).status == "overloaded"


def test_a_method_above_the_rigorous_answer_is_named():
    check = compare.codes(SP63)
    assert check.ratio("sp63-eta") > 1
    assert any("above the rigorous" in note for note in check.notes)


def test_a_rectangle_that_is_not_braced_is_checked_about_its_other_axis():
    narrow = changed(COLUMN, {"width": 300, "braced": None, "section.bars.x": [-100, -35, 35, 100]})
    bars = [{"count": 2, "diameter": 25, "y": y} for y in (-100, -35, 35, 100)]
    turned = changed(COLUMN, {"eccentricity": 0}) | {
        "section": {"shape": "rectangle", "width": 600, "depth": 300, "bars": bars}
    }
    check = compare.codes(narrow)
    assert check.runs["ec2-stiffness"].out_of_plane_kN == approx(by("ec2-stiffness", turned)["capacity_kN"])
    assert check.status == "overloaded"


def test_the_methods_work_in_tables_under_loads_and_in_sweeps(cli, tmp_path):
    expected = [
        by("ec2-curvature", changed(COLUMN, {"design.gamma_c": factor}))["capacity_kN"] for factor in (1.5, 1.2)
    ]
    swept = compare.sweep(COLUMN, {"design.gamma_c": [1.5, 1.2]}, only="analytic", analytic="ec2-curvature")
    assert list(swept["analytic_kN"]) == expected
    head = "shape,width,depth,layers,{},fyk,length,support,eccentricity,design.code\n"
    row = "rectangle,600,600,4x25@245 4x25@-245,30,500,9000,pinned,80,"
    (tmp_path / "t.csv").write_text(head.format("fck") + f"{row}ec2\n{row}sp63\n")
    good, bad = cli("run", "t.csv", "--method", "ec2-curvature", "--json").results
    assert (good["capacity_kN"], "unfactored" in bad["notes"][0]) == (expected[0], True)
    (tmp_path / "t.csv").write_text(head.format("fcd") + f"{row}ec2\n")
    assert "factor it again" in cli("codes", "t.csv").err
    (tmp_path / "loads.csv").write_text("name,N_Ed\nlight,1000\nheavy,3000\n")
    found = cli("run", toml_file(COLUMN), "--loads", "loads.csv", "--method", "ec2-curvature", "--json").document
    assert (found["governing"], found["results"][1]["utilisation"]) == ("heavy", approx(3000 / expected[0]))
    assert cli("codes", "case.toml", "--loads", "loads.csv", "--json").document["governing"] == "heavy"
    assert "no test of agreement" in cli("compare", "case.toml", "--analytic", "ec2-curvature").err
