"""Cutting a section into fibres."""

import numpy as np

from cases import Case, Shape
from cases.arrays import Array
from fem.geometry import strip_moments


def default_strips(case: Case) -> int:
    """More strips where the compressed zone may be shallow, or where its depth decides the capacity."""
    lightest = min(segment.section.steel_ratio for segment in case.segments)
    shallow = lightest * case.steel.strength < 0.1 * case.concrete.strength
    return 16 * (1 + bool(shallow) + bool(case.lateral or case.restraints.redundant))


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
