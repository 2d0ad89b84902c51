"""Groups of bars, where each bar lies, and whether they fit."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Self

import numpy as np

from cases import units
from cases.arrays import Array, Indices
from cases.declaration import Key, Use
from cases.errors import CaseError, Missing
from cases.fields import BarSize, Cover, ListOf, Offset, Quantity, Whole, Word
from cases.sections.around import along_face
from cases.sections.polygon import Polygon
from cases.sections.shapes import Circle, Ring, Shape, Span

Offsets = Annotated[tuple[float, ...], ListOf(Quantity(units.LENGTH, -1e9, 1e9))]
MAX_BARS = 5000
MAX_STRANDS = 500


@dataclass(frozen=True)
class BarGroup:
    """`count` like bars: on a circle of `radius` (or at a clear `cover`), in a layer at `y`, or `around` a face."""

    count: int
    diameter: float
    radius: float | None = None
    cover: float | None = None
    angle: float = 0.0  # degrees, of the first bar on a circle
    y: float | None = None
    x: tuple[float, ...] | None = None
    around: str | None = None  # "outer" or "inner"

    @classmethod
    def build(
        cls,
        count: Annotated[int, Whole(1, MAX_BARS), Key("number", headers=["bar_count"])],
        diameter: Annotated[BarSize, Key(headers=["bar_diameter"])] | None = None,
        area: Annotated[float, Quantity(units.AREA, 0.75, 785_000, (12, 3000)), Key(headers=["bar_area"])]
        | None = None,
        radius: Annotated[Cover, Key("radius of their circle", headers=["bar_radius"])] | None = None,
        cover: Annotated[Cover, Key("clear cover", headers=["cover"])] | None = None,
        angle: Annotated[float, Quantity(units.ANGLE, -720, 720), Key("angle of the first")] | None = None,
        y: Annotated[Offset, Key("level")] | None = None,
        x: Annotated[Offsets, Key("places across the width", Use.ACROSS)] | None = None,
        around: Annotated[str, Word(("outer", "inner")), Key("along the face", later_headers=["around"])] | None = None,
    ) -> Self:
        _require_one(diameter=diameter, area=area)
        for key, value in {"radius": radius, "y": y, "x": x, "angle": angle or None}.items() if around else ():
            if value is not None:
                raise CaseError("does not go with around, whose bars are placed by their cover; remove it", key)
        if around and cover is None:
            raise Missing("is missing; bars around a face need their clear cover", "cover")
        _require_one(radius=radius, cover=cover, y=y)
        if x is not None and y is None:
            raise CaseError("belongs to a straight layer; give y too, or leave x out", "x")
        if x is not None and len(x) != count:
            raise CaseError(f"lists {len(x)} positions for {count} bars; give one for each", "x")
        if angle and y is not None:
            raise CaseError("belongs to a circle of bars; leave it out of a layer", "angle")
        return cls(count, diameter or math.sqrt(4 * (area or 0) / math.pi), radius, cover, angle or 0.0, y, x, around)

    @property
    def placed_by(self) -> str:
        """The key that places this group."""
        return "y" if self.y is not None else "radius" if self.radius is not None else "cover"

    @property
    def x_assumed(self) -> bool:
        return self.y is not None and self.x is None

    def on_a_circle(self, shape: Shape) -> bool:
        return self.y is None and (self.around is None or isinstance(shape, Circle))

    def circle_radius(self, shape: Shape) -> float:
        if self.radius is not None:
            return self.radius
        if self.around == "inner" and isinstance(shape, Ring):
            return shape.inner_diameter / 2 + (self.cover or 0.0) + self.diameter / 2
        return min(shape.depth, shape.width) / 2 - (self.cover or 0.0) - self.diameter / 2

    def moved(self, margin: float) -> Self:
        """The group at the same cover, when the outer face moves out by `margin`."""
        if self.y is None:
            return self if not self.radius else replace(self, radius=self.radius + margin)
        if self.x is None:
            return replace(self, y=self.y + float(np.sign(self.y)) * margin)
        reach = math.hypot(max(map(abs, self.x)), self.y)
        scale = (reach + margin) / reach if reach else 1.0
        return replace(self, y=self.y * scale, x=tuple(x * scale for x in self.x))


def strand_group(
    count: Annotated[int, Whole(1, MAX_STRANDS), Key("number", headers=["strand_count"])],
    area: Annotated[float, Quantity(units.AREA, 5, 10_000, (20, 250)), Key("area of one", headers=["strand_area"])],
    radius: Annotated[Cover, Key("radius of their circle", headers=["strand_radius"])] | None = None,
    cover: Annotated[Cover, Key("clear cover", headers=["strand_cover"])] | None = None,
    angle: Annotated[float, Quantity(units.ANGLE, -720, 720), Key("angle of the first")] | None = None,
    y: Annotated[Offset, Key("level")] | None = None,
    x: Annotated[Offsets, Key("places across the width", Use.ACROSS)] | None = None,
    around: Annotated[str, Word(("outer", "inner")), Key("along the face")] | None = None,
) -> BarGroup:
    """Strands are placed like bars of the same area."""
    return BarGroup.build(count, None, area, radius, cover, angle, y, x, around)


def _require_one(**values: float | None) -> None:
    given = [key for key, value in values.items() if value is not None]
    if not given:
        raise Missing(f"is missing; give one of {', '.join(values)}", next(iter(values)))
    if len(given) > 1:
        raise CaseError(f"is given together with {given[0]}; keep one of them", given[1])


@dataclass(frozen=True, eq=False)
class Bars:
    """Every bar of a section, in the order of the file. x and y are from the centroid of the outline."""

    x: Array
    y: Array
    diameter: Array
    group: Indices

    @property
    def area(self) -> Array:
        return np.pi / 4 * self.diameter**2

    def __len__(self) -> int:
        return len(self.y)


def place(groups: Sequence[BarGroup], shape: Shape) -> Bars:
    """The bars of all groups. Raises for a layer that has no room."""
    spread, (centre_x, centre_y) = _spread_layers(groups, shape), shape.centroid
    x, y = [np.zeros(0)], [np.zeros(0)]
    for index, group in enumerate(groups):
        if group.y is not None:
            x.append(np.array(group.x) - centre_x if group.x else np.array(spread[index]))
            y.append(np.full(group.count, group.y - centre_y))
        elif group.on_a_circle(shape):
            angle = math.radians(group.angle) + 2 * np.pi / group.count * np.arange(group.count)
            x.append(group.circle_radius(shape) * np.cos(angle) - centre_x)
            y.append(group.circle_radius(shape) * np.sin(angle) - centre_y)
        else:
            try:
                places = along_face(shape, group.around or "", group.count, (group.cover or 0) + group.diameter / 2)
            except CaseError as error:
                raise error.under(f"bars[{index}]") from None
            x.append(places[:, 0])
            y.append(places[:, 1])
    owner = np.repeat(np.arange(len(groups)), np.array([group.count for group in groups], int))
    return Bars(np.concatenate(x), np.concatenate(y), np.array([group.diameter for group in groups])[owner], owner)


def _spread_layers(groups: Sequence[BarGroup], shape: Shape) -> dict[int, list[float]]:
    """The x of the bars in layers that give none. Layers at one level are dealt into a single row."""
    layers = sorted((group.y, index) for index, group in enumerate(groups) if group.y is not None and not group.x)
    if not layers:
        return {}
    rows: list[list[int]] = []
    level = -math.inf
    for y, index in layers:
        if not rows or y - level >= (groups[index].diameter + groups[rows[-1][0]].diameter) / 2 - 1e-9:
            rows.append([])
            level = y
        rows[-1].append(index)
    lowest, highest = (y - shape.centroid[1] for y, _ in (layers[0], layers[-1]))
    side_cover = min(shape.top - highest, lowest - shape.bottom, shape.width / 4)
    positions: dict[int, list[float]] = {index: [] for _, index in layers}
    for row in rows:
        # Mirroring the order in the second half keeps a mixed row symmetric.
        shares = [((bar + 0.5) / groups[index].count, index) for index in row for bar in range(groups[index].count)]
        order = [index for _, index in sorted(shares, key=lambda s: (round(s[0], 9), s[1] if s[0] < 0.5 else -s[1]))]
        for index, x in zip(order, _row([groups[index] for index in order], row[0], shape, side_cover), strict=True):
            positions[index].append(x)
    return positions


def _row(bars: list[BarGroup], index: int, shape: Shape, side_cover: float) -> list[float]:
    y, centre = bars[0].y or 0.0, shape.centroid[1]
    if any(not shape.spans((bar.y or 0.0) - centre, bar.diameter / 2 - 1e-9) for bar in bars):
        origin = "origin of the points" if isinstance(shape, Polygon) else "centre"
        problem = (
            f"bars at y = {y:g} mm lie outside the concrete; y is from the {origin}, up to {centre + shape.top:g} mm"
        )
        raise CaseError(problem, f"bars[{index}].y")
    mean_diameter = sum(bar.diameter for bar in bars) / len(bars)
    tightest = bars[0].diameter / 2 - 1e-9
    for clearance in np.linspace(max(side_cover, tightest), tightest, 5).tolist():
        spans = shape.spans(y - centre, clearance)
        if spans and sum(high - low + mean_diameter for low, high in spans) >= len(bars) * mean_diameter:
            return _evenly(len(bars), spans)
    problem = (
        f"{len(bars)} bars at y = {y:g} mm overlap, as they are wider than the concrete; use fewer or thinner bars"
    )
    raise CaseError(problem, f"bars[{index}].count")


def _evenly(count: int, spans: list[Span]) -> list[float]:
    positions: list[float] = []
    for number, (low, high) in enumerate(spans):
        share = (count + number) // len(spans)
        positions += [(low + high) / 2] if share == 1 else np.linspace(low, high, share).tolist()
    return positions


def check_fit(groups: Sequence[BarGroup], shape: Shape) -> None:
    """Raise if bars lie outside the concrete, overlap, or seem to be placed in metres."""
    total = sum(group.count for group in groups)
    if total > MAX_BARS:
        raise CaseError(f"has {total:,} bars; the limit is {MAX_BARS:,}, so merge some into larger ones", "bars")
    for index, group in enumerate(groups):
        value = getattr(group, group.placed_by)
        least = 1e-5 if group.placed_by == "cover" else 1e-4 * shape.depth
        if least <= abs(value) <= shape.depth / 2000:
            problem = f'{value:g} mm looks like metres; did you mean "{value:g} m"?'
            raise CaseError(problem, f"bars[{index}].{group.placed_by}")
        if group.around == "inner" and len(shape.outlines()) == 1:
            raise CaseError(f"is inner, and this {shape.name} has no hole; write outer", f"bars[{index}].around")
        if isinstance(shape, Polygon) and group.cover is not None and not group.around:
            raise Missing(
                'is missing; for bars at a cover in a polygon, write around = "outer"', f"bars[{index}].around"
            )
        if group.on_a_circle(shape) and group.circle_radius(shape) < 0:
            raise CaseError("puts the bars beyond the centre; make it smaller", f"bars[{index}].{group.placed_by}")
    bars = place(groups, shape)
    # A layer without x has been given room already, and its bars may slide past any others.
    fixed = np.array([group.y is None or group.x is not None for group in groups], bool)[bars.group]
    x, y, radius, owner = bars.x[fixed], bars.y[fixed], bars.diameter[fixed] / 2, bars.group[fixed]
    if not len(x):
        return
    outside = np.flatnonzero(~shape.holds(x, y, radius))
    if outside.size:
        bar = outside[0]
        key = "x" if groups[owner[bar]].x and shape.spans(y[bar], radius[bar]) else groups[owner[bar]].placed_by
        where = f"x = {x[bar] + shape.centroid[0]:.0f}, y = {y[bar] + shape.centroid[1]:.0f} mm"
        problem = f"the bar at {where} lies outside the concrete; move it into the section"
        raise CaseError(problem, f"bars[{owner[bar]}].{key}")
    for start in range(0, len(x), 256):
        some = slice(start, start + 256)
        gap = np.hypot(x[some, None] - x, y[some, None] - y) - (radius[some, None] + radius)
        later, earlier = np.nonzero(np.tril(gap < -1e-6, start - 1))
        if later.size:
            one, other = owner[start + later[0]], owner[earlier[0]]
            whom = "each other" if one == other else f"those of bars[{other}]"
            key = "x" if groups[one].x else "count" if one == other else groups[one].placed_by
            raise CaseError(f"the bars overlap {whom}; use fewer or thinner bars, or move them", f"bars[{one}].{key}")


def check_strands_fit(bars: Sequence[BarGroup], strands: Sequence[BarGroup], shape: Shape) -> None:
    """As `check_fit`, for strands beside bars that fit."""
    if (total := sum(group.count for group in strands)) > MAX_STRANDS:
        raise CaseError(f"has {total:,} strands; the limit is {MAX_STRANDS}, so merge some into larger ones", "strands")
    for others in ((), bars) if bars else ((),):

        def renamed(found: re.Match[str], before: int = len(others)) -> str:
            return found[0] if int(found[1]) < before else f"strands[{int(found[1]) - before}]"

        try:
            check_fit([*others, *strands], shape)
        except CaseError as error:
            problem, key = (re.sub(r"bars\[(\d+)\]", renamed, text) for text in (error.problem, error.key))
            raise type(error)(re.sub(r"\bbar(?=s?\b(?!\[))", "strand", problem), key) from None
