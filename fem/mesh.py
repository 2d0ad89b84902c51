"""Where the nodes of the member and the fibres of its sections lie."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cases import Case, Shape
from cases.arrays import Array

# PDelta overrates a buckling load by about 0.8 (element length / effective length)², so these keep it near 0.2 %.
_ELEMENTS = {"cantilever": 9, "pinned": 20, "propped": 30}
# A held axial load near that buckling load magnifies the error in H tenfold.
_LATERAL_REFINEMENT = 2.7


class Hinge(NamedTuple):
    """An element that keeps its length whatever the mesh, because softening gathers in it."""

    bottom: float
    top: float
    points: int


def _density(case: Case, height: Array) -> Array:
    """Elements per mm: even along the member, and graded towards the sections where yielding concentrates."""
    length, propped = case.length, case.support == "propped"
    density = np.full_like(height, _ELEMENTS[case.support] / length)
    if case.support == "cantilever" and case.uniform:
        density *= 1.3 - 0.6 * height / length
    if not case.uniform:
        density *= 1.4  # the curvature gathers in the weakest part
    hot = [(joint, 0.004 if propped else 0.02) for joint in case.joints[1:-1]]
    if case.lateral:
        density *= _LATERAL_REFINEMENT
        hot += [(place, 0.01) for place in _point_loads(case)[:4]] + [(0.0, 0.005)] * (case.support == "cantilever")
    if propped:
        hot += [(0.0, 0.001), (length, 0.02)]
    for place, smallest in hot:
        density = np.maximum(density, 1 / (smallest * length + 0.45 * np.abs(height - place)))
    return density


def _point_loads(case: Case) -> list[float]:
    """The heights of the lateral point loads within the span, the largest load first."""
    heights = case.pattern.point_heights[np.argsort(-case.pattern.point_forces)].tolist()
    return [height for height in heights if 0 < height < case.length]


def fixed_nodes(case: Case, hinges: Sequence[Hinge] = ()) -> list[float]:
    """The heights that need a node: the joints, the ends of the hinges, and the point loads outside those."""
    fixed = sorted({*case.joints, *(end for hinge in hinges for end in (hinge.bottom, hinge.top))})
    for height in _point_loads(case)[:30]:
        in_hinge = any(hinge.bottom < height < hinge.top for hinge in hinges)
        if not in_hinge and min(abs(height - node) for node in fixed) > case.length / 500:
            fixed = sorted([*fixed, height])
    return fixed


def node_heights(case: Case, elements: int | None, hinges: Sequence[Hinge] = ()) -> Array:
    """About `elements` elements, spread between the fixed nodes. A hinge stays a single element."""
    fixed, whole = fixed_nodes(case, hinges), {hinge.bottom for hinge in hinges}
    fine = np.linspace(0, case.length, 2001 if case.lateral or case.support == "propped" else 201)
    density = _density(case, (fine[1:] + fine[:-1]) / 2)
    count = np.append(0, np.cumsum(density * np.diff(fine)))
    if elements:
        count *= elements / count[-1]
    nodes = [0.0]
    for low, high in pairwise(fixed):
        first, last = np.interp([low, high], fine, count)
        pieces = 1 if low in whole else max(round(last) - round(first), 1)
        nodes += [*np.interp(np.linspace(first, last, pieces + 1)[1:-1], count, fine), high]
    return np.array(nodes)


def default_strips(case: Case) -> int:
    """More strips where the compressed zone may be shallow, or where its depth decides the capacity."""
    lightest = min(segment.section.steel_ratio for segment in case.segments)
    shallow = lightest * case.steel.strength < 0.1 * case.concrete.strength
    return 16 * (1 + bool(shallow) + bool(case.lateral or case.support == "propped"))


def strip_edges(depth: float, strips: int) -> Array:
    """Thinner towards the faces, where the neutral axis of a lightly loaded section lies."""
    even = np.linspace(-1, 1, strips + 1)
    return depth / 2 * (0.2 * even + 0.8 * np.sin(np.pi / 2 * even))


def fibres(edges: Array, shape: Shape, minus: Shape | None = None) -> tuple[Array, Array]:
    """Heights and areas of two fibres for each strip, which have its exact area, centroid and second moment."""
    y, area = shape.quadrature(edges)
    if minus is not None:
        inner_y, inner_area = minus.quadrature(edges)
        y, area = np.concatenate([y, inner_y]), np.concatenate([area, -inner_area])
    total = area.sum(axis=0)
    filled = total > 1e-9 * total.max()
    y, area, total = y[:, filled], area[:, filled], total[filled]
    centroid = (area * y).sum(axis=0) / total
    spread = np.sqrt(np.maximum((area * (y - centroid) ** 2).sum(axis=0) / total, 0.0))
    return np.column_stack([centroid - spread, centroid + spread]).ravel(), np.repeat(total / 2, 2)


@cache
def lobatto(points: int) -> tuple[list[float], list[float]]:
    """The places and weights of the Gauss-Lobatto rule from 0 to 1."""
    legendre = np.polynomial.Legendre.basis(points - 1)
    places = np.array([-1, *np.sort(legendre.deriv().roots().real), 1])
    return ((places + 1) / 2).tolist(), (1 / (points * (points - 1) * legendre(places) ** 2)).tolist()


def nodal_forces(case: Case, heights: Array) -> Array:
    """The lateral load at the nodes, shared so that the bending moment at every node is exact."""
    shear = -np.diff(case.pattern.moment(heights)) / np.diff(heights)
    return -np.diff(np.concatenate([[case.pattern.shear(0.0)], shear, [0.0]]))
