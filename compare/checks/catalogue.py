"""The list of checks. The capacity to use is the lowest of them, and where several apply they combine.

A check of the member is a way of loading it, with its imperfection in one plane, under one law of the concrete.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from cases import Case, Problem, Section, Segment
from cases.case import ACCIDENTAL_ECCENTRICITY
from cases.design import Eurocode2
from cases.end_loads import StatedEnds
from cases.imperfections import Imperfection, out_of_true
from cases.isolated import isolated_member
from cases.materials.creep import short_term
from cases.problem import AXIAL_LOAD_GROWS, ON_THE_AXIS, Ends, Plane, Stage
from cases.sections.turning import turned
from cases.supports import SUPPORTS
from cases.uplift import takes_part
from compare.checks import bounds
from compare.core.solved_check import OTHER_AXIS as OTHER_AXIS

AS_STATED = "as stated"
SIDEWAYS = "sideways"  # free to move in both planes
IMPERFECT_IN_X = "imperfection in x"
ACCIDENTAL = "accidental"  # without the moments, and so with the 10 mm that they replaced
EACH_END = "each end"  # it sways, and another end's eccentricity acts over the whole length
SHORT_TERM = "short-term"  # without creep
TURNED = "turned pile"  # in soil: bending in x, under the axial load and the imperfection alone
BEFORE_SCOUR = "before scour"
IN_SOIL = "in the soil"  # in tension, the soil must still hold the moments at the top
LEANING = "leaning"  # the code's imperfection as a tilt or a bow, so that it acts on the weight too
ISOLATED = "isolated member"  # the pinned column that takes a moment which stands at a clamp
ALL_ALONG = "all along"  # follows the key of a damaged zone, whose section the isolated member has over its length
SOUND = "undamaged"
SECTION_6_1 = "section, 6.1"
END_SECTIONS = "end sections"
OWN_WEIGHT = "own weight"  # in tension, the member must still stand under its weight and its moments
CODE_METHOD = "code's method"
REDUCED_NOMINAL = "0.9 of the nominal strength"
AXIAL_LOAD_ALONE = "axial load alone"


class Check(NamedTuple):
    """Its capacity is the lowest of its problems."""

    steps: tuple[str, ...]  # how it differs from the member as stated
    problems: tuple[Problem, ...]

    @property
    def name(self) -> str:
        return ", ".join(self.steps) or AS_STATED

    @property
    def is_sideways(self) -> bool:
        """Whether it differs in nothing but moving sideways."""
        return self.steps[:1] == (SIDEWAYS,) and SHORT_TERM not in self.steps

    @property
    def leaves_h_out(self) -> bool:
        """Whether its capacity is an axial load, even if the case has a lateral load."""
        return TURNED in self.steps


class _Loading(NamedTuple):
    """One way of loading the member, before its imperfection is put into a plane."""

    steps: tuple[str, ...]
    member: Problem
    imperfection: Imperfection
    accidental_moves: bool = True  # whether any accidental 10 mm goes into x with the rest of the imperfection


def member_checks(case: Case, isolated: bool = True) -> list[Check]:
    """All that may govern under the case's own creep, besides the member as stated.

    `isolated` is False for a member whose lateral load was taken away, as the isolated member cannot stand for it.
    """
    found = []
    for loading in _loadings(case, isolated):
        found += _in_each_plane(case, loading) if loading.steps else _sideways(case, loading)
    return found


def short_term_checks(case: Case, isolated: bool = True) -> list[Check]:
    """The member as stated and every check of it once more, without creep."""
    fresh = without_creep(case)
    found = (check for loading in _loadings(fresh, isolated) for check in _in_each_plane(fresh, loading))
    return [check._replace(steps=(*check.steps, SHORT_TERM)) for check in found]


def without_creep(case: Case) -> Case:
    return replace(case, concrete=short_term(case.concrete))


def bends_a_clamp(case: Case) -> bool:
    """Whether a stated moment or eccentricity goes into a support, and so takes no part in the member as stated."""
    ends = case.restraints
    return not ends.hinged_base and any(one.bends_a_clamp(ends) for one in case.stated_ends.planes)


def can_be_isolated(case: Case) -> bool:
    return case.sound.uniform and case.lateral is None and case.soil is None


def section_check(case: Case, isolated: bool = True) -> str | None:
    """The name of the check of sections alone, if the case needs one."""
    if isinstance(case.design, Eurocode2) and not case.in_tension:
        return SECTION_6_1
    if bends_a_clamp(case) and not (isolated and can_be_isolated(case)):
        return END_SECTIONS
    return None


def moments_on_the_member(case: Case) -> float:
    """Of a case in tension, the size of the stage of its moments. It is 0 if they all go into clamps."""
    member = case.true_member()
    last = member.stages[-1]
    return last.size if last.load == "moments" and takes_part(last, member) else 0.0


def under_its_weight(case: Case) -> Check | None:
    """For a case in tension. Its moments grow last; if it has none, a load on the top does."""
    if not case.weight:
        return None
    member = case.true_member()
    first, *_, last = member.stages
    stages = (
        (*member.stages[:-1], last._replace(size=math.inf))
        if moments_on_the_member(case)
        else (first, AXIAL_LOAD_GROWS)
    )
    member, imperfection = replace(member, stages=stages), case.open_imperfection
    loadings = [_Loading((), member, imperfection), *_leaning(_Loading((), member, imperfection))]
    if case.soil:  # its moments have a check of their own
        loadings = [loadings[0]._replace(member=replace(member, stages=(first, AXIAL_LOAD_GROWS)))]
    return Check(
        (OWN_WEIGHT,), tuple(one for lot in loadings for check in _in_each_plane(case, lot) for one in check.problems)
    )


def in_the_soil(case: Case) -> list[tuple[Check, float]]:
    """For a pile in tension. The uplift is held on its axis, and the moment at its top grows.

    Each check comes with the size that its last load has when that moment is the stated one.
    """
    moment = case.end_loads()["top"][1]
    if case.soil is None or case.restraints.clamped_top or not moment:
        return []
    arm, found = math.copysign(case.section.depth, moment), []
    piles: dict[tuple[str, ...], Case] = {(): case}
    if case.soil.scour:
        piles[BEFORE_SCOUR,] = replace(case, soil=replace(case.soil, scour=0.0))
    if case.creep:
        piles[SHORT_TERM,] = without_creep(case)
    for steps, pile in piles.items():
        member = pile.true_member().with_ends(0, 0.0, 0.0)
        held = [stage for stage in member.stages if stage.load != "moments"]
        member = replace(member, stages=(*held, Stage("moments", ends=((arm, arm), (0.0, 0.0)))))
        problems = out_of_true(member, pile.open_imperfection, 0)
        found.append((Check((IN_SOIL, *steps), tuple(problems)), moment / arm))
    return found


def _loadings(case: Case, isolated: bool) -> Iterator[_Loading]:
    stated, ends = case.stated_ends, case.restraints
    own = [_as_stated(case)]
    if ends.hinged_base and not stated.in_tension and (case.sways(0) or case.sways(1)):
        own += [one for one in _with_end_loads(case, stated, ()) if one.steps]
    if stated.has_moments and not ends.clamped_top and _would_be_accidental(case, stated):
        own += _with_end_loads(case, stated.without_moments(), (ACCIDENTAL,))
    for loading in own:
        yield loading
        yield from _leaning(loading)
    if case.soil and case.soil.scour:  # a soft layer that is still there may reach the limit of its deflection first
        before = replace(own[0].member, soil=replace(case.soil, scour=0.0))
        yield own[0]._replace(steps=(BEFORE_SCOUR,), member=before)
    if isolated and bends_a_clamp(case) and can_be_isolated(case):
        yield from _isolated(case)


def _would_be_accidental(case: Case, stated: StatedEnds) -> bool:
    """Whether the load stands 10 mm off the centroid, if there are no moments."""
    return case.design is None and stated.planes[0].eccentricity is None and not stated.in_tension


def _as_stated(case: Case) -> _Loading:
    stated, member, imperfection = case.stated_ends, case.true_member(), case.open_imperfection
    if stated.has_moments or stated.any_eccentricity or not _would_be_accidental(case, stated):
        return _Loading((), member, imperfection, accidental_moves=False)
    size = 0.0 if case.restraints.clamped_top else ACCIDENTAL_ECCENTRICITY
    centred = member.with_ends(0, *_on_its_supports(case, stated.eccentricities(0, case.restraints)))
    return _Loading((), centred, imperfection._replace(accidental=size))


def _on_its_supports(case: Case, ends: Ends) -> Ends:
    """The moment at a clamped base is a result."""
    return ends if case.restraints.hinged_base else (ends[1], ends[1])


def _with_end_loads(case: Case, stated: StatedEnds, steps: tuple[str, ...]) -> Iterator[_Loading]:
    """The member under these eccentricities and moments."""
    member, imperfection = case.true_member(), case.open_imperfection._replace(accidental=0.0)
    in_y, in_x = (_on_its_supports(case, stated.eccentricities(plane, case.restraints)) for plane in (0, 1))
    if in_x == (0.0, 0.0) and not stated.planes[1].has_moments and case.in_one_plane and not case.pattern.in_x:
        member = replace(member, planes=member.planes[:1])
    sways = [case.restraints.hinged_base and case.sways(plane) for plane in (0, 1)]
    choices = [in_y]
    if not stated.has_moments and _would_be_accidental(case, stated):
        if stated.planes[0].base_eccentricity is None:
            imperfection = imperfection._replace(accidental=ACCIDENTAL_ECCENTRICITY, at_both_ends=True)
        else:
            choices = [(in_y[0], in_y[1] + way * ACCIDENTAL_ECCENTRICITY) for way in (1, -1)]
    for ends in choices:
        loading = _Loading(steps, member, imperfection, accidental_moves=not stated.any_eccentricity)
        yield from _each_end(loading, (ends, in_x), sways)


def _each_end(loading: _Loading, ends: tuple[Ends, Ends], sways: list[bool]) -> Iterator[_Loading]:
    """In a plane that sways, one end's eccentricity acts over the whole length. The larger ones come first."""
    member, choices = loading.member, []
    for plane in range(len(member.planes)):
        base, top = ends[plane]
        by_size = sorted([("top", top), ("base", base)], key=lambda end: -abs(end[1]))
        if not sways[plane] or base == top:
            choices.append([("", (base, top))])
        else:
            taken = by_size[:1] if bounds.larger_end_governs(member) else by_size
            choices.append([(f"{name} in {'yx'[plane]}", (size, size)) for name, size in taken])
    for place, chosen in enumerate(product(*choices)):
        for plane, (_, pair) in enumerate(chosen):
            member = member.with_ends(plane, *pair)
        which = f"{EACH_END} ({' with '.join(name for name, _ in chosen if name)})"
        yield loading._replace(steps=(*loading.steps, which) if place else loading.steps, member=member)


def _leaning(loading: _Loading) -> Iterator[_Loading]:
    if loading.member.weight and any(loading.imperfection.offsets):
        yield loading._replace(steps=(*loading.steps, LEANING))


def _isolated(case: Case) -> Iterator[_Loading]:
    """It is uniform. So of a damaged member each section is tried over the whole length, which is on the safe side."""
    for section in dict.fromkeys(segment.section for segment in case.segments):
        steps = (ISOLATED, f"{section.loss.key} {ALL_ALONG}") if section.loss and not case.uniform else (ISOLATED,)
        yield from _isolated_with(case, section, steps)


def _isolated_with(case: Case, section: Section, steps: tuple[str, ...]) -> Iterator[_Loading]:
    (in_y, in_x), weight = isolated_member(case.sound)
    member = Problem(
        (Segment(in_y.effective_length, section),),
        case.concrete,
        case.steel,
        SUPPORTS["pinned"],
        tuple(Plane(number, 0.0, 0.0, 0.0, 0.0) for number in range(1 + case.two_planes)),
        (Stage("top weight", weight, ON_THE_AXIS), AXIAL_LOAD_GROWS) if weight else (AXIAL_LOAD_GROWS,),
        source=case.source or case.name,
        length_ratio_x=in_x.effective_length / in_y.effective_length,
    )
    loading = _Loading(steps, member, Imperfection((in_y.imperfection, in_x.imperfection)))
    yield from _each_end(loading, ((in_y.base, in_y.top), (in_x.base, in_x.top)), [in_y.sways, in_x.sways])


def _sideways(case: Case, loading: _Loading) -> list[Check]:
    """Of the member as stated, which is solved already with its imperfection in y, and a code's own in each plane."""
    found = []
    if not case.two_planes and not case.braced and bounds.may_buckle_sideways(loading.member):
        found.append(Check((SIDEWAYS,), _imperfect(loading._replace(member=loading.member.free_sideways()), 0)))
    return found if case.two_planes and any(loading.imperfection.offsets) else found + _imperfect_in_x(case, loading)


def _in_each_plane(case: Case, loading: _Loading) -> list[Check]:
    found = _imperfect_in_x(case, loading)
    if ACCIDENTAL in loading.steps and bounds.moments_outweigh_accidental(case, 0):
        return found
    if not case.braced and bounds.may_buckle_sideways(loading.member):
        loading = loading._replace(member=loading.member.free_sideways())
    return [Check(loading.steps, _imperfect(loading, 0)), *found]


def _imperfect_in_x(case: Case, loading: _Loading) -> list[Check]:
    member, imperfection = loading.member, loading.imperfection
    moving = imperfection if loading.accidental_moves else imperfection._replace(accidental=0.0)
    if member.soil:
        return _turned_pile(case, loading._replace(imperfection=moving))
    if case.braced or not moving.in_use or bounds.imperfection_in_y_governs(member):
        return []
    if ACCIDENTAL in loading.steps and bounds.moments_outweigh_accidental(case, 1):
        return []
    staying = Imperfection(
        accidental=imperfection.accidental - moving.accidental, at_both_ends=imperfection.at_both_ends
    )
    sides = (
        loading._replace(member=one, imperfection=moving) for one in out_of_true(member.free_sideways(), staying, 0)
    )
    return [
        Check((*loading.steps, SIDEWAYS, IMPERFECT_IN_X), tuple(one for side in sides for one in _imperfect(side, 1)))
    ]


def _turned_pile(case: Case, loading: _Loading) -> list[Check]:
    """Soil is for one plane, so x is checked by itself. Under uplift, only a weight can buckle the pile."""
    member = loading.member
    if case.braced or BEFORE_SCOUR in loading.steps or bounds.imperfection_in_y_governs(member):
        return []
    if not (member.only_pressed or member.weight):
        return []
    member = replace(
        member,
        segments=tuple(replace(one, section=turned(one.section)) for one in member.segments),
        planes=(Plane(0, 0.0, 0.0, 0.0, 0.0),),
        stages=(*member.stages[: 1 if member.weight else 0], AXIAL_LOAD_GROWS),
        lateral=None,
    )
    return [Check((*loading.steps, SIDEWAYS, TURNED), _imperfect(loading._replace(member=member), 0))]


def _imperfect(loading: _Loading, plane: int) -> tuple[Problem, ...]:
    imperfection = loading.imperfection
    if LEANING in loading.steps:
        imperfection = Imperfection(crookedness=imperfection.offsets[plane])
    return tuple(out_of_true(loading.member, imperfection, plane))
