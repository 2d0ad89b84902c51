"""The concrete and the steel of a member and the soil around it, without its loads. Heights run up from the base."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from cases.arrays import Array
from cases.materials.concrete import ConcreteLaw
from cases.materials.creep import Crept
from cases.materials.steel import Steel
from cases.sections.damage import Loss
from cases.sections.section import Section
from cases.soil.curves import Curves
from cases.soil.ground import Soil

LIMIT_OF_THE_WIDTH = 0.1  # what a pile may move in the soil, after FHWA's GEC 9


@dataclass(frozen=True)
class Segment:
    """A length of the member. `section` is that at its lower end; `top_diameter` tapers it."""

    length: float
    section: Section
    top_diameter: float | None = None  # before any damage
    continues: bool = False  # it was stated as one with the segment below, and damage has cut the two apart

    def section_at(self, fraction: float) -> Section:
        """The section at `fraction` of this segment's length."""
        if self.top_diameter is None or fraction == 0:
            return self.section
        return self.section.grown((self.top_diameter - self.section.sound_shape.depth) * fraction / 2)

    @property
    def volume(self) -> float:
        """Of the gross concrete. Simpson's rule is exact for a taper."""
        if self.top_diameter is None:
            return self.length * self.section.gross_area
        lower, middle, upper = (self.section_at(share).gross_area for share in (0, 0.5, 1))
        return self.length * (lower + 4 * middle + upper) / 6


class Zone(NamedTuple):
    """A damaged length of the member, between two heights."""

    bottom: float
    top: float
    loss: Loss


def in_one_plane(segments: Sequence[Segment]) -> bool:
    """Whether all outlines are symmetric about one plane along y."""
    if len(segments) == 1:
        return segments[0].section.shape.mirrors[0]
    shapes = [segment.section.shape for segment in segments]
    return all(one.mirrors[0] and abs(one.centroid[0] - shapes[0].centroid[0]) <= 1e-6 * one.depth for one in shapes)


class Body:
    """What a `Case` and a `Problem` both work out from their segments and materials."""

    segments: tuple[Segment, ...]
    concrete: ConcreteLaw
    steel: Steel
    soil: Soil | None

    @property
    def section(self) -> Section:
        """The section at the base."""
        return self.segments[0].section

    @property
    def length(self) -> float:
        segments = self.segments  # a sweep asks this several times of each of its points
        return segments[0].length if len(segments) == 1 else sum(segment.length for segment in segments)

    @property
    def joints(self) -> list[float]:
        """The heights of the base, of each change of segment, and of the top."""
        return list(accumulate((segment.length for segment in self.segments), initial=0.0))

    def section_at(self, height: float, below: bool = False) -> Section:
        """The section at a height. At a joint it is the upper one, unless `below`."""
        bottom, slack = 0.0, 1e-9 * self.length * (1 if below else -1)
        for segment in self.segments[:-1]:
            if height < bottom + segment.length + slack:
                break
            bottom += segment.length
        else:
            segment = self.segments[-1]
        return segment.section_at(min(max((height - bottom) / segment.length, 0.0), 1.0))

    def segments_above(self, height: float) -> tuple[Segment, ...]:
        """The member cut off at this height. Below 0, its lowest section is carried on downwards."""
        if height < 0:
            first, *others = self.segments
            if first.top_diameter is None:
                return replace(first, length=first.length - height), *others
            return Segment(-height, first.section), *self.segments
        return tuple(
            segment
            if bottom >= height
            else Segment(top - height, segment.section_at((height - bottom) / segment.length), segment.top_diameter)
            for segment, (bottom, top) in zip(self.segments, pairwise(self.joints), strict=True)
            if top > height + 1e-9 * self.length
        )

    def widths(self, heights: Array) -> Array:
        """That face a load in y. At a joint it is the lower one."""
        widths = np.zeros(len(heights))
        for segment, ends in reversed(list(zip(self.segments, pairwise(self.joints), strict=True))):
            own = np.interp(heights, ends, [segment.section_at(share).shape.width for share in (0, 1)])
            widths = np.where((heights <= ends[1]) | (widths == 0), own, widths)
        return widths

    def springs(self, heights: Array) -> Curves:
        """The p-y curves of a pile in soil at these heights."""
        assert self.soil
        return self.soil.curves(heights, self.widths(heights))

    @property
    def soil_deflection_limit(self) -> float:
        """How far any point in the soil may move, in mm. By default it follows from the narrowest of them."""
        assert self.soil
        heights = np.minimum(np.add.outer(self.joints, [0.0, 1e-6]).ravel(), self.soil.bed)
        return self.soil.deflection_limit or LIMIT_OF_THE_WIDTH * float(self.widths(heights).min())

    @property
    def uniform(self) -> bool:
        first = self.segments[0].section
        for segment in self.segments:
            if segment.top_diameter is not None or not (segment.section is first or segment.section == first):
                return False
        return True

    @property
    def damage(self) -> tuple[Zone, ...]:
        """The damaged zones, in the order of the case file. `segments` is cut at their ends, and has their losses."""
        zones: dict[Loss, Zone] = {}
        for index, segment in enumerate(self.segments):
            if loss := segment.section.loss:
                bottom, top = self.joints[index : index + 2]
                zones[loss] = Zone(zones[loss].bottom if loss in zones else bottom, top, loss)
        return tuple(sorted(zones.values(), key=lambda zone: zone.loss.number)) if zones else ()

    @property
    def sound_segments(self) -> tuple[Segment, ...]:
        """The segments as they were stated, before any damage."""
        whole: list[Segment] = []
        for piece in self.segments:
            if piece.continues and whole:
                whole[-1] = Segment(whole[-1].length + piece.length, whole[-1].section, piece.top_diameter)
            else:
                whole.append(Segment(piece.length, piece.section.sound, piece.top_diameter))
        return tuple(whole)

    @property
    def cambers(self) -> bool:
        """Whether strands bend the undamaged member."""
        return any(one.section.prestress and one.section.sound.cambers for one in self.segments)

    @property
    def strands_key(self) -> str:
        return "section.strands" if len(self.sound_segments) == 1 else "segments[0].section.strands"

    def strands_or_damage(self) -> tuple[str, str] | None:
        """The key and the words for whichever of the two the member has."""
        for segment in self.segments:
            if segment.section.strand_groups:
                return self.strands_key, "pretensioned strands"
            if segment.section.loss:
                return "damage", "damage"
        return None

    def offset_of(self, section: Section) -> tuple[float, float]:
        """The y and the x of a section's centroid, from the member's axis."""
        (x, y), (axis_x, axis_y) = section.shape.centroid, self.section.shape.centroid
        return y - axis_y, x - axis_x

    @property
    def in_one_plane(self) -> bool:
        """Whether the outlines let the member stay in the plane of y."""
        return in_one_plane(self.segments)

    @property
    def cranked(self) -> bool:
        """Whether the centroids of the segments lie off one line."""
        return len(self.segments) > 1 and any(
            max(map(abs, self.offset_of(one.section))) > 1e-6 * self.section.depth for one in self.segments[1:]
        )

    @property
    def creep(self) -> float:
        """The creep ratio. `concrete` has it in its strains and its modulus already."""
        return self.concrete.creep if isinstance(self.concrete, Crept) else 0.0

    @property
    def plastic_load(self) -> float:
        """Both strengths times their areas at the base: a scale for forces, and at least the squash load."""
        return self.section.gross_area * self.concrete.strength + self.section.steel_strength(self.steel)
