"""The cross-section of the solid model: quadrilaterals over the half x >= 0, with the bars shared among the nodes."""

from dataclasses import dataclass

import numpy as np

from cases import Ring, Section, Shape
from cases.arrays import Array, Indices
from fem.geometry import strip_moments


@dataclass(frozen=True, eq=False)
class SectionMesh:
    nodes: Array  # rows of x and y
    quads: Indices  # rows of four nodes, anticlockwise
    shares: Array  # of each bar (rows) at each node (columns); a row adds up to 1

    @property
    def quad_areas(self) -> Array:
        x, y = self.nodes[self.quads].transpose(2, 0, 1)
        return np.asarray((x * np.roll(y, -1, axis=1) - y * np.roll(x, -1, axis=1)).sum(axis=1) / 2)


def _grid(rows: int, columns: int) -> Indices:
    corner = (np.arange(rows)[:, None] * (columns + 1) + np.arange(columns)).ravel()
    return np.asarray(corner[:, None] + np.array([0, 1, columns + 2, columns + 1]))


def _strips(shape: Shape, rows: int, columns: int, levels: Array) -> Array:
    """A brick has one integration point, so rows that are thin in the plane of bending serve best."""
    even = np.linspace(-1, 1, rows + 1)
    y = shape.depth / 2 * (0.55 * even + 0.45 * np.sin(np.pi / 2 * even))
    if len(levels) <= rows / 2:
        for level in levels:
            nearest = int(np.abs(y - level).argmin())
            if nearest not in (0, rows // 2, rows):
                y[nearest] = level
    half_width = np.array([shape.spans(height * (1 - 1e-12), 0.0)[-1][1] for height in y])
    # Widen the first and last lines until their strips have the true area: a round face would otherwise end in a point.
    areas = strip_moments(shape, y)[0]
    for end, inner in ((0, 1), (-1, -2)):
        half_width[end] = areas[end] / abs(y[end] - y[inner]) - half_width[inner]
    half_width *= areas.sum() / 2 / np.trapezoid(half_width, y)
    return np.column_stack([np.outer(half_width, np.linspace(0, 1, columns + 1)).ravel(), np.repeat(y, columns + 1)])


def _sectors(ring: Ring, rows: int, columns: int) -> Array:
    step = np.pi / rows
    radii = np.linspace(ring.inner_diameter, ring.diameter, columns + 1) / 2 * np.sqrt(step / np.sin(step))  # true area
    angle = np.linspace(-np.pi / 2, np.pi / 2, rows + 1)
    return np.column_stack([np.outer(np.cos(angle), radii).ravel(), np.outer(np.sin(angle), radii).ravel()]).round(9)


def mesh_section(section: Section, rows: int, columns: int) -> SectionMesh:
    """An even number of rows across the depth, or of sectors round a ring, so that a line of nodes lies at y = 0."""
    shape = section.shape
    nodes = (
        _sectors(shape, rows, columns) if isinstance(shape, Ring) else _strips(shape, rows, columns, section.levels[0])
    )
    quads = _grid(rows, columns)
    shares = np.zeros((len(section.bars), len(nodes)))
    for bar, point in enumerate(np.column_stack([np.abs(section.bars.x), section.bars.y])):
        quad, weights = _locate(nodes[quads], point)
        shares[bar, quads[quad]] = weights
    return SectionMesh(nodes, quads, shares)


def _locate(corners: Array, point: Array) -> tuple[int, Array]:
    """The quadrilateral that holds a point, and the bilinear weights of its corners, which keep the bar's lever arm."""
    signs = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    local = np.zeros((len(corners), 2))
    for _ in range(12):
        factors = 1 + local[:, None] * signs
        residual = point - np.einsum("qc,qcd->qd", factors.prod(axis=2) / 4, corners)
        jacobian = np.einsum("qcl,qcd->qdl", signs * factors[..., ::-1] / 4, corners)
        local = np.clip(local + np.linalg.solve(jacobian, residual[..., None])[..., 0], -1, 1)
    weights = (1 + local[:, None] * signs).prod(axis=2) / 4
    quad = int(np.linalg.norm(point - np.einsum("qc,qcd->qd", weights, corners), axis=1).argmin())
    kept = np.where(weights[quad] > 1e-6, weights[quad], 0.0)
    return quad, kept / kept.sum()
