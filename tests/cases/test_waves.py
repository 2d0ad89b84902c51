"""Wave loads, and columns that fall before any lateral load."""

import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import cases
import compare
from tests.helpers import changed, toml_file

WAVE = {"shape": "wave", "height": "15.25 m", "period": 10, "depth": "30.5 m", "drag": 0.7, "inertia": 1.7}


def pile(changes=(), **wave):
    """That of Jayakumar and Rangan."""
    data = {
        "section": {"shape": "circle", "diameter": 3340},
        "concrete": {"class": "C40/50"},
        "column": {"length": "45 m", "support": "cantilever"},
        "load": {"lateral": WAVE | wave},
    }
    return changed(data, dict(changes))


def test_wave_of_the_paper(cli):
    (result,) = cli("wave", toml_file(pile()), "--json", "--out", "out").results
    found = [result[key] for key in ("wavelength_m", "crest_m", "base_shear_kN", "base_moment_kNm")]
    assert found == approx([153.956, 10.038, 1537.9, 40_589], rel=0.001)
    assert (result["base_shear_phase_deg"], result["profile_phase_deg"]) == approx((21.5, 15.8), abs=0.5)
    assert Path("out/case-wave.png").exists()


def test_small_wave_follows_linear_theory():
    omega, depth, height = math.tau / 10, 30.5, 0.01
    k = brentq(lambda k: 9.81 * k * math.tanh(k * depth) - omega**2, 1e-3, 1)
    shear = 1.7 * 1025 * math.pi / 4 * 3.34**2 * 9.81 * height / 2 * math.tanh(k * depth)
    arm = depth - (math.cosh(k * depth) - 1) / (k * math.sinh(k * depth))
    load = compare.wave(pile(height="10 mm")).load
    assert (load.base_shear, load.base_moment / 1000) == approx((shear, shear * arm), rel=0.001)


def test_inertia_force_on_a_rectangle_goes_with_its_area():
    section = {"shape": "rectangle", "width": 2000, "depth": 5000}
    wall, round_pile = (compare.wave(pile(changes, drag=0)).load.base_shear for changes in ({"section": section}, {}))
    assert wall / round_pile == approx(2 * 5 / (math.pi / 4 * 3.34**2))


def test_slap_acts_only_above_still_water():
    plain, slapped = (compare.wave(pile(inertia=0, slap=slap)).profile() for slap in (0, 3.5))
    for height, force, more in zip(*plain.values(), slapped["force_kN_per_m"], strict=True):
        if abs(height - 30.5) > 1e-6:
            assert more / force == approx(6 if height > 30.5 else 1, rel=1e-3)


def test_width_follows_the_segments():
    segments = [{"length": n * 15_000, "section": {"shape": "circle", "diameter": 4000 / n}} for n in (1, 2)]
    profile = compare.wave(pile({"section": None, "length": None, "segments": segments}, inertia=0)).profile()
    below, above = (force for height, force in zip(*profile.values(), strict=True) if height == approx(15))
    assert below / above == approx(2)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (pile(height="2 m", depth="5 m", period=15), "stream-function"),
        (pile({"diameter": "20 m"}, height="2 m", period=5), "too wide for Morison"),
        (pile({"length": "35 m"}), "crest passes"),
    ],
)
def test_notes(data, words):
    assert words in " ".join(compare.wave(data).notes)


def test_shallow_wave_has_the_crest_of_the_stream_function():
    assert compare.wave(pile(height="2 m", depth="5 m", period=15)).load.crest == approx(1680, rel=0.005)


def test_steep_wave_that_would_break_at_its_linear_length():
    load = compare.wave(pile(height="10 m", depth="16 m", period=9)).load
    assert load.kinematics.model.period == approx(9)


def test_breaking_wave_is_refused(cli):
    finished = cli("wave", toml_file(pile(height="30 m")))
    assert finished.status == 2
    assert "break" in finished.err


def test_column_that_cannot_stand_is_overloaded_from_both_sides(cli):
    finished = cli("compare", "wave-100-0.6", "--json")
    (result,) = finished.results
    assert (finished.status, result["status"]) == (1, "overloaded")
    for side in (result["analytic"], result["fem"]):
        assert (side["capacity_kN"], side["limit"]) == (0, "axial")
        assert side["axial_capacity_kN"] == approx(9746, rel=0.005)


@pytest.mark.parametrize("support", ["cantilever", "pinned", "propped"])
def test_lateral_load_adds_to_a_positive_eccentricity(support):
    data = changed(cases.entry("pier-3m").data, {"length": 9000, "axial": 1000, "load.lateral.shape": "uniform"})
    more, less = (compare.run(changed(data, {"support": support, "eccentricity": e})) for e in (40, -40))
    assert more.analytic.capacity < less.analytic.capacity
    assert more.fem.capacity < less.fem.capacity


def test_utilisation_of_the_worked_example():
    comparison = compare.run("jetty-storm")
    shear = compare.wave("jetty-storm").to_dict()["profile_shear_kN"]
    assert comparison.utilisation == approx(shear / min(one.capacity_kN for one in comparison.solutions))


@pytest.mark.parametrize(
    ("height", "period", "depth", "theory", "warned"),
    [
        (8, 6, 40, "fifth-order Stokes", False),
        (8.8, 6, 40, "stream-function", True),
        (7, 12, 10, "stream-function", True),
    ],
)
def test_steep_waves_go_by_the_highest_wave_of_their_length(height, period, depth, theory, warned):
    report = compare.wave(pile({"length": "50 m"}, height=f"{height} m", period=period, depth=f"{depth} m"))
    assert (report.load.kinematics.theory, "close to breaking" in " ".join(report.notes)) == (theory, warned)


def test_crest_velocity_of_a_steep_wave_is_that_of_the_stream_function():
    import raschii

    wave = compare.wave(pile({"length": "50 m"}, height="8.8 m", period=6, depth="40 m")).load.kinematics
    right = raschii.FentonWave(8.8, 40, length=wave.wavelength, N=16)
    assert right.period == approx(6, rel=1e-3)
    assert wave.motion(0.0, np.array([45.0]))[0][0] == approx(right.velocity(0.0, 45.0)[..., 0], rel=0.002)
