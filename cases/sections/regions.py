"""Plane geometry of a region that is given as its outer ring and its holes. Shapely is loaded when first needed."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cases.arrays import Array, Mask
from cases.errors import CaseError

SAME = 1e-6  # of a region's size: points this close are the same


def region(rings: Sequence[Array]) -> Any:
    """As a shapely polygon."""
    import shapely

    return shapely.Polygon(rings[0], rings[1:])


def signed_area(ring: Array) -> float:
    """Positive if the ring runs anticlockwise."""
    x, y = (ring - ring[0]).T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def tidy(ring: Array) -> Array:
    """Anticlockwise, and without points that are repeated or lie on a straight side."""
    ring = ring[(ring != np.roll(ring, 1, axis=0)).any(axis=1)]
    before, after = ring - np.roll(ring, 1, axis=0), np.roll(ring, -1, axis=0) - ring
    turn = before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]
    ring = ring[np.abs(turn) > 1e-9 * np.hypot(*before.T) * np.hypot(*after.T)]
    return ring if signed_area(ring) > 0 else ring[::-1]


def require_valid(rings: Sequence[Array]) -> None:
    """Raise unless the rings enclose one piece of concrete."""
    outer = region(rings[:1])
    for index, ring in enumerate(rings):
        key, alone = f"holes[{index - 1}]" if index else "points", region([ring])
        if alone.convex_hull.area <= 1e-9 * alone.length**2:
            raise CaseError("lie on one line and enclose nothing; give the corners of an area", key)
        if not alone.is_valid:
            raise CaseError("the outline crosses or touches itself; list its corners in order, once around", key)
        if index and not (outer.contains(alone) and outer.exterior.disjoint(alone)):
            raise CaseError("is not wholly inside the outline; give it from the same origin as the points", key)
        for other in range(1, index):
            if alone.intersects(region([rings[other]])):
                raise CaseError(f"meets holes[{other - 1}]; move it, or merge the two", key)


def spans(rings: Sequence[Array], y: float, clearance: float) -> list[tuple[float, float]]:
    """The ranges of x at height y that keep `clearance` from every face."""
    import shapely

    left, right = rings[0][:, 0].min(), rings[0][:, 0].max()
    room = region(rings).buffer(-clearance + SAME * (right - left)) if clearance > 0 else region(rings)
    cut = shapely.line_merge(room.intersection(shapely.LineString([(left - 1, y), (right + 1, y)])))
    slack = SAME * (right - left) * (clearance > 0)
    return sorted((part.bounds[0] + slack, part.bounds[2] - slack) for part in shapely.get_parts(cut) if part.length)


def holds(rings: Sequence[Array], x: Array, y: Array, radius: Array) -> Mask:
    """Whether each disc lies wholly in the region."""
    import shapely

    whole, points = region(rings), shapely.points(x, y)
    slack = 10 * SAME * np.ptp(rings[0])
    return np.asarray(shapely.contains(whole, points) & (shapely.distance(whole.boundary, points) >= radius - slack))


def hull(points: Array) -> Array:
    """The corners of the smallest convex polygon around the points, anticlockwise."""
    import shapely

    corners = np.asarray(shapely.get_coordinates(shapely.multipoints(points).convex_hull))
    return corners[:0:-1] if len(corners) > 3 else corners


def is_image(rings: Sequence[Array], signs: tuple[int, int]) -> bool:
    """Whether the region stays the same if x and y are multiplied by these signs."""
    whole = region(rings)
    return bool(whole.symmetric_difference(region([ring * signs for ring in rings])).area <= 10 * SAME * whole.area)


def nearest_on_a_face(rings: Sequence[Array], points: Array) -> Array:
    """For each row of (x, y)."""
    import shapely

    lines = shapely.shortest_line(shapely.points(points), region(rings).boundary)
    return np.asarray(shapely.get_coordinates(lines)[1::2])
