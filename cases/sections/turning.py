"""A section whose x and y have changed places, so that bending in x can be solved as bending in y."""

from dataclasses import replace
from functools import lru_cache

from cases.sections.bars import BarGroup
from cases.sections.piers import Box, Obround, Octagon
from cases.sections.polygon import Polygon
from cases.sections.section import Section
from cases.sections.shapes import Circle, Rectangle, Shape


@lru_cache(maxsize=64)
def turned_shape(shape: Shape) -> Shape:
    if isinstance(shape, Circle | Octagon):
        return shape
    if type(shape) in (Rectangle, Box, Obround):
        return replace(shape, width=shape.depth, depth=shape.width)  # type: ignore[type-var]
    outer, *holes = (tuple((y, x) for x, y in (ring + shape.centroid)[::-1].tolist()) for ring in shape.outlines())
    return Polygon(outer, tuple(holes) or None)


def turned(section: Section) -> Section:
    """With every bar. A circle of bars stays one, so that it can still follow a taper."""
    shape, bars, groups = turned_shape(section.shape), section.bars, []
    centre_x, centre_y = shape.centroid
    for index, group in enumerate(section.groups):
        if isinstance(shape, Circle) and group.on_a_circle(shape):
            groups.append(replace(group, angle=90 - group.angle))
        else:
            places = zip(bars.x[bars.group == index].tolist(), bars.y[bars.group == index].tolist(), strict=True)
            groups += [BarGroup(1, group.diameter, y=x + centre_y, x=(y + centre_x,)) for x, y in places]
    return replace(section, shape=shape, groups=tuple(groups))
