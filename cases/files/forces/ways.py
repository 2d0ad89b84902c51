"""From the stations of a member to the loads that its column is checked under: one for each way that may govern."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

from cases.errors import CaseError
from cases.files.forces.stations import Combination, Station

Ends = tuple[float, float]  # the moments at the base and at the top, in kNm; equal signs are single curvature
_NOISE = 1e-6  # kN or kNm: what a solver leaves where there is no force
_SAME_MOMENT = 0.05  # of the largest moment: a jump at a joint, or a bulge in the span, that is only rounding


class Load(NamedTuple):
    """One way to check a combination."""

    way: str  # the words that tell it from the combination's other ways
    axial: float
    major: Ends
    minor: Ends


class Symmetry(NamedTuple):
    """What cannot change the capacity of a column."""

    major_sign: bool = False
    minor_sign: bool = False
    ends: bool = False  # which of them is the top


@dataclass
class Diagram:
    """The stations of one combination along a column."""

    stations: list[Station]
    in_order: bool  # False where it is not known how their moments follow each other
    top_is_known: bool
    is_envelope: bool
    remarks: set[str] = field(default_factory=set)  # what the user should hear of, by the names in `notes`


def diagram_of(elements: Sequence[Combination], end_forces: bool) -> Diagram:
    """The elements stand in their order from the base up. Raises for rows that cannot be what the layout says."""
    parts = [_element(element, end_forces) for element in elements]
    if len(parts) == 1:
        return parts[0]
    nodes = [{station.node for station in part.stations} - {""} for part in parts]
    if any(lower and upper and not lower & upper for lower, upper in pairwise(nodes)):
        raise CaseError("its elements share no node; list those of one column, from the base up")
    remarks = set().union(*(part.remarks for part in parts))
    is_envelope = any(part.is_envelope for part in parts)
    # All elements may run upwards or all downwards. Only the moments at the joints can tell which.
    rising = [part.stations for part in parts]
    fitting = [chain for chain in (rising, [stations[::-1] for stations in rising]) if _is_continuous(chain)]
    if fitting and all(part.in_order for part in parts):
        joined = [station._replace(place=None) for stations in fitting[0] for station in stations]
        return Diagram(joined, True, len(fitting) == 1, is_envelope, remarks)
    joined = [station for stations in rising for station in stations]
    return Diagram(joined, False, False, is_envelope, remarks or {"unordered"})


def _is_continuous(chain: list[list[Station]]) -> bool:
    for plane in ("major", "minor"):
        largest = max(abs(getattr(station, plane)) for stations in chain for station in stations)
        jumps = (abs(getattr(lower[-1], plane) - getattr(upper[0], plane)) for lower, upper in pairwise(chain))
        if max(jumps) > _SAME_MOMENT * largest + _NOISE:
            return False
    return not any(lower[-1].node != upper[0].node for lower, upper in pairwise(chain))


def _element(rows: Combination, end_forces: bool) -> Diagram:
    stations = list(dict.fromkeys(rows.stations))
    if end_forces:
        if len(stations) != 2 or stations[0].node == stations[1].node:
            raise CaseError("needs one row for the start node and then one for the end node, to tell their signs")
        start, end = stations
        stations = [start._replace(major=0.0 - start.major), end._replace(axial=0.0 - end.axial, minor=0.0 - end.minor)]
    if rows.sides:
        whole = "all" in rows.sides or len(rows.sides) > 1
        return Diagram(stations, False, False, True, {"envelope"} if whole else {"envelope", "one side"})
    if len(stations) == 1:
        return Diagram(stations, False, False, False, {"one station"})
    if stations[0].place is None:
        at_one_place = len({station.node for station in stations}) < len(stations)
        in_order = len(stations) == 2 and not at_one_place
    else:
        stations.sort(key=lambda station: station.place or 0.0)
        at_one_place = stations[0].place == stations[1].place or stations[-2].place == stations[-1].place
        in_order = not at_one_place
    return Diagram(stations, in_order, rows.top_is_known, at_one_place, set() if in_order else {"unordered"})


def loads_of(diagram: Diagram, symmetry: Symmetry) -> list[Load]:
    """Every way in which the column must be checked, and no two that must give the same answer."""
    distinct: dict[tuple[float, Ends, Ends], Load] = {}
    for (axial_words, axial), (span_words, major, minor) in product(_axial_forces(diagram), _moments(diagram)):
        for words, in_y, in_x in _turned(major, minor, symmetry, diagram.top_is_known):
            load = Load(", ".join(filter(None, (axial_words, span_words, words))), axial, in_y, in_x)
            distinct.setdefault((axial, *_plainest(in_y, in_x, symmetry)), load)
    return list(distinct.values())


def _axial_forces(diagram: Diagram) -> list[tuple[str, float]]:
    forces = [_without_noise(station.axial) for station in diagram.stations]
    most, least = max(forces), min(forces)
    if diagram.is_envelope and most != least:
        return [("largest axial force", most), ("least axial force", least)]
    if least < 0 < most:
        return [("", most), ("in tension", least)]
    return [("", most if most > 0 else least)]


def _moments(diagram: Diagram) -> list[tuple[str, Ends, Ends]]:
    planes = [[_without_noise(getattr(station, plane)) for station in diagram.stations] for plane in ("major", "minor")]
    largest = [max(moments, key=abs) for moments in planes]
    if not diagram.in_order:
        return [("", (largest[0], largest[0]), (largest[1], largest[1]))]
    ends = [
        (peak, peak) if abs(peak) > max(abs(moments[0]), abs(moments[-1])) else (moments[0], moments[-1])
        for moments, peak in zip(planes, largest, strict=True)
    ]
    if ends == (bulging := [_with_bulge(diagram, *plane) for plane in zip(planes, ends, strict=True)]):
        return [("", ends[0], ends[1])]
    diagram.remarks.add("bulge")
    return [("", ends[0], ends[1]), ("span moment", bulging[0], bulging[1])]


def _with_bulge(diagram: Diagram, moments: list[float], ends: Ends) -> Ends:
    """A load in the span may leave the largest moment at an end, and still bend the middle more than the ends tell."""
    places = [station.place for station in diagram.stations if station.place is not None]
    if len(places) < 3:
        return ends
    shares = [(place - places[0]) / (places[-1] - places[0]) for place in places]
    smaller, larger = sorted(ends, key=abs)
    equivalent = max(abs(0.6 * larger + 0.4 * smaller), 0.4 * abs(larger))  # EN 1992-1-1, (5.32)
    bulges = [
        moment
        for share, moment in zip(shares, moments, strict=True)
        if 0.25 <= share <= 0.75
        and abs(moment) > max(equivalent, abs(ends[0] + share * (ends[1] - ends[0]))) + _SAME_MOMENT * abs(larger)
    ]
    return (max(bulges, key=abs),) * 2 if bulges else ends


def _turned(major: Ends, minor: Ends, symmetry: Symmetry, top_is_known: bool) -> Iterator[tuple[str, Ends, Ends]]:
    choices = [(False,) if same else (False, True) for same in (symmetry.ends or top_is_known, *symmetry[:2])]
    for choice in product(*choices):
        swapped, major_reversed, minor_reversed = choice
        words = zip(("ends swapped", "moment reversed", "moment_y reversed"), choice, strict=True)
        yield (
            ", ".join(text for text, chosen in words if chosen),
            _changed(major, swapped, major_reversed),
            _changed(minor, swapped, minor_reversed),
        )


def _changed(ends: Ends, swapped: bool, reversed_: bool) -> Ends:
    base, top = ends[::-1] if swapped else ends
    return (0.0 - base, 0.0 - top) if reversed_ else (base, top)


def _plainest(major: Ends, minor: Ends, symmetry: Symmetry) -> tuple[Ends, Ends]:
    """One form for all the loads that the column's symmetry makes the same."""
    choices = product(*[(False, True) if same else (False,) for same in (symmetry.ends, *symmetry[:2])])
    return max((_changed(major, swapped, one), _changed(minor, swapped, other)) for swapped, one, other in choices)


def _without_noise(force: float) -> float:
    return 0.0 if abs(force) < _NOISE else force
