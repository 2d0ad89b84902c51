"""The layouts of one group of bars that are worth trying, from the lightest up."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from analytic.codes.bar_limits import usual_diameters
from cases import Case, CaseError, Row, units
from cases.errors import shown
from cases.fields import US_BARS, BarDiameter, Whole, list_of_tables, table_of
from cases.notes import key_of
from cases.schema.dotted_keys import with_changes
from cases.sections.bars import MAX_BARS

_USUAL_COUNTS = range(4, 25, 2)
_CLOSEST = 75.0  # mm along the outline: beyond the usual counts, more bars are tried up to this spacing
_MOST_TRIED = 300
_DIAMETER = BarDiameter(units.LENGTH, 4, 80, (6, 60))
_COUNT, _SIZE = ("section", "bars", 0, "count"), ("section", "bars", 0, "diameter")


class Layout(NamedTuple):
    number: int  # of bars
    diameter: float  # mm

    @property
    def area(self) -> float:
        return self.number * math.pi / 4 * self.diameter**2

    @property
    def us_size(self) -> str | None:
        """Like "#9", if it is a US bar."""
        sizes = (size for size, inches in US_BARS.items() if math.isclose(25.4 * inches, self.diameter))
        return next((f"#{size}" for size in sizes), None)

    @property
    def label(self) -> str:
        """Like 8Ø20 or 8#9."""
        return f"{self.number}{self.us_size or f'Ø{self.diameter:g}'}"

    def to_dict(self) -> dict[str, Any]:
        return {"bars": self.label, "count": self.number, "diameter_mm": self.diameter, "steel_mm2": self.area}


THINNEST = Layout(4, 10.0)  # which fits nearly anywhere, so that the rest of a case can be read


def listed(values: Any, key: str) -> list[Any]:
    """Counts or diameters, from "4,6,8" or any sequence."""
    items = values.split(",") if isinstance(values, str) else list(values) if isinstance(values, Iterable) else [values]
    if not items or any(isinstance(item, str) and not item.strip() for item in items):
        raise CaseError(f"{shown(values)} has an empty value; write them like 12,16,20", key)
    try:
        return [(Whole(1, MAX_BARS) if key == "counts" else _DIAMETER)(item) for item in items]
    except CaseError as error:
        raise error.under(key) from None


def candidates(case: Case, counts: Sequence[int] | None, diameters: Sequence[float] | None) -> list[Layout]:
    """By their area, and of equal areas the fewest bars first."""
    if counts is None:
        shape = case.section.shape
        most = min(int(2 * (shape.width + shape.depth) / _CLOSEST), _MOST_TRIED)
        counts = [*_USUAL_COUNTS, *range(28, most + 1, 4)]
    layouts = {Layout(count, float(size)) for count in counts for size in diameters or usual_diameters(case.design)}
    return sorted(layouts, key=lambda layout: (round(layout.area, 6), layout.number))


def require_one_group(row: Row) -> None:
    data = table_of(row.data, "")
    if "segments" in data:
        problem = "each have their own bars, and `reinforce` replaces one group; vary them with `piercheck sweep`"
        raise row.named(CaseError(problem, "segments"))
    if table_of(data.get("section", {}), "section").get("strands"):
        problem = "are not covered by `reinforce`, whose limits are for bars; vary the steel with `piercheck sweep`"
        raise row.named(CaseError(problem, "section.strands"))
    bars = table_of(data.get("section", {}), "section").get("bars", [])
    groups = [group for _, group in list_of_tables(bars, "section.bars")]
    if len(groups) != 1 or "y" in groups[0]:
        problem = (
            "must be one group, whose count and diameter are replaced; give only its cover for a circle, and "
            'around = "outer" with the cover for any other shape'
        )
        raise row.named(CaseError(problem, "section.bars"))


def with_bars(row: Row, layout: Layout) -> Row:
    """The same row with these bars in its one group."""
    size = layout.us_size or (int(layout.diameter) if layout.diameter.is_integer() else layout.diameter)
    notes = tuple(note for note in row.notes if key_of(note) != "section.bars")  # how the old bars were read
    return replace(row, data=with_changes(row.data, [(_COUNT, layout.number), (_SIZE, size)]), notes=notes)
