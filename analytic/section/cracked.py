"""The cracked elastic section under axial load and biaxial bending.

The stress is a plane s . (1, x, y). Its stiffness matrix covers the bars and the compressed concrete, so solving
K s = (N, My, Mx) again and again is Newton's method on a convex energy.
"""

from itertools import pairwise

import numpy as np

import cases
from cases import Circle, Section, Shape, Unsolved
from cases.arrays import Array
from cases.files.sources import Source
from cases.results.section import CrackedSection


def _disc(radius: float, plane: Array) -> Array:
    """The integral of (1, x, y)(1, x, y)ᵀ over the circular segment in which the plane is positive."""
    slope = np.hypot(plane[1], plane[2])
    cos, sin = plane[1:] / slope if slope else (1.0, 0.0)
    angle = np.arccos(np.clip(-plane[0] / max(slope * radius, 1e-300), -1, 1))
    s, c = np.sin(angle), np.cos(angle)
    area, first = radius**2 * (angle - s * c), 2 / 3 * radius**3 * s**3
    along, across = (radius**4 / 4 * (angle - s * c + share * s**3 * c) for share in (2, -2 / 3))
    turn = np.array([[1, 0, 0], [0, cos, -sin], [0, sin, cos]])
    return np.asarray(turn @ np.array([[area, first, 0], [first, along, 0], [0, 0, across]]) @ turn.T)


def _polygon(corners: Array, plane: Array) -> Array:
    """The same integral over a polygon, as a fan of triangles, whose areas have signs."""
    points = np.column_stack([np.ones(len(corners)), corners])
    kept = []
    for here, there in zip(points, np.roll(points, -1, axis=0), strict=True):
        now, then = here @ plane, there @ plane
        kept += [here] * int(now >= 0) + ([here + (there - here) * now / (now - then)] if now * then < 0 else [])
    matrix = np.zeros((3, 3))
    for second, third in pairwise(kept[1:]):
        triangle = np.array([kept[0], second, third])
        total = triangle.sum(axis=0)
        matrix += np.linalg.det(triangle) / 24 * (triangle.T @ triangle + np.outer(total, total))
    return matrix


def _concrete(shape: Shape, plane: Array) -> Array:
    if isinstance(shape, Circle):
        return _disc(shape.diameter / 2, plane) - _disc(getattr(shape, "inner_diameter", 0.0) / 2, plane)
    outer, *holes = shape.outlines()
    return _polygon(outer, plane) - sum(_polygon(hole, plane) for hole in holes)


def _stiffness(section: Section, ratio: float, plane: Array) -> Array:
    bars = section.bars
    places = np.column_stack([np.ones(len(bars)), bars.x, bars.y])
    areas = bars.area * (ratio - section.net_area * (places @ plane > 0))
    return np.asarray(_concrete(section.shape, plane) + (places.T * areas) @ places)


def stresses(case: Source, axial: float, moment_x: float, moment_y: float) -> CrackedSection:
    """The cracked elastic section at the base, by exact integration.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        axial: In N, compression positive.
        moment_x: In N mm; a positive one compresses +y.
        moment_y: In N mm; a positive one compresses +x.

    Returns:
        The plane of stress, with the neutral axis and the stresses in MPa.

    Raises:
        CaseError: The modulus is missing.
        Unsolved: The section has no equilibrium under this load.
    """
    case = cases.load(case, capacity=False)
    case.require_no_strands(
        "the cracked elastic section", "`piercheck compare` gives their stresses and the decompression"
    )
    section, ratio = case.section, case.steel.modulus / case.require_modulus()
    load = np.array([axial, moment_y, moment_x])
    scale = np.array([1, 1 / section.shape.width, 1 / section.depth])
    uncracked = _stiffness(section, ratio, np.array([1.0, 0, 0]))
    plane = np.linalg.solve(uncracked, load)

    def energy(trial: Array) -> float:
        return float(trial @ (_stiffness(section, ratio, trial) @ trial / 2 - load))

    for _ in range(200):
        matrix = _stiffness(section, ratio, plane)
        residual = load - matrix @ plane
        if np.linalg.norm(residual * scale) <= 1e-11 * np.linalg.norm(load * scale):
            return CrackedSection("cracked-section", section, ratio, *plane.tolist())
        step = np.linalg.solve(matrix + 1e-12 * uncracked, residual)
        present = energy(plane)
        plane = plane + step * next(
            (0.5**n for n in range(40) if energy(plane + step * 0.5**n) <= present * (1 - 1e-9)), 0
        )
    raise Unsolved("the section has no equilibrium under this load; it needs bars on the side in tension")
