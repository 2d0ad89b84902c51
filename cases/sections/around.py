"""Bars along a face: one in each corner, and the rest on the sides, so that the widest gap is least."""

import numpy as np

from cases.arrays import Array
from cases.errors import CaseError
from cases.sections import regions
from cases.sections.piers import Obround
from cases.sections.shapes import Shape

_TOO_DEEP = "leaves no room for bars along this face; make it smaller, or list the bars by their y and x"


def along_face(shape: Shape, face: str, count: int, inset: float) -> Array:
    """Rows of (x, y), `inset` inside the "outer" face or the "inner" ones. Errors name a key of the group."""
    if isinstance(shape, Obround):
        return _on_obround(shape, count, inset)
    outer, *holes = shape.outlines()
    rings = [_moved_left(outer, inset)] if face == "outer" else [_moved_left(hole[::-1], inset) for hole in holes]
    starts, ends = np.vstack(rings), np.vstack([np.roll(ring, -1, axis=0) for ring in rings])
    gaps = _gaps(shape, starts, ends, count)
    places = np.vstack([np.linspace(*side, endpoint=False) for side in zip(starts, ends, gaps.tolist(), strict=True)])
    # In a thin part of the outline, a bar that keeps its cover from one side comes too close to the opposite one.
    nearest = min(_least_distance(places, ring) for ring in ([outer] if face == "outer" else holes))
    if nearest < inset - regions.SAME * shape.depth:
        problem = f"cannot be kept where the outline is thin: a bar would have {inset - nearest:.3g} mm less"
        raise CaseError(f"{problem}; make it smaller, or list the bars by their y and x", "cover")
    return places


def _least_distance(points: Array, ring: Array) -> float:
    """From any of the points to any side of the ring."""
    sides, offsets = np.roll(ring, -1, axis=0) - ring, points[:, None] - ring
    along = np.clip((offsets * sides).sum(axis=2) / (sides**2).sum(axis=1), 0, 1)
    return float(np.linalg.norm(offsets - along[..., None] * sides, axis=2).min())


def _moved_left(ring: Array, distance: float) -> Array:
    """The corners of the ring when each side moves towards the concrete."""
    sides = np.roll(ring, -1, axis=0) - ring
    after = sides[:, ::-1] * [-1, 1] / np.hypot(*sides.T)[:, None]
    before = np.roll(after, 1, axis=0)
    moved = ring + distance * (before + after) / (1 + (before * after).sum(axis=1, keepdims=True))
    if (((np.roll(moved, -1, axis=0) - moved) * sides).sum(axis=1) <= 0).any():
        raise CaseError(_TOO_DEEP, "cover")
    return np.asarray(moved)


def _gaps(shape: Shape, starts: Array, ends: Array, count: int) -> np.ndarray:
    """How many gaps each side gets. Sides that are images of each other get the same."""
    middles, (width, rise) = (starts + ends) / 2, np.abs(ends - starts).T
    family = np.arange(len(middles))
    for signs in ((-1, 1), (1, -1), (-1, -1)):
        if regions.is_image(shape.outlines(), signs):
            family = np.minimum(family, np.abs(middles[:, None] * signs - middles).sum(axis=2).argmin(axis=1))
    members, length = np.bincount(family)[family], np.hypot(width, rise)
    left, least = count - len(family), int(members.min())
    if left < 0:
        raise CaseError(
            f"{count} bars are too few for the {len(family)} corners of this face; give one for each", "count"
        )
    if spare := left % least:
        cure = f"give {count - spare} or {count - spare + least}"
        raise CaseError(f"{count} bars would spoil the symmetry of the outline; {cure}", "count")
    gaps = np.ones(len(family), int)
    while left:
        # Of equal gaps, those of the top and the bottom are filled first, as bending about x is the usual case.
        widest = (length / gaps * (1 + 1e-7 * width / length) * (members <= left)).argmax()
        gaps[family == family[widest]] += 1
        left -= members[widest]
    return gaps


def _on_obround(shape: Obround, count: int, inset: float) -> Array:
    """At equal distances along the face, with a bar at each tip."""
    radius, straight = min(shape.width, shape.depth) / 2 - inset, abs(shape.width - shape.depth)
    if radius <= 0:
        raise CaseError(_TOO_DEEP, "cover")
    if count % 2:
        raise CaseError(f"{count} bars would spoil the symmetry of the outline; give {count + 1}", "count")
    way = np.arange(count // 2) * (np.pi * radius + straight) / (count // 2)
    flat = np.clip(way - np.pi / 2 * radius, 0, straight)
    angle = (way - flat) / radius
    along, across = straight / 2 - flat + radius * np.cos(angle), radius * np.sin(angle)
    half = np.column_stack([along, across] if shape.width >= shape.depth else [-across, along])
    return np.vstack([half, -half])
