"""Cutting a section into fibres."""

import numpy as np

from cases import Problem, Shape
from cases.arrays import Array
from cases.uplift import applied_stages
from fem.geometry import cell_moments, strip_moments


def default_strips(problem: Problem) -> int:
    """More strips where the compressed zone may be shallow, or where its depth decides the capacity."""
    lightest = min(one.section.steel_strength(problem.steel) / one.section.gross_area for one in problem.segments)
    shallow = lightest < 0.1 * problem.concrete.strength
    return 16 * (1 + bool(shallow) + bool(problem.lateral or problem.restraints.redundant or problem.soil))


def strip_edges(depth: float, strips: int) -> Array:
    """Thinner towards the faces, where the neutral axis of a lightly loaded section lies."""
    even = np.linspace(-1, 1, strips + 1)
    return depth / 2 * (0.2 * even + 0.8 * np.sin(np.pi / 2 * even))


def fibres(edges: Array, shape: Shape, minus: Shape | None = None) -> tuple[Array, Array]:
    """Heights and areas of two fibres for each strip, which have its exact area, centroid and second moment."""
    moments = strip_moments(shape, edges) - (0.0 if minus is None else strip_moments(minus, edges))
    total, first, second = moments[:, moments[0] > 1e-9 * moments[0].max()]
    centroid = first / total
    spread = np.sqrt(np.maximum(second / total - centroid**2, 0.0))
    return np.column_stack([centroid - spread, centroid + spread]).ravel(), np.repeat(total / 2, 2)


def edges_across(shape: Shape, axis: int, strips: int) -> Array:
    """`strip_edges` from one face to the other, along x for an axis of 0, and along y for 1."""
    if axis == 1:
        return strip_edges(shape.depth, strips) + (shape.top + shape.bottom) / 2
    x = shape.outlines()[0][:, 0]
    return strip_edges(float(np.ptp(x)), strips) + float(x.min() + x.max()) / 2


def largest_arm(problem: Problem, plane: int) -> float:
    """The largest eccentricity of any load that bends the member in this plane, in mm."""
    if problem.restraints.clamped_top:
        return 0.0
    own = [stage.ends[plane] for stage in applied_stages(problem) if stage.ends]
    return max(abs(end) for ends in (problem.planes[plane].ends, *own) for end in ends)


def grid_counts(problem: Problem, strips: int) -> tuple[int, int]:
    """Cells along x and along y. Where whole rows crack at once, a bifurcation is found only with thin rows."""
    in_y, in_x = largest_arm(problem, 0), largest_arm(problem, 1)
    shape, root = problem.section.shape, round(3 * strips**0.5)
    in_x += abs(problem.crookedness_in(1))
    if problem.pushes(1):
        in_x += shape.width
    bent_y = problem.pushes(0) or in_y + abs(problem.crookedness_in(0)) > 0.01 * shape.depth
    if in_x < 1e-3 * shape.width and bent_y and all(one.section.shape.mirrors[0] for one in problem.segments):
        return max(root // 3, 4), strips + 16
    if not bent_y and in_x > 0.01 * shape.width and all(one.section.shape.mirrors[1] for one in problem.segments):
        return strips + 16, max(root // 3, 4)
    return (root, root) if bent_y or in_x > 0.01 * shape.width else (2 * root // 3,) * 2


def cell_fibres(shape: Shape, x_edges: Array, y_edges: Array) -> Array:
    """Rows of y, x and area: four fibres for each cell, which have its exact area, centroid and second moments."""
    area, *moments = cell_moments(shape, x_edges, y_edges)
    y, x, yy, xy, xx = moments / area
    along_y = np.sqrt(np.maximum(yy - y * y, 1e-12))
    skew = (xy - x * y) / along_y
    along_x = np.sqrt(np.maximum(xx - x * x - skew**2, 0.0))
    corners = [(y + up * along_y, x + up * skew + right * along_x, area / 4) for up in (-1, 1) for right in (-1, 1)]
    return np.asarray(np.transpose(corners, (2, 0, 1)).reshape(-1, 3))


def corners_of(shape: Shape, two_planes: bool) -> list[tuple[float, ...]]:
    """The places of which one has the largest strain."""
    return [(y, x) for x, y in shape.corners().tolist()] if two_planes else [(shape.top,), (shape.bottom,)]
