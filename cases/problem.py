"""All that a solver reads, as plain data in N, mm and MPa. Nothing in it is left to a default or to a choice of side.

A positive eccentricity, moment or curvature compresses the +y face, or in the plane of x the +x face. The member's axis
runs through the centroid of the section at the base. Damage is in the segments, and so are strands, with their own law
and stress. `steel` is that of the bars.
"""

import math
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Self

import numpy as np

from cases.body import Body, Segment
from cases.errors import CaseError
from cases.loads.distribution import LoadPattern
from cases.materials.concrete import ConcreteLaw
from cases.materials.overrides import Overrides
from cases.materials.steel import Steel
from cases.soil.ground import Soil
from cases.supports import Restraints

Ends = tuple[float, float]  # at the base and at the top


class Plane(NamedTuple):
    """What bends the member in one plane. The unloaded axis is `tilt` z + `bow` sin(pi z / L).

    In a pile the bow spans only from `Problem.foot` to the top.
    """

    number: int  # 0 for y, and 1 for x
    base_eccentricity: float
    eccentricity: float
    tilt: float
    bow: float

    @property
    def ends(self) -> tuple[float, float]:
        """The eccentricities at the base and at the top."""
        return self.base_eccentricity, self.eccentricity


class Stage(NamedTuple):
    """One load. It grows to its `size` and is held there, and then the next one grows.

    "weight" is spread along the member. "top weight" and "axial" press on its top, and "uplift" pulls there.
    "moments" are the end moments of an axial load, without that load itself. The size of "lateral" is H.
    """

    load: Literal["weight", "top weight", "axial", "uplift", "moments", "lateral"]
    size: float = math.inf  # infinite for the load whose peak is the capacity
    ends: tuple[Ends, Ends] | None = None  # the load's eccentricities in y and in x, if they are not the planes'


ON_THE_AXIS = (0.0, 0.0), (0.0, 0.0)
AXIAL_LOAD_GROWS = Stage("axial")
WEIGHTS = ("weight", "top weight")
_USUAL_MODULUS = 30_000.0  # MPa: near enough to weigh the soil against the pile, in laying out a mesh


@dataclass(frozen=True)
class Problem(Body):
    """One member, with one imperfection, under its loads in order."""

    segments: tuple[Segment, ...]  # from the base up
    concrete: ConcreteLaw
    steel: Steel
    restraints: Restraints
    planes: tuple[Plane, ...]  # that of y, and that of x if the member is free to move that way
    stages: tuple[Stage, ...]
    unit_weight: float = 0.0  # N/mm³
    lateral: LoadPattern | None = None  # the forces for H = 1
    realistic: Overrides = field(default_factory=Overrides)
    source: str = field(default="", compare=False, repr=False)  # for messages
    length_ratio_x: float = 1.0  # a pinned member bends in x as if it were this many times as long
    soil: Soil | None = None  # With it the base slides and turns freely, and only `restraints.top` holds the member.
    foot: float = 0.0  # the height at which a bow begins

    @property
    def two_planes(self) -> bool:
        return len(self.planes) == 2

    @property
    def effective_length(self) -> float:
        """A scale for steps and meshes: the buckling length of a uniform member, with any spring as a clamp."""
        return self.restraints.effective_length_factor * self.length

    @property
    def pattern(self) -> LoadPattern:
        """The lateral forces for H = 1, which may be none."""
        return self.lateral or LoadPattern(self.length)

    def holding_levels(self) -> list[tuple[float, float]]:
        """A scale for meshes in soil: the heights of the bed and of each much firmer layer, where bending gathers.

        Each comes with the length over which it does so: the section's depth, or less in very stiff ground.
        """
        assert self.soil
        levels = np.array([self.soil.bed, *self.soil.boundaries])
        sections = [self.section_at(level, below=True) for level in levels.tolist()]
        depth, inertia = np.array([(one.depth, one.shape.inertia) for one in sections]).T
        above, below = (
            self.springs(np.maximum(levels + way * depth, 0.0)).resistance(depth / 100) / (depth / 100)
            for way in (0.5, -0.5)
        )
        bending_length = (4 * _USUAL_MODULUS * inertia / np.maximum(below, 1e-9)) ** 0.25
        firmer = (below > 2 * above) | (levels == self.soil.bed)
        return list(zip(levels[firmer].tolist(), np.minimum(depth, bending_length / 2)[firmer].tolist(), strict=True))

    def pushes(self, plane: int) -> frozenset[int]:
        """The signs of the lateral loads in this plane. 1 adds to a positive eccentricity."""
        return self.lateral.in_plane(plane).signs if self.lateral else frozenset()

    @property
    def weight(self) -> float:
        """In N: what is held before the stated axial load is put on."""
        return self.stages[0].size if self.stages[0].load in WEIGHTS else 0.0

    @property
    def modulus(self) -> float:
        """Of the concrete, in one of `Case.elastic_problems`."""
        assert self.concrete.modulus
        return self.concrete.modulus

    @property
    def only_pressed(self) -> bool:
        """Whether there is neither uplift, nor a moment that is no eccentricity of a compression."""
        return not any(one.load == "uplift" or (one.load == "moments" and one.ends) for one in self.stages)

    def ends_of(self, stage: Stage) -> list[Ends]:
        """For each plane, the eccentricities of a stage's load."""
        return [stage.ends[one.number] if stage.ends else one.ends for one in self.planes]

    def crookedness_in(self, plane: int) -> float:
        """The largest offset of the tilt or the bow: positive if it adds to a positive eccentricity."""
        return self.restraints.bow_side * (self.planes[plane].bow + self.planes[plane].tilt * self.length)

    @property
    def largest_offset(self) -> float:
        """How far the load is off the axis before the member bends, at the most."""
        ends = 0.0 if self.restraints.clamped_top else max(abs(end) for one in self.planes for end in one.ends)
        return ends + max(abs(self.crookedness_in(one.number)) for one in self.planes)

    def mirrors(self, plane: int) -> bool:
        """Whether the member is the same if the y, or the x, of everything in it changes its sign."""
        sections = (segment.section for segment in self.segments)
        return not self.cranked and all(
            one.mirrors[1 - plane] if self.two_planes else one.symmetric for one in sections
        )

    def require_no_strands_or_damage(self, who: str, cure: str) -> None:
        if found := self.strands_or_damage():
            raise self.error(f"{who} do not cover {found[1]}; {cure}", found[0])

    def with_plane(self, plane: Plane) -> Self:
        """With this in place of the plane of the same number. A plane of x may also be added."""
        return replace(self, planes=(*self.planes[: plane.number], plane, *self.planes[plane.number + 1 :]))

    def with_ends(self, plane: int, base: float, top: float) -> Self:
        return self.with_plane(self.planes[plane]._replace(base_eccentricity=base, eccentricity=top))

    def with_crookedness(self, plane: int, offset: float) -> Self:
        """With a tilt if it sways, and otherwise a bow. `offset` is as `crookedness_in` gives it."""
        tilt, bow = (offset / self.length, 0.0) if self.restraints.sways else (0.0, -offset)
        return self.with_plane(self.planes[plane]._replace(tilt=tilt, bow=bow))

    def free_sideways(self) -> Self:
        """In two planes. If it had one, its load stands at the centroid's x."""
        return self if self.two_planes else self.with_plane(Plane(1, 0.0, 0.0, 0.0, 0.0))

    def loaded_to(self, size: float) -> Self:
        """The last load stops at this size."""
        return replace(self, stages=(*self.stages[:-1], self.stages[-1]._replace(size=size)))

    def error(self, problem: str, key: str) -> CaseError:
        """An error about one of the keys of the case that this came from."""
        return CaseError(problem, key, self.source)
