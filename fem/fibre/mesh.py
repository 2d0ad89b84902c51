"""Where the nodes and the integration points of the member lie."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import numpy as np

from cases import Problem
from cases.arrays import Array, Mask
from cases.supports import Restraints
from fem.loading import statical_moments
from fem.materials.hinges import Hinge

Rule = tuple[list[float], list[float]]  # places from 0 to 1, and their weights

# A held axial load near the buckling load magnifies the error in H tenfold.
_LATERAL_REFINEMENT = 2.7
_CRACKED_MODULUS = 4500.0  # MPa, on the gross section: near enough to lay out a mesh
_SHORTEST_IN_UPLIFT = 0.0002  # of the length: the element at a hinge, which five times as long overrates H by 1.5 %
# Lobatto's three places, with equal weights. On equal elements these add just the flexibility that PDelta leaves out
# with the bow inside each. The equations at the nodes become Numerov's, whose error falls with the length's 4th power.
BOWED_RULE = [0.0, 0.5, 1.0], [1 / 3, 1 / 3, 1 / 3]


# As exact as Lobatto's three points, for an element whose ends are no places of their own.
GAUSS_RULE = [0.5 - 12**-0.5, 0.5 + 12**-0.5], [0.5, 0.5]


def bends_smoothly(problem: Problem) -> bool:
    """Whether `BOWED_RULE` suits it. Where the moment has a kink or the elements differ, it is worse than Lobatto's."""
    plain = problem.uniform and problem.only_pressed and not problem.soil
    return plain and not (problem.restraints.redundant or problem.lateral or problem.unit_weight)


def _usual_elements(ends: Restraints) -> int:
    """PDelta overrates a buckling load by about 0.8 (element length / effective length)². These keep it at 0.2 %."""
    return round(21 / ends.effective_length_factor) if ends.redundant else 9 if ends.sways else 20


def even_nodes(problem: Problem, elements: int | None) -> Array:
    """For `BOWED_RULE`. Between unequal ends the largest moment may lie anywhere, and needs a node near it."""
    equal_ends = all(
        abs(one.base_eccentricity - one.eccentricity) < 1e-4 * problem.section.depth for one in problem.planes
    )
    usual = 7 if problem.restraints.sways else 14 if equal_ends else 18
    return np.linspace(0, problem.length, (elements or usual) + 1)


def _where_it_bows(problem: Problem, height: Array) -> Array:
    """A factor on the elements of a pushed member. Their error goes with the curvature times the moment that bends it.

    So a pinned or a propped member can do with longer ones where it hardly bends, and a slender one needs shorter ones.
    """
    ends, along = problem.restraints, height / problem.length
    if ends.sways or ends.clamped_top or ends.has_spring or not problem.only_pressed:
        return np.ones_like(height)
    if ends.hinged_base:
        coarse = np.linspace(0, problem.length, 41)
        moments = statical_moments(problem, coarse)
        bent = np.maximum(np.sin(np.pi * along), np.interp(height, coarse, moments / moments.max()))
    else:  # it buckles with a point of inflection at 0.3 of its length
        bent = np.abs(np.sin(np.pi * (along - 0.3) / 0.7))
    return np.asarray(np.maximum(bent ** (2 / 3), 0.5) * (1.25 if _buckling_share(problem) > 0.25 else 1.0))


def _buckling_share(problem: Problem) -> float:
    """Roughly, the held load over the buckling load of the cracked member."""
    stiffness = min(
        problem.steel.modulus * one.section.bars.area @ one.section.bars.y**2
        + _CRACKED_MODULUS * one.section.shape.inertia
        for one in problem.segments
    )
    held = sum(stage.size for stage in problem.stages if stage.load in ("axial", "top weight")) + problem.weight / 2
    return float(held * (problem.effective_length / np.pi) ** 2 / stiffness)


def _density(problem: Problem, height: Array) -> Array:
    """Elements per mm: even along the member, and graded towards the sections where yielding concentrates."""
    length, ends = problem.length, problem.restraints
    density = np.full_like(height, _usual_elements(ends) / length)
    if ends.sways and not ends.redundant and problem.uniform:
        density *= 1.3 - 0.6 * height / length
    if not problem.uniform:
        density *= 1.4  # the curvature gathers in the weakest part
    hot = [(joint, 0.004 if ends.redundant else 0.02) for joint in problem.joints[1:-1]]
    if problem.lateral:
        density *= _LATERAL_REFINEMENT * _where_it_bows(problem, height)
        hot += [(place, 0.01) for place in _point_loads(problem)[:4]]
        hot += [(0.0, 0.005)] if ends.sways else []
    if problem.unit_weight:  # an element has the axial force of its middle, which is less than that at its foot
        hot += [(joint, 0.005) for joint in problem.joints[:-1]]
    if ends.redundant:
        hot += [(0.0, 0.001), (length, 0.001 if ends.clamped_top else 0.02)]
    if not problem.only_pressed:  # tension confines the yielding to a short length, whose rotation adds to the capacity
        hot = [(place, max(smallest / 16, _SHORTEST_IN_UPLIFT)) for place, smallest in hot]
    for place, smallest in hot:
        density = np.maximum(density, 1 / (smallest * length + 0.45 * np.abs(height - place)))
    return density


def _density_in_soil(problem: Problem, height: Array) -> Array:
    """The same for a pile. Its springs are lumped, so a short one, which turns as a whole, needs many of them."""
    soil, ends, length, depth = problem.soil, problem.restraints, problem.length, problem.section.depth
    assert soil
    free_length = length - soil.bed + min(soil.bed, 4 * depth)  # about, down to where the soil holds it
    above = free_length * ends.effective_length_factor / (60 if problem.lateral else 30)
    sizes = np.where(height < soil.bed, min(soil.bed / 54, max(1.2 * depth, soil.bed / 60)), above)
    for level, reach in problem.holding_levels():
        down = level - height
        below = np.maximum(0.22 * reach, 0.05 * down) + 0.1 * np.maximum(down - 10 * reach, 0.0)
        sizes = np.minimum(sizes, np.where(down > 0, below, 0.22 * reach - 0.2 * down))
    hot = [(place, 0.1) for place in (*problem.joints[1:-1], *_point_loads(problem)[:4])]
    hot += [(length, 0.02)] if ends.clamped_top else []
    for place, depths in hot:
        smallest = depths * depth if problem.only_pressed else depths * depth / 4
        sizes = np.minimum(sizes, smallest + 0.35 * np.abs(height - place))
    return np.asarray(1 / sizes)


def _point_loads(problem: Problem) -> list[float]:
    """The heights of the lateral point loads within the span, the largest load first."""
    return [height for height in problem.pattern.largest_point_loads() if 0 < height < problem.length]


def may_be_critical(problem: Problem, nodes: Array) -> Mask:
    """Whether each element lies where a section could reach its limit: near a fixed node, or in the span's middle."""
    middles = (nodes[1:] + nodes[:-1]) / 2
    near = np.abs(middles[:, None] - fixed_nodes(problem)).min(axis=1) < 0.04 * problem.length
    opposed = any(len(problem.pushes(plane)) > 1 for plane in (0, 1))
    if opposed or problem.soil or any(segment.top_diameter for segment in problem.segments):
        return np.ones_like(near)
    moments = statical_moments(problem, nodes)[1:] if problem.lateral else np.zeros_like(middles)
    in_span = (np.abs(middles / problem.length - 0.55) < 0.2) | (moments > 0.85 * moments.max())
    return np.asarray(near | (in_span & (not problem.restraints.sways)))


def fixed_nodes(problem: Problem, hinges: Sequence[Hinge] = ()) -> list[float]:
    """The heights that need a node: the joints, the ends of the hinges, and the point loads outside those."""
    fixed = sorted({*problem.joints, *(end for hinge in hinges for end in (hinge.bottom, hinge.top))})
    in_soil = []
    if problem.soil:
        in_soil = [problem.soil.embedment, *problem.soil.boundaries]
        if min(abs(problem.soil.bed - node) for node in fixed) > problem.section.depth / 200:
            fixed = sorted([*fixed, problem.soil.bed])
    for height in [*_point_loads(problem)[:30], *in_soil]:
        in_hinge = any(hinge.bottom < height < hinge.top for hinge in hinges)
        if not in_hinge and min(abs(height - node) for node in fixed) > problem.length / 500:
            fixed = sorted([*fixed, height])
    return fixed


def node_heights(problem: Problem, elements: int | None, hinges: Sequence[Hinge] = ()) -> Array:
    """About `elements` elements, spread between the fixed nodes. A hinge stays a single element."""
    fixed, whole = fixed_nodes(problem, hinges), {hinge.bottom for hinge in hinges}
    samples = 2001 if problem.lateral or problem.unit_weight or problem.restraints.redundant else 201
    fine = np.linspace(0, problem.length, samples if problem.only_pressed and not problem.soil else 20_001)
    density = (_density_in_soil if problem.soil else _density)(problem, (fine[1:] + fine[:-1]) / 2)
    count = np.append(0, np.cumsum(density * np.diff(fine)))
    if elements:
        count *= elements / count[-1]
    nodes = [0.0]
    for low, high in pairwise(fixed):
        first, last = np.interp([low, high], fine, count)
        pieces = 1 if low in whole else max(round(last) - round(first), 1)
        nodes += [*np.interp(np.linspace(first, last, pieces + 1)[1:-1], count, fine), high]
    return np.array(nodes)


@cache
def lobatto(points: int) -> Rule:
    """The places and weights of the Gauss-Lobatto rule from 0 to 1."""
    legendre = np.polynomial.Legendre.basis(points - 1)
    places = np.array([-1, *np.sort(legendre.deriv().roots().real), 1])
    return ((places + 1) / 2).tolist(), (1 / (points * (points - 1) * legendre(places) ** 2)).tolist()
