"""A column turned by a right angle, for a code's check about its other axis."""

from dataclasses import replace

from cases import BarGroup, Box, Case, Circle, Obround, Octagon, Polygon, Rectangle, Segment, Shape


def _turned(shape: Shape) -> Shape:
    if isinstance(shape, Rectangle | Box | Obround):
        return replace(shape, width=shape.depth, depth=shape.width)
    if isinstance(shape, Circle | Octagon):
        return shape
    outer, *holes = (tuple((y, x) for x, y in ring.tolist()) for ring in shape.outlines())
    return Polygon(outer, tuple(holes) or None)


def about_the_other_axis(case: Case) -> Case | None:
    """With its load on the centroid, and the code's own imperfection. None if it is braced, or round."""
    section = case.section
    if case.braced or (isinstance(section.shape, Circle) and all(one.y is None for one in section.groups)):
        return None
    bars = zip(section.bars.diameter.tolist(), section.bars.x.tolist(), section.bars.y.tolist(), strict=True)
    turned = replace(
        section, shape=_turned(section.shape), groups=tuple(BarGroup(1, size, y=x, x=(y,)) for size, x, y in bars)
    )
    return replace(
        case, segments=(Segment(case.length, turned),), eccentricity=0.0, base_eccentricity=None, tilt=0.0, bow=0.0
    )
