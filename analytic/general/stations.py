"""Stations along a member, and the integration of their curvatures into a deflected shape."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from cases import Problem, Section
from cases.arrays import Array

MAX_PANELS = 400
_PANELS_IN_SOIL = 24  # about: their sizes follow from the pile, and another count scales them
_COARSEST_IN_SOIL = 0.5  # of those: longer panels would miss the bend below the bed


@dataclass(frozen=True, eq=False)
class Stations:
    """The curvature is a parabola over each panel of three stations. A change of section has one on either side."""

    height: Array
    sections: list[Section]
    below: list[bool]  # whether the station is the last of its segment
    integral: Array  # from values at the stations to their integral from the base up: from curvatures to slopes
    sway: Array  # from curvatures to displacements towards +y, for a member that is fixed at its base

    @property
    def weight(self) -> Array:
        """Simpson's rule along the member."""
        return np.asarray(self.integral[-1])


def usual_panels(problem: Problem) -> int:
    """Enough to keep the capacity within 0.1 % on the reference answers. A redundant member has more waves in it."""
    if problem.soil:
        return _PANELS_IN_SOIL
    ends = problem.restraints
    return round(17 / ends.effective_length_factor) if ends.redundant else 12 if ends.sways else 22


def lay_out(problem: Problem, panels: int, hinges: Sequence[float] = ()) -> Stations:
    """About `panels` equal panels, cut at point loads and halved towards the places where curvature concentrates.

    A pile's panels grow with depth instead. Any member's are short around the heights of `hinges`.
    """
    heights: list[float] = []
    sections: list[Section] = []
    below: list[bool] = []
    starts: list[int] = []
    for segment, (bottom, top) in zip(problem.segments, pairwise(problem.joints), strict=True):
        if problem.soil:
            edges = _edges_of_a_pile(problem, bottom, top, max(panels / _PANELS_IN_SOIL, _COARSEST_IN_SOIL), hinges)
        else:
            edges = _edges(problem, bottom, top, problem.length / panels, hinges)
        points = np.interp(np.arange(2 * len(edges) - 1) / 2, np.arange(len(edges)), edges).tolist()
        starts += range(len(heights), len(heights) + len(points) - 1, 2)
        heights += points
        sections += [segment.section_at((height - bottom) / segment.length) for height in points]
        below += [False] * (len(points) - 1) + [True]
    return Stations(np.array(heights), sections, below, *_integrals(np.array(heights), np.array(starts)))


def spares_its_joints(problem: Problem) -> bool:
    """Many segments get few stations each. But in uplift, all the yielding may gather at one end of a damaged zone."""
    return len(problem.segments) > 4 and (problem.only_pressed or not problem.damage)


def _edges(problem: Problem, bottom: float, top: float, size: float, hinges: Sequence[float]) -> Array:
    loads = problem.pattern.largest_point_loads()[:30]
    cuts = [bottom, top]
    for height in loads:
        if bottom < height < top and min(abs(height - cut) for cut in cuts) > size / 50:
            cuts.append(height)
    cuts.sort()
    edges = [
        np.linspace(low, high, max(int(np.ceil((high - low) / size - 0.3)), 1) + 1) for low, high in pairwise(cuts)
    ]
    whole = np.unique(np.concatenate(edges))
    # A redundant member sheds moment from a yielding section, so its capacity depends on the spread of that yield.
    ends = problem.restraints
    if ends.redundant:
        halvings = [(bottom, 5), (top, 5 if ends.clamped_top and top == problem.length else 3)]
    else:
        halvings = [(bottom, 2 if bottom or ends.sways else 0), (top, 2 if top < problem.length else 0)]
    if len(cuts) <= 5:
        halvings += [(cut, 3 if ends.redundant else 1) for cut in cuts[1:-1]]
    if not problem.only_pressed:  # tension confines the yielding to a short length, whose rotation adds to the capacity
        halvings = [(height, count + 2 if count else 0) for height, count in halvings]
    if spares_its_joints(problem):
        kept = np.array([0.0, *hinges])
        halvings = [(at, count if np.isclose(at, kept).any() else min(count, 1)) for at, count in halvings]
    return _halved(whole, halvings)


def _edges_of_a_pile(problem: Problem, bottom: float, top: float, fineness: float, hinges: Sequence[float]) -> Array:
    soil, ends = problem.soil, problem.restraints
    assert soil
    cuts, loads = [bottom, top], problem.pattern.largest_point_loads()[:30]
    for height, least in [(soil.bed, 1e-6), *((height, 1e-3) for height in loads), (soil.embedment, 2e-2)]:
        if bottom < height < top and min(abs(height - cut) for cut in cuts) > least * problem.length:
            cuts.append(height)
    edges = []
    for low, high in pairwise(sorted(cuts)):
        fine = np.linspace(low, high, 801)
        density = fineness / _panel_sizes(problem, (fine[1:] + fine[:-1]) / 2, hinges)
        count = np.append(0.0, np.cumsum(density * np.diff(fine)))
        edges.append(np.interp(np.linspace(0, count[-1], max(int(np.ceil(count[-1] - 0.3)), 1) + 1), count, fine))
    at_a_joint = 1 if spares_its_joints(problem) else 3
    at_the_top = at_a_joint if top < problem.length else 5 if ends.clamped_top else 0
    halvings = [(bottom, at_a_joint if bottom else 0), (top, at_the_top)]
    halvings += [(cut, 3 if ends.redundant else 1) for cut in cuts[2:] if cut in loads[:3]]
    if not problem.only_pressed:
        halvings = [(height, count + 2 if count else 0) for height, count in halvings]
    return _halved(np.unique(np.concatenate(edges)), halvings)


def _panel_sizes(problem: Problem, height: Array, hinges: Sequence[float]) -> Array:
    """A pile bends most within a few depths below the bed, or below the top of a firm layer, and little below."""
    soil, depth = problem.soil, problem.section.depth
    assert soil
    in_the_soil = np.minimum(min(soil.bed / 8, max(5 * depth, soil.bed / 16)), 2.5 * depth + 0.5 * height)
    above_it = max((problem.length - soil.bed) / (11 if problem.restraints.redundant else 5), depth / 2)
    sizes = np.where(height < soil.bed, in_the_soil, above_it)
    for level, reach in problem.holding_levels():
        down = level - height
        below = np.maximum(0.7 * reach, 0.18 * down) + 0.3 * np.maximum(down - 10 * reach, 0.0)
        sizes = np.minimum(sizes, np.where(down > 0, below, 0.7 * reach - 0.6 * down))
    for hinge in hinges:
        sizes = np.minimum(sizes, 0.15 * depth + 0.25 * np.abs(height - hinge))
    return np.asarray(sizes)


def _halved(whole: Array, halvings: Sequence[tuple[float, int]]) -> Array:
    """The edges, with the panels on both sides of each height halved that many times."""
    for height, count in halvings:
        place = int(np.searchsorted(whole, height))
        near = whole[max(place - 1, 0) : place + 2]
        whole = np.unique(np.append(whole, height + np.outer(near - height, 0.5 ** np.arange(1, count + 1))))
    return whole


def _integrals(height: Array, starts: np.ndarray) -> tuple[Array, Array]:
    """The single and the double integral of the panels' parabolas from the base to each station."""
    count = len(height)
    half = height[starts + 1] - height[starts]
    turn, lever = np.zeros((2, count, count))  # row i: over the interval that ends at station i
    for node in range(3):
        for row, area, moment in ((1, (5, 8, -1), (7, 6, -1)), (2, (-1, 8, 5), (-1, 10, 3))):
            turn[starts + row, starts + node] = half * area[node] / 12
            lever[starts + row, starts + node] = half**2 * moment[node] / 24
    slope = np.cumsum(turn, axis=0)
    lever[1:] += slope[:-1] * np.diff(height)[:, None]
    return slope, np.cumsum(lever, axis=0)
