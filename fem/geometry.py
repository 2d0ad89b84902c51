"""Areas and moments of an outline, from its geometry alone. The analytic side integrates by other means."""

import numpy as np

from cases import Circle, Ring, Shape
from cases.arrays import Array


def strip_moments(shape: Shape, edges: Array) -> Array:
    """Three rows: the integrals of 1, y and y² over the concrete between each of the rising `edges` and the next."""
    if type(shape) is Circle:
        return _disc(shape.diameter / 2, edges)
    if type(shape) is Ring:
        return _disc(shape.diameter / 2, edges) - _disc(shape.inner_diameter / 2, edges)
    outer, *holes = (_polygon(points, edges) for points in shape.outlines())
    return np.asarray(outer - sum(holes))


def area_and_inertia(shape: Shape) -> tuple[float, float]:
    """Of the gross section; the second moment is about x."""
    area, _, inertia = strip_moments(shape, np.array([-shape.depth, shape.depth]))[:, 0]
    return float(area), float(inertia)


def _disc(radius: float, edges: Array) -> Array:
    y = np.clip(edges, -radius, radius)
    half_chord = np.sqrt((radius - y) * (radius + y))
    area = y * half_chord + radius**2 * np.arcsin(y / radius)
    return np.diff([area, -2 / 3 * half_chord**3, (radius**2 * area - 2 * y * half_chord**3) / 4])


def _polygon(points: Array, edges: Array) -> Array:
    """Green's theorem: the integral of x yⁿ dy along the part of each side that lies in a strip, by Simpson's rule."""
    (x0, y0), (x1, y1) = points.T[..., None], np.roll(points, -1, axis=0).T[..., None]
    start, end = np.clip(y0, edges[:-1], edges[1:]), np.clip(y1, edges[:-1], edges[1:])
    y = np.array([start, (start + end) / 2, end])
    x = x0 + (y - y0) * (x1 - x0) / np.where(y1 == y0, 1.0, y1 - y0)
    weighted = np.array([1, 4, 1])[:, None, None] * (end - start) / 6 * x
    moments = np.array([(weighted * y**power).sum(axis=(0, 1)) for power in range(3)])
    return np.asarray(moments * np.sign(moments[0].sum()))


def cell_moments(shape: Shape, x_edges: Array, y_edges: Array) -> Array:
    """Six rows, for the concrete in each cell of a grid that has some: the integrals of 1, y, x, y², xy and x²."""
    import shapely

    outer, *holes = shape.outlines()
    grid = shapely.box(x_edges[:-1], y_edges[:-1, None], x_edges[1:], y_edges[1:, None]).ravel()
    parts, cell = shapely.get_parts(shapely.intersection(grid, shapely.Polygon(outer, holes)), return_index=True)
    rings, part = shapely.get_rings(shapely.orient_polygons(parts), return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    side = np.flatnonzero(ring[1:] == ring[:-1])
    (x0, y0), (x1, y1) = points[side].T, points[side + 1].T
    # Each side makes a triangle with the origin, and these are the means over it.
    x, y = x0 + x1, y0 + y1
    second = np.array([y * y + y0 * y0 + y1 * y1, x * y + x0 * y0 + x1 * y1, x * x + x0 * x0 + x1 * x1]) / 12
    triangles = np.array([np.ones_like(x), y / 3, x / 3, *second]) * (x0 * y1 - x1 * y0) / 2
    moments = np.array([np.bincount(cell[part[ring[side]]], row) for row in triangles])
    return moments[:, moments[0] > 1e-7 * moments[0].max()]
