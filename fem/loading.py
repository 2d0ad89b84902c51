"""The supports and the loads of a case at the nodes of a mesh. The loads are lumped from the forces themselves."""

from collections.abc import Sequence

import numpy as np

from cases import Problem
from cases.arrays import Array
from cases.loads.distribution import LoadPattern
from cases.problem import AXIAL_LOAD_GROWS, Stage
from fem.engine.description import Supports
from fem.geometry import area_and_inertia


def supports(problem: Problem) -> Supports:
    ends = problem.restraints
    base_rotation = 0.0 if problem.soil else ends.base.rotation
    return {"base_rotation": base_rotation, "top_rotation": ends.top.rotation, "top_sways": ends.top.sways}


def _no_loads(problem: Problem, nodes: Array) -> Array:
    """A row for each node: along the member, and then for each plane across it and the moment."""
    return np.zeros((len(nodes), 5 if problem.two_planes else 3))


def central_loads(problem: Problem, nodes: Array) -> Array:
    """Of a unit of load on the top, on the member's axis."""
    loads = _no_loads(problem, nodes)
    loads[-1, 0] = -1.0
    if not problem.restraints.clamped_top:  # there, any offset from the section's centroid goes into the support
        loads[-1, 2::2] = [-problem.offset_of(problem.segments[-1].section)[plane.number] for plane in problem.planes]
    return _on_the_crooked_axis(problem, nodes, loads)


def end_moments(problem: Problem, nodes: Array, ends: Sequence[tuple[float, float]]) -> Array:
    """What its eccentricities add to that. `ends` has those at the base and at the top, for each plane."""
    loads, held = _no_loads(problem, nodes), problem.restraints
    loads[-1, 2::2] = [0.0 if held.clamped_top else top for _, top in ends]
    loads[0, 2::2] = [-base if held.hinged_base else 0.0 for base, _ in ends]
    return loads


def axial_loads(problem: Problem, nodes: Array, stage: Stage = AXIAL_LOAD_GROWS) -> Array:
    """Of a unit of a load that presses on the top, or pulls there."""
    pressing = central_loads(problem, nodes) + end_moments(problem, nodes, problem.ends_of(stage))
    return -pressing if stage.load == "uplift" else pressing


def weight_loads(problem: Problem, nodes: Array) -> Array:
    """The member's own weight, at its full size. With `eleLoad`, the mesh would converge more slowly."""
    loads = _no_loads(problem, nodes)
    if not problem.unit_weight:
        return loads
    shapes = [problem.section_at(height).shape for height in (nodes[1:] + nodes[:-1]) / 2]
    areas = {shape: area_and_inertia(shape)[0] for shape in set(shapes)}
    loads[:, 0] = -problem.unit_weight * np.convolve(np.diff(nodes) * [areas[shape] for shape in shapes], [0.5, 0.5])
    return _on_the_crooked_axis(problem, nodes, loads)


def _on_the_crooked_axis(problem: Problem, nodes: Array, loads: Array) -> Array:
    """Add what, for small rotations, makes a straight member one with a tilt, a bow and shifted centroids."""
    compressions = -np.cumsum(loads[:0:-1, 0])[::-1]
    for plane in problem.planes:
        bowed = np.sin(np.pi * np.maximum(nodes - problem.foot, 0.0) / (problem.length - problem.foot))
        offsets = plane.tilt * nodes + plane.bow * bowed
        shears = compressions * np.diff(offsets) / np.diff(nodes)
        loads[:, 1 + 2 * plane.number] -= np.diff(shears, prepend=0.0, append=0.0)
        if problem.cranked:
            centroids = [problem.offset_of(problem.section_at(z))[plane.number] for z in (nodes[1:] + nodes[:-1]) / 2]
            loads[1:-1, 2 + 2 * plane.number] += (compressions[1:] + compressions[:-1]) / 2 * np.diff(centroids)
    return loads


def lateral_loads(problem: Problem, nodes: Array) -> Array:
    """Of H = 1."""
    loads = _no_loads(problem, nodes)
    for plane in problem.planes:
        forces = nodal_forces(problem.pattern.in_plane(plane.number), nodes)
        loads[:, 1 + 2 * plane.number] = problem.restraints.bow_side * forces
    return loads


def as_rows(loads: Array) -> list[tuple[float, ...]]:
    return [tuple(row) for row in loads.tolist()]


def _point_forces(pattern: LoadPattern, nodes: Array) -> tuple[Array, Array]:
    """Heights and forces that stand for the whole load: two Gauss points for each straight piece between nodes."""
    if not pattern.line_heights.size:
        return pattern.point_heights, pattern.point_forces
    cuts = np.unique(np.concatenate([nodes, pattern.line_heights]))
    half = np.diff(cuts) / 2
    heights = (cuts[:-1] + half + np.outer([-1, 1], half) / np.sqrt(3)).ravel()
    forces = np.interp(heights, pattern.line_heights, pattern.line_loads, 0.0, 0.0) * np.tile(half, 2)
    return np.append(pattern.point_heights, heights), np.append(pattern.point_forces, forces)


def nodal_forces(pattern: LoadPattern, nodes: Array) -> Array:
    """Each force goes to the two nodes beside it by the lever rule, which keeps the moment at every node exact."""
    heights, forces = _point_forces(pattern, nodes)
    below = np.clip(np.searchsorted(nodes, heights, side="right") - 1, 0, len(nodes) - 2)
    upper = forces * (heights - nodes[below]) / np.diff(nodes)[below]
    return np.asarray(np.bincount(below, forces - upper, len(nodes)) + np.bincount(below + 1, upper, len(nodes)), float)


def forces_above(pattern: LoadPattern, nodes: Array) -> Array:
    """The sum of the forces at and above each node, but for one on the base itself."""
    heights, forces = _point_forces(pattern, nodes)
    return np.asarray((heights >= np.maximum(nodes, 1e-9)[:, None]) @ forces)


def statical_moments(problem: Problem, nodes: Array) -> Array:
    """The size of those of H = 1 at the nodes: in a cantilever if the member sways, and else between two hinges."""
    moments = np.maximum(nodes - nodes[:, None], 0.0) @ lateral_loads(problem, nodes)[:, 1::2]
    if not problem.restraints.sways:
        moments = np.outer(1 - nodes / problem.length, moments[0]) - moments
    return np.asarray(np.linalg.norm(moments, axis=1))
