"""The points of a sweep, and the case at each of them."""

import hashlib
import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from cases import Case, CaseError, Row, units
from cases.errors import shown
from cases.fields import ListOf, Quantity, Switch, Word, dimension_of
from cases.files.cells import parse_rings, with_their_units
from cases.schema import dotted_keys
from cases.schema.assemble import assemble, from_dict, stated_keys, top_tables
from cases.schema.readers import READERS, Part
from cases.schema.site import OfLength
from cases.sections.polygon import Holes, Points
from cases.soil.checks import TopAndBottom

MAX_POINTS = 10_000_000
_MAX_PARTS = 5000  # remembered at once


@dataclass(frozen=True)
class Span(Sequence[float]):
    """Evenly spaced values, which are never all in memory."""

    first: float
    last: float
    size: int

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: Any) -> Any:
        if not 0 <= index < self.size:
            raise IndexError(index)
        return float(f"{self.first + (self.last - self.first) * index / max(self.size - 1, 1):.13g}")


@dataclass(frozen=True)
class Axis:
    """A key as the user wrote it, and its values in the units of the case file."""

    key: str
    values: Sequence[Any]

    @property
    def unit(self) -> str:
        dimension = dimension_of(dotted_keys.check_for(self.key))
        return dimension.unit if dimension else ""


def parse_axis(text: str) -> Axis:
    """From `KEY=a,b,c` or `KEY=from:to:count`."""
    key, equals, values = text.partition("=")
    if not equals:
        raise CaseError(f"{shown(text)} has no values; write KEY=a,b,c or KEY=from:to:count", "--vary")
    return axis(key.strip(), values)


def axis(key: str, values: Any) -> Axis:
    """From any sequence of values, or from their text."""
    if not dotted_keys.is_known(key):
        raise dotted_keys.unknown_key(key or "--vary")
    check = dotted_keys.check_for(key)
    dimension = dimension_of(check) or units.RATIO

    def value(item: Any) -> Any:
        if check is None or isinstance(check, Switch | Word):
            return str(item).strip()
        if isinstance(check, Points | Holes):
            rings = parse_rings(item)
            return rings if isinstance(check, Holes) else rings[0]
        if isinstance(check, ListOf):
            parts = with_their_units(item.split()) if isinstance(item, str) else item
            numbers = [units.convert(one, dimension) for one in (parts if hasattr(parts, "__len__") else [parts])]
            return numbers[0] if isinstance(check, TopAndBottom) and len(numbers) == 1 else numbers
        if isinstance(check, Quantity) and check.dimension is units.LENGTH and isinstance(check.number(item), OfLength):
            return str(item).strip()  # it follows the length of each point
        return float(check.number(item)) if isinstance(check, Quantity) else units.convert(item, dimension)

    try:
        if isinstance(values, str) and ":" in values and check is not None and not _ratios(check, values):
            return Axis(key, _span(values, dimension))
        items = values.split(",") if isinstance(values, str) else values if hasattr(values, "__len__") else [values]
        if not 0 < len(items) <= MAX_POINTS or any(isinstance(item, str) and not item.strip() for item in items):
            raise CaseError(f"has an empty value, none at all, or over {MAX_POINTS:,}; write them like a,b,c")
        return Axis(key, [value(item) for item in items])
    except CaseError as error:
        raise error.under(key) from None


def _ratios(check: object, text: str) -> bool:
    """Like the tilts "1:200,1:400", which are no range."""
    return isinstance(check, Quantity) and all(map(check.is_shorthand, text.split(",")))


def _span(text: str, dimension: units.Dimension) -> Span:
    first, last, count, *rest = [*text.split(":"), ""]
    if rest != [""] or not count.strip().isdecimal() or not count.strip("0 "):
        raise CaseError(f"{shown(text)} is not a range; write from:to:count, like 2000:6000:5")
    if len(count) > 15 or int(count) > MAX_POINTS:
        raise CaseError(f"has more than the limit of {MAX_POINTS:,} points; lower the count")
    if bool(units.split_quantity(first)[1]) != bool(units.split_quantity(last)[1]):
        raise CaseError(f"{shown(text)} has a unit at one end only; give it at both, like 2 m:6 m:5")
    return Span(units.convert(first, dimension), units.convert(last, dimension), int(count))


class Grid:
    """Every base case with every combination of the axes. The last axis varies fastest."""

    def __init__(self, bases: Sequence[Row], axes: Sequence[Axis]) -> None:
        self.bases, self.axes = bases, axes
        self.ways = [dotted_keys.steps(one.key) for one in axes]
        for index, way in enumerate(self.ways):
            if way in self.ways[:index]:
                raise CaseError("is varied twice; give all its values at once", axes[index].key)
        self.per_base = math.prod(len(one.values) for one in axes)
        self.size = len(bases) * self.per_base
        if self.size > MAX_POINTS:
            raise CaseError(
                f"the sweep has {self.size:,} points, and the limit is {MAX_POINTS:,}; use fewer values", "--vary"
            )
        self.from_table = any(base.headers for base in bases)
        if not self.from_table and bases[0].error:
            raise bases[0].error
        self.extra = list(dict.fromkeys(key for base in bases for key in base.extra))

    def fingerprint(self, *more: object) -> str:
        """The same exactly when the points and `more` are."""
        described = (
            [(base.name, base.data, base.extra, bool(base.error)) for base in self.bases],
            [repr(a) for a in self.axes],
            more,
        )
        return hashlib.sha256(json.dumps(described, sort_keys=True, default=repr).encode()).hexdigest()

    def points(self, start: int = 0) -> Iterator[tuple[Row, list[Any], Case | CaseError]]:
        """From point number `start` on: the base, the values, and the case or what is wrong with it."""
        first_base, offset = divmod(start, self.per_base)
        for base in islice(self.bases, first_base, None):
            yield from self._points_of(base, offset)
            offset = 0

    def _points_of(self, base: Row, start: int) -> Iterator[tuple[Row, list[Any], Case | CaseError]]:
        # A table of the case depends on few of the axes, so it is read once for all the points that share it.
        error = base.error
        try:
            tables = dict.fromkeys(str(way[0]) for way in self.ways) | top_tables(base.data)
        except CaseError as problem:
            error, tables = error or problem, {}
        touching = {table: [index for index, way in enumerate(self.ways) if way[0] == table] for table in tables}
        parts: dict[str, Part[Any] | CaseError] = {}
        remembered: dict[object, Part[Any] | CaseError] = {}
        sizes = [len(one.values) for one in self.axes]
        indices = [start // math.prod(sizes[index + 1 :]) % size for index, size in enumerate(sizes)]
        values = [one.values[index] for one, index in zip(self.axes, indices, strict=True)]
        stale = list(tables)
        given = frozenset() if error else self._given(base.data, values)
        for _ in range(start, self.per_base):
            for table in () if "design" in tables else stale:
                key = (table, *(indices[index] for index in touching[table]))
                if key not in remembered:
                    if len(remembered) > _MAX_PARTS:
                        remembered.clear()
                    remembered[key] = self._part(
                        table, tables[table], [(index, values[index]) for index in touching[table]]
                    )
                parts[table] = remembered[key]
            if error or "design" not in tables:
                yield base, values.copy(), base.named(error) if error else self._case(base, parts, given)
            else:  # a code ties the tables together
                yield base, values.copy(), self._whole_case(base, values)
            stale = []
            for index in range(len(sizes) - 1, -1, -1):
                indices[index] = (indices[index] + 1) % sizes[index]
                values[index] = self.axes[index].values[indices[index]]
                stale.append(str(self.ways[index][0]))
                if indices[index]:
                    break
            stale *= not error

    def _given(self, data: Any, values: list[Any]) -> frozenset[str]:
        """The keys that are stated, which are the same at every point."""
        for way, value in zip(self.ways, values, strict=True):
            data = dotted_keys.with_value(data, way, value)
        try:
            return frozenset(stated_keys(data))
        except TypeError:  # bars or segments that are no list, which their reader will say
            return frozenset()

    def _part(self, table: str, data: Any, changes: list[tuple[int, Any]]) -> Part[Any] | CaseError:
        holder = dotted_keys.with_changes({table: data}, [(self.ways[index], value) for index, value in changes])
        try:
            return READERS[table](holder[table])
        except CaseError as error:
            return error

    def _whole_case(self, base: Row, values: list[Any]) -> Case | CaseError:
        try:
            return from_dict(
                dotted_keys.with_changes(base.data, zip(self.ways, values, strict=True)), base.name, base.source
            )
        except CaseError as error:
            return base.named(error)

    @staticmethod
    def _case(base: Row, parts: Mapping[str, Any], given: frozenset[str]) -> Case | CaseError:
        for part in parts.values():
            if isinstance(part, CaseError):
                return base.named(part)
        try:
            return assemble(parts, base.name, base.source, given)
        except CaseError as error:
            return base.named(error)
