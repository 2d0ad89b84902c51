"""What must hold for any column."""

import copy
import tomllib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import analytic
import cases
from cases.weakest import weakest
from fem.materials.fibres import fibres, strip_edges
from tests import random_cases
from tests.helpers import solve
from tests.random_entries import entry
from tests.random_everything import everything

seeds = st.integers(0, 100_000)
methods = st.sampled_from(["sine", "general", "fem"])
NOISE = {"sine": 1e-6, "general": 2e-4, "fem": 1e-3}  # what the search for the peak leaves open


@given(seeds, methods)
def test_mirroring_the_load_and_the_bars_changes_nothing(seed, method):
    data = random_cases.column(seed)
    mirrored = copy.deepcopy(data)
    mirrored["load"]["eccentricity"] *= -1
    for group in mirrored["section"]["bars"]:
        group |= {"y": -group["y"]} if "y" in group else {"angle": -group["angle"]}
    assert solve(mirrored, method).capacity == approx(solve(data, method).capacity, rel=NOISE[method])


@given(seeds, methods)
def test_reordering_the_bars_changes_nothing(seed, method):
    data = random_cases.column(seed)
    reordered = copy.deepcopy(data)
    reordered["section"]["bars"].reverse()
    for group in reordered["section"]["bars"]:
        group |= {"angle": group["angle"] + 360 / group["count"]} if "angle" in group else {}
    assert solve(reordered, method).capacity == approx(solve(data, method).capacity, rel=NOISE[method])


def scaled(value, factor, key=""):
    if isinstance(value, dict):
        return {name: scaled(item, factor, name) for name, item in value.items()}
    if key == "bars":
        return [scaled(group, factor) for group in value]
    lengths = ("diameter", "inner_diameter", "width", "depth", "radius", "y", "length", "eccentricity")
    return value * factor if key in lengths else value * factor**2 if key == "area" else value


@given(seeds, methods, st.floats(1.1, 2))
def test_capacity_scales_with_the_square_of_all_lengths(seed, method, factor):
    data = random_cases.column(seed)
    expected = factor**2 * solve(data, method).capacity
    assert solve(scaled(data, factor), method).capacity == approx(expected, rel=NOISE[method])


@given(seeds)
def test_every_point_of_the_sine_path_is_in_equilibrium(seed):
    case = cases.load(random_cases.column(seed))
    solution = analytic.solve(case)
    path, scale = solution.path, solution.capacity * case.section.depth
    assert path.steel_force == approx(path.bar_stresses @ case.section.bars.area, abs=1e-9 * solution.capacity)
    outer = path.load * (case.eccentricity + path.deflection)
    assert path.concrete_moment + path.steel_moment == approx(outer, abs=1e-6 * scale)
    assert path.deflection == approx(path.curvature * (case.effective_length / np.pi) ** 2)


@given(seeds, st.sampled_from(["general", "fem"]))
def test_every_point_of_a_cantilever_is_in_equilibrium(seed, method):
    data = random_cases.column(seed)
    data["column"]["support"] = "cantilever"
    solution = solve(data, method)
    path, depth = solution.path, cases.load(data).section.depth
    if solution.critical_height == 0:
        outer = path.load * (data["load"]["eccentricity"] + path.deflection)
        allowed = 1e-3 * (solution.capacity * depth + np.abs(outer).max())
        assert path.concrete_moment + path.steel_moment == approx(outer, abs=allowed)
    # The concrete's share is held to its own strains, as each side reports it as the rest of the load.
    case, peak = cases.load(data), solution.peak
    y, area = fibres(strip_edges(depth, 200), case.section.shape)
    if case.section.net_area:
        y, area = np.append(y, case.section.bars.y), np.append(area, -case.section.bars.area)
    stress = case.concrete.stress(peak.strain - abs(peak.curvature) * depth / 2 + peak.curvature * y)
    assert peak.concrete_force == approx(stress @ area, rel=5e-3)
    # The fibre model accepts a step within 1e-4 of its load plus its largest moment over half the depth.
    moment = np.abs(path.concrete_moment + path.steel_moment).max()
    imbalance = 1e-4 * (solution.capacity + 2 * moment / depth) if method == "fem" else 1e-5 * solution.capacity
    assert path.concrete_force + path.steel_force == approx(path.load, abs=min(imbalance, 1e-3 * solution.capacity))


@given(seeds)
@settings(max_examples=12)
def test_no_strain_gives_more_than_the_sine_peak(seed):
    case = cases.load(random_cases.column(seed))
    solution = analytic.solve(case)
    near = solution.peak.strain * np.array([0.97, 0.999, 1.001, 1.03])
    strains = np.minimum(
        [*near, *np.linspace(0.05, 1, 12) * case.concrete.ultimate_strain], case.concrete.ultimate_strain
    )
    assert max(analytic.state_at(case, strain).load for strain in strains) <= solution.capacity * (1 + 1e-7)


@given(seeds, st.sampled_from([random_cases.column, random_cases.member]))
def test_a_case_survives_being_written_and_read(seed, draw):
    case = cases.load(draw(seed))
    assert cases.load(cases.to_dict(case)) == case
    assert analytic.solve(cases.load(tomllib.loads(cases.to_toml(case)))).capacity == approx(
        analytic.solve(case).capacity, rel=1e-4
    )


@pytest.mark.parametrize("seed", [*range(35), 263, 427, 445])
def test_random_column(seed):
    sine, general, fibre = (solve(random_cases.column(seed), one).capacity for one in ("sine", "general", "fem"))
    assert fibre == approx(general, rel=0.005)
    assert general == approx(sine, rel=0.065)


@pytest.mark.parametrize("seed", [*range(28), 308, 10_295])
def test_random_member(seed):
    data = random_cases.member(seed)
    assert solve(data, "fem").capacity == approx(solve(data, "general").capacity, rel=0.007)


@pytest.mark.parametrize("seed", range(14))
def test_random_member_under_a_lateral_load(seed):
    data = random_cases.pushed(seed)
    assert solve(data, "fem").capacity == approx(solve(data, "general").capacity, rel=0.01)


@pytest.mark.parametrize("seed", [*range(0, 39, 3), 4835, 11_064, 11_599, 15_116, 100_277, 100_431])
def test_anything_that_can_be_entered(seed):
    """The large seeds are stubs whose sway turns back at the peak, a column that its weight nearly buckles, a straight
    one that buckles at the knee of its law, and two that sway by many depths."""
    data = random_cases.anything(seed)
    assert solve(data, "fem").capacity == approx(solve(data, "general").capacity, rel=0.01)


@pytest.mark.parametrize("data", [random_cases._on_site(907), *map(random_cases.anything, (4972, 16_090))])
def test_a_member_that_loses_its_stability_as_an_end_section_hinges(data):
    assert solve(data, "general").capacity == approx(solve(data, "fem").capacity, rel=0.005)


def test_a_hinge_in_the_span_of_a_propped_member_is_resolved():
    """Its base is on a soft spring, so the span yields first, and the capacity goes by how far that can turn."""
    case = cases.load(random_cases.anything(3661))
    assert analytic.solve(case).capacity == approx(analytic.solve(case, panels=120).capacity, rel=0.001)


def test_a_hinge_at_a_joint_of_many_segments_is_resolved():
    """A guided member with two damaged zones, which hinges where the upper one ends."""
    case = cases.load(everything(505_136))
    assert analytic.solve(case).capacity == approx(analytic.solve(case, panels=100).capacity, rel=0.002)


def test_a_cambered_member_whose_first_correction_only_turns_it_on_its_pins():
    data = entry(3631)
    assert solve(data, "general").capacity == approx(solve(data, "fem").capacity, rel=0.003)


def test_a_side_that_stops_above_the_capacity_of_the_other_does_not_count():
    """With its bow towards one side, the general method loses this ring's path at 7782 kN."""
    data = random_cases.anything(10_179)
    assert solve(data, "general").capacity == approx(solve(data, "fem").capacity, rel=0.001)


def test_nor_does_such_a_side_of_the_fibre_model():
    """With its bow towards one side, FE loses this pile's path at 9269 kN."""
    data = everything(400_474)
    assert solve(data, "fem").capacity == approx(solve(data, "general").capacity, rel=0.001)


@pytest.mark.parametrize("carried", [0.0, 0.99])
def test_a_side_that_stops_below_the_capacity_of_the_other_leaves_the_case_unsolved(carried):
    case = cases.load("pier-3m")
    solution, stop = analytic.solve(case), cases.Unsolved("it stopped")
    stop.carried = carried * solution.capacity

    def solve_one(variant):
        if variant is case:
            return solution
        raise stop

    with pytest.raises(cases.Unsolved, match="it stopped"):
        weakest([copy.copy(case), case], solve_one)
