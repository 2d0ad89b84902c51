"""A column as its user stated it. The solvers read the `Problem`s that it gives.

Heights run up from the base. A positive moment or curvature compresses the +y face, as a positive eccentricity does.
The member's axis runs through the centroid of the section at the base, and eccentricities are measured from it.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

from cases.beside import RandomInput, Reference
from cases.body import Body
from cases.body import Segment as Segment
from cases.design import Design
from cases.end_loads import ENDS, StatedEnds, StatedPlane
from cases.errors import CaseError, Missing
from cases.imperfections import Imperfection, as_stated, never_straight
from cases.loads.distribution import LoadPattern
from cases.loads.lateral import LateralLoad
from cases.loads.member import Exposed, Member
from cases.loads.morison import Wave, WaveLoad
from cases.loads.several import Directed, parts_of
from cases.materials.concrete import ConcreteLaw, ModulusOnly
from cases.materials.overrides import Overrides
from cases.materials.steel import Steel
from cases.notebook import as_html
from cases.notes import key_of, remark
from cases.problem import AXIAL_LOAD_GROWS, ON_THE_AXIS, Problem, Stage
from cases.problem import Plane as Plane
from cases.sections.damage import Spalled
from cases.soil.ground import Soil
from cases.supports import SUPPORTS, Restraint, Restraints

ACCIDENTAL_ECCENTRICITY = 10.0  # mm, as in the source papers


class Project(NamedTuple):
    """Free text for the title block of a report."""

    title: str = ""
    number: str = ""
    author: str = ""
    checker: str = ""
    revision: str = ""


@dataclass(frozen=True)
class Case(Body):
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
    crooked_x: float = 0.0  # a tilt or bow in x, as its largest offset in mm, with the sign of `lean`
    moments_grow: bool = False  # `axial` is held on the axis, and the load that grows gives only its end moments
    design: Design | None = None  # `concrete` and `steel` have its factors in them already
    project: Project = field(default_factory=Project, compare=False)
    effective_length_factor_x: float | None = None  # for bending in x; None means the same as in y
    sway: bool | None = None  # whether a pinned member stands for one that sways in y; None leaves that to its K
    sway_x: bool | None = None
    entered: StatedEnds | None = field(default=None, compare=False, repr=False)  # read it through `stated_ends`
    top_stiffness: float | None = None  # N mm/rad, of a spring in place of the top's clamp
    reference: Reference | None = field(default=None, compare=False, repr=False)  # a result from elsewhere
    random: tuple[RandomInput, ...] = field(default=(), compare=False, repr=False)  # the inputs that scatter
    soil: Soil | None = None  # With it the base is a pile's free toe, and `support` tells only of the top.

    @property
    def restraints(self) -> Restraints:
        """How the two ends are held."""
        ends = SUPPORTS[self.support]
        if self.top_stiffness is not None and ends.clamped_top:
            ends = replace(ends, top=Restraint(ends.sways, self.top_stiffness))
        return ends if self.base_stiffness is None else replace(ends, base=Restraint(False, self.base_stiffness))

    @property
    def two_planes(self) -> bool:
        return self.eccentricity_x is not None

    @property
    def sound(self) -> Self:
        """The same case without its damage, under the same loads. Without damage, it is this very case."""
        if not self.damage:
            return self
        return replace(
            self,
            segments=self.sound_segments,
            notes=tuple(note for note in self.notes if not key_of(note).startswith("damage")),
            given=frozenset(key for key in self.given if not key.startswith("damage")),
            stated=self.stated and {key: table for key, table in self.stated.items() if key != "damage"},
        )

    @property
    def exposed(self) -> Member:
        """What the lateral loads act on: the undamaged outline, and of a pile the part above the original bed."""
        return Exposed(self.sound, min(self.soil.embedment, self.length)) if self.soil else self.sound

    @property
    def foot(self) -> float:
        """The height at which a bow begins. In a pile that is the original bed, unless it hardly stands out of that."""
        return (
            self.soil.embedment
            if self.soil and self.length - self.soil.embedment >= self.section.sound_shape.depth
            else 0.0
        )

    @property
    def lateral_loads(self) -> tuple[Directed, ...]:
        """Each lateral load, with the plane in which it acts."""
        return parts_of(self.lateral)

    @property
    def wave(self) -> Wave | None:
        """The wave among the lateral loads. There is at most one."""
        return next((one.load for one in self.lateral_loads if isinstance(one.load, Wave)), None)

    def sways(self, plane: int) -> bool:
        """Whether the top can move in y (0), or in x (1)."""
        stated = self.sway_x if plane else self.sway
        factor = (plane and self.effective_length_factor_x) or self.effective_length_factor or 1.0
        return SUPPORTS[self.support].sways or (factor > 1 if stated is None else stated)

    @property
    def stated_ends(self) -> StatedEnds:
        """The eccentricities and moments as they were entered. Any that replaced them since count as stated."""
        totals = self.eccentricity, self.base_eccentricity, self.eccentricity_x, self.base_eccentricity_x
        entered, (centre_y, centre_x) = self.entered, self.offset_of(self.segments[-1].section)
        if entered and entered.in_tension:  # its moments are in no eccentricity, so nothing can have replaced them
            in_y, in_x = entered.planes
            if entered.totals != totals:
                in_y = in_y._replace(eccentricity=self.eccentricity, base_eccentricity=self.base_eccentricity)
                in_x = in_x._replace(eccentricity=self.eccentricity_x, base_eccentricity=self.base_eccentricity_x)
            return StatedEnds((in_y, in_x), self.axial)
        if entered and entered.totals == totals:
            return entered if entered.axial == self.axial else entered.under(self.axial)
        top = None if self.either_side else self.eccentricity
        in_y, in_x = StatedPlane(top, totals[1], centre=centre_y), StatedPlane(*totals[2:], centre=centre_x)
        return StatedEnds((in_y, in_x), self.axial)

    @property
    def in_tension(self) -> bool:
        """Whether the axial load pulls, or is 0 beside a moment. The moments are then in `end_loads` alone."""
        return self.axial is not None and self.axial <= 0 and self.stated_ends.in_tension

    @property
    def sections_only(self) -> bool:
        """Whether nothing presses or pushes the member, so that only its end sections have to resist."""
        return self.lateral is None and self.in_tension

    def end_loads(self) -> dict[str, tuple[float, float, float]]:
        """At "base" and "top": the axial load without the weight, and its moments in y and x about the axis."""
        stated, ends, axial = self.stated_ends, self.restraints, self.axial or 0.0
        moments = [[axial * offset for offset in stated.eccentricities(plane, ends)] for plane in (0, 1)]
        if stated.in_tension:
            pairs = zip(moments, (one.moments(ends) for one in stated.planes), strict=True)
            moments = [[arm + own for arm, own in zip(*pair, strict=True)] for pair in pairs]
        return {end: (axial, in_y, in_x) for end, in_y, in_x in zip(ENDS, *moments, strict=True)}

    def require_compression(self, who: str) -> None:
        if self.in_tension:
            raise self.error(
                f"{who} does not cover tension, or moments with no axial load; use `piercheck compare`", "load.axial"
            )

    def require_no_strands_or_damage(self, who: str, cure: str = "use `piercheck compare`") -> None:
        if found := self.strands_or_damage():
            raise self.error(f"{who} does not cover {found[1]}; {cure}", found[0])

    def require_no_strands(self, who: str, cure: str = "use `piercheck compare`") -> None:
        if self.section.strand_groups:
            self.require_no_strands_or_damage(who, cure)

    def require_one_plane(self, who: str) -> None:
        """Raise for a case in two planes, with the key that makes it one."""
        if self.two_planes:
            key = self._second_plane_key()
            why = "remove it" if key.startswith("load") else "an outline that is not symmetric about y bends in both"
            if key.endswith("direction"):
                why = "give the loads of one direction at a time, as loads in y on the section that faces them"
            raise self.error(f"{who} cannot take bending in two planes; {why}, or use `piercheck compare`", key)

    def require_plain_axis(self) -> None:
        """The elastic analysis takes one plane, and one line through all the centroids."""
        self.require_one_plane("the elastic analysis")
        self.require_compression("the elastic analysis")
        if self.cranked:
            raise self.error(
                "the elastic analysis needs their centroids on one line; use `piercheck compare`", "segments"
            )
        if self.cambers:
            problem = "camber the member, which the elastic analysis leaves out; use `piercheck compare`"
            raise self.error(problem, self.strands_key)
        for section in (segment.section for segment in self.segments):
            if section.loss and isinstance(section.shape, Spalled):
                problem = (
                    "may move the centroid, and the elastic analysis needs one straight axis; use `piercheck compare`"
                )
                raise self.error(problem, f"{section.loss.key}.concrete_loss")

    def _second_plane_key(self) -> str:
        keys = [f"load.{end}{what}" for what in ("eccentricity_x", "moment_y") for end in ("", "base_")]
        drawn = [] if self.in_one_plane else ["section.points" if len(self.sound_segments) == 1 else "segments"]
        pushed = ["load.lateral.direction" for one in self.lateral_loads if one.plane]
        return [*drawn, *pushed, *(key for key in keys if key in self.given), keys[0]][0]

    def assumed_bars(self) -> list[str]:
        """A note on where the bars of layers without x were put, for a result that depends on it."""
        places = dict.fromkeys(place for segment in self.segments for place in segment.section.assumed_places())
        text = f"Bars without x are spread across the width: {'; '.join(list(places)[:12])}. Give x to move them."
        return [remark(text, "section.bars")] if places else []

    @property
    def either_side(self) -> bool:
        """Whether the eccentricity is the accidental one, and its side is still open."""
        return self.accidental and self.eccentricity == ACCIDENTAL_ECCENTRICITY

    @property
    def imperfections(self) -> tuple[float, float]:
        """What the code adds to the eccentricity in y, or else in x, in mm."""
        if self.design is None or self.tilt or self.bow:
            return 0.0, 0.0
        return self.code_imperfection(0, self.effective_length), self.code_imperfection(1, self.effective_length_x)

    def code_imperfection(self, plane: int, effective_length: float) -> float:
        """The eccentricity that the code asks for in y (0) or in x (1), in mm."""
        if self.design is None:
            return 0.0
        if self.design.imperfection is not None:
            return self.design.imperfection
        size = self.section.sound_shape.width if plane else self.section.sound_shape.depth
        return self.design.own_imperfection(self.real_length, effective_length, size)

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
    def effective_length(self) -> float:
        """The buckling length of a uniform elastic member with these supports.

        A spring at the base counts as a clamp, and one at the top as a hinge.
        """
        if self.restraints.top_spring:
            return SUPPORTS["cantilever" if self.restraints.sways else "propped"].effective_length_factor * self.length
        return self.restraints.effective_length_factor * self.length

    @property
    def effective_length_x(self) -> float:
        """The same for bending in x."""
        factor = self.effective_length_factor_x
        return self.effective_length if factor is None else factor * self.real_length

    @property
    def slenderness(self) -> float:
        """Effective length over the radius of gyration of the gross section at the base."""
        return self.effective_length / math.sqrt(self.section.shape.inertia / self.section.gross_area)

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
    def suits_sine(self) -> bool:
        """Whether this is the kind of column that the sine method was derived for."""
        equal_ends = self.base_eccentricity in (None, self.eccentricity)
        return equal_ends and self.design is None and self.unlike_a_plain_column() is None

    def unlike_a_plain_column(self) -> tuple[str, str] | None:
        """The key and the words for what makes this more than an ideal, determinate column under axial load."""
        if self.soil:
            return "soil", "a pile in soil"
        if found := self.strands_or_damage():
            return found
        if self.in_tension:
            return "load.axial", "tension, or moments with no axial load"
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
        if self.lateral is None:
            return LoadPattern(self.length)
        pattern = self.lateral.pattern(self.exposed)
        return pattern.raised(self.length - pattern.length) if self.soil else pattern

    @property
    def open_imperfection(self) -> Imperfection:
        """All that puts the member out of true, where the side is still to be chosen."""
        return Imperfection(
            self.imperfections,
            0.0 if self.lean else self.bow + self.tilt * self.length,
            ACCIDENTAL_ECCENTRICITY if self.either_side else 0.0,
            self.base_eccentricity is None,
        )

    def planes(self) -> list[Plane]:
        """That of y, and then that of x if there are two. A tilt or a bow whose side is open is taken as positive."""
        return list(self._planes(self.lean or 1))

    def _planes(self, lean: int) -> tuple[Plane, ...]:
        side = SUPPORTS[self.support].bow_side * lean
        in_y = Plane(0, *self.end_eccentricities, side * self.tilt, side * self.bow)
        if self.eccentricity_x is None:
            return (in_y,)
        base = self.eccentricity_x if self.base_eccentricity_x is None else self.base_eccentricity_x
        tilt, bow = (self.crooked_x / self.length, 0.0) if self.restraints.sways else (0.0, -self.crooked_x)
        return in_y, Plane(1, base, self.eccentricity_x, tilt, bow)

    def true_member(self) -> Problem:
        """What the solvers read of this case, before its `open_imperfection` is added."""
        stages = [Stage("weight", self.weight)] if self.unit_weight else []
        if self.in_tension:
            stages += self._pulling_stages()
        elif self.lateral:
            stages += [Stage("axial", self.axial or 0.0), Stage("lateral")]
        elif self.moments_grow:
            stages += [Stage("axial", self.axial or 0.0, ON_THE_AXIS), Stage("moments")]
        else:
            stages.append(AXIAL_LOAD_GROWS)
        return Problem(
            self.segments,
            self.concrete,
            self.steel,
            self.restraints,
            self._planes(self.lean),
            tuple(stages),
            self.unit_weight,
            self.pattern if self.lateral else None,
            self.realistic,
            self.source or self.name,
            1.0 if self.effective_length_factor_x is None else self.effective_length_x / self.effective_length,
            self.soil,
            self.foot,
        )

    def _pulling_stages(self) -> list[Stage]:
        """The uplift and the end moments are held, and then any lateral load grows."""
        stages = [Stage("uplift", -(self.axial or 0.0))]
        moments = [self.stated_ends.planes[plane].moments(self.restraints) for plane in (0, 1)]
        # A force at a lever arm of one depth stands for them.
        if force := max(abs(moment) for ends in moments for moment in ends) / self.section.depth:
            in_y, in_x = ((base / force, top / force) for base, top in moments)
            stages.append(Stage("moments", force, (in_y, in_x)))
        return [*stages, Stage("lateral")] if self.lateral else stages

    def problems(self) -> list[Problem]:
        """The member as stated, with its imperfection on each side that may be the weaker one."""
        return as_stated(self.true_member(), self.open_imperfection)

    def elastic_problems(self) -> list[Problem]:
        """The `problems`, with the modulus of the elastic analysis."""
        self.require_plain_axis()
        concrete = ModulusOnly.build(self.require_modulus())
        return [replace(one, concrete=concrete) for one in self.problems()]

    def sides(self) -> list[Self]:
        """The `problems`, as cases."""
        return [self._as_case(one) for one in self.problems()] if self.open_imperfection.in_use else [self]

    def imperfect(self, size: float = 1e-7) -> list[Self]:
        """The `sides`, each with a vanishing imperfection of about `size` depths if it would be straight."""
        return [self._as_case(one) for one in never_straight(self.problems(), size)]

    def _as_case(self, problem: Problem) -> Self:
        in_y, *in_x = problem.planes
        offset, changes = problem.crookedness_in(0), dict[str, Any]()
        for plane, suffix in zip(problem.planes, ("", "_x"), strict=False):
            unequal = plane.base_eccentricity != plane.eccentricity
            changes[f"eccentricity{suffix}"] = plane.eccentricity
            changes[f"base_eccentricity{suffix}"] = plane.base_eccentricity if unequal else None
        return replace(
            self,
            **changes,
            accidental=False,
            tilt=abs(in_y.tilt),
            bow=abs(in_y.bow),
            lean=(offset > 0) - (offset < 0),
            crooked_x=problem.crookedness_in(1) if in_x else 0.0,
            design=replace(self.design, imperfection=0.0) if self.design and any(self.imperfections) else self.design,
        )

    @property
    def symmetric(self) -> bool:
        """Whether the member is the same if y changes its sign."""
        return self.true_member().mirrors(0)

    @property
    def crookedness(self) -> float:
        """How far the load is off the axis before the member bends, in mm, at the most."""
        return replace(self, lean=1).true_member().largest_offset

    def require_capacity_inputs(self) -> None:
        """Raise if something that a capacity depends on was left out."""
        for index, segment in enumerate(self.segments):
            if not segment.section.has_steel:
                number = index - sum(one.continues for one in self.segments[: index + 1])
                key = f"segments[{number}].section.bars" if len(self.sound_segments) > 1 else "section.bars"
                raise self.missing("a capacity needs at least one group of bars", key)
            if segment.section.strand_groups and not segment.section.prestress:
                raise self.missing("strands need their stress and their strength", "prestress.stress")
        for key, named, material in (("concrete", "class", self.concrete), ("steel", "grade", self.steel)):
            if material.strength == math.inf:
                raise self.missing(f"a capacity needs it, or the {named}", f"{key}.strength")
        if self.entered and self.entered.in_tension and self.entered.has_moments and not self.in_tension:
            raise self.error(
                "was replaced by a compression, which would drop the moments; load the case anew", "load.axial"
            )
        if self.soil and self.two_planes:
            raise self.error("is for one plane; remove the loads in x", "soil")
        if self.design and not (self.tilt or self.bow or self._takes_a_codes_imperfection()):
            key, example = ("column.tilt", "1/200") if self.restraints.sways else ("column.bow", "L/400")
            reason = "a code's own imperfection is for a uniform pinned column or cantilever"
            reason += ", and not for a pile in soil" if self.soil else ""
            raise self.missing(f'{reason}, so give this one, like "{example}"', key)
        if self.lateral is None:
            return
        if self.axial is None:
            raise self.missing("it is held while the lateral load grows, so give it, even as 0", "load.axial")
        if not self.pattern.bends(self.support):
            problem = f"goes straight into the supports of a {self.support} column; put some of it on the span"
            if len(self.pattern.signs | self.pattern.in_plane(1).signs) > 1:
                problem = "the loads cancel each other, or go straight into the supports; check their signs"
            raise self.error(problem, "load.lateral.shape")

    def _takes_a_codes_imperfection(self) -> bool:
        return self.sound.uniform and not (self.restraints.redundant or self.soil) and self.base_stiffness is None

    def require_modulus(self) -> float:
        """The concrete's modulus, which the elastic analysis needs."""
        if self.design and self.design.modulus:
            return self.design.modulus / (1 + self.creep)
        if self.concrete.modulus is None:
            raise self.missing("the elastic analysis needs it, so give it or a concrete.class", "concrete.modulus")
        return self.concrete.modulus

    @property
    def initial_modulus(self) -> float:
        """The same, or if none is known the first slope of the law. It has any creep in it."""
        law, strain = self.concrete, 1e-3 * self.concrete.ultimate_strain
        if (self.design and self.design.modulus) or law.modulus:
            return self.require_modulus()
        return float(law.stress(strain)) / strain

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
    """The load of a case's wave, which depends on neither its materials nor its axial load. See `cases.wave_load`."""
    for one in case.lateral_loads:
        if isinstance(one.load, Wave):
            return one.load.load_on(one.facing(case.exposed))
    raise case.error('is not "wave"; give that, with the height, period, depth, drag and inertia', "load.lateral.shape")
