"""A section whose x and y have changed places, so that bending in x can be solved as bending in y."""

from dataclasses import replace
from functools import lru_cache

from cases.sections.bars import BarGroup, Bars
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
    """With every bar and strand, and any damage."""
    if section.loss:
        return turned(section.sound).damaged(section.loss.turned())
    shape = turned_shape(section.shape)
    return replace(
        section,
        shape=shape,
        groups=_turned_groups(section.groups, section.bars, shape),
        strand_groups=_turned_groups(section.strand_groups, section.strands, shape),
    )


def _turned_groups(groups: tuple[BarGroup, ...], bars: Bars, shape: Shape) -> tuple[BarGroup, ...]:
    """A circle of bars stays one, so that it can still follow a taper."""
    (centre_x, centre_y), found = shape.centroid, []
    for index, group in enumerate(groups):
        if isinstance(shape, Circle) and group.on_a_circle(shape):
            found.append(replace(group, angle=90 - group.angle))
        else:
            places = zip(bars.x[bars.group == index].tolist(), bars.y[bars.group == index].tolist(), strict=True)
            found += [BarGroup(1, group.diameter, y=x + centre_y, x=(y + centre_x,)) for x, y in places]
    return tuple(found)
