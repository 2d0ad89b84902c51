"""From a dict in the file format to a `Case`, with the checks that span more than one table."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from cases.case import Case, Project, Segment
from cases.errors import CaseError, Missing
from cases.fields import normal_key, refuse_unknown, table_of
from cases.notes import remark, warning
from cases.schema.damage import damage_notes, damaged
from cases.schema.design import design_notes, parts_under_a_code
from cases.schema.dotted_keys import LISTS
from cases.schema.eccentricities import resolved
from cases.schema.prestress import check_strands, prestressed, steel_without_bars
from cases.schema.random_keys import random_inputs
from cases.schema.readers import READERS, TABLES, Column, Part
from cases.schema.reference import anchored, check_reference
from cases.schema.site import OfLength, site_notes
from cases.schema.soil import check_pile, refuse_beside_soil
from cases.supports import SUPPORTS
from cases.units import KN

OPTIONAL_TABLES = ("steel", "load", "realistic")
Seen = dict[str, Part[Any]]
NO_PROJECT = Project()
MAX_DEPTHS = 500  # of length
WEAK_AXIS = "column.sideways"  # the key of the warning that a member may buckle out of its plane


def from_dict(
    data: object, name: str = "case", source: str = "", capacity: bool = True, seen: Seen | None = None
) -> Case:
    """A checked case. With `capacity` false, the bars and the strengths may be left out.

    The rows of a table repeat their sections and materials. Given one dict as `seen`, each is read only once.
    """
    try:
        tables = top_tables(data)
        coded = _under_a_code(tables, seen) if "design" in tables else {}
        parts = {key: coded.get(key) or _part(key, table, seen) for key, table in tables.items()}
        return assemble(parts, name, source, frozenset(stated_keys(tables)), capacity, _copied(tables))
    except CaseError as error:
        raise error.at(source) from None


def _under_a_code(tables: dict[str, Any], seen: Seen | None) -> dict[str, Part[Any]]:
    if seen is None:
        return parts_under_a_code(tables)
    if (text := repr([tables.get(key) for key in ("design", "concrete", "steel")])) not in seen:
        seen[text] = Part(parts_under_a_code(tables))
    parts: dict[str, Part[Any]] = seen[text].value
    return parts


def _part(key: str, table: object, seen: Seen | None) -> Part[Any]:
    if seen is None or key not in ("section", "concrete", "steel", "realistic"):
        return READERS[key](table)
    if (text := f"{key}{table!r}") not in seen:
        seen[text] = READERS[key](table)
    return seen[text]


def _copied(value: Any) -> Any:
    """The caller may change its dict afterwards."""
    if isinstance(value, Mapping):
        return {key: _copied(item) for key, item in value.items()}
    return (
        [_copied(item) for item in value]
        if isinstance(value, list | tuple | np.ndarray) and np.iterable(value)
        else value
    )


def top_tables(data: object) -> dict[str, Any]:
    """The tables of a case, with the optional ones added."""
    tables = table_of(data, "")
    refuse_unknown(tables, TABLES, "")
    return tables | {key: {} for key in OPTIONAL_TABLES if key not in tables}


def stated_keys(value: object, prefix: str = "") -> Iterator[str]:
    """The key of every value in nested tables, like `section.bars[0].count`."""
    if isinstance(value, Mapping):
        for key, item in value.items():
            if normal_key(key) == "lateral" and isinstance(item, list | tuple) and len(item) == 1:
                yield from stated_keys(item[0], f"{prefix}lateral.")  # as `to_dict` writes one load
            elif normal_key(key) in LISTS or (normal_key(key) == "lateral" and isinstance(item, list | tuple)):
                for index, entry in enumerate([item] if isinstance(item, Mapping) else item or []):
                    yield from stated_keys(entry, f"{prefix}{normal_key(key)}[{index}].")
            elif item is not None:
                yield from stated_keys(item, f"{prefix}{normal_key(key)}.")
    else:
        yield prefix[:-1]


def assemble(
    parts: Mapping[str, Part[Any]],
    name: str,
    source: str,
    given: frozenset[str],
    capacity: bool = True,
    stated: Mapping[str, Any] | None = None,
) -> Case:
    """Put the parts together. A sweep calls this for every point, with parts that it reads only once."""
    for key in ("concrete", "column"):
        if key not in parts:
            raise Missing(f"is missing; add a [{key}] table, as in the file that `piercheck new` prints", key)
    column, loads = parts["column"].value, parts["load"].value
    segments = _segments(parts, column.length)
    _check_length(segments, "segments" in parts)
    soil = parts["soil"].value if "soil" in parts else None
    if soil:
        refuse_beside_soil(given, SUPPORTS[column.support].hinged_base)
    design = parts["design"].value if "design" in parts else None
    if design and design.nominal:
        segments = tuple(replace(one, section=replace(one.section, net_area=True)) for one in segments)
    steel = parts["steel"].value
    if "prestress" in parts or any(one.section.strand_groups for one in segments):
        segments = prestressed(segments, parts["prestress"].value if "prestress" in parts else None, design)
        if (prestress := segments[0].section.prestress) and not any(one.section.groups for one in segments):
            steel, design = steel_without_bars(prestress), design and replace(design, steel_strength=math.inf)
    if zones := parts["damage"].value if "damage" in parts else ():
        segments = damaged(segments, zones)
    ends, sideways, entered = resolved(loads, column, segments, design is not None)
    notes = [note for part in parts.values() for note in part.notes] + ends.notes
    notes += sideways.notes if sideways else _weak_axis_notes(segments, column.braced)
    concrete, unit_weight = parts["concrete"].value
    _check_stand_in(segments, column, loads.lateral is not None, unit_weight)
    if column.effective_length_factor is not None:
        segments = _lengthened(segments[0], column.effective_length_factor, notes)
    case = Case(
        name=parts["name"].value if "name" in parts else name,
        segments=segments,
        concrete=concrete,
        steel=steel,
        support=column.support,
        eccentricity=ends.top,
        base_eccentricity=ends.base,
        axial=loads.axial,
        lateral=loads.lateral,
        realistic=parts["realistic"].value,
        notes=tuple(notes),
        given=given,
        source=source,
        effective_length_factor=column.effective_length_factor,
        accidental=ends.accidental,
        stated=stated,
        base_stiffness=column.base_stiffness,
        top_stiffness=column.top_stiffness,
        tilt=column.tilt,
        bow=float(column.bow),
        unit_weight=unit_weight,
        eccentricity_x=sideways.top if sideways else None,
        base_eccentricity_x=sideways.base if sideways else None,
        braced=column.braced,
        design=design,
        project=parts["project"].value if "project" in parts else NO_PROJECT,
        effective_length_factor_x=column.effective_length_factor_x,
        sway=column.sway,
        sway_x=column.sway_x,
        entered=entered,
        reference=anchored(parts["reference"].value, source) if "reference" in parts else None,
        random=random_inputs(parts["random"].value) if "random" in parts else (),
        soil=soil,
    )
    if isinstance(column.bow, OfLength):
        case = replace(case, bow=column.bow * (case.length - case.foot))
    if soil:
        check_pile(case)
    if case.reference:
        check_reference(case)
    more = site_notes(case) + _check_loads(case) + (case.assumed_bars() if sideways else [])
    more += design_notes(case) if design else []
    more += check_strands(case) if "prestress" in parts else []
    more += damage_notes(case) if zones else []
    if capacity:
        case.require_capacity_inputs()
    return replace(case, notes=(*notes, *more)) if more else case


def _weak_axis_notes(segments: tuple[Segment, ...], braced: bool) -> list[str]:
    """For the commands that keep to one plane. The others replace it with the capacity out of that plane."""
    if not any(segment.section.weaker_sideways for segment in segments):
        return []
    if braced:
        return [
            remark("Braced means held in x all along the height, so buckling that way is not checked.", "column.braced")
        ]
    text = (
        "the section is weaker about its other axis, and buckling that way is not checked here. Unless the column is "
        "held sideways (column.braced), its capacity may be much lower; `piercheck compare` finds it."
    )
    return [warning(text, WEAK_AXIS)]


def _segments(parts: Mapping[str, Part[Any]], length: float | None) -> tuple[Segment, ...]:
    if "segments" in parts:
        if "section" in parts or length is not None:
            key = "section" if "section" in parts else "column.length"
            raise CaseError("cannot stand beside segments, which have their own; remove it", key)
        segments: tuple[Segment, ...] = parts["segments"].value
        return segments
    if "section" not in parts:
        raise Missing("is missing; add a [section] table, or [[segments]]", "section")
    if length is None:
        raise Missing('is missing; add it, like `length = "3 m"`', "column.length")
    return (Segment(length, *parts["section"].value),)


def _check_stand_in(segments: tuple[Segment, ...], column: Column, pushed: bool, unit_weight: float) -> None:
    """An effective length, or sway between two hinges, makes the member a stand-in for a plain column in a frame."""
    key = column.factor_key
    if key and unit_weight:
        raise CaseError("cannot stand beside concrete.unit_weight; give the real support instead", key)
    if not key and (column.sway or column.sway_x) and SUPPORTS[column.support].hinged_base:
        key = "column.sway" if column.sway else "column.sway_x"
    if not key:
        return
    first = segments[0]
    if any(one.continues for one in segments):
        cure = "give the real support, or one zone without `from` and `to`, which takes the whole length"
        raise CaseError(f"cannot be placed on a column that {key} turns into another; {cure}", "damage")
    if pushed or len(segments) > 1 or first.top_diameter is not None:
        raise CaseError("is for a uniform column without lateral load; give the real support instead", key)
    for key in ("effective_length_factor", "effective_length_factor_x"):
        if first.length * (factor := getattr(column, key) or 1.0) > MAX_DEPTHS * first.section.depth:
            problem = f"{factor:g} makes the column more than {MAX_DEPTHS} section depths long; check it"
            raise CaseError(problem, f"column.{key}")


def _lengthened(segment: Segment, factor: float, notes: list[str]) -> tuple[Segment, ...]:
    """The pinned member that stands for one with an effective-length factor."""
    length = factor * segment.length
    text = f"With an effective-length factor of {factor:g}, it is solved as pinned and {length:g} mm long."
    notes.append(remark(text, "column.effective_length_factor"))
    return (replace(segment, length=length),)


def _check_length(segments: tuple[Segment, ...], segmented: bool) -> None:
    length, depth = sum(segment.length for segment in segments), segments[0].section.depth
    for index, segment in enumerate(segments):
        if length < depth or segment.length < segment.section.depth / 20:
            problem = f"{segment.length:g} mm is shorter than the section is deep ({segment.section.depth:g} mm); "
            in_metres = segment.length * 1000 <= MAX_DEPTHS * depth
            problem += f'did you mean "{segment.length:g} m"?' if in_metres else "check its unit"
            raise CaseError(problem, f"segments[{index}].length" if segmented else "column.length")
    if length > MAX_DEPTHS * depth:
        problem = f'{length:g} mm is more than {MAX_DEPTHS} section depths; did you mean "{length / 1000:g} mm"?'
        raise CaseError(problem, "segments" if segmented else "column.length")


def _check_loads(case: Case) -> list[str]:
    notes: list[str] = []
    section = case.section
    offsets = {
        ("eccentricity", "moment"): case.eccentricity,
        ("base_eccentricity", "base_moment"): case.base_eccentricity,
        ("eccentricity_x", "moment_y"): case.eccentricity_x,
        ("base_eccentricity_x", "base_moment_y"): case.base_eccentricity_x,
    }
    for (eccentricity, moment), offset in offsets.items():
        if offset and (depths := abs(offset) / section.depth) > 10:
            key = f"load.{moment if f'load.{moment}' in case.given else eccentricity}"
            problem = (
                f"puts the load {offset:g} mm off the centre, which is {depths:.0f} section depths; check its unit"
            )
            if depths > 10_000:
                raise CaseError(problem, key)
            notes.append(warning(f"{key} {problem}.", key))
    if case.axial and section.has_steel:
        squash = case.plastic_load
        if abs(case.axial) > 200 * squash:
            given = case.axial / KN
            problem = (
                f'{given:g} kN is {abs(case.axial) / squash:.0f} times the squash load; did you mean "{given:g} N"?'
            )
            raise CaseError(problem, "load.axial")
    return notes + case.lateral.notes(case.exposed) if case.lateral else notes
