"""Realistic materials, the causes of a deviation, and laboratory tests."""

import json
import math
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
from pytest import approx

import cases
import compare
import fem
from fem import pool
from fem.fibre.model import describe
from tests import random_cases
from tests.helpers import HOOPS, RECTANGLE, ROOT, changed, pier, solve, toml_file

LAB_FILE = ROOT.parent / "shared" / "lab" / "peer_circular.csv"


def realistic(data, **options):
    return solve(data, "fem", materials="realistic", **options)


def parameters(solution):
    return {one["name"]: one for one in solution.settings["parameters"]}


def test_every_parameter_has_a_source_and_can_be_overridden():
    usual = realistic(pier(section__hoops=HOOPS, eccentricity=200))
    assert "no design resistance" in usual.notes[0]
    data = pier(section__hoops=HOOPS, eccentricity=200)
    model = describe(cases.load(data).problems()[0], fem.Settings("realistic")).data
    for key, parameter in parameters(usual).items():
        assert any(year in parameter["source"] for year in ("19", "20"))
        other = describe(
            cases.load(changed(data, {key: 1.05 * parameter["value"]})).problems()[0], fem.Settings("realistic")
        )
        assert {one["name"]: one["value"] for one in other.report["parameters"]}[key] == 1.05 * parameter["value"]
        assert other.data != model, f"{key} is echoed, and not used"


def test_confined_strength_by_mander():
    core, spacing, bar = 600 - 2 * 10 - 10, 75, math.pi * 25
    effectiveness = (1 - (spacing - 10) / 2 / core) ** 2 / (1 - 12 * 400 / core**2)
    ratio = effectiveness * 2 * bar * 400 / (core * spacing) / 17
    strength = 17 * (2.254 * math.sqrt(1 + 7.94 * ratio) - 2 * ratio - 1.254)
    found = parameters(realistic(pier(section__hoops=HOOPS)))
    assert [
        found[f"realistic.confined_{key}"]["value"] for key in ("strength", "peak_strain", "ultimate_strain")
    ] == approx(
        [strength, 0.002 * (5 * strength / 17 - 4), 0.004 + 1.4 * 4 * bar / (core * spacing) * 400 * 0.12 / strength]
    )


def test_confined_core_goes_on_after_the_cover_spalls():
    plain, confined = (realistic(pier(length=1200, section__hoops=hoops)) for hoops in (None, HOOPS))
    assert plain.path.strain.max() < 0.0036 < 0.0064 < confined.path.strain.max()
    assert confined.capacity > 1.1 * plain.capacity


def test_tension_gives_the_cracking_moment():
    data = pier(section=RECTANGLE, bar_diameter=6, realistic__tensile_strength=3, modulus=25_000)
    curve = fem.moment_curvature(cases.load(data), 0.0, materials="realistic")
    cracking = 3 * 400 * 600**2 / 6
    assert cracking < curve.moment[curve.curvature < 3e-6].max() < 1.8 * cracking


@pytest.mark.parametrize("seed", [0, 1, 2, 6, 10, 17, 19, 42])
def test_halving_the_mesh_changes_little(seed):
    data = random_cases.realistic(seed)
    usual = realistic(data)
    assert realistic(data, elements=2 * usual.settings["elements"]).capacity == approx(usual.capacity, rel=0.02)


def test_steps_add_up_and_the_rest_is_unexplained(cli):
    (result,) = cli("explain", "pier-3m", "--json", "--out", "out").results
    net = pier(net_area=True)
    right = [solve(pier(), method).capacity_kN for method in ("sine", "general", "fem", "general")]
    right += [solve(net, "general").capacity_kN, *[realistic(net).capacity_kN] * 3]
    assert [step["capacity_kN"] for step in result["steps"]] == approx(right, rel=3e-4)
    assert result["steps"][4]["change_percent"] == approx(100 * (right[4] - right[3]) / right[0], abs=0.01)
    assert result["total_percent"] + result["unexplained_percent"] == approx(-9.28, abs=0.01)
    assert result["summary"].startswith("The largest cause is the realistic compression law")
    assert Path("out/pier-3m-explanation.png").exists()


def test_steps_that_do_not_apply_are_left_out():
    explanation = compare.explain(pier(support="propped", net_area=True), reference="5 MN")
    names = [step.name for step in explanation.steps]
    assert names[0] == "the true deflected shape"
    assert "the net concrete area" not in names
    assert explanation.reference_kN == 5000


@pytest.mark.skipif(not LAB_FILE.exists(), reason="the laboratory tests are not part of the project")
def test_laboratory_columns():
    real, matched = (compare.lab(LAB_FILE, materials) for materials in ("realistic", "matched"))
    assert len(real.ratios) == len(matched.ratios) == 55
    assert 0.95 <= real.mean <= 1.15
    assert real.coefficient_of_variation <= 0.11
    assert matched.mean > 1


def test_own_tests_with_rectangles(cli):
    header = "id,shape,width_mm,depth_mm,layers,hoop_diameter_mm,hoop_spacing_mm,hoop_fy_MPa,clear_cover_mm,hoop_legs"
    row = "{},rectangle,550,550,4x24@213 2x24@71 2x24@-71 4x24@-213,10,80,300,40,{},{},375,{},600"
    rows = [row.format(1, "", 30, 0), row.format(2, 2, 30, 4000), row.format(3, 4, 30, 4000), row.format(4, 4, "x", 0)]
    Path("tests.csv").write_text("\n".join([f"{header},fc_MPa,fy_MPa,axial_kN,M_test_kNm", *rows]))
    finished = cli("lab", "tests.csv", "--json", "--out", "out")
    unloaded, two_legs, four_legs, bad = finished.results
    assert "estimated" in unloaded["notes"][0]
    assert four_legs["predicted_kNm"] > two_legs["predicted_kNm"]
    assert (finished.status, bad["status"], finished.document["summary"]["count"]) == (2, "invalid", 3)
    # Three layers yield in tension, and the compression lies near the fourth.
    by_hand = 375 * math.pi * 144 * (4 * 426 + 2 * 284 + 2 * 142) / 1e6
    matched = cli("lab", "tests.csv", "--json", "--materials", "matched").results[0]["predicted_kNm"]
    assert by_hand < matched < 1.1 * by_hand < unloaded["predicted_kNm"]


def test_realistic_materials_in_compare_and_sweep(cli):
    right = realistic("pier-3m").capacity_kN
    shown = cli("compare", toml_file(pier()), "--materials", "realistic").out
    assert f"{right:.1f} kN" in shown
    assert "Mander" in shown
    assert compare.sweep("pier-3m", {"fc": [17]}, materials="realistic")["fem_kN"][0] == approx(right)


@pytest.mark.parametrize(
    "changes",
    [{}, {"section__hoops": HOOPS, "axial": 5000, "eccentricity": 30, "load__lateral": {"shape": "tip"}}],
    ids=["axial", "pushed"],
)
def test_bar_stresses_are_those_of_opensees_own_fibres(changes, tmp_path):
    case = cases.load(pier(**changes))
    solution = fem.solve(case, materials="realistic")
    assert solution.critical_height == 0
    # The exported model, with the steel fibres at the base asked for their stress at every step.
    spy = f"""
        import json
        seen, read = {{}}, Stepper.read
        def spying(self):
            reading = read(self)
            # y, z, area, stress and strain of each fibre. The steel comes last.
            fibres = self.ops.eleResponse(1, "section", 1, "fiberData")[-5 * {len(case.section.levels[0])} :]
            stress = {{round(y, 3): -value for y, value in zip(fibres[::5], fibres[3::5])}}
            seen[reading.load] = [stress[round(y, 3)] for y in {case.section.bars.y.tolist()}]
            return reading
        Stepper.read = spying
        follow(import_opensees(), MODELS[0])
        print(json.dumps(list(seen.items())))
    """
    script = fem.export(case, materials="realistic").partition("if __name__")[0] + textwrap.dedent(spy)
    (tmp_path / "spy.py").write_text(script)
    seen = json.loads(subprocess.run([sys.executable, tmp_path / "spy.py"], capture_output=True, check=True).stdout)
    states = list(solution.path)[1:-1]
    assert len(states) > 10
    for state in states:
        _, right = min(seen, key=lambda pair: abs(pair[0] - state.load))
        assert state.bar_stresses == approx(right, abs=0.05)
    if not changes:
        assert solution.path[0].bar_stresses == (0,) * 12
        assert solution.peak.bar_stresses[3] == approx(350, abs=0.01)


def confined_strength(width, depth, bars, legs):
    hoops = {"diameter": 12, "spacing": 80, "strength": 400, "cover": 40, "legs": legs}
    section = {"shape": "rectangle", "width": width, "depth": depth, "bars": bars, "hoops": hoops}
    solution = realistic(pier(section=section, fc=30, length=2000, support="pinned", eccentricity=20))
    return parameters(solution)["realistic.confined_strength"]["value"], " ".join(solution.notes)


def mander(pressure):
    return 30 * (2.254 * math.sqrt(1 + 7.94 * pressure / 30) - 2 * pressure / 30 - 1.254)


def test_legs_with_no_bars_to_hold_arch_between_the_corners():
    found, notes = confined_strength(500, 500, [{"count": 2, "diameter": 24, "y": y} for y in (186, -186)], 4)
    core, gap = 408, 2 * 186 - 24
    effectiveness = (1 - 4 * gap**2 / 6 / core**2) * (1 - 68 / 2 / core) ** 2 / (1 - 576 * math.pi / core**2)
    assert found == approx(mander(effectiveness * 4 * 36 * math.pi * 400 / (80 * core)))
    assert "4 legs each way need as many bars" in notes


def test_unequal_pressures_confine_less_than_their_geometric_mean():
    found, _ = confined_strength(300, 900, [{"count": 4, "diameter": 20, "y": y} for y in (388, 130, -130, -388)], 4)
    sides = 208, 808
    arches = sum(6 * ((side - 32) / 3 - 20) ** 2 for side in sides) / 6 / math.prod(sides)
    effectiveness = (1 - arches) * math.prod(1 - 34 / side for side in sides) / (1 - 1600 * math.pi / math.prod(sides))
    lower, higher = (effectiveness * 4 * 36 * math.pi * 400 / (80 * side) for side in sides[::-1])
    assert mander(lower) < found < 0.985 * mander(math.sqrt(lower * higher))


@pytest.mark.parametrize("seed", [45, 46])
def test_a_rounded_peak_is_found_without_taking_a_step_back(seed):
    """Each step back repeats all the others. The reference has steps a tenth as long."""
    case = cases.load(random_cases.realistic(seed))
    found = fem.solve(case, materials="realistic")
    model = describe(case.problems()[0], fem.Settings("realistic")).data
    rules = model["rules"] | {"strain_step": model["rules"]["strain_step"] / 10, "growth": 0.02}
    finely, _ = pool.run("fibre_job", model | {"rules": rules}, 60)
    assert found.capacity == approx(max(finely["loads"]), rel=5e-4)
    assert found.settings["steps_cut"] == 0
