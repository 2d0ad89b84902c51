"""From the eccentricities and moments that were given, to where the axial load acts at each end."""

from collections.abc import Callable
from operator import attrgetter
from typing import NamedTuple

from cases.body import Segment, in_one_plane
from cases.case import ACCIDENTAL_ECCENTRICITY
from cases.errors import CaseError
from cases.notes import remark, warning
from cases.schema.readers import Column, Loads
from cases.supports import SUPPORTS
from cases.units import KN

_KEY, _KEY_X = "load.eccentricity", "load.eccentricity_x"
_IN_Y = ("eccentricity", "base_eccentricity", "moment", "base_moment")
_IN_X = ("eccentricity_x", "base_eccentricity_x", "moment_y", "base_moment_y")
_VALUES: dict[tuple[str, ...], Callable[[Loads], tuple[float | None, ...]]] = {
    keys: attrgetter(*keys) for keys in (_IN_Y, _IN_X)
}
_NONE_GIVEN = (None,) * len(_IN_X)


class Ends(NamedTuple):
    """In one plane, in mm from the centroid of the section at the base."""

    top: float
    base: float | None  # None if it is the same as at the top
    accidental: bool  # the top's may also lie on the other side
    notes: list[str]


class _Given(NamedTuple):
    """In one plane, with the eccentricities from the axis. `centre` is that of the section at the top."""

    eccentricity: float | None
    base_eccentricity: float | None
    moment: float | None
    base_moment: float | None
    centre: float

    @property
    def has_moments(self) -> bool:
        return self.moment is not None or self.base_moment is not None


def _given(loads: Loads, keys: tuple[str, ...], column: Column, segments: tuple[Segment, ...]) -> _Given:
    top, base, moment, base_moment = _VALUES[keys](loads)
    if not (base is None and base_moment is None) and not SUPPORTS[column.support].hinged_base:
        problem = f"is for pinned columns: the moment at the fixed base of a {column.support} one is a result"
        raise CaseError(f"{problem}; remove it", f"load.{keys[3 if base is None else 1]}")
    way = keys is _IN_Y
    axis, upper = segments[0].section.shape.centroid[way], segments[-1].section.shape.centroid[way]
    return _Given(
        top if top is None else top - axis, base if base is None else base - axis, moment, base_moment, upper - axis
    )


def end_eccentricities(loads: Loads, column: Column, segments: tuple[Segment, ...], coded: bool = False) -> Ends:
    """The totals in y. A code adds its own imperfection later, in place of the accidental eccentricity."""
    given, support = _given(loads, _IN_Y, column, segments), SUPPORTS[column.support]
    in_x = _VALUES[_IN_X](loads)
    sideways = in_x != _NONE_GIVEN
    if (
        coded
        or given.has_moments
        or given.eccentricity is not None
        or _given(loads, _IN_X, column, segments).has_moments
    ):
        ends = _totals(given, loads, support.hinged_base, "")
    else:
        ends = _accidental(given, loads, _symmetric(segments, sideways), support.clamped_top)
    if (column.effective_length_factor or 0) > 1 and ends.base not in (None, ends.top):
        ends = _swaying(ends, _symmetric(segments, sideways), _KEY)
    if coded or column.tilt or column.bow or any(in_x):
        return ends
    if ends.top == 0 and not ends.base and not loads.lateral:
        ends.notes.append(
            remark("Zero eccentricity: this is the limit as it vanishes, which no real column reaches.", _KEY)
        )
    elif ends.base == -ends.top != 0:
        text = "Equal and opposite eccentricities: this is the lower branch, on which the column may unwind."
        ends.notes.append(remark(text, _KEY))
    return ends


def sideways_eccentricities(loads: Loads, column: Column, segments: tuple[Segment, ...]) -> Ends | None:
    """The totals in x. None for a member that is solved in one plane."""
    if _VALUES[_IN_X](loads) == _NONE_GIVEN and in_one_plane(segments):
        return None
    stated = [f"load.{key}" for key in _IN_X if getattr(loads, key) is not None]
    if column.braced:
        cause = stated[0] if stated else "an outline that is not symmetric about the y axis"
        raise CaseError(
            f"holds the member in one plane, and {cause} bends it in two; remove one of them", "column.braced"
        )
    ends = _totals(_given(loads, _IN_X, column, segments), loads, SUPPORTS[column.support].hinged_base, " in x")
    if not stated:
        text = "The outline is not symmetric about y, so it is solved in two planes, with the load at the centroid's x."
        ends.notes.append(remark(text, _KEY_X))
    if (column.effective_length_factor or 0) > 1 and ends.base not in (None, ends.top):
        ends = _swaying(ends, segments[0].section.mirrors[0], _KEY_X)
    return ends


def _totals(given: _Given, loads: Loads, pinned: bool, way: str) -> Ends:
    # An eccentricity that is left out is that of the centroid at its own end.
    top, base = given.eccentricity, given.base_eccentricity
    if top is None:
        top, base = given.centre, 0.0 if base is None and pinned and given.centre else base
    if not given.has_moments:
        return Ends(top, base, False, [])
    assert loads.axial
    moment = given.moment or 0.0
    base = (top if base is None else base) + (moment if given.base_moment is None else given.base_moment) / loads.axial
    top += moment / loads.axial
    text = f"With the moments at {loads.axial / KN:g} kN, the eccentricity{way} is {top:.4g} mm at the top"
    if pinned:
        text += f" and {base:.4g} mm at the base: {'double' if base * top < 0 else 'single'} curvature"
    notes: list[str] = [remark(f"{text}. The moments grow with the load.", "load.moment_y" if way else "load.moment")]
    return Ends(top, base if pinned and base != top else None, False, notes)


def _accidental(given: _Given, loads: Loads, symmetric: bool, clamped_top: bool) -> Ends:
    base, size = given.base_eccentricity, ACCIDENTAL_ECCENTRICITY
    text = f"No eccentricity was given, so the papers' accidental {size:g} mm is used"
    if clamped_top:
        return Ends(size, None, False, [])
    if not symmetric or (loads.lateral and (base or 0) < 0):
        return Ends(size, base, True, [remark(f"{text}, on the side that carries less.", _KEY)])
    return Ends(-size if (base or 0) < 0 else size, base, False, [remark(f"{text}.", _KEY)])


def _swaying(ends: Ends, symmetric: bool, key: str) -> Ends:
    """A column that sways has its largest moment at an end, where the sway adds to it."""
    larger = max(ends.top, ends.base or 0.0, key=abs)
    way = " in x" * (key == _KEY_X)
    text = f"With an effective-length factor above 1 the column sways, so {larger:.4g} mm{way} acts at both ends."
    notes = [*ends.notes, remark(text, key)]
    if ends.top * (ends.base or 0) < 0 and not symmetric:
        text = "the faces are unequally reinforced, so the smaller end may govern; solve it at both ends too."
        notes.append(warning(text, key))
    return Ends(larger, None, ends.accidental and larger == ends.top, notes)


def _symmetric(segments: tuple[Segment, ...], sideways: bool) -> bool:
    sections = [segment.section for segment in segments]
    level = len({section.shape.centroid[1] for section in sections}) == 1
    return level and all(section.mirrors[1] if sideways else section.symmetric for section in sections)
