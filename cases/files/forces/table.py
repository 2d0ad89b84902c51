"""A table of forces as the load combinations of each column, and all that the user must be told of it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from cases.case import Case
from cases.errors import CaseError, shown
from cases.fields import normal_key
from cases.files.columns import Reading
from cases.files.forces.layouts import MAPPED, Layout
from cases.files.forces.roles import FORCES, Roles, roles_by_layout, roles_by_map
from cases.files.forces.stations import Combination, Forces, StationReader
from cases.files.forces.ways import Load, Symmetry, diagram_of, loads_of
from cases.files.members import Member, listed
from cases.files.overlay import value_at
from cases.files.rows import Origin, Row
from cases.files.spreadsheet import Grid
from cases.notes import READING, Note, remark, warning
from cases.schema.assemble import Seen
from cases.schema.dotted_keys import steps, with_value

Element = Member[dict[str, Combination]]
_SAME_SIZE = 0.05  # of a length or a size in the analysis model, which may be taken between other faces
_MOMENTS = ("moment", "base_moment", "moment_y", "base_moment_y")
_WARNINGS = {
    "envelope": "the Max and Min rows of an envelope do not act together. Each axial force is checked with the largest "
    "moments of both, in single curvature; the real combinations would be less severe. This concerns {}.",
    "one side": "an envelope has only its Max or only its Min rows, so the forces of its other side are not checked. "
    "This concerns {}.",
    "one station": "only one station is given for {}. Its moments are taken along the whole length, and larger ones "
    "elsewhere are not checked.",
    "unordered": "the rows of {} do not make one moment diagram, so the largest moments are taken along the whole "
    "length.",
    "bulge": "the moment in the span of {} is larger than its end moments tell, so it is also checked along the whole "
    "length.",
    "span": "the stations do not span the column's length, so an end moment may be missing: {}.",
    "model": "the analysis model differs from the column, which is checked as it was stated: {}.",
    "own loads": "the eccentricity or the lateral load that is stated for {} acts together with the table's forces.",
}


class Entry(NamedTuple):
    """A row that is still to be made."""

    name: str
    rows: Combination
    load: Load | CaseError
    one_moment: bool = False  # the column takes no moment at its base, so the larger one acts at both ends


class ForceTable:
    """The sheets `grids` all have the same headers."""

    has_members = True

    def __init__(self, grids: Sequence[Grid], layout: Layout, reading: Reading) -> None:
        self._forces, self._layout = Forces(), layout
        self._remarks: dict[str, dict[str, None]] = defaultdict(dict)
        self._in_tension: Counter[bool] = Counter()
        self._seen: Seen = {}
        offset, all_roles = 0, []
        for grid in grids:
            roles = roles_by_map(grid, reading) if layout is MAPPED else roles_by_layout(grid, layout, reading)
            name = grid.sheet.partition(" - ")[0].strip() or Path(grid.source).stem
            source = f"{grid.source}, sheet {grid.sheet}" if len(grids) > 1 else grid.source
            offset += StationReader(grid, roles, reading, self._forces, name).read(source, offset)
            all_roles.append(roles)
        self._roles, self._grids, self.members = all_roles[0], grids, self._forces.members
        if not self._forces.count:
            raise CaseError("has a header but no rows; export the forces of the columns")
        self._require_signs_that_fit()
        carried = tuple(role.text for role in self._roles.columns if role.text and not role.name)
        self.origin = Origin(
            grids[0].source, tuple(grids[0].headers), carried, carried, self._forces.count, self._forces.ascii
        )

    def _require_signs_that_fit(self) -> None:
        """Compression that is read as tension would miss every second-order effect."""
        diagrams = [rows.stations for member in self.members for rows in member.rows.values() if rows.stations]
        axial = self._roles.first("axial")
        assert axial
        if self._layout.end_forces:
            for member in self.members:
                starts = {rows.stations[0].node for rows in member.rows.values() if len(rows.stations) > 1}
                for rows in member.rows.values() if len(starts) > 1 else ():
                    problem = "its nodes change their order, so the start node is not known; export the table unsorted"
                    rows.error = rows.error or CaseError(problem, source=rows.source)
        elif 2 * sum(len(one) == 2 and _are_opposite(one[0].axial, one[1].axial) for one in diagrams) > len(diagrams):
            problem = "changes its sign from end to end, as the forces of nodes do; if so, add --from staad"
            raise CaseError(problem, shown(axial.text))
        in_tension = sum(stations[0].axial < 0 for stations in diagrams)
        if self._layout is not MAPPED and axial.sign != self._layout.compression and 2 * in_tension > len(diagrams):
            problem = f"is mapped against the sign of {self._layout.title}, so most rows are in tension; leave it out"
            raise CaseError(f"{shown(axial.text)} {problem}", "--map")

    def entries(self, chains: Sequence[Sequence[Element]], base: Row) -> list[Entry]:
        """The rows of the column `base`, which stands for these members."""
        case = self._without_moments(base)
        symmetry = _symmetry(case) if case else Symmetry()
        one_moment = bool(case and case.lateral and not case.restraints.hinged_base)
        if case and (case.lateral or any(_own_offsets(case))):
            self._remarks["own loads"][base.name] = None
        entries: list[Entry] = []
        for elements in chains:
            member = "+".join(element.name for element in elements)
            if case:
                self._compare_with_the_model(member or base.name, elements, case, base)
            for name in dict.fromkeys(name for element in elements for name in element.rows):
                rows = [element.rows[name] for element in elements if name in element.rows]
                title = f"{member} {name}" if len(chains) > 1 else name or "unnamed"
                try:
                    if len(rows) < len(elements):
                        raise CaseError(f"not every element of {member} has this combination; export them all")
                    loads = self._loads(rows, symmetry, one_moment, member or base.name)
                except CaseError as error:
                    entries.append(Entry(title, rows[0], error.at(rows[0].source)))
                    continue
                if len(rows) > 1:
                    settings = dict(sorted(setting for one in rows for setting in one.settings))  # the largest stays
                    rows[0] = replace(rows[0], settings=tuple(settings.items()))
                entries += [
                    Entry(f"{title} ({one.way})" if one.way else title, rows[0], one, one_moment) for one in loads
                ]
        return sorted(entries, key=lambda entry: entry.rows.number)

    def _loads(self, rows: list[Combination], symmetry: Symmetry, one_moment: bool, member: str) -> list[Load]:
        for one in rows:
            if one.error:
                raise one.error
        diagram = diagram_of(rows, self._layout.end_forces)
        if one_moment:
            diagram.in_order = False  # so that the largest moment acts at both ends
        loads = loads_of(diagram, symmetry)
        for kind in diagram.remarks:
            self._remarks[kind][member] = None
        self._in_tension[all(load.axial < 0 for load in loads)] += 1
        return loads

    def row(self, entry: Entry) -> Row:
        """The load alone, to be laid over its column."""
        rows, load = entry.rows, entry.load
        row = Row(entry.name, rows.source, extra=dict(rows.extra), origin=self.origin, number=rows.number)
        if isinstance(load, CaseError):
            return replace(row, error=load)
        values, ended = {"axial": load.axial}, []
        for role, key, ends in (("major", "moment", load.major), ("minor", "moment_y", load.minor)):
            if not self._roles.first(role):
                continue
            if role == "minor" and not any(ends):
                ended.append(f"load.{key}")  # so that the column stays in one plane
            elif entry.one_moment:
                values[key] = ends[1]
            else:
                values |= {key: ends[1], f"base_{key}": ends[0]}
        data: dict[str, Any] = {"load": values}
        for key, value in rows.settings:
            data = with_value(data, steps(key), value)
        return replace(row, data=data, restated=tuple(ended))

    def _without_moments(self, base: Row) -> Case | None:
        """The column before the table's loads, or None if it has a fault, which each of its rows will tell."""
        data = base.data
        for key in (*_MOMENTS, "axial"):
            if value_at(data, "load", key) is not None:
                data = with_value(data, ("load", key), None)
        try:
            return replace(base, data=data).case(capacity=False, seen=self._seen)
        except CaseError:
            return None

    def _compare_with_the_model(self, member: str, elements: Sequence[Element], case: Case, base: Row) -> None:
        station, length = self._roles.first("station"), case.real_length
        if station and station.unit:
            span = sum(max(map(_span, element.rows.values())) for element in elements)
            if span and abs(span - length) > _SAME_SIZE * length:
                self._remarks["span"][f"{member} has {span:g} mm for {length:g} mm"] = None
        described = [self._forces.described.get(element.name, {}) for element in elements]
        model = described[0] | {"length": sum(one.get("length") or 0 for one in described)}
        own = {"length": length, "width": case.section.shape.width, "depth": case.section.depth}
        for what, size in own.items():
            if model.get(what) and abs(model[what] - size) > _SAME_SIZE * size:
                self._remarks["model"][f"the {what} of {member} is {model[what]:g} mm, not {size:g} mm"] = None
        material, grade = model.get("material"), value_at(base.data, "concrete", "class")
        if material and grade and normal_key(grade) not in re.split(r"[_()]", normal_key(material)):
            self._remarks["model"][f"the material of {member} is {material}, not {grade}"] = None

    def notes(self) -> Iterator[str]:
        """Of the whole table, once the entries of all columns have been made."""
        yield from self._grids[0].notes
        yield _how_it_was_read(self._roles)
        for role, way in (("major", "along its depth"), ("minor", "across its width")):
            if not self._roles.first(role):
                yield warning(f"no moment of the table bends the column {way}.")
        if len(self._grids) > 1:
            yield remark(f"These sheets were read: {listed(grid.sheet for grid in self._grids)}.")
        largest = [
            f"The largest {role} is {size:.4g} {'kN' if role == 'shear' else 'kNm'} ({place})."
            for role, (size, place) in sorted(self._forces.largest.items())
        ]
        yield remark(" ".join(["Shear and torsion are not checked.", *largest]))
        if self._in_tension[True] > self._in_tension[False]:
            yield mostly_tension(self._in_tension[True], self._in_tension.total())
        if self._forces.load_cases:
            names = listed(self._forces.load_cases)
            yield warning(f"these are load cases, and are checked as they are, without factors: {names}.")
        yield from (
            warning(text.format(listed(self._remarks[kind]))) for kind, text in _WARNINGS.items() if self._remarks[kind]
        )


def mostly_tension(count: int, total: int) -> Note:
    return warning(
        f"{count} of {total} combinations are in tension. If the table has the other sign for compression, "
        'say so with a minus, like --map "N=-load.axial".'
    )


def _how_it_was_read(roles: Roles) -> Note:
    axial, major, minor = (roles.first(name) for name in FORCES)
    assert axial
    sign = "negative" if axial.sign < 0 else "positive"
    parts = [f"compression is {sign} in {_quoted(axial.text)}{' at the start node' if roles.layout.end_forces else ''}"]
    if major:
        parts.append(f"{_quoted(major.text)} bends the column along its depth")
    if minor:
        parts.append(f"{_quoted(minor.text)} bends it across its width")
    return remark(
        f"The forces were read as those of {roles.layout.title}: {'; '.join(parts)}. That holds if the section stood "
        "upright in the program's local axes; if not, swap the moments with --map. Each combination takes its largest "
        "compression and its moments at both ends, as of the first order. Where their sign or the top end matters, "
        "each way is checked.",
        READING,
    )


def _quoted(text: str) -> str:
    return repr(" ".join(text.split()))


def _are_opposite(one: float, other: float) -> bool:
    """Whether two axial forces differ by their sign, and by no more than a column's own weight would explain."""
    return abs(one + other) < 0.2 * abs(one - other)


def _span(rows: Combination) -> float:
    places = [station.place for station in rows.stations if station.place is not None]
    return max(places) - min(places) if places else 0.0


def _own_offsets(case: Case) -> tuple[bool, bool]:
    """Whether the column has an eccentricity of its own in y, and in x."""
    in_y = bool({"load.eccentricity", "load.base_eccentricity"} & case.given)
    return in_y and bool(case.eccentricity or case.base_eccentricity), bool(
        case.eccentricity_x or case.base_eccentricity_x
    )


def _symmetry(case: Case) -> Symmetry:
    sections = [segment.section for segment in case.segments]
    centroids = {section.shape.centroid for section in sections}
    in_x, in_y = (len(centroids) == 1 and all(section.mirrors[axis] for section in sections) for axis in (0, 1))
    offset_y, offset_x = _own_offsets(case)
    ends = case.restraints
    same_ends = (
        len(sections) == 1
        and case.segments[0].top_diameter is None
        and ends.base == ends.top
        and not (case.unit_weight or case.lateral)
        and case.base_eccentricity in (None, case.eccentricity)
        and case.base_eccentricity_x in (None, case.eccentricity_x)
    )
    return Symmetry(in_y and not (offset_y or case.lateral), in_x and not (offset_x or case.pattern.in_x), same_ends)
