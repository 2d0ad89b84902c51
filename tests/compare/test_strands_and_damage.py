"""Strands and damage in the case file, in the verdict and in the commands."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import analytic
import cases
import compare
import fem
from cases.notes import of_kind
from tests import invariants
from tests.both_sides.test_strands_and_damage import ROWS
from tests.helpers import ROOT, changed, pier, toml_file

PILE, PIER = (cases.entry(name).data for name in ("spun-pile", "corroded-pier"))
EC2 = {"design": {"code": "ec2"}, "concrete": {"class": "C50/60"}}
STRANDS = PILE["section"]["strands"][0]
STEPPED = [{"length": 6000, "section": PILE["section"] | {"strands": [STRANDS | {"count": n}]}} for n in (24, 12)]
SAND = cases.entry("jetty-in-soil").data["soil"] | {"embedment": 9000}


@pytest.mark.parametrize(
    ("data", "changes", "message"),
    [
        (PILE, {"prestress": None}, "prestress.stress: is missing"),
        (PIER, {"prestress": PILE["prestress"]}, "section.strands: is missing"),
        (PILE, {"section.strands": [STRANDS | {"diameter": 9}]}, r"strands\[0\].diameter: .*give its area"),
        (PILE, {"strand_radius": 150}, r"strands\[0\].radius: the strand at .* lies outside"),
        (PILE, {"section.bars": [{"count": 4, "diameter": 12, "radius": 250}]}, r"strands overlap those of bars\[0\]"),
        (PILE, {"strand_stress": 1150}, "prestress.stress: 1150 MPa is not below the yield"),
        (PILE, EC2 | {"strand_stress": 1000}, "965.2 MPa with design.gamma_s"),
        (PILE, {"strand_area": 400}, "prestress.stress: puts about 49.5 MPa on the concrete"),
        (PILE, {"prestress.law": "power"}, "yield_strength: does not belong"),
        (PILE, {"design": {"code": "aci318"}}, "prestress: is not covered under aci318"),
        (PILE, {"top_diameter": 700}, "top_diameter: cannot stand beside strands"),
        (PILE, {"section": None, "length": None, "segments": STEPPED}, r"segments\[1\].section.strands: differ"),
        (ROWS["camber"], {"support": "propped"}, "section.strands: .*restrain that camber"),
        (ROWS["camber"], {"support": "cantilever", "soil": SAND}, "the soil would restrain that camber"),
        (PILE, {"bar_loss": 0.2}, "bar_loss: has no bars to act on"),
        (PIER, {"strand_loss": 0.2}, "strand_loss: has no strands to act on"),
        (PIER, {"bar_loss": 20}, 'did you mean "20 %"'),
        (PIER, {"damage.to": 3.5}, 'did you mean "3.5 m"'),
        (PIER, {"damage.to": 12_500}, r"damage\[0\].to: is not below the top"),
        (PIER, {"damage.to": 900}, "is not above `from`"),
        (PIER, {"damage.face": "y"}, 'write "\\+y" or "-y"'),
        (PIER, {"damage": [{"from": 0, "to": 900}]}, "give at least one of"),
        (PIER, {"concrete_loss": 70}, "lays steel bare.* Up to (60|59.9) mm"),
        (PIER, {"damage": [*PIER["damage"], {"from": 3000, "bar_loss": 0.1}]}, r"damage\[1\].from: overlaps"),
        (ROWS["one-face"], {"effective_length_factor": 0.8}, "damage: cannot be placed"),
    ],
)
def test_refusals(data, changes, message):
    with pytest.raises(cases.CaseError, match=message):
        cases.load(changed(data, changes))


@pytest.mark.parametrize(("data", "key"), [(PILE, "section.strands"), (PIER, "damage")])
def test_what_cannot_take_them_refuses_them_by_name(data, key):
    plain = changed(data, {"support": "cantilever", "column.tilt": None, "load.lateral": None})
    for solver in (
        lambda: analytic.solve(plain, "sine"),
        lambda: analytic.capacities_kN([plain]),
        lambda: analytic.state_at(plain, 0.001),
        lambda: analytic.solve(changed(plain, EC2), "ec2-curvature"),
        lambda: fem.solve(plain, materials="realistic"),
        lambda: fem.moment_curvature(plain, 0.0, materials="realistic"),
        lambda: fem.solve_solid(plain),
        lambda: fem.export(plain, short=True),
    ):
        with pytest.raises(cases.CaseError) as refusal:
            solver()
        assert refusal.value.key == key


def test_elastic_work_refuses_what_bends_the_axis():
    for name, key in (("camber", "section.strands"), ("one-face", r"damage\[0\].concrete_loss")):
        with pytest.raises(cases.CaseError, match=key):
            compare.elastic(changed(ROWS[name], {"modulus": 30_000}))
    for side in (analytic, fem):
        with pytest.raises(cases.CaseError, match=r"section\.strands"):
            side.stresses(PILE, 1e6, 0.0, 0.0)


def warnings_of(data):
    return " ".join(of_kind(cases.load(data).notes, "warning"))


def test_warnings():
    assert "transfer length" in warnings_of(PILE)
    assert "break without warning" in warnings_of(changed(PILE, {"strand_loss": 0.01}))
    assert ["0.84" in warnings_of(changed(PIER, {"bar_loss": loss})) for loss in (0, 0.05)] == [False, True]
    assert ["may break" in warnings_of(changed(PIER, {"bar_loss": loss})) for loss in (0.1, 0.11)] == [False, True]
    assert ["probably strands" in warnings_of(pier(fy=strength)) for strength in (700, 710)] == [False, True]


def test_eurocode_divides_the_strengths_of_the_strands():
    pulled = cases.load(changed(ROWS["spun"], EC2 | {"load": {"axial": -500}}))
    result = compare.run(pulled)
    assert [one.capacity for one in result.solutions] == approx([-12 * 90 * 1420 / 1.15] * 2, rel=1e-3)
    assert cases.load(cases.to_dict(pulled)) == pulled


def test_6_1_checks_a_damaged_zone_in_the_span():
    zone = {"from": 1000, "to": 1400, "bar_loss": 0.5, "concrete_loss": 40}
    data = changed(ROWS["one-face"], EC2 | {"length": 2400, "load": {"axial": 5000}, "damage": [zone]})
    result = invariants.verdict(data)
    whole = invariants.verdict(changed(data, {"damage.from": None, "damage.to": None}))
    assert (result.governing_check, result.lowest.critical_height) == ("section, 6.1", 1000)
    assert result.capacity_kN == approx(whole.capacity_kN)


def test_the_imperfection_is_tried_towards_a_damaged_smaller_end():
    loads = {"axial": 900, "eccentricity": 105, "base_eccentricity": -100}
    data = changed(ROWS["one-face"], EC2 | {"load": loads, "damage": [{"to": 2000, "bar_loss": 0.6}], "length": 5000})
    assert {round(one.planes[0].base_eccentricity) for one in cases.load(data).problems()} == {-111, -89}


def test_a_moment_at_a_clamp_is_taken_by_the_damaged_section():
    data = changed(PIER, {"support": "fixed", "bow": 20, "load": {"axial": 3000, "moment": 3900}})
    sound, damaged = invariants.verdict(changed(data, {"damage": None})), invariants.verdict(data)
    assert (sound.carries, damaged.carries) == (True, False)
    assert damaged.governing_check == "isolated member, damage[0] all along"


@pytest.mark.parametrize("code", ["sp63", "aci318"])
def test_damage_does_not_lift_the_limit_of_a_codes_method(code):
    changes = {"design": {"code": code}, "concrete": {"strength": 25, "modulus": 25_000}, "steel": {"strength": 400}}
    sound = changed(PIER, changes | {"damage": None, "length": 16_000, "load": {"axial": 3000, "eccentricity": 50}})
    limit = analytic.solve(sound, {"sp63": "sp63-eta", "aci318": "aci-magnifier"}[code]).capacity_kN
    result = invariants.verdict(changed(sound, {"axial": 1.01 * limit, "damage": [{"to": 500, "bar_loss": 0.001}]}))
    assert (result.carries, result.governing_check) == (False, "undamaged, code's method")


def test_a_camber_that_creep_enlarges_does_not_count_on_the_first_day():
    data = changed(ROWS["creep"], {"eccentricity": -900, "axial": 500, "braced": True})
    assert "short-term" in [check.name for check in invariants.verdict(data).checks]


def test_the_sound_member_is_the_case_without_its_damage():
    tapered = changed(
        PIER,
        {
            "top_diameter": 1000,
            "damage.face": "-y",
            "load.lateral": cases.entry("jetty-in-soil").data["load"]["lateral"][0],
        },
    )
    damaged, sound = cases.load(tapered), cases.load(changed(tapered, {"damage": None}))
    assert (damaged.sound, damaged.sound.notes, sound.sound is sound) == (sound, sound.notes, True)
    assert damaged.section_at(3000).shape.bottom == approx(-575 + 40)
    assert damaged.demand == sound.demand  # a wave meets the undamaged outline
    assert compare.run(cases.load(PIER).sound).capacity_kN > 1.1 * compare.run(PIER).capacity_kN


def test_explain_gives_the_damage_its_own_step():
    steps = compare.explain(ROWS["splash"]).steps
    sound = analytic.solve(changed(ROWS["splash"], {"damage": None}), "general").capacity_kN
    place = [step.name for step in steps].index("the damage")
    assert [step.capacity_kN for step in steps[place - 1 : place + 1]] == approx([sound, 9555.7], rel=1e-3)


def test_json_and_the_exported_script(cli):
    file = toml_file(ROWS["camber"])
    result = cli("compare", file, "--json").results[0]
    for side in (result["analytic"], result["fem"]):
        assert side["prestress"]["camber_mm"] == approx(16.08, abs=0.01)
        assert side["prestress"]["force_kN"] == approx(16 * 98.7 * 1.18)
        assert sum(side["strand_stresses_MPa"]) * 98.7 / 1000 == approx(side["steel_kN"])
    assert (cli("run", file, "--method", "general").status, result["inputs"]["section"]["strands"][0]["area"]) == (
        0,
        98.7,
    )
    script = fem.export(ROWS["spun-damaged"])
    printed = subprocess.run([sys.executable, "-P", "-"], input=script, capture_output=True, text=True).stdout
    assert float(printed.split()[-2]) == approx(106.13, rel=2e-3)


def test_a_table_has_them_under_its_headers(cli):
    head = "name,shape,diameter,inner_diameter,strand_count,strand_area,strand_radius,strand_stress,strand_strength"
    head += ",class,length,support,eccentricity,damage_from (m),damage_to (m),strand_loss,damage_face\n"
    row = "ring,600,400,12,90,250,960,1420,C50/60,9000,pinned,150"
    Path("piles.csv").write_text(f"{head}A,{row},,,,\nB,{row},4,5,30 %,-y\n")
    sound, damaged = (one.case() for one in cases.files.sources.read_all("piles.csv"))
    assert (sound.damage, sound.section.strand_area) == ((), approx(1080))
    assert damaged.damage[0][:2] == (4000, 5000)
    assert damaged.section_at(4500).strand_area == approx(1080 - 0.3 * 5 * 90)


def test_the_screen_finds_the_combination_that_governs(cli):
    head = "member,shape,diameter,inner_diameter,strand_count,strand_area,strand_radius,strand_stress,strand_strength"
    pile = "ring,600,400,24,64,250,810,1235,C70/85,6000,cantilever,2000"
    Path("piles.csv").write_text(f"{head},class,length,support,damage_to,strand_loss\nP1,{pile},0.05\nP2,{pile},0.4\n")
    loads = "A,2300,60", "B,300,52", "C,-400,30", "D,600,20"
    rows = [f"{name},{row}\n" for name in ("P1", "P2") for row in loads]
    Path("loads.csv").write_text("member,combination,axial,H_Ed\n" + "".join(rows))
    command = "run", "piles.csv", "--loads", "loads.csv", "--method", "general", "--json"
    screened, every = cli(*command).results, cli(*command, "--all").results
    worst = [
        max(lot, key=lambda one: max(one["utilisation"], one["axial_utilisation"])) for lot in (every[:4], every[4:])
    ]
    assert [(one["governing"], one["utilisation"]) for one in screened] == [
        (one["combination"], one["utilisation"]) for one in worst
    ]


def test_the_manual_shows_the_sweep_as_it_comes_out(cli):
    page = (ROOT / "docs" / "strands-and-damage.md").read_text("utf-8")
    results = cli(*re.search(r"^piercheck (sweep .*)$", page, re.M)[1].split(), "--json").results
    shown = re.findall(r"^\| 0[.\d]* \| ([\d.]+) \| ([\d.]+) \| (yes|no) \|$", page, re.M)
    assert shown == [
        (f"{one['capacity_to_use_kN']:.1f}", f"{one['utilisation']:.3f}", "yes" if one["carries"] else "no")
        for one in results
    ]
