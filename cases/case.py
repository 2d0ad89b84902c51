"""A column with its materials, supports and loads.

Heights run up from the base. A positive moment or curvature compresses the +y face, as a positive eccentricity does.
The member's axis runs through the centroid of the section at the base, and eccentricities are measured from it.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import accumulate
from typing import Any, NamedTuple, Self

from cases.design import Design
from cases.errors import CaseError, Missing
from cases.loads.distribution import LoadPattern
from cases.loads.lateral import LateralLoad
from cases.loads.morison import Wave, WaveLoad
from cases.materials.concrete import ConcreteLaw
from cases.materials.creep import Crept
from cases.materials.overrides import Overrides
from cases.materials.steel import Steel
from cases.notebook import as_html
from cases.notes import remark
from cases.sections.section import Section
from cases.supports import SUPPORTS, Restraint, Restraints

ACCIDENTAL_ECCENTRICITY = 10.0  # mm, as in the source papers


@dataclass(frozen=True)
class Segment:
    """A length of the member. `section` is that at its lower end; `top_diameter` tapers it."""

    length: float
    section: Section
    top_diameter: float | None = None

    def section_at(self, fraction: float) -> Section:
        """The section at `fraction` of this segment's length."""
        if self.top_diameter is None or fraction == 0:
            return self.section
        return self.section.grown((self.top_diameter - self.section.depth) * fraction / 2)

    @property
    def volume(self) -> float:
        """Of the gross concrete. Simpson's rule is exact for a taper."""
        if self.top_diameter is None:
            return self.length * self.section.gross_area
        lower, middle, upper = (self.section_at(share).gross_area for share in (0, 0.5, 1))
        return self.length * (lower + 4 * middle + upper) / 6


def in_one_plane(segments: Sequence[Segment]) -> bool:
    """Whether all outlines are symmetric about one plane along y."""
    if len(segments) == 1:
        return segments[0].section.shape.mirrors[0]
    shapes = [segment.section.shape for segment in segments]
    return all(one.mirrors[0] and abs(one.centroid[0] - shapes[0].centroid[0]) <= 1e-6 * one.depth for one in shapes)


class Project(NamedTuple):
    """Free text for the title block of a report."""

    title: str = ""
    number: str = ""
    author: str = ""
    checker: str = ""
    revision: str = ""


class Plane(NamedTuple):
    """What bends the member in one plane. The unloaded axis is `tilt` z + `bow` sin(pi z / L)."""

    number: int  # 0 for y, and 1 for x
    base_eccentricity: float
    eccentricity: float
    tilt: float
    bow: float


@dataclass(frozen=True)
class Case:
    """One column. Units are N, mm and MPa, and compression is positive. Make one with `cases.load`."""

    name: str
    segments: tuple[Segment, ...]  # from the base up
    concrete: ConcreteLaw
    steel: Steel
    support: str  # a key of `supports.SUPPORTS`
    eccentricity: float  # the load's y, at the top
    base_eccentricity: float | None = None  # pinned columns; None means the same as at the top
    axial: float | None = None  # the load that the column has to carry
    lateral: LateralLoad | None = None
    realistic: Overrides = field(default_factory=Overrides)
    notes: tuple[str, ...] = field(default=(), compare=False)
    given: frozenset[str] = field(default=frozenset(), compare=False, repr=False)  # the keys that were not defaults
    source: str = field(default="", compare=False, repr=False)  # the file or row, for messages
    # The member is solved as pinned, this many times as long as it is. Its one segment holds that longer length.
    effective_length_factor: float | None = None
    accidental: bool = False  # the eccentricity was left out, and either side could be the weaker one
    stated: Mapping[str, Any] | None = field(default=None, compare=False, repr=False)  # the input, without defaults
    base_stiffness: float | None = None  # N mm/rad, of a spring in place of the base's clamp
    tilt: float = 0.0  # the size of the initial lean, in radians
    bow: float = 0.0  # the size of the initial half sine, in mm
    unit_weight: float = 0.0  # N/mm³
    lean: int = 0  # the side of the tilt or the bow: 1 as a positive eccentricity bends it, -1 against, 0 the weaker
    eccentricity_x: float | None = None  # the load's x, at the top. With it, the member is solved in two planes.
    base_eccentricity_x: float | None = None
    braced: bool = False  # held against moving in x
    crooked_x: float = 0.0  # a vanishing tilt or bow in x, as its largest offset in mm; see `imperfect`
    moments_grow: bool = False  # `axial` is held on the axis, and the load that grows gives only its end moments
    design: Design | None = None  # `concrete` and `steel` have its factors in them already
    project: Project = field(default_factory=Project, compare=False)

    @property
    def section(self) -> Section:
        """The section at the base."""
        return self.segments[0].section

    @property
    def restraints(self) -> Restraints:
        """How the two ends are held."""
        ends = SUPPORTS[self.support]
        return ends if self.base_stiffness is None else replace(ends, base=Restraint(False, self.base_stiffness))

    @property
    def two_planes(self) -> bool:
        return self.eccentricity_x is not None

    def require_one_plane(self, who: str) -> None:
        """Raise for a case in two planes, with the key that makes it one."""
        if self.two_planes:
            key = self._second_plane_key()
            why = "remove it" if key.startswith("load") else "an outline that is not symmetric about y bends in both"
            raise self.error(f"two planes are beyond {who}; {why}, or use `piercheck compare` as it is", key)

    def require_plain_axis(self) -> None:
        """Elastic work takes one plane, and one line through all the centroids."""
        self.require_one_plane("elastic work")
        if self.cranked:
            raise self.error("elastic work needs their centroids on one line; use `piercheck compare`", "segments")

    def _second_plane_key(self) -> str:
        keys = [f"load.{end}{what}" for what in ("eccentricity_x", "moment_y") for end in ("", "base_")]
        drawn = [] if in_one_plane(self.segments) else ["section.points" if len(self.segments) == 1 else "segments"]
        return [*drawn, *(key for key in keys if key in self.given), keys[0]][0]

    def assumed_bars(self) -> list[str]:
        """A note on where the bars of layers without x were put, for a result that depends on it."""
        places = dict.fromkeys(place for segment in self.segments for place in segment.section.assumed_places())
        text = f"Bars without x are spread across the width: {'; '.join(list(places)[:12])}. Give x to move them."
        return [remark(text, "section.bars")] if places else []

    def offset_of(self, section: Section) -> tuple[float, float]:
        """The y and the x of a section's centroid, from the member's axis."""
        (x, y), (axis_x, axis_y) = section.shape.centroid, self.section.shape.centroid
        return y - axis_y, x - axis_x

    @property
    def cranked(self) -> bool:
        """Whether the centroids of the segments lie off one line."""
        return any(max(map(abs, self.offset_of(one.section))) > 1e-6 * self.section.depth for one in self.segments[1:])

    def planes(self) -> list[Plane]:
        """That of y, and then that of x if there are two."""
        side = self.restraints.bow_side * (self.lean or 1)
        planes = [Plane(0, *self.end_eccentricities, side * self.tilt, side * self.bow)]
        if self.eccentricity_x is not None:
            base = self.eccentricity_x if self.base_eccentricity_x is None else self.base_eccentricity_x
            tilt, bow = (self.crooked_x / self.length, 0.0) if self.restraints.sways else (0.0, -self.crooked_x)
            planes.append(Plane(1, base, self.eccentricity_x, tilt, bow))
        return planes

    @property
    def creep(self) -> float:
        """The creep ratio. `concrete` has it in its strains and its modulus already."""
        return self.concrete.creep if isinstance(self.concrete, Crept) else 0.0

    @property
    def either_side(self) -> bool:
        """Whether the eccentricity is the accidental one, and its side is still open."""
        return self.accidental and self.eccentricity == ACCIDENTAL_ECCENTRICITY

    @property
    def imperfections(self) -> tuple[float, float]:
        """What the code adds to the eccentricity in y, or else in x, in mm. `sides` adds it."""
        if self.design is None or self.tilt or self.bow:
            return 0.0, 0.0
        if self.design.imperfection is not None:
            return self.design.imperfection, self.design.imperfection
        in_plane = partial(self.design.own_imperfection, self.real_length, self.effective_length)
        return in_plane(self.section.depth), in_plane(self.section.shape.width)

    @property
    def crookedness(self) -> float:
        """How far the load is off the axis before the member bends, in mm, at the most."""
        ends = (*self.end_eccentricities, self.eccentricity_x or 0.0, self.base_eccentricity_x or 0.0)
        offset = 0.0 if self.restraints.clamped_top else max(map(abs, ends))
        return offset + self.bow + self.tilt * self.length

    @property
    def length(self) -> float:
        segments = self.segments  # a sweep asks this several times of each of its points
        return segments[0].length if len(segments) == 1 else sum(segment.length for segment in segments)

    @property
    def real_length(self) -> float:
        """As it stands, before any `effective_length_factor`."""
        factor = self.effective_length_factor
        if factor is None:
            return self.length
        real = self.length / factor
        near = (round(real, 6), real, math.nextafter(real, 0), math.nextafter(real, math.inf))
        return next((length for length in near if length * factor == self.length), real)

    @property
    def joints(self) -> list[float]:
        """The heights of the base, of each change of segment, and of the top."""
        return list(accumulate((segment.length for segment in self.segments), initial=0.0))

    @property
    def effective_length(self) -> float:
        """The buckling length of a uniform elastic member with these supports, and with any spring as a clamp."""
        return self.restraints.effective_length_factor * self.length

    @property
    def slenderness(self) -> float:
        """Effective length over the radius of gyration of the gross section at the base."""
        return self.effective_length / math.sqrt(self.section.shape.inertia / self.section.gross_area)

    @property
    def plastic_load(self) -> float:
        """Both strengths times their areas at the base: a scale for forces, and at least the squash load."""
        return self.section.gross_area * self.concrete.strength + self.section.steel_area * self.steel.strength

    @property
    def volume(self) -> float:
        """Of the gross concrete, in mm³, over the real length."""
        return sum(segment.volume for segment in self.segments) / (self.effective_length_factor or 1.0)

    @property
    def weight(self) -> float:
        """In N: 0 unless there is a unit weight."""
        return self.unit_weight * self.volume

    @property
    def end_eccentricities(self) -> tuple[float, float]:
        """At the base and at the top."""
        return self.eccentricity if self.base_eccentricity is None else self.base_eccentricity, self.eccentricity

    @property
    def uniform(self) -> bool:
        first = self.segments[0].section
        for segment in self.segments:
            if segment.top_diameter is not None or not (segment.section is first or segment.section == first):
                return False
        return True

    @property
    def suits_sine(self) -> bool:
        """Whether this is the kind of column that the sine method was derived for."""
        equal_ends = self.base_eccentricity in (None, self.eccentricity)
        return equal_ends and self.design is None and self.unlike_a_plain_column() is None

    def unlike_a_plain_column(self) -> tuple[str, str] | None:
        """The key and the words for what makes this more than an ideal, determinate column under axial load."""
        if self.two_planes:
            return self._second_plane_key(), "bending in two planes"
        if self.lateral or self.moments_grow:
            return "load.lateral", "a lateral load"
        if self.restraints.redundant:
            return "column.support", f"{self.support} members"
        if not self.uniform:
            return "segments" if len(self.segments) > 1 else "section.top_diameter", "stepped or tapered members"
        if self.base_stiffness is not None:
            return "column.base_stiffness", "a spring at the base"
        if self.tilt or self.bow:
            return ("column.tilt", "a tilt") if self.tilt else ("column.bow", "a bow")
        if self.unit_weight:
            return "concrete.unit_weight", "the member's own weight"
        return None

    @property
    def demand(self) -> float | None:
        """The stated size, in N, of the load whose capacity is sought: the lateral one if there is one."""
        return self.pattern.applied if self.lateral else self.axial

    @cached_property
    def pattern(self) -> LoadPattern:
        """The lateral forces for H = 1. Both solvers take the load from here."""
        return self.lateral.pattern(self) if self.lateral else LoadPattern(self.length)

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

    def sides(self) -> list[Self]:
        """This column, with any accidental eccentricity, imperfection, tilt or bow on each side that may be weaker."""
        if any(self.imperfections):
            return [self._shifted(plane, way) for plane in self.planes() for way in self._ways(plane)]
        eccentric = [self]
        if self.either_side:
            eccentric = [self._accidentally(side * self.eccentricity) for side in (1, -1)]
        if self.lean or not (self.tilt or self.bow):
            return eccentric
        return [replace(case, lean=lean) for case in eccentric for lean in case._leans()]

    def _ways(self, plane: Plane) -> list[int]:
        """The sides on which a code's imperfection may do most harm."""
        larger = max(plane.eccentricity, plane.base_eccentricity, key=abs)
        if plane.number:
            return [-1 if larger < 0 else 1] if self.section.mirrors[0] else [1, -1]
        against = self.lateral and min(plane.eccentricity, plane.base_eccentricity) < 0
        return [-1 if larger < 0 else 1] if self.symmetric and not against else [1, -1]

    def _shifted(self, plane: Plane, way: int) -> Self:
        """With the code's imperfection in the eccentricities of this plane, and none left to add."""
        assert self.design
        shift, suffix = way * self.imperfections[plane.number], "_x" * plane.number
        ends: dict[str, Any] = {"eccentricity": plane.eccentricity, "base_eccentricity": plane.base_eccentricity}
        shifted = {key + suffix: offset + shift for key, offset in ends.items()}
        return replace(self, design=replace(self.design, imperfection=0.0), **shifted)

    def _accidentally(self, offset: float) -> Self:
        """With the load this far from the centroid at each end."""
        centre, base = self.offset_of(self.segments[-1].section)[0], self.base_eccentricity
        if centre and base is None and self.restraints.hinged_base:
            base = offset
        return replace(self, eccentricity=centre + offset, base_eccentricity=base, accidental=False)

    def _leans(self) -> list[int]:
        """If all else bends a symmetric member one way, that is the weaker side. Otherwise both must be tried."""
        ends = self.restraints
        ways = set() if ends.clamped_top else {1 if offset > 0 else -1 for offset in self.end_eccentricities if offset}
        ways |= {1} if self.lateral else set()
        # In a redundant member the moments change sign at heights that depend on their cause.
        plain = self.symmetric and (self.uniform or not ends.redundant or not ways)
        return [ways.pop() if ways else 1] if plain and len(ways) < 2 else [1, -1]

    @property
    def symmetric(self) -> bool:
        """Whether the member is the same if y changes its sign."""
        sections = (segment.section for segment in self.segments)
        return not self.cranked and all(one.mirrors[1] if self.two_planes else one.symmetric for one in sections)

    def imperfect(self, size: float = 1e-7) -> list[Self]:
        """The columns whose lowest capacity is this one's.

        A straight member under a central load would let a solver pass a bifurcation unseen, and so would equal and
        opposite eccentricities. Such a column gets a vanishing eccentricity, tilt or bow more, of about `size` depths,
        and gets it each way unless its sections are symmetric. In two planes, each is also a little crooked in x.
        """
        if self.two_planes and not self.crooked_x:
            sideways = self.planes()[1]
            offset = math.copysign(size * self.section.shape.width, sideways.base_eccentricity + sideways.eccentricity)
            return replace(self, crooked_x=offset).imperfect(size)
        least, ends = size * self.section.depth, self.restraints
        if (self.tilt or self.bow or ends.clamped_top) and self.bow + self.tilt * self.length < least:
            return self._crooked_by(least).sides()
        if self.tilt or self.bow:
            return self.sides()
        variants = [variant for side in self.sides() for variant in side._nudged(size)]
        if not (self.unit_weight or self.moments_grow):
            return variants
        # The weight acts first, and on the axis, where no eccentricity helps it to find its bifurcation.
        return [replace(one._crooked_by(least), lean=1 if sum(one.end_eccentricities) > 0 else -1) for one in variants]

    def _crooked_by(self, offset: float) -> Self:
        return replace(self, tilt=offset / self.length) if self.restraints.sways else replace(self, bow=offset)

    def _nudged(self, size: float) -> list[Self]:
        base, top = self.end_eccentricities
        nudge = size * (self.section.depth + 20 * abs(top - base))
        if abs(base + top) >= 2 * nudge:
            return [self]
        half = (top - base) / 2
        return [
            replace(self, eccentricity=half + shift, base_eccentricity=shift - half if half else None)
            for shift in ([nudge] if self.symmetric else [nudge, -nudge])
        ]

    def require_capacity_inputs(self) -> None:
        """Raise if something that a capacity depends on was left out."""
        for index, segment in enumerate(self.segments):
            if not segment.section.groups:
                key = f"segments[{index}].section.bars" if len(self.segments) > 1 else "section.bars"
                raise self.missing("a capacity needs at least one group of bars", key)
        for key, named, material in (("concrete", "class", self.concrete), ("steel", "grade", self.steel)):
            if material.strength == math.inf:
                raise self.missing(f"a capacity needs it, or the {named}", f"{key}.strength")
        plain = self.uniform and not self.restraints.redundant and self.base_stiffness is None
        if self.design and not (plain or self.tilt or self.bow):
            key, example = ("column.tilt", "1/200") if self.restraints.sways else ("column.bow", "L/400")
            reason = "a code's own imperfection is for a uniform pinned column or cantilever"
            raise self.missing(f'{reason}, so give this one, like "{example}"', key)
        if self.lateral is None:
            return
        if self.axial is None:
            raise self.missing("it is held while the lateral load grows, so give it, even as 0", "load.axial")
        if not self.pattern.bends(self.support):
            problem = f"goes straight into the supports of a {self.support} column; put some of it on the span"
            raise self.error(problem, "load.lateral.shape")

    def require_modulus(self) -> float:
        """The concrete's modulus, which elastic work needs."""
        if self.design and self.design.modulus:
            return self.design.modulus / (1 + self.creep)
        if self.concrete.modulus is None:
            raise self.missing("elastic work needs it, so give it or a concrete.class", "concrete.modulus")
        return self.concrete.modulus

    def applied_lateral(self) -> float:
        """The stated size of the lateral load, in N: zero if there is none."""
        if self.lateral and self.pattern.applied is None:
            raise self.missing("give the size of the lateral load", "load.lateral.force")
        return self.pattern.applied or 0.0

    def error(self, problem: str, key: str) -> CaseError:
        """An error about one of this case's keys."""
        return CaseError(problem, key, self.source or self.name)

    def missing(self, reason: str, key: str) -> Missing:
        """An error about a key that this case lacks."""
        return Missing(f"is missing; {reason}", key, self.source or self.name)

    def _repr_html_(self) -> str:
        return as_html(self)


def wave_load(case: Case) -> WaveLoad:
    """The load of a case's wave, which depends on neither its materials nor its axial load.

    Args:
        case: From `cases.load`.

    Returns:
        The largest shear and moment with their phases, and the profile that bends the pier most; in N and mm.

    Raises:
        CaseError: The lateral load is no wave, or the wave breaks.
    """
    if not isinstance(case.lateral, Wave):
        raise case.error(
            'is not "wave"; give that, with the height, period, depth, drag and inertia', "load.lateral.shape"
        )
    return case.lateral.load_on(case)
