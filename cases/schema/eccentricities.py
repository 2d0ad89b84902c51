"""From the eccentricities and moments that were given, to where the axial load acts at each end."""

from collections.abc import Callable
from operator import attrgetter
from typing import NamedTuple

from cases.body import Segment, in_one_plane
from cases.case import ACCIDENTAL_ECCENTRICITY
from cases.end_loads import StatedEnds, StatedPlane
from cases.errors import CaseError
from cases.notes import remark, warning
from cases.schema.readers import Column, Loads
from cases.supports import SUPPORTS, Restraints
from cases.units import KN

_KEY, _KEY_X = "load.eccentricity", "load.eccentricity_x"
IN_Y = ("eccentricity", "base_eccentricity", "moment", "base_moment")
IN_X = ("eccentricity_x", "base_eccentricity_x", "moment_y", "base_moment_y")
_VALUES: dict[tuple[str, ...], Callable[[Loads], tuple[float | None, ...]]] = {
    keys: attrgetter(*keys) for keys in (IN_Y, IN_X)
}
_NONE_GIVEN = (None,) * len(IN_X)


class Ends(NamedTuple):
    """In one plane, in mm from the centroid of the section at the base."""

    top: float
    base: float | None  # None if it is the same as at the top
    accidental: bool  # the top's may also lie on the other side
    notes: list[str]


def stated_planes(loads: Loads, column: Column, segments: tuple[Segment, ...]) -> tuple[StatedPlane, StatedPlane]:
    """In y and in x, with the eccentricities measured from the member's axis."""
    axis, upper = segments[0].section.shape.centroid, segments[-1].section.shape.centroid
    return _stated(loads, IN_Y, column, axis[1], upper[1]), _stated(loads, IN_X, column, axis[0], upper[0])


def _stated(loads: Loads, keys: tuple[str, ...], column: Column, axis: float, upper: float) -> StatedPlane:
    top, base, moment, base_moment = _VALUES[keys](loads)
    if not (base is None and base_moment is None) and not SUPPORTS[column.support].hinged_base:
        if base is not None:
            problem = f"is for pinned columns; for a moment at the base of a {column.support} one, give load.{keys[3]}"
            raise CaseError(problem, f"load.{keys[1]}")
        if loads.lateral:
            problem = (
                f"would count twice, as the lateral load gives the moment at the base of a {column.support} column"
            )
            raise CaseError(f"{problem}; remove one of the two", f"load.{keys[3]}")
    return StatedPlane(
        top if top is None else top - axis, base if base is None else base - axis, moment, base_moment, upper - axis
    )


def end_eccentricities(
    stated: StatedEnds, loads: Loads, column: Column, segments: tuple[Segment, ...], coded: bool
) -> Ends:
    """The totals in y. A code adds its own imperfection later, in place of the accidental eccentricity."""
    given, support = stated.planes[0], SUPPORTS[column.support]
    in_x = _VALUES[IN_X](loads)
    sideways = in_x != _NONE_GIVEN or loads.pushed_in_x
    if coded or given.eccentricity is not None or stated.has_moments or stated.in_tension:
        ends = _totals(stated, 0, support)
    else:
        ends = _accidental(given, loads, _symmetric(segments, sideways), support.clamped_top)
    if stated.in_tension:
        text = "load.axial is negative, so it is taken as tension. Compression is positive."
        return ends._replace(notes=[remark(text, "load.axial")]) if stated.axial else ends
    ends = _with_sway(ends, column, 0)
    if coded or column.tilt or column.bow or any(in_x):
        return ends
    if ends.top == 0 and not ends.base and not (loads.lateral or stated.has_moments):
        ends.notes.append(
            remark("Zero eccentricity: this is the limit as it vanishes, which no real column reaches.", _KEY)
        )
    elif ends.base == -ends.top != 0:
        text = "Equal and opposite eccentricities: this is the lower branch, on which the column may unwind."
        ends.notes.append(remark(text, _KEY))
    return ends


def sideways_eccentricities(
    stated: StatedEnds, loads: Loads, column: Column, segments: tuple[Segment, ...]
) -> Ends | None:
    """The totals in x. None for a member that is solved in one plane."""
    if _VALUES[IN_X](loads) == _NONE_GIVEN and in_one_plane(segments) and not loads.pushed_in_x:
        return None
    keys = [f"load.{key}" for key in IN_X if getattr(loads, key) is not None]
    keys += ["a lateral load in x"] if loads.pushed_in_x else []
    if column.braced:
        cause = keys[0] if keys else "an outline that is not symmetric about the y axis"
        raise CaseError(
            f"holds the member in one plane, and {cause} bends it in two; remove one of them", "column.braced"
        )
    ends = _totals(stated, 1, SUPPORTS[column.support])
    if not keys:
        text = "The outline is not symmetric about y, so it is solved in two planes, with the load at the centroid's x."
        ends.notes.append(remark(text, _KEY_X))
    return ends if stated.in_tension else _with_sway(ends, column, 1)


def _totals(stated: StatedEnds, plane: int, support: Restraints) -> Ends:
    (base, top), given, pinned = stated.eccentricities(plane, support), stated.planes[plane], support.hinged_base
    if not (given.has_moments and stated.axial and stated.axial > 0):
        return Ends(top, base if pinned and (base != top or given.base_eccentricity is not None) else None, False, [])
    way, key = (" in x", "load.moment_y") if plane else ("", "load.moment")
    text = f"With the moments at {stated.axial / KN:g} kN, the eccentricity{way} is {top:.4g} mm at the top"
    if pinned:
        text += f" and {base:.4g} mm at the base: {'double' if base * top < 0 else 'single'} curvature"
    notes: list[str] = [remark(f"{text}. The moments grow with the load.", key)]
    return Ends(top, base if pinned and base != top else None, False, notes)


def _accidental(given: StatedPlane, loads: Loads, symmetric: bool, clamped_top: bool) -> Ends:
    base, size = given.base_eccentricity, ACCIDENTAL_ECCENTRICITY
    text = f"No eccentricity was given, so the papers' accidental {size:g} mm is used"
    if clamped_top:
        return Ends(size, None, False, [])
    if not symmetric or loads.pushed_backwards or (loads.lateral and (base or 0) < 0):
        return Ends(size, base, True, [remark(f"{text}, on the side that carries less.", _KEY)])
    return Ends(-size if (base or 0) < 0 else size, base, False, [remark(f"{text}.", _KEY)])


def _with_sway(ends: Ends, column: Column, plane: int) -> Ends:
    """A column that sways has its largest moment at an end, where the sway adds to it."""
    if ends.base is None or ends.base == ends.top:
        return ends
    way, flag = (" in x", "sway_x") if plane else ("", "sway")
    if column.stands_for_sway(plane):
        larger = max(ends.top, ends.base, key=abs)
        note = remark(f"The column sways{way}, so {larger:.4g} mm acts at both ends.", _KEY_X if plane else _KEY)
        return Ends(larger, None, ends.accidental and larger == ends.top, [*ends.notes, note])
    factor = (plane and column.effective_length_factor_x) or column.effective_length_factor
    if factor == 1 and getattr(column, flag) is None:
        text = (
            f"K = 1 was taken without sway{way}. If the top can move, as in a frame without bracing, the capacity may "
            f"be much lower; set column.{flag} to true or false."
        )
        ends.notes.append(warning(text, f"column.{flag}"))
    return ends


def _symmetric(segments: tuple[Segment, ...], sideways: bool) -> bool:
    sections = [segment.section for segment in segments]
    level = len({section.shape.centroid[1] for section in sections}) == 1
    return level and all(section.mirrors[1] if sideways else section.symmetric for section in sections)


def resolved(
    loads: Loads, column: Column, segments: tuple[Segment, ...], coded: bool
) -> tuple[Ends, Ends | None, StatedEnds]:
    """The totals in y and in x, and what they came from."""
    stated = StatedEnds(stated_planes(loads, column, segments), loads.axial)
    in_y = end_eccentricities(stated, loads, column, segments, coded)
    in_x = sideways_eccentricities(stated, loads, column, segments)
    totals = (in_y.top, in_y.base, in_x and in_x.top, in_x and in_x.base)
    return in_y, in_x, StatedEnds(stated.planes, stated.axial, totals)
