"""From the eccentricities and moments that were given, to where the axial load acts at each end."""

from typing import NamedTuple

from cases.case import ACCIDENTAL_ECCENTRICITY, Segment
from cases.errors import CaseError
from cases.notes import remark, warning
from cases.schema.readers import Column, Loads
from cases.supports import SUPPORTS
from cases.units import KN

_KEY = "load.eccentricity"


class Ends(NamedTuple):
    top: float
    base: float | None  # None if it is the same as at the top
    accidental: bool  # the top's may also lie on the other side
    notes: list[str]


def end_eccentricities(loads: Loads, column: Column, segments: tuple[Segment, ...]) -> Ends:
    """The totals at both ends, in mm."""
    pinned = SUPPORTS[column.support].hinged_base
    for key in ("base_eccentricity", "base_moment") if not pinned else ():
        if getattr(loads, key) is not None:
            problem = f"is for pinned columns: the moment at the fixed base of a {column.support} one is a result"
            raise CaseError(f"{problem}; remove it", f"load.{key}")
    if loads.moment is not None or loads.base_moment is not None:
        ends = _with_moments(loads, pinned)
    elif loads.eccentricity is None:
        ends = _accidental(loads, segments, SUPPORTS[column.support].clamped_top)
    else:
        ends = Ends(loads.eccentricity, loads.base_eccentricity, False, [])
    if (column.effective_length_factor or 0) > 1 and ends.base not in (None, ends.top):
        ends = _swaying(ends, segments)
    if column.tilt or column.bow:
        return ends
    if ends.top == 0 and not ends.base and not loads.lateral:
        ends.notes.append(
            remark("Zero eccentricity: this is the limit as it vanishes, which no real column reaches.", _KEY)
        )
    elif ends.base == -ends.top != 0:
        text = "Equal and opposite eccentricities: this is the lower branch, on which the column may unwind."
        ends.notes.append(remark(text, _KEY))
    return ends


def _with_moments(loads: Loads, pinned: bool) -> Ends:
    assert loads.axial
    offset, moment = loads.eccentricity or 0.0, loads.moment or 0.0
    top = offset + moment / loads.axial
    base = offset if loads.base_eccentricity is None else loads.base_eccentricity
    base += (moment if loads.base_moment is None else loads.base_moment) / loads.axial
    text = f"With the moments at {loads.axial / KN:g} kN, the eccentricity is {top:.4g} mm at the top"
    if pinned:
        text += f" and {base:.4g} mm at the base: {'double' if base * top < 0 else 'single'} curvature"
    notes: list[str] = [remark(f"{text}. The moments grow with the load.", "load.moment")]
    return Ends(top, base if pinned and base != top else None, False, notes)


def _accidental(loads: Loads, segments: tuple[Segment, ...], clamped_top: bool) -> Ends:
    base, size = loads.base_eccentricity, ACCIDENTAL_ECCENTRICITY
    text = f"No eccentricity was given, so the papers' accidental {size:g} mm is used"
    if clamped_top:
        return Ends(size, None, False, [])
    if not _symmetric(segments) or (loads.lateral and (base or 0) < 0):
        return Ends(size, base, True, [remark(f"{text}, on the side that carries less.", _KEY)])
    return Ends(-size if (base or 0) < 0 else size, base, False, [remark(f"{text}.", _KEY)])


def _swaying(ends: Ends, segments: tuple[Segment, ...]) -> Ends:
    """A column that sways has its largest moment at an end, where the sway adds to it."""
    larger = max(ends.top, ends.base or 0.0, key=abs)
    text = f"With an effective-length factor above 1 the column sways, so {larger:.4g} mm acts at both ends."
    notes = [*ends.notes, remark(text, _KEY)]
    if ends.top * (ends.base or 0) < 0 and not _symmetric(segments):
        text = "the faces are unequally reinforced, so the smaller end may govern; solve it at both ends too."
        notes.append(warning(text, _KEY))
    return Ends(larger, None, ends.accidental and larger == ends.top, notes)


def _symmetric(segments: tuple[Segment, ...]) -> bool:
    return all(not segment.section.groups or segment.section.symmetric for segment in segments)
